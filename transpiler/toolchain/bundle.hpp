// The folder that `stc package` makes, to be copied to the target PC.
#pragma once

#include "project/compilation.hpp"
#include "wiring/wiring.hpp"

namespace stc::toolchain {

/// The project's name, reduced to characters that mean nothing to a shell or to systemd.
std::string serviceName(std::string_view project);

/// Replaces an earlier bundle at `folder`, and refuses to replace anything else. Throws a Failure.
void writeBundle(const std::filesystem::path& folder, const project::Compilation& checked,
                 const wiring::Wiring& wiring, const std::filesystem::path& executable,
                 const std::string& processor);

} // namespace stc::toolchain
