// The input is the events of one block. A header, a first checkpoint and the block's frame are added, so that
// they get played. The same bytes are also read as a whole file, and as packed bytes.
#include "runtime/os/error.hpp"
#include "runtime/record/event_queue.hpp"
#include "runtime/record/ring_file.hpp"
#include "runtime/replay/timeline.hpp"

#include <cstdlib>

using namespace stc::rt;

namespace {

std::string firstCheckpoint() {
  program.initialise();
  EventQueue queue(program.stateSize + 100);
  queue.begin(EventCode::Checkpoint);
  queue.putNumber(static_cast<uint64_t>(CheckpointKind::Start));
  for (int field = 0; field < 4; ++field) {
    queue.putNumber(0);
  }
  queue.endPatches();
  queue.putBytes(program.state, program.stateSize);
  queue.commit();
  return queue.take();
}

void play(const std::string& blocks) {
  try {
    const Recording recording("fuzz", ownRecordingHeader().encode() + blocks);
    const Timeline timeline(recording);
    static_cast<void>(timeline.summary());
    for (Player player(timeline.checkpointBefore(1)); player.step();) {
      player.show([] {});
    }
  } catch (const Error&) {
    // A refusal is a right answer.
  }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, std::size_t size) {
  const std::string input(reinterpret_cast<const char*>(data), size);
  decompress(input, 1000);
  if (decompress(compress(input), size) != input) {
    std::abort();
  }
  play(input);
  play(encodeBlock(0, firstCheckpoint() + input));
  return 0;
}
