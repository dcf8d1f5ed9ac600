#include "runtime/replay/timeline.hpp"

#include "runtime/os/error.hpp"
#include "runtime/shared/text.hpp"

#include <cassert>

namespace stc::rt {

/// A value on one of the scales of time. Cycles and the clock start again at a reset.
struct Timeline::Point {
  enum class Scale { Step, Cycle, Clock, Calendar };

  Scale scale;
  int64_t value;

  [[nodiscard]] int64_t readFrom(const EventReader& reader) const {
    if (scale == Scale::Step) {
      return static_cast<int64_t>(reader.steps());
    }
    const RecordedTime& time = reader.time();
    if (scale == Scale::Calendar) {
      return time.calendar();
    }
    return scale == Scale::Cycle ? time.cycle : time.clock;
  }
};

std::string formatCalendar(int64_t time) {
  return std::string(
      formatTime(TimeKind::DateAndTime, time - time % nanoseconds::millisecond, TimeStyle::Literal).view());
}

Timeline::Timeline(const Recording& recording) : recording_(&recording) {
  EventReader reader(recording);
  EventReader before = reader;
  for (Event event; reader.next(event); before = reader) {
    survey(before, reader, event);
  }
  steps_ = reader.steps();
  if (reader.isInGap()) {
    incidents_.push_back(
        {steps_ + 1, before.time(), "the last scans are lost: the file is damaged there", true});
  }
  if (steps_ == 0) {
    recording.refuse(
        "the recording holds no scan that can be replayed: the PLC ended before one had reached the "
        "file, or the file is damaged");
  }
}

void Timeline::survey(const EventReader& before, const EventReader& reader, const Event& event) {
  if (event.code == EventCode::Fault) {
    incidents_.push_back({reader.steps(), reader.time(), std::string(trim(event.fault.message))});
  }
  if (event.code != EventCode::Checkpoint) {
    hasItsEnd_ = event.code == EventCode::Close || event.code == EventCode::Fault;
    return;
  }
  if (checkpoints_.empty()) {
    hasItsStart_ = event.kind == CheckpointKind::Start;
  } else if (event.kind == CheckpointKind::Reset) {
    incidents_.push_back({reader.steps() + 1, before.time(), "the PLC was reset"});
  } else if (event.kind == CheckpointKind::AfterLoss) {
    const std::string text =
        concat(event.lostScans == 0 ? "" : concat(event.lostScans, ' '), "scans are lost between cycles ",
               before.time().cycle, " and ", reader.time().cycle + 1);
    incidents_.push_back({reader.steps() + 1, before.time(), text, true});
  }
  checkpoints_.push_back({before});
  checkpoints_.back().reader.shrink();
}

const Bookmark& Timeline::checkpointBefore(uint64_t step) const {
  const auto later = std::ranges::lower_bound(
      checkpoints_, step, {}, [](const Bookmark& bookmark) { return bookmark.reader.steps(); });
  assert(later != checkpoints_.begin());
  return *std::prev(later);
}

void Timeline::forEachStep(uint64_t first, const std::function<bool(const EventReader&)>& visit) const {
  EventReader reader = checkpointBefore(first).reader;
  for (Event event; reader.next(event);) {
    if (event.isStep() && reader.steps() >= first && !visit(reader)) {
      return;
    }
  }
}

RecordedTime Timeline::timeOf(uint64_t step) const {
  RecordedTime time;
  forEachStep(step, [&](const EventReader& reader) {
    time = reader.time();
    return false;
  });
  return time;
}

Timeline::Point Timeline::readPoint(std::string_view option, const std::string& text) const {
  using Scale = Point::Scale;
  const bool isStart = option == "--from";
  if (const std::optional<int64_t> cycle = parseNumber<int64_t>(text)) {
    return *cycle < 0 ? beforeEnd({Scale::Cycle, -(*cycle + 1)}, isStart) : Point{Scale::Cycle, *cycle};
  }
  if (text.find(':') == std::string::npos) {
    const bool countsBack = text.starts_with('-');
    if (const std::optional<int64_t> span = readTimeSpan(text.substr(countsBack ? 1 : 0))) {
      return countsBack ? beforeEnd({Scale::Clock, *span}, isStart) : Point{Scale::Clock, *span};
    }
  } else if (const TimeReading date = readTime(TimeKind::DateAndTime, text); date.problem.empty()) {
    return {Scale::Calendar, date.value};
  } else if (const TimeReading time = readTime(TimeKind::TimeOfDay, text); time.problem.empty()) {
    // Today's, unless that is still to come and the recording reaches back to yesterday.
    const RecordedTime end = timeOf(steps_);
    const int64_t midnight = end.calendar() - end.calendar() % nanoseconds::day;
    const bool isYesterday = midnight + time.value > end.calendar() && timeOf(1).calendar() < midnight &&
                             midnight + time.value - nanoseconds::day >= timeOf(1).calendar();
    return {Scale::Calendar, midnight + time.value - (isYesterday ? nanoseconds::day : 0)};
  }
  throw Error(concat(option,
                     " takes a cycle, a time on the program's clock such as 90s, a time before the end "
                     "such as -10s, or a time such as 03:15:00 or 2024-01-31-03:15:00, not ",
                     quoted(text)),
              Exit::Usage);
}

/// The first or the last step of a stretch whose start or end lies that far back, also across resets.
Timeline::Point Timeline::beforeEnd(const Point& distance, bool isStart) const {
  const uint64_t oneCycle = distance.scale == Point::Scale::Cycle ? 1 : program.tick;
  const auto walk = [&](const std::function<void(uint64_t)>& visit) {
    uint64_t position = 0;
    int64_t previous = INT64_MAX;
    forEachStep(1, [&](const EventReader& reader) {
      const int64_t value = distance.readFrom(reader);
      position += value < previous ? oneCycle : value - previous;
      previous = value;
      visit(position);
      return true;
    });
    return position;
  };
  const uint64_t end = walk([](uint64_t /*position*/) {});
  const auto wanted = static_cast<uint64_t>(distance.value);
  int64_t step = isStart ? 1 : 0;
  walk([&](uint64_t position) {
    const uint64_t rest = end - position;
    step += (isStart ? rest > wanted : rest >= wanted) ? 1 : 0;
  });
  return {Point::Scale::Step, step};
}

/// The step at which the scale last rises to the point; 0 when it never does.
uint64_t Timeline::findFirst(const Point& point) const {
  uint64_t found = 0;
  std::optional<int64_t> previous;
  forEachStep(1, [&](const EventReader& reader) {
    const int64_t value = point.readFrom(reader);
    const bool startsAgain = !previous || (value < *previous && point.scale != Point::Scale::Calendar);
    if (value >= point.value && (startsAgain || *previous < point.value)) {
      found = reader.steps();
    }
    previous = value;
    return true;
  });
  return found;
}

/// The step after which the scale passes the point or starts again: the first such from `first`, or else the
/// last of all; 0 when there is none.
uint64_t Timeline::findLast(const Point& point, std::optional<uint64_t> first) const {
  uint64_t found = 0;
  std::optional<int64_t> previous;
  forEachStep(first.value_or(1), [&](const EventReader& reader) {
    const int64_t value = point.readFrom(reader);
    const bool startsAgain = previous && value < *previous && point.scale != Point::Scale::Calendar;
    if (first && (value > point.value || startsAgain)) {
      return false;
    }
    found = value <= point.value ? reader.steps() : found;
    previous = value;
    return true;
  });
  return found;
}

StepRange Timeline::find(const std::string& from, const std::string& to) const {
  StepRange stretch{1, steps_};
  if (!from.empty()) {
    stretch.first = findFirst(readPoint("--from", from));
  }
  if (!to.empty() && stretch.first != 0) {
    stretch.last =
        findLast(readPoint("--to", to), from.empty() ? std::nullopt : std::optional(stretch.first));
  }
  if (stretch.first == 0 || stretch.last < stretch.first) {
    recording_->refuse("the recording has no scan in that stretch; it holds " + describe({1, steps_}));
  }
  return stretch;
}

StepRange Timeline::shortened(StepRange stretch, int64_t cycles) const {
  const int64_t start = timeOf(stretch.first).cycle;
  const Point end{Point::Scale::Cycle, start + std::min(cycles, INT64_MAX - start) - 1};
  return {stretch.first, std::min(stretch.last, findLast(end, stretch.first))};
}

uint64_t Timeline::undisturbedStart(uint64_t step) const {
  uint64_t start = checkpointBefore(step).reader.steps() + 1;
  forEachStep(start, [&](const EventReader& reader) {
    start = reader.steps() < step && reader.isBetweenScans() ? reader.steps() + 1 : start;
    return reader.steps() < step;
  });
  return start;
}

std::string Timeline::describe(StepRange stretch) const {
  const RecordedTime first = timeOf(stretch.first);
  const RecordedTime last = timeOf(stretch.last);
  return concat("cycles ", first.cycle, " to ", last.cycle, ", from ", formatCalendar(first.calendar()),
                " to ", formatCalendar(last.calendar()));
}

std::string Timeline::summary() const {
  std::string text = concat(recording_->header().project, ": ", describe({1, steps_}), '\n');
  if (!hasItsStart_) {
    text += "The ring has overwritten the scans before these.\n";
  }
  for (const Incident& incident : incidents_) {
    text += concat(formatCalendar(incident.time.calendar()), "  ", incident.text, '\n');
  }
  if (!hasItsEnd_) {
    text += "The recording has no end: the PLC is still running, was killed, or lost its power.\n";
  }
  return text;
}

} // namespace stc::rt
