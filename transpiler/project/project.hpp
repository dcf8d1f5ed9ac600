// Finds the files that a PROJECT argument means.
#pragma once

#include "project/file_kind.hpp"
#include "text/diagnostics.hpp"

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace stc::project {

struct ProjectFile {
  std::filesystem::path path;
  FileKind kind;
};

bool hasKind(const std::vector<ProjectFile>& files, FileKind kind);

struct Project {
  /// Names the executable.
  std::string name;
  /// The project's folder, or the one that its file lies in; as typed, so empty for the current one.
  std::filesystem::path root;
  /// The project is all of `root`, not just files in it.
  bool isFolder = false;
  /// In source order.
  std::vector<ProjectFile> files;
  /// stc.toml, or where it would be.
  std::filesystem::path settingsFile;
  /// What `--build-dir` names.
  std::filesystem::path otherBuildFolder;

  [[nodiscard]] std::filesystem::path buildFolder() const {
    return otherBuildFolder.empty() ? root / "build" : otherBuildFolder;
  }
  [[nodiscard]] std::vector<std::filesystem::path> filesOf(FileKind kind) const;
  /// The way to a file from `root`.
  [[nodiscard]] std::string relativePath(const std::filesystem::path& file) const;
};

/// `argument` is a folder, a source file or a bare name. Reports and returns nothing when it is none.
/// A folder's files are left to `findFiles`, since its settings say what to leave out.
std::optional<Project> findProject(const std::filesystem::path& argument, Sources& sources,
                                   Diagnostics& diagnostics);

/// The nearest folder around a file that says that it is a project, as its stc.toml does; or nothing.
std::optional<std::filesystem::path> enclosingProject(const std::filesystem::path& file);

/// The files under a folder, in source order. Warns of what looks like a source and is left out.
std::vector<ProjectFile> findFiles(const std::filesystem::path& folder,
                                   const std::vector<std::filesystem::path>& excluded, Sources& sources,
                                   Diagnostics& diagnostics);

/// A folder's entries by name, without regard to case. The empty path is the current folder.
std::vector<std::filesystem::path> listFolder(const std::filesystem::path& folder, std::error_code& problem,
                                              const UnsavedFiles& unsaved = {});

/// The path as it is on disk, where it differs only in letter case.
std::filesystem::path matchCase(const std::filesystem::path& path);

/// The place of a file or folder as a whole.
Location wholeFile(const std::filesystem::path& path, Sources& sources);

} // namespace stc::project
