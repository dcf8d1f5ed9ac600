// An ISaGRAF 3 project folder: reads the files that its hierarchy calls for.
#include "import/fields.hpp"
#include "import/isagraf/channels.hpp"
#include "import/isagraf/dictionary.hpp"
#include "import/isagraf/drawing.hpp"
#include "import/isagraf/folder.hpp"
#include "import/isagraf/hierarchy.hpp"
#include "import/isagraf/left_out.hpp"
#include "import/isagraf/precompiled.hpp"
#include "import/isagraf/rewrite.hpp"
#include "import/isagraf/symbols.hpp"
#include "syntax/make.hpp"
#include "text/codes.hpp"

namespace stc::importing {

using namespace syntax;
using namespace isagraf;

namespace {

/// The instructions, without the `#info=IL` and `#endinfo` around them.
Fragment instructionText(Fragment code) {
  const std::string_view open = "#info=IL";
  const std::string_view close = "#endinfo";
  std::string_view text = trim(code.text);
  if (startsWithName(text, open) && lower(text).ends_with(close)) {
    return within(code, text.substr(open.size(), text.size() - open.size() - close.size()));
  }
  return code;
}

/// The table may be stale or damaged, so nothing in it is an error.
std::optional<Symbols> symbolsIn(const Folder& folder, const Context& context) {
  Diagnostics ignored;
  const SourceFile* table =
      folder.load("appli.tst", {context.options, context.sources, context.project, ignored});
  return table == nullptr ? std::nullopt : readSymbols(*table, ignored);
}

class WorkbenchReader {
public:
  WorkbenchReader(const std::filesystem::path& path, const Context& context)
      : folder_(path), context_(context) {
    context_.options.definedWords = &words_;
  }

  void read() {
    const SourceFile* hierarchy = load("appli.hie");
    if (hierarchy == nullptr) {
      return;
    }
    const std::size_t errorsBefore = context_.diagnostics.errorCount();
    const std::vector<HierarchyEntry> entries = readHierarchy(*hierarchy, context_.diagnostics);
    readDefinedWords(load("common.eqv"), words_, context_.diagnostics);
    readDefinedWords(load("appli.eqv"), words_, context_.diagnostics);
    readDictionaries("appli", application_.globals, context_);
    // Stop after an error in the dictionaries: correct code would get errors for the missing declarations.
    if (context_.diagnostics.errorCount() > errorsBefore) {
      return;
    }
    findInstances();
    for (const HierarchyEntry& entry : entries) {
      if (auto unit = readUnit(entry)) {
        application_.units.push_back(std::move(*unit));
      }
    }
    const SourceFile* connections = load("appli.cnx");
    connectChannels(connections, application_, context_.diagnostics);
    if (connections != nullptr) {
      warnOfBoardSettings(*connections, context_.diagnostics);
    }
    warnOfUnknownFiles(folder_, entries, context_);
    addToProject(std::move(application_), context_);
  }

private:
  [[nodiscard]] const SourceFile* load(std::string_view name) const { return folder_.load(name, context_); }

  void readDictionaries(const std::string& stem, std::vector<Variable>& variables,
                        const Context& context) const {
    for (const char* extension : {".dlo", ".dco", ".dte", ".dme"}) {
      readDictionary(load(stem + extension), variables, context.options, context.diagnostics);
    }
  }

  /// Block instances are listed only in the symbol table, not in any dictionary that stc can read.
  void findInstances() {
    const auto symbols = symbolsIn(folder_, context_);
    if (!symbols) {
      return;
    }
    for (const Variable& variable : symbols->application.globals) {
      if (!valueTypeOf(variable)) {
        instances_.try_emplace(variable.name.text, variable);
      }
    }
    for (const Variable& variable : application_.globals) {
      instances_.erase(variable.name.text);
    }
  }

  /// Declares the table's instances that the unit calls, which leaves out those of a stale table.
  void declareInstances(Unit& unit) {
    const auto declare = [&](std::string_view name) {
      if (const auto instance = instances_.find(name); instance != instances_.end()) {
        application_.globals.push_back(std::move(instance->second));
        instances_.erase(instance);
      }
    };
    rewriteCallStatements(unit.body, [&](const NamedCall& call) {
      declare(call.name);
      return std::nullopt;
    });
    if (const auto* list = std::get_if<InstructionList>(&unit.body)) {
      for (const Instruction& instruction : list->instructions) {
        if (instruction.isCall() && !instruction.operands.empty()) {
          declare(dottedName(*instruction.operands.front()));
        }
      }
    }
  }

