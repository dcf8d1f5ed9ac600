// Plain text, for stc and the runtime alike. It needs no locale, no streams and no iconv.
#pragma once

#include <algorithm>
#include <charconv>
#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace stc {

constexpr bool isDigit(char character) {
  return character >= '0' && character <= '9';
}

constexpr char upperLetter(char letter) {
  return letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
}

constexpr char lowerLetter(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

/// An ASCII letter, a digit or an underscore.
constexpr bool isNameCharacter(char character) {
  return (lowerLetter(character) >= 'a' && lowerLetter(character) <= 'z') || isDigit(character) ||
         character == '_';
}

/// IEC names ignore letter case.
constexpr bool sameName(std::string_view left, std::string_view right) {
  return left.size() == right.size() &&
         std::equal(left.begin(), left.end(), right.begin(),
                    [](char one, char other) { return upperLetter(one) == upperLetter(other); });
}

constexpr bool startsWithName(std::string_view text, std::string_view prefix) {
  return text.size() >= prefix.size() && sameName({text.data(), prefix.size()}, prefix);
}

/// Removes a prefix, in any letter case, if the text has it.
constexpr bool skipPrefix(std::string_view& text, std::string_view prefix) {
  const bool found = startsWithName(text, prefix);
  text.remove_prefix(found ? prefix.size() : 0);
  return found;
}

/// Nothing unless all of the text is one number that fits.
template <std::integral Number>
std::optional<Number> parseNumber(std::string_view text, int base = 10) {
  Number number{};
  const auto [end, problem] = std::from_chars(text.data(), text.data() + text.size(), number, base);
  if (problem != std::errc() || end != text.data() + text.size()) {
    return std::nullopt;
  }
  return number;
}

std::string upper(std::string_view text);
std::string lower(std::string_view text);

/// Strips blanks and line ends from both ends, with the non-breaking and invisible ones of word processors.
std::string_view trim(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);

} // namespace stc

// A PLC puts its messages together with these, because it does not link a formatting library.
namespace stc::rt {

/// One argument of `concat`. It refers to a text, and does not copy it.
class TextPart {
public:
  explicit TextPart(const char* text) : text_(text), kind_(Kind::Terminated) {}
  explicit TextPart(std::string_view text)
      : text_(text.data()), kind_(Kind::Counted), size_(static_cast<uint32_t>(text.size())) {}
  explicit TextPart(const std::string& text) : string_(&text), kind_(Kind::String) {}
  explicit TextPart(char character) : character_(character), kind_(Kind::Character) {}
  template <std::integral Number>
  explicit TextPart(Number number)
      : number_(static_cast<uint64_t>(number)),
        kind_(std::signed_integral<Number> ? Kind::Signed : Kind::Unsigned) {}

  /// One function does the work of every `concat`. A copy of it in each would take tens of KB in a PLC.
  static std::string join(std::initializer_list<TextPart> parts);

private:
  enum class Kind : uint32_t { Terminated, Counted, String, Character, Signed, Unsigned };

  union {
    const char* text_;
    const std::string* string_;
    char character_;
    uint64_t number_;
  };
  Kind kind_;
  uint32_t size_ = 0;
};

/// Joins texts and integers.
template <class... Parts>
std::string concat(const Parts&... parts) {
  return TextPart::join({TextPart(parts)...});
}

/// With `substitute` for each control character, so that it stays one line and cannot steer a terminal.
std::string withoutControls(std::string text, char substitute);

/// User text for a message: in backticks, cut when long, without control characters.
std::string inBackticks(std::string_view text);
/// A function of this name would lose to std::quoted wherever a header has brought <iomanip> along.
inline constexpr auto& quoted = inBackticks;

} // namespace stc::rt
