// Builds the tree from yaml-cpp's events. Its own tree would accept duplicate keys, leave merges
// unresolved and share aliases without bound.
#include <yaml-cpp/depthguard.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <utility>

#include "config/node.hpp"
#include "support/text.hpp"

namespace floqtop {
namespace {

constexpr std::size_t max_nesting = 64;
/// What aliases may add to a document, counted in values; a long text counts as several.
constexpr std::size_t max_aliased_values = 1000000;

struct TreeSize {
  std::size_t values = 0;
  std::size_t depth = 0;
};

TreeSize size_of(const Node& node) {
  TreeSize size{1 + node.text.size() / 64, 0};
  for (const auto* children : {&node.keys, &node.items}) {
    for (const Node& child : *children) {
      const TreeSize inner = size_of(child);
      size = {size.values + inner.values, std::max(size.depth, inner.depth + 1)};
    }
  }
  return size;
}

/// In {m: 0,2}, YAML sees the entry m: 0 and then a key 2 without a value.
void reject_split_values(const Node& map) {
  for (std::size_t j = 1; j < map.keys.size(); ++j) {
    const Node& before = map.items[j - 1];
    const Node& key = map.keys[j];
    if (map.items[j].kind != Node::Kind::empty || !before.is_scalar() || before.text.empty() ||
        key.text.empty())
      continue;
    const std::string joined = in_quotes(before.text + "," + key.text);
    if (std::count(before.text.begin(), before.text.end(), '(') >
        std::count(before.text.begin(), before.text.end(), ')')) {
      before.fail(
          text("YAML splits ", joined,
               " at the comma; put the expression in quotes, and check for a decimal comma"));
    }
    if (parse_real(std::string{before.text.back(), key.text[0]})) {
      before.fail(
          joined +
          " looks like a decimal comma, which YAML reads as two entries; write a decimal point");
    }
  }
}

/// Checks the keys, and replaces `<<` by the entries that the map does not have itself.
void finish_map(Node& map) {
  reject_split_values(map);
  std::map<std::string, int> lines;
  for (const Node& key : map.keys) {
    const auto [earlier, fresh] = lines.try_emplace(key.scalar("a name as a key"), key.place.line);
    if (!fresh)
      key.fail(
          text("duplicate key ", in_quotes(key.text), ", first given on line ", earlier->second));
  }
  if (!lines.contains("<<")) return;
  Node merged{.kind = Node::Kind::map, .place = map.place};
  for (std::size_t j = 0; j < map.keys.size(); ++j) {
    Node& value = map.items[j];
    if (map.keys[j].text != "<<") {
      merged.keys.push_back(std::move(map.keys[j]));
      merged.items.push_back(std::move(value));
      continue;
    }
    for (const Node& source : value.is_list() ? value.items : std::vector{value}) {
      if (!source.is_map()) source.fail("'<<' merges a map or a list of maps");
      for (std::size_t e = 0; e < source.keys.size(); ++e) {
        if (!lines.try_emplace(source.keys[e].text, 0).second) continue;
        merged.keys.push_back(source.keys[e]);
        merged.items.push_back(source.items[e]);
      }
    }
  }
  map = std::move(merged);
}

class TreeBuilder final : public YAML::EventHandler {
 public:
  TreeBuilder(const std::string& source, bool has_lines)
      : source_(std::make_shared<const std::string>(source)), has_lines_(has_lines) {}

