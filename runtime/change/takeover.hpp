// The new program's side of an online change. meeting.hpp has the order of events.
#pragma once

#include "runtime/change/keeper.hpp"
#include "runtime/change/meeting.hpp"
#include "runtime/change/rewiring.hpp"
#include "runtime/change/transfer.hpp"
#include "runtime/realtime/controller.hpp"

namespace stc::rt {

/// Its functions are called in this order. Whenever the change cannot go on, they end the process.
class Takeover final : public Trial {
public:
  /// Receives the offer. Throws an Error when no PLC has started this process.
  Takeover(std::span<const std::string> arguments, const Keeper& keeper);

  /// Before the drivers are opened: adds the retired pins to the choice.
  void checkWiring(IoChoice& choice);
  /// For `ControlOptions`.
  [[nodiscard]] std::span<const std::string> forces() const { return std::span(forces_).subspan(1); }
  /// When the state has its initial values: plans the transfer, and tries it on a copy of the old state.
  void rehearse();
  /// Before the scans get their priority, which a thread would inherit. The thread receives the parcels, and
  /// runs `onAlone` when the old process has let go of all its files.
  void startThread(std::function<void()> onAlone);
  /// Last of all: waits for the old program to pause between two scans, and takes its state.
  void adopt(Controller& controller);

  void pass(const std::function<void()>& writeOutputs) override;
  [[noreturn]] void fail(const FaultReport& fault) override;
  [[noreturn]] void refuse(const std::string& reason);
  [[nodiscard]] bool hasPassed() const { return hasPassed_; }

  /// Before the things that the thread's function uses are destroyed.
  void finish() { worker_.stop(); }

private:
  os::Message receive();
  void send(const char* word, protocol::Fields fields);
  void sendReport();
  void readNewInputs(Io& io);
  void obeyRefusals();
  void receiveParcels();
  void retireForPredecessor();
  [[noreturn]] void endAsOrphan();

  std::span<const std::string> arguments_;
  const Keeper* keeper_;
  pid_t predecessor_;
  os::Channel channel_;
  hal::Descriptor oldExecutable_;
  std::optional<SharedMemory> memory_;
  std::optional<Blueprint> old_;
  protocol::Fields forces_;
  ChangeReport report_;
  Rewiring rewiring_;
  std::optional<StateTransfer> transfer_;
  /// The monotonic time at which the state was in place.
  int64_t adoptedAt_ = 0;
  std::atomic<bool> hasPassed_ = false;
  os::Worker worker_;
};

} // namespace stc::rt
