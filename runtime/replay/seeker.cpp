#include "runtime/replay/seeker.hpp"

#include <cassert>

namespace stc::rt {
namespace {

constexpr uint64_t stepsBetweenBookmarks = 1000;
constexpr std::size_t bytesForBookmarks = std::size_t{256} << 20;

} // namespace

void Seeker::goTo(uint64_t step) {
  assert(step >= 1 && step <= timeline_->steps());
  const Bookmark* start = &timeline_->checkpointBefore(step);
  if (const auto later = bookmarks_.lower_bound(step);
      later != bookmarks_.begin() && std::prev(later)->first > start->reader.steps()) {
    start = &std::prev(later)->second;
  }
  if (!isIntact_ || this->step() > step || this->step() < start->reader.steps()) {
    player_.goTo(*start);
  }
  isIntact_ = false;
  while (this->step() < step && player_.step()) {
    leaveBookmark();
  }
  isIntact_ = true;
}

void Seeker::goBefore(uint64_t step) {
  step > 1 ? goTo(step - 1) : player_.goTo(timeline_->checkpointBefore(1));
}

void Seeker::leaveBookmark() {
  const auto near = bookmarks_.upper_bound(step() - std::min(step(), stepsBetweenBookmarks));
  if (!player_.reader().isBetweenScans() || (near != bookmarks_.end() && near->first <= step())) {
    return;
  }
  if (!bookmarks_.empty() && bookmarks_.size() * (program.stateSize + sizeof(Bookmark)) > bytesForBookmarks) {
    const bool firstIsFarthest = 2 * step() > bookmarks_.begin()->first + bookmarks_.rbegin()->first;
    bookmarks_.erase(firstIsFarthest ? bookmarks_.begin() : std::prev(bookmarks_.end()));
  }
  bookmarks_.emplace(step(), player_.bookmark());
}

} // namespace stc::rt
