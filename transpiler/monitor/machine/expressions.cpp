#include "monitor/machine/expressions.hpp"

#include "syntax/make.hpp"
#include "text/codes.hpp"
#include "text/ranges.hpp"
#include "wiring/variables.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace stc::monitor {
namespace {

ValueKind valueKindOf(const ir::Type& type) {
  if (type.is(ir::TypeKind::Bool)) {
    return ValueKind::Bool;
  }
  if (type.is(ir::TypeKind::Enum)) {
    return ValueKind::Enum;
  }
  return type.isNumber() || type.is(ir::TypeKind::Duration) ? ValueKind::Number : ValueKind::Text;
}

std::string_view describeKind(ValueKind kind) {
  static constexpr std::array names{"an error", "a BOOL", "a number", "a text", "an enumeration"};
  return names.at(static_cast<std::size_t>(kind));
}

bool isPlaceSyntax(const syntax::Expression& expression) {
  return std::holds_alternative<syntax::Identifier>(expression.node) ||
         std::holds_alternative<syntax::DirectAddress>(expression.node) ||
         std::holds_alternative<syntax::Member>(expression.node) ||
         std::holds_alternative<syntax::Index>(expression.node) ||
         std::holds_alternative<syntax::PartialAccess>(expression.node);
}

std::optional<long double> writtenNumber(const syntax::Expression& expression) {
  if (const auto* unary = std::get_if<syntax::Unary>(&expression.node)) {
    const std::optional<long double> number = writtenNumber(*unary->operand);
    return number && unary->op == syntax::UnaryOperator::Negate ? -*number : number;
  }
  const auto* literal = std::get_if<syntax::Literal>(&expression.node);
  if (literal != nullptr && literal->kind == syntax::LiteralKind::Integer) {
    return static_cast<long double>(literal->integer);
  }
  if (literal != nullptr && literal->kind == syntax::LiteralKind::Real) {
    return literal->real;
  }
  return std::nullopt;
}

} // namespace

bool requireEnumerator(const ir::Type& type, std::string_view value, Location where, std::string_view opening,
                       Diagnostics& diagnostics) {
  const std::vector<std::string> values = transformed(type.enumerators, &ir::Enumerator::name);
  if (std::ranges::any_of(values, [&](const std::string& other) { return sameName(other, value); })) {
    return true;
  }
  const std::string hint = suggestion(value, values);
  diagnostics.report(code::unknownName, where, "{} no value of {}{}", opening, ir::describe(type),
                     hint.empty() ? "; name one" : hint);
  return false;
}

bool requireInRange(const ViewExpression& given, const ir::Type& type, Location where,
                    Diagnostics& diagnostics) {
  const long double whole = std::floor(given.number.value_or(0) + 0.5L);
  if (!given.number ||
      (whole >= static_cast<long double>(type.low) && whole <= static_cast<long double>(type.high))) {
    return true;
  }
  diagnostics.report(code::outOfRange, where, "{} runs from {} to {}; correct it",
                     type.is(ir::TypeKind::Array) ? "the index" : "the variable", ir::toString(type.low),
                     ir::toString(type.high));
  return false;
}

ViewExpressions::ViewExpressions(const ir::Program& program, const syntax::Dialect& dialect, TermTable& terms,
                                 Diagnostics& diagnostics)
    : dialect_(dialect), terms_(terms), diagnostics_(diagnostics) {
  std::vector<Candidate> roots;
  for (const ir::Variable* global : program.globals) {
    roots.push_back({global->name, global, global->type});
  }
  for (const ir::NamedPlace& alias : program.aliases) {
    roots.push_back({alias.name, alias.variable, alias.type});
  }
  std::erase_if(roots,
                [](const Candidate& root) { return root.variable != nullptr && root.variable->hidden; });
  Scope inPrograms;
  for (const Candidate& root : roots) {
    roots_.try_emplace(root.path, std::vector{root});
    if (root.variable != nullptr && root.variable->isInstance) {
      for (auto& [name, members] : membersOf(*root.type)) {
        Candidate& member = inPrograms[name].emplace_back(members.front());
        member.path = root.path + '.' + member.path;
        member.isRetained = root.variable->retain;
      }
    }
  }
  roots_.merge(inPrograms);
  for (const Candidate& root : roots) {
    if (root.variable != nullptr) {
      roots_.try_emplace(root.variable->alias, std::vector{root});
      roots_.try_emplace(root.variable->address, std::vector{root});
    }
  }
  roots_.erase("");
}

ViewExpressions::Scope ViewExpressions::membersOf(const ir::Type& type) {
  Scope members;
  for (const ir::Variable* member : wiring::visibleMembers(type)) {
    members[member->name] = {{member->name, member, member->type}};
  }
  return members;
}

ViewExpression ViewExpressions::read(syntax::Fragment text) {
  const std::size_t errorsBefore = diagnostics_.errorCount();
  const syntax::ExpressionPtr expression = syntax::parseExpression(text, {.dialect = dialect_}, diagnostics_);
  if (diagnostics_.errorCount() > errorsBefore) {
    return {};
  }
  resolved_.clear();
  return check(*expression);
}

