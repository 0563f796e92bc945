#!/usr/bin/python3
"""Installs and builds the peers, times them in turns with vlit, and prints the ratios as Markdown.

The exit status is 1 if any colours were wrong or, with --targets, if a target was missed.
"""

import argparse
import json
import os
import statistics
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import programs
import ratios
from programs import Failure, Words, say
from ratios import Ratio, Target
from results import Result, duration, figure, machine_list, read_rows, table

SOFTWARE = "llvmpipe"
USUAL_VERTICES = 1 << 20
# For Mesa, NVIDIA and AMD. Any other driver gets an empty folder for its cache.
NO_SHADER_CACHE = ["MESA_SHADER_CACHE_DISABLE=true", "__GL_SHADER_DISK_CACHE=0",
                   "AMD_VK_USE_PIPELINE_CACHE=0"]
RECORD = "batch/vulkan/record"
OUTCOMES = (0, 1, 3)  # exit statuses after which the other rows are still there
FIRST_FRAME_ROUNDS = 3
TIMEOUT_SECONDS = 600  # the plain shader on `many` can outlast the usual minute
SLOWEST = "many"  # one run of the plain shader takes from ten seconds to two minutes
USUAL_GROUPS = ["port",
                *dict.fromkeys(ratio.group for ratio in ratios.RATIOS if ratio.group != SLOWEST),
                "first-frame", "record", "colours"]
GROUPS = [*USUAL_GROUPS, "shapes", "newer-mesa", "radv", "stream", SLOWEST]
Race = dict[str, Result]  # a contestant with wrong colours is missing


@dataclass(frozen=True)
class Section:
    markdown: str
    failed: bool = False


@dataclass(frozen=True)
class Row:
    """Without cells it stands for wrong colours. Each check is a figure, its target and a unit."""

    label: str
    cells: Sequence[str] = ()
    checks: Sequence[tuple[float, Target, str]] = ()

    def missed(self) -> bool:
        return any(target.missed(value) for value, target, _ in self.checks)

    def target_cells(self) -> list[str]:
        checks = [check for check in self.checks if check[1].must is not None]
        musts = [f"{'≤' if target.at_most else '≥'} {target.must:g}{unit}"
                 for _, target, unit in checks]
        goals = [f"{target.goal:g}{unit}" for _, target, unit in checks if target.goal is not None]
        at_goal = all(target.reaches(value, target.goal) for value, target, _ in checks)
        verdict = "**missed**" if self.missed() else "goal" if at_goal else "reached"
        return [", ".join(musts), ", ".join(goals), verdict if checks else ""]


def row_table(heads: Sequence[str], rows: Sequence[Row], targets: bool) -> Section:
    wrong = ["**wrong colours or failure**", *[""] * (len(heads) - 2)]
    markdown = table([*heads, *["must reach", "goal", ""] * targets],
                     ([row.label, *(row.cells or wrong), *(row.target_cells() if targets else [])]
                      for row in rows))
    return Section(markdown, any(not row.cells or targets and row.missed() for row in rows))


def ratio_table(wanted: Sequence[Ratio], race: Race, targets: bool) -> Section:
    def row(ratio: Ratio) -> Row:
        if ratio.ours not in race or ratio.other not in race:
            return Row(ratio.label)
        ours, other = race[ratio.ours], race[ratio.other]
        value = ratio.of(ours.best, other.best)
        label = ratio.label.replace("<renderer>", other.device_name.split(" (")[0])
        return Row(label, [duration(ours.best), duration(other.best), f"{figure(value)}x",
                           f"{figure(ratio.of(ours.median, other.median))}x"],
                   [(value, ratio.target, "x")])

    return row_table(["side by side", "time", "the other", "ratio", "of medians"],
                     [row(ratio) for ratio in wanted], targets)


def port_table(race: Race, targets: bool) -> Section:
    floor = race.get(ratios.PORT_ROUTES[0].name)

    def row(route: ratios.Route) -> Row:
        if not floor or route.name not in race:
            return Row(route.label)
        ours = race[route.name]
        over_floor = ours.host / floor.host
        return Row(route.label, [duration(ours.host), f"{figure(over_floor)}x", duration(ours.best),
                                 f"{figure(ours.best / floor.best)}x", str(ours.dispatches)],
                   [(over_floor, route.host_over_floor, "x")])

    heads = ["`port`, in a render pass", "host", "over the floor", "frame", "over the floor",
             "dispatches"]
    return row_table(heads, [row(route) for route in ratios.PORT_ROUTES], targets)


