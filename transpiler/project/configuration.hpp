// The tables of stc.toml that concern a running PLC.
#pragma once

#include "project/settings_table.hpp"
#include "stc/hal/wiring.hpp"

#include <array>

namespace stc::project {

/// The layout of `[wiring]` that this release writes, and the newest that it reads.
inline constexpr int wiringFormat = 1;
inline constexpr std::string_view wiringFormatKey = "format-version";
inline constexpr unsigned maxCards = 4;
inline constexpr unsigned chipsOnPciCard = 3;

/// Each part counts from 0. Users write `2:1A0` for card 2, chip 1, port A, bit 0.
struct Pin {
  unsigned card = 0;
  unsigned chip = 0;
  unsigned port = 0;
  unsigned bit = 0;
  /// A pin of the micro:bit, such as `P8`. Its number is in `bit`.
  bool onBoard = false;

  auto operator<=>(const Pin&) const = default;
  [[nodiscard]] char portLetter() const { return static_cast<char>('A' + port); }
  [[nodiscard]] std::string text() const;
};

/// A number or a truth value as written. Wiring later converts it to the type of its variable.
struct Constant {
  Location where;
  std::optional<std::int64_t> whole;
  double real = 0;
};

/// An entry of `[wiring]`.
struct WiringEntry {
  std::string name;
  Location where;
  std::optional<Pin> pin;
  bool inverted = false;
  std::optional<Constant> safe;
  /// Its line is "none".
  bool takesNoPin = false;
};

/// An entry of `[analog]`.
struct AnalogEntry {
  std::string name;
  Location where;
  /// The lower count and the higher, and the values that they stand for.
  std::array<std::int32_t, 2> raw{};
  std::array<double, 2> range{};
  std::string unit;
  std::optional<std::int64_t> bits;
  std::optional<bool> isSigned;
  std::optional<std::array<std::int32_t, 2>> valid;
  /// The broken-wire flag, or empty.
  std::string flag;
  Location flagWhere;
  /// It is 0 for "hold" and "zero".
  std::optional<Constant> away;
  bool holds = false;
};

struct ModbusAddress {
  hal::ModbusTable table = hal::ModbusTable::Coil;
  unsigned address = 0;

  auto operator<=>(const ModbusAddress&) const = default;
  [[nodiscard]] bool isRegister() const {
    return table == hal::ModbusTable::InputRegister || table == hal::ModbusTable::HoldingRegister;
  }
  [[nodiscard]] bool isWritable() const {
    return table == hal::ModbusTable::Coil || table == hal::ModbusTable::HoldingRegister;
  }
};

/// An entry of `[modbus.server.map]`.
struct ServedEntry {
  std::string name;
  Location where;
  ModbusAddress place;
  std::optional<bool> writable;
  /// Empty for that of its type.
  std::string format;
  std::optional<double> scale;
  std::string unit;
};

/// An entry of a Modbus device's `map`.
struct MapEntry {
  std::string name;
  Location where;
  hal::ModbusTable table = hal::ModbusTable::Coil;
  unsigned address = 0;
  /// A wide integer takes just one register.
  bool narrow = false;
  bool holds = false;
  std::optional<Constant> away;

  [[nodiscard]] bool isRegister() const { return ModbusAddress{table}.isRegister(); }
  [[nodiscard]] bool isWritable() const { return ModbusAddress{table}.isWritable(); }
};

/// Durations are nanoseconds, here and below.
struct Device {
  std::string name;
  Location where;
  /// A host, or a serial port when `baud` is not 0.
  std::string link;
  std::int64_t port = 502;
  std::int64_t baud = 0;
  char parity = 'E';
  std::int64_t stopBits = 1;
  std::int64_t unit = 1;
  std::int64_t poll = 0;
  std::int64_t timeout = 0;
  std::int64_t retries = 2;
  std::int64_t refresh = 0;
  bool lowWordFirst = false;
  std::string health;
  Location healthWhere;
  std::vector<MapEntry> map;
};

struct ModbusServerConfiguration {
  using Ranges = std::vector<std::pair<unsigned, unsigned>>;

  std::string address;
  std::int64_t port = 0;
  std::int64_t clients = 0;
  std::int64_t idleTimeout = 0;
  Ranges writableCoils;
  Ranges writableRegisters;
  std::vector<ServedEntry> map;
  bool lowWordFirst = false;
  bool onlyMap = false;
};

/// `[image]`: the system around the PLC on a bootable disk.
struct ImageConfiguration {
  Location where;
  /// `dhcp`, or as in `192.168.0.10/24`. Empty for no network.
  std::string address;
  std::string gateway;
  std::string dns;
  std::string interface = "eth0";
  /// Public keys, or the files that hold them.
  std::vector<std::string> sshKeys;
  Location sshKeysWhere;
  /// Further modules of the kernel.
  std::vector<std::string> modules;
};

struct MqttConfiguration;

enum class CardDriver { Unnamed, None, Pci8255, Plain8255, Custom, Microbit };

struct Configuration {
  CardDriver driver = CardDriver::Unnamed;
  Location driverWhere;
  std::vector<std::string> bases;
  unsigned chips = chipsOnPciCard;
  unsigned stride = 1;
  std::vector<WiringEntry> lines;
  std::vector<AnalogEntry> analogs;

  std::vector<Device> devices;
  std::optional<ModbusServerConfiguration> server;

  /// As TZ takes it; empty for the zone of the PLC's machine.
  std::string timeZoneRule;
  std::string filesFolder;
  std::string retainFile;
  std::optional<std::int64_t> retainInterval;
  std::string recordFile;
  std::optional<std::int64_t> recordSize;
  Location recordWhere;
  Location recordSizeWhere;

  std::optional<std::int64_t> watchdog;
  std::optional<std::int64_t> priority;
  std::optional<std::int64_t> cpu;
  std::string watchdogDevice;
  std::optional<std::int64_t> watchdogDeviceSeconds;
  std::optional<bool> restartAfterCrash;

  ImageConfiguration image;
  /// Null without `[mqtt]`.
  std::shared_ptr<const MqttConfiguration> mqtt;

  [[nodiscard]] bool namesCard() const { return driver != CardDriver::Unnamed && driver != CardDriver::None; }
  [[nodiscard]] bool namesHardware() const { return namesCard() || !devices.empty(); }
};

/// Reads these tables from the top table of stc.toml.
Configuration readConfiguration(const SettingsTable& top, Diagnostics& diagnostics);

} // namespace stc::project
