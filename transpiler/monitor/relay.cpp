#include "monitor/relay.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <set>

namespace stc::monitor {
namespace {

using Fields = client::ControlClient::Fields;
using std::chrono::milliseconds;

constexpr milliseconds replyTimeout{5000};
constexpr int badRequest = 400;
constexpr int forbidden = 403;

template <class Shape>
Shape parseBody(const std::string& body) {
  using Event = nlohmann::json::parse_event_t;
  const auto shallow = [](int depth, Event /*event*/, const nlohmann::json& /*value*/) {
    return depth <= 2 ? true : throw Rejected(badRequest, "The request is nested too deeply.");
  };
  try {
    return nlohmann::json::parse(body, shallow).template get<Shape>();
  } catch (const nlohmann::json::exception&) {
    throw Rejected(badRequest, "The request is not the list that the monitor expects.");
  }
}

std::string serialise(const nlohmann::json& value) {
  return value.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

void checkVerb(const Fields& request, bool readOnly) {
  static const std::set<std::string> reading{"status", "list",    "get",   "forces", "wiring",
                                             "alarms", "history", "wires", "seek"};
  static const std::set<std::string> changing{"set",  "force", "unforce", "run", "freeze", "resume",
                                              "step", "reset", "stop",    "ack", "hold"};
  const std::string verb = request.empty() ? "" : request.front();
  if (!reading.contains(verb) && !changing.contains(verb)) {
    throw Rejected(badRequest, "The monitor does not know this verb.");
  }
  if (readOnly && changing.contains(verb)) {
    throw Rejected(forbidden, "The monitor was started with --read-only.");
  }
}

} // namespace

std::string relayRequests(const std::filesystem::path& socket, const std::string& body, bool readOnly) {
  const auto requests = parseBody<std::vector<Fields>>(body);
  for (const Fields& request : requests) {
    checkVerb(request, readOnly);
  }
  // A connection for each batch costs microseconds, and finds a PLC that has been started again.
  client::ControlClient client(socket, replyTimeout);
  nlohmann::json replies = nlohmann::json::array();
  for (const Fields& request : requests) {
    nlohmann::json& reply = replies.emplace_back();
    try {
      reply["rows"] = client.request(request);
    } catch (const client::Refused& refusal) {
      reply = {{"error", refusal.what()}};
    }
  }
  return serialise(replies);
}

EventRelay::EventRelay(const std::filesystem::path& socket, const std::string& body)
    : client_(socket, replyTimeout) {
  auto request = parseBody<Fields>(body);
  request.insert(request.begin(), "watch");
  client_.request(request);
}

std::optional<std::string> EventRelay::next() {
  constexpr std::size_t batchBytes = 65536;
  std::string lines;
  try {
    for (auto event = client_.nextEvent(replyTimeout); event; event = client_.nextEvent(milliseconds(0))) {
      lines += serialise(*event) + '\n';
      if (lines.size() >= batchBytes) {
        break;
      }
    }
  } catch (const client::Disconnected&) {
    // What came before the end is still delivered; the next call finds nothing.
  }
  return lines.empty() ? std::nullopt : std::optional(lines);
}

} // namespace stc::monitor
