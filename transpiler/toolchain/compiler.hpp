// Runs the C++ compiler: sources in parallel, each cached by content, then the linker.
#pragma once

#include "codegen/generate.hpp"
#include "text/failure.hpp"
#include "toolchain/cache.hpp"
#include "toolchain/process.hpp"

namespace stc::toolchain {

class Progress;

struct CompileJob {
  Words compiler;
  /// For compiling and for linking.
  Words flags;
  /// After those, for the generated files that are plain logic.
  Words plainLogicFlags;
  /// Headers and sources that stc wrote. The sources see the headers, and the runtime's.
  std::vector<codegen::File> generated;
  /// Sources of the runtime, for a target that has no ready libraries. They do not see `generated`.
  std::vector<std::filesystem::path> runtimeSources;
  /// The user's C++.
  std::vector<std::filesystem::path> userSources;
  /// After the objects: `-static`, `-lstc_runtime`. The runtime's folder is searched.
  Words linkFlags;
  /// The project's folder, where debuggers look for its sources.
  std::filesystem::path root;
  std::filesystem::path cache;
  std::filesystem::path output;
  /// Compilers at once; 0 for one on each processor.
  unsigned jobs = 0;
};

/// Every source compiled, but the linker failed.
class LinkFailure : public Failure {
public:
  using Failure::Failure;
};

/// Replaces the output in one step, or throws a Failure and leaves it as it was.
/// Returns the output and the files that went into it, apart from the generated ones.
Dependencies compileAndLink(const CompileJob& job, Progress& progress);

/// The environment variables that change what the compiler does.
std::string compilerEnvironment();

/// The prerequisites in what `-MMD` writes.
Words readMakeRule(std::string_view rule);

} // namespace stc::toolchain
