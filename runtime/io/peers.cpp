#include "runtime/io/peers.hpp"

#include "runtime/core/fault.hpp"
#include "runtime/os/error.hpp"
#include "runtime/os/triple_buffer.hpp"
#include "runtime/shared/clock.hpp"
#include "runtime/shared/text.hpp"
#include "runtime/state/value.hpp"
#include "stc/settings.hpp"

#include <algorithm>
#include <cstring>
#include <deque>
#include <map>
#include <mutex>

namespace stc::rt {
namespace {

/// What a scan needs to know of one device.
struct FedValues {
  std::vector<Bytes> values;
  /// The monotonic time at which they become too old.
  int64_t freshUntil = 0;
};

Bytes awayValue(const Slot& slot, uint64_t bits) {
  Bytes value(slot.size());
  bits <<= std::max<int>(slot.bit, 0);
  std::memcpy(value.data(), &bits, std::min(value.size(), sizeof bits));
  return value;
}

class Peer {
public:
  explicit Peer(const PeerDevice& device) : device_(device), latest_(findInputs()), shared_(latest_) {
    if (device.health != nullptr) {
      health_ = findValue(device.health);
    }
  }

  [[nodiscard]] const PeerDevice& device() const { return device_; }

  [[nodiscard]] bool supplies(const Slot& slot) const {
    const auto overlaps = [&](const Slot& own) { return own.overlaps(slot); };
    return (health_ && overlaps(*health_)) || std::ranges::any_of(inputs_, overlaps);
  }

  /// The only function that a scan calls.
  void read(unsigned char* image, int64_t now) {
    const FedValues& fed = shared_.newest();
    const bool fresh = now < fed.freshUntil;
    for (std::size_t index = 0; index < inputs_.size(); ++index) {
      const Bytes& value = fresh || device_.inputs[index].holds ? fed.values[index] : away_[index];
      inputs_[index].store(value.data(), image);
    }
    if (health_) {
      const unsigned char truth = fresh ? 1U << std::max<int>(health_->bit, 0) : 0;
      health_->store(&truth, image);
    }
    if (std::exchange(wasFresh_, fresh) != fresh) {
      printRaw((FixedText() << settings.project << (fresh ? ": " : ": warning: ") << "the PLC `"
                            << device_.name
                            << (fresh ? "` is ok\n" : "` is away, or its values are too old\n"))
                   .view());
    }
  }

  void feed(int64_t currentAt, std::span<const std::string> texts) {
    ++feeds_;
    try {
      latest_.values = parse(texts);
    } catch (const Error& error) {
      ++refusals_;
      fail("refusing", error.what());
      return;
    }
    texts_.assign(texts.begin(), texts.end());
    currentAt_ = currentAt;
    failure_ = nullptr;
    problem_.clear();
    publish(currentAt + device_.maxAge);
  }

  void fail(const char* state, const std::string& problem) {
    if (std::exchange(problem_, problem) != problem) {
      warn(concat("the PLC `", device_.name, "`: ", problem));
    }
    failure_ = state;
    publish(0);
  }

  [[nodiscard]] hal::DeviceReport report() const {
    const int64_t now = os::monotonic();
    hal::DeviceReport report{.name = device_.name,
                             .state = "ok",
                             .age = currentAt_ ? now - *currentAt_ : -1,
                             .requests = feeds_,
                             .refusals = refusals_};
    if (failure_ != nullptr) {
      report.state = failure_;
      report.problem = problem_;
    } else if (now >= latest_.freshUntil) {
      report.state = currentAt_ ? "stale" : "connecting";
      report.problem = "nothing comes from it; check the broker, and that both PLCs have a gateway with the "
                       "same `format` and `group`";
    }
    return report;
  }

  /// Empty when it has never been fed.
  [[nodiscard]] std::string save() const {
    if (!currentAt_) {
      return {};
    }
    protocol::Fields fields{device_.name, concat(*currentAt_), problem_};
    fields.insert(fields.end(), texts_.begin(), texts_.end());
    return protocol::encode(fields);
  }

  void restore(std::span<const std::string> saved) {
    feed(parseNumber<int64_t>(saved[1]).value_or(0), saved.subspan(3));
    if (!saved[2].empty()) {
      fail("away", saved[2]);
    }
  }

private:
  FedValues findInputs() {
    for (const PeerInput& input : device_.inputs) {
      inputs_.push_back(findValue(input.name));
      away_.push_back(awayValue(inputs_.back(), input.away));
    }
    return {.values = away_};
  }

