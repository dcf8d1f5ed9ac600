#include "runtime/replay/rerun.hpp"

#include "runtime/shared/text.hpp"
#include "runtime/sim/simulator.hpp"

#include <cassert>
#include <utility>

namespace stc::rt {

std::string entryName(uint32_t entry) {
  return entry < firstTaskEntry ? handlers[entry].name : program.tasks[entry - firstTaskEntry].name;
}

std::optional<uint32_t> entryNamed(std::string_view name) {
  for (uint32_t entry = firstTaskEntry + program.tasks.count; entry-- > 0;) {
    if (sameName(entryName(entry), name)) {
      return entry;
    }
  }
  return std::nullopt;
}

Rerun::Rerun() : sharedValues_(program.tasks.count > 1 ? sharedValues() : std::vector<Region>()) {}

void Rerun::begin(uint32_t entry, int64_t clock) {
  interruptInnermost();
  applyForces();
  underWay_.push_back({entry, clock});
}

std::optional<FaultReport> Rerun::end(std::optional<std::string_view> results) {
  assert(!underWay_.empty());
  const Scan scan = std::move(underWay_.back());
  underWay_.pop_back();
  if (scan.isInterrupted) {
    views_[depth()].resume();
  }
  void (*code)() = scan.entry < firstTaskEntry ? program.*handlers[scan.entry].code
                                               : program.tasks[scan.entry - firstTaskEntry].scan;
  now = scan.clock;
  ticksWithoutCycle = 0;
  calls_.beginScan(results.value_or(""));
  outsideCalls = results ? &calls_ : nullptr;
  const std::optional<FaultReport> fault =
      code == nullptr ? std::nullopt : guarded([code] { callEntry(code); });
  outsideCalls = nullptr;
  if (fault) {
    abandonScans();
    return fault;
  }
  for (const Patch& patch : scan.laterWrites) {
    patch.store();
  }
  if (scan.isInterrupted) {
    views_[depth()].finish();
  }
  applyForces();
  return std::nullopt;
}

void Rerun::interruptInnermost() {
  if (underWay_.empty() || std::exchange(underWay_.back().isInterrupted, true)) {
    return;
  }
  while (views_.size() < depth()) {
    views_.emplace_back(sharedValues_);
  }
  views_[depth() - 1].begin();
  views_[depth() - 1].suspend();
}

Rerun::Scan* Rerun::ownerOf(const Patch& patch) {
  if (patch.offset < program.shared.offset + program.shared.size) {
    return nullptr;
  }
  const auto holdsPatch = [&](Region region) { return patch.offset - region.offset < region.size; };
  const auto found = std::ranges::find_if(underWay_, [&](const Scan& scan) {
    return scan.entry >= firstTaskEntry &&
           std::ranges::any_of(program.tasks[scan.entry - firstTaskEntry].programs, holdsPatch);
  });
  return found == underWay_.end() ? nullptr : &*found;
}

void Rerun::write(const Patch& patch) {
  interruptInnermost();
  if (Scan* owner = ownerOf(patch)) {
    owner->laterWrites.push_back(patch);
    return;
  }
  patch.store();
  for (std::size_t level = 0; level < depth(); ++level) {
    patch.withSlot([&](const Slot& slot) { views_[level].noteWrite(slot); });
  }
  applyForces();
}

void Rerun::storeInputs(const std::vector<Region>& regions, const unsigned char* image) {
  interruptInnermost();
  for (const Region region : regions) {
    std::copy_n(image + region.offset, region.size, program.state + region.offset);
  }
}

void Rerun::setForces(Patches forces) {
  interruptInnermost();
  forces_ = std::move(forces);
  applyForces();
}

void Rerun::applyForces() {
  for (const Patch& force : forces_) {
    if (ownerOf(force) == nullptr) {
      force.store();
    }
  }
}

} // namespace stc::rt
