// The requests about alarms. A PLC without alarms answers them too, with no rows.
#include "runtime/servers/alarms/alarms.hpp"
#include "runtime/servers/control/requests.hpp"
#include "runtime/shared/text.hpp"

namespace stc::rt {

void Requests::alarms(Client& client, Arguments /*arguments*/) {
  if (alarms_ != nullptr) {
    client.addRows(alarms_->states());
  }
}

void Requests::history(Client& client, Arguments arguments) {
  const std::optional<uint64_t> after = arguments.empty() ? 0 : parseNumber<uint64_t>(arguments[0]);
  if (!after) {
    throw Error("usage: history takes the number of the last event that you have seen");
  }
  if (alarms_ != nullptr) {
    client.addRows(alarms_->history(*after));
  }
}

void Requests::acknowledge(Client& client, Arguments arguments) {
  const bool all = arguments.size() == 1 && sameName(arguments[0], "all");
  if (alarms_ == nullptr && !all) {
    throw Error(concat(quoted(arguments[0]), " is no PLC_ALARM; this program has none"));
  }
  if (alarms_ != nullptr) {
    for (const std::string& name : alarms_->acknowledge(arguments.subspan(all ? 1 : 0))) {
      log(concat("ack ", name, " (by process ", client.process, ')'));
    }
  }
}

} // namespace stc::rt
