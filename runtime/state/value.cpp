// The functions of value.hpp that read and show values.
#include "runtime/state/value.hpp"

#include "runtime/core/library/code_page.hpp"
#include "runtime/shared/text.hpp"
#include "stc/settings.hpp"

#include <array>
#include <bit>
#include <cassert>
#include <cmath>
#include <cstdio>
#include <cstring>

namespace stc::rt {
namespace {

static_assert(std::endian::native == std::endian::little, "the images and the retain file are little-endian");

template <class Number>
Number loadAs(const unsigned char* bytes) {
  Number number{};
  std::memcpy(&number, bytes, sizeof number);
  return number;
}

template <class Number>
void appendNumber(std::string& text, Number number) {
  std::array<char, 32> digits{};
  text.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr);
}

void appendReal(std::string& text, double number, bool isLong) {
  std::array<char, 32> digits{};
  if (std::isnan(number)) {
    // The sign of a NaN differs between processors.
    text += "nan";
  } else if (settings.writeReal != nullptr) {
    text.append(digits.data(), settings.writeReal(digits.begin(), digits.end(), number, isLong));
  } else {
    // This real comes from an earlier program, in a message about its retain file or an online change.
    text.append(digits.data(), std::snprintf(digits.data(), digits.size(), "%.*g", isLong ? 17 : 9, number));
  }
}

void appendNarrow(std::string& text, const unsigned char* bytes, std::size_t capacity) {
  const auto* characters = reinterpret_cast<const char*>(bytes);
  const std::string_view stored(characters, strnlen(characters, capacity));
  // A literal that the code page lacks is stored as UTF-8. But a page of pairs has text that would pass for
  // it.
  if (program.codePage.doubleBytes.count == 0 && isUtf8(stored)) {
    text += stored;
  } else {
    text += toUtf8(fromCodePage(stored));
  }
}

void appendWide(std::string& text, const unsigned char* bytes, std::size_t size) {
  std::u16string units;
  for (std::size_t at = 0; at + 1 < size && loadAs<char16_t>(bytes + at) != 0; at += 2) {
    units += loadAs<char16_t>(bytes + at);
  }
  text += toUtf8(fromUtf16(units));
}

void appendEnumerator(std::string& text, const Type& type, int64_t value) {
  for (const Enumerator& enumerator : enumeratorsOf(type)) {
    if (enumerator.value == value) {
      text += enumerator.name;
      return;
    }
  }
  appendNumber(text, value);
}

bool truthOf(const unsigned char* bytes, int8_t bit) {
  return bit == wholeBytes ? *bytes != 0 : (*bytes >> bit & 1) != 0;
}

} // namespace

char* writeShortestReal(char* first, char* last, double number, bool isLong) {
  return (isLong ? std::to_chars(first, last, number)
                 : std::to_chars(first, last, static_cast<float>(number)))
      .ptr;
}

Table<Enumerator> enumeratorsOf(const Type& type) {
  return {program.enumerators.items + type.first, type.count};
}

int64_t loadInteger(const Type& type, const unsigned char* bytes) {
  assert(type.size > 0 && type.size <= sizeof(uint64_t));
  uint64_t value = 0;
  std::memcpy(&value, bytes, type.size);
  const Kind kind = type.kind == Kind::Enum ? program.types[type.element].kind : type.kind;
  const unsigned unused = kind == Kind::Signed ? 64 - 8 * type.size : 0;
  return (static_cast<int64_t>(value << unused) >> unused) * resolutionOf(type);
}

void storeInteger(const Type& type, unsigned char* bytes, int64_t value) {
  assert(type.size <= sizeof value);
  const int64_t count = value / resolutionOf(type);
  std::memcpy(bytes, &count, type.size);
}

std::optional<TimeKind> timeKindOf(const Type& type) {
  switch (type.kind) {
  case Kind::Duration:
    return TimeKind::Duration;
  case Kind::Date:
    return TimeKind::Date;
  case Kind::TimeOfDay:
    return TimeKind::TimeOfDay;
  case Kind::DateAndTime:
    return TimeKind::DateAndTime;
  default:
    return std::nullopt;
  }
}

