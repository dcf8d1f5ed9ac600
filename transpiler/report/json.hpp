// JSON, read and written. The library behind it is slow to compile, so only json.cpp includes it.
#pragma once

#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace stc::report {

struct JsonMember;

/// A value that is to be sent, held as its text. By default it is null.
class Json {
public:
  Json() = default;
  Json(std::string_view text);
  Json(const std::string& text) : Json(std::string_view(text)) {}
  Json(const char* text) : Json(std::string_view(text)) {}
  Json(bool truth) : text_(truth ? "true" : "false") {}
  Json(std::integral auto number) : text_(std::to_string(number)) {}

  static Json object(std::initializer_list<JsonMember> members);
  static Json array(const std::vector<Json>& items = {});
  /// Of numbers or of texts.
  template <class Items>
  static Json arrayOf(const Items& items) {
    return array(std::vector<Json>(items.begin(), items.end()));
  }

  /// Adds a member to an object.
  void set(std::string_view key, const Json& value);
  /// Adds an item to an array.
  void add(const Json& item);

  [[nodiscard]] const std::string& text() const { return text_; }
  /// With a line for each member and item.
  [[nodiscard]] std::string indented() const;
  bool operator==(const Json&) const = default;

private:
  void append(std::string_view part);

  std::string text_ = "null";
};

struct JsonMember {
  /// It needs no escapes.
  std::string_view key;
  Json value;
};

/// A value that was received. What is absent, or of another type than is asked for, reads as empty.
class JsonView {
public:
  /// Nothing when the text is not JSON.
  static std::optional<JsonView> parse(std::string_view text);

  [[nodiscard]] JsonView operator[](std::string_view key) const;
  [[nodiscard]] std::vector<JsonView> items() const;
  [[nodiscard]] bool exists() const { return node_ != nullptr; }
  [[nodiscard]] bool isArray() const;
  [[nodiscard]] bool isText() const;
  [[nodiscard]] bool isTrue() const;
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::optional<std::int64_t> number() const;
  /// A number or a string, as a request's id is; otherwise null.
  [[nodiscard]] Json id() const;

private:
  /// It keeps the whole message alive.
  std::shared_ptr<const void> node_;
};

} // namespace stc::report
