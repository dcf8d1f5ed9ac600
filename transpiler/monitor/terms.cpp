#include "monitor/terms.hpp"

#include "ir/type.hpp"
#include "runtime/shared/unicode.hpp"
#include "syntax/make.hpp"
#include "text/overloaded.hpp"

#include <array>

namespace stc::monitor {

TermId TermTable::add(std::string_view op, std::string_view text, std::vector<TermId> operands) {
  const auto [entry, isNew] =
      ids_.try_emplace({std::string(op), std::string(text), std::move(operands)}, terms_.size());
  if (isNew) {
    terms_.push_back(&entry->first);
  }
  return entry->second;
}

TermId TermTable::negation(TermId operand) {
  const Term& term = *terms_.at(operand);
  return term.op == "NOT" ? term.operands.front() : add("NOT", "", {operand});
}

TermId TermTable::both(TermId left, TermId right) {
  return left == truth(true) ? right : add("AND", "", {left, right});
}

TermId TermTable::either(TermId left, TermId right) {
  return left == truth(false) ? right : add("OR", "", {left, right});
}

TermId TermTable::addLiteral(const syntax::Literal& literal) {
  using Kind = syntax::LiteralKind;
  switch (literal.kind) {
  case Kind::Bool:
    return truth(literal.integer != 0);
  case Kind::Integer:
    return add("integer", ir::toString(literal.integer));
  case Kind::Real:
    return add("real", fmt::format("{}", literal.real));
  case Kind::Duration:
    return add("duration", fmt::format("{}", static_cast<double>(literal.integer) / 1e6));
  case Kind::String:
  case Kind::WideString: {
    std::string text;
    for (const char32_t character : literal.text) {
      appendUtf8(text, character % syntax::Literal::rawByte);
    }
    return add("text", text);
  }
  default:
    return add("unknown", "(a date or time of day)");
  }
}

TermId TermTable::addBinary(syntax::BinaryOperator op, TermId left, TermId right) {
  static constexpr std::array spellings{"+",  "-", "*",  "/",   "MOD", "**",  "=",   "<>", "<",
                                        "<=", ">", ">=", "AND", "OR",  "XOR", "AND", "OR"};
  static_assert(spellings.size() == static_cast<std::size_t>(syntax::BinaryOperator::OrElse) + 1);
  return op == syntax::BinaryOperator::And
             ? both(left, right)
             : add(spellings.at(static_cast<std::size_t>(op)), "", {left, right});
}

TermId TermTable::add(const syntax::Expression& expression, const Substitute& substitute) {
  if (const std::optional<TermId> special = substitute(expression)) {
    return *special;
  }
  const auto part = [&](const syntax::ExpressionPtr& operand) { return add(*operand, substitute); };
  return std::visit(
      Overloaded{
          [&](const syntax::Literal& literal) { return addLiteral(literal); },
          [&](const syntax::Identifier& name) { return add(name.isGlobal ? "global" : "name", name.name); },
          [&](const syntax::EnumValue& value) { return add("enum", value.value); },
          [&](const syntax::DirectAddress& address) { return add("global", address.text); },
          [&](const syntax::Member& member) {
            return add("member", member.member.text, {part(member.object)});
          },
          [&](const syntax::PartialAccess& access) {
            return access.bits == 1 ? add("bit", std::to_string(access.index), {part(access.object)})
                                    : add("unknown", "(a part of a word)");
          },
          [&](const syntax::Index& index) {
            TermId element = part(index.array);
            for (const syntax::ExpressionPtr& position : index.indices) {
              element = add("index", "", {element, part(position)});
            }
            return element;
          },
          [&](const syntax::Dereference& pointer) {
            const bool isThis = sameName(syntax::dottedName(*pointer.pointer), "THIS");
            return isThis ? add("this", "THIS^") : add("follow", "", {part(pointer.pointer)});
          },
          [&](const syntax::Unary& unary) {
            const TermId operand = part(unary.operand);
            if (unary.op == syntax::UnaryOperator::Plus) {
              return operand;
            }
            return unary.op == syntax::UnaryOperator::Not ? negation(operand) : add("negate", "", {operand});
          },
          [&](const syntax::Binary& binary) {
            const TermId left = part(binary.left);
            return addBinary(binary.op, left, part(binary.right));
          },
          [&](const syntax::Call& call) {
            std::vector<TermId> arguments;
            for (const syntax::Argument& argument : call.arguments) {
              if (argument.value && !argument.isOutput) {
                const TermId value = part(argument.value);
                arguments.push_back(
                    argument.name.text.empty() ? value : add("parameter", argument.name.text, {value}));
              }
            }
            return add("call", syntax::dottedName(*call.callee), std::move(arguments));
          },
          [&](const syntax::InlineAssignment& assignment) { return part(assignment.value); },
          [&](const auto& /*other*/) { return add("unknown", "…"); }},
      expression.node);
}

Json TermTable::asJson() const {
  Json rows = Json::array();
  for (const Term* term : terms_) {
    rows.add(Json::array({term->op, term->text, Json::arrayOf(term->operands)}));
  }
  return rows;
}

} // namespace stc::monitor
