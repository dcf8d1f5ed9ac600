// docs/library.md, written from the declarations and comments that an editor shows on hover.
#pragma once

#include <string>

namespace stc::lsp {

std::string libraryReference();

} // namespace stc::lsp
