#include "expression/spelling.hpp"

#include <algorithm>
#include <span>

#include "expression/expression.hpp"
#include "reading/text_file.hpp"

namespace floqtop {
namespace {

using Spelling = std::pair<std::string_view, std::string_view>;

// clang-format off
constexpr auto typeset_operators = std::to_array<Spelling>({
    {"**", "^"}, {"×", "*"}, {"·", "*"}, {"⋅", "*"}, {"∗", "*"}, {"÷", "/"}, {"⁄", "/"},
    {"²", "^2"}, {"³", "^3"}, {"½", "(1/2)"}, {"¼", "(1/4)"}, {"¾", "(3/4)"}, {"√", " √"}});

constexpr auto greek_letters = std::to_array<Spelling>({
    {"α", "alpha"}, {"β", "beta"}, {"γ", "gamma"}, {"δ", "delta"}, {"ε", "epsilon"},
    {"ϵ", "epsilon"}, {"ζ", "zeta"}, {"η", "eta"}, {"θ", "theta"}, {"ϑ", "theta"}, {"ι", "iota"},
    {"κ", "kappa"}, {"λ", "lambda"}, {"μ", "mu"}, {"µ", "mu"}, {"ν", "nu"}, {"ξ", "xi"},
    {"π", "pi"}, {"ρ", "rho"}, {"σ", "sigma"}, {"τ", "tau"}, {"υ", "upsilon"}, {"φ", "phi"},
    {"ϕ", "phi"}, {"χ", "chi"}, {"ψ", "psi"}, {"ω", "omega"}, {"Γ", "Gamma"}, {"Δ", "Delta"},
    {"∆", "Delta"}, {"Θ", "Theta"}, {"Λ", "Lambda"}, {"Ξ", "Xi"}, {"Σ", "Sigma"}, {"Φ", "Phi"},
    {"Ψ", "Psi"}, {"\u03a9", "Omega"}, {"\u2126", "Omega"},
    {"₀", "0"}, {"₁", "1"}, {"₂", "2"}, {"₃", "3"}, {"₄", "4"}});
// clang-format on

std::string respelt(std::string_view source, std::span<const Spelling> spellings) {
  std::string result;
  while (!source.empty()) {
    const auto found = std::find_if(spellings.begin(), spellings.end(),
                                    [&](const Spelling& s) { return source.starts_with(s.first); });
    const std::size_t dash = typeset_minus(source);
    const Spelling step = found != spellings.end() ? *found
                          : dash > 0               ? Spelling(source.substr(0, dash), "-")
                                     : Spelling(source.substr(0, 1), source.substr(0, 1));
    result += step.second;
    source.remove_prefix(step.first.size());
  }
  return result;
}

}  // namespace

std::string with_plain_operators(std::string_view source) {
  return respelt(source, typeset_operators);
}

std::size_t name_length(std::string_view text) {
  const auto is_letter = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ||
           static_cast<unsigned char>(c) >= 0x80;
  };
  std::size_t length = 0;
  while (length < text.size() &&
         (is_letter(text[length]) || (length > 0 && text[length] >= '0' && text[length] <= '9')))
    ++length;
  return length;
}

std::optional<std::string> canonical_name(std::string_view name) {
  if (name.empty() || name_length(name) != name.size() || with_plain_operators(name) != name)
    return std::nullopt;
  for (const std::string_view prefix : {"σ_", "σ"}) {
    if (name.size() == prefix.size() + 1 && name.starts_with(prefix) &&
        name.find_last_of("0xyz") == prefix.size()) {
      return std::string{'s', name.back()};
    }
  }
  return respelt(name, greek_letters);
}

}  // namespace floqtop
