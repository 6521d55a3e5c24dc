// An axis and its ticks.
#pragma once

#include <string>
#include <vector>

namespace floqtop {

struct Tick {
  double value;
  std::string label;
};

struct Axis {
  std::string label;
  double low = 0;
  double high = 1;
  /// If there are none, round numbers are chosen. Named ticks on the x axis get a line each.
  std::vector<Tick> named;

  /// An axis around a range, with a margin that is this share of it.
  [[nodiscard]] static Axis around(std::string label, double least, double most,
                                   double margin = 0.05);

  [[nodiscard]] std::vector<Tick> ticks() const;
  /// 0 at the low end and 1 at the high end.
  [[nodiscard]] double share(double value) const { return (value - low) / (high - low); }
};

}  // namespace floqtop
