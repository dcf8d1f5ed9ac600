// Goes to any step of a recording, also an earlier one: back to a known state, and forwards from there.
#pragma once

#include "runtime/replay/timeline.hpp"

#include <map>

namespace stc::rt {

class Seeker {
public:
  explicit Seeker(const Timeline& timeline) : timeline_(&timeline), player_(timeline.checkpointBefore(1)) {}

  /// `step` is one of the recording's. Throws an Error when the replay differs.
  void goTo(uint64_t step);
  /// Goes to the step before that one, or to the very start.
  void goBefore(uint64_t step);
  [[nodiscard]] uint64_t step() const { return player_.reader().steps(); }
  [[nodiscard]] const Player& player() const { return player_; }

private:
  void leaveBookmark();

  const Timeline* timeline_;
  Player player_;
  /// By step. A large program has few checkpoints, and these keep a step back quick.
  std::map<uint64_t, Bookmark> bookmarks_;
  bool isIntact_ = true;
};

} // namespace stc::rt
