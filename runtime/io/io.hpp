// The drivers of one run, as one.
#pragma once

#include "runtime/io/analogs.hpp"
#include "runtime/io/peers.hpp"
#include "runtime/state/variable.hpp"
#include "stc/hal/driver.hpp"
#include "stc/protocol.hpp"

#include <atomic>
#include <functional>

namespace stc::rt {

struct IoChoice {
  /// Null when there are none.
  const hal::DriverKind* cards = nullptr;
  std::vector<const hal::DriverKind*> remote;
  std::vector<std::string> bases;
  bool modelled = false;
  /// See `hal::Setup`.
  std::vector<hal::Line> retiredLines = {};
  bool isStandIn = false;

  /// All of them, that of the cards first.
  [[nodiscard]] std::vector<const hal::DriverKind*> drivers() const;
};

/// `name` and `bases` are those of `--hal` and `--base`; stc.toml fills in for empty ones.
IoChoice chooseIo(const std::string& name, const std::vector<std::string>& bases);

/// Gives every output in an image its safe value.
void storeSafeValues(unsigned char* image);

class Io {
public:
  /// Claims the devices, and changes nothing on them. Throws an Error.
  Io(const IoChoice& choice, hal::Bus& bus);
  Io(const Io&) = delete;
  Io& operator=(const Io&) = delete;
  /// However a run ends, it ends safe.
  ~Io() { shutDown(); }

  /// Starts the drivers, some before `claimRealTime` and some after it, and waits for the first inputs.
  void start(const std::function<void()>& claimRealTime = [] {});
  /// In an online change, in place of `start`. Nothing is written or made safe before `takeCharge`.
  void takeOver();
  /// See `hal::Driver`.
  void readNewInputs(const hal::Words& names, const hal::AskPredecessor& ask);
  hal::Words answerSuccessor(const hal::Words& question);
  /// What is known of the inputs outside the state, from the old program to the new.
  [[nodiscard]] protocol::Fields saveInputs() const;
  void restoreInputs(const protocol::Fields& fields);
  void takeCharge() { phase_ = Phase::Started; }
  /// The old program's side. After `letGo` nothing is written or made safe; see `hal::Driver::handOver`.
  void letGo() { phase_ = Phase::Claimed; }
  void takeBack();
  void handOver(const std::vector<std::string>& droppedOutputs);
  /// Its name; null when all drivers allow one.
  [[nodiscard]] const char* driverWithoutOnlineChange() const;
  /// For `--safe-outputs`. False when a device could not be reached.
  bool recover();

  /// Both raise a fault when a driver has failed.
  void read();
  void write();
  /// In place of `read` while the PLC is faulted. It raises no fault; `status` shows what it finds.
  void checkSafeOutputs();

  /// These three are safe in a signal handler, and on any thread. Outputs stay safe until the next `write`.
  void makeSafe();
  /// Makes outputs safe for good, and waits until each device has them or has failed. False if one has
  /// failed.
  bool shutDown();
  /// `start` or `shutDown` is waiting for a slow device, which is no sign of a stuck PLC.
  [[nodiscard]] bool isWaitingForDevices() const { return waiting_; }

  /// The rows `device` and `safe_values` of `status`. For any thread but the scans'.
  [[nodiscard]] std::vector<protocol::Fields> statusRows() const;

  /// As `status` shows it.
  [[nodiscard]] const std::string& name() const { return name_; }
  /// It drives hardware.
  [[nodiscard]] bool isReal() const { return drivers_.size() > (peers_ == nullptr ? 0 : 1); }
  /// Null when no input comes from another PLC.
  [[nodiscard]] Peers* peers() const { return peers_; }
  /// The bytes for `Slot::store`.
  [[nodiscard]] std::vector<unsigned char> safeValueOf(const Slot& output) const;
  /// A driver overwrites it before each scan.
  [[nodiscard]] bool supplies(const Slot& slot) const;
  [[nodiscard]] const Analogs& analogs() const { return analogs_; }

private:
  enum class Phase { Claimed, Started, Closed };

  /// Whether a driver of this run reads the slot, or with `output` writes it.
  [[nodiscard]] bool connects(const Slot& slot, bool output) const;
  void checkDrivers() const;
  [[nodiscard]] hal::SafeDelivery safeDelivery() const;
  bool awaitSafeDelivery();
  bool settle();

  IoChoice choice_;
  std::string name_;
  Analogs analogs_;
  std::vector<unsigned char> safeImage_;
  /// The same as the drivers see it, with counts for the analog outputs.
  std::vector<unsigned char> rawSafeImage_;
  std::vector<std::unique_ptr<hal::Driver>> drivers_;
  Peers* peers_ = nullptr;
  std::atomic<Phase> phase_ = Phase::Claimed;
  std::atomic<bool> safe_ = true;
  std::atomic<bool> waiting_ = false;
  std::atomic<bool> failedToSettle_ = false;
};

} // namespace stc::rt
