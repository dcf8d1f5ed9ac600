#include "project/compilation.hpp"

#include "import/import.hpp"
#include "import/openplc/openplc.hpp"
#include "lower/lower.hpp"
#include "project/assumed_dialect.hpp"
#include "project/codesys_copies.hpp"
#include "project/digest.hpp"
#include "project/isagraf_files.hpp"
#include "project/openplc_files.hpp"
#include "project/twincat.hpp"
#include "project/twincat_search.hpp"
#include "syntax/scope.hpp"
#include "text/codes.hpp"

#include <algorithm>

namespace stc::project {
namespace fs = std::filesystem;
namespace {

SettingsTable loadSettings(const Project& project, Sources& sources, Diagnostics& diagnostics) {
  std::error_code ignored;
  const bool exists = fs::exists(fs::symlink_status(project.settingsFile, ignored)) ||
                      sources.unsaved().find(project.settingsFile) != nullptr;
  return SettingsTable::parse(exists ? sources.load(project.settingsFile, diagnostics) : nullptr,
                              diagnostics);
}

/// stc.toml may itself be written in the code page that it names, so it is read once for that alone.
std::string codePageFor(const fs::path& argument, const Overrides& overrides, const UnsavedFiles& unsaved) {
  Sources sources({}, unsaved);
  Diagnostics ignored;
  const std::optional<Project> project = findProject(argument, sources, ignored);
  if (!project) {
    return {};
  }
  return readSettings(loadSettings(*project, sources, ignored), *project, overrides, ignored).codePage;
}

void findAllFiles(Compilation& compilation) {
  Project& project = compilation.project;
  const Settings& settings = compilation.settings;
  Sources& sources = compilation.sources;
  Diagnostics& diagnostics = compilation.diagnostics;
  std::vector<fs::path> excluded = settings.excluded;
  excluded.insert(excluded.end(), settings.libraries.begin(), settings.libraries.end());
  if (project.isFolder) {
    const fs::path named = project.files.empty() ? fs::path() : project.files.front().path;
    project.files = findFiles(project.root, excluded, sources, diagnostics);
    chooseTwincatProject(project, named, settings, sources, diagnostics);
  }
  settleOpenPlcFiles(project, excluded, sources, diagnostics);
  // A library's folder may hold the project, or another library.
  excluded = settings.excluded;
  for (const ProjectFile& file : project.files) {
    excluded.push_back(file.path);
  }
  leaveOutCopiedExports(project.files, sources, diagnostics);
  for (const fs::path& library : settings.libraries) {
    std::vector<ProjectFile> files =
        fs::is_directory(library) ? findFiles(library, excluded, sources, diagnostics)
                                  : std::vector<ProjectFile>{{library, kindOf(library, sources.unsaved())}};
    chooseLibraryForm(files, hasKind(project.files, FileKind::TwincatProject));
    const std::optional<syntax::Dialect> dialect = impliedDialect(files);
    for (const ProjectFile& file : files) {
      compilation.libraryFiles.push_back(file);
      if (dialect) {
        compilation.libraryDialects.emplace(file.path, *dialect);
      }
      excluded.push_back(file.path);
    }
  }
  if (diagnostics.hasErrors()) {
    return;
  }
  if (std::ranges::none_of(project.files, isSource, &ProjectFile::kind)) {
    diagnostics.report(
        code::noProject, wholeFile(project.root, sources),
        "the folder holds no ST, PLCopen XML or ISaGRAF files; name a project's folder, or start "
        "one with `stc new`");
  }
  checkPrecompiledCode(project.files, sources, diagnostics);
}

/// Returns false when the file could not be read at all. `kept` may be null.
bool parseOne(const ProjectFile& file, const std::vector<ProjectFile>& files, importing::Context context,
              ParsedFiles* kept) {
  if (!isSource(file.kind) || file.kind == FileKind::PrecompiledCode ||
      file.kind == FileKind::TwincatProject || isReadLast(file)) {
    return true;
  }
  if (file.kind == FileKind::Workbench) {
    context.options.dialect = syntax::isagrafDialect;
    importing::importWorkbench(file.path.has_parent_path() ? file.path.parent_path() : ".", context);
    return true;
  }
  const SourceFile* source = context.sources.load(file.path, context.diagnostics);
  if (source == nullptr) {
    return false;
  }
  if (file.kind == FileKind::OpenPlcText) {
    source = importing::openplc::withoutEditorAdditions(*source, context.sources);
  }
  if (file.kind == FileKind::OpenPlcPou) {
    importing::openplc::importPou(*source, context);
  } else if (file.kind == FileKind::SymbolTable) {
    context.options.dialect = syntax::isagrafDialect;
    importTable(*source, files, context);
  } else if (isPlcOpen(file.kind)) {
    importing::importPlcopen(*source, context);
  } else if (file.kind == FileKind::CodesysExport) {
    syntax::File tree = importing::importCodesysExport(*source, context);
    if (kept != nullptr) {
      kept->add(tree);
    }
    context.project.add(std::move(tree));
  } else if (kept != nullptr) {
    context.project.add(kept->parse(*source, context.options, context.diagnostics));
  } else {
    context.project.add(syntax::parseFile(*source, context.options, context.diagnostics));
  }
  return true;
}

void noteNames(const syntax::Project& tree, syntax::DeclaredNames& declared) {
  const auto note = [](NameSet& names, const syntax::Scope& scope, const std::string& name) {
    names.insert({name, syntax::qualified(scope.space, name)});
  };
  for (const syntax::TypeDeclaration& type : tree.types) {
    note(declared.types, type.scope, type.name.text);
  }
  for (const syntax::Unit& unit : tree.units) {
    note(declared.units, unit.scope, unit.name.text);
    if (unit.kind != syntax::UnitKind::Function && unit.kind != syntax::UnitKind::Program) {
      note(declared.types, unit.scope, unit.name.text);
    }
    for (const syntax::Unit& method : unit.methods) {
      note(declared.units, unit.scope, syntax::qualified(unit.name.text, method.name.text));
    }
    for (const syntax::Action& action : unit.actions) {
      note(declared.units, unit.scope, syntax::qualified(unit.name.text, action.name.text));
    }
  }
}

} // namespace

bool Compilation::open(const fs::path& argument, const Overrides& overrides) {
  sources = Sources(codePageFor(argument, overrides, unsaved), unsaved);
  std::optional<Project> found = findProject(argument, sources, diagnostics);
  if (!found) {
    return false;
  }
  project = std::move(*found);
  const SettingsTable table = loadSettings(project, sources, diagnostics);
  settings = readSettings(table, project, overrides, diagnostics);
  project.name = settings.name;
  project.otherBuildFolder = overrides.buildFolder;
  diagnostics.warningsAreErrors = settings.warningsAreErrors;
  diagnostics.silenced.insert(settings.allowed.begin(), settings.allowed.end());
  configuration = readConfiguration(table, diagnostics);
  table.rejectUnknownKeys();
  if (diagnostics.hasErrors()) {
    return false;
  }
  findAllFiles(*this);
  if (!settings.dialectNamed) {
    settings.dialect = assumedDialect(*this);
  }
  return !diagnostics.hasErrors();
}

void Compilation::parseFiles() {
  importing::Context context{{.dialect = settings.dialect, .strict = settings.strict, .declared = declared},
                             sources,
                             tree,
                             diagnostics,
                             settings.device};
  importTwincatProjects(*this, context);
  for (const ProjectFile& file : project.files) {
    isComplete = parseOne(file, project.files, context, forEditor ? &files : nullptr) && isComplete;
  }
  importing::finishCodesysExports(context);
  isComplete = readLastOpenPlcFiles(project.files, context) && isComplete;
  warnIfDialectAssumed(*this);
  context.device.clear();
  for (const ProjectFile& file : libraryFiles) {
    const auto implied = libraryDialects.find(file.path);
    // --strict is about the user's own code.
    context.options = {.dialect = implied == libraryDialects.end() ? settings.dialect : implied->second,
                       .origin = syntax::Origin::UserLibrary,
                       .declared = declared};
    // Timers and counters may be passed to a library, so it sees the project's.
    context.options.dialect.library = settings.dialect.library;
    isComplete = parseOne(file, libraryFiles, context, forEditor ? &files : nullptr) && isComplete;
    isComplete = readLastOpenPlcFiles({file}, context) && isComplete;
  }
}

bool Compilation::parse() {
  const Diagnostics earlier = diagnostics;
  parseFiles();
  if (declared->areNeeded) {
    sema::addLibraries(tree, settings.dialect, sources, diagnostics);
    noteNames(tree, *declared);
    tree = {};
    diagnostics = earlier;
    parseFiles();
  }
  return !diagnostics.hasErrors();
}

bool Compilation::check(sema::Purpose purpose, bool coverage) {
  if (!isComplete) {
    return false;
  }
  if (purpose == sema::Purpose::Hardware) {
    warnIfPeriodAssumed(*this);
  }
  sema::addLibraries(tree, settings.dialect, sources, diagnostics);
  importing::bindIcpDasRoutines(tree, diagnostics);
  lowering::lowerProject(tree, {.grafcet = settings.grafcet, .chartsWithoutLists = forProofs}, diagnostics);
  checked = sema::check(tree,
                        {.dialect = settings.dialect,
                         .strict = settings.strict,
                         .purpose = purpose,
                         .codePage = settings.codePage,
                         .period = settings.period,
                         .coverage = coverage,
                         .keepsModel = forEditor,
                         .arenaCapacity = settings.arenaCapacity},
                        diagnostics);
  return !diagnostics.hasErrors();
}

std::string Compilation::sourceHash() const {
  Digest digest;
  for (const SourceFile& file : sources.loaded()) {
    digest.add(file.text().substr(0, file.text().find_last_not_of('\n') + 1));
  }
  for (const fs::path& file : cppSources()) {
    digest.add(fingerprint(file));
  }
  return digest.text();
}

std::vector<fs::path> Compilation::cppSources() const {
  std::vector<fs::path> paths = project.filesOf(FileKind::CppSource);
  for (const ProjectFile& file : libraryFiles) {
    if (file.kind == FileKind::CppSource) {
      paths.push_back(file.path);
    }
  }
  return paths;
}

} // namespace stc::project
