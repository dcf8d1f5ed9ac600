#include "cli/allocator.hpp"
#include "cli/arguments.hpp"
#include "cli/help.hpp"
#include "cli/large_stack.hpp"
#include "text/names.hpp"
#include "text/ranges.hpp"
#include "toolchain/installation.hpp"

#include <fmt/core.h>
#include <pthread.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <filesystem>

namespace stc::cli {
namespace {

bool asksForHelp(const std::string& word) {
  return word == "--help" || word == "-h";
}

Status dispatch(std::vector<std::string> words) {
  const std::vector<std::unique_ptr<Command>> commands = allCommands();
  const std::vector<Usage> usages = transformed(commands, &Command::usage);
  const std::vector<std::string> names = transformed(usages, &Usage::name);
  if (words.empty()) {
    fmt::print(stderr, "{}", overview(usages));
    return Status::Usage;
  }
  if (words.front() == "help") {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  if (asksForHelp(words.front())) {
    fmt::print("{}", overview(usages));
    return Status::Fine;
  }
  if (words.front() == "--version") {
    fmt::print("stc {}\n", toolchain::version());
    return Status::Fine;
  }
  const std::size_t index = std::ranges::find(names, words.front()) - names.begin();
  if (index == names.size()) {
    throw Failure(fmt::format("unknown command `{}`{}\nSee `stc --help`.", words.front(),
                              suggestion(words.front(), names)),
                  Status::Usage);
  }
  if (std::any_of(words.begin(), std::ranges::find(words, "--"), asksForHelp)) {
    fmt::print("{}", helpFor(usages[index]));
    return Status::Fine;
  }
  readArguments(usages[index], {words.begin() + 1, words.end()});
  return commands[index]->run();
}

Status complain(std::string_view text, Status status = Status::Errors) {
  // It must not allocate, since the complaint may be that memory has run out.
  std::fprintf(stderr, "stc: error: %.*s\n", static_cast<int>(text.size()), text.data());
  return status;
}

Status dispatchAndReport(const std::vector<std::string>& words) {
  try {
    const Status status = dispatch(words);
    return std::fflush(stdout) == 0 ? status : complain("cannot write the result; check for free space");
  } catch (const Failure& failure) {
    return complain(failure.what(), failure.status());
  } catch (const std::bad_alloc&) {
    return complain("out of memory; split the project, or allow stc more");
  } catch (const std::system_error& error) {
    return complain(error.what());
  } catch (const std::exception& error) {
    return complain(fmt::format("{}; this is a bug in stc, please report it", error.what()));
  }
}

Status runCommandLine(const std::vector<std::string>& words) {
  // Signals are for the command; the thread that only waits for it takes none.
  sigset_t all;
  sigset_t signalMask;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &signalMask);
  Status status = Status::Errors;
  const auto run = [&] {
    pthread_sigmask(SIG_SETMASK, &signalMask, nullptr);
    status = dispatchAndReport(words);
  };
  if (!runOnLargeStack(run)) {
    complain("out of memory; allow stc at least 256 MB");
  }
  return status;
}

} // namespace
} // namespace stc::cli

int main(int count, char** arguments) {
  stc::cli::setUpAllocator();
  return static_cast<int>(stc::cli::runCommandLine({arguments + 1, arguments + count}));
}
