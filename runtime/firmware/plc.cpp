// The scan engine behind plc.h.
#include "runtime/firmware/plc.h"

#include "runtime/core/fault.hpp"
#include "runtime/firmware/images.hpp"

#include <algorithm>
#include <utility>

namespace stc::firmware {
namespace {

using rt::program;

enum class Mode { Stopped, Starting, Running, Faulted };

Mode mode = Mode::Stopped;
std::optional<rt::Engine> engine;
/// The caller's time at the first scan.
int64_t origin = 0;
void (*dueHandler)() = nullptr;
std::optional<rt::FaultReport> firstFault;
const char* abortReason = nullptr;
uint32_t divisionsByZero = 0;

/// For the compiler's own setjmp, which needs no C library.
std::array<void*, 5> wayOut;

/// Runs generated code, and returns at its end or at a fault.
[[gnu::noinline]] void guarded(void (*body)()) {
  rt::stackTop = static_cast<unsigned char*>(__builtin_frame_address(0));
  if (__builtin_setjmp(wayOut.data()) == 0) {
    body();
  }
  rt::RunningLoop::current = nullptr;
}

void copyBits(const uint8_t* from, uint8_t* to, const Transfer& transfer) {
  for (uint32_t index = 0; index < transfer.size; ++index) {
    to[index] = (to[index] & ~transfer.mask) | (from[index] & transfer.mask);
  }
}

void callIfAny(void (*function)()) {
  if (function != nullptr) {
    function();
  }
}

void makeOutputsSafe() {
  std::fill_n(setup.outputs.bytes, setup.outputs.size, 0);
  for (const ImageBit& safe : setup.safeBits) {
    setup.outputs.bytes[safe.byte] |= 1U << safe.bit;
  }
  callIfAny(setup.convertOutputs);
}

void scan() {
  for (const Transfer& transfer : setup.inputs.transfers) {
    copyBits(setup.inputs.bytes + transfer.inImage, program.state + transfer.inState, transfer);
  }
  callIfAny(setup.convertInputs);
  if (std::exchange(mode, Mode::Running) == Mode::Starting && program.onFirstScan != nullptr) {
    program.onFirstScan();
  }
  engine->runCycle(rt::now);
  for (const Transfer& transfer : setup.outputs.transfers) {
    copyBits(program.state + transfer.inState, setup.outputs.bytes + transfer.inImage, transfer);
  }
  callIfAny(setup.convertOutputs);
}

/// A fault in `on fault` does not replace the first.
void recordFault(const rt::FaultReport& report) {
  makeOutputsSafe();
  if (mode != Mode::Faulted) {
    firstFault = report;
    firstFault->cycle = mode == Mode::Running ? rt::now / program.tick : -1;
    mode = Mode::Faulted;
    dueHandler = program.onFault;
  }
}

void runStopHandlers() {
  callIfAny(program.onStop);
  callIfAny(program.onExit);
}

bool isScanning() {
  return mode == Mode::Starting || mode == Mode::Running;
}

} // namespace
} // namespace stc::firmware

void stc::rt::leaveScan(const FaultReport& report) {
  firmware::recordFault(report);
  __builtin_longjmp(firmware::wayOut.data(), 1);
}

void stc::rt::noteDivisionByZero(Site /*site*/) {
  ++firmware::divisionsByZero;
}

/// There is no log to tell of it.
void stc::rt::noteStaleLink(Site site) {
  fault(Fault::StalePointer, site);
}

namespace stc::firmware {

extern "C" void plc_init() {
  makeOutputsSafe();
  mode = Mode::Starting;
  dueHandler = nullptr;
  divisionsByZero = 0;
  rt::now = 0;
  engine.emplace(program.tasks, std::span(setup.tasks, program.tasks.count), program.tick);
  guarded(program.initialise);
}

extern "C" int plc_scan(int64_t now_ns) {
  if (mode == Mode::Starting) {
    origin = now_ns;
  }
  if (isScanning()) {
    rt::now = std::max(rt::now, now_ns - origin);
    guarded(scan);
  } else if (dueHandler != nullptr) {
    guarded(std::exchange(dueHandler, nullptr));
  }
  return mode == Mode::Faulted ? 1 : 0;
}

extern "C" uint8_t* plc_inputs() {
  return setup.inputs.bytes;
}

extern "C" uint8_t* plc_outputs() {
  return setup.outputs.bytes;
}

extern "C" void plc_stop() {
  if (isScanning()) {
    makeOutputsSafe();
    mode = Mode::Stopped;
    dueHandler = runStopHandlers;
  }
}

extern "C" void plc_abort(const char* reason) {
  abortReason = reason;
  guarded([] { rt::raiseStuck(rt::FixedText() << abortReason); });
}

/// The message is put together only here, where little of the stack is in use.
extern "C" const char* plc_fault() {
  static std::array<char, STC_TEXT_CAPACITY> terminated;
  if (mode != Mode::Faulted) {
    return nullptr;
  }
  const rt::FixedText message = firstFault->message(setup.project);
  // The last character is the line's end, unless the text was cut.
  *std::copy(message.view().begin(), message.view().end() - 1, terminated.begin()) = 0;
  return terminated.data();
}

extern "C" uint32_t plc_divisions_by_zero() {
  return divisionsByZero;
}

} // namespace stc::firmware
