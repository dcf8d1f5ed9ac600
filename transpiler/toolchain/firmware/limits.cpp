#include "toolchain/firmware/limits.hpp"

#include "ir/program.hpp"
#include "ir/walk.hpp"
#include "project/mqtt_configuration.hpp"
#include "text/codes.hpp"

#include <algorithm>
#include <set>

namespace stc::toolchain {
namespace {

/// The library's functions in C++ that only compute. Any other needs something of an operating system.
constexpr std::array<std::string_view, 6> portableNatives{"isagrafTruncate",        "isagrafCharacter",
                                                          "isagrafCodeAt",          "isagrafSystem",
                                                          "isagrafWatchdogExpired", "taskOverruns"};

bool isStcsOwn(const ir::Unit& unit) {
  return unit.scope != nullptr && unit.scope->origin < syntax::Origin::UserLibrary;
}

bool convertsRealAndText(ir::Expr expression) {
  return expression->is(ir::Intrinsic::RealText) || expression->is(ir::Intrinsic::ParseReal) ||
         expression->is(ir::Intrinsic::ParseLongReal);
}

/// Whether a unit of stc's library cannot run in firmware, by itself or through what it calls.
bool needsSystem(ir::Unit& called) {
  return std::ranges::any_of(ir::reachableFrom({&called}), [](const ir::Unit* unit) {
    bool needs = !unit->native.empty() && std::ranges::count(portableNatives, unit->native) == 0;
    ir::forEachExpression(unit->body, [&](ir::Expr part) { needs = needs || convertsRealAndText(part); });
    return needs;
  });
}

void checkCode(const ir::Program& program, Diagnostics& diagnostics) {
  for (const ir::Unit* unit : ir::reachableFrom(program.entries())) {
    if (isStcsOwn(*unit)) {
      continue;
    }
    ir::forEachExpression(unit->body, [&](ir::Expr part) {
      if (convertsRealAndText(part)) {
        diagnostics.report(code::unsupported, part->where,
                           "firmware cannot convert {}; scale the value to an integer, and convert that",
                           part->is(ir::Intrinsic::RealText) ? "a REAL or LREAL to a STRING"
                                                             : "a STRING to a REAL or LREAL");
      } else if (part->is(ir::Op::Call) && isStcsOwn(*part->unit()) && needsSystem(*part->unit())) {
        diagnostics.report(code::unsupported, part->where,
                           "`{}` needs an operating system, and firmware has none; write an {{external}} "
                           "POU that does its job on your board",
                           part->unit()->name);
      }
    });
  }
}

void checkVariables(const ir::Program& program, Diagnostics& diagnostics) {
  for (const ir::Variable& variable : program.variables) {
    // A library's global that nothing uses is never typed.
    if (variable.retain && variable.typed == ir::Progress::Done && !variable.hidden) {
      diagnostics.report(code::unsupported, variable.where,
                         "`{}` is retained, and firmware has no retain file; remove RETAIN or PERSISTENT",
                         variable.name);
    }
  }
  std::set<const ir::Variable*> reported;
  for (const ir::NamedPlace& input : program.inputs) {
    const bool isLimited = input.type->is(ir::TypeKind::Enum) || input.type->isSubrange();
    if (isLimited && reported.insert(input.variable).second) {
      diagnostics.report(code::unsupported, input.variable->where,
                         "firmware cannot keep the input `{}` among the values of {}; declare it as {}, and "
                         "check it in the program",
                         input.name, ir::describe(*input.type), ir::describe(*input.type->element));
    }
  }
}

void checkSettings(project::Compilation& compilation) {
  const auto refuse = [&](Location where, const std::string& what) {
    compilation.diagnostics.report(
        code::unsupported, where,
        "{} needs an operating system, and firmware has none; remove it from stc.toml", what);
  };
  for (const project::Device& device : compilation.configuration.devices) {
    refuse(device.where, fmt::format("the Modbus device `{}`", device.name));
  }
  if (!compilation.configuration.timeZoneRule.empty()) {
    refuse(project::wholeFile(compilation.project.settingsFile, compilation.sources), "the time zone");
  }
  if (compilation.configuration.mqtt) {
    refuse(compilation.configuration.mqtt->where, "the MQTT gateway");
  }
  if (!compilation.configuration.recordFile.empty()) {
    refuse(compilation.configuration.recordWhere, "the flight recorder");
  }
  if (compilation.configuration.server) {
    refuse(project::wholeFile(compilation.project.settingsFile, compilation.sources), "the Modbus server");
  }
}

} // namespace

bool suitsFirmware(project::Compilation& compilation) {
  checkSettings(compilation);
  checkVariables(*compilation.checked.program, compilation.diagnostics);
  checkCode(*compilation.checked.program, compilation.diagnostics);
  return !compilation.diagnostics.hasErrors();
}

} // namespace stc::toolchain
