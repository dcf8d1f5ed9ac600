#include "runtime/gateway/broker.hpp"

#include "runtime/shared/clock.hpp"
#include "stc/hal/descriptor.hpp"

#include <mosquitto.h>
#include <mqtt_protocol.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <pthread.h>

#include <csignal>

namespace stc::gateway {
namespace {

/// For each address of the broker, and then for its greeting.
constexpr int64_t connectTimeout = 5 * os::second;
constexpr int firstFailureCode = 0x80;

/// Its handler does nothing, so it only makes the dialler's `connect` give up.
constexpr int interruptSignal = SIGUSR1;

void check(int result, const std::string& what) {
  if (result != MOSQ_ERR_SUCCESS) {
    throw Failure(concat(what, ": ", mosquitto_strerror(result)));
  }
}

} // namespace

struct Broker::Callbacks {
  static Broker& of(void* self) { return *static_cast<Broker*>(self); }

  static void onConnect(mosquitto* /*client*/, void* self, int code, int /*flags*/,
                        const mosquitto_property* /*more*/) {
    of(self).accepted_ = code == 0;
    of(self).reasonCode_ = code;
  }

  static void onDisconnect(mosquitto* /*client*/, void* self, int code, const mosquitto_property* /*more*/) {
    if (code >= firstFailureCode) {
      of(self).reasonCode_ = code;
    }
  }

  static void onMessage(mosquitto* /*client*/, void* self, const mosquitto_message* message) {
    std::string payload;
    if (message->payloadlen > 0) {
      payload.assign(static_cast<const char*>(message->payload), message->payloadlen);
    }
    of(self).inbox_.push_back(
        {message->topic, std::move(payload), message->retain, message->qos, of(self).caughtUpTo_});
  }

  static void onPublish(mosquitto* /*client*/, void* self, int number, int code,
                        const mosquitto_property* /*more*/) {
    of(self).unacknowledged_.erase(number);
    of(self).owedForReceipt_.erase(number);
    if (code >= firstFailureCode) {
      of(self).refusal_.raise(concat("the broker refuses a message: ", mosquitto_reason_string(code)));
    }
  }

  static void onSubscribe(mosquitto* /*client*/, void* self, int /*number*/, int count, const int* codes) {
    if (count > 0 && *codes >= firstFailureCode) {
      of(self).refusal_.raise(concat("the broker refuses a subscription: ", mosquitto_reason_string(*codes)));
    }
  }

  static void onUnsubscribe(mosquitto* /*client*/, void* self, int number) {
    if (number == of(self).receipt_) {
      of(self).receipt_ = 0;
      of(self).caughtUpTo_ = of(self).askedAt_;
    }
  }

  /// Only the log says what is wrong with a certificate.
  static void onLog(mosquitto* /*client*/, void* self, int level, const char* text) {
    if (level == MOSQ_LOG_ERR && of(self).libraryError_.empty()) {
      of(self).libraryError_ = text;
    }
  }

  /// Otherwise OpenSSL would ask on the terminal.
  static int noPassphrase(char* /*buffer*/, int /*size*/, int /*writing*/, void* /*self*/) { return 0; }
};

Broker::Broker(const Settings& settings) : settings_(&settings), client_(nullptr, mosquitto_destroy) {
  mosquitto_lib_init();
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) {};
  sigaction(interruptSignal, &action, nullptr);
  client_ = newClient();
}

Broker::~Broker() {
  while (dialler_.joinable() && !dialled_) {
    pthread_kill(dialler_.native_handle(), interruptSignal);
    os::sleepFor(5 * os::millisecond);
  }
  if (dialler_.joinable()) {
    dialler_.join();
  }
}

