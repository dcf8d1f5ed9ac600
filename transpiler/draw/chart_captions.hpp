// The words in a drawing of a chart.
#pragma once

#include "syntax/tree.hpp"

namespace stc::draw {

struct ActionCaption {
  /// `N`, `L 2s`, `entry`
  std::string qualifier;
  /// Its name, or the code of one that is written in place.
  std::vector<std::string> lines;
};

std::vector<ActionCaption> actionCaptions(const syntax::Step& step);

/// The priority or else any `precedence` but 0, the name and the condition, on one line.
std::string transitionCaption(const syntax::Transition& transition, std::size_t precedence);

/// Breaks text at blanks into a few short lines. What does not fit becomes an ellipsis.
std::vector<std::string> wrapCaption(std::string_view text);

/// Keeps the text's own lines and indents, and breaks those that are too long, where it can after a blank or
/// a dot. What does not fit becomes an ellipsis.
std::vector<std::string> wrapLines(std::string_view text, int columns, std::size_t mostLines);

/// In columns, of which a Chinese, Japanese or Korean character takes two.
int captionLength(std::string_view text);
/// In pixels. The font is monospaced, so a text's width is known without measuring it.
int textWidth(std::string_view text);

} // namespace stc::draw
