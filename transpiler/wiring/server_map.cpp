#include "wiring/server_map.hpp"

#include "text/codes.hpp"
#include "wiring/located_map.hpp"

#include <algorithm>
#include <map>

namespace stc::wiring {
namespace {

constexpr unsigned addressesInTable = UINT16_MAX + 1;
constexpr unsigned mostRegistersOfString = UINT8_MAX;

/// A STRING has two characters in each register, and a WSTRING one.
std::uint64_t registersOfString(const ir::Type& type) {
  return (static_cast<std::uint64_t>(type.high) * type.element->size + 1) / 2;
}

/// The format of a value whose entry names none.
std::string defaultFormat(const project::ServedEntry& entry, const ir::Type& type) {
  const auto fitsOneRegister = [](const ir::Enumerator& enumerator) {
    return enumerator.value >= INT16_MIN && enumerator.value <= INT16_MAX;
  };
  if (type.is(ir::TypeKind::Bool)) {
    return entry.place.isRegister() ? "uint16" : "bool";
  }
  if (type.is(ir::TypeKind::String)) {
    return type.isWideText() ? "wstring" : "string";
  }
  if (type.is(ir::TypeKind::Enum) && std::ranges::all_of(type.enumerators, fitsOneRegister)) {
    return "int16";
  }
  if (type.isTime() && !entry.scale) {
    return "uint32";
  }
  if (entry.scale || type.size == 1) {
    return type.isReal() || type.is(ir::TypeKind::Signed) ? "int16" : "uint16";
  }
  return naturalFormat(type);
}

/// What is wrong with serving this single value, or nothing.
std::string servedMismatch(const project::ServedEntry& entry, const NamedVariable& value) {
  const ir::Type& type = *value.type;
  const bool isBool = type.is(ir::TypeKind::Bool);
  if (type.is(ir::TypeKind::Char) || type.isAddress()) {
    return fmt::format("is of type {}; only BOOLs, numbers, enumerations, times and strings can be served",
                       ir::describe(type));
  }
  if (type.is(ir::TypeKind::String) && !entry.format.empty()) {
    return "is a string, so it has no `format`";
  }
  if (type.is(ir::TypeKind::String) && registersOfString(type) > mostRegistersOfString) {
    return fmt::format("is of type {}, which takes more than {} registers; serve a shorter copy",
                       ir::describe(type), mostRegistersOfString);
  }
  if (!isBool && !entry.place.isRegister()) {
    return fmt::format("is of type {}, so it needs an input_register or a holding_register",
                       ir::describe(type));
  }
  if (!entry.format.empty() && !entry.place.isRegister()) {
    return "is a single bit there, so it has no `format`";
  }
  if (entry.scale && !type.isNumber() && !type.is(ir::TypeKind::Duration)) {
    return fmt::format("is of type {}, which has no `scale`", ir::describe(type));
  }
  if (entry.writable == true && !entry.place.isWritable()) {
    return "is writable, so it needs a coil or a holding_register";
  }
  if (entry.writable == true && (value.isConstant || value.isInput)) {
    return value.isConstant ? "is a constant, so it cannot be writable"
                            : "is an input, so it cannot be writable; give the HMI a variable without %I";
  }
  return {};
}

class ServerMapper {
public:
  ServerMapper(const ir::Program& program, const project::ModbusServerConfiguration& server,
               const std::vector<WiredAnalog>& analogs, Diagnostics& diagnostics)
      : program_(program), server_(server), analogs_(analogs), diagnostics_(diagnostics), variables_(program),
        located_(program, server) {}

  ServerMap run() {
    for (const project::ServedEntry& entry : server_.map) {
      addEntry(entry);
    }
    for (std::size_t index = 0; index < values_.size(); ++index) {
      for (unsigned part = 0; part < values_[index].count; ++part) {
        users_.try_emplace({values_[index].place.table, values_[index].place.address + part}, index);
      }
    }
    const ServedValue* lastRefused = nullptr;
    for (const ServedValue& value : values_) {
      // One message is enough for all the elements of an array.
      if ((lastRefused == nullptr || lastRefused->where != value.where) && !hasOwnAddresses(value)) {
        lastRefused = &value;
      }
    }
    for (ServedValue& value : located_.values()) {
      if (!users_.contains(value.place)) {
        value.unit = value.unit.empty() ? unitAt(value.firstBit) : value.unit;
        values_.push_back(std::move(value));
      }
    }
    std::ranges::stable_sort(values_, {}, &ServedValue::place);
    return {server_.address, server_.port, std::move(values_)};
  }

private:
  /// The elements of an array take consecutive addresses.
  void addEntry(const project::ServedEntry& entry) {
    const std::optional<NamedVariable> whole = variables_.find(entry.name, entry.where, diagnostics_);
    if (!whole) {
      return;
    }
    // The addresses of an instance's members would move with each edit of its block.
    if (ir::innermostElement(whole->type)->is(ir::TypeKind::Struct, ir::TypeKind::Block)) {
      diagnostics_.report(code::hardwareSetting, entry.where,
                          "`{}` has members; give each that the HMI needs an entry of its own", whole->name);
      return;
    }
    unsigned address = entry.place.address;
    forEachValue(program_, *whole, [&](const NamedVariable& variable) {
      if (const std::string mismatch = servedMismatch(entry, variable); !mismatch.empty()) {
        diagnostics_.report(code::hardwareSetting, entry.where, "`{}` {}", variable.name, mismatch);
        return false;
      }
      ServedValue value = serve(entry, variable, address);
      address += value.count;
      if (address > addressesInTable) {
        diagnostics_.report(code::hardwareSetting, entry.where,
                            "`{}` runs past address 65535; start it earlier", whole->name);
        return false;
      }
      values_.push_back(std::move(value));
      return true;
    });
  }

