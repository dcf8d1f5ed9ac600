// Carries out the requests of a program's file blocks.
#pragma once

#include "runtime/servers/host/data_folder.hpp"
#include "stc/codesys.hpp"

#include <map>

namespace stc::rt {

/// A STRING of the program as UTF-8.
std::string textForHost(std::string_view bytes);

class FileService {
public:
  /// Without a folder, every request is refused.
  explicit FileService(hal::Descriptor folder) : root_(std::move(folder)) {}

  /// Turns a request into its answer.
  void serve(FileRequest& request);
  [[nodiscard]] bool hasOpenFiles() const { return !files_.empty(); }

private:
  struct OpenFile {
    hal::Descriptor descriptor;
    bool isText = false;
  };

  // These return false, with errno set, when they fail.
  bool perform(FileRequest& request);
  bool open(FileRequest& request);
  bool find(FileRequest& request) const;
  [[nodiscard]] bool changeEntry(const FileRequest& request) const;
  static bool use(const OpenFile& file, FileRequest& request);
  static bool readLine(const OpenFile& file, FileRequest& request);

  hal::Descriptor root_;
  std::map<uint16_t, OpenFile> files_;
  /// Handles go round, so that one which has been closed does not soon mean another file.
  uint16_t lastHandle_ = 0;
};

} // namespace stc::rt
