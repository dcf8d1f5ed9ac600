#include "project/project.hpp"

#include "text/codes.hpp"
#include "text/ranges.hpp"

#include <algorithm>
#include <set>

namespace stc::project {
namespace fs = std::filesystem;
namespace {

constexpr std::string_view tableSuffix = "_s";

std::string withoutSuffix(std::string name, std::string_view suffix) {
  if (name.size() > suffix.size() && lower(name).ends_with(suffix)) {
    name.resize(name.size() - suffix.size());
  }
  return name;
}

class ProjectFinder {
public:
  ProjectFinder(fs::path argument, Sources& sources, Diagnostics& diagnostics)
      : argument_(std::move(argument)), sources_(sources), diagnostics_(diagnostics) {}

  std::optional<Project> find() {
    const fs::path path = matchCase(argument_);
    const std::string name = path.filename().string();
    std::error_code ignored;
    if (fs::is_directory(path, ignored)) {
      return folderProject(path);
    }
    const bool exists = fs::exists(path, ignored) || sources_.unsaved().find(path) != nullptr;
    if (exists && (sameName(name, "stc.toml") || kindOf(path) == FileKind::Workbench ||
                   kindOf(path) == FileKind::OpenPlcProject)) {
      return folderProject(path.parent_path());
    }
    if (exists && kindOf(path) == FileKind::TwincatProject) {
      Project project = folderProject(path.parent_path());
      project.name = path.stem().string();
      project.files.push_back({project.root / path.filename(), FileKind::TwincatProject});
      return project;
    }
    if (const std::string extension = lower(path.extension().string());
        exists && (hasTwincatExtension(path) || extension == ".sln" || extension == ".tsproj")) {
      diagnostics_.report(code::noProject, wholeFile(path, sources_),
                          "stc reads a TwinCAT project through its .plcproj; name that file, or its folder");
      return std::nullopt;
    }
    root_ = path.parent_path();
    siblings_ = listFolder(root_, ignored, sources_.unsaved());
    const std::string bare = withoutSuffix(name, ".txt");
    if (exists && kindOf(path) == FileKind::SymbolTable) {
      return twoFileProject(withoutSuffix(bare, tableSuffix), path, {});
    }
    const std::optional<fs::path> table = sibling(bare + std::string(tableSuffix));
    // The executable may have been copied beside `NAME.txt`, under the bare name.
    const std::optional<fs::path> code = exists && name != bare ? path : sibling(bare);
    if (table && !(code && kindOf(*code) == FileKind::Text)) {
      return twoFileProject(bare, *table, code);
    }
    if (const std::optional<fs::path> file = code || !exists ? code : path) {
      return fileProject(*file);
    }
    if (const fs::path file = matchCase(path.string() + ".st"); fs::exists(file, ignored)) {
      return fileProject(file);
    }
    reportMissing(name);
    return std::nullopt;
  }

private:
  /// The file of this name, with or without `.txt`.
  std::optional<fs::path> sibling(const std::string& name) {
    std::vector<fs::path> found;
    for (const fs::path& path : siblings_) {
      std::error_code ignored;
      if (sameName(withoutSuffix(path.filename().string(), ".txt"), name) &&
          !fs::is_directory(path, ignored)) {
        found.push_back(path);
      }
    }
    if (found.size() > 1) {
      std::erase_if(found, [](const fs::path& path) { return kindOf(path) == FileKind::Other; });
    }
    if (found.size() > 1 && !hasSourceExtension(name)) {
      diagnostics_.report(code::ambiguousProject, wholeFile(found[0], sources_),
                          "this file and {} both answer to `{}`; remove the stale one", found[1].string(),
                          name);
    }
    const auto exact = std::ranges::find(found, root_ / name);
    return found.empty() ? std::nullopt : std::optional(exact == found.end() ? found.front() : *exact);
  }

  static Project folderProject(const fs::path& folder) {
    const fs::path absolute = fs::absolute(folder / ".").lexically_normal().parent_path();
    const std::string name = absolute.filename().string();
    const fs::path root = folder == "." || folder == "./" ? fs::path() : folder;
    return {.name = name.empty() ? "plc" : name,
            .root = root,
            .isFolder = true,
            .settingsFile = matchCase(root / "stc.toml")};
  }

  std::optional<Project> twoFileProject(const std::string& name, const fs::path& table,
                                        std::optional<fs::path> code) {
    const bool isNamedTable = withoutSuffix(table.filename().string(), ".txt") != name;
    if (!code && isNamedTable) {
      code = sibling(name);
      if (!code) {
        diagnostics_.report(code::noProject, wholeFile(root_ / name, sources_),
                            "this file is missing; copy the precompiled ST that goes with {} here",
                            table.filename().string());
        return std::nullopt;
      }
    }
    if (isEmpty(table) || (code && isEmpty(*code))) {
      return std::nullopt;
    }
    Project project = projectBeside(isNamedTable ? name : table.stem().string());
    project.files.push_back({table, FileKind::SymbolTable});
    for (const fs::path& path : siblings_) {
      // A table under a name of its own, such as appli.tst, goes with all the code beside it.
      if (code ? path == *code : kindOf(path) == FileKind::PrecompiledCode) {
        project.files.push_back({path, FileKind::PrecompiledCode});
      }
      if (sameName(path.filename().string(), name + "_tests.st")) {
        project.files.push_back({path, FileKind::Text});
      }
    }
    return project;
  }

