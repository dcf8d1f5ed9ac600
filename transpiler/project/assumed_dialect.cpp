#include "project/assumed_dialect.hpp"

#include "project/openplc_files.hpp"
#include "text/codes.hpp"

#include <algorithm>
#include <filesystem>

namespace stc::project {
namespace fs = std::filesystem;
namespace {

bool isFromCodesys(const ProjectFile& file) {
  return file.kind == FileKind::CodesysExport || file.kind == FileKind::CodesysPlcOpen;
}

/// Whether the project has code of its own that need not have been written for CODESYS.
bool hasPlainCode(const Compilation& compilation) {
  const std::vector<ProjectFile>& files = compilation.project.files;
  if (std::ranges::none_of(files, isFromCodesys)) {
    return true;
  }
  // Tests and plant models beside an export are written for it.
  return std::ranges::any_of(compilation.tree.units, [&](const syntax::Unit& unit) {
    const auto holdsIt = [&](const ProjectFile& file) {
      return !isFromCodesys(file) && file.path == unit.name.where.file->path;
    };
    return !syntax::isTestPart(unit.kind) && !unit.hasPragma("plant") && unit.name.where.file != nullptr &&
           std::ranges::any_of(files, holdsIt);
  });
}

void warnIfCodesysAssumed(Compilation& compilation) {
  const std::vector<ProjectFile>& own = compilation.project.files;
  const bool ownDecides = std::ranges::any_of(own, isFromCodesys) ||
                          (impliedDialect(own) && std::ranges::none_of(own, isFromOpenPlc));
  const std::vector<ProjectFile>& files = ownDecides ? own : compilation.libraryFiles;
  const auto cause = std::ranges::find_if(files, isFromCodesys);
  if (!compilation.settings.dialectNamed && cause != files.end() && hasPlainCode(compilation)) {
    compilation.diagnostics.report(
        code::assumedDialect, wholeFile(cause->path, compilation.sources),
        "this file is from CODESYS, so the project's own code is compiled as CODESYS too; write "
        "`dialect = \"codesys\"` or `dialect = \"standard\"` in stc.toml, or pass --dialect");
  }
}

/// A project with a stc.toml may have been set up while its sizes of address overlaid.
void warnIfOpenPlcAssumed(Compilation& compilation) {
  const std::vector<ProjectFile>& files = compilation.project.files;
  const auto cause = std::ranges::find_if(files, isFromOpenPlc);
  const Settings& settings = compilation.settings;
  if (std::error_code ignored; !settings.dialectNamed && settings.dialect.separateAddressTables &&
                               cause != files.end() &&
                               fs::exists(compilation.project.settingsFile, ignored)) {
    compilation.diagnostics.report(
        code::assumedDialect, wholeFile(cause->path, compilation.sources),
        "this file is from OpenPLC, so the project follows its rules, and %QW0 does not hold %QX0.0; write "
        "`dialect = \"openplc\"` or `dialect = \"standard\"` in stc.toml");
  }
}

} // namespace

std::optional<syntax::Dialect> impliedDialect(const std::vector<ProjectFile>& files) {
  if (hasKind(files, FileKind::SymbolTable) || hasKind(files, FileKind::Workbench)) {
    return syntax::isagrafDialect;
  }
  if (hasKind(files, FileKind::TwincatProject)) {
    return syntax::twincatDialect;
  }
  if (std::ranges::any_of(files, isFromCodesys)) {
    return syntax::codesysDialect;
  }
  return std::ranges::any_of(files, isFromOpenPlc) ? std::optional(syntax::openPlcDialect) : std::nullopt;
}

syntax::Dialect assumedDialect(const Compilation& compilation) {
  const bool usesCodesys = std::ranges::any_of(compilation.libraryFiles, isFromCodesys);
  if (usesCodesys && std::ranges::any_of(compilation.project.files, isFromOpenPlc)) {
    return syntax::codesysDialect;
  }
  return impliedDialect(compilation.project.files)
      .value_or(usesCodesys ? syntax::codesysDialect : syntax::standardDialect);
}

void warnIfDialectAssumed(Compilation& compilation) {
  warnIfCodesysAssumed(compilation);
  warnIfOpenPlcAssumed(compilation);
}

} // namespace stc::project
