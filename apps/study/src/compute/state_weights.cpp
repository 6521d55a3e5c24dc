#include "compute/state_weights.hpp"

#include "floqtop/linalg.hpp"
#include "linalg/products.hpp"

namespace floqtop {
namespace {

Observable end_observable(const System& system, int direction, int share) {
  const int cells = system.geometry()[direction].cells;
  const int depth = std::max(1, cells / share);
  Observable values(system.hamiltonian().size());
  for (Index state = 0; state < values.size(); ++state) {
    const int cell = system.site(state).cell[direction];
    values[state] = (cell >= cells - depth ? 1 : 0) - (cell < depth ? 1 : 0);
  }
  return values;
}

}  // namespace

Observable spin_observable(const System& system) {
  const Index size = system.hamiltonian().size();
  Observable values = Observable::Constant(size, system.hamiltonian().spinful() ? 1 : 0);
  values.tail(size / 2) *= -1;
  return values;
}

Observable side_observable(const System& system, int direction) {
  return end_observable(system, direction, 4);
}

Observable edge_observable(const System& system) {
  Observable values = Observable::Zero(system.hamiltonian().size());
  for (const int direction : system.directions(Boundary::open))
    values = values.cwiseMax(end_observable(system, direction, 8).cwiseAbs());
  return values;
}

RealVector site_density(const System& system, const MatrixView& state) {
  RealVector density = state.col(0).cwiseAbs2();
  if (!system.hamiltonian().spinful()) return density;
  return density.head(density.size() / 2) + density.tail(density.size() / 2);
}

Matrix resolve_degeneracies(const Spectrum& spectrum, const Observable& observable) {
  const RealVector& energies = spectrum.energies;
  const double same =
      1e-9 * (energies.maxCoeff() - energies.minCoeff()) + 1e-14 * energies.cwiseAbs().maxCoeff();
  Matrix states = spectrum.states;
  for (Index first = 0, count = 1; first < energies.size(); first += count) {
    for (count = 1;
         first + count < energies.size() && energies[first + count] - energies[first] <= same;)
      ++count;
    if (count == 1) continue;
    auto group = states.middleCols(first, count);
    const Matrix weighted = observable.asDiagonal() * group;
    group = product(group, hermitian_eigen(product(group, weighted, Op::adjoint)).states);
  }
  return states;
}

RealVector expectations(const Matrix& states, const Observable& observable) {
  RealVector values(states.cols());
  for (Index j = 0; j < states.cols(); ++j) values[j] = observable.dot(states.col(j).cwiseAbs2());
  return values;
}

}  // namespace floqtop
