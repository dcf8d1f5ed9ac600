#include "monitor/drawings.hpp"

#include <array>
#include <map>

namespace stc::monitor {
namespace {

nlohmann::json describeSignals(const std::vector<draw::WireSignal>& signals) {
  constexpr std::array kinds{"tap", "and", "or", "not", "first"};
  nlohmann::json list = nlohmann::json::array();
  for (const draw::WireSignal& signal : signals) {
    nlohmann::json& row =
        list.emplace_back(nlohmann::json::array({kinds[static_cast<std::size_t>(signal.kind)]}));
    for (const std::size_t operand : signal.operands) {
      row.push_back(operand);
    }
  }
  return list;
}

} // namespace

nlohmann::json describeDrawings(const std::vector<draw::FoundNetwork>& networks,
                                const project::Compilation& compilation) {
  namespace fs = std::filesystem;
  const fs::path root = fs::absolute(compilation.project.root / ".").lexically_normal();
  std::map<std::string, std::string> relativePaths;
  const auto pathOf = [&](const SourceFile& file) {
    const auto [entry, isNew] = relativePaths.try_emplace(file.path);
    if (isNew) {
      entry->second = fs::absolute(file.path).lexically_normal().lexically_proximate(root).string();
    }
    return entry->second;
  };

  const lowering::UnitIndex units(compilation.tree);
  nlohmann::json drawings = nlohmann::json::array();
  for (const draw::FoundNetwork& found : networks) {
    const draw::NetworkDrawing drawing = draw::drawNetwork(*found.network, units);
    nlohmann::json strips = nlohmann::json::array();
    for (const draw::NetworkDrawing::Strip& strip : drawing.strips) {
      nlohmann::json places = nlohmann::json::array();
      for (const std::size_t index : strip.elements) {
        const syntax::Element& element = found.network->elements[index];
        if (const SourceFile* file = element.where.file) {
          places.push_back({index, pathOf(*file), element.where.line, file->element,
                            element.text.empty() ? element.name : element.text});
        }
      }
      strips.push_back({{"height", strip.height}, {"svg", strip.svg}, {"places", std::move(places)}});
    }
    drawings.push_back({{"name", found.name},
                        {"block", found.block},
                        {"pou", found.pou},
                        {"tapCount", found.tapCount},
                        {"locals", found.locals},
                        {"width", drawing.width},
                        {"strips", std::move(strips)},
                        {"signals", describeSignals(drawing.signals)}});
  }
  return drawings;
}

} // namespace stc::monitor
