// What the writers share while they generate one program.
#pragma once

#include "codegen/generate.hpp"
#include "codegen/spelling.hpp"

#include <map>
#include <set>

namespace stc::codegen {

/// Numbers the types that the runtime is told about.
class TypeNumbers {
public:
  std::size_t of(const ir::Type& type);
  /// Grows while it is being described.
  [[nodiscard]] const std::vector<const ir::Type*>& all() const { return types_; }

private:
  std::vector<const ir::Type*> types_;
  std::unordered_map<const ir::Type*, std::size_t> numbers_;
};

/// The stretches of source that one unit's faults point into.
struct Places {
  std::vector<Location> starts;
  std::unordered_map<const SourceFile*, std::size_t> numbers;
};

/// The declarations that some code needs.
struct Uses {
  /// Structures and blocks that it refers to; those whose size matters too; and those whose every field does.
  std::unordered_set<const ir::Type*> types;
  std::unordered_set<const ir::Type*> sizedTypes;
  std::unordered_set<const ir::Type*> wholeTypes;
  /// Fields and globals.
  std::unordered_set<const ir::Variable*> variables;
  std::set<ir::Area> images;
  bool needsState = false;

  void add(const Uses& more);
};

struct Generation {
  const ir::Program& program;
  const Options& options;
  Spelling spelling{program};
  TypeNumbers typeNumbers;
  std::unordered_map<const ir::Unit*, Places> places;
  std::unordered_map<const ir::Unit*, bool> knownToTakeCaller;
  /// The names of the tables that several parts of a unit read. The description defines them.
  std::unordered_map<const ir::Table*, std::string> sharedTables;
  /// Each file declares what it uses, in place of including the header.
  bool declaresPerFile = false;

  /// Whether a unit is a function that can fault. It is then told which instance calls it, for the message.
  bool takesCaller(const ir::Unit& unit);
  /// For a location in a unit: the number of one of the unit's places, and how many lines after that it lies.
  std::pair<std::size_t, std::int64_t> site(const ir::Unit& unit, Location where);
  [[nodiscard]] std::string placesName(const ir::Unit& unit) const { return spelling.unit(unit) + "_at"; }
  /// A source file as the PLC names it.
  [[nodiscard]] std::string fileName(const SourceFile* file) const;
};

} // namespace stc::codegen
