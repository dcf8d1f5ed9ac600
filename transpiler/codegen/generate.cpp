// Chooses the units to write, and shares them out over files that compile in parallel and change
// one at a time.
#include "codegen/generate.hpp"

#include "codegen/files.hpp"
#include "codegen/function_writer.hpp"
#include "ir/walk.hpp"

#include <algorithm>

namespace stc::codegen {
namespace {

// Sizes count expressions.

/// Up to this size a program is one file, and the C++ compiler sees all of it.
constexpr std::size_t singleFileSize = 12'000;
/// A file ends after a unit whose name says so, which stays true when other units change; or at this size.
constexpr std::size_t fileSize = 6000;
constexpr std::size_t unitsPerFile = 32;
/// A unit is copied into each file that calls it, so that it can be inlined, when it is tiny, or when
/// it is small and called from several places.
constexpr std::size_t tinySize = 30;
constexpr std::size_t smallSize = 150;
constexpr std::size_t severalCalls = 3;
constexpr std::size_t timerSize = 60;
/// Past this many calls, inlining costs the build more than it saves the scan.
constexpr std::size_t mostInlinedCalls = 200;

struct Function {
  std::string signature;
  std::string definition;
  std::size_t size = 0;
  std::size_t calls = 0;
  bool isCopied = false;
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
    for (const ir::Unit* unit : units_) {
      survey(*unit);
    }
    std::size_t total = 0;
    for (const ir::Unit* unit : units_) {
      Function& function = functions_[unit];
      FunctionWriter writer(generation_, *unit);
      function.signature = writer.signature(generation_.spelling.unit(*unit));
      function.definition = writer.definition();
      total += unit->isWatchedCopy ? 0 : function.size;
    }
    isSingleFile_ = total <= singleFileSize && !generation_.options.everyUnit;
    for (const ir::Unit* unit : units_) {
      decideCopying(*unit);
    }
    std::vector<File> files{{std::string(headerName), writeHeader(generation_)}};
    for (const std::vector<const ir::Unit*>& group : groups()) {
      const std::string name = isSingleFile_ ? "program" : generation_.spelling.unit(*group.back());
      files.push_back({name.substr(0, 100) + ".cpp", writeFile(group)});
    }
    files.push_back({"description.cpp", writeDescription(generation_, units_)});
    return files;
  }

private:
  void survey(const ir::Unit& unit) {
    ir::forEachExpression(unit.body, [&](Expr expression) {
      ++functions_[&unit].size;
      if (expression->is(ir::Op::Call)) {
        ++functions_[expression->unit()].calls;
      }
    });
  }

  /// Timers, counters and edges cost less than a call, the more so with constant inputs.
  bool isSmallLibraryBlock(const ir::Unit& unit) {
    return unit.kind == ir::UnitKind::Body && unit.scope->origin < syntax::Origin::UserLibrary &&
           unit.callees.empty() && functions_[&unit].size <= timerSize &&
           functions_[&unit].calls <= mostInlinedCalls;
  }

  /// Callees are decided first, and their size counts when they are copied along.
  void decideCopying(const ir::Unit& unit) {
    Function& function = functions_[&unit];
    std::size_t size = function.size;
    for (const ir::Unit* callee : unit.callees) {
      size += functions_[callee].isCopied ? functions_[callee].size : 0;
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
    std::vector<std::vector<const ir::Unit*>> groups(1);
    std::size_t size = 0;
    for (const ir::Unit* unit : own) {
      const std::size_t added = functions_[unit].size;
      if (added > fileSize / 2) {
        groups.insert(groups.begin(), {unit});
        continue;
      }
      groups.back().push_back(unit);
      size += added;
      if (size > fileSize || NameHash()(unit->name) * 2'654'435'761U / 65'536 % unitsPerFile == 0) {
        groups.emplace_back();
        size = 0;
      }
    }
    std::erase_if(groups, [](const auto& group) { return group.empty(); });
    return groups;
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
    if (functions_[&unit].isCopied) {
      return isSmallLibraryBlock(unit) ? "[[gnu::always_inline]] static inline " : "static inline ";
    }
    if (unit.isWatchedCopy) {
      return "STC_WATCHED_COPY ";
    }
    const bool runsOnce =
        unit.kind == ir::UnitKind::Initialiser || &unit == generation_.program.initialise ||
        std::ranges::find(generation_.program.tests, &unit) != generation_.program.tests.end();
    return fmt::format("{}{}", runsOnce ? "[[gnu::cold]] " : "",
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
    std::unordered_set<const ir::Unit*> declared;
    for (const ir::Unit* unit : defined) {
      if (!generation_.places[unit].starts.empty()) {
        declarations += fmt::format("extern const rt::Place {}[];\n", generation_.placesName(*unit));
      }
      for (const ir::Unit* callee : unit->callees) {
        if (declared.insert(callee).second) {
          declarations += linkage(*callee) + functions_[callee].signature + ";\n";
        }
      }
      declared.insert(unit);
      definitions += "\n" + linkage(*unit) + functions_[unit].definition;
      if (unit == generation_.program.initialise) {
        declarations += "State state;\n";
      }
    }
    return fmt::format("#include \"{}\"\n\nnamespace plc {{\n\n{}{}\n}} // namespace plc\n", headerName,
                       declarations, definitions);
  }

  Generation generation_;
  std::vector<ir::Unit*> units_;
  std::unordered_map<const ir::Unit*, Function> functions_;
  bool isSingleFile_ = false;
};

} // namespace

std::vector<File> generate(const ir::Program& program, const Options& options) {
  return Generator(program, options).run();
}

} // namespace stc::codegen
