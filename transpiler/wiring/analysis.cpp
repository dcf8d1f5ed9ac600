#include "wiring/analysis.hpp"

#include "runtime/shared/recording_header.hpp"
#include "text/codes.hpp"
#include "wiring/published.hpp"
#include "wiring/server_map.hpp"

namespace stc::wiring {
namespace {

/// The PLC would refuse to start.
void checkRecordingSize(const project::Compilation& compilation, Diagnostics& diagnostics) {
  const project::Configuration& configuration = compilation.configuration;
  const auto needed =
      static_cast<std::int64_t>(rt::smallestRecording(compilation.checked.program->stateSize));
  if (!configuration.recordFile.empty() && configuration.recordSize.value_or(needed) < needed) {
    diagnostics.report(code::settingValue, configuration.recordSizeWhere,
                       "a recording of this program needs {}kB at least; raise `size`, or remove it",
                       needed / 1000 + 1);
  }
}

} // namespace

Wiring wireProject(const project::Compilation& compilation, WiringUse use, Diagnostics& diagnostics) {
  const project::Configuration& configuration = compilation.configuration;
  Wiring wiring = wire(compilation.checked.points, configuration, use, diagnostics);
  if (configuration.server) {
    wiring.server =
        mapServer(*compilation.checked.program, *configuration.server, wiring.analogs, diagnostics);
  }
  if (configuration.mqtt) {
    checkPublished(*compilation.checked.program, *configuration.mqtt, diagnostics);
  }
  // For any other use, the state may hold plant models and tests.
  if (use == WiringUse::Build) {
    checkRecordingSize(compilation, diagnostics);
  }
  return wiring;
}

std::optional<Wiring> checkAndWire(project::Compilation& compilation, sema::Purpose purpose, bool coverage) {
  if (!compilation.check(purpose, coverage)) {
    return std::nullopt;
  }
  const WiringUse use = purpose == sema::Purpose::Hardware ? WiringUse::Build : WiringUse::Check;
  Wiring wiring = wireProject(compilation, use, compilation.diagnostics);
  if (compilation.diagnostics.hasErrors()) {
    return std::nullopt;
  }
  return wiring;
}

std::optional<Wiring> analyse(project::Compilation& compilation, const std::filesystem::path& argument,
                              const project::Overrides& overrides, sema::Purpose purpose) {
  if (!compilation.open(argument, overrides)) {
    return std::nullopt;
  }
  compilation.parse();
  return checkAndWire(compilation, purpose);
}

} // namespace stc::wiring
