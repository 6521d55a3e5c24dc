"""Invariants beside their peers, each with its usual settings. Usage: invariants.py."""

import logging
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pybott
import pythtb
import tbkit.floquet
import tbkit.kspace
import tbkit.lattice
import z2pack
from harness import best_of, duration, header, row, run_floqtop, run_parts
from reference import Cell, ReferenceModel, bloch_sum


def one_of_each_bond(blocks: dict[Cell, np.ndarray]) -> Iterator[tuple[int, int, Cell, complex]]:
    for cell, block in blocks.items():
        for a, b in zip(*np.nonzero(block), strict=True):
            if (cell, b) > ((0, 0), a) and cell >= (0, 0):
                yield int(a), int(b), cell, complex(block[a, b])


def chern_by_pythtb(model: ReferenceModel) -> float:
    blocks = model.blocks()
    peer = pythtb.tb_model(2, 2, model.lattice, model.positions)
    peer.set_onsite(list(blocks[0, 0].diagonal().real))
    for a, b, cell, value in one_of_each_bond(blocks):
        peer.set_hop(value, a, b, list(cell))
    grid = pythtb.wf_array(peer, [31, 31])
    grid.solve_on_grid([0.01, 0.02])
    return float(grid.berry_flux([0]) / (2 * np.pi))


def z2pack_surface(model: ReferenceModel, height: float) -> Any:
    blocks = model.blocks()
    system = z2pack.hm.System(lambda k: bloch_sum(blocks, k), dim=2)
    return z2pack.surface.run(system=system, surface=lambda s, t: [height * s, t])


def bott_by_pybott(model: ReferenceModel, cells: int) -> float:
    """It takes the commutator the other way round."""
    sites = np.indices((cells, cells)).reshape(2, -1).T
    return -float(pybott.bott(sites, model.torus(cells).toarray(), orb=2))


def windings_by_tbkit(model: ReferenceModel) -> list[float]:
    sites = [
        {"tag": name.lower(), "r0": tuple(map(float, r))}
        for name, r in zip(model.orbitals, model.positions @ model.lattice, strict=True)
    ]
    steps = []
    for step in range(5):
        blocks = model.blocks((step + 0.5) / 5)
        space = tbkit.kspace.KSpace(
            tbkit.lattice.Lattice(sites, [tuple(map(float, a)) for a in model.lattice])
        )
        space.set_onsite(dict(zip("ab", map(float, blocks[0, 0].diagonal().real), strict=True)))
        if step < 4:
            space.set_hopping(
                [{"i": a, "j": b, "R": r, "t": t} for a, b, r, t in one_of_each_bond(blocks)]
            )
        steps.append(space)
    drive = tbkit.floquet.step_drive(steps, [0.2] * 5)
    return [drive.winding_number(gap) for gap in (0.0, np.pi)]


def compare(
    name: str,
    changes: dict[str, float],
    invariant: str,
    peers: dict[str, Callable[[ReferenceModel], Any]],
    cells: int = 0,
) -> None:
    job: dict[str, Any] = {
        "parameters": changes,
        "model": {"builtin": name},
        "compute": {invariant: {}},
    }
    if cells:
        job["geometry"] = {"cells": [cells, cells], "boundary": "periodic"}
    ours, summary = run_floqtop(job)
    title = ", ".join(
        [f"`{invariant}` of {name}", *(f"{key} = {value:.6g}" for key, value in changes.items())]
        + [f"{cells}×{cells}"] * (cells > 0)
    )
    model = ReferenceModel.case(name, **changes)
    for peer, solve in peers.items():
        seconds, answer = best_of(lambda: solve(model))  # noqa: B023
        shown = np.round(answer, 2).tolist() if peer == "tbkit" else round(answer)
        row(
            title,
            summary["results"][invariant]["value"],
            duration(ours.seconds),
            peer,
            shown,
            duration(seconds),
        )


def table() -> None:
    logging.getLogger("z2pack").setLevel(logging.ERROR)
    header("Problem", "floqtop", "Time", "Peer", "Its answer", "Its time")
    for mass in (0.2, 0.7793):
        peers = {
            "PythTB": chern_by_pythtb,
            "Z2Pack": lambda model: -z2pack.invariant.chern(z2pack_surface(model, 1)),
        }
        compare("haldane", {"m": mass}, "chern", peers)
    for potential in (0.1, 0.2936):
        compare(
            "kane-mele",
            {"lambda_v": potential},
            "z2",
            {"Z2Pack": lambda model: z2pack.invariant.z2(z2pack_surface(model, 0.5))},
        )
    compare("haldane", {}, "bott", {"pybott": lambda model: bott_by_pybott(model, 24)}, cells=24)
    for hopping in (2.5 * np.pi, 1.09 * np.pi):
        compare("five-step", {"J": hopping}, "winding", {"tbkit": windings_by_tbkit})


if __name__ == "__main__":
    run_parts({"table": table}, [])
