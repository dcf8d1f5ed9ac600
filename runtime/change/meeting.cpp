#include "runtime/change/meeting.hpp"

#include "runtime/os/error.hpp"
#include "runtime/os/files.hpp"
#include "runtime/shared/text.hpp"
#include "stc/settings.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>

#include <csignal>

namespace stc::rt {
namespace {

hal::Descriptor newMemoryFile(std::size_t size) {
  hal::Descriptor file(memfd_create("stc-change", MFD_CLOEXEC));
  if (!file.isOpen() || ftruncate(file.get(), static_cast<off_t>(size)) != 0) {
    throw Error("there is no memory for a copy of the state: " + describeErrno(errno));
  }
  return file;
}

/// Words as `exec` takes them.
class WordList {
public:
  explicit WordList(std::vector<std::string> words) : words_(std::move(words)) {
    for (std::string& word : words_) {
      pointers_.push_back(word.data());
    }
    pointers_.push_back(nullptr);
  }

  [[nodiscard]] char* const* get() const { return pointers_.data(); }

private:
  std::vector<std::string> words_;
  std::vector<char*> pointers_;
};

WordList commandOf(const std::string& name, std::span<const std::string> arguments, std::string_view option) {
  std::vector<std::string> words{name};
  words.insert(words.end(), arguments.begin(), arguments.end());
  words.emplace_back(option);
  return WordList(std::move(words));
}

/// As this process was given it, without the time zone that its settings have put there.
WordList originalEnvironment() {
  constexpr std::size_t largest = std::size_t{16} << 20;
  const std::string text = readBytes("/proc/self/environ", largest).value_or("");
  std::vector<std::string> entries;
  for (const std::string_view entry : split(text, '\0')) {
    if (!entry.empty()) {
      entries.emplace_back(entry);
    }
  }
  return WordList(std::move(entries));
}

} // namespace

SharedMemory::SharedMemory(std::size_t stateSize) : SharedMemory(newMemoryFile(headerSize + stateSize)) {}

SharedMemory::SharedMemory(hal::Descriptor file)
    : file_(std::move(file)), size_(lseek(file_.get(), 0, SEEK_END)) {
  // Its pages are made now, and not between two scans.
  void* mapped = mmap(nullptr, size_, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_POPULATE, file_.get(), 0);
  if (mapped == MAP_FAILED) {
    throw Error("there is no memory for a copy of the state: " + describeErrno(errno));
  }
  bytes_ = static_cast<unsigned char*>(mapped);
}

SharedMemory::~SharedMemory() {
  munmap(bytes_, size_);
}

bool SharedMemory::claimOutputs() const {
  return std::atomic_ref(*bytes_).exchange(1) == 0;
}

hal::Descriptor openOwnExecutable() {
  return hal::Descriptor(open("/proc/self/exe", O_PATH | O_CLOEXEC));
}

pid_t spawnPlc(const std::string& executable, std::span<const std::string> arguments, std::string_view option,
               int channel) {
  const WordList words = commandOf(executable, arguments, option);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (channel >= 0) {
    posix_spawn_file_actions_adddup2(&actions, channel, takeOverDescriptor);
  }
  // A worker blocks every signal, and its child would too.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t none;
  sigemptyset(&none);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  pid_t process = 0;
  const int cause = posix_spawn(&process, executable.c_str(), &actions, &attributes, words.get(),
                                originalEnvironment().get());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (cause != 0) {
    throw Error(concat("the PLC cannot start ", executable, ": ", describeErrno(cause),
                       "; put it where the PLC's user can run it"));
  }
  return process;
}

pid_t spawnPlc(const hal::Descriptor& executable, std::span<const std::string> arguments,
               std::string_view option) {
  return spawnPlc(concat("/proc/self/fd/", executable.get()), arguments, option);
}

void execSafeOutputs(const hal::Descriptor& executable, std::span<const std::string> arguments) {
  const WordList words = commandOf(settings.project, arguments, "--safe-outputs");
  flushLog();
  fexecve(executable.get(), words.get(), environ);
  warn("the outputs cannot be made safe: " + describeErrno(errno));
  exitNow(Exit::Fault);
}

} // namespace stc::rt
