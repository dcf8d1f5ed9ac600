// A TCP connection or a serial port, and the thread that shares it among the devices behind it.
#pragma once

#include "hal/modbus/station.hpp"
#include "runtime/os/worker.hpp"

namespace stc::hal {

class Link {
public:
  /// `first` gives the settings. Throws an Error.
  explicit Link(const RemoteDevice& first);

  [[nodiscard]] bool carries(const RemoteDevice& device) const;
  void add(Station& station) { stations_.push_back(&station); }
  void start();
  /// Has the thread give those outputs their safe values, and pass the connection to the new program.
  void handOver(const std::vector<std::string>& droppedOutputs);

  /// See `Driver`. A device may allow only one connection, so the old program reads for the new one.
  void readNewInputs(const Words& names, const AskPredecessor& ask);
  Words answerSuccessor(const Words& question);
  [[nodiscard]] std::string parcelName() const;

  // For any thread.

  void wake() { worker_.wake(); }
  [[nodiscard]] SafeDelivery safeDelivery() const;
  [[nodiscard]] bool hasFirstInputs() const;

private:
  struct Turn {
    Station* station = nullptr;
    int64_t at = INT64_MAX;
  };

  [[nodiscard]] bool isSerial() const { return settings_->baud != 0; }
  /// The silence of three and a half characters that ends an RTU frame.
  [[nodiscard]] int64_t frameGap() const;
  [[nodiscard]] bool isStuck() const { return os::monotonic() > stuckAfter_; }

  /// Makes at most one request or one connection, and returns how long to wait before the next call.
  int64_t step();
  [[nodiscard]] Turn nextTurn() const;
  void serve(Station& station);
  /// Makes one request, and closes a connection that it leaves in doubt. Both return 0 or an errno value.
  int exchange(const std::function<int(modbus_t*)>& request);
  int connect();

  /// Connects first if need be.
  int exchangeWith(int unit, int64_t timeout, const std::function<int(modbus_t*)>& request);
  /// Makes the one request that a question names.
  Words answer(const Words& question);
  /// Waits until the old program, if there is one, has done with the line. False when the thread is to end.
  bool inheritConnection();
  void passConnectionOn();

  const RemoteDevice* settings_;
  ModbusContext context_;
  bool connected_ = false;
  std::vector<Station*> stations_;
  /// When the last unanswered request ended, and until when the line then belongs to devices that answer.
  int64_t lastSilence_ = 0;
  int64_t reservedUntil_ = 0;
  /// The time by which the present step must be over, unless the thread has crashed or hangs.
  std::atomic<int64_t> stuckAfter_ = INT64_MAX;
  /// The thread reads the names once the flag is set.
  std::vector<std::string> droppedOutputs_;
  std::atomic<bool> isHandedOver_ = false;
  /// The thread replaces the question with its answer, and then posts.
  std::atomic<Words*> question_ = nullptr;
  os::Semaphore answered_;
  os::Worker worker_;
};

} // namespace stc::hal
