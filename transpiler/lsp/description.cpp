#include "lsp/description.hpp"

#include "sema/builtins/builtins.hpp"
#include "syntax/comment_text.hpp"
#include "text/overloaded.hpp"

#include <array>

namespace stc::lsp {
namespace {

std::string typeTextOf(const ir::Variable& variable) {
  const bool isKnown = variable.type != nullptr && !variable.type->is(ir::TypeKind::Error);
  return isKnown                      ? ir::describe(*variable.type)
         : variable.syntax != nullptr ? spelled(variable.syntax->type)
                                      : "";
}

std::vector<Pin> builtinPinsOf(std::string_view name) {
  std::vector<Pin> pins;
  for (const std::string_view pin : split(sema::builtinPins(name).value_or("IN"), ' ')) {
    if (!pin.empty()) {
      pins.push_back({std::string(pin.substr(0, pin.find_first_of(".?")))});
    }
  }
  return pins;
}

} // namespace

std::optional<std::vector<Pin>> pinsOf(const Entity& entity) {
  const ir::Unit* unit = entity.unit;
  if (entity.variable != nullptr && entity.type != nullptr) {
    const ir::Type* type = entity.type;
    while (type->is(ir::TypeKind::Array, ir::TypeKind::Reference, ir::TypeKind::Pointer) &&
           type->element != nullptr) {
      type = type->element;
    }
    unit = type->is(ir::TypeKind::Block) ? type->unit : nullptr;
  }
  std::vector<Pin> pins;
  if (unit != nullptr && !unit->pins.empty()) {
    for (const ir::Variable* pin : unit->pins) {
      pins.push_back({pin->name, typeTextOf(*pin), pin->section, pin->where, pin->type});
    }
  } else if (entity.syntax != nullptr) {
    using enum syntax::Section;
    for (const syntax::Variable& pin : entity.syntax->variables) {
      if (pin.section == Input || pin.section == Output || pin.section == InOut) {
        pins.push_back({pin.name.text, spelled(pin.type), pin.section, pin.name.where});
      }
    }
  } else if (unit == nullptr) {
    return entity.kind == Entity::Kind::Function ? std::optional(builtinPinsOf(entity.name)) : std::nullopt;
  }
  return entity.kind == Entity::Kind::Property ? std::nullopt : std::optional(pins);
}

std::optional<Entity> calleeOf(const Request& request, const Names& names, const Cursor::Call& call) {
  const std::vector<Entity> chain =
      names.resolve(call.callee, [](const Entity& entity) { return pinsOf(entity).has_value(); });
  if (!chain.empty()) {
    return chain.back();
  }
  const std::optional<Entity> builtin = builtinEntity(request.model, call.callee.back().name);
  return builtin && builtin->kind == Entity::Kind::Function ? builtin : std::nullopt;
}

std::string typeTextOf(const Entity& entity) {
  if (entity.variable != nullptr) {
    return typeTextOf(*entity.variable);
  }
  if (entity.isType() || entity.kind == Entity::Kind::Program || entity.kind == Entity::Kind::Step) {
    return {};
  }
  if (entity.type != nullptr) {
    return ir::describe(*entity.type);
  }
  return entity.syntax == nullptr ? "" : spelled(entity.syntax->result);
}

std::string spelled(const syntax::TypeSpecPtr& type) {
  if (type == nullptr) {
    return {};
  }
  return std::visit(
      Overloaded{[](const syntax::NamedType& named) { return named.name; },
                 [](const syntax::SubrangeType& subrange) { return subrange.base; },
                 [](const syntax::ArrayType& array) { return "ARRAY OF " + spelled(array.element); },
                 [](const syntax::PointerType& pointer) {
                   return (pointer.isReference ? "REFERENCE TO "
                           : pointer.isTyped   ? "REF_TO "
                                               : "POINTER TO ") +
                          spelled(pointer.target);
                 },
                 [](const auto& /*spelled out*/) { return std::string(); }},
      type->node);
}

std::string_view keywordOf(syntax::Section section) {
  constexpr std::array keywords{"VAR",          "VAR_INPUT",  "VAR_OUTPUT", "VAR_IN_OUT", "VAR_TEMP",
                                "VAR_EXTERNAL", "VAR_GLOBAL", "VAR_STAT",   "VAR_INST"};
  static_assert(keywords.size() == static_cast<std::size_t>(syntax::Section::Instance) + 1);
  return keywords.at(static_cast<std::size_t>(section));
}

std::string_view keywordOf(syntax::UnitKind kind) {
  constexpr std::array keywords{"FUNCTION", "FUNCTION_BLOCK", "PROGRAM", "CLASS", "INTERFACE", "METHOD",
                                "PROPERTY", "PROPERTY",       "TEST",    "SETUP", "TEARDOWN"};
  static_assert(keywords.size() == static_cast<std::size_t>(syntax::UnitKind::Teardown) + 1);
  return keywords.at(static_cast<std::size_t>(kind));
}

std::string commentOn(const Analysis& analysis, const Location& declaration) {
  const syntax::File* tree = declaration.file == nullptr ? nullptr : analysis.tree(*declaration.file);
  syntax::File library;
  if (tree == nullptr && declaration.file != nullptr && declaration.file->path.starts_with('<')) {
    Diagnostics ignored;
    library = syntax::parseFile(*declaration.file, {.origin = syntax::Origin::StandardLibrary}, ignored);
    tree = &library;
  }
  return tree == nullptr ? "" : syntax::commentTextOn(*tree, declaration.position());
}

std::string documentationOf(const Analysis& analysis, const Entity& entity) {
  if (entity.kind == Entity::Kind::Function && entity.declaration.file == nullptr) {
    return std::string(builtinSummary(entity.name));
  }
  return entity.kind == Entity::Kind::Namespace ? "" : commentOn(analysis, entity.declaration);
}

} // namespace stc::lsp
