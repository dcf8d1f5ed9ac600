// The payloads of the JSON format. What is sent for every value is put together by hand, for speed.
#pragma once

#include "runtime/gateway/format.hpp"

namespace stc::gateway {

void appendJsonString(std::string& json, std::string_view text);
/// `value` is as the control socket spells it.
void appendJsonValue(std::string& json, const Tag& tag, const std::string& value);
/// `"2024-01-31T12:30:15.500Z"`, with its quotes.
std::string jsonTime(int64_t time);

/// The value in `{"value": 5}` or `5`, as the control socket spells it. Throws a Refusal.
std::string readJsonCommand(const std::string& payload, const Tag& tag);
/// Nothing when it is malformed.
std::optional<PeerMessage> readJsonLink(const std::string& payload);
std::string readJsonState(const std::string& payload);

} // namespace stc::gateway
