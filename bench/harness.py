"""What compare.py and sweep.py share: building, running, and reading results."""

import argparse
import json
import os
import subprocess
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Result:
    """One row of the JSON that `vlit bench` writes. Times are in seconds."""

    name: str
    vertices: int
    lights: int
    draws: int
    best: float
    median: float
    worst: float
    rounds: int
    peak_bytes: int
    device: str
    machine: str

    @property
    def spread(self) -> float:
        return max(self.median / self.best - 1, 0)


def fail(message: str, status: int) -> NoReturn:
    print(f"{Path(sys.argv[0]).name}: {message}", file=sys.stderr)
    sys.exit(status)


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def positive(text: str) -> int:
    """A count for argparse, which may be typed as 1e9."""
    number = float(text)
    if not (1 <= number <= 1e12 and number.is_integer()):
        raise argparse.ArgumentTypeError(f"{text} is not a whole number from 1 to 1e12")
    return int(number)


def add_build_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--build", type=Path, default=ROOT / "build-bench", metavar="FOLDER",
                        help="where to build; an existing folder keeps its settings")


def run(words: Sequence[str | Path], capture: bool = False) -> str:
    """Standard output is kept for the Markdown, so what is not captured goes to standard error."""
    try:
        done = subprocess.run(words, stdout=subprocess.PIPE if capture else sys.stderr, text=True)
    except OSError as error:
        fail(f"cannot run {words[0]}: {error.strerror}", 2)
    if done.returncode != 0:
        sys.stderr.write(done.stdout or "")
        fail(f"{Path(words[0]).name} failed", max(done.returncode, 1))
    return done.stdout or ""


def prepare(build: Path, packages: Sequence[str], targets: Sequence[str]) -> None:
    run([ROOT / "scripts/install-packages", "build", *packages])
    fresh = ["-DCMAKE_BUILD_TYPE=Release", "-DVLIT_BUILD_TESTS=OFF", "-DVLIT_BUILD_EXAMPLES=OFF"]
    say(f"building in {build}")
    run(["cmake", "-S", ROOT, "-B", build, *([] if (build / "CMakeCache.txt").exists() else fresh)],
        capture=True)
    run(["cmake", "--build", build, "--parallel", str(os.cpu_count() or 1), "--target", *targets],
        capture=True)


def describe_device(row: dict[str, Any], cores: int) -> str:
    threads = row.get("device_threads")
    if threads is None and row["device"].startswith("llvmpipe"):
        threads = 1 if "/vulkan-1/" in row["name"] else os.environ.get("LP_NUM_THREADS", cores)
    return f"{row['device']}; {row['driver']}" + (f"; threads: {threads}" if threads else "")


def read_results(text: str) -> list[Result]:
    report = json.loads(text)
    context = report["context"]
    cores = context["num_cpus"]
    machine = f"{context['processor']}, {cores} cores, {context['library_build_type']} build"
    return [Result(name=row["name"], vertices=row["vertices"], lights=row["lights"],
                   draws=row["draws"], best=row["real_time"] / 1e3, median=row["median_seconds"],
                   worst=row["worst_seconds"], rounds=row["rounds"],
                   peak_bytes=row["peak_process_bytes"], device=describe_device(row, cores),
                   machine=machine)
            for row in report["benchmarks"] if not row.get("error_occurred")]


def figure(value: float) -> str:
    """Three significant digits or more, and never an exponent."""
    return f"{value:,.{2 if value < 10 else 1 if value < 100 else 0}f}"


def duration(seconds: float) -> str:
    scale, unit = (1e6, "µs") if seconds < 1e-3 else (1e3, "ms") if seconds < 1 else (1, "s")
    return f"{figure(seconds * scale)} {unit}"


def table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [heads, ["---"] + ["---:"] * (len(heads) - 1), *rows]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


def machine_list(results: Sequence[Result]) -> str:
    devices: dict[str, set[str]] = {}
    for result in results:
        devices.setdefault(result.device, set()).add(f"`{result.name.split('/')[1]}`")
    lines = [f"Processor: {results[0].machine}"]
    lines += [f"{', '.join(sorted(names))}: {device}" for device, names in devices.items()]
    return "".join(f"- {line}\n" for line in lines)