def time_table(race: Race) -> Section:
    return Section(table(
        ["contestant", "best", "median round", "worst round", "spread", "rounds"],
        ([f"`{name}`", duration(each.best), duration(each.median), duration(each.worst),
          f"{each.spread:.0%}", str(each.rounds)] for name, each in race.items())))


def executed(name: str) -> str:
    return name.replace("/unexecuted/", "/vulkan/")


def recording_table(recorded: Race, verified: Race, targets: bool) -> Section:
    def row(wanted: ratios.Recording) -> Row:
        if executed(wanted.name) not in verified:
            return Row(wanted.label)
        result = recorded[wanted.name]
        over_copy, mebibytes = result.best / result.copy, result.device_bytes / 2**20
        return Row(wanted.label,
                   [duration(result.best), duration(result.copy), f"{figure(over_copy)}x",
                    str(result.dispatches), f"{mebibytes:.0f} MiB"],
                   [(over_copy, wanted.over_copy, "x"), (result.dispatches, wanted.dispatches, ""),
                    (mebibytes, wanted.mebibytes, " MiB")])

    heads = ["recording only", "host time", "`memcpy`", "ratio", "dispatches", "device memory"]
    return row_table(heads, [row(wanted) for wanted in ratios.RECORDINGS], targets)


def stream_table(names: Sequence[str], short: Race, long: Race, targets: bool) -> Section:
    def row(name: str) -> Row:
        if name not in short or name not in long:
            return Row(f"`{name}`")
        rates = [race[name].vertices / race[name].best for race in (short, long)]
        kept, mebibytes = 100 * rates[1] / rates[0], long[name].peak_bytes / 2**20
        return Row(f"`{name}`", [*(f"{figure(rate / 1e6)} M/s" for rate in rates), f"{kept:.0f}%",
                                 f"{mebibytes:.0f} MiB"],
                   [(kept, ratios.STREAM_PERCENT_KEPT, "%"),
                    (mebibytes, ratios.STREAM_MEBIBYTES, " MiB")])

    heads = ["stream", "1e7 vertices", "1e9 vertices", "rate kept", "peak memory"]
    return row_table(heads, [row(name) for name in names], targets)


def shape_table(report: str, targets: bool) -> Section:
    """From the JSON of `vlit bench --ratios`. A figure that this device cannot give is left out."""
    def row(ratio: dict[str, Any]) -> Row:
        value, unit = ratio["value"], ratio["unit"]
        text = f"{value:.0f}" if not unit and value % 1 == 0 else figure(value)
        target = Target(ratio.get("must"), ratio.get("goal"), at_most=True)
        return Row(ratio["label"], [text + unit], [(value, target, unit)])

    rows = [row(ratio) for ratio in json.loads(report)["ratios"] if "value" in ratio]
    section = row_table(["shape", "figure"], rows, targets)
    return replace(section, failed=section.failed or None in read_rows(report))


def has_avx2() -> bool:
    info = Path("/proc/cpuinfo")
    return info.exists() and {"avx2", "fma"} <= set(info.read_text().split())


def contestants(wanted: Sequence[Ratio]) -> set[str]:
    return {name for ratio in wanted for name in (ratio.ours, ratio.other)}


def with_driver(driver: str) -> Words:
    return [programs.ROOT / "scripts/with-driver", driver]


