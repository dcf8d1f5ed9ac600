// Whole files. What cannot be done throws a Failure that names the file.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace stc::project {

/// At most `limit` bytes from the start of a regular file; nothing when it cannot be read.
std::optional<std::string> readFile(const std::filesystem::path& path, std::size_t limit = std::string::npos);

/// For a file that must be there.
std::string readWholeFile(const std::filesystem::path& path);

/// With `Unchanged`, a file that exists keeps its permissions. Only its owner can read a `Secret`.
enum class FileMode { Data, Executable, Secret, Unchanged };

/// Creates the file's folder. Readers see the old content or the new, never a part.
void writeFile(const std::filesystem::path& path, std::string_view bytes, FileMode mode = FileMode::Data);

void createFolder(const std::filesystem::path& path);

/// A new folder, removed with all that it holds at the end of the scope.
class TemporaryFolder {
public:
  explicit TemporaryFolder(const std::filesystem::path& parent = std::filesystem::temp_directory_path());
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

private:
  std::filesystem::path path_;
};

} // namespace stc::project
