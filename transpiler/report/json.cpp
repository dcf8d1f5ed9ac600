#include "report/json.hpp"

#include <nlohmann/json.hpp>

#include <cassert>

namespace stc::report {
namespace {

const nlohmann::json& valueAt(const std::shared_ptr<const void>& node) {
  static const nlohmann::json absent;
  return node == nullptr ? absent : *static_cast<const nlohmann::json*>(node.get());
}

} // namespace

Json::Json(std::string_view text)
    : text_(nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace)) {}

Json Json::object(std::initializer_list<JsonMember> members) {
  Json result;
  result.text_ = "{}";
  for (const JsonMember& member : members) {
    result.append('"' + std::string(member.key) + "\":" + member.value.text_);
  }
  return result;
}

Json Json::array(const std::vector<Json>& items) {
  Json result;
  result.text_ = "[]";
  for (const Json& item : items) {
    result.add(item);
  }
  return result;
}

void Json::set(std::string_view key, const Json& value) {
  assert(text_.ends_with('}'));
  append(Json(key).text_ + ':' + value.text_);
}

void Json::add(const Json& item) {
  assert(text_.ends_with(']'));
  append(item.text_);
}

void Json::append(std::string_view part) {
  const char closer = text_.back();
  text_.pop_back();
  text_.append(text_.size() > 1 ? "," : "").append(part).push_back(closer);
}

std::string Json::indented() const {
  return nlohmann::ordered_json::parse(text_).dump(2) + '\n';
}

std::optional<JsonView> JsonView::parse(std::string_view text) {
  const auto value = std::make_shared<nlohmann::json>(nlohmann::json::parse(text, nullptr, false));
  if (value->is_discarded()) {
    return std::nullopt;
  }
  JsonView view;
  view.node_ = value;
  return view;
}

JsonView JsonView::operator[](std::string_view key) const {
  const nlohmann::json& value = valueAt(node_);
  JsonView member;
  if (const auto found = value.find(key); found != value.end() && !found->is_null()) {
    member.node_ = {node_, &*found};
  }
  return member;
}

std::vector<JsonView> JsonView::items() const {
  std::vector<JsonView> views;
  if (isArray()) {
    for (const nlohmann::json& item : valueAt(node_)) {
      views.emplace_back().node_ = {node_, &item};
    }
  }
  return views;
}

bool JsonView::isArray() const {
  return valueAt(node_).is_array();
}

bool JsonView::isText() const {
  return valueAt(node_).is_string();
}

bool JsonView::isTrue() const {
  return valueAt(node_).is_boolean() && valueAt(node_).get<bool>();
}

std::string JsonView::text() const {
  return isText() ? valueAt(node_).get<std::string>() : "";
}

std::optional<std::int64_t> JsonView::number() const {
  return valueAt(node_).is_number_integer() ? std::optional(valueAt(node_).get<std::int64_t>())
                                            : std::nullopt;
}

Json JsonView::id() const {
  if (const std::optional<std::int64_t> whole = number()) {
    return *whole;
  }
  return isText() ? Json(text()) : Json();
}

} // namespace stc::report
