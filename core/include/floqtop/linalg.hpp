// Dense factorisations, with and without time-reversal structure.
//
// With J = [[0, I], [-I, 0]], the dual of X is X♯ = -J Xᵀ J and the Kramers partner of a vector v
// is -J conj(v). Every function takes O(n³) time unless it says otherwise.
#pragma once

#include "floqtop/types.hpp"

namespace floqtop {

/// X♯, in O(n²).
/// @throws InvalidInput unless X is square and of even size.
[[nodiscard]] Matrix dual(const MatrixView& x);

/// ‖X - X♯‖/2 in the Frobenius norm: the distance to the nearest self-dual matrix. O(n²).
/// @throws InvalidInput unless X is square and of even size.
[[nodiscard]] double distance_from_self_dual(const MatrixView& x);

/// Whether X has even size and is within 10·n·ε·max(1, max|X_ij|) of a self-dual matrix. O(n²).
[[nodiscard]] bool is_self_dual(const MatrixView& x);

/// The largest singular value: exact to 32 columns, beyond that a Lanczos estimate from below,
/// good to about three digits, in O(n²).
[[nodiscard]] double spectral_norm(const MatrixView& x);

/// ‖U*U - I‖, to the accuracy of spectral_norm, or to a small factor when it is only rounding.
[[nodiscard]] double deviation_from_unitary(const MatrixView& u);

/// One step of Newton's iteration for the polar part: (X + X⁻*)/2.
/// @throws InvalidInput if X is singular.
[[nodiscard]] Matrix newton_step(const MatrixView& x);

/// The unitary factor of the polar decomposition, iterated to convergence. It is exactly self-dual
/// if X is self-dual to rounding.
/// @throws InvalidInput if X is not square, not finite or numerically singular.
[[nodiscard]] Matrix polar_part(const MatrixView& x);

/// X = Q T Q* with Q unitary.
struct Reduction {
  Matrix q;
  Matrix t;
};

/// The Schur decomposition: T is upper triangular.
[[nodiscard]] Reduction schur(const MatrixView& x);

/// The Paige–Van Loan reduction of a self-dual X: Q♯ = Q* and T = [[A, B], [0, Aᵀ]], A Hessenberg.
/// @throws InvalidInput if X is not self-dual.
[[nodiscard]] Reduction paige_van_loan(const MatrixView& x);

/// The self-dual Schur decomposition: as paige_van_loan, with A upper triangular.
/// @throws InvalidInput if X is not self-dual.
[[nodiscard]] Reduction self_dual_schur(const MatrixView& x);

/// H = states · diag(values) · states*, with ascending values and orthonormal columns.
struct HermitianEigen {
  RealVector values;
  Matrix states;
};

/// Diagonalises a Hermitian matrix, of which only the lower triangle is read.
[[nodiscard]] HermitianEigen hermitian_eigen(const MatrixView& h);

/// Diagonalises a Hermitian self-dual matrix in under half the time of hermitian_eigen. Columns
/// 2j and 2j + 1 are Kramers partners and have exactly the same value.
/// @throws InvalidInput if H is not self-dual.
[[nodiscard]] HermitianEigen self_dual_eigen(const MatrixView& h);

/// Pf = sign · exp(log_magnitude), which cannot overflow. The sign has modulus 1, or is 0.
struct Pfaffian {
  Complex sign;
  double log_magnitude;
};

/// The Pfaffian of an antisymmetric matrix, by blocked elimination with pivoting.
/// @throws InvalidInput if the matrix is not antisymmetric to rounding.
[[nodiscard]] Pfaffian pfaffian(Matrix a);
[[nodiscard]] Pfaffian real_pfaffian(RealMatrix a);

}  // namespace floqtop
