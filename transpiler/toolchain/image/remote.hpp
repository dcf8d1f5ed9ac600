// Reaches a PC that runs an image, by ssh.
#pragma once

#include "toolchain/process.hpp"

#include <string_view>

namespace stc::toolchain {

inline constexpr std::string_view sshScheme = "ssh://";

/// The words that run `command` on `HOST` or `ssh://HOST:PORT`. STC_SSH replaces the first, as in `ssh -i
/// key`.
Words sshCommand(const std::string& host, const std::string& command);

/// Sends a release, and waits for the PC to try it. Returns the PC's status once the new PLC has scanned, and
/// otherwise throws a Failure.
std::string updateRemote(const std::string& host, const std::filesystem::path& release);
/// Sends an online release, and returns what the change has printed. Throws a Failure.
std::string changeRemote(const std::string& host, const std::filesystem::path& release);

} // namespace stc::toolchain
