#include "toolchain/process.hpp"

#include "text/failure.hpp"
#include "text/names.hpp"
#include "text/ranges.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <utility>

namespace stc::toolchain {
namespace fs = std::filesystem;
namespace {

[[noreturn]] void failToStart(const std::string& program, int cause) {
  throw Failure(fmt::format("cannot run {}: {}", program, std::strerror(cause)));
}

using hal::Descriptor;

struct Pipe {
  Descriptor reading;
  Descriptor writing;
};

Pipe openPipe(const std::string& program) {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) {
    failToStart(program, errno);
  }
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

void readPieces(Pipe& pipe, const std::function<void(std::string_view)>& take) {
  pipe.writing = Descriptor();
  std::array<char, 4096> buffer{};
  for (;;) {
    const ssize_t count = ::read(pipe.reading.get(), buffer.data(), buffer.size());
    if (count > 0) {
      take({buffer.data(), static_cast<std::size_t>(count)});
    } else if (count == 0 || errno != EINTR) {
      return;
    }
  }
}

std::string readToEnd(Pipe& pipe) {
  std::string text;
  readPieces(pipe, [&](std::string_view piece) { text += piece; });
  return text;
}

std::vector<char*> argumentsOf(const Words& command) {
  std::vector<char*> arguments =
      transformed(command, [](const std::string& word) { return const_cast<char*>(word.c_str()); });
  arguments.push_back(nullptr);
  return arguments;
}

fs::path programOf(const Words& command) {
  const std::optional<fs::path> program = findProgram(command.front());
  if (!program) {
    failToStart(command.front(), fs::exists(command.front()) ? EACCES : ENOENT);
  }
  return *program;
}

int waitFor(pid_t child) {
  int status = 0;
  while (::waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) {
      throw Failure(fmt::format("lost track of a child process: {}", std::strerror(errno)));
    }
  }
  return WIFSIGNALED(status) ? signalStatus + WTERMSIG(status) : WEXITSTATUS(status);
}

pid_t start(const Words& command, const fs::path& folder, int output, int errors, int input = STDIN_FILENO) {
  const fs::path program = programOf(command);
  const std::vector<char*> arguments = argumentsOf(command);
  // A successful exec closes this pipe. A failed one sends its errno through it.
  Pipe report = openPipe(command.front());
  sigset_t noSignals;
  sigemptyset(&noSignals);
  std::signal(SIGCHLD, SIG_DFL);
  const pid_t child = ::fork();
  if (child == 0) {
    ::prctl(PR_SET_PDEATHSIG, SIGTERM);
    ::sigprocmask(SIG_SETMASK, &noSignals, nullptr);
    ::dup2(input, STDIN_FILENO);
    ::dup2(output, STDOUT_FILENO);
    ::dup2(errors, STDERR_FILENO);
    if (folder.empty() || ::chdir(folder.c_str()) == 0) {
      ::execv(program.c_str(), arguments.data());
    }
    const auto cause = static_cast<char>(errno);
    ::_exit(::write(report.writing.get(), &cause, 1) == 1 ? 1 : 2);
  }
  if (child < 0) {
    failToStart(command.front(), errno);
  }
  if (const std::string cause = readToEnd(report); !cause.empty()) {
    waitFor(child);
    failToStart(command.front(), static_cast<unsigned char>(cause.front()));
  }
  return child;
}

ProcessResult capture(const Words& command, const fs::path& folder, int input) {
  Pipe output = openPipe(command.front());
  const pid_t child = start(command, folder, output.writing.get(), output.writing.get(), input);
  ProcessResult finished{.output = readToEnd(output)};
  finished.status = waitFor(child);
  return finished;
}

} // namespace

std::vector<fs::path> findPrograms(const std::string& name) {
  const char* variable = std::getenv("PATH");
  const std::string_view searchPath = variable == nullptr ? "/usr/bin:/bin" : variable;
  std::vector<fs::path> found;
  for (const std::string_view folder : split(name.find('/') == std::string::npos ? searchPath : "", ':')) {
    const fs::path candidate = fs::path(folder) / name;
    std::error_code ignored;
    if (fs::is_regular_file(candidate, ignored) && ::access(candidate.c_str(), X_OK) == 0) {
      found.push_back(fs::absolute(candidate));
    }
  }
  return found;
}

std::optional<fs::path> findProgram(const std::string& name) {
  const std::vector<fs::path> found = findPrograms(name);
  return found.empty() ? std::nullopt : std::optional(found.front());
}

unsigned processorCount() {
  cpu_set_t allowed;
  return ::sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

ProcessResult runCompiler(Words command, const fs::path& folder) {
  if (std::getenv("GLIBC_TUNABLES") == nullptr) {
    command.front() = programOf(command);
    command.insert(command.begin(), {"/usr/bin/env", "GLIBC_TUNABLES=glibc.malloc.hugetlb=1"});
  }
  return runCaptured(command, folder);
}

ProcessResult runCaptured(const Words& command, const fs::path& folder) {
  return capture(command, folder, STDIN_FILENO);
}

ProcessResult runWithInput(const Words& command, const fs::path& input) {
  const Descriptor file(::open(input.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file.isOpen()) {
    throw Failure(fmt::format("cannot read {}: {}", input.string(), std::strerror(errno)));
  }
  return capture(command, {}, file.get());
}

ConnectedProcess::ConnectedProcess(const Words& command, Descriptor& ourEnd) {
  std::array<int, 2> ends{};
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    failToStart(command.front(), errno);
  }
  ourEnd = Descriptor(ends[0]);
  const Descriptor itsEnd(ends[1]);
  child_ = start(command, {}, itsEnd.get(), STDERR_FILENO, itsEnd.get());
}

ConnectedProcess::~ConnectedProcess() {
  ::kill(child_, SIGKILL);
  while (::waitpid(child_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

int runReadingLines(const Words& command, const std::function<void(std::string_view)>& take) {
  Pipe output = openPipe(command.front());
  const pid_t child = start(command, {}, output.writing.get(), STDERR_FILENO);
  std::string line;
  readPieces(output, [&](std::string_view piece) {
    for (const char character : piece) {
      if (character == '\n') {
        take(std::exchange(line, {}));
      } else {
        line += character;
      }
    }
  });
  if (!line.empty()) {
    take(line);
  }
  return waitFor(child);
}

int runAttached(const Words& command) {
  std::fflush(stdout);
  return waitFor(start(command, {}, STDOUT_FILENO, STDERR_FILENO));
}

void execProgram(const Words& command) {
  std::fflush(stdout);
  ::execv(programOf(command).c_str(), argumentsOf(command).data());
  failToStart(command.front(), errno);
}

} // namespace stc::toolchain
