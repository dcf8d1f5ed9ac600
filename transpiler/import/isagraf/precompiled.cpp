#include "import/isagraf/precompiled.hpp"

#include "import/fields.hpp"
#include "import/isagraf/recovered_chart.hpp"
#include "import/isagraf/rewrite.hpp"
#include "syntax/make.hpp"

namespace stc::importing::isagraf {

using namespace syntax;

namespace {

bool isNumbered(std::string_view name, std::string_view prefix) {
  return startsWithName(name, prefix) && numberIn(name.substr(prefix.size()));
}

std::optional<ValueType> generatedType(std::string_view name) {
  if (sameName(name, "SFC_EVOL") || isNumbered(name, "GT")) {
    return ValueType::Boolean;
  }
  const auto parts = split(name, '.');
  if (parts.size() == 2 && isNumbered(parts[0], "GS") &&
      (sameName(parts[1], "X") || sameName(parts[1], "T"))) {
    return sameName(parts[1], "X") ? ValueType::Boolean : ValueType::Timer;
  }
  return std::nullopt;
}

} // namespace

Fragment sourceText(const SourceFile& file) {
  const Fragment whole{file.text(), {&file, 1, 1}};
  const std::string_view marker = "#combinatory";
  const std::string_view text = trim(whole.text);
  if (!startsWithName(text, marker)) {
    return whole;
  }
  return within(whole, whole.text.substr(text.data() - whole.text.data() + marker.size()));
}

void parseBody(Unit& unit, Fragment code, const ParseOptions& options, Diagnostics& diagnostics) {
  const std::size_t errorsBefore = diagnostics.errorCount();
  unit.body = parseStatements(code, options, diagnostics);
  unit.damaged = diagnostics.errorCount() > errorsBefore;
  if (!unit.damaged) {
    recoverChart(unit);
  }
}

void declareChartVariables(Unit& chart, std::vector<Variable>& globals) {
  NameSet declared;
  for (const Variable& variable : chart.variables) {
    declared.insert(variable.name.text);
  }
  // The generated code assigns each of them, so a misspelt step in a condition stays undeclared.
  forEachTarget(chart.body, [&](const Expression& target) {
    const std::string name = upper(dottedName(target));
    if (const auto type = generatedType(name); type && declared.insert(name).second) {
      chart.variables.push_back(makeVariable({name, target.where}, *type));
    }
  });
  for (const char* suffix : {".Q", ".S"}) {
    globals.push_back(makeVariable({chart.name.text + suffix, chart.name.where}, ValueType::Integer));
  }
}

} // namespace stc::importing::isagraf
