#include "runtime/realtime/scan_views.hpp"

#include <cassert>

namespace stc::rt {
namespace {

/// At this rate, copying takes about a thousandth of a task's interval.
constexpr int64_t nanosecondsForEachByte = 1'000'000 / (16 << 10);
constexpr int64_t mostBytesCopied = 8 << 20;

} // namespace

ScanViews::ScanViews(std::span<const TaskState> tasks, int64_t eventInterval) : tasks_(tasks.size()) {
  std::size_t lowerLevels = 0;
  bool topHasView = false;
  for (std::size_t index = 0; index < tasks.size(); ++index) {
    const TaskState& state = tasks[index];
    TaskView& view = tasks_[index];
    const bool isTop = state.higher == 0;
    lowerLevels += !isTop && state.higher == index ? 1 : 0;
    view.ownRegions = OwnVariables::regionsOf(*state.task);
    // A lower task has its shared variables copied in any case.
    int64_t bytes = isTop ? program.shared.size : 0;
    for (const Region region : view.ownRegions) {
      bytes += region.size;
      unfinished_.push_back(region);
    }
    if (bytes <= mostBytesCopied) {
      view.own.emplace(view.ownRegions);
      topHasView = topHasView || isTop;
    }
    view.isCheapToCopy =
        bytes * nanosecondsForEachByte <= (state.task->interval > 0 ? state.task->interval : eventInterval);
  }
  if (lowerLevels > 0) {
    sharedValues_ = sharedValues();
  }
  while (views_.size() < lowerLevels + (topHasView ? 1 : 0)) {
    views_.emplace_back(sharedValues_);
  }
  // Both now have all the room that they will need.
  unfinished_.clear();
  underWay_.reserve(views_.size());
}

bool ScanViews::isWorthCopying(std::size_t task, bool hasBeenSlow) const {
  return tasks_[task].own && (tasks_[task].isCheapToCopy || hasBeenSlow);
}

void ScanViews::begin(std::size_t task) {
  assert(depth() < views_.size());
  views_[depth()].begin();
  TaskView& view = tasks_[task];
  underWay_.push_back(&view);
  unfinished_.insert(unfinished_.end(), view.ownRegions.begin(), view.ownRegions.end());
}

void ScanViews::copyOwnVariables(std::size_t task) {
  tasks_[task].own->save();
  tasks_[task].isCopied = true;
}

void ScanViews::finish() {
  assert(depth() > 0 && !swapped_);
  TaskView& view = *underWay_.back();
  if (view.isCopied.exchange(false)) {
    view.own->finish();
  }
  unfinished_.resize(unfinished_.size() - view.ownRegions.size());
  underWay_.pop_back();
  views_[depth()].finish();
}

void ScanViews::abandon() {
  for (TaskView* view : underWay_) {
    view->isCopied = false;
  }
  underWay_.clear();
  unfinished_.clear();
  swapped_ = false;
}

bool ScanViews::canServeClients() const {
  return std::ranges::all_of(underWay_, [](const TaskView* view) { return view->isCopied.load(); });
}

void ScanViews::swapOwnVariables() {
  assert(canServeClients());
  swapped_ = !swapped_;
  for (TaskView* view : underWay_) {
    view->own->swap();
  }
}

void ScanViews::noteWrite(const Slot& slot) {
  assert(!isUnfinished(slot));
  for (unsigned level = 0; level < depth(); ++level) {
    views_[level].noteWrite(slot);
    if (swapped_) {
      underWay_[level]->own->noteWrite(slot);
    }
  }
}

void ScanViews::noteWrites(const BitMask& bits) {
  for (SharedView& view : std::span(views_).first(depth())) {
    view.noteWrites(bits);
  }
}

bool ScanViews::isUnfinished(const Slot& slot) const {
  return std::ranges::any_of(unfinished(),
                             [&](Region region) { return slot.offset - region.offset < region.size; });
}

std::span<const Region> ScanViews::unfinished() const {
  return swapped_ ? std::span<const Region>() : unfinished_;
}

} // namespace stc::rt
