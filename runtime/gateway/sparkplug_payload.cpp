#include "runtime/gateway/sparkplug_payload.hpp"

#include "runtime/gateway/format.hpp"
#include "runtime/shared/clock.hpp"

#include <protozero/pbf_reader.hpp>
#include <protozero/pbf_writer.hpp>

#include <array>
#include <bit>
#include <charconv>

namespace stc::gateway::sparkplug {
namespace {

// The numbers of the fields, from the specification.
namespace payload_field {
constexpr uint32_t timestamp = 1;
constexpr uint32_t metrics = 2;
constexpr uint32_t sequence = 3;
} // namespace payload_field

namespace metric_field {
constexpr uint32_t name = 1;
constexpr uint32_t timestamp = 3;
constexpr uint32_t dataType = 4;
constexpr uint32_t isHistorical = 5;
constexpr uint32_t isTransient = 6;
constexpr uint32_t isNull = 7;
constexpr uint32_t properties = 9;
constexpr uint32_t intValue = 10;
constexpr uint32_t longValue = 11;
constexpr uint32_t floatValue = 12;
constexpr uint32_t doubleValue = 13;
constexpr uint32_t booleanValue = 14;
constexpr uint32_t stringValue = 15;
} // namespace metric_field

namespace property_field {
constexpr uint32_t keys = 1;
constexpr uint32_t values = 2;
// Of one of those values.
constexpr uint32_t type = 1;
constexpr uint32_t booleanValue = 7;
} // namespace property_field

template <class Number>
Number numberIn(const std::string& text) {
  Number number{};
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

void addValue(protozero::pbf_writer& metric, DataType type, const std::string& value) {
  switch (type) {
  case DataType::Boolean:
    metric.add_bool(metric_field::booleanValue, value == "1");
    break;
  case DataType::Int64:
    metric.add_uint64(metric_field::longValue, static_cast<uint64_t>(numberIn<int64_t>(value)));
    break;
  case DataType::UInt64:
    metric.add_uint64(metric_field::longValue, numberIn<uint64_t>(value));
    break;
  case DataType::Float:
    metric.add_float(metric_field::floatValue, numberIn<float>(value));
    break;
  case DataType::Double:
    metric.add_double(metric_field::doubleValue, numberIn<double>(value));
    break;
  case DataType::String:
    metric.add_string(metric_field::stringValue, value);
    break;
  default:
    metric.add_uint32(metric_field::intValue, static_cast<uint32_t>(numberIn<int64_t>(value)));
  }
}

void addReadOnly(protozero::pbf_writer& metric, bool readOnly) {
  protozero::pbf_writer properties(metric, metric_field::properties);
  properties.add_string(property_field::keys, "readOnly");
  protozero::pbf_writer value(properties, property_field::values);
  value.add_uint32(property_field::type, static_cast<uint32_t>(DataType::Boolean));
  value.add_bool(property_field::booleanValue, readOnly);
}

Metric readMetric(protozero::pbf_reader reader) {
  using protozero::tag_and_type;
  using Wire = protozero::pbf_wire_type;
  Metric metric;
  bool isNull = false;
  while (reader.next()) {
    const uint32_t field = reader.tag();
    metric.field = field >= metric_field::intValue ? field : metric.field;
    switch (reader.tag_and_type()) {
    case tag_and_type(metric_field::name, Wire::length_delimited):
      metric.name = reader.get_string();
      break;
    case tag_and_type(metric_field::dataType, Wire::varint):
      metric.type = static_cast<DataType>(reader.get_uint32());
      break;
    case tag_and_type(metric_field::isHistorical, Wire::varint):
      metric.historical = reader.get_uint64() != 0;
      break;
    case tag_and_type(metric_field::isNull, Wire::varint):
      isNull = reader.get_uint64() != 0;
      break;
    case tag_and_type(metric_field::intValue, Wire::varint):
    case tag_and_type(metric_field::longValue, Wire::varint):
    case tag_and_type(metric_field::booleanValue, Wire::varint):
      metric.whole = reader.get_uint64();
      break;
    case tag_and_type(metric_field::floatValue, Wire::fixed32):
      metric.real = reader.get_float();
      break;
    case tag_and_type(metric_field::doubleValue, Wire::fixed64):
      metric.real = reader.get_double();
      break;
    case tag_and_type(metric_field::stringValue, Wire::length_delimited):
      metric.text = reader.get_string();
      break;
    default:
      isNull = isNull || field >= metric_field::intValue;
      reader.skip();
    }
  }
  metric.field = isNull ? 0 : metric.field;
  return metric;
}

std::optional<std::string> integerText(const Metric& metric, bool isSigned) {
  if (metric.field == metric_field::longValue) {
    return isSigned ? concat(static_cast<int64_t>(metric.whole)) : concat(metric.whole);
  }
  // Some writers extend a negative number to 64 bits.
  const auto extended = static_cast<int64_t>(metric.whole);
  if (metric.field != metric_field::intValue || extended > UINT32_MAX ||
      extended < (isSigned ? INT32_MIN : 0)) {
    return std::nullopt;
  }
  return isSigned ? concat(static_cast<int32_t>(metric.whole)) : concat(metric.whole);
}

} // namespace

DataType dataTypeOf(const Tag& tag) {
  constexpr std::array signedTypes{DataType::Int8, DataType::Int16, DataType::Int32, DataType::Int64};
  // Libraries disagree on which field holds a UInt32, so the next wider type takes its place.
  constexpr std::array unsignedTypes{DataType::UInt8, DataType::UInt16, DataType::Int64, DataType::UInt64};
  switch (tag.kind) {
  case Tag::Kind::Bool:
    return DataType::Boolean;
  case Tag::Kind::Signed:
    return signedTypes.at(std::countr_zero(tag.bits / 8));
  case Tag::Kind::Unsigned:
    return unsignedTypes.at(std::countr_zero(tag.bits / 8));
  case Tag::Kind::Real:
    return tag.bits == 32 ? DataType::Float : DataType::Double;
  case Tag::Kind::Duration:
    return DataType::Double;
  default:
    return DataType::String;
  }
}

PayloadWriter::PayloadWriter(std::optional<int64_t> time) {
  if (time) {
    protozero::pbf_writer(bytes_).add_uint64(payload_field::timestamp, *time / os::millisecond);
  }
}

void PayloadWriter::addMetric(std::string_view name, DataType type, const std::string& value,
                              std::optional<int64_t> time, const Marks& marks) {
  protozero::pbf_writer payload(bytes_);
  protozero::pbf_writer metric(payload, payload_field::metrics);
  metric.add_string(metric_field::name, name.data(), name.size());
  if (time) {
    metric.add_uint64(metric_field::timestamp, *time / os::millisecond);
  }
  metric.add_uint32(metric_field::dataType, static_cast<uint32_t>(type));
  if (marks.historical) {
    metric.add_bool(metric_field::isHistorical, true);
  }
  if (marks.transient) {
    metric.add_bool(metric_field::isTransient, true);
  }
  if (marks.readOnly) {
    addReadOnly(metric, *marks.readOnly);
  }
  addValue(metric, type, value);
}

std::string PayloadWriter::finish(std::optional<uint8_t> sequence) {
  if (sequence) {
    protozero::pbf_writer(bytes_).add_uint64(payload_field::sequence, *sequence);
  }
  return std::move(bytes_);
}

std::optional<std::string> Metric::value(DataType assumed) const {
  const DataType actual = type == DataType::Unknown ? assumed : type;
  if (actual >= DataType::Int8 && actual <= DataType::UInt64) {
    return integerText(*this, actual <= DataType::Int64);
  }
  if (actual == DataType::Float && field == metric_field::floatValue) {
    std::array<char, 32> digits{};
    return std::string(
        digits.data(),
        std::to_chars(digits.data(), digits.data() + digits.size(), static_cast<float>(real)).ptr);
  }
  if (actual == DataType::Double && field == metric_field::doubleValue) {
    return plainDecimal(real);
  }
  if (actual == DataType::Boolean && field == metric_field::booleanValue) {
    return whole != 0 ? "1" : "0";
  }
  if ((actual == DataType::String || actual == DataType::Text) && field == metric_field::stringValue) {
    return text;
  }
  return std::nullopt;
}

std::optional<std::vector<Metric>> readMetrics(std::string_view payload) {
  try {
    std::vector<Metric> metrics;
    protozero::pbf_reader reader(payload.data(), payload.size());
    while (reader.next(payload_field::metrics, protozero::pbf_wire_type::length_delimited)) {
      metrics.push_back(readMetric(reader.get_message()));
    }
    return metrics;
  } catch (const protozero::exception&) {
    return std::nullopt;
  }
}

} // namespace stc::gateway::sparkplug
