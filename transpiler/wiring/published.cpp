#include "wiring/published.hpp"

#include "text/codes.hpp"
#include "wiring/variables.hpp"

namespace stc::wiring {

void checkPublished(const ir::Program& program, const project::MqttConfiguration& mqtt,
                    Diagnostics& diagnostics) {
  // A PLC copies them after every scan, and refuses a larger subscription.
  constexpr std::uint64_t mostBytes = std::uint64_t{256} << 10;
  std::uint64_t bytes = 0;
  VariableIndex variables(program);
  for (const auto* names : {&mqtt.publish, &mqtt.writable}) {
    for (const project::PlacedText& name : *names) {
      const std::optional<NamedVariable> variable = variables.find(name.text, name.where, diagnostics);
      if (!variable) {
        continue;
      }
      if (variable->type->isAddress()) {
        diagnostics.report(code::hardwareSetting, name.where,
                           "`{}` is a pointer, which means nothing outside the PLC; list what it points to",
                           variable->name);
      } else if (variable->isConstant && names == &mqtt.writable) {
        diagnostics.report(code::hardwareSetting, name.where, "`{}` is a constant; remove it from `writable`",
                           variable->name);
      } else if (bytes <= mostBytes && bytes + variable->type->size > mostBytes) {
        diagnostics.report(code::hardwareSetting, name.where,
                           "with `{}`, `publish` and `writable` hold more than {} KB; list fewer variables",
                           variable->name, mostBytes >> 10);
      }
      bytes += variable->type->size;
    }
  }
}

} // namespace stc::wiring
