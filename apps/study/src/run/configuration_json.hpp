#pragma once

#include "run/json.hpp"
#include "run/plan.hpp"

namespace floqtop {

/// The configuration with its overrides, merges and defaults. It can be run again as it stands. For
/// a single run, parameters, sizes and the disorder strength are evaluated.
[[nodiscard]] Json resolved_configuration(const Plan& plan);

}  // namespace floqtop