ViewExpression ViewExpressions::check(const syntax::Expression& expression) {
  if (isPlaceSyntax(expression)) {
    const ViewExpression place = findPlace(expression);
    if (place.type != nullptr && (place.type->isAggregate() || place.type->isAddress())) {
      diagnostics_.report(code::typeMismatch, expression.where,
                          "this is {}, and a view needs a single value; name an element or a member",
                          ir::describe(*place.type));
      return {};
    }
    resolved_[&expression] = place.term;
    return place;
  }
  const ValueKind kind = checkOperation(expression);
  const TermId term = terms_.add(expression, [this](const syntax::Expression& part) {
    const auto found = resolved_.find(&part);
    return found == resolved_.end() ? std::nullopt : std::optional(found->second);
  });
  return {.kind = kind, .term = term, .number = writtenNumber(expression)};
}

bool ViewExpressions::require(ValueKind wanted, const syntax::Expression& expression) {
  const ValueKind kind = check(expression).kind;
  // A BOOL counts as 0 or 1, so that `20 * pushed` moves something.
  if (kind == wanted || (kind == ValueKind::Bool && wanted == ValueKind::Number)) {
    return true;
  }
  if (kind != ValueKind::Error) {
    diagnostics_.report(code::typeMismatch, expression.where, "this is {}, and {} is needed here; compare it",
                        describeKind(kind), describeKind(wanted));
  }
  return false;
}

ValueKind ViewExpressions::checkOperation(const syntax::Expression& expression) {
  using Literal = syntax::LiteralKind;
  if (const auto* literal = std::get_if<syntax::Literal>(&expression.node)) {
    if (literal->kind == Literal::Bool) {
      return ValueKind::Bool;
    }
    if (literal->kind == Literal::String || literal->kind == Literal::WideString) {
      return ValueKind::Text;
    }
    if (literal->kind == Literal::Integer || literal->kind == Literal::Real ||
        literal->kind == Literal::Duration) {
      return ValueKind::Number;
    }
  } else if (const auto* unary = std::get_if<syntax::Unary>(&expression.node)) {
    const ValueKind kind = unary->op == syntax::UnaryOperator::Not ? ValueKind::Bool : ValueKind::Number;
    return require(kind, *unary->operand) ? kind : ValueKind::Error;
  } else if (const auto* binary = std::get_if<syntax::Binary>(&expression.node)) {
    return checkBinary(*binary, expression.where);
  } else if (const auto* call = std::get_if<syntax::Call>(&expression.node)) {
    return checkCall(*call, expression.where);
  }
  diagnostics_.report(code::badView, expression.where,
                      "a view cannot compute this; give it to a variable of the program, and name that");
  return ValueKind::Error;
}

ValueKind ViewExpressions::checkBinary(const syntax::Binary& binary, Location where) {
  using Op = syntax::BinaryOperator;
  if (binary.op != Op::Equal && binary.op != Op::NotEqual) {
    const ValueKind operands = binary.op >= Op::And ? ValueKind::Bool : ValueKind::Number;
    const bool isLeftFine = require(operands, *binary.left);
    if (!require(operands, *binary.right) || !isLeftFine) {
      return ValueKind::Error;
    }
    return binary.op < Op::Equal ? ValueKind::Number : ValueKind::Bool;
  }
  const ViewExpression left = check(*binary.left);
  if (left.kind != ValueKind::Enum) {
    return left.kind != ValueKind::Error && require(left.kind, *binary.right) ? ValueKind::Bool
                                                                              : ValueKind::Error;
  }
  const auto* qualified = std::get_if<syntax::EnumValue>(&binary.right->node);
  const std::string written = qualified != nullptr ? qualified->value : syntax::dottedName(*binary.right);
  const std::string value = written.substr(written.rfind('.') + 1);
  if (!requireEnumerator(*left.type, value, where, "this is compared with", diagnostics_)) {
    return ValueKind::Error;
  }
  resolved_[binary.right.get()] = terms_.add("enum", value);
  return ValueKind::Bool;
}

ValueKind ViewExpressions::checkCall(const syntax::Call& call, Location where) {
  static const NameMap<std::size_t> functions{{"ABS", 1}, {"SQRT", 1}, {"SIN", 1},   {"COS", 1}, {"TRUNC", 1},
                                              {"MIN", 2}, {"MAX", 2},  {"LIMIT", 3}, {"SEL", 3}};
  const auto function = functions.find(syntax::dottedName(*call.callee));
  const auto isPlain = [](const syntax::Argument& argument) {
    return argument.name.text.empty() && argument.value;
  };
  if (function == functions.end() || function->second != call.arguments.size() ||
      !std::ranges::all_of(call.arguments, isPlain)) {
    diagnostics_.report(
        code::badView, where,
        "a view can call only ABS(x), SQRT(x), SIN(x), COS(x), TRUNC(x), MIN(a, b), MAX(a, b), "
        "LIMIT(low, x, high) and SEL(condition, a, b); it needs no conversions");
    return ValueKind::Error;
  }
  if (function->first == "SEL") {
    const ValueKind kind = check(*call.arguments[1].value).kind;
    const bool isFine = require(ValueKind::Bool, *call.arguments[0].value) && kind != ValueKind::Error &&
                        require(kind, *call.arguments[2].value);
    // Only a variable has the values with which an enumeration is compared.
    return !isFine ? ValueKind::Error : kind == ValueKind::Enum ? ValueKind::Text : kind;
  }
  const auto isNumber = [this](const syntax::Argument& argument) {
    return require(ValueKind::Number, *argument.value);
  };
  return std::ranges::all_of(call.arguments, isNumber) ? ValueKind::Number : ValueKind::Error;
}

