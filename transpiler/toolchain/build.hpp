// From an opened project to an executable.
#pragma once

#include "project/compilation.hpp"
#include "toolchain/process.hpp"

namespace stc::toolchain {

struct BuildOptions {
  sema::Purpose purpose = sema::Purpose::Hardware;
  /// Links the program with what `stc replay` runs, in place of its own main().
  bool forReplay = false;
  /// Empty for the usual place in the build folder.
  std::string output;
  /// A folder for a copy of the generated C++.
  std::string emitCpp;
  /// A file for the typed program, as it is handed to the C++ generator.
  std::string emitIr;
  /// Another processor, for a cross build; empty for this machine.
  std::string target;
  bool debug = false;
  bool withoutLineMarks = false;
  bool withoutOptimisations = false;
  bool withoutLiveDrawings = false;
  bool everyUnit = false;
  bool coverage = false;
  Words compilerFlags;
  /// Compilers at once; 0 for one on each processor.
  unsigned jobs = 0;
};

struct Built {
  std::filesystem::path executable;
  /// For a board: how much of its flash and RAM the firmware takes.
  std::string memoryUse;
};

/// Where the project's compiled C++ is kept.
std::filesystem::path cacheFolderOf(const project::Project& project);

/// Returns nothing after errors, which are among the compilation's diagnostics.
/// When nothing has changed, nothing is parsed: the compilation has its warnings and no tree.
std::optional<Built> build(project::Compilation& compilation, const BuildOptions& options);

/// Writes the program and the runtime's core into a folder, as freestanding C++ behind plc.h.
/// Returns false after errors.
bool exportSources(project::Compilation& compilation, const std::filesystem::path& folder, bool withNames);

} // namespace stc::toolchain
