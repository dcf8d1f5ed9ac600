// Walks a project's or a library's folder.
#include "import/import.hpp"
#include "project/openplc_files.hpp"
#include "project/project.hpp"
#include "text/codes.hpp"

#include <algorithm>
#include <set>

namespace stc::project {
namespace fs = std::filesystem;
namespace {

bool isBackup(const fs::path& path) {
  const std::string name = lower(path.filename().string());
  const std::initializer_list<std::string_view> endings{"~", "#", ".bak", ".old", ".orig", ".rej", ".save"};
  return std::ranges::any_of(endings, [&](std::string_view ending) { return name.ends_with(ending); });
}

class FolderSearch {
public:
  FolderSearch(const std::vector<fs::path>& excluded, Sources& sources, Diagnostics& diagnostics)
      : sources_(sources), diagnostics_(diagnostics) {
    for (const fs::path& path : excluded) {
      isFirstVisit(path);
    }
  }

  std::vector<ProjectFile> search(const fs::path& folder) {
    isFirstVisit(folder);
    visitFolder(folder);
    reportEmptyFiles();
    return std::move(files_);
  }

private:
  /// Links may lead to one file twice, or in a circle.
  bool isFirstVisit(const fs::path& path) {
    std::error_code problem;
    const fs::path real = fs::weakly_canonical(fs::absolute(path.empty() ? "." : path, problem), problem);
    return problem || seen_.insert(real).second;
  }

  void ignore(const fs::path& path, std::string_view reason) {
    diagnostics_.report(code::ignoredFile, wholeFile(path, sources_), "left out of the build: {}", reason);
  }

  void visitFolder(const fs::path& folder) {
    std::error_code problem;
    const std::vector<fs::path> entries = listFolder(folder, problem, sources_.unsaved());
    if (problem) {
      diagnostics_.report(code::unreadableFile, wholeFile(folder, sources_),
                          "cannot read the folder: {}; check its permissions, or exclude it in stc.toml",
                          problem.message());
      return;
    }
    const bool isWorkbench = importing::isWorkbenchFolder(folder.empty() ? "." : folder);
    const bool outerIsTwincat = inTwincat_;
    inTwincat_ = inTwincat_ || std::ranges::any_of(entries, [](const fs::path& path) {
                   return sameName(path.extension().string(), ".plcproj");
                 });
    for (const fs::path& path : entries) {
      if (path.filename().string().starts_with('.') || !isFirstVisit(path)) {
        continue;
      }
      if (fs::is_directory(path, problem)) {
        visitSubfolder(path);
      } else {
        visitFile(path, isWorkbench);
      }
    }
    inTwincat_ = outerIsTwincat;
  }

  void visitSubfolder(const fs::path& folder) {
    std::error_code ignored;
    if (fs::exists(folder / "CMakeCache.txt", ignored) || folder.filename() == "node_modules") {
      return;
    }
    if (sameName(folder.filename().string(), "build")) {
      for (const fs::path& path : listFolder(folder, ignored)) {
        if (hasSourceExtension(path) && !isOpenPlcOutput(path)) {
          ignore(path, "build/ is for output; move the file");
        }
      }
    } else if (fs::exists(folder / "stc.toml", ignored)) {
      ignore(folder, "with its own stc.toml this is another project; name it as a library, or exclude it");
    } else {
      visitFolder(folder);
    }
  }

  void visitFile(const fs::path& path, bool inWorkbench) {
    const FileKind kind = kindOf(path, sources_.unsaved());
    const bool isUsers = hasSourceExtension(path) || kind == FileKind::CppSource ||
                         kind == FileKind::Scenario || kind == FileKind::MachineView;
    std::error_code ignored;
    if (inTwincat_ && !isUsers && kind != FileKind::TwincatProject) {
      // The .plcproj says which of the other files count.
      return;
    }
    if (inWorkbench && kind != FileKind::Workbench && !isUsers) {
      files_.push_back({path, FileKind::WorkbenchPart});
    } else if (isSource(kind) && isBackup(path)) {
      ignore(path, "it is named like a backup; remove or rename it");
    } else if (belongsToProject(kind)) {
      files_.push_back({path, kind});
    } else if (hasTwincatExtension(path)) {
      ignore(path, "no .plcproj lies above it; name the folder that has one, or exclude it in stc.toml");
    } else if (kind == FileKind::Foreign) {
      ignore(path,
             "stc does not read this form; export it as ST text or PLCopen XML, or exclude it in stc.toml");
    } else if (kind == FileKind::OpenPlcDevice) {
      ignore(path,
             "stc does not take over the editor's boards, devices and servers; set up what the PLC needs "
             "under [hardware] or [modbus] in stc.toml, and exclude this file there");
    } else if (kind == FileKind::Unreadable && fs::is_regular_file(path, ignored)) {
      ignore(path, "it cannot be read; check its permissions");
    } else if (kind == FileKind::Empty) {
      empty_.push_back(path);
    }
  }

  /// An empty file has no content to recognise, but may be the `NAME` that goes with ISaGRAF's `NAME_s`.
  [[nodiscard]] bool hasPartner(const fs::path& empty) const {
    const auto pairName = [](const fs::path& path) {
      const std::string name = lower((path.parent_path() / path.stem()).string());
      return name.ends_with("_s") ? name.substr(0, name.size() - 2) : name;
    };
    return std::ranges::any_of(files_, [&](const ProjectFile& file) {
      const bool isHalf = file.kind == FileKind::SymbolTable || file.kind == FileKind::PrecompiledCode;
      return isHalf && (!empty.has_extension() || sameName(empty.extension().string(), ".txt")) &&
             pairName(file.path) == pairName(empty);
    });
  }

  void reportEmptyFiles() {
    const bool hasSources = std::ranges::any_of(files_, isSource, &ProjectFile::kind);
    for (const fs::path& path : empty_) {
      if (hasSourceExtension(path) && hasSources) {
        ignore(path, "the file is empty; fill or remove it");
      } else if (hasSourceExtension(path) || hasPartner(path) ||
                 sameName(path.extension().string(), ".xml")) {
        diagnostics_.report(code::emptyFile, wholeFile(path, sources_),
                            "the file is empty; write the program into it, or copy it again");
      }
    }
  }

  Sources& sources_;
  Diagnostics& diagnostics_;
  std::set<fs::path> seen_;
  std::vector<ProjectFile> files_;
  std::vector<fs::path> empty_;
  /// The folder that is being visited holds a .plcproj, or lies below one.
  bool inTwincat_ = false;
};

} // namespace

std::vector<ProjectFile> findFiles(const fs::path& folder, const std::vector<fs::path>& excluded,
                                   Sources& sources, Diagnostics& diagnostics) {
  return FolderSearch(excluded, sources, diagnostics).search(folder);
}

} // namespace stc::project
