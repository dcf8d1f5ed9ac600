// The events of `subscribe`: only the values that have changed, with the time of their scan.
#pragma once

#include "runtime/realtime/controller.hpp"

namespace stc::rt {

class ChangeStream {
public:
  /// Appends the events that are due, until `output` has `limit` bytes.
  void appendEvents(std::string& output, std::size_t limit, Sampler& sampler, const Controller& controller);

private:
  void beginEvent(std::string& output, int64_t time, Mode mode);

  std::optional<Bytes> lastValues_;
  Mode lastMode_ = Mode::Running;
  int64_t lastEvent_ = 0;
};

} // namespace stc::rt
