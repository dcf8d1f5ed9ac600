// Namespaces: which ones a declaration sees, and which lie in which.
#pragma once

#include "syntax/tree.hpp"

namespace stc::syntax {

/// `space.name`, or the name alone outside any namespace.
std::string qualified(std::string_view space, std::string_view name);

inline std::string qualifiedName(const Unit& unit) {
  return qualified(unit.scope.space, unit.name.text);
}

/// Whether a namespace is another one, or lies inside it. Every namespace lies in the empty one.
bool liesWithin(std::string_view space, std::string_view outer);

/// The namespaces whose names need no prefix in a scope, nearest first. Those of its libraries follow the
/// empty one.
std::vector<std::string> visibleNamespaces(const Scope& scope);

} // namespace stc::syntax
