// The old program's side of an online change. meeting.hpp has the order of events.
#pragma once

#include "runtime/change/blueprint.hpp"
#include "runtime/change/keeper.hpp"
#include "runtime/change/meeting.hpp"
#include "runtime/servers/control/change_order.hpp"
#include "runtime/servers/protocol_server.hpp"

#include <mutex>

namespace stc::rt {

class Handover {
public:
  /// The parts of the running PLC. They must outlive this.
  struct Plc {
    Controller* controller;
    const IoChoice* choice;
    const std::vector<std::unique_ptr<ProtocolServer>>* servers;
    const Keeper* keeper;
    std::span<const std::string> arguments;
    /// Why this run can have no change; null when it can.
    const char* obstacle;
  };

  explicit Handover(const Plc& plc) : plc_(plc) {}

  /// For the control socket's thread.
  void begin(std::shared_ptr<ChangeOrder> order);
  /// Once the scans have ended. Returns the process that has replaced this one, or 0.
  pid_t finish();

private:
  void carryOut(ChangeOrder& order);
  void requireRunning() const;
  void prepare(ChangeOrder& order);
  os::Message awaitReply();
  void requireDevicesForSafeValues() const;
  /// Has the main thread do `work` when everything allows it, and with `needsRoom`, shortly before a scan.
  void betweenScans(bool needsRoom, const std::function<void()>& work);
  [[nodiscard]] const char* findObstacle() const;
  /// On the main thread, which scans no more if this succeeds. Returns the last message of the new process.
  std::optional<os::Message> switchOver();
  [[nodiscard]] int64_t patienceForFirstScan() const;
  void endSuccessor();

  Plc plc_;
  os::Channel channel_;
  std::optional<SharedMemory> memory_;
  pid_t successor_ = 0;
  protocol::Fields droppedRemoteOutputs_;
  /// How long the last switch was willing to wait, and whether it did so in vain.
  int64_t patience_ = 0;
  bool hasTimedOut_ = false;
  std::mutex workerMutex_;
  bool isFinished_ = false;
  os::Worker worker_;
};

} // namespace stc::rt
