// `stc image`: a PLC with its own small Linux. The scripts in runtime/image/host put the parts together.
#pragma once

#include "project/compilation.hpp"
#include "wiring/wiring.hpp"

namespace stc::toolchain {

struct Kernel {
  std::filesystem::path file;
  /// The `--target` of programs that run on it.
  std::string target;
};

/// `wanted` is a Debian package's name or file, or an installed kernel; empty for the real-time kernel.
/// A package is downloaded once. Throws a Failure.
Kernel findKernel(const std::string& wanted);

enum class ImagePart {
  WholeDisk,
  /// What one of the disk's two slots holds, for an update.
  Release,
  /// The same, with the PLC once more for an online change.
  OnlineRelease,
};

/// Throws a Failure that names every missing package.
void requireImageTools(ImagePart part);

/// Reports what keeps a project from running on an image, and gives the text of `authorized_keys`.
std::string checkForImage(project::Compilation& checked, ImagePart part);

struct ImageContent {
  const project::Compilation& checked;
  const wiring::Wiring& wiring;
  Kernel kernel;
  std::filesystem::path executable;
  std::string authorizedKeys;
};

/// Throws a Failure unless `output` is absent, or an ordinary file that is no source.
void refuseImageOutput(const std::filesystem::path& output);

/// Replaces the output in one step. Throws a Failure.
void writeImage(const ImageContent& content, ImagePart part, const std::filesystem::path& output);

} // namespace stc::toolchain
