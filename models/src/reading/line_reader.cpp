#include <charconv>
#include <cmath>

#include "reading/names.hpp"
#include "reading/text_file.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace floqtop {
namespace {

bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == '\n'; }

std::optional<double> parse_plain(std::string_view word) {
  double value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (word.empty() || end != word.data() + word.size()) return std::nullopt;
  if (error != std::errc::result_out_of_range) return value;
  const bool tiny = word.find('-', 1) != std::string_view::npos;
  return (word[0] == '-' ? -1 : 1) * (tiny ? 0 : infinity);
}

}  // namespace

std::size_t typeset_minus(std::string_view text) {
  for (const std::string_view dash : {"−", "–", "‐", "‑"}) {
    if (text.starts_with(dash)) return dash.size();
  }
  return 0;
}

std::optional<double> parse_real(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  if (const auto value = parse_plain(word)) return value;
  std::string plain;
  while (!word.empty()) {
    const std::size_t dash = typeset_minus(word);
    plain += dash > 0 ? '-' : word[0] == 'D' || word[0] == 'd' ? 'e' : word[0];
    word.remove_prefix(std::max<std::size_t>(dash, 1));
  }
  return parse_plain(plain);
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

LineReader::LineReader(std::string_view text, std::string source, std::string_view comment_marks)
    : rest_(text), source_(std::move(source)), comment_marks_(comment_marks) {}

void LineReader::skip_line() {
  line_ = rest_.substr(0, rest_.find('\n'));
  rest_.remove_prefix(std::min(line_.size() + 1, rest_.size()));
  ++number_;
}

bool LineReader::next() {
  while (!rest_.empty()) {
    skip_line();
    for (const char mark : comment_marks_) line_ = line_.substr(0, line_.find(mark));
    line_ = trimmed(line_);
    if (!line_.empty()) return true;
  }
  line_ = {};
  return false;
}

void LineReader::expect(std::string_view what) {
  if (!next()) fail(text("the file is truncated: it ends before ", what));
}

const std::vector<std::string_view>& LineReader::words() {
  words_.clear();
  for (std::size_t start = 0, end = 0; start < line_.size(); start = end + 1) {
    for (end = start; end < line_.size() && !is_blank(line_[end]);) ++end;
    if (end > start) words_.push_back(line_.substr(start, end - start));
  }
  return words_;
}

double LineReader::real(std::string_view word) const {
  const std::optional<double> value = parse_real(word);
  if (!value) {
    const bool comma = word.find(',') != std::string_view::npos;
    fail(text(in_quotes(word), " is not a number",
              comma ? "; use a decimal point, and blanks between numbers" : ""));
  }
  if (!std::isfinite(*value)) fail(text("the value ", in_quotes(word), " is not finite"));
  return *value;
}

Index LineReader::integer(std::string_view word, Index least, Index most) const {
  const double value = real(word);
  if (value != std::floor(value) || value < floqtop::real(least) || value > floqtop::real(most)) {
    fail(text("expected a whole number from ", least, " to ", most, ", not ", in_quotes(word)));
  }
  return static_cast<Index>(value);
}

void LineReader::fail_at(std::size_t line, const std::string& cause) const {
  throw LocatedError(text(source_, ":", std::max<std::size_t>(line, 1), ": ", cause));
}

}  // namespace floqtop
