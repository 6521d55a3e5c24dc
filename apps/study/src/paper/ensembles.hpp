// The paper's test matrices, and the measure of error that it applies to them.
#pragma once

#include <cstdint>

#include "floqtop/types.hpp"

namespace floqtop {

/// A unitary with two eigenvalues at -1 (if self-dual, two pairs) and the rest uniform on the
/// circle, plus noise of amplitude noise·n^-0.56 in each entry. It depends on its arguments alone.
[[nodiscard]] Matrix paper_matrix(Index n, bool self_dual, double noise, std::uint64_t seed,
                                  std::uint64_t sample);

/// exp(iH) by scaling and squaring, which shares nothing with the logarithms that it checks.
[[nodiscard]] Matrix exponential_of(const Matrix& h);

/// ‖exp(iK) + I‖ for the K that Algorithm 1 makes of a valid diagonalisation of -I, in the example
/// of the paper's introduction.
[[nodiscard]] double counterexample_error();

}  // namespace floqtop
