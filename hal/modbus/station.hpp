// One remote Modbus device: what the scan sees of it, and its rounds of requests. A round writes the
// outputs that need it and then reads the inputs. It goes one request at a time, so that safe values and
// other devices on the line can come between any two.
#pragma once

#include "hal/modbus/registers.hpp"
#include "runtime/os/triple_buffer.hpp"

#include <atomic>
#include <functional>
#include <mutex>
#include <optional>

namespace stc::hal {

/// What the result of a request means.
enum class Reply { Good, Refused, Busy, TimedOut, Broken };

Reply replyOf(int cause);

class Station {
public:
  Station(const RemoteDevice& device, const Setup& setup);

  [[nodiscard]] const RemoteDevice& device() const { return *device_; }

  // For the scan.

  void read(unsigned char* image);
  void write(const unsigned char* image);

  /// Before the link starts, after a PLC was killed: it may have written any output.
  void assumeAllAssigned();

  /// Before the link starts, in an online change: gives the inputs their values for a device that is away.
  /// From then on, those that are carried over stay in the image until the first round has ended.
  void takeOver(unsigned char* image);
  /// Reads so many addresses; with none, it asks only about the device. Throws an Error that names `what`.
  /// Returns false when the old program finds the device unhealthy.
  using ReadTable =
      std::function<bool(ModbusTable, int address, int count, RawValues&, const std::string& what)>;
  /// Then gets the values that the named inputs have until the first round has ended.
  void readNewInputs(const Words& names, const ReadTable& readTable);

  // For any thread. Only `report` may wait.

  void makeSafe() { order_ |= safeBit; }
  void makeSafeForGood() { order_ |= safeBit | finalBit; }
  [[nodiscard]] bool isEnding() const { return (order_ & finalBit) != 0; }
  [[nodiscard]] SafeDelivery safeDelivery() const;
  /// It has had a round, is known to be away, or is asked nothing before the first scan.
  [[nodiscard]] bool isKnown() const { return state_ != State::Connecting || isOnDemandOnly_; }
  [[nodiscard]] DeviceReport report() const;

  // For the link's thread.

  /// Before the first request: the longest that one request of any device can hold the line.
  void shareLine(int64_t longestTimeout);
  /// Notices a `makeSafe`, which puts the safe values before the rest of the round.
  void followOrder();
  /// Begins a round if one is due. False when that round has nothing to ask.
  bool prepareRequest();
  /// Makes the request, unless a `makeSafe` has overtaken it. Returns 0 or an errno value.
  int request(modbus_t* context);
  /// In place of `request`, when no connection could be made.
  void failToConnect(int cause, int64_t began);
  /// The line was busy with a neighbour that answered. That is its normal pace, not a loss of freshness.
  void allowDelay(int64_t nanoseconds) { freshUntil_ += nanoseconds; }

  /// Runs a request on the line, and returns its result.
  using Exchange = std::function<int(const std::function<int(modbus_t*)>&)>;
  /// After the last round: gives their safe values to those of the named outputs that are this device's, and
  /// adds their names to `done`.
  void retireOutputs(const Words& names, const Exchange& exchange, Words& done);
  /// No late reply is to be expected of it.
  [[nodiscard]] bool isSettled() const;
  /// A request that began then has had no proper reply.
  void doubtReplies(int64_t began);

  /// When it wants the line next.
  [[nodiscard]] int64_t due() const { return due_; }
  /// Requests in a row that got no answer.
  [[nodiscard]] unsigned silences() const { return silences_; }
  [[nodiscard]] bool isAway() const { return state_ == State::Away && silences_ > 0; }

private:
  enum class State { Connecting, Ok, Refusing, Stale, Away };

  struct Inputs {
    PointValues values;
    bool healthy = false;
    /// No round has been complete yet.
    bool areUnknown = true;
  };

  struct Block {
    PointRange points;
    /// The range that it was split from, to find a refused address.
    PointRange whole;
    /// Of outputs: when all were last written. Nothing when the device's values are not known.
    std::optional<int64_t> refreshedAt;
  };

