// Resolves the type and storage of each variable.
#include "sema/declarations/addresses.hpp"
#include "sema/declarations/declarations.hpp"
#include "sema/expressions/expressions.hpp"
#include "sema/expressions/generic_inputs.hpp"
#include "sema/expressions/times.hpp"

#include <algorithm>

namespace stc::sema {
namespace {

using syntax::Section;

void linkExternal(Binder& binder, Variable& variable) {
  Context& context = binder.context;
  const Symbol* global = context.globals.first(variable.name, *binder.scope);
  if (global == nullptr) {
    const auto isRunnable = [](const syntax::Unit& unit) { return unit.kind == syntax::UnitKind::Program; };
    // A library's globals come with the project that uses it.
    if (context.options.purpose != Purpose::Check || std::ranges::any_of(context.project.units, isRunnable)) {
      reportUnknown(binder, {"global variable"}, variable.name, variable.where,
                    [&] { return context.globals.names(); });
    }
    variable.storage = Storage::Global;
    return;
  }
  Type* actual = typeOf(context, *global->variable);
  const Type* alike = withTimesOf(binder, *actual, variable.type);
  if (!sameType(alike != nullptr ? *alike : *actual, *variable.type)) {
    binder.error(code::typeMismatch, variable.where,
                 "the global `{}` is {}, not {}; declare it alike in both places", variable.name,
                 describe(*actual), describe(*variable.type));
    context.diagnostics.note(global->where, "the global is declared here");
  }
  if (variable.syntax->initial) {
    binder.error(code::badDeclaration, variable.syntax->initial->where,
                 "a VAR_EXTERNAL has no initial value of its own; move it to the VAR_GLOBAL");
  }
  variable.type = actual;
  variable.standsFor = global->variable;
}

void addBounds(Context& context, Variable& array) {
  for (const Type* dimension = array.type; dimension->isOpen; dimension = dimension->element) {
    for (const char* end : {"low", "high"}) {
      const std::string name = fmt::format("{}${}{}", array.name, end, array.bounds.size() / 2 + 1);
      array.bounds.push_back(array.storage == Storage::Field
                                 ? addHiddenField(context, *array.container, name, context.types.dint)
                                 : addHidden(context, name, context.types.dint, Storage::Local, array.where));
    }
  }
}

/// Why a variable cannot be declared as it is; empty when it can.
std::string declarationError(const Variable& variable) {
  const syntax::Variable& declared = *variable.syntax;
  const Type* element = innermostElement(variable.type);
  const bool isPin = declared.section == Section::Input || declared.section == Section::InOut;
  const bool inFrame = variable.storage == Storage::Local && declared.section != Section::External;
  if (variable.type->isOpen && !isPin) {
    return "ARRAY[*] is for VAR_IN_OUT and VAR_INPUT; give this array bounds";
  }
  if (declared.edge != syntax::Edge::None &&
      (declared.section != Section::Input || !element->is(TypeKind::Bool) || inFrame ||
       element != variable.type)) {
    return "R_EDGE and F_EDGE are for BOOL inputs of a block or program";
  }
  if (declared.section == Section::InOut && (declared.initial || !declared.address.empty())) {
    return "a VAR_IN_OUT is the caller's variable, so it has no initial value or address";
  }
  const std::optional<Address> address = readAddress(declared.address);
  if (address && inFrame && (isPin || declared.section == Section::Output || address->isWildcard())) {
    return "a function's parameter cannot have an address; pass the located variable to it";
  }
  if (declared.retain && (inFrame || declared.section == Section::Temp)) {
    return "this variable is not kept between calls, so it cannot be retained; move it to a block";
  }
  if (declared.holdsInstancePath && !variable.type->is(TypeKind::Error) &&
      (!variable.type->is(TypeKind::String) || variable.type->isWideText() ||
       variable.storage != Storage::Field || declared.section == Section::InOut)) {
    return "'instance-path' is for a STRING that a block or program holds; move the attribute to one";
  }
  if (!genericTypeOf(variable).empty() && declared.section != Section::Input) {
    return "a generic type is for VAR_INPUT; declare this as __SYSTEM.AnyType, or with the type that it has";
  }
  if (element->is(TypeKind::Block) && element->unit->syntax->isAbstract &&
      declared.section != Section::InOut) {
    return fmt::format("{} is ABSTRACT and has no instances; use a block that extends it", element->name);
  }
  return {};
}

void resolve(Context& context, Variable& variable) {
  Binder binder(context, *variable.scope, variable.owner);
  variable.type = resolveType(binder, *variable.syntax->type);
  if (const std::string problem = declarationError(variable); !problem.empty()) {
    binder.error(code::badDeclaration, variable.where, "{}", problem);
    variable.type = context.types.error;
  }
  if (variable.syntax->retain && variable.nonRetain) {
    binder.warn(code::retainConflict, variable.where,
                "`{}` is both RETAIN and NON_RETAIN, so it is not retained; remove one of them",
                variable.name);
  }
  if (variable.type == context.types.bit) {
    variable.type = context.types.boolean;
    const bool packs = variable.container != nullptr && variable.container->is(TypeKind::Struct);
    variable.bit = static_cast<std::int8_t>(packs ? 0 : -1);
  }
  if (variable.section == Section::External) {
    linkExternal(binder, variable);
    return;
  }
  if (!variable.address.empty()) {
    locate(binder, variable);
  }
  addBounds(context, variable);
  if (variable.section == Section::InOut || variable.type->isOpen) {
    variable.byReference = true;
    if (variable.storage == Storage::Field) {
      variable.type = context.types.pointer(TypeKind::Reference, variable.type);
    }
  } else if (variable.storage == Storage::Local && variable.section == Section::Output) {
    variable.byReference = true;
  } else if (variable.storage == Storage::Local && variable.constant && variable.section != Section::Input &&
             variable.type->isAggregate()) {
    // A table is filled once, not on every call.
    variable.storage = Storage::Global;
    variable.hidden = true;
  }
  if (variable.storage == Storage::Global || variable.storage == Storage::Image) {
    context.statics.push_back(&variable);
  }
}

} // namespace

Variable* declareVariable(Context& context, const syntax::Variable& declaration, const syntax::Scope& scope) {
  Variable& variable =
      context.program.variables.emplace_back(Variable{declaration.name.text, declaration.name.where});
  variable.type = context.types.error;
  variable.section = declaration.section;
  variable.io = declaration.io;
  variable.address = declaration.address;
  variable.constant = declaration.constant;
  variable.retain = declaration.retain && !declaration.nonRetain;
  variable.nonRetain = declaration.nonRetain;
  variable.alias = declaration.formerName;
  variable.hidden = declaration.hidden ||
                    (scope.origin == syntax::Origin::StandardLibrary && variable.name.starts_with("__"));
  variable.syntax = &declaration;
  variable.scope = &scope;
  variable.typed = Progress::NotStarted;
  variable.order = context.program.variables.size();
  return &variable;
}

Type* typeOf(Context& context, Variable& variable) {
  if (variable.typed == Progress::UnderWay) {
    context.diagnostics.report(code::cyclicDeclaration, variable.where,
                               "the type of `{}` depends on the variable itself; break the cycle",
                               variable.name);
    return context.types.error;
  }
  if (variable.typed == Progress::NotStarted) {
    variable.typed = Progress::UnderWay;
    if (const DepthGuard guard(context, variable.where); !guard.tooDeep()) {
      resolve(context, variable);
    }
    variable.typed = Progress::Done;
  }
  return variable.type;
}

} // namespace stc::sema
