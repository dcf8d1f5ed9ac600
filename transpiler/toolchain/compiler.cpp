#include "toolchain/compiler.hpp"

#include "project/digest.hpp"
#include "project/files.hpp"
#include "text/join.hpp"
#include "text/ranges.hpp"
#include "toolchain/installation.hpp"
#include "toolchain/progress.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <span>
#include <sstream>

namespace stc::toolchain {
namespace fs = std::filesystem;
namespace {

/// A line costs the C++ compiler this many times as much as in plain logic.
constexpr std::size_t fullOptimisationEffort = 3;

enum class Author { Stc, Runtime, User };

struct TranslationUnit {
  Author author;
  /// Absolute, or for generated code a name in the work folder.
  std::string source;
  std::string key;
  std::string object;
  /// A guess, to compare it with others.
  std::size_t effort = 0;
  Words ownFlags;
  /// What a user's source includes.
  Dependencies includes;
};

std::string environmentOf(std::initializer_list<const char*> names) {
  std::string text;
  for (const char* name : names) {
    const char* value = std::getenv(name);
    text += fmt::format("{}={}\n", name, value == nullptr ? "" : value);
  }
  return text;
}

std::string compilerSearchPaths() {
  return environmentOf({"CPATH", "CPLUS_INCLUDE_PATH", "COMPILER_PATH", "GCC_EXEC_PREFIX"});
}

/// The start of a compiler's complaints; the first ones name the cause.
std::string firstLines(std::string_view output) {
  constexpr std::size_t mostLines = 30;
  const std::vector<std::string_view> lines = split(trim(output), '\n');
  const std::string text = '\n' + join(std::span(lines).first(std::min(lines.size(), mostLines)), "\n");
  return lines.size() > mostLines ? text + "\n..." : text;
}

bool mentions(const ProcessResult& finished, std::initializer_list<std::string_view> phrases) {
  return std::ranges::any_of(
      phrases, [&](std::string_view phrase) { return finished.output.find(phrase) != std::string::npos; });
}

class CompilerRun {
public:
  CompilerRun(const CompileJob& job, Progress& progress)
      : job_(job), progress_(progress), cache_(job.cache), work_(cache_.workFolder()) {}

  Dependencies run() {
    plan();
    std::vector<TranslationUnit*> missing;
    for (TranslationUnit& unit : units_) {
      if (!restore(unit)) {
        missing.push_back(&unit);
      }
    }
    compileAll(missing);
    link();
    cache_.prune();
    for (const TranslationUnit& unit : units_) {
      inputs_.files.insert(unit.includes.files.begin(), unit.includes.files.end());
    }
    return inputs_;
  }

private:
  /// Covers the compiler, its flags and the runtime's headers.
  project::Digest toolchainKey() {
    project::Digest key;
    key.add(compilerSearchPaths());
    for (const std::string& word : job_.compiler) {
      key.add(word);
      // A wrapper such as ccache stands before the real compiler on PATH, under the same name.
      for (const std::string& name : {word, fs::path(word).filename().string()}) {
        for (const fs::path& program : findPrograms(name)) {
          key.add(inputs_.add(program));
        }
      }
    }
    for (const std::string& flag : job_.flags) {
      key.add(flag);
    }
    Dependencies runtime;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(runtimeFolder())) {
      const bool isUsed = !job_.runtimeSources.empty() || entry.path().extension() == ".a" ||
                          entry.path().string().starts_with((runtimeFolder() / "include").string());
      if (isUsed && entry.is_regular_file()) {
        runtime.add(entry.path());
      }
    }
    for (const auto& [path, print] : runtime.files) {
      key.add(path.ends_with(".a") ? "" : print);
    }
    inputs_.files.merge(runtime.files);
    return key.add(hasDebugInformation() ? root() : "");
  }

  void plan() {
    const project::Digest toolchain = toolchainKey();
    project::Digest withHeaders = toolchain;
    Words includeLines;
    for (const codegen::File& file : job_.generated) {
      project::writeFile(work_.path() / file.name, file.text);
      if (!file.name.ends_with(".cpp")) {
        withHeaders.add(file.name).add(file.text);
        includeLines.push_back(fmt::format("#include \"{}\"", file.name));
      }
    }
    for (const codegen::File& file : job_.generated) {
      if (file.name.ends_with(".cpp")) {
        const bool seesHeaders = std::ranges::any_of(
            includeLines, [&](const std::string& line) { return file.text.find(line) != std::string::npos; });
        addUnit(Author::Stc, file.name, file.text, seesHeaders ? withHeaders : toolchain,
                file.isPlainLogic ? job_.plainLogicFlags : Words());
      }
    }
    for (const fs::path& source : job_.runtimeSources) {
      addUnit(Author::Runtime, fs::absolute(source), project::readFile(source).value_or(""), toolchain);
    }
    for (const fs::path& source : job_.userSources) {
      addUnit(Author::User, fs::weakly_canonical(source), project::readFile(source).value_or(""),
              withHeaders);
    }
  }

