// Entities in words, for hover, signature help and completion.
#pragma once

#include "lsp/cursor.hpp"

namespace stc::lsp {

struct Pin {
  std::string name;
  /// Empty for a pin of a generic function.
  std::string typeText;
  syntax::Section section = syntax::Section::Input;
  Location declaration;
  const ir::Type* type = nullptr;
};

/// Nothing for what cannot be called. An instance has its block's pins.
std::optional<std::vector<Pin>> pinsOf(const Entity& entity);
/// What the cursor's call calls, or nothing.
std::optional<Entity> calleeOf(const Request& request, const Names& names, const Cursor::Call& call);

/// The type that it has or returns; empty for none.
std::string typeTextOf(const Entity& entity);
std::string spelled(const syntax::TypeSpecPtr& type);
std::string_view keywordOf(syntax::Section section);
std::string_view keywordOf(syntax::UnitKind kind);

/// The comment on a declaration, without its marks; empty for none.
std::string commentOn(const Analysis& analysis, const Location& declaration);
/// That comment, or for a built-in function what it does.
std::string documentationOf(const Analysis& analysis, const Entity& entity);
std::string_view builtinSummary(std::string_view name);

} // namespace stc::lsp
