// The driver of inputs that come from other PLCs. A gateway feeds it their values through the control
// socket. The driver alone decides when those are too old, so that holds whatever has died.
#pragma once

#include "runtime/state/variable.hpp"
#include "stc/hal/driver.hpp"
#include "stc/protocol.hpp"

namespace stc::rt {

/// An interface, so that a PLC without such inputs links none of the driver. These functions are for any
/// thread but the scans'.
class Peers : public hal::Driver {
public:
  [[nodiscard]] virtual bool supplies(const Slot& slot) const = 0;

  /// For each input: its device, its variable there, and the device's maximum age.
  [[nodiscard]] virtual std::vector<protocol::Fields> wanted() const = 0;
  /// `values` has a name and a value for each of the device's variables, as they were at a monotonic time.
  /// When one is missing or does not fit, none is taken and the device is `refusing`.
  virtual void feed(std::string_view device, int64_t currentAt, std::span<const std::string> values) = 0;
  /// The device is known to be away, so its maximum age need not pass first.
  virtual void unfeed(std::string_view device, const std::string& reason) = 0;

  /// What has been fed, for the process that takes this one's place.
  [[nodiscard]] virtual std::string save() const = 0;
  virtual void restore(std::string_view saved) = 0;
};

} // namespace stc::rt
