#include "ir/hidden_addresses.hpp"

#include "ir/walk.hpp"

#include <algorithm>
#include <unordered_map>

namespace stc::ir {
namespace {

using Carriers = std::vector<const Variable*>;
using FlowEdges = std::unordered_multimap<const Variable*, const Variable*>;

bool hasRoomForAddress(const Type& type) {
  const Type& value = *innermostElement(&type);
  return value.isInteger() && value.size >= 4;
}

VariableSet reachedFrom(Carriers pending, const FlowEdges& edges) {
  VariableSet reached(pending.begin(), pending.end());
  while (!pending.empty()) {
    const auto [first, last] = edges.equal_range(pending.back());
    pending.pop_back();
    for (auto edge = first; edge != last; ++edge) {
      if (reached.insert(edge->second).second) {
        pending.push_back(edge->second);
      }
    }
  }
  return reached;
}

/// Which integers are computed from which, in any order and on any path.
class IntegerFlows {
public:
  void add(const Unit& unit) {
    forEachStatement(unit.body, [&](Statement& statement) {
      if (const auto* assign = statement.as<Assign>()) {
        connect(carriersOf(assign->value), carriersOf(assign->target));
      }
    });
    forEachExpression(unit.body, [&](Expr part) { addExpression(part); });
    for (const auto& [type, target] : unit.targets) {
      for (std::size_t index = 0; index < std::min(unit.parameters.size(), target->parameters.size());
           ++index) {
        pass({unit.parameters[index]}, *target->parameters[index]);
      }
      if (unit.result != nullptr && target->result != nullptr) {
        connect({target->result}, {unit.result});
      }
    }
  }

  [[nodiscard]] VariableSet holders() const {
    VariableSet found = reachedFrom({&anAddress_}, forward_);
    found.merge(reachedFrom(usedAsAddresses_, backward_));
    found.erase(&anAddress_);
    found.erase(&behindPointer_);
    return found;
  }

private:
  void addExpression(Expr part) {
    if (part->is(Op::Call)) {
      for (std::size_t index = 0; index < part->operands.size(); ++index) {
        if (const Variable* parameter = parameterFor(part, index)) {
          pass(carriersOf(part->operands[index]), *parameter);
        }
      }
    } else if (part->is(Op::AddressOf)) {
      connect({&behindPointer_}, carriersOf(part->operand()));
    } else if (part->is(Op::Cast) && part->type->isAddress()) {
      // Beside a real pointer, the other terms of a sum are only offsets.
      const Carriers terms = carriersOf(part->operand());
      if (std::ranges::count(terms, &anAddress_) == 0) {
        usedAsAddresses_.insert(usedAsAddresses_.end(), terms.begin(), terms.end());
      }
    }
  }

  void pass(const Carriers& argument, const Variable& parameter) {
    connect(argument, {&parameter});
    if (parameter.byReference) {
      connect({&parameter}, argument);
    }
  }

  void connect(const Carriers& sources, const Carriers& targets) {
    for (const Variable* source : sources) {
      for (const Variable* target : targets) {
        forward_.emplace(source, target);
        backward_.emplace(target, source);
      }
    }
  }

  [[nodiscard]] Carriers carriersOf(Expr value) const {
    if (!hasRoomForAddress(*value->type)) {
      return {};
    }
    if (value->namesVariable()) {
      return {value->variable()};
    }
    if (value->is(Op::Cast) && value->operand()->type->isAddress()) {
      return {&anAddress_};
    }
    if (value->is(Op::Follow)) {
      return {&behindPointer_};
    }
    if (value->is(Op::Call)) {
      return value->unit()->result == nullptr ? Carriers() : Carriers{value->unit()->result};
    }
    if (value->is(Category::Selection)) {
      return carriersOf(value->whole());
    }
    Carriers all;
    for (const Expr operand : value->operands) {
      std::ranges::copy(carriersOf(operand), std::back_inserter(all));
    }
    return all;
  }

  /// These stand for every pointer that is cast to an integer, and for every integer that a pointer leads to.
  Variable anAddress_;
  Variable behindPointer_;
  FlowEdges forward_;
  FlowEdges backward_;
  Carriers usedAsAddresses_;
};

bool mixesAddressesAndIntegers(const Unit* unit) {
  bool found = false;
  forEachExpression(unit->body, [&](Expr part) {
    found = found || (part->is(Op::Cast) && part->type->isAddress() != part->operand()->type->isAddress());
  });
  return found;
}

} // namespace

VariableSet integersHoldingAddresses(const std::vector<Unit*>& units) {
  if (std::ranges::none_of(units, mixesAddressesAndIntegers)) {
    return {};
  }
  IntegerFlows flows;
  for (const Unit* unit : units) {
    flows.add(*unit);
  }
  return flows.holders();
}

} // namespace stc::ir
