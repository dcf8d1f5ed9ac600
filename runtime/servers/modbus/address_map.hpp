// What lies at each address of the Modbus server. docs/modbus.md has the table.
#pragma once

#include "runtime/servers/modbus/named_value.hpp"
#include "runtime/state/write_check.hpp"
#include "stc/hal/wiring.hpp"

#include <unordered_map>

namespace stc::rt {

/// One bit or one register.
struct ModbusCell {
  enum class Form : uint8_t {
    /// The address is not in the map.
    Absent,
    /// It is in the map, but past what the program uses: it reads as 0.
    Unused,
    Bit,
    /// Two bytes of an image.
    Word,
    /// A variable of any numeric type, seen as a signed 16-bit number.
    Number,
    /// One of the addresses of a value in [modbus.server.map].
    Named,
  };

  Form form = Form::Absent;
  uint32_t offset = 0;
  uint8_t bit = 0;
  const Type* type = nullptr;
  /// The program alone may write it.
  bool isInput = false;
  /// Of a Number or a Named.
  const char* name = "";
  /// Of a Named: the value, and which of its addresses this is.
  const NamedValue* named = nullptr;
  unsigned part = 0;

  using Reading = RegisterReading;

  /// For the main thread.
  [[nodiscard]] Reading read() const;
  /// Throws WriteRefused when the value does not fit. A Named is written whole, by `writesFor`.
  [[nodiscard]] Write writeOf(uint16_t value) const;
};

/// The writes of one request. Throws WriteRefused, also when it has only a part of a named value.
std::vector<Write> writesFor(std::span<const ModbusCell> cells, std::span<const uint16_t> values);

class AddressMap {
public:
  AddressMap();

  [[nodiscard]] ModbusCell find(hal::ModbusTable table, unsigned address) const;

private:
  [[nodiscard]] ModbusCell findNamed(hal::ModbusTable table, unsigned address) const;
  [[nodiscard]] ModbusCell findByAddress(hal::ModbusTable table, unsigned address) const;

  std::vector<NamedValue> named_;
  std::unordered_map<unsigned, ModbusCell> networkBits_;
  std::unordered_map<unsigned, ModbusCell> networkWords_;
};

} // namespace stc::rt
