// The sections `model` and `drive`, in any of the three forms.
#pragma once

#include "config/configuration.hpp"
#include "config/read_terms.hpp"

namespace floqtop {

struct LoadedModel {
  Model model;
  std::string name;  ///< for reports and titles
  /// Imported from Wannier90 files. A layer stored with three lattice vectors has two here.
  bool imported = false;
  bool symmetrized = false;
  Names notes;
  Names warnings;
};

[[nodiscard]] LoadedModel read_model(const Configuration& configuration, Scope& scope);

/// Rows of one to three Cartesian components.
[[nodiscard]] std::vector<Point> read_lattice(const Node& node, Scope& scope);

/// Names with `dimensions` reduced coordinates each.
[[nodiscard]] std::vector<Orbital> read_orbitals(const Node& node, Scope& scope,
                                                 std::size_t dimensions);

/// The model of a section with the key `wannier90`; `lit` says that it must know its centres.
[[nodiscard]] Wannier90Import read_imported(const Node& model, DataFiles& files, Scope& scope,
                                            const Node* lit);

}  // namespace floqtop
