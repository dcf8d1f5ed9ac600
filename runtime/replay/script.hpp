// A stretch of a recording told by names, so that it still means the same after the program has been edited.
// It is a sequence of lines, each of which starts with one of these words.
#pragma once

#include "stc/protocol.hpp"

#include <functional>

namespace stc::rt::script {

/// The hash of the recorded program's layout, then its inputs.
inline constexpr std::string_view program = "program";
/// A start state. It comes first, and again after a reset or a loss.
inline constexpr std::string_view load = "load";
/// A name and a value.
inline constexpr std::string_view set = "set";
/// Names and values: all that is forced from now on.
inline constexpr std::string_view force = "force";
/// A task or handler, and the clock.
inline constexpr std::string_view begin = "begin";
/// The results of the outside calls. The scan that began last runs now.
inline constexpr std::string_view end = "end";
/// A name and the value that it has after that scan, if that has changed.
inline constexpr std::string_view output = "output";
/// The cycle, the clock and the calendar time: all outputs have been told.
inline constexpr std::string_view compare = "compare";
/// The message. If it cut a scan short, that has had its `end` but no `compare`.
inline constexpr std::string_view fault = "fault";
/// The last line, with a description of the stretch.
inline constexpr std::string_view finish = "finish";

using Listener = std::function<void(const protocol::Fields& line)>;

} // namespace stc::rt::script
