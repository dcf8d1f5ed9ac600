#include "runtime/realtime/reporter.hpp"

#include "runtime/os/signals.hpp"
#include "runtime/shared/text.hpp"

namespace stc::rt {

Reporter::Reporter(Controller& controller, std::optional<Trace> trace)
    : controller_(&controller), trace_(std::move(trace)) {
  if (trace_) {
    controller.attach(sampler_.emplace(trace_->columns(), Sampler::Keep::EveryScan));
  }
  followTimeZone();
  worker_.start([this] {
    while (!ended_ && worker_.pause((trace_ ? 20 : 200) * os::millisecond)) {
      const bool last = ending_;
      followTimeZone();
      printNotes();
      printTrace(last);
      ended_ = last;
    }
  });
}

Exit Reporter::finish(Exit status) {
  constexpr int64_t longestWaitAfterSignal = 3 * os::second;
  const Exit failure = status == Exit::Fine ? Exit::BadInput : status;
  ending_ = true;
  worker_.wake();
  for (int64_t waited = 0; !ended_; waited += stopSignal != 0 ? os::millisecond : 0) {
    if (waited > longestWaitAfterSignal) {
      warn("the trace lacks its end, because its output is blocked");
      exitNow(failure);
    }
    os::sleepFor(os::millisecond);
  }
  worker_.stop();
  return complete_ ? status : failure;
}

void Reporter::followTimeZone() {
  const std::time_t present = std::time(nullptr);
  if (std::tm local{}; localtime_r(&present, &local) != nullptr) {
    controller_->scheduler().timeZoneOffset = local.tm_gmtoff * os::second;
  }
}

void Reporter::printTrace(bool last) {
  if (!trace_ || !sampler_) {
    return;
  }
  try {
    for (; sampler_->front() != nullptr; sampler_->pop()) {
      const Sampler::Sample& sample = *sampler_->front();
      if (sample.lost > 0) {
        warn(concat("the trace lacks ", sample.lost, " scans before cycle ", sample.moment.cycle,
                    ", because its output is too slow"));
        complete_ = false;
      }
      trace_->noteScan(sample.moment.cycle, sample.values.data());
    }
    if (controller_->scheduler().hasOnePeriodicTask()) {
      trace_->endCycle();
    }
    last ? trace_->finish() : trace_->flush();
  } catch (const Error& error) {
    // Losing its reader is no reason for a machine to stop.
    warn(concat(error.what(), "; scanning goes on without it"));
    trace_.reset();
    complete_ = false;
  }
}

} // namespace stc::rt
