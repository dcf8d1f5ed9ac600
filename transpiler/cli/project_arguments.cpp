#include "cli/project_arguments.hpp"

#include "toolchain/installation.hpp"

#include <unistd.h>

#include <cstdio>

namespace stc::cli {

std::vector<Option> ProjectArguments::options(std::vector<Option> own) {
  own.insert(own.begin(),
             {"PROJECT", "",
              "A folder, a source file, or the name of ISaGRAF's two files; by default the current folder",
              &path});
  own.insert(
      own.end(),
      {{"--dialect", "NAME", "The language's dialect", &overrides.dialect, false, project::dialectNames()},
       {"--strict", "", "Refuse vendors' spellings and implicit narrowing", &overrides.strict},
       {"--werror", "", "Treat warnings as errors", &overrides.warningsAreErrors},
       {"--allow", "CODE", "Silence a warning; may be repeated", &overrides.allowed},
       {"--library", "DIR", "Use a folder of sources as a library; may be repeated", &overrides.libraries},
       {"--device", "NAME", "Which device of a CODESYS export to take", &overrides.device},
       {"--code-page", "NAME", "Of 8-bit sources and of STRING values, such as windows-1251",
        &overrides.codePage}});
  return own;
}

Option ProjectArguments::buildFolderOption() {
  return {"--build-dir", "DIR", "Keep output and cache there, instead of in build/ beside the sources",
          &overrides.buildFolder};
}

std::vector<Option> ProjectArguments::buildOptions(std::vector<Option> own) {
  std::vector<Option> all = options(std::move(own));
  all.insert(
      all.end(),
      {buildFolderOption(),
       {"--emit-cpp", "DIR", "Also write the generated C++ there", &building.emitCpp},
       {"--emit-ir", "FILE", "Also write the typed program there, for those who work on stc",
        &building.emitIr},
       {"--no-line-marks", "", "Leave the #line marks out of the C++", &building.withoutLineMarks},
       {"--no-optimise", "", "Leave out stc's own optimisations", &building.withoutOptimisations},
       {"--no-live-drawings", "", "Leave out the code that gives the monitor the values on wires",
        &building.withoutLiveDrawings},
       {"-g,--debug", "", "Let gdb and perf show the ST source", &building.debug},
       {"--all-units", "", "Also compile the POUs that no program uses", &building.everyUnit},
       {"--cxx-flags", "FLAGS", "More flags for the C++ compiler and linker, between spaces", &compilerFlags},
       {"-j,--jobs", "N", "C++ compilers at once; by default one for each processor", &jobs}});
  return all;
}

bool ProjectArguments::analyse(project::Compilation& compilation, sema::Purpose purpose) const {
  const bool isFine = wiring::analyse(compilation, path, overrides, purpose).has_value();
  printDiagnostics(compilation.diagnostics);
  return isFine;
}

std::optional<toolchain::Built> ProjectArguments::buildQuietly(project::Compilation& compilation) const {
  constexpr std::int64_t mostJobs = 1024;
  if (jobs && (*jobs < 1 || *jobs > mostJobs)) {
    throw Failure(fmt::format("--jobs is from 1 to {}", mostJobs), Status::Usage);
  }
  toolchain::BuildOptions options = building;
  options.jobs = static_cast<unsigned>(jobs.value_or(0));
  for (const std::string& flags : compilerFlags) {
    toolchain::append(options.compilerFlags, toolchain::splitWords(flags));
  }
  if (!compilation.open(path, overrides)) {
    return std::nullopt;
  }
  return toolchain::build(compilation, options);
}

std::optional<toolchain::Built> ProjectArguments::build(project::Compilation& compilation) const {
  std::optional<toolchain::Built> built;
  try {
    built = buildQuietly(compilation);
  } catch (const Failure&) {
    printDiagnostics(compilation.diagnostics);
    throw;
  }
  printDiagnostics(compilation.diagnostics);
  return built;
}

void protectSources(const toolchain::Words& plcWords) {
  for (std::size_t index = 1; index < plcWords.size(); ++index) {
    if (plcWords[index - 1] == "--port-log" || plcWords[index - 1] == "--retain") {
      project::refuseToReplaceSource(plcWords[index]);
    }
  }
}

bool wantsColour(int descriptor) {
  const char* refusal = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  return ::isatty(descriptor) == 1 && (refusal == nullptr || *refusal == '\0') &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

void printDiagnostics(const Diagnostics& diagnostics) {
  const bool colour = wantsColour(STDERR_FILENO);
  for (const Diagnostic& diagnostic : diagnostics.sorted()) {
    fmt::print(stderr, "{}", render(diagnostic, colour));
  }
  if (diagnostics.omittedCount() > 0) {
    fmt::print(stderr, "stc: {} more messages are not shown\n", diagnostics.omittedCount());
  }
}

} // namespace stc::cli
