// Hamiltonians from dense matrices, and seeded random lattice models.
#pragma once

#include "floqtop/solver.hpp"
#include "floqtop/system.hpp"
#include "support/matrices.hpp"

namespace floqtop::test {

/// A Hermitian matrix times a real function of time.
struct DenseTerm {
  Matrix matrix;
  std::function<double(double)> coefficient;  ///< empty if constant
  Timing timing;
  std::vector<double> landmarks;
};

Hamiltonian dense_drive(const std::vector<DenseTerm>& terms, double period, double start = 0,
                        bool spinful = false);

/// The exponential midpoint rule, extrapolated twice: sixth order, for smooth drives.
Matrix reference_propagator(const Hamiltonian& h, const Point& k, int steps);

/// A built-in with random hoppings of the given size added, which keep time reversal if it has
/// spin.
ModelDescription perturbed(const Model& model, double size, Random& random);

Geometry torus(int cells);
Geometry ribbon(int cells);

}  // namespace floqtop::test
