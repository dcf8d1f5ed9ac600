#include "lsp/analysis.hpp"

#include "monitor/machine/machine_view.hpp"
#include "text/codes.hpp"

#include <sys/stat.h>

#include <algorithm>

namespace stc::lsp {
namespace fs = std::filesystem;
namespace {

std::string behindLinks(const fs::path& path) {
  std::error_code problem;
  const fs::path target = fs::canonical(path, problem);
  return problem ? path : target;
}

} // namespace

std::string normalPath(const fs::path& path) {
  return path.lexically_normal();
}

bool liesUnder(const fs::path& path, const fs::path& folder) {
  return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first == folder.end();
}

Analysis::Analysis(fs::path root, const Documents& documents, const Analysis* earlier)
    : root_(std::move(root)) {
  compilation_.forEditor = true;
  if (earlier != nullptr) {
    compilation_.files.reuse(earlier->compilation_.files);
  }
  for (const auto& [path, document] : documents) {
    // The compiler drops a byte-order mark, but the editor counts it as a column.
    const bool hasMark = document->text.starts_with("\xEF\xBB\xBF");
    compilation_.unsaved.set(path, hasMark ? ' ' + document->text.substr(3) : document->text);
  }
  try {
    compile();
  } catch (const std::exception& error) {
    compilation_.diagnostics.report(code::unreadableFile, {}, "cannot check the project: {}", error.what());
  }
  for (const SourceFile& file : compilation_.sources.loaded()) {
    const syntax::File* parsed = compilation_.files.find(file.path);
    const SourceFile* read = parsed == nullptr ? &file : parsed->source;
    sources_.emplace(normalPath(file.path), read);
    // The editor may have opened it through another link, or through none.
    sources_.emplace(behindLinks(normalPath(file.path)), read);
  }
  documents_ = relevantAmong(documents);
}

/// Each file is stamped before it is read, so that a change in between is not missed.
void Analysis::compile() {
  watchFolders();
  failedToOpen_ = !compilation_.open(root_, {});
  for (const auto* files : {&compilation_.project.files, &compilation_.libraryFiles}) {
    for (const project::ProjectFile& file : *files) {
      watch(file.path);
      watch(file.path.parent_path());
    }
  }
  std::ranges::for_each(compilation_.settings.libraries, [&](const fs::path& library) { watch(library); });
  if (!failedToOpen_) {
    compilation_.parse();
    wiring_ = wiring::checkAndWire(compilation_, sema::Purpose::Check);
  }
  if (wiring_) {
    monitor::checkMachineViews(compilation_);
  }
}

Analysis::Stamp Analysis::stampOf(const fs::path& path) {
  struct stat status {};
  return ::stat(path.c_str(), &status) == 0
             ? Stamp{status.st_ctim.tv_sec, status.st_ctim.tv_nsec, status.st_size}
             : Stamp{};
}

void Analysis::watch(const fs::path& path) {
  if (const auto [entry, isNew] = stamps_.try_emplace(path); isNew) {
    entry->second = stampOf(path);
  }
}

/// A new file changes its folder's stamp.
void Analysis::watchFolders() {
  std::error_code problem;
  watch(root_);
  watch((fs::is_directory(root_, problem) ? root_ : root_.parent_path()) / "stc.toml");
  fs::recursive_directory_iterator entry(root_, fs::directory_options::skip_permission_denied, problem);
  for (; !problem && entry != fs::recursive_directory_iterator(); entry.increment(problem)) {
    const std::string name = entry->path().filename();
    if (name.starts_with('.') || name == "build" || name == "node_modules") {
      entry.disable_recursion_pending();
    } else if (std::error_code ignored; entry->is_directory(ignored) || project::hasSourceExtension(name)) {
      watch(entry->path());
    }
  }
}

Documents Analysis::relevantAmong(const Documents& documents) const {
  Documents relevant = documents;
  std::erase_if(relevant, [&](const auto& entry) {
    return !liesUnder(entry.first, root_) && source(entry.first) == nullptr;
  });
  return relevant;
}

bool Analysis::diskIsUnchanged() const {
  return std::ranges::all_of(stamps_, [](const auto& entry) { return stampOf(entry.first) == entry.second; });
}

const SourceFile* Analysis::source(const std::string& path) const {
  if (const auto found = sources_.find(path); found != sources_.end()) {
    return found->second;
  }
  const auto linked = sources_.find(behindLinks(path));
  return linked == sources_.end() ? nullptr : linked->second;
}

const syntax::File* Analysis::tree(const SourceFile& file) const {
  return compilation_.files.find(file.path);
}

bool Analysis::isOwn(const SourceFile& file) const {
  return std::ranges::any_of(compilation_.project.files,
                             [&](const project::ProjectFile& own) { return own.path.native() == file.path; });
}

const LineIndex& Analysis::lines(const SourceFile& file) const {
  const std::scoped_lock lock(mutex_);
  return lines_.try_emplace(file.content.get(), file.text()).first->second;
}

std::vector<syntax::Span> Analysis::spans(const SourceFile& file) const {
  const auto implied = compilation_.libraryDialects.find(file.path);
  return syntax::highlight({file.text(), {&file, 1, 1}}, implied == compilation_.libraryDialects.end()
                                                             ? compilation_.settings.dialect
                                                             : implied->second);
}

std::string_view Analysis::text(const Location& where) const {
  return where.file == nullptr ? "" : lines(*where.file).text(where.range);
}

std::string Analysis::uri(const SourceFile* file) const {
  if (file == nullptr || !file->path.starts_with('/')) {
    return {};
  }
  const std::string path = normalPath(file->path);
  const auto loaded = sources_.find(path);
  for (const auto& [other, document] : documents_) {
    if (other == path || (loaded != sources_.end() && source(other) == loaded->second)) {
      return document->uri;
    }
  }
  return uriOfPath(path);
}

Json Analysis::range(const Location& where) const {
  const LineIndex& index = lines(*where.file);
  const SourceRange extent =
      where.range.isEmpty() ? SourceRange{where.position(), where.position()} : where.range;
  return rangeJson(index, index.offsetOf(extent.start), index.offsetOf(extent.end));
}

std::string Analysis::place(const Location& where) const {
  if (where.file == nullptr) {
    return "the project";
  }
  const std::string path = fs::path(where.file->path).lexically_proximate(compilation_.project.root);
  return where.line == 0 ? path : fmt::format("{}:{}", path, where.line);
}

} // namespace stc::lsp
