#include "floquet/timeline.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "support/numbers.hpp"
#include "support/text.hpp"

namespace floqtop {
namespace {

constexpr int scan_points = 2048;
constexpr std::size_t max_spans = 20000;
constexpr double edge_margin = 16 * epsilon;

enum class Shape { constant, smooth, unresolved };

/// A signal with the samples that any polynomial standing for it must reproduce: an even scan, and
/// a geometric ladder down to each landmark.
class WatchedSignal {
 public:
  /// `leverage` is the phase that a unit of the signal can add over a whole period.
  WatchedSignal(const Signal& signal, double period, double leverage, double from, double to)
      : signal_(&signal), period_(period), leverage_(leverage) {
    const auto watch = [&](double fraction) {
      if (fraction > from + edge_margin && fraction < to - edge_margin) {
        samples_.emplace(fraction, at(fraction));
      }
    };
    for (int j = 0; j < scan_points; ++j) watch((j + 0.381966) / scan_points);
    std::vector<double> centres{from, to};
    for (const double time : signal.landmarks) centres.push_back(time / period);
    for (const double centre : centres) {
      for (int rung = 0; rung < 18; ++rung) {
        const double offset = std::ldexp(1.0 / scan_points, -2 * rung);
        watch(centre - offset);
        watch(centre + offset);
      }
    }
  }

  [[nodiscard]] Shape shape(double from, double to) const {
    const double width = to - from;
    std::array<Complex, node_count> values;
    double size = 0;
    double range = 0;
    for (std::size_t j = 0; j < node_count; ++j) {
      values[j] = at(from + width * quadrature_nodes()[j].position);
      size = std::max(size, std::abs(values[j]));
      range = std::max(range, std::abs(values[j] - values[0]));
    }
    double mismatch = 0;
    for (auto s = samples_.upper_bound(from + edge_margin);
         s != samples_.end() && s->first < to - edge_margin; ++s) {
      const Complex expected = interpolate(values, (s->first - from) / width);
      mismatch = std::max(mismatch, std::abs(s->second - expected));
    }
    // The two highest Chebyshev coefficients see what lies between the samples of a short span.
    Complex even = 0;
    Complex odd = 0;
    for (std::size_t j = 0; j < node_count; ++j) {
      even += quadrature_nodes()[j].barycentric * values[j];
      odd +=
          quadrature_nodes()[j].barycentric * (2 * quadrature_nodes()[j].position - 1) * values[j];
    }
    mismatch = std::max(mismatch, (std::abs(even) + std::abs(odd)) / node_count);

    const double harmless = epsilon / (leverage_ * width);
    if (range <= harmless && mismatch <= harmless + 16 * epsilon * size) return Shape::constant;
    // Time itself is rounded, which makes a steep signal noisy.
    const double noise = 1e-12 * size + 100 * epsilon * range / width;
    return mismatch <= noise + harmless ? Shape::smooth : Shape::unresolved;
  }

  /// Moves `split` to a landmark inside the span, if there is one nearer its middle.
  void offer_landmark(double from, double to, std::optional<double>& split) const {
    const double middle = (from + to) / 2;
    for (const double time : signal_->landmarks) {
      const double fraction = time / period_;
      if (fraction <= from + edge_margin || fraction >= to - edge_margin) continue;
      if (!split || std::abs(fraction - middle) < std::abs(*split - middle)) split = fraction;
    }
  }

 private:
  [[nodiscard]] Complex at(double fraction) const {
    const Complex value = signal_->value(fraction * period_);
    if (!std::isfinite(std::norm(value))) {
      throw InvalidInput(text("a signal is not finite at t = ", fraction * period_));
    }
    return value;
  }

  static Complex interpolate(const std::array<Complex, node_count>& values, double position) {
    Complex sum = 0;
    double total = 0;
    for (std::size_t j = 0; j < node_count; ++j) {
      const double offset = position - quadrature_nodes()[j].position;
      if (offset == 0) return values[j];
      sum += quadrature_nodes()[j].barycentric / offset * values[j];
      total += quadrature_nodes()[j].barycentric / offset;
    }
    return sum / total;
  }

