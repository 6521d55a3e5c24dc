#include "support/drives.hpp"

namespace floqtop::test {

Hamiltonian dense_drive(const std::vector<DenseTerm>& terms, double period, double start,
                        bool spinful) {
  HamiltonianTerms all{
      .size = terms[0].matrix.rows(), .spinful = spinful, .drive = Drive{period, start}};
  for (const DenseTerm& term : terms) {
    std::shared_ptr<const Signal> signal;
    if (term.coefficient)
      signal = std::make_shared<Signal>(Signal{term.coefficient, term.landmarks});
    for (Index e = 0; e < term.matrix.size(); ++e) {
      all.hops.push_back({e % all.size, e / all.size, std::ssize(all.couplings)});
      all.couplings.push_back({term.matrix(e) / 2.0, signal, term.timing});
    }
  }
  return Hamiltonian(all);
}

Matrix reference_propagator(const Hamiltonian& h, const Point& k, int steps) {
  const Drive& drive = *h.drive();
  const auto midpoint_rule = [&](int count) {
    const double step = drive.period / count;
    Matrix u = identity(h.size());
    for (int j = 0; j < count; ++j) {
      u = product(exp_i(-step * h.matrix(k, drive.start * drive.period + (j + 0.5) * step)), u);
    }
    return u;
  };
  return (midpoint_rule(steps) - 20 * midpoint_rule(2 * steps) + 64 * midpoint_rule(4 * steps)) /
         45;
}

ModelDescription perturbed(const Model& model, double size, Random& random) {
  ModelDescription result = model.description();
  const auto draw = [&] { return uniform(random, -size, size); };
  const Complex i(0, 1);
  for (const Hopping& bond : model.description().hoppings) {
    const SpinMatrix value = result.spin ? SpinMatrix{draw(), i * draw(), i * draw(), i * draw()}
                                         : SpinMatrix(Complex{draw(), draw()});
    result.hoppings.push_back({bond.from, bond.to, bond.cell, value});
  }
  return result;
}

Geometry torus(int cells) { return {{{cells, Boundary::periodic}, {cells, Boundary::periodic}}}; }

Geometry ribbon(int cells) { return {{{}, {cells, Boundary::open}}}; }

}  // namespace floqtop::test