class Comparison:
    """Each measure_ method runs one part, and gives its Markdown."""

    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.folder = options.build.resolve() / "bench/peers"
        if options.device == SOFTWARE:
            os.environ.update(LIBGL_ALWAYS_SOFTWARE="1", GALLIUM_DRIVER="llvmpipe")
        os.environ.update(
            WINEPREFIX=str(self.folder / "wine"), WINEARCH="win64", WINEDEBUG="-all",
            # No offer to download Mono or Gecko, and no entries in the user's menus.
            WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe=d",
            # ProcessVertices does not use this thread, which would spin beside it.
            WINE_D3D_CONFIG="csmt=0")

    def peers(self, words: Words, under: Words = ()) -> str:
        """It names wrong colours and failures on standard error, and gives their rows no time."""
        command = [*under, self.folder / "vlit_peers", f"--timeout={TIMEOUT_SECONDS}", *words]
        if not any("wine" in str(word) for word in words):
            return programs.run(command, allowed=OUTCOMES)
        try:
            return programs.run(["xvfb-run", "--auto-servernum", *command, "--wine-program",
                                 self.folder / "process_vertices.exe"], allowed=OUTCOMES)
        finally:
            # Its server lingers for some seconds, with services bound to a display that is gone.
            programs.run(["wineserver", "--wait"])

    def race(self, names: set[str], under: Words = (), **flags: object) -> Race:
        usual = {name: vars(self.options)[name] for name in ["device", "vertices", "rounds"]}
        words = [f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}")
                 for name, value in (usual | flags).items() if value]
        # Sorted, the contestants of one workload take their turns close together.
        text = self.peers([*words, *sorted(names)], under)
        if not text:
            raise Failure("the race did not start", 3)
        rows = read_rows(text)
        if len(rows) != len(names):
            raise Failure("a peer cannot take this many vertices", 2)
        return {name: row for name, row in zip(sorted(names), rows) if row}

    def race_sections(self, wanted: Sequence[Ratio], race: Race) -> list[Section]:
        spread = max((result.spread for result in race.values()), default=0)
        sections = [Section(f"{machine_list(race.values())}- {self.options.vertices:,} vertices; "
                            f"no median round was more than {spread:.0%} slower than its best\n")]
        sections += [ratio_table(wanted, race, self.options.targets)] if wanted else []
        return sections + [time_table(race)] * self.options.times

    def measure_port(self) -> list[Section]:
        """It has a size of its own, so --vertices can only shrink it."""
        race = self.race({route.name for route in ratios.PORT_ROUTES},
                         vertices=min(self.options.vertices, ratios.PORT_VERTICES))
        sizes = {f"- {r.vertices:,} vertices in {r.draws:,} draws\n" for r in race.values()}
        return [Section(machine_list(race.values()) + "".join(sizes)),
                port_table(race, self.options.targets), *[time_table(race)] * self.options.times]

    def measure_ratios(self) -> list[Section]:
        wanted = [ratio for ratio in ratios.RATIOS
                  if ratio.group in self.options.rows and ("avx2" not in ratio.ours or has_avx2())]
        names = contestants(wanted) | ({RECORD} if "record" in self.options.rows else set())
        race = self.race(names)
        sections = self.race_sections(wanted, race)
        if RECORD in race:
            sections.append(Section(
                f"Recording takes {race[RECORD].best / race[RECORD].draws * 1e6:.2f} µs of host "
                f"time a draw, in a batch of {race[RECORD].draws:,}.\n"))
        elif RECORD in names:
            sections.append(Section(f"`{RECORD}` had **wrong colours**.\n", failed=True))
        return sections

    def measure_shapes(self) -> list[Section]:
        flags = [f"--rounds={self.options.rounds}"] if self.options.rounds else []
        flags += [f"--vertices={self.options.vertices}"] * (self.options.vertices != USUAL_VERTICES)
        report = programs.run([self.options.build.resolve() / "vlit", "bench", "--ratios=all",
                               f"--device={self.options.device},cpu", "--json=-", *flags],
                              quiet=True)
        return [shape_table(report, self.options.targets)]

    def first_frame(self, name: str) -> Result | None:
        """Each gets a new process, or the first would pay for starting the compiler."""
        with tempfile.TemporaryDirectory() as cache:
            uncached = ["env", *NO_SHADER_CACHE, f"XDG_CACHE_HOME={cache}"]
            return self.race({name}, uncached, rounds=1, no_prepare=True).get(name)

    def measure_first_frames(self) -> list[Section]:
        names = sorted(contestants([ratios.FIRST_FRAME]))
        rounds = [{name: self.first_frame(name) for name in names}
                  for _ in range(self.options.rounds or FIRST_FRAME_ROUNDS)]
        race = {}
        for name in names:
            right = [result for each in rounds if (result := each[name])]
            firsts = [result.first for result in right]
            if len(right) == len(rounds):
                race[name] = replace(right[0], best=min(firsts), median=statistics.median(firsts))
        return [ratio_table([ratios.FIRST_FRAME], race, self.options.targets)]

    def measure_newer_mesa(self) -> list[Section]:
        race = self.race(contestants(ratios.NEWER_MESA), with_driver("lavapipe"), device="llvmpipe")
        return self.race_sections(ratios.NEWER_MESA, race)

    def measure_recording(self) -> list[Section]:
        names = {wanted.name for wanted in ratios.RECORDINGS}
        recorded = self.race(names, with_driver("navi21"), device="vulkan")
        verified = self.race(set(map(executed, names)), device="llvmpipe", profile="gpu", rounds=1)
        return [Section(f"{machine_list(recorded.values())}- Nothing ran on that device. The same "
                        "jobs were verified on lavapipe, in the GPU profile.\n"),
                recording_table(recorded, verified, self.options.targets)]

    def measure_streams(self) -> list[Section]:
        """Each gets a new process, since its peak memory is a result."""
        names = ["eight/vulkan/stream", "eight/cpu/stream"]
        short: Race = {}
        long: Race = {}
        for name in names:
            short |= self.race({name}, vertices="1e7")
            long |= self.race({name}, vertices="1e9", rounds=1)
        return [stream_table(names, short, long, self.options.targets)]

    def measure_colours(self) -> list[Section]:
        sections = []
        for peer, title in [("wine", "Wine"), ("opengl", "OpenGL")]:
            text = self.peers([f"--device={self.options.device}", f"--{peer}-colours"])
            if not text:
                raise Failure(f"the colours could not be compared with those of {title}", 3)
            sections.append(Section(text, "unexplained" in text))
        return sections


