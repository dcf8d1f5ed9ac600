// stc's memory. A check makes millions of small objects, so the allocator decides much of its speed.
#pragma once

namespace stc::cli {

/// Call it before the first thread starts.
void setUpAllocator();

/// This thread's next objects go on pages of their own. A long-lived process that always filled the gaps
/// between older objects would scatter each check further than the last.
void startFreshPages();

} // namespace stc::cli
