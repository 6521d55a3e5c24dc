// Builds messages from words and numbers, whatever the locale.
#pragma once

#include <locale>
#include <sstream>
#include <string>

namespace floqtop {

/// The parts in a row, with four significant digits for real numbers.
template <class... Parts>
[[nodiscard]] std::string text(const Parts&... parts) {
  std::ostringstream out;
  out.imbue(std::locale::classic());
  out.precision(4);
  (out << ... << parts);
  return out.str();
}

}  // namespace floqtop
