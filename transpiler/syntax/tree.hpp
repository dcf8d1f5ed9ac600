// The syntax tree: bodies in each language, units, configurations and the whole project.
#pragma once

#include "syntax/dialect.hpp"
#include "syntax/statement.hpp"
#include "text/diagnostics.hpp"
#include "text/names.hpp"

#include <algorithm>
#include <optional>

namespace stc::syntax {

/// One line of IL.
struct Instruction {
  std::vector<Name> labels;
  /// As written: `LD`, `ANDN`, `)`, a function. Empty on a line that has only labels.
  Name op;
  /// The operator is followed by `(`.
  bool deferred = false;
  std::vector<ExpressionPtr> operands;
  /// The list of `CAL block(...)` or `function(name := ...)`.
  std::optional<std::vector<Argument>> arguments;

  /// CAL, with or without modifiers.
  [[nodiscard]] bool isCall() const {
    static const NameSet spellings{"CAL", "CALC", "CALN", "CALCN", "CALNC"};
    return spellings.contains(op.text);
  }
};

struct InstructionList {
  std::vector<Instruction> instructions;
};

struct Chart;
/// An LD or FBD drawing: see network.hpp.
struct Network;

using Body =
    std::variant<Statements, InstructionList, std::shared_ptr<const Chart>, std::shared_ptr<const Network>>;

enum class Qualifier { N, R, S, P, P0, P1, L, D, SD, DS, SL };

struct Association {
  /// One of the unit's actions or a BOOL variable, as written: `fill`, `valves[1]`, `status.3`.
  Name action;
  /// The same as an expression. Null for an action that is drawn in place.
  ExpressionPtr target;
  Qualifier qualifier = Qualifier::N;
  ExpressionPtr duration;
  /// The code of an action that is written in place, for drawings of the chart.
  std::string text;
};

struct Step {
  Name name;
  bool initial = false;
  std::vector<Association> associations;
  /// Actions that run once, as the step is entered and left; empty names for none.
  Name entryAction;
  Name exitAction;
  /// Only in a chart in CODESYS's order: what it calls in every scan, and the time that raises SFCError.
  Name activeAction;
  ExpressionPtr maximumTime;
  /// What the user has noted on it, for drawings of the chart.
  std::string comment;
};

struct Transition {
  Location where;
  /// May be empty.
  Name name;
  /// Empty for a source transition.
  std::vector<Name> from;
  /// Empty for a sink transition.
  std::vector<Name> to;
  std::optional<std::int64_t> priority;
  /// Runs before the condition is read: IL that leaves the current result, or a drawing that sets a
  /// temporary. Usually empty.
  Body prelude;
  ExpressionPtr condition;
  /// The condition as written, for drawings of the chart.
  std::string text;
};

struct Chart {
  std::vector<Step> steps;
  std::vector<Transition> transitions;
  /// LD and FBD that is drawn beside the steps. It runs in every scan, before the chart.
  std::vector<Body> drawings;
  /// A scan calls the steps' own actions, then runs the associated ones by name, and tests the transitions
  /// last. Those fire in the next scan.
  bool inCodesysOrder = false;
  /// In that order: what runs before the transitions are tested, whichever steps are active.
  Statements beforeTests;
  /// Flags that the chart's settings turn off, so that variables of these names are ordinary ones.
  NameSet unusedFlags;
};

/// A named body that shares its unit's variables. It is called like a method without arguments.
struct Action {
  Name name;
  Body body;
  /// All of its text. Empty unless it was written as text.
  SourceRange range;
};

/// `{word argument}`, without the braces.
struct Pragma {
  Location where;
  /// In lower case.
  std::string word;
  std::string argument;
};

/// A later origin hides an earlier one's names. Units of libraries are checked only when reached.
enum class Origin { StandardLibrary, DialectLibrary, UserLibrary, Project };

/// One of stc's own libraries.
inline bool isBuiltIn(Origin origin) {
  return origin == Origin::StandardLibrary || origin == Origin::DialectLibrary;
}

/// A library that a TwinCAT or CODESYS project lists.
struct LibraryReference {
  enum class Kind {
    /// Another project, whose declarations stand in `space`.
    Source,
    /// stc has its own version, perhaps of a part only.
    Shipped,
    /// Its source is nowhere to be had.
    Closed,
  };

