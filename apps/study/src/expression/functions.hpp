// The operators and functions of expressions.
#pragma once

#include "expression/expression.hpp"
#include "reading/names.hpp"

namespace floqtop {

struct Function {
  /// Which arguments may be matrices, and what then becomes of the Pauli coefficients.
  enum class Matrices { never, sum, product, first_only, analytic };

  std::string_view name;
  int arity;
  Matrices matrices;
  SpinMatrix (*evaluate)(const SpinMatrix&, const SpinMatrix&);
};

/// By name, or for an operator by its symbol; "neg" is the unary minus. Null if there is none.
[[nodiscard]] const Function* find_function(std::string_view name);

[[nodiscard]] Names function_names();

}  // namespace floqtop