  [[nodiscard]] std::vector<Bytes> parse(std::span<const std::string> texts) const {
    std::map<std::string, std::string_view> byName;
    for (std::size_t index = 0; index + 1 < texts.size(); index += 2) {
      byName[upper(texts[index])] = texts[index + 1];
    }
    std::vector<Bytes> values;
    for (const PeerInput& input : device_.inputs) {
      const auto text = byName.find(upper(input.variable));
      if (text == byName.end()) {
        throw Error(concat("it does not publish `", input.variable,
                           "`; spell that as `publish` does in its stc.toml, or add it there"));
      }
      try {
        values.push_back(parseValue(inputs_[values.size()], text->second));
      } catch (const Error&) {
        throw Error(concat("the value of its `", input.variable, "` does not fit the input `", input.name,
                           "`; give both the same type"));
      }
    }
    return values;
  }

  void publish(int64_t freshUntil) {
    latest_.freshUntil = freshUntil;
    shared_.draft() = latest_;
    shared_.publish();
  }

  const PeerDevice& device_;
  std::vector<Slot> inputs_;
  std::vector<Bytes> away_;
  std::optional<Slot> health_;
  bool wasFresh_ = false;

  FedValues latest_;
  os::TripleBuffer<FedValues> shared_;
  std::vector<std::string> texts_;
  std::optional<int64_t> currentAt_;
  /// `away` or `refusing`; null while only the age counts.
  const char* failure_ = nullptr;
  std::string problem_;
  uint64_t feeds_ = 0;
  uint64_t refusals_ = 0;
};

class PeerDriver final : public Peers {
public:
  PeerDriver() {
    for (const PeerDevice& device : settings.hardware.peers) {
      peers_.emplace_back(device);
    }
  }

  void start() override {}
  [[nodiscard]] bool allowsOnlineChange() const override { return true; }
  void write(const unsigned char* /*image*/) noexcept override {}
  void makeSafe() noexcept override {}

  void read(unsigned char* image) noexcept override {
    const int64_t now = os::monotonic();
    for (Peer& peer : peers_) {
      peer.read(image, now);
    }
  }

  [[nodiscard]] std::vector<hal::DeviceReport> deviceReports() const override {
    const std::scoped_lock lock(mutex_);
    std::vector<hal::DeviceReport> reports;
    std::ranges::transform(peers_, std::back_inserter(reports), &Peer::report);
    return reports;
  }

  [[nodiscard]] bool supplies(const Slot& slot) const override {
    return std::ranges::any_of(peers_, [&](const Peer& peer) { return peer.supplies(slot); });
  }

  [[nodiscard]] std::vector<protocol::Fields> wanted() const override {
    std::vector<protocol::Fields> rows;
    for (const PeerDevice& device : settings.hardware.peers) {
      for (const PeerInput& input : device.inputs) {
        rows.push_back({device.name, input.variable, concat(device.maxAge)});
      }
    }
    return rows;
  }

  void feed(std::string_view device, int64_t currentAt, std::span<const std::string> values) override {
    const std::scoped_lock lock(mutex_);
    named(device).feed(currentAt, values);
  }

  void unfeed(std::string_view device, const std::string& reason) override {
    const std::scoped_lock lock(mutex_);
    named(device).fail("away", reason.empty() ? "it is away" : reason);
  }

  [[nodiscard]] std::string save() const override {
    const std::scoped_lock lock(mutex_);
    std::string saved;
    for (const Peer& peer : peers_) {
      saved += peer.save();
    }
    return saved;
  }

  void restore(std::string_view saved) override {
    const std::scoped_lock lock(mutex_);
    for (const std::string_view line : split(saved, '\n')) {
      const protocol::Fields fields = protocol::decode(line);
      for (Peer& peer : peers_) {
        if (fields.size() >= 3 && fields[0] == peer.device().name) {
          peer.restore(fields);
        }
      }
    }
  }

private:
  Peer& named(std::string_view name) {
    const auto found =
        std::ranges::find_if(peers_, [&](const Peer& peer) { return peer.device().name == name; });
    if (found == peers_.end()) {
      throw Error(concat("no input comes from a PLC named ", quoted(name)));
    }
    return *found;
  }

  std::deque<Peer> peers_;
  /// A scan never takes it.
  mutable std::mutex mutex_;
};

std::unique_ptr<hal::Driver> openPeers(const hal::Setup& /*setup*/) {
  return std::make_unique<PeerDriver>();
}

} // namespace

const hal::DriverKind peerDriver{"mqtt", openPeers};

} // namespace stc::rt
