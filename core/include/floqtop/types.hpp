// The scalar, matrix and error types of the whole library.
#pragma once

#include <Eigen/Core>
#include <complex>
#include <numbers>
#include <stdexcept>

// Eigen otherwise picks its heap alignment from -march, and matrices could not pass between floqtop
// and code compiled with other flags. The CMake target floqtop::floqtop sets this.
static_assert(EIGEN_MAX_ALIGN_BYTES == 64, "compile with -DEIGEN_MAX_ALIGN_BYTES=64");

namespace floqtop {

using Index = Eigen::Index;
using Complex = std::complex<double>;
using Matrix = Eigen::MatrixXcd;
using RealMatrix = Eigen::MatrixXd;
using RealVector = Eigen::VectorXd;

/// A matrix, or a block of one, taken without a copy.
using MatrixView = Eigen::Ref<const Matrix>;

inline constexpr double pi = std::numbers::pi;

/// The request cannot be right as given. The message names the cause.
class InvalidInput : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// The request is valid, but the accuracy it asks for was not reached.
class NotConverged : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace floqtop
