// Chooses the units to write, and shares them out over files that compile in parallel and change
// one at a time.
#include "codegen/generate.hpp"

#include "codegen/files.hpp"
#include "codegen/function_writer.hpp"
#include "ir/jumps.hpp"
#include "ir/partition.hpp"
#include "ir/walk.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

namespace stc::codegen {
namespace {

// Sizes count expressions.

/// Starting the C++ compiler costs as much as a thousand expressions, so a huge program has larger files.
constexpr std::size_t mostFiles = 16;
constexpr std::size_t largestFileSize = 24'000;
/// A unit is copied into each file that calls it, so that it can be inlined, when it is tiny, or when
/// it is small and called from several places.
constexpr std::size_t tinySize = 30;
constexpr std::size_t smallSize = 150;
constexpr std::size_t severalCalls = 3;
constexpr std::size_t timerSize = 60;
/// Past this many calls, copies of a unit crowd the processor's caches and its branch prediction.
constexpr std::size_t mostInlinedCalls = 32;
/// Past this size of all its copies together, inlining a unit costs the build more than it saves the scan.
constexpr std::size_t mostInlinedSize = 20'000;
/// The C++ compiler would put the parts of a large unit together again.
constexpr std::size_t largestInlined = 300;

struct Function {
  std::string signature;
  std::string definition;
  Uses signatureUses;
  Uses uses;
  std::size_t size = 0;
  std::size_t calls = 0;
  bool isCopied = false;
  /// Neither it nor what is copied along with it has a loop or works on a string.
  bool isPlainLogic = true;
  bool hasBranches = false;
  /// It is called from many places or in a loop, or what calls it is.
  bool runsOften = false;
  /// The longest chain of calls from it, without the units that are copied.
  std::size_t height = 0;
};

class Generator {
public:
  Generator(const ir::Program& program, const Options& options) : generation_{program, options} {
    std::vector<ir::Unit*> roots = program.entries();
    for (const ir::Unit& unit : program.units) {
      if (options.everyUnit) {
        roots.push_back(const_cast<ir::Unit*>(&unit));
      }
    }
    units_ = ir::reachableFrom(roots);
  }

  std::vector<File> run() {
    const Options& options = generation_.options;
    std::size_t total = 0;
    for (const ir::Unit* unit : units_) {
      survey(*unit);
      total += unit->isWatchedCopy ? 0 : functions_[unit].size;
    }
    for (const ir::Unit* unit : units_ | std::views::reverse) {
      noteOftenCalled(*unit);
    }
    isSingleFile_ = total <= 2 * options.fileSize && !options.everyUnit;
    for (fileSize_ = options.fileSize; total > mostFiles * fileSize_ && fileSize_ < largestFileSize;) {
      fileSize_ *= 2;
    }
    generation_.declaresPerFile = !isSingleFile_ && !options.withWholeTypes;
    for (const ir::Unit* unit : units_) {
      Function& function = functions_[unit];
      FunctionWriter writer(generation_, *unit);
      function.signature = writer.signature(generation_.spelling.unit(*unit));
      function.signatureUses = writer.uses();
      function.definition = writer.definition();
      function.uses = writer.uses();
    }
    for (const ir::Unit* unit : units_) {
      decideCopying(*unit);
    }
    std::vector<File> files{{std::string(headerName), writeHeader(generation_)}};
    for (const std::vector<const ir::Unit*>& group : groups()) {
      const bool isPlainLogic =
          !isSingleFile_ && std::ranges::all_of(group, [&](const ir::Unit* unit) { return isPlain(unit); });
      const std::string name = isSingleFile_ ? "program" : generation_.spelling.unit(*group.back());
      files.push_back({name.substr(0, 100) + ".cpp", writeFile(group), isPlainLogic});
    }
    files.push_back({"description.cpp", writeDescription(generation_, units_)});
    return files;
  }

private:
  void survey(const ir::Unit& unit) {
    Function& function = functions_[&unit];
    function.isPlainLogic =
        !ir::containsStatement<ir::While, ir::Repeat>(unit.body) && !ir::jumpsBack(unit.body);
    function.hasBranches = !function.isPlainLogic || ir::containsStatement<ir::If, ir::Switch>(unit.body);
    ir::forEachExpression(unit.body, [&](Expr expression) {
      ++function.size;
      function.isPlainLogic = function.isPlainLogic && !expression->type->is(ir::TypeKind::String);
      if (expression->is(ir::Op::Call) && !unit.isWatchedCopy) {
        ++functions_[expression->unit()].calls;
      }
      for (const Expr node : {expression, expression->laterLines}) {
        if (node != nullptr && node->is(ir::Op::Lookup)) {
          noteReader(node->column().table, unit);
        }
      }
    });
  }

