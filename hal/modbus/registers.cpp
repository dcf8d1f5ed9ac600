#include "hal/modbus/registers.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cerrno>
#include <cstring>

namespace stc::hal {
namespace {

bool isBitTable(ModbusTable table) {
  return table == ModbusTable::Coil || table == ModbusTable::DiscreteInput;
}

uint64_t extended(uint64_t value, unsigned bits, bool isSigned) {
  const unsigned unused = 64 - bits;
  return isSigned ? static_cast<uint64_t>(static_cast<int64_t>(value << unused) >> unused)
                  : value << unused >> unused;
}

int causeOf(int transferred, int expected) {
  if (transferred < 0) {
    return errno != 0 ? errno : EIO;
  }
  return transferred == expected ? 0 : EMBBADDATA;
}

struct Payload {
  std::array<uint8_t, MODBUS_MAX_WRITE_BITS> bits{};
  std::array<uint16_t, MODBUS_MAX_WRITE_REGISTERS> registers{};
};

} // namespace

int readTable(modbus_t* context, ModbusTable table, int address, int count, RawValues& raw) {
  assert(count > 0 && static_cast<std::size_t>(count) <= raw.size());
  if (!isBitTable(table)) {
    const auto request =
        table == ModbusTable::HoldingRegister ? modbus_read_registers : modbus_read_input_registers;
    return causeOf(request(context, address, count, raw.data()), count);
  }
  Payload payload;
  const auto request = table == ModbusTable::Coil ? modbus_read_bits : modbus_read_input_bits;
  const int cause = causeOf(request(context, address, count, payload.bits.data()), count);
  std::copy_n(payload.bits.begin(), count, raw.begin());
  return cause;
}

RegisterMap::RegisterMap(const RemoteDevice& device, void (*log)(const std::string&))
    : device_(&device), points_(device.points, device.pointCount), log_(log), warned_(points_.size()) {}

std::vector<PointRange> RegisterMap::ranges(bool outputs) const {
  std::vector<PointRange> found;
  for (std::size_t index = 0; index < points_.size(); ++index) {
    const RemotePoint& point = points_[index];
    if (point.output != outputs) {
      continue;
    }
    const int most = isBitTable(point.table) ? MODBUS_MAX_WRITE_BITS : MODBUS_MAX_WRITE_REGISTERS;
    const RemotePoint* before = found.empty() ? nullptr : &points_[index - 1];
    // Gaps are never bridged: a device may refuse the addresses in them, or act on them.
    if (before == nullptr || before->table != point.table ||
        before->address + before->count != point.address || addressCount(found.back()) + point.count > most) {
      found.push_back({index, index});
    }
    ++found.back().end;
  }
  return found;
}

std::string RegisterMap::describe(PointRange range) const {
  const RemotePoint& first = points_[range.first];
  std::string addresses = std::string(keyOf(first.table)) + ' ' + std::to_string(first.address);
  if (range.size() == 1) {
    return addresses + " (`" + first.name + "`)";
  }
  return addresses + " to " + std::to_string(first.address + addressCount(range) - 1) + " (`" + first.name +
         "` to `" + points_[range.end - 1].name + "`)";
}

void RegisterMap::storeInputs(const PointValues* values, bool fresh, unsigned char* image) const {
  for (std::size_t index = 0; index < points_.size(); ++index) {
    const RemotePoint& point = points_[index];
    const bool takesValue = fresh || point.holds;
    if (point.output || (takesValue && values == nullptr)) {
      continue;
    }
    storeInput(index, takesValue ? (*values)[index] : point.away, image);
  }
}

void RegisterMap::storeInput(std::size_t index, uint64_t value, unsigned char* image) const {
  const RemotePoint& point = points_[index];
  if (point.bits == 1) {
    setBitAt(image, point.offset, point.bit, value != 0);
  } else {
    std::memcpy(image + point.offset, &value, point.bits / 8);
  }
}

void RegisterMap::captureOutputs(const unsigned char* image, PointValues& values) const {
  for (std::size_t index = 0; index < points_.size(); ++index) {
    const RemotePoint& point = points_[index];
    uint64_t value = 0;
    if (point.output && point.bits == 1) {
      value = bitAt(image, point.offset, point.bit) ? 1 : 0;
    } else if (point.output) {
      std::memcpy(&value, image + point.offset, point.bits / 8);
    }
    values[index] = extended(value, point.bits, point.isSigned);
  }
}

int RegisterMap::write(modbus_t* context, PointRange part, PointRange whole, const PointValues& values) {
  assert(part.size() > 0 && whole.first <= part.first && part.end <= whole.end);
  const RemotePoint& first = points_[part.first];
  const bool coils = first.table == ModbusTable::Coil;
  Payload payload;
  int count = 0;
  for (std::size_t index = part.first; index < part.end; ++index) {
    const RemotePoint& point = points_[index];
    const uint64_t value = coils ? values[index] : limited(index, values[index], 16 * point.count);
    for (unsigned piece = 0; piece < point.count; ++piece, ++count) {
      if (coils) {
        payload.bits[count] = value >> piece & 1;
      } else {
        payload.registers[count] = static_cast<uint16_t>(value >> shiftOf(point, piece));
      }
    }
  }
  if (addressCount(whole) == 1) {
    return causeOf(coils ? modbus_write_bit(context, first.address, payload.bits[0])
                         : modbus_write_register(context, first.address, payload.registers[0]),
                   count);
  }
  return causeOf(coils ? modbus_write_bits(context, first.address, count, payload.bits.data())
                       : modbus_write_registers(context, first.address, count, payload.registers.data()),
                 count);
}

int RegisterMap::read(modbus_t* context, PointRange range, PointValues& values) {
  const RemotePoint& first = points_[range.first];
  RawValues raw{};
  const int cause = readTable(context, first.table, first.address, addressCount(range), raw);
  if (cause == 0) {
    decode(range, raw, values);
  }
  return cause;
}

void RegisterMap::decode(PointRange range, const RawValues& raw, PointValues& values) {
  const bool bits = isBitTable(points_[range.first].table);
  std::size_t next = 0;
  for (std::size_t index = range.first; index < range.end; ++index) {
    const RemotePoint& point = points_[index];
    uint64_t value = 0;
    for (unsigned piece = 0; piece < point.count; ++piece, ++next) {
      value |= uint64_t{raw[next]} << shiftOf(point, piece);
    }
    values[index] =
        bits ? value : limited(index, extended(value, 16 * point.count, point.isSigned), point.bits);
  }
}

int RegisterMap::addressCount(PointRange range) const {
  const RemotePoint& last = points_[range.end - 1];
  return last.address + last.count - points_[range.first].address;
}

unsigned RegisterMap::shiftOf(const RemotePoint& point, unsigned index) const {
  if (isBitTable(point.table)) {
    return index;
  }
  return 16 * (device_->lowWordFirst ? index : point.count - 1 - index);
}

uint64_t RegisterMap::limited(std::size_t point, uint64_t value, unsigned bits) {
  const bool isSigned = points_[point].isSigned;
  if (extended(value, bits, isSigned) == value) {
    return value;
  }
  if (!warned_[point]) {
    warned_[point] = true;
    log_("warning: " + (isSigned ? std::to_string(static_cast<int64_t>(value)) : std::to_string(value)) +
         " does not fit the " + std::to_string(bits) + " bits of " + describe({point, point + 1}) +
         " on the Modbus device `" + device_->name + "`, so it is limited");
  }
  const uint64_t largest = (uint64_t{1} << (isSigned ? bits - 1 : bits)) - 1;
  return isSigned && static_cast<int64_t>(value) < 0 ? ~largest : largest;
}

} // namespace stc::hal
