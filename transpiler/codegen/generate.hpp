// Typed program in, C++ out.
#pragma once

#include <array>
#include <filesystem>
#include <string>
#include <vector>

namespace stc::ir {
struct Program;
}

namespace stc::codegen {

/// Where `#line` stands. Without it, an edit leaves the C++ of the other units unchanged.
enum class LineMarks {
  None,
  /// Wherever the source line changes.
  ForReaders,
  /// Before every statement.
  ForDebuggers,
};

/// In expressions.
inline constexpr std::size_t usualFileSize = 6000;

struct Options {
  /// Source files are named relative to this folder, so that a PLC is the same wherever it is built.
  std::filesystem::path root;
  LineMarks lineMarks = LineMarks::None;
  /// Also generate the units that no program reaches.
  bool everyUnit = false;
  /// Describe the types and variables. Firmware can do without.
  bool withNames = true;
  /// Every file includes the header, as debuggers and other people's builds expect. Otherwise a file of a
  /// large program declares only what it uses, so that a new variable recompiles few.
  bool withWholeTypes = false;
  /// Flash is scarce, so a timer that is called from many places is not inlined.
  bool isFirmware = false;
  /// A program of more than twice this size is cut into files of up to this size.
  std::size_t fileSize = usualFileSize;
};

struct File {
  std::string name;
  std::string text;
  /// It is one of many, and has no loops, no strings and nothing that runs many times in a scan: little that
  /// the C++ compiler's slow passes could improve.
  bool isPlainLogic = false;
};

/// The header that the user's external C++, and a small program's source, include.
inline constexpr std::string_view headerName = "program.hpp";

/// What generated code relies on, whichever compiler builds it.
inline constexpr std::array compilerFlags{"-std=c++20",        "-O2",
                                          "-fwrapv",           "-fno-strict-aliasing",
                                          "-ffp-contract=off", "-fno-finite-loops",
                                          "-fno-math-errno",   "-fno-exceptions"};

/// The header, then sources that compile independently and define `stc::rt::program`.
std::vector<File> generate(const ir::Program& program, const Options& options);

/// C++ for the user to fill in: a definition of each `{external}` unit that does not compile yet.
std::string externalSkeleton(const ir::Program& program);

} // namespace stc::codegen
