#include "runtime/gateway/metrics.hpp"

#include "runtime/gateway/format.hpp"
#include "runtime/shared/clock.hpp"

#include <array>

namespace stc::gateway {
namespace {

/// A metric that is one field of a row of `status`. The end of its name gives its unit and its type.
struct StatusMetric {
  std::string_view name;
  std::string_view row;
  std::size_t field;
  std::string_view help;
};

constexpr auto statusMetrics = std::to_array<StatusMetric>({
    {"stc_forces", "forces", 1, "Variables that are forced."},
    {"stc_retain_ok", "retain", 1, "Whether retained values can be saved."},
    {"stc_alarms_active", "alarms", 1, "Alarms that are on."},
    {"stc_alarms_unacknowledged", "alarms", 2, "Alarms that wait for an acknowledgement."},
    {"stc_task_interval_seconds", "task", 2, "The task's interval."},
    {"stc_task_scans_total", "task", 4, "Scans since the start or the last reset."},
    {"stc_task_overruns_total", "task", 5, "Overruns since the start or the last reset."},
    {"stc_task_scan_last_seconds", "task", 6, "How long the last scan took."},
    {"stc_task_scan_mean_seconds", "task", 7, "How long a scan takes on average."},
    {"stc_task_scan_longest_seconds", "task", 8, "How long the longest scan took."},
    {"stc_task_lateness_mean_seconds", "task", 9, "How late a scan starts on average."},
    {"stc_task_lateness_p99_seconds", "task", 10, "The 99th percentile of lateness."},
    {"stc_task_lateness_longest_seconds", "task", 11, "The longest lateness."},
    {"stc_device_ok", "device", 2, "Whether a Modbus device or another PLC is in the state ok."},
    {"stc_device_age_seconds", "device", 3, "The age of its values."},
    {"stc_device_requests_total", "device", 4, "Requests to it, or deliveries from it."},
    {"stc_device_timeouts_total", "device", 5, "Requests that it has not answered in time."},
    {"stc_device_link_errors_total", "device", 6, "Broken connections and garbled replies."},
    {"stc_device_refusals_total", "device", 7, "Requests that it has refused, or values that did not fit."},
});

std::string label(std::string_view name, std::string_view value) {
  std::string text = concat(name, "=\"");
  for (const char character : value) {
    if (character == '\\' || character == '"' || character == '\n') {
      text += '\\';
    }
    text += character == '\n' ? 'n' : character;
  }
  return text + '"';
}

std::string heading(std::string_view name, std::string_view help) {
  return concat("# HELP ", name, ' ', help, "\n# TYPE ", name,
                name.ends_with("_total") ? " counter\n" : " gauge\n");
}

std::string valueOf(const StatusMetric& metric, const std::string& field) {
  if (metric.name.ends_with("_ok")) {
    return field == "ok" ? "1" : "0";
  }
  if (metric.name.ends_with("_seconds")) {
    return plainDecimal(static_cast<double>(parseNumber<int64_t>(field).value_or(0)) / os::second);
  }
  return field;
}

std::string linesOf(const StatusMetric& metric, const std::string& plc, const std::vector<Fields>& status) {
  std::string lines;
  for (const Fields& row : status) {
    if (row.size() > metric.field && row[0] == metric.row && !row[metric.field].empty()) {
      const bool isNamed = metric.row == "task" || metric.row == "device";
      lines += concat(metric.name, '{', plc, isNamed ? ',' + label(metric.row, row[1]) : "", "} ",
                      valueOf(metric, row[metric.field]), '\n');
    }
  }
  return lines.empty() ? "" : heading(metric.name, metric.help) + lines;
}

} // namespace

std::string metricsText(const std::string& plc, const std::vector<Fields>& status, const Counts& counts) {
  const std::string own = label("plc", plc);
  std::string text;
  const auto add = [&](std::string_view name, uint64_t value, std::string_view help) {
    text += concat(heading(name, help), name, '{', own, "} ", value, '\n');
  };
  add("stc_up", status.empty() ? 0 : 1, "Whether the gateway reaches its PLC.");
  const auto row = std::ranges::find_if(status, [](const Fields& fields) { return fields.at(0) == "state"; });
  text += heading("stc_state", "1 for the state that the PLC is in.");
  for (const std::string_view state : {"running", "frozen", "stopped", "fault"}) {
    const bool isPresent = row != status.end() && row->at(1) == state;
    text += concat("stc_state{", own, ',', label("state", state), "} ", isPresent ? 1 : 0, '\n');
  }
  for (const StatusMetric& metric : statusMetrics) {
    text += linesOf(metric, own, status);
  }
  add("stc_gateway_connected", counts.connected ? 1 : 0, "Whether the gateway reaches its broker.");
  add("stc_gateway_published_total", counts.published, "Messages that it has published.");
  add("stc_gateway_backlog", counts.backlog, "Changes that the broker is not yet known to have.");
  add("stc_gateway_lost_total", counts.lost, "Changes that it could not keep.");
  add("stc_gateway_gaps_total", counts.gaps,
      "Times that it has connected to the PLC again, and so missed scans.");
  add("stc_gateway_commands_obeyed_total", counts.obeyed, "Writes and acknowledgements that were made.");
  add("stc_gateway_commands_refused_total", counts.refused, "Commands that were refused.");
  return text;
}

} // namespace stc::gateway
