#include "runtime/change/blueprint.hpp"

#include "runtime/os/error.hpp"
#include "runtime/shared/text.hpp"
#include "stc/settings.hpp"

namespace stc::rt {
namespace {

std::vector<hal::Line> safeLevelsOf(Table<hal::Line> lines, const IoChoice& choice) {
  std::vector<unsigned char> safeImage(program.stateSize);
  storeSafeValues(safeImage.data());
  for (const Analog& analog : settings.hardware.analogs) {
    if (analog.output) {
      analog.convertOutput(safeImage.data());
    }
  }
  std::vector<hal::Line> pins = choice.retiredLines;
  for (const hal::Line& line : lines) {
    if (line.output) {
      pins.emplace_back(line).inverted = hal::levelOf(line, safeImage.data());
    }
  }
  return pins;
}

std::string describeCards(const IoChoice& choice) {
  if (choice.cards == nullptr) {
    return "no card";
  }
  std::string text = choice.cards->name;
  for (const std::string& base : choice.bases) {
    text += concat(" at ", base);
  }
  if (choice.cards != &hal::pci8255Driver) {
    text += concat(" with ", settings.hardware.chips, " chips and stride ", settings.hardware.stride);
  }
  return text;
}

uint64_t digestOf(const CodePage& page) {
  constexpr std::size_t upperHalf = 128;
  uint64_t digest = page.doubleBytes.count;
  for (std::size_t index = 0; page.singleBytes != nullptr && index < upperHalf; ++index) {
    digest = digest * 31 + page.singleBytes[index];
  }
  return digest;
}

} // namespace

std::vector<Point> findWrittenOutputs() {
  std::vector<Point> written;
  for (const Task& task : program.tasks) {
    for (const TaskOutput output : task.outputs) {
      written.push_back(program.outputs[output.index]);
    }
  }
  return written;
}

template <class Item>
Table<Item> Blueprint::keep(std::vector<Item> items) {
  const auto kept = std::make_shared<std::vector<Item>>(std::move(items));
  storage_.push_back(kept);
  return {kept->data(), static_cast<uint32_t>(kept->size())};
}

const char* Blueprint::keep(std::string text) {
  const auto kept = std::make_shared<std::string>(std::move(text));
  storage_.push_back(kept);
  return kept->c_str();
}

template <class Number>
void Blueprint::exchange(Number& number) {
  auto wide = static_cast<int64_t>(number); // NOLINT(bugprone-signed-char-misuse): a bit may be -1
  exchangeNumber(wide);
  number = static_cast<Number>(wide);
}

template <class... Parts>
void Blueprint::exchangeEach(Parts&... parts) {
  (exchange(parts), ...);
}

template <class Item>
void Blueprint::exchange(Table<Item>& table) {
  std::vector<Item> items(table.begin(), table.end());
  exchange(table.count);
  items.resize(table.count);
  for (Item& item : items) {
    exchange(item);
  }
  table = next_ ? keep(std::move(items)) : table;
}

Blueprint::Blueprint(const IoChoice& choice)
    : layout(program), lines(choice.cards == nullptr ? Table<hal::Line>() : settings.hardware.lines),
      playsPlant(settings.playsPlant), codePage(digestOf(program.codePage)) {
  safeLevels = keep(safeLevelsOf(lines, choice));
  cards = keep(describeCards(choice));
  const TaskSettings& tasks = settings.tasks;
  watchdogDevice = tasks.watchdogDevice == nullptr || choice.drivers().empty()
                       ? "none"
                       : keep(concat(tasks.watchdogDevice, " with ", tasks.watchdogDeviceSeconds, " s"));
  writtenOutputs = keep(findWrittenOutputs());
  if (!choice.remote.empty()) {
    describeDevices();
  }
}

void Blueprint::describeDevices() {
  std::vector<RemoteVariable> outputs;
  std::vector<RemoteVariable> inputs;
  for (const hal::RemoteDevice& device : settings.hardware.devices) {
    const std::string unit = concat(device.link, ' ', device.port, ' ', int{device.unit}, ' ');
    for (const hal::RemotePoint& point : std::span(device.points, device.pointCount)) {
      std::string place = concat(unit, hal::keyOf(point.table), ' ', point.address);
      if (!point.output) {
        place += concat(' ', int{point.count}, ' ', int{point.bits}, point.isSigned ? 's' : 'u',
                        device.lowWordFirst ? 'l' : 'h');
      }
      (point.output ? outputs : inputs).push_back({point.name, device.name, keep(place)});
    }
    for (const Point& input : program.inputs) {
      if (device.hasHealth && input.offset == device.healthOffset &&
          std::max<int>(input.bit, 0) == device.healthBit) {
        inputs.push_back({device.name, device.name, keep(unit + upper(input.name))});
      }
    }
  }
  remoteOutputs = keep(std::move(outputs));
  remoteInputs = keep(std::move(inputs));
  std::vector<RemoteVariable> fed;
  for (const PeerDevice& peer : settings.hardware.peers) {
    for (const PeerInput& input : peer.inputs) {
      fed.push_back({input.name, peer.name, keep(concat(peer.name, ' ', upper(input.variable)))});
    }
  }
  peerInputs = keep(std::move(fed));
}

Blueprint::Blueprint(protocol::Fields fields) : fields_(std::move(fields)), next_(0) {
  exchangeAll();
}

protocol::Fields Blueprint::encode() {
  exchangeAll();
  return std::move(fields_);
}

void Blueprint::exchangeAll() {
  exchangeEach(layout.stateSize, layout.outputImage, layout.memoryImage, layout.inputImage, layout.arena,
               layout.separatesSizes);
  for (Region& table : layout.addressTables) {
    exchange(table);
  }
  exchangeEach(layout.types, layout.members, layout.enumerators, layout.roots, layout.outputs,
               layout.allocatedTypes, lines, safeLevels, remoteOutputs, remoteInputs, peerInputs,
               writtenOutputs, cards, watchdogDevice, playsPlant, codePage);
}

void Blueprint::exchange(const char*& text) {
  if (!next_) {
    fields_.emplace_back(text == nullptr ? "" : text);
  } else if (*next_ < fields_.size()) {
    text = fields_[(*next_)++].c_str();
  } else {
    throw Error("the running program's description of itself is cut short");
  }
}

void Blueprint::exchangeNumber(int64_t& number) {
  const std::string written = concat(number);
  const char* text = written.c_str();
  exchange(text);
  const std::optional<int64_t> parsed = parseNumber<int64_t>(text);
  if (!parsed) {
    throw Error("the running program's description of itself is malformed");
  }
  number = *parsed;
}

void Blueprint::exchange(Region& region) {
  exchangeEach(region.offset, region.size);
}

void Blueprint::exchange(Type& type) {
  exchangeEach(type.name, type.kind, type.size, type.element, type.first, type.count, type.low, type.high,
               type.ancestors, type.classId, type.isUnion);
}

void Blueprint::exchange(Member& member) {
  exchangeEach(member.name, member.type, member.offset, member.flags, member.bit, member.alias);
}

void Blueprint::exchange(Enumerator& enumerator) {
  exchangeEach(enumerator.name, enumerator.value);
}

void Blueprint::exchange(Point& point) {
  exchangeEach(point.name, point.type, point.offset, point.bit);
}

void Blueprint::exchange(hal::Line& line) {
  exchangeEach(line.name, line.output, line.card, line.chip, line.port, line.pin, line.inverted);
}

void Blueprint::exchange(RemoteVariable& variable) {
  exchangeEach(variable.name, variable.device, variable.place);
}

} // namespace stc::rt
