#include "floqtop/hamiltonian.hpp"

#include "floquet/compiled.hpp"
#include "support/numbers.hpp"

namespace floqtop {

Hamiltonian::Hamiltonian(HamiltonianTerms terms)
    : compiled_(std::make_shared<const CompiledHamiltonian>(std::move(terms))) {}

Index Hamiltonian::size() const { return compiled_->terms.size(); }
int Hamiltonian::dimensions() const { return compiled_->terms.dimensions(); }
bool Hamiltonian::spinful() const { return compiled_->terms.spinful(); }
const std::optional<Drive>& Hamiltonian::drive() const { return compiled_->terms.drive(); }

Matrix Hamiltonian::matrix(const Point& k, double time) const {
  const SparseTerms& terms = compiled_->terms;
  const double fraction = fractional(time / terms.period());
  Matrix h;
  terms.write_dense(terms.values(fraction, fraction), k, h);
  return h;
}

const TimeReversal& Hamiltonian::time_reversal() const {
  const CompiledHamiltonian& c = *compiled_;
  std::call_once(c.reversal_once, [&] { c.reversal = find_time_reversal(c.terms, c.timeline); });
  return c.reversal;
}

bool Hamiltonian::is_class_aii() const { return spinful() && time_reversal().holds; }

bool is_time_reversal_invariant(const Point& k) {
  return fractional(2 * k[0]) == 0 && fractional(2 * k[1]) == 0 && fractional(2 * k[2]) == 0;
}

}  // namespace floqtop
