// Iterations towards the unitary polar factor.
#pragma once

#include "linalg/kramers.hpp"

namespace floqtop {

/// The deviation from unitary that a further step cannot be relied on to lower.
[[nodiscard]] double unitary_to_rounding(Index n);

/// Replaces X, whose deviation from unitary is given, by its polar part. Returns the number of
/// steps: none if X is unitary to rounding. With Kramers structure X is and stays self-dual.
/// @throws InvalidInput if X is numerically singular.
int make_unitary(MatrixSpan x, double deviation, Structure structure);

}  // namespace floqtop
