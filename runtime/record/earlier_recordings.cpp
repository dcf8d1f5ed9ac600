#include "runtime/record/earlier_recordings.hpp"

#include "runtime/os/error.hpp"
#include "runtime/os/files.hpp"
#include "runtime/shared/recording_header.hpp"
#include "runtime/shared/text.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstdio>
#include <memory>

namespace stc::rt {
namespace {

/// Short runs make small files, so a PLC that is started again and again displaces no long recording.
constexpr uint64_t ringsKept = 3;
constexpr std::size_t mostRecordingsKept = 100;

struct EarlierRecording {
  uint64_t number;
  uint64_t size;
  RecordingHeader::Ending ending;
};

std::optional<RecordingHeader> headerIn(const hal::Descriptor& file) {
  std::string bytes(RecordingHeader::size, '\0');
  return read(file.get(), bytes.data(), bytes.size()) > 0 ? RecordingHeader::decode(bytes) : std::nullopt;
}

hal::Descriptor openToInspect(const std::string& path) {
  return hal::Descriptor(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC));
}

/// The N of every file named `path.N`, whatever it holds.
std::vector<uint64_t> numbersInUse(const std::string& path) {
  const std::string prefix = path.substr(path.rfind('/') + 1) + '.';
  std::vector<uint64_t> numbers;
  if (DIR* folder = opendir(folderOf(path).c_str())) {
    while (const dirent* entry = readdir(folder)) { // NOLINT(concurrency-mt-unsafe): the stream is ours.
      const std::string_view name = entry->d_name;
      if (const auto number =
              name.starts_with(prefix) ? parseNumber<uint32_t>(name.substr(prefix.size())) : std::nullopt) {
        numbers.push_back(*number);
      }
    }
    closedir(folder);
  }
  return numbers;
}

/// Runs that ended in order go first, then those that were cut off, and faults last; each the oldest first.
bool isLessValuable(const EarlierRecording& left, const EarlierRecording& right) {
  const auto rank = [](const EarlierRecording& recording) {
    return std::tuple(recording.ending == RecordingHeader::Ending::Fault,
                      recording.ending == RecordingHeader::Ending::Open, recording.number);
  };
  return rank(left) < rank(right);
}

/// Deletes some of those with these numbers, until they fit into `room`.
void thinOut(const std::string& path, const std::vector<uint64_t>& numbers, uint64_t room) {
  std::vector<EarlierRecording> recordings;
  uint64_t total = 0;
  for (const uint64_t number : numbers) {
    const hal::Descriptor file = openToInspect(concat(path, '.', number));
    struct stat status {};
    if (const auto header = headerIn(file); header && fstat(file.get(), &status) == 0) {
      recordings.push_back({number, static_cast<uint64_t>(status.st_size), header->ending});
      total += status.st_size;
    }
  }
  while (total > room || recordings.size() >= mostRecordingsKept) {
    const auto least = std::ranges::min_element(recordings, isLessValuable);
    if (recordings.size() == 1 && least->ending == RecordingHeader::Ending::Fault) {
      return;
    }
    if (const std::string name = concat(path, '.', least->number); unlink(name.c_str()) == 0) {
      log("the old recording " + name + " is deleted to make room");
    }
    total -= least->size;
    recordings.erase(least);
  }
}

} // namespace

void setEarlierRecordingAside(const std::string& path, uint64_t ringSize) {
  const auto refuse = [&](const std::string& text) { throw Error(text, Exit::BadInput, path); };
  struct stat status {};
  if (lstat(path.c_str(), &status) != 0) {
    return;
  }
  if (!S_ISREG(status.st_mode)) {
    refuse("a folder, a link, a pipe or a device cannot hold a recording; name a plain file");
  }
  const hal::Descriptor file = openToInspect(path);
  if (!file.isOpen()) {
    refuse("cannot read the earlier recording: " + describeErrno(errno));
  }
  if (flock(file.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    refuse("another PLC is recording to this file; stop it, or choose another name");
  }
  // A power cut just after the start can leave an empty file.
  if (status.st_size == 0 && unlink(path.c_str()) == 0) {
    return;
  }
  if (!headerIn(file)) {
    refuse("this file is no recording, and would be replaced; choose another name");
  }
  const std::vector<uint64_t> numbers = numbersInUse(path);
  const std::string name = concat(path, '.', numbers.empty() ? 1 : std::ranges::max(numbers) + 1);
  if (std::rename(path.c_str(), name.c_str()) != 0) {
    refuse("cannot set the earlier recording aside: " + describeErrno(errno));
  }
  log("the recording of the run before is kept as " + name);
  thinOut(path, numbers, ringsKept * ringSize - std::min<uint64_t>(status.st_size, ringSize));
}

} // namespace stc::rt
