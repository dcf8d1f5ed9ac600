#include "project/configuration_tables.hpp"
#include "project/mqtt_configuration.hpp"
#include "runtime/shared/times.hpp"
#include "stc/hal/base.hpp"
#include "text/codes.hpp"

#include <arpa/inet.h>

#include <algorithm>
#include <array>

namespace stc::project {
namespace {

using TomlType = SettingsTable::Type;

constexpr unsigned mostChips = 8;

/// `1A0`, `2:1A0` on another card than the first, or `P8` on a board.
std::optional<Pin> parsePin(std::string_view written) {
  std::string text = upper(trim(written));
  if (text.starts_with('P')) {
    const std::optional<std::uint8_t> number = parseNumber<std::uint8_t>(text.substr(1));
    return number ? std::optional(Pin{.bit = *number, .onBoard = true}) : std::nullopt;
  }
  if (text.size() == 3) {
    text.insert(0, "1:");
  }
  const auto within = [&](std::size_t index, char first, unsigned count) {
    return text[index] >= first && static_cast<unsigned>(text[index] - first) < count;
  };
  if (text.size() != 5 || !within(0, '1', 9) || text[1] != ':' || !within(2, '1', 9) || !within(3, 'A', 3) ||
      !within(4, '0', 8)) {
    return std::nullopt;
  }
  const auto number = [&](std::size_t index, char first) {
    return static_cast<unsigned>(text[index] - first);
  };
  return Pin{number(0, '1'), number(2, '1'), number(3, 'A'), number(4, '0')};
}

void readPin(const SettingsTable& table, std::string_view key, WiringEntry& line, Diagnostics& diagnostics) {
  const std::optional<std::string> text = table.text(key);
  line.pin = text ? parsePin(*text) : std::nullopt;
  line.takesNoPin = text && sameName(trim(*text), "none");
  if (text && !line.pin && !line.takesNoPin) {
    diagnostics.report(
        code::hardwareSetting, table.where(key),
        R"(`{}` is no pin; write chip, port and bit as in "1A0", or "2:1A0" on the second card)", *text);
  }
}

void readWiring(const SettingsTable& wiring, Configuration& configuration, Diagnostics& diagnostics) {
  const std::int64_t format = wiring.integer(wiringFormatKey, 1, INT32_MAX).value_or(wiringFormat);
  if (format > wiringFormat) {
    diagnostics.report(code::wiringFormat, wiring.where(wiringFormatKey),
                       "this wiring has format {}, and this stc reads up to format {}; use a later stc",
                       format, wiringFormat);
  }
  forEachEntry(wiring, {"line", "invert", "safe"},
               [&](const SettingsTable& table, const std::string& key, const std::string& name) {
                 if (table.where(key) == wiring.where(wiringFormatKey) &&
                     table.typeOf(key) == TomlType::Integer) {
                   return;
                 }
                 WiringEntry line{name, table.where(key)};
                 if (table.typeOf(key) != TomlType::Table) {
                   readPin(table, key, line, diagnostics);
                 } else if (const std::optional<SettingsTable> entry = table.table(key)) {
                   readPin(*entry, "line", line, diagnostics);
                   line.inverted = entry->boolean("invert").value_or(false);
                   line.safe = readConstant(*entry, "safe");
                 }
                 configuration.lines.push_back(std::move(line));
               });
}

std::vector<std::string> readBases(const SettingsTable& table, Diagnostics& diagnostics) {
  std::vector<std::string> bases = table.words("base");
  for (const std::string& base : bases) {
    if (!hal::portAddress(base) && !hal::resourceFile(base)) {
      diagnostics.report(code::hardwareSetting, table.where("base"), "`{}` is no place for a card; {}", base,
                         hal::baseForms);
    } else if (std::ranges::count(bases, base) > 1) {
      diagnostics.report(code::hardwareSetting, table.where("base"),
                         "two cards have the same base; give each its own");
    }
  }
  if (bases.size() > maxCards) {
    diagnostics.report(code::hardwareSetting, table.where("base"), "a PLC drives at most {} cards, not {}",
                       maxCards, bases.size());
  }
  return bases;
}

void readHardware(const SettingsTable& table, Configuration& configuration, Diagnostics& diagnostics) {
  const std::vector<std::string> names{"none", "pci8255", "8255", "custom", "microbit"};
  constexpr std::array drivers{CardDriver::None, CardDriver::Pci8255, CardDriver::Plain8255,
                               CardDriver::Custom, CardDriver::Microbit};
  if (const std::optional<std::string> name = table.choice("driver", names)) {
    configuration.driver = drivers[std::ranges::find(names, *name) - names.begin()];
  }
  configuration.driverWhere = table.where("driver");
  configuration.bases = readBases(table, diagnostics);
  if (configuration.driver == CardDriver::Microbit && !configuration.bases.empty()) {
    diagnostics.report(code::hardwareSetting, table.where("base"), "a micro:bit has no cards; remove `base`");
  }

  const bool isPlain =
      configuration.driver == CardDriver::Plain8255 || configuration.driver == CardDriver::Custom;
  configuration.chips = table.integer("chips", 1, mostChips).value_or(isPlain ? 1 : chipsOnPciCard);
  configuration.stride = table.integer("stride", 1, 8).value_or(1);
  for (const std::string_view key : {"chips", "stride"}) {
    if (!isPlain && configuration.driver != CardDriver::None && table.typeOf(key) != TomlType::Absent) {
      diagnostics.report(code::hardwareSetting, table.where(key),
                         R"(`{}` describes a plain card; it needs driver = "8255")", key);
    }
  }
}

void readTasks(const SettingsTable& table, Configuration& configuration, Diagnostics& diagnostics) {
  // The supervisor runs one above the scans, and Linux's priorities end at 99.
  constexpr int highestPriority = 98;
  configuration.watchdog = readInterval(table, "watchdog", diagnostics);
  configuration.priority = table.integer("priority", 0, highestPriority);
  configuration.cpu = table.integer("cpu", 0, 1023);
  configuration.watchdogDevice = table.text("watchdog_device").value_or("");
  if (const std::optional<std::int64_t> timeout =
          readInterval(table, "watchdog_device_timeout", diagnostics)) {
    // The device counts whole seconds, and a stuck scan is given one to end.
    if (*timeout % nanoseconds::second != 0 || *timeout < 2 * nanoseconds::second) {
      diagnostics.report(code::hardwareSetting, table.where("watchdog_device_timeout"),
                         "`watchdog_device_timeout` takes whole seconds, from 2s");
    }
    configuration.watchdogDeviceSeconds = *timeout / nanoseconds::second;
  }
  configuration.restartAfterCrash = table.boolean("restart_after_crash");
}

/// Bytes, from a text such as "64MB".
std::optional<std::int64_t> readRingSize(const SettingsTable& table, Diagnostics& diagnostics) {
  constexpr std::int64_t smallest = 64'000;
  constexpr std::int64_t largest = 1'000'000'000;
  constexpr std::array<std::pair<std::string_view, std::int64_t>, 5> units{
      {{"kB", 1000}, {"MB", 1'000'000}, {"GB", 1'000'000'000}, {"KiB", 1 << 10}, {"MiB", 1 << 20}}};
  const std::optional<std::string> text = table.text("size");
  if (!text) {
    return std::nullopt;
  }
  const std::size_t digits = std::min(text->find_first_not_of("0123456789"), text->size());
  const std::int64_t count = parseNumber<std::int32_t>(text->substr(0, digits)).value_or(0);
  for (const auto& [name, bytes] : units) {
    if (sameName(trim(text->substr(digits)), name) && count * bytes >= smallest && count * bytes <= largest) {
      return count * bytes;
    }
  }
  diagnostics.report(
      code::settingValue, table.where("size"),
      "`size` must be a whole number with its unit, from \"64kB\" to \"1GB\", such as \"64MB\"");
  return std::nullopt;
}

} // namespace

std::string Pin::text() const {
  if (onBoard) {
    return fmt::format("P{}", bit);
  }
  return fmt::format("{}{}{}{}", card == 0 ? "" : fmt::format("{}:", card + 1), chip + 1, portLetter(), bit);
}

std::optional<std::int64_t> readInterval(const SettingsTable& table, std::string_view key,
                                         Diagnostics& diagnostics) {
  const std::optional<std::int64_t> value = table.duration(key);
  if (value && (*value < nanoseconds::millisecond || *value > nanoseconds::day)) {
    diagnostics.report(code::hardwareSetting, table.where(key), "`{}` takes a duration from 1ms to 24h", key);
    return std::nullopt;
  }
  return value;
}

std::optional<Constant> readConstant(const SettingsTable& table, std::string_view key) {
  const Location where = table.where(key);
  std::optional<std::int64_t> whole;
  if (table.typeOf(key) == SettingsTable::Type::Boolean) {
    whole = table.boolean(key).value_or(false) ? 1 : 0;
  } else if (table.typeOf(key) == SettingsTable::Type::Integer) {
    whole = table.integer(key, INT64_MIN, INT64_MAX);
  } else if (const std::optional<double> real = table.number(key)) {
    return Constant{where, std::nullopt, *real};
  }
  return whole ? std::optional(Constant{where, whole, static_cast<double>(*whole)}) : std::nullopt;
}

Away readAway(const SettingsTable& entry, bool deviceHolds) {
  if (entry.typeOf("away") == TomlType::Text) {
    return {.holds = entry.choice("away", {"hold", "zero"}) == "hold"};
  }
  const std::optional<Constant> value = readConstant(entry, "away");
  return {deviceHolds && !value, value};
}

std::string readListeningAddress(const SettingsTable& table, Diagnostics& diagnostics) {
  std::string address = table.text("address").value_or("127.0.0.1");
  in6_addr parsed{};
  if (inet_pton(AF_INET, address.c_str(), &parsed) != 1 &&
      inet_pton(AF_INET6, address.c_str(), &parsed) != 1) {
    diagnostics.report(
        code::hardwareSetting, table.where("address"),
        R"(`address` takes a numeric address of this machine, such as "127.0.0.1", or "0.0.0.0" for all)");
  }
  return address;
}

void forEachEntry(const SettingsTable& table, const std::vector<std::string_view>& ownKeys,
                  const EntryReader& read, const std::string& prefix) {
  for (const std::string& key : table.keys()) {
    const std::optional<SettingsTable> inner =
        table.typeOf(key) == TomlType::Table ? table.table(key) : std::nullopt;
    const auto isOwn = [&](std::string_view own) {
      return inner->typeOf(own) != TomlType::Absent && inner->typeOf(own) != TomlType::Table;
    };
    // An entry of a variable is a table or a text, so anything else is a misspelt key of this one.
    const auto isEntry = [&](const std::string& part) {
      return inner->typeOf(part) == TomlType::Table || inner->typeOf(part) == TomlType::Text;
    };
    if (inner && !inner->keys().empty() && std::ranges::none_of(ownKeys, isOwn) &&
        std::ranges::all_of(inner->keys(), isEntry)) {
      forEachEntry(*inner, ownKeys, read, prefix + key + '.');
    } else {
      read(table, key, prefix + key);
    }
  }
}

Configuration readConfiguration(const SettingsTable& top, Diagnostics& diagnostics) {
  Configuration configuration;
  if (const std::optional<SettingsTable> table = top.table("hardware")) {
    readHardware(*table, configuration, diagnostics);
  }
  if (const std::optional<SettingsTable> table = top.table("wiring")) {
    readWiring(*table, configuration, diagnostics);
  }
  if (const std::optional<SettingsTable> table = top.table("analog")) {
    configuration.analogs = readAnalogs(*table, diagnostics);
  }
  if (const std::optional<SettingsTable> table = top.table("clock")) {
    configuration.timeZoneRule = readTimeZone(*table, diagnostics);
  }
  if (const std::optional<SettingsTable> table = top.table("modbus")) {
    readModbus(*table, configuration, diagnostics);
  }
  if (const std::optional<SettingsTable> table = top.table("mqtt")) {
    configuration.mqtt = std::make_shared<MqttConfiguration>(readMqtt(*table, diagnostics));
  }
  if (const std::optional<SettingsTable> table = top.table("files")) {
    configuration.filesFolder = table->text("folder").value_or("");
  }
  if (const std::optional<SettingsTable> table = top.table("retain")) {
    configuration.retainFile = table->text("file").value_or("");
    configuration.retainInterval = readInterval(*table, "interval", diagnostics);
  }
  if (const std::optional<SettingsTable> table = top.table("record")) {
    configuration.recordFile = table->text("file").value_or("");
    configuration.recordWhere = table->where("file");
    configuration.recordSizeWhere = table->where("size");
    configuration.recordSize = readRingSize(*table, diagnostics);
  }
  if (const std::optional<SettingsTable> table = top.table("tasks")) {
    readTasks(*table, configuration, diagnostics);
  }
  if (const std::optional<SettingsTable> table = top.table("image")) {
    configuration.image = readImage(*table, diagnostics);
  }
  return configuration;
}

} // namespace stc::project
