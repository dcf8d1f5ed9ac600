#include "cli/command.hpp"
#include "cli/ctl_devices.hpp"
#include "client/control_client.hpp"
#include "runtime/shared/times.hpp"
#include "text/names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <ctime>

namespace stc::cli {
namespace {

using Fields = client::ControlClient::Fields;

/// Fields between tabs. A string's own control characters must not reach the terminal, or break the line.
void printFields(const Fields& fields) {
  std::string line;
  for (const std::string& field : fields) {
    line += &field == fields.data() ? "" : "\t";
    for (const unsigned char character : field) {
      line += character < ' ' || character == 0x7F ? fmt::format("${:02X}", character)
                                                   : std::string(1, static_cast<char>(character));
    }
  }
  fmt::print("{}\n", line);
}

std::string milliseconds(const std::string& nanoseconds) {
  return fmt::format("{:.3f}", std::strtod(nanoseconds.c_str(), nullptr) / 1e6);
}

/// A row of `alarms` or of `history`, with its time stamp as a date and time in this machine's zone.
Fields withLocalTime(std::string_view verb, Fields row) {
  std::string& stamp = row.at(verb == "alarms" ? 3 : 1);
  const std::optional<std::int64_t> time = parseNumber<std::int64_t>(stamp);
  const std::time_t seconds = time.value_or(0) / nanoseconds::second;
  if (std::tm local{}; time && localtime_r(&seconds, &local) != nullptr) {
    const std::string form =
        fmt::format("%F %T.{:03} %z", *time % nanoseconds::second / nanoseconds::millisecond);
    std::array<char, 64> text{};
    stamp.assign(text.data(), std::strftime(text.data(), text.size(), form.c_str(), &local));
  }
  return row;
}

std::string faultText(const Fields& row) {
  return row.at(1).empty() ? "fault: " + row.at(3)
                           : fmt::format("{}:{}: fault: {}", row.at(1), row.at(2), row.at(3));
}

/// What follows a fault's text, from its `fault_context`.
std::string contextText(const Fields& row) {
  const std::string instance = row.at(1).empty() ? "" : fmt::format("instance `{}`", row.at(1));
  const std::string cycle = row.at(2).empty() ? "" : "cycle " + row.at(2);
  return instance + (instance.empty() || cycle.empty() ? "" : ", ") + cycle;
}

/// A stop keeps the program's state, which an operator may not expect. `status` is that of the stopped PLC.
void warnOfRestart(const std::vector<Fields>& status, std::string_view opening) {
  constexpr std::size_t mostNamed = 10;
  if (std::ranges::find(status, Fields{"state", "stopped"}) == status.end()) {
    return;
  }
  std::string held;
  std::size_t count = 0;
  for (const Fields& row : status) {
    if (row.at(0) == "held" && ++count <= mostNamed) {
      held += (count == 1 ? "; these outputs were not safe when it stopped: " : ", ") + row.at(1);
    }
  }
  fmt::print(stderr, "stc: note: {}{}{}\n", opening, held, count > mostNamed ? " and others" : "");
}

void printStatusRow(const Fields& row) {
  const std::string& key = row.at(0);
  if (key == "task") {
    fmt::print("task {}: {}, priority {}, {} scans, {} overruns\n", row.at(1),
               row.at(2) == "0" ? "on its event" : "every " + milliseconds(row.at(2)) + " ms", row.at(3),
               row.at(4), row.at(5));
    fmt::print("  scan time: last {}, mean {}, longest {} ms\n", milliseconds(row.at(6)),
               milliseconds(row.at(7)), milliseconds(row.at(8)));
    fmt::print("  lateness: mean {}, 99th percentile {}, longest {} ms\n", milliseconds(row.at(9)),
               milliseconds(row.at(10)), milliseconds(row.at(11)));
  } else if (key == "device") {
    printFields({describeDevice(row)});
  } else if (key == "alarms") {
    printFields({fmt::format("alarms: {} on, {} not acknowledged", row.at(1), row.at(2))});
  } else if (key == "fault") {
    printFields({"last fault: " + faultText(row)});
  } else if (key == "fault_context") {
    printFields({"  in " + contextText(row)});
  } else if (key == "held") {
    printFields({fmt::format("held for `run`: {} = {}", row.at(1), row.at(2))});
  } else if (key == "unfit") {
    printFields({fmt::format("input {} reads {}, which its type does not have", row.at(1), row.at(2))});
  } else if (key != "protocol") {
    printFields({key + ": " + (key == "time" ? milliseconds(row.at(1)) + " ms" : row.at(1))});
  }
}

class Ctl final : public Command {
public:
  Usage usage() override {
    return {
        .name = "ctl",
        .summary = "Inspect or operate a running PLC",
        .options = {{"--socket", "PATH",
                     "The PLC's control socket, or ssh://HOST for a PC that runs an image", &socket_, true},
                    {"--count", "N", "With watch: end after this many rows", &count_}},
        .examples = {{"stc ctl --socket pump.sock get main.level", "Print one value."},
                     {"stc ctl --socket pump.sock force start TRUE", "Hold an input, until `unforce start`."},
                     {"stc ctl --socket pump.sock watch motor level", "Print every change."}},
        .details =
            "After the options comes a verb: status, list [NAME], get NAME..., set NAME VALUE..., force NAME "
            "VALUE..., unforce NAME... or all, forces, wiring, watch NAME..., alarms, history [AFTER], "
            "hold NAME VALUE TIME, ack NAME... or all, freeze, resume, step [N], stop, run, "
            "reset [cold]. Freeze holds outputs and timers; stop makes outputs safe. Run goes on "
            "where the program stopped, so a sealed-in motor restarts unless reset comes first.",
        .otherWords = &words_};
  }

