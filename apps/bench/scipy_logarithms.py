"""Times one SciPy routine, in a process of its own: scipy_logarithms.py ROUTINE U.npy K.npy."""

import sys
from collections.abc import Callable

import numpy as np
import scipy.linalg
from harness import best_of
from reference import newton_schur


def by_schur(u: np.ndarray) -> np.ndarray:
    t, q = scipy.linalg.schur(u, output="complex")
    return np.asarray((q * np.angle(np.diag(t))) @ q.conj().T)


ROUTINES: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "Algorithm 5": newton_schur,
    "schur": by_schur,
    "logm": lambda u: -1j * scipy.linalg.logm(u),
}

if __name__ == "__main__":
    matrices = np.load(sys.argv[2])
    seconds, results = best_of(lambda: [ROUTINES[sys.argv[1]](u) for u in matrices], budget=1)
    np.save(sys.argv[3], results[0])
    print(seconds / len(matrices))
