#include "sema/declarations/symbols.hpp"

#include "sema/plc_library.hpp"
#include "syntax/libraries.hpp"

#include <algorithm>

namespace stc::sema {
namespace {

/// Of the declarations of one name, a scope sees those with the highest rank, and none with this one.
constexpr int invisible = -1;

int visibilityRank(const Symbol& symbol, const syntax::Scope& from) {
  using enum syntax::Origin;
  switch (symbol.origin) {
  case StandardLibrary:
    return isPlcLibraryName(symbol.name) ? 0 : 2;
  case DialectLibrary:
    return from.origin != StandardLibrary && symbol.library == from.dialect.library ? 3 : invisible;
  case UserLibrary:
    return from.isBuiltIn() ? invisible : 4;
  case Project:
    // A user's library may use the project's names, but they hide none of any library's.
    return from.isBuiltIn() ? invisible : from.origin == Project ? 5 : 1;
  }
  return invisible;
}

} // namespace

const Symbol* SymbolTable::add(std::string_view name, Symbol* symbol) {
  std::vector<Symbol*>& list = symbols_[std::string(name)];
  const auto earlier = std::ranges::find(list, symbol->origin, &Symbol::origin);
  const Symbol* clash = earlier == list.end() ? nullptr : *earlier;
  // An enumeration may repeat a name by mistake.
  if (list.empty() || list.back() != symbol) {
    list.push_back(symbol);
  }
  return clash;
}

void SymbolTable::collect(std::string_view fullName, const syntax::Scope& from,
                          std::vector<Symbol*>& found) const {
  const auto entry = symbols_.find(fullName);
  if (entry == symbols_.end()) {
    return;
  }
  int best = 0;
  for (const Symbol* symbol : entry->second) {
    best = std::max(best, visibilityRank(*symbol, from));
  }
  // Hundreds of enumerations may have a value of one name, and only an earlier search can have found one.
  const std::vector<Symbol*> earlier = found;
  for (Symbol* symbol : entry->second) {
    if (visibilityRank(*symbol, from) == best && std::ranges::find(earlier, symbol) == earlier.end()) {
      found.push_back(symbol);
    }
  }
}

std::vector<Symbol*> SymbolTable::find(std::string_view name, const syntax::Scope& scope) const {
  std::vector<Symbol*> found;
  constexpr std::string_view standard = "__STANDARD.";
  if (startsWithName(name, standard)) {
    collect(name.substr(standard.size()), {.origin = syntax::Origin::StandardLibrary}, found);
    return found;
  }
  for (std::string_view space = scope.space; !space.empty() && found.empty();) {
    collect(qualified(space, name), scope, found);
    space = space.substr(0, space.rfind('.') == std::string_view::npos ? 0 : space.rfind('.'));
  }
  if (found.empty()) {
    for (const syntax::Name& used : scope.usings) {
      collect(qualified(used.text, name), scope, found);
      collect(qualified(scope.space, qualified(used.text, name)), scope, found);
    }
  }
  if (found.empty()) {
    found = findOutermost(name, scope);
  }
  return found.empty() && name.find('.') != std::string_view::npos ? findPrefixed(name, scope) : found;
}

/// Outside any namespace, and in the libraries that need no prefix. The project's names hide theirs.
std::vector<Symbol*> SymbolTable::findOutermost(std::string_view name, const syntax::Scope& scope) const {
  std::vector<Symbol*> found;
  collect(name, scope, found);
  for (const syntax::LibraryReference& library : librariesOf(scope)) {
    if (library.kind == syntax::LibraryReference::Kind::Source && !library.qualifiedOnly) {
      collect(qualified(library.space, name), scope, found);
    }
  }
  int best = 0;
  for (const Symbol* symbol : found) {
    best = std::max(best, visibilityRank(*symbol, scope));
  }
  std::erase_if(found, [&](const Symbol* symbol) { return visibilityRank(*symbol, scope) < best; });
  return found;
}

/// A name that starts with a library's namespace: `Tc2_System.MEMCPY`.
std::vector<Symbol*> SymbolTable::findPrefixed(std::string_view name, const syntax::Scope& scope) const {
  using enum syntax::Origin;
  std::vector<Symbol*> found;
  const auto search = [&](syntax::LibraryReference::Kind kind, std::string_view space,
                          std::string_view rest) {
    if (kind == syntax::LibraryReference::Kind::Shipped) {
      collect(rest, {.origin = DialectLibrary, .dialect = scope.dialect}, found);
    }
    // What stc lacks of a vendor's library, the user's own library may supply.
    if (found.empty() && !scope.isBuiltIn()) {
      collect(qualified(space, rest), {.origin = UserLibrary, .dialect = scope.dialect}, found);
      std::erase_if(found, [](const Symbol* symbol) { return symbol->origin != UserLibrary; });
    }
  };
  for (const syntax::LibraryReference& library : librariesOf(scope)) {
    if (const std::string_view rest = syntax::afterPrefix(name, library.prefix);
        found.empty() && !rest.empty()) {
      search(library.kind, library.space, rest);
    }
  }
  if (const std::size_t dot = name.find('.'); found.empty() && isShippedPrefix(scope, name.substr(0, dot))) {
    search(syntax::LibraryReference::Kind::Shipped, "", name.substr(dot + 1));
  }
  return found;
}

Symbol* SymbolTable::first(std::string_view name, const syntax::Scope& scope) const {
  const std::vector<Symbol*> found = find(name, scope);
  return found.empty() ? nullptr : found.front();
}

std::vector<std::string> SymbolTable::names() const {
  std::vector<std::string> all;
  for (const auto& [name, list] : symbols_) {
    // stc's own names hold a `$`, which no source can.
    if (name.find('$') == std::string::npos) {
      all.push_back(name);
    }
  }
  return all;
}

} // namespace stc::sema
