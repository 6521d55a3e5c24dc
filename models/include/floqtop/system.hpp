// A model given a shape and a potential: bulk, ribbon, slab, flake or torus.
#pragma once

#include <cstdint>

#include "floqtop/model.hpp"

namespace floqtop {

enum class Boundary { infinite, open, periodic };

/// The extent along one lattice vector. An infinite one has one cell and a momentum.
struct Extent {
  int cells = 1;
  Boundary boundary = Boundary::infinite;
};

/// Directions past the dimension of the model are ignored. The default is the bulk.
using Geometry = std::array<Extent, 3>;

struct Disorder {
  enum class Distribution {
    uniform,   ///< in [-strength/2, strength/2]
    gaussian,  ///< with standard deviation `strength`
  };
  double strength = 0;
  Distribution distribution = Distribution::uniform;
  bool per_cell = false;  ///< one value for all orbitals of a cell
  std::uint64_t seed = 0;
  std::uint64_t sample = 0;
};

/// The number of cells times the number of orbitals, spin not counted.
[[nodiscard]] Index site_count(const Model& model, const Geometry& geometry);

/// One value for each site. It depends on seed, sample, cell and orbital alone, so a larger system
/// contains the potential of a smaller one.
[[nodiscard]] RealVector random_potential(const Model& model, const Geometry& geometry,
                                          const Disorder& disorder);

struct Site {
  Cell cell;
  int orbital;
};

/// States are ordered by spin (slowest), then cell (last direction fastest), then orbital.
class System {
 public:
  /// `potential` is empty, or has one static on-site energy for each site, equal for both spins.
  /// @throws InvalidInput if an extent or the potential is impossible.
  explicit System(Model model, const Geometry& geometry = {}, const RealVector& potential = {});

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const Geometry& geometry() const { return geometry_; }
  [[nodiscard]] const Hamiltonian& hamiltonian() const { return hamiltonian_; }

  /// Where a basis state lives.
  [[nodiscard]] Site site(Index state) const;

  /// The directions with this boundary, in order. The infinite ones are the components of k.
  [[nodiscard]] std::vector<int> directions(Boundary boundary) const;

  /// For each state, its coordinate along a direction as a fraction of the system's length.
  [[nodiscard]] RealVector coordinates(int direction) const;

  /// +1 if turning the first lattice vector into the second is anticlockwise in x, y, else -1.
  [[nodiscard]] int orientation(int first, int second) const;

 private:
  Model model_;
  Geometry geometry_;
  Hamiltonian hamiltonian_;
};

}  // namespace floqtop
