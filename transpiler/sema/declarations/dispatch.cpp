// Calls that go by an object's class: through an interface, or to an overridden method.
#include "sema/declarations/declarations.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace stc::sema {
namespace {

void addClassId(Context& context, Type& type, std::uint32_t id) {
  Type& root = rootBase(type);
  const bool isFirst = !root.members.contains("class$id");
  Variable* field = addHiddenField(context, root, "class$id", context.types.udint);
  if (isFirst) {
    std::ranges::rotate(root.fields, root.fields.end() - 1);
  }
  type.classId = id;
  Binder binder(context, *type.scope, type.initialiser);
  type.initialiser->body.push_back(
      binder.assign(binder.place(field, type.where), binder.integer(id, context.types.udint, type.where)));
}

/// For each block and interface, the blocks that can stand where it is declared.
using Descendants = std::unordered_map<const Type*, std::vector<Type*>>;

void addDescendant(Descendants& descendants, const Type& ancestor, Type* block) {
  std::vector<Type*>& blocks = descendants[&ancestor];
  if (!blocks.empty() && blocks.back() == block) {
    return;
  }
  blocks.push_back(block);
  for (const Type* interface : ancestor.interfaces) {
    addDescendant(descendants, *interface, block);
  }
  if (ancestor.base != nullptr) {
    addDescendant(descendants, *ancestor.base, block);
  }
}

} // namespace

Unit* dispatcherFor(Context& context, Type& receiver, Unit& method) {
  Unit*& dispatcher = context.dispatchers[{&receiver, &method}];
  if (dispatcher == nullptr) {
    const std::string name =
        method.kind == UnitKind::Body ? receiver.name : qualified(receiver.name, keyOf(method));
    dispatcher = &context.program.units.emplace_back(
        Unit{UnitKind::Dispatcher, name, method.where, &receiver, method.result});
    dispatcher->parameters = method.parameters;
    dispatcher->declared = &method;
  }
  return dispatcher;
}

void resolveDispatch(Context& context) {
  Descendants descendants;
  for (Type* type : context.program.structures) {
    if (type->is(TypeKind::Block) && (type->base != nullptr || !type->interfaces.empty())) {
      addDescendant(descendants, *type, type);
    }
  }
  std::unordered_set<const Type*> tagged;
  for (Unit& unit : context.program.units) {
    if (unit.kind != UnitKind::Dispatcher) {
      continue;
    }
    std::vector<Type*> classes = descendants[unit.self];
    if (unit.self->is(TypeKind::Block) && std::ranges::find(classes, unit.self) == classes.end()) {
      classes.push_back(unit.self);
    }
    for (Type* type : classes) {
      if (!type->unit->syntax->isAbstract) {
        const bool isBody = unit.declared->kind == UnitKind::Body;
        unit.targets.emplace_back(type,
                                  isBody ? type->unit : findMethod(context, *type, keyOf(*unit.declared)));
      }
    }
    const auto overrides = [&](const auto& target) { return target.second != unit.declared; };
    if (!unit.targets.empty() && !std::ranges::any_of(unit.targets, overrides)) {
      unit.targets = {{nullptr, unit.declared}};
      continue;
    }
    for (const auto& [type, target] : unit.targets) {
      tagged.insert(&rootBase(*type));
    }
  }
  for (const Type* tested : context.testedTypes) {
    for (Type* type : context.program.structures) {
      if (type->is(TypeKind::Block) && derivesFrom(*type, *tested)) {
        tagged.insert(&rootBase(*type));
      }
    }
  }
  std::uint32_t id = 0;
  for (Type* type : context.program.structures) {
    if (tagged.contains(&rootBase(*type))) {
      addClassId(context, *type, ++id);
    }
  }
}

} // namespace stc::sema
