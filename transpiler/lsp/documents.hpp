// The texts that the editor holds, and the protocol's names for files and for places in them.
#pragma once

#include "report/json.hpp"
#include "text/line_index.hpp"

#include <map>

namespace stc::lsp {

using report::Json;
using report::JsonView;

/// One version of a text. It cannot be moved, because its index points into it.
struct Document {
  Document(std::string name, std::int64_t number, std::string content)
      : uri(std::move(name)), version(number), text(std::move(content)) {}
  Document(const Document&) = delete;
  Document& operator=(const Document&) = delete;
  ~Document() = default;

  std::string uri;
  std::int64_t version;
  std::string text;
  LineIndex lines{text};
};

/// By path. A copy is cheap, and later edits leave it as it is.
using Documents = std::map<std::string, std::shared_ptr<const Document>>;

/// Applies didOpen, didChange or didClose. Returns false for any other method.
bool applyNotification(Documents& documents, std::string_view method, const JsonView& params);

/// Absolute and normal. A text that is no file gets a path in a folder that does not exist.
std::string pathOfUri(std::string_view uri);
std::string uriOfPath(std::string_view path);

/// The protocol counts lines and columns from 0, and columns in UTF-16.
std::size_t offsetAt(const LineIndex& lines, const JsonView& position);
Json rangeJson(const LineIndex& lines, std::size_t start, std::size_t end);

} // namespace stc::lsp
