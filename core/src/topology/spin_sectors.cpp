#include "topology/spin_sectors.hpp"

#include "linalg/hermitian.hpp"

namespace floqtop {

SpinSectors split_by_spin(const MatrixView& states) {
  const Index count = states.cols();
  SpinSectors sectors{Matrix::Identity(count, count), 0, 1};
  if (count == 0) return sectors;
  // sz = 2·(the projector on spin up) - 1.
  const auto up = states.topRows(states.rows() / 2);
  multiply_lower(up, Op::adjoint, up, Op::none, sectors.rotation, 2, -1);
  WorkVector values(count);
  diagonalize(sectors.rotation, Structure::general, values.data());
  for (const double value : values) {
    sectors.negative += value < 0 ? 1 : 0;
    sectors.gap = std::min(sectors.gap, std::abs(value));
  }
  return sectors;
}

}  // namespace floqtop