  Kind kind = Kind::Source;
  std::string name;
  /// What this project may put before the library's names.
  std::string prefix;
  std::string space;
  /// The prefix cannot be left out.
  bool qualifiedOnly = false;
};

/// A value that a project gives to a constant of a library.
struct LibraryParameter {
  /// The library's namespace; empty for one of stc's own.
  std::string space;
  /// The list of globals; may be empty.
  std::string list;
  Name name;
  ExpressionPtr value;
};

/// Where a declaration stands, for looking names up, and the dialect that it is written in.
struct Scope {
  /// The enclosing namespace, dotted; empty at the top.
  std::string space;
  std::vector<Name> usings;
  Origin origin = Origin::Project;
  Dialect dialect = standardDialect;
  /// The namespace to which INTERNAL keeps the declaration; empty when it is open to all.
  std::string internalTo;
  /// Null unless a TwinCAT or CODESYS project lists any.
  std::shared_ptr<const std::vector<LibraryReference>> libraries;

  [[nodiscard]] bool isBuiltIn() const { return syntax::isBuiltIn(origin); }
  /// Coverage counts a TwinCAT library too, since its tests are usually a project of their own.
  [[nodiscard]] bool isCovered() const { return origin == Origin::Project || libraries != nullptr; }
};

enum class UnitKind {
  Function,
  FunctionBlock,
  Program,
  Class,
  Interface,
  Method,
  Getter,
  Setter,
  Test,
  Setup,
  Teardown,
};

inline bool isTestPart(UnitKind kind) {
  return kind == UnitKind::Test || kind == UnitKind::Setup || kind == UnitKind::Teardown;
}

/// A point in a POU's drawings or charts whose value the monitor can show.
struct Tap {
  enum class Kind {
    /// The expression that has its number.
    Wire,
    /// The call of a block. The parameters that follow it in the list are read after that call.
    Call,
    Parameter,
    /// A transition's condition.
    Condition,
    /// One that has a value only after its transition's own code has run.
    ComputedCondition,
  };

  Kind kind = Kind::Wire;
  /// Of a parameter. Where it has no name, it is the output at that position.
  std::string name;
  std::size_t position = 0;
};

struct Taps {
  /// The name by which a running PLC is asked for them.
  std::string pou;
  std::vector<Tap> list;

  TapNumber add(Tap tap) {
    list.push_back(std::move(tap));
    return static_cast<TapNumber>(list.size());
  }
};

struct Unit {
  UnitKind kind = UnitKind::Program;
  Name name;
  Scope scope;
  TypeSpecPtr result;
  std::vector<Variable> variables;
  Body body;
  std::vector<Action> actions;
  /// Methods, and the getters and setters of properties.
  std::vector<Unit> methods;
  /// One for a block; an interface may have several.
  std::vector<Name> bases;
  std::vector<Name> interfaces;
  Access access = Access::Default;
  bool isAbstract = false;
  bool isFinal = false;
  bool isOverride = false;
  /// `{attribute 'call_after_init'}`: a method that runs once an instance has its initial values.
  bool runsAfterInit = false;
  /// `external`, `plant`, `on first_scan|stop|fault`, and in stc's libraries `native FUNCTION`.
  std::vector<Pragma> pragmas;
  /// Made up by stc: kept out of listings.
  bool hidden = false;
  /// Part of its body was dropped after an error, so checks for what it never does would mislead.
  bool damaged = false;
  /// The charts among its body and actions, once lowering has put statements in their places.
  std::vector<std::shared_ptr<const Chart>> charts;
  /// The chart that ISaGRAF generated the body from. It is only drawn: the body is what runs.
  std::shared_ptr<const Chart> recoveredChart;
  Taps taps;
  /// All of its text. Empty unless it was written as text.
  SourceRange range;
  /// For a GET or SET inside a PROPERTY, whose own name stands at that keyword: the property's name.
  Location property;
  /// A build leaves it out unless something uses it, as TwinCAT does.
  bool isCheckedOnUse = false;
  /// Errors in its text, which are reported when it is checked.
  std::vector<Diagnostic> errors;
  /// As a structure's.
  std::uint32_t packing = 0;
  /// `{attribute 'no_check'}`: CheckBounds and its kin are not called here.
  bool skipsImplicitChecks = false;

