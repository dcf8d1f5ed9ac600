// ISaGRAF's two-file form: finds the code of each program that the symbol table lists.
#include "import/fields.hpp"
#include "import/isagraf/dictionary.hpp"
#include "import/isagraf/folder.hpp"
#include "import/isagraf/precompiled.hpp"
#include "import/isagraf/rewrite.hpp"
#include "import/isagraf/symbols.hpp"
#include "syntax/make.hpp"
#include "text/codes.hpp"
#include "text/ranges.hpp"

#include <algorithm>

namespace stc::importing {

using namespace syntax;
using namespace isagraf;
namespace fs = std::filesystem;

namespace {

/// A file may hold several charts, one after the other.
std::vector<Fragment> sectionsOf(const SourceFile& file) {
  std::vector<Fragment> sections{sourceText(file)};
  bool inChart = false;
  for (const Fragment& line : linesOf(file)) {
    if (!startsWithName(line.text, "#info=SFCCHART")) {
      continue;
    }
    if (inChart) {
      const std::string_view rest = sections.back().text;
      const auto length = static_cast<std::size_t>(line.text.data() - rest.data());
      sections.back().text = rest.substr(0, length);
      sections.push_back({rest.substr(length), line.start});
    }
    inChart = true;
  }
  return sections;
}

/// A chart names itself where it compares its status with its command: `IF name.S = name.Q THEN`.
std::string chartNameIn(std::string_view code) {
  std::string text = upper(code);
  std::erase_if(text, [](char character) {
    return !isNameCharacter(character) && character != '.' && character != '=';
  });
  const std::string_view comparison = ".S=";
  for (std::size_t at = text.find(comparison); at != std::string::npos; at = text.find(comparison, at + 1)) {
    const std::size_t start = at + comparison.size();
    const std::size_t end = text.find('.', start);
    const std::string_view before = std::string_view(text).substr(0, at);
    if (end != std::string::npos && text.compare(end, 6, ".QTHEN") == 0 &&
        before.ends_with("IF" + text.substr(start, end - start))) {
      return text.substr(start, end - start);
    }
  }
  return {};
}

/// Pairs programs with their code.
class CodeFinder {
public:
  CodeFinder(const SourceFile& table, const Folder& folder, const std::vector<Unit>& programs,
             const Context& context)
      : table_(table), programs_(programs), context_(context), folder_(folder),
        indices_(indexByName(programs)), code_(programs.size()) {}

  std::vector<Fragment> find(std::span<const SourceFile* const> files) {
    for (const SourceFile* file : files) {
      taken_.insert(fs::path(file->path).filename().string());
      for (const Fragment& section : sectionsOf(*file)) {
        assignCode(section);
      }
    }
    for (std::size_t index = 0; index < programs_.size(); ++index) {
      if (code_[index].start.file == nullptr) {
        code_[index] = loadNamed(programs_[index].name.text).value_or(Fragment{});
      }
    }
    assignRemainingCode();
    return code_;
  }

private:
  void assignCode(const Fragment& section) {
    auto program = indices_.find(chartNameIn(section.text));
    if (program == indices_.end()) {
      program = indices_.find(fs::path(section.start.file->path).stem().string());
    }
    if (program == indices_.end()) {
      unassigned_.push_back(section);
    } else if (const Fragment& earlier = code_[program->second]; earlier.start.file != nullptr) {
      context_.diagnostics.report(
          code::missingCode, section.start,
          "this is a second copy of the code of `{}`; move one of them out of the folder", program->first);
      context_.diagnostics.note(earlier.start, "the other is here");
    } else {
      code_[program->second] = section;
    }
  }

  std::optional<Fragment> loadNamed(const std::string& stem) {
    for (const char* extension : {"", ".txt", ".lsf"}) {
      const std::string name = stem + extension;
      const bool isTable = sameName(name, fs::path(table_.path).filename().string());
      if (!isTable && folder_.has(name) && taken_.insert(name).second) {
        const SourceFile* file = folder_.load(name, context_);
        return file == nullptr ? std::nullopt : std::optional(sourceText(*file));
      }
    }
    return std::nullopt;
  }

