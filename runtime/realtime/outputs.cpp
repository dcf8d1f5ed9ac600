#include "runtime/realtime/outputs.hpp"

#include "runtime/io/io.hpp"

#include <cassert>
#include <utility>

namespace stc::rt {
namespace {

/// Where a variable that overlaps an output ends at the latest.
uint32_t endOfOutputs(const std::vector<Variable>& outputs) {
  uint32_t end = program.outputImage.offset + program.outputImage.size;
  for (const Variable& output : outputs) {
    end = std::max(end, output.offset + output.size());
  }
  return end;
}

} // namespace

Outputs::Outputs()
    : selection_(variablesOf(program.outputs)), mask_(selection_.variables()),
      programValues_(selection_.size()), writers_(program.outputs.count), hasScanned_(program.tasks.count),
      isExempt_(program.outputs.count), safeValues_(endOfOutputs(selection_.variables())),
      heldBits_(Region{0, static_cast<uint32_t>(safeValues_.size())}), deferredValues_(safeValues_.size()),
      deferredBits_(heldBits_) {
  // With one task, no output waits for another.
  for (std::size_t task = 0; program.tasks.count > 1 && task < program.tasks.count; ++task) {
    for (const TaskOutput output : program.tasks[task].outputs) {
      writers_[output.index].push_back(task);
    }
  }
  storeSafeValues(safeValues_.data());
  holdAllSafe();
}

void Outputs::holdAllSafe() {
  std::fill(hasScanned_.begin(), hasScanned_.end(), false);
  std::fill(isExempt_.begin(), isExempt_.end(), false);
  for (const Variable& output : selection_.variables()) {
    heldBits_.add(output);
  }
}

void Outputs::noteScanOf(std::size_t task) {
  if (heldBits_.empty() || hasScanned_[task]) {
    return;
  }
  hasScanned_[task] = true;
  updateHeldBits();
}

void Outputs::exempt(std::vector<bool> outputs) {
  assert(outputs.size() == isExempt_.size());
  isExempt_ = std::move(outputs);
  updateHeldBits();
}

void Outputs::updateHeldBits() {
  heldBits_.clear();
  for (std::size_t output = 0; output < writers_.size(); ++output) {
    if (!isExempt_[output] && isHeld(output)) {
      heldBits_.add(selection_.variables()[output]);
    }
  }
}

bool Outputs::isHeld(std::size_t output) const {
  const auto isPeriodic = [](std::size_t task) { return program.tasks[task].interval > 0; };
  const auto isAwaited = [&](std::size_t task) { return isPeriodic(task) && !hasScanned_[task]; };
  const std::vector<std::size_t>& writers = writers_[output];
  if (writers.empty() || std::ranges::any_of(writers, isPeriodic)) {
    return std::ranges::any_of(writers, isAwaited);
  }
  // An event may never come, so the periodic tasks can stand in for it.
  bool awaitsAny = false;
  for (std::size_t task = 0; task < hasScanned_.size(); ++task) {
    awaitsAny = awaitsAny || isAwaited(task);
  }
  return awaitsAny && std::ranges::none_of(writers, [&](std::size_t task) { return hasScanned_[task]; });
}

bool Outputs::showSafeValues() {
  if (heldBits_.empty()) {
    return false;
  }
  if (!std::exchange(showsSafeValues_, true)) {
    selection_.capture(programValues_.data());
  }
  heldBits_.copy(safeValues_.data(), program.state);
  return true;
}

void Outputs::showProgramValues() {
  if (std::exchange(showsSafeValues_, false)) {
    selection_.restore(programValues_.data());
  }
}

void Outputs::defer(const Write& write) {
  assert(write.variable.offset + write.variable.size() <= deferredValues_.size());
  write.variable.store(write.value.data(), deferredValues_.data());
  deferredBits_.add(write.variable);
  hasDeferred_ = true;
}

void Outputs::dropDeferredWrites() {
  deferredBits_.clear();
  hasDeferred_ = false;
}

} // namespace stc::rt