  Status run() override {
    if (words_.empty()) {
      throw Failure("say what to do, such as `status`; see `stc ctl --help`", Status::Usage);
    }
    const std::string verb = lower(words_.front());
    if (verb == "subscribe") {
      throw Failure("`subscribe` is for the gateway; `watch` prints changes", Status::Usage);
    }
    if (count_ && (verb != "watch" || *count_ < 1)) {
      throw Failure("--count goes with watch, and is at least 1", Status::Usage);
    }
    // The spellings that a command line suggests.
    if (words_.size() == 2 && (((verb == "unforce" || verb == "ack") && words_[1] == "--all") ||
                               (verb == "reset" && words_[1] == "--cold"))) {
      words_[1].erase(0, 2);
    }
    client::ControlClient client(socket_);
    const std::vector<Fields> before = verb == "run" ? client.request({"status"}) : std::vector<Fields>();
    for (const Fields& row : request(client)) {
      if (verb == "alarms" || verb == "history") {
        printFields(withLocalTime(verb, row));
      } else {
        verb == "status" ? printStatusRow(row) : printFields(row);
      }
    }
    if (verb == "stop") {
      awaitSafeValues(client);
      warnOfRestart(
          client.request({"status"}),
          "`run` goes on where the program stopped, so a sealed-in motor restarts unless you `reset` first");
    } else if (verb == "run") {
      warnOfRestart(before, "the program goes on where it stopped, so a sealed-in motor restarts now");
    }
    return verb == "watch" ? follow(client) : Status::Fine;
  }

private:
  std::vector<Fields> request(client::ControlClient& client) const {
    try {
      return client.request(words_);
    } catch (const client::Refused& refusal) {
      const bool isUsage = std::string_view(refusal.what()).starts_with("usage: ");
      throw Failure(refusal.what(), isUsage ? Status::Usage : Status::Errors);
    }
  }

  Status follow(client::ControlClient& client) const {
    Fields heading = words_;
    heading.front() = "time";
    heading.insert(heading.begin(), "cycle");
    printFields(heading);
    std::string context;
    for (std::int64_t rows = 0; rows != count_ && std::fflush(stdout) == 0;) {
      const Fields event = client.nextEvent(std::chrono::seconds(1)).value_or(Fields{"idle"});
      if (event.front() == "sample") {
        Fields row(event.begin() + 1, event.end());
        row.at(1) = milliseconds(row.at(1));
        printFields(row);
        ++rows;
      } else if (event.front() == "overflow") {
        fmt::print(stderr, "stc: {} changes are missing here, because they were read too slowly\n",
                   event.at(1));
      } else if (event.front() == "fault_context") {
        context = " (" + contextText(event) + ")";
      } else if (event.front() == "fault") {
        fmt::print(stderr, "{}{}\n", faultText(event), context);
        return Status::Fault;
      }
    }
    return Status::Fine;
  }

  std::string socket_;
  std::optional<std::int64_t> count_;
  std::vector<std::string> words_;
};

} // namespace

std::unique_ptr<Command> makeCtl() {
  return std::make_unique<Ctl>();
}

} // namespace stc::cli
