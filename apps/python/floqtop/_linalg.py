"""Logarithms of unitary matrices, the dual and the Pfaffian."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import ComplexArray, RealArray, complex_matrix, dense


class UnitaryEigen(NamedTuple):
    """U = states @ diag(exp(1j * phases)) @ states*. Phases ascend; columns are orthonormal."""

    phases: RealArray
    states: ComplexArray


@dataclass(frozen=True)
class LogReport:
    """How a logarithm is taken and how good it is; for a stack, the worst of each figure."""

    log_method: str
    newton_steps: int
    deviation_from_unitary: float
    backward_error: float
    cut_distance: float
    symmetrized_by: float | None


def _factor(
    u: ArrayLike, want: str, method: str, branch: float | None, period: float | None, **flags: bool
) -> dict[str, Any]:
    array = dense(u)
    precision = np.finfo(np.float32 if array.dtype.char in "fF" else np.float64).eps
    flags = {name: bool(value) for name, value in flags.items()}
    flags |= {"matrices": want == "matrices", "vectors": want == "vectors"}
    result = _core.logarithms(
        np.asarray(array, np.complex128, order="C"), float(precision), method, branch, period, flags
    )
    result["phases"] = result["phases"].T.reshape(array.shape[:-1])
    if want:
        # The matrices come side by side, each in column order.
        result[want] = result[want].T.reshape(array.shape).swapaxes(-1, -2)
    return result


def log_unitary(
    u: ArrayLike,
    *,
    method: str = "auto",
    branch: float = np.pi,
    literal: bool = False,
    force: bool = False,
    interleaved: bool = False,
    symmetrize: bool = False,
) -> ComplexArray:
    """The Hermitian K with exp(1j * K) = U, for a matrix or a stack of shape (m, n, n).

    K is Hermitian bit for bit, and self-dual bit for bit if U is self-dual to rounding. Its
    eigenvalues lie in (branch - 2 pi, branch]. The options are those of `floqtop log`.
    """
    k: ComplexArray = _factor(
        u,
        "matrices",
        method,
        branch,
        None,
        literal=literal,
        force=force,
        interleaved=interleaved,
        symmetrize=symmetrize,
    )["matrices"]
    return k


def floquet_hamiltonian(
    u: ArrayLike,
    period: float,
    *,
    method: str = "auto",
    branch: float | None = None,
    literal: bool = False,
    force: bool = False,
    interleaved: bool = False,
    symmetrize: bool = False,
) -> ComplexArray:
    """The Hermitian H with exp(-1j * H * period) = U; otherwise like `log_unitary`.

    Quasi-energies lie in (branch - 2 pi / period, branch]. The default branch is pi / period.
    """
    h: ComplexArray = _factor(
        u,
        "matrices",
        method,
        branch,
        period,
        literal=literal,
        force=force,
        interleaved=interleaved,
        symmetrize=symmetrize,
    )["matrices"]
    return h


def eig_unitary(
    u: ArrayLike,
    *,
    method: str = "auto",
    branch: float = np.pi,
    literal: bool = False,
    force: bool = False,
    interleaved: bool = False,
    symmetrize: bool = False,
) -> UnitaryEigen:
    """The phases and eigenvectors of U. If it is self-dual, they come in adjacent Kramers pairs."""
    result = _factor(
        u,
        "vectors",
        method,
        branch,
        None,
        literal=literal,
        force=force,
        interleaved=interleaved,
        symmetrize=symmetrize,
    )
    return UnitaryEigen(result["phases"], result["vectors"])


def log_report(
    u: ArrayLike,
    *,
    method: str = "auto",
    branch: float = np.pi,
    literal: bool = False,
    force: bool = False,
    interleaved: bool = False,
    symmetrize: bool = False,
) -> LogReport:
    """The method and the errors of `log_unitary` with the same arguments."""
    result = _factor(
        u,
        "",
        method,
        branch,
        None,
        literal=literal,
        force=force,
        interleaved=interleaved,
        symmetrize=symmetrize,
    )
    return LogReport(*result["report"])


def dual(x: ArrayLike) -> ComplexArray:
    """-J @ x.T @ J, with J = [[0, I], [-I, 0]]."""
    return _core.dual(complex_matrix(x))


def slogpf(a: ArrayLike) -> tuple[complex, float]:
    """The sign and the logarithm of the modulus of a Pfaffian, which cannot overflow.

    For a real matrix the sign is a float.
    """
    array = dense(a)
    real = not np.iscomplexobj(array)
    sign, logarithm = _core.pfaffian(complex_matrix(array), real)
    return sign.real if real else sign, logarithm


def pfaffian(a: ArrayLike) -> complex:
    """The Pfaffian of an antisymmetric matrix; a float if that is real."""
    sign, logarithm = slogpf(a)
    return sign * float(np.exp(logarithm))
