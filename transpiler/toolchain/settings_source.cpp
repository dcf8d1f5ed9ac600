#include "toolchain/settings_source.hpp"

#include "codegen/spelling.hpp"
#include "ir/program.hpp"
#include "sema/plc_library.hpp"
#include "toolchain/installation.hpp"
#include "wiring/points.hpp"

#include <algorithm>
#include <array>
#include <functional>

namespace stc::toolchain {
namespace {

using codegen::stringLiteral;

std::string literalOrNull(std::string_view text) {
  return text.empty() ? "nullptr" : stringLiteral(text);
}

/// Hexadecimal keeps every bit.
std::string exactly(double real) {
  return fmt::format("{:a}", real);
}

std::string_view driverSymbol(project::CardDriver driver) {
  switch (driver) {
  case project::CardDriver::Pci8255:
    return "&hal::pci8255Driver";
  case project::CardDriver::Plain8255:
    return "&hal::plain8255Driver";
  case project::CardDriver::Custom:
    return "&hal::customDriver";
  default:
    return "nullptr";
  }
}

/// Builds `{.name = value, ...}`. The C++ compiler then refuses a member that has moved or gone.
class Initialiser {
public:
  /// `value` is C++: a number, a truth value or an expression.
  template <class Value>
  Initialiser& set(std::string_view member, const Value& value) {
    members_ += fmt::format("{}.{} = {}", members_.empty() ? "" : ", ", member, value);
    return *this;
  }

  [[nodiscard]] std::string text() const { return '{' + members_ + '}'; }

private:
  std::string members_;
};

std::string lineInitialiser(const wiring::WiredLine& line) {
  return Initialiser()
      .set("name", stringLiteral(line.name))
      .set("offset", line.state.offset)
      .set("bit", line.state.bit)
      .set("output", line.output)
      .set("card", line.pin.card)
      .set("chip", line.pin.chip)
      .set("port", line.pin.port)
      .set("pin", line.pin.bit)
      .set("inverted", line.inverted)
      .text();
}

std::string pointInitialiser(const wiring::WiredRegister& placed) {
  const sema::IoPoint& point = placed.point;
  return Initialiser()
      .set("name", stringLiteral(point.name))
      .set("offset", point.offset)
      .set("bit", point.bit)
      .set("bits", point.bits)
      .set("isSigned", placed.isSigned)
      .set("output", wiring::isOutput(point))
      .set("table", fmt::format("hal::ModbusTable{{{}}}", static_cast<int>(placed.entry.table)))
      .set("address", placed.entry.address)
      .set("count", placed.count)
      .set("holds", placed.entry.holds)
      .set("away", fmt::format("{:#x}", placed.away))
      .set("onDemand", point.assignedFlag.has_value())
      .set("assignedFlag", point.assignedFlag.value_or(0))
      .text();
}

/// `points` is the array that holds its map.
std::string deviceInitialiser(const wiring::WiredDevice& wired, std::string_view points) {
  const project::Device& device = wired.device;
  const wiring::StateBit health = wired.health.value_or(wiring::StateBit());
  return Initialiser()
      .set("name", stringLiteral(device.name))
      .set("link", stringLiteral(device.link))
      .set("port", device.port)
      .set("baud", device.baud)
      .set("parity", fmt::format("'{}'", device.parity))
      .set("stopBits", device.stopBits)
      .set("unit", device.unit)
      .set("poll", device.poll)
      .set("timeout", device.timeout)
      .set("lowWordFirst", device.lowWordFirst)
      .set("hasHealth", wired.health.has_value())
      .set("healthOffset", health.offset)
      .set("healthBit", health.bit)
      .set("points", points)
      .set("pointCount", wired.registers.size())
      .set("retries", device.retries)
      .set("refresh", device.refresh)
      .text();
}

std::string peerInputInitialiser(const wiring::WiredPeerInput& input) {
  return Initialiser()
      .set("name", stringLiteral(input.name))
      .set("variable", stringLiteral(input.variable))
      .set("holds", input.holds)
      .set("away", fmt::format("{:#x}", input.away))
      .text();
}

/// `inputs` is the array that holds its map.
std::string peerInitialiser(const wiring::WiredPeer& peer, std::string_view inputs) {
  return Initialiser()
      .set("name", stringLiteral(peer.name))
      .set("maxAge", peer.maxAge)
      .set("health", literalOrNull(peer.health))
      .set("inputs", Initialiser().set("items", inputs).set("count", peer.inputs.size()).text())
      .text();
}

std::string safeBitInitialiser(wiring::StateBit state) {
  return Initialiser().set("offset", state.offset).set("bit", state.bit).text();
}

std::string rangeInitialiser(const std::pair<unsigned, unsigned>& range) {
  return Initialiser().set("first", range.first).set("last", range.second).text();
}

std::string servedInitialiser(const wiring::ServedValue& value) {
  constexpr std::array encodings{"Bytes", "Signed", "Unsigned"};
  return Initialiser()
      .set("name", stringLiteral(value.name))
      .set("table", fmt::format("hal::ModbusTable{{{}}}", static_cast<int>(value.place.table)))
      .set("address", value.place.address)
      .set("count", value.count)
      .set("encoding",
           fmt::format("ServedValue::Encoding::{}", encodings.at(static_cast<std::size_t>(value.encoding))))
      .set("scale", exactly(value.scale))
      .set("writable", value.writable)
      .text();
}

class SettingsWriter {
public:
  void set(std::string_view member, const std::string& value) {
    assignments_ += fmt::format("  chosen.{} = {};\n", member, value);
  }

