"""Reading the JSON that `vlit bench` writes, and writing its figures as Markdown."""

import json
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Result:
    """One row of the JSON. Times are in seconds, and a counter that the row lacks is 0."""

    name: str
    vertices: int
    lights: int
    draws: int
    best: float
    median: float
    worst: float
    first: float
    copy: float
    host: float
    rounds: int
    dispatches: int
    device_bytes: int
    peak_bytes: int
    device_name: str
    device: str
    machine: str

    @property
    def spread(self) -> float:
        return max(self.median / self.best - 1, 0)


def describe_device(row: dict[str, Any], cores: int) -> str:
    threads = row.get("device_threads")
    if threads is None and row["device"].startswith("llvmpipe"):
        threads = 1 if "/vulkan-1/" in row["name"] else os.environ.get("LP_NUM_THREADS", cores)
    return f"{row['device']}; {row['driver']}" + (f"; threads: {threads}" if threads else "")


def read_rows(text: str) -> list[Result | None]:
    """None stands for a row that had wrong colours, or failed."""
    report = json.loads(text)
    context = report["context"]
    cores = context["num_cpus"]
    machine = f"{context['processor']}, {cores} cores, {context['library_build_type']} build"
    return [None if row.get("error_occurred") else Result(
        name=row["name"], vertices=row["vertices"], lights=row["lights"], draws=row["draws"],
        best=row["real_time"] / 1e3, median=row["median_seconds"], worst=row["worst_seconds"],
        first=row["first_run_seconds"], copy=row.get("copy_seconds", 0), rounds=row["rounds"],
        dispatches=row.get("dispatches", 0), device_bytes=row.get("peak_device_bytes", 0),
        host=row.get("host_seconds", 0), peak_bytes=row["peak_process_bytes"],
        device_name=row["device"], device=describe_device(row, cores), machine=machine)
        for row in report["benchmarks"]]


def read_results(text: str) -> list[Result]:
    return [result for result in read_rows(text) if result]


def figure(value: float) -> str:
    """Three significant digits or more, and never an exponent."""
    return f"{value:,.{2 if value < 10 else 1 if value < 100 else 0}f}"


def duration(seconds: float) -> str:
    scale, unit = (1e6, "µs") if seconds < 1e-3 else (1e3, "ms") if seconds < 1 else (1, "s")
    return f"{figure(seconds * scale)} {unit}"


def table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [heads, ["---"] + ["---:"] * (len(heads) - 1), *rows]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


def machine_list(results: Iterable[Result]) -> str:
    machines, devices = set(), dict[str, set[str]]()
    for result in results:
        machines.add(f"Processor: {result.machine}")
        devices.setdefault(result.device, set()).add(f"`{result.name.split('/')[1]}`")
    lines = [*sorted(machines),
             *(f"{', '.join(sorted(names))}: {device}" for device, names in devices.items())]
    return "".join(f"- {line}\n" for line in lines)
