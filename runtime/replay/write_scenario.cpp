// The function of recorded_scenario.hpp that writes one.
#include "runtime/os/error.hpp"
#include "runtime/os/files.hpp"
#include "runtime/replay/narrator.hpp"
#include "runtime/replay/recorded_scenario.hpp"
#include "runtime/shared/text.hpp"

#include <fcntl.h>

#include <cerrno>
#include <utility>

namespace stc::rt {
namespace {

/// `readCsv` takes no more.
constexpr std::size_t longestScenario = std::size_t{16} << 20;

[[noreturn]] void refuseLongStretch() {
  throw Error(
      "the stretch is too long for a scenario, which has at most 16 MB; choose a shorter one with --from "
      "and --to");
}

/// A CSV table whose columns become known as its cells are filled.
class GrowingTable {
public:
  explicit GrowingTable(const std::vector<std::string_view>& first) : headings_(first.begin(), first.end()) {}

  /// A later value for the same heading replaces the earlier.
  void fill(std::string_view heading, std::string text) {
    const auto column = static_cast<std::size_t>(std::ranges::find(headings_, heading) - headings_.begin());
    if (column == headings_.size()) {
      headings_.emplace_back(heading);
    }
    row_.resize(std::max(row_.size(), column + 1));
    row_[column] = std::move(text);
  }

  void fillValue(const std::string& name, const std::string& value) {
    if (!isText(*findValue(name).type)) {
      fill(name, value);
    } else {
      fill(name, value.empty() ? "''" : escapeFormula(value));
    }
  }

  void endRow(int64_t clock) {
    fill(recorded_scenario::timeHeading,
         std::string(formatTime(TimeKind::Duration, clock, TimeStyle::Trace).view()));
    rows_.push_back(std::exchange(row_, {}));
    if (rows_.size() * headings_.size() > longestScenario) {
      refuseLongStretch();
    }
  }

  [[nodiscard]] bool hasCells() const { return !row_.empty(); }

  [[nodiscard]] std::string text() const {
    std::string text;
    const auto addRow = [&](const std::vector<std::string>& cells) {
      for (std::size_t column = 0; column < headings_.size(); ++column) {
        appendCell(text, column < cells.size() ? cells[column] : "");
        text += column + 1 < headings_.size() ? ',' : '\n';
      }
    };
    addRow(headings_);
    std::ranges::for_each(rows_, addRow);
    if (text.size() > longestScenario) {
      refuseLongStretch();
    }
    return text;
  }

private:
  std::vector<std::string> headings_;
  std::vector<std::vector<std::string>> rows_;
  std::vector<std::string> row_;
};

std::string asHexadecimal(std::string_view bytes) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  // The letter keeps a spreadsheet from taking it for a number.
  std::string text = "x";
  for (const unsigned char byte : bytes) {
    text += {digits[byte >> 4U], digits[byte & 0xFU]};
  }
  return text;
}

class ScenarioWriter {
public:
  ScenarioWriter(std::string name, bool hadPlant, int64_t clock) : name_(std::move(name)), clock_(clock) {
    if (!hadPlant) {
      act("no plant");
    }
  }

  void take(const protocol::Fields& line) {
    const std::string& word = line.front();
    if (word != script::end && !begun_.empty()) {
      act("begin " + std::exchange(begun_, ""));
    }
    if (word == script::program) {
      layoutHash_ = line[1];
    } else if (word == script::load) {
      load(line[1]);
    } else if (word == script::set) {
      inputs_.fillValue(line[1], line[2]);
    } else if (word == script::force) {
      force(line);
    } else if (word == script::begin) {
      begun_ = line[1];
      clock_ = parseNumber<int64_t>(line[2]).value_or(0);
    } else if (word == script::end) {
      end(line[1]);
    } else if (word == script::output) {
      expected_.fillValue(line[1], line[2]);
    } else if (word == script::compare) {
      comparedAt_ = clock_;
    } else if (word == script::fault) {
      endsInFault_ = true;
    } else if (word == script::finish) {
      finish(line[1]);
    }
  }

private:
  void act(const std::string& action) {
    inputs_.fill(recorded_scenario::actionHeading, action);
    inputs_.endRow(clock_);
  }

