// The tables of names, types and offsets that trace, forcing, retain, Modbus and the monitor use.
#include "codegen/files.hpp"
#include "ir/hidden_addresses.hpp"
#include "ir/walk.hpp"
#include "text/code_page.hpp"
#include "text/encoding.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace stc::codegen {
namespace {

using ir::TypeKind;
using syntax::Section;

/// The rows of one table.
struct Rows {
  std::string_view type;
  std::string_view name;
  std::string text;
  std::size_t count = 0;

  template <class... Arguments>
  void add(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    text += "    {" + fmt::format(format, std::forward<Arguments>(arguments)...) + "},\n";
    ++count;
  }

  /// A Table of the rows that will be added next.
  [[nodiscard]] std::string next(std::size_t rows) const {
    return rows == 0 ? "{}" : fmt::format("{{{} + {}, {}}}", name, count, rows);
  }

  [[nodiscard]] std::string definition() const {
    return count == 0 ? "" : fmt::format("const {} {}[]{{\n{}}};\n\n", type, name, text);
  }

  [[nodiscard]] std::string field() const {
    return count == 0 ? fmt::format("    .{} = {{}},\n", name)
                      : fmt::format("    .{0} = {{{0}, {1}}},\n", name, count);
  }
};

std::string_view kindName(const ir::Type& type) {
  switch (type.kind) {
  case TypeKind::Bool:
    return "Bool";
  case TypeKind::Signed:
    return "Signed";
  case TypeKind::Real:
    return "Real";
  case TypeKind::Duration:
    return "Duration";
  case TypeKind::Date:
    return "Date";
  case TypeKind::TimeOfDay:
    return "TimeOfDay";
  case TypeKind::DateAndTime:
    return "DateAndTime";
  case TypeKind::Char:
    return "Char";
  case TypeKind::String:
    return type.element->size == 1 ? "String" : "WideString";
  case TypeKind::Enum:
    return "Enum";
  case TypeKind::Array:
    return "Array";
  case TypeKind::Struct:
  case TypeKind::Block:
    return "Struct";
  default:
    return type.isAddress() ? "Pointer" : "Unsigned";
  }
}

/// Each name is followed by a comma.
std::string ancestorsOf(const ir::Type& type) {
  std::string names = type.base == nullptr ? "" : type.base->name + ',' + ancestorsOf(*type.base);
  for (const ir::Type* interface : type.interfaces) {
    names += interface->name + ',' + ancestorsOf(*interface);
  }
  return names;
}

/// The last fields of a type's row, where it has them.
std::string classOf(const ir::Type& type) {
  const std::string ancestors = type.isAggregate() ? ancestorsOf(type) : "";
  return ancestors.empty() && type.classId == 0 && !type.isUnion
             ? ""
             : fmt::format(", {}, {}, {}", stringLiteral(ancestors), type.classId, type.isUnion);
}

std::string flagsOf(const ir::Variable* variable, bool absolute, const ir::VariableSet& addressHolders) {
  std::string flags;
  const auto add = [&](bool set, std::string_view name) {
    flags += set ? fmt::format("{}flag::{}", flags.empty() ? "" : " | ", name) : "";
  };
  add(absolute, "absolute");
  if (variable != nullptr) {
    add(variable->retain, "retain");
    add(variable->nonRetain, "nonRetain");
    add(variable->constant && variable->section != Section::Input, "constant");
    add(variable->hidden || variable->byReference, "hidden");
    add(variable->isInstance, "instance");
    add(variable->isWrittenBitwise, "bitwise");
    add(addressHolders.contains(variable), "holdsAddress");
    add(variable->section == Section::Input, "inputPin");
    add(variable->section == Section::Output, "outputPin");
  }
  return flags.empty() ? "0" : flags;
}

/// The last field of a member's row, where it has one.
std::string aliasOf(const ir::Variable* variable) {
  return variable == nullptr || variable->alias.empty() ? "" : ", " + stringLiteral(variable->alias);
}

class DescriptionWriter {
public:
  explicit DescriptionWriter(Generation& generation)
      : generation_(generation), program_(generation.program) {}

