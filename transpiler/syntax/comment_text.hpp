// What a comment says, for those who show it beside the name that it describes.
#pragma once

#include "syntax/file.hpp"

namespace stc::syntax {

/// Without its marks, and with each line trimmed.
std::string textOfComment(std::string_view comment);

/// That of the comment on the declaration whose name is at a position; empty for none.
std::string commentTextOn(const File& file, Position name);

} // namespace stc::syntax
