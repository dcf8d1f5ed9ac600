#include "syntax/comment_text.hpp"

#include "text/join.hpp"
#include "text/names.hpp"
#include "text/ranges.hpp"

#include <cassert>
#include <span>

namespace stc::syntax {

std::string textOfComment(std::string_view comment) {
  assert(comment.size() >= 2);
  // CODESYS 2.3 writes its own settings as `(* @NAME := ... *)`.
  if (comment.starts_with("(* @")) {
    return {};
  }
  std::string_view inside = comment.substr(2);
  inside.remove_suffix(!comment.starts_with("//") && inside.size() >= 2 ? 2 : 0);
  return join(transformed(split(trim(inside), '\n'), trim), "\n");
}

std::string commentTextOn(const File& file, Position name) {
  const Trivia* last = file.commentOn(name);
  if (last == nullptr) {
    return {};
  }
  // Several `//` lines make one comment.
  const Trivia* first = last;
  const auto isLine = [](const Trivia& piece) { return piece.startsLine && piece.text.starts_with("//"); };
  while (first != file.trivia.data() && isLine(*first) && isLine(first[-1]) &&
         first[-1].range.end.line + 1 == first->range.start.line) {
    --first;
  }
  std::string text;
  for (const Trivia& piece : std::span(first, last + 1)) {
    text.append(textOfComment(piece.text)).push_back('\n');
  }
  return std::string(trim(text));
}

} // namespace stc::syntax
