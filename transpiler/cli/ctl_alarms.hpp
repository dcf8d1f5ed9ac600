// What `stc ctl` says about a PLC's alarms.
#pragma once

#include "client/control_client.hpp"

namespace stc::cli {

/// A row of `alarms` or of `history`, with its time stamp as a date and time in this machine's zone.
client::ControlClient::Fields withLocalTime(std::string_view verb, client::ControlClient::Fields row);

} // namespace stc::cli
