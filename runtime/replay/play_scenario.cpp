// The functions of recorded_scenario.hpp that play one.
#include "runtime/os/files.hpp"
#include "runtime/os/guard.hpp"
#include "runtime/replay/recorded_scenario.hpp"
#include "runtime/replay/start_state.hpp"
#include "runtime/shared/text.hpp"
#include "runtime/state/write_check.hpp"

#include <cerrno>

namespace stc::rt {
namespace {

constexpr std::size_t timeColumn = 0;
constexpr std::size_t actionColumn = 1;

int64_t timeOfRow(const CsvRow& row) {
  const TimeReading time = readTime(TimeKind::Duration, row.cells[timeColumn]);
  if (!time.problem.empty() || time.value < 0) {
    throw Error(concat(quoted(row.cells[timeColumn]), " is no time; give milliseconds from 0"));
  }
  return time.value;
}

bool runsCode(const CsvRow& row) {
  return sameName(row.cells[actionColumn], "end") || startsWithName(row.cells[actionColumn], "scan ");
}

std::string fromHexadecimal(std::string_view text) {
  std::string bytes;
  for (skipPrefix(text, "x"); !text.empty(); text.remove_prefix(2)) {
    const std::optional<uint8_t> byte = parseNumber<uint8_t>(text.substr(0, 2), 16);
    if (!byte || text.size() < 2) {
      throw Error("the recorded results are damaged; write the test again, or remove their column");
    }
    bytes += static_cast<char>(*byte);
  }
  return bytes;
}

class ScenarioPlayer {
public:
  explicit ScenarioPlayer(const CsvTable& table) : table_(&table) {
    const std::vector<std::string>& headings = table.header.cells;
    for (std::size_t column = actionColumn + 1; column < headings.size(); ++column) {
      if (headings[column] == recorded_scenario::resultsHeading) {
        resultsColumn_ = column;
      } else if (!headings[column].starts_with('#')) {
        variables_.emplace_back(column, findWritable(headings[column]));
      }
    }
    rerun_.calls().setRecordedLayout("");
  }

  std::optional<FaultReport> perform(const CsvRow& row) {
    std::string_view action = row.cells[actionColumn];
    const Patches values = valuesOf(row);
    if (sameName(action, "force")) {
      rerun_.setForces(values);
      return std::nullopt;
    }
    if (skipPrefix(action, "load ")) {
      load(std::string(action));
    } else if (skipPrefix(action, "layout ")) {
      rerun_.calls().setRecordedLayout(action);
    } else if (sameName(action, "no plant")) {
      plantIsOff = true;
    } else if (!action.empty() && !runsCode(row) && !startsWithName(action, "begin ")) {
      throw Error(concat(quoted(action),
                         " is no action; use `scan TASK`, `begin TASK`, `end`, `force`, `load "
                         "FILE` or `no plant`"));
    }
    std::ranges::for_each(values, [&](const Patch& patch) { rerun_.write(patch); });
    action = row.cells[actionColumn];
    if (skipPrefix(action, "begin ") || skipPrefix(action, "scan ")) {
      begin(action, timeOfRow(row));
    }
    return runsCode(row) ? end(row) : std::nullopt;
  }

  [[nodiscard]] bool isBetweenScans() const { return rerun_.depth() == 0; }

private:
  [[nodiscard]] Patches valuesOf(const CsvRow& row) const {
    Patches values;
    for (const auto& [column, variable] : variables_) {
      if (const std::string& cell = row.cells[column]; !cell.empty()) {
        const Bytes value = parseValue(variable, cell == "''" ? "" : unescapeFormula(cell));
        values.push_back({variable.offset, variable.bit, std::string(value.begin(), value.end())});
      }
    }
    return values;
  }

  void load(const std::string& name) {
    const std::string path = table_->path.substr(0, table_->path.rfind('/') + 1) + name;
    const std::optional<std::string> state = readBytes(path, largestRecording);
    if (!state) {
      throw Error(concat("cannot read ", path, ": ", describeErrno(errno)));
    }
    rerun_.abandonScans();
    for (const std::string& loss : loadStartState(*state)) {
      printRaw(concat(path, ": warning: ", loss, '\n'));
    }
  }

  void begin(std::string_view name, int64_t clock) {
    const std::optional<uint32_t> entry = entryNamed(trim(name));
    if (!entry) {
      throw Error(concat("the program has no task ", quoted(name)));
    }
    if (rerun_.depth() >= program.tasks.count) {
      throw Error("more scans have begun than there are tasks; each `begin` needs its `end`");
    }
    rerun_.begin(*entry, clock);
  }

  std::optional<FaultReport> end(const CsvRow& row) {
    if (rerun_.depth() == 0) {
      throw Error("this `end` has no `begin`");
    }
    return resultsColumn_ ? rerun_.end(fromHexadecimal(row.cells[*resultsColumn_]))
                          : rerun_.end(std::nullopt);
  }

  const CsvTable* table_;
  std::vector<std::pair<std::size_t, Variable>> variables_;
  std::optional<std::size_t> resultsColumn_;
  Rerun rerun_;
};

std::optional<FaultReport> playRows(const CsvTable& inputs, const std::function<bool(int64_t time)>& check) {
  const CsvRow* current = &inputs.header;
  try {
    ScenarioPlayer player(inputs);
    for (auto row = inputs.rows.begin(); row != inputs.rows.end(); ++row) {
      current = &*row;
      if (const std::optional<FaultReport> fault = player.perform(*row)) {
        return fault;
      }
      if (!runsCode(*row)) {
        continue;
      }
      const auto next = std::find_if(row + 1, inputs.rows.end(), runsCode);
      if (next != inputs.rows.end() && next->cells[timeColumn] == row->cells[timeColumn]) {
        continue;
      }
      if (!check(timeOfRow(*row))) {
        break;
      }
      if (program.checkInvariants != nullptr && player.isBetweenScans()) {
        if (const std::optional<FaultReport> fault = guarded(program.checkInvariants)) {
          return fault;
        }
      }
    }
  } catch (const Error& error) {
    throw Error(error.what(), Exit::BadInput, inputs.place(*current));
  }
  return std::nullopt;
}

} // namespace

bool isRecordedScenario(const CsvTable& inputs) {
  const std::vector<std::string>& headings = inputs.header.cells;
  return headings.size() > actionColumn && headings[timeColumn] == recorded_scenario::timeHeading &&
         headings[actionColumn] == recorded_scenario::actionHeading;
}

std::optional<FaultReport> playRecordedScenario(const CsvTable& inputs,
                                                const std::function<bool(int64_t time)>& check) {
  struct PlantSwitch {
    ~PlantSwitch() { plantIsOff = false; }
  } const restoresPlant;
  if (std::ranges::count(inputs.header.cells, recorded_scenario::resultsHeading) > 0) {
    initialiseAlone();
  } else if (const std::optional<FaultReport> fault = guarded(program.initialise)) {
    return fault;
  }
  return playRows(inputs, check);
}

} // namespace stc::rt
