// How generated code describes a program to the runtime: its state, types, tasks and tests.
#pragma once

#include <stddef.h>
#include <stdint.h>

namespace stc::rt {

template <class Item>
struct Table {
  const Item* items = nullptr;
  uint32_t count = 0;

  [[nodiscard]] const Item* begin() const { return items; }
  [[nodiscard]] const Item* end() const { return items + count; }
  const Item& operator[](size_t index) const { return items[index]; }
};

enum class Kind : uint8_t {
  Bool,
  /// Integers, bit strings and subranges, from `low` to `high`. Unsigned ones read `high` as unsigned.
  Signed,
  Unsigned,
  Real,
  /// These four are signed 64-bit nanoseconds; dates count from 1970.
  Duration,
  Date,
  TimeOfDay,
  DateAndTime,
  /// One byte in the program's code page, or one UTF-16 unit.
  Char,
  /// `size` bytes that end in a NUL.
  String,
  WideString,
  /// Stored as its `element` type; `first` and `count` select from the enumerators.
  Enum,
  /// Of `element`, from `low` to `high`. Each further dimension is a nested array.
  /// In a chart's tables, `first` and `count` select enumerators that name the elements.
  Array,
  /// A structure, union or instance; `first` and `count` select from the members.
  Struct,
  /// A pointer, reference or interface: 32 bits that mean something only to this very program.
  /// `element` is what it leads to; that of an interface is the interface itself.
  Pointer,
};

struct Type {
  const char* name;
  Kind kind;
  uint32_t size;
  uint32_t element = 0;
  uint32_t first = 0;
  uint32_t count = 0;
  int64_t low = 0;
  int64_t high = 0;
  /// Of a structure or instance: what it extends and implements, each name followed by a comma.
  const char* ancestors = "";
  /// What an instance holds in its first four bytes; 0 when no call depends on its class.
  uint32_t classId = 0;
  bool isUnion = false;
};

struct Enumerator {
  const char* name;
  int64_t value;
};

namespace flag {
/// Applies to everything inside the member too.
inline constexpr uint16_t retain = 1;
inline constexpr uint16_t constant = 2;
/// Made up by stc: left out of listings.
inline constexpr uint16_t hidden = 4;
/// The offset counts from the start of the state, not of the enclosing structure.
inline constexpr uint16_t absolute = 8;
/// A root that is a program instance, whose name may be dropped from a unique path.
inline constexpr uint16_t instance = 16;
/// VAR_INPUT and VAR_OUTPUT.
inline constexpr uint16_t inputPin = 32;
inline constexpr uint16_t outputPin = 64;
/// The program writes single bits of it, or of its elements, so each bit may belong to another task.
inline constexpr uint16_t bitwise = 128;
/// Ends the `retain` of whatever holds the member.
inline constexpr uint16_t nonRetain = 256;
/// An integer, or an array of them, that the program may use for an address.
inline constexpr uint16_t holdsAddress = 512;
} // namespace flag

/// `bit` of a value that has whole bytes to itself.
inline constexpr int8_t wholeBytes = -1;

struct Member {
  /// May hold dots: `GS1.X`, `%IX0.3`.
  const char* name;
  uint32_t type;
  uint32_t offset;
  uint16_t flags = 0;
  int8_t bit = wholeBytes;
  /// A second name: `GVL.x` for a global, the former name of hidden state.
  const char* alias = nullptr;
};

/// An input or output of the PLC, or a variable with an ISaGRAF network address.
struct Point {
  const char* name;
  uint32_t type;
  uint32_t offset;
  int8_t bit = wholeBytes;
  uint16_t networkAddress = 0;
};

struct Region {
  uint32_t offset = 0;
  uint32_t size = 0;
};

/// A stretch of one unit's source.
struct Place {
  const char* file;
  uint32_t line;
  const char* unit;
  /// The box of a drawing, or empty.
  const char* element;
  /// The type of the block or program that the unit works on; negative when it has none.
  int32_t selfType = -1;
};

/// Lines count from their place, so that moving a unit in its file does not change its code.
struct Site {
  const Place* place = nullptr;
  int32_t offset = 0;
  /// `instanceTag(&self)` in a unit whose place has a `selfType`. In a function, that of a variable of the
  /// instance that called it, or 0.
  uint32_t instance = 0;