  /// Callers are noted first.
  void noteOftenCalled(const ir::Unit& unit) {
    const auto note = [&](const ir::Statements& statements) {
      ir::forEachExpression(statements, [&](Expr expression) {
        if (expression->is(ir::Op::Call)) {
          functions_[expression->unit()].runsOften = true;
        }
      });
    };
    Function& function = functions_[&unit];
    function.runsOften = function.runsOften || function.calls > mostInlinedCalls;
    if (function.runsOften) {
      note(unit.body);
    }
    ir::forEachStatement(unit.body, [&](ir::Statement& statement) {
      if (statement.is<ir::While, ir::Repeat>()) {
        note({&statement});
      }
    });
  }

  /// Whether the C++ compiler's slow passes would gain little.
  bool isPlain(const ir::Unit* unit) { return functions_[unit].isPlainLogic && !functions_[unit].runsOften; }

  void noteReader(const ir::Table* table, const ir::Unit& unit) {
    const ir::Unit* first = firstReaders_.try_emplace(table, &unit).first->second;
    if (first != &unit && !generation_.sharedTables.contains(table)) {
      generation_.sharedTables[table] = tableNames_.take(unit.name, "_branches");
    }
  }

  /// Timers, counters and edges cost less than a call, the more so with constant inputs.
  bool isSmallLibraryBlock(const ir::Unit& unit) {
    const Function& function = functions_[&unit];
    return unit.kind == ir::UnitKind::Body && unit.scope->origin < syntax::Origin::UserLibrary &&
           unit.callees.empty() && function.size <= (function.hasBranches ? timerSize : smallSize);
  }

  /// Callees are decided first, and their size counts when they are copied along.
  void decideCopying(const ir::Unit& unit) {
    Function& function = functions_[&unit];
    std::size_t size = function.size;
    for (const ir::Unit* callee : unit.callees) {
      const Function& called = functions_[callee];
      size += called.isCopied ? called.size : 0;
      function.isPlainLogic = function.isPlainLogic && (called.isPlainLogic || !called.isCopied);
      function.height = std::max(function.height, called.height + (called.isCopied ? 0 : 1));
    }
    const bool isSmall = size <= tinySize || isSmallLibraryBlock(unit) ||
                         (size <= smallSize && function.calls >= severalCalls);
    const bool isCalled = function.calls > 0 || !generation_.options.everyUnit;
    function.isCopied = unit.kind != ir::UnitKind::Entry && !unit.isWatchedCopy && isCalled && isSmall;
    function.size = function.isCopied ? size : function.size;
  }

  std::vector<std::vector<const ir::Unit*>> groups() {
    std::vector<const ir::Unit*> own;
    std::ranges::copy_if(units_, std::back_inserter(own),
                         [&](const ir::Unit* unit) { return !functions_[unit].isCopied; });
    if (isSingleFile_) {
      return {own};
    }
    // A new variable in a block changes the code of whatever holds an instance of it. So holders, which call
    // it, have files of their own. The units of one block stay together.
    const auto blockOf = [](const ir::Unit* unit) {
      return unit->self != nullptr ? static_cast<const void*>(unit->self) : unit;
    };
    std::unordered_map<const void*, std::size_t> heights;
    for (const ir::Unit* unit : own) {
      heights[blockOf(unit)] = std::max(heights[blockOf(unit)], functions_[unit].height);
    }
    const auto heightOf = [&](const ir::Unit* unit) { return heights[blockOf(unit)]; };
    std::ranges::stable_sort(own, {}, heightOf);
    const auto callers = std::ranges::upper_bound(own, 0U, {}, heightOf);
    std::vector<std::vector<const ir::Unit*>> groups;
    const auto others =
        std::stable_partition(own.begin(), callers, [&](const ir::Unit* unit) { return isPlain(unit); });
    // Too little of one kind is not worth a start of the C++ compiler, and goes with the next.
    std::vector<const ir::Unit*> kind;
    std::size_t size = 0;
    for (auto unit = own.begin(); unit != own.end(); ++unit) {
      if ((unit == others || unit == callers) && size > fileSize_ / 8) {
        addGroups(std::exchange(kind, {}), groups);
        size = 0;
      }
      kind.push_back(*unit);
      size += functions_[*unit].size;
    }
    addGroups(kind, groups);
    return groups;
  }

