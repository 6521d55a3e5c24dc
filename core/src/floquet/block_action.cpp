#include "floquet/block_action.hpp"

#include "support/simd.hpp"

namespace floqtop {
namespace {

constexpr Index entry_doubles = 2 * lanes;

constexpr Index columns_for(Index width) { return std::max(lanes, 2 * width); }

template <int Width>
[[gnu::always_inline]] inline Pack<Width>& pack(const double* address) {
  return *reinterpret_cast<Pack<Width>*>(const_cast<double*>(address));
}

/// A sum of complex products, kept as four independent chains so that none waits for another.
template <int Width>
struct ProductSum {
  Pack<Width> rr{};
  Pack<Width> ii{};
  Pack<Width> ri{};
  Pack<Width> ir{};

  template <class Factor>
  [[gnu::always_inline]] void add_real(const Factor& re, const double* x) {
    rr += re * pack<Width>(x);
    ri += re * pack<Width>(x + lanes);
  }

  template <class Factor>
  [[gnu::always_inline]] void add_imaginary(const Factor& im, const double* x) {
    ii += im * pack<Width>(x + lanes);
    ir += im * pack<Width>(x);
  }

  template <class Factor>
  [[gnu::always_inline]] void add(const Factor& re, const Factor& im, const double* x) {
    add_real(re, x);
    add_imaginary(im, x);
  }

