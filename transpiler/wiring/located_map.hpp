// What the Modbus server serves without a map: located variables, or ISaGRAF's network addresses.
// runtime/servers/modbus/address_map.cpp follows the same rules, which docs/modbus.md gives.
#pragma once

#include "wiring/served_value.hpp"
#include "wiring/variables.hpp"

namespace stc::wiring {

/// How a value's own bits are described to an HMI.
std::string naturalFormat(const ir::Type& type);
/// Whether the server's `writable_coils` or `writable_registers` hold all of the value.
bool isInWritableRange(const ServedValue& value, const project::ModbusServerConfiguration& server);

class LocatedMap {
public:
  LocatedMap(const ir::Program& program, const project::ModbusServerConfiguration& server);

  /// Each value at its plainest address. Where sizes overlay, it can be seen at others too.
  [[nodiscard]] std::vector<ServedValue> values() const;
  /// A variable that can be seen at this address, or null.
  [[nodiscard]] const NamedVariable* userOf(project::ModbusAddress place) const;

private:
  /// Addresses that show a stretch of an image.
  struct Window {
    project::ModbusAddress first;
    unsigned count;
    ir::Region region;
    /// The registers in one value, of which the high one comes first; 0 where the addresses are bits.
    unsigned words;

    [[nodiscard]] bool shows(const NamedVariable& value) const;
  };

  [[nodiscard]] std::vector<ServedValue> networkValues() const;
  [[nodiscard]] const Window* plainestWindowFor(const NamedVariable& value) const;
  [[nodiscard]] ServedValue placeIn(const Window& window, const NamedVariable& value) const;

  const ir::Program& program_;
  const project::ModbusServerConfiguration& server_;
  std::vector<Window> windows_;
  std::vector<NamedVariable> located_;
  /// As the program lists them.
  std::vector<NamedVariable> network_;
};

} // namespace stc::wiring
