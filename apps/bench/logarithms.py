"""The logarithm beside its peers. Usage: logarithms.py [headline] [sizes] [largest] [families]."""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import scipy.linalg
import scipy.sparse.linalg
from harness import (
    BUILD,
    SCRATCH,
    Process,
    best_of,
    duration,
    header,
    row,
    run_parts,
    run_process,
    time_kernel,
)
from reference import newton_schur, with_phases
from scipy_logarithms import ROUTINES

RNG = np.random.default_rng(0)
RESULT = SCRATCH / "k.npy"


def paper_matrix(n: int, self_dual: bool = False) -> np.ndarray:
    """Two eigenvalues, or two pairs, at -1 and the rest uniform."""
    phases = RNG.uniform(-np.pi, np.pi, n // 2 if self_dual else n)
    phases[: min(2, len(phases) - 1)] = np.pi
    return with_phases(phases, RNG, self_dual)


def backward_error(k: np.ndarray, u: np.ndarray) -> float:
    """‖exp(iK) - U‖ for the Hermitian part of K, by power iteration on a few vectors."""
    h = (k + k.conj().T) / 2
    if len(u) <= 1024:
        return float(np.linalg.norm(scipy.linalg.expm(1j * h) - u, 2))
    x = RNG.normal(size=(len(u), 4)) + 0j
    for step in range(6):
        generator, exact = (-1j * h, u.conj().T) if step % 2 else (1j * h, u)
        x /= np.linalg.norm(x, axis=0)
        operator = scipy.sparse.linalg.aslinearoperator(generator)
        x = scipy.sparse.linalg.expm_multiply(operator, x, traceA=0) - exact @ x
    return float(np.linalg.norm(x, axis=0).max())


def headline() -> None:
    """Our whole process, files included, against the peer's computation alone."""
    n = 1024
    general = paper_matrix(n)
    peer, k = best_of(lambda: newton_schur(general), budget=20)
    floor = min(time_kernel("zheevd", general).seconds for _ in range(3))
    header(f"n = {n}", "Time", "Against Algorithm 5 in SciPy", "In units of one zheevd", "Error")
    row(
        "Algorithm 5 in SciPy",
        duration(peer),
        "1",
        f"{peer / floor:.2f}",
        f"{backward_error(k, general):.1e}",
    )
    for name, u in [("general", general), ("self-dual", paper_matrix(n, self_dual=True))]:
        np.save(SCRATCH / "u.npy", u)
        ours = run_process(
            BUILD / "floqtop", "log", SCRATCH / "u.npy", "-o", RESULT, repeats=10
        ).seconds
        error = backward_error(np.load(RESULT), u)
        row(
            f"`floqtop log`, {name}",
            duration(ours),
            f"{peer / ours:.1f} times faster",
            f"{ours / floor:.2f}",
            f"{error:.1e}",
        )


def time_peer(routine: str, matrices: np.ndarray) -> Process:
    np.save(SCRATCH / "u.npy", matrices)
    script = Path(__file__).with_name("scipy_logarithms.py")
    process = run_process(sys.executable, script, routine, SCRATCH / "u.npy", RESULT, repeats=1)
    return Process(float(process.output), process.megabytes, "")


def compare_sizes(sizes: list[int]) -> None:
    """Each cell is the time for one matrix, the error, and the peak memory of the process."""
    header(
        "n",
        "floqtop",
        "floqtop, self-dual",
        *(f"SciPy {name}" for name in ROUTINES),
        "Eigen log",
        "zheevd",
    )

    def cell(process: Process, u: np.ndarray | None) -> str:
        error = "" if u is None else f"{backward_error(np.load(RESULT), u):.0e}, "
        return f"{duration(process.seconds)}, {error}{process.megabytes:.0f} MB"

    for n in sizes:
        general, paired = (
            np.array([paper_matrix(n, s) for _ in range(max(1, 512 // n))]) for s in (False, True)
        )
        cells = [cell(time_kernel("tuned", stack, RESULT), stack[0]) for stack in (general, paired)]
        cells += [cell(time_peer(name, general), general[0]) for name in ROUTINES]
        # Eigen's logarithm is unblocked and serial, and would take half an hour at n = 4096.
        cells.append(
            cell(time_kernel("eigen", general, RESULT), general[0]) if n <= 1024 else "not run"
        )
        row(n, *cells, cell(time_kernel("zheevd", general), None))


def hard_families(n: int, self_dual: bool) -> Iterator[tuple[str, np.ndarray]]:
    count = n // 2 if self_dual else n
    j = np.arange(count)
    noise = RNG.uniform(-1, 1, count)
    spectra = {
        "all at the cut": np.full(count, np.pi),
        "repeated": np.pi / 2 * (j % 4),
        "clustered": np.pi + 2 * np.pi / 3 * (j % 3) + 1e-8 * noise,
        "geometric": np.pi + (-1.0) ** j * 1e-17 ** (j / count),
        "symmetric": (-1.0) ** j * np.pi * noise[j // 2],
    }
    for name, phases in spectra.items():
        yield name, with_phases(phases, RNG, self_dual)
    for name, order in [
        ("cycle", np.roll(j, 1)),
        ("permutation", RNG.permutation(j)),
        ("swaps", j ^ 1),
        ("identity", j),
    ]:
        p = np.eye(count, dtype=complex)[order]
        yield name, scipy.linalg.block_diag(p, p.T) if self_dual else p


def families() -> None:
    """The time of the tuned path over that of the literal one."""
    cases = [(n, self_dual) for self_dual in (False, True) for n in (4, 16, 64, 512)]
    ratios: dict[str, list[str]] = {}
    for n, self_dual in cases:
        for name, u in hard_families(n, self_dual):
            stack = np.array([u] * max(1, 64 // n))
            ratio = time_kernel("tuned", stack).seconds / time_kernel("literal", stack).seconds
            ratios.setdefault(name, []).append(f"{ratio:.2f}")
    header("Phases", *(f"n = {n}{', self-dual' * self_dual}" for n, self_dual in cases))
    for name, cells in ratios.items():
        row(name, *cells)


if __name__ == "__main__":
    run_parts(
        {
            "headline": headline,
            "sizes": lambda: compare_sizes([4, 16, 64, 256, 1024]),
            "largest": lambda: compare_sizes([4096]),
            "families": families,
        },
        sys.argv[1:],
    )
