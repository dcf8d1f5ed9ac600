// What the Modbus server has at its addresses.
#pragma once

#include "project/configuration.hpp"

namespace stc::wiring {

struct ServedValue {
  enum class Encoding { Bytes, Signed, Unsigned };

  std::string name;
  std::string typeName;
  project::ModbusAddress place;
  unsigned count = 1;
  /// As an HMI is set up for it: `bool`, `int16`, `float32`, `bit 3`.
  std::string format;
  bool lowWordFirst = false;
  bool writable = false;
  /// Its bits in the state.
  std::uint64_t firstBit = 0;
  std::uint64_t endBit = 0;

  /// It is in [modbus.server.map], and not served by its address. Only such a value has what follows.
  bool isNamed = false;
  Location where;
  Encoding encoding = Encoding::Bytes;
  double scale = 1;
  std::string unit;
};

struct ServerMap {
  std::string address;
  std::int64_t port = 0;
  /// Ordered by table and address.
  std::vector<ServedValue> values;
};

} // namespace stc::wiring
