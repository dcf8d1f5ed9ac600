// Whoever started a PLC waits for that very process, and signals it. A service manager can be told of a new
// one, but a shell cannot. So without a manager, the first process stays when it has been replaced: it passes
// signals on to the PLC of the moment, and ends as that does.
#pragma once

#include "runtime/os/channel.hpp"
#include "runtime/os/error.hpp"

#include <span>

namespace stc::rt {

class Keeper {
public:
  /// Takes the channel to the first process. With `mustStay`, this is the first, and makes it.
  void connect(bool mustStay);
  /// Tells the first process that this one is the PLC now.
  void announce() const;
  /// After this process has been replaced. In the first one, it returns only when the last PLC has ended.
  Exit retire(pid_t successor, std::span<const std::string> arguments);

private:
  /// Open in the first process only.
  os::Channel fromPlcs_;
  os::Channel toKeeper_;
  hal::Descriptor executable_;
};

} // namespace stc::rt
