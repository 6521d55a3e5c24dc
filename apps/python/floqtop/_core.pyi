from collections.abc import Sequence
from os import PathLike
from typing import Any

from numpy.typing import NDArray

def version() -> str: ...
def set_threads(count: int, /) -> None: ...
def logarithms(
    u: NDArray[Any],
    precision: float,
    method: str,
    branch: float | None,
    period: float | None,
    flags: dict[str, bool],
    /,
) -> dict[str, Any]: ...
def propagator(
    size: int, terms: Sequence[tuple[Any, ...]], period: float, start: float, tolerance: float, /
) -> NDArray[Any]: ...
def torus_index(
    name: str, states: NDArray[Any], x: NDArray[Any], y: NDArray[Any], /
) -> tuple[str, list[int], str, dict[str, float]]: ...
def dual(x: NDArray[Any], /) -> NDArray[Any]: ...
def pfaffian(a: NDArray[Any], real: bool, /) -> tuple[complex, float]: ...
def run(
    file: str | PathLike[str],
    content: str | None,
    overrides: Sequence[tuple[str, str]],
    output: str | PathLike[str] | None,
    overwrite: bool,
    /,
) -> tuple[dict[str, Any], str]: ...
def main(arguments: Sequence[bytes], /) -> int: ...
