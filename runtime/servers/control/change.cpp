// The request that replaces the program, and the forces that outlive it.
#include "runtime/servers/control/requests.hpp"
#include "runtime/shared/text.hpp"

namespace stc::rt {
namespace {

std::string forcedText(const Variable& variable, const Bytes& value) {
  return value.empty() ? "" : formatValue(variable, value.data());
}

} // namespace

void Requests::awaitChange() const {
  if (change_ != nullptr && !change_->isDone) {
    throw Postponed();
  }
}

void Requests::change(Client& client, Arguments arguments) {
  if (client.change == nullptr) {
    if (arguments.size() > 1 && !sameName(arguments[1], "dry-run")) {
      throw Error("usage: change EXECUTABLE [dry-run]");
    }
    awaitChange();
    // A change that has just succeeded leaves this request to the new program.
    execute([] {});
    const auto order = std::make_shared<ChangeOrder>();
    order->executable = arguments[0];
    order->isDryRun = arguments.size() > 1;
    for (const HeldForce& force : forces_) {
      order->forces.insert(order->forces.end(), {force.variable.name, forcedText(force.variable, force.value),
                                                 forcedText(force.variable, force.onRelease)});
    }
    beginChange_(order);
    change_ = client.change = order;
  }
  if (!client.change->isDone) {
    throw Postponed();
  }
  const std::shared_ptr<ChangeOrder> order = std::move(client.change);
  client.addRows(order->rows);
  if (!order->refusal.empty()) {
    throw ChangeRefused(order->refusal);
  }
}

void Requests::restoreForces(std::span<const std::string> fields) {
  for (; fields.size() >= 3; fields = fields.subspan(3)) {
    try {
      const Variable variable = findWritable(fields[0]);
      HeldForce force{{variable, parseValue(variable, fields[1])}};
      checkStandingWrite(variable, force.value);
      if (isInput(variable)) {
        force.onRelease = fields[2].empty() ? Bytes(variable.size()) : parseValue(variable, fields[2]);
      }
      forces_.push_back(std::move(force));
    } catch (const Error& error) {
      throw Error(concat(quoted(fields[0]), " is forced, and cannot be in the new program: ", error.what(),
                         "; unforce it first"));
    }
  }
  Forces table{{forces_.begin(), forces_.end()}, bitsOf(forces_)};
  controller_->swapForces(table);
}

} // namespace stc::rt
