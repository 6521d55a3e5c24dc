// The models that come with floqtop.
#pragma once

#include <map>
#include <span>
#include <string_view>

#include "floqtop/model.hpp"

namespace floqtop {

using Parameters = std::map<std::string, double>;

struct BuiltinParameter {
  std::string name;
  double value;  ///< the default
  std::string meaning;
};

struct Builtin {
  std::string name;
  std::string summary;
  std::vector<BuiltinParameter> parameters;
  /// Needs a value for every parameter.
  ModelDescription (*describe)(const Parameters&);
};

[[nodiscard]] std::span<const Builtin> builtins();

/// Letter case, and `-` against `_`, do not matter.
/// @throws InvalidInput, with the nearest right name, for an unknown model.
[[nodiscard]] const Builtin& find_builtin(std::string_view name);

/// A built-in model with some of its defaults replaced.
/// @throws InvalidInput, with the nearest right name, for an unknown model or parameter.
[[nodiscard]] Model builtin_model(std::string_view name, const Parameters& changes = {});

}  // namespace floqtop