  std::optional<Unit> readUnit(const HierarchyEntry& entry) {
    const std::string& name = entry.name.text;
    const std::size_t errorsBefore = context_.diagnostics.errorCount();
    Unit unit{.kind = entry.kind, .name = entry.name};
    if (entry.kind == UnitKind::Program && entry.isChild && entry.language != "SFC") {
      unit.kind = UnitKind::Function;
    }
    // Copying every word for each unit would be wasteful, and few units have their own.
    NameMap<std::string> ownWords;
    Context context = context_;
    if (const SourceFile* file = load(name + ".eqv")) {
      ownWords = words_;
      readDefinedWords(file, ownWords, context.diagnostics);
      context.options.definedWords = &ownWords;
    }
    if (unit.kind != UnitKind::Program) {
      if (!folder_.has(name + ".iop")) {
        context.diagnostics.report(code::missingCode, unit.name.where,
                                   "the parameters of `{0}` are missing; copy `{0}.iop` into the folder",
                                   name);
      }
      readSignature(load(name + ".iop"), unit, context.diagnostics);
    }
    readDictionaries(name, unit.variables, context);
    unit.damaged = true;
    if (context.diagnostics.errorCount() > errorsBefore) {
      context.project.droppedNames.insert(name);
      return std::nullopt;
    }
    if (entry.language == "SFC") {
      readChart(unit, context);
    } else {
      readSource(unit, entry.language, context);
    }
    declareInstances(unit);
    return unit;
  }

  void readChart(Unit& unit, const Context& context) {
    for (const char* extension : {"", ".txt", ".lsf"}) {
      Diagnostics ignored;
      const SourceFile* file = folder_.load(unit.name.text + extension,
                                            {context.options, context.sources, context.project, ignored});
      if (file != nullptr && startsWithName(trim(sourceText(*file).text), "#info=SFCCHART")) {
        parseBody(unit, sourceText(*file), context.options, context.diagnostics);
        declareChartVariables(unit, application_.globals);
        return;
      }
    }
    declareChartVariables(unit, application_.globals);
    context.diagnostics.report(
        code::unreadableUnit, unit.name.where,
        "`{0}` is an SFC, which stc cannot read in the workbench's own form; generate its "
        "precompiled ST and save it in this folder as `{0}.txt`",
        unit.name.text);
  }

  void readSource(Unit& unit, const std::string& language, const Context& context) {
    const std::string& name = unit.name.text;
    if (language != "ST" && language != "IL" && language != "FBD") {
      context.diagnostics.report(
          code::unreadableUnit, unit.name.where,
          "`{}` is written in {}, which stc cannot read in the workbench's own form; rewrite "
          "it in ST, IL or FBD",
          name, language);
      return;
    }
    if (!folder_.has(name + ".lsf")) {
      context.diagnostics.report(
          code::missingCode, unit.name.where,
          "the source of `{0}` is missing; copy `{0}.lsf` into the folder, or remove the "
          "POU from this list",
          name);
    }
    const SourceFile* file = load(name + ".lsf");
    if (file == nullptr) {
      return;
    }
    const Fragment code = sourceText(*file);
    if (trim(file->text()).empty()) {
      context.diagnostics.report(code::missingCode, {file},
                                 "the file is empty; save `{}` again from the workbench", name);
    } else if (isDrawing(code.text)) {
      readDrawing(*file, unit, context);
    } else if (language == "IL") {
      unit.body = parseInstructions(instructionText(code), context.options, context.diagnostics);
      unit.damaged = context.diagnostics.hasErrors();
    } else if (language == "ST" || trim(code.text).empty()) {
      parseBody(unit, code, context.options, context.diagnostics);
    } else {
      context.diagnostics.report(
          code::unreadableUnit, within(code, trim(code.text)).start,
          "the drawing of `{}` does not start with `#info=WSED1EDT`, so it is in a form that "
          "stc cannot read; save it from the FBD editor, or rewrite it in ST",
          name);
    }
  }

  Folder folder_;
  Context context_;
  NameMap<std::string> words_;
  NameMap<Variable> instances_;
  Application application_;
};

} // namespace

void importWorkbench(const std::filesystem::path& folder, const Context& context) {
  WorkbenchReader(folder, context).read();
}

NameSet vendorFunctionsIn(const std::filesystem::path& folder, const Context& context) {
  auto symbols = symbolsIn(Folder(folder), context);
  return symbols ? std::move(symbols->vendorFunctions) : NameSet{};
}

} // namespace stc::importing
