#include "toolchain/runtime_link.hpp"

#include "text/ranges.hpp"
#include "toolchain/firmware/board.hpp"
#include "toolchain/installation.hpp"
#include "toolchain/settings_source.hpp"

#include <sys/utsname.h>

#include <algorithm>

namespace stc::toolchain {
namespace {

struct Target {
  std::string name;
  /// What GNU tools, `uname` and Debian call it.
  std::string triple;
  std::string machine;
  std::string debian;
  /// Compiler flags that give the same results as on x86-64.
  Words flags;
};

const std::vector<Target>& targets() {
  static const std::vector<Target> all{
      {"x86-64", "x86_64-linux-gnu", "x86_64", "amd64", {}},
      {"i686",
       "i686-linux-gnu",
       "i686",
       "i386",
       {"-msse2", "-mfpmath=sse", "-D_FILE_OFFSET_BITS=64", "-D_TIME_BITS=64"}},
      {"aarch64", "aarch64-linux-gnu", "aarch64", "arm64", {"-fsigned-char"}}};
  return all;
}

const Target& findTarget(const std::string& name) {
  for (const Target& target : targets()) {
    if (std::ranges::any_of(Words{target.name, target.triple, target.machine, target.debian},
                            [&](const std::string& spelling) { return sameName(spelling, name); })) {
      return target;
    }
  }
  throw Failure(fmt::format("--target is x86-64, i686, aarch64 or microbit, not `{}`", name), Status::Usage);
}

bool isThisMachine(const Target& target) {
  utsname system{};
  return uname(&system) == 0 && target.machine == system.machine;
}

Words crossCompiler(const Target& target, bool usesModbus) {
  const std::string compiler = target.triple + "-g++";
  if (!findProgram(compiler)) {
    std::string package = "g++-" + target.triple;
    std::ranges::replace(package, '_', '-');
    throw Failure(
        fmt::format("building for {} needs {}; on Debian: apt install {}", target.name, compiler, package));
  }
  if (usesModbus) {
    requireCrossLibrary(target.name, "Modbus", "modbus");
  }
  return {compiler};
}

void compileRuntimeToo(CompileJob& job, bool usesModbus) {
  const std::filesystem::path folder = runtimeFolder() / "source";
  job.runtimeSources = {folder / "base.cpp", folder / "running.cpp"};
  if (usesModbus) {
    job.runtimeSources.push_back(folder / "modbus.cpp");
  }
  append(job.flags, {"-I", folder, "-fexceptions", "-ffunction-sections", "-fdata-sections"});
}

} // namespace

void requireCrossLibrary(const std::string& name, std::string_view feature, const std::string& library,
                         std::string_view morePackages) {
  const Target& target = findTarget(name);
  if (!runCaptured({target.triple + "-g++", "-print-file-name=lib" + library + ".so"})
           .output.starts_with('/')) {
    throw Failure(fmt::format("this project uses {0}, and there is no lib{1} for {2}; on Debian: dpkg "
                              "--add-architecture {3} && apt update && apt install lib{1}-dev:{3}{4}{5}",
                              feature, library, target.name, target.debian, morePackages.empty() ? "" : " ",
                              morePackages));
  }
}

std::string_view buildWordOf(sema::Purpose purpose) {
  if (purpose == sema::Purpose::Plant) {
    return "plant";
  }
  return purpose == sema::Purpose::Hardware ? "plc" : "simulation";
}

sema::Purpose purposeOfBuildWord(std::string_view word) {
  if (word == "plant") {
    return sema::Purpose::Plant;
  }
  return word == "simulation" ? sema::Purpose::Simulation : sema::Purpose::Hardware;
}

bool chooseCompiler(CompileJob& job, const std::string& target, bool usesModbus) {
  const bool isCross = !target.empty() && !isThisMachine(findTarget(target));
  if (isCross) {
    job.compiler = crossCompiler(findTarget(target), usesModbus);
    append(job.flags, findTarget(target).flags);
  } else if (job.compiler.empty()) {
    job.compiler = hostCompiler();
  }
  return isCross;
}

void addRuntime(CompileJob& job, const project::Configuration& configuration, const wiring::Wiring& wiring,
                const sema::Result& checked, const Identity& identity, const std::string& target) {
  job.generated.push_back({"stc-settings.cpp", settingsSource(configuration, wiring, checked, identity)});

  const bool usesModbus = configuration.server || !wiring.devices.empty();
  const bool isCross = chooseCompiler(job, target, usesModbus);
  if (configuration.driver == project::CardDriver::Custom) {
    if (job.userSources.empty()) {
      throw Failure(
          R"(stc.toml has driver = "custom", but the project has no C++ file to define stc::hal::customDriver)");
    }
    job.flags.emplace_back("-fexceptions");
  }

  // The thread sanitizer must see both sides of every access. Simulations have only one thread.
  const bool sanitizesThreads =
      job.linkFlags.empty() && std::ranges::count(job.flags, "-fsanitize=thread") > 0;
  if (isCross || sanitizesThreads) {
    compileRuntimeToo(job, usesModbus);
  } else {
    append(job.linkFlags, usesModbus ? Words{"-lstc_modbus"} : Words{});
    job.linkFlags.emplace_back("-lstc_runtime");
  }
  append(job.linkFlags,
         usesModbus ? Words{"-lmodbus", "-static-libstdc++", "-static-libgcc"} : Words{"-static"});
  job.linkFlags.emplace_back("-Wl,--gc-sections");
}

std::vector<std::string> targetNames() {
  std::vector<std::string> names = transformed(targets(), &Target::name);
  names.emplace_back(boardName);
  return names;
}

} // namespace stc::toolchain