  /// When just one program still lacks code, it gets the code that names none, or the table's partner file.
  void assignRemainingCode() {
    std::vector<std::size_t> open;
    for (std::size_t index = 0; index < code_.size(); ++index) {
      if (code_[index].start.file == nullptr) {
        open.push_back(index);
      }
    }
    const std::string stem = fs::path(table_.path).stem().string();
    const std::string partner = lower(stem).ends_with("_s") ? stem.substr(0, stem.size() - 2) : "";
    if (open.size() == 1 && unassigned_.empty() && !partner.empty()) {
      if (const auto text = loadNamed(partner)) {
        unassigned_.push_back(*text);
      }
    }
    if (open.size() == 1 && unassigned_.size() == 1) {
      code_[open.front()] = unassigned_.front();
      return;
    }
    for (const Fragment& section : unassigned_) {
      context_.diagnostics.report(code::missingCode, section.start,
                                  "this code belongs to no program of `{}`; name its file after its program, "
                                  "or move it out of the folder",
                                  fs::path(table_.path).filename().string());
    }
    if (!unassigned_.empty()) {
      return;
    }
    for (const std::size_t index : open) {
      const Name& name = programs_[index].name;
      context_.diagnostics.report(code::missingCode, name.where,
                                  "the code of program `{}` is missing; save its precompiled ST beside this "
                                  "table, in a file named `{}`",
                                  name.text,
                                  programs_.size() == 1 && !partner.empty() ? partner : lower(name.text));
    }
  }

  const SourceFile& table_;
  const std::vector<Unit>& programs_;
  const Context& context_;
  const Folder& folder_;
  NameMap<std::size_t> indices_;
  NameSet taken_;
  std::vector<Fragment> code_;
  std::vector<Fragment> unassigned_;
};

/// The table lists functions and blocks among the programs, but not which of their variables are parameters.
void refuseSubprograms(const Application& application, Diagnostics& diagnostics) {
  NameSet instanceTypes;
  for (const Variable& variable : application.globals) {
    instanceTypes.insert(std::get<NamedType>(variable.type->node).name);
  }
  for (const Unit& unit : application.units) {
    const auto isResult = [&](const Variable& variable) {
      return sameName(variable.name.text, unit.name.text);
    };
    if (instanceTypes.contains(unit.name.text) || std::ranges::any_of(unit.variables, isResult)) {
      diagnostics.report(code::unreadableUnit, unit.name.where,
                         "`{}` is a function or a block, and a symbol table does not tell its parameters; "
                         "build the workbench folder that holds `appli.hie`",
                         unit.name.text);
    }
  }
}

void warnOfConstants(Unit& unit, const NameSet& globalConstants, Diagnostics& diagnostics) {
  NameMap<bool> locals;
  for (const Variable& variable : unit.variables) {
    locals.try_emplace(variable.name.text, variable.constant);
  }
  NameSet reported;
  rewriteExpressions(unit.body, [&](const Expression& expression) {
    const std::string name = dottedName(expression);
    const auto local = locals.find(name);
    const bool isConstant = local != locals.end() ? local->second : globalConstants.contains(name);
    if (isConstant && reported.insert(name).second) {
      diagnostics.report(
          code::constantWithoutValue, expression.where,
          "a symbol table holds no values, so the constant `{0}` is 0; write `#define {0} value` "
          "in a file `appli.eqv` beside it",
          name);
    }
    return nullptr;
  });
}

} // namespace

void importPrecompiled(const SourceFile& table, std::span<const SourceFile* const> code,
                       const Context& context) {
  Diagnostics& diagnostics = context.diagnostics;
  const std::size_t errorsBefore = diagnostics.errorCount();
  const Folder folder(fs::path(table.path).parent_path());
  if (sameName(fs::path(table.path).filename().string(), "appli.tst") &&
      (folder.has("appli.dlo") || folder.has("appli.dco"))) {
    diagnostics.report(
        code::missingCode, {&table},
        "this is a workbench folder, but `appli.hie`, which lists its POUs, is missing; copy it here");
    return;
  }
  auto symbols = readSymbols(table, diagnostics);
  if (!symbols) {
    return;
  }
  Application& application = symbols->application;
  if (application.units.empty()) {
    diagnostics.report(code::badSymbolTable, {&table, 1, 1},
                       "the table lists no program under `@PROGRAMS`; generate it again");
    return;
  }
  refuseSubprograms(application, diagnostics);
  if (diagnostics.errorCount() > errorsBefore) {
    return;
  }
  const std::vector<Fragment> bodies = CodeFinder(table, folder, application.units, context).find(code);

  NameMap<std::string> words;
  readDefinedWords(folder.load("appli.eqv", context), words, diagnostics);
  ParseOptions options = context.options;
  options.definedWords = &words;
  NameSet constants;
  for (const Variable& variable : application.globals) {
    if (variable.constant) {
      constants.insert(variable.name.text);
    }
  }
  for (std::size_t index = 0; index < bodies.size(); ++index) {
    Unit& unit = application.units[index];
    unit.damaged = true;
    if (bodies[index].start.file == nullptr) {
      continue;
    }
    if (trim(bodies[index].text).empty()) {
      diagnostics.report(code::missingCode, {bodies[index].start.file},
                         "the file is empty; generate the precompiled ST of `{}` again", unit.name.text);
      continue;
    }
    parseBody(unit, bodies[index], options, diagnostics);
    warnOfConstants(unit, constants, diagnostics);
  }
  addToProject(std::move(application), context);
}

} // namespace stc::importing
