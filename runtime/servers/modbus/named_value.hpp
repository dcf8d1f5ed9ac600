// A variable of [modbus.server.map], as the registers that clients see.
#pragma once

#include "runtime/state/write_check.hpp"
#include "stc/settings.hpp"

namespace stc::rt {

struct RegisterReading {
  uint16_t value = 0;
  /// The variable's value does not fit its registers, which have the nearest that does.
  bool limited = false;
};

class NamedValue {
public:
  explicit NamedValue(const ServedValue& entry) : entry_(&entry), variable_(findValue(entry.name)) {}

  [[nodiscard]] const ServedValue& entry() const { return *entry_; }
  /// For the main thread. `part` counts its addresses from 0.
  [[nodiscard]] RegisterReading read(unsigned part) const;
  /// Takes a value for each of its addresses, or for a string up to its end. Throws WriteRefused for fewer,
  /// and when the variable cannot hold the value.
  [[nodiscard]] Write writeOf(unsigned firstPart, std::span<const uint16_t> registers) const;

private:
  [[nodiscard]] unsigned shiftOf(unsigned part) const;
  [[nodiscard]] double scaledNumber() const;
  [[nodiscard]] uint16_t charactersAt(unsigned part) const;
  [[nodiscard]] std::optional<Bytes> stringFor(std::span<const uint16_t> registers) const;
  [[nodiscard]] std::optional<Bytes> numberFor(std::span<const uint16_t> registers) const;
  [[nodiscard]] std::optional<Bytes> bytesFor(int64_t number) const;

  const ServedValue* entry_;
  Variable variable_;
};

} // namespace stc::rt
