"""Turns what users pass for a matrix into NumPy arrays."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

ComplexArray = NDArray[np.complex128]
RealArray = NDArray[np.float64]


def dense(matrix: Any) -> NDArray[Any]:
    """An array of numbers from anything like one, sparse matrices and QuTiP objects included."""
    for method in ("toarray", "full"):
        if hasattr(matrix, method):
            matrix = getattr(matrix, method)()
    array = np.asarray(matrix)
    if array.dtype.kind not in "biufc":
        raise ValueError(f"expected an array of numbers, but its type is {array.dtype}")
    return array


def complex_matrix(matrix: Any) -> ComplexArray:
    """Two-dimensional and in column order, as the C++ takes it."""
    array = dense(matrix)
    if array.ndim != 2:
        raise ValueError(f"expected a matrix, but the shape is {array.shape}")
    return np.asfortranarray(array, dtype=np.complex128)
