#include "wiring/located_map.hpp"

#include <algorithm>
#include <bit>

namespace stc::wiring {
namespace {

using hal::ModbusTable;

/// `bytes` is the size of the addresses that count in it, or 0 for bits.
ir::Region addressTableOf(const ir::Program& program, ir::Area area, unsigned bytes) {
  constexpr std::size_t tablesInImage = 5;
  return program.addressTables.empty()
             ? program.image(area)
             : program.addressTables.at(static_cast<std::size_t>(area) * tablesInImage +
                                        std::bit_width(bytes));
}

ServedValue describeValue(const NamedVariable& variable) {
  return {.name = variable.name,
          .typeName = ir::describe(*variable.type),
          .format = naturalFormat(*variable.type),
          .firstBit = variable.firstBit(),
          .endBit = variable.endBit()};
}

bool hasSignedValues(const ir::Type& type) {
  return (type.is(ir::TypeKind::Enum) ? *type.element : type).is(ir::TypeKind::Signed);
}

} // namespace

std::string naturalFormat(const ir::Type& type) {
  if (type.is(ir::TypeKind::Bool)) {
    return "bool";
  }
  if (type.is(ir::TypeKind::String)) {
    return "text";
  }
  const bool isSigned = hasSignedValues(type) || (type.isTime() && !type.isShortTime());
  return fmt::format("{}{}", type.isReal() ? "float" : isSigned ? "int" : "uint", type.bits());
}

bool isInWritableRange(const ServedValue& value, const project::ModbusServerConfiguration& server) {
  const auto& ranges = value.place.isRegister() ? server.writableRegisters : server.writableCoils;
  for (unsigned address = value.place.address; address < value.place.address + value.count; ++address) {
    const auto holdsIt = [&](const auto& range) { return range.first <= address && address <= range.second; };
    if (std::ranges::none_of(ranges, holdsIt)) {
      return false;
    }
  }
  return value.place.isWritable();
}

LocatedMap::LocatedMap(const ir::Program& program, const project::ModbusServerConfiguration& server)
    : program_(program), server_(server) {
  if (server.onlyMap) {
    return;
  }
  for (const ir::NamedPlace& place : program.networkVariables) {
    network_.push_back({.name = place.name,
                        .type = place.type,
                        .offset = place.offset,
                        .bit = place.bit,
                        .isConstant = place.variable->constant,
                        .isInput = place.variable->io == syntax::Direction::Input});
  }
  if (!network_.empty()) {
    return;
  }
  using enum ir::Area;
  constexpr unsigned all = UINT16_MAX + 1;
  windows_ = {{{ModbusTable::Coil, 0}, all, addressTableOf(program, Output, 0), 0},
              {{ModbusTable::DiscreteInput, 0}, all, addressTableOf(program, Input, 0), 0},
              {{ModbusTable::InputRegister, 0}, all, addressTableOf(program, Input, 2), 1},
              {{ModbusTable::HoldingRegister, 0}, 1024, addressTableOf(program, Output, 2), 1},
              {{ModbusTable::HoldingRegister, 1024}, 1024, addressTableOf(program, Memory, 2), 1},
              {{ModbusTable::HoldingRegister, 2048}, 2048, addressTableOf(program, Memory, 4), 2},
              {{ModbusTable::HoldingRegister, 4096}, 4096, addressTableOf(program, Memory, 8), 4}};
  located_ = locatedVariables(program);
}

bool LocatedMap::Window::shows(const NamedVariable& value) const {
  const std::uint64_t bits = std::min(region.size * 8, std::uint64_t{count} * (words == 0 ? 1 : 16));
  return value.firstBit() >= region.offset * 8 && value.endBit() <= region.offset * 8 + bits;
}

/// A BOOL's is one of bits, and a wide value's one for its size. Failing that, it is the first of registers.
const LocatedMap::Window* LocatedMap::plainestWindowFor(const NamedVariable& value) const {
  const Window* chosen = nullptr;
  for (const Window& window : windows_) {
    if (!window.shows(value)) {
      continue;
    }
    const std::uint64_t size = value.type->size;
    const bool isForItsSize = window.words == 0 ? value.bit >= 0
                                                : value.type->isScalar() && size == window.words * 2ULL &&
                                                      (value.offset - window.region.offset) % size == 0;
    if (isForItsSize) {
      return &window;
    }
    const bool staysTogether = window.words == 1 || (window.words > 1 && size <= 2);
    chosen = chosen == nullptr && staysTogether ? &window : chosen;
  }
  return chosen;
}

ServedValue LocatedMap::placeIn(const Window& window, const NamedVariable& value) const {
  ServedValue served = describeValue(value);
  const std::uint64_t start = value.firstBit() - window.region.offset * 8;
  const std::uint64_t width = value.endBit() - value.firstBit();
  std::uint64_t number = window.words == 0 ? start : start / 16;
  if (window.words > 0) {
    served.count = static_cast<unsigned>((start % 16 + width + 15) / 16);
    served.lowWordFirst = window.words == 1;
    number ^= served.count == 1 ? window.words - 1 : 0;
    if (value.bit >= 0) {
      served.format = fmt::format("bit {}", start % 16);
    } else if (width == 8) {
      served.format += start % 16 == 0 ? " in the low byte" : " in the high byte";
    } else if (start % 16 != 0) {
      served.format += " from the high byte";
    }
  }
  served.place = {window.first.table, window.first.address + static_cast<unsigned>(number)};
  served.writable = !value.isConstant && isInWritableRange(served, server_);
  return served;
}

std::vector<ServedValue> LocatedMap::networkValues() const {
  std::vector<ServedValue> values;
  for (std::size_t index = 0; index < network_.size(); ++index) {
    const NamedVariable& variable = network_[index];
    const ir::Type& type = *variable.type;
    if (type.isText() || type.isAggregate()) {
      continue;
    }
    const bool isBit = type.is(ir::TypeKind::Bool);
    for (const ModbusTable table :
         isBit ? std::array{ModbusTable::Coil, ModbusTable::DiscreteInput}
               : std::array{ModbusTable::InputRegister, ModbusTable::HoldingRegister}) {
      ServedValue& served = values.emplace_back(describeValue(variable));
      served.place = {table, program_.networkVariables[index].variable->syntax->networkAddress};
      served.format = isBit ? "bool" : type.isReal() || hasSignedValues(type) ? "int16" : "uint16";
      served.unit = type.isTime() ? "ms" : "";
      served.writable = !variable.isInput && !variable.isConstant && isInWritableRange(served, server_);
    }
  }
  return values;
}

std::vector<ServedValue> LocatedMap::values() const {
  std::vector<ServedValue> values = networkValues();
  for (const NamedVariable& variable : located_) {
    forEachValue(program_, variable, [&](const NamedVariable& value) {
      const Window* window = plainestWindowFor(value);
      if (window != nullptr) {
        values.push_back(placeIn(*window, value));
      }
      // The rest of an array that has left the windows lies outside them too.
      return std::ranges::any_of(windows_, [&](const Window& any) { return any.shows(value); });
    });
  }
  return values;
}

const NamedVariable* LocatedMap::userOf(project::ModbusAddress place) const {
  for (std::size_t index = 0; index < network_.size(); ++index) {
    if (program_.networkVariables[index].variable->syntax->networkAddress == place.address &&
        network_[index].type->is(ir::TypeKind::Bool) != place.isRegister()) {
      return &network_[index];
    }
  }
  for (const Window& window : windows_) {
    const unsigned number = place.address - window.first.address;
    const std::uint64_t width = window.words == 0 ? 1 : 16;
    const std::uint64_t start = (window.words == 0 ? number : number ^ (window.words - 1)) * width;
    if (window.first.table != place.table || number >= window.count || start >= window.region.size * 8) {
      continue;
    }
    const std::uint64_t first = window.region.offset * 8 + start;
    const auto user = std::ranges::find_if(located_, [&](const NamedVariable& variable) {
      return variable.firstBit() < first + width && first < variable.endBit();
    });
    return user == located_.end() ? nullptr : &*user;
  }
  return nullptr;
}

} // namespace stc::wiring
