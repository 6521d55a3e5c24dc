"""A model of the generic YAML form in plain NumPy, written apart from floqtop's own code.

The peers take their matrices from here, and the tests use it as a second route.
"""

import itertools
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import scipy.integrate
import scipy.linalg
import scipy.sparse
import yaml

CASES = Path(__file__).resolve().parents[2] / "configs" / "cases"
PAULI = {
    "s0": np.eye(2),
    "sx": np.array([[0, 1], [1, 0]]),
    "sy": np.array([[0, -1j], [1j, 0]]),
    "sz": np.diag([1, -1]),
}
FUNCTIONS = {"sqrt": np.sqrt, "exp": np.exp, "cos": np.cos, "sin": np.sin, "pi": np.pi, "i": 1j}

Cell = tuple[int, ...]


class ReferenceModel:
    """Expressions must be linear in the Pauli matrices, with s0 written out in sums."""

    def __init__(self, configuration: dict[str, Any], **changes: float) -> None:
        self.names: dict[str, Any] = FUNCTIONS | PAULI
        for name, value in (configuration.get("parameters", {}) | changes).items():
            self.names[name] = self.value(value)
        self.model = configuration["model"]
        self.drive = configuration.get("drive", {})
        self.period = self.names["T"] = self.value(self.drive.get("period", 1))
        self.lattice = np.array([[self.value(x) for x in a] for a in self.model["lattice"]], float)
        self.orbitals = list(self.model["orbitals"])
        self.positions = np.array(
            [[self.value(x) for x in p] for p in self.model["orbitals"].values()], float
        )
        self.spins = 2 if self.model.get("spin") else 1
        self.size = self.spins * len(self.orbitals)

    @classmethod
    def case(cls, name: str, **changes: float) -> "ReferenceModel":
        return cls(yaml.safe_load((CASES / f"{name}.yaml").read_text()), **changes)

    def value(self, source: object, t: float = 0) -> Any:
        return eval(str(source).replace("^", "**"), {"t": t}, self.names)

    def terms(self) -> Iterator[dict[str, Any]]:
        for section, kind in itertools.product((self.model, self.drive), ("onsite", "hoppings")):
            yield from section.get(kind, [])

    def acts(self, term: dict[str, Any], fraction: float, kicks: bool) -> bool:
        if kicks or "kick" in term:
            return bool(kicks and self.value(term.get("kick", -1)) == fraction)
        start, end = (self.value(x) for x in term.get("during", (0, 1)))
        return bool(start <= fraction < end)

    def blocks(self, fraction: float = 0, kicks: bool = False) -> dict[Cell, np.ndarray]:
        """H_R at a fraction of the period, or the kicks there."""
        t = fraction * self.period
        count = len(self.orbitals)
        origin = (0,) * len(self.lattice)
        light = [self.value(a, t) for a in self.drive.get("vector_potential", origin)]
        result: dict[Cell, np.ndarray] = {}
        for term in self.terms():
            if not self.acts(term, fraction, kicks):
                continue
            a, b = (self.orbitals.index(x) for x in term.get("between", [term.get("orbital")] * 2))
            cell = tuple(term.get("cell", origin))
            bond = (cell + self.positions[b] - self.positions[a]) @ self.lattice
            block = np.zeros((self.size, self.size), complex)
            value = self.value(term["value"], t) * np.exp(1j * bond @ light)
            block[a::count, b::count] = np.dot(value, np.eye(self.spins)) / (
                2 if "orbital" in term else 1
            )
            for key, part in [(cell, block), (tuple(-x for x in cell), block.conj().T)]:
                result[key] = result.get(key, 0) + part
        return result

    def bloch(self, k: Any, fraction: float = 0, kicks: bool = False) -> np.ndarray:
        """H(k); k may be a stack of momenta."""
        return bloch_sum(self.blocks(fraction, kicks), k)

    def torus(self, cells: int, fraction: float = 0) -> Any:
        """The sparse Hamiltonian of a square torus, in floqtop's basis order."""
        count = len(self.orbitals)
        total = 0
        for cell, block in self.blocks(fraction).items():
            x, y = (scipy.sparse.csr_array(np.roll(np.eye(cells), r, axis=1)) for r in cell)
            shift = scipy.sparse.kron(x, y)
            spin_blocks = block.reshape(self.spins, count, self.spins, count).swapaxes(1, 2)
            total += scipy.sparse.block_array(
                [[scipy.sparse.kron(shift, part) for part in parts] for parts in spin_blocks]
            )
        result = scipy.sparse.csr_array(total)
        result.eliminate_zeros()
        return result

    def propagator(self, k: Any) -> np.ndarray:
        """U(k) from t = 0, by DOP853 between the edges of the windows and the kicks."""
        kicks = {self.value(term["kick"]) for term in self.terms() if "kick" in term}
        edges = sorted(
            {0, 1}
            | kicks
            | {self.value(x) for term in self.terms() for x in term.get("during", ())}
        )
        u = np.eye(self.size, dtype=complex)
        for start, end in itertools.pairwise(edges):
            if start in kicks:
                u = scipy.linalg.expm(-1j * self.bloch(k, start, kicks=True)) @ u

            def rate(fraction: float, y: np.ndarray, last: float = end - 1e-15) -> np.ndarray:
                return np.asarray(-1j * self.period * self.bloch(k, min(fraction, last)) @ y)

            u = integrate(rate, (start, end), u, 1e-13)
        return u


