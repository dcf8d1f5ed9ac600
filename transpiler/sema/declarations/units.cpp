// Declares the members of blocks and structures, and the signatures of units.
#include "sema/declarations/declarations.hpp"

#include <algorithm>

namespace stc::sema {
namespace {

using syntax::Section;

bool isPinSection(Section section) {
  return section == Section::Input || section == Section::Output || section == Section::InOut;
}

bool addName(Context& context, NameMap<Variable*>& names, Variable* variable) {
  const auto [entry, isNew] = names.emplace(variable->name, variable);
  if (!isNew) {
    reportDuplicate(context, variable->name, variable->where, entry->second->where);
  }
  return isNew;
}

void addField(Context& context, Type& type, Variable* variable) {
  variable->storage = Storage::Field;
  variable->container = &type;
  const Variable* inherited =
      type.base == nullptr ? nullptr : findMember(context, *type.base, variable->name);
  if (inherited != nullptr && !variable->hidden && variable->section != Section::External) {
    reportDuplicate(context, variable->name, variable->where, inherited->where);
  }
  if (addName(context, type.members, variable) && variable->section != Section::External) {
    type.fields.push_back(variable);
  }
}

/// Moves a unit's variable into the state, as VAR_STAT asks.
void makeStatic(Variable* variable, const Unit& unit) {
  variable->storage = Storage::Global;
  variable->name = qualified(unit.name, variable->name);
}

void declareBlockVariables(Context& context, Type& type) {
  assert(type.unit != nullptr);
  Unit& body = *type.unit;
  for (const syntax::Variable& declaration : body.syntax->variables) {
    if (declaration.section == Section::Global) {
      continue;
    }
    Variable* variable = declareVariable(context, declaration, *type.scope);
    variable->owner = &body;
    if (declaration.section == Section::Temp && body.syntax->actions.empty()) {
      if (const auto field = type.members.find(variable->name); field != type.members.end()) {
        reportDuplicate(context, variable->name, variable->where, field->second->where);
      }
      addName(context, body.names, variable);
      body.locals.push_back(variable);
    } else if (declaration.section == Section::Static) {
      addName(context, type.members, variable);
      makeStatic(variable, body);
    } else {
      addField(context, type, variable);
    }
    if (isPinSection(declaration.section)) {
      body.pins.push_back(variable);
    }
    if (declaration.edge != syntax::Edge::None) {
      variable->standsFor = addHiddenField(context, type, variable->name + "$edge", context.types.boolean);
      Variable* before = addHiddenField(context, type, variable->name + "$before", context.types.boolean);
      before->nonRetain = variable->nonRetain;
    }
  }
}

Unit* addMethod(Context& context, Type& type, const std::string& key, const syntax::Name& name,
                const syntax::Unit* declaration = nullptr) {
  Unit* method = &context.program.units.emplace_back(
      Unit{UnitKind::Method, qualified(type.name, key), name.where, &type});
  method->scope = type.scope;
  method->signature = Progress::NotStarted;
  const auto [entry, isNew] = type.methods.emplace(key, method);
  if (!isNew) {
    reportDuplicate(context, name.text, name.where, entry->second->where,
                    differInPins(declaration, entry->second->syntax));
  } else if (const auto variable = type.members.find(name.text); variable != type.members.end()) {
    reportDuplicate(context, name.text, name.where, variable->second->where);
  }
  return method;
}

void declareMethods(Context& context, Type& type) {
  for (const syntax::Unit& declaration : type.unit->syntax->methods) {
    const std::string key = keyOf(declaration);
    Unit* method = addMethod(context, type, key, declaration.name, &declaration);
    method->syntax = &declaration;
    method->scope = &declaration.scope;
    for (const syntax::Variable& variable : declaration.variables) {
      if (variable.section == Section::Instance) {
        Variable* field = declareVariable(context, variable, declaration.scope);
        addName(context, method->names, field);
        field->owner = method;
        field->name = qualified(key, field->name);
        field->alias = field->alias.empty() ? "" : qualified(key, field->alias);
        field->storage = Storage::Field;
        field->container = &type;
        type.fields.push_back(field);
      }
    }
  }
  for (const syntax::Action& action : type.unit->syntax->actions) {
    addMethod(context, type, action.name.text, action.name)->action = &action;
  }
}

/// A base or interface of the wanted kind, with its members entered; or null.
Type* resolveParent(Binder& binder, const Type& child, const syntax::Name& name, TypeKind wanted) {
  Type* parent = requireType(binder, name.text, name.where);
  if (parent->is(TypeKind::Error)) {
    return nullptr;
  }
  if (parent->kind != wanted || isProgram(*parent) || parent->isUnion || child.isUnion) {
    binder.error(code::badInheritance, name.where, "{} cannot build on {}; expected {}", child.name,
                 describe(*parent), wanted == TypeKind::Interface ? "an INTERFACE" : "one of its own kind");
    return nullptr;
  }
  if (parent->declared == Progress::UnderWay) {
    binder.error(code::cyclicDeclaration, name.where, "{} extends itself; break the cycle", child.name);
    return nullptr;
  }
  const DepthGuard guard(binder.context, name.where);
  if (guard.tooDeep()) {
    return nullptr;
  }
  declareMembers(binder.context, *parent);
  return parent;
}

void declareParents(Binder& binder, Type& type) {
  const syntax::Unit& declaration = *type.unit->syntax;
  const bool isInterface = type.is(TypeKind::Interface);
  for (const syntax::Name& name : isInterface ? declaration.bases : declaration.interfaces) {
    if (Type* parent = resolveParent(binder, type, name, TypeKind::Interface)) {
      type.interfaces.push_back(parent);
    }
  }
  if (isInterface || declaration.bases.empty()) {
    return;
  }
  if (declaration.bases.size() > 1) {
    binder.error(code::badInheritance, declaration.bases[1].where,
                 "a block extends one other; use interfaces for more");
  }
  type.base = resolveParent(binder, type, declaration.bases[0], TypeKind::Block);
  if (type.base != nullptr) {
    type.unit->pins = type.base->unit->pins;
  }
}

/// The variable that has a function's or accessor's own name.
void declareResult(Context& context, Unit& unit) {
  const syntax::Unit& declaration = *unit.syntax;
  const bool isSetter = declaration.kind == syntax::UnitKind::Setter;
  const syntax::Variable& made = context.implicitVariables.emplace_back(syntax::Variable{
      declaration.name, declaration.result, nullptr, isSetter ? Section::Input : Section::Local});
  Variable* variable = declareVariable(context, made, *unit.scope);
  variable->owner = &unit;
  addName(context, unit.names, variable);
  if (isSetter) {
    unit.pins.push_back(variable);
  } else {
    unit.result = variable;
    unit.locals.push_back(variable);
  }
}

void checkUnitForm(Context& context, const Unit& unit) {
  const syntax::Unit& declaration = *unit.syntax;
  const bool isFunction = unit.kind != UnitKind::Body;
  const auto refuse = [&](Location where, std::string_view message) {
    context.diagnostics.report(code::badDeclaration, where, "{}", message);
  };
  if (isFunction &&
      (!declaration.methods.empty() || !declaration.actions.empty() || !declaration.bases.empty())) {
    refuse(unit.where,
           "this has no instance, so it cannot have methods, actions or a base; make it a FUNCTION_BLOCK");
  }
  if (!isFunction && declaration.result) {
    refuse(declaration.result->where, "only a FUNCTION or METHOD has a result; declare a VAR_OUTPUT");
  }
  const bool hasStatements = !std::get<syntax::Statements>(declaration.body).empty();
  if (hasStatements && unit.isExternal) {
    refuse(unit.where, "an {external} POU's body is in C++; remove its statements");
  }
  const bool inInterface = unit.self != nullptr && unit.self->is(TypeKind::Interface);
  if (hasStatements && (inInterface || declaration.kind == syntax::UnitKind::Class ||
                        (isFunction && declaration.isAbstract))) {
    refuse(unit.where,
           "this only declares, so it cannot have statements; move them to a method that implements it");
  }
  const syntax::Pragma* handler = findPragma(declaration, "on");
  if (handler != nullptr && declaration.kind != syntax::UnitKind::Program) {
    refuse(handler->where, "a handler is a PROGRAM; move this pragma to one");
  }
}

} // namespace

bool isProgram(const Type& type) {
  return type.unit != nullptr && type.unit->syntax->kind == syntax::UnitKind::Program;
}

void declareMembers(Context& context, Type& type) {
  if (type.declared != Progress::NotStarted) {
    return;
  }
  type.declared = Progress::UnderWay;
  type.initialiser =
      &context.program.units.emplace_back(Unit{UnitKind::Initialiser, type.name, type.where, &type});
  type.initialiser->scope = type.scope;
  Binder binder(context, *type.scope, nullptr);
  if (type.structSyntax == nullptr) {
    declareParents(binder, type);
    declareBlockVariables(context, type);
    declareMethods(context, type);
  } else {
    if (!type.structSyntax->base.text.empty()) {
      type.base = resolveParent(binder, type, type.structSyntax->base, TypeKind::Struct);
    }
    for (const syntax::Variable& field : type.structSyntax->fields) {
      addField(context, type, declareVariable(context, field, *type.scope));
    }
  }
  type.declared = Progress::Done;
}

void declareVariables(Context& context, Unit& unit, const std::vector<syntax::Variable>& variables) {
  for (const syntax::Variable& declaration : variables) {
    if (declaration.section == Section::Global ||
        (declaration.section == Section::Instance && unit.self != nullptr)) {
      continue;
    }
    Variable* variable = declareVariable(context, declaration, *unit.scope);
    variable->owner = &unit;
    addName(context, unit.names, variable);
    if (declaration.section == Section::Static || declaration.section == Section::Instance) {
      makeStatic(variable, unit);
    } else if (isPinSection(declaration.section) && unit.kind != UnitKind::Entry) {
      unit.pins.push_back(variable);
    } else if (declaration.section != Section::External) {
      unit.locals.push_back(variable);
    }
  }
}

void declareSignature(Context& context, Unit& unit) {
  if (unit.signature != Progress::NotStarted) {
    return;
  }
  unit.signature = Progress::Done;
  context.pending.push_back(&unit);
  if (unit.syntax == nullptr) {
    return;
  }
  unit.isExternal = findPragma(*unit.syntax, "external") != nullptr;
  if (const syntax::Pragma* native = findPragma(*unit.syntax, "native"); native != nullptr) {
    if (!unit.scope->isBuiltIn()) {
      context.diagnostics.report(code::badDeclaration, native->where,
                                 "{{native}} is for stc's library; use {{external}}");
    }
    unit.native = native->argument;
  }
  checkUnitForm(context, unit);
  if (unit.kind == UnitKind::Body) {
    declareMembers(context, *unit.self);
  } else {
    if (unit.syntax->result) {
      declareResult(context, unit);
    }
    declareVariables(context, unit, unit.syntax->variables);
  }
  for (Variable* pin : unit.pins) {
    typeOf(context, *pin);
    if (unit.kind != UnitKind::Body) {
      unit.parameters.push_back(pin);
      unit.parameters.insert(unit.parameters.end(), pin->bounds.begin(), pin->bounds.end());
    }
  }
  if (unit.result != nullptr) {
    typeOf(context, *unit.result);
  }
}

Unit* functionOf(Context& context, Symbol& symbol) {
  if (symbol.function == nullptr) {
    reportErrorsOf(context, *symbol.unitSyntax);
    symbol.function =
        &context.program.units.emplace_back(Unit{UnitKind::Function, symbol.name, symbol.where});
    symbol.function->syntax = symbol.unitSyntax;
    symbol.function->scope = &symbol.unitSyntax->scope;
    symbol.function->signature = Progress::NotStarted;
    declareSignature(context, *symbol.function);
  }
  return symbol.function;
}

Variable* addInstance(Context& context, Type& program, const syntax::Name& name) {
  Variable* instance = addHidden(context, name.text, &program, Storage::Global, name.where);
  instance->hidden = program.unit->syntax->hidden;
  instance->isInstance = true;
  return instance;
}

Variable* programInstance(Context& context, Type& program) {
  Variable*& instance = program.soleInstance;
  if (instance == nullptr) {
    instance = addInstance(context, program, {program.name, program.where});
  }
  return instance;
}

} // namespace stc::sema
