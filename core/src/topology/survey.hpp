// Refines a mesh until every cell is proved safe, or a gap is found closed.
#pragma once

#include "topology/zone_mesh.hpp"

namespace floqtop {

struct SurveyOptions {
  int dimensions = 2;       ///< of k, for messages
  double closed_below = 0;  ///< a clearance that counts as zero
  Index max_points = 0;
  /// Also keep the overlaps across each cell large, so that its Berry flux is below π.
  bool for_flux = true;
  /// Search between the points for the least gap, and report it.
  bool measure_gap = true;
};

struct Survey {
  /// The status, the gaps and the size of the mesh, but no value yet.
  Invariant verdict;
  std::vector<MeshCell> cells;
};

[[nodiscard]] Survey survey(ZoneMesh& mesh, const SurveyOptions& options);

}  // namespace floqtop
