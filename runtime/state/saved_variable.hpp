// A variable's values in a form that means the same to every build of a program, however it was edited.
#pragma once

#include "runtime/state/value.hpp"

namespace stc::rt {

/// A single value, or the values of an array's last dimension.
struct SavedVariable {
  std::string name;
  /// Such as `signed 16` or `array of bool`.
  std::string type;
  /// The first index of an array.
  int64_t low = 0;
  uint32_t count = 0;
  uint32_t valueSize = 0;
  /// The names of an enumeration's values, or of the positions in one of a chart's tables.
  std::vector<std::pair<std::string, int64_t>> enumerators;
  /// Little-endian. Times are always 64 bits of nanoseconds.
  std::string values;

  [[nodiscard]] bool isArray() const;
  /// The type of one value; nothing when `type` and `valueSize` describe none. It has no limits.
  [[nodiscard]] std::optional<Type> valueType() const;
  [[nodiscard]] const unsigned char* valueAt(uint32_t position) const;
  /// Sets `values` and `valueSize` from `count` values as a state holds them.
  void takeValues(const Type& element, const unsigned char* bytes, int8_t bit);
};

/// The values of a variable that can be saved. A single value is a row of one.
struct ValueRow {
  explicit ValueRow(const Variable& variable);

  [[nodiscard]] Slot at(uint32_t position) const {
    return {first.type, first.offset + position * first.size(), first.bit};
  }

  bool isArray;
  Slot first;
  int64_t low;
  uint32_t count;
  /// For one of a chart's tables: the step or action at each position.
  Table<Enumerator> elementNames;
};

/// `bytes` are the variable's, in the state or in a copy of it.
SavedVariable saveVariable(const Variable& variable, const unsigned char* bytes);

} // namespace stc::rt
