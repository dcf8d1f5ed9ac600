// stc's memory. A check makes millions of small objects, so the allocator decides much of its speed.
#pragma once

namespace stc::cli {

/// Call it before the first thread starts.
void setUpAllocator();

} // namespace stc::cli