  [[nodiscard]] ServedValue serve(const project::ServedEntry& entry, const NamedVariable& variable,
                                  unsigned address) const {
    const ir::Type& type = *variable.type;
    ServedValue value{.name = variable.name,
                      .typeName = ir::describe(type),
                      .place = {entry.place.table, address},
                      .format = entry.format.empty() ? defaultFormat(entry, type) : entry.format,
                      .lowWordFirst = server_.lowWordFirst,
                      .firstBit = variable.firstBit(),
                      .endBit = variable.endBit(),
                      .isNamed = true,
                      .where = entry.where,
                      .scale = entry.scale.value_or(1),
                      .unit = entry.unit.empty() ? unitAt(variable.firstBit()) : entry.unit};
    value.count = value.format.ends_with("64") ? 4 : value.format.ends_with("32") ? 2 : 1;
    if (type.is(ir::TypeKind::String)) {
      value.count = static_cast<unsigned>(registersOfString(type));
      value.lowWordFirst = false;
    } else if (entry.scale || type.isTime() || type.size == 1 || value.format != naturalFormat(type)) {
      value.encoding =
          value.format.starts_with("int") ? ServedValue::Encoding::Signed : ServedValue::Encoding::Unsigned;
    }
    if (type.isTime() && entry.unit.empty()) {
      value.unit = type.is(ir::TypeKind::Date, ir::TypeKind::DateAndTime) ? "s" : "ms";
    }
    value.writable = entry.writable.value_or(!variable.isConstant && !variable.isInput &&
                                             isInWritableRange(value, server_));
    return value;
  }

  [[nodiscard]] std::string unitAt(std::uint64_t firstBit) const {
    const auto analog = std::ranges::find_if(
        analogs_, [&](const WiredAnalog& each) { return std::uint64_t{each.point.offset} * 8 == firstBit; });
    return analog == analogs_.end() ? "" : analog->entry.unit;
  }

  /// Reports an address that another value has. A BOOL or a word may be named at the address that it has
  /// anyway.
  bool hasOwnAddresses(const ServedValue& value) {
    for (unsigned part = 0; part < value.count; ++part) {
      const project::ModbusAddress place{value.place.table, value.place.address + part};
      if (const ServedValue& other = values_[users_.at(place)]; &other != &value) {
        diagnostics_.report(code::wiringConflict, value.where, "`{}` and `{}` both use {} {}{}; {}",
                            other.name, value.name, hal::keyOf(place.table), place.address,
                            other.count > 1 ? fmt::format(" (`{}` takes {})", other.name, other.count) : "",
                            suggestAddress(value));
        return false;
      }
      const NamedVariable* located = located_.userOf(place);
      if (located != nullptr && !isServedAlike(value, *located)) {
        diagnostics_.report(code::wiringConflict, value.where,
                            "{} {} already serves `{}`, by its address; {}, or set only_map = true under "
                            "[modbus.server] to serve nothing but this map",
                            hal::keyOf(place.table), place.address, located->name, suggestAddress(value));
        return false;
      }
    }
    return true;
  }

  static bool isServedAlike(const ServedValue& value, const NamedVariable& located) {
    return value.firstBit == located.firstBit() && value.endBit == located.endBit() && value.count == 1 &&
           value.scale == 1 && value.format == naturalFormat(*located.type);
  }

  [[nodiscard]] std::string suggestAddress(const ServedValue& value) const {
    unsigned free = 0;
    for (project::ModbusAddress place = value.place; place.address < addressesInTable; ++place.address) {
      const auto user = users_.find(place);
      const bool isTaken =
          (user != users_.end() && &values_[user->second] != &value) || located_.userOf(place) != nullptr;
      free = isTaken ? 0 : free + 1;
      if (free == value.count) {
        return fmt::format("move `{}` to {}, which is free", value.name, place.address + 1 - free);
      }
    }
    return fmt::format("move `{}`", value.name);
  }

  const ir::Program& program_;
  const project::ModbusServerConfiguration& server_;
  const std::vector<WiredAnalog>& analogs_;
  Diagnostics& diagnostics_;
  VariableIndex variables_;
  LocatedMap located_;
  std::vector<ServedValue> values_;
  /// For each address, the first of the named values that takes it.
  std::map<project::ModbusAddress, std::size_t> users_;
};

} // namespace

ServerMap mapServer(const ir::Program& program, const project::ModbusServerConfiguration& server,
                    const std::vector<WiredAnalog>& analogs, Diagnostics& diagnostics) {
  return ServerMapper(program, server, analogs, diagnostics).run();
}

} // namespace stc::wiring
