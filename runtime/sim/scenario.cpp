#include "runtime/sim/scenario.hpp"

#include "runtime/os/error.hpp"
#include "runtime/shared/text.hpp"
#include "runtime/sim/clock_column.hpp"
#include "runtime/sim/decimal_marks.hpp"
#include "runtime/state/write_check.hpp"

#include <algorithm>
#include <map>

namespace stc::rt {
namespace {

/// Which of a table's columns hold what.
struct Layout {
  std::size_t clock = 0;
  /// One for each of the scenario's variables.
  std::vector<std::size_t> values;
};

bool isRemarkHeading(std::string_view heading) {
  const auto words = {"comment",   "remark",    "note",        "description",
                      "Kommentar", "Bemerkung", "commentaire", "remarque"};
  return heading.starts_with('#') || std::ranges::any_of(words, [&](std::string_view word) {
           return sameName(heading, word) || sameName(heading, concat(word, 's'));
         });
}

/// Its `cycle` counts the scans of all tasks, so only its time can be replayed.
bool isMonitorsExport(const std::vector<std::string>& headings) {
  return headings.size() > 1 && headings[0] == "cycle" && headings[1] == "time_ms" &&
         !namesVariable("time_ms");
}

/// A second `cycle` or `time`, unless it could be meant for a variable, as `t (s)` could for `t`.
bool isSpareClock(std::string_view heading) {
  return ClockColumn::headed(heading) && !namesVariable(heading.substr(0, heading.find_first_of(" ([/")));
}

/// Of several columns that could say when, the first that is not a variable's.
std::size_t findClock(const std::vector<std::string>& headings) {
  if (isMonitorsExport(headings)) {
    return 1;
  }
  std::optional<std::size_t> found;
  for (std::size_t index = 0; index < headings.size(); ++index) {
    const std::optional<ClockColumn> clock = ClockColumn::headed(headings[index]);
    if (clock && ((index == 0 && !clock->namesUnit()) || !namesVariable(headings[index]))) {
      return index;
    }
    found = clock && !found ? index : found;
  }
  if (!found) {
    throw Error("one column must be headed `cycle` or `time`");
  }
  return *found;
}

Layout layoutOf(const CsvTable& table) {
  const std::vector<std::string>& headings = table.header.cells;
  Layout layout{findClock(headings)};
  for (std::size_t index = 0; index < headings.size(); ++index) {
    const std::string& heading = headings[index];
    if (heading == "(action)") {
      throw Error("this scenario was made from a recording, so only `stc test` can play it");
    }
    if (index == layout.clock || (isRemarkHeading(heading) && !namesVariable(heading))) {
      continue;
    }
    if (!isSpareClock(heading)) {
      layout.values.push_back(index);
    } else if (index > 0 || !isMonitorsExport(headings)) {
      printRaw(concat(table.place(table.header), ": warning: the column ", quoted(heading),
                      " is ignored, because ", quoted(headings[layout.clock]),
                      " says when; put `#` before its heading, or remove it\n"));
    }
  }
  return layout;
}

std::vector<Variable> columnsOf(const CsvTable& table, const Layout& layout, Scenario::Use use) {
  std::vector<Variable> columns;
  std::map<std::tuple<uint32_t, int, const Type*>, std::size_t> seen;
  for (const std::size_t index : layout.values) {
    const std::string& name = table.header.cells[index];
    const Variable& column =
        columns.emplace_back(use == Scenario::Use::Inputs ? findWritable(name) : findValue(name));
    const auto [earlier, isNew] = seen.try_emplace({column.offset, column.bit, column.type}, index);
    if (!isNew && use == Scenario::Use::Inputs) {
      throw Error(concat(quoted(name), " and ", quoted(table.header.cells[earlier->second]),
                         " are two columns for one variable; remove one"));
    }
  }
  return columns;
}

Bytes cellValue(const Variable& column, std::string_view cell, const DecimalMarks& marks) {
  const Type& type = *column.type;
  try {
    if (!isText(type)) {
      return parseValue(column,
                        marks.normalise(cell, type.kind == Kind::Real || type.kind == Kind::Duration));
    }
    // An empty cell writes nothing, so the empty string is spelt as in ST.
    return parseValue(column, cell == "''" ? "" : unescapeFormula(cell));
  } catch (const Error& error) {
    throw Error(concat("column ", quoted(column.name), ": ", error.what()));
  }
}

DecimalMarks marksOf(const CsvTable& table, const Layout& layout, const std::vector<Variable>& columns) {
  DecimalMarks marks(table.separator);
  for (const CsvRow& row : table.rows) {
    marks.observe(row.cells[layout.clock]);
    for (std::size_t index = 0; index < columns.size(); ++index) {
      if (!isText(*columns[index].type)) {
        marks.observe(row.cells[layout.values[index]]);
      }
    }
  }
  return marks;
}

/// Numbers and names read the same in every code page, but strings do not.
void warnOfGuessedCodePage(const CsvTable& table, const Layout& layout,
                           const std::vector<Variable>& columns) {
  for (const CsvRow& row : table.rows) {
    for (std::size_t index = 0; index < columns.size(); ++index) {
      const std::string& cell = row.cells[layout.values[index]];
      if (isText(*columns[index].type) &&
          std::ranges::any_of(cell, [](unsigned char byte) { return byte >= 0x80; })) {
        printRaw(concat(table.place(row), ": warning: the file is not UTF-8, so ", quoted(cell),
                        " was read as Windows-1252; save it as UTF-8, or set `code_page` in stc.toml\n"));
        return;
      }
    }
  }
}

/// Of two values for one variable and scan, the program sees only the last, so a pulse can vanish.
void warnOfUnseenValue(const CsvTable& table, const Scenario& scenario) {
  std::vector<const Scenario::Cell*> latest(scenario.columns().size());
  for (const Scenario::Cell& cell : scenario.cells()) {
    const Scenario::Cell* earlier = std::exchange(latest[cell.column], &cell);
    if (earlier != nullptr && earlier->cycle == cell.cycle && earlier->value != cell.value) {
      printRaw(concat(table.path, ':', earlier->line, ": warning: no scan sees this value of ",
                      quoted(scenario.columns()[cell.column].name), ", because line ", cell.line,
                      " replaces it before cycle ", cell.cycle, "; put the rows at least one scan apart\n"));
      return;
    }
  }
}

} // namespace

Scenario::Scenario(const CsvTable& table, Use use) {
  // Each cell holds a whole value, which for a string is far longer than its text.
  constexpr std::size_t mostBytes = std::size_t{256} << 20;
  std::size_t bytes = 0;
  const CsvRow* current = &table.header;
  try {
    const Layout layout = layoutOf(table);
    columns_ = columnsOf(table, layout, use);
    if (table.codePageGuessed) {
      warnOfGuessedCodePage(table, layout, columns_);
    }
    const DecimalMarks marks = marksOf(table, layout, columns_);
    ClockColumn clock = *ClockColumn::headed(table.header.cells[layout.clock]);
    for (const CsvRow& row : table.rows) {
      current = &row;
      const std::string when = marks.normalise(row.cells[layout.clock], clock.namesUnit());
      const auto isEmpty = [&](std::size_t index) { return row.cells[index].empty(); };
      if (when.empty() && std::ranges::all_of(layout.values, isEmpty)) {
        continue;
      }
      const int64_t cycle = clock.cycleOf(when, table.place(row));
      length_ = std::max(length_, cycle + (cycle < INT64_MAX ? 1 : 0));
      for (uint32_t column = 0; column < columns_.size(); ++column) {
        const std::string& cell = row.cells[layout.values[column]];
        if ((isText(*columns_[column].type) ? cell : trim(cell)).empty()) {
          continue;
        }
        cells_.push_back({cycle, column, row.line, cellValue(columns_[column], cell, marks)});
        if (use == Use::Inputs) {
          checkStandingWrite(columns_[column], cells_.back().value);
        }
        bytes += 2 * sizeof(Cell) + columns_[column].size();
        if (bytes > mostBytes) {
          throw Error(concat("the values pass the limit of ", mostBytes >> 20,
                             " MB; keep only the cells that change"));
        }
      }
    }
  } catch (const Error& error) {
    throw Error(error.what(), Exit::BadInput, table.place(*current));
  }
  std::ranges::stable_sort(cells_, {}, &Cell::cycle);
  if (use == Use::Inputs) {
    warnOfUnseenValue(table, *this);
  }
}

} // namespace stc::rt
