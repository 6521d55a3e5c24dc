// Matrices as text: 1+2j, 1+2i, (1+2j), 1 + 2im or (1,2), between commas, semicolons or blanks.
//
// A sign joins two parts of one number if it has blanks on both sides or on neither, as in MATLAB:
// "1 - 2i" and "1-2i" are one entry, "1 -2i" is two.
#include <utility>

#include "files/array_file.hpp"
#include "files/table.hpp"
#include "support/text.hpp"

namespace floqtop {
namespace {

class TextMatrixReader {
 public:
  TextMatrixReader(std::string_view content, const std::string& source)
      : lines_(content, source, "#%") {}

  Array read() {
    while (lines_.next()) read_line();
    if (values_.empty()) lines_.fail("the file is empty: it holds no numbers");
    if (brackets_ > 0) lines_.fail("the file is truncated: a ']' is missing");
    const Index count = std::ssize(values_);
    return {{count / columns_, columns_}, Eigen::Map<Eigen::VectorXcd>(values_.data(), count)};
  }

 private:
  [[nodiscard]] char front() const { return rest_.empty() ? '\0' : rest_[0]; }

  bool take(std::string_view symbol) {
    if (!rest_.starts_with(symbol)) return false;
    rest_.remove_prefix(symbol.size());
    return true;
  }

  bool skip_blanks() {
    const std::size_t before = rest_.size();
    rest_ = trimmed(rest_);
    return rest_.size() < before;
  }

  /// ±1 for a sign, else 0.
  int take_sign() {
    if (const std::size_t dash = typeset_minus(rest_); dash > 0) {
      rest_.remove_prefix(dash);
      return -1;
    }
    return take("-") ? -1 : take("+") ? 1 : 0;
  }

  [[noreturn]] void reject(std::string_view word) const {
    lines_.fail(
        text(in_quotes(word.substr(0, word.find_first_of(" \t,;", 1))), " is not a number",
             lines_.bytes_left() == 0 && rest_.empty() ? "; the file may be truncated" : ""));
  }

  /// A signed real or imaginary number, and which of the two it is.
  std::pair<double, bool> take_part() {
    const int sign = take_sign();
    std::size_t end = 0;
    for (; end < rest_.size(); ++end) {
      const bool after_exponent =
          end > 0 && std::string_view("eEdD").find(rest_[end - 1]) != std::string_view::npos;
      if (after_exponent && typeset_minus(rest_.substr(end)) > 0) end += 3;
      if (end == rest_.size()) break;
      const std::string_view allowed = after_exponent ? "0123456789+-" : "0123456789.eEdD";
      if (allowed.find(rest_[end]) == std::string_view::npos) break;
    }
    if (end == 0 && find_name(rest_.substr(0, 3), {"nan", "inf"}))
      lines_.fail(text("entry ", in_row_ + 1, " of this row is not finite"));
    const std::optional<double> value = parse_real(rest_.substr(0, end));
    rest_.remove_prefix(end);
    if (!value) reject(entry_);
    if (!std::isfinite(*value))
      lines_.fail(text("entry ", in_row_ + 1, " of this row is not finite"));
    // Julia marks single precision as 1.5f0 or 1.5f-3.
    double scale = sign < 0 ? -1 : 1;
    if (take("f")) {
      const std::string_view power = rest_.substr(0, rest_.find_first_not_of("0123456789", 1));
      scale *= std::pow(10.0, real_of(power));
      rest_.remove_prefix(power.size());
    }
    const bool imaginary = take("*im") || take("im") || take("i") || take("j") || take("J");
    return {scale * *value, imaginary};
  }

  [[nodiscard]] double real_of(std::string_view word) const {
    return static_cast<double>(lines_.integer(word, -50, 50));
  }

