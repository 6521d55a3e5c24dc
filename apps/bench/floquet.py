"""driven-bhz beside its peers. Usage: floquet.py [bands] [torus] [sample] [largest]."""

import re
import subprocess
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
import qutip
import scipy.linalg
import scipy.sparse
import tbkit.floquet
from harness import (
    BUILD,
    SCRATCH,
    best_of,
    duration,
    header,
    row,
    run_floqtop,
    run_parts,
    time_kernel,
)
from quspin.operators import hamiltonian
from quspin.tools.Floquet import Floquet
from reference import ReferenceModel, integrate, newton_schur

MODEL = ReferenceModel.case("driven-bhz")
PERIOD = MODEL.period
OMEGA = 2 * np.pi / PERIOD
TOLERANCE = 1e-10
JOB = {"model": {"builtin": "driven-bhz"}, "solver": {"tolerance": TOLERANCE}}


def wave(t: float) -> float:
    return float(np.cos(OMEGA * t))


def evolve(static: Any, driven: np.ndarray, start: np.ndarray, tolerance: float) -> np.ndarray:
    """The drive is diagonal, and the peer is told so."""
    generator, column = -1j * static, -1j * driven[:, None]
    return integrate(
        lambda t, u: generator @ u + (wave(t) * column) * u, (0, PERIOD), start, tolerance
    )


def bands_by_scipy(
    static: np.ndarray, driven: np.ndarray, tolerance: float = TOLERANCE
) -> np.ndarray:
    start = np.broadcast_to(np.eye(4, dtype=complex), static.shape)
    u = evolve(static, np.diag(driven), start, tolerance)
    return np.asarray(-np.angle(np.linalg.eigvals(u)) / PERIOD)


def bands_by_qutip(static: np.ndarray, driven: np.ndarray) -> np.ndarray:
    options = {"rtol": TOLERANCE / 100, "atol": TOLERANCE / 100, "nsteps": 100000}
    drive = [qutip.Qobj(driven), wave]
    return np.array(
        [
            qutip.FloquetBasis([qutip.Qobj(h), drive], PERIOD, options=options).e_quasi
            for h in static
        ]
    )


def bands_by_quspin(static: np.ndarray, driven: np.ndarray) -> np.ndarray:
    operators = (hamiltonian([h], [[driven, wave, ()]], dtype=np.complex128) for h in static)
    return np.array(
        [
            Floquet({"H": h, "T": PERIOD, "rtol": TOLERANCE, "atol": TOLERANCE / 100}).EF
            for h in operators
        ]
    )


def bands_by_tbkit(static: np.ndarray, driven: np.ndarray) -> np.ndarray:
    """Its integrator is of second order, so 1000 steps give far less accuracy than the others."""
    return np.array(
        [
            tbkit.floquet.quasienergies(lambda t, h=h: h + wave(t) * driven, PERIOD, 1000)
            for h in static
        ]
    )


