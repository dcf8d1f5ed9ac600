#include "toolchain/build_record.hpp"

#include "project/digest.hpp"
#include "toolchain/compiler.hpp"
#include "toolchain/installation.hpp"

#include <algorithm>
#include <iomanip>
#include <sstream>

namespace stc::toolchain {
namespace fs = std::filesystem;
namespace {

void addWords(project::Digest& key, const Words& words) {
  key.add(std::to_string(words.size()));
  for (const std::string& word : words) {
    key.add(word);
  }
}

void writeNote(std::ostream& stream, Location where, const std::string& message) {
  stream << std::quoted(where.file == nullptr ? "" : where.file->path) << ' ';
  for (const Position position : {where.position(), where.range.start, where.range.end}) {
    stream << position.line << ' ' << position.column << ' ';
  }
  stream << std::quoted(message) << '\n';
}

/// Each file that the notes name is loaded once, into `files`, for the quoted lines.
Note readNote(std::istream& stream, Sources& sources, std::map<std::string, const SourceFile*>& files) {
  Note note;
  std::string path;
  stream >> std::quoted(path) >> note.where.line >> note.where.column;
  for (Position* position : {&note.where.range.start, &note.where.range.end}) {
    stream >> position->line >> position->column;
  }
  stream >> std::quoted(note.message);
  if (!path.empty() && !files.contains(path)) {
    Diagnostics ignored;
    const SourceFile* file = sources.load(path, ignored);
    files[path] = file == nullptr ? sources.add(path, "") : file;
  }
  note.where.file = files[path];
  return note;
}

} // namespace

BuildRecord::BuildRecord(const project::Compilation& compilation, const BuildOptions& options,
                         const fs::path& output, Cache cache)
    : cache_(std::move(cache)), output_(output) {
  const project::Settings& settings = compilation.settings;
  project::Digest key;
  key.add(project::fingerprint(ownExecutable())).add(compilerEnvironment()).add(fs::current_path().string());
  key.add(output.string()).add(project::fingerprint(compilation.project.settingsFile)).add(settings.name);
  key.add(fmt::format("{} {} {} {} {} {} {} {} {}", settings.dialect.name, settings.strict, settings.codePage,
                      settings.warningsAreErrors, static_cast<int>(options.purpose), options.target,
                      options.debug, options.everyUnit, options.coverage));
  key.add(fmt::format("{} {} {} {}", options.withoutLineMarks, options.withoutOptimisations,
                      options.withoutLiveDrawings, options.emitCpp.empty()));
  key.add(options.forReplay ? "replay" : "").add(settings.dialectNamed ? "named" : "").add(settings.device);
  // The zone's rule comes from the machine's own files.
  key.add(compilation.configuration.timeZoneRule);
  addWords(key, settings.allowed);
  addWords(key, options.compilerFlags);

  for (const std::vector<project::ProjectFile>* files :
       {&compilation.project.files, &compilation.libraryFiles}) {
    key.add("files");
    for (const project::ProjectFile& file : *files) {
      if (file.kind != project::FileKind::Scenario && file.kind != project::FileKind::MachineView &&
          file.path != output) {
        key.add(file.path.string()).add(project::fingerprint(file.path));
      }
    }
  }
  key_ = key.text();
}

bool BuildRecord::replay(project::Compilation& compilation) const {
  // TwinCAT's libraries are looked for while its files are read, and another may be found by now.
  if (project::hasKind(compilation.project.files, project::FileKind::TwincatProject) ||
      project::hasKind(compilation.libraryFiles, project::FileKind::TwincatProject)) {
    return false;
  }
  std::istringstream stream(cache_.get(key_).value_or(""));
  Dependencies inputs;
  if (!(stream >> inputs) || !inputs.unchanged() || !findProgram(fs::absolute(output_))) {
    return false;
  }
  std::map<std::string, const SourceFile*> files;
  std::size_t noteCount = 0;
  for (std::string name; stream >> name >> noteCount;) {
    const Code& code = *std::ranges::find(allCodes(), name, &Code::name);
    Note head = readNote(stream, compilation.sources, files);
    Diagnostic warning{code, Severity::Warning, head.where, std::move(head.message)};
    for (; noteCount > 0; --noteCount) {
      warning.notes.push_back(readNote(stream, compilation.sources, files));
    }
    compilation.diagnostics.add(std::move(warning));
  }
  return true;
}

void BuildRecord::store(const project::Compilation& compilation, Dependencies inputs) const {
  // An importer may read files that the search did not list.
  for (const SourceFile& file : compilation.sources.loaded()) {
    inputs.add(file.path);
  }
  std::ostringstream stream;
  stream << inputs;
  for (const Diagnostic& warning : compilation.diagnostics.sorted()) {
    stream << warning.code.name << ' ' << warning.notes.size() << ' ';
    writeNote(stream, warning.where, warning.message);
    for (const Note& note : warning.notes) {
      writeNote(stream, note.where, note.message);
    }
  }
  cache_.put(key_, stream.view());
}

} // namespace stc::toolchain
