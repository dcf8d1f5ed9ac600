#include "sema/analysis/task_outputs.hpp"

#include "ir/walk.hpp"
#include "ir/writes.hpp"

#include <algorithm>
#include <iterator>
#include <set>
#include <unordered_set>

namespace stc::sema {
namespace {

/// The places that a task writes, or hands to something that may write them.
class WrittenPlaces {
public:
  explicit WrittenPlaces(const ir::Task& task) {
    for (const ir::Unit* unit : ir::reachableFrom({task.scan})) {
      ir::forEachWrite(unit->body, [&](ir::Expr place) { add(place); });
      ir::forEachExpression(unit->body, [&](ir::Expr part) { addLent(part); });
    }
  }

  [[nodiscard]] bool include(const ir::NamedPlace& output, const ir::Program& program) const {
    if (output.variable->storage != ir::Storage::Image) {
      return variables_.contains(output.variable);
    }
    const ir::BigInt first = ir::BigInt{output.offset - program.image(output.variable->area).offset} * 8 +
                             std::max<int>(output.bit, 0);
    const ir::BigInt end = first + (output.bit >= 0 ? 1 : ir::BigInt{output.type->size} * 8);
    // Of the ranges that start before its end, the last is the likeliest.
    return std::any_of(std::make_reverse_iterator(imageBits_.lower_bound({end, 0})), imageBits_.rend(),
                       [&](const auto& bits) { return first < bits.second; });
  }

private:
  void addLent(ir::Expr part) {
    if (part->is(ir::Op::AddressOf)) {
      add(part->operand());
    }
    for (std::size_t index = 0; part->is(ir::Op::Call) && index < part->operands.size(); ++index) {
      if (const ir::Variable* parameter = ir::parameterFor(part, index);
          parameter != nullptr && parameter->byReference) {
        add(part->operands[index]);
      }
    }
  }

  void add(ir::Expr place) {
    const ir::StoragePath path = ir::pathOf(place);
    if (!ir::isLocated(path)) {
      variables_.insert(path.variable);
      for (const ir::StoragePath::Step& step : path.steps) {
        variables_.insert(step.field);
      }
    } else if (path.variable->area == ir::Area::Output) {
      imageBits_.insert(ir::bitsInImage(path));
    }
  }

  std::set<std::pair<ir::BigInt, ir::BigInt>> imageBits_;
  std::unordered_set<const ir::Variable*> variables_;
};

} // namespace

void findTaskOutputs(ir::Program& program) {
  if (program.outputs.empty()) {
    return;
  }
  for (ir::Task& task : program.tasks) {
    const WrittenPlaces written(task);
    for (std::size_t index = 0; index < program.outputs.size(); ++index) {
      if (written.include(program.outputs[index], program)) {
        task.outputs.push_back(index);
      }
    }
  }
}

} // namespace stc::sema
