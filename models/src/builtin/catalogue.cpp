#include "builtin/catalogue.hpp"

#include "reading/names.hpp"
#include "support/text.hpp"

namespace floqtop {

std::span<const Builtin> builtins() {
  static const std::array table{
      builtin::bhz(),
      builtin::driven_bhz(),
      builtin::five_step(),
      builtin::five_step_aii(),
      builtin::haldane(),
      builtin::hgte(),
      builtin::irradiated_graphene(),
      builtin::kane_mele(),
      builtin::kicked_ssh(),
      builtin::qwz(),
      builtin::wilson_dirac_3d(),
  };
  return table;
}

const Builtin& find_builtin(std::string_view name) {
  Names names;
  for (const Builtin& entry : builtins()) names.push_back(entry.name);
  if (const auto found = find_name(name, names)) return builtins()[*found];
  throw InvalidInput(text("unknown model ", in_quotes(name), suggestion(name, names)));
}

Model builtin_model(std::string_view name, const Parameters& changes) {
  const Builtin& entry = find_builtin(name);
  Parameters values;
  Names names;
  for (const BuiltinParameter& parameter : entry.parameters) {
    values[parameter.name] = parameter.value;
    names.push_back(parameter.name);
  }
  for (const auto& [key, value] : changes) {
    if (!values.contains(key)) {
      throw InvalidInput(
          text("unknown parameter ", in_quotes(key), " for ", entry.name, suggestion(key, names)));
    }
    values[key] = value;
  }
  return Model(entry.describe(values));
}

}  // namespace floqtop
