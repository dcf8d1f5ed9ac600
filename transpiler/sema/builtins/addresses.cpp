// The builtins that ask about a variable rather than its value.
#include "sema/analysis/dialect_warnings.hpp"
#include "sema/builtins/builtins.hpp"
#include "sema/declarations/declarations.hpp"
#include "sema/expressions/conversions.hpp"
#include "sema/statements/assignments.hpp"
#include "syntax/make.hpp"

namespace stc::sema {
namespace {

/// REF gives a typed address, of a variable only. ADR gives one that fits any pointer.
Expr bindAddress(const BuiltinCall& call, bool isTyped) {
  Binder& binder = call.binder;
  Statements statements;
  Expr place = bindLValue(binder, *call.written[0]);
  if (place->is(Op::Constant) && place->type->is(TypeKind::String)) {
    // A pointer to a literal may outlive the call, so the text gets a place in the state. That is named after
    // the text, so that an online change finds it again.
    const std::string name = fmt::format("literal${:x}", std::hash<std::u16string>()(place->text()));
    const Expr copy =
        binder.place(addHidden(binder.context, name, place->type, Storage::Global, call.where), call.where);
    statements.push_back(binder.assign(copy, place));
    place = copy;
  }
  if (!isTyped && isPartial(place) && place->namesVariable() && binder.dialect().bitsHaveAddresses) {
    binder.warn(code::narrowing, call.where, "a bit has no address, so this is that of the byte around `{}`",
                nameOf(place));
    place = binder.make(Op::Overlay, call.types.byte, place->where, {place});
  }
  if (!isTyped) {
    noteLayoutUse(binder.context, *binder.scope, *place->type, call.where);
  }
  const Expr address =
      !isTyped || requireNonConstant(binder, place) ? addressOf(binder, place) : binder.invalid(call.where);
  if (!isTyped || address->isError()) {
    return binder.sequence(statements, address);
  }
  Type* type = call.types.pointer(TypeKind::Pointer, place->type);
  type->isStrict = true;
  return binder.sequence(statements, binder.cast(address, type));
}

bool containsBlock(const Type& type) {
  const auto fieldContains = [](const Variable* field) { return containsBlock(*field->type); };
  return type.is(TypeKind::Block) || (type.is(TypeKind::Array) && containsBlock(*type.element)) ||
         std::ranges::any_of(type.fields, fieldContains) ||
         (type.base != nullptr && containsBlock(*type.base));
}

Expr bindSize(const BuiltinCall& call) {
  Binder& binder = call.binder;
  const std::string name = syntax::dottedName(*call.written[0]);
  Type* type = name.empty() || isVariableName(binder, name) ? nullptr : findType(binder, name);
  const auto* sized = std::get_if<syntax::Call>(&call.written[0]->node);
  if (std::holds_alternative<syntax::PointerTo>(call.written[0]->node) ||
      (sized != nullptr && binder.elementary(syntax::dottedName(*sized->callee)) != nullptr)) {
    const syntax::TypeSpecPtr spec = typeSpelledBy(*call.written[0]);
    type = spec ? resolveType(binder, *spec) : nullptr;
  }
  const Expr place = type != nullptr ? nullptr : bindLValue(binder, *call.written[0]);
  type = type != nullptr ? type : place->type;
  if (type->is(TypeKind::Error)) {
    return binder.invalid(call.where);
  }
  if (type->isOpen || type->isUntyped()) {
    return call.refuse(place == nullptr ? binder.invalid(call.where) : place,
                       "a variable or type of fixed size");
  }
  completeType(binder.context, *type, call.where);
  noteLayoutUse(binder.context, *binder.scope, *type, call.where);
  if (type->completed != Progress::Done || !containsBlock(*type)) {
    return binder.integer(type->size, call.types.anyInteger, call.where);
  }
  return binder.withNominal(binder.make(Op::SizeOf, call.types.udint, call.where, {}, type),
                            call.types.anyInteger);
}

/// `__SERIES(first, n)` is n neighbouring variables of one type as an array, such as a chart's step flags.
Expr bindSeries(const BuiltinCall& call) {
  Binder& binder = call.binder;
  if (!binder.synthetic) {
    return binder.error(code::unknownName, call.where, "`{}` is for stc's own use", call.name);
  }
  const Expr first = bindLValue(binder, *call.written[0]);
  const std::optional<BigInt> count = constantInteger(binder, *call.written[1]);
  if (first->isError() || !count) {
    return binder.invalid(call.where);
  }
  return binder.make(Op::Overlay, call.types.array(first->type, 0, *count - 1), call.where, {first});
}

Expr bindBound(const BuiltinCall& call, bool upper) {
  Binder& binder = call.binder;
  const Expr array = bindLValue(binder, *call.written[0]);
  const std::optional<BigInt> dimension =
      call.written.size() > 1 ? constantInteger(binder, *call.written[1]) : 1;
  if (array->isError() || !dimension) {
    return binder.invalid(call.where);
  }
  if (!array->type->is(TypeKind::Array)) {
    return call.refuse(array, "an array");
  }
  if (*dimension < 1 || *dimension > static_cast<BigInt>(dimensionsOf(*array->type))) {
    return binder.error(code::outOfRange, call.where, "{} has no dimension {}; they count from 1",
                        describe(*array->type), toString(*dimension));
  }
  const Expr bound = boundOf(binder, array, static_cast<std::size_t>(*dimension - 1), upper);
  return binder.withNominal(bound, call.types.anyInteger);
}

Expr isSet(const BuiltinCall& call, Expr address) {
  return call.binder.make(Op::NotEqual, call.types.boolean, call.where,
                          {address, call.binder.integer(0, address->type, call.where)});
}

Expr bindValidReference(const BuiltinCall& call) {
  Expr reference = bindLValue(call.binder, *call.written[0], true);
  reference = reference->is(Op::Follow) && reference->address()->type->is(TypeKind::Reference)
                  ? reference->address()
                  : reference;
  if (reference->isError()) {
    return reference;
  }
  return reference->type->isAddress() ? isSet(call, reference) : call.refuse(reference, "a reference");
}

Expr bindQuery(const BuiltinCall& call) {
  Statements statements;
  const Expr target = bindLValue(call.binder, *call.written[1]);
  Binder& binder = call.binder;
  Expr source = bind(binder, *call.written[0]);
  if (source->type->is(TypeKind::Block)) {
    const Expr address = addressOf(binder, source);
    source = address->isError() ? address
                                : binder.cast(address, call.types.pointer(TypeKind::Pointer, source->type));
  }
  const bool takesAnyObject = target->type->is(TypeKind::Pointer) && !target->type->isStrict &&
                              !target->type->element->is(TypeKind::Block);
  if (takesAnyObject && source->type->isAddress()) {
    store(binder, {.place = target, .type = target->type}, binder.cast(source, target->type), statements);
  } else {
    attemptAssignment(binder, target, source, statements);
  }
  return target->type->isAddress() ? call.binder.sequence(statements, isSet(call, target))
                                   : call.binder.invalid(call.where);
}

} // namespace

syntax::TypeSpecPtr typeSpelledBy(const syntax::Expression& argument) {
  const auto made = [&](auto node) {
    return std::make_shared<const syntax::TypeSpec>(syntax::TypeSpec{argument.where, std::move(node)});
  };
  if (const auto* pointer = std::get_if<syntax::PointerTo>(&argument.node)) {
    const syntax::TypeSpecPtr target = typeSpelledBy(*pointer->target);
    return target ? made(syntax::PointerType{target}) : nullptr;
  }
  const auto* call = std::get_if<syntax::Call>(&argument.node);
  const std::string name = syntax::dottedName(call != nullptr ? *call->callee : argument);
  if (call != nullptr) {
    const bool isString =
        (sameName(name, "STRING") || sameName(name, "WSTRING")) && call->arguments.size() == 1;
    return isString ? made(syntax::NamedType{name, call->arguments[0].value}) : nullptr;
  }
  return name.empty() ? nullptr : made(syntax::NamedType{name});
}

void addAddressBuiltins(BuiltinTable& table) {
  table.insert({
      {"ADR", {"IN", variant(bindAddress, false), true}},
      {"REF", {"IN", variant(bindAddress, true), true}},
      {"SIZEOF", {"IN", bindSize, true}},
      {"LOWER_BOUND", {"ARR DIM?", variant(bindBound, false), true}},
      {"UPPER_BOUND", {"ARR DIM?", variant(bindBound, true), true}},
      {"__SERIES", {"FIRST COUNT", bindSeries, true}},
      {"__ISVALIDREF", {"IN", bindValidReference, true}},
      {"__QUERYINTERFACE", {"SOURCE TARGET", bindQuery, true}},
      {"__QUERYPOINTER", {"SOURCE TARGET", bindQuery, true}},
  });
}

} // namespace stc::sema
