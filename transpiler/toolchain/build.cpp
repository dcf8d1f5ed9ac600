#include "toolchain/build.hpp"

#include "ir/dump.hpp"
#include "ir/explicit.hpp"
#include "ir/verify.hpp"
#include "ir/watched_copies.hpp"
#include "optimise/optimise.hpp"
#include "project/files.hpp"
#include "text/codes.hpp"
#include "toolchain/build_record.hpp"
#include "toolchain/firmware/board.hpp"
#include "toolchain/firmware/flatten.hpp"
#include "toolchain/firmware/images.hpp"
#include "toolchain/firmware/limits.hpp"
#include "toolchain/installation.hpp"
#include "toolchain/progress.hpp"
#include "toolchain/runtime_link.hpp"
#include "wiring/analysis.hpp"

#include <algorithm>

namespace stc::toolchain {
namespace fs = std::filesystem;
namespace {

fs::path outputOf(const project::Project& project, const BuildOptions& options) {
  std::string name = project.name;
  if (options.purpose == sema::Purpose::Plant) {
    name += "-plant";
  } else if (options.purpose != sema::Purpose::Hardware) {
    name += options.purpose == sema::Purpose::Tests ? "-test" : "-sim";
  }
  name += options.forReplay ? "-replay" : "";
  if (!options.target.empty()) {
    name += '-' + options.target + (isBoard(options.target) ? ".hex" : "");
  }
  if (options.output.empty()) {
    return project.buildFolder() / name;
  }
  std::error_code ignored;
  const bool isFolder = options.output.ends_with('/') || fs::is_directory(options.output, ignored);
  return isFolder ? fs::path(options.output) / name : fs::path(options.output);
}

/// Every file in an ISaGRAF workbench folder counts as a source, apart from an earlier executable.
void refuseOutput(const fs::path& output, const project::Project& project) {
  project::refuseToReplaceSource(output);
  for (const fs::path& part : project.filesOf(project::FileKind::WorkbenchPart)) {
    if (std::error_code ignored;
        fs::equivalent(part, output, ignored) && project::readFile(part, 4) != "\177ELF") {
      throw Failure(fmt::format("{} is part of the ISaGRAF project; choose another name", output.string()),
                    Status::Usage);
    }
  }
}

std::string plainMark(const fs::path& /*file*/) {
  return std::string(project::generatedMark);
}

/// It names its file, so that a copy which the user has made is not taken for part of the export.
std::string exportMark(const fs::path& file) {
  return fmt::format("{}// The next export replaces {}.\n", project::generatedMark, file.filename().string());
}

/// Replaces what an earlier build wrote there, and nothing else. `markOf` gives the lines that start a file.
void emitCpp(const fs::path& folder, const std::vector<codegen::File>& files,
             std::string (&markOf)(const fs::path&)) {
  const auto startsWith = [](const fs::path& path, std::string_view mark) {
    return project::readFile(path, mark.size()) == mark;
  };
  std::error_code ignored;
  for (const codegen::File& file : files) {
    if (!startsWith(folder / file.name, project::generatedMark)) {
      project::refuseToReplaceSource(folder / file.name);
    }
  }
  for (const fs::path& path : project::listFolder(folder, ignored)) {
    if (startsWith(path, markOf(path))) {
      fs::remove(path, ignored);
    }
  }
  for (const codegen::File& file : files) {
    std::string_view text = file.text;
    skipPrefix(text, project::generatedMark);
    project::writeFile(folder / file.name, markOf(file.name) + std::string(text));
  }
}

bool hasFlag(const CompileJob& job, std::string_view start) {
  return std::ranges::any_of(job.flags, [&](const std::string& flag) { return flag.starts_with(start); });
}

bool isGcc(const std::string& compiler) {
  std::error_code ignored;
  const std::string names = fs::path(compiler).filename().string() + ' ' +
                            fs::canonical(findProgram(compiler).value_or(""), ignored).filename().string();
  return names.find("g++") != std::string::npos && names.find("clang") == std::string::npos;
}

void chooseLinkFlags(CompileJob& job, const BuildOptions& options) {
  if (hasFlag(job, "-fsanitize")) {
    std::erase(job.linkFlags, "-static");
  } else if (!hasFlag(job, "-g")) {
    job.linkFlags.emplace_back("-s");
  }
  // gold comes with binutils, and links a static PLC several times faster than ld.
  if (options.target.empty() && !hasFlag(job, "-fuse-ld") && findProgram("ld.gold")) {
    job.linkFlags.emplace_back("-fuse-ld=gold");
  }
  // Offering every object to GCC's plugin costs a seventh of a link. Only what the user brings can need that.
  if (job.userSources.empty() && job.compiler.size() == 1 && isGcc(job.compiler.front()) &&
      !hasFlag(job, "-flto")) {
    job.linkFlags.emplace_back("-fno-use-linker-plugin");
  }
}

/// Code without loops or strings runs about as fast without these passes of GCC, which take half of its time.
/// A level that the user has chosen stands as it is.
void choosePlainLogicFlags(CompileJob& job, [[maybe_unused]] const BuildOptions& options) {
  const auto isLevel = [](const std::string& flag) { return flag.starts_with("-O"); };
  if (std::ranges::count_if(job.flags, isLevel) != 1 || std::ranges::none_of(job.compiler, isGcc)) {
    return;
  }
  job.plainLogicFlags =
      splitWords("-fno-tree-pre -fno-code-hoisting -fno-gcse -fno-rerun-cse-after-loop -fno-cse-follow-jumps "
                 "-fno-tree-vrp -fno-tree-dominator-opts -fno-thread-jumps -fno-tree-pta -fno-tree-sink "
                 "-fno-dse -fno-store-merging -fno-tree-slp-vectorize "
                 "-fno-expensive-optimizations -fno-crossjumping -fno-tree-tail-merge -fno-schedule-insns2 "
                 "-fno-ipa-icf -fno-ipa-sra -fno-ipa-cp -fno-ipa-modref -fno-partial-inlining "
                 "-fno-reorder-blocks-and-partition "
                 "--param=sccvn-max-alias-queries-per-access=50 --param=ipa-max-aa-steps=100 "
                 "--param=dse-max-alias-queries-per-store=128");
#ifdef __x86_64__
  // Such code has more branches than a processor can predict, so a conditional move is the cheaper.
  append(job.plainLogicFlags, options.target.empty() ? Words{"-mbranch-cost=5"} : Words{});
#endif
}

codegen::LineMarks lineMarksFor(const BuildOptions& options) {
  if (options.withoutLineMarks || (!options.debug && options.emitCpp.empty())) {
    return codegen::LineMarks::None;
  }
  return options.debug ? codegen::LineMarks::ForDebuggers : codegen::LineMarks::ForReaders;
}

/// The tests set STC_VERIFY, so that every program that they build also checks the stages.
void verifyIfAsked(const ir::Program& program, std::string_view stage) {
  const std::vector<std::string> findings =
      std::getenv("STC_VERIFY") == nullptr ? std::vector<std::string>() : ir::verify(program);
  if (!findings.empty()) {
    throw std::logic_error(fmt::format("the typed program is unsound after {}: {}", stage, findings.front()));
  }
}

/// The tests ask for small parts and files, so that small programs are cut as large ones are.
std::size_t sizeFromEnvironment(const char* name, std::size_t usual) {
  const char* text = std::getenv(name);
  const std::size_t size = text == nullptr ? 0 : std::strtoul(text, nullptr, 10);
  return size == 0 ? usual : size;
}

/// Takes a checked program to the form that the C++ generator prints.
void finishProgram(ir::Program& program, const BuildOptions& options) {
  verifyIfAsked(program, "checking");
  const bool canBeMonitored = options.purpose != sema::Purpose::Simulation &&
                              options.purpose != sema::Purpose::Tests && !isBoard(options.target);
  if (canBeMonitored && !options.withoutLiveDrawings) {
    ir::addWatchedCopies(program);
  }
  if (!options.withoutOptimisations) {
    optimise::optimise(program, options.debug);
  }
  ir::expandLoops(program);
  optimise::cutLargeUnits(program, sizeFromEnvironment("STC_PART_SIZE", optimise::usualPartSize));
  verifyIfAsked(program, "rewriting");
  if (!options.emitIr.empty()) {
    project::refuseToReplaceSource(options.emitIr);
    project::writeFile(options.emitIr, ir::dump(program));
  }
}

CompileJob planJob(const project::Compilation& compilation, const wiring::Wiring& wiring,
                   const BuildOptions& options, const fs::path& output) {
  const project::Project& project = compilation.project;
  CompileJob job{.compiler = options.target.empty() ? hostCompiler() : Words(),
                 .flags = {codegen::compilerFlags.begin(), codegen::compilerFlags.end()},
                 .userSources = compilation.cppSources(),
                 .root = project.root,
                 .cache = cacheFolderOf(project),
                 .output = output,
                 .jobs = options.jobs};
  job.generated =
      codegen::generate(*compilation.checked.program,
                        {.root = project.root,
                         .lineMarks = lineMarksFor(options),
                         .everyUnit = options.everyUnit,
                         .withNames = !isBoard(options.target),
                         .withWholeTypes = options.debug,
                         .isFirmware = isBoard(options.target),
                         .fileSize = sizeFromEnvironment("STC_FILE_SIZE", codegen::usualFileSize)});
  if (options.purpose == sema::Purpose::Tests || options.purpose == sema::Purpose::Simulation) {
    job.linkFlags = {options.purpose == sema::Purpose::Tests ? "-lstc_testing" : "-lstc_simulation"};
  }
  if (options.forReplay) {
    job.linkFlags = {"-lstc_replay"};
  }
  append(job.flags, options.debug ? Words{"-g"} : Words{});
  append(job.flags, compilation.settings.compilerFlags);
  append(job.flags, options.compilerFlags);
  if (isBoard(options.target)) {
    addBoard(job, compilation, wiring);
    return job;
  }
  addRuntime(job, compilation.configuration, wiring, compilation.checked,
             {project.name, compilation.sourceHash(), compilation.settings.codePage, options.purpose},
             options.target);
  chooseLinkFlags(job, options);
  choosePlainLogicFlags(job, options);
  return job;
}

/// The letters and digits of a name, so that an ST name compares equal to its C++ spelling.
std::string lettersOf(std::string_view name) {
  std::string letters = lower(name);
  std::erase_if(letters, [](unsigned char letter) { return std::isalnum(letter) == 0; });
  return letters;
}

/// Finds the `{external}` units among the names that the linker misses.
void reportUndefinedExternals(std::string_view linkerOutput, project::Compilation& compilation) {
  constexpr std::string_view scope = "plc::external::";
  NameSet undefined;
  for (const std::string_view line : split(linkerOutput, '\n')) {
    if (const std::size_t at = line.find(scope, line.find("undefined ")); at != std::string_view::npos) {
      undefined.insert(lettersOf(split(line.substr(at + scope.size()), '(').front()));
    }
  }
  for (const syntax::Unit& unit : compilation.tree.units) {
    if (unit.hasPragma("external") && undefined.contains(lettersOf(unit.scope.space + unit.name.text))) {
      compilation.diagnostics.report(code::undefinedExternal, unit.name.where,
                                     "no C++ file defines `{}`; add one to the project, starting from what "
                                     "`stc externals` writes",
                                     unit.name.text);
    }
  }
}

} // namespace

fs::path cacheFolderOf(const project::Project& project) {
  const char* shared = std::getenv("STC_CACHE");
  return shared == nullptr || *shared == '\0' ? project.buildFolder() / ".cache" : shared;
}

std::optional<Built> build(project::Compilation& compilation, const BuildOptions& options) {
  const fs::path output = outputOf(compilation.project, options);
  refuseOutput(output, compilation.project);
  const BuildRecord record(compilation, options, output, Cache(cacheFolderOf(compilation.project)));
  if (options.emitCpp.empty() && options.emitIr.empty() && record.replay(compilation)) {
    return Built{output};
  }

  if (isBoard(options.target)) {
    chooseBoardPins(compilation);
  }
  Progress progress;
  progress.set("reading the sources");
  compilation.parse();
  progress.set("checking");
  const std::optional<wiring::Wiring> wiring =
      wiring::checkAndWire(compilation, options.purpose, options.coverage);
  if (!wiring || (isBoard(options.target) && !suitsFirmware(compilation))) {
    return std::nullopt;
  }
  progress.set("generating C++");
  finishProgram(*compilation.checked.program, options);
  const CompileJob job = planJob(compilation, *wiring, options, output);
  if (!options.emitCpp.empty()) {
    emitCpp(options.emitCpp, job.generated, plainMark);
  }
  try {
    if (isBoard(options.target)) {
      return Built{.executable = output,
                   .memoryUse = linkFirmware(job, *compilation.checked.program, progress)};
    }
    record.store(compilation, compileAndLink(job, progress));
  } catch (const LinkFailure& failure) {
    reportUndefinedExternals(failure.what(), compilation);
    if (!compilation.diagnostics.hasErrors()) {
      throw;
    }
    return std::nullopt;
  }
  return Built{output};
}

bool exportSources(project::Compilation& compilation, const fs::path& folder, bool withNames) {
  // The pins are the firmware's own business.
  compilation.configuration.driver = project::CardDriver::None;
  for (project::WiringEntry& line : compilation.configuration.lines) {
    line.pin.reset();
  }
  compilation.parse();
  const std::optional<wiring::Wiring> wiring = wiring::checkAndWire(compilation, sema::Purpose::Hardware);
  if (!wiring || !suitsFirmware(compilation)) {
    return false;
  }
  ir::Program& program = *compilation.checked.program;
  finishProgram(program, {.withoutLiveDrawings = true});
  std::vector<codegen::File> files = codegen::generate(
      program,
      {.root = compilation.project.root, .withNames = withNames, .withWholeTypes = true, .isFirmware = true});
  const ProcessImages images(compilation, *wiring);
  files.push_back(images.source());
  files.push_back(images.header());
  emitCpp(folder, flatten(files, compilation.cppSources()), exportMark);
  return true;
}

} // namespace stc::toolchain
