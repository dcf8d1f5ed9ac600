// The wiring as people and spreadsheets read it.
#pragma once

#include "wiring/wiring.hpp"

namespace stc::wiring {

/// Pin by pin, then device by device, the analogs, and the Modbus server's map.
std::string wiringText(const Wiring& wiring);
/// `name,direction,card,chip,port,bit`, in wiring order.
std::string wiringCsv(const Wiring& wiring);

} // namespace stc::wiring
