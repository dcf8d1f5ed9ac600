#include "ir/type.hpp"

#include "ir/program.hpp"
#include "text/ranges.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace stc::ir {
namespace {

constexpr BigInt defaultStringCapacity = 80;

Type scalarType(TypeKind kind, std::string name, std::uint32_t size) {
  Type type{.kind = kind, .name = std::move(name), .size = size, .alignment = size};
  const BigInt values = BigInt{1} << type.bits();
  type.low = kind == TypeKind::Signed || (type.isTime() && !type.isShortTime()) ? -values / 2 : 0;
  type.high = type.low + values - 1;
  return type;
}

std::string describeArray(const Type& array) {
  std::string bounds;
  const Type* element = &array;
  do {
    bounds += bounds.empty() ? "" : ", ";
    bounds += element->isOpen ? "*" : toString(element->low) + ".." + toString(element->high);
    element = element->element;
  } while (element->isDimension);
  return fmt::format("ARRAY[{}] OF {}", bounds, describe(*element));
}

} // namespace

std::string toString(BigInt value) {
  const BigInt magnitude = value < 0 ? -value : value;
  const std::string rest = magnitude >= 10 ? toString(magnitude / 10) : "";
  return (value < 0 ? "-" : "") + rest + static_cast<char>('0' + magnitude % 10);
}

std::string describe(const Type& type) {
  if (!type.name.empty()) {
    return type.name;
  }
  switch (type.kind) {
  case TypeKind::String: {
    const std::string name = type.element->size == 1 ? "STRING" : "WSTRING";
    return type.high == defaultStringCapacity ? name : fmt::format("{}[{}]", name, toString(type.high));
  }
  case TypeKind::Array:
    return describeArray(type);
  case TypeKind::Pointer:
    return (type.isStrict ? "REF_TO " : "POINTER TO ") + describe(*type.element);
  case TypeKind::Reference:
    return "REFERENCE TO " + describe(*type.element);
  case TypeKind::Enum:
    return fmt::format("({}, ...)", type.enumerators.empty() ? "" : type.enumerators.front().name);
  default:
    return fmt::format("{}({}..{})", describe(*type.element), toString(type.low), toString(type.high));
  }
}

bool sameType(const Type& left, const Type& right) {
  if (&left == &right || left.is(TypeKind::Error) || right.is(TypeKind::Error)) {
    return true;
  }
  if (left.kind != right.kind || left.low != right.low || left.high != right.high ||
      left.isOpen != right.isOpen) {
    return false;
  }
  if (left.is(TypeKind::Enum)) {
    // The same list, spelled out twice.
    const auto same = [](const Enumerator& one, const Enumerator& other) {
      return sameName(one.name, other.name) && one.value == other.value;
    };
    return left.name.empty() && right.name.empty() && left.element == right.element &&
           std::ranges::equal(left.enumerators, right.enumerators, same);
  }
  if (left.is(TypeKind::Struct) || left.is(TypeKind::Block) || left.is(TypeKind::Interface)) {
    return false;
  }
  return left.element != nullptr && right.element != nullptr ? sameType(*left.element, *right.element)
                                                             : left.size == right.size;
}

bool derivesFrom(const Type& type, const Type& ancestor) {
  std::vector<const Type*> found{&type};
  for (std::size_t next = 0; next < found.size(); ++next) {
    std::vector<Type*> parents = found[next]->interfaces;
    parents.push_back(found[next]->base);
    for (const Type* parent : parents) {
      if (parent != nullptr && std::ranges::find(found, parent) == found.end()) {
        found.push_back(parent);
      }
    }
  }
  return std::ranges::find(found, &ancestor) != found.end();
}

BigInt wrapped(BigInt value, const Type& type) {
  const BigInt values = BigInt{1} << type.bits();
  const BigInt pattern = value & (values - 1);
  const bool isSigned = type.is(TypeKind::Signed) || type.low < 0;
  return isSigned && pattern >= values / 2 ? pattern - values : pattern;
}

void layOut(Type& type) {
  // Far past the limit on a program's data, and far from overflow.
  constexpr std::uint64_t ceiling = std::uint64_t{1} << 40U;
  if (type.is(TypeKind::Array)) {
    type.size = static_cast<std::uint64_t>(std::min<BigInt>(type.length() * type.element->size, ceiling));
    type.alignment = type.element->alignment;
    type.depth = type.element->depth + 1;
    return;
  }
  std::uint64_t end = type.base == nullptr ? 0 : type.base->size;
  const auto alignmentOf = [&](const Type& part) {
    return type.packing == 0 ? part.alignment : std::min(part.alignment, type.packing);
  };
  type.alignment = type.base == nullptr ? 1 : alignmentOf(*type.base);
  type.depth = type.base == nullptr ? 1 : type.base->depth + 1;
  const Variable* previous = nullptr;
  for (Variable* field : type.fields) {
    const bool sharesByte =
        field->bit >= 0 && !type.isUnion && previous != nullptr && previous->bit >= 0 && previous->bit < 7;
    if (sharesByte) {
      field->offset = previous->offset;
      field->bit = static_cast<std::int8_t>(previous->bit + 1);
    } else {
      field->offset = type.isUnion ? 0 : roundUp(end, alignmentOf(*field->type));
    }
    end = std::min(std::max(end, field->offset + field->type->size), ceiling);
    type.alignment = std::max(type.alignment, alignmentOf(*field->type));
    type.depth = std::max(type.depth, field->type->depth + 1);
    previous = field;
  }
  type.size = std::max<std::uint64_t>(roundUp(end, type.alignment), 1);
}

