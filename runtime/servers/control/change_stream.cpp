#include "runtime/servers/control/change_stream.hpp"

#include "runtime/servers/control/requests.hpp"
#include "runtime/shared/text.hpp"

namespace stc::rt {

void ChangeStream::beginEvent(std::string& output, int64_t time, Mode mode) {
  output += concat("change\t", time, '\t', nameOf(mode));
  lastMode_ = mode;
  lastEvent_ = time;
}

void ChangeStream::appendEvents(std::string& output, std::size_t limit, Sampler& sampler,
                                const Controller& controller) {
  constexpr int64_t longestSilence = 100 * os::millisecond;
  // Every change before this time is in the sampler.
  const int64_t now = os::monotonic();
  const Selection& selection = sampler.selection();
  for (; sampler.front() != nullptr; sampler.pop()) {
    if (output.size() >= limit) {
      return;
    }
    const Sampler::Sample& sample = *sampler.front();
    if (sample.lost > 0) {
      output += concat("overflow\t", sample.lost, '\n');
    }
    beginEvent(output, sample.takenAt, controller.mode());
    for (std::size_t index = 0; index < selection.variables().size(); ++index) {
      const unsigned char* value = selection.bytesOf(index, sample.values.data());
      if (!lastValues_ ||
          !selection.variables()[index].isSameValue(value, selection.bytesOf(index, lastValues_->data()))) {
        output += concat('\t', index, '\t');
        protocol::appendEscaped(output, selection.textOf(index, sample.values.data()));
      }
    }
    output += '\n';
    lastValues_ = sample.values;
  }
  const Mode mode = controller.mode();
  if (lastValues_ && output.size() < limit && (mode != lastMode_ || now - lastEvent_ >= longestSilence)) {
    beginEvent(output, std::max(now, lastEvent_), mode);
    output += '\n';
  }
}

} // namespace stc::rt
