#pragma once

#include "text/join.hpp"

namespace stc {

/// The text as one cell, also for a spreadsheet that parts cells at semicolons.
inline std::string csvCell(const std::string& text) {
  const bool isPlain = text.find_first_of(",;\"\r\n") == std::string::npos;
  return isPlain ? text : '"' + withReplacements(text, {{'"', "\"\""}}) + '"';
}

} // namespace stc
