// What the compiler knows of the POUs in standard_plc.st.
#pragma once

#include "ir/program.hpp"

namespace stc::sema {

/// They came after the first release, so a project's own names go before them even inside its libraries.
inline bool isPlcLibraryName(std::string_view name) {
  return name.starts_with("PLC_");
}

/// The library's PLC_ALARM, and not a project's own of that name.
inline bool isAlarmBlock(const ir::Type* type) {
  return type != nullptr && type->name == "PLC_ALARM" && type->scope != nullptr && type->scope->isBuiltIn();
}

} // namespace stc::sema