ViewExpression ViewExpressions::findPlace(const syntax::Expression& expression) {
  if (const auto* index = std::get_if<syntax::Index>(&expression.node)) {
    return findElement(*index);
  }
  const auto* access = std::get_if<syntax::PartialAccess>(&expression.node);
  if (access == nullptr) {
    return findNamed(expression);
  }
  ViewExpression word = findPlace(*access->object);
  if (word.type == nullptr) {
    return {};
  }
  if (access->bits != 1 || !word.type->isInteger() || access->index >= word.type->bits()) {
    diagnostics_.report(code::typeMismatch, expression.where,
                        "this is no bit of {}; name one, as in `status.0`", ir::describe(*word.type));
    return {};
  }
  word.kind = ValueKind::Bool;
  word.term = terms_.add("bit", std::to_string(access->index), {word.term});
  return word;
}

ViewExpression ViewExpressions::findElement(const syntax::Index& index) {
  ViewExpression place = findPlace(*index.array);
  for (const syntax::ExpressionPtr& position : index.indices) {
    if (place.type == nullptr || !require(ValueKind::Number, *position)) {
      return {};
    }
    if (!place.type->is(ir::TypeKind::Array)) {
      diagnostics_.report(code::typeMismatch, position->where, "{} takes no index; remove it",
                          ir::describe(*place.type));
      return {};
    }
    const ViewExpression given = check(*position);
    if (!requireInRange(given, *place.type, position->where, diagnostics_)) {
      return {};
    }
    place.term = terms_.add("index", "", {place.term, given.term});
    place.type = place.type->element;
    place.kind = valueKindOf(*place.type);
  }
  return place;
}

/// A declared name may hold dots, so the longest run of words that names something is taken first.
ViewExpression ViewExpressions::findNamed(const syntax::Expression& expression) {
  std::vector<syntax::Name> words;
  const syntax::Expression* start = &expression;
  while (const auto* member = std::get_if<syntax::Member>(&start->node)) {
    words.insert(words.begin(), member->member);
    start = member->object.get();
  }
  ViewExpression place;
  if (const auto* name = std::get_if<syntax::Identifier>(&start->node)) {
    words.insert(words.begin(), {name->name, start->where});
  } else if (const auto* address = std::get_if<syntax::DirectAddress>(&start->node)) {
    words.insert(words.begin(), {address->text, start->where});
  } else if (words.empty() || !isPlaceSyntax(*start)) {
    diagnostics_.report(code::badView, start->where, "a view follows no pointer; name the variable itself");
    return {};
  } else if (place = findPlace(*start); place.type == nullptr) {
    return {};
  }

  for (std::size_t next = 0; next < words.size();) {
    const Scope members = place.type == nullptr ? Scope() : membersOf(*place.type);
    const Scope& scope = place.type == nullptr ? roots_ : members;
    const syntax::Name& first = words[next];
    const std::vector<Candidate>* found = nullptr;
    std::string dotted;
    for (std::size_t last = next; last < words.size(); ++last) {
      dotted += (dotted.empty() ? "" : ".") + words[last].text;
      if (const auto entry = scope.find(dotted); entry != scope.end()) {
        found = &entry->second;
        next = last + 1;
      }
    }
    if (found == nullptr) {
      const auto names = transformed(scope, [](const auto& entry) { return entry.first; });
      const std::string hint = suggestion(suggestion(dotted, names).empty() ? first.text : dotted, names);
      diagnostics_.report(code::unknownName, first.where, "{} has no variable `{}`{}",
                          place.type == nullptr ? "the project" : ir::describe(*place.type), first.text,
                          hint.empty() ? "; correct the name" : hint);
      return {};
    }
    const Candidate& candidate = found->front();
    if (found->size() > 1) {
      diagnostics_.report(code::ambiguousName, first.where, "this could be `{}` or `{}`; write it in full",
                          candidate.path, found->back().path);
      return {};
    }
    place.term = place.type == nullptr ? terms_.add("global", candidate.path)
                                       : terms_.add("member", candidate.path, {place.term});
    place.type = candidate.type;
    if (const ir::Variable* variable = candidate.variable) {
      place.isConstant =
          place.isConstant || (variable->constant && variable->section != syntax::Section::Input);
      place.isRetained =
          (place.isRetained || candidate.isRetained || variable->retain) && !variable->nonRetain;
    }
  }
  place.kind = valueKindOf(*place.type);
  return place;
}

} // namespace stc::monitor
