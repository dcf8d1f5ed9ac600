// The functions of station.hpp for the scan and other threads. rounds.cpp and replies.cpp have the link's.
#include "hal/modbus/station.hpp"

#include "runtime/shared/clock.hpp"

#include <array>

namespace stc::hal {

Station::Station(const RemoteDevice& device, const Setup& setup)
    : device_(&device), log_(setup.log), map_(device, setup.log), hasOutputs_(!map_.ranges(true).empty()),
      safeValues_(map_.size()), outputs_(safeValues_), inputs_({safeValues_}), assigned_(map_.size()),
      report_{.name = device.name}, toWrite_(map_.size()), written_(map_.size()), fetched_(map_.size()),
      lastGood_(map_.size()) {
  map_.captureOutputs(setup.safeImage, safeValues_);
  for (std::size_t index = 0; index < map_.size(); ++index) {
    withheld_.push_back(device.points[index].onDemand);
  }
  planBlocks();
  isOnDemandOnly_ = writing_.blocks.empty() && reading_.blocks.empty();
}

void Station::read(unsigned char* image) {
  const bool inTime = os::monotonic() <= freshUntil_;
  const Inputs& inputs = inputs_.newest();
  const bool fresh = inputs.healthy && inTime;
  const bool keepsOldValues = isTakenOver_ && inputs.areUnknown;
  if (keepsOldValues) {
    trustedUntil_ = trustedUntil_ == 0 ? os::monotonic() + freshFor_ : trustedUntil_;
    if (state_ != State::Away && state_ != State::Refusing && os::monotonic() <= trustedUntil_) {
      for (const auto& [point, value] : newInputs_) {
        map_.storeInput(point, value, image);
      }
      if (newHealth_) {
        setBitAt(image, device_->healthOffset, device_->healthBit, *newHealth_);
      }
      return;
    }
  }
  map_.storeInputs(keepsOldValues ? nullptr : &inputs.values, fresh, image);
  if (device_->hasHealth) {
    setBitAt(image, device_->healthOffset, device_->healthBit, fresh);
  }
}

void Station::write(const unsigned char* image) {
  uint32_t order = order_;
  map_.captureOutputs(image, outputs_.draft());
  outputs_.publish();
  const PointValues& values = outputs_.published();
  for (std::size_t index = 0; index < map_.size(); ++index) {
    const RemotePoint& point = device_->points[index];
    // A forced output has a value although the program has not assigned it.
    if (point.onDemand && (bitAt(image, point.assignedFlag, 0) ||
                           (values[index] != 0 && values[index] != safeValues_[index]))) {
      assigned_[index] = true;
    }
  }
  if ((order & (safeBit | finalBit)) == safeBit) {
    order_.compare_exchange_strong(order, (order + 1) & ~finalBit);
  }
}

void Station::assumeAllAssigned() {
  for (std::atomic<bool>& assigned : assigned_) {
    assigned = true;
  }
}

void Station::takeOver(unsigned char* image) {
  read(image);
  isTakenOver_ = true;
}

SafeDelivery Station::safeDelivery() const {
  const uint32_t order = order_;
  if (!hasOutputs_ || (order & safeBit) == 0 || deliveredOrder_ == (order & ~finalBit)) {
    return SafeDelivery::Delivered;
  }
  return failedOrder_ == order ? SafeDelivery::Failed : SafeDelivery::Pending;
}

DeviceReport Station::report() const {
  constexpr std::array names{"connecting", "ok", "refusing", "stale", "away"};
  const std::lock_guard lock(reportMutex_);
  const int64_t present = os::monotonic();
  DeviceReport report = report_;
  State state = state_;
  if (state == State::Ok && present > freshUntil_) {
    state = State::Stale;
    report.problem = staleProblem;
  }
  report.state = names.at(static_cast<std::size_t>(state));
  report.age = completedAt_ ? present - *completedAt_ : -1;
  report.delivery = safeDelivery();
  return report;
}

} // namespace stc::hal
