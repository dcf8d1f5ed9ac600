// What the two processes of an online change have in common.
//
// The old one starts the new one with its own arguments and `--take-over`, and a channel to itself. Each
// message starts with one of the words below.
//
//   old: offer, blueprint, forces   with the shared memory, which holds a copy of the state for a rehearsal
//   new: report                     then any `question` of its drivers, each of which gets an `answer`
//   new: ready                      with the remote outputs that it lacks; or `refused`
//   old: state, inputs              between two scans, with a fresh copy and the clock; it now waits
//   new: written                    after its first scan; or `refused`, and the old one goes on
//   old: its parcels                which name the outputs that it has retired; then it closes the channel
#pragma once

#include "runtime/os/channel.hpp"

#include <atomic>
#include <span>

namespace stc::rt {

/// Raised whenever a message, a blueprint or a parcel changes its form.
inline constexpr std::string_view handOverFormat = "2";
inline constexpr std::string_view takeOverOption = "--take-over";
/// The new process finds its channel there.
inline constexpr int takeOverDescriptor = 3;

/// The reason for a refusal after which the old program does not go on.
inline constexpr const char* shuttingDown = "the PLC is shutting down";

namespace word {
inline constexpr const char* offer = "offer";
inline constexpr const char* report = "report";
inline constexpr const char* question = "question";
inline constexpr const char* answer = "answer";
inline constexpr const char* ready = "ready";
inline constexpr const char* refused = "refused";
inline constexpr const char* state = "state";
inline constexpr const char* written = "written";
} // namespace word

/// A copy of the old state, and the one word that decides who may write outputs.
class SharedMemory {
public:
  /// Makes it, or maps what the other process has made. Both throw an Error.
  explicit SharedMemory(std::size_t stateSize);
  explicit SharedMemory(hal::Descriptor file);
  SharedMemory(const SharedMemory&) = delete;
  SharedMemory& operator=(const SharedMemory&) = delete;
  ~SharedMemory();

  [[nodiscard]] int descriptor() const { return file_.get(); }
  [[nodiscard]] unsigned char* state() const { return bytes_ + headerSize; }
  /// True for the first process that calls it, and for no other.
  [[nodiscard]] bool claimOutputs() const;

private:
  static constexpr std::size_t headerSize = 64;

  hal::Descriptor file_;
  std::size_t size_ = 0;
  unsigned char* bytes_ = nullptr;
};

/// A message without its first word.
inline protocol::Fields tailOf(const os::Message& message) {
  return {message.fields.begin() + 1, message.fields.end()};
}

/// This process's own executable, even if its file has been replaced since.
hal::Descriptor openOwnExecutable();

/// Starts a PLC with these arguments and one more. `channel` is negative for none. Throws an Error.
pid_t spawnPlc(const std::string& executable, std::span<const std::string> arguments, std::string_view option,
               int channel = -1);
/// The same for the PLC in an open file.
pid_t spawnPlc(const hal::Descriptor& executable, std::span<const std::string> arguments,
               std::string_view option);
/// Replaces this process with the PLC in that file, which then only makes its outputs safe.
[[noreturn]] void execSafeOutputs(const hal::Descriptor& executable, std::span<const std::string> arguments);

} // namespace stc::rt
