#include "runtime/servers/modbus/named_value.hpp"

#include "runtime/shared/text.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cfloat>
#include <cmath>
#include <cstring>
#include <string>

namespace stc::rt {
namespace {

using Encoding = ServedValue::Encoding;

/// What a time's registers count, in nanoseconds.
int64_t wireUnitOf(const Type& time) {
  const bool isDate = time.kind == Kind::Date || time.kind == Kind::DateAndTime;
  return isDate ? nanoseconds::second : nanoseconds::millisecond;
}

Bytes lowBytesOf(uint64_t pattern, std::size_t size) {
  assert(size <= sizeof pattern);
  Bytes bytes(size);
  std::memcpy(bytes.data(), &pattern, size);
  return bytes;
}

/// Nothing for a NaN or an infinity, which would spread through the program's arithmetic.
std::optional<Bytes> finiteReal(const Type& type, double value) {
  const bool isShort = type.size == sizeof(float);
  if (!std::isfinite(value) || (isShort && std::abs(value) > FLT_MAX)) {
    return std::nullopt;
  }
  return lowBytesOf(isShort ? std::bit_cast<uint32_t>(static_cast<float>(value))
                            : std::bit_cast<uint64_t>(value),
                    type.size);
}

bool isTimeOf(const Type& type, int64_t time) {
  if (type.kind == Kind::TimeOfDay) {
    return time >= 0 && time < nanoseconds::day;
  }
  return holdsTime(type, time) && (type.kind != Kind::Date || time % nanoseconds::day == 0);
}

/// Up to the first zero. A register has one character of a WSTRING, or two of a STRING with the first in its
/// high byte.
std::u16string charactersIn(const Type& type, std::span<const uint16_t> registers) {
  std::u16string text;
  for (const uint16_t word : registers) {
    if (!isWide(type)) {
      text += static_cast<char16_t>(word >> 8);
    }
    text += static_cast<char16_t>(isWide(type) ? word : word & 0xFF);
  }
  return text.substr(0, text.find(u'\0'));
}

bool holdsEndOfString(const Type& type, std::span<const uint16_t> registers) {
  return isText(type) && charactersIn(type, registers).size() < registers.size() * (isWide(type) ? 1 : 2);
}

} // namespace

unsigned NamedValue::shiftOf(unsigned part) const {
  assert(part < entry_->count);
  return 16 * (settings.modbusServer.lowWordFirst ? part : entry_->count - 1 - part);
}

double NamedValue::scaledNumber() const {
  const Type& type = *variable_.type;
  if (timeKindOf(type)) {
    // A clock shows the second that has begun, not the nearest.
    const int64_t units = loadInteger(type, variable_.address()) / wireUnitOf(type);
    return static_cast<double>(units) * entry_->scale;
  }
  return numberOf(variable_).value_or(0) * entry_->scale;
}

/// What an earlier, longer text has left behind the end reads as 0.
uint16_t NamedValue::charactersAt(unsigned part) const {
  const bool wide = isWide(*variable_.type);
  const unsigned char* bytes = variable_.address();
  for (unsigned at = 0; at < 2 * part + 1; at += wide ? 2 : 1) {
    if (bytes[at] == 0 && (!wide || bytes[at + 1] == 0)) {
      return 0;
    }
  }
  bytes += std::size_t{2} * part;
  return static_cast<uint16_t>(wide ? bytes[0] | bytes[1] << 8 : bytes[0] << 8 | bytes[1]);
}

RegisterReading NamedValue::read(unsigned part) const {
  if (isText(*variable_.type)) {
    return {charactersAt(part)};
  }
  if (entry_->encoding == Encoding::Bytes) {
    uint64_t pattern = 0;
    std::memcpy(&pattern, variable_.address(), variable_.size());
    return {static_cast<uint16_t>(pattern >> shiftOf(part))};
  }
  const double number = std::round(scaledNumber());
  if (std::isnan(number)) {
    return {0, true};
  }
  const double span = std::ldexp(1, 16 * entry_->count);
  const double lowest = entry_->encoding == Encoding::Signed ? -span / 2 : 0;
  const double nearest = std::clamp(number, lowest, lowest + span - 1);
  return {static_cast<uint16_t>(static_cast<int64_t>(nearest) >> shiftOf(part)), nearest != number};
}

std::optional<Bytes> NamedValue::bytesFor(int64_t number) const {
  const Type& type = *variable_.type;
  const double value = static_cast<double>(number) / entry_->scale;
  if (type.kind == Kind::Bool) {
    const unsigned set = variable_.bit == wholeBytes ? 1 : variable_.mask();
    return number == 0 || number == 1 ? std::optional(lowBytesOf(number == 1 ? set : 0, 1)) : std::nullopt;
  }
  if (type.kind == Kind::Real) {
    return finiteReal(type, value);
  }
  const bool isTime = timeKindOf(type).has_value();
  const int64_t unit = isTime ? wireUnitOf(type) : 1;
  constexpr double largestInteger = 9e18;
  if (std::abs(value) * static_cast<double>(unit) > largestInteger) {
    return std::nullopt;
  }
  const int64_t whole = std::llround(value) * unit;
  Bytes bytes(type.size);
  storeInteger(type, bytes.data(), whole);
  // The check of every write then refuses what a subrange or an enumeration lacks.
  const bool fits =
      isTime ? isTimeOf(type, whole)
             : loadInteger(type, bytes.data()) == whole && (whole >= 0 || type.kind != Kind::Unsigned);
  return fits ? std::optional(bytes) : std::nullopt;
}

std::optional<Bytes> NamedValue::stringFor(std::span<const uint16_t> registers) const {
  const Type& type = *variable_.type;
  const std::u16string text = charactersIn(type, registers);
  const std::size_t width = isWide(type) ? 2 : 1;
  if ((text.size() + 1) * width > type.size) {
    return std::nullopt;
  }
  Bytes bytes(type.size);
  for (std::size_t index = 0; index < text.size(); ++index) {
    std::memcpy(&bytes[index * width], &text[index], width);
  }
  return bytes;
}

std::optional<Bytes> NamedValue::numberFor(std::span<const uint16_t> registers) const {
  uint64_t pattern = 0;
  for (unsigned part = 0; part < registers.size(); ++part) {
    pattern |= uint64_t{registers[part]} << shiftOf(part);
  }
  const Type& type = *variable_.type;
  if (entry_->encoding == Encoding::Signed) {
    return bytesFor(entry_->count == 1 ? static_cast<int16_t>(pattern) : static_cast<int32_t>(pattern));
  }
  if (entry_->encoding == Encoding::Unsigned) {
    return bytesFor(static_cast<int64_t>(pattern));
  }
  if (type.kind == Kind::Real) {
    return finiteReal(type, type.size == sizeof(float) ? std::bit_cast<float>(static_cast<uint32_t>(pattern))
                                                       : std::bit_cast<double>(pattern));
  }
  return lowBytesOf(pattern, type.size);
}

Write NamedValue::writeOf(unsigned firstPart, std::span<const uint16_t> registers) const {
  assert(registers.size() <= entry_->count);
  const Type& type = *variable_.type;
  // A scan between two requests would see half of the new value and half of the old.
  if (firstPart != 0 || (registers.size() < entry_->count && !holdsEndOfString(type, registers))) {
    throw WriteRefused(WriteRefused::Reason::NotWritable,
                       concat(quoted(entry_->name), " must be written whole"));
  }
  std::optional<Bytes> bytes = isText(type) ? stringFor(registers) : numberFor(registers);
  if (!bytes) {
    throw WriteRefused(WriteRefused::Reason::BadValue,
                       concat(quoted(entry_->name), " cannot hold this value"));
  }
  return {variable_, *std::move(bytes)};
}

} // namespace stc::rt
