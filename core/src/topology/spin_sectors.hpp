// Prodan's splitting of a space of states by the sign of P sz P.
#pragma once

#include "floqtop/types.hpp"

namespace floqtop {

struct SpinSectors {
  /// Eigenvectors of Q* sz Q, the negative ones first.
  Matrix rotation;
  Index negative = 0;
  /// The distance of that spectrum from zero: 1 if spin is conserved.
  double gap = 0;
};

[[nodiscard]] SpinSectors split_by_spin(const MatrixView& states);

}  // namespace floqtop
