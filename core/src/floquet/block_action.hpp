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
  /// Until the next call, only the slots that are said to vary will differ from these.
  virtual void begin(const SlotValues& /*slots*/, const std::vector<bool>& /*varies*/) {}
  /// y -= i·step·H x.
  virtual void add(const Generator& h, double step, const double* x, double* y) = 0;
};

/// The rows of H as lists of real and of imaginary parts, with addresses worked out in advance.
/// Most elements of most models have only one of the two.
struct SplitRows {
  struct Part {
    std::uint32_t source;  ///< in the block, in doubles
    std::uint32_t factor;  ///< in the slots, in doubles
  };

  /// `is_used` has two flags for each slot, for its real and its imaginary part. Empty means all.
  explicit SplitRows(const SparseTerms& sparse, const std::vector<bool>& is_used = {});

  const SparseTerms& terms;
  std::vector<Part> parts;
  /// Zero, then three ends for each row: of its real parts on the diagonal, which are summed as
  /// scalars, of its other real parts, and of its imaginary parts.
  std::vector<std::size_t> ends;
};

/// Some columns at one momentum, row after row, so each matrix element that is fetched serves all.
class ColumnAction final : public BlockAction {
 public:
  /// Eight, or sixteen if that is what fills two vectors. More would only leave the cache sooner.
  [[nodiscard]] static Index columns();
  /// The place in a block of the real part of an entry.
  [[nodiscard]] static Index place(Index row, Index column) {
    return 2 * (row * columns() + column / lanes * lanes) + column % lanes;
  }

  ColumnAction(std::shared_ptr<const SplitRows> rows, const Point& k);
  [[nodiscard]] Index length() const override { return 2 * columns() * terms_.size(); }
  void add(const Generator& h, double step, const double* x, double* y) override;

 private:
  std::shared_ptr<const SplitRows> rows_;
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
  void begin(const SlotValues& slots, const std::vector<bool>& varies) override;
  void add(const Generator& h, double step, const double* x, double* y) override;

  static constexpr Index max_size = 48;

 private:
  struct alignas(64) LaneComplex : std::array<double, 2 * lanes> {};
  struct Term {
    int slot;
    int shift;
  };
  /// An element of H(k) is `start` plus the next `count` summands, each a slot times its phase.
  struct Sum {
    LaneComplex start;
    Index element;
    Index count;
  };
  struct Assembly;
  struct Kernel;

  template <class Wanted>
  void list_sums(const Wanted& is_wanted);

  const SparseTerms& terms_;
  std::vector<LaneComplex> phases_;
  // The elements of H(k) that are not zero, by rows, and the place in a column that each
  // multiplies.
  std::vector<LaneComplex> elements_;
  std::vector<Index> sources_;
  std::vector<Index> row_starts_;
  std::vector<Sum> sums_;
  std::vector<Term> summands_;
};

/// out = a·x + b·y; `out` may be either of them.
void combine(Index length, double a, const double* x, double b, const double* y, double* out);

/// change += a·(x - y) and error += b·(x - y).
void add_difference(Index length, const double* x, const double* y, double a, double* change,
                    Complex b, double* error);

/// The sum of squares in each lane.
[[nodiscard]] LaneValues lane_squares(Index length, const double* x);

}  // namespace floqtop
