#include "codegen/function_writer.hpp"

#include <stdexcept>

namespace stc::codegen {
namespace {

Expr withoutCast(Expr value) {
  return value->is(ir::Op::Cast) ? value->operand() : value;
}

} // namespace

void FunctionWriter::markLine(Location where) {
  const LineMarks marks = generation_.options.lineMarks;
  const bool isNew = where.file != marked_.file || where.line != marked_.line;
  if (where.file != nullptr && where.line > 0 &&
      (marks == LineMarks::ForDebuggers || (marks == LineMarks::ForReaders && isNew))) {
    text_ += fmt::format("#line {} {}\n", where.line, stringLiteral(generation_.fileName(where.file)));
    marked_ = where;
  }
}

void FunctionWriter::write(const ir::Statements& statements) {
  for (const ir::Statement* statement : statements) {
    where_ = statement->where;
    markLine(where_);
    std::visit([&](const auto& node) { write(node); }, statement->node);
  }
}

void FunctionWriter::writeNested(const ir::Statements& statements) {
  ++depth_;
  write(statements);
  --depth_;
}

void FunctionWriter::write(const ir::Group& group) {
  write(group.body);
}

std::string FunctionWriter::assignment(const ir::Assign& assign) {
  const Expr target = assign.target;
  const Expr source = assign.value;
  if (const auto part = partOf(target, ir::Role::Place)) {
    return fmt::format("rt::setPart<{}>({}, {}, {})", type(target->type), part->first, part->second,
                       value(source).text);
  }
  const std::string written = place(target);
  // A sum of times has casts around it that change nothing in C++.
  const Expr sum = withoutCast(source);
  if (sum->is(ir::Op::Add) && type(sum->type) == type(target->type) &&
      ir::sameExpression(withoutCast(sum->left()), target)) {
    return fmt::format("{} += {}", written, promoted(sum->right()).text);
  }
  if (!target->type->is(ir::TypeKind::String)) {
    return fmt::format("{} = {}", written, value(source).text);
  }
  if (target->is(ir::Op::Variable) && target->variable()->holding == ir::Holding::View) {
    return fmt::format("{} = rt::left({}, {})", written, value(source).text,
                       ir::toString(target->type->high));
  }
  return fmt::format("rt::assign({}, {})", written, value(source).text);
}

void FunctionWriter::write(const ir::Assign& assign) {
  line("{};", assignment(assign));
}

void FunctionWriter::write(const ir::Append& append) {
  std::string list = place(append.target);
  for (const Expr part : append.parts) {
    list += ", " + value(part).text;
  }
  line("rt::append({});", list);
}

void FunctionWriter::write(const ir::Evaluate& evaluate) {
  const std::string call = value(evaluate.call).text;
  line("{};", evaluate.call->type->is(ir::TypeKind::Void) ? call : "static_cast<void>(" + call + ")");
}

void FunctionWriter::write(const ir::Clear& clear) {
  line("rt::clear({});", place(clear.target));
}

void FunctionWriter::write(const ir::Fill& fill) {
  constexpr std::size_t perLine = 12;
  std::string items;
  for (std::size_t index = 0; index < fill.values.size(); ++index) {
    const bool startsLine = index % perLine == 0 && fill.values.size() > perLine;
    items += index == 0 ? "" : startsLine ? "," : ", ";
    items += (startsLine ? "\n" + std::string(depth_ * 2 + 4, ' ') : "") + constant(fill.values[index]).text;
  }
  const std::string name = identifiers_.take("values", "");
  line("static constexpr {} {}[]{{{}}};", type(fill.array->type->element), name, items);
  line("rt::fill({}.items{}, {});", place(fill.array),
       fill.first == 0 ? "" : " + " + ir::toString(fill.first), name);
}

void FunctionWriter::write(const ir::If& choice) {
  for (const ir::If::Branch& branch : choice.branches) {
    const bool isFirst = &branch == &choice.branches.front();
    if (!isFirst) {
      markLine(branch.condition->where);
    }
    line("{}if ({}) {{", isFirst ? "" : "} else ", value(branch.condition).text);
    writeNested(branch.body);
  }
  if (choice.branches.empty()) {
    line("{{");
  } else if (!choice.otherwise.empty()) {
    line("}} else {{");
  }
  writeNested(choice.otherwise);
  line("}}");
}

void FunctionWriter::writeLabels(const ir::Switch::Case& branch) {
  std::string labels;
  for (const ir::Switch::Range& range : branch.ranges) {
    const bool isOne = range.low->integer() == range.high->integer();
    labels += fmt::format("case {}{}: ", constant(range.low).text,
                          isOne ? "" : " ... " + constant(range.high).text);
  }
  line("{}{}", trim(labels), branch.name.empty() ? "" : " // " + commentText(branch.name));
}

void FunctionWriter::write(const ir::Switch& choice) {
  if (!loops_.empty()) {
    ++loops_.back().switches;
  }
  line("switch ({}) {{", value(choice.selector).text);
  for (const ir::Switch::Case& branch : choice.cases) {
    writeLabels(branch);
    writeNested(branch.body);
    line("  break;");
  }
  if (!choice.otherwise.empty()) {
    line("default:");
    writeNested(choice.otherwise);
  }
  line("}}");
  if (!loops_.empty()) {
    --loops_.back().switches;
  }
}

void FunctionWriter::writeLoop(bool mayHang, const std::string& head, const ir::Statements& body,
                               Expr until) {
  const bool isLibrary = unit_.scope != nullptr && unit_.scope->origin < syntax::Origin::UserLibrary;
  const bool watches = mayHang && !isWatched_ && !isLibrary && unit_.kind != ir::UnitKind::Initialiser;
  if (watches) {
    line("{{");
    ++depth_;
    line("const rt::RunningLoop running({});", site(where_));
    isWatched_ = true;
  }
  loops_.emplace_back();
  line("{} {{", head);
  writeNested(body);
  line("}}{}", until == nullptr ? "" : fmt::format(" while (!({}));", value(until).text));
  if (!loops_.back().exitLabel.empty()) {
    line("{}:;", loops_.back().exitLabel);
  }
  loops_.pop_back();
  if (watches) {
    isWatched_ = false;
    --depth_;
    line("}}");
  }
}

void FunctionWriter::write(const ir::For& /*loop*/) {
  throw std::logic_error("ir::expandLoops() must run before C++ is generated");
}

void FunctionWriter::write(const ir::While& loop) {
  const std::string condition = value(loop.condition).text;
  const std::string head = loop.advance == nullptr ? fmt::format("while ({})", condition)
                                                   : fmt::format("for (; {}; {})", condition,
                                                                 assignment(*loop.advance->as<ir::Assign>()));
  writeLoop(!loop.cannotHang, head, loop.body, nullptr);
}

void FunctionWriter::write(const ir::Repeat& loop) {
  writeLoop(true, "do", loop.body, loop.until);
}

void FunctionWriter::write(const ir::Exit& /*exit*/) {
  assert(!loops_.empty());
  OpenLoop& loop = loops_.back();
  if (loop.switches == 0) {
    line("break;");
    return;
  }
  if (loop.exitLabel.empty()) {
    loop.exitLabel = identifiers_.take("exit", "_label");
  }
  line("goto {};", loop.exitLabel);
}

void FunctionWriter::write(const ir::Continue& /*next*/) {
  line("continue;");
}

void FunctionWriter::write(const ir::Return& /*leave*/) {
  line("{}", returnStatement());
}

const std::string& FunctionWriter::labelName(const std::string& label) {
  std::string& name = labels_[label];
  if (name.empty()) {
    name = identifiers_.take(label, "_label");
  }
  return name;
}

void FunctionWriter::write(const ir::Label& label) {
  line("{}:;", labelName(label.name));
}

void FunctionWriter::write(const ir::Jump& jump) {
  line("goto {};", labelName(jump.label));
}

void FunctionWriter::write(const ir::Comment& comment) {
  line("// {}", commentText(comment.text));
}

void FunctionWriter::write(const ir::Count& count) {
  line("++counters[{}];", count.probe);
}

} // namespace stc::codegen
