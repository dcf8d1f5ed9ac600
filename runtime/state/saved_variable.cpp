#include "runtime/state/saved_variable.hpp"

#include "runtime/shared/text.hpp"

#include <algorithm>
#include <array>
#include <cassert>

namespace stc::rt {
namespace {

constexpr std::string_view arrayPrefix = "array of ";

/// Stores spell types out, so that they outlive any change to `Kind`.
struct SavedKind {
  Kind kind;
  std::string_view word;
  /// The word is followed by the number of bits.
  bool namesBits;
  /// A set of sizes in bytes, each a bit; 0 for any size.
  unsigned sizes;
};

constexpr std::array savedKinds{SavedKind{Kind::Bool, "bool", false, 1},
                                SavedKind{Kind::Signed, "signed", true, 1 | 2 | 4 | 8},
                                SavedKind{Kind::Unsigned, "unsigned", true, 1 | 2 | 4 | 8},
                                SavedKind{Kind::Real, "real", true, 4 | 8},
                                SavedKind{Kind::Duration, "duration", false, 8},
                                SavedKind{Kind::Date, "date", false, 8},
                                SavedKind{Kind::TimeOfDay, "time of day", false, 8},
                                SavedKind{Kind::DateAndTime, "date and time", false, 8},
                                SavedKind{Kind::Char, "character", true, 1 | 2},
                                SavedKind{Kind::String, "string", false, 0},
                                SavedKind{Kind::WideString, "wide string", false, 0},
                                SavedKind{Kind::Enum, "enumeration", false, 1 | 2 | 4 | 8}};

std::string spellingOf(const SavedKind& saved, uint32_t size) {
  return saved.namesBits ? concat(saved.word, ' ', uint64_t{size} * 8) : std::string(saved.word);
}

} // namespace

bool SavedVariable::isArray() const {
  return type.starts_with(arrayPrefix);
}

std::optional<Type> SavedVariable::valueType() const {
  const std::string_view spelling = std::string_view(type).substr(isArray() ? arrayPrefix.size() : 0);
  const bool isPowerOfTwo = (valueSize & (valueSize - 1)) == 0;
  for (const SavedKind& saved : savedKinds) {
    const bool hasSize = saved.sizes == 0 || (isPowerOfTwo && (saved.sizes & valueSize) != 0);
    if (hasSize && spelling == spellingOf(saved, valueSize)) {
      return Type{.name = "", .kind = saved.kind, .size = valueSize};
    }
  }
  return std::nullopt;
}

const unsigned char* SavedVariable::valueAt(uint32_t position) const {
  assert(position < count && values.size() == std::size_t{count} * valueSize);
  return reinterpret_cast<const unsigned char*>(values.data()) + std::size_t{position} * valueSize;
}

void SavedVariable::takeValues(const Type& element, const unsigned char* bytes, int8_t bit) {
  values.clear();
  if (bit != wholeBytes) {
    valueSize = 1;
    values += static_cast<char>(*bytes >> bit & 1);
  } else if (timeKindOf(element)) {
    valueSize = sizeof(int64_t);
    for (std::size_t position = 0; position < count; ++position) {
      const int64_t time = loadInteger(element, bytes + position * element.size);
      values.append(reinterpret_cast<const char*>(&time), sizeof time);
    }
  } else {
    valueSize = element.size;
    values.append(reinterpret_cast<const char*>(bytes), std::size_t{count} * valueSize);
  }
}

ValueRow::ValueRow(const Variable& variable)
    : isArray(variable.type->kind == Kind::Array),
      first{isArray ? &program.types[variable.type->element] : variable.type, variable.offset, variable.bit},
      low(isArray ? variable.type->low : 0), count(isArray ? elementCount(*variable.type) : 1),
      elementNames(isArray ? enumeratorsOf(*variable.type) : Table<Enumerator>()) {}

SavedVariable saveVariable(const Variable& variable, const unsigned char* bytes) {
  const ValueRow row(variable);
  const Type& type = *row.first.type;
  const auto* kind = std::ranges::find(savedKinds, type.kind, &SavedKind::kind);
  assert(kind != savedKinds.end());
  SavedVariable saved{.name = variable.name,
                      .type = concat(row.isArray ? arrayPrefix : "", spellingOf(*kind, type.size)),
                      .low = row.low,
                      .count = row.count};
  for (const Enumerator& enumerator : type.kind == Kind::Enum ? enumeratorsOf(type) : row.elementNames) {
    saved.enumerators.emplace_back(enumerator.name, enumerator.value);
  }
  saved.takeValues(type, bytes, variable.bit);
  return saved;
}

} // namespace stc::rt
