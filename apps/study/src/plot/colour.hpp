// Colours as SVG writes them. All stay distinct for red-green colour blindness.
#pragma once

#include <string>

namespace floqtop {

struct ColourScale {
  double low = 0;
  double high = 1;
  /// Blue through grey to red, for signed values; otherwise pale to dark.
  bool diverging = false;

  [[nodiscard]] std::string colour(double value) const;

  /// Diverging about zero if the range has both signs or only negative values, else from zero up.
  [[nodiscard]] static ColourScale covering(double least, double most);
};

/// The colour of the curve with this number.
[[nodiscard]] std::string series_colour(std::size_t index);

}  // namespace floqtop
