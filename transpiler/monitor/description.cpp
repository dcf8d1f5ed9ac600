#include "monitor/description.hpp"

#include "draw/chart_drawing.hpp"
#include "lower/taps.hpp"
#include "monitor/assignments.hpp"
#include "monitor/comments.hpp"
#include "monitor/drawings.hpp"
#include "monitor/empty_instances.hpp"
#include "monitor/machine/machine_view.hpp"
#include "monitor/source_view.hpp"
#include "syntax/scope.hpp"
#include "text/ranges.hpp"

#include <map>
#include <utility>

namespace stc::monitor {
namespace {

/// The type's name, or its elements'.
std::string elementTypeName(const syntax::TypeSpecPtr& type) {
  if (!type) {
    return {};
  }
  if (const auto* array = std::get_if<syntax::ArrayType>(&type->node)) {
    return elementTypeName(array->element);
  }
  const auto* named = std::get_if<syntax::NamedType>(&type->node);
  return named == nullptr ? "" : named->name;
}

void addMembers(Json& members, const std::vector<syntax::Variable>& variables,
                const project::Compilation& compilation) {
  for (const syntax::Variable& variable : variables) {
    members.add(Json::array({variable.name.text, elementTypeName(variable.type),
                             commentOf(variable, compilation), variable.address}));
  }
}

Json describeType(const std::string& name, const std::string& base,
                  const std::vector<syntax::Variable>& variables, const project::Compilation& compilation) {
  Json members = Json::array();
  addMembers(members, variables, compilation);
  return Json::object({{"name", name}, {"base", base}, {"members", members}});
}

Json describeTypes(const project::Compilation& compilation) {
  const syntax::Project& tree = compilation.tree;
  Json types = Json::array();
  for (const syntax::Unit& unit : tree.units) {
    if (unit.kind == syntax::UnitKind::Program || unit.kind == syntax::UnitKind::FunctionBlock ||
        unit.kind == syntax::UnitKind::Class) {
      const std::string base = unit.bases.empty() ? "" : unit.bases.front().text;
      types.add(describeType(syntax::qualifiedName(unit), base, unit.variables, compilation));
    }
  }
  for (const syntax::TypeDeclaration& type : tree.types) {
    const auto* structure = type.type ? std::get_if<syntax::StructType>(&type.type->node) : nullptr;
    types.add(structure != nullptr
                  ? describeType(type.name.text, structure->base.text, structure->fields, compilation)
                  : describeType(type.name.text, elementTypeName(type.type), {}, compilation));
  }
  return types;
}

Json describeRoots(const project::Compilation& compilation) {
  const syntax::Project& tree = compilation.tree;
  Json roots = Json::array();
  for (const syntax::Unit& unit : tree.units) {
    if (unit.kind == syntax::UnitKind::Program) {
      roots.add(Json::array({unit.name.text, syntax::qualifiedName(unit)}));
    }
  }
  for (const syntax::GlobalList& list : tree.globals) {
    addMembers(roots, list.variables, compilation);
  }
  for (const syntax::Configuration& configuration : tree.configurations) {
    for (const syntax::Resource& resource : configuration.resources) {
      for (const syntax::ProgramInstance& program : resource.programs) {
        roots.add(Json::array({program.name.text, program.type.text}));
      }
    }
  }
  return roots;
}

Json describeLists(const syntax::Project& tree) {
  return Json::arrayOf(
      transformed(tree.globals, [](const syntax::GlobalList& list) { return lower(list.name); }));
}

/// For each file, the lines at which a unit starts. An empty name stands for what is outside all units.
using UnitStarts = std::map<std::string, std::map<std::uint32_t, std::string>>;

UnitStarts findUnitStarts(const syntax::Project& tree) {
  UnitStarts starts;
  const auto mark = [&](Location where, const std::string& name) {
    if (where.file != nullptr) {
      starts[where.file->path].emplace(where.line, name);
    }
  };
  for (const syntax::Unit& unit : tree.units) {
    mark(unit.name.where, syntax::qualifiedName(unit));
    // ISaGRAF keeps a unit's body apart from its declaration.
    if (const auto* statements = std::get_if<syntax::Statements>(&unit.body)) {
      const SourceFile* file = unit.name.where.file;
      for (const syntax::Statement& statement : *statements) {
        if (std::exchange(file, statement.where.file) != statement.where.file) {
          mark(statement.where, syntax::qualifiedName(unit));
        }
      }
    }
  }
  for (const syntax::TypeDeclaration& type : tree.types) {
    mark(type.name.where, "");
  }
  for (const syntax::Configuration& configuration : tree.configurations) {
    mark(configuration.name.where, "");
  }
  return starts;
}

/// Adds what the compiler's front end knows of a file's text.
void addSourceView(Json& description, const SourceView& view) {
  using Kind = syntax::Span::Kind;
  static const std::map<Kind, const char*> colours{{Kind::Keyword, "keyword"}, {Kind::Number, "literal"},
                                                   {Kind::String, "literal"},  {Kind::Comment, "comment"},
                                                   {Kind::Pragma, "comment"},  {Kind::Inactive, "comment"}};
  Json coloured = Json::array();
  for (const syntax::Span& span : view.spans) {
    if (const auto colour = colours.find(span.kind); colour != colours.end()) {
      const auto [start, end] = span.range;
      coloured.add(Json::array({colour->second, start.line, start.column, end.line, end.column}));
    }
  }
  Json readings = Json::array();
  for (const Reading& reading : view.readings) {
    readings.add(Json::array({reading.end.line, reading.end.column, reading.term}));
  }
  description.set("colours", coloured);
  description.set("readings", readings);
}

Json describeAssignments(const project::Compilation& compilation, TermTable& terms) {
  Json rows = Json::array();
  if (compilation.checked.model == nullptr) {
    return rows;
  }
  std::map<std::string, std::string> paths;
  for (const Assignment& assignment : findAssignments(compilation.tree, *compilation.checked.model, terms)) {
    const SourceFile* file = assignment.where.file;
    if (file == nullptr) {
      continue;
    }
    if (!paths.contains(file->path)) {
      paths[file->path] = compilation.project.relativePath(file->path);
    }
    rows.add(Json::object({{"unit", assignment.unit},
                           {"remark", assignment.remark},
                           {"file", paths[file->path]},
                           {"line", assignment.where.line},
                           {"element", file->element},
                           {"target", assignment.target},
                           {"value", assignment.value},
                           {"conditions", Json::arrayOf(assignment.conditions)},
                           {"isInLoop", assignment.isInLoop}}));
  }
  return rows;
}

/// A view with errors is still shown, without the bindings that have them.
void addMachineViews(Json& project, project::Compilation& compilation, TermTable& terms) {
  Json views = Json::array();
  Json problems = Json::array();
  if (compilation.checked.program != nullptr) {
    Diagnostics diagnostics;
    views = readMachineViews(compilation, terms, diagnostics);
    for (const Diagnostic& problem : diagnostics.sorted()) {
      if (problem.severity == Severity::Error) {
        problems.add(split(render(problem, false), '\n').front());
      }
    }
  } else if (!compilation.project.filesOf(project::FileKind::MachineView).empty()) {
    problems.add("The view cannot be bound while the project has errors; run `stc check`.");
  }
  project.set("views", views);
  project.set("viewProblems", problems);
}

Json describeFiles(const project::Compilation& compilation, UnitStarts starts, TermTable& terms) {
  const sema::Model* model = compilation.checked.model.get();
  Json files = Json::array();
  for (const SourceFile& file : compilation.sources.loaded()) {
    Json units = Json::array();
    for (const auto& [line, name] : starts[file.path]) {
      units.add(Json::object({{"line", line}, {"name", name}}));
    }
    Json description = Json::object(
        {{"path", compilation.project.relativePath(file.path)}, {"text", file.text()}, {"units", units}});
    addSourceView(description, model == nullptr ? SourceView()
                                                : viewOf(file, *model, compilation.settings.dialect, terms));
    files.add(description);
  }
  return files;
}

} // namespace

std::string describeProject(project::Compilation& compilation, bool readOnly) {
  lowering::numberTaps(compilation.tree);
  const std::vector<draw::FoundNetwork> networks = draw::findNetworks(compilation.tree);
  Json charts = Json::array();
  for (const draw::ChartDrawing& chart : draw::drawCharts(compilation.tree, compilation.diagnostics)) {
    Json steps = Json::array();
    for (const syntax::Step& step : chart.chart->steps) {
      // In precompiled code a step's X is no mirror: writing it moves the chart.
      if (!chart.unit->recoveredChart) {
        steps.add(step.name.text);
      }
    }
    charts.add(Json::object({{"name", chart.name},
                             {"steps", steps},
                             {"unit", syntax::qualifiedName(*chart.unit)},
                             {"tapCount", chart.unit->taps.list.size()},
                             {"svg", chart.svg}}));
  }
  Json project = Json::object({{"name", compilation.project.name},
                               {"sources", compilation.sourceHash()},
                               {"readOnly", readOnly},
                               {"types", describeTypes(compilation)},
                               {"roots", describeRoots(compilation)},
                               {"lists", describeLists(compilation.tree)},
                               {"charts", charts}});
  // Checking rewrites the tree, so it comes last. Its errors only leave names without values.
  UnitStarts starts = findUnitStarts(compilation.tree);
  compilation.check(sema::Purpose::Check);
  project.set("drawings", describeDrawings(networks, compilation));
  TermTable terms;
  project.set("files", describeFiles(compilation, std::move(starts), terms));
  project.set("assignments", describeAssignments(compilation, terms));
  project.set("emptyInstances", compilation.checked.program == nullptr
                                    ? Json::array()
                                    : describeEmptyInstances(*compilation.checked.program));
  addMachineViews(project, compilation, terms);
  project.set("terms", terms.asJson());
  Json addresses = Json::object({});
  for (const sema::IoPoint& point : compilation.checked.points) {
    addresses.set(lower(point.name), point.address);
  }
  project.set("addresses", addresses);
  return project.text();
}

} // namespace stc::monitor
