// The figures printed in T. A. Loring, "Computing a logarithm of a unitary matrix with general
// spectrum": means over 30 matrices, in the spectral norm.
#pragma once

#include <array>

namespace floqtop {

inline constexpr std::array paper_sizes{8, 16, 32, 64, 128, 256};
inline constexpr std::array paper_noises{1e-15, 1e-5, 0.3};

/// The deviation from unitary, then Algorithms 1 to 5, or if self-dual 1A, 2A and 6.
using PublishedRow = std::array<double, 6>;

/// By position in paper_noises and paper_sizes.
[[nodiscard]] const PublishedRow& published_errors(bool self_dual, std::size_t noise,
                                                   std::size_t size);

/// In seconds, at the least noise, for the same algorithms.
[[nodiscard]] double published_time(bool self_dual, std::size_t size, std::size_t algorithm);

}  // namespace floqtop
