// The bodies that are written in C++: the user's externals, and the runtime's part of the library.
#include "codegen/function_writer.hpp"
#include "text/join.hpp"

#include <algorithm>

namespace stc::codegen {
namespace {

/// The library's functions that give the same result for the same arguments. Every other is recorded.
constexpr std::array<std::string_view, 4> pureNatives{"isagrafTruncate", "isagrafCharacter", "isagrafCodeAt",
                                                      "isagrafWatchdogExpired"};

bool isRecorded(const ir::Unit& unit) {
  return unit.isExternal ||
         (std::ranges::count(pureNatives, unit.native) == 0 && !unit.native.starts_with("tcunit::"));
}

/// FNV-1a. It is part of a recording, so it must be the same on every machine and after an edit.
std::uint32_t calleeHash(const ir::Unit& unit) {
  std::uint32_t hash = 0x811C'9DC5;
  for (const unsigned char letter : lower(unit.name)) {
    hash = (hash ^ letter) * 0x0100'0193;
  }
  return hash;
}

} // namespace

void FunctionWriter::callOutside() {
  if (!isRecorded(unit_)) {
    writeOutsideCall();
    return;
  }
  line("if (rt::beginOutsideCall({:#x})) {{", calleeHash(unit_));
  ++depth_;
  writeOutsideCall();
  --depth_;
  line("}}");

  std::vector<std::string> results;
  if (unit_.self != nullptr) {
    results.emplace_back("self");
  }
  if (unit_.result != nullptr) {
    results.push_back(local(*unit_.result));
  }
  for (const ir::Variable* parameter : unit_.parameters) {
    if (!parameter->byReference) {
      continue;
    }
    if (parameter->bounds.empty()) {
      results.push_back(local(*parameter));
    } else if (parameter->section != syntax::Section::Input && !parameter->constant) {
      // An ARRAY[*] is passed as its first element, so only its bounds tell its size.
      std::string size = "sizeof " + local(*parameter);
      for (std::size_t low = 0; low < parameter->bounds.size(); low += 2) {
        size += fmt::format(" * (int64_t{{{}}} - {} + 1)", local(*parameter->bounds[low + 1]),
                            local(*parameter->bounds[low]));
      }
      line("if (rt::outsideCalls != nullptr) rt::outsideCalls->exchange(&{}, {});", local(*parameter), size);
    }
  }
  line("rt::endOutsideCall({});", join(results));
}

void FunctionWriter::writeOutsideCall() {
  const std::string callee =
      unit_.isExternal ? "external::" + spelling_.external(unit_) : "rt::" + unit_.native;
  const std::string invocation =
      fmt::format("{}({})", callee, unit_.self != nullptr ? "self" : forwardedArguments());
  if (unit_.result == nullptr) {
    line("{};", invocation);
  } else if (unit_.result->type->is(ir::TypeKind::String)) {
    line("rt::assign({}, rt::text({}));", local(*unit_.result), invocation);
  } else {
    line("{} = {};", local(*unit_.result), invocation);
  }
}

} // namespace stc::codegen
