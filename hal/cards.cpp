#include "hal/cards.hpp"

#include "runtime/os/worker.hpp"
#include "stc/hal/base.hpp"

#include <algorithm>
#include <atomic>
#include <deque>

namespace stc::hal {
namespace {

constexpr int64_t readBackInterval = 100 * os::millisecond;

class Card {
public:
  Card(const CardType& type, const Setup& setup, unsigned number)
      : hasBridge_(type.hasBridge), readBackEnabled_(setup.readsBack), safeImage_(setup.safeImage),
        ports_(setup.bus->claim(setup.bases[number], type.size)),
        lostText_("the card at " + setup.bases[number] +
                  " does not read back what was written to it: it is absent, has no power or has lost its "
                  "mode; check the card and its base") {
    for (unsigned chip = 0; chip < type.layout.chips; ++chip) {
      chips_.emplace_back(*ports_, type.layout, number, chip, setup.lines);
    }
    for (const Line& line : setup.retiredLines) {
      if (line.card == number) {
        chips_.at(line.chip).retire(line);
      }
    }
  }

  void takeOver() {
    relayClosed_ = true;
    hasForeignOutputs_ = true;
  }

  void start() {
    setModes();
    nextReadBack_ = os::monotonic() + readBackInterval;
  }

  void recover() {
    makeSafeWithoutPulse();
    restoreLostModes();
  }

  void checkSafeOutputs() {
    if (const int64_t present = os::monotonic(); present >= nextReadBack_) {
      nextReadBack_ = present + readBackInterval;
      if (!readsBack()) {
        makeSafeWithoutPulse();
      }
      lost_ = !readsBack();
    }
  }

  void read(unsigned char* image) {
    bool suspect = false;
    for (Chip8255& chip : chips_) {
      suspect = chip.read(image) || suspect;
    }
    if (hasForeignOutputs_) {
      return;
    }
    if (const int64_t present = os::monotonic(); suspect || present >= nextReadBack_) {
      nextReadBack_ = present + readBackInterval;
      lost_ = !readsBack();
    }
  }

  void write(const unsigned char* image) {
    for (Chip8255& chip : chips_) {
      chip.write(image);
    }
    hasForeignOutputs_ = false;
    if (hasBridge_ && !relayClosed_) {
      relayClosed_ = true;
      ports_->out(pci8255::auxData, 0);
    }
  }

  void makeSafe() {
    for (Chip8255& chip : chips_) {
      chip.write(safeImage_);
    }
    if (hasBridge_) {
      ports_->out(pci8255::auxData, pci8255::relayPin);
      relayClosed_ = false;
    }
    restoreLostModes();
  }

  [[nodiscard]] const char* failure() const {
    if (ports_->failed()) {
      return "a card's registers cannot be reached";
    }
    return lost_ ? lostText_.c_str() : nullptr;
  }

private:
  void startBridge() {
    if (hasBridge_) {
      // The data goes before the direction, so that the relay never closes by accident.
      ports_->out(pci8255::busControl, pci8255::slowestBusCycle);
      ports_->out(pci8255::auxData, pci8255::relayPin);
      ports_->out(pci8255::auxDirection, pci8255::relayPin | pci8255::chipSelectPin);
    }
  }

  void makeSafeWithoutPulse() {
    startBridge();
    for (Chip8255& chip : chips_) {
      // A mode word pulls every output low for a moment, which would pulse an active-low load.
      if (!chip.drivesAnyPinHigh(safeImage_)) {
        chip.writeMode();
      }
      chip.write(safeImage_);
    }
  }

  void setModes() {
    startBridge();
    for (Chip8255& chip : chips_) {
      chip.writeMode();
      chip.write(safeImage_);
    }
    lost_ = !readsBack();
  }

  [[nodiscard]] bool readsBack() const {
    if (!readBackEnabled_) {
      return true;
    }
    if (hasBridge_ && std::ranges::none_of(chips_, &Chip8255::hasOutputs)) {
      // Inputs that are all high look like no card, so the bridge must be silent too.
      return !std::ranges::all_of(chips_, &Chip8255::floats) ||
             ports_->in(pci8255::auxDirection) != floatingBus;
    }
    return std::ranges::all_of(chips_, &Chip8255::readsBack);
  }

