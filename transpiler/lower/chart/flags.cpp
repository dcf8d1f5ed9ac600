#include "lower/chart/flags.hpp"

#include "lower/chart/scope.hpp"
#include "syntax/make.hpp"
#include "syntax/scope.hpp"
#include "text/codes.hpp"
#include "text/diagnostics.hpp"

namespace stc::lowering {
namespace {

/// The variables in the unit's sight whose names start like a flag's.
NameMap<const syntax::Variable*> candidateFlags(const syntax::Unit& owner, const syntax::Project& project) {
  NameMap<const syntax::Variable*> found;
  const auto add = [&](const std::vector<syntax::Variable>& variables) {
    for (const syntax::Variable& variable : variables) {
      if (sameName(std::string_view(variable.name.text).substr(0, 3), "SFC")) {
        found.emplace(variable.name.text, &variable);
      }
    }
  };
  for (const syntax::Unit* unit : inheritanceChain(owner, project)) {
    add(unit->variables);
  }
  for (const std::string& space : syntax::visibleNamespaces(owner.scope)) {
    for (const syntax::GlobalList& list : project.globals) {
      if (sameName(list.scope.space, space)) {
        add(list.variables);
      }
    }
  }
  return found;
}

} // namespace

ChartFlags findChartFlags(const syntax::Chart& chart, const syntax::Unit& owner,
                          const syntax::Project& project, Diagnostics& diagnostics) {
  NameMap<const syntax::Variable*> candidates = candidateFlags(owner, project);
  std::erase_if(candidates, [&](const auto& entry) { return chart.unusedFlags.contains(entry.first); });
  std::vector<std::string_view> missing{"SFCTip", "SFCTipMode", "SFCErrorAnalyzation",
                                        "SFCErrorAnalyzationTable"};
  if (!chart.inCodesysOrder) {
    missing.insert(missing.end(),
                   {"SFCError", "SFCEnableLimit", "SFCErrorStep", "SFCErrorPOU", "SFCQuitError"});
  }
  for (const std::string_view ignored : missing) {
    if (const auto found = candidates.find(ignored); found != candidates.end()) {
      diagnostics.report(code::ignoredChartFlag, found->second->name.where,
                         "stc has no SFC flag `{}`, so this is an ordinary variable", ignored);
      candidates.erase(found);
    }
  }
  const auto flag = [&](std::string_view name, std::string_view type) -> syntax::ExpressionPtr {
    const auto found = candidates.find(name);
    if (found == candidates.end()) {
      return nullptr;
    }
    const syntax::Variable& variable = *found->second;
    if (!mayHaveType(variable, type, project)) {
      diagnostics.report(code::chartFlagType, variable.name.where, "the SFC flag `{}` must be a {}", name,
                         type);
      return nullptr;
    }
    return syntax::Make(variable.name.where).name(variable.name.text);
  };
  return {flag("SFCInit", "BOOL"),        flag("SFCReset", "BOOL"),         flag("SFCPause", "BOOL"),
          flag("SFCTrans", "BOOL"),       flag("SFCCurrentStep", "STRING"), flag("SFCError", "BOOL"),
          flag("SFCEnableLimit", "BOOL"), flag("SFCErrorStep", "STRING"),   flag("SFCErrorPOU", "STRING"),
          flag("SFCQuitError", "BOOL")};
}

} // namespace stc::lowering
