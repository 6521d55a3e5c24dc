// Overlaps between spaces of states at neighbouring momenta.
#pragma once

#include "floqtop/hamiltonian.hpp"
#include "support/scratch.hpp"

namespace floqtop {

/// det(A* B) as its phase and its modulus, which is the product of the cosines between the spaces.
struct Link {
  Complex phase;
  double modulus;
};

[[nodiscard]] Link link_between(const MatrixView& a, const MatrixView& b);

/// The states at k + step, seen from k: each basis state is multiplied by exp(-2πi step·position).
[[nodiscard]] Matrix transported(const MatrixView& states, const RealMatrix& positions,
                                 const Point& step);

}  // namespace floqtop