Types::Types()
    : error(add({.name = "an unknown type", .size = 1})), nothing(add({TypeKind::Void, "no value"})),
      anyInteger(add({TypeKind::AnyInteger, "an integer"})),
      anyReal(add({TypeKind::AnyReal, "a real number"})), anyPattern(add(*anyInteger)) {
  using enum TypeKind;
  const auto define = [&](TypeKind kind, std::uint32_t size, std::initializer_list<const char*> names) {
    Type* type = add(scalarType(kind, *names.begin(), size));
    for (const char* name : names) {
      elementary_[name] = type;
    }
    return type;
  };
  boolean = define(Bool, 1, {"BOOL"});
  bit = define(Bool, 1, {"BIT"});
  define(Signed, 1, {"SINT"});
  int16 = define(Signed, 2, {"INT"});
  dint = define(Signed, 4, {"DINT", "__XINT"});
  lint = define(Signed, 8, {"LINT"});
  define(Unsigned, 1, {"USINT"});
  define(Unsigned, 2, {"UINT"});
  udint = define(Unsigned, 4, {"UDINT", "__UXINT"});
  ulint = define(Unsigned, 8, {"ULINT"});
  byte = define(Bits, 1, {"BYTE"});
  define(Bits, 2, {"WORD"});
  dword = define(Bits, 4, {"DWORD", "__XWORD"});
  define(Bits, 8, {"LWORD"});
  real = define(Real, 4, {"REAL"});
  lreal = define(Real, 8, {"LREAL"});
  const auto defineTime = [&](Type* wideForm, Type* longForm) {
    Type* shortForm = add(scalarType(wideForm->kind, wideForm->name, 4));
    shortForm->tick = shortForm->is(Date, DateAndTime) ? 1'000'000'000 : 1'000'000;
    longForm->isLong = true;
    times_[wideForm->kind] = {shortForm, wideForm, longForm};
  };
  time = define(Duration, 8, {"TIME"});
  defineTime(time, define(Duration, 8, {"LTIME"}));
  defineTime(define(Date, 8, {"DATE"}), define(Date, 8, {"LDATE"}));
  defineTime(define(TimeOfDay, 8, {"TOD", "TIME_OF_DAY"}), define(TimeOfDay, 8, {"LTOD", "LTIME_OF_DAY"}));
  defineTime(define(DateAndTime, 8, {"DT", "DATE_AND_TIME"}),
             define(DateAndTime, 8, {"LDT", "LDATE_AND_TIME"}));
  character = define(Char, 1, {"CHAR"});
  wideCharacter = define(Char, 2, {"WCHAR"});
  elementary_["STRING"] = string(character, defaultStringCapacity);
  elementary_["WSTRING"] = string(wideCharacter, defaultStringCapacity);
  anyPointer = pointer(Pointer, byte);
  anyPointer->name = "an address";
  zeroOrOne = add(*dint);
  counterWord = add(scalarType(Unsigned, "WORD", 2));
  internal_ = {{"__TIME", time}, {"__DT", wideTime(DateAndTime)}, {"__COUNT", counterWord}};
}

Type* Types::internal(std::string_view name) const {
  const auto found = internal_.find(name);
  return found == internal_.end() ? nullptr : found->second;
}

Type* Types::elementary(std::string_view name) const {
  const auto found = elementary_.find(name);
  return found == elementary_.end() ? nullptr : found->second;
}

std::vector<std::string> Types::elementaryNames() const {
  return transformed(elementary_, &NameMap<Type*>::value_type::first);
}

Type* Types::integer(TypeKind kind, std::uint64_t size) const {
  constexpr std::array<std::array<std::string_view, 4>, 3> names{{{"SINT", "INT", "DINT", "LINT"},
                                                                  {"USINT", "UINT", "UDINT", "ULINT"},
                                                                  {"BYTE", "WORD", "DWORD", "LWORD"}}};
  assert(kind == TypeKind::Signed || kind == TypeKind::Unsigned || kind == TypeKind::Bits);
  const std::size_t row = kind == TypeKind::Signed ? 0 : kind == TypeKind::Unsigned ? 1 : 2;
  return elementary(names.at(row).at(std::bit_width(size) - 1));
}

Type* Types::add(Type type) {
  return &all_.emplace_back(std::move(type));
}

Type* Types::string(Type* unit, BigInt capacity) {
  Type*& type = strings_[{unit, capacity}];
  if (type == nullptr) {
    type = add({.kind = TypeKind::String,
                .size = static_cast<std::uint64_t>(capacity + 1) * unit->size,
                .alignment = unit->alignment,
                .high = capacity,
                .element = unit});
  }
  return type;
}

Type* Types::array(Type* element, BigInt low, BigInt high) {
  return add({.kind = TypeKind::Array,
              .low = low,
              .high = high,
              .element = element,
              .completed = Progress::NotStarted});
}

Type* Types::pointer(TypeKind kind, Type* target) {
  Type type = scalarType(kind, "", 4);
  type.element = target;
  return add(std::move(type));
}

} // namespace stc::ir