def bloch_sum(blocks: dict[Cell, np.ndarray], k: Any) -> np.ndarray:
    phases = np.exp(2j * np.pi * np.asarray(k) @ np.array(list(blocks)).T)
    return np.tensordot(phases, np.array(list(blocks.values())), 1)


def integrate(
    rate: Any, span: tuple[float, float], start: np.ndarray, tolerance: float
) -> np.ndarray:
    """DOP853 on an array of any shape, keeping no intermediate state."""
    solver = scipy.integrate.DOP853(
        lambda t, y: rate(t, y.reshape(start.shape)).ravel(),
        span[0],
        start.ravel(),
        span[1],
        rtol=tolerance,
        atol=tolerance / 100,
    )
    while solver.status == "running":
        solver.step()
    return np.asarray(solver.y).reshape(start.shape)


def newton_schur(u: np.ndarray) -> np.ndarray:
    """Algorithm 5 of the paper."""
    for _ in range(2):
        u = (u + scipy.linalg.inv(u).conj().T) / 2
    t, q = scipy.linalg.schur(u, output="complex")
    k = (q * np.angle(np.diag(t))) @ q.conj().T
    return np.asarray((k + k.conj().T) / 2)


def dual(x: np.ndarray) -> np.ndarray:
    (a, b), (c, d) = (np.hsplit(half, 2) for half in np.vsplit(x, 2))
    return np.block([[d.T, -b.T], [-c.T, a.T]])


def with_phases(
    phases: np.ndarray, rng: np.random.Generator, self_dual: bool = False
) -> np.ndarray:
    """A unitary with these phases in a random basis; if self-dual, with each of them twice."""
    n = len(phases) * (2 if self_dual else 1)
    x = rng.normal(size=(n, n)) + 1j * rng.normal(size=(n, n))
    if not self_dual:
        q = np.linalg.qr(x)[0]
        return np.asarray((q * np.exp(1j * phases)) @ q.conj().T)
    # Gram-Schmidt keeps adjacent Kramers pairs, up to signs.
    x[:, 1::2] = np.vstack([-x[n // 2 :, ::2].conj(), x[: n // 2, ::2].conj()])
    q = np.linalg.qr(x)[0]
    u = (q * np.exp(1j * np.repeat(phases, 2))) @ q.conj().T
    return np.asarray((u + dual(u)) / 2)
