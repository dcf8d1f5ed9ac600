// What a PLC needs beside its program: its settings, and the runtime for its processor.
#pragma once

#include "codegen/generate.hpp"
#include "project/configuration.hpp"
#include "toolchain/compiler.hpp"
#include "wiring/wiring.hpp"

namespace stc::toolchain {

/// The word in a recording's header for what its program was built for, and back.
std::string_view buildWordOf(sema::Purpose purpose);
sema::Purpose purposeOfBuildWord(std::string_view word);

struct Identity {
  std::string project;
  std::string sourceHash;
  /// Empty when the user named none.
  std::string codePage;
  sema::Purpose purpose = sema::Purpose::Hardware;
};

/// Sets a job's compiler and flags for a target. Returns whether that is another processor than this
/// machine's.
bool chooseCompiler(CompileJob& job, const std::string& target, bool usesModbus = false);

/// Throws a Failure that names the packages to install, unless the target's compiler finds libLIBRARY.
void requireCrossLibrary(const std::string& name, std::string_view feature, const std::string& library,
                         std::string_view morePackages = {});

/// Adds to a job the source that defines `stc::rt::settings`, and the link flags for the runtime and
/// for the features in use, `-static` among them. Libraries that call the runtime go into the job first.
/// For a `target`, it also sets the cross compiler and adds the runtime's sources. May throw a Failure.
void addRuntime(CompileJob& job, const project::Configuration& configuration, const wiring::Wiring& wiring,
                const sema::Result& checked, const Identity& identity, const std::string& target);

/// The values of `--target`.
std::vector<std::string> targetNames();

} // namespace stc::toolchain
