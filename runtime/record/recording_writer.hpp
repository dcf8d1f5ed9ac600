// Moves events from their queue to the file, on a thread of its own, and tells the operator what is lost.
#pragma once

#include "runtime/os/worker.hpp"
#include "runtime/record/event_queue.hpp"
#include "runtime/record/ring_file.hpp"

#include <optional>

namespace stc::rt {

class RecordingWriter {
public:
  enum class Trouble { None, SlowDisk, LargeResults, NoTimeForCheckpoints };

  RecordingWriter(EventQueue& queue, std::string path, uint64_t size);

  /// Creates the file. Throws an Error.
  void open();
  /// Starts the thread. It waits for `allowWriting`, and then opens the file unless it is open.
  void start();
  /// Writes all that is waiting, on the caller's thread. For a run that has started no other.
  void writeNow();
  /// Waits until all that is waiting is on the disk, but no longer than a second. False if it is not.
  bool flush();

  // For any thread. These neither wait nor allocate.

  void allowWriting() { mayWrite_ = true; }
  void report(Trouble trouble) { trouble_ = trouble; }
  void setEnding(RecordingHeader::Ending ending) { ending_ = ending; }
  /// A block has failed since the last call, so the events after it are of no use without a checkpoint.
  bool takeFailure() {
    return hasNewFailure_.load(std::memory_order_relaxed) && hasNewFailure_.exchange(false);
  }
  /// Why the recording is being lost at present; empty when it is not. It allocates.
  [[nodiscard]] std::string problem() const;

private:
  void openOrAbandon();
  void replaceDeletedFile();
  void work();
  void noteOutcome(int cause);

  EventQueue* queue_;
  std::string path_;
  uint64_t size_;
  std::optional<RingFile> file_;

  std::atomic<Trouble> trouble_ = Trouble::None;
  std::atomic<RecordingHeader::Ending> ending_ = RecordingHeader::Ending::Open;
  RecordingHeader::Ending writtenEnding_ = RecordingHeader::Ending::Open;
  /// The errno value of the last write.
  std::atomic<int> failure_ = 0;
  std::atomic<bool> hasNewFailure_ = false;
  std::atomic<bool> mayWrite_ = false;
  std::atomic<bool> isAbandoned_ = false;
  std::atomic<unsigned> flushesWanted_ = 0;
  std::atomic<unsigned> flushesDone_ = 0;
  os::Worker worker_;
};

} // namespace stc::rt
