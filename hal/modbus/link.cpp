#include "hal/modbus/link.hpp"

#include "runtime/os/inheritance.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include <algorithm>
#include <cerrno>

namespace stc::hal {
namespace {

/// After a wait for a device that is away, those that answer have the line this many times as long.
constexpr int64_t liveShare = 3;
/// Beyond the time-outs: for finding a host's address, and for a busy machine.
constexpr int64_t stuckMargin = 5 * os::second;

bool awaitsSafeValues(const Station* station) {
  return station->safeDelivery() == SafeDelivery::Pending;
}

/// Devices that are likeliest to answer come first. Equals take turns, so that none holds up the others.
std::pair<unsigned, int64_t> rankOf(const Station* station) {
  return {station->silences(), station->due()};
}

} // namespace

Link::Link(const RemoteDevice& first) : settings_(&first) {
  context_.reset(
      isSerial() ? modbus_new_rtu(first.link, static_cast<int>(first.baud), first.parity, 8, first.stopBits)
                 : modbus_new_tcp_pi(first.link, std::to_string(first.port).c_str()));
  if (!context_) {
    throw Error(std::string("cannot set up the Modbus device `") + first.name +
                "`: " + modbus_strerror(errno));
  }
}

bool Link::carries(const RemoteDevice& device) const {
  return std::string_view(device.link) == settings_->link && device.port == settings_->port;
}

void Link::start() {
  int64_t longestTimeout = 0;
  for (const Station* station : stations_) {
    longestTimeout = std::max(longestTimeout, station->device().timeout);
  }
  for (Station* station : stations_) {
    station->shareLine(longestTimeout);
  }
  worker_.start([this, longestTimeout] {
    if (!inheritConnection()) {
      return;
    }
    for (int64_t wait = 0; worker_.pause(wait) && !isHandedOver_;) {
      stuckAfter_ = os::monotonic() + 3 * longestTimeout + stuckMargin;
      if (Words* question = question_.exchange(nullptr)) {
        *question = answer(*question);
        answered_.post();
      }
      wait = step();
      stuckAfter_ = INT64_MAX;
    }
    if (isHandedOver_) {
      passConnectionOn();
    }
  });
}

void Link::handOver(const std::vector<std::string>& droppedOutputs) {
  droppedOutputs_ = droppedOutputs;
  isHandedOver_ = true;
  wake();
}

std::string Link::parcelName() const {
  return std::string("modbus link ") + settings_->link + ' ' + std::to_string(settings_->port);
}

bool Link::inheritConnection() {
  const std::optional<os::Message> parcel = os::awaitParcel(worker_, parcelName());
  if (parcel && !parcel->descriptors.empty()) {
    if (isSerial()) {
      // The port is opened again with this program's settings. Meanwhile the parcel keeps it from hanging up.
      connect();
    } else {
      modbus_set_socket(context_.get(), fcntl(parcel->descriptors[0].get(), F_DUPFD_CLOEXEC, 0));
      connected_ = true;
    }
  }
  return parcel.has_value();
}

void Link::passConnectionOn() {
  protocol::Fields parcel{parcelName()};
  for (Station* station : stations_) {
    const auto send = [&](const std::function<int(modbus_t*)>& request) {
      return exchangeWith(station->device().unit, station->device().timeout, request);
    };
    station->retireOutputs(droppedOutputs_, send, parcel);
  }
  // libmodbus would shut the connection down for the new program too.
  const Descriptor connection(connected_ ? modbus_get_socket(context_.get()) : -1);
  modbus_set_socket(context_.get(), -1);
  if (connected_ && isSerial()) {
    flock(connection.get(), LOCK_UN);
  }
  os::sendParcel(parcel, connected_ ? std::vector{connection.get()} : std::vector<int>());
}

SafeDelivery Link::safeDelivery() const {
  SafeDelivery overall = SafeDelivery::Delivered;
  for (const Station* station : stations_) {
    overall = combined(overall, station->safeDelivery());
  }
  return overall == SafeDelivery::Pending && isStuck() ? SafeDelivery::Failed : overall;
}

bool Link::hasFirstInputs() const {
  return std::ranges::all_of(stations_, &Station::isKnown) || isStuck();
}

int64_t Link::frameGap() const {
  return std::max<int64_t>(39 * os::second / settings_->baud, 1750 * os::microsecond);
}

int64_t Link::step() {
  std::ranges::for_each(stations_, &Station::followOrder);
  const Turn turn = nextTurn();
  if (const int64_t wait = turn.at - os::monotonic(); wait > 0) {
    return std::min(wait, os::second);
  }
  if (turn.station->prepareRequest()) {
    serve(*turn.station);
  }
  return 0;
}

Link::Turn Link::nextTurn() const {
  const int64_t present = os::monotonic();
  // Safe values come first.
  Station* urgent = nullptr;
  bool urgentOnesWait = false;
  for (Station* station : stations_) {
    if (awaitsSafeValues(station) && !station->isAway()) {
      urgentOnesWait = true;
      if (station->due() <= present && (urgent == nullptr || rankOf(station) < rankOf(urgent))) {
        urgent = station;
      }
    }
  }
  if (urgent != nullptr) {
    return {urgent, present};
  }

  const bool anyAnswers = !std::ranges::all_of(stations_, &Station::isAway);
  Turn best;
  for (Station* station : stations_) {
    const bool awaits = awaitsSafeValues(station);
    if ((station->isEnding() && !awaits) || (station->isAway() && urgentOnesWait)) {
      continue;
    }
    // Devices that answer get a turn between any two waits for ones that do not.
    int64_t at = station->due();
    if (station->isAway() && anyAnswers && !awaits) {
      at = std::max(at, reservedUntil_);
    } else if (station->silences() > 0) {
      at = std::max(at, lastSilence_);
    }
    if (at < best.at || (at == best.at && station->due() < best.station->due())) {
      best = {station, at};
    }
  }
  return best;
}

void Link::serve(Station& station) {
  const int64_t began = os::monotonic();
  setTimeouts(context_.get(), station.device().timeout);
  modbus_set_slave(context_.get(), station.device().unit);
  int cause = 0;
  if (connected_) {
    cause = exchange([&](modbus_t* context) { return station.request(context); });
  } else if (cause = connect(); cause != 0) {
    station.failToConnect(cause, began);
  }

  const int64_t ended = os::monotonic();
  if (const Reply reply = replyOf(cause); reply == Reply::TimedOut || reply == Reply::Broken) {
    lastSilence_ = ended;
    reservedUntil_ = ended + liveShare * (ended - began);
  } else {
    for (Station* neighbour : stations_) {
      if (neighbour != &station && neighbour->due() < ended) {
        neighbour->allowDelay(ended - std::max(began, neighbour->due()));
      }
    }
  }
}

int Link::exchange(const std::function<int(modbus_t*)>& request) {
  if (isSerial()) {
    modbus_flush(context_.get());
  }
  const int cause = request(context_.get());
  if (isSerial()) {
    os::sleepFor(frameGap());
  }
  // On TCP a late reply would be taken for the answer to the next request.
  const bool answered = cause == 0 || (cause >= EMBXILFUN && cause <= EMBXGTAR);
  const bool portIsFine = isSerial() && (cause == ETIMEDOUT || cause > MODBUS_ENOBASE);
  if (!answered && !portIsFine) {
    modbus_close(context_.get());
    connected_ = false;
  }
  return cause;
}

int Link::exchangeWith(int unit, int64_t timeout, const std::function<int(modbus_t*)>& request) {
  setTimeouts(context_.get(), timeout);
  modbus_set_slave(context_.get(), unit);
  const int refusal = connected_ ? 0 : connect();
  return refusal != 0 ? refusal : exchange(request);
}

int Link::connect() {
  errno = 0;
  if (modbus_connect(context_.get()) != 0) {
    const int cause = errno == 0 || errno == EINPROGRESS ? ETIMEDOUT : errno;
    // libmodbus leaves the number of the socket that it has closed, and would close it again.
    modbus_set_socket(context_.get(), -1);
    return cause;
  }
  if (isSerial() && flock(modbus_get_socket(context_.get()), LOCK_EX | LOCK_NB) != 0) {
    modbus_close(context_.get());
    return EBUSY;
  }
  connected_ = true;
  return 0;
}

} // namespace stc::hal
