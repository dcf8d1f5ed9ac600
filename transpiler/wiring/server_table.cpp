#include "wiring/server_table.hpp"

#include "text/csv.hpp"
#include "text/join.hpp"

#include <algorithm>

namespace stc::wiring {
namespace {

std::string_view wordOrderOf(const ServedValue& value) {
  if (value.count == 1) {
    return "";
  }
  return value.lowWordFirst ? "low-first" : "high-first";
}

/// Many HMIs count from 1, after a digit for the table: 400001 is holding register 0.
std::string referenceOf(project::ModbusAddress place) {
  constexpr std::array digits{0, 1, 3, 4};
  return fmt::format("{}{:05}", digits.at(static_cast<std::size_t>(place.table)), place.address + 1);
}

/// A spreadsheet would take a cell that starts with one of these signs for a formula.
std::string textCell(const std::string& text) {
  const std::string_view start = trim(text).substr(0, 1);
  return csvCell(start.find_first_of("=+-@") == 0 ? '\'' + text : text);
}

std::string detailsOf(const ServedValue& value) {
  std::vector<std::string> parts{value.format};
  if (value.count > 1) {
    parts.emplace_back(wordOrderOf(value));
  }
  const std::string factor = value.scale == 1 ? "" : fmt::format(" x {}", value.scale);
  if (!value.unit.empty() || !factor.empty()) {
    parts.push_back((value.unit.empty() ? "value" : value.unit) + factor);
  }
  return join(parts);
}

} // namespace

std::string serverText(const ServerMap& map) {
  std::string text = fmt::format("Modbus server: {} port {}\n", map.address, map.port);
  std::size_t width = 0;
  for (const ServedValue& value : map.values) {
    width = std::max(width, value.name.size());
  }
  for (const ServedValue& value : map.values) {
    const project::ModbusAddress& place = value.place;
    const std::string last = value.count == 1 ? "" : fmt::format("-{}", place.address + value.count - 1);
    text += fmt::format("{:28}  {:10}  {:{}}  {}\n",
                        fmt::format("{} {}{}", hal::keyOf(place.table), place.address, last),
                        value.writable ? "read-write" : "read", value.name, width, detailsOf(value));
  }
  return map.values.empty() ? text + "It serves no variable; list some under [modbus.server.map].\n" : text;
}

std::string serverCsv(const ServerMap& map) {
  std::string text = "name,table,address,reference,count,type,format,word_order,scale,unit,access\n";
  for (const ServedValue& value : map.values) {
    text += fmt::format("{},{},{},{},{},{},{},{},{},{},{}\n", textCell(value.name),
                        hal::keyOf(value.place.table), value.place.address, referenceOf(value.place),
                        value.count, textCell(value.typeName), value.format, wordOrderOf(value), value.scale,
                        textCell(value.unit), value.writable ? "read-write" : "read");
  }
  return text;
}

} // namespace stc::wiring