def row_groups(text: str) -> list[str]:
    groups = [group.strip().lower() for group in text.split(",")]
    for group in groups:
        if group not in [*GROUPS, "all"]:
            raise argparse.ArgumentTypeError(f"'{group}' is not all or one of {', '.join(GROUPS)}")
    return [*groups, *set(GROUPS) - {SLOWEST}] if "all" in groups else groups


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=row_groups, default=USUAL_GROUPS, metavar="GROUPS",
                        help=f"some of {', '.join(GROUPS)}; by default not the last five. all is "
                        f"every group but {SLOWEST}, which can take two minutes")
    parser.add_argument("--without", type=row_groups, default=[], metavar="GROUPS",
                        help="groups to leave out; game, tiny and newer-mesa are slow "
                        "until Mesa has cached their OpenGL programs")
    parser.add_argument("--rounds", type=programs.positive,
                        help="by default 5, or fewer for runs of several seconds")
    parser.add_argument("--vertices", type=programs.positive, default=USUAL_VERTICES,
                        help="1048576 by default, the size that the targets are for")
    parser.add_argument("--device", default=SOFTWARE,
                        help="the Vulkan device; by default lavapipe, which the targets are for")
    parser.add_argument("--targets", action="store_true", help="show and judge the targets")
    parser.add_argument("--times", action="store_true", help="also list each contestant's rounds")
    programs.add_build_option(parser)
    options = parser.parse_args()
    options.rows = set(options.rows) - set(options.without)
    if not options.rows:
        parser.error("--without leaves no rows")
    return options


def main() -> int:
    options = parse_options()
    wine = bool(options.rows & {"wine", "colours"})
    programs.prepare(options.build, ["opengl-peer", *["wine-peer"] * wine],
                     ["vlit_peers", *["vlit_wine_peer"] * wine,
                      *["vlit_command"] * ("shapes" in options.rows)])
    comparison = Comparison(options)
    parts: list[tuple[str, set[str], Callable[[], list[Section]]]] = [
        ("a port's frame", {"port"}, comparison.measure_port),
        ("the ratios", {"record", *(ratio.group for ratio in ratios.RATIOS)},
         comparison.measure_ratios),
        ("the shapes", {"shapes"}, comparison.measure_shapes),
        ("first frames", {"first-frame"}, comparison.measure_first_frames),
        ("the newer Mesa", {"newer-mesa"}, comparison.measure_newer_mesa),
        ("recording on RADV", {"radv"}, comparison.measure_recording),
        ("long streams", {"stream"}, comparison.measure_streams),
        ("the peers' colours", {"colours"}, comparison.measure_colours),
    ]
    if "wine" in options.rows and not Path(os.environ["WINEPREFIX"]).exists():
        say("making Wine's prefix, which would otherwise disturb the race")
        comparison.race({"one/wine/resident"}, vertices=1, rounds=1)
    status = 0
    for title, groups, measure in parts:
        if not groups & options.rows:
            continue
        say(f"measuring {title}")
        try:
            sections = measure()
        except Failure as failure:
            status = max(status, failure.report())  # and the other parts still run
            continue
        print("\n".join(section.markdown for section in sections), flush=True)
        status = max(status, *(int(section.failed) for section in sections))
    return status


if __name__ == "__main__":
    programs.exit_after(main)
