// A device's variables as Modbus requests: which of them travel together, and how they are coded.
#pragma once

#include "hal/modbus/context.hpp"
#include "stc/hal/driver.hpp"

#include <array>

namespace stc::hal {

/// One for each point of a device, sign-extended.
using PointValues = std::vector<uint64_t>;

/// Points at neighbouring addresses, which one request can carry.
struct PointRange {
  std::size_t first = 0;
  std::size_t end = 0;

  [[nodiscard]] std::size_t size() const { return end - first; }
};

/// What one request has read: registers, or bits.
using RawValues = std::array<uint16_t, MODBUS_MAX_WRITE_BITS>;

/// Returns 0 or an errno value.
int readTable(modbus_t* context, ModbusTable table, int address, int count, RawValues& raw);

/// A device's map. Requests return 0 or an errno value, and never allocate.
class RegisterMap {
public:
  RegisterMap(const RemoteDevice& device, void (*log)(const std::string&));

  [[nodiscard]] std::size_t size() const { return points_.size(); }
  /// The fewest ranges that hold all outputs, or all inputs.
  [[nodiscard]] std::vector<PointRange> ranges(bool outputs) const;
  /// Such as "coil 3 (`pump`)".
  [[nodiscard]] std::string describe(PointRange range) const;

  /// For the scan. An input that does not hold its last value takes its `away` value unless `fresh`.
  /// Without `values`, one that holds is left as it is.
  void storeInputs(const PointValues* values, bool fresh, unsigned char* image) const;
  void storeInput(std::size_t index, uint64_t value, unsigned char* image) const;
  void captureOutputs(const unsigned char* image, PointValues& values) const;

  /// `part` lies within `whole`, which decides the function code: a device need not know both.
  int write(modbus_t* context, PointRange part, PointRange whole, const PointValues& values);
  int read(modbus_t* context, PointRange range, PointValues& values);
  void decode(PointRange range, const RawValues& raw, PointValues& values);
  /// How many registers or bits the range takes.
  [[nodiscard]] int addressCount(PointRange range) const;

private:
  /// Which bits of a value its register or coil number `index` carries.
  [[nodiscard]] unsigned shiftOf(const RemotePoint& point, unsigned index) const;
  /// Limits a point's value to so many bits, and warns the first time that this changes it.
  uint64_t limited(std::size_t point, uint64_t value, unsigned bits);

  const RemoteDevice* device_;
  std::span<const RemotePoint> points_;
  void (*log_)(const std::string&);
  std::vector<bool> warned_;
};

} // namespace stc::hal