  std::string write(const std::vector<ir::Unit*>& units) {
    const bool withNames = generation_.options.withNames;
    if (withNames) {
      addressHolders_ = ir::integersHoldingAddresses(units);
      addRoots();
      addAllocatedTypes(units);
    }
    addEntries();
    std::string places;
    for (const ir::Unit* unit : units) {
      places += placesOf(*unit);
    }
    while (withNames && types_.count < generation_.typeNumbers.all().size()) {
      addType(*generation_.typeNumbers.all()[types_.count]);
    }
    std::string text = "#include \"stc/description.hpp\"\n\nnamespace plc {\n\n" + state();
    for (const ir::Unit* entry : program_.entries()) {
      text += fmt::format("{} {}();\n", entry->result != nullptr ? "bool" : "void",
                          generation_.spelling.unit(*entry));
    }
    if (probes_.count > 0) {
      text += fmt::format("uint64_t counters[{}];\n", probes_.count);
    }
    text += sharedTables() + "\n" + places + "\n} // namespace plc\n\nnamespace stc::rt {\nnamespace {\n\n";
    for (const Rows* rows : {&types_, &members_, &enumerators_, &roots_, &inputs_, &outputs_, &network_,
                             &programs_, &taskOutputs_, &tasks_, &tests_, &probes_, &allocatedTypes_}) {
      text += rows->definition();
    }
    return text + "} // namespace\n\n" + programDefinition() + "\n} // namespace stc::rt\n";
  }

private:
  std::size_t number(const ir::Type* type) { return generation_.typeNumbers.of(*type); }

  [[nodiscard]] std::string function(const ir::Unit* unit) const {
    return unit == nullptr ? "nullptr" : "plc::" + generation_.spelling.unit(*unit);
  }

  /// Where no other file knows the whole state, this one defines it.
  [[nodiscard]] std::string state() const {
    if (!generation_.declaresPerFile) {
      return "struct State;\nextern State state;\n";
    }
    return fmt::format("struct alignas(8) State {{\n  unsigned char bytes[{}];\n}};\nState state;\n",
                       program_.stateSize);
  }

  [[nodiscard]] std::string sharedTables() const {
    std::string text;
    for (const ir::Table& table : program_.tables) {
      if (const auto shared = generation_.sharedTables.find(&table);
          shared != generation_.sharedTables.end()) {
        text += fmt::format("extern const {}{};\n", tableDeclarator(table, shared->second), tableRows(table));
      }
    }
    return text;
  }

  std::string placesOf(const ir::Unit& unit) {
    const bool hasInstance =
        generation_.options.withNames && unit.self != nullptr && unit.self->is(TypeKind::Block);
    std::string rows;
    for (const Location& start : generation_.places[&unit].starts) {
      rows +=
          fmt::format("{}{{{}, {}, {}, {}{}}}", rows.empty() ? "" : ", ",
                      stringLiteral(generation_.fileName(start.file)), start.line, stringLiteral(unit.name),
                      stringLiteral(start.file == nullptr ? "" : start.file->element),
                      hasInstance ? fmt::format(", {}", number(unit.self)) : "");
    }
    return rows.empty()
               ? ""
               : fmt::format("extern const stc::rt::Place {}[]{{{}}};\n", generation_.placesName(unit), rows);
  }

  void addMembers(const ir::Type& type) {
    if (type.base != nullptr) {
      addMembers(*type.base);
    }
    for (const ir::Variable* member : ir::membersOf(type)) {
      const bool located = member->storage == ir::Storage::Image;
      // A class's number belongs to this very build, so nothing may retain or set it.
      if (member->name != "class$id") {
        members_.add("{}, {}, {}, {}, {}{}", stringLiteral(member->name), number(member->type),
                     member->offset + (located ? program_.image(member->area).offset : 0),
                     flagsOf(member, located, addressHolders_), int{member->bit}, aliasOf(member));
      }
    }
  }

