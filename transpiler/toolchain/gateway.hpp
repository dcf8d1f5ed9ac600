// What lib/stc/stc-gateway needs from a project: here, in a bundle and in an image.
#pragma once

#include "project/compilation.hpp"
#include "project/files.hpp"

namespace stc::toolchain {

/// Throws a Failure that says what to install when it has not been built.
std::filesystem::path gatewayExecutable();

/// The gateway's settings for a run on this machine. The project has `[mqtt]`.
std::string gatewaySettings(const project::Compilation& checked);

struct GatewayFile {
  /// It starts with `mqtt.`, which no PLC's name does.
  std::string name;
  std::string bytes;
  project::FileMode mode = project::FileMode::Data;
};

/// The gateway for a target, its settings, and the files that `[mqtt]` names by a relative path. They belong
/// in one folder. There are none without `[mqtt]`.
std::vector<GatewayFile> gatewayFiles(const project::Compilation& checked, const std::string& target);

} // namespace stc::toolchain