  void load(const std::string& state) {
    if (start_) {
      throw Error(
          "the PLC was reset or scans were lost in this stretch; --info says when, and --from and --to "
          "choose another");
    }
    start_ = state;
    if (!state.empty()) {
      act(concat("load ", name_.substr(name_.rfind('/') + 1), ".start"));
    }
  }

  void force(const protocol::Fields& line) {
    if (inputs_.hasCells()) {
      act("");
    }
    for (std::size_t index = 1; index + 1 < line.size(); index += 2) {
      inputs_.fillValue(line[index], line[index + 1]);
    }
    act("force");
  }

  void end(const std::string& results) {
    if (comparedAt_ && *comparedAt_ != clock_ && expected_.hasCells()) {
      expected_.endRow(*comparedAt_);
    }
    if (!results.empty() && !layoutHash_.empty()) {
      act("layout " + std::exchange(layoutHash_, ""));
    }
    if (!results.empty()) {
      inputs_.fill(recorded_scenario::resultsHeading, asHexadecimal(results));
    }
    act(begun_.empty() ? "end" : "scan " + begun_);
    begun_.clear();
    ++scans_;
    lastScanAt_ = clock_;
  }

  void finish(const std::string& stretch) {
    // The scan that faulted may change outputs once it is mended, so nothing is expected at its time.
    const bool sharesTimeWithFault = endsInFault_ && comparedAt_ == lastScanAt_ && scans_ > 1;
    if (comparedAt_ && expected_.hasCells() && !sharesTimeWithFault) {
      expected_.endRow(*comparedAt_);
    }
    std::vector<std::pair<std::string, std::string>> files{{name_ + ".inputs.csv", inputs_.text()},
                                                           {name_ + ".expected.csv", expected_.text()}};
    if (start_ && !start_->empty()) {
      files.emplace_back(name_ + ".start", *start_);
    }
    for (const auto& [path, bytes] : files) {
      if (access(path.c_str(), F_OK) == 0) {
        throw Error("this file exists; remove it, or give --scenario another name", Exit::BadInput, path);
      }
    }
    for (const auto& [path, bytes] : files) {
      const hal::Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
      if (!file.isOpen() || !writeAll(file.get(), bytes)) {
        throw Error("cannot write the scenario: " + describeErrno(errno), Exit::BadInput, path);
      }
      writeAll(STDOUT_FILENO, path + '\n');
    }
    log(concat("the test has ", stretch, endsInFault_ ? ", and ends with the scan that faulted" : ""));
  }

  std::string name_;
  GrowingTable inputs_{{recorded_scenario::timeHeading, recorded_scenario::actionHeading}};
  GrowingTable expected_{{recorded_scenario::timeHeading}};
  /// Until it has its row, which only results need.
  std::string layoutHash_;
  std::optional<std::string> start_;
  int64_t clock_;
  /// The task of a `begin` that has no row yet, because an `end` may follow at once.
  std::string begun_;
  /// When the cells of `expected_` that have no row yet were seen.
  std::optional<int64_t> comparedAt_;
  uint64_t scans_ = 0;
  int64_t lastScanAt_ = 0;
  bool endsInFault_ = false;
};

} // namespace

void writeRecordedScenario(const Timeline& timeline, StepRange stretch, const std::vector<Variable>& outputs,
                           const std::string& name, bool hadPlant) {
  ScenarioWriter writer(name, hadPlant, timeline.timeOf(timeline.undisturbedStart(stretch.first)).clock);
  narrate(timeline, stretch, outputs, [&](const protocol::Fields& line) { writer.take(line); });
}

} // namespace stc::rt