def bands() -> None:
    """A 200×200 mesh. The peers that go point by point are timed on 40 of its points."""
    ours, _ = run_floqtop(JOB | {"compute": {"bands": {"mesh": [200, 200]}}}, repeats=10)
    table = np.loadtxt(SCRATCH / "out" / "bands.csv", delimiter=",", skiprows=1)
    static = MODEL.bloch(table[:, :2], 0.25)
    driven = MODEL.bloch([0, 0], 0) - MODEL.bloch([0, 0], 0.25)
    stride = 1009
    exact = np.sort(bands_by_scipy(static[::stride], driven, 3e-14))

    header("Bands on 200×200", "Time for each point", "floqtop is faster by", "Error")
    each = ours.seconds / len(table)
    row("floqtop", duration(each), "", f"{abs(table[::stride, 3:] - exact).max():.0e}")
    peers: list[tuple[str, Callable[[np.ndarray, np.ndarray], np.ndarray], int]] = [
        ("SciPy DOP853, all k at once", bands_by_scipy, 1),
        (f"QuTiP {qutip.__version__}", bands_by_qutip, stride),
        ("QuSpin", bands_by_quspin, stride),
        ("tbkit", bands_by_tbkit, stride),
    ]
    for name, solve, step in peers:
        seconds, energies = best_of(lambda: solve(static[::step], driven))  # noqa: B023
        error = abs(np.sort(energies[:: stride // step]) - exact).max()
        row(
            name,
            duration(seconds / len(energies)),
            f"{seconds / len(energies) / each:.0f}",
            f"{error:.0e}",
        )


def torus_job(cells: int, disorder: dict[str, Any], name: str) -> dict[str, Any]:
    return JOB | {
        "geometry": {"cells": [cells, cells], "boundary": "periodic"},
        "disorder": disorder,
        "compute": {name: {}},
    }


def torus() -> None:
    """H_F of a disordered 16×16 torus."""
    cells = 16
    potential = np.random.default_rng(0).uniform(-0.5, 0.5, 2 * cells**2)
    np.save(SCRATCH / "potential.npy", potential)
    ours, _ = run_floqtop(
        torus_job(cells, {"file": "potential.npy"}, "floquet_hamiltonian"), repeats=10
    )
    static = MODEL.torus(cells, 0.25) + scipy.sparse.diags_array(np.tile(potential, 2))
    driven = (MODEL.torus(cells, 0) - MODEL.torus(cells, 0.25)).diagonal()
    identity = np.eye(len(driven), dtype=complex)
    integration, u = best_of(lambda: evolve(static, driven, identity, TOLERANCE), budget=30)
    logarithm, k = best_of(lambda: newton_schur(u))
    exact = evolve(static, driven, identity[:, ::64], 3e-14)

    def error(generator: np.ndarray) -> str:
        return f"{np.linalg.norm(scipy.linalg.expm(1j * generator)[:, ::64] - exact, 2):.0e}"

    header("H_F on 16×16", "Time", "floqtop is faster by", "Error of U")
    row(
        "floqtop",
        duration(ours.seconds),
        "",
        error(-PERIOD * np.load(SCRATCH / "out" / "floquet_hamiltonian.npy")),
    )
    total = integration + logarithm
    row(
        "SciPy sparse DOP853 + Algorithm 5",
        f"{duration(integration)} + {duration(logarithm)}",
        f"{total / ours.seconds:.1f}",
        error(k),
    )


def samples(sizes: list[int], with_floor: bool) -> None:
    header(
        "Pfaffian–Bott sample",
        "Time",
        "One zheevd",
        "Ratio",
        "Peak memory",
        "In n×n matrices",
        "Estimate of `check`",
    )
    for cells in sizes:
        n = 4 * cells**2
        ours, summary = run_floqtop(torus_job(cells, {"strength": 1}, "pfaffian_bott"), repeats=1)
        assert summary["results"]["pfaffian_bott"]["value"] == 1
        report = subprocess.check_output(
            [BUILD / "floqtop", "check", SCRATCH / "job.yaml"], text=True
        )
        against = ["not run", ""]
        if with_floor:
            floor = time_kernel(
                "zheevd", np.random.default_rng(0).normal(size=(n, 2 * n)).view(complex)
            ).seconds
            against = [duration(floor), f"{ours.seconds / floor:.2f}"]
        memory = [
            f"{ours.megabytes:.0f} MB",
            f"{ours.megabytes * 1e6 / (16 * n * n):.1f}",
            re.findall(r"about (\S+ .B)", report)[0],
        ]
        row(f"{cells}×{cells}, n = {n}", duration(ours.seconds), *against, *memory)


if __name__ == "__main__":
    run_parts(
        {
            "bands": bands,
            "torus": torus,
            "sample": lambda: samples([16, 32], True),
            "largest": lambda: samples([48], False),
        },
        sys.argv[1:],
    )
