#!/usr/bin/python3
"""Runs two builds of the vlit command in turns, on all that the older one times by default, and
prints the changes as Markdown. The exit status is 1 if a time grew by more than the threshold."""

import argparse
from collections.abc import Sequence
from pathlib import Path

import programs
from results import Result, duration, machine_list, read_results, table

Times = dict[str, Result]


def bench(vlit: Path, *flags: str) -> list[Result]:
    return read_results(programs.run([vlit, "bench", *flags, "--time=0", "--json=-"], quiet=True))


def usual_modes(vlit: Path, device: str, workloads: str | None) -> dict[str, set[str]]:
    """By workload. A run of one vertex shows them."""
    modes: dict[str, set[str]] = {}
    named = [f"--workload={workloads}"] if workloads else []
    for result in bench(vlit, f"--device={device}", "--vertices=1", "--rounds=1", *named):
        workload, _, mode = result.name.split("/")
        modes.setdefault(workload, set()).add(mode)
    return modes


def keep_best(times: Times, results: Sequence[Result]) -> None:
    for result in results:
        times[result.name] = min(times.get(result.name, result), result, key=lambda r: r.best)


def change_table(old: Times, new: Times, threshold: float) -> tuple[str, int]:
    """Also gives the number of rows that are slower, or gone."""
    rows, slower = [], 0
    for name, before in old.items():
        percent = 100 * (new[name].best / before.best - 1) if name in new else float("inf")
        cells = [duration(new[name].best), f"{percent:+.0f}%"] if name in new else ["gone", ""]
        rows.append([f"`{name}`", duration(before.best), *cells,
                     "**slower**" if percent > threshold else ""])
        slower += percent > threshold
    return table(["benchmark", "old", "new", "change", ""], rows), slower


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("old", type=Path, help="such as a build of the last release")
    parser.add_argument("new", type=Path, help="such as build/vlit")
    parser.add_argument("--device", default="vulkan,cpu", help="a list; vulkan,cpu by default")
    parser.add_argument("--workload", help="a list; by default all of the old build's")
    parser.add_argument("--vertices", type=programs.positive,
                        help="by default as many as the old build takes")
    parser.add_argument("--mode", help="a list; by default all that suit each workload")
    parser.add_argument("--no-prepare", action="store_true",
                        help="the new build records without vlit_vulkan_prepare")
    parser.add_argument("--turns", type=programs.positive, default=2,
                        help="of each build on each workload; 2 by default")
    parser.add_argument("--threshold", type=float, default=10, metavar="PERCENT",
                        help="10 by default")
    return parser.parse_args()


def main() -> int:
    options = parse_options()
    options.old, options.new = options.old.resolve(), options.new.resolve()
    old: Times = {}
    new: Times = {}
    for workload, modes in usual_modes(options.old, options.device, options.workload).items():
        programs.say(f"timing {workload}")
        flags = [f"--workload={workload}", f"--mode={options.mode or ','.join(modes)}",
                 "--rounds=2", f"--device={options.device}"]
        size = [f"--vertices={options.vertices}"] if options.vertices else []
        for _ in range(options.turns):
            before = bench(options.old, *flags, *size)
            keep_best(old, before)
            keep_best(new, bench(options.new, *flags, f"--vertices={before[0].vertices}",
                                 *["--no-prepare"] * options.no_prepare))
    markdown, slower = change_table(old, new, options.threshold)
    print(f"{machine_list(new.values())}\n{markdown}", end="")
    return 1 if slower else 0


if __name__ == "__main__":
    programs.exit_after(main)
