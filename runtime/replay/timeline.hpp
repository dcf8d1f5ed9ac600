// What a recording holds, found without running it, and the steps that a user's words mean.
#pragma once

#include "runtime/replay/player.hpp"

namespace stc::rt {

/// Steps count from 1. Both ends belong to it.
struct StepRange {
  uint64_t first = 1;
  uint64_t last = 0;
};

class Timeline {
public:
  /// A fault, a reset, or a place where scans are missing.
  struct Incident {
    /// The step that it is, or that follows it.
    uint64_t step;
    RecordedTime time;
    std::string text;
    bool isLoss = false;
  };

  /// Throws an Error when the recording has nothing that can be replayed.
  explicit Timeline(const Recording& recording);

  [[nodiscard]] uint64_t steps() const { return steps_; }
  [[nodiscard]] const std::vector<Incident>& incidents() const { return incidents_; }
  /// Nothing is missing before the first step.
  [[nodiscard]] bool hasItsStart() const { return hasItsStart_; }
  /// The PLC has ended by itself, or at a crash.
  [[nodiscard]] bool hasItsEnd() const { return hasItsEnd_; }
  /// The latest checkpoint that comes before the step.
  [[nodiscard]] const Bookmark& checkpointBefore(uint64_t step) const;
  [[nodiscard]] RecordedTime timeOf(uint64_t step) const;

  /// Each may be empty, or a cycle, a time on the program's clock, a time before the end such as `-10s`, a
  /// time of day, or a date and time. Throws an Error.
  [[nodiscard]] StepRange find(const std::string& from, const std::string& to) const;
  /// Its first `cycles` cycles.
  [[nodiscard]] StepRange shortened(StepRange stretch, int64_t cycles) const;
  /// The latest step up to this one that begins while no scan is under way.
  [[nodiscard]] uint64_t undisturbedStart(uint64_t step) const;

  /// `cycles 0 to 99, from DATE to DATE`
  [[nodiscard]] std::string describe(StepRange stretch) const;
  /// For `--info`.
  [[nodiscard]] std::string summary() const;

private:
  struct Point;

  void survey(const EventReader& before, const EventReader& reader, const Event& event);
  /// Visits the steps from `first` on, for as long as `visit` returns true.
  void forEachStep(uint64_t first, const std::function<bool(const EventReader&)>& visit) const;
  [[nodiscard]] Point readPoint(std::string_view option, const std::string& text) const;
  [[nodiscard]] Point beforeEnd(const Point& distance, bool isStart) const;
  [[nodiscard]] uint64_t findFirst(const Point& point) const;
  [[nodiscard]] uint64_t findLast(const Point& point, std::optional<uint64_t> first) const;

  const Recording* recording_;
  std::vector<Bookmark> checkpoints_;
  std::vector<Incident> incidents_;
  uint64_t steps_ = 0;
  bool hasItsStart_ = false;
  bool hasItsEnd_ = false;
};

/// `2024-01-31-13:30:15.250`
std::string formatCalendar(int64_t time);

} // namespace stc::rt
