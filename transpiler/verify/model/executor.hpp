// Runs typed code on terms in place of values. Every branch runs, and the results are merged where they meet.
//
// What it cannot follow exactly becomes an unknown, which may have any value. Where even the effects have no
// bound, it notes a gap, and nothing is proved until that gap is shown to be out of reach.
#pragma once

#include "verify/model/layout.hpp"

#include <optional>
#include <stdexcept>

namespace stc::verify {

/// The program is beyond what can be modelled at all.
struct CannotModel : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Gap {
  Term condition;
  std::string reason;
};

struct Write {
  Span span;
  const ir::Type* type;
  bool isByPlant = false;
};

/// What running some code has shown. A condition holds in the scans in which that happens.
struct Effects {
  std::vector<Term> faults;
  std::vector<Gap> gaps;
  std::vector<Term> brokenAssumptions;
  /// By the number of the property.
  std::map<std::size_t, std::vector<Term>> failures;
  std::vector<Write> writes;
};

/// What stays the same for all the code of a scan.
struct Surroundings {
  const ir::Program& program;
  const Layout& layout;
  Terms& terms;
  Opaque& opaque;
  /// The project's C++ may write any variable.
  bool externalsReachState = false;
};

/// Where local variables start, in bytes from the start of the state.
inline constexpr std::uint64_t localsOffset = 0x2000'0000;
/// As a pointer holds them: the start of the state, and somewhere on the stack where no variable lives.
inline constexpr Number statePointer = 0x1000'0000;
inline constexpr Number danglingPointer = 0x7000'0000;

/// The values of a term that choices between constants make, each with its condition. Nothing for another
/// term.
std::optional<std::map<Number, Term>> constantCases(Terms& terms, Term term);

class Executor {
public:
  Executor(const Surroundings& surroundings, Memory memory, Term now);

  /// Runs one of the program's entries in the scans in which `condition` holds, and gives its result if any.
  Term runEntry(const ir::Unit* entry, Term condition);

  Term read(Span span, const ir::Type& type);
  void write(Span span, const ir::Type& type, Term value);
  Memory& memory() { return path_.memory; }

  Effects effects;

private:
  using Expr = ir::Expr;

  /// The scans that get to a point of the code, and their memory there.
  struct Path {
    std::vector<Term> conditions;
    Memory memory;
    bool isLive = true;
  };

  /// One of several addresses. No two of their conditions hold together.
  struct Place {
    struct Option {
      Term when;
      Address address;
    };

    std::vector<Option> options;
    /// How many bits further on it may lie, when there are too many addresses to list.
    std::uint64_t slack = 0;
    bool isBit = false;
    /// Not empty for a place that could be anywhere: the reason.
    std::string anywhere;
  };

  struct Loop {
    Location where;
    const ir::Statements& body;
    std::function<Term()> goesOn;
    std::function<void()> advance;
    bool testsFirst = true;
    /// It ends whatever its body does, as far as is known yet.
    bool surelyEnds = false;
    /// Runs once all that the loop writes has been made unknown, to put back what is known.
    std::function<void()> restoreKnown;
  };

  /// The paths that have left the order of the statements, and wait where they go on.
  struct Departures {
    std::vector<Path> returns;
    std::vector<Path> exits;
    std::vector<Path> continues;
    std::map<std::string, std::vector<Path>> jumps;
  };

  struct Frame {
    const ir::Unit* unit = nullptr;
    Place self;
    std::map<const ir::Variable*, Place> variables;
    Departures departures;
  };

  /// A use of a variable in a loop whose passes a PLC may run in another order.
  struct Access {
    std::size_t pass;
    Term condition;
    /// Null for a reading.
    Term written;
  };
  struct UnorderedLoop {
    std::size_t pass = 0;
    std::map<Address, std::vector<Access>> accesses;
  };

