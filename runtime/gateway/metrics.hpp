// The PLC's health and the gateway's own, in the text format of Prometheus.
#pragma once

#include "runtime/gateway/plc_connection.hpp"

#include <cstdint>

namespace stc::gateway {

struct Counts {
  bool connected = false;
  uint64_t published = 0;
  uint64_t backlog = 0;
  uint64_t lost = 0;
  uint64_t gaps = 0;
  uint64_t obeyed = 0;
  uint64_t refused = 0;
};

/// `status` has the rows of that request, and none while the PLC is away.
std::string metricsText(const std::string& plc, const std::vector<Fields>& status, const Counts& counts);

} // namespace stc::gateway
