#include "syntax/make.hpp"

#include "text/encoding.hpp"
#include "text/names.hpp"

namespace stc::syntax {

ExpressionPtr Make::expression(decltype(Expression::node) node) const {
  return std::make_shared<const Expression>(Expression{where_, std::move(node)});
}

ExpressionPtr Make::boolean(bool value) const {
  return expression(Literal{.kind = LiteralKind::Bool, .integer = value ? 1 : 0});
}

ExpressionPtr Make::integer(BigInt value) const {
  return expression(Literal{.kind = LiteralKind::Integer, .integer = value});
}

ExpressionPtr Make::duration(std::int64_t nanoseconds) const {
  return expression(Literal{.kind = LiteralKind::Duration, .type = "__TIME", .integer = nanoseconds});
}

ExpressionPtr Make::string(std::string_view utf8) const {
  Literal literal{.kind = LiteralKind::String};
  while (!utf8.empty()) {
    literal.text += takeCharacter(utf8);
  }
  return expression(std::move(literal));
}

ExpressionPtr Make::name(std::string text) const {
  return Make(where_.withoutRange()).expression(Identifier{std::move(text)});
}

ExpressionPtr Make::path(std::string_view dotted) const {
  ExpressionPtr result;
  for (const std::string_view part : split(dotted, '.')) {
    result = result ? member(result, std::string(part)) : name(std::string(part));
  }
  return result;
}

ExpressionPtr Make::path(const Name& written) {
  const std::size_t dot = written.text.rfind('.');
  if (dot == std::string::npos) {
    return Make(written.where).expression(Identifier{written.text});
  }
  const std::string last = written.text.substr(dot + 1);
  ExpressionPtr object = path({written.text.substr(0, dot), written.where.first(dot)});
  return Make(written.where).expression(Member{std::move(object), {last, written.where.last(last.size())}});
}

ExpressionPtr Make::temporary(std::string_view text) const {
  return expression(Temporary{std::string(text)});
}

ExpressionPtr Make::member(ExpressionPtr object, std::string text) const {
  return expression(Member{std::move(object), {std::move(text), where_.withoutRange()}});
}

ExpressionPtr Make::index(ExpressionPtr array, ExpressionPtr position) const {
  return expression(Index{std::move(array), {std::move(position)}});
}

ExpressionPtr Make::negation(ExpressionPtr operand) const {
  return expression(Unary{UnaryOperator::Not, std::move(operand)});
}

ExpressionPtr Make::binary(BinaryOperator op, ExpressionPtr left, ExpressionPtr right) const {
  return expression(Binary{op, std::move(left), std::move(right)});
}

ExpressionPtr Make::call(std::string function, const std::vector<ExpressionPtr>& inputs) const {
  Call node{name(std::move(function))};
  for (const ExpressionPtr& input : inputs) {
    node.arguments.push_back({.value = input});
  }
  return expression(std::move(node));
}

Statement Make::statement(decltype(Statement::node) node) const {
  return {where_, std::move(node), synthetic_};
}

Statement Make::assign(ExpressionPtr target, ExpressionPtr value) const {
  return statement(Assignment{std::move(target), std::move(value)});
}

Statement Make::when(ExpressionPtr condition, Statements body, Statements otherwise) const {
  If node{.otherwise = std::move(otherwise)};
  node.branches.push_back({std::move(condition), std::move(body)});
  return statement(std::move(node));
}

TypeSpecPtr Make::type(std::string text) const {
  return std::make_shared<const TypeSpec>(TypeSpec{where_, NamedType{std::move(text)}});
}

TypeSpecPtr Make::arrayType(BigInt low, BigInt high, TypeSpecPtr element) const {
  ArrayType node{{Range{integer(low), integer(high)}}, std::move(element)};
  return std::make_shared<const TypeSpec>(TypeSpec{where_, std::move(node)});
}

Variable Make::hiddenVariable(std::string text, TypeSpecPtr spec) const {
  return {.name = {std::move(text), where_}, .type = std::move(spec), .hidden = true};
}

ExpressionPtr tapped(ExpressionPtr expression, TapNumber tap) {
  if (tap == 0) {
    return expression;
  }
  return std::make_shared<const Expression>(Expression{expression->where, expression->node, tap});
}

std::string dottedName(const Expression& expression) {
  if (const auto* identifier = std::get_if<Identifier>(&expression.node)) {
    return identifier->name;
  }
  if (const auto* member = std::get_if<Member>(&expression.node)) {
    const std::string object = dottedName(*member->object);
    return object.empty() ? "" : object + "." + member->member.text;
  }
  return {};
}

} // namespace stc::syntax