  /// A walk through the blocks of one direction.
  struct Pass {
    std::vector<Block> blocks;
    std::size_t next = 0;
    /// The first refusal on the way.
    std::string refusal;

    [[nodiscard]] bool isOver() const { return next == blocks.size(); }
    void restart();
  };

  /// The bits of `order_`. The others count the changes between safe and running.
  static constexpr uint32_t safeBit = 1;
  static constexpr uint32_t finalBit = 1U << 31;
  static constexpr int64_t shortestBackOff = 100'000'000;
  static constexpr const char* staleProblem =
      "its connection was held up for longer than its values stay fresh";

  void planBlocks();
  /// Plans the outputs that have been assigned since the last round.
  void releaseAssignedOutputs();
  void beginRound();
  void beginWriting();
  /// What a block must write now; empty when the device has it all.
  [[nodiscard]] PointRange partToWrite(const Block& block, int64_t present) const;
  /// Skips what needs no request, and ends the passes and the round that are over.
  void advance();
  void endWriting();
  void endRound();

  void handleResult(int cause, int64_t began);
  void handleRefusal(int cause);
  void handleDoubtfulAnswer();
  void handleSilence(int cause, int64_t began);
  void scheduleRetry(int cause, int64_t began);
  void failSafeDelivery(const std::string& reason);
  void enter(State state, const std::string& problem);
  void forgetWrittenValues();
  Pass& currentPass() { return writing_.isOver() ? reading_ : writing_; }

  const RemoteDevice* device_;
  void (*log_)(const std::string&);
  RegisterMap map_;
  bool hasOutputs_;
  bool isOnDemandOnly_ = false;
  PointValues safeValues_;
  bool isTakenOver_ = false;
  /// Until then the inputs that the old program left count as fresh. 0 before the first scan.
  int64_t trustedUntil_ = 0;
  /// The points that it did not have, with their values from just before the change.
  std::vector<std::pair<std::size_t, uint64_t>> newInputs_;
  std::optional<bool> newHealth_;

  // Between the threads.
  os::TripleBuffer<PointValues> outputs_;
  os::TripleBuffer<Inputs> inputs_;
  /// Of each output that is written on demand: `outputs_` has had a value for it.
  std::vector<std::atomic<bool>> assigned_;
  std::atomic<uint32_t> order_ = safeBit;
  /// The orders whose safe values last arrived, and last failed to.
  std::atomic<uint32_t> deliveredOrder_ = 0;
  std::atomic<uint32_t> failedOrder_ = 0;
  std::atomic<State> state_ = State::Connecting;
  /// The scan tests this itself, so that health falls even when the link's thread is held up.
  std::atomic<int64_t> freshUntil_ = 0;
  mutable std::mutex reportMutex_;
  DeviceReport report_;
  std::optional<int64_t> completedAt_;

  // The link's own.
  Pass writing_;
  Pass reading_;
  PointValues toWrite_;
  PointValues written_;
  PointValues fetched_;
  PointValues lastGood_;
  /// The points that no block holds, since they have not been assigned.
  std::vector<bool> withheld_;
  uint32_t followedOrder_ = 0;
  /// The order under which `toWrite_` was filled.
  uint32_t writingOrder_ = 0;
  bool inRound_ = false;
  bool roundHasAnswer_ = false;
  bool undeliveredIsLogged_ = false;
  int64_t roundBegan_ = 0;
  int64_t due_ = 0;
  int64_t freshFor_ = 0;
  unsigned silences_ = 0;
  /// Failed attempts at the present request, and when the first of them began.
  unsigned attempts_ = 0;
  int64_t firstAttemptAt_ = 0;
  /// A block was split for a refusal that may pass.
  bool splitForNow_ = false;
  /// A serial reply does not say which request it answers. After one has failed to come, replies are not
  /// believed until the device has answered and then been left alone for long enough to catch up.
  int64_t doubtedSince_ = 0;
  int64_t doubtedUntil_ = 0;
  /// The first block of safe values whose reply was not believed.
  std::optional<std::size_t> firstUnconfirmed_;
};

} // namespace stc::hal
