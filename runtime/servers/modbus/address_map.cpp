#include "runtime/servers/modbus/address_map.hpp"

#include "runtime/shared/text.hpp"
#include "runtime/state/variable.hpp"
#include "stc/hal/driver.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace stc::rt {
namespace {

using Form = ModbusCell::Form;

constexpr unsigned wordsInArea = 1024;
constexpr unsigned bitsInArea = 8192;
constexpr unsigned firstMemoryWord = 1024;
constexpr unsigned firstMemoryDouble = 2048;
constexpr unsigned firstMemoryLong = 4096;
constexpr unsigned endOfMemory = 8192;

ModbusCell bitOf(Region image, unsigned number) {
  if (number / 8 < image.size) {
    return {Form::Bit, image.offset + number / 8, static_cast<uint8_t>(number % 8)};
  }
  return {number < bitsInArea ? Form::Unused : Form::Absent};
}

ModbusCell wordOf(Region image, unsigned number) {
  assert(image.size % 2 == 0);
  if (2 * number >= image.size) {
    return {Form::Unused};
  }
  return {Form::Word, image.offset + 2 * number};
}

ModbusCell inputRegister(unsigned address) {
  const Region table = addressTable(Image::Input, 2);
  return address < std::max(wordsInArea, table.size / 2) ? wordOf(table, address) : ModbusCell();
}

ModbusCell holdingRegister(unsigned address) {
  if (address < firstMemoryWord) {
    return wordOf(addressTable(Image::Output, 2), address);
  }
  if (address < firstMemoryDouble) {
    return wordOf(addressTable(Image::Memory, 2), address - firstMemoryWord);
  }
  // Modbus sends the high word first, and the image holds the low one first.
  if (address < firstMemoryLong) {
    return wordOf(addressTable(Image::Memory, 4), (address - firstMemoryDouble) ^ 1);
  }
  return address < endOfMemory ? wordOf(addressTable(Image::Memory, 8), (address - firstMemoryLong) ^ 3)
                               : ModbusCell();
}

/// Durations are milliseconds, and like unsigned integers they use all 16 bits.
bool hasSign(const Type& type) {
  const Kind kind = type.kind == Kind::Enum ? program.types[type.element].kind : type.kind;
  return kind == Kind::Signed || kind == Kind::Real;
}

ModbusCell::Reading readNumber(const Slot& slot) {
  const double number = std::nearbyint(numberOf(slot).value_or(0));
  if (std::isnan(number)) {
    return {0, true};
  }
  const double nearest = hasSign(*slot.type) ? std::clamp<double>(number, INT16_MIN, INT16_MAX)
                                             : std::clamp<double>(number, 0, UINT16_MAX);
  return {static_cast<uint16_t>(static_cast<int>(nearest)), nearest != number};
}

} // namespace

ModbusCell::Reading ModbusCell::read() const {
  const unsigned char* bytes = program.state + offset;
  switch (form) {
  case Form::Bit:
    return {hal::bitAt(program.state, offset, bit)};
  case Form::Word:
    return {static_cast<uint16_t>(bytes[0] | bytes[1] << 8)};
  case Form::Number:
    return readNumber({type, offset});
  case Form::Named:
    return named->read(part);
  default:
    return {};
  }
}

Write ModbusCell::writeOf(uint16_t value) const {
  static constexpr Type twoBytes{.name = "WORD", .kind = Kind::Unsigned, .size = 2, .high = UINT16_MAX};
  Slot slot{type, offset};
  if (form == Form::Bit) {
    slot = {&bitType, offset, static_cast<int8_t>(bit)};
    value = value != 0 ? 1 : 0;
  } else if (form == Form::Word) {
    slot.type = &twoBytes;
  }
  try {
    // As text, it meets the rules of the control socket and of scenarios.
    return {{slot, name},
            parseValue(slot, concat(hasSign(*slot.type) ? int{static_cast<int16_t>(value)} : int{value}))};
  } catch (const Error& error) {
    throw WriteRefused(WriteRefused::Reason::BadValue, error.what());
  }
}

std::vector<Write> writesFor(std::span<const ModbusCell> cells, std::span<const uint16_t> values) {
  std::vector<Write> writes;
  for (std::size_t index = 0; index < cells.size();) {
    const ModbusCell& cell = cells[index];
    const std::size_t count =
        std::min<std::size_t>(cell.form == Form::Named ? cell.named->entry().count : 1, cells.size() - index);
    writes.push_back(cell.form == Form::Named ? cell.named->writeOf(cell.part, values.subspan(index, count))
                                              : cell.writeOf(values[index]));
    index += count;
  }
  return writes;
}

AddressMap::AddressMap() : named_(settings.modbusServer.map.begin(), settings.modbusServer.map.end()) {
  for (const Point& point : program.networkVariables) {
    const Slot slot = slotOf(point);
    if (slot.type->kind == Kind::Bool) {
      networkBits_[point.networkAddress] = {Form::Bit, point.offset,
                                            static_cast<uint8_t>(std::max<int>(point.bit, 0)), slot.type,
                                            isInput(slot)};
    } else if (!isText(*slot.type) && !slot.isAggregate()) {
      networkWords_[point.networkAddress] = {Form::Number, point.offset,  0,
                                             slot.type,    isInput(slot), point.name};
    }
  }
}

ModbusCell AddressMap::find(hal::ModbusTable table, unsigned address) const {
  const ModbusCell named = findNamed(table, address);
  if (named.form == Form::Named || settings.modbusServer.onlyMap) {
    return named;
  }
  const ModbusCell located = findByAddress(table, address);
  return located.form == Form::Absent ? named : located;
}

/// HMIs read in runs, so the gaps between the values of a table read as 0.
ModbusCell AddressMap::findNamed(hal::ModbusTable table, unsigned address) const {
  const auto placeOf = [](const NamedValue& value) {
    return std::pair(value.entry().table, unsigned{value.entry().address});
  };
  const auto next = std::ranges::upper_bound(named_, std::pair(table, address), {}, placeOf);
  if (next == named_.begin() || std::prev(next)->entry().table != table) {
    return {};
  }
  const NamedValue& value = *std::prev(next);
  if (const unsigned part = address - value.entry().address; part < value.entry().count) {
    return {.form = Form::Named, .name = value.entry().name, .named = &value, .part = part};
  }
  return {next != named_.end() && next->entry().table == table ? Form::Unused : Form::Absent};
}

ModbusCell AddressMap::findByAddress(hal::ModbusTable table, unsigned address) const {
  const bool isBit = table == hal::ModbusTable::Coil || table == hal::ModbusTable::DiscreteInput;
  const auto& network = isBit ? networkBits_ : networkWords_;
  if (const auto found = network.find(address); found != network.end()) {
    return found->second;
  }
  // HMIs read ISaGRAF's scattered addresses in runs, gaps and all.
  if (program.networkVariables.count > 0) {
    return {address <= UINT16_MAX ? Form::Unused : Form::Absent};
  }
  switch (table) {
  case hal::ModbusTable::Coil:
    return bitOf(addressTable(Image::Output, 0), address);
  case hal::ModbusTable::DiscreteInput:
    return bitOf(addressTable(Image::Input, 0), address);
  case hal::ModbusTable::InputRegister:
    return inputRegister(address);
  default:
    return holdingRegister(address);
  }
}

} // namespace stc::rt
