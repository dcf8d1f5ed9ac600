#include "cli/ctl_alarms.hpp"

#include "runtime/shared/text.hpp"
#include "runtime/shared/times.hpp"

#include <fmt/chrono.h>

#include <ctime>

namespace stc::cli {

client::ControlClient::Fields withLocalTime(std::string_view verb, client::ControlClient::Fields row) {
  std::string& stamp = row.at(verb == "alarms" ? 3 : 1);
  const std::optional<std::int64_t> time = parseNumber<std::int64_t>(stamp);
  const std::time_t seconds = time.value_or(0) / nanoseconds::second;
  if (std::tm local{}; time && localtime_r(&seconds, &local) != nullptr) {
    stamp =
        fmt::format("{0:%F %T}.{1:03} {0:%z}", local, *time % nanoseconds::second / nanoseconds::millisecond);
  }
  return row;
}

} // namespace stc::cli
