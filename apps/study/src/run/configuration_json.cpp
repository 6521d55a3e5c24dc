#include "run/configuration_json.hpp"

#include "expression/spelling.hpp"
#include "run/summary.hpp"

namespace floqtop {
namespace {

/// The keys of these are the user's own names, in an order that may matter.
bool holds_names(const std::string& key) {
  return key == "parameters" || key == "sweep" || key == "orbitals";
}
/// The values of these are names too, even if they look like numbers.
bool holds_text(const std::string& key) {
  return find_name(key, {"orbital", "between", "label", "labels", "file", "wannier90"}).has_value();
}

std::string standard_key(const std::string& key) {
  std::string result = folded(key);
  std::replace(result.begin(), result.end(), '-', '_');
  return result;
}

/// `key` is the one that the node stands under.
Json node_to_json(const Node& node, const std::string& key) {
  if (node.is_scalar()) {
    if (holds_text(key)) return node.text;
    if (key == "spin" || key == "symmetrize") return node.flag();
    // Long seeds keep all their digits as text.
    const std::optional<double> number = parse_real(node.text);
    return number && std::abs(*number) < 1e15 ? json_number(*number) : Json(node.text);
  }
  Json result = node.is_list() ? Json::array() : Json::object();
  for (std::size_t j = 0; j < node.items.size(); ++j) {
    if (node.is_list()) {
      result.push_back(node_to_json(node.items[j], key));
      continue;
    }
    const bool own_name =
        holds_names(key) || (node.keys.size() == 1 && (key == "path" || key == "k"));
    const std::string name = own_name ? node.keys[j].text : standard_key(node.keys[j].text);
    result[name] = node_to_json(node.items[j], own_name ? "" : name);
  }
  if (node.kind == Node::Kind::empty && (holds_text(key) || key == "onsite" || key == "hoppings"))
    return nullptr;
  return result;
}

/// How often a name appears in the expressions under a node.
Index mentions(const Node& node, const std::optional<std::string>& name) {
  Index count = 0;
  const std::string plain = with_plain_operators(node.text);
  for (std::string_view rest = plain; !rest.empty();
       rest.remove_prefix(std::max<std::size_t>(name_length(rest), 1))) {
    count += canonical_name(rest.substr(0, name_length(rest))) == name ? 1 : 0;
  }
  for (const Node& item : node.items) count += mentions(item, name);
  return count;
}

Json with_sorted_keys(const Json& json) {
  Json result = json.is_object() ? Json::object() : json;
  if (json.is_array()) std::transform(json.begin(), json.end(), result.begin(), with_sorted_keys);
  if (!json.is_object()) return result;
  Names keys;
  for (const auto& entry : json.items()) keys.push_back(entry.key());
  std::sort(keys.begin(), keys.end());
  for (const std::string& key : keys) result[key] = with_sorted_keys(json[key]);
  return result;
}

void evaluate_sizes(const Setup& setup, Json& json) {
  if (json.contains("geometry")) {
    Json& cells = json["geometry"]["cells"] = Json::array();
    for (int axis = 0; axis < setup.model.dimensions(); ++axis) {
      cells.push_back(setup.geometry[axis].boundary == Boundary::infinite
                          ? Json("infinite")
                          : Json(setup.geometry[axis].cells));
    }
    Json& geometry = json["geometry"];
    if (geometry.contains("boundary") && geometry["boundary"].size() > geometry["cells"].size())
      geometry["boundary"].erase(2);
  }
  if (setup.disorder) json["disorder"]["strength"] = json_number(setup.disorder->strength);
}

}  // namespace

Json resolved_configuration(const Plan& plan) {
  const Setup& setup = plan.first;
  Json json = node_to_json(plan.configuration.top().node(), "");
  const bool single = plan.configuration.sweep().empty();
  for (const auto& [name, value] : setup.parameters) {
    const bool written = (json.contains("parameters") && json["parameters"].contains(name)) ||
                         (!single && json["sweep"].contains(name));
    if (single || !written) json["parameters"][name] = json_number(value);
  }
  if (const Builtin* builtin = plan.configuration.builtin())
    json["model"]["builtin"] = builtin->name;
  if (single) evaluate_sizes(setup, json);
  if (setup.disorder) {
    json["disorder"].emplace("samples", 1);
    json["disorder"].emplace("seed", 0);
    json["disorder"].emplace("distribution", "uniform");
    json["disorder"].emplace("per", "orbital");
  }
  json["solver"]["method"] = name_of(setup.solver.method);
  json["solver"].emplace("tolerance", setup.solver.tolerance);
  return json;
}

std::string study_identity(const Plan& plan) {
  const Node& root = plan.configuration.top().node();
  Json json = node_to_json(root, "");
  json.erase("plot");
  if (const Builtin* builtin = plan.configuration.builtin())
    json["model"]["builtin"] = builtin->name;
  if (json.contains("disorder") && json["disorder"].contains("samples")) {
    // A parameter that only counts the samples may be raised too.
    const std::string count = find_entry(*find_entry(root, "disorder"), "samples")->text;
    const std::optional<std::string> name = canonical_name(count);
    const Builtin* builtin = plan.configuration.builtin();
    const bool of_model =
        builtin != nullptr &&
        std::ranges::any_of(builtin->parameters, [&](const auto& p) { return p.name == name; });
    if (name && !of_model && json.contains("parameters") && mentions(root, name) == 1)
      json["parameters"].erase(count);
    json["disorder"].erase("samples");
  }
  // The order of keys only matters in these two places.
  Json order = Json::array();
  for (const SweepAxis& axis : plan.configuration.sweep()) order.push_back(axis.key->text);
  if (json["model"].contains("orbitals")) {
    for (const auto& orbital : json["model"]["orbitals"].items()) order.push_back(orbital.key());
  }
  return json_text({{"configuration", with_sorted_keys(json)},
                    {"order", order},
                    {"data", plan.configuration.files().fingerprint()}});
}

}  // namespace floqtop
