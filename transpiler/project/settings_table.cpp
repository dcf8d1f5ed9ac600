#include "project/settings_table.hpp"

#include "project/settings_node.hpp"
#include "runtime/shared/times.hpp"
#include "text/codes.hpp"
#include "text/join.hpp"
#include "text/ranges.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace stc::project {
namespace {

using Node = std::shared_ptr<SettingsNode>;
using ValueType = SettingsTable::Type;

bool sameKey(std::string_view left, std::string_view right) {
  const auto folded = [](char letter) { return letter == '-' ? '_' : std::tolower(letter & 0xFF); };
  return std::ranges::equal(left, right, {}, folded, folded);
}

Node childOf(const SettingsNode& table, std::string_view key) {
  const auto found =
      std::ranges::find_if(table.children, [&](const Node& child) { return sameKey(child->key, key); });
  return found == table.children.end() ? nullptr : *found;
}

/// Looks a key up, and records that it is a known one.
Node take(SettingsNode& table, std::string_view key) {
  table.known.emplace_back(key);
  Node child = childOf(table, key);
  if (child) {
    child->wasRead = true;
  }
  return child;
}

std::vector<Node> itemsOf(const Node& node) {
  if (!node) {
    return {};
  }
  return node->type == ValueType::Array ? node->children : std::vector{node};
}

/// Reports a value that is there and is not right.
bool require(const Node& node, bool isRight, std::string_view key, std::string_view wanted,
             Diagnostics& diagnostics) {
  if (node && !isRight) {
    diagnostics.report(code::settingValue, node->where, "`{}` takes {}", key, wanted);
    // What lies below a wrong value is not reported again.
    node->wasRead = true;
    node->children.clear();
  }
  return node && isRight;
}

bool isOfType(const Node& node, ValueType type) {
  return node && node->type == type;
}

bool requireText(const Node& node, std::string_view key, Diagnostics& diagnostics) {
  const bool isText = isOfType(node, ValueType::Text) && node->text.find('\0') == std::string::npos;
  return require(node, isText, key, "text in quotes", diagnostics);
}

bool requireNumber(const Node& node, std::string_view key, Diagnostics& diagnostics) {
  const bool isNumber = isOfType(node, ValueType::Integer) ||
                        (isOfType(node, ValueType::Number) && std::isfinite(node->number));
  return require(node, isNumber, key, "a number", diagnostics);
}

std::string hintFor(const SettingsNode& unknown, const SettingsNode& table, const SettingsNode& root) {
  const auto knows = [&](const SettingsNode& node) {
    return std::ranges::any_of(node.known, [&](const std::string& key) { return sameKey(key, unknown.key); });
  };
  if (knows(table)) {
    return "; it is already set above, in other letters";
  }
  if (knows(root)) {
    return "; move it above the first [table]";
  }
  if (std::string hint = suggestion(unknown.key, table.known); !hint.empty()) {
    return hint;
  }
  return "; the keys here are " + join(std::set(table.known.begin(), table.known.end()));
}

void rejectUnknown(const SettingsNode& node, const SettingsNode& root, Diagnostics& diagnostics) {
  for (const Node& child : node.children) {
    if (child->wasRead || node.type == ValueType::Array) {
      rejectUnknown(*child, root, diagnostics);
    } else {
      diagnostics.report(code::unknownKey, child->where, "unknown key `{}`{}", child->key,
                         hintFor(*child, node, root));
      diagnostics.suggest(child->key, nearestName(child->key, node.known).best());
    }
  }
}

} // namespace

SettingsTable SettingsTable::parse(const SourceFile* file, Diagnostics& diagnostics) {
  return {file == nullptr ? std::make_shared<SettingsNode>() : parseToml(*file, diagnostics), diagnostics};
}

std::optional<bool> SettingsTable::boolean(std::string_view key) const {
  const Node node = take(*node_, key);
  if (!require(node, isOfType(node, Type::Boolean), key, "true or false, without quotes", *diagnostics_)) {
    return std::nullopt;
  }
  return node->integer != 0;
}