int64_t resolutionOf(const Type& type) {
  if (type.size != sizeof(uint32_t) || !timeKindOf(type)) {
    return 1;
  }
  return type.kind == Kind::Date || type.kind == Kind::DateAndTime ? nanoseconds::second
                                                                   : nanoseconds::millisecond;
}

bool holdsTime(const Type& type, int64_t value) {
  return type.size == sizeof value || (value >= 0 && value / resolutionOf(type) <= UINT32_MAX);
}

bool holds(const Type& type, int64_t value) {
  if (type.kind == Kind::Signed) {
    return value >= type.low && value <= type.high;
  }
  const auto magnitude = static_cast<uint64_t>(value);
  return magnitude >= static_cast<uint64_t>(type.low) && magnitude <= static_cast<uint64_t>(type.high);
}

bool isText(const Type& type) {
  return type.kind == Kind::Char || type.kind == Kind::String || type.kind == Kind::WideString;
}

bool isWide(const Type& type) {
  return type.kind == Kind::WideString || (type.kind == Kind::Char && type.size == 2);
}

void appendValue(std::string& text, const Type& type, const unsigned char* bytes, int8_t bit) {
  switch (type.kind) {
  case Kind::Bool:
    text += truthOf(bytes, bit) ? '1' : '0';
    break;
  case Kind::Signed:
    appendNumber(text, loadInteger(type, bytes));
    break;
  case Kind::Unsigned:
  case Kind::Pointer:
    appendNumber(text, static_cast<uint64_t>(loadInteger(type, bytes)));
    break;
  case Kind::Real:
    type.size == sizeof(float) ? appendReal(text, loadAs<float>(bytes), false)
                               : appendReal(text, loadAs<double>(bytes), true);
    break;
  case Kind::Duration:
  case Kind::Date:
  case Kind::TimeOfDay:
  case Kind::DateAndTime:
    text += formatTime(*timeKindOf(type), loadInteger(type, bytes), TimeStyle::Trace).view();
    break;
  case Kind::Char:
  case Kind::String:
  case Kind::WideString:
    isWide(type) ? appendWide(text, bytes, type.size) : appendNarrow(text, bytes, type.size);
    break;
  case Kind::Enum:
    appendEnumerator(text, type, loadInteger(type, bytes));
    break;
  case Kind::Array:
  case Kind::Struct:
    text += concat('<', type.name, '>');
    break;
  }
}

std::string formatValue(const Type& type, const void* bytes) {
  std::string text;
  appendValue(text, type, static_cast<const unsigned char*>(bytes));
  return text;
}

std::string formatValue(const Slot& slot, const unsigned char* bytes) {
  std::string text;
  appendValue(text, *slot.type, bytes, slot.bit);
  return text;
}

std::string formatValue(const Slot& slot) {
  return formatValue(slot, slot.address());
}

std::optional<double> numberOf(const Slot& slot) {
  const Type& type = *slot.type;
  switch (type.kind) {
  case Kind::Bool:
    return truthOf(slot.address(), slot.bit) ? 1 : 0;
  case Kind::Signed:
  case Kind::Enum:
    return static_cast<double>(loadInteger(type, slot.address()));
  case Kind::Unsigned:
  case Kind::Pointer:
    return static_cast<double>(static_cast<uint64_t>(loadInteger(type, slot.address())));
  case Kind::Real:
    return type.size == sizeof(float) ? loadAs<float>(slot.address()) : loadAs<double>(slot.address());
  case Kind::Duration:
  case Kind::Date:
  case Kind::TimeOfDay:
  case Kind::DateAndTime:
    return static_cast<double>(loadInteger(type, slot.address())) / 1e6;
  default:
    return std::nullopt;
  }
}

} // namespace stc::rt
