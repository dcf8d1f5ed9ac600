#include "codegen/function_writer.hpp"

#include <algorithm>

namespace stc::codegen {
namespace {

using ir::Category;
using ir::Op;
using ir::TypeKind;

struct Infix {
  std::string_view symbol;
  Binding binding;
  /// The loosest operand that needs no parentheses. Where C++'s precedence surprises, they are kept.
  Binding operands;
};

Infix infixOf(Op op) {
  using enum Binding;
  static const std::map<Op, Infix> table{
      {Op::Multiply, {"*", Product, Unary}},
      {Op::Divide, {"/", Product, Unary}},
      {Op::Modulo, {"%", Product, Unary}},
      {Op::Add, {"+", Sum, Product}},
      {Op::Subtract, {"-", Sum, Product}},
      {Op::Equal, {"==", Comparison, Sum}},
      {Op::NotEqual, {"!=", Comparison, Sum}},
      {Op::Less, {"<", Comparison, Sum}},
      {Op::LessEqual, {"<=", Comparison, Sum}},
      {Op::Greater, {">", Comparison, Sum}},
      {Op::GreaterEqual, {">=", Comparison, Sum}},
      {Op::And, {"&", Bitwise, Sum}},
      {Op::Or, {"|", Bitwise, Sum}},
      {Op::Xor, {"^", Bitwise, Sum}},
      {Op::AndThen, {"&&", Logical, Comparison}},
      {Op::OrElse, {"||", Logical, Comparison}},
  };
  return table.at(op);
}

std::string bound(const Code& code, Binding loosest) {
  return code.binding > loosest ? "(" + code.text + ")" : code.text;
}

/// Whether something of another type may have written a place's bytes.
bool isOverlaid(Expr place) {
  for (; ir::isSelection(place); place = place->whole()) {
    if (place->whole()->type->isUnion) {
      return true;
    }
  }
  return place->is(Op::Follow) ||
         (place->is(Op::Variable) && place->variable()->storage == ir::Storage::Image);
}

/// Whether it is a shift whose count needs no check.
bool isPlainShift(Expr expression) {
  if (!expression->is(ir::Intrinsic::ShiftLeft) && !expression->is(ir::Intrinsic::ShiftRight)) {
    return false;
  }
  const Expr count = expression->secondArgument();
  return count->isWholeConstant() && count->integer() >= 0 && count->integer() < expression->type->bits();
}

std::string asView(const ir::Type& type, const std::string& text) {
  return type.is(TypeKind::String) ? fmt::format("rt::text({})", text) : text;
}

} // namespace

std::string FunctionWriter::type(const ir::Type* spelt) {
  if (spelt->isAggregate()) {
    uses_.sizedTypes.insert(spelt);
  }
  return spelling_.type(*spelt);
}

std::string FunctionWriter::referredType(const ir::Type* spelt) {
  uses_.types.insert(spelt);
  return spelling_.type(*spelt);
}

const std::string& FunctionWriter::member(const ir::Variable& variable) {
  uses_.variables.insert(&variable);
  return spelling_.variable(variable);
}

std::string FunctionWriter::state() {
  uses_.needsState = true;
  return "state";
}

std::string FunctionWriter::site(Location where, Expr laterLines) {
  hasSites_ = true;
  const auto [place, offset] = generation_.site(unit_, where);
  return fmt::format("at({}{}{})", offset, laterLines == nullptr ? "" : " + " + value(laterLines).text,
                     place == 0 ? "" : fmt::format(", {}", place));
}

std::string FunctionWriter::variablePlace(const ir::Variable& variable) {
  if (variable.storage == ir::Storage::Local) {
    return local(variable);
  }
  if (variable.storage == ir::Storage::Global) {
    return state() + "." + member(variable);
  }
  uses_.images.insert(variable.area);
  const std::string byte = fmt::format("{}.{}[{} /* {} */]", state(), Spelling::image(variable.area),
                                       variable.offset, commentText(variable.name));
  return variable.bit >= 0 ? byte : fmt::format("rt::overlay<{}>({})", type(variable.type), byte);
}

std::string FunctionWriter::holder(Expr expression) {
  return expression->is(Op::Self) ? "self" : place(expression);
}

std::string FunctionWriter::place(Expr expression) {
  switch (expression->op) {
  case Op::Variable:
    return variablePlace(*expression->variable());
  case Op::Self:
    uses_.sizedTypes.insert(unit_.self);
    return "self";
  case Op::State:
    return state();
  case Op::Follow:
    return fmt::format("rt::follow<{}>({}, {}, {})", type(expression->type), state(),
                       value(expression->address()).text, site(expression));
  case Op::Base:
    return holder(expression->whole()) + ".base";
  case Op::Field:
    return holder(expression->whole()) + "." + member(*expression->variable());
  case Op::Element: {
    const Expr whole = expression->whole();
    const Expr position = expression->position();
    const std::string subscript =
        position->is(Op::Constant) ? ir::toString(position->integer()) : value(position).text;
    if (whole->type->isOpen) {
      return fmt::format("(&{})[{}]", place(whole), subscript);
    }
    const std::string element = fmt::format("{}.items[{}]", place(whole), subscript);
    return whole->type->is(TypeKind::String)
               ? fmt::format("rt::overlay<{}>({})", type(expression->type), element)
               : element;
  }
  case Op::Overlay:
    return fmt::format("rt::overlay<{}>({})", type(expression->type), place(expression->whole()));
  case Op::AtOffset:
    return fmt::format("rt::partAt<{}>({}, {})", type(expression->type), holder(expression->whole()),
                       value(expression->offset()).text);
  default:
    return bound(value(expression), Binding::Tight);
  }
}

std::optional<std::pair<std::string, int>> FunctionWriter::partOf(Expr expression, ir::Role role) {
  if (expression->is(Op::Part)) {
    const Expr whole = expression->whole();
    return std::pair(role == ir::Role::Place ? place(whole) : value(whole).text, expression->lowestBit());
  }
  if (expression->namesVariable() && expression->variable()->bit >= 0) {
    return std::pair(place(expression), int{expression->variable()->bit});
  }
  return std::nullopt;
}

Code FunctionWriter::read(Expr expression) {
  if (const auto part = partOf(expression, ir::Role::Value)) {
    return {fmt::format("rt::part<{}>({}, {})", type(expression->type), part->first, part->second)};
  }
  const std::string found = place(expression);
  if (expression->type->is(TypeKind::Bool) && isOverlaid(expression)) {
    return {fmt::format("rt::truth({})", found)};
  }
  const bool isView = expression->is(Op::Variable) && expression->variable()->holding == ir::Holding::View;
  return {isView ? found : asView(*expression->type, found)};
}

Code FunctionWriter::constant(Expr expression) {
  const ir::Type& own = *expression->type;
  if (own.is(TypeKind::String)) {
    return {fmt::format("rt::literal({})", textLiteral(expression->text(), own.element->size > 1))};
  }
  if (own.is(TypeKind::Void)) {
    return {"void()"};
  }
  std::string text =
      own.isReal() ? realLiteral(expression->real(), own) : integerLiteral(expression->integer(), own);
  if (own.is(TypeKind::Char)) {
    text = fmt::format("{}{{{}}}", type(&own), text);
  }
  const auto found = std::ranges::find_if(
      own.enumerators, [&](const ir::Enumerator& known) { return known.value == expression->integer(); });
  if (found != own.enumerators.end()) {
    text += fmt::format(" /* {} */", commentText(found->name));
  }
  const Binding binding = text.starts_with('-') ? Binding::Unary : Binding::Tight;
  return {std::move(text), binding};
}

Code FunctionWriter::promoted(Expr expression) {
  const bool widensToInt = expression->is(Op::Cast) && type(expression->type) == "int32_t" &&
                           expression->operand()->type->size < 4;
  return value(widensToInt ? expression->operand() : expression);
}

Code FunctionWriter::unary(Expr expression) {
  const Expr operand = expression->operand();
  const std::string own = type(expression->type);
  if (expression->is(Op::Cast)) {
    return own == type(operand->type) ? value(operand)
                                      : Code{fmt::format("static_cast<{}>({})", own, value(operand).text)};
  }
  if (expression->is(Op::Negate)) {
    return {"-" + bound(promoted(operand), Binding::Tight), Binding::Unary};
  }
  if (expression->type->is(TypeKind::Bool)) {
    return {"!" + bound(value(operand), Binding::Unary), Binding::Unary};
  }
  return {fmt::format("static_cast<{}>(~{})", own, bound(promoted(operand), Binding::Unary))};
}

Code FunctionWriter::binary(Expr expression) {
  Code left = promoted(expression->left());
  const Code right = promoted(expression->right());
  if (expression->isDivision() && expression->onZero() != ir::OnZero::Unchecked) {
    return {fmt::format("rt::{}{}<{}>({}, {}, {})", expression->is(Op::Divide) ? "divide" : "modulo",
                        expression->onZero() == ir::OnZero::Log ? "OrLog" : "", type(expression->type),
                        left.text, right.text, site(expression))};
  }
  const Infix infix = infixOf(expression->op);
  // A chain leans left, so it needs no parentheses there.
  const bool continues = left.binding == infix.binding &&
                         (expression->is(Category::Arithmetic) ||
                          (expression->is(Category::Logic) && expression->left()->is(expression->op)));
  std::string text = continues ? std::move(left.text) : bound(left, infix.operands);
  text += fmt::format(" {} {}", infix.symbol, bound(right, infix.operands));
  return {std::move(text), infix.binding};
}

std::string FunctionWriter::arguments(Expr expression, std::size_t most) {
  std::string list;
  for (std::size_t index = 0; index < std::min(most, expression->operands.size()); ++index) {
    const Expr operand = expression->operands[index];
    const bool isPlace = ir::roleOf(expression, index, ir::Role::Value) == ir::Role::Place;
    std::string text = !isPlace                   ? value(operand).text
                       : expression->is(Op::Call) ? holder(operand)
                                                  : place(operand);
    if (index == 0 && expression->is(Op::Call) && ir::checksSomething(expression)) {
      text = fmt::format("rt::follow<rt::Object>({}, {}, {})", state(), text, site(expression));
    }
    list += (index == 0 ? "" : ", ") + text;
  }
  return list;
}

/// The C++ compiler makes faster loops with the operator than with the function that checks the count.
Code FunctionWriter::plainShift(Expr expression) {
  const Expr operand = expression->firstArgument();
  const auto narrowed = [&](const std::string& text) {
    return fmt::format("static_cast<{}>({})", type(expression->type), text);
  };
  const Code shifted = value(operand);
  return {narrowed(fmt::format("{} {} {}", ir::isPlace(operand) ? shifted.text : narrowed(shifted.text),
                               expression->is(ir::Intrinsic::ShiftLeft) ? "<<" : ">>",
                               ir::toString(expression->secondArgument()->integer())))};
}

Code FunctionWriter::intrinsic(Expr expression) {
  using Result = ir::IntrinsicTraits::Result;
  const ir::IntrinsicTraits& traits = ir::traitsOf(expression->intrinsic());
  std::string generic;
  if (traits.result == Result::NewText) {
    generic = fmt::format("<{}>", ir::toString(expression->type->high));
  } else if (traits.result == Result::OwnType && !expression->type->is(TypeKind::String)) {
    generic = fmt::format("<{}>", type(expression->type));
  }
  std::string list = arguments(expression);
  if (expression->is(ir::Intrinsic::Tap)) {
    list += fmt::format(", {}", generation_.typeNumbers.of(*expression->type));
    if (expression->type->is(TypeKind::Bool)) {
      return {fmt::format("rt::tapBool({})", list)};
    }
  }
  if (ir::checksSomething(expression)) {
    list += (list.empty() ? "" : ", ") + site(expression);
  }
  const std::string invoked = fmt::format("rt::{}{}({})", traits.function, generic, list);
  const bool givesBuffer = traits.result == Result::NewText || traits.result == Result::NumberText;
  return {givesBuffer ? asView(*expression->type, invoked) : invoked};
}

/// An instance's own address may also be that of the first instance in it, so one of its variables stands for
/// it.
std::string FunctionWriter::callerArgument() {
  if (generation_.takesCaller(unit_)) {
    return "caller";
  }
  const auto isPlain = [](const ir::Variable* field) {
    return !ir::innermostElement(field->type)->isAggregate();
  };
  std::string path = "&self.";
  for (const ir::Type* block = unit_.self; block != nullptr && block->is(TypeKind::Block);
       block = block->base) {
    if (const auto field = std::ranges::find_if(block->fields, isPlain); field != block->fields.end()) {
      return path + member(**field);
    }
    path += "base.";
  }
  return "nullptr";
}

Code FunctionWriter::call(Expr expression) {
  const ir::Unit& callee = *expression->unit();
  // A function that never mentions ENO leaves it TRUE, and takes no place for it.
  const bool takesEnableOut = callee.kind == ir::UnitKind::Function && callee.enableOut != nullptr;
  const std::size_t wanted =
      (callee.self != nullptr ? 1 : 0) + callee.parameters.size() + (takesEnableOut ? 1 : 0);
  std::string list = arguments(expression, wanted);
  if (wanted > expression->operands.size()) {
    list += list.empty() ? "rt::discarded(true)" : ", rt::discarded(true)";
  }
  if (generation_.takesCaller(callee)) {
    list += (list.empty() ? "" : ", ") + callerArgument();
  }
  return {asView(*expression->type, fmt::format("{}({})", spelling_.unit(callee), list))};
}

Code FunctionWriter::sequence(Expr expression) {
  const ir::Type& result = *expression->type;
  std::string outer = std::exchange(text_, "");
  const Location outerPlace = where_;
  writeNested(expression->statements());
  line("  return {};", value(expression->result()).text);
  where_ = outerPlace;
  const std::string body = std::exchange(text_, std::move(outer));
  return {asView(result, fmt::format("[&]() -> {} {{\n{}{}}}()",
                                     result.is(TypeKind::String) ? Spelling::buffer(result) : type(&result),
                                     body, std::string(depth_ * 2, ' ')))};
}

Code FunctionWriter::instanceTest(Expr expression) {
  std::string classes;
  for (const ir::Type* block : generation_.program.structures) {
    if (block->classId != 0 && ir::derivesFrom(*block, *expression->namedType())) {
      classes += fmt::format(", {}U", block->classId);
    }
  }
  return {fmt::format("rt::isInstance({}, {}, {}{})", state(), value(expression->address()).text,
                      site(expression), classes)};
}

Code FunctionWriter::value(Expr expression) {
  if (expression->is(Category::Root) || expression->is(Category::Selection)) {
    return read(expression);
  }
  if (expression->is(Category::Unary)) {
    return unary(expression);
  }
  if (expression->isBinary()) {
    return binary(expression);
  }
  switch (expression->op) {
  case Op::Constant:
    return constant(expression);
  case Op::SizeOf:
    return {fmt::format("{}U", expression->namedType()->size)};
  case Op::Remark:
    return {stringLiteral(expression->remark())};
  case Op::Select: {
    const std::string condition = bound(value(expression->condition()), Binding::Comparison);
    const std::string whenTrue = bound(value(expression->whenTrue()), Binding::Sum);
    const Expr otherwise = expression->whenFalse();
    return {fmt::format("{} ? {} : {}", condition, whenTrue,
                        bound(value(otherwise), otherwise->is(Op::Select) ? Binding::Loose : Binding::Sum)),
            Binding::Loose};
  }
  case Op::Position:
    return {fmt::format("rt::position({}, {})", arguments(expression), site(expression))};
  case Op::AddressOf:
    return {fmt::format("rt::addressOf({}, {})", state(), holder(expression->operand()))};
  case Op::IsInstance:
    return instanceTest(expression);
  case Op::Lookup: {
    const ir::Column column = expression->column();
    auto known = std::ranges::find(tables_, column.table, [](const auto& entry) { return entry.first; });
    if (known == tables_.end()) {
      const auto shared = generation_.sharedTables.find(column.table);
      const bool isShared = shared != generation_.sharedTables.end();
      known = tables_.insert(known,
                             {column.table, isShared ? shared->second : identifiers_.take("branches", "")});
    }
    const std::string name = known->second;
    return {fmt::format("static_cast<{}>({}[{}][{}])", type(expression->type), name,
                        value(expression->operand()).text, column.number)};
  }
  case Op::Intrinsic:
    return isPlainShift(expression) ? plainShift(expression) : intrinsic(expression);
  case Op::Call:
    return call(expression);
  case Op::Sequence:
    return sequence(expression);
  default:
    assert(expression->is(Op::Shown));
    return {expression->operands.empty()
                ? "{}"
                : fmt::format("{{&{}, {}}}", place(expression->operand()),
                              generation_.typeNumbers.of(*expression->operand()->type))};
  }
}

} // namespace stc::codegen
