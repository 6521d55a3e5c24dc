// Indices of a pair of almost commuting, almost unitary matrices.
#pragma once

#include "floqtop/topology.hpp"

namespace floqtop {

/// Two contractions, with the measurements that every index of them reports.
struct AlmostCommuting {
  AlmostCommuting(Matrix first, Matrix second);

  Matrix u;
  Matrix v;
  /// Undefined if either is singular.
  Invariant checked;
};

[[nodiscard]] Invariant bott_index(const AlmostCommuting& pair);

/// The matrices are self-dual.
[[nodiscard]] Invariant pfaffian_bott_index(const AlmostCommuting& pair, BottMatrix form);

}  // namespace floqtop
