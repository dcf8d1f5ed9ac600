#include "monitor/relay.hpp"

#include "report/json.hpp"
#include "text/ranges.hpp"

#include <algorithm>
#include <set>

namespace stc::monitor {
namespace {

using Fields = client::ControlClient::Fields;
using report::Json;
using report::JsonView;
using std::chrono::milliseconds;

constexpr milliseconds replyTimeout{5000};
constexpr int badRequest = 400;
constexpr int forbidden = 403;

JsonView parseBody(const std::string& body) {
  return JsonView::parse(body).value_or(JsonView());
}

/// The items of a list, which must all pass the test.
std::vector<JsonView> listOf(const JsonView& list, bool (JsonView::*test)() const) {
  std::vector<JsonView> items = list.items();
  if (!list.isArray() || !std::ranges::all_of(items, test)) {
    throw Rejected(badRequest, "The request is not the list that the monitor expects.");
  }
  return items;
}

Fields fieldsOf(const JsonView& list) {
  return transformed(listOf(list, &JsonView::isText), &JsonView::text);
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
  const std::vector<Fields> requests = transformed(listOf(parseBody(body), &JsonView::isArray), fieldsOf);
  for (const Fields& request : requests) {
    checkVerb(request, readOnly);
  }
  // A connection for each batch costs microseconds, and finds a PLC that has been started again.
  client::ControlClient client(socket, replyTimeout);
  Json replies = Json::array();
  for (const Fields& request : requests) {
    try {
      const Json rows = Json::array(transformed(client.request(request), Json::arrayOf<Fields>));
      replies.add(Json::object({{"rows", rows}}));
    } catch (const client::Refused& refusal) {
      replies.add(Json::object({{"error", refusal.what()}}));
    }
  }
  return replies.text();
}

EventRelay::EventRelay(const std::filesystem::path& socket, const std::string& body)
    : client_(socket, replyTimeout) {
  Fields request = fieldsOf(parseBody(body));
  request.insert(request.begin(), "watch");
  client_.request(request);
}

std::optional<std::string> EventRelay::next() {
  constexpr std::size_t batchBytes = 65536;
  std::string lines;
  try {
    for (auto event = client_.nextEvent(replyTimeout); event; event = client_.nextEvent(milliseconds(0))) {
      lines += Json::arrayOf(*event).text() + '\n';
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
