// Checks expressions: syntax in, typed expressions out.
#pragma once

#include "sema/binder.hpp"

#include <functional>

namespace stc::sema {

// expressions.cpp

/// `hint` is the type that the surroundings expect. It settles what has no type of its own: an
/// enumeration's value, a list, a bit pattern.
Expr bind(Binder& binder, const syntax::Expression& expression, Type* hint = nullptr);
/// Gives a value the tap of the expression that it was bound from.
Expr withTapOf(Binder& binder, const syntax::Expression& written, Expr value);
/// The value of a call; reports one that gives none.
Expr requireValue(Binder& binder, Expr result);
/// Binds and converts.
Expr bindAs(Binder& binder, const syntax::Expression& expression, Type* type, std::string_view what);
Expr bindCondition(Binder& binder, const syntax::Expression& expression);
/// Reports when the expression is not an integer that is known at compile time.
std::optional<BigInt> constantInteger(Binder& binder, const syntax::Expression& expression);

// names.cpp

/// What a name, or a chain of names, turned out to be. One of value, functions and undeclared is set.
struct LookupResult {
  /// With a method or property, the object that has it.
  Expr value = nullptr;
  Unit* method = nullptr;
  std::string property;
  /// The call goes to this very method, whatever the object's class: SUPER.
  bool exact = false;
  std::vector<Symbol*> functions;
  /// A name in call position that nothing declares.
  std::string undeclared;
};

enum class Use { Read, Write, Call };

inline bool isName(const syntax::Expression& expression) {
  return std::holds_alternative<syntax::Identifier>(expression.node) ||
         std::holds_alternative<syntax::Member>(expression.node) ||
         std::holds_alternative<syntax::DirectAddress>(expression.node);
}

/// Resolves an identifier, member or direct address. Constants are not folded and references not followed.
LookupResult resolveName(Binder& binder, const syntax::Expression& expression, Use use, Type* hint = nullptr);
bool isVariableName(Binder& binder, std::string_view name);

// enumerators.cpp

/// Null when the type has no value of that name.
Expr enumerator(Binder& binder, Type* type, std::string_view name, Location where);
/// `value` or `Type.value`, where the hint's own values come first. Null when nothing has the name.
/// `qualifier` is where `Type` is written.
Expr findEnumerator(Binder& binder, const std::string& name, Type* hint, Location where, Location qualifier);
/// The enumerations or globals that a bare name may mean. Those that are `qualified_only` yield to the rest.
std::vector<Symbol*> findUnqualified(const Binder& binder, const SymbolTable& table, std::string_view name);
/// 0 for an operand that has a type of its own, 1 for the value of a single enumeration, 2 for any other
/// name. Operands are bound in this order, so that each can give the next its type.
int ambiguityOf(Binder& binder, const syntax::Expression& expression);

// access.cpp

void checkAccess(Binder& binder, const Unit& method, Location where);
void checkAccess(Binder& binder, const Variable& member, Location where);
/// Reports a name that has several meanings, or that is INTERNAL to another namespace.
void checkSymbolUse(Binder& binder, const std::vector<Symbol*>& symbols, Location where);

// unknown_names.cpp

/// What an unknown name should have been.
struct NameKind {
  /// As in "unknown variable `x`".
  std::string words;
  /// It may be a vendor's block or function that stc lacks. A variable may well be named `send` or `blink`.
  bool mayBeVendors = false;
  /// It may be a global or a value from a library that stc lacks.
  bool mayBeInLibrary = false;
  /// Once in the project, not once in each unit.
  bool isReportedOnce = false;
  /// What to advise when no other name is likely.
  std::string wayOut = "declare it, or correct the name";
};

/// The variables and values that a misspelt name may have meant.
std::vector<std::string> visibleNames(const Binder& binder);
void reportUnknown(Binder& binder, const NameKind& kind, std::string_view name, Location where,
                   const std::function<std::vector<std::string>()>& candidates);
/// For `GVL.typo` or `Space.typo`. Returns false, and says nothing, unless the path starts with a list of
/// globals or a namespace that lacks the next name.
bool reportUnknownInPrefix(Binder& binder, const std::vector<syntax::Name>& path);
void reportUnknownMember(Binder& binder, const Type& type, const syntax::Name& name);

// lvalues.cpp

/// Binds something that may be written or have its address taken. A reference is followed unless
/// `keepsReference`.
Expr bindLValue(Binder& binder, const syntax::Expression& expression, bool keepsReference = false);
/// Reports when a place must not be written here; otherwise notes the write.
bool requireWritable(Binder& binder, Expr place);
/// Reports a constant, which a reference could change.
bool requireNonConstant(Binder& binder, Expr place);
/// Reports an instance that may be only part of a derived block, and so cannot be copied or overwritten.
bool requireWholeObject(Binder& binder, Expr place);
/// Whether an object's class may be other than its declared type.
bool hasUnknownClass(Expr object);
/// Reports a write to the counter of a FOR that is running.
void checkCounterWrite(Binder& binder, Expr place, bool byLoop);
/// What a reference refers to; any other value as it is.
Expr followReference(Binder& binder, Expr value);
Expr addressOf(Binder& binder, Expr place);
/// Notes that a place can be reached other than by its name.
void markEscaping(Expr place);
/// Whether a place is less than a byte, or part of a number, and so has no address.
bool isPartial(Expr place);
/// The variable that a place is named by, for messages.
std::string_view nameOf(Expr place);

// selections.cpp

Expr bindIndex(Binder& binder, const syntax::Index& index, Location where);
Expr bindDereference(Binder& binder, const syntax::Dereference& dereference, Location where);
Expr bindPartialAccess(Binder& binder, const syntax::PartialAccess& access, Location where, Use use);
Expr selectPart(Binder& binder, Expr whole, int bits, BigInt index, Location where);
/// The element of a given type that lies `position` elements past an address.
Expr followAt(Binder& binder, Expr address, Expr position, Type* element);
std::size_t dimensionsOf(const Type& type);
/// The lower or upper bound of an array's dimension, counted from 0.
Expr boundOf(Binder& binder, Expr array, std::size_t dimension, bool upper);

// operators.cpp

bool isComparison(syntax::BinaryOperator op);
Expr applyUnary(Binder& binder, syntax::UnaryOperator op, Expr operand, Location where);
Expr applyBinary(Binder& binder, syntax::BinaryOperator op, Expr left, Expr right, Location where);

// literals.cpp

Expr bindLiteral(Binder& binder, const syntax::Literal& literal, Location where);

} // namespace stc::sema
