// The requests that change nothing.
#include "runtime/servers/control/listing.hpp"
#include "runtime/servers/control/requests.hpp"
#include "runtime/shared/text.hpp"

#include <algorithm>

namespace stc::rt {
namespace {

/// Copying a few bytes too many is quicker than starting another copy.
constexpr uint32_t readingGap = 256;

template <class... Parts>
void addRow(Client& client, const Parts&... parts) {
  client.output += protocol::encode({"=", concat(parts)...});
}

/// The outputs that the program has left at something else than their safe values.
void addHeldOutputs(Client& client, const Selection& outputs, const Bytes& held, const Io& io) {
  for (std::size_t index = 0; index < outputs.variables().size(); ++index) {
    const Variable& output = outputs.variables()[index];
    if (!output.isSameValue(outputs.bytesOf(index, held.data()), io.safeValueOf(output).data())) {
      addRow(client, "held", output.name, outputs.textOf(index, held.data()));
    }
  }
}

} // namespace

Bytes Requests::capture(const Selection& selection) {
  Bytes copy(selection.size());
  execute([&] { selection.capture(copy.data()); });
  return copy;
}

void Requests::status(Client& client, Arguments /*arguments*/) {
  const Scheduler& scheduler = controller_->scheduler();
  std::vector<TaskReport> tasks(program.tasks.count);
  Moment moment;
  Mode mode{};
  std::optional<FaultReport> fault;
  const Outputs& outputs = controller_->outputs();
  Bytes held(outputs.selection().size());
  const std::vector<InputLimits::Input>& limited = controller_->inputLimits().inputs();
  std::vector<std::optional<int64_t>> unfit(limited.size());
  execute([&] {
    for (std::size_t index = 0; index < tasks.size(); ++index) {
      tasks[index] = scheduler.report(index);
    }
    moment = {.scans = scheduler.scans(), .time = scheduler.programTime()};
    mode = controller_->mode();
    std::ranges::copy(outputs.programValues(), held.begin());
    std::ranges::transform(limited, unfit.begin(), &InputLimits::Input::unfit);
    if (controller_->faultCount() > 0) {
      fault = controller_->lastFault();
    }
  });
  addRow(client, "protocol", protocol::version);
  addRow(client, "project", settings.project);
  addRow(client, "sources", settings.sourceHash);
  addRow(client, "process", getpid());
  addRow(client, "state", nameOf(mode));
  addRow(client, "driver", controller_->io().name());
  addRow(client, "cycle", moment.scans);
  addRow(client, "time", moment.time);
  addRow(client, "forces", forces_.size());
  if (alarms_ != nullptr) {
    client.addRows({alarms_->summary()});
  }
  for (const TaskReport& report : tasks) {
    addRow(client, "task", report.task->name, report.task->interval, report.task->priority,
           report.scanTime.count, report.overruns, report.scanTime.last, report.scanTime.mean(),
           report.scanTime.longest, report.lateness.mean(), report.latenessPercentile99,
           report.lateness.longest);
  }
  if (const Retainer* retainer = controller_->retainer()) {
    const std::string problem = retainer->problem();
    addRow(client, "retain", problem.empty() ? "ok" : problem);
  }
  if (const FlightRecorder* recorder = controller_->recorder()) {
    const std::string problem = recorder->problem();
    addRow(client, "recording", problem.empty() ? "ok" : problem);
  }
  for (std::size_t index = 0; index < unfit.size(); ++index) {
    if (const Variable& input = limited[index].variable; unfit[index]) {
      addRow(client, "unfit", input.name, formatValue(*input.type, &*unfit[index]));
    }
  }
  if (mode == Mode::Stopped) {
    addHeldOutputs(client, outputs.selection(), held, controller_->io());
  }
  client.addRows(controller_->io().statusRows());
  if (fault) {
    const protocol::Fields fields = fieldsOf(*fault);
    addRow(client, "fault", fields[0], fields[1], fields[2]);
    const protocol::Fields context = contextOf(*fault);
    addRow(client, "fault_context", context[0], context[1]);
    if (const Place* place = fault->site.place; place != nullptr && place->element[0] != 0) {
      addRow(client, "fault_element", place->element);
    }
  }
}

void Requests::list(Client& client, Arguments arguments) {
  const Listing listing(arguments);
  const Selection selection(listing.values(), readingGap);
  const Bytes copy = capture(selection);
  std::vector<std::string> texts(listing.values().size());
  for (std::size_t index = 0; index < texts.size(); ++index) {
    texts[index] = selection.textOf(index, copy.data());
  }
  client.addRows(listing.rows(texts, bitsOf(forces_)));
}

void Requests::get(Client& client, Arguments arguments) {
  const Selection selection(findValues(arguments), readingGap);
  const Bytes copy = capture(selection);
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    addRow(client, selection.textOf(index, copy.data()));
  }
}

void Requests::forces(Client& client, Arguments /*arguments*/) {
  for (const Write& force : forces_) {
    addRow(client, force.variable.name, formatValue(force.variable, force.value.data()));
  }
}

void Requests::wiring(Client& client, Arguments /*arguments*/) {
  client.addRows(wiringRows());
}

void Requests::watch(Client& client, Arguments arguments) {
  startSampling(client, findValues(arguments));
}

void Requests::subscribe(Client& client, Arguments arguments) {
  // Initial values must not pass for the results of a running program.
  if (controller_->mode() == Mode::Running && !controller_->hasStarted()) {
    throw Error("the PLC has not ended its first scans yet");
  }
  std::vector<Variable> values;
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    try {
      for (const Variable& value : findColumns({arguments[index]})) {
        addRow(client, "value", index, value.name, kindName(*value.type), value.size() * 8,
               value.type->kind == Kind::Signed ? 1 : 0);
        values.push_back(value);
      }
    } catch (const Error& error) {
      addRow(client, "missing", index, error.what());
    }
  }
  startSampling(client, std::move(values));
  client.changes.emplace();
}

void Requests::startSampling(Client& client, std::vector<Variable> values) {
  // What is watched is copied in every scan.
  constexpr std::size_t mostBytes = std::size_t{256} << 10;
  Selection selection(std::move(values));
  if (selection.size() > mostBytes) {
    throw Error(concat("these variables hold more than ", mostBytes >> 10, " KB; watch fewer"));
  }
  auto sampler = std::make_unique<Sampler>(std::move(selection), Sampler::Keep::Changes);
  execute([&] { controller_->attach(*sampler); });
  client.watch = std::move(sampler);
}

} // namespace stc::rt
