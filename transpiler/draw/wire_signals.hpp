// Says how the value on each wire of a drawing follows from those that a scan notes.
#pragma once

#include "syntax/network.hpp"

namespace stc::draw {

struct WireSignal {
  /// `First` is the first of its operands that has a value.
  enum class Kind { Tap, And, Or, Not, First };

  /// An AND of nothing is the power rail, and an OR of nothing is FALSE.
  Kind kind = Kind::And;
  /// A tap's number, or indices of other signals.
  std::vector<std::size_t> operands;
};

/// Each function gives an index into `all`.
class WireSignals {
public:
  explicit WireSignals(const syntax::Network& network);

  [[nodiscard]] std::size_t onWire(const syntax::Wire& wire) const {
    return firstOutputs_[wire.element] + wire.output;
  }
  /// Whether a contact is closed; what reaches a coil, a written variable or a jump; what a variable gives.
  [[nodiscard]] std::size_t stateOf(std::size_t element) const { return states_[element]; }
  /// Before the pin's negation or edge.
  std::size_t arrivingAt(const syntax::Pin& pin);
  std::size_t ofTap(syntax::TapNumber tap) { return add({WireSignal::Kind::Tap, {tap}}); }

  std::vector<WireSignal> all;

private:
  std::size_t add(WireSignal signal);
  std::size_t modified(std::size_t signal, const auto& part);
  std::size_t into(const syntax::Pin& pin);
  std::size_t read(const syntax::Element& element, syntax::TapNumber tap);
  std::size_t findState(const syntax::Element& element);
  std::size_t outOf(std::size_t index, const syntax::Element& element, const syntax::Pin& output);

  std::vector<std::size_t> firstOutputs_;
  std::vector<std::size_t> states_;
};

} // namespace stc::draw
