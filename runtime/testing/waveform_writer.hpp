// Writes each change of the trace's columns to a file, from which stc draws its pictures.
#pragma once

#include "runtime/state/value.hpp"
#include "stc/records.hpp"

#include <cstdio>
#include <memory>

namespace stc::rt {

/// Throws an Error when it cannot be written.
class RecordFile {
public:
  explicit RecordFile(std::string path);

  void write(std::string_view text);
  void close();

private:
  [[noreturn]] void fail() const;

  std::string path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

class WaveformWriter {
public:
  WaveformWriter(std::string path, std::vector<Variable> columns);

  /// Of several calls for one cycle, the last counts.
  void afterScan(int64_t cycle);
  void finish();

private:
  void writeChanges();

  RecordFile file_;
  std::vector<Variable> columns_;
  std::vector<std::string> values_;
  /// Empty before the first cycle is written.
  std::vector<std::string> written_;
  int64_t cycles_ = 0;
};

} // namespace stc::rt
