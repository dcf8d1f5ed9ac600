// Keeps the scans that are under way apart from whatever interrupts them: a higher task sees none of their
// changes to shared variables, and a client none at all.
#pragma once

#include "runtime/core/engine.hpp"
#include "runtime/realtime/own_variables.hpp"
#include "runtime/realtime/shared_view.hpp"

#include <atomic>
#include <optional>

namespace stc::rt {

/// Tasks are given by their index. Only the constructor allocates.
class ScanViews {
public:
  /// `eventInterval` stands in for the interval of a task that has none.
  ScanViews(std::span<const TaskState> tasks, int64_t eventInterval);

  /// Whether to copy the task's own variables before a scan, so that clients can be served during it.
  [[nodiscard]] bool isWorthCopying(std::size_t task, bool hasBeenSlow) const;

  /// Before and after a scan that may be interrupted.
  void begin(std::size_t task);
  void finish();
  /// After `begin`. Higher tasks do not touch these variables, so they may interrupt the copying.
  void copyOwnVariables(std::size_t task);
  /// After a fault has cut scans short.
  void abandon();

  /// Around an interruption of the innermost scan.
  void suspend() { views_[depth() - 1].suspend(); }
  void resume() { views_[depth() - 1].resume(); }

  /// How many scans have begun and not finished.
  [[nodiscard]] unsigned depth() const { return underWay_.size(); }
  [[nodiscard]] bool isCopied(std::size_t task) const { return tasks_[task].isCopied; }
  [[nodiscard]] bool canServeClients() const;
  /// While suspended: once before clients are served, and once after.
  void swapOwnVariables();
  /// A client has written the slot: the scans that are under way must not undo that.
  void noteWrite(const Slot& slot);
  /// The same for bits of shared variables, at any time.
  void noteWrites(const BitMask& bits);
  /// The parts of the state that hold half a scan's work.
  [[nodiscard]] std::span<const Region> unfinished() const;
  /// Nothing may be written there, since the scan would see it at a point that depends on its speed.
  [[nodiscard]] bool isUnfinished(const Slot& slot) const;

private:
  struct TaskView {
    std::vector<Region> ownRegions;
    /// Empty when they are too large to be copied.
    std::optional<OwnVariables> own;
    bool isCheapToCopy = false;
    /// For the scan that is under way.
    std::atomic<bool> isCopied = false;
  };

  std::vector<TaskView> tasks_;
  std::vector<Region> sharedValues_;
  /// One for each depth.
  std::vector<SharedView> views_;
  /// Outermost first.
  std::vector<TaskView*> underWay_;
  std::vector<Region> unfinished_;
  bool swapped_ = false;
};

} // namespace stc::rt
