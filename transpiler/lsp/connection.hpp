// JSON-RPC on standard input and output.
#pragma once

#include "report/json.hpp"

#include <mutex>

namespace stc::lsp {

using report::Json;
using report::JsonView;

enum class ErrorCode {
  ParseError = -32700,
  InvalidRequest = -32600,
  MethodNotFound = -32601,
  InternalError = -32603,
  NotInitialized = -32002,
  Cancelled = -32800,
  RequestFailed = -32803,
};

/// The body of the next message, or nothing at the end of the input. Throws a Failure for what is no
/// message, since the next one cannot be found after that.
std::optional<std::string> receive();
/// Nothing when the body is not JSON.
std::optional<JsonView> parseMessage(std::string_view body);

/// Any thread may send.
class Sender {
public:
  void reply(const Json& id, const Json& result);
  void refuse(const Json& id, ErrorCode code, std::string_view message);
  void notify(std::string_view method, const Json& params);
  /// The server needs no answer to what it asks.
  void request(std::string_view method, const Json& params);

private:
  void send(Json message);

  std::mutex mutex_;
  int lastId_ = 0;
};

} // namespace stc::lsp
