// Finds the program's variables by name, and lists them.
#pragma once

#include "stc/description.hpp"

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace stc::rt {

/// Where a value lies in the state, and what it is.
struct Slot {
  const Type* type = nullptr;
  uint32_t offset = 0;
  int8_t bit = wholeBytes;

  [[nodiscard]] uint32_t size() const { return bit == wholeBytes ? type->size : 1; }
  [[nodiscard]] unsigned char* address() const { return program.state + offset; }
  [[nodiscard]] bool isAggregate() const { return type->kind == Kind::Array || type->kind == Kind::Struct; }
  [[nodiscard]] bool overlaps(const Slot& other) const;
  /// The bits that belong to the value, in each of its bytes.
  [[nodiscard]] unsigned mask() const { return bit == wholeBytes ? 0xFF : 1U << bit; }
  [[nodiscard]] bool isSameValue(const unsigned char* left, const unsigned char* right) const;
  /// Copies a value of `size()` bytes into the state. Of a bit's byte, only that bit is copied.
  void store(const unsigned char* bytes, unsigned char* state = program.state) const;

  bool operator==(const Slot&) const = default;
};

/// For a bit that no variable declares.
inline constexpr Type bitType{"BOOL", Kind::Bool, 1};

inline Slot slotOf(const Point& point) {
  return {&program.types[point.type], point.offset, point.bit};
}

struct Variable : Slot {
  std::string name;
  /// Its own flags, with retain, constant and hidden from whatever holds it.
  uint16_t flags = 0;
  /// For `word.3`: the word.
  std::optional<Slot> integer = std::nullopt;
};

/// `global`, `instance.block.member`, `table[3,1]`, `word.3`, `%IX0.3`; a unique name may drop its
/// program. The result is named as typed. Throws an Error that suggests a near name.
Variable findVariable(std::string_view name);
/// Whether `findVariable` finds something of that name, or several.
bool namesVariable(std::string_view name);
/// The variable that has this path, perhaps by its alias, under its own name.
std::optional<Variable> variableAtPath(std::string_view path);
/// Like `findVariable`, but for a single value only.
Variable findValue(std::string_view name);
std::vector<Variable> findValues(std::span<const std::string> names);

/// Splits `a,table[1,2]` at the commas outside brackets.
std::vector<std::string> splitNames(std::string_view names);

/// Globals and program instances, hidden ones included.
std::vector<Variable> rootVariables();
std::vector<Variable> variablesOf(Table<Point> points);
/// The inputs and outputs; when there are none, the pins of the program instances.
std::vector<Variable> defaultColumns();
/// The named variables, with each array or structure replaced by the values in it.
std::vector<Variable> findColumns(const std::vector<std::string>& names);

enum class Visit { Enter, Skip, Stop };

/// Visits a variable, then what it holds whenever the visitor answers Enter. False after a Stop.
bool walk(const Variable& variable, const std::function<Visit(const Variable&)>& visitor);

uint32_t elementCount(const Type& array);
/// A default `holder` stands for the state as a whole.
Variable memberOf(const Variable& holder, const Member& member);
/// `position` counts from 0.
Variable elementOf(const Variable& array, uint32_t position);

bool isInput(const Slot& slot);
bool isOutput(const Slot& slot);
enum class Image { Input, Output, Memory };
/// The part of the state in which the addresses of one size count. `bytes` is 0 for bits.
Region addressTable(Image image, uint32_t bytes);
/// Whether the slot lies in %I, %Q or %M.
bool isInImage(const Slot& slot);

} // namespace stc::rt
