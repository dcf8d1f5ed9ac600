// The new program's side of an online change. meeting.hpp has the order of events.
#pragma once

#include "runtime/change/keeper.hpp"
#include "runtime/change/meeting.hpp"
#include "runtime/change/rewiring.hpp"
#include "runtime/change/transfer.hpp"
#include "runtime/realtime/start.hpp"

namespace stc::rt {

/// Whenever the change cannot go on, its functions end the process.
class Takeover final : public Start, public Trial {
public:
  /// Receives the offer. Throws an Error when no PLC has started this process.
  Takeover(std::span<const std::string> arguments, const Keeper& keeper);

  void checkWiring(IoChoice& choice) override;
  Trial* trial() override { return this; }
  void reportFault(const FaultReport& fault) override { fail(fault); }
  /// Plans the transfer, and tries it on a copy of the old state.
  void prepareState(Io& io, Retainer* retainer) override;
  [[nodiscard]] std::span<const std::string> forces() const override { return std::span(forces_).subspan(1); }
  void begin(Controller& controller, const std::function<void()>& claimRealTime,
             std::function<void()> writeFiles) override;
  void finish() override { worker_.stop(); }
  void giveUp(const char* reason) override;

  void pass(const std::function<void()>& writeOutputs) override;
  [[noreturn]] void fail(const FaultReport& fault) override;

private:
  /// The thread receives the parcels, and runs `onAlone` when the old process has let go of all its files.
  void startThread(std::function<void()> onAlone);
  /// Waits for the old program to pause between two scans, and takes its state.
  void adopt(Controller& controller);
  [[noreturn]] void refuse(const std::string& reason);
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
