#include "runtime/replay/narrator.hpp"

#include "runtime/replay/named_values.hpp"
#include "runtime/replay/start_state.hpp"
#include "runtime/shared/text.hpp"

#include <utility>

namespace stc::rt {
namespace {

class Narrator {
public:
  Narrator(const Player& player, const std::vector<Variable>& outputs, const script::Listener& listener)
      : player_(&player), listener_(&listener), inputs_(variablesOf(program.inputs)), outputs_(&outputs),
        image_(program.stateSize) {
    protocol::Fields line{std::string(script::program), ownRecordingHeader().layoutHash};
    std::ranges::transform(inputs_, std::back_inserter(line), &Variable::name);
    listener(line);
  }

  void before(const Event& event) {
    // A new state is told only when something follows it, since several may come in a row.
    if (event.code != EventCode::Checkpoint && std::exchange(hasNewState_, false)) {
      say(script::load, saveStartState());
      tellForces(player_->forces());
      toldOutputs_.clear();
    }
    if (event.code == EventCode::Inputs) {
      std::ranges::copy(player_->inputs(), image_.begin());
      std::ranges::for_each(event.patches, [&](const Patch& patch) { patch.store(image_.data()); });
      tellInputs(image_.data());
    } else if (event.code == EventCode::Begin) {
      tellInputs(player_->inputs().data());
      say(script::begin, entryName(event.entry), player_->reader().time().clock);
    } else if (event.code == EventCode::Write) {
      const protocol::Fields values = namesAndValues(event.patches);
      for (std::size_t index = 0; index < values.size(); index += 2) {
        say(script::set, values[index], values[index + 1]);
      }
    } else if (event.code == EventCode::Forces) {
      tellForces(event.patches);
    }
  }

  void after(const Event& event) {
    if (event.code == EventCode::Checkpoint) {
      hasNewState_ = hasNewState_ || event.kind != CheckpointKind::Check;
    } else if (event.code == EventCode::End) {
      say(script::end, event.bytes);
      tellOutputs();
    } else if (event.code == EventCode::Fault) {
      if (event.fault.cause != FaultCause::Runtime) {
        say(script::end, event.bytes);
      }
      say(script::fault, trim(event.fault.message));
    }
  }

private:
  template <class... Parts>
  void say(const Parts&... parts) const {
    (*listener_)({concat(parts)...});
  }

  static std::string valueIn(const Variable& variable, const unsigned char* image) {
    return formatValue(variable, image + variable.offset);
  }

  /// A patch of one bit of a word is told as that bit, so that the others stay the program's.
  protocol::Fields namesAndValues(const Patches& patches) {
    protocol::Fields fields;
    for (const Patch& patch : patches) {
      std::vector<const Variable*> values;
      patch.withSlot([&](const Slot& slot) { values = valuesOverlapping(slot); });
      for (const Variable* value : values) {
        std::copy_n(value->address(), value->size(), &image_[value->offset]);
      }
      patch.store(image_.data());
      for (const Variable* value : values) {
        const Kind kind = value->type->kind;
        if (patch.bit != wholeBytes && (kind == Kind::Signed || kind == Kind::Unsigned)) {
          fields.push_back(concat(value->name, '.', 8 * (patch.offset - value->offset) + patch.bit));
          fields.push_back(concat(image_[patch.offset] >> patch.bit & 1));
        } else if (kind != Kind::Pointer && (value->flags & flag::constant) == 0) {
          fields.insert(fields.end(), {value->name, valueIn(*value, image_.data())});
        }
      }
    }
    return fields;
  }

  void tellForces(const Patches& forces) {
    protocol::Fields line = namesAndValues(forces);
    if (line != toldForces_) {
      toldForces_ = line;
      line.emplace(line.begin(), script::force);
      (*listener_)(line);
    }
  }

  void tellInputs(const unsigned char* image) const {
    for (const Variable& input : inputs_) {
      if (!input.isSameValue(input.address(), image + input.offset)) {
        say(script::set, input.name, valueIn(input, image));
      }
    }
  }

  void tellOutputs() {
    const bool tellsAll = toldOutputs_.empty();
    toldOutputs_.resize(outputs_->size());
    for (std::size_t index = 0; index < outputs_->size(); ++index) {
      const Variable& output = (*outputs_)[index];
      if (tellsAll || !output.isSameValue(output.address(), toldOutputs_[index].data())) {
        toldOutputs_[index].assign(output.address(), output.address() + output.size());
        say(script::output, output.name, formatValue(output));
      }
    }
    const RecordedTime& time = player_->reader().time();
    say(script::compare, time.cycle, time.clock, time.calendar());
  }

  const Player* player_;
  const script::Listener* listener_;
  std::vector<Variable> inputs_;
  const std::vector<Variable>* outputs_;
  /// Room to put values together, laid out like the state.
  Bytes image_;
  std::vector<Bytes> toldOutputs_;
  protocol::Fields toldForces_;
  bool hasNewState_ = true;
};

} // namespace

void narrate(const Timeline& timeline, StepRange stretch, const std::vector<Variable>& outputs,
             const script::Listener& listener) {
  stretch.first = timeline.undisturbedStart(stretch.first);
  Player player(timeline.checkpointBefore(stretch.first));
  while (player.reader().steps() + 1 < stretch.first) {
    player.step();
  }
  Narrator narrator(player, outputs, listener);
  const Player::Observer observer{[&](const Event& event) { narrator.before(event); },
                                  [&](const Event& event) { narrator.after(event); }};
  while (player.reader().steps() < stretch.last && player.step(observer) && player.fault() == nullptr) {
  }
  stretch.last = player.reader().steps();
  player.playToCheckpoint();
  listener({std::string(script::finish), timeline.describe(stretch)});
}

} // namespace stc::rt
