#include "runtime/testing/counterexample.hpp"

#include "runtime/shared/text.hpp"
#include "runtime/sim/csv.hpp"
#include "runtime/sim/simulator.hpp"

#include <algorithm>
#include <ctime>
#include <map>

namespace stc::rt {
namespace {

class Shrinker {
public:
  Shrinker(Counterexample example, const std::vector<Variable>& columns, Site site)
      : best_(std::move(example)), columns_(columns), site_(site) {}

  Counterexample run() {
    for (bool improved = true; improved;) {
      improved = dropStimuli();
      improved = dropWaiting() || improved;
    }
    return std::move(best_);
  }

private:
  [[nodiscard]] bool hasTime() const { return std::clock() < deadline_; }

  /// Keeps the candidate, cut at its fault, if it faults in the same place.
  bool attempt(Counterexample candidate) {
    const std::optional<FaultReport> fault = guarded([&] {
      simulator_.reset();
      for (auto next = candidate.stimuli.begin(); simulator_.cycle() <= candidate.cycle; simulator_.scan()) {
        for (; next != candidate.stimuli.end() && next->cycle <= simulator_.cycle(); ++next) {
          columns_[next->column].store(next->value.data());
        }
        if (checkAssumptions().count > 0) {
          return;
        }
      }
    });
    if (!fault || fault->site.place != site_.place || fault->site.offset != site_.offset) {
      return false;
    }
    candidate.cycle = simulator_.cycle();
    std::erase_if(candidate.stimuli,
                  [&](const Stimulus& stimulus) { return stimulus.cycle > candidate.cycle; });
    best_ = std::move(candidate);
    return true;
  }

  /// Tries each half, then each quarter, and so on down to each stimulus.
  bool dropStimuli() {
    bool improved = false;
    for (auto length = std::ssize(best_.stimuli); length > 0; length /= 2) {
      for (std::ptrdiff_t first = 0; first < std::ssize(best_.stimuli) && hasTime();) {
        Counterexample candidate = best_;
        const auto start = candidate.stimuli.begin() + first;
        candidate.stimuli.erase(start, start + std::min(length, std::ssize(best_.stimuli) - first));
        if (attempt(std::move(candidate))) {
          improved = true;
        } else {
          first += length;
        }
      }
    }
    return improved;
  }

  [[nodiscard]] int64_t waitBefore(std::size_t index) const {
    if (index >= best_.stimuli.size()) {
      return 0;
    }
    return best_.stimuli[index].cycle - (index == 0 ? 0 : best_.stimuli[index - 1].cycle);
  }

  /// Moves each stimulus, and all after it, as early as it can go.
  bool dropWaiting() {
    bool improved = false;
    for (std::size_t index = 0; index < best_.stimuli.size(); ++index) {
      for (int64_t shift = waitBefore(index); shift > 0 && hasTime();
           shift = std::min(shift, waitBefore(index))) {
        Counterexample candidate = best_;
        for (std::size_t later = index; later < candidate.stimuli.size(); ++later) {
          candidate.stimuli[later].cycle -= shift;
        }
        if (attempt(std::move(candidate))) {
          improved = true;
        } else {
          shift /= 2;
        }
      }
    }
    return improved;
  }

  Counterexample best_;
  const std::vector<Variable>& columns_;
  Site site_;
  Simulator simulator_;
  std::clock_t deadline_ = std::clock() + 10 * CLOCKS_PER_SEC;
};

} // namespace

Counterexample shrink(Counterexample example, const std::vector<Variable>& columns, Site site) {
  return Shrinker(std::move(example), columns, site).run();
}

std::string asScenario(const Counterexample& example, const std::vector<Variable>& columns) {
  using Row = std::map<uint32_t, std::string>;
  std::map<int64_t, Row> rows{{example.cycle, {}}};
  Row header;
  for (const Stimulus& stimulus : example.stimuli) {
    const Variable& column = columns[stimulus.column];
    header[stimulus.column] = column.name;
    rows[stimulus.cycle][stimulus.column] = formatValue(column, stimulus.value.data());
  }
  if (header.empty()) {
    header[0] = columns.front().name;
  }
  std::string text;
  const auto appendRow = [&](const std::string& first, Row& row) {
    text += first;
    for (const auto& [column, name] : header) {
      text += ',';
      appendCell(text, row[column]);
    }
    text += '\n';
  };
  appendRow("cycle", header);
  for (auto& [cycle, row] : rows) {
    appendRow(concat(cycle), row);
  }
  return text;
}

} // namespace stc::rt
