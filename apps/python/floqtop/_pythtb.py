"""Models from PythTB."""

from typing import Any

import numpy as np

_PAULI = {
    "s0": [[1, 0], [0, 1]],
    "sx": [[0, 1], [1, 0]],
    "sy": [[0, -1j], [1j, 0]],
    "sz": [[1, 0], [0, -1]],
}


def _expression(value: Any) -> str:
    if np.ndim(value) == 0:
        return str(complex(value))
    return " + ".join(
        f"{complex(np.vdot(matrix, value) / 2)}*{name}" for name, matrix in _PAULI.items()
    )


def from_pythtb(model: Any) -> dict[str, Any]:
    """The configuration of a PythTB 1.x `tb_model`. Add `compute` to it and pass it to `run`.

    Orbitals are named "0", "1" and so on. Momenta keep PythTB's order.
    """
    if not all(
        hasattr(model, name) for name in ("_lat", "_orb", "_per", "_site_energies", "_hoppings")
    ):
        raise ValueError(f"expected a tb_model of PythTB 1.x, not a {type(model).__name__}")
    periodic = list(model._per)
    axes = periodic + [axis for axis in range(model._dim_r) if axis not in periodic]
    hoppings = []
    for value, a, b, *rest in model._hoppings:
        # PythTB ignores what a cell has along a direction that is not periodic.
        cell = [int(rest[0][axis]) if axis in periodic else 0 for axis in axes]
        reverse = [-r for r in cell]
        # It also allows a bond beside its reverse, which floqtop takes for a double count.
        term = (
            (a, b, cell, value) if (b, cell) > (a, reverse) else (b, a, reverse, np.conj(value).T)
        )
        hoppings.append(
            {
                "between": [str(term[0]), str(term[1])],
                "cell": term[2],
                "value": _expression(term[3]),
            }
        )
    configuration: dict[str, Any] = {
        "model": {
            "lattice": model._lat[axes].tolist(),
            "orbitals": {str(j): position[axes].tolist() for j, position in enumerate(model._orb)},
            "spin": model._nspin == 2,
            "onsite": [
                {"orbital": str(j), "value": _expression(value)}
                for j, value in enumerate(model._site_energies)
            ],
            "hoppings": hoppings,
        }
    }
    if len(periodic) < len(axes):
        cells = ["infinite" if axis in periodic else 1 for axis in axes]
        configuration["geometry"] = {"cells": cells, "boundary": "open"}
    return configuration
