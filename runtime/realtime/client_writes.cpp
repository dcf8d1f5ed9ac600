// The functions of controller.hpp that write variables for a client.
#include "runtime/realtime/controller.hpp"
#include "runtime/shared/text.hpp"

namespace stc::rt {
namespace {

/// A write to an output is answered once a scan has taken it, unless that is further off than this.
constexpr int64_t longestWaitForScan = 100 * os::millisecond;

/// Whether the write would give an output something else than its safe value.
bool isUnsafe(const Write& write, const Outputs& outputs, const Io& io) {
  const Variable& variable = write.variable;
  return outputs.include(variable) &&
         !variable.isSameValue(write.value.data(), io.safeValueOf(variable).data());
}

} // namespace

void Controller::write(std::span<const Write> writes, Writer writer) {
  using Reason = WriteRefused::Reason;
  WriteCheck check(writes);
  const Write* unsafe = nullptr;
  for (const Write& write : writes) {
    if (io_->supplies(write.variable)) {
      throw WriteRefused(Reason::NotWritable,
                         quoted(write.variable.name) +
                             " is read from the hardware before each scan; force it instead");
    }
    unsafe = isUnsafe(write, outputs_, *io_) ? &write : unsafe;
  }

  bool halted = false;
  const Write* forced = nullptr;
  bool valid = false;
  bool deferred = false;
  const std::function<void()> checkAndStore = [&] {
    valid = check.passes();
    if (valid) {
      store(writes);
    }
  };
  executeOrThrow([&] {
    halted = outputsAreSafe() && (writer == Writer::Peer || unsafe != nullptr);
    bool touchesOutputs = false;
    for (const Write& write : writes) {
      forced = forces_.bits.touches(write.variable) ? &write : forced;
      touchesOutputs = touchesOutputs || outputs_.include(write.variable);
    }
    deferred = touchesOutputs && mode_ == Mode::Running;
    if (!halted && forced == nullptr) {
      change(checkAndStore, touchesOutputs && mode_ == Mode::Frozen ? Pins::Update : Pins::Leave);
    }
  });

  if (halted) {
    throw WriteRefused(Reason::NotRunning,
                       writer == Writer::Peer
                           ? "the PLC is not running"
                           : quoted(unsafe->variable.name) +
                                 " is an output, and stays safe while the PLC is not running; `run` first");
  }
  if (forced != nullptr) {
    throw WriteRefused(Reason::NotWritable, quoted(forced->variable.name) +
                                                " is forced; force it to the new value, or unforce it first");
  }
  if (!valid) {
    check.refuse();
  }
  const int64_t deadline = os::monotonic() + longestWaitForScan;
  while (deferred && outputs_.hasDeferredWrites() && os::monotonic() < deadline) {
    os::sleepFor(os::millisecond);
  }
}

void Controller::store(std::span<const Write> writes) {
  for (const Write& write : writes) {
    const bool isOutput = outputs_.include(write.variable);
    const bool waitsForScan = isOutput && mode_ == Mode::Running;
    // An older write that is still waiting must not come back.
    if (waitsForScan || (isOutput && outputs_.isDeferred(write.variable))) {
      outputs_.defer(write);
    }
    if (!waitsForScan) {
      write.variable.store(write.value.data());
      noteWrite(write.variable);
    }
  }
}

} // namespace stc::rt
