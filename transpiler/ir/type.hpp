// The types of a checked program.
#pragma once

#include "syntax/tree.hpp"

#include <concepts>
#include <deque>
#include <map>

namespace stc::ir {

using syntax::BigInt;
struct Unit;
struct Variable;

inline constexpr BigInt maxStringCapacity = 1'000'000;

enum class TypeKind {
  /// Of something whose error has been reported. It fits everywhere, so errors do not cascade.
  Error,
  Void,
  /// Of literals that have not met a type yet.
  AnyInteger,
  AnyReal,
  Bool,
  Signed,
  Unsigned,
  Bits,
  Real,
  Duration,
  Date,
  TimeOfDay,
  DateAndTime,
  Char,
  String,
  Enum,
  Array,
  Struct,
  /// A function block, class or program.
  Block,
  Interface,
  Pointer,
  Reference,
};

/// How far a declaration that is resolved on demand has come. Meeting one under way means a cycle.
enum class Progress { NotStarted, UnderWay, Done };

struct Enumerator {
  std::string name;
  BigInt value = 0;
  Location where;
};

struct Type {
  TypeKind kind = TypeKind::Error;
  /// Empty for a type that is spelled out where it is used.
  std::string name;
  Location where;
  std::uint64_t size = 0;
  std::uint32_t alignment = 1;
  /// How many structures and arrays nest in it.
  std::uint32_t depth = 0;
  /// An integer's range, an array's bounds, or in `high` a string's capacity.
  BigInt low = 0;
  BigInt high = 0;
  /// An array's element, a string's character, a pointer's target, or what an enumeration or subrange
  /// is stored as.
  Type* element = nullptr;

  /// A time is a count of ticks, each of this many nanoseconds.
  std::int64_t tick = 1;
  /// LTIME, LDATE, LTOD, LDT.
  bool isLong = false;
  /// ARRAY[*]
  bool isOpen = false;
  /// An array that is a further dimension of the one around it.
  bool isDimension = false;
  bool isUnion = false;
  /// The most bytes that a field is aligned to; 0 for no limit.
  std::uint32_t packing = 0;
  /// REF_TO, or an enumeration that does not mix with integers.
  bool isStrict = false;

  std::vector<Enumerator> enumerators;
  /// What an enumeration or subrange starts as, unless a declaration says otherwise.
  BigInt start = 0;
  /// An enumeration with the attribute `to_string`.
  bool convertsToName = false;

  Type* base = nullptr;
  std::vector<Type*> interfaces;
  /// What takes room in a value, after its base.
  std::vector<Variable*> fields;
  /// Every variable that can be named, without the base's.
  NameMap<Variable*> members;
  /// Methods and actions by name; accessors as `get$name` and `set$name`.
  NameMap<Unit*> methods;
  /// The body of a block.
  Unit* unit = nullptr;
  /// Gives a zeroed structure or block its initial values.
  Unit* initialiser = nullptr;
  /// The instance that a PROGRAM's own name means; null when it has several.
  Variable* soleInstance = nullptr;
  /// What a block with dynamic dispatch holds in its first four bytes.
  std::uint32_t classId = 0;

  Progress declared = Progress::Done;
  Progress completed = Progress::Done;
  const syntax::StructType* structSyntax = nullptr;
  const syntax::Scope* scope = nullptr;

