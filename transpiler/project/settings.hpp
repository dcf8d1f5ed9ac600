// How a project is compiled: stc.toml, overridden by the command line.
#pragma once

#include "project/project.hpp"
#include "project/settings_table.hpp"
#include "sema/check.hpp"
#include "syntax/dialect.hpp"

namespace stc::project {

/// What the command line says about the project.
struct Overrides {
  std::string dialect;
  std::string codePage;
  std::string device;
  bool strict = false;
  bool warningsAreErrors = false;
  std::vector<std::string> allowed;
  std::vector<std::string> libraries;
  std::string buildFolder;
};

struct Settings {
  std::string name;
  /// Unless `dialectNamed`, opening the project chooses it from the kinds of its files.
  syntax::Dialect dialect = syntax::standardDialect;
  bool dialectNamed = false;
  bool strict = false;
  /// Empty when the user named none.
  std::string codePage;
  /// Of the devices in an export from CODESYS; empty when the user named none.
  std::string device;
  /// Nanoseconds between scans of programs that have no task.
  std::int64_t period = 10'000'000;
  bool periodNamed = false;
  bool grafcet = false;
  /// The bytes that __NEW can hand out.
  std::uint64_t arenaCapacity = sema::Options().arenaCapacity;
  std::vector<std::filesystem::path> libraries;
  /// Left out of the project: files or folders.
  std::vector<std::filesystem::path> excluded;
  /// Codes of silenced warnings.
  std::vector<std::string> allowed;
  bool warningsAreErrors = false;
  /// For the C++ compiler and linker.
  std::vector<std::string> compilerFlags;
};

std::vector<std::string> dialectNames();

/// Reads the keys at the top of stc.toml. Its tables are read in configuration.hpp.
Settings readSettings(const SettingsTable& table, const Project& project, const Overrides& overrides,
                      Diagnostics& diagnostics);

} // namespace stc::project