  /// A chip that was reset has only inputs, so it takes no safe value until it has its mode again.
  void restoreLostModes() {
    if (lost_ || !readsBack()) {
      setModes();
    }
  }

  bool hasBridge_;
  bool readBackEnabled_;
  const unsigned char* safeImage_;
  std::unique_ptr<Ports> ports_;
  std::string lostText_;
  std::deque<Chip8255> chips_;
  int64_t nextReadBack_ = 0;
  /// The outputs are those that another process wrote, so there is nothing to compare them with.
  bool hasForeignOutputs_ = false;
  std::atomic<bool> relayClosed_ = false;
  std::atomic<bool> lost_ = false;
};

void requireCards(const CardType& type, const Setup& setup) {
  if (setup.bases.empty()) {
    throw Error("the card's address is not known, and is never guessed; give --base, or `base` under "
                "[hardware] in stc.toml (`lspci -v` shows the I/O ports of a PCI card)");
  }
  for (const std::string& base : setup.bases) {
    const std::optional<unsigned> first = portAddress(base);
    const auto overlaps = [&](const std::string& other) {
      const std::optional<unsigned> second = portAddress(other);
      return &other != &base && second && *second < *first + type.size && *first < *second + type.size;
    };
    if (first && (*first + type.size - 1 > lastPort || std::ranges::any_of(setup.bases, overlaps))) {
      throw Error("the card at " + base + " takes " + std::to_string(type.size) +
                  " ports, which overlap another card's or run past 0xFFFF; check the addresses");
    }
  }
  for (const Line& line : setup.lines) {
    if (line.card >= setup.bases.size()) {
      throw Error(std::string("`") + line.name + "` is wired to card " + std::to_string(line.card + 1) +
                  ", which has no address; give one --base for each card");
    }
    if (line.chip >= type.layout.chips) {
      throw Error(std::string("`") + line.name + "` is wired to chip " + std::to_string(line.chip + 1) +
                  ", which this card does not have; set `driver` and `chips` under [hardware] in stc.toml");
    }
  }
}

class CardDriver final : public Driver {
public:
  CardDriver(const CardType& type, const Setup& setup) {
    requireCards(type, setup);
    for (unsigned number = 0; number < setup.bases.size(); ++number) {
      cards_.emplace_back(type, setup, number);
    }
  }

  /// Outputs are low from the mode word until the safe values follow, so nothing may come between.
  [[nodiscard]] bool startsAtRealTimePriority() const override { return true; }

  void start() override {
    std::ranges::for_each(cards_, &Card::start);
    if (const char* problem = failure()) {
      throw Error(problem);
    }
  }

  [[nodiscard]] bool allowsOnlineChange() const override { return true; }
  void takeOver(unsigned char* /*image*/) override { std::ranges::for_each(cards_, &Card::takeOver); }
  void takeBack() noexcept override { std::ranges::for_each(cards_, &Card::takeOver); }

  void recover() override { std::ranges::for_each(cards_, &Card::recover); }
  void checkSafeOutputs() noexcept override { std::ranges::for_each(cards_, &Card::checkSafeOutputs); }
  void makeSafe() noexcept override { std::ranges::for_each(cards_, &Card::makeSafe); }

  void read(unsigned char* image) noexcept override {
    for (Card& card : cards_) {
      card.read(image);
    }
  }

  void write(const unsigned char* image) noexcept override {
    for (Card& card : cards_) {
      card.write(image);
    }
  }

  [[nodiscard]] const char* failure() const noexcept override {
    for (const Card& card : cards_) {
      if (const char* problem = card.failure()) {
        return problem;
      }
    }
    return nullptr;
  }

private:
  std::deque<Card> cards_;
};

std::unique_ptr<Driver> openPci8255(const Setup& setup) {
  return std::make_unique<CardDriver>(pci8255Card, setup);
}

std::unique_ptr<Driver> openPlain8255(const Setup& setup) {
  return std::make_unique<CardDriver>(plain8255Card(setup.chips, setup.stride), setup);
}

} // namespace

const DriverKind pci8255Driver{"pci8255", openPci8255};
const DriverKind plain8255Driver{"8255", openPlain8255};

} // namespace stc::hal
