// The start of a recording: lines of text that say what made it. docs/recording.md has the layout.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace stc::rt {

struct RecordingHeader {
  static constexpr int presentFormat = 1;
  /// One sector, so that a power cut leaves either the old header or the new one.
  static constexpr std::size_t size = 512;

  /// `Open` stays when the PLC is killed or loses its power. A fault counts even if a reset has followed.
  enum class Ending { Open, Orderly, Fault };

  int format = presentFormat;
  std::string project;
  std::string sourceHash;
  std::string stcVersion;
  /// Of the variables' places and the tasks, which also depend on the options of the build.
  std::string layoutHash;
  /// What the program was built for: `plc`, `plant` or `simulation`. The last two have plant models.
  std::string build;
  Ending ending = Ending::Open;

  [[nodiscard]] std::string encode() const;
  /// Nothing unless `bytes` start as a recording of some format does.
  static std::optional<RecordingHeader> decode(std::string_view bytes);
};

/// The recorder's queue is a quarter of the file at most, and must hold two checkpoints.
constexpr uint64_t smallestRecording(uint64_t stateSize) {
  return 8 * (stateSize + 4000);
}

} // namespace stc::rt
