#include "runtime/record/recording_writer.hpp"

#include "runtime/os/error.hpp"
#include "runtime/shared/text.hpp"

namespace stc::rt {
namespace {

/// A scan cannot wake a thread without a system call, so the writer looks by itself.
constexpr int64_t lookInterval = 20 * os::millisecond;
/// A kill loses at most the first, and a power cut both.
constexpr int64_t writeInterval = 100 * os::millisecond;
constexpr int64_t syncInterval = os::second;
/// A trouble that comes and goes must not flood the log.
constexpr int64_t warningInterval = 60 * os::second;

std::string describeTrouble(RecordingWriter::Trouble trouble) {
  switch (trouble) {
  case RecordingWriter::Trouble::SlowDisk:
    return "the recording loses scans, because they come faster than its file takes them; use a faster disk "
           "or a larger size";
  case RecordingWriter::Trouble::LargeResults:
    return "the recording loses scans, because the externals and library calls of one scan give more than it "
           "can hold";
  case RecordingWriter::Trouble::NoTimeForCheckpoints:
    return "the recording gets no checkpoints, because the scans leave no time to copy the variables; it "
           "cannot be replayed once the last one is overwritten";
  default:
    return "";
  }
}

} // namespace

RecordingWriter::RecordingWriter(EventQueue& queue, std::string path, uint64_t size)
    : queue_(&queue), path_(std::move(path)), size_(size) {}

void RecordingWriter::open() {
  file_.emplace(path_, size_, ownRecordingHeader());
}

void RecordingWriter::start() {
  worker_.start([this] {
    // In an online change, the file is the old program's until that has gone.
    while (!mayWrite_) {
      if (!worker_.pause(lookInterval)) {
        return;
      }
    }
    if (!file_) {
      openOrAbandon();
    }
    work();
  });
}

void RecordingWriter::openOrAbandon() {
  try {
    open();
  } catch (const Error& error) {
    warn(concat(path_, ": ", error.what(), "; the PLC runs without a recording"));
    isAbandoned_ = true;
  }
}

void RecordingWriter::replaceDeletedFile() {
  if (file_ && file_->isDeleted()) {
    warn(concat("the recording ", path_, " was deleted, and its scans are lost; a new one begins"));
    writtenEnding_ = RecordingHeader::Ending::Open;
    openOrAbandon();
    hasNewFailure_ = true;
  }
}

void RecordingWriter::work() {
  int64_t lastWrite = 0;
  int64_t lastSync = 0;
  int64_t nextWarning = 0;
  std::size_t synced = 0;
  while (worker_.pause(lookInterval)) {
    const int64_t present = os::monotonic();
    const unsigned wanted = flushesWanted_;
    const bool flushes = wanted != flushesDone_;
    if (const Trouble trouble = trouble_; trouble != Trouble::None && present >= nextWarning) {
      warn(describeTrouble(trouble));
      nextWarning = present + warningInterval;
    }
    if (!flushes && present - lastWrite < writeInterval && queue_->waiting() < queue_->capacity() / 8) {
      continue;
    }
    lastWrite = present;
    replaceDeletedFile();
    const std::size_t written = queue_->committed();
    writeNow();
    if (file_ && (flushes || (written != synced && present - lastSync >= syncInterval))) {
      lastSync = present;
      synced = written;
      if (const int cause = file_->sync(); cause != 0) {
        noteOutcome(cause);
      }
    }
    flushesDone_ = wanted;
  }
}

void RecordingWriter::writeNow() {
  const RecordingHeader::Ending ending = ending_;
  const std::string events = queue_->take();
  if (file_ && !events.empty()) {
    noteOutcome(file_->append(events));
  }
  if (file_ && ending != writtenEnding_ && file_->setEnding(ending) == 0) {
    writtenEnding_ = ending;
  }
}

bool RecordingWriter::flush() {
  const unsigned wanted = ++flushesWanted_;
  worker_.wake();
  const int64_t deadline = os::monotonic() + os::second;
  while (flushesDone_ != wanted && os::monotonic() < deadline) {
    os::sleepFor(os::millisecond);
  }
  return flushesDone_ == wanted;
}

void RecordingWriter::noteOutcome(int cause) {
  if (cause != 0) {
    hasNewFailure_ = true;
  }
  if (failure_.exchange(cause) == cause) {
    return;
  }
  if (cause != 0) {
    warn(problem() + "; scans are lost from it until that is mended");
  } else {
    log("the recording is being written again");
  }
}

std::string RecordingWriter::problem() const {
  if (isAbandoned_) {
    return "cannot create the recording " + path_;
  }
  const int cause = failure_;
  return cause == 0 ? describeTrouble(trouble_)
                    : concat("cannot write the recording ", path_, ": ", describeErrno(cause));
}

} // namespace stc::rt
