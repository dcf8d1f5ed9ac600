// The typed program: everything that the code generator needs, with every name resolved.
#pragma once

#include "ir/statement.hpp"

namespace stc::ir {

enum class Storage {
  /// In a function's frame.
  Local,
  /// In a structure or instance.
  Field,
  /// In the state.
  Global,
  /// In one of the process images, where other variables may overlay it.
  Image,
};

/// Cells hold hierarchical addresses such as %IW0.1.2, which overlay nothing.
enum class Area { Input, Output, Memory, Cells };

/// How a unit holds a local variable or an input. All but the first are optimisations.
enum class Holding {
  /// As in the state. A string is its characters and a NUL.
  Stored,
  /// A string with its length.
  Buffer,
  /// It refers to a value that lies elsewhere and stays as it is: an input, a part of one, or a literal.
  View,
  /// It stands for the stored string `measured`, and keeps that string's length.
  Measured,
};

struct Variable {
  std::string name;
  Location where;
  Type* type = nullptr;
  Storage storage = Storage::Local;
  syntax::Section section = syntax::Section::Local;
  /// From the start of its structure, the state, or its image.
  std::uint64_t offset = 0;
  /// For a BOOL that is one bit of a byte; otherwise -1.
  std::int8_t bit = -1;
  Area area = Area::Input;
  /// Set on the PLC's inputs and outputs.
  syntax::Direction io = syntax::Direction::None;
  std::string address;
  /// A second name for the runtime: `GVL.x` for a global, the former name of hidden state.
  std::string alias;

  bool constant = false;
  bool retain = false;
  /// Not retained, even inside a retained instance.
  bool nonRetain = false;
  bool hidden = false;
  /// A program instance at the top of the state.
  bool isInstance = false;
  /// More than one task may reach it.
  bool isShared = false;
  /// A parameter that the caller passes as a place.
  bool byReference = false;
  bool isWritten = false;
  /// Its address is taken, or it is passed as a place.
  bool escapes = false;
  /// A temporary that holds a value on its way. It has whatever type that value has, and writing it is no
  /// effect.
  bool isIntermediate = false;
  /// The program writes single bits of it, so each of its bits may belong to another task.
  bool isWrittenBitwise = false;
  Holding holding = Holding::Stored;
  Expr measured = nullptr;

  /// The type or unit that declares it; both are null for a global.
  Type* container = nullptr;
  Unit* owner = nullptr;
  /// The lower and upper bound of each dimension of an ARRAY[*].
  std::vector<Variable*> bounds;
  /// What the name means in the unit's body: the global of a VAR_EXTERNAL, the edge of an R_EDGE input.
  Variable* standsFor = nullptr;

  const syntax::Variable* syntax = nullptr;
  const syntax::Scope* scope = nullptr;
  Progress typed = Progress::Done;
  Progress valued = Progress::NotStarted;
  /// The value of a constant that is known at compile time.
  Expr value = nullptr;
  /// Initial values are given in this order, constants first.
  std::size_t order = 0;
};

enum class UnitKind {
  Function,
  /// The body of a function block or program.
  Body,
  /// Also an accessor or action.
  Method,
  /// Calls one of `targets`, by the class of its instance.
  Dispatcher,
  Initialiser,
  /// Called by the runtime: a task, a handler, a test.
  Entry,
};

struct Unit {
  UnitKind kind = UnitKind::Function;
  std::string name;
  Location where;
  /// The type of the instance that it runs on.
  Type* self = nullptr;
  Variable* result = nullptr;
  /// Created when the body or a caller mentions ENO.
  Variable* enableOut = nullptr;
  /// Its inputs, outputs and in-outs, as declared.
  std::vector<Variable*> pins;
  /// What a call passes: a function's pins, each followed by its bounds.
  std::vector<Variable*> parameters;
  /// They start as zeros.
  std::vector<Variable*> locals;
  Statements body;

  /// For a dispatcher: the unit to call for each class.
  std::vector<std::pair<Type*, Unit*>> targets;
  /// For a dispatcher: the method that it stands for.
  Unit* declared = nullptr;
  /// The user writes it in C++.
  bool isExternal = false;
  /// The runtime's header has it under this name.
  std::string native;

  /// It runs only while the monitor shows its POU, so it is built quickly, not well.
  bool isWatchedCopy = false;

  /// It may change something other than its own locals.
  bool hasEffects = false;
  std::vector<Unit*> callees;

