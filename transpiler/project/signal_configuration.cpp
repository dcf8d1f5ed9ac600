// Reads [analog], [modbus.server.map] and [clock].
#include "project/configuration_tables.hpp"
#include "project/files.hpp"
#include "text/codes.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>

namespace stc::project {
namespace {

using Ends = std::array<double, 2>;

bool isPresent(const SettingsTable& table, std::string_view key) {
  return table.typeOf(key) != SettingsTable::Type::Absent;
}

/// Two different numbers, which are whole where they are `counts`.
std::optional<Ends> readEnds(const SettingsTable& table, std::string_view key, bool counts,
                             Diagnostics& diagnostics) {
  const std::size_t errorsBefore = diagnostics.errorCount();
  const std::vector<double> ends = table.numbers(key);
  if (!isPresent(table, key) || diagnostics.errorCount() > errorsBefore) {
    return std::nullopt;
  }
  const auto fits = [&](double end) {
    return counts ? end == std::trunc(end) && std::abs(end) <= INT32_MAX : std::abs(end) <= FLT_MAX;
  };
  if (ends.size() == 2 && ends[0] != ends[1] && std::ranges::all_of(ends, fits)) {
    return Ends{ends[0], ends[1]};
  }
  diagnostics.report(code::hardwareSetting, table.where(key), "`{}` takes two different {}", key,
                     counts ? "whole numbers that fit a DINT, as in [0, 27648]"
                            : "numbers that fit a REAL, as in [0.0, 10.0]");
  return std::nullopt;
}

/// It is printed in tables, where a control character would break a row or steer the terminal.
std::string readUnitText(const SettingsTable& table, Diagnostics& diagnostics) {
  std::string unit = table.text("unit").value_or("");
  if (std::ranges::any_of(unit, [](unsigned char byte) { return byte < ' ' || byte == 0x7F; })) {
    diagnostics.report(code::settingValue, table.where("unit"),
                       R"(`unit` takes plain text such as "bar", without control characters)");
  }
  return unit;
}

std::array<std::int32_t, 2> orderedCounts(const Ends& ends) {
  return {static_cast<std::int32_t>(std::min(ends[0], ends[1])),
          static_cast<std::int32_t>(std::max(ends[0], ends[1]))};
}

std::optional<AnalogEntry> readAnalog(const SettingsTable& table, const std::string& name,
                                      Diagnostics& diagnostics) {
  AnalogEntry entry{.name = name, .where = table.where()};
  const std::optional<Ends> raw = readEnds(table, "raw", true, diagnostics);
  const std::optional<Ends> range = readEnds(table, "range", false, diagnostics);
  if (const std::optional<Ends> valid = readEnds(table, "valid", true, diagnostics)) {
    entry.valid = orderedCounts(*valid);
  }
  entry.unit = readUnitText(table, diagnostics);
  entry.bits = table.integer("bits", 2, 32);
  entry.isSigned = table.boolean("signed");
  entry.flag = table.text("broken").value_or("");
  entry.flagWhere = table.where("broken");
  if (table.typeOf("away") == SettingsTable::Type::Text) {
    entry.holds = table.choice("away", {"hold", "zero"}) == "hold";
    entry.away = Constant{table.where("away")};
  } else {
    entry.away = readConstant(table, "away");
  }
  if (!isPresent(table, "raw") || !isPresent(table, "range")) {
    diagnostics.report(code::hardwareSetting, entry.where,
                       "`{}` needs both of its ranges, as in {{ raw = [0, 27648], range = [0.0, 10.0] }}",
                       name);
  }
  if (!raw || !range) {
    return std::nullopt;
  }
  entry.raw = orderedCounts(*raw);
  entry.range = (*raw)[0] < (*raw)[1] ? *range : Ends{(*range)[1], (*range)[0]};
  if (entry.valid && ((*entry.valid)[0] > entry.raw[0] || (*entry.valid)[1] < entry.raw[1])) {
    diagnostics.report(code::hardwareSetting, table.where("valid"),
                       "`valid` counts as `raw` does, and must reach at least from {} to {}", entry.raw[0],
                       entry.raw[1]);
  }
  return entry;
}

std::optional<ServedEntry> readServedEntry(const SettingsTable& table, const std::string& name,
                                           Diagnostics& diagnostics) {
  ServedEntry entry{.name = name, .where = table.where()};
  entry.writable = table.boolean("writable");
  entry.format = table.choice("format", {"int16", "uint16", "int32", "uint32"}).value_or("");
  entry.scale = table.number("scale");
  entry.unit = readUnitText(table, diagnostics);
  if (entry.scale && *entry.scale <= 0) {
    diagnostics.report(code::hardwareSetting, table.where("scale"),
                       "`scale` takes a number above 0, such as 10 for one decimal place");
  }
  const std::optional<ModbusAddress> place = readModbusAddress(table, name, diagnostics);
  if (!place) {
    return std::nullopt;
  }
  entry.place = *place;
  return entry;
}

/// Reads each entry of a table of variables with `read`, and keeps those that are right.
template <class Entry>
std::vector<Entry> readEntries(const SettingsTable& table, const std::vector<std::string_view>& ownKeys,
                               std::string_view example, Diagnostics& diagnostics,
                               std::optional<Entry> (*read)(const SettingsTable&, const std::string&,
                                                            Diagnostics&)) {
  std::vector<Entry> entries;
  forEachEntry(table, ownKeys,
               [&](const SettingsTable& holder, const std::string& key, const std::string& name) {
                 if (holder.typeOf(key) != SettingsTable::Type::Table) {
                   holder.skip(key);
                   diagnostics.report(code::settingValue, holder.where(key), "`{}` takes a table, as in {}",
                                      name, example);
                 } else if (std::optional<Entry> entry = read(holder.table(key).value(), name, diagnostics)) {
                   entries.push_back(*std::move(entry));
                 }
               });
  return entries;
}

} // namespace

std::vector<AnalogEntry> readAnalogs(const SettingsTable& table, Diagnostics& diagnostics) {
  return readEntries(table, {"raw", "range", "valid", "unit", "bits", "signed", "broken", "away"},
                     "{ raw = [0, 27648], range = [0.0, 10.0] }", diagnostics, readAnalog);
}

std::vector<ServedEntry> readServerMap(const SettingsTable& table, Diagnostics& diagnostics) {
  std::vector<std::string_view> ownKeys{"writable", "format", "scale", "unit"};
  std::ranges::transform(modbusTables, std::back_inserter(ownKeys), hal::keyOf);
  return readEntries(table, ownKeys, "{ holding_register = 0 }", diagnostics, readServedEntry);
}

std::string readTimeZone(const SettingsTable& table, Diagnostics& diagnostics) {
  const std::optional<std::string> zone = table.text("zone");
  if (!zone) {
    return {};
  }
  const auto isPlain = [](char letter) {
    return isNameCharacter(letter) || letter == '/' || letter == '-' || letter == '+';
  };
  const std::string bytes =
      std::ranges::all_of(*zone, isPlain) ? readFile("/usr/share/zoneinfo/" + *zone).value_or("") : "";
  // A zone's file ends in a line with its present rule, so the PLC's own machine needs no such files.
  const std::vector<std::string_view> lines = split(bytes, '\n');
  if (bytes.starts_with("TZif") && lines.size() >= 3 && !lines[lines.size() - 2].empty()) {
    return std::string(lines[lines.size() - 2]);
  }
  diagnostics.report(code::settingValue, table.where("zone"),
                     R"(there is no time zone `{}`; name one such as "Europe/Berlin" or "UTC", from the )"
                     "package tzdata",
                     *zone);
  return {};
}

} // namespace stc::project
