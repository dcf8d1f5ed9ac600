// The requests that change the PLC. Each is logged once it has been carried out.
#include "runtime/servers/control/requests.hpp"
#include "runtime/shared/text.hpp"
#include "runtime/shared/times.hpp"
#include "stc/plc.hpp"

#include <algorithm>
#include <ranges>

namespace stc::rt {
namespace {

constexpr std::size_t mostForces = 10'000;
constexpr auto anyMode = {Mode::Running, Mode::Frozen, Mode::Stopped, Mode::Faulted};

void logChange(const Client& client, const std::string& change) {
  log(concat(change, " (by process ", client.process, ')'));
}

void logWrites(const Client& client, std::string_view verb, std::span<const std::string> arguments) {
  for (std::size_t index = 0; index < arguments.size(); index += 2) {
    logChange(client, concat(verb, ' ', arguments[index], " to ", quoted(arguments[index + 1])));
  }
}

/// A scenario may replay whatever a trace has shown, but an operator gives only real times of day.
void requireTimeOfOneDay(const Write& write) {
  const Type& type = *write.variable.type;
  if (type.kind != Kind::TimeOfDay) {
    return;
  }
  if (const int64_t time = loadInteger(type, write.value.data()); time < 0 || time >= nanosecondsPerDay) {
    throw Error(concat(quoted(formatValue(type, write.value.data())), " is not a value of type ", type.name,
                       "; a day ends before 24:00:00"));
  }
}

/// A safe value need not be a value of the output's type, and the program relies on the type.
void keepInsideType(const Variable& output) {
  const Type& type = *output.type;
  if (const int64_t value = loadInteger(type, output.address()); !isValueOf(type, value)) {
    storeInteger(type, output.address(),
                 type.kind == Kind::Enum ? enumeratorsOf(type)[0].value : nearestLimit(type, value));
  }
}

std::vector<Write> parseWrites(std::span<const std::string> arguments) {
  if (arguments.size() % 2 != 0) {
    throw Error(concat("usage: ", quoted(arguments.back()), " has no value after it"));
  }
  if (arguments.size() / 2 > mostForces) {
    throw Error(concat("one request can write at most ", mostForces, " values"));
  }
  std::vector<Write> writes;
  for (std::size_t index = 0; index < arguments.size(); index += 2) {
    const Variable variable = findWritable(arguments[index]);
    writes.push_back({variable, parseValue(variable, arguments[index + 1])});
    requireTimeOfOneDay(writes.back());
  }
  return writes;
}

/// Two names for the same bits, whatever types they give them.
bool isSamePlace(const Slot& left, const Slot& right) {
  return left.offset == right.offset && left.bit == right.bit && left.size() == right.size();
}

} // namespace

void Requests::set(Client& client, Arguments arguments) {
  controller_->write(parseWrites(arguments), Writer::Operator);
  logWrites(client, "set", arguments);
}

void Requests::hold(Client& client, Arguments arguments) {
  const std::optional<int64_t> duration = readTimeSpan(arguments[2]);
  if (!duration) {
    throw Error("usage: hold takes a duration with its unit, such as 500ms");
  }
  if (buttons_.hold(parseWrites(arguments.first(2)).front(), *duration)) {
    logWrites(client, "hold", arguments.first(2));
  }
}

void Requests::write(Client& client, Arguments arguments) {
  controller_->write(parseWrites(arguments), Writer::Peer);
  logWrites(client, "write", arguments);
}

BitMask Requests::bitsOf(const std::vector<HeldForce>& forces) {
  std::vector<Variable> variables;
  std::ranges::transform(forces, std::back_inserter(variables), &Write::variable);
  return BitMask(variables);
}

void Requests::replaceForces(std::vector<HeldForce> forces, const std::function<void()>& alsoDo) {
  awaitChange();
  Forces table{{forces.begin(), forces.end()}, bitsOf(forces)};
  execute([&] {
    controller_->swapForces(table);
    forces_.swap(forces);
    alsoDo();
  });
}

void Requests::force(Client& client, Arguments arguments) {
  std::vector<HeldForce> forces = forces_;
  const std::size_t firstNew = forces.size();
  for (const Write& write : parseWrites(arguments)) {
    // Each is released on its own, so each must be valid on its own.
    checkStandingWrite(write.variable, write.value);
    const auto same = std::ranges::find_if(
        forces, [&](const Write& other) { return isSamePlace(other.variable, write.variable); });
    if (same != forces.end()) {
      static_cast<Write&>(*same) = write;
    } else {
      forces.push_back({write, Bytes(isInput(write.variable) ? write.variable.size() : 0)});
    }
  }
  if (forces.size() > mostForces) {
    throw Error(concat("at most ", mostForces, " variables can be forced at once"));
  }
  const std::function<void()> rememberInputs = [&] {
    for (HeldForce& force : std::span(forces_).subspan(firstNew)) {
      std::copy_n(force.variable.address(), force.onRelease.size(), force.onRelease.begin());
    }
    for (const HeldForce& force : forces_) {
      force.variable.store(force.value.data());
      controller_->noteWrite(force.variable);
    }
  };
  replaceForces(std::move(forces), [&] { controller_->changeForces(rememberInputs); });
  logWrites(client, "force", arguments);
}

void Requests::unforce(Client& client, Arguments arguments) {
  const bool all = arguments.size() == 1 && sameName(arguments[0], "all");
  std::vector<Variable> named;
  for (const std::string& name : arguments.subspan(all ? 1 : 0)) {
    named.push_back(findVariable(name));
  }
  std::vector<HeldForce> kept;
  std::vector<HeldForce> released;
  for (const HeldForce& force : forces_) {
    const auto covers = [&](const Variable& variable) { return variable.overlaps(force.variable); };
    (all || std::ranges::any_of(named, covers) ? released : kept).push_back(force);
  }
  // A program need not write an output in every scan, and a forgotten force must not leave one on.
  for (HeldForce& force : released) {
    if (isOutput(force.variable)) {
      force.onRelease = controller_->io().safeValueOf(force.variable);
    }
  }
  const BitMask releasedBits = bitsOf(released);
  std::vector<Variable> restricted;
  std::ranges::copy_if(protectedVariables(), std::back_inserter(restricted), [&](const Variable& variable) {
    return isRestricted(*variable.type) && releasedBits.touches(variable) && isOutput(variable);
  });
  const std::function<void()> letGo = [&] {
    for (const HeldForce& force : std::views::reverse(released)) {
      if (!force.onRelease.empty()) {
        force.variable.store(force.onRelease.data());
        controller_->noteWrite(force.variable);
      }
    }
    for (const Variable& output : restricted) {
      keepInsideType(output);
      controller_->noteWrite(output);
    }
  };
  replaceForces(std::move(kept), [&] { controller_->changeForces(letGo); });
  for (const Write& force : released) {
    logChange(client, "unforce " + force.variable.name);
  }
}

void Requests::changeMode(Client& client, std::string_view verb, std::initializer_list<Mode> from,
                          const std::function<bool()>& work) {
  if (client.waitingChange && client.waitingChange != lastChange_) {
    throw Error(concat('`', verb, "` was still waiting for a scan to end, and a later `", lastVerb_,
                       "` has taken its place"));
  }
  const bool supersedes = verb != lastVerb_;
  Mode found{};
  bool allowed = false;
  bool done = false;
  execute([&] {
    found = controller_->mode();
    allowed = std::ranges::find(from, found) != from.end();
    if (allowed && supersedes) {
      controller_->cancelSteps();
    }
    done = allowed && work();
  });
  if (allowed && supersedes) {
    ++lastChange_;
    lastVerb_ = verb;
  }
  if (allowed && !done) {
    client.waitingChange = lastChange_;
    throw ScanUnderWay();
  }
  if (allowed) {
    return;
  }
  if (found == Mode::Faulted) {
    throw Error("the PLC has faulted; reset it first");
  }
  throw Error(concat("the PLC is ", nameOf(found),
                     found == Mode::Stopped ? "; `run` starts it" : "; freeze it first"));
}

void Requests::run(Client& client, Arguments /*arguments*/) {
  changeMode(client, "run", {Mode::Running, Mode::Frozen, Mode::Stopped}, [this] {
    if (controller_->mode() == Mode::Stopped && controller_->scheduler().isScanning()) {
      return false;
    }
    controller_->start();
    return true;
  });
  logChange(client, "run");
}

void Requests::freeze(Client& client, Arguments /*arguments*/) {
  changeMode(client, "freeze", {Mode::Running, Mode::Frozen}, [this] {
    // No scan starts from now on, but values stand still only when the last one has ended.
    controller_->freeze();
    return !controller_->scheduler().isScanning();
  });
  logChange(client, "freeze");
}

void Requests::resume(Client& client, Arguments /*arguments*/) {
  changeMode(client, "resume", {Mode::Running, Mode::Frozen}, [this] {
    controller_->start();
    return true;
  });
  logChange(client, "resume");
}

void Requests::step(Client& client, Arguments arguments) {
  constexpr unsigned mostSteps = 10'000;
  const unsigned count = arguments.empty() ? 1 : parseNumber<unsigned>(arguments[0]).value_or(0);
  if (count < 1 || count > mostSteps) {
    throw Error(concat("usage: step takes a number from 1 to ", mostSteps));
  }
  changeMode(client, "step", {Mode::Frozen}, [&] {
    controller_->addSteps(client.waitingChange ? 0 : count);
    return !controller_->isBusy();
  });
  logChange(client, concat("step ", count));
}

void Requests::stop(Client& client, Arguments /*arguments*/) {
  controller_->requestStop();
  changeMode(client, "stop", anyMode, [this] {
    controller_->stop();
    return true;
  });
  logChange(client, "stop");
}

void Requests::reset(Client& client, Arguments arguments) {
  const bool cold = !arguments.empty();
  if (cold && !sameName(arguments[0], "cold")) {
    throw Error("usage: reset [cold]");
  }
  awaitChange();
  Forces table;
  std::vector<HeldForce> released;
  changeMode(client, "reset", anyMode, [&] {
    if (controller_->scheduler().isScanning()) {
      return false;
    }
    controller_->swapForces(table);
    forces_.swap(released);
    controller_->reset(cold);
    return true;
  });
  logChange(client, cold ? "reset cold" : "reset");
}

} // namespace stc::rt
