// Hybrid Wannier centres from the Wilson loop of the selected states.
#pragma once

#include "topology/family.hpp"
#include "topology/selection.hpp"

namespace floqtop {

/// The ascending centres in [0, 1) along momentum `along`, at the given value of the other one. The
/// selection must be known to be gapped. Steps are halved wherever the states turn quickly.
[[nodiscard]] RealVector wannier_centres_at(const Family& family, const Selector& selector,
                                            const RealMatrix& positions, int along, double across);

}  // namespace floqtop
