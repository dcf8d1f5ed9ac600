#include "monitor/description.hpp"

#include "draw/chart_drawing.hpp"
#include "lower/taps.hpp"
#include "monitor/drawings.hpp"
#include "monitor/source_view.hpp"
#include "text/ranges.hpp"

#include <nlohmann/json.hpp>

#include <map>

namespace stc::monitor {
namespace {

using Json = nlohmann::json;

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

void addMembers(Json& members, const std::vector<syntax::Variable>& variables) {
  for (const syntax::Variable& variable : variables) {
    members.push_back(Json::array({variable.name.text, elementTypeName(variable.type)}));
  }
}

Json describeType(const std::string& name, const std::string& base,
                  const std::vector<syntax::Variable>& variables) {
  Json type{{"name", name}, {"base", base}, {"members", Json::array()}};
  addMembers(type["members"], variables);
  return type;
}

Json describeTypes(const syntax::Project& tree) {
  Json types = Json::array();
  for (const syntax::Unit& unit : tree.units) {
    if (unit.kind == syntax::UnitKind::Program || unit.kind == syntax::UnitKind::FunctionBlock ||
        unit.kind == syntax::UnitKind::Class) {
      const std::string base = unit.bases.empty() ? "" : unit.bases.front().text;
      types.push_back(describeType(draw::qualifiedName(unit), base, unit.variables));
    }
  }
  for (const syntax::TypeDeclaration& type : tree.types) {
    const auto* structure = type.type ? std::get_if<syntax::StructType>(&type.type->node) : nullptr;
    types.push_back(structure != nullptr
                        ? describeType(type.name.text, structure->base.text, structure->fields)
                        : describeType(type.name.text, elementTypeName(type.type), {}));
  }
  return types;
}

Json describeRoots(const syntax::Project& tree) {
  Json roots = Json::array();
  for (const syntax::Unit& unit : tree.units) {
    if (unit.kind == syntax::UnitKind::Program) {
      roots.push_back(Json::array({unit.name.text, draw::qualifiedName(unit)}));
    }
  }
  for (const syntax::GlobalList& list : tree.globals) {
    addMembers(roots, list.variables);
  }
  for (const syntax::Configuration& configuration : tree.configurations) {
    for (const syntax::Resource& resource : configuration.resources) {
      for (const syntax::ProgramInstance& program : resource.programs) {
        roots.push_back(Json::array({program.name.text, program.type.text}));
      }
    }
  }
  return roots;
}

Json describeLists(const syntax::Project& tree) {
  return transformed(tree.globals, [](const syntax::GlobalList& list) { return lower(list.name); });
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
    mark(unit.name.where, draw::qualifiedName(unit));
    // ISaGRAF keeps a unit's body apart from its declaration.
    if (const auto* statements = std::get_if<syntax::Statements>(&unit.body)) {
      const SourceFile* file = unit.name.where.file;
      for (const syntax::Statement& statement : *statements) {
        if (std::exchange(file, statement.where.file) != statement.where.file) {
          mark(statement.where, draw::qualifiedName(unit));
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
  for (const syntax::Span& span : view.spans) {
    if (const auto colour = colours.find(span.kind); colour != colours.end()) {
      const auto [start, end] = span.range;
      description["colours"].push_back(
          Json::array({colour->second, start.line, start.column, end.line, end.column}));
    }
  }
  for (const Reading& reading : view.readings) {
    description["readings"].push_back(
        Json::array({reading.line, reading.text, reading.path, reading.isMember}));
  }
}

Json describeFiles(const project::Compilation& compilation, UnitStarts starts) {
  const std::filesystem::path root =
      std::filesystem::absolute(compilation.project.root / ".").lexically_normal();
  Json files = Json::array();
  for (const SourceFile& file : compilation.sources.loaded()) {
    Json units = Json::array();
    for (const auto& [line, name] : starts[file.path]) {
      units.push_back({{"line", line}, {"name", name}});
    }
    const std::filesystem::path path = std::filesystem::absolute(file.path).lexically_normal();
    files.push_back({{"path", path.lexically_proximate(root).string()},
                     {"text", file.text()},
                     {"units", units},
                     {"colours", Json::array()},
                     {"readings", Json::array()}});
    if (const sema::Model* model = compilation.checked.model.get()) {
      addSourceView(files.back(), viewOf(file, *model, compilation.settings.dialect));
    }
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
      steps.push_back(step.name.text);
    }
    charts.push_back({{"name", chart.name},
                      {"steps", steps},
                      {"unit", draw::qualifiedName(*chart.unit)},
                      {"tapCount", chart.unit->taps.list.size()},
                      {"svg", chart.svg}});
  }
  Json project{{"name", compilation.project.name},
               {"sources", compilation.sourceHash()},
               {"readOnly", readOnly},
               {"types", describeTypes(compilation.tree)},
               {"roots", describeRoots(compilation.tree)},
               {"lists", describeLists(compilation.tree)},
               {"charts", charts}};
  // Checking rewrites the tree, so it comes last. Its errors only leave names without values.
  UnitStarts starts = findUnitStarts(compilation.tree);
  compilation.check(sema::Purpose::Check);
  project["drawings"] = describeDrawings(networks, compilation);
  project["files"] = describeFiles(compilation, std::move(starts));
  return project.dump(-1, ' ', false, Json::error_handler_t::replace);
}

} // namespace stc::monitor
