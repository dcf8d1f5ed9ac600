// Runs other programs, never through a shell. One that cannot be started throws a Failure.
// Each gets SIGTERM if stc dies first.
#pragma once

#include "stc/hal/descriptor.hpp"

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace stc::toolchain {

using Words = std::vector<std::string>;

inline void append(Words& words, const Words& more) {
  words.insert(words.end(), more.begin(), more.end());
}

/// Both look along PATH, unless the name has a slash.
std::vector<std::filesystem::path> findPrograms(const std::string& name);
std::optional<std::filesystem::path> findProgram(const std::string& name);

/// How many processors stc may use.
unsigned processorCount();

/// The status of a program that a signal ended is this plus the signal, as in a shell.
inline constexpr int signalStatus = 128;

struct ProcessResult {
  int status = 0;
  /// Standard output and standard error.
  std::string output;
};

/// Runs a program to its end, in `folder` when one is given, and collects what it prints.
ProcessResult runCaptured(const Words& command, const std::filesystem::path& folder = {});
/// The same for a compiler or linker. Its heap gets huge pages, which saves a small build a fifth of its
/// time.
ProcessResult runCompiler(Words command, const std::filesystem::path& folder);

/// The same, with a file as its standard input.
ProcessResult runWithInput(const Words& command, const std::filesystem::path& input);

/// A program whose standard input and output are the other end of a socket. It is ended with this object.
class ConnectedProcess {
public:
  /// Sets `ourEnd` to that socket.
  ConnectedProcess(const Words& command, hal::Descriptor& ourEnd);
  ConnectedProcess(const ConnectedProcess&) = delete;
  ConnectedProcess& operator=(const ConnectedProcess&) = delete;
  ~ConnectedProcess();

private:
  int child_;
};

/// Hands over each line of a program's standard output as it comes. Returns its status.
int runReadingLines(const Words& command, const std::function<void(std::string_view)>& take);

/// Runs a program on our standard streams, and returns its status.
int runAttached(const Words& command);

/// Replaces stc with a program, so that signals and the exit status are that program's own.
[[noreturn]] void execProgram(const Words& command);

} // namespace stc::toolchain
