// The Hamiltonian applied to a block of vectors, eight at a time.
//
// A block is a list of vectors in which each component is eight real parts followed by eight
// imaginary parts. These lanes are eight columns of a large system, or eight momenta of a small
// one.
#pragma once

#include "floquet/sparse_terms.hpp"

namespace floqtop {

inline constexpr Index lanes = 8;
using LaneValues = std::array<double, lanes>;

/// H = the slots + potential·(the static potential) - centre.
struct Generator {
  const Complex* slots;
  double potential;
  double centre;
};

class BlockAction {
 public:
  virtual ~BlockAction() = default;
  /// The doubles in a block.
  [[nodiscard]] virtual Index length() const = 0;
  /// y -= i·step·H x.
  virtual void add(const Generator& h, double step, const double* x, double* y) = 0;
};

/// One vector whose lanes are columns, all at one momentum.
class ColumnAction final : public BlockAction {
 public:
  ColumnAction(const SparseTerms& terms, const Point& k);
  [[nodiscard]] Index length() const override { return 2 * lanes * terms_.size(); }
  void add(const Generator& h, double step, const double* x, double* y) override;

 private:
  const SparseTerms& terms_;
  std::vector<Complex> phases_;
  SlotValues phased_slots_;
};

/// A whole matrix, column after column, whose lanes are momenta.
class MomentumAction final : public BlockAction {
 public:
  /// Lanes past the end of `momenta` repeat the last one.
  MomentumAction(const SparseTerms& terms, std::span<const Point> momenta);
  [[nodiscard]] Index length() const override { return 2 * lanes * terms_.size() * terms_.size(); }
  void add(const Generator& h, double step, const double* x, double* y) override;

  static constexpr Index max_size = 48;

 private:
  struct alignas(64) LanePhases {
    LaneValues real;
    LaneValues imaginary;
  };
  struct Kernel;

  const SparseTerms& terms_;
  std::vector<LanePhases> phases_;
};

/// out = a·x + b·y; `out` may be either of them.
void combine(Index length, double a, const double* x, double b, const double* y, double* out);

/// The sum of squares in each lane.
[[nodiscard]] LaneValues lane_squares(Index length, const double* x);

}  // namespace floqtop
