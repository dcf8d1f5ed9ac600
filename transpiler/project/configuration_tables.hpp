// What the readers of the tables in configuration.hpp share.
#pragma once

#include "project/configuration.hpp"
#include "runtime/shared/times.hpp"

#include <functional>

namespace stc::project {

inline constexpr std::array modbusTables{hal::ModbusTable::Coil, hal::ModbusTable::DiscreteInput,
                                         hal::ModbusTable::InputRegister, hal::ModbusTable::HoldingRegister};

/// A duration from one millisecond to one day.
std::optional<std::int64_t> readInterval(const SettingsTable& table, std::string_view key,
                                         Diagnostics& diagnostics);

/// A number, or true or false.
std::optional<Constant> readConstant(const SettingsTable& table, std::string_view key);

struct Away {
  bool holds = false;
  std::optional<Constant> value;
};

/// The `away` of an entry in a device's map: "hold", "zero", or a value. Without it, the device's applies.
Away readAway(const SettingsTable& entry, bool deviceHolds);

/// The `address` at which a server listens.
std::string readListeningAddress(const SettingsTable& table, Diagnostics& diagnostics);

using EntryReader =
    std::function<void(const SettingsTable& table, const std::string& key, const std::string& name)>;

/// Visits the entries of a table whose keys are variables' names. TOML makes nested tables of a bare
/// `main.motor`, so a table that has none of `ownKeys` is taken for part of a name.
void forEachEntry(const SettingsTable& table, const std::vector<std::string_view>& ownKeys,
                  const EntryReader& read, const std::string& prefix = {});

/// The table and address in the entry of a map. Reports an entry that has none, or several.
std::optional<ModbusAddress> readModbusAddress(const SettingsTable& entry, const std::string& name,
                                               Diagnostics& diagnostics);

/// These read `[analog]`, `[modbus.server.map]` and `[clock]`.
std::vector<AnalogEntry> readAnalogs(const SettingsTable& table, Diagnostics& diagnostics);
std::vector<ServedEntry> readServerMap(const SettingsTable& table, Diagnostics& diagnostics);
std::string readTimeZone(const SettingsTable& table, Diagnostics& diagnostics);

/// Reads `[image]`.
ImageConfiguration readImage(const SettingsTable& table, Diagnostics& diagnostics);

/// Reads `[modbus]`.
void readModbus(const SettingsTable& table, Configuration& configuration, Diagnostics& diagnostics);

} // namespace stc::project
