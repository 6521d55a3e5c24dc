// The options of one command. Boost.Program_options stays behind this header.
#pragma once

#include <map>

#include "floqtop/types.hpp"
#include "reading/names.hpp"

namespace floqtop {

struct Option {
  const char* name;   ///< "output,o" also gives -o
  const char* value;  ///< what stands for its value in the help; null for a switch
  const char* help;
  bool repeats = false;
};

inline constexpr Option threads_option{"threads", "N",
                                       "threads to use; by default all that this process may"};
inline constexpr Option quiet_option{"quiet,q", nullptr, "no progress or notes on standard error"};

class CommandLine {
 public:
  /// The first line of `help` is the usage. Prints the help if that is asked for.
  /// @throws InvalidInput, with the nearest right name, for an unknown or malformed option.
  CommandLine(const Names& arguments, const std::string& help, const std::vector<Option>& options,
              std::size_t max_operands);

  [[nodiscard]] bool printed_help() const { return has("help"); }
  [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
  [[nodiscard]] std::optional<std::string> value(const std::string& name) const;
  [[nodiscard]] Names values(const std::string& name) const;
  [[nodiscard]] std::optional<Index> integer(const std::string& name, Index least,
                                             Index most) const;

  [[nodiscard]] Names operands() const { return values("operand"); }
  /// @throws InvalidInput, saying what is missing, if there is none.
  [[nodiscard]] std::string operand(const std::string& what) const;

  /// Acts on --threads and --quiet, or their absence.
  void apply_common_options() const;

 private:
  std::string usage_;
  std::map<std::string, Names> values_;
};

}  // namespace floqtop
