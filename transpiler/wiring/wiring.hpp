// Gives each input and output its place: a pin of a card, or an address of a Modbus device.
#pragma once

#include "project/configuration.hpp"
#include "runtime/core/include/stc/analog.hpp"
#include "sema/check.hpp"
#include "wiring/served_value.hpp"

namespace stc::wiring {

/// One bit of the PLC's state.
struct StateBit {
  std::uint32_t offset = 0;
  unsigned bit = 0;

  auto operator<=>(const StateBit&) const = default;
};

struct WiredLine {
  /// A BOOL's name, or `name.3` for a bit of a wider variable.
  std::string name;
  Location where;
  StateBit state;
  bool output = false;
  project::Pin pin;
  bool inverted = false;
  bool safe = false;
  /// stc.toml gives its pin.
  bool locked = false;
};

struct WiredRegister {
  sema::IoPoint point;
  project::MapEntry entry;
  /// How many registers, or bits, it takes.
  unsigned count = 1;
  bool isSigned = false;
  /// The bits of the value that an input has while its device is away.
  std::uint64_t away = 0;
};

struct WiredDevice {
  project::Device device;
  std::optional<StateBit> health;
  /// Ordered by direction, table and address.
  std::vector<WiredRegister> registers;
};

struct WiredAnalog {
  sema::IoPoint point;
  project::AnalogEntry entry;
  /// It has no name.
  rt::Analog scale;
  /// The full name of its broken-wire flag, or empty.
  std::string flag;
};

struct WiredPeerInput {
  std::string name;
  /// As the other PLC publishes it.
  std::string variable;
  bool holds = false;
  std::uint64_t away = 0;
};

/// Another PLC, from which inputs come by MQTT.
struct WiredPeer {
  std::string name;
  std::int64_t maxAge = 0;
  /// Empty for none.
  std::string health;
  std::vector<WiredPeerInput> inputs;
};

struct Wiring {
  /// Inputs, then outputs, each in wiring order.
  std::vector<WiredLine> lines;
  /// Why the project fits on no cards, when that is no error; `lines` is then empty.
  std::string unwired;
  std::vector<WiredDevice> devices;
  std::vector<WiredPeer> peers;
  /// The values of remote modules and buses that no device or pin is connected to.
  std::vector<sema::IoPoint> openRemotePoints;
  /// The bits of outputs that are set when outputs are safe.
  std::vector<StateBit> safeBits;
  std::vector<WiredAnalog> analogs;
  /// It needs the whole program, so `wire` leaves it to `wireProject`.
  std::optional<ServerMap> server;
};

/// What the wiring is for, which decides what is reported.
enum class WiringUse {
  /// Checking, simulation and tests: only mistakes in stc.toml are reported.
  Check,
  /// A build for hardware. It warns when stc.toml names a card and the wiring is not locked.
  Build,
  /// `stc io`: everything must fit.
  Table,
};

Wiring wire(const std::vector<sema::IoPoint>& points, const project::Configuration& configuration,
            WiringUse use, Diagnostics& diagnostics);

} // namespace stc::wiring