  [[nodiscard]] Node node_at(const YAML::Mark& mark, Node::Kind kind = Node::Kind::empty) const {
    return {.kind = kind, .place = {source_, has_lines_ ? mark.line + 1 : 0, mark.column + 1}};
  }
  Node take() { return std::exchange(root_, node_at({})); }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    Node node = node_at(mark);
    // The mark of a missing value is wherever the next thing starts, so its key's is better.
    if (!open_.empty() && open_.back().first.keys.size() > open_.back().first.items.size()) {
      node.place = open_.back().first.keys.back().place;
    }
    add(std::move(node), anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end())
      node_at(mark).fail("this alias refers to the value that contains it");
    const TreeSize size = size_of(found->second);
    count_copy(size, node_at(mark));
    require_depth(size.depth, mark);
    add(found->second, YAML::NullAnchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    Node node = node_at(mark, Node::Kind::scalar);
    node.text = value;
    add(std::move(node), anchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    require_depth(1, mark);
    open_.emplace_back(node_at(mark, Node::Kind::list), anchor);
  }

  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    require_depth(1, mark);
    open_.emplace_back(node_at(mark, Node::Kind::map), anchor);
  }

  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  void require_depth(std::size_t more, const YAML::Mark& mark) const {
    if (open_.size() + more > max_nesting)
      node_at(mark).fail(text("nested deeper than the limit of ", max_nesting, " levels"));
  }

  void count_copy(const TreeSize& size, const Node& where) {
    aliased_values_ += size.values;
    if (aliased_values_ > max_aliased_values)
      where.fail(text("aliases expand to more than the limit of ", max_aliased_values, " values"));
  }

  void close() {
    auto [node, anchor] = std::move(open_.back());
    open_.pop_back();
    if (node.is_map()) {
      node.items.resize(node.keys.size());
      finish_map(node);
    }
    add(std::move(node), anchor);
  }

  void add(Node node, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) {
      count_copy(size_of(node), node);
      anchors_[anchor] = node;
    }
    if (open_.empty()) {
      root_ = std::move(node);
      return;
    }
    Node& parent = open_.back().first;
    (parent.is_map() && parent.keys.size() == parent.items.size() ? parent.keys : parent.items)
        .push_back(std::move(node));
  }

  std::shared_ptr<const std::string> source_;
  bool has_lines_;
  Node root_ = node_at({});
  std::vector<std::pair<Node, YAML::anchor_t>> open_;
  std::map<YAML::anchor_t, Node> anchors_;
  std::size_t aliased_values_ = 0;
};

/// Refuses tabs in the indentation, and runs of brackets that yaml-cpp would buffer at length.
void check_layout(const std::string& content, const TreeBuilder& builder) {
  YAML::Mark mark;
  bool indenting = true;
  bool tabbed = false;
  std::size_t run = 0;
  for (const char c : content) {
    if (indenting && c != ' ' && c != '\t') {
      if (tabbed && c != '\n' && c != '#')
        builder.node_at(mark).fail("YAML does not allow tabs in the indentation; use spaces");
      if (c == '`')
        builder.node_at(mark).fail("remove this Markdown fence; it is not part of the YAML");
      indenting = false;
    }
    tabbed = tabbed || c == '\t';
    run = c == '[' || c == '{' ? run + 1 : 0;
    if (run > 16 * max_nesting)
      builder.node_at(mark).fail(text("nested deeper than the limit of ", max_nesting, " levels"));
    ++mark.column;
    if (c != '\n') continue;
    ++mark.line;
    mark.column = 0;
    indenting = true;
    tabbed = false;
  }
}

}  // namespace

Node parse_yaml(const std::string& content, const std::string& source, bool has_lines) {
  TreeBuilder builder(source, has_lines);
  check_layout(content, builder);
  std::istringstream stream(content);
  try {
    YAML::Parser parser(stream);
    parser.HandleNextDocument(builder);
    Node root = builder.take();
    // A stray token makes yaml-cpp find empty documents without end, so only a few are read.
    for (int extra = 0; parser.HandleNextDocument(builder); ++extra) {
      const Node next = builder.take();
      if (next.kind != Node::Kind::empty)
        next.fail("a second YAML document starts here; a configuration is one document");
      if (extra == 8) next.fail("invalid YAML: unexpected text");
    }
    return root;
  } catch (const YAML::DeepRecursion& error) {
    builder.node_at(error.mark)
        .fail(text("nested deeper than the limit of ", max_nesting, " levels"));
  } catch (const YAML::Exception& error) {
    builder.node_at(error.mark).fail("invalid YAML: " + error.msg);
  }
}

}  // namespace floqtop
