#include "plot/axis.hpp"

#include <cmath>

#include "support/text.hpp"

namespace floqtop {

Axis Axis::around(std::string label, double least, double most, double margin) {
  const double size = std::max(std::abs(least), std::abs(most));
  const double extra = most - least > 1e-9 * size ? margin * (most - least)
                       : size > 0                 ? size / 2
                                                  : 1;
  return {std::move(label), least - extra, most + extra, {}};
}

std::vector<Tick> Axis::ticks() const {
  if (!named.empty()) return named;
  const double rough = (high - low) / 7;
  const double decade = std::pow(10.0, std::floor(std::log10(rough)));
  const double step = decade * (rough <= decade       ? 1
                                : rough <= 2 * decade ? 2
                                : rough <= 5 * decade ? 5
                                                      : 10);
  std::vector<Tick> result;
  const double first = std::ceil(low / step - 1e-9);
  for (int j = 0; j < 10 && (first + j) * step <= high + 1e-9 * step; ++j) {
    const double value = (first + j) * step;
    const std::string digits = text_with_digits(10, std::abs(value));
    result.push_back({value, value < 0 ? "−" + digits : digits});
  }
  return result;
}

}  // namespace floqtop