Broker::Client Broker::newClient() {
  const Settings& settings = *settings_;
  const std::string identifier = concat("stc/", settings.group, '/', settings.name);
  Client client(mosquitto_new(identifier.c_str(), true, this), mosquitto_destroy);
  if (!client) {
    throw Failure("cannot create an MQTT client: " + hal::describeErrno(errno));
  }
  // Only MQTT 5 tells a subscriber that a command which it gets at once is also being retained.
  mosquitto_int_option(client.get(), MOSQ_OPT_PROTOCOL_VERSION, MQTT_PROTOCOL_V5);
  mosquitto_int_option(client.get(), MOSQ_OPT_TCP_NODELAY, 1);
  const auto orNull = [](const std::string& text) { return text.empty() ? nullptr : text.c_str(); };
  if (!settings.username.empty()) {
    check(mosquitto_username_pw_set(client.get(), settings.username.c_str(), orNull(settings.password)),
          "cannot use the credentials");
  }
  if (settings.tls) {
    check(mosquitto_tls_set(client.get(), orNull(settings.caFile),
                            settings.caFile.empty() ? "/etc/ssl/certs" : nullptr,
                            orNull(settings.certificate), orNull(settings.key), Callbacks::noPassphrase),
          "cannot use `ca_file`, `certificate` or `key`");
  }
  mosquitto_connect_v5_callback_set(client.get(), Callbacks::onConnect);
  mosquitto_disconnect_v5_callback_set(client.get(), Callbacks::onDisconnect);
  mosquitto_message_callback_set(client.get(), Callbacks::onMessage);
  mosquitto_publish_v5_callback_set(client.get(), Callbacks::onPublish);
  mosquitto_subscribe_callback_set(client.get(), Callbacks::onSubscribe);
  mosquitto_unsubscribe_callback_set(client.get(), Callbacks::onUnsubscribe);
  mosquitto_log_callback_set(client.get(), Callbacks::onLog);
  return client;
}

pollfd Broker::watched() const {
  if (phase_ < Phase::Greeting) {
    return {-1, 0, 0};
  }
  const bool writes = isConnected() && mosquitto_want_write(client_.get());
  return {mosquitto_socket(client_.get()), static_cast<short>(writes ? POLLIN | POLLOUT : POLLIN), 0};
}

int64_t Broker::deadline() const {
  if (phase_ == Phase::Away) {
    return due_;
  }
  return isConnected() ? nextUpkeep_ : os::monotonic() + 5 * os::millisecond;
}

std::vector<Message> Broker::serve(bool readable, const std::function<Message()>& will) {
  const int64_t now = os::monotonic();
  if (phase_ == Phase::Away && now >= due_) {
    dial(will());
  } else if (phase_ == Phase::Dialling) {
    awaitDialler(now);
  } else if (phase_ == Phase::Greeting || (isConnected() && (readable || now >= nextUpkeep_))) {
    nextUpkeep_ = now + 250 * os::millisecond;
    exchange(readable);
  }
  if (phase_ == Phase::Greeting && accepted_) {
    phase_ = Phase::Connected;
    ++session_;
    caughtUpTo_ = now;
    due_ = now;
    problem_.clear();
    // With a log, the library composes a line for each message.
    mosquitto_log_callback_set(client_.get(), nullptr);
    log(concat("connected to the broker at ", settings_->host, " port ", settings_->port));
  } else if (phase_ == Phase::Greeting && now >= due_) {
    fail("it does not answer");
  }
  return std::exchange(inbox_, {});
}

void Broker::dial(const Message& will) {
  libraryError_.clear();
  reasonCode_ = 0;
  accepted_ = false;
  try {
    client_ = newClient();
    check(mosquitto_will_set(client_.get(), will.topic.c_str(), static_cast<int>(will.payload.size()),
                             will.payload.data(), will.qos, will.retained),
          "cannot set the last will");
  } catch (const Failure& failure) {
    // A certificate may be missing only while it is renewed.
    fail(failure.what());
    return;
  }
  phase_ = Phase::Dialling;
  due_ = os::monotonic() + connectTimeout;
  dialled_ = false;
  dialler_ = std::thread([this] {
    const int result = mosquitto_connect_bind_v5(client_.get(), settings_->host.c_str(), settings_->port,
                                                 settings_->keepaliveSeconds, nullptr, nullptr);
    dialProblem_ = result == MOSQ_ERR_SUCCESS ? "" : describe(result, errno);
    dialled_ = true;
  });
}

void Broker::awaitDialler(int64_t now) {
  if (dialled_) {
    dialler_.join();
    phase_ = Phase::Greeting;
    due_ = now + connectTimeout;
    if (!dialProblem_.empty()) {
      fail(dialProblem_);
    }
  } else if (now >= due_) {
    pthread_kill(dialler_.native_handle(), interruptSignal);
    due_ = now + connectTimeout;
  }
}

void Broker::exchange(bool readable) {
  // Each turn reads one packet. The PLC's events must not wait for a flood of them.
  constexpr int mostTurns = 200;
  for (int turn = 0; turn < mostTurns; ++turn) {
    const int result = mosquitto_loop(client_.get(), 0, 1);
    if (result != MOSQ_ERR_SUCCESS || mosquitto_socket(client_.get()) < 0) {
      fail(describe(result, errno));
      return;
    }
    pollfd more{mosquitto_socket(client_.get()), POLLIN, 0};
    if (!readable || !isConnected() || poll(&more, 1, 0) <= 0) {
      return;
    }
  }
}