  const Signal* signal_;
  double period_;
  double leverage_;
  std::map<double, Complex> samples_;
};

/// The signals that matter between two neighbouring window edges.
std::vector<WatchedSignal> signals_between(const SparseTerms& terms, double from, double to) {
  std::map<const Signal*, double> strengths;
  bool has_bonds = false;
  double light_leverage = 1 / terms.period();
  for (const Coupling& c : terms.couplings()) {
    if (c.timing.kick || c.timing.from > from || c.timing.to < to) continue;
    if (c.signal) strengths[c.signal.get()] += std::abs(c.amplitude);
    const double length = std::hypot(c.displacement[0], c.displacement[1], c.displacement[2]);
    has_bonds = has_bonds || length > 0;
    light_leverage = std::max(light_leverage, std::abs(c.amplitude) * length);
  }
  if (has_bonds && terms.drive()) {
    for (const Signal& a : terms.drive()->vector_potential) strengths[&a] = light_leverage;
  }
  std::vector<WatchedSignal> signals;
  signals.reserve(strengths.size());
  for (const auto& [signal, strength] : strengths) {
    signals.emplace_back(*signal, terms.period(), strength * terms.period(), from, to);
  }
  return signals;
}

void resolve(const std::vector<WatchedSignal>& signals, double from, double to,
             std::vector<Span>& spans) {
  Shape worst = Shape::constant;
  std::optional<double> split;
  for (const WatchedSignal& signal : signals) {
    const Shape shape = signal.shape(from, to);
    worst = std::max(worst, shape);
    if (shape == Shape::unresolved) signal.offer_landmark(from, to, split);
  }
  if (worst == Shape::unresolved && to - from > 4 * edge_margin) {
    const double middle = split.value_or((from + to) / 2);
    resolve(signals, from, middle, spans);
    resolve(signals, middle, to, spans);
    return;
  }
  spans.push_back({from, to, worst != Shape::smooth});
  if (spans.size() > max_spans) {
    throw InvalidInput(text("the drive varies too fast: it needs more than ", max_spans,
                            " smooth pieces before the fraction ", to, " of the period"));
  }
}

}  // namespace

double time_between(double a, double b) { return std::abs(a - b - std::round(a - b)); }

const std::array<QuadratureNode, node_count>& quadrature_nodes() {
  static const auto nodes = [] {
    std::array<QuadratureNode, node_count> result{};
    constexpr int count = node_count;
    for (int j = 0; j < count; ++j) {
      const double angle = pi * (j + 0.5) / count;
      double weight = 1;
      for (int m = 1; m <= count / 2; ++m) weight -= 2 * std::cos(2 * m * angle) / (4 * m * m - 1);
      result[j] = {(1 - std::cos(angle)) / 2, weight / count,
                   (j % 2 == 0 ? 1 : -1) * std::sin(angle)};
    }
    return result;
  }();
  return nodes;
}

Timeline resolve_timeline(const SparseTerms& terms) {
  std::set<double> edges{0, 1};
  std::set<double> kicks;
  for (const Coupling& coupling : terms.couplings()) {
    const Timing& timing = coupling.timing;
    if (timing.kick) kicks.insert(*timing.kick);
    edges.insert({timing.kick.value_or(timing.from), timing.kick.value_or(timing.to)});
  }
  Timeline timeline{{}, {kicks.begin(), kicks.end()}};
  for (auto from = edges.begin(), to = std::next(from); to != edges.end(); from = to++) {
    resolve(signals_between(terms, *from, *to), *from, *to, timeline.spans);
  }
  return timeline;
}

SlotValues values_within(const SparseTerms& terms, const Span& span, double fraction) {
  const double margin = std::min(edge_margin * span.to, span.width() / 4);
  return terms.values(std::clamp(fraction, span.from + margin, span.to - margin), span.from);
}

std::vector<SlotValues> sample_span(const SparseTerms& terms, const Span& span) {
  if (span.constant) return {values_within(terms, span, span.middle())};
  std::vector<SlotValues> samples;
  for (const QuadratureNode& node : quadrature_nodes()) {
    samples.push_back(values_within(terms, span, span.from + node.position * span.width()));
  }
  return samples;
}

NormBounds span_bounds(const SparseTerms& terms, const Span& span) {
  NormBounds bounds = terms.bounds(sample_span(terms, span), true);
  if (span.constant) return bounds;
  // A resolved signal peaks only a little higher between the nodes than at them.
  constexpr double overshoot = 1.1;
  bounds.radius *= overshoot;
  for (double& slope : bounds.slope) slope *= overshoot;
  for (double& curvature : bounds.curvature) curvature *= overshoot;
  return bounds;
}

}  // namespace floqtop
