#include "project/configuration_tables.hpp"
#include "text/codes.hpp"

#include <algorithm>

namespace stc::project {
namespace {

constexpr unsigned lastAddress = 65535;

std::optional<unsigned> parseAddress(std::string_view text) {
  const std::optional<unsigned> value = parseNumber<unsigned>(trim(text));
  return value <= lastAddress ? value : std::nullopt;
}

ModbusServerConfiguration::Ranges readRanges(const SettingsTable& table, std::string_view key,
                                             Diagnostics& diagnostics) {
  ModbusServerConfiguration::Ranges ranges;
  for (const std::string& text : table.words(key)) {
    const std::vector<std::string_view> ends = split(text, '-');
    const std::optional<unsigned> first = parseAddress(ends.front());
    const std::optional<unsigned> last = parseAddress(ends.back());
    if (ends.size() > 2 || !first || !last || *first > *last) {
      diagnostics.report(code::hardwareSetting, table.where(key),
                         R"(`{}` is no range; write addresses up to {} as in ["0-7", "1024"])", text,
                         lastAddress);
    } else {
      ranges.emplace_back(*first, *last);
    }
  }
  return ranges;
}

ModbusServerConfiguration readServer(const SettingsTable& table, Diagnostics& diagnostics) {
  ModbusServerConfiguration server{
      .address = readListeningAddress(table, diagnostics),
      .port = table.integer("port", 1, lastAddress).value_or(502),
      .clients = table.integer("clients", 1, 64).value_or(4),
      .idleTimeout = readInterval(table, "timeout", diagnostics).value_or(nanoseconds::minute),
      .writableCoils = readRanges(table, "writable_coils", diagnostics),
      .writableRegisters = readRanges(table, "writable_registers", diagnostics),
      .lowWordFirst = table.choice("word_order", {"high-first", "low-first"}) == "low-first",
      .onlyMap = table.boolean("only_map").value_or(false)};
  if (const std::optional<SettingsTable> map = table.table("map")) {
    server.map = readServerMap(*map, diagnostics);
  }
  return server;
}

std::optional<MapEntry> readMapEntry(const SettingsTable& entry, const std::string& name, bool deviceHolds,
                                     Diagnostics& diagnostics) {
  const std::optional<ModbusAddress> place = readModbusAddress(entry, name, diagnostics);
  const bool narrow = entry.boolean("narrow").value_or(false);
  const Away away = readAway(entry, deviceHolds);
  if (!place) {
    return std::nullopt;
  }
  return MapEntry{name, entry.where(), place->table, place->address, narrow, away.holds, away.value};
}

void readLink(const SettingsTable& table, Device& device, Diagnostics& diagnostics) {
  const std::string host = table.text("host").value_or("");
  const std::string serial = table.text("serial").value_or("");
  if (host.empty() == serial.empty()) {
    diagnostics.report(code::hardwareSetting, device.where,
                       "the device `{}` needs either `host`, for TCP, or `serial`, for RTU", device.name);
  }
  if (std::ranges::count(host, ':') == 1) {
    diagnostics.report(code::hardwareSetting, table.where("host"),
                       "`host` takes no port; give that as `port`");
  }
  device.link = host + serial;
  constexpr int lastSerialUnit = 247;
  if (serial.empty()) {
    device.port = table.integer("port", 1, lastAddress).value_or(device.port);
    device.unit = table.integer("unit", 0, UINT8_MAX).value_or(device.unit);
  } else {
    device.baud = table.integer("baud", 1, INT32_MAX).value_or(19200);
    device.parity = upper(table.choice("parity", {"even", "odd", "none"}).value_or("even")).front();
    device.stopBits = table.integer("stop_bits", 1, 2).value_or(device.stopBits);
    device.unit = table.integer("unit", 1, lastSerialUnit).value_or(device.unit);
  }
  if (device.unit > lastSerialUnit && device.unit != UINT8_MAX) {
    diagnostics.report(code::hardwareSetting, table.where("unit"), "`unit` is at most {}, or else 255",
                       lastSerialUnit);
  }
  // libmodbus would quietly use 9600 for any other.
  constexpr std::array rates{0,     300,   600,   1200,   2400,   4800,   9600,
                             19200, 38400, 57600, 115200, 230400, 460800, 921600};
  if (std::ranges::find(rates, device.baud) == rates.end()) {
    diagnostics.report(code::hardwareSetting, table.where("baud"),
                       "`baud` takes a standard rate, such as 9600, 19200 or 115200");
  }
}

Device readDevice(const SettingsTable& table, std::size_t number, Diagnostics& diagnostics) {
  Device device{.name = table.text("name").value_or(fmt::format("device {}", number)),
                .where = table.where()};
  readLink(table, device, diagnostics);
  device.poll = readInterval(table, "poll", diagnostics).value_or(20 * nanoseconds::millisecond);
  device.timeout = readInterval(table, "timeout", diagnostics).value_or(500 * nanoseconds::millisecond);
  device.retries = table.integer("retries", 0, 10).value_or(device.retries);
  device.refresh = readInterval(table, "refresh", diagnostics).value_or(500 * nanoseconds::millisecond);
  device.lowWordFirst = table.choice("word_order", {"high-first", "low-first"}) == "low-first";
  device.health = table.text("health").value_or("");
  device.healthWhere = table.where("health");
  const bool holds = table.choice("away", {"zero", "hold"}) == "hold";

  const std::optional<SettingsTable> map = table.table("map");
  if (!map || map->keys().empty()) {
    diagnostics.report(code::hardwareSetting, device.where,
                       "the device `{}` has no variables; list them under [modbus.device.map]", device.name);
    return device;
  }
  std::vector<std::string_view> ownKeys{"away", "narrow"};
  std::ranges::transform(modbusTables, std::back_inserter(ownKeys), hal::keyOf);
  forEachEntry(*map, ownKeys,
               [&](const SettingsTable& holder, const std::string& key, const std::string& name) {
                 const std::optional<SettingsTable> entry = holder.table(key);
                 if (std::optional<MapEntry> named =
                         entry ? readMapEntry(*entry, name, holds, diagnostics) : std::nullopt) {
                   device.map.push_back(*std::move(named));
                 }
               });
  return device;
}

} // namespace

std::optional<ModbusAddress> readModbusAddress(const SettingsTable& entry, const std::string& name,
                                               Diagnostics& diagnostics) {
  ModbusAddress place;
  unsigned tablesNamed = 0;
  for (const hal::ModbusTable table : modbusTables) {
    tablesNamed += entry.typeOf(hal::keyOf(table)) == SettingsTable::Type::Absent ? 0 : 1;
    if (const std::optional<std::int64_t> address = entry.integer(hal::keyOf(table), 0, lastAddress)) {
      place = {table, static_cast<unsigned>(*address)};
    }
  }
  if (tablesNamed != 1) {
    diagnostics.report(code::hardwareSetting, entry.where(),
                       "`{}` needs exactly one of coil, discrete_input, input_register and holding_register",
                       name);
    return std::nullopt;
  }
  return place;
}

void readModbus(const SettingsTable& table, Configuration& configuration, Diagnostics& diagnostics) {
  if (const std::optional<SettingsTable> server = table.table("server")) {
    configuration.server = readServer(*server, diagnostics);
  }
  for (const SettingsTable& entry : table.tables("device")) {
    Device device = readDevice(entry, configuration.devices.size() + 1, diagnostics);
    for (const Device& other : configuration.devices) {
      if (other.link == device.link && std::tie(other.baud, other.parity, other.stopBits) !=
                                           std::tie(device.baud, device.parity, device.stopBits)) {
        diagnostics.report(code::hardwareSetting, device.where,
                           "`{}` and `{}` share {}, so they need the same baud, parity and stop_bits",
                           other.name, device.name, device.link);
      }
    }
    configuration.devices.push_back(std::move(device));
  }
}

} // namespace stc::project