  const syntax::Unit* syntax = nullptr;
  const syntax::Action* action = nullptr;
  const syntax::Scope* scope = nullptr;
  NameMap<Variable*> names;
  Progress signature = Progress::Done;

  [[nodiscard]] bool isWrittenInCpp() const { return isExternal || !native.empty(); }
  /// It hands its arguments to other code.
  [[nodiscard]] bool onlyForwards() const { return kind == UnitKind::Dispatcher || isWrittenInCpp(); }
  /// For a dispatcher whose method no class overrides: that method. Otherwise null.
  [[nodiscard]] Unit* onlyTarget() const {
    return targets.size() == 1 && targets.front().first == nullptr ? targets.front().second : nullptr;
  }
  /// Whether a string or structure input needs a copy, because it or the caller's original may change.
  [[nodiscard]] bool mustCopyInput(const Variable& input) const {
    return input.isWritten || input.escapes || hasEffects;
  }
};

struct Task {
  std::string name;
  std::int64_t interval = 0;
  std::uint32_t priority = 0;
  std::int64_t watchdog = 0;
  Unit* scan = nullptr;
  Unit* trigger = nullptr;
  /// The program instances that `scan` calls.
  std::vector<const Variable*> programs;
  /// The indices of the program's outputs that it writes.
  std::vector<std::size_t> outputs;
};

/// A name for a place in the state.
struct NamedPlace {
  std::string name;
  const Variable* variable = nullptr;
  Type* type = nullptr;
  std::uint64_t offset = 0;
  std::int8_t bit = -1;
  /// The name with its list of globals in front, or empty.
  std::string alias;
};

struct Probe {
  enum class Kind { Line, Branch, Step, Transition };
  Kind kind = Kind::Line;
  Location where;
  std::uint32_t decision = 0;
  std::string name;
};

/// An `{assert}` or a `{reachable}`. The code that checks it passes its number, from 1, to IsChecked.
struct Property {
  /// It says that something can be reached, so its check fails when that is.
  bool isGoal = false;
  Location where;
  std::string text;
};

struct Region {
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
};

struct Program {
  /// The code page of STRING values; empty when the user named none.
  std::string codePage;
  Types types;
  /// Each after the types that it contains.
  std::vector<Type*> structures;
  std::deque<Unit> units;

  /// By area. They come first in the state.
  std::array<Region, 4> images;
  /// Empty unless each size has its own table: then those of X, B, W, D and L in %I, in %Q and in %M.
  std::vector<Region> addressTables;
  /// The rest of the state, by offset.
  std::vector<Variable*> globals;
  std::uint64_t sharedSize = 0;
  std::uint64_t stateSize = 0;
  /// The bytes that __NEW hands out, or 0. Their arena is the last part of the state, from `arenaOffset` on.
  std::uint64_t arenaCapacity = 0;
  std::uint64_t arenaOffset = 0;
  /// Located globals, direct addresses, and other names for parts of the state.
  std::vector<NamedPlace> aliases;
  std::vector<NamedPlace> inputs;
  std::vector<NamedPlace> outputs;
  std::vector<NamedPlace> networkVariables;

  Unit* initialise = nullptr;
  std::vector<Task> tasks;
  std::int64_t tick = 0;
  Unit* onFirstScan = nullptr;
  Unit* onStop = nullptr;
  Unit* onFault = nullptr;
  /// Calls FB_Exit of the instances in the state.
  Unit* onExit = nullptr;
  Unit* checkInvariants = nullptr;
  Unit* checkAssumptions = nullptr;
  std::vector<Property> properties;
  std::vector<Unit*> tests;
  std::vector<Probe> probes;

  // Storage for what the above points to.
  std::deque<Variable> variables;
  std::deque<Expression> expressions;
  std::deque<Statement> statements;
  std::deque<std::u16string> texts;
  std::deque<std::string> remarks;
  std::deque<Statements> sequences;
  std::deque<Table> tables;

  [[nodiscard]] const Region& image(Area area) const { return images[static_cast<std::size_t>(area)]; }
  /// The units that the runtime calls.
  [[nodiscard]] std::vector<Unit*> entries() const;
  [[nodiscard]] std::vector<Unit*> allUnits();
};

/// A structure's or block's own fields and located variables, as declared.
std::vector<const Variable*> membersOf(const Type& type);

/// The given units and all that they can call, each before its callers where recursion allows.
std::vector<Unit*> reachableFrom(const std::vector<Unit*>& roots);

} // namespace stc::ir
