// How the gateway speaks to its operator.
#pragma once

#include "runtime/shared/text.hpp"

#include <cstdio>
#include <stdexcept>
#include <utility>

namespace stc::gateway {

using rt::concat;

/// The gateway cannot start.
class Failure : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

inline void log(const std::string& text) {
  std::fputs(concat("gateway: ", text, '\n').c_str(), stderr);
}

inline void warn(const std::string& text) {
  log("warning: " + text);
}

/// Logs a lasting problem once, however often it is met.
class StandingWarning {
public:
  void raise(const std::string& text) {
    if (std::exchange(text_, text) != text) {
      warn(text);
    }
  }
  void clear() { text_.clear(); }

private:
  std::string text_;
};

} // namespace stc::gateway
