// What `stc sim` and `stc replay` share: pictures of a trace.
#pragma once

#include "cli/command.hpp"
#include "toolchain/process.hpp"

namespace stc::cli {

class PictureArguments {
public:
  Option vcdOption() { return {"--vcd", "FILE", "Write the trace's columns for GTKWave", &vcd_}; }
  Option plotOption() { return {"--plot", "FILE", "Draw them as a timing diagram in SVG", &plot_}; }

  [[nodiscard]] bool anyGiven() const { return !vcd_.empty() || !plot_.empty(); }
  /// Throws a Failure when a picture would replace a source.
  void protectSources() const;
  [[nodiscard]] bool wouldReplace(const std::filesystem::path& file) const;
  /// Runs the program that prints the trace, in place of stc when no picture is wanted. The scans before a
  /// fault are drawn too.
  [[nodiscard]] Status runAndDraw(toolchain::Words command, const std::string& title) const;

private:
  std::string vcd_;
  std::string plot_;
};

} // namespace stc::cli
