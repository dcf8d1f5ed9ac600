#include "runtime/gateway/json_text.hpp"

#include "runtime/shared/clock.hpp"

#include <nlohmann/json.hpp>

#include <array>
#include <cmath>
#include <ctime>

namespace stc::gateway {
namespace {

using Json = nlohmann::json;

/// A command that gives two values means neither.
Json parseCommand(const std::string& payload) {
  // With a callback, the parser's time grows with the square of the parts.
  constexpr int mostParts = 1000;
  int parts = 0;
  int values = 0;
  const auto count = [&](int depth, Json::parse_event_t event, const Json& parsed) {
    if (++parts > mostParts) {
      throw Refusal("this command has too many parts; send only its value");
    }
    values += depth == 1 && event == Json::parse_event_t::key && parsed == "value" ? 1 : 0;
    return true;
  };
  // The parser takes a NUL for the end of the text.
  Json whole = Json::parse(payload, count, false);
  if (whole.is_discarded() || payload.find('\0') != std::string::npos || (whole.is_object() && values != 1)) {
    throw Refusal(R"(a command is JSON with one value, such as {"value": 5} or {"value": "text"})");
  }
  return whole.is_object() ? std::move(whole["value"]) : std::move(whole);
}

} // namespace

void appendJsonString(std::string& json, std::string_view text) {
  const auto isPlain = [](unsigned char character) {
    return character >= ' ' && character < 0x7F && character != '"' && character != '\\';
  };
  if (std::ranges::all_of(text, isPlain)) {
    json += '"';
    json += text;
    json += '"';
  } else {
    json += Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
  }
}

void appendJsonValue(std::string& json, const Tag& tag, const std::string& value) {
  if (tag.kind == Tag::Kind::Text) {
    appendJsonString(json, value);
  } else if (tag.kind == Tag::Kind::Bool) {
    json += value == "1" ? "true" : "false";
  } else if (value == "nan" || value.ends_with("inf")) {
    json += "null";
  } else {
    json += value;
  }
}

std::string jsonTime(int64_t time) {
  const auto seconds = static_cast<std::time_t>(time / os::second);
  std::tm parts{};
  gmtime_r(&seconds, &parts);
  std::array<char, 40> text{};
  std::strftime(text.data(), text.size(), "\"%Y-%m-%dT%H:%M:%S.", &parts);
  return concat(text.data(), concat(1000 + time % os::second / os::millisecond).substr(1), "Z\"");
}

std::string readJsonCommand(const std::string& payload, const Tag& tag) {
  const Json value = parseCommand(payload);
  const bool takesText = tag.kind == Tag::Kind::Text || tag.kind == Tag::Kind::Duration;
  const bool takesNumber = tag.kind != Tag::Kind::Text || tag.isEnumeration;
  if (value.is_boolean() && tag.kind == Tag::Kind::Bool) {
    return value.get<bool>() ? "1" : "0";
  }
  if (value.is_string() && takesText) {
    return value.get<std::string>();
  }
  if (value.is_number_integer() && takesNumber) {
    return value.dump();
  }
  if (value.is_number_float() && takesNumber) {
    // From here on a double no longer holds every whole number, so digits may have been lost.
    constexpr double largestExact = 0x1p53;
    if (tag.kind != Tag::Kind::Real && std::abs(value.get<double>()) >= largestExact) {
      throw Refusal(concat("this number is too large for ", rt::quoted(tag.name),
                           ", or must be written without a point"));
    }
    return tag.kind == Tag::Kind::Real ? value.dump() : plainDecimal(value.get<double>());
  }
  const char* wanted = tag.kind == Tag::Kind::Text ? "a string" : "a number";
  throw Refusal(
      concat(rt::quoted(tag.name), " takes ", tag.kind == Tag::Kind::Bool ? "true or false" : wanted));
}

std::optional<PeerMessage> readJsonLink(const std::string& payload) {
  try {
    const Json link = Json::parse(payload);
    PeerMessage message{.kind =
                            link.at("birth").get<bool>() ? PeerMessage::Kind::Birth : PeerMessage::Kind::Data,
                        .number = link.at("number").get<uint64_t>(),
                        .clock = link.at("clock").get<int64_t>(),
                        .age = link.at("age").get<int64_t>(),
                        .state = link.at("state").get<std::string>()};
    for (const auto& [name, value] : link.at("values").get_ref<const Json::object_t&>()) {
      message.values.emplace_back(name, value.get<std::string>());
    }
    return message;
  } catch (const Json::exception&) {
    return std::nullopt;
  }
}

std::string readJsonState(const std::string& payload) {
  try {
    return Json::parse(payload).at("state").get<std::string>();
  } catch (const Json::exception&) {
    return {};
  }
}

} // namespace stc::gateway