  void set(std::string_view member, std::optional<std::int64_t> value) {
    if (value) {
      set(member, std::to_string(*value));
    }
  }

  /// Defines an array, and returns its name.
  template <class Item, class Format>
  std::string array(std::string_view type, const std::vector<Item>& items, const Format& format) {
    if (items.empty()) {
      return "nullptr";
    }
    std::string name = fmt::format("table{}", ++arrayCount_);
    std::string rows;
    for (const Item& item : items) {
      rows += fmt::format("    {},\n", format(item));
    }
    arrays_ += fmt::format("constexpr {} {}[] = {{\n{}}};\n\n", type, name, rows);
    return name;
  }

  template <class Item, class Format>
  void setTable(std::string_view member, std::string_view type, const std::vector<Item>& items,
                const Format& format) {
    set(member, Initialiser().set("items", array(type, items, format)).set("count", items.size()).text());
  }

  void setList(std::string_view member, std::string_view type, const std::vector<std::string>& items) {
    setTable(member, type, items, std::identity());
  }

  [[nodiscard]] std::string source() const {
    return fmt::format(
        "#include \"stc/settings.hpp\"\n\nnamespace stc::rt {{\n\n{}"
        "constexpr Settings settings = [] {{\n  Settings chosen;\n{}  return chosen;\n}}();\n\n"
        "}} // namespace stc::rt\n",
        arrays_, assignments_);
  }

private:
  std::string arrays_;
  std::string assignments_;
  unsigned arrayCount_ = 0;
};

void writeHardware(SettingsWriter& writer, const project::Configuration& configuration,
                   const wiring::Wiring& wiring) {
  writer.set("hardware.driver", std::string(driverSymbol(configuration.driver)));
  writer.setTable("hardware.bases", "const char*", configuration.bases, stringLiteral);
  // `--hal 8255` on a project that was wired for the PCI card must not assume three chips.
  const bool describesCard = configuration.driver != project::CardDriver::Unnamed &&
                             configuration.driver != project::CardDriver::Pci8255;
  writer.set("hardware.chips", describesCard ? configuration.chips : 1);
  writer.set("hardware.stride", configuration.stride);
  if (configuration.driver == project::CardDriver::Microbit) {
    writer.set("hardware.unwired", stringLiteral("stc.toml wires this project to a micro:bit"));
  } else {
    writer.setTable("hardware.lines", "hal::Line", wiring.lines, lineInitialiser);
    writer.set("hardware.unwired", literalOrNull(wiring.unwired));
  }
  writer.set("hardware.locked",
             fmt::format("{}", std::ranges::all_of(wiring.lines, &wiring::WiredLine::locked)));
  writer.setTable("hardware.safeBits", "SafeBit", wiring.safeBits, safeBitInitialiser);
  writer.setTable("hardware.analogs", "Analog", wiring.analogs, analogInitialiser);
  std::vector<std::string> remoteDrivers;
  if (!wiring.devices.empty()) {
    remoteDrivers.emplace_back("&hal::modbusDriver");
  }
  if (!wiring.peers.empty()) {
    remoteDrivers.emplace_back("&peerDriver");
  }
  writer.setList("hardware.remoteDrivers", "const hal::DriverKind*", remoteDrivers);
  writer.setTable("hardware.peers", "PeerDevice", wiring.peers, [&](const wiring::WiredPeer& peer) {
    return peerInitialiser(peer, writer.array("PeerInput", peer.inputs, peerInputInitialiser));
  });
  writer.setTable(
      "hardware.devices", "hal::RemoteDevice", wiring.devices, [&](const wiring::WiredDevice& wired) {
        return deviceInitialiser(wired, writer.array("hal::RemotePoint", wired.registers, pointInitialiser));
      });
}

void writeServer(SettingsWriter& writer, const project::ModbusServerConfiguration& server,
                 std::vector<wiring::ServedValue> values) {
  std::erase_if(values, [](const wiring::ServedValue& value) { return !value.isNamed; });
  writer.setTable("modbusServer.map", "ServedValue", values, servedInitialiser);
  writer.set("modbusServer.lowWordFirst", fmt::format("{}", server.lowWordFirst));
  writer.set("modbusServer.onlyMap", fmt::format("{}", server.onlyMap));
  writer.set("modbusServer.address", stringLiteral(server.address));
  writer.set("modbusServer.port", server.port);
  writer.set("modbusServer.clients", server.clients);
  writer.set("modbusServer.idleTimeout", server.idleTimeout);
  writer.setTable("modbusServer.writableCoils", "AddressRange", server.writableCoils, rangeInitialiser);
  writer.setTable("modbusServer.writableRegisters", "AddressRange", server.writableRegisters,
                  rangeInitialiser);
}

} // namespace

std::string analogInitialiser(const wiring::WiredAnalog& analog) {
  const rt::Analog& scale = analog.scale;
  return Initialiser()
      .set("name", stringLiteral(analog.point.name))
      .set("offset", scale.offset)
      .set("isLong", scale.isLong)
      .set("output", scale.output)
      .set("bits", scale.bits)
      .set("isSigned", scale.isSigned)
      .set("rawLow", scale.rawLow)
      .set("rawHigh", scale.rawHigh)
      .set("atRawLow", exactly(scale.atRawLow))
      .set("atRawHigh", exactly(scale.atRawHigh))
      .set("validLow", scale.validLow)
      .set("validHigh", scale.validHigh)
      .set("holds", scale.holds)
      .set("substitute", exactly(scale.substitute))
      .set("hasFlag", scale.hasFlag)
      .set("flagOffset", scale.flagOffset)
      .set("flagBit", scale.flagBit)
      .text();
}

std::string settingsSource(const project::Configuration& configuration, const wiring::Wiring& wiring,
                           const sema::Result& checked, const Identity& identity) {
  SettingsWriter writer;
  writer.set("project", stringLiteral(identity.project));
  writer.set("sourceHash", stringLiteral(identity.sourceHash));
  writer.set("version", stringLiteral(version()));
  writer.set("namesCodePage", identity.codePage.empty() ? "false" : "true");
  writer.set("timeZone", literalOrNull(configuration.timeZoneRule));
  if (checked.playsPlant) {
    writer.set("playsPlant", "true");
  }
  const auto isReal = [](const ir::Variable& variable) {
    return variable.type != nullptr && ir::innermostElement(variable.type)->isReal();
  };
  if (checked.program == nullptr || std::ranges::any_of(checked.program->variables, isReal)) {
    writer.set("writeReal", "&writeShortestReal");
  }
  writeHardware(writer, configuration, wiring);
  writer.set("tasks.watchdog", configuration.watchdog);
  writer.set("tasks.priority", configuration.priority);
  writer.set("tasks.cpu", configuration.cpu);
  writer.set("tasks.watchdogDevice", literalOrNull(configuration.watchdogDevice));
  writer.set("tasks.watchdogDeviceSeconds", configuration.watchdogDeviceSeconds);
  if (checked.hasRetain) {
    writer.set("retain.feature", "&retainFeature");
    writer.set("retain.file", literalOrNull(configuration.retainFile));
    writer.set("retain.interval", configuration.retainInterval);
  }
  writer.set("recording.file", literalOrNull(configuration.recordFile));
  writer.set("recording.size", configuration.recordSize);
  writer.set("recording.build", stringLiteral(buildWordOf(identity.purpose)));
  std::vector<std::string> servers;
  const auto callsHost = [](const ir::Unit& unit) { return unit.native.starts_with("host"); };
  if (checked.program != nullptr && std::ranges::any_of(checked.program->units, callsHost)) {
    servers.emplace_back("&hostServerKind");
    writer.set("filesFolder", literalOrNull(configuration.filesFolder));
  }
  if (checked.program != nullptr && std::ranges::any_of(checked.program->structures, sema::isAlarmBlock)) {
    servers.emplace_back("&alarmServerKind");
  }
  if (configuration.server && wiring.server) {
    servers.emplace_back("&modbusServerKind");
    writeServer(writer, *configuration.server, wiring.server->values);
  }
  writer.setList("servers", "const ServerKind*", servers);
  return writer.source();
}

} // namespace stc::toolchain
