#include "project/isagraf_files.hpp"

#include "text/codes.hpp"

#include <algorithm>
#include <filesystem>

namespace stc::project {
namespace fs = std::filesystem;
namespace {

/// The symbol table that precompiled code belongs to: its namesake, or the only one beside it.
std::vector<fs::path> tablesFor(const fs::path& code, const std::vector<ProjectFile>& files) {
  std::vector<fs::path> beside;
  for (const ProjectFile& file : files) {
    if (file.kind == FileKind::SymbolTable && file.path.parent_path() == code.parent_path()) {
      if (sameName(file.path.stem().string(), code.stem().string() + "_s")) {
        return {file.path};
      }
      beside.push_back(file.path);
    }
  }
  return beside;
}

} // namespace

void checkPrecompiledCode(const std::vector<ProjectFile>& files, Sources& sources, Diagnostics& diagnostics) {
  for (const ProjectFile& file : files) {
    const std::size_t tables =
        file.kind == FileKind::PrecompiledCode ? tablesFor(file.path, files).size() : 1;
    if (tables == 0) {
      diagnostics.report(code::missingSymbolTable, wholeFile(file.path, sources),
                         "this is ISaGRAF's precompiled code, and its symbol table is missing or does not "
                         "start with @ISA_SYMBOLS; copy it here as {}_s",
                         file.path.stem().string());
    } else if (tables > 1) {
      diagnostics.report(code::ambiguousProject, wholeFile(file.path, sources),
                         "several symbol tables lie beside this code; name the right one {}_s",
                         file.path.stem().string());
    }
  }
}

void importTable(const SourceFile& table, const std::vector<ProjectFile>& files,
                 const importing::Context& context) {
  std::vector<const SourceFile*> code;
  for (const ProjectFile& file : files) {
    if (file.kind == FileKind::PrecompiledCode &&
        tablesFor(file.path, files) == std::vector<fs::path>{table.path}) {
      code.push_back(context.sources.load(file.path, context.diagnostics));
    }
  }
  if (std::ranges::count(code, nullptr) == 0) {
    importing::importPrecompiled(table, code, context);
  }
}

void warnIfPeriodAssumed(Compilation& compilation) {
  const std::vector<fs::path> workbenches = compilation.project.filesOf(FileKind::Workbench);
  if (!workbenches.empty() && !compilation.settings.periodNamed) {
    compilation.diagnostics.report(
        code::ignoredConstruct, wholeFile(workbenches.front(), compilation.sources),
        "stc does not read the workbench's cycle time, so this PLC scans every {} ms; "
        "write the old controller's in stc.toml, as in period = \"50ms\"",
        compilation.settings.period / 1'000'000);
  }
}

} // namespace stc::project
