// Typed expressions. Every conversion and check is a node of its own; operations.def says what each does.
#pragma once

#include "ir/intrinsic.hpp"
#include "ir/type.hpp"

#include <cassert>
#include <variant>

namespace stc::ir {

struct Expression;
struct Statement;
using Expr = const Expression*;
using Statements = std::vector<Statement*>;

enum class Op : std::uint8_t {
#define STC_OPERATION(name, category, operands) name,
#include "ir/operations.def"
#undef STC_OPERATION
};

/// A root starts a place. A selection is a part of a place or of a value.
enum class Category { Leaf, Root, Selection, Unary, Arithmetic, Comparison, Logic, Other };

struct OpTraits {
  static constexpr int anyNumber = -1;

  std::string_view name;
  Category category;
  int operands;
};

inline const OpTraits& traitsOf(Op op) {
  constexpr int anyNumber = OpTraits::anyNumber;
  static constexpr std::array table{
#define STC_OPERATION(name, category, operands) OpTraits{#name, Category::category, operands},
#include "ir/operations.def"
#undef STC_OPERATION
  };
  return table[static_cast<std::size_t>(op)];
}

inline Category categoryOf(Op op) {
  return traitsOf(op).category;
}

/// What a division does with a divisor of 0.
enum class OnZero {
  /// Nothing special: the divisor is a harmless constant, or a real that gives an infinity.
  Unchecked,
  Fault,
  /// It is logged once. A quotient is then the type's largest value with the dividend's sign, a remainder 0.
  Log,
};

/// The type of a missing routine's result, as its uses reveal it.
struct Unknown {
  std::string* typeName;

  bool operator==(const Unknown&) const = default;
};

/// Numbers that an optimisation has taken out of the code. Rows may differ in length.
using Table = std::vector<std::vector<std::int64_t>>;

struct Column {
  const Table* table;
  std::size_t number;

  bool operator==(const Column&) const = default;
};

struct Expression {
  using Detail = std::variant<std::monostate, BigInt, double, const std::u16string*, const std::string*,
                              Variable*, Unit*, Type*, Intrinsic, OnZero, Statements*, Column, Unknown>;

  Op op = Op::Invalid;
  Type* type = nullptr;
  /// The type that the programmer sees. It differs where narrow integers are computed at 32 bits,
  /// and is an untyped literal's where only literals gave the type.
  Type* nominal = nullptr;
  Location where;
  /// For code that treats all operands alike. Any other code uses the named parts below.
  std::vector<Expr> operands;
  Detail detail;
  /// Where one piece of code stands for several: how many lines after `where` a fault is reported.
  Expr laterLines = nullptr;
  /// Only addWatchedCopies() reads it.
  syntax::TapNumber tap = 0;

  [[nodiscard]] bool is(Op wanted) const { return op == wanted; }
  [[nodiscard]] bool is(Category wanted) const { return categoryOf(op) == wanted; }
  [[nodiscard]] bool is(Intrinsic wanted) const { return is(Op::Intrinsic) && intrinsic() == wanted; }
  [[nodiscard]] bool isError() const { return type->is(TypeKind::Error); }
  [[nodiscard]] bool isBinary() const {
    return is(Category::Arithmetic) || is(Category::Comparison) || is(Category::Logic);
  }
  [[nodiscard]] bool isDivision() const { return is(Op::Divide) || is(Op::Modulo); }
  [[nodiscard]] bool namesVariable() const { return is(Op::Variable) || is(Op::Field); }
  [[nodiscard]] bool isWholeConstant() const {
    return is(Op::Constant) && std::holds_alternative<BigInt>(detail);
  }

  [[nodiscard]] BigInt integer() const { return std::get<BigInt>(detail); }
  [[nodiscard]] double real() const { return std::get<double>(detail); }
  /// A string's code units: bytes for STRING.
  [[nodiscard]] const std::u16string& text() const { return *std::get<const std::u16string*>(detail); }
  [[nodiscard]] const std::string& remark() const { return *std::get<const std::string*>(detail); }
  [[nodiscard]] Variable* variable() const { return std::get<Variable*>(detail); }
  [[nodiscard]] Unit* unit() const { return std::get<Unit*>(detail); }
  [[nodiscard]] Type* namedType() const { return std::get<Type*>(detail); }
  [[nodiscard]] Intrinsic intrinsic() const { return std::get<Intrinsic>(detail); }
  [[nodiscard]] Statements& statements() const { return *std::get<Statements*>(detail); }
  [[nodiscard]] Column column() const { return std::get<Column>(detail); }
  [[nodiscard]] int lowestBit() const { return static_cast<int>(integer()); }
  [[nodiscard]] OnZero onZero() const {
    const auto* rule = std::get_if<OnZero>(&detail);
    return rule == nullptr ? OnZero::Unchecked : *rule;
  }

  [[nodiscard]] Expr whole() const { return part(0, is(Category::Selection)); }
  [[nodiscard]] Expr position() const { return part(1, is(Op::Element)); }
  [[nodiscard]] Expr offset() const { return part(1, is(Op::AtOffset)); }
  [[nodiscard]] Expr address() const { return part(0, is(Op::Follow) || is(Op::IsInstance)); }
  [[nodiscard]] Expr operand() const { return part(0, operands.size() == 1); }
  [[nodiscard]] Expr left() const { return part(0, isBinary()); }
  [[nodiscard]] Expr right() const { return part(1, isBinary()); }
  [[nodiscard]] Expr condition() const { return part(0, is(Op::Select)); }
  [[nodiscard]] Expr whenTrue() const { return part(1, is(Op::Select)); }
  [[nodiscard]] Expr whenFalse() const { return part(2, is(Op::Select)); }
  [[nodiscard]] Expr index() const { return part(0, is(Op::Position)); }
  [[nodiscard]] Expr low() const { return part(1, is(Op::Position)); }
  [[nodiscard]] Expr high() const { return part(2, is(Op::Position)); }
  [[nodiscard]] Expr receiver() const { return part(0, is(Op::Call)); }
  [[nodiscard]] Expr result() const { return part(0, is(Op::Sequence)); }
  [[nodiscard]] Expr firstArgument() const { return part(0, is(Op::Intrinsic)); }
  [[nodiscard]] Expr secondArgument() const { return part(1, is(Op::Intrinsic)); }

private:
  [[nodiscard]] Expr part(std::size_t number, [[maybe_unused]] bool hasSuchPart) const {
    assert(hasSuchPart && number < operands.size());
    return operands[number];
  }
};

/// Whether an expression is evaluated for its value, or only found.
enum class Role { Value, Place };

/// The role of an operand, given that of its expression.
Role roleOf(Expr expression, std::size_t operand, Role own);
/// The parameter that an operand of a call is passed to; null for the receiver and for ENO.
const Variable* parameterFor(Expr call, std::size_t operand);

/// Whether a place is part of another: a field, an element, a bit.
inline bool isSelection(Expr place) {
  return place->is(Category::Selection);
}

/// What a chain of selections starts from.
inline Expr rootOf(Expr place) {
  while (isSelection(place)) {
    place = place->whole();
  }
  return place;
}

inline bool isPlace(Expr expression) {
  return rootOf(expression)->is(Category::Root);
}

/// Whether finding a place takes an index or an address, and so could give another place the next time.
bool isComputed(Expr place);
/// Whether the node itself can fault, apart from its operands and from what it calls.
bool checksSomething(Expr expression);
/// Whether two expressions are written alike. For places, storage.hpp has the better questions.
bool sameExpression(Expr left, Expr right);

} // namespace stc::ir