  // paths.cpp
  Term reached();
  Term decided(Term condition);
  void assume(Term condition);
  /// Splits off the scans in which a condition holds.
  Path split(Term condition);
  void join(Path other);
  void joinAll(std::vector<Path>& others);
  void branch(Term condition, const std::function<void()>& whenTrue, const std::function<void()>& whenFalse);
  void fault(Term condition);
  void gap(Term condition, std::string reason);
  Term unknown(const ir::Type& type, std::string reason);
  [[nodiscard]] std::string because(std::string_view what, Location where) const;

  // statements.cpp
  void run(const ir::Statements& statements);
  void runStatement(const ir::Statement& statement);
  void runBranches(std::size_t count, const std::function<Term(std::size_t)>& condition,
                   const std::function<void(std::size_t)>& body);
  void runSwitch(const ir::Switch& choice);
  void assign(Expr target, Expr source);
  void copy(const Place& target, const Place* source, const ir::Type& type);

  // loops.cpp
  void runFor(const ir::For& header, Location where);
  void runWhile(const ir::While& header, Location where);
  void runLoop(Loop& loop);
  bool runPass(Loop& loop);
  void summarise(Loop& loop);
  void noteAccess(Span span, Term condition, Term written);

  // places.cpp
  Place place(Expr expression);
  Place at(Address address);
  Place allocate(const ir::Type& type);
  Place variablePlace(const ir::Variable& variable);
  Place element(Expr expression);
  Place indexed(Place whole, Term index, Range range, std::uint64_t strideBits);
  Place follow(Term pointer, std::uint64_t size, Location where);
  Term addressOf(const Place& place, Location where);
  Term load(const Place& place, const ir::Type& type);
  void store(const Place& place, const ir::Type& type, Term value);
  void blur(const Place& place, const ir::Type& type, const std::string& reason);
  [[nodiscard]] bool isLive(Span span) const;
  static Place moved(Place place, std::uint64_t bits);

  // calls.cpp
  Place call(Expr expression);
  void enter(const ir::Unit& unit, const Place& self, const std::vector<Place>& arguments,
             const Place& result);
  void dispatch(const ir::Unit& unit, const Place& self, const std::vector<Place>& arguments,
                const Place& result);
  void callOutside(const ir::Unit& unit, const Place& self, const std::vector<Place>& arguments,
                   const Place& result);
  Term isInstance(Expr expression);

  // expressions.cpp
  Term value(Expr expression);
  Term valueAs(Expr expression, const ir::Type& type) { return converted(value(expression), type); }
  Term converted(Term value, const ir::Type& type);
  Term arithmetic(Expr expression);
  Term division(Expr expression, Term left, Term right);
  Term comparison(ir::Op op, Term left, Term right);
  Term logic(Expr expression);
  Term select(Term condition, const std::function<Term()>& whenTrue, const std::function<Term()>& whenFalse);
  /// With the highest position that there can be.
  std::pair<Term, Number> checkedPosition(Expr expression);

  // intrinsics.cpp
  Term intrinsic(Expr expression);
  Term numberIntrinsic(Expr expression, const std::vector<Term>& arguments);
  Term bitIntrinsic(Expr expression, const std::vector<Term>& arguments);
  Term shifted(ir::Intrinsic which, Term operand, unsigned count, const ir::Type& type);
  Term unmodelled(Expr expression);

  const Surroundings& world_;
  Terms& terms_;
  Term now_;
  Path path_;
  std::deque<Frame> frames_;
  /// The widths of the local variables that live, by address; and the next free one.
  std::map<Address, std::uint64_t> locals_;
  Address nextLocal_ = localsOffset * 8;
  std::vector<UnorderedLoop> unordered_;
  /// The statement that runs, or the last of the user's that has called into a library.
  Location where_;
  /// The property that is being checked, or 0.
  std::size_t property_ = 0;
  bool isInPlant_ = false;
  /// What each function that reads the calendar has given in this entry. It stands still during a scan.
  std::map<const ir::Unit*, Term> calendarReadings_;
  /// How many statements have run, in all and when the outermost loop began.
  std::uint64_t steps_ = 0;
  std::optional<std::uint64_t> loopStart_;
};

bool isPlant(const ir::Unit& unit);

} // namespace stc::verify
