// Runs scans in a given order, with the same effect on the state as in real time.
//
// A scan's code runs at its end, all at once. It sees the shared variables as they were at its beginning,
// just as it did when higher tasks interrupted it somewhere in between.
#pragma once

#include "runtime/core/fault.hpp"
#include "runtime/realtime/shared_view.hpp"
#include "runtime/replay/patch.hpp"
#include "runtime/replay/recorded_calls.hpp"

namespace stc::rt {

class Rerun {
public:
  Rerun();
  Rerun(const Rerun&) = delete;
  Rerun& operator=(const Rerun&) = delete;

  /// `clock` is what the scan sees as `rt::now`. Only a task of a higher priority may begin before it ends.
  void begin(uint32_t entry, int64_t clock);
  /// Runs the scan that began last, and returns its fault, if any. Without `results`, outside calls are made.
  std::optional<FaultReport> end(std::optional<std::string_view> results);
  void abandonScans() { underWay_.clear(); }

  /// It counts as coming after the scans that are under way.
  void write(const Patch& patch);
  /// As a driver writes: a scan that is under way may undo it.
  void storeInputs(const std::vector<Region>& regions, const unsigned char* image);
  void setForces(Patches forces);

  [[nodiscard]] const Patches& forces() const { return forces_; }
  [[nodiscard]] std::size_t depth() const { return underWay_.size(); }
  RecordedCalls& calls() { return calls_; }

private:
  struct Scan {
    uint32_t entry;
    int64_t clock;
    /// Something has happened since it began, so its view of the shared variables has been set aside.
    bool isInterrupted = false;
    /// To its task's own variables.
    Patches laterWrites;
  };

  void interruptInnermost();
  /// The scan under way whose task has the place to itself; null if there is none.
  Scan* ownerOf(const Patch& patch);
  void applyForces();

  std::vector<Scan> underWay_;
  std::vector<Region> sharedValues_;
  /// One for each depth that has been interrupted so far.
  std::vector<SharedView> views_;
  Patches forces_;
  RecordedCalls calls_;
};

std::string entryName(uint32_t entry);
std::optional<uint32_t> entryNamed(std::string_view name);

} // namespace stc::rt
