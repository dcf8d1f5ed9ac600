#include "runtime/shared/text.hpp"

#include "runtime/shared/unicode.hpp"

#include <array>

namespace stc {

std::string upper(std::string_view text) {
  std::string result(text);
  std::ranges::transform(result, result.begin(), upperLetter);
  return result;
}

std::string lower(std::string_view text) {
  std::string result(text);
  std::ranges::transform(result, result.begin(), lowerLetter);
  return result;
}

std::string_view trim(std::string_view text) {
  static constexpr std::array<std::string_view, 8> blanks{" ",      "\t",     "\n",     "\r",
                                                          "\u00A0", "\u202F", "\u200B", "\uFEFF"};
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : blanks) {
      while (text.starts_with(blank)) {
        text.remove_prefix(blank.size());
      }
      while (text.ends_with(blank)) {
        text.remove_suffix(blank.size());
      }
    }
  }
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    parts.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  parts.push_back(text);
  return parts;
}

std::string rt::TextPart::join(std::initializer_list<TextPart> parts) {
  std::string text;
  for (const TextPart& part : parts) {
    switch (part.kind_) {
    case Kind::Terminated:
      text += part.text_;
      break;
    case Kind::Counted:
      text.append(part.text_, part.size_);
      break;
    case Kind::String:
      text += *part.string_;
      break;
    case Kind::Character:
      text += part.character_;
      break;
    case Kind::Signed:
      text += std::to_string(static_cast<int64_t>(part.number_));
      break;
    case Kind::Unsigned:
      text += std::to_string(part.number_);
      break;
    }
  }
  return text;
}

std::string rt::withoutControls(std::string text, char substitute) {
  std::ranges::replace_if(
      text, [](unsigned char byte) { return byte < ' ' || byte == 0x7F; }, substitute);
  return text;
}

std::string rt::inBackticks(std::string_view text) {
  constexpr std::size_t longest = 80;
  const std::string shown = withoutControls(std::string(firstBytesOf(text, longest)), '?');
  return concat('`', shown, shown.size() < text.size() ? "...`" : "`");
}

} // namespace stc
