// The section `drive`.
#pragma once

#include "config/read_terms.hpp"

namespace floqtop {

/// The period that the section gives, directly or by its light; none if it is absent or gives none.
[[nodiscard]] std::optional<double> read_period(const Node* drive, Scope& scope);

/// Sets the period, the start and the vector potential, but reads no terms.
void read_drive(const Section& drive, Scope& scope, ModelDraft& draft);

[[nodiscard]] Section drive_section(const Node& node);

/// Whether `start` is `auto`: the time-reversal instant.
[[nodiscard]] bool starts_automatically(const Section& drive);

/// Whether a signal has a jump or a kink where one period meets the next. Steps do not count.
[[nodiscard]] bool fails_to_repeat(const Signal& signal, double period);

}  // namespace floqtop