  [[nodiscard]] bool hasPragma(std::string_view word) const {
    return std::ranges::find(pragmas, word, &Pragma::word) != pragmas.end();
  }
};

struct TypeDeclaration {
  Name name;
  Scope scope;
  TypeSpecPtr type;
  ExpressionPtr initial;
  /// `{attribute 'qualified_only'}`: an enumeration's values need the type's name.
  bool qualifiedOnly = false;
  /// `{attribute 'to_string'}`: TO_STRING gives the name of an enumeration's value.
  bool convertsToName = false;
  /// All of its text. Empty unless it was written as text.
  SourceRange range;
};

struct GlobalList {
  /// `GVL` in `GVL.x`: the file's stem, unless the list names itself.
  std::string name;
  Scope scope;
  std::vector<Variable> variables;
  /// `{attribute 'qualified_only'}`: a variable's bare name yields to any other meaning.
  bool qualifiedOnly = false;
};

struct Task {
  Name name;
  /// INTERVAL, PRIORITY, SINGLE and WATCHDOG, by name.
  std::vector<Argument> settings;
};

struct ProgramInstance {
  Name name;
  Name type;
  /// Empty when the instance names no task.
  Name task;
  bool retain = false;
  std::vector<Argument> connections;
  /// Another name by which traces and stc.toml find it; usually empty.
  std::string alias;
};

struct Resource {
  /// Empty for what stands directly in the configuration.
  Name name;
  std::vector<Task> tasks;
  std::vector<ProgramInstance> programs;
};

/// Its VAR_GLOBAL sections, and its resources', are among the project's global lists.
struct Configuration {
  Name name;
  Scope scope;
  std::vector<Resource> resources;
  /// VAR_CONFIG: the names are paths.
  std::vector<Variable> instanceSettings;
  /// VAR_ACCESS: other names for variables.
  std::vector<Argument> accessPaths;
};

/// `{assert ...}`, `{assume ...}` or `{reachable ...}`, which only simulations, tests and proofs look at.
struct Invariant {
  enum class Kind { Assertion, Assumption, Goal };

  Kind kind = Kind::Assertion;
  ExpressionPtr condition;
  /// Null, or the other parts of `{assert WHEN trigger THEN condition WITHIN deadline}`.
  ExpressionPtr trigger;
  ExpressionPtr deadline;
  std::string text;
  /// The PROGRAM that it stands in, whose variables it sees; empty at the top of a file.
  std::string program;
};

/// What one file declares, or a whole project.
struct Declarations {
  std::vector<Unit> units;
  std::vector<TypeDeclaration> types;
  std::vector<GlobalList> globals;
  std::vector<Configuration> configurations;
  std::vector<Invariant> invariants;
  /// Names whose declarations were dropped after an error. Their uses are not reported again.
  NameSet droppedNames;
};

/// The declarations of all files and libraries, in source order.
struct Project : Declarations {
  /// A later one for the same constant wins.
  std::vector<LibraryParameter> libraryParameters;

  /// `%IX1.9` is a bit of `%IW1`, as on many targets of CODESYS 2.3. Otherwise the first number counts bytes.
  bool bitAddressesCountWords = false;

  void add(Declarations more);
};

} // namespace stc::syntax
