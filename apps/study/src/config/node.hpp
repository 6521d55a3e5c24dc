// A configuration as a tree in which every value remembers where it was written.
#pragma once

#include <memory>

#include "reading/names.hpp"
#include "reading/text_file.hpp"

namespace floqtop {

struct Place {
  std::shared_ptr<const std::string> source;
  int line = 0;  ///< 0 if the source has no lines, like a command-line option
  int column = 0;

  /// "file.yaml:7:3".
  [[nodiscard]] std::string describe() const;
};

struct Node {
  enum class Kind { empty, scalar, list, map };

  Kind kind = Kind::empty;
  Place place;
  std::string text;         ///< of a scalar
  std::vector<Node> items;  ///< of a list; the values of a map
  std::vector<Node> keys;   ///< of a map

  [[nodiscard]] bool is_scalar() const { return kind == Kind::scalar; }
  [[nodiscard]] bool is_list() const { return kind == Kind::list; }
  [[nodiscard]] bool is_map() const { return kind == Kind::map; }

  /// @throws LocatedError with this place and the cause.
  [[noreturn]] void fail(const std::string& cause) const;

  // Each of these fails, saying that `what` was expected, if the node is something else.
  [[nodiscard]] const std::string& scalar(std::string_view what) const;
  [[nodiscard]] const std::vector<Node>& list(std::string_view what) const;
  /// A list of exactly `count` items.
  [[nodiscard]] const std::vector<Node>& list(std::string_view what, std::size_t count) const;
  /// An empty value counts as a map without entries.
  void require_map(std::string_view what) const;

  [[nodiscard]] bool flag() const;
  /// The position of the value among the choices, whatever its case.
  [[nodiscard]] std::size_t choice(std::string_view what, const Names& choices) const;

  /// Runs `action`, and gives this place to any InvalidInput of it that has none.
  template <class Action>
  auto locating(const Action& action) const {
    try {
      return action();
    } catch (const LocatedError&) {
      throw;
    } catch (const InvalidInput& error) {
      fail(error.what());
    }
  }
};

/// A map with a fixed set of keys, which are matched whatever their case and their '-' or '_'.
class Section {
 public:
  /// `node` must outlive the section. Fails on an unknown key, and names the nearest right one.
  Section(const Node& node, std::string name, const Names& keys);

  /// Null if the key is absent.
  [[nodiscard]] const Node* find(std::string_view key) const;
  /// Fails if the key is absent.
  [[nodiscard]] const Node& get(std::string_view key) const;
  [[nodiscard]] const Node& node() const { return *node_; }

 private:
  const Node* node_;
  std::string name_;
};

/// The value of a map's key, matched as a Section does; null if there is none.
[[nodiscard]] const Node* find_entry(const Node& map, std::string_view key);

/// Parses one YAML document, with anchors and `<<` merges resolved.
/// @throws LocatedError for bad syntax, a duplicate key, a second document or a limit passed.
[[nodiscard]] Node parse_yaml(const std::string& content, const std::string& source,
                              bool has_lines = true);

}  // namespace floqtop