  /// Whether it is of any of these kinds.
  [[nodiscard]] bool is(std::same_as<TypeKind> auto... wanted) const { return ((kind == wanted) || ...); }
  [[nodiscard]] bool isUntyped() const { return is(TypeKind::AnyInteger) || is(TypeKind::AnyReal); }
  [[nodiscard]] bool isInteger() const {
    return is(TypeKind::AnyInteger, TypeKind::Signed, TypeKind::Unsigned, TypeKind::Bits);
  }
  [[nodiscard]] bool isReal() const { return is(TypeKind::AnyReal) || is(TypeKind::Real); }
  [[nodiscard]] bool isNumber() const { return isInteger() || isReal(); }
  [[nodiscard]] bool isTime() const {
    return is(TypeKind::Duration, TypeKind::Date, TypeKind::TimeOfDay, TypeKind::DateAndTime);
  }
  /// A time or date of 32 bits, without a sign. The others are signed nanoseconds.
  [[nodiscard]] bool isShortTime() const { return isTime() && size == 4; }
  /// WCHAR or WSTRING.
  [[nodiscard]] bool isWideText() const {
    return is(TypeKind::String) ? element->size > 1 : is(TypeKind::Char) && size > 1;
  }
  [[nodiscard]] bool isText() const { return is(TypeKind::Char) || is(TypeKind::String); }
  [[nodiscard]] bool isAggregate() const { return is(TypeKind::Array, TypeKind::Struct, TypeKind::Block); }
  [[nodiscard]] bool isAddress() const {
    return is(TypeKind::Interface, TypeKind::Pointer, TypeKind::Reference);
  }
  [[nodiscard]] bool isScalar() const { return !isAggregate() && !is(TypeKind::String); }
  [[nodiscard]] bool isSubrange() const { return isInteger() && element != nullptr; }
  [[nodiscard]] bool holds(BigInt value) const { return value >= low && value <= high; }
  [[nodiscard]] BigInt length() const { return high - low + 1; }
  [[nodiscard]] std::uint32_t bits() const {
    return is(TypeKind::Bool) ? 1 : static_cast<std::uint32_t>(size * 8);
  }
};

/// What an array holds, past all its dimensions. Any other type is its own.
template <class AnyType>
AnyType* innermostElement(AnyType* type) {
  return type->is(TypeKind::Array) ? innermostElement<AnyType>(type->element) : type;
}

/// The integer that holds an enumeration or subrange, which can take any of its values. Any other type is its
/// own.
inline const Type& storedType(const Type& type) {
  return type.is(TypeKind::Enum) || type.isSubrange() ? *type.element : type;
}

inline std::uint64_t roundUp(std::uint64_t offset, std::uint64_t alignment) {
  return (offset + alignment - 1) / alignment * alignment;
}

/// As a message names it: `INT`, `ARRAY[1..4] OF STRING[10]`.
std::string describe(const Type& type);
std::string toString(BigInt value);

/// Whether values of one type are laid out as, and mean the same as, those of the other.
bool sameType(const Type& left, const Type& right);
/// Whether a type is, extends or implements another.
bool derivesFrom(const Type& type, const Type& ancestor);
/// A value cut to an integer type's width.
BigInt wrapped(BigInt value, const Type& type);
/// Computes a structure's or array's size and its fields' offsets, from those of its parts.
void layOut(Type& type);

/// Owns every type.
class Types {
public:
  Types();
  Types(const Types&) = delete;
  Types& operator=(const Types&) = delete;

  /// Null for any other name.
  [[nodiscard]] Type* elementary(std::string_view name) const;
  /// The same for the names that only stc's libraries and rewrites use, which no dialect changes.
  [[nodiscard]] Type* internal(std::string_view name) const;
  [[nodiscard]] std::vector<std::string> elementaryNames() const;
  [[nodiscard]] Type* integer(TypeKind kind, std::uint64_t size) const;
  /// TIME, DATE, TOD or DT, in 32 or in 64 bits.
  [[nodiscard]] Type* shortTime(TypeKind kind) const { return times_.at(kind).shortForm; }
  [[nodiscard]] Type* wideTime(TypeKind kind) const { return times_.at(kind).wideForm; }
  /// LTIME, LDATE, LTOD or LDT.
  [[nodiscard]] Type* longTime(TypeKind kind) const { return times_.at(kind).longForm; }

  Type* add(Type type);
  Type* string(Type* unit, BigInt capacity);
  Type* array(Type* element, BigInt low, BigInt high);
  Type* pointer(TypeKind kind, Type* target);

  [[nodiscard]] std::deque<Type>& all() { return all_; }

private:
  struct TimeForms {
    Type* shortForm;
    Type* wideForm;
    Type* longForm;
  };

  std::deque<Type> all_;
  std::map<TypeKind, TimeForms> times_;
  NameMap<Type*> elementary_;
  NameMap<Type*> internal_;
  std::map<std::pair<Type*, BigInt>, Type*> strings_;

public:
  Type* error;
  Type* nothing;
  Type* anyInteger;
  Type* anyReal;
  /// The nominal type of NOT on a literal: a pattern that takes any width.
  Type* anyPattern;
  /// Where the literals 0 and 1 meet at a label of IL, and may yet be used as a BOOL.
  Type* zeroOrOne;
  /// The WORD of a vendor's counter. It mixes silently with INT, which the standard's counters have.
  Type* counterWord;
  Type* boolean;
  /// A BOOL that a structure packs.
  Type* bit;
  Type* byte;
  Type* dword;
  Type* int16;
  Type* dint;
  Type* udint;
  Type* lint;
  Type* ulint;
  Type* real;
  Type* lreal;
  Type* time;
  Type* character;
  Type* wideCharacter;
  /// Of NULL, and of ADR: fits any pointer.
  Type* anyPointer;
};

} // namespace stc::ir
