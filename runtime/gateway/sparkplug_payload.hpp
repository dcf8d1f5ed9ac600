// Sparkplug B's payload: the part of its Protocol Buffers schema that single values need.
#pragma once

#include "runtime/gateway/image.hpp"

namespace stc::gateway::sparkplug {

enum class DataType : uint32_t {
  Unknown = 0,
  Int8 = 1,
  Int16 = 2,
  Int32 = 3,
  Int64 = 4,
  UInt8 = 5,
  UInt16 = 6,
  UInt32 = 7,
  UInt64 = 8,
  Float = 9,
  Double = 10,
  Boolean = 11,
  String = 12,
  Text = 14,
};

DataType dataTypeOf(const Tag& tag);

/// Times are UTC in nanoseconds. Values are spelt as on the control socket.
class PayloadWriter {
public:
  struct Marks {
    bool historical = false;
    /// Not worth a historian's space.
    bool transient = false;
    /// Births say so.
    std::optional<bool> readOnly;
  };

  explicit PayloadWriter(std::optional<int64_t> time);

  void addMetric(std::string_view name, DataType type, const std::string& value, std::optional<int64_t> time,
                 const Marks& marks);
  /// A node's death has no sequence number.
  std::string finish(std::optional<uint8_t> sequence);

private:
  std::string bytes_;
};

struct Metric {
  /// Empty when it has only an alias.
  std::string name;
  DataType type = DataType::Unknown;
  bool historical = false;

  /// The number of the field that holds the value; 0 when it is null, or no single value.
  uint32_t field = 0;
  uint64_t whole = 0;
  double real = 0;
  std::string text;

  /// As the control socket spells it. Nothing when the value is not where its type needs it. `assumed`
  /// stands in for a type that is not given.
  [[nodiscard]] std::optional<std::string> value(DataType assumed = DataType::Unknown) const;
};

/// Nothing when it is malformed.
std::optional<std::vector<Metric>> readMetrics(std::string_view payload);

} // namespace stc::gateway::sparkplug
