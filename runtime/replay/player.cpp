#include "runtime/replay/player.hpp"

#include "runtime/replay/named_values.hpp"
#include "runtime/shared/text.hpp"

#include <cassert>

namespace stc::rt {

Player::Player(const Bookmark& start) : reader_(start.reader), inputRegions_(inputRegions()) {
  goTo(start);
}

void Player::goTo(const Bookmark& bookmark) {
  reader_ = bookmark.reader;
  hasState_ = !bookmark.state.empty();
  rerun_.abandonScans();
  rerun_.setForces(bookmark.forces);
  std::ranges::copy(bookmark.state, program.state);
  inputs_ = bookmark.inputs;
  inputs_.resize(inputRegions_.empty() ? 0 : inputRegions_.back().offset + inputRegions_.back().size);
}

Bookmark Player::bookmark() const {
  assert(hasState_ && reader_.isBetweenScans());
  Bookmark bookmark{reader_, Bytes(program.state, program.state + program.stateSize), inputs_, forces()};
  bookmark.reader.shrink();
  return bookmark;
}

bool Player::step(const Observer& observer) {
  heldOutputs_.clear();
  fault_.reset();
  do {
    if (!playEvent(observer)) {
      return false;
    }
  } while (!event_.isStep());
  if (fault_) {
    // The checkpoint after a fault has what the scans that were cut short had done.
    EventReader ahead = reader_;
    if (Event next;
        ahead.next(next) && next.code == EventCode::Checkpoint && next.kind == CheckpointKind::Adjusted) {
      playEvent({});
    }
  }
  return true;
}

void Player::playToCheckpoint() {
  while (event_.code != EventCode::Checkpoint && playEvent({})) {
  }
}

bool Player::playEvent(const Observer& observer) {
  if (!reader_.next(event_)) {
    return false;
  }
  if (observer.before) {
    observer.before(event_);
  }
  apply();
  if (observer.after) {
    observer.after(event_);
  }
  return true;
}

void Player::apply() {
  assert(hasState_ || event_.code == EventCode::Checkpoint);
  switch (event_.code) {
  case EventCode::Checkpoint:
    takeCheckpoint();
    break;
  case EventCode::Begin:
    rerun_.storeInputs(inputRegions_, inputs_.data());
    rerun_.begin(event_.entry, reader_.time().clock);
    break;
  case EventCode::End:
    endScan();
    break;
  case EventCode::Inputs:
    for (const Patch& patch : event_.patches) {
      if (patch.offset + patch.bytes.size() > inputs_.size()) {
        diverge("it has an input that the program does not have");
      }
      patch.store(inputs_.data());
    }
    rerun_.storeInputs(inputRegions_, inputs_.data());
    break;
  case EventCode::Write:
    rerun_.write(event_.patches.front());
    break;
  case EventCode::Forces:
    rerun_.setForces(event_.patches);
    break;
  case EventCode::HeldOutputs:
    heldOutputs_ = event_.patches;
    break;
  case EventCode::Fault:
    repeatFault();
    break;
  case EventCode::Calendar:
  case EventCode::Close:
    break;
  }
}

void Player::takeCheckpoint() {
  const auto* recorded = reinterpret_cast<const unsigned char*>(event_.bytes.data());
  if (hasState_ && event_.kind == CheckpointKind::Check) {
    rerun_.storeInputs(inputRegions_, inputs_.data());
    if (const std::string difference = firstDifferenceFrom(recorded); !difference.empty()) {
      diverge(difference);
    }
  }
  rerun_.abandonScans();
  rerun_.setForces(event_.patches);
  std::copy_n(recorded, program.stateSize, program.state);
  std::copy_n(recorded, inputs_.size(), inputs_.begin());
  hasState_ = true;
  trustedCycle_ = reader_.time().cycle;
}

void Player::endScan() {
  entry_ = event_.entry;
  if (const std::optional<FaultReport> fault = rerun_.end(event_.bytes)) {
    diverge(concat("it faults where the PLC did not: ", fault->text.view()));
  }
  if (!rerun_.calls().wereExact()) {
    diverge("it calls other externals or library functions than the PLC did");
  }
}

void Player::repeatFault() {
  const RecordedFault& recorded = fault_.emplace(event_.fault);
  heldOutputs_.clear();
  if (recorded.cause == FaultCause::Program) {
    const std::optional<FaultReport> fault = rerun_.end(event_.bytes);
    const uint64_t line = fault && fault->site.place != nullptr ? fault->site.line() : 0;
    if (!fault || fault->text.view() != recorded.text || line != recorded.line) {
      diverge(concat("the PLC had the fault ", quoted(recorded.text), ", and the replay has ",
                     fault ? quoted(fault->text.view()) : "none"));
    }
  }
  rerun_.abandonScans();
}

void Player::show(const std::function<void()>& look) const {
  Patches programValues;
  for (const Patch& held : heldOutputs_) {
    held.withSlot([&](const Slot& slot) { programValues.push_back(Patch::of(slot)); });
  }
  std::ranges::for_each(heldOutputs_, [](const Patch& held) { held.store(); });
  look();
  std::ranges::for_each(programValues, [](const Patch& value) { value.store(); });
}

void Player::diverge(const std::string& how) const {
  reader_.recording().refuse(
      concat("the replay differs from the recording in cycle ", reader_.time().cycle, ": ", how,
             "; it is right up to cycle ", trustedCycle_,
             ". Look for C++ that writes variables by itself, or a pointer into another task's program"));
}

} // namespace stc::rt
