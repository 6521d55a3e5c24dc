"""Runs and times floqtop and its peers, and prints Markdown tables."""

import json
import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import threadpoolctl

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("FLOQTOP_BUILD", ROOT / "build"))
_scratch = tempfile.TemporaryDirectory(prefix="floqtop-bench-")
SCRATCH = Path(_scratch.name)

T = TypeVar("T")


@dataclass
class Process:
    """The best wall time of a whole process, its peak memory and what it printed."""

    seconds: float
    megabytes: float
    output: str


def best_of(action: Callable[[], T], repeats: int = 3, budget: float = 10) -> tuple[float, T]:
    """The least time of some calls, fewer if they use up the budget, and the last result."""
    times: list[float] = []
    while True:
        start = time.perf_counter()
        result = action()
        times.append(time.perf_counter() - start)
        if len(times) == repeats or sum(times) > budget:
            return min(times), result


def run_process(*command: object, repeats: int = 3) -> Process:
    """GNU time measures the memory, since a child of Python would inherit Python's peak."""
    peak = SCRATCH / "peak"
    full = ["time", "-f", "%M", "-o", str(peak), *map(str, command)]
    seconds, output = best_of(lambda: subprocess.check_output(full, text=True), repeats)
    return Process(seconds, float(peak.read_text()) * 1024 / 1e6, output)


def run_floqtop(configuration: dict[str, Any], repeats: int = 3) -> tuple[Process, dict[str, Any]]:
    """Runs a configuration into SCRATCH / "out", and returns its summary too."""
    path = SCRATCH / "job.yaml"
    path.write_text(json.dumps(configuration))
    folder = SCRATCH / "out"
    process = run_process(
        BUILD / "floqtop", "run", path, "-o", folder, "--overwrite", repeats=repeats
    )
    return process, json.loads((folder / "summary.json").read_text())


def time_kernel(routine: str, matrices: np.ndarray, result: Path | None = None) -> Process:
    """Runs floqtop-bench. The seconds are those of the routine alone, for one matrix."""
    np.save(SCRATCH / "kernel.npy", matrices)
    extra = [result] if result else []
    process = run_process(
        BUILD / "floqtop-bench", routine, SCRATCH / "kernel.npy", *extra, repeats=1
    )
    return Process(float(process.output), process.megabytes, "")


def describe_machine() -> None:
    """Prints the BLAS kernel and the threads of both sides, which must agree."""
    _, summary = run_floqtop({"model": {"builtin": "qwz"}, "compute": {"bands": {"points": 4}}}, 1)
    print(f"floqtop: {summary['blas']}, {summary['threads']} threads")
    for library in threadpoolctl.threadpool_info():
        if library["user_api"] == "blas":
            kernel = library.get("architecture")
            print(f"peers: BLAS {library['version']} {kernel}, {library['num_threads']} threads")


def duration(seconds: float) -> str:
    scale, unit = next(
        (s, u) for s, u in [(1, "s"), (1e-3, "ms"), (1e-6, "µs")] if seconds >= s or u == "µs"
    )
    return f"{seconds / scale:.3g} {unit}"


def header(*titles: str) -> None:
    print()
    row(*titles)
    print("|" + "---|" * len(titles))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def run_parts(parts: dict[str, Callable[[], None]], chosen: Sequence[str]) -> None:
    """Runs the named parts, or all of them."""
    describe_machine()
    for name in chosen or parts:
        parts[name]()
