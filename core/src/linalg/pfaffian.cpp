// The Pfaffian by Parlett–Reid elimination, two columns at a time, with the updates of a panel
// delayed and applied as one product (M. Wimmer, ACM Trans. Math. Softw. 38, 30, 2012).
#include "floqtop/linalg.hpp"
#include "linalg/products.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace floqtop {
namespace {

template <class Dense>
void require_antisymmetric(const Dense& a) {
  if (a.rows() != a.cols()) {
    throw InvalidInput(text("a Pfaffian needs a square matrix, not ", a.rows(), "×", a.cols()));
  }
  if (a.size() == 0) return;
  if (!a.allFinite()) throw InvalidInput("the matrix has an entry that is not finite");
  const auto size = [](Complex z) { return std::abs(z.real()) + std::abs(z.imag()); };
  RealVector largest = RealVector::Zero(a.cols());
  RealVector defect = largest;
  for_each_entry(a.rows(), a.cols(), [&](Index i, Index j) {
    largest[j] = std::max(largest[j], size(a(i, j)));
    defect[j] = std::max(defect[j], size(a(i, j) + a(j, i)));
  });
  if (defect.maxCoeff() > 20 * real(a.rows()) * epsilon * largest.maxCoeff()) {
    throw InvalidInput(
        text("the matrix is not antisymmetric: A + Aᵀ has an entry of size ", defect.maxCoeff()));
  }
}

/// Works on the strictly lower triangle. The true matrix is A - left · rightᵀ.
template <class Dense>
class SkewElimination {
 public:
  explicit SkewElimination(Dense& a) : a_(a), n_(a.rows()), left_(n_, width), right_(n_, width) {}

  Pfaffian run() {
    if (n_ % 2 != 0) return {0, -infinity};
    Pfaffian result{1, 0};
    Dense columns(n_, 2);
    for (Index k = 0; k < n_; k += 2) {
      const Index rest = n_ - k - 2;
      fetch_column(k, columns.col(0));
      Index row = 0;
      const double size = columns.col(0).tail(rest + 1).cwiseAbs().maxCoeff(&row);
      if (size == 0) return {0, -infinity};
      if (row != 0) {
        exchange(k + 1, k + 1 + row);
        std::swap(columns(k + 1, 0), columns(k + 1 + row, 0));
        result.sign = -result.sign;
      }
      const auto pivot = columns(k + 1, 0);
      result.sign *= -pivot / size;
      result.log_magnitude += std::log(size);
      fetch_column(k + 1, columns.col(1));
      // The Schur complement is A - (y xᵀ - x yᵀ), with x = column k / pivot, y = column k + 1.
      right_.col(used_).tail(rest) = columns.col(0).tail(rest) / pivot;
      left_.col(used_).tail(rest) = columns.col(1).tail(rest);
      right_.col(used_ + 1).tail(rest) = left_.col(used_).tail(rest);
      left_.col(used_ + 1).tail(rest) = -right_.col(used_).tail(rest);
      used_ += 2;
      if (used_ == width) flush(k + 2);
    }
    result.sign /= std::abs(result.sign);
    return result;
  }

 private:
  static constexpr Index width = 64;

  template <class Column>
  void fetch_column(Index k, Column column) const {
    const Index below = n_ - k - 1;
    column.tail(below) = a_.col(k).tail(below);
    for (Index c = 0; c < used_; ++c) column.tail(below) -= right_(k, c) * left_.col(c).tail(below);
  }

  /// Swaps rows and columns p < q of the part not yet eliminated, of which p is the first.
  void exchange(Index p, Index q) {
    for (Index i = p + 1; i < q; ++i) {
      std::swap(a_(i, p), a_(q, i));
      a_(i, p) = -a_(i, p);
      a_(q, i) = -a_(q, i);
    }
    a_(q, p) = -a_(q, p);
    for (Index i = q + 1; i < n_; ++i) std::swap(a_(i, p), a_(i, q));
    for (Index c = 0; c < used_; ++c) {
      std::swap(left_(p, c), left_(q, c));
      std::swap(right_(p, c), right_(q, c));
    }
  }

  void flush(Index start) {
    parallel_chunks(n_ - start, 128, [&](Index offset, Index length) {
      const Index first = start + offset;
      subtract_outer(Eigen::Ref<const Dense>(left_.bottomRows(n_ - first)),
                     Eigen::Ref<const Dense>(right_.middleRows(first, length)),
                     Eigen::Ref<Dense>(a_.block(first, first, n_ - first, length)));
    });
    used_ = 0;
  }

  Dense& a_;
  Index n_;
  Dense left_;
  Dense right_;
  Index used_ = 0;
};

}  // namespace

Pfaffian pfaffian(Matrix a) {
  require_antisymmetric(a);
  return SkewElimination(a).run();
}

Pfaffian real_pfaffian(RealMatrix a) {
  require_antisymmetric(a);
  return SkewElimination(a).run();
}

}  // namespace floqtop
