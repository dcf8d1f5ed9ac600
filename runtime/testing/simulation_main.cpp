// The executable that `stc sim` runs: a PLC with random inputs and waveforms, which no real one needs.
#include "runtime/os/error.hpp"
#include "runtime/shared/text.hpp"
#include "runtime/start/plc.hpp"
#include "runtime/testing/counterexample.hpp"
#include "runtime/testing/waveform_writer.hpp"

#include <algorithm>

namespace stc::rt {
namespace {

class SimulationExtras final : public SimulationHook {
public:
  bool takeOption(std::string_view name, const std::function<std::string()>& value) override {
    if (name == "--random") {
      seed_ = parseNumber<int64_t>(value());
      if (!seed_) {
        throw Error("--random needs a whole number as its seed", Exit::Usage);
      }
    } else if (name == "--drive") {
      std::ranges::move(splitNames(value()), std::back_inserter(driven_));
    } else if (name == "--counterexample") {
      counterexamplePath_ = value();
    } else if (name == "--property") {
      chosenProperty = parseNumber<int32_t>(value()).value_or(-1);
      if (chosenProperty < 0) {
        throw Error("--property needs the number that `stc verify` has printed", Exit::Usage);
      }
    } else if (name == "--waveform") {
      waveformPath_ = value();
    } else {
      return false;
    }
    return true;
  }

  void start(const std::vector<Variable>& columns, int64_t /*cycles*/) override {
    if (seed_) {
      inputs_.emplace(*seed_, driven_);
    }
    if (!waveformPath_.empty()) {
      waveform_.emplace(waveformPath_, columns);
    }
  }

  void beforeScan(int64_t cycle) override {
    if (inputs_) {
      inputs_->beforeScan(cycle);
    }
    if (const BrokenAssumptions broken = checkAssumptions(); broken.count > 0 && !hasWarned_) {
      hasWarned_ = true;
      printRaw(concat(broken.site.place->file, ':', broken.site.line(),
                      ": warning: assumption broken: ", broken.text, " (cycle ", cycle, ")\n"));
    }
  }

  void afterScan(int64_t cycle) override {
    if (waveform_) {
      waveform_->afterScan(cycle);
    }
  }

  void finish(const std::optional<FaultReport>& fault, int64_t cycle) override {
    if (waveform_) {
      waveform_->finish();
    }
    if (inputs_ && fault) {
      writeCounterexample(*inputs_, *fault, cycle);
    }
  }

private:
  void writeCounterexample(const RandomInputs& inputs, const FaultReport& fault, int64_t cycle) const {
    Counterexample example{inputs.history(), cycle};
    if (!fault.crashed) {
      example = shrink(std::move(example), inputs.columns(), fault.site);
    }
    RecordFile file(counterexamplePath_);
    file.write(asScenario(example, inputs.columns()));
    file.close();
    log(concat("the fault came in cycle ", cycle, ", and comes in cycle ", example.cycle,
               " with the shortened inputs; replay with: --cycles ", example.cycle + 1, " --inputs ",
               counterexamplePath_));
  }

  bool hasWarned_ = false;
  std::optional<int64_t> seed_;
  std::vector<std::string> driven_;
  std::string counterexamplePath_ = "counterexample.csv";
  std::string waveformPath_;
  std::optional<RandomInputs> inputs_;
  std::optional<WaveformWriter> waveform_;
};

} // namespace
} // namespace stc::rt

int main(int argc, char** argv) {
  stc::rt::SimulationExtras extras;
  return stc::rt::runPlc(argc, argv, &extras);
}
