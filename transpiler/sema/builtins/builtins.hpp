// The standard functions that are generic, and so cannot be written in ST.
#pragma once

#include "sema/expressions/calls.hpp"

namespace stc::sema {

struct BuiltinCall {
  Binder& binder;
  Types& types;
  std::string name;
  Location where;
  Type* hint;
  /// In the order of the pins.
  std::vector<const syntax::Expression*> written;
  /// The same, bound; empty for a builtin that takes places.
  std::vector<Expr> values;

  /// Reports that an argument has the wrong type.
  [[nodiscard]] Expr refuse(Expr argument, std::string_view wanted) const;
  [[nodiscard]] Expr intrinsic(Intrinsic which, Type* type, std::vector<Expr> arguments) const {
    return binder.intrinsic(which, type, where, std::move(arguments));
  }
  /// An argument as a LINT; reports one that is no integer.
  [[nodiscard]] Expr count(std::size_t index) const;
};

struct Builtin {
  /// Separated by spaces. A last pin that ends in `...` is numbered, and repeats. One that ends in `?` is
  /// optional.
  std::string_view pins;
  std::function<Expr(const BuiltinCall&)> bind;
  /// It binds its own arguments.
  bool takesPlaces = false;
  bool acceptsErrors = false;
  /// The switch that a dialect needs for it; null when all have it.
  bool syntax::Dialect::*needs = nullptr;
};

/// For builtins that share a function, and differ in its last argument.
template <class Choice>
auto variant(Expr (*bind)(const BuiltinCall&, Choice), Choice choice) {
  return [=](const BuiltinCall& call) { return bind(call, choice); };
}

using BuiltinTable = NameMap<Builtin>;

void addNumberBuiltins(BuiltinTable& table);
void addSelectionBuiltins(BuiltinTable& table);
void addBitBuiltins(BuiltinTable& table);
void addTextBuiltins(BuiltinTable& table);
void addAddressBuiltins(BuiltinTable& table);
void addMemoryBuiltins(BuiltinTable& table);
void addReflectionBuiltins(BuiltinTable& table);
void addTestBuiltins(BuiltinTable& table);
/// INT_TO_REAL, TO_WORD, TRUNC_INT, WORD_BCD_TO_UINT and the like; nothing for any other name.
std::optional<Builtin> conversionBuiltin(Binder& binder, const std::string& name);

/// The type that an argument spells: `Motor`, `STRING(20)`, `POINTER TO INT`. Null for any other expression.
syntax::TypeSpecPtr typeSpelledBy(const syntax::Expression& argument);

/// Joins two strings of one width.
Expr concatenate(Binder& binder, Expr left, Expr right, Location where);

/// Null when no builtin has the name.
Expr callBuiltin(Binder& binder, std::string_view name, const Actuals& actuals, Location where, Type* hint);
/// Those that every dialect has, or those that only some have.
std::vector<std::string> builtinNames(bool needingSwitch = false);
/// The `pins` of one of those names; nothing for any other.
std::optional<std::string_view> builtinPins(std::string_view name);

} // namespace stc::sema
