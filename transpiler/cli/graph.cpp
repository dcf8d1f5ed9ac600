#include "cli/project_arguments.hpp"
#include "draw/chart_drawing.hpp"
#include "draw/network_drawing.hpp"
#include "lower/taps.hpp"
#include "project/files.hpp"

#include <algorithm>

namespace stc::cli {
namespace {

struct Picture {
  std::string name;
  std::string svg;
};

/// The project's own charts and drawings, without its libraries'.
std::vector<Picture> drawProject(project::Compilation& compilation) {
  syntax::Project& tree = compilation.tree;
  sema::addLibraries(tree, compilation.settings.dialect, compilation.sources, compilation.diagnostics);
  lowering::numberTaps(tree);
  std::vector<Picture> pictures;
  for (draw::ChartDrawing& chart : draw::drawCharts(tree, compilation.diagnostics)) {
    if (chart.unit->scope.origin == syntax::Origin::Project) {
      pictures.push_back({chart.name, std::move(chart.svg)});
    }
  }
  const lowering::UnitIndex units(tree);
  for (const draw::FoundNetwork& found : draw::findNetworks(tree)) {
    if (found.origin == syntax::Origin::Project) {
      pictures.push_back({found.name, draw::wholeSvg(draw::drawNetwork(*found.network, units), found.name)});
    }
  }
  return pictures;
}

class Graph final : public Command {
public:
  Usage usage() override {
    return {
        .name = "graph",
        .summary = "Draw each SFC, ladder and block diagram as SVG",
        .options = project_.options(
            {{"-o,--output", "PATH", "A folder; or, for a project with one drawing, an .svg file", &output_},
             project_.buildFolderOption()}),
        .examples = {{"stc graph elevator", "Write elevator/build/POU.svg for each drawing."}}};
  }

  Status run() override {
    project::Compilation compilation;
    std::vector<Picture> drawings;
    if (compilation.open(project_.path, project_.overrides) && compilation.parse()) {
      drawings = drawProject(compilation);
    }
    printDiagnostics(compilation.diagnostics);
    if (compilation.diagnostics.hasErrors()) {
      return Status::Errors;
    }
    if (drawings.empty()) {
      throw Failure("the project has no sequential function chart, ladder or block diagram to draw");
    }

    const std::filesystem::path output =
        output_.empty() ? compilation.project.buildFolder().string() : output_;
    const bool isFile = sameName(output.extension().string(), ".svg");
    if (isFile && drawings.size() > 1) {
      throw Failure(
          fmt::format("the project has {} drawings, so --output must name a folder", drawings.size()),
          Status::Usage);
    }
    for (Picture& picture : drawings) {
      // An imported name may hold anything.
      std::ranges::replace(picture.name, '/', '_');
      const std::filesystem::path file = isFile ? output : output / (picture.name + ".svg");
      project::refuseToReplaceSource(file);
      project::writeFile(file, picture.svg);
      fmt::print("{}\n", file.string());
    }
    return Status::Fine;
  }

private:
  ProjectArguments project_;
  std::string output_;
};

} // namespace

std::unique_ptr<Command> makeGraph() {
  return std::make_unique<Graph>();
}

} // namespace stc::cli
