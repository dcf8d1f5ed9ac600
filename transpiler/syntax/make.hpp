// Short ways to make syntax, for importers and rewrites.
#pragma once

#include "syntax/statement.hpp"

namespace stc::syntax {

/// Makes nodes that all stand at one place.
class Make {
public:
  /// `synthetic` is the flag that its statements get.
  explicit Make(Location where, bool synthetic = true) : where_(where), synthetic_(synthetic) {}

  [[nodiscard]] ExpressionPtr expression(decltype(Expression::node) node) const;
  [[nodiscard]] ExpressionPtr boolean(bool value) const;
  [[nodiscard]] ExpressionPtr integer(BigInt value) const;
  [[nodiscard]] ExpressionPtr duration(std::int64_t nanoseconds) const;
  [[nodiscard]] ExpressionPtr string(std::string_view utf8) const;
  /// Names that are made up have no range, so that nothing takes them for text of the source.
  [[nodiscard]] ExpressionPtr name(std::string text) const;
  /// `a.b.c` as a name and its members.
  [[nodiscard]] ExpressionPtr path(std::string_view dotted) const;
  /// The same for a path that is written in the source. Each part gets its own range.
  [[nodiscard]] static ExpressionPtr path(const Name& written);
  [[nodiscard]] ExpressionPtr temporary(std::string_view text) const;
  [[nodiscard]] ExpressionPtr member(ExpressionPtr object, std::string text) const;
  [[nodiscard]] ExpressionPtr index(ExpressionPtr array, ExpressionPtr position) const;
  [[nodiscard]] ExpressionPtr negation(ExpressionPtr operand) const;
  [[nodiscard]] ExpressionPtr binary(BinaryOperator op, ExpressionPtr left, ExpressionPtr right) const;
  [[nodiscard]] ExpressionPtr call(std::string function, const std::vector<ExpressionPtr>& inputs = {}) const;
  /// The time of this scan, a TIME since the PLC started.
  [[nodiscard]] ExpressionPtr now() const { return call("__NOW"); }

  [[nodiscard]] Statement statement(decltype(Statement::node) node) const;
  [[nodiscard]] Statement assign(ExpressionPtr target, ExpressionPtr value) const;
  [[nodiscard]] Statement when(ExpressionPtr condition, Statements body, Statements otherwise = {}) const;

  [[nodiscard]] TypeSpecPtr type(std::string text) const;
  [[nodiscard]] TypeSpecPtr arrayType(BigInt low, BigInt high, TypeSpecPtr element) const;
  [[nodiscard]] Variable hiddenVariable(std::string text, TypeSpecPtr spec) const;

private:
  Location where_;
  bool synthetic_;
};

/// The same expression with a tap; the expression itself for the number 0.
ExpressionPtr tapped(ExpressionPtr expression, TapNumber tap);

/// The text of a name or a chain of members, `a.b.c`; empty for any other expression.
std::string dottedName(const Expression& expression);

} // namespace stc::syntax
