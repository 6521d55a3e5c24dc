// The lists `onsite` and `hoppings`, under `model` or under `drive`.
#pragma once

#include "config/scope.hpp"

namespace floqtop {

/// A model on its way to being frozen, with the place of each term that was written by hand.
struct ModelDraft {
  ModelDescription description;
  std::map<std::pair<bool, std::size_t>, const Node*> origins;  ///< by is_hopping and index
  /// Signals that last the whole period, and so should join up at its end.
  std::vector<std::pair<Signal, const Node*>> periodic_signals;
};

/// Adds the terms of a section. The draft already has its lattice, orbitals and period.
void read_terms(const Section& section, Scope& scope, ModelDraft& draft);

/// One Pauli coefficient of an expression as a function of time. A value that is not finite is an
/// error at `node`.
[[nodiscard]] Signal signal_of(const Expression& expression, std::size_t component,
                               std::vector<double> landmarks, const Node& node);

}  // namespace floqtop
