#include "cli/project_arguments.hpp"
#include "project/files.hpp"
#include "text/codes.hpp"
#include "text/encoding.hpp"
#include "text/join.hpp"
#include "wiring/lock.hpp"
#include "wiring/server_table.hpp"
#include "wiring/wiring_table.hpp"

#include <algorithm>

namespace stc::cli {
namespace {

class Io final : public Command {
public:
  Usage usage() override {
    return {
        .name = "io",
        .summary = "Print the wiring of the inputs and outputs, and the Modbus map",
        .options = project_.options(
            {{"--csv", "", "The pins as name,direction,card,chip,port,bit; with --modbus, the map", &csv_},
             {"--modbus", "", "Only the map of the Modbus server", &modbus_},
             {"--lock", "", "Also write the wiring into stc.toml, so that it stays", &lock_}}),
        .examples = {{"stc io project1", "Show the wiring table."},
                     {"stc io pump --modbus --csv", "List the tags for an HMI to import."},
                     {"stc io project1 --lock", "Freeze it before the cabinet is wired."}},
        .details =
            "Variables that stc.toml does not wire by name get their pins automatically, in order. Adding a "
            "variable can then move others, until the wiring is locked."};
  }

  Status run() override {
    project_.overrides.allowed.emplace_back(code::unlockedWiring.name);
    if (modbus_ && lock_) {
      throw Failure("--lock is for pins, which --modbus leaves out; use one at a time", Status::Usage);
    }
    project::Compilation compilation;
    wiring::Wiring wired;
    if (wiring::analyse(compilation, project_.path, project_.overrides, sema::Purpose::Hardware)) {
      wired = wiring::wireProject(compilation, modbus_ ? wiring::WiringUse::Check : wiring::WiringUse::Table,
                                  compilation.diagnostics);
    }
    printDiagnostics(compilation.diagnostics);
    if (compilation.diagnostics.hasErrors()) {
      return Status::Errors;
    }
    if (modbus_ && !wired.server) {
      throw Failure("the project has no Modbus server; add [modbus.server] to stc.toml");
    }
    if (modbus_) {
      fmt::print("{}", csv_ ? wiring::serverCsv(*wired.server) : wiring::serverText(*wired.server));
      return Status::Fine;
    }
    if (lock_) {
      lock(compilation, wired);
    }
    fmt::print("{}", csv_ ? wiring::wiringCsv(wired) : wiring::wiringText(wired));
    return Status::Fine;
  }

private:
  static void lock(const project::Compilation& compilation, wiring::Wiring& wired) {
    std::vector<wiring::WiredLine>& lines = wired.lines;
    const auto unlocked = std::ranges::count(lines, false, &wiring::WiredLine::locked);
    if (unlocked == 0) {
      fmt::print(stderr, "stc: no pin is left to lock\n");
      return;
    }
    const std::filesystem::path& path = compilation.project.settingsFile;
    const std::string bytes = project::readFile(path).value_or("");
    const std::string text = wiring::lockedSettings(decode(bytes, compilation.settings.codePage).text,
                                                    compilation.checked.points, wired);
    const bool fromWindows = bytes.find('\r') != std::string::npos;
    const std::string written = fromWindows ? withReplacements(text, {{'\n', "\r\n"}}) : text;
    project::writeFile(path, written, project::FileMode::Unchanged);
    fmt::print(stderr, "stc: locked {} {} in {}\n", unlocked, unlocked == 1 ? "line" : "lines",
               path.string());
    for (wiring::WiredLine& line : lines) {
      line.locked = true;
    }
  }

  ProjectArguments project_;
  bool csv_ = false;
  bool lock_ = false;
  bool modbus_ = false;
};

} // namespace

std::unique_ptr<Command> makeIo() {
  return std::make_unique<Io>();
}

} // namespace stc::cli