  std::optional<Project> fileProject(const fs::path& file) {
    if (isEmpty(file)) {
      return std::nullopt;
    }
    // Whatever the user names is meant as a source, so the parser says what is wrong with it.
    const FileKind kind = kindOf(file, sources_.unsaved());
    Project project = projectBeside(file.stem().string());
    std::erase_if(project.files, [&](const ProjectFile& other) { return other.path == file; });
    project.files.push_back({file, isSource(kind) ? kind : FileKind::Text});
    return project;
  }

  bool isEmpty(const fs::path& file) {
    if (kindOf(file, sources_.unsaved()) != FileKind::Empty) {
      return false;
    }
    diagnostics_.report(code::emptyFile, wholeFile(file, sources_),
                        "the file is empty; write the program into it, or copy it again");
    return true;
  }

  /// A project that shares its folder has the C++, the scenarios and the views that are named after it.
  [[nodiscard]] Project projectBeside(const std::string& name) const {
    Project project{.name = name, .root = root_, .settingsFile = matchCase(root_ / "stc.toml")};
    for (const fs::path& path : siblings_) {
      const std::string stem = lower(path.stem().string());
      const bool isOwn = stem == lower(name) || stem.starts_with(lower(name) + '.') ||
                         stem.starts_with(lower(name) + '_') || stem.starts_with(lower(name) + '-');
      const FileKind kind = isOwn ? kindOf(path) : FileKind::Other;
      if (kind == FileKind::CppSource || kind == FileKind::Scenario || kind == FileKind::MachineView) {
        project.files.push_back({path, kind});
      }
    }
    return project;
  }

  void reportMissing(const std::string& name) {
    const auto bareName = [](const fs::path& path) {
      return withoutSuffix(path.filename().string(), ".txt");
    };
    const std::string hint = suggestion(name, transformed(siblings_, bareName));
    diagnostics_.report(code::noProject, wholeFile(argument_, sources_), "there is no such folder or file{}",
                        hint.empty() ? "; check the name, or start a project with `stc new`" : hint);
  }

  fs::path argument_;
  Sources& sources_;
  Diagnostics& diagnostics_;
  fs::path root_;
  std::vector<fs::path> siblings_;
};

} // namespace

bool hasKind(const std::vector<ProjectFile>& files, FileKind kind) {
  return std::ranges::find(files, kind, &ProjectFile::kind) != files.end();
}

std::vector<fs::path> Project::filesOf(FileKind kind) const {
  std::vector<fs::path> paths;
  for (const ProjectFile& file : files) {
    if (file.kind == kind) {
      paths.push_back(file.path);
    }
  }
  return paths;
}

std::string Project::relativePath(const fs::path& file) const {
  return fs::absolute(file).lexically_normal().lexically_proximate(
      fs::absolute(root / ".").lexically_normal());
}

std::optional<Project> findProject(const fs::path& argument, Sources& sources, Diagnostics& diagnostics) {
  return ProjectFinder(argument, sources, diagnostics).find();
}

std::optional<fs::path> enclosingProject(const fs::path& file) {
  std::error_code ignored;
  for (fs::path folder = fs::absolute(file, ignored).lexically_normal(); folder.has_relative_path();) {
    folder = folder.parent_path();
    for (fs::directory_iterator entry(folder, ignored), end; entry != end; entry.increment(ignored)) {
      const std::string name = lower(entry->path().filename().string());
      if (name == "stc.toml" || name == "appli.hie" || name.ends_with(".plcproj")) {
        return folder;
      }
    }
  }
  return std::nullopt;
}

std::vector<fs::path> listFolder(const fs::path& folder, std::error_code& problem,
                                 const UnsavedFiles& unsaved) {
  std::set<std::pair<std::string, std::string>> names;
  for (const std::string& name : unsaved.namesIn(folder)) {
    names.emplace(lower(name), name);
  }
  for (const fs::directory_entry& entry : fs::directory_iterator(folder.empty() ? "." : folder, problem)) {
    const std::string name = entry.path().filename().string();
    names.emplace(lower(name), name);
  }
  return transformed(names, [&](const auto& name) { return folder / name.second; });
}

fs::path matchCase(const fs::path& path) {
  std::error_code ignored;
  if (!path.has_relative_path() || fs::exists(fs::symlink_status(path, ignored))) {
    return path;
  }
  const fs::path folder = matchCase(path.parent_path());
  for (const fs::path& entry : listFolder(folder, ignored)) {
    if (sameName(entry.filename().string(), path.filename().string())) {
      return entry;
    }
  }
  return folder / path.filename();
}

Location wholeFile(const fs::path& path, Sources& sources) {
  return {sources.add(path.empty() ? "." : path.string(), "")};
}

} // namespace stc::project