std::optional<std::int64_t> SettingsTable::integer(std::string_view key, std::int64_t low,
                                                   std::int64_t high) const {
  const Node node = take(*node_, key);
  const bool fits = isOfType(node, Type::Integer) && node->integer >= low && node->integer <= high;
  const std::string wanted = fmt::format("a whole number from {} to {}, without quotes", low, high);
  return require(node, fits, key, wanted, *diagnostics_) ? std::optional(node->integer) : std::nullopt;
}

std::optional<double> SettingsTable::number(std::string_view key) const {
  const Node node = take(*node_, key);
  return requireNumber(node, key, *diagnostics_) ? std::optional(node->number) : std::nullopt;
}

std::optional<std::string> SettingsTable::text(std::string_view key) const {
  const Node node = take(*node_, key);
  return requireText(node, key, *diagnostics_) ? std::optional(node->text) : std::nullopt;
}

std::optional<std::string> SettingsTable::choice(std::string_view key,
                                                 const std::vector<std::string>& choices) const {
  const Node node = take(*node_, key);
  if (!node) {
    return std::nullopt;
  }
  for (const std::string& choice : choices) {
    if (sameName(choice, trim(node->text))) {
      return choice;
    }
  }
  require(node, false, key,
          fmt::format("one of \"{}\"{}", join(choices, "\", \""), suggestion(node->text, choices)),
          *diagnostics_);
  diagnostics_->suggest(node->text, nearestName(node->text, choices).best());
  return std::nullopt;
}

std::optional<std::int64_t> SettingsTable::duration(std::string_view key) const {
  const Node node = take(*node_, key);
  std::string text = node ? node->text : "";
  std::erase(text, ' ');
  const std::optional<std::int64_t> value = readTimeSpan(text);
  require(node, value.has_value(), key, R"(a duration in quotes, with its unit, such as "10ms")",
          *diagnostics_);
  return value;
}

std::vector<std::string> SettingsTable::texts(std::string_view key) const {
  std::vector<std::string> values;
  for (const Node& item : itemsOf(take(*node_, key))) {
    if (requireText(item, key, *diagnostics_)) {
      values.push_back(item->text);
    }
  }
  return values;
}

std::vector<double> SettingsTable::numbers(std::string_view key) const {
  std::vector<double> values;
  for (const Node& item : itemsOf(take(*node_, key))) {
    if (requireNumber(item, key, *diagnostics_)) {
      values.push_back(item->number);
    }
  }
  return values;
}

std::vector<std::string> SettingsTable::words(std::string_view key) const {
  std::vector<std::string> values;
  for (const Node& item : itemsOf(take(*node_, key))) {
    if (isOfType(item, Type::Integer)) {
      values.push_back(std::to_string(item->integer));
    } else if (requireText(item, key, *diagnostics_)) {
      values.push_back(item->text);
    }
  }
  return values;
}

std::optional<SettingsTable> SettingsTable::table(std::string_view key) const {
  const Node node = take(*node_, key);
  if (!require(node, isOfType(node, Type::Table), key, fmt::format("a table, headed [{}]", key),
               *diagnostics_)) {
    return std::nullopt;
  }
  return SettingsTable(node, *diagnostics_);
}

std::vector<SettingsTable> SettingsTable::tables(std::string_view key) const {
  std::vector<SettingsTable> values;
  for (const Node& item : itemsOf(take(*node_, key))) {
    if (require(item, isOfType(item, Type::Table), key, fmt::format("tables, each headed [[{}]]", key),
                *diagnostics_)) {
      values.push_back({item, *diagnostics_});
    }
  }
  return values;
}

SettingsTable::Type SettingsTable::typeOf(std::string_view key) const {
  const Node node = childOf(*node_, key);
  return node ? node->type : Type::Absent;
}

std::vector<std::string> SettingsTable::keys() const {
  return transformed(node_->children, &SettingsNode::key);
}

Location SettingsTable::where(std::string_view key) const {
  const Node node = key.empty() ? nullptr : childOf(*node_, key);
  return node ? node->where : node_->where;
}

void SettingsTable::skip(std::string_view key) const {
  if (const Node node = take(*node_, key)) {
    node->children.clear();
  }
}

void SettingsTable::rejectUnknownKeys() const {
  rejectUnknown(*node_, *node_, *diagnostics_);
}

} // namespace stc::project
