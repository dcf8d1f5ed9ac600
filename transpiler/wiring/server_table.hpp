// The Modbus server's map as people and HMIs read it.
#pragma once

#include "wiring/served_value.hpp"

namespace stc::wiring {

std::string serverText(const ServerMap& map);
/// `name,table,address,reference,count,type,format,word_order,scale,unit,access`
std::string serverCsv(const ServerMap& map);

} // namespace stc::wiring
