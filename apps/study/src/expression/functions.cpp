#include "expression/functions.hpp"

#include <algorithm>

#include "support/numbers.hpp"

namespace floqtop {
namespace {

using Spin = const SpinMatrix&;
using Kind = Function::Matrices;

/// A real number has the imaginary part +0, so that sqrt(-1) is +i however the -1 came about.
Complex number(Spin a) { return {a.pauli[0].real(), a.pauli[0].imag() + 0.0}; }

/// Not a number unless the value is real to rounding.
double real_number(Spin a) {
  const Complex z = a.pauli[0];
  return std::abs(z.imag()) <= 1e-12 * std::abs(z.real()) ? z.real() : std::nan("");
}

/// f(a₀ + a·σ), from the eigenvalues a₀ ± r with r² = a·a.
template <class Scalar>
SpinMatrix of_matrix(Spin a, const Scalar& f) {
  if (a.is_scalar()) return f(number(a));
  const auto& [a0, x, y, z] = a.pauli;
  Complex r = std::sqrt(x * x + y * y + z * z);
  const Complex mean = (f(number(a0 + r)) + f(number(a0 - r))) / 2.0;
  // Near a nilpotent matrix the divided difference becomes a derivative.
  if (std::abs(r) < 1e-7) r = 1e-5;
  const Complex slope = (f(number(a0 + r)) - f(number(a0 - r))) / (2.0 * r);
  return {mean, slope * x, slope * y, slope * z};
}

Complex scalar_power(Complex base, Complex exponent) {
  const double e = exponent.real();
  if (exponent.imag() == 0 && base.imag() == 0 && (base.real() >= 0 || e == std::round(e))) {
    return std::pow(base.real(), e);
  }
  return std::pow(base, exponent);
}

SpinMatrix power(Spin a, Spin b) {
  const Complex exponent = number(b);
  const double count = exponent.real();
  const bool real_base = a.is_scalar() && a.pauli[0].imag() == 0;
  if (real_base || exponent != std::round(count) || count < 0 || count > 16) {
    return of_matrix(a, [&](Complex z) { return scalar_power(z, exponent); });
  }
  SpinMatrix result = 1.0;
  for (int j = 0; j < static_cast<int>(count); ++j) result = result * a;
  return result;
}

SpinMatrix quotient(Spin a, Spin b) {
  SpinMatrix result = a;
  for (Complex& c : result.pauli) c /= b.pauli[0];
  return result;
}

SpinMatrix conjugate(Spin a, Spin /*unused*/) {
  return {std::conj(a.pauli[0]), std::conj(a.pauli[1]), -std::conj(a.pauli[2]),
          std::conj(a.pauli[3])};
}

template <Complex (*Scalar)(Complex)>
SpinMatrix analytic(Spin a, Spin /*unused*/) {
  return of_matrix(a, Scalar);
}

template <double (*Real)(double, double)>
SpinMatrix on_reals(Spin a, Spin b) {
  const double x = real_number(a);
  const double y = real_number(b);
  return std::isnan(x + y) && !std::isinf(x) ? x + y : Real(x, y);
}

// clang-format off
constexpr auto table = std::to_array<Function>({
    {"+", 2, Kind::sum, [](Spin a, Spin b) { return a + b; }},
    {"-", 2, Kind::sum, [](Spin a, Spin b) { return a - b; }},
    {"neg", 1, Kind::sum, [](Spin a, Spin) { return SpinMatrix() - a; }},
    {"*", 2, Kind::product, [](Spin a, Spin b) { return a * b; }},
    {"/", 2, Kind::first_only, quotient},
    {"pow", 2, Kind::analytic, power},
    {"conj", 1, Kind::sum, conjugate},
    {"sqrt", 1, Kind::analytic, analytic<(+[](Complex z) { return std::sqrt(z); })>},
    {"exp", 1, Kind::analytic, analytic<(+[](Complex z) { return std::exp(z); })>},
    {"log", 1, Kind::analytic, analytic<(+[](Complex z) { return std::log(z); })>},
    {"log10", 1, Kind::analytic, analytic<(+[](Complex z) { return std::log10(z); })>},
    {"log2", 1, Kind::analytic, analytic<(+[](Complex z) { return std::log(z) / std::numbers::ln2; })>},
    {"sin", 1, Kind::analytic, analytic<(+[](Complex z) { return std::sin(z); })>},
    {"cos", 1, Kind::analytic, analytic<(+[](Complex z) { return std::cos(z); })>},
    {"tan", 1, Kind::analytic, analytic<(+[](Complex z) { return std::tan(z); })>},
    {"asin", 1, Kind::analytic, analytic<(+[](Complex z) { return std::asin(z); })>},
    {"acos", 1, Kind::analytic, analytic<(+[](Complex z) { return std::acos(z); })>},
    {"atan", 1, Kind::analytic, analytic<(+[](Complex z) { return std::atan(z); })>},
    {"sinh", 1, Kind::analytic, analytic<(+[](Complex z) { return std::sinh(z); })>},
    {"cosh", 1, Kind::analytic, analytic<(+[](Complex z) { return std::cosh(z); })>},
    {"tanh", 1, Kind::analytic, analytic<(+[](Complex z) { return std::tanh(z); })>},
    {"sech", 1, Kind::analytic, analytic<(+[](Complex z) { return std::abs(z.real()) > 700 ? 0 : 1.0 / std::cosh(z); })>},
    {"asinh", 1, Kind::analytic, analytic<(+[](Complex z) { return std::asinh(z); })>},
    {"acosh", 1, Kind::analytic, analytic<(+[](Complex z) { return std::acosh(z); })>},
    {"atanh", 1, Kind::analytic, analytic<(+[](Complex z) { return std::atanh(z); })>},
    {"abs", 1, Kind::never, [](Spin a, Spin) { return SpinMatrix(std::abs(number(a))); }},
    {"arg", 1, Kind::never, [](Spin a, Spin) { return SpinMatrix(std::arg(number(a))); }},
    {"real", 1, Kind::never, [](Spin a, Spin) { return SpinMatrix(number(a).real()); }},
    {"imag", 1, Kind::never, [](Spin a, Spin) { return SpinMatrix(number(a).imag()); }},
    {"sign", 1, Kind::never, on_reals<(+[](double x, double) { return x > 0 ? 1.0 : x < 0 ? -1.0 : 0.0; })>},
    {"step", 1, Kind::never, on_reals<(+[](double x, double) { return x >= 0 ? 1.0 : 0.0; })>},
    {"floor", 1, Kind::never, on_reals<(+[](double x, double) { return std::floor(x); })>},
    {"ceil", 1, Kind::never, on_reals<(+[](double x, double) { return std::ceil(x); })>},
    {"round", 1, Kind::never, on_reals<(+[](double x, double) { return std::round(x); })>},
    {"erf", 1, Kind::never, on_reals<(+[](double x, double) { return std::erf(x); })>},
    {"min", 2, Kind::never, on_reals<(+[](double x, double y) { return std::min(x, y); })>},
    {"max", 2, Kind::never, on_reals<(+[](double x, double y) { return std::max(x, y); })>},
    {"mod", 2, Kind::never, on_reals<(+[](double x, double y) { return x - y * std::floor(x / y); })>},
    {"atan2", 2, Kind::never, on_reals<(+[](double y, double x) { return std::atan2(y, x); })>},
});

constexpr auto aliases = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"^", "pow"}, {"ln", "log"}, {"arcsin", "asin"}, {"arccos", "acos"}, {"arctan", "atan"},
    {"re", "real"}, {"im", "imag"}, {"sgn", "sign"}, {"heaviside", "step"}});
// clang-format on

}  // namespace

const Function* find_function(std::string_view name) {
  const std::string lower = folded(name);
  name = lower;
  for (const auto& [alias, meaning] : aliases) {
    if (name == alias) name = meaning;
  }
  const auto* found =
      std::find_if(table.begin(), table.end(), [&](const Function& f) { return f.name == name; });
  return found == table.end() ? nullptr : found;
}

Names function_names() {
  Names names;
  for (const Function& function : table) {
    if (function.name.size() > 1 && function.name != "neg") names.emplace_back(function.name);
  }
  return names;
}

}  // namespace floqtop
