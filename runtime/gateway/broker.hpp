// The connection to the broker, on libmosquitto. It connects again by itself, and nothing in it waits.
#pragma once

#include "runtime/gateway/log.hpp"
#include "runtime/gateway/settings.hpp"
#include "runtime/shared/clock.hpp"

#include <poll.h>

#include <atomic>
#include <functional>
#include <memory>
#include <set>
#include <thread>

struct mosquitto;

namespace stc::gateway {

struct Message {
  std::string topic;
  std::string payload;
  bool retained = false;
  int qos = 0;
  /// Of one that has come: it left the broker after this monotonic time. A receipt shows that, so the time
  /// falls behind when the network, the broker or the gateway itself stalls.
  int64_t sentAfter = 0;
};

class Broker {
public:
  /// A receipt must be asked for this often, also when nothing is published, to keep `sentAfter` recent.
  static constexpr int64_t longestReceiptInterval = os::second;

  /// Throws a Failure when the settings cannot work.
  explicit Broker(const Settings& settings);
  Broker(const Broker&) = delete;
  Broker& operator=(const Broker&) = delete;
  ~Broker();

  [[nodiscard]] pollfd watched() const;
  /// The monotonic time by which `serve` must be called again.
  [[nodiscard]] int64_t deadline() const;
  /// Sends, receives and connects. `will` is asked before each attempt. Returns the messages that have come.
  std::vector<Message> serve(bool readable, const std::function<Message()>& will);

  [[nodiscard]] bool isConnected() const { return phase_ == Phase::Connected; }
  /// Rises with each connection. The broker keeps nothing from one to the next.
  [[nodiscard]] unsigned session() const { return session_; }
  [[nodiscard]] uint64_t published() const { return published_; }

  /// These do nothing while it is not connected.
  void subscribe(const std::string& filter, int qos);
  void unsubscribe(const std::string& filter);
  void publish(const std::string& topic, std::string_view payload, int qos = 0, bool retained = false);
  /// Packs what is published until `endBatch` into few packets of the network.
  void beginBatch() { inBatch_ = true; }
  void endBatch();

  /// Asks whether the broker has everything so far, by ending a subscription that was never made. That
  /// costs two packets, where QoS 1 costs one for each message.
  void askForReceipt(const std::string& unusedTopic);
  [[nodiscard]] bool awaitsReceipt() const { return receipt_ != 0 || !owedForReceipt_.empty(); }

  /// Ends the connection, and has the broker publish the will.
  void leave();

private:
  enum class Phase { Away, Dialling, Greeting, Connected };
  struct Callbacks;
  using Client = std::unique_ptr<mosquitto, void (*)(mosquitto*)>;

  [[nodiscard]] Client newClient();
  void dial(const Message& will);
  void awaitDialler(int64_t now);
  void exchange(bool readable);
  void fail(const std::string& reason);
  void cork(bool on);
  [[nodiscard]] std::string describe(int result, int cause) const;

  const Settings* settings_;
  Client client_;
  Phase phase_ = Phase::Away;
  unsigned session_ = 0;
  uint64_t published_ = 0;
  /// When the phase has lasted long enough.
  int64_t due_ = 0;
  int64_t retryDelay_ = 0;
  int64_t nextUpkeep_ = 0;
  StandingWarning problem_;
  StandingWarning refusal_;

  /// Looking up a name and connecting both block, so a thread does them. It alone uses the client meanwhile.
  std::thread dialler_;
  std::atomic<bool> dialled_ = false;
  std::string dialProblem_;

  /// What the library's callbacks have reported.
  std::vector<Message> inbox_;
  std::string libraryError_;
  int reasonCode_ = 0;
  bool accepted_ = false;

  /// The numbers of messages with QoS 1, and of the request for a receipt.
  std::set<int> unacknowledged_;
  std::set<int> owedForReceipt_;
  int receipt_ = 0;
  /// When the last receipt was asked for, and the same of the last one that has come.
  int64_t askedAt_ = 0;
  int64_t caughtUpTo_ = 0;
  bool inBatch_ = false;
  bool corked_ = false;
};

} // namespace stc::gateway
