#include "runtime/replay/replay_requests.hpp"

#include "runtime/os/error.hpp"
#include "runtime/replay/named_values.hpp"
#include "runtime/servers/control/listing.hpp"
#include "runtime/servers/control/wires.hpp"
#include "runtime/shared/text.hpp"
#include "stc/settings.hpp"

namespace stc::rt {
namespace {

/// How much of the past a trend is given.
constexpr uint64_t stepsOfHistory = 20'000;

template <class... Parts>
protocol::Fields rowOf(const Parts&... parts) {
  return {concat(parts)...};
}

} // namespace

ReplayRequests::ReplayRequests(const Timeline& timeline, StepRange stretch)
    : timeline_(&timeline), stretch_(stretch), seeker_(timeline) {
  seeker_.goTo(stretch.last);
}

void ReplayRequests::answer(Endpoint& client, std::string_view line, std::optional<ReplayWatch>& watch) {
  const protocol::Fields fields = fieldsOfRequest(line);
  try {
    client.addRows(dispatch(fields.empty() ? "" : lower(fields.front()),
                            Arguments(fields).subspan(fields.empty() ? 0 : 1), watch));
    client.output += "ok\n";
  } catch (const Error& error) {
    client.output += protocol::encode({"error", error.what()});
  }
}

ReplayRequests::Rows ReplayRequests::dispatch(const std::string& verb, Arguments arguments,
                                              std::optional<ReplayWatch>& watch) {
  Rows rows;
  if (verb == "status") {
    rows = status();
  } else if (verb == "list") {
    rows = list(arguments);
  } else if (verb == "wiring") {
    rows = wiringRows();
  } else if (verb == "get") {
    for (const std::string& value : valuesOf(findValues(arguments))) {
      rows.push_back({value});
    }
  } else if (verb == "forces") {
    for (const Variable& variable : forcedValues()) {
      rows.push_back({variable.name, formatValue(variable)});
    }
  } else if (verb == "watch") {
    watch = {findValues(arguments)};
  } else if (verb == "wires") {
    rows = wires(arguments);
  } else if (verb == "seek") {
    seek(arguments);
  } else {
    throw Error(
        "this is a replay, which knows only status, list, get, forces, wiring, wires, watch and seek");
  }
  return rows;
}

ReplayRequests::Rows ReplayRequests::status() const {
  const Player& player = seeker_.player();
  const RecordedTime& time = player.reader().time();
  const RecordedFault* fault = player.fault();
  Rows rows{rowOf("protocol", protocol::version),
            rowOf("project", settings.project),
            rowOf("sources", settings.sourceHash),
            rowOf("process", getpid()),
            rowOf("state", fault == nullptr ? "replay" : "fault"),
            rowOf("driver", "replay"),
            rowOf("cycle", step()),
            rowOf("time", time.clock),
            rowOf("forces", player.forces().size()),
            rowOf("replay", stretch_.first, stretch_.last, step(), time.cycle,
                  formatCalendar(time.calendar()), fault == nullptr ? entryName(player.entry()) : "")};
  if (fault != nullptr) {
    rows.push_back(rowOf("fault", fault->file, fault->line, fault->text));
    rows.push_back(rowOf("fault_context", fault->instance, fault->cycle < 0 ? "" : concat(fault->cycle)));
  }
  return rows;
}

ReplayRequests::Rows ReplayRequests::list(Arguments arguments) const {
  const Listing listing(arguments);
  return listing.rows(valuesOf(listing.values()), BitMask(forcedValues()));
}

protocol::Fields ReplayRequests::valuesOf(const std::vector<Variable>& variables) const {
  protocol::Fields values;
  seeker_.player().show([&] {
    for (const Variable& variable : variables) {
      values.push_back(formatValue(variable));
    }
  });
  return values;
}

std::vector<Variable> ReplayRequests::forcedValues() const {
  std::vector<Variable> values;
  for (const Patch& force : seeker_.player().forces()) {
    force.withSlot([&](const Slot& slot) {
      for (const Variable* value : valuesOverlapping(slot)) {
        values.push_back(*value);
      }
    });
  }
  return values;
}

/// The values on wires are no part of the state, so the last steps are played again while they are noted.
ReplayRequests::Rows ReplayRequests::wires(Arguments arguments) {
  constexpr uint64_t stepsNoted = 200;
  if (arguments.size() < 3) {
    throw Error("usage: wires POU INSTANCE COUNT [NUMBER...]");
  }
  WireRequest request(arguments);
  const uint64_t present = step();
  const int64_t clock = seeker_.player().reader().time().clock;
  seeker_.goBefore(present - std::min(present - 1, stepsNoted));
  TapSlot& slot = watchTaps(request.pou, request.instance, clock);
  slot.room = request.fitsInto(slot) ? slot.room : request.newRoom();
  slot.ranAt.reset();
  while (step() < present) {
    watchTaps(request.pou, request.instance, clock);
    seeker_.goTo(step() + 1);
  }
  request.read(slot, slot.run, clock);
  slot.isWatched = false;
  return request.rows();
}

void ReplayRequests::seek(Arguments arguments) {
  const std::string how = arguments.size() == 2 ? lower(arguments[0]) : "";
  const std::optional<int32_t> number = how.empty() ? std::nullopt : parseNumber<int32_t>(arguments[1]);
  int64_t target = 0;
  if (how == "to" && !arguments[1].empty()) {
    target = static_cast<int64_t>(timeline_->find("", arguments[1]).last);
  } else if (number && (how == "by" || how == "step")) {
    target = *number + static_cast<int64_t>(how == "by" ? step() : 0);
  } else {
    throw Error("usage: seek by N, seek step N, or seek to CYCLE or TIME");
  }
  seeker_.goTo(std::clamp<uint64_t>(std::max<int64_t>(target, 0), stretch_.first, stretch_.last));
}

std::string ReplayRequests::catchUp(ReplayWatch& watch) {
  const uint64_t present = step();
  std::string events;
  if (watch.toldStep == 0 || watch.toldStep > present || present - watch.toldStep > stepsOfHistory) {
    events += "rewind\t0\t0\n";
    watch.toldStep = std::max(stretch_.first - 1, present - std::min(present, stepsOfHistory));
    watch.toldValues.clear();
  }
  const auto addEvent = [&](const char* kind, const protocol::Fields& values) {
    protocol::Fields event = rowOf(kind, step(), seeker_.player().reader().time().clock);
    event.insert(event.end(), values.begin(), values.end());
    events += protocol::encode(event);
  };
  while (watch.toldStep < present) {
    seeker_.goTo(++watch.toldStep);
    if (protocol::Fields values = valuesOf(watch.variables); values != watch.toldValues) {
      addEvent("sample", values);
      watch.toldValues = std::move(values);
    }
  }
  addEvent("idle", {});
  return events;
}

} // namespace stc::rt
