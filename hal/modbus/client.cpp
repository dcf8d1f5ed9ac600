// The Modbus client as a driver. Each connection has a thread, so a scan never waits for a device.
#include "hal/modbus/claims.hpp"
#include "hal/modbus/link.hpp"

#include <algorithm>
#include <deque>

namespace stc::hal {
namespace {

class ModbusClient final : public Driver {
public:
  explicit ModbusClient(const Setup& setup) {
    for (const RemoteDevice& device : setup.devices) {
      if (!setup.isStandIn) {
        claims_.claim(device);
      }
      const auto shared =
          std::ranges::find_if(links_, [&](const Link& link) { return link.carries(device); });
      Link& link = shared != links_.end() ? *shared : links_.emplace_back(device);
      link.add(stations_.emplace_back(device, setup));
    }
  }

  void start() override {
    std::ranges::for_each(links_, &Link::start);
    started_ = true;
  }

  [[nodiscard]] bool allowsOnlineChange() const override { return true; }

  void takeOver(unsigned char* image) override {
    for (Station& station : stations_) {
      station.takeOver(image);
    }
    start();
  }

  void readNewInputs(const Words& names, const AskPredecessor& ask) override {
    for (Link& link : links_) {
      link.readNewInputs(names, ask);
    }
  }

  Words answerSuccessor(const Words& question) override {
    const auto link = std::ranges::find(links_, question.at(0), &Link::parcelName);
    return link == links_.end() ? Words() : link->answerSuccessor(question);
  }

  void handOver(const std::vector<std::string>& droppedOutputs) override {
    for (Link& link : links_) {
      link.handOver(droppedOutputs);
    }
    // A stand-in has no threads yet, and does not know what the program has assigned.
    if (!started_) {
      std::ranges::for_each(stations_, &Station::assumeAllAssigned);
      start();
    }
  }

  void recover() override {
    std::ranges::for_each(stations_, &Station::assumeAllAssigned);
    makeSafeForGood();
    start();
  }

  [[nodiscard]] bool hasFirstInputs() const override {
    return std::ranges::all_of(links_, &Link::hasFirstInputs);
  }

  void read(unsigned char* image) noexcept override {
    for (Station& station : stations_) {
      station.read(image);
    }
  }

  void write(const unsigned char* image) noexcept override {
    for (Station& station : stations_) {
      station.write(image);
    }
  }

  void makeSafe() noexcept override {
    std::ranges::for_each(stations_, &Station::makeSafe);
    std::ranges::for_each(links_, &Link::wake);
  }

  void makeSafeForGood() noexcept override {
    std::ranges::for_each(stations_, &Station::makeSafeForGood);
    std::ranges::for_each(links_, &Link::wake);
  }

  [[nodiscard]] SafeDelivery safeDelivery() const noexcept override {
    // When another driver fails to start, there are no threads to wait for.
    if (!started_) {
      return SafeDelivery::Failed;
    }
    SafeDelivery overall = SafeDelivery::Delivered;
    for (const Link& link : links_) {
      overall = combined(overall, link.safeDelivery());
    }
    return overall;
  }

  [[nodiscard]] std::vector<DeviceReport> deviceReports() const override {
    std::vector<DeviceReport> reports;
    std::ranges::transform(stations_, std::back_inserter(reports), &Station::report);
    return reports;
  }

private:
  DeviceClaims claims_;
  std::atomic<bool> started_ = false;
  std::deque<Station> stations_;
  /// Their threads use the stations, so they are destroyed first.
  std::deque<Link> links_;
};

std::unique_ptr<Driver> openModbusClient(const Setup& setup) {
  return std::make_unique<ModbusClient>(setup);
}

} // namespace

const DriverKind modbusDriver{"modbus", openModbusClient};

} // namespace stc::hal