  void addType(const ir::Type& type) {
    const Rows& parts = type.isAggregate() && !type.is(TypeKind::Array) ? members_ : enumerators_;
    const std::size_t first = parts.count;
    const ir::Type& wide = *program_.types.lint;
    for (const ir::Enumerator& enumerator : type.enumerators) {
      enumerators_.add("{}, {}", stringLiteral(enumerator.name),
                       integerLiteral(ir::wrapped(enumerator.value, wide), wide));
    }
    if (type.isAggregate()) {
      addMembers(type);
    }
    const bool hasElement = type.is(TypeKind::Array, TypeKind::Enum) || type.isAddress();
    const ir::Type* element = type.is(TypeKind::Interface) ? &type : type.element;
    types_.add("{}, Kind::{}, {}, {}, {}, {}, {}, {}{}", stringLiteral(ir::describe(type)), kindName(type),
               type.size, hasElement ? number(element) : 0, first, parts.count - first,
               integerLiteral(type.low, wide), integerLiteral(ir::wrapped(type.high, wide), wide),
               classOf(type));
  }

  void addAllocatedTypes(const std::vector<ir::Unit*>& units) {
    if (program_.arenaCapacity == 0) {
      return;
    }
    std::set<std::size_t> numbers;
    for (const ir::Unit* unit : units) {
      ir::forEachExpression(unit->body, [&](ir::Expr part) {
        if (part->is(ir::Intrinsic::Allocate)) {
          numbers.insert(number(part->type->element));
        }
      });
    }
    for (const std::size_t type : numbers) {
      allocatedTypes_.text += fmt::format("    {},\n", type);
    }
    allocatedTypes_.count = numbers.size();
  }

  void addRoots() {
    for (const ir::Variable* global : program_.globals) {
      roots_.add("{}, {}, {}, {}, wholeBytes{}", stringLiteral(global->name), number(global->type),
                 global->offset, flagsOf(global, false, addressHolders_), aliasOf(global));
    }
    for (const ir::NamedPlace& alias : program_.aliases) {
      roots_.add("{}, {}, {}, {}, {}{}", stringLiteral(alias.name), number(alias.type), alias.offset,
                 flagsOf(alias.variable, true, addressHolders_), int{alias.bit}, aliasOf(alias.variable));
    }
    for (const auto& [rows, points] :
         {std::pair(&inputs_, &program_.inputs), std::pair(&outputs_, &program_.outputs),
          std::pair(&network_, &program_.networkVariables)}) {
      for (const ir::NamedPlace& point : *points) {
        rows->add("{}, {}, {}, {}, {}", stringLiteral(point.name), number(point.type), point.offset,
                  int{point.bit},
                  point.variable->syntax == nullptr ? 0 : point.variable->syntax->networkAddress);
      }
    }
  }

  std::string siteIn(const ir::Unit& unit, Location where) {
    const auto [place, offset] = generation_.site(unit, where);
    return fmt::format("{{plc::{} + {}, {}}}", generation_.placesName(unit), place, offset);
  }

  void addEntries() {
    for (const ir::Task& task : program_.tasks) {
      tasks_.add("{}, {}, {}, {}, {}, {}, {}, {}", stringLiteral(task.name), task.interval, task.priority,
                 task.watchdog, function(task.scan), function(task.trigger),
                 programs_.next(task.programs.size()), taskOutputs_.next(task.outputs.size()));
      for (const std::size_t output : task.outputs) {
        taskOutputs_.add("{}", output);
      }
      for (const ir::Variable* instance : task.programs) {
        programs_.add("{}, {}", instance->offset, instance->type->size);
      }
    }
    for (const ir::Unit* test : program_.tests) {
      tests_.add("{}, {}, {}", stringLiteral(test->name), siteIn(*test, test->where), function(test));
    }
    constexpr std::array kinds{"Line", "Branch", "Step", "Transition"};
    for (const ir::Probe& probe : program_.probes) {
      probes_.add("ProbeKind::{}, {}, {}, {}", kinds[static_cast<std::size_t>(probe.kind)],
                  siteIn(*program_.initialise, probe.where), probe.decision, stringLiteral(probe.name));
    }
  }

