// Reports names that nothing declares, with a suggestion where one is likely.
#include "sema/declarations/closed_libraries.hpp"
#include "sema/declarations/declarations.hpp"
#include "sema/expressions/expressions.hpp"
#include "sema/expressions/unsupported_names.hpp"
#include "text/join.hpp"
#include "text/ranges.hpp"

#include <algorithm>

namespace stc::sema {
namespace {

void addMemberNames(const Type* type, std::vector<std::string>& names) {
  for (; type != nullptr; type = type->base) {
    for (const auto& [name, member] : type->members) {
      if (!member->hidden) {
        names.push_back(name);
      }
    }
    for (const auto& [key, method] : type->methods) {
      names.push_back(memberNameOf(*method));
    }
  }
}

} // namespace

std::vector<std::string> visibleNames(const Binder& binder) {
  std::vector<std::string> names = binder.context.globals.names();
  std::ranges::copy(binder.context.enumerators.names(), std::back_inserter(names));
  if (binder.unit != nullptr) {
    for (const auto& [name, variable] : binder.unit->names) {
      names.push_back(name);
    }
  }
  addMemberNames(binder.self, names);
  names.insert(names.end(), {"TRUE", "FALSE"});
  return names;
}

void reportUnknown(Binder& binder, const NameKind& kind, std::string_view name, Location where,
                   const std::function<std::vector<std::string>()>& candidates) {
  Context& context = binder.context;
  // One cause, one message: a unit's further uses of the name are not reported.
  const std::string key = fmt::format(
      "{} {} {}", binder.unit == nullptr || kind.isReportedOnce ? "" : binder.unit->name, kind.words, name);
  if (name.empty() || context.project.droppedNames.contains(name) ||
      !context.reportedNames.insert(key).second) {
    return;
  }
  const auto isMisspelt = [&] { return !suggestion(name.substr(name.rfind('.') + 1), candidates()).empty(); };
  if ((kind.mayBeVendors || kind.mayBeInLibrary) && !name.starts_with("__") &&
      noteClosedName(binder, name, where, isMisspelt)) {
    return;
  }
  // Vendors reserve the names that start with two underscores.
  const bool mayBeKnown = kind.mayBeVendors || name.starts_with("__");
  if (const std::string known = mayBeKnown ? describeUnsupported(name) : ""; !known.empty()) {
    binder.error(code::unsupported, where, "{}", known);
    return;
  }
  NearestName nearest(name);
  if (context.suggestionsLeft > 0) {
    --context.suggestionsLeft;
    nearest = nearestName(name, candidates());
  }
  const std::string hint = nearest.suggestion();
  binder.error(code::unknownName, where, "unknown {} `{}`{}", kind.words, name,
               hint.empty() ? "; " + kind.wayOut : hint);
  context.diagnostics.suggest(name, nearest.best());
}

bool reportUnknownInPrefix(Binder& binder, const std::vector<syntax::Name>& path) {
  const Context& context = binder.context;
  if (path.size() < 2 || context.suggestionsLeft == 0) {
    return false;
  }
  std::vector<std::string> names;
  for (const SymbolTable* table : {&context.listedGlobals, &context.globals, &context.declarations}) {
    std::ranges::copy(table->names(), std::back_inserter(names));
  }
  // After each known part, `names` holds what may follow it.
  std::string prefix;
  std::size_t known = 0;
  for (; known + 1 < path.size(); ++known) {
    std::vector<std::string> rests;
    for (const std::string& name : names) {
      if (startsWithName(name, path[known].text + ".")) {
        rests.push_back(name.substr(path[known].text.size() + 1));
      }
    }
    if (rests.empty()) {
      break;
    }
    names = std::move(rests);
    prefix = qualified(prefix, path[known].text);
  }
  const syntax::Name& missing = path[known];
  const auto isMissing = [&](const std::string& name) { return sameName(name, missing.text); };
  if (known == 0 || std::ranges::any_of(names, isMissing)) {
    return false;
  }
  reportUnknown(binder, {"name in " + prefix}, missing.text, missing.where, [&] { return names; });
  return true;
}

void reportUnknownMember(Binder& binder, const Type& type, const syntax::Name& name) {
  NameKind kind{"member of " + describe(type)};
  if (type.unit != nullptr && type.scope->isBuiltIn()) {
    kind.wayOut = "its parameters are " + join(transformed(type.unit->pins, &Variable::name));
  }
  reportUnknown(binder, kind, name.text, name.where, [&] {
    std::vector<std::string> names;
    addMemberNames(&type, names);
    return names;
  });
}

} // namespace stc::sema
