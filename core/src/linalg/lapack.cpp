#include "linalg/lapack.hpp"

#include <complex>
// NOLINTBEGIN(readability-identifier-naming): LAPACKE's own names.
#define lapack_complex_float std::complex<float>
#define lapack_complex_double std::complex<double>
// NOLINTEND(readability-identifier-naming)
#include <lapacke.h>

#include "support/text.hpp"

namespace floqtop::lapack {
namespace {

constexpr int layout = LAPACK_COL_MAJOR;
constexpr Index block_size = 64;

int count(Index n) { return static_cast<int>(n); }

void require_success(int info, const char* routine) {
  if (info == LAPACK_WORK_MEMORY_ERROR) throw std::bad_alloc();
  if (info != 0) throw std::runtime_error(text("LAPACK's ", routine, " failed with code ", info));
}

}  // namespace

void tridiagonalize(MatrixSpan a, double* diagonal, double* subdiagonal, Complex* tau) {
  WorkMatrix work(a.rows() * block_size);
  require_success(
      LAPACKE_zhetrd_work(layout, 'L', count(a.rows()), a.data(), count(a.outerStride()), diagonal,
                          subdiagonal, tau, work.data(), count(work.size())),
      "zhetrd");
}

void tridiagonal_eigen(Index n, double* diagonal, double* subdiagonal, double* vectors) {
  if (vectors == nullptr) {
    return require_success(LAPACKE_dsterf_work(count(n), diagonal, subdiagonal), "dsterf");
  }
  WorkVector work(1 + 4 * n + n * n);
  Scratch<Eigen::VectorXi> integers(3 + 5 * n);
  require_success(
      LAPACKE_dstedc_work(layout, 'I', count(n), diagonal, subdiagonal, vectors, count(n),
                          work.data(), count(work.size()), integers.data(), count(integers.size())),
      "dstedc");
}

bool invert(MatrixSpan a) {
  const int n = count(a.rows());
  const int stride = count(a.outerStride());
  Scratch<Eigen::VectorXi> pivots(n);
  if (LAPACKE_zgetrf_work(layout, n, n, a.data(), stride, pivots.data()) != 0) return false;
  WorkMatrix work(n * block_size);
  return LAPACKE_zgetri_work(layout, n, a.data(), stride, pivots.data(), work.data(),
                             count(work.size())) == 0;
}

Matrix schur(Matrix& a) {
  const int n = count(a.rows());
  Matrix q(n, n);
  WorkMatrix values(n);
  int selected = 0;
  require_success(LAPACKE_zgees(layout, 'V', 'N', nullptr, n, a.data(), n, &selected, values.data(),
                                q.data(), n),
                  "zgees");
  return q;
}

Eigen::VectorXcd eigenvalues(Matrix a, Matrix* vectors) {
  const int n = count(a.rows());
  Eigen::VectorXcd values(n);
  const bool wanted = vectors != nullptr;
  if (wanted) vectors->resize(n, n);
  require_success(LAPACKE_zgeev(layout, 'N', wanted ? 'V' : 'N', n, a.data(), n, values.data(),
                                nullptr, n, wanted ? vectors->data() : nullptr, n),
                  "zgeev");
  return values;
}

Svd svd(Matrix a) {
  const int n = count(a.rows());
  Svd result{Matrix(n, n), RealVector(n), Matrix(n, n)};
  require_success(LAPACKE_zgesdd(layout, 'A', n, n, a.data(), n, result.values.data(),
                                 result.left.data(), n, result.right_adjoint.data(), n),
                  "zgesdd");
  return result;
}

Complex householder(Eigen::Ref<Eigen::VectorXcd> x) {
  Complex tau;
  require_success(LAPACKE_zlarfg_work(count(x.size()), x.data(), x.data() + 1, 1, &tau), "zlarfg");
  x[0] = 1;
  return tau;
}

RealLu::RealLu(RealMatrix a)
    : factors_(std::move(a)),
      pivots_(static_cast<std::size_t>(factors_.rows())),
      singular_(LAPACKE_dgetrf_work(layout, count(factors_.rows()), count(factors_.rows()),
                                    factors_.data(), count(factors_.rows()), pivots_.data()) != 0) {
}

void RealLu::solve(Eigen::Ref<RealMatrix> x) const {
  const int n = count(factors_.rows());
  require_success(LAPACKE_dgetrs_work(layout, 'N', n, count(x.cols()), factors_.data(), n,
                                      pivots_.data(), x.data(), count(x.outerStride())),
                  "dgetrs");
}

}  // namespace floqtop::lapack
