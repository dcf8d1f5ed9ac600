// Plays a recording on the program that made it, step by step, and checks itself against the checkpoints.
#pragma once

#include "runtime/replay/events.hpp"
#include "runtime/replay/rerun.hpp"

namespace stc::rt {

/// A place between scans from which playing can go on.
struct Bookmark {
  EventReader reader;
  /// Empty when the next event is a checkpoint, which brings its own.
  Bytes state;
  Bytes inputs;
  Patches forces;
};

class Player {
public:
  /// Called before the event takes effect, and again after it.
  struct Observer {
    std::function<void(const Event&)> before;
    std::function<void(const Event&)> after;
  };

  explicit Player(const Bookmark& start);

  void goTo(const Bookmark& bookmark);
  /// Only between scans.
  [[nodiscard]] Bookmark bookmark() const;

  /// Plays up to the end of the next step; false when there is none. Throws an Error when the replay differs.
  bool step(const Observer& observer = {});
  /// Plays on until a checkpoint has confirmed all that was played, if one does.
  void playToCheckpoint();

  /// Calls `look` while the outputs in the state are those that the pins had after this step.
  void show(const std::function<void()>& look) const;

  [[nodiscard]] const EventReader& reader() const { return reader_; }
  /// Of this step; null when it is a scan.
  [[nodiscard]] const RecordedFault* fault() const { return fault_ ? &*fault_ : nullptr; }
  /// The task whose scan this step has ended.
  [[nodiscard]] uint32_t entry() const { return entry_; }
  [[nodiscard]] const Patches& forces() const { return rerun_.forces(); }
  /// Laid out like the start of the state: the inputs as the next scan will see them.
  [[nodiscard]] const Bytes& inputs() const { return inputs_; }

private:
  bool playEvent(const Observer& observer);
  void apply();
  void takeCheckpoint();
  void endScan();
  void repeatFault();
  [[noreturn]] void diverge(const std::string& how) const;

  EventReader reader_;
  Event event_;
  Rerun rerun_;
  std::vector<Region> inputRegions_;
  Bytes inputs_;
  bool hasState_ = false;

  Patches heldOutputs_;
  std::optional<RecordedFault> fault_;
  uint32_t entry_ = 0;
  /// That of the last checkpoint.
  int64_t trustedCycle_ = 0;
};

} // namespace stc::rt