std::string Broker::describe(int result, int cause) const {
  if (reasonCode_ == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION) {
    return "it does not speak MQTT 5; use a broker that does";
  }
  if (reasonCode_ == MQTT_RC_NOT_AUTHORIZED || reasonCode_ == MQTT_RC_BAD_USERNAME_OR_PASSWORD) {
    return "it refuses the login; check `credentials` under [mqtt]";
  }
  if (reasonCode_ != 0) {
    return concat("it says: ", mosquitto_reason_string(reasonCode_));
  }
  if (settings_->tls && !isConnected() && (result == MOSQ_ERR_TLS || !libraryError_.empty())) {
    return concat("TLS has failed; check `host`, `port`, the certificates and this machine's date. ",
                  libraryError_);
  }
  if (result == MOSQ_ERR_EAI) {
    return "its name is not known; check `host` under [mqtt]";
  }
  if (result == MOSQ_ERR_KEEPALIVE || (result == MOSQ_ERR_ERRNO && cause == EINTR)) {
    return "it does not answer";
  }
  if (result == MOSQ_ERR_ERRNO && cause != ECONNRESET) {
    return hal::describeErrno(cause);
  }
  return isConnected() ? "it has hung up, as it also does when a second gateway has the same `name`"
                       : "it hangs up at once; check `port` and `tls` under [mqtt]";
}

void Broker::fail(const std::string& reason) {
  problem_.raise(
      concat("waiting for the broker at ", settings_->host, " port ", settings_->port, ": ", reason));
  const int64_t now = os::monotonic();
  // Two gateways that keep throwing each other out slow down too.
  const bool hasLasted = isConnected() && now - due_ > 5 * os::second;
  retryDelay_ = std::clamp(hasLasted ? 0 : 2 * retryDelay_, 100 * os::millisecond, os::second);
  due_ = now + retryDelay_;
  phase_ = Phase::Away;
  client_.reset();
  unacknowledged_.clear();
  owedForReceipt_.clear();
  receipt_ = 0;
  corked_ = false;
}

void Broker::subscribe(const std::string& filter, int qos) {
  if (isConnected()) {
    mosquitto_subscribe_v5(client_.get(), nullptr, filter.c_str(), qos, MQTT_SUB_OPT_RETAIN_AS_PUBLISHED,
                           nullptr);
  }
}

void Broker::unsubscribe(const std::string& filter) {
  if (isConnected()) {
    mosquitto_unsubscribe(client_.get(), nullptr, filter.c_str());
  }
}

void Broker::publish(const std::string& topic, std::string_view payload, int qos, bool retained) {
  if (!isConnected()) {
    return;
  }
  cork(inBatch_);
  int number = 0;
  const int result = mosquitto_publish(client_.get(), &number, topic.c_str(),
                                       static_cast<int>(payload.size()), payload.data(), qos, retained);
  if (result == MOSQ_ERR_SUCCESS) {
    ++published_;
    if (qos > 0) {
      unacknowledged_.insert(number);
    }
  } else if (result == MOSQ_ERR_ERRNO || result == MOSQ_ERR_CONN_LOST || result == MOSQ_ERR_NO_CONN) {
    fail(describe(result, errno));
  } else {
    refusal_.raise(concat("a message cannot be published: ", mosquitto_strerror(result)));
  }
}

void Broker::endBatch() {
  inBatch_ = false;
  cork(false);
}

void Broker::cork(bool on) {
  if (std::exchange(corked_, on) != on) {
    const int value = on ? 1 : 0;
    setsockopt(mosquitto_socket(client_.get()), IPPROTO_TCP, TCP_CORK, &value, sizeof value);
  }
}

void Broker::askForReceipt(const std::string& unusedTopic) {
  if (isConnected()) {
    owedForReceipt_ = unacknowledged_;
    askedAt_ = os::monotonic();
    const int result = mosquitto_unsubscribe(client_.get(), &receipt_, unusedTopic.c_str());
    if (result != MOSQ_ERR_SUCCESS) {
      fail(describe(result, errno));
    }
  }
}

void Broker::leave() {
  if (isConnected()) {
    mosquitto_disconnect_v5(client_.get(), MQTT_RC_DISCONNECT_WITH_WILL_MSG, nullptr);
  }
}

} // namespace stc::gateway
