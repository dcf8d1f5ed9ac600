// Carries out the requests of the control protocol. docs/control.md describes them.
#pragma once

#include "runtime/realtime/controller.hpp"
#include "runtime/servers/alarms/alarms.hpp"
#include "runtime/servers/control/buttons.hpp"
#include "runtime/servers/control/change_order.hpp"
#include "runtime/servers/control/change_stream.hpp"
#include "runtime/servers/control/endpoint.hpp"
#include "stc/protocol.hpp"

#include <span>

namespace stc::rt {

/// One connection's side of a request.
struct Client : Endpoint {
  /// For the log.
  int process = 0;
  /// Set by `watch` and `subscribe`.
  std::unique_ptr<Sampler> watch;
  /// Set by `subscribe`.
  std::optional<ChangeStream> changes;
  /// While its request waits for the end of a scan: the number of that change of state.
  std::optional<uint64_t> waitingChange;
  /// Its request `change`, while that is under way.
  std::shared_ptr<ChangeOrder> change;
};

/// Belongs to one thread, which is not the main one.
class Requests {
public:
  Requests(Controller& controller, BeginChange beginChange)
      : controller_(&controller), buttons_(controller), beginChange_(std::move(beginChange)) {}

  /// Appends the whole reply to the client's output. `line` has no line end. False, with no reply, when
  /// the request needs the end of a scan or of a change: it must be made again, and other clients go first.
  bool answer(Client& client, std::string_view line);
  /// Before a client is destroyed.
  void release(Client& client);
  Buttons& buttons() { return buttons_; }
  [[nodiscard]] bool mayHoldButtons() const { return buttons_.mayBeHeld(); }
  /// Before the first scan: takes the old program's `ChangeOrder::forces`. Throws an Error.
  void restoreForces(std::span<const std::string> fields);

private:
  using Arguments = std::span<const std::string>;

  struct ScanUnderWay {};
  struct Postponed {};
  /// The rows before it are part of the reply.
  struct ChangeRefused : Error {
    using Error::Error;
  };

  struct HeldForce : Write {
    /// Empty when the variable just keeps the forced value.
    Bytes onRelease;
  };

  static BitMask bitsOf(const std::vector<HeldForce>& forces);

  void dispatch(Client& client, const std::string& verb, Arguments arguments);

  // In inspect.cpp.
  void status(Client& client, Arguments arguments);
  void list(Client& client, Arguments arguments);
  void get(Client& client, Arguments arguments);
  void forces(Client& client, Arguments arguments);
  void wiring(Client& client, Arguments arguments);
  void watch(Client& client, Arguments arguments);
  void subscribe(Client& client, Arguments arguments);
  void startSampling(Client& client, std::vector<Variable> values);
  Bytes capture(const Selection& selection);

  // In alarm_requests.cpp.
  void alarms(Client& client, Arguments arguments);
  void history(Client& client, Arguments arguments);
  void acknowledge(Client& client, Arguments arguments);

  // In wires.cpp.
  void wires(Client& client, Arguments arguments);

  // In feed.cpp.
  void before(Client& client, Arguments arguments);
  void peers(Client& client, Arguments arguments);
  void feed(Client& client, Arguments arguments);
  void unfeed(Client& client, Arguments arguments);

  // In operate.cpp.
  void set(Client& client, Arguments arguments);
  void write(Client& client, Arguments arguments);
  void hold(Client& client, Arguments arguments);
  void force(Client& client, Arguments arguments);
  void unforce(Client& client, Arguments arguments);
  void run(Client& client, Arguments arguments);
  void freeze(Client& client, Arguments arguments);
  void resume(Client& client, Arguments arguments);
  void step(Client& client, Arguments arguments);
  void stop(Client& client, Arguments arguments);
  void reset(Client& client, Arguments arguments);
  /// `work` returns false when it needs the end of a scan, and is then called again. A request with another
  /// verb that comes meanwhile cancels it, so that the last one always decides the state.
  void changeMode(Client& client, std::string_view verb, std::initializer_list<Mode> from,
                  const std::function<bool()>& work);
  void replaceForces(std::vector<HeldForce> forces, const std::function<void()>& alsoDo);

  // In change.cpp.
  void change(Client& client, Arguments arguments);
  /// The forces must stay as the new program has been told.
  void awaitChange() const;

  void execute(const std::function<void()>& work) { controller_->executeOrThrow(work); }

  Controller* controller_;
  Alarms* alarms_ = Alarms::instance;
  Buttons buttons_;
  BeginChange beginChange_;
  std::shared_ptr<ChangeOrder> change_;
  std::vector<HeldForce> forces_;
  uint64_t lastChange_ = 0;
  std::string_view lastVerb_;
};

std::string_view nameOf(Mode mode);
/// File, line and text.
protocol::Fields fieldsOf(const FaultReport& fault);
/// Instance and cycle; each is empty when it is not known.
protocol::Fields contextOf(const FaultReport& fault);

} // namespace stc::rt
