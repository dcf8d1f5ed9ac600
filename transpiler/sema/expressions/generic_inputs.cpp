#include "sema/expressions/generic_inputs.hpp"

#include "sema/declarations/declarations.hpp"
#include "sema/expressions/expressions.hpp"

#include <algorithm>

namespace stc::sema {
namespace {

/// The kinds that each generic type takes. ANY lists none, and takes all.
const NameMap<std::vector<TypeKind>>& genericTypes() {
  using enum TypeKind;
  static const NameMap<std::vector<TypeKind>> types{
      {"ANY", {}},
      {"ANY_BIT", {Bool, Bits}},
      {"ANY_DATE", {Date, TimeOfDay, DateAndTime}},
      {"ANY_INT", {Signed, Unsigned, Bits}},
      {"ANY_NUM", {Signed, Unsigned, Bits, Real}},
      {"ANY_REAL", {Real}},
      {"ANY_STRING", {String}},
  };
  return types;
}

std::string typeClassName(const Type& type) {
  const std::string prefix = type.isLong ? "L" : "";
  switch (type.kind) {
  case TypeKind::Date:
    return prefix + "DATE";
  case TypeKind::TimeOfDay:
    return prefix + "TIMEOFDAY";
  case TypeKind::DateAndTime:
    return prefix + "DATEANDTIME";
  case TypeKind::Char:
    return type.isWideText() ? "WORD" : "BYTE";
  case TypeKind::String:
    return type.isWideText() ? "WSTRING" : "STRING";
  case TypeKind::Array:
    return "ARRAY";
  case TypeKind::Pointer:
    return "POINTER";
  case TypeKind::Reference:
    return "REFERENCE";
  case TypeKind::Struct:
  case TypeKind::Block:
  case TypeKind::Interface:
    return "USERDEF";
  default:
    return type.name;
  }
}

/// In bytes, as a DINT. That of an ARRAY[*] is known only when the program runs.
Expr sizeOfVariable(Binder& binder, Expr place) {
  Type* dint = binder.types.dint;
  const Location where = place->where;
  Type* element = place->type;
  Expr count = binder.integer(1, dint, where);
  for (std::size_t dimension = 0; element->isOpen; ++dimension, element = element->element) {
    const Expr span =
        binder.make(Op::Subtract, dint, where,
                    {boundOf(binder, place, dimension, true), boundOf(binder, place, dimension, false)});
    const Expr length = binder.make(Op::Add, dint, where, {span, binder.integer(1, dint, where)});
    count = binder.make(Op::Multiply, dint, where, {count, length});
  }
  completeType(binder.context, *element, where);
  const Expr size = binder.cast(binder.make(Op::SizeOf, binder.types.udint, where, {}, element), dint);
  return place->type->isOpen ? binder.make(Op::Multiply, dint, where, {count, size}) : size;
}

} // namespace

std::string_view genericTypeOf(const Variable& variable) {
  const auto* named =
      variable.syntax == nullptr ? nullptr : std::get_if<syntax::NamedType>(&variable.syntax->type->node);
  // A project may give one of these names to a type of its own.
  const bool isGeneric =
      named != nullptr && variable.type->name == "__SYSTEM.AnyType" && genericTypes().contains(named->name);
  return isGeneric ? std::string_view(named->name) : std::string_view();
}

bool checkGenericArgument(Binder& binder, const Variable& pin, Expr argument) {
  const std::vector<TypeKind>& kinds = genericTypes().find(genericTypeOf(pin))->second;
  if (!kinds.empty() && std::ranges::find(kinds, storedType(*argument->type).kind) == kinds.end()) {
    binder.error(code::typeMismatch, argument->where, "`{}` needs {}, but this is {}; convert it", pin.name,
                 genericTypeOf(pin), describe(*argument->nominal));
    return false;
  }
  if (pin.storage == Storage::Field && (!isPlace(argument) || isPartial(argument))) {
    binder.error(
        code::typeMismatch, argument->where,
        "the block keeps the address of what `{}` is given, and this has none; copy it to a variable first",
        pin.name);
    return false;
  }
  return true;
}

Expr describeVariable(Binder& binder, Expr place, Type& description, Statements& statements) {
  completeType(binder.context, description, place->where);
  const Expr held = binder.temporary(&description, "any", place->where);
  const auto part = [&](const char* name) {
    return binder.field(held, description.members.at(name), place->where);
  };
  const Expr typeClass = part("TypeClass");
  const Expr address = part("pValue");
  statements.push_back(binder.assign(address, binder.cast(addressOf(binder, place), address->type)));
  statements.push_back(
      binder.assign(typeClass, typeClassOf(binder, *place->type, typeClass->type, place->where)));
  statements.push_back(binder.assign(part("diSize"), sizeOfVariable(binder, place)));
  return held;
}

Expr typeClassOf(Binder& binder, const Type& type, Type* classes, Location where) {
  const std::string name = "TYPE_" + typeClassName(storedType(type));
  const auto found = std::ranges::find(classes->enumerators, name, &Enumerator::name);
  assert(found != classes->enumerators.end());
  return binder.integer(found->value, classes, where);
}

} // namespace stc::sema