  Complex take_number(bool enclosed) {
    const auto [first, imaginary] = take_part();
    if (imaginary) return {0, first};
    const std::string_view after_first = rest_;
    const bool blank_before = skip_blanks();
    if (enclosed && take(",")) {
      skip_blanks();
      return {first, take_part().first};
    }
    const int sign = take_sign();
    const bool blank_after = skip_blanks();
    if (sign == 0 || (blank_before && !blank_after && !enclosed)) {
      rest_ = after_first;
      return first;
    }
    const auto [second, second_is_imaginary] = take_part();
    if (!second_is_imaginary) reject(entry_);
    return {first, sign * second};
  }

  Complex take_entry() {
    entry_ = rest_;
    const bool in_quotes = take("\"");
    const bool enclosed = take("(");
    if (enclosed || in_quotes) skip_blanks();
    const Complex value = take_number(enclosed);
    if (enclosed || in_quotes) skip_blanks();
    if ((enclosed && !take(")")) || (in_quotes && !take("\""))) reject(entry_);
    if (!enclosed && std::string_view(" \t,;]\0", 6).find(front()) == std::string_view::npos)
      reject(entry_);
    return value;
  }

  void end_row() {
    if (in_row_ == 0) return;
    if (columns_ != 0 && in_row_ != columns_) {
      lines_.fail(text(
          "this row has ", in_row_, " entries, but the first has ", columns_,
          lines_.bytes_left() == 0 && in_row_ < columns_ ? "; the file may be truncated" : ""));
    }
    columns_ = std::exchange(in_row_, 0);
  }

  /// Commas between some entries and something else between others can only be decimal commas.
  void note_separator(char separator) {
    (separator == ',' ? has_commas_ : has_other_separators_) = true;
    if (has_commas_ && has_other_separators_) {
      lines_.fail(
          "commas are mixed with other separators, which looks like decimal commas; write decimal "
          "points");
    }
  }

  void read_line() {
    rest_ = lines_.line();
    // What stands before a first bracket, such as "U = " or "ComplexF64", is no data.
    if (values_.empty() && rest_.find('[') != std::string_view::npos && name_starts(front()))
      rest_.remove_prefix(rest_.find('['));
    char separator = ' ';
    for (skip_blanks(); !rest_.empty(); skip_blanks()) {
      if (take("[")) {
        ++brackets_;
      } else if (brackets_ > 0 && (front() == ']' || front() == ';')) {
        brackets_ -= front() == ']' ? 1 : 0;
        rest_.remove_prefix(1);
        end_row();
      } else if (front() == ',' || front() == ';') {
        if (separator != ' ' || (in_row_ == 0 && rest_.size() == lines_.line().size()))
          separator = '!';
        if (separator == ' ') separator = front();
        rest_.remove_prefix(1);
      } else {
        if (separator == '!') lines_.fail(text("entry ", in_row_ + 1, " of this row is empty"));
        if (in_row_ > 0) note_separator(separator);
        values_.push_back(take_entry());
        ++in_row_;
        separator = ' ';
      }
    }
    // NumPy wraps a long printed row, which then ends at its bracket.
    if (brackets_ < 2) end_row();
  }

  static bool name_starts(char c) { return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z'); }

  LineReader lines_;
  std::string_view rest_;
  std::string_view entry_;
  std::vector<Complex> values_;
  Index columns_ = 0;
  Index in_row_ = 0;
  int brackets_ = 0;
  bool has_commas_ = false;
  bool has_other_separators_ = false;
};

}  // namespace

Array parse_text_matrix(std::string_view content, const std::string& source) {
  return TextMatrixReader(content, source).read();
}

void write_text_matrix(const ByteSink& sink, const Matrix& matrix, bool real, char separator) {
  for (Index i = 0; i < matrix.rows(); ++i) {
    std::string line;
    for (const Complex value : matrix.row(i)) {
      append_number(line, value.real());
      if (!real) {
        append_number(line += value.imag() < 0 ? '-' : '+', std::abs(value.imag()));
        line += 'j';
      }
      line += separator;
    }
    line.back() = '\n';
    sink(line);
  }
}

}  // namespace floqtop
