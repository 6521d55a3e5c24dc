// The characters of expressions as they come from a paper.
#pragma once

#include <string>
#include <string_view>

namespace floqtop {

/// The same expression with typeset operators and superscripts in ASCII, and `**` as `^`.
[[nodiscard]] std::string with_plain_operators(std::string_view source);

/// The length of the name that the text starts with; 0 if there is none.
[[nodiscard]] std::size_t name_length(std::string_view text);

}  // namespace floqtop
