#include "runtime/shared/recording_header.hpp"

#include "runtime/shared/text.hpp"
#include "stc/protocol.hpp"

#include <array>

namespace stc::rt {
namespace {

constexpr std::string_view recordingMark = "stc recording\n";
constexpr std::array<std::string_view, 3> endingWords{"open", "orderly", "fault"};

} // namespace

std::string RecordingHeader::encode() const {
  constexpr std::size_t longestValue = 100;
  std::string text(recordingMark);
  const auto add = [&](std::string_view key, std::string_view value) {
    text += key;
    text += '\t';
    protocol::appendEscaped(text, value.substr(0, longestValue));
    text += '\n';
  };
  add("format", concat(format));
  add("sources", sourceHash);
  add("layout", layoutHash);
  add("stc", stcVersion);
  add("build", build);
  add("ending", endingWords[static_cast<std::size_t>(ending)]);
  add("project", project);
  text.resize(size);
  return text;
}

std::optional<RecordingHeader> RecordingHeader::decode(std::string_view bytes) {
  if (!bytes.starts_with(recordingMark)) {
    return std::nullopt;
  }
  const auto valueOf = [lines = split(bytes.substr(0, size), '\n')](std::string_view key) {
    for (const std::string_view line : lines) {
      if (const protocol::Fields fields = protocol::decode(line); fields.size() == 2 && fields[0] == key) {
        return fields[1];
      }
    }
    return std::string();
  };
  const auto* ending = std::ranges::find(endingWords, valueOf("ending"));
  return RecordingHeader{.format = parseNumber<int>(valueOf("format")).value_or(0),
                         .project = valueOf("project"),
                         .sourceHash = valueOf("sources"),
                         .stcVersion = valueOf("stc"),
                         .layoutHash = valueOf("layout"),
                         .build = valueOf("build"),
                         .ending = ending == endingWords.end()
                                       ? Ending::Open
                                       : static_cast<Ending>(ending - endingWords.begin())};
}

} // namespace stc::rt
