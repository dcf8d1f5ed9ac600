// A function's signature, its local variables, and the body of a dispatcher.
#include "codegen/function_writer.hpp"
#include "ir/jumps.hpp"
#include "ir/walk.hpp"
#include "text/join.hpp"
#include "text/ranges.hpp"

namespace stc::codegen {
namespace {

using ir::Holding;
using ir::TypeKind;

} // namespace

FunctionWriter::FunctionWriter(Generation& generation, const ir::Unit& unit)
    : generation_(generation), spelling_(generation.spelling), unit_(unit) {}

const std::string& FunctionWriter::local(const ir::Variable& variable) {
  std::string& name = locals_[&variable];
  if (name.empty()) {
    name = identifiers_.take(variable.name, "_");
  }
  return name;
}

std::string FunctionWriter::heldType(const ir::Variable& variable) {
  if (variable.holding == Holding::View) {
    return Spelling::view(*variable.type);
  }
  return variable.holding == Holding::Buffer ? Spelling::buffer(*variable.type) : type(variable.type);
}

bool FunctionWriter::isUsedAsPassed(const ir::Variable& parameter) const {
  return parameter.byReference || parameter.type->isScalar() || parameter.holding == Holding::View ||
         unit_.onlyForwards();
}

std::string FunctionWriter::signature(const std::string& name, bool forUsers) {
  std::string parameters;
  const auto add = [&](const std::string& declaration) {
    parameters += (parameters.empty() ? "" : ", ") + declaration;
  };
  if (unit_.self != nullptr) {
    add((unit_.self->is(TypeKind::Interface) ? "rt::Object" : referredType(unit_.self)) + "& self");
  }
  for (const ir::Variable* parameter : unit_.parameters) {
    const std::string given = local(*parameter) + (isUsedAsPassed(*parameter) ? "" : "given");
    if (parameter->byReference || parameter->type->isScalar()) {
      add(fmt::format("{}{} {}", heldType(*parameter), parameter->byReference ? "&" : "", given));
    } else if (parameter->type->is(TypeKind::String)) {
      add(fmt::format("{} {}", Spelling::view(*parameter->type), given));
    } else {
      add(fmt::format("const {}& {}", type(parameter->type), given));
    }
  }
  if (unit_.kind == ir::UnitKind::Function && unit_.enableOut != nullptr && !forUsers) {
    add("bool& " + local(*unit_.enableOut));
  }
  if (generation_.takesCaller(unit_) && !forUsers) {
    add("const void* caller");
  }
  std::string resultType = "void";
  if (const ir::Variable* result = unit_.result) {
    const bool isStoredText = result->type->is(TypeKind::String) && result->holding == Holding::Stored;
    resultType = isStoredText ? Spelling::buffer(*result->type) : heldType(*result);
  }
  return fmt::format("{} {}({})", resultType, name, parameters);
}

void FunctionWriter::declare(const ir::Variable& variable) {
  if (variable.holding == Holding::Measured) {
    line("rt::Measured {}({});", local(variable), place(variable.measured));
  } else if (variable.type->isScalar() || variable.holding != Holding::Stored) {
    line("{} {}{{}};", heldType(variable), local(variable));
  } else {
    line("{} {};", type(variable.type), local(variable));
    line("rt::clear({});", local(variable));
  }
}

void FunctionWriter::declareLocals() {
  std::unordered_set<const ir::Variable*> used{unit_.result};
  ir::forEachExpression(unit_.body, [&](Expr expression) {
    if (expression->is(ir::Op::Variable)) {
      used.insert(expression->variable());
    }
  });
  for (const ir::Variable* input : unit_.parameters) {
    const bool isText = input->type->is(TypeKind::String) && !input->byReference;
    if (isUsedAsPassed(*input) && isText) {
      line("{0} = rt::left({0}, {1});", local(*input), ir::toString(input->type->high));
    } else if (isText && used.contains(input)) {
      declare(*input);
      line("rt::assign({0}, {0}given);", local(*input));
    } else if (!isUsedAsPassed(*input) && used.contains(input)) {
      line("{0} {1} = {1}given;", type(input->type), local(*input));
    }
  }
  for (const ir::Variable* variable : unit_.locals) {
    if (used.contains(variable)) {
      declare(*variable);
    }
  }
}

std::string FunctionWriter::preamble() const {
  std::string text;
  if (uses_.needsState && generation_.declaresPerFile) {
    text += "  auto& state = rt::overlay<UsedState>(plc::state);\n";
  }
  if (hasSites_) {
    const bool hasInstance = unit_.self != nullptr && unit_.self->is(TypeKind::Block);
    const std::string_view instance = hasInstance                      ? ", &self"
                                      : generation_.takesCaller(unit_) ? ", caller"
                                                                       : "";
    text += fmt::format("  const rt::Sites at{{{}{}}};\n", generation_.placesName(unit_), instance);
  }
  for (const auto& [table, name] : tables_) {
    const bool isShared = generation_.sharedTables.contains(table);
    text += isShared
                ? fmt::format("  extern const {};\n", tableDeclarator(*table, name))
                : fmt::format("  static constexpr {}{};\n", tableDeclarator(*table, name), tableRows(*table));
  }
  return text;
}

std::string FunctionWriter::forwardedArguments() {
  return join(
      transformed(unit_.parameters, [&](const ir::Variable* parameter) { return local(*parameter); }));
}

void FunctionWriter::dispatch() {
  const std::string rest = unit_.parameters.empty() ? "" : ", " + forwardedArguments();
  const auto forward = [&](const ir::Unit& target) {
    return fmt::format("return {}(rt::overlay<{}>(self){});", spelling_.unit(target),
                       referredType(target.self), rest);
  };
  if (const ir::Unit* target = unit_.onlyTarget()) {
    line("{}", forward(*target));
    return;
  }
  line("switch (rt::overlay<rt::Object>(self).classId) {{");
  for (const auto& [block, target] : unit_.targets) {
    line("case {}: // {}", block->classId, commentText(block->name));
    line("  {}", forward(*target));
  }
  line("default:");
  line("  rt::fault(rt::Fault::WildPointer, {});", site(unit_.where));
  line("}}");
}

std::string FunctionWriter::returnStatement() {
  if (unit_.result == nullptr) {
    return "return;";
  }
  const bool isStoredText =
      unit_.result->type->is(TypeKind::String) && unit_.result->holding == Holding::Stored;
  return isStoredText ? fmt::format("return rt::text({});", local(*unit_.result))
                      : fmt::format("return {};", local(*unit_.result));
}

std::string FunctionWriter::definition() {
  const std::string head = signature(spelling_.unit(unit_));
  markLine(unit_.where);
  const std::string mark = std::exchange(text_, "");
  if (unit_.kind == ir::UnitKind::Dispatcher) {
    dispatch();
  } else {
    if (unit_.kind == ir::UnitKind::Body && unit_.syntax != nullptr && unit_.syntax->hasPragma("plant")) {
      line("if (rt::plantIsOff) return;");
    }
    declareLocals();
    if (ir::jumpsBack(unit_.body)) {
      line("const rt::RunningLoop running({});", site(unit_.where));
      isWatched_ = true;
    }
    write(unit_.body);
    if (unit_.isWrittenInCpp()) {
      // C++ that stc did not write may name any field of what it is given.
      uses_.sizedTypes.insert(uses_.types.begin(), uses_.types.end());
      uses_.wholeTypes = uses_.sizedTypes;
      callOutside();
    }
    if (unit_.result != nullptr) {
      line("{}", returnStatement());
    }
  }
  return fmt::format("{} {{\n{}{}{}}}\n", head, mark, preamble(), text_);
}

} // namespace stc::codegen
