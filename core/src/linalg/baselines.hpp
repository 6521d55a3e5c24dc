// The paper's Algorithms 1 and 2, which do not come with an orthonormal basis.
#pragma once

#include "floqtop/types.hpp"

namespace floqtop {

/// W arg(D) W⁻¹ from a general eigen-decomposition U = W D W⁻¹; not Hermitian in general.
[[nodiscard]] Matrix log_by_diagonalizing(const MatrixView& u);

/// -i log U by Schur decomposition with inverse scaling and squaring; not Hermitian in general.
[[nodiscard]] Matrix general_log(const MatrixView& u);

}  // namespace floqtop
