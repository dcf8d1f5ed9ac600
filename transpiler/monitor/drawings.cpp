#include "monitor/drawings.hpp"

#include <array>
#include <map>

namespace stc::monitor {
namespace {

using report::Json;

Json describeSignals(const std::vector<draw::WireSignal>& signals) {
  constexpr std::array kinds{"tap", "and", "or", "not", "first"};
  Json list = Json::array();
  for (const draw::WireSignal& signal : signals) {
    Json row = Json::array({kinds[static_cast<std::size_t>(signal.kind)]});
    for (const std::size_t operand : signal.operands) {
      row.add(operand);
    }
    list.add(row);
  }
  return list;
}

} // namespace

Json describeDrawings(const std::vector<draw::FoundNetwork>& networks,
                      const project::Compilation& compilation) {
  std::map<std::string, std::string> relativePaths;
  const auto pathOf = [&](const SourceFile& file) {
    const auto [entry, isNew] = relativePaths.try_emplace(file.path);
    if (isNew) {
      entry->second = compilation.project.relativePath(file.path);
    }
    return entry->second;
  };

  const lowering::UnitIndex units(compilation.tree);
  Json drawings = Json::array();
  for (const draw::FoundNetwork& found : networks) {
    const draw::NetworkDrawing drawing = draw::drawNetwork(*found.network, units);
    Json strips = Json::array();
    for (const draw::NetworkDrawing::Strip& strip : drawing.strips) {
      Json places = Json::array();
      for (const std::size_t index : strip.elements) {
        const syntax::Element& element = found.network->elements[index];
        if (const SourceFile* file = element.where.file) {
          places.add(Json::array({index, pathOf(*file), element.where.line, file->element,
                                  element.text.empty() ? element.name : element.text}));
        }
      }
      strips.add(Json::object({{"height", strip.height}, {"svg", strip.svg}, {"places", std::move(places)}}));
    }
    drawings.add(Json::object({{"name", found.name},
                               {"block", found.block},
                               {"pou", found.pou},
                               {"tapCount", found.tapCount},
                               {"locals", Json::arrayOf(found.locals)},
                               {"width", drawing.width},
                               {"strips", std::move(strips)},
                               {"signals", describeSignals(drawing.signals)}}));
  }
  return drawings;
}

} // namespace stc::monitor
