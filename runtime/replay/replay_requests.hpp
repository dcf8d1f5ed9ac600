// Answers the control protocol from a replay.
#pragma once

#include "runtime/replay/seeker.hpp"
#include "runtime/servers/control/endpoint.hpp"
#include "runtime/state/value.hpp"
#include "stc/protocol.hpp"

#include <span>

namespace stc::rt {

/// What a client watches, and how far it has been told.
struct ReplayWatch {
  std::vector<Variable> variables;
  uint64_t toldStep = 0;
  protocol::Fields toldValues;
};

class ReplayRequests {
public:
  /// It starts at the stretch's last step, which is its fault if it ends in one.
  ReplayRequests(const Timeline& timeline, StepRange stretch);

  /// Appends the whole reply to the client's output. `watch` is set by the request of that name.
  void answer(Endpoint& client, std::string_view line, std::optional<ReplayWatch>& watch);
  /// The events that bring a watcher to the present step, and then `idle`. After a step back or a long way
  /// forwards they are `rewind` and the samples of the steps before it.
  std::string catchUp(ReplayWatch& watch);
  [[nodiscard]] uint64_t step() const { return seeker_.step(); }

private:
  using Rows = std::vector<protocol::Fields>;
  using Arguments = std::span<const std::string>;

  Rows dispatch(const std::string& verb, Arguments arguments, std::optional<ReplayWatch>& watch);
  [[nodiscard]] Rows status() const;
  [[nodiscard]] Rows list(Arguments arguments) const;
  [[nodiscard]] protocol::Fields valuesOf(const std::vector<Variable>& variables) const;
  [[nodiscard]] std::vector<Variable> forcedValues() const;
  Rows wires(Arguments arguments);
  void seek(Arguments arguments);

  const Timeline* timeline_;
  StepRange stretch_;
  Seeker seeker_;
};

} // namespace stc::rt