  void addUnit(Author author, const std::string& source, std::string_view text, project::Digest key,
               const Words& ownFlags = {}) {
    units_.push_back({.author = author,
                      .source = source,
                      .key = key.add(source).add(text).add(join(ownFlags, " ")).text(),
                      .object = fmt::format("{}.o", units_.size()),
                      .effort = text.size() * (ownFlags.empty() ? fullOptimisationEffort : 1),
                      .ownFlags = ownFlags});
  }

  /// An entry is the list of included files, then the object.
  bool restore(TranslationUnit& unit) const {
    const std::optional<std::string> entry = cache_.get(unit.key);
    if (!entry) {
      return false;
    }
    const std::size_t objectStart = entry->find('\0') + 1;
    Dependencies includes;
    std::istringstream list(entry->substr(0, objectStart));
    if (!(list >> includes) || !includes.unchanged()) {
      return false;
    }
    unit.includes = std::move(includes);
    project::writeFile(work_.path() / unit.object, std::string_view(*entry).substr(objectStart));
    return true;
  }

  void compileAll(std::vector<TranslationUnit*> units) {
    // The user's C++ is the likeliest to fail. After it the slowest go first, so that all end together.
    std::ranges::sort(units, std::greater(), [](const TranslationUnit* unit) {
      return std::pair(unit->author == Author::User, unit->effort);
    });
    std::atomic<std::size_t> next = 0;
    const auto work = [&] {
      for (std::size_t index = next++; index < units.size(); index = next++) {
        progress_.set(fmt::format("compiling C++, file {} of {}", index + 1, units.size()));
        try {
          compile(*units[index]);
        } catch (const Failure&) {
          next = units.size();
          throw;
        }
      }
    };
    std::vector<std::future<void>> workers;
    const std::size_t count =
        std::min<std::size_t>(job_.jobs == 0 ? processorCount() : job_.jobs, units.size());
    while (workers.size() < count) {
      workers.push_back(std::async(std::launch::async, work));
    }
    for (std::future<void>& worker : workers) {
      worker.get();
    }
  }

  [[nodiscard]] std::string root() const { return fs::weakly_canonical(fs::absolute(job_.root / ".")); }

  [[nodiscard]] bool hasDebugInformation() const {
    return std::ranges::any_of(job_.flags, [](const std::string& flag) { return flag.starts_with("-g"); });
  }

  /// No path of this machine may reach the executable, but the one that debuggers need.
  [[nodiscard]] Words compileCommand(const std::string& source, const std::string& object) const {
    Words command = job_.compiler;
    append(command, job_.flags);
    append(command, {"-pipe", "-iquote", ".", "-I", runtimeFolder() / "include", "-c", source, "-o", object});
    append(command, {"-ffile-prefix-map=" + runtimeFolder().string() + "=stc",
                     "-fmacro-prefix-map=" + (fs::path(root()) / "").string() + '='});
    if (hasDebugInformation()) {
      command.push_back("-fdebug-prefix-map=" + fs::canonical(work_.path()).string() + '=' + root());
    }
    return command;
  }

  void compile(TranslationUnit& unit) const {
    Words command = compileCommand(unit.source, unit.object);
    append(command, unit.ownFlags);
    const std::string rule = unit.object + ".d";
    append(command, unit.author == Author::User ? Words{"-DSTC_EXTERNAL_CODE", "-I", ".", "-MMD", "-MF", rule}
                                                : Words{"-w"});
    const ProcessResult finished = runCompiler(command, work_.path());
    const std::optional<std::string> object = project::readFile(work_.path() / unit.object);
    if (finished.status != 0 || !object) {
      throwIfToolchainIsBroken(finished);
      if (unit.author == Author::User) {
        throw Failure(fmt::format("{} does not compile:{}", unit.source, firstLines(finished.output)));
      }
      throw Failure(fmt::format("the C++ that stc generated does not compile. This is a bug in stc, not in "
                                "your program; please report it, with what `--emit-cpp DIR` writes.{}",
                                firstLines(finished.output)));
    }
    if (unit.author == Author::User) {
      std::fputs(finished.output.c_str(), stderr);
      for (const fs::path included : readMakeRule(project::readFile(work_.path() / rule).value_or(""))) {
        if (included.is_absolute()) {
          unit.includes.add(included);
        }
      }
    }
    std::ostringstream entry;
    entry << unit.includes << '\0' << *object;
    cache_.put(unit.key, entry.view());
  }

