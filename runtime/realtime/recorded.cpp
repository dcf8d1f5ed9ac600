// The functions of controller.hpp that keep the flight recorder informed, when there is one.
#include "runtime/realtime/controller.hpp"

namespace stc::rt {

void Controller::noteWrite(const Slot& slot) {
  scheduler_.views().noteWrite(slot);
  if (plan_.recorder != nullptr) {
    plan_.recorder->noteWrite(slot);
  }
}

void Controller::swapForces(Forces& forces) {
  std::swap(forces_, forces);
  if (plan_.recorder != nullptr) {
    plan_.recorder->noteForces(forces_.writes);
  }
}

void Controller::applyDeferredWrites() {
  const BitMask& bits = outputs_.deferredBits();
  if (bits.empty()) {
    return;
  }
  scheduler_.views().noteWrites(bits);
  outputs_.storeDeferredWrites();
  if (plan_.recorder != nullptr) {
    plan_.recorder->noteWrites(bits);
  }
  outputs_.dropDeferredWrites();
}

void Controller::runHandler(const char* name, void (*handler)()) {
  if (handler == nullptr) {
    return;
  }
  if (plan_.recorder != nullptr) {
    plan_.recorder->beginHandler(handler);
  }
  scheduler_.runHandler(name, handler);
  if (plan_.recorder != nullptr) {
    plan_.recorder->end(scheduler_.cycle());
  }
  applyForces();
}

/// It runs while the clock stands still, so that the first checkpoint makes no task late.
void Controller::recordStart() {
  if (plan_.recorder != nullptr) {
    outputs_.showProgramValues();
    plan_.recorder->noteStart();
    showPins();
  }
}

void Controller::recordEndOfScan() {
  if (plan_.recorder == nullptr) {
    return;
  }
  if (!outputs_.heldBits().empty()) {
    plan_.recorder->noteHeldOutputs(outputs_.selection().variables(), outputs_.heldBits());
  }
  plan_.recorder->end(scheduler_.cycle());
}

void Controller::recordState(CheckpointKind kind) {
  if (plan_.recorder != nullptr) {
    plan_.recorder->checkpointPatiently(kind);
  }
}

void Controller::recordFault(const FaultReport& fault, bool isInCode) {
  if (plan_.recorder != nullptr) {
    plan_.recorder->noteFault(fault, isInCode);
  }
}

void Controller::offerCheckpoint() {
  FlightRecorder* recorder = plan_.recorder;
  if (recorder == nullptr || !recorder->wantsCheckpoint(lastSeenIdle_)) {
    return;
  }
  const int64_t timeLeft = mode_ == Mode::Running ? scheduler_.nextDue() - scheduler_.time() : never;
  if (recorder->hasTimeForCheckpoint(timeLeft, scheduler_.shortestInterval())) {
    outputs_.showProgramValues();
    recorder->checkpoint(CheckpointKind::Check);
    showPins();
  }
}

void Controller::recordLastState() {
  outputs_.showProgramValues();
  recordState(CheckpointKind::Check);
  showPins();
  // FB_Exit sees the outputs at their safe values.
  if (program.onExit != nullptr) {
    recordState(CheckpointKind::Adjusted);
  }
}

} // namespace stc::rt