  void addGroups(const std::vector<const ir::Unit*>& units,
                 std::vector<std::vector<const ir::Unit*>>& groups) {
    std::vector<ir::Weighed> items;
    for (const ir::Unit* unit : units) {
      items.push_back({functions_[unit].size, ir::stableHash(generation_.spelling.unit(*unit))});
    }
    for (const ir::Piece& piece : ir::partition(items, fileSize_)) {
      groups.push_back(piece.of(units));
    }
  }

  /// A file's own units and the copied ones that they call, callees first.
  void addWithCopies(const ir::Unit* unit, std::vector<const ir::Unit*>& defined,
                     std::unordered_set<const ir::Unit*>& seen) {
    for (const ir::Unit* callee : unit->callees) {
      if (functions_[callee].isCopied && seen.insert(callee).second) {
        addWithCopies(callee, defined, seen);
      }
    }
    defined.push_back(unit);
  }

  std::string linkage(const ir::Unit& unit) {
    const Function& function = functions_[&unit];
    if (function.isCopied) {
      const bool isFlatTimer = isSmallLibraryBlock(unit) && !function.hasBranches;
      const bool suitsAnyNumber =
          function.size <= tinySize || (isFlatTimer && !generation_.options.isFirmware);
      if ((function.calls > mostInlinedCalls && !suitsAnyNumber) ||
          function.size * function.calls > mostInlinedSize) {
        return "[[gnu::noinline]] static ";
      }
      return isSmallLibraryBlock(unit) ? "[[gnu::always_inline]] static inline " : "static inline ";
    }
    if (unit.isWatchedCopy) {
      return "STC_WATCHED_COPY ";
    }
    const bool runsOnce =
        unit.kind == ir::UnitKind::Initialiser || &unit == generation_.program.initialise ||
        std::ranges::find(generation_.program.tests, &unit) != generation_.program.tests.end();
    return fmt::format("{}{}{}", runsOnce ? "[[gnu::cold]] " : "",
                       function.size > largestInlined ? "[[gnu::noinline]] " : "",
                       isSingleFile_ && unit.kind != ir::UnitKind::Entry ? "static " : "");
  }

  std::string writeFile(const std::vector<const ir::Unit*>& group) {
    std::vector<const ir::Unit*> defined;
    std::unordered_set<const ir::Unit*> seen;
    for (const ir::Unit* unit : group) {
      addWithCopies(unit, defined, seen);
    }
    std::string declarations;
    std::string definitions;
    Uses uses;
    std::unordered_set<const ir::Unit*> declared;
    for (const ir::Unit* unit : defined) {
      uses.add(functions_[unit].uses);
      if (unit->isExternal && generation_.declaresPerFile) {
        declarations += fmt::format(
            "namespace external {{\n{};\n}}\n",
            FunctionWriter(generation_, *unit).signature(generation_.spelling.external(*unit), true));
      }
      if (!generation_.places[unit].starts.empty()) {
        declarations += fmt::format("extern const rt::Place {}[];\n", generation_.placesName(*unit));
      }
      for (const ir::Unit* callee : unit->callees) {
        if (declared.insert(callee).second) {
          declarations += linkage(*callee) + functions_[callee].signature + ";\n";
          uses.add(functions_[callee].signatureUses);
        }
      }
      declared.insert(unit);
      definitions += "\n" + linkage(*unit) + functions_[unit].definition;
      if (unit == generation_.program.initialise && !generation_.declaresPerFile) {
        declarations += "State state;\n";
      }
    }
    const std::string opening = generation_.declaresPerFile
                                    ? writeUsedDeclarations(generation_, std::move(uses))
                                    : fmt::format("#include \"{}\"\n\nnamespace plc {{\n\n", headerName);
    return fmt::format("{}{}{}\n}} // namespace plc\n", opening, declarations, definitions);
  }

  Generation generation_;
  std::vector<ir::Unit*> units_;
  std::unordered_map<const ir::Unit*, Function> functions_;
  std::unordered_map<const ir::Table*, const ir::Unit*> firstReaders_;
  IdentifierPool tableNames_;
  std::size_t fileSize_ = 0;
  bool isSingleFile_ = false;
};

} // namespace

std::vector<File> generate(const ir::Program& program, const Options& options) {
  return Generator(program, options).run();
}

} // namespace stc::codegen