  [[nodiscard]] uint32_t line() const { return place->line + offset; }
};

/// The low half of an instance's address. That finds it in the state, and keeps a Site in two registers.
inline uint32_t instanceTag(const void* self) {
  return static_cast<uint32_t>(reinterpret_cast<uintptr_t>(self));
}

struct TaskOutput {
  /// Into the program's outputs.
  uint32_t index;
};

struct Task {
  const char* name;
  /// Nanoseconds; 0 for a task that only has a trigger.
  int64_t interval;
  uint32_t priority;
  /// Nanoseconds; 0 for the default.
  int64_t watchdog;
  void (*scan)();
  /// SINGLE: the task runs once each time that this becomes true, and not periodically while it is.
  bool (*trigger)();
  /// The program instances that it runs.
  Table<Region> programs = {};
  /// The outputs that it is known to write.
  Table<TaskOutput> outputs = {};
};

struct Test {
  const char* name;
  Site site;
  /// Runs SETUP, the test and TEARDOWN, on a state that has been initialised.
  void (*run)();
};

enum class ProbeKind : uint8_t { Line, Branch, Step, Transition };

/// What one coverage counter counts.
struct Probe {
  ProbeKind kind;
  Site site;
  /// For a branch: the decision that it belongs to, numbered through the program.
  uint32_t decision;
  /// For a step or transition.
  const char* name;
};

/// What the bytes of a STRING stand for.
struct CodePage {
  /// The characters of bytes 128 to 255, with 0 for a byte that starts a pair. Null when strings are UTF-8.
  const char16_t* singleBytes = nullptr;
  /// Two units for each character of two bytes: the bytes, first one high, then the character.
  /// Where a character has several codes, the one that is written for it comes first.
  Table<char16_t> doubleBytes;
};

struct Program {
  /// All of the program's state, as plain data.
  unsigned char* state;
  uint32_t stateSize;
  /// Gives the whole state its initial values. May be called again, for a reset.
  void (*initialise)();

  /// The process images, %I, %Q and %M.
  Region inputImage;
  Region outputImage;
  Region memoryImage;
  /// What more than one task can reach: the images, globals, and programs that are used by name.
  /// It comes first in the state.
  Region shared;

  Table<Type> types;
  Table<Member> members;
  Table<Enumerator> enumerators;
  /// Globals and program instances.
  Table<Member> roots;
  /// In wiring order.
  Table<Point> inputs;
  Table<Point> outputs;
  Table<Point> networkVariables;
  CodePage codePage;

  /// By priority, 0 first, then as declared.
  Table<Task> tasks;
  /// Nanoseconds in a simulated cycle: the greatest common divisor of the intervals.
  int64_t tick;

  /// Each is null when the program has none.
  void (*onFirstScan)();
  void (*onStop)();
  void (*onFault)();
  /// Raises a fault for the first invariant that does not hold.
  void (*checkInvariants)();
  /// Notes those that do not hold in `brokenAssumptions`.
  void (*checkAssumptions)();

  Table<Test> tests;
  Table<Probe> probes;
  /// One for each probe. They are no part of the state.
  uint64_t* counters;
  /// Ends the life of the state's instances, before a reset and when the PLC shuts down. May be null.
  void (*onExit)() = nullptr;

  /// Each size of address has its own table: those of X, B, W, D and L in %I, then in %Q, then in %M.
  bool separatesSizes = false;
  Region addressTables[15]{};

  /// Where the blocks of __NEW lie, without the rest of their arena, and the types that they are made for.
  Region arena{};
  Table<uint32_t> allocatedTypes = {};
};

/// Defined by generated code.
extern const Program program;

inline Table<Member> membersOf(const Type& structure) {
  return {program.members.items + structure.first, structure.count};
}

} // namespace stc::rt
