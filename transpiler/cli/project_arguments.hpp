// What the subcommands that take a PROJECT share.
#pragma once

#include "cli/command.hpp"
#include "toolchain/build.hpp"
#include "wiring/analysis.hpp"

namespace stc::cli {

struct ProjectArguments {
  std::string path = ".";
  project::Overrides overrides;
  toolchain::BuildOptions building;
  std::vector<std::string> compilerFlags;
  std::optional<std::int64_t> jobs;

  /// PROJECT, then a command's `own` options, then those about the language.
  std::vector<Option> options(std::vector<Option> own);
  /// The same, and those about compiling the C++.
  std::vector<Option> buildOptions(std::vector<Option> own);
  /// One of those, for a command that writes into the build folder without compiling.
  Option buildFolderOption();

  /// Both print the diagnostics, and return false or nothing after errors.
  bool analyse(project::Compilation& compilation, sema::Purpose purpose) const;
  std::optional<toolchain::Built> build(project::Compilation& compilation) const;
  /// The same, but the diagnostics stay in the compilation.
  std::optional<toolchain::Built> buildQuietly(project::Compilation& compilation) const;
};

/// Refuses a file that the PLC is told to write, if it is a source.
void protectSources(const toolchain::Words& plcWords);

/// The stream is a terminal, and the user has not refused colour.
bool wantsColour(int descriptor);

/// To standard error.
void printDiagnostics(const Diagnostics& diagnostics);

} // namespace stc::cli
