#include "linalg/baselines.hpp"

#include <unsupported/Eigen/MatrixFunctions>

#include "linalg/lapack.hpp"
#include "linalg/products.hpp"

namespace floqtop {

Matrix log_by_diagonalizing(const MatrixView& u) {
  Matrix w;
  const Eigen::VectorXcd values = lapack::eigenvalues(u, &w);
  Matrix inverse = w;
  if (!lapack::invert(inverse)) throw NotConverged("the eigenvectors are linearly dependent");
  for (Index j = 0; j < w.cols(); ++j) w.col(j) *= std::arg(values[j]);
  return product(w, inverse);
}

Matrix general_log(const MatrixView& u) {
  const Matrix logarithm = Matrix(u).log();
  return Complex(0, -1) * logarithm;
}

}  // namespace floqtop
