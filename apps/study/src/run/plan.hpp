// A whole configuration, checked at every point of its sweep before anything is computed.
#pragma once

#include "config/setup.hpp"

namespace floqtop {

struct PointPlan {
  Index samples = 1;
  Index first_sample = 0;
  Index size = 0;
  /// The memory of one sample, with one thread and with all of them.
  double bytes_alone = 0;
  double bytes_threaded = 0;

  /// Large samples take all threads in turn; the others run side by side.
  [[nodiscard]] bool is_large() const;
};

struct Plan {
  /// @throws LocatedError for the first point that is wrong.
  explicit Plan(const Configuration& source);

  const Configuration& configuration;
  Setup first;
  std::vector<PointPlan> points;
  Names warnings;

  /// A sweep or an ensemble, rather than a single run.
  [[nodiscard]] bool is_study() const;
  [[nodiscard]] Index task_count() const;

  /// How many small samples run at once here, within the threads and the memory.
  [[nodiscard]] Index side_by_side() const;
  /// The peak of the whole process.
  [[nodiscard]] double peak_bytes() const;
  /// @throws LocatedError, with the memory needed and the memory there is, if a sample cannot fit.
  void require_memory() const;
};

/// "L = 8, W = 1.5".
[[nodiscard]] std::string describe_point(const Configuration& configuration, Index point);

}  // namespace floqtop
