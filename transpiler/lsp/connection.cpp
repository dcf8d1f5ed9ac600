#include "lsp/connection.hpp"

#include "runtime/shared/text.hpp"
#include "runtime/shared/unicode.hpp"
#include "text/failure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdio>

namespace stc::lsp {
namespace {

/// The UTF-16 unit of the `\uXXXX` that the text starts with, or 0.
char16_t escapedUnit(std::string_view text) {
  return skipPrefix(text, "\\u") ? parseNumber<std::uint16_t>(text.substr(0, 4), 16).value_or(0) : 0;
}

/// Editors pass on half a surrogate pair, and bytes that are not UTF-8. Each becomes U+FFFD, because
/// dropping the message would lose an edit, and every later one would then land in the wrong text.
std::string withValidCharacters(std::string_view text) {
  constexpr std::size_t escapeLength = 6;
  std::string valid;
  while (!text.empty()) {
    if (text.starts_with("\\\\")) {
      valid += "\\\\";
      text.remove_prefix(2);
      continue;
    }
    std::u16string units;
    for (char16_t unit = escapedUnit(text); unit >= 0x80; unit = escapedUnit(text)) {
      units += unit;
      text.remove_prefix(std::min(escapeLength, text.size()));
    }
    if (units.empty()) {
      appendUtf8(valid, takeCharacter(text));
    } else {
      valid += toUtf8(fromUtf16(units));
    }
  }
  return valid;
}

} // namespace

std::optional<std::string> receive() {
  constexpr std::size_t longestMessage = std::size_t{256} << 20U;
  std::optional<std::size_t> length;
  std::array<char, 1024> buffer{};
  for (bool hasHeader = false;;) {
    if (std::fgets(buffer.data(), buffer.size(), stdin) == nullptr) {
      return std::nullopt;
    }
    std::string_view line = trim(buffer.data());
    if (line.empty() && hasHeader) {
      break;
    }
    hasHeader = !line.empty();
    if (skipPrefix(line, "Content-Length:")) {
      length = parseNumber<std::size_t>(trim(line));
    }
  }
  if (!length || *length > longestMessage) {
    throw Failure("a message has no usable Content-Length; `stc lsp` is for an editor to start");
  }
  std::string body(*length, '\0');
  return std::fread(body.data(), 1, body.size(), stdin) == body.size() ? std::optional(body) : std::nullopt;
}

std::optional<JsonView> parseMessage(std::string_view body) {
  const std::optional<JsonView> message = JsonView::parse(body);
  return message ? message : JsonView::parse(withValidCharacters(body));
}

void Sender::reply(const Json& id, const Json& result) {
  send(Json::object({{"id", id}, {"result", result}}));
}

void Sender::refuse(const Json& id, ErrorCode code, std::string_view message) {
  const Json error = Json::object({{"code", static_cast<int>(code)}, {"message", message}});
  send(Json::object({{"id", id}, {"error", error}}));
}

void Sender::notify(std::string_view method, const Json& params) {
  send(Json::object({{"method", method}, {"params", params}}));
}

void Sender::request(std::string_view method, const Json& params) {
  Json message = Json::object({{"method", method}, {"params", params}});
  {
    const std::scoped_lock lock(mutex_);
    message.set("id", ++lastId_);
  }
  send(message);
}

void Sender::send(Json message) {
  message.set("jsonrpc", "2.0");
  const std::string frame =
      fmt::format("Content-Length: {}\r\n\r\n{}", message.text().size(), message.text());
  const std::scoped_lock lock(mutex_);
  std::fwrite(frame.data(), 1, frame.size(), stdout);
  std::fflush(stdout);
}

} // namespace stc::lsp