  [[nodiscard]] std::string codePage() const {
    const std::string& named = program_.codePage;
    const std::string page = named.empty() ? std::string(defaultCodePage) : named;
    const std::optional<CodePageTables> tables = tabulateCodePage(page);
    if (!tables) {
      return "{}";
    }
    return fmt::format("{{{}, {{{}, {}}}}}", textLiteral(tables->singleBytes, true),
                       textLiteral(tables->doubleBytes, true), tables->doubleBytes.size());
  }

  [[nodiscard]] std::string programDefinition() const {
    std::string text =
        fmt::format("const Program program{{\n    .state = reinterpret_cast<unsigned char*>(&plc::state),\n"
                    "    .stateSize = {},\n    .initialise = {},\n",
                    program_.stateSize, function(program_.initialise));
    for (const ir::Area area : {ir::Area::Input, ir::Area::Output, ir::Area::Memory}) {
      text += fmt::format("    .{} = {{{}, {}}},\n", Spelling::image(area), program_.image(area).offset,
                          program_.image(area).size);
    }
    text += fmt::format("    .shared = {{0, {}}},\n", program_.sharedSize);
    for (const Rows* rows : {&types_, &members_, &enumerators_, &roots_, &inputs_, &outputs_, &network_}) {
      text += rows->field();
    }
    text +=
        fmt::format("    .codePage = {},\n{}    .tick = {},\n", codePage(), tasks_.field(), program_.tick);
    text += fmt::format(
        "    .onFirstScan = {},\n    .onStop = {},\n    .onFault = {},\n    .checkInvariants = {},\n",
        function(program_.onFirstScan), function(program_.onStop), function(program_.onFault),
        function(program_.checkInvariants));
    text += fmt::format("    .checkAssumptions = {},\n", function(program_.checkAssumptions));
    text += fmt::format("{}{}    .counters = {},\n", tests_.field(), probes_.field(),
                        probes_.count > 0 ? "plc::counters" : "nullptr");
    if (program_.onExit != nullptr) {
      text += fmt::format("    .onExit = {},\n", function(program_.onExit));
    }
    if (!program_.addressTables.empty()) {
      text += "    .separatesSizes = true,\n    .addressTables = {";
      for (const ir::Region& table : program_.addressTables) {
        text += fmt::format("{{{}, {}}}, ", table.offset, table.size);
      }
      text += "},\n";
    }
    if (program_.arenaCapacity > 0) {
      text += fmt::format("    .arena = {{{}, {}}},\n{}", program_.arenaOffset, program_.arenaCapacity,
                          allocatedTypes_.field());
    }
    return text + "};\n";
  }

  Generation& generation_;
  const ir::Program& program_;
  Rows types_{"Type", "types"};
  Rows members_{"Member", "members"};
  Rows enumerators_{"Enumerator", "enumerators"};
  Rows roots_{"Member", "roots"};
  Rows inputs_{"Point", "inputs"};
  Rows outputs_{"Point", "outputs"};
  Rows network_{"Point", "networkVariables"};
  Rows programs_{"Region", "programs"};
  Rows taskOutputs_{"TaskOutput", "taskOutputs"};
  Rows tasks_{"Task", "tasks"};
  Rows tests_{"Test", "tests"};
  Rows probes_{"Probe", "probes"};
  Rows allocatedTypes_{"uint32_t", "allocatedTypes"};
  ir::VariableSet addressHolders_;
};

} // namespace

std::string writeDescription(Generation& generation, const std::vector<ir::Unit*>& units) {
  return DescriptionWriter(generation).write(units);
}

} // namespace stc::codegen
