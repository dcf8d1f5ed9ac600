// The functions of link.hpp and station.hpp that give an input its value before the online change that adds
// it.
//
//   question: the link's name, unit, table, address, count
//   answer:   0 or an errno value, whether the device is healthy, and the registers or bits
#include "hal/modbus/link.hpp"

#include <algorithm>
#include <cerrno>
#include <utility>

namespace stc::hal {

void Station::readNewInputs(const Words& names, const ReadTable& readTable) {
  RawValues raw{};
  PointValues values(map_.size());
  std::optional<bool> isHealthy;
  for (const PointRange range : map_.ranges(false)) {
    bool isRead = false;
    for (std::size_t index = range.first; index < range.end; ++index) {
      if (std::ranges::count(names, device_->points[index].name) == 0) {
        continue;
      }
      if (!std::exchange(isRead, true)) {
        const RemotePoint& first = device_->points[range.first];
        isHealthy =
            readTable(first.table, first.address, map_.addressCount(range), raw, map_.describe(range));
        map_.decode(range, raw, values);
      }
      newInputs_.emplace_back(index, values[index]);
    }
  }
  if (device_->hasHealth && std::ranges::count(names, device_->name) != 0) {
    newHealth_ = isHealthy ? *isHealthy : readTable(ModbusTable::Coil, 0, 0, raw, "");
  }
}

void Link::readNewInputs(const Words& names, const AskPredecessor& ask) {
  for (Station* station : stations_) {
    const RemoteDevice& device = station->device();
    station->readNewInputs(
        names, [&](ModbusTable table, int address, int count, RawValues& raw, const std::string& what) {
          Words question{parcelName()};
          for (const int number : {int{device.unit}, static_cast<int>(table), address, count}) {
            question.push_back(std::to_string(number));
          }
          Words reply = ask(question);
          // The old program does not use this line. This link's thread leaves it alone until the switch.
          if (reply.empty()) {
            reply = answer(question);
            reply[1] = count > 0 ? "1" : "0";
          }
          if (const int cause = std::stoi(reply.at(0)); cause != 0) {
            throw Error(std::string("the new program needs a first value from ") + what +
                        " of the Modbus device `" + device.name + "`, which cannot be read: " +
                        modbus_strerror(cause) + "; check the address, or change when the device answers");
          }
          for (int index = 0; index < count; ++index) {
            raw.at(index) = std::stoi(reply.at(2 + index));
          }
          return reply.at(1) == "1";
        });
  }
}

Words Link::answerSuccessor(const Words& question) {
  Words words = question;
  question_ = &words;
  wake();
  answered_.wait();
  return words;
}

Words Link::answer(const Words& question) {
  const int unit = std::stoi(question.at(1));
  const auto table = static_cast<ModbusTable>(std::stoi(question.at(2)));
  const int address = std::stoi(question.at(3));
  const int count = std::stoi(question.at(4));
  int64_t timeout = settings_->timeout;
  bool isHealthy = count > 0;
  bool isSettled = true;
  for (const Station* station : stations_) {
    if (station->device().unit == unit) {
      timeout = station->device().timeout;
      isHealthy = station->report().state == "ok";
      isSettled = isSettled && station->isSettled();
    }
  }

  RawValues raw{};
  int cause = count == 0 || isSettled ? 0 : ETIMEDOUT;
  if (count > 0 && isSettled) {
    const int64_t began = os::monotonic();
    cause = exchangeWith(unit, timeout,
                         [&](modbus_t* context) { return readTable(context, table, address, count, raw); });
    const Reply reply = replyOf(cause);
    for (Station* station : stations_) {
      if (reply != Reply::TimedOut && reply != Reply::Broken) {
        station->allowDelay(os::monotonic() - began);
      } else if (station->device().unit == unit) {
        station->doubtReplies(began);
      }
    }
  }
  Words words{std::to_string(cause), isHealthy ? "1" : "0"};
  for (int index = 0; index < count; ++index) {
    words.push_back(std::to_string(raw.at(index)));
  }
  return words;
}

} // namespace stc::hal