  [[nodiscard]] Words linkCommand(const Words& objects) const {
    Words command = job_.compiler;
    append(command, objects);
    append(command, {"-o", "plc", "-L", runtimeFolder()});
    append(command, job_.userSources.empty() ? Words{} : Words{"-Wl,--trace-symbol=main"});
    append(command, job_.linkFlags);
    append(command, job_.flags);
    return command;
  }

  void link() {
    progress_.set("linking");
    const Words objects = transformed(units_, &TranslationUnit::object);
    const ProcessResult finished = runCompiler(linkCommand(objects), work_.path());
    refuseUsersMain(finished.output);
    const std::optional<std::string> executable = project::readFile(work_.path() / "plc");
    if (finished.status != 0 || !executable) {
      throwIfToolchainIsBroken(finished);
      throw LinkFailure("the PLC does not link:" + firstLines(finished.output));
    }
    project::writeFile(job_.output, *executable, project::FileMode::Executable);
    inputs_.add(job_.output);
  }

  /// The linker would quietly prefer it to the runtime's, and the result would be no PLC.
  void refuseUsersMain(std::string_view linkerOutput) const {
    for (const std::string_view line : split(linkerOutput, '\n')) {
      const Words words = splitWords(line);
      for (const TranslationUnit& unit : units_) {
        if (unit.author == Author::User && line.ends_with(" main") &&
            std::ranges::count(words, unit.object + ':') > 0) {
          throw Failure(fmt::format("{} defines main(), which belongs to the PLC; move the file out of the "
                                    "project, or exclude it in stc.toml",
                                    unit.source));
        }
      }
    }
  }

  /// Throws when a failure is the machine's or the compiler's, rather than the code's.
  void throwIfToolchainIsBroken(const ProcessResult& failed) const {
    if (failed.status > signalStatus ||
        mentions(failed, {"signal terminated", "out of memory", "memory exhausted", "No space left"})) {
      throw Failure("the C++ compiler was stopped, or ran out of memory or disk space; free some, or try "
                    "--jobs 1" +
                    firstLines(failed.output));
    }
    const std::string probe = fmt::format("probe-{}", probes_++);
    project::writeFile(work_.path() / (probe + ".cpp"),
                       "#include <stdint.h>\nconsteval int32_t one() { return 1; }\n");
    const ProcessResult finished = runCaptured(compileCommand(probe + ".cpp", probe + ".o"), work_.path());
    if (finished.status != 0 || !fs::exists(work_.path() / (probe + ".o"))) {
      throw Failure(fmt::format("{} cannot compile C++20 with these flags; check CXX, --cxx-flags and "
                                "cxx_flags, or install g++ 12 or later{}",
                                job_.compiler.front(), firstLines(finished.output)));
    }
  }

  const CompileJob& job_;
  Progress& progress_;
  Cache cache_;
  project::TemporaryFolder work_;
  std::vector<TranslationUnit> units_;
  Dependencies inputs_;
  mutable std::atomic<unsigned> probes_ = 0;
};

} // namespace

Dependencies compileAndLink(const CompileJob& job, Progress& progress) {
  return CompilerRun(job, progress).run();
}

std::string compilerEnvironment() {
  return compilerSearchPaths() +
         environmentOf({"CXX", "PATH", "LIBRARY_PATH", "STC_PART_SIZE", "STC_FILE_SIZE"});
}

Words readMakeRule(std::string_view rule) {
  Words words(1);
  for (std::size_t index = rule.find(':') + 1; index < rule.size(); ++index) {
    const std::string_view pair = rule.substr(index, 2);
    if (pair == "\\ " || pair == "\\#" || pair == "$$") {
      words.back() += rule[++index];
    } else if (pair == "\\\n" || rule[index] == ' ' || rule[index] == '\n') {
      words.emplace_back();
    } else {
      words.back() += rule[index];
    }
  }
  std::erase(words, "");
  return words;
}

} // namespace stc::toolchain
