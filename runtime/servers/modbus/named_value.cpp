#include "runtime/servers/modbus/named_value.hpp"

#include "runtime/shared/text.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cfloat>
#include <cmath>
#include <cstring>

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

RegisterReading NamedValue::read(unsigned part) const {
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

Write NamedValue::writeOf(std::span<const uint16_t> registers) const {
  assert(registers.size() == entry_->count);
  uint64_t pattern = 0;
  for (unsigned part = 0; part < registers.size(); ++part) {
    pattern |= uint64_t{registers[part]} << shiftOf(part);
  }
  const Type& type = *variable_.type;
  std::optional<Bytes> bytes;
  if (entry_->encoding == Encoding::Signed) {
    bytes = bytesFor(entry_->count == 1 ? static_cast<int16_t>(pattern) : static_cast<int32_t>(pattern));
  } else if (entry_->encoding == Encoding::Unsigned) {
    bytes = bytesFor(static_cast<int64_t>(pattern));
  } else if (type.kind == Kind::Real) {
    bytes = finiteReal(type, type.size == sizeof(float) ? std::bit_cast<float>(static_cast<uint32_t>(pattern))
                                                        : std::bit_cast<double>(pattern));
  } else {
    bytes = lowBytesOf(pattern, type.size);
  }
  if (!bytes) {
    throw WriteRefused(WriteRefused::Reason::BadValue,
                       concat(quoted(entry_->name), " cannot hold this value"));
  }
  return {variable_, *std::move(bytes)};
}

} // namespace stc::rt
