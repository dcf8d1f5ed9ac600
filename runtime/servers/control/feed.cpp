// The requests with which a gateway delivers the inputs that come from other PLCs.
#include "runtime/servers/control/requests.hpp"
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

void Requests::peers(Client& client, Arguments /*arguments*/) {
  if (const Peers* driver = controller_->io().peers()) {
    for (protocol::Fields& row : driver->wanted()) {
      row.insert(row.begin(), "=");
      client.output += protocol::encode(row);
    }
  }
}

void Requests::feed(Client& /*client*/, Arguments arguments) {
  const std::optional<int64_t> age = parseNumber<int64_t>(arguments[1]);
  if (!age || *age < 0 || arguments.size() % 2 != 0) {
    throw Error("usage: feed takes a device, an age in nanoseconds, and pairs of a name and a value");
  }
  requirePeers(controller_->io()).feed(arguments[0], *age, arguments.subspan(2));
}

void Requests::unfeed(Client& /*client*/, Arguments arguments) {
  requirePeers(controller_->io()).unfeed(arguments[0], arguments[1]);
}

} // namespace stc::rt
