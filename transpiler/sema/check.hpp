// Names, types and constants: syntax tree in, typed program out.
#pragma once

#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

#include <memory>

namespace stc::ir {
struct Program;
}

namespace stc::sema {

struct Model;

enum class Purpose {
  /// Everything in the project is checked, and it needs no PROGRAM.
  Check,
  /// Leaves out plant models, invariants and tests.
  Hardware,
  /// For `stc run --plant`: leaves out invariants and tests.
  Plant,
  /// Leaves out tests, and the plant models that are only for real time.
  Simulation,
  /// A simulation with its tests. It needs no PROGRAM.
  Tests,
};

struct Options {
  /// The project's. A library's units may have another.
  syntax::Dialect dialect = syntax::standardDialect;
  bool strict = false;
  Purpose purpose = Purpose::Check;
  /// The code page of STRING values; empty when the user named none.
  std::string codePage;
  /// Nanoseconds between scans of programs that have no task.
  std::int64_t period = 10'000'000;
  /// Count the lines, branches, steps and transitions that run.
  bool coverage = false;
  /// Fill the result's `model`.
  bool keepsModel = false;
  /// The bytes that __NEW can hand out.
  std::uint64_t arenaCapacity = std::uint64_t{4} << 20U;
};

/// An input or output of the PLC.
struct IoPoint {
  /// As a trace heads it.
  std::string name;
  Location where;
  syntax::Direction direction = syntax::Direction::Input;
  /// `%IX0.3`, or empty.
  std::string address;
  std::string typeName;
  /// 1 for a BOOL.
  std::uint32_t bits = 1;
  /// Where its lowest bit lies in the PLC's state.
  std::uint32_t offset = 0;
  std::uint8_t bit = 0;
  /// The name with its list of globals in front, or empty.
  std::string alias;
  /// A value of a vendor's remote module or bus. It takes a pin only when stc.toml gives it one.
  bool isRemote = false;
  /// How far into its image its address table starts; 0 where all sizes share one.
  std::uint32_t tableStart = 0;
  /// Of an output that is written on demand: the offset of the BOOL that the first write sets.
  std::optional<std::uint32_t> assignedFlag;
};

/// A routine that is called and declared nowhere. Types are named as in ST, and empty where unknown.
struct MissingRoutine {
  struct Use {
    Location where;
    std::vector<std::string> inputs;
    std::vector<std::string> outputs;
    std::string result;
  };
  std::string name;
  std::vector<Use> uses;
};

struct Result {
  /// Null after an error. It points into the syntax tree, which must outlive it. Unless the purpose is
  /// only to check, its order of evaluation has been made explicit.
  std::shared_ptr<ir::Program> program;
  /// Set when the options ask for it, also after errors.
  std::shared_ptr<const Model> model;
  /// In wiring order: those without an address as declared, then by address.
  std::vector<IoPoint> points;
  std::vector<MissingRoutine> missingRoutines;
  /// Its purpose is Plant.
  bool playsPlant = false;
  bool hasRetain = false;
};

/// Adds the standard's library, in the project's dialect, and the library of each dialect that a unit has.
void addLibraries(syntax::Project& project, const syntax::Dialect& dialect, Sources& sources,
                  Diagnostics& diagnostics);

Result check(const syntax::Project& project, const Options& options, Diagnostics& diagnostics);

} // namespace stc::sema
