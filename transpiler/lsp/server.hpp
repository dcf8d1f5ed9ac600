// `stc lsp`.
#pragma once

#include "text/failure.hpp"

#include <functional>
#include <string>

namespace stc::lsp {

/// Serves the editor on standard input and output until it leaves. Call it on a thread with a large stack.
/// `beforeWork` runs on the thread that compiles, each time that it wakes.
Status serve(const std::string& version, const std::function<void()>& beforeWork);

} // namespace stc::lsp
