// The requests with which a gateway delivers commands, and the inputs that come from other PLCs.
#include "runtime/servers/control/requests.hpp"
#include "runtime/shared/clock.hpp"
#include "runtime/shared/text.hpp"

namespace stc::rt {
namespace {

Peers& requirePeers(const Io& io) {
  if (io.peers() == nullptr) {
    throw Error("no input of this PLC comes from another PLC");
  }
  return *io.peers();
}

} // namespace

void Requests::before(Client& client, Arguments arguments) {
  const std::optional<int64_t> deadline = parseNumber<int64_t>(arguments[0]);
  if (!deadline || !(sameName(arguments[1], "write") || sameName(arguments[1], "ack"))) {
    throw Error("usage: before takes a monotonic time in nanoseconds, and a request `write` or `ack`");
  }
  if (os::monotonic() >= *deadline) {
    throw Error("it may have been held up on its way for too long; send it again if it is still wanted");
  }
  dispatch(client, arguments[1], arguments.subspan(2));
}

void Requests::peers(Client& client, Arguments /*arguments*/) {
  if (const Peers* driver = controller_->io().peers()) {
    client.addRows(driver->wanted());
  }
}

void Requests::feed(Client& /*client*/, Arguments arguments) {
  // An age would leave out how long the request itself has waited.
  const std::optional<int64_t> time = parseNumber<int64_t>(arguments[1]);
  const int64_t now = os::monotonic();
  if (!time || *time > now || *time < INT64_MIN / 2 || arguments.size() % 2 != 0) {
    throw Error("usage: feed takes a device, a monotonic time in the past, and pairs of a name and a value");
  }
  requirePeers(controller_->io()).feed(arguments[0], *time, arguments.subspan(2));
}

void Requests::unfeed(Client& /*client*/, Arguments arguments) {
  requirePeers(controller_->io()).unfeed(arguments[0], arguments[1]);
}

} // namespace stc::rt