  /// y -= i·step·(the sum + diagonal·x).
  [[gnu::always_inline]] void finish(double step, double diagonal, const double* x,
                                     double* y) const {
    pack<Width>(y) += step * (ri + ir + diagonal * pack<Width>(x + lanes));
    pack<Width>(y + lanes) -= step * (rr - ii + diagonal * pack<Width>(x));
  }
};

struct ColumnKernel {
  template <int Width>
  [[gnu::always_inline]] static void run(const SplitRows* rows, Generator h, double step,
                                         const double* x, double* y) {
    constexpr Index row_doubles = 2 * columns_for(Width);
    constexpr Index next = Width == lanes ? entry_doubles : Width;
    const Index size = rows->terms.size();
    const double* const potential = rows->terms.potential().data();
    const auto* const factors = reinterpret_cast<const double*>(h.slots);
    const SplitRows::Part* const parts = rows->parts.data();
    const std::size_t* const ends = rows->ends.data();
    for (Index r = 0; r < size; ++r) {
      double diagonal = h.potential * potential[r] - h.centre;
      for (std::size_t p = ends[3 * r]; p < ends[3 * r + 1]; ++p)
        diagonal += factors[parts[p].factor];
      for (Index lane = 0; lane < lanes; lane += 2 * Index{Width}) {
        ProductSum<Width> first;
        ProductSum<Width> second;
        const SplitRows::Part* part = parts + ends[3 * r + 1];
        for (const auto* const end = parts + ends[3 * r + 2]; part != end; ++part) {
          first.add_real(factors[part->factor], x + lane + part->source);
          second.add_real(factors[part->factor], x + lane + part->source + next);
        }
        for (const auto* const end = parts + ends[3 * r + 3]; part != end; ++part) {
          first.add_imaginary(factors[part->factor], x + lane + part->source);
          second.add_imaginary(factors[part->factor], x + lane + part->source + next);
        }
        const Index here = row_doubles * r + lane;
        first.finish(step, diagonal, x + here, y + here);
        second.finish(step, diagonal, x + here + next, y + here + next);
      }
    }
  }
};

struct CombineKernel {
  template <int Width>
  [[gnu::always_inline]] static void run(Index length, double a, const double* x, double b,
                                         const double* y, double* out) {
    for (Index i = 0; i < length; i += Width) {
      pack<Width>(out + i) = a * pack<Width>(x + i) + b * pack<Width>(y + i);
    }
  }
};

struct DifferenceKernel {
  template <int Width>
  [[gnu::always_inline]] static void run(Index length, const double* x, const double* y, double a,
                                         double* change, Complex b, double* error) {
    for (Index entry = 0; entry < length; entry += entry_doubles) {
      for (Index i = entry; i < entry + lanes; i += Width) {
        const Pack<Width> re = pack<Width>(x + i) - pack<Width>(y + i);
        const Pack<Width> im = pack<Width>(x + i + lanes) - pack<Width>(y + i + lanes);
        pack<Width>(change + i) += a * re;
        pack<Width>(change + i + lanes) += a * im;
        pack<Width>(error + i) += b.real() * re - b.imag() * im;
        pack<Width>(error + i + lanes) += b.real() * im + b.imag() * re;
      }
    }
  }
};

}  // namespace

struct MomentumAction::Assembly {
  template <int Width>
  [[gnu::always_inline]] static void run(MomentumAction* action, const Complex* slots) {
    for (Index lane = 0; lane < lanes; lane += Width) {
      const Term* term = action->summands_.data();
      for (const Sum& sum : action->sums_) {
        ProductSum<Width> total;
        for (const Term* const end = term + sum.count; term != end; ++term) {
          total.add(slots[term->slot].real(), slots[term->slot].imag(),
                    action->phases_[term->shift].data() + lane);
        }
        double* const element = action->elements_[sum.element].data() + lane;
        pack<Width>(element) = pack<Width>(sum.start.data() + lane) + total.rr - total.ii;
        pack<Width>(element + lanes) =
            pack<Width>(sum.start.data() + lane + lanes) + total.ri + total.ir;
      }
    }
  }
};

struct MomentumAction::Kernel {
  template <int Width>
  [[gnu::always_inline]] static void run(MomentumAction* action, Generator h, double step,
                                         const double* x, double* y) {
    Assembly::run<Width>(action, h.slots);
    const Index size = action->terms_.size();
    const LaneComplex* const elements = action->elements_.data();
    const Index* const sources = action->sources_.data();
    for (Index r = 0; r < size; ++r) {
      const double diagonal = h.potential * action->terms_.potential()[r] - h.centre;
      const Index first = action->row_starts_[r];
      const Index last = action->row_starts_[r + 1];
      for (Index start = 0; start < size * size * entry_doubles; start += size * entry_doubles) {
        std::array<ProductSum<Width>, lanes / Width> sums;
        for (Index e = first; e < last; ++e) {
#pragma GCC unroll 4
          for (Index part = 0; part < lanes / Width; ++part) {
            const double* const element = elements[e].data() + part * Width;
            sums[part].add(pack<Width>(element), pack<Width>(element + lanes),
                           x + start + sources[e] + part * Width);
          }
        }
#pragma GCC unroll 4
        for (Index part = 0; part < lanes / Width; ++part) {
          const Index here = start + r * entry_doubles + part * Width;
          sums[part].finish(step, diagonal, x + here, y + here);
        }
      }
    }
  }
};

SplitRows::SplitRows(const SparseTerms& sparse, const std::vector<bool>& is_used)
    : terms(sparse), ends{0} {
  enum class Kind { diagonal, real, imaginary };
  for (Index r = 0; r < terms.size(); ++r) {
    for (const Kind kind : {Kind::diagonal, Kind::real, Kind::imaginary}) {
      for (const auto [column, slot] : terms.row(r)) {
        if (kind != Kind::imaginary && (kind == Kind::diagonal) != (column == r)) continue;
        const auto factor =
            static_cast<std::uint32_t>(2 * slot + (kind == Kind::imaginary ? 1 : 0));
        if (is_used.empty() || is_used[factor])
          parts.push_back({static_cast<std::uint32_t>(ColumnAction::place(column, 0)), factor});
      }
      ends.push_back(parts.size());
    }
  }
}

Index ColumnAction::columns() { return columns_for(vector_width()); }

ColumnAction::ColumnAction(std::shared_ptr<const SplitRows> rows, const Point& k)
    : rows_(std::move(rows)), terms_(rows_->terms) {
  if (terms_.dimensions() == 0) return;
  phases_ = terms_.bloch_phases(k);
  phased_slots_.resize(terms_.slot_count());
}

void ColumnAction::add(const Generator& h, double step, const double* x, double* y) {
  Generator at_k = h;
  if (!phased_slots_.empty()) {
    for (Index slot = 0; slot < terms_.slot_count(); ++slot) {
      phased_slots_[slot] = h.slots[slot] * phases_[terms_.shift_index(slot)];
    }
    at_k.slots = phased_slots_.data();
  }
  run_vectorised<ColumnKernel>(rows_.get(), at_k, step, x, y);
}

MomentumAction::MomentumAction(const SparseTerms& terms, std::span<const Point> momenta)
    : terms_(terms), phases_(terms.shifts().size()) {
  std::vector<Complex> phases;
  for (Index lane = 0; lane < lanes; ++lane) {
    if (lane < std::ssize(momenta)) phases = terms.bloch_phases(momenta[lane]);
    for (std::size_t s = 0; s < phases.size(); ++s) {
      phases_[s][lane] = phases[s].real();
      phases_[s][lanes + lane] = phases[s].imag();
    }
  }
}

template <class Wanted>
void MomentumAction::list_sums(const Wanted& is_wanted) {
  sums_.clear();
  summands_.clear();
  for (Index r = 0; r < terms_.size(); ++r) {
    Index element = row_starts_[r];
    for (const auto [column, slot] : terms_.row(r)) {
      if (!is_wanted(slot)) continue;
      while (sources_[element] != column * entry_doubles) ++element;
      if (sums_.empty() || sums_.back().element != element)
        sums_.push_back({elements_[element], element, 0});
      summands_.push_back({slot, terms_.shift_index(slot)});
      ++sums_.back().count;
    }
  }
}

void MomentumAction::begin(const SlotValues& slots, const std::vector<bool>& varies) {
  sources_.clear();
  row_starts_.assign(1, 0);
  for (Index r = 0; r < terms_.size(); ++r) {
    for (const auto [column, slot] : terms_.row(r)) {
      const bool is_listed =
          std::ssize(sources_) > row_starts_.back() && sources_.back() == column * entry_doubles;
      if (!is_listed && (varies[slot] || slots[slot] != 0.0))
        sources_.push_back(column * entry_doubles);
    }
    row_starts_.push_back(std::ssize(sources_));
  }
  elements_.assign(sources_.size(), {});
  list_sums([&](int slot) { return !varies[slot] && slots[slot] != 0.0; });
  run_vectorised<Assembly>(this, slots.data());
  list_sums([&](int slot) { return varies[slot]; });
}

void MomentumAction::add(const Generator& h, double step, const double* x, double* y) {
  run_vectorised<Kernel>(this, h, step, x, y);
}

void combine(Index length, double a, const double* x, double b, const double* y, double* out) {
  run_vectorised<CombineKernel>(length, a, x, b, y, out);
}

void add_difference(Index length, const double* x, const double* y, double a, double* change,
                    Complex b, double* error) {
  run_vectorised<DifferenceKernel>(length, x, y, a, change, b, error);
}

LaneValues lane_squares(Index length, const double* x) {
  LaneValues sums{};
  for (Index i = 0; i < length; i += lanes) {
    for (Index lane = 0; lane < lanes; ++lane) sums[lane] += x[i + lane] * x[i + lane];
  }
  return sums;
}

}  // namespace floqtop
