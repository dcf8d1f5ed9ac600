// Values to and from the text that traces, scenarios and the control socket use.
#pragma once

#include "runtime/shared/times.hpp"
#include "runtime/state/variable.hpp"

#include <optional>

namespace stc::rt {

using Bytes = std::vector<unsigned char>;

/// Appends the value that `bytes` hold, as UTF-8. `bit` selects one bit of the first byte.
void appendValue(std::string& text, const Type& type, const unsigned char* bytes, int8_t bit = wholeBytes);
std::string formatValue(const Type& type, const void* bytes);
/// `bytes` are as `Slot::store` takes them.
std::string formatValue(const Slot& slot, const unsigned char* bytes);
/// The value that the slot has in the state.
std::string formatValue(const Slot& slot);

/// The bytes for `Slot::store`. Throws an Error that says why the text is no value of that type.
Bytes parseValue(const Slot& slot, std::string_view text);

/// Any integer, enumeration or time, widened according to its sign. Times are nanoseconds.
int64_t loadInteger(const Type& type, const unsigned char* bytes);
void storeInteger(const Type& type, unsigned char* bytes, int64_t value);
/// Whether an integer type, or subrange, has that value.
bool holds(const Type& type, int64_t value);
/// The slot's value in the state, for a curve: times in milliseconds. Nothing for a string or an aggregate.
std::optional<double> numberOf(const Slot& slot);

/// Nothing unless the type is a duration, a date or a time of day.
std::optional<TimeKind> timeKindOf(const Type& type);
/// Nanoseconds in one count of a time. CODESYS's four-byte times count milliseconds, and its dates seconds.
int64_t resolutionOf(const Type& type);
/// Whether a time type reaches as far as that value.
bool holdsTime(const Type& type, int64_t value);

bool isText(const Type& type);
/// Whether a text type's characters are UTF-16.
bool isWide(const Type& type);
Table<Enumerator> enumeratorsOf(const Type& type);

} // namespace stc::rt
