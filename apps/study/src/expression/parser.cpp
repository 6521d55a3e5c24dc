// Recursive descent. From loosest to tightest: + and -, * and /, unary signs, ^ (from the right).
#include "expression/functions.hpp"
#include "expression/spelling.hpp"
#include "reading/text_file.hpp"
#include "support/text.hpp"

namespace floqtop {
namespace {

constexpr std::size_t max_expression_bytes = 20000;
constexpr int max_expression_depth = 100;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::optional<Expression> builtin_value(const std::string& name) {
  if (name == "t") return Expression::time();
  if (name == "i") return Expression(Complex(0, 1));
  if (name == "pi") return Expression(pi);
  for (const auto& [symbol, matrix] : {std::pair("s0", pauli::s0), std::pair("sx", pauli::sx),
                                       std::pair("sy", pauli::sy), std::pair("sz", pauli::sz)}) {
    if (name == symbol) return Expression(matrix);
  }
  return std::nullopt;
}

class Parser {
 public:
  Parser(std::string_view source, const NameLookup& lookup) : rest_(source), lookup_(lookup) {}

  Expression parse() {
    Expression result = sum();
    if (peek() != '\0') reject_next();
    return result;
  }

 private:
  char peek() {
    rest_ = trimmed(rest_);
    return rest_.empty() ? '\0' : rest_[0];
  }

  bool accept(std::string_view symbol) {
    if (peek() == '\0' || !rest_.starts_with(symbol)) return false;
    rest_.remove_prefix(symbol.size());
    return true;
  }

  [[noreturn]] void reject_next() {
    if (peek() == '\0') {
      throw InvalidInput(
          open_brackets_ > 0
              ? "a ')' is missing; inside [...] or {...}, put an expression with a comma in quotes"
              : "the expression ends too early");
    }
    if (rest_.size() > 1 && rest_[0] == ',' && is_digit(rest_[1])) {
      throw InvalidInput("this looks like a decimal comma; write a decimal point");
    }
    const bool operand = name_length(rest_) > 0 || rest_[0] == '(';
    throw InvalidInput(
        text("unexpected ", in_quotes(rest_), operand ? "; a product needs a '*'" : ""));
  }

  static Expression apply(std::string_view name, Expression first, const Expression& second = {}) {
    return Expression::apply(*find_function(name), std::move(first), second);
  }

  Expression chain(std::string_view symbols, Expression (Parser::*operand)()) {
    Expression result = (this->*operand)();
    for (char symbol = 0; symbols.find(symbol = peek()) != std::string_view::npos;) {
      rest_.remove_prefix(1);
      result = apply({&symbol, 1}, std::move(result), (this->*operand)());
    }
    return result;
  }

  Expression sum() { return chain("+-", &Parser::term); }
  Expression term() { return chain("*/", &Parser::signed_power); }

  Expression signed_power() {
    if (++depth_ > max_expression_depth) {
      throw InvalidInput(
          text("the expression is nested deeper than the limit of ", max_expression_depth));
    }
    Expression result;
    if (accept("-")) {
      result = apply("neg", signed_power());
    } else if (accept("+")) {
      result = signed_power();
    } else if (accept("√")) {
      result = apply("sqrt", signed_power());
    } else {
      result = primary();
      if (accept("^")) result = apply("^", std::move(result), signed_power());
    }
    --depth_;
    return result;
  }

  Expression primary() {
    if (accept("(")) return arguments(1, "a bracket")[0];
    if (is_digit(peek()) || peek() == '.') return literal();
    const std::string_view written = rest_.substr(0, name_length(rest_));
    const std::optional<std::string> name = canonical_name(written);
    if (!name) reject_next();
    rest_.remove_prefix(written.size());
    if (accept("(")) return call(*name);
    if (auto value = builtin_value(*name)) return std::move(*value);
    return lookup_(*name);
  }

  std::vector<Expression> arguments(int count, std::string_view owner) {
    ++open_brackets_;
    std::vector<Expression> list{sum()};
    while (std::ssize(list) < count) {
      if (peek() == ')') throw InvalidInput(text(owner, " takes ", count, " arguments"));
      if (!accept(",")) reject_next();
      list.push_back(sum());
    }
    if (!accept(")")) reject_next();
    --open_brackets_;
    return list;
  }

  Expression call(const std::string& name) {
    const Function* function = find_function(name);
    if (function == nullptr) {
      throw InvalidInput(
          text("unknown function ", in_quotes(name), suggestion(name, function_names())));
    }
    std::vector<Expression> list = arguments(function->arity, function->name);
    list.resize(2);
    return Expression::apply(*function, std::move(list[0]), list[1]);
  }

  Expression literal() {
    const auto at = [&](std::size_t i) { return i < rest_.size() ? rest_[i] : '\0'; };
    std::size_t end = 0;
    while (is_digit(at(end)) || at(end) == '.') ++end;
    if (std::string_view("eEdD").find(at(end)) != std::string_view::npos) {
      std::size_t digits = end + (at(end + 1) == '+' || at(end + 1) == '-' ? 2 : 1);
      while (is_digit(at(digits))) end = ++digits;
    }
    const std::optional<double> value = parse_real(rest_.substr(0, end));
    if (!value) {
      const std::string lower = folded(rest_);
      throw InvalidInput(lower.starts_with(".inf") || lower.starts_with(".nan")
                             ? "the value is not finite"
                             : in_quotes(rest_.substr(0, std::max<std::size_t>(end, 1))) +
                                   " is not a number");
    }
    rest_.remove_prefix(end);
    // 2j and 2i are imaginary. 2π is the one product that may go without its '*'.
    const std::string_view suffix = rest_.substr(0, name_length(rest_));
    const bool imaginary = suffix == "j" || suffix == "J" || suffix == "i" || suffix == "im";
    if (imaginary) rest_.remove_prefix(suffix.size());
    if (suffix != "π") return SpinMatrix(imaginary ? Complex(0, *value) : *value);
    rest_.remove_prefix(suffix.size());
    if (peek() == '^') throw InvalidInput("a power of a multiple of π needs a '*' or brackets");
    return SpinMatrix(*value * pi);
  }

  std::string_view rest_;
  const NameLookup& lookup_;
  int depth_ = 0;
  int open_brackets_ = 0;
};

}  // namespace

Expression parse_expression(std::string_view source, const NameLookup& lookup) {
  if (source.size() > max_expression_bytes) {
    throw InvalidInput(
        text("the expression is longer than the limit of ", max_expression_bytes, " characters"));
  }
  if (source.find('\0') != std::string_view::npos)
    throw InvalidInput("the expression holds a null character");
  return Parser(with_plain_operators(source), lookup).parse();
}

const char* reserved_meaning(const std::string& name) {
  if (name == "t") return "the time";
  if (name == "T") return "the period";
  if (name == "i") return "the imaginary unit";
  if (name == "pi") return "π";
  return builtin_value(name) ? "a Pauli matrix" : nullptr;
}

}  // namespace floqtop
