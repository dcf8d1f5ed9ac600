// The libraries in runtime/core/library, which are built into stc.
#include "sema/check.hpp"
#include "sema/library_index.hpp"
#include "syntax/libraries.hpp"
#include "syntax/parse.hpp"
#include "text/codes.hpp"

#include <algorithm>

namespace stc::sema {
namespace {

/// The files in a library's subfolders are read only when some source mentions one of their names.
void addLibrary(std::string_view library, const syntax::ParseOptions& options, syntax::Project& project,
                Sources& sources, Diagnostics& diagnostics) {
  const auto add = [&](const LibraryFile& file) {
    const SourceFile* source = sources.add("<stc>/" + std::string(file.name), std::string(file.text));
    project.add(syntax::parseFile(*source, options, diagnostics));
  };
  std::vector<const LibraryFile*> optional;
  for (const LibraryFile& file : libraryFiles()) {
    if (file.name.starts_with(library) && file.name.find('/') != std::string_view::npos) {
      optional.push_back(&file);
    } else if (file.name.starts_with(library)) {
      add(file);
    }
  }
  NameSet words;
  for (const auto* files : {&sources.loaded(), &sources.added()}) {
    for (const SourceFile& source : *files) {
      const bool isLibrarys = source.path.starts_with("<stc>/standard") ||
                              source.path.starts_with(fmt::format("<stc>/{}", library));
      if (!optional.empty() && !isLibrarys) {
        collectWords(source.text(), words);
      }
    }
  }
  const auto isMentioned = [&](const LibraryFile* file) {
    return std::ranges::any_of(namesDeclaredIn(file->text),
                               [&](std::string_view name) { return words.contains(name); });
  };
  for (auto next = std::ranges::find_if(optional, isMentioned); next != optional.end();
       next = std::ranges::find_if(optional, isMentioned)) {
    add(**next);
    collectWords((*next)->text, words);
    optional.erase(next);
  }
}

/// Its names are common words, so only a project that asks for TcUnit gets them.
bool usesTcUnit(const syntax::Unit& unit) {
  const auto isSuite = [](const syntax::Name& base) {
    return sameName(base.text, "FB_TestSuite") || sameName(base.text, "TcUnit.FB_TestSuite");
  };
  const auto isIt = [](const syntax::LibraryReference& library) { return sameName(library.name, "TcUnit"); };
  return unit.scope.dialect.library == syntax::twincatDialect.library &&
         (std::ranges::any_of(unit.bases, isSuite) || std::ranges::any_of(librariesOf(unit.scope), isIt));
}

void applyParameter(const syntax::LibraryParameter& parameter, syntax::Project& project,
                    Diagnostics& diagnostics) {
  bool isUsed = false;
  for (syntax::GlobalList& list : project.globals) {
    const bool isOwn = parameter.space.empty()
                           ? list.scope.isBuiltIn()
                           : list.scope.space == parameter.space &&
                                 (parameter.list.empty() || sameName(list.name, parameter.list));
    for (syntax::Variable& variable : list.variables) {
      if (isOwn && variable.constant && sameName(variable.name.text, parameter.name.text)) {
        variable.initial = parameter.value;
        isUsed = true;
      }
    }
  }
  // The parameters that stc's own libraries lack set limits that they do not have.
  if (!isUsed && !parameter.space.empty()) {
    diagnostics.report(code::ignoredConstruct, parameter.name.where,
                       "the library {} has no parameter `{}`, so this value has no effect; remove it",
                       parameter.space, parameter.name.text);
  }
}

} // namespace

const std::vector<LibraryFile>& libraryFiles() {
  static const std::vector<LibraryFile> files{
#include "library_files.inc"
  };
  return files;
}

void addLibraries(syntax::Project& project, const syntax::Dialect& dialect, Sources& sources,
                  Diagnostics& diagnostics) {
  // The standard library computes in nanoseconds, whoever calls it.
  syntax::Dialect exact = dialect;
  exact.shortTimes = false;
  addLibrary("standard", {.dialect = exact, .origin = syntax::Origin::StandardLibrary}, project, sources,
             diagnostics);
  // A library that two dialects share is written in the first.
  NameSet added;
  if (std::ranges::any_of(project.units, usesTcUnit)) {
    addLibrary("tcunit", {.dialect = syntax::twincatDialect, .origin = syntax::Origin::DialectLibrary},
               project, sources, diagnostics);
  }
  for (const syntax::Dialect& vendor : syntax::allDialects) {
    const auto hasIt = [&](const syntax::Unit& unit) { return unit.scope.dialect.library == vendor.library; };
    if (!vendor.library.empty() && std::ranges::any_of(project.units, hasIt) &&
        added.emplace(vendor.library).second) {
      addLibrary(vendor.library, {.dialect = vendor, .origin = syntax::Origin::DialectLibrary}, project,
                 sources, diagnostics);
    }
  }
  for (const syntax::LibraryParameter& parameter : project.libraryParameters) {
    applyParameter(parameter, project, diagnostics);
  }
}

} // namespace stc::sema
