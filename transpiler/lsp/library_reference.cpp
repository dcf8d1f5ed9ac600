#include "lsp/library_reference.hpp"

#include "lsp/description.hpp"
#include "sema/builtins/builtins.hpp"
#include "sema/library_index.hpp"
#include "syntax/attributes.hpp"
#include "syntax/comment_text.hpp"
#include "syntax/parse.hpp"
#include "syntax/scope.hpp"
#include "text/join.hpp"
#include "text/ranges.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <deque>
#include <map>

namespace stc::lsp {
namespace {

constexpr std::string_view referenceHead = R"(# The library

```iecst
VAR delay : TON; END_VAR
delay(IN := start, PT := T#5s, Q => running);
speed := LIMIT(MN := 0, IN := wanted, MX := 1500);
```

This page lists every function and function block that comes with stc. `stc explain --library` prints it.
A function block needs an instance, as `delay` is above, and keeps its state from one call to the next.
A function's result is the type after its name. A POU that your project declares hides the library's.

## Generic functions

These take any type for which they make sense. `...` means that more inputs may follow, and `?` marks an optional one.
Conversions have the forms `INT_TO_REAL`, `TO_REAL`, `TRUNC`, `REAL_TRUNC_INT`, `WORD_BCD_TO_UINT` and `UINT_TO_BCD_WORD`
for all types. A name may also end in a type, as in `ADD_INT`. [The language](language.md#numbers) has the rules.

| Name | Inputs | Does |
|---|---|---|
)";

struct Chapter {
  /// What the names of its files start with. A file belongs to the last chapter that fits.
  std::string_view prefix;
  syntax::Dialect dialect;
  std::string_view title;
  std::string_view introduction;
};

const std::array chapters{
    Chapter{"standard", syntax::standardDialect, "Every dialect",
            "A vendor's dialect may replace one of these with its own, which is then listed below."},
    Chapter{"codesys", syntax::codesysDialect, "CODESYS",
            "The `codesys` and `twincat` dialects have these. [CODESYS's libraries](codesys-library.md) says "
            "what is unconfirmed. `__COUNT` is a WORD that converts to and from INT without a warning."},
    Chapter{"codesys_twincat", syntax::twincatDialect, "TwinCAT",
            "The `codesys` and `twincat` dialects have these too. [TwinCAT's libraries](twincat-library.md) "
            "lists the differences from Beckhoff's."},
    Chapter{"tcunit", syntax::twincatDialect, "TcUnit",
            "A TwinCAT project that [refers to TcUnit](twincat.md#tcunit) has these."},
    Chapter{"openplc", syntax::openPlcDialect, "OpenPLC", "The [`openplc` dialect](openplc.md) has these."},
    Chapter{"isagraf", syntax::isagrafDialect, "ISaGRAF",
            "The `isagraf` dialect has these. [The ISaGRAF library](isagraf-library.md) says what is "
            "unconfirmed."},
    Chapter{"isagraf_icpdas", syntax::isagrafDialect, "ICP DAS",
            "The `isagraf` dialect has these too. [ICP DAS's routines](isagraf-icpdas.md) says what is "
            "unconfirmed, and lists those for remote modules."}};

const Chapter& chapterOf(const sema::LibraryFile& file) {
  const auto found = std::find_if(chapters.rbegin(), chapters.rend(), [&](const Chapter& chapter) {
    return file.name.starts_with(chapter.prefix);
  });
  assert(found != chapters.rend());
  return *found;
}

std::string genericRows(bool needingSwitch) {
  constexpr std::array internalNames{"__NOW", "__SERIES", "__MEMORYAREA"};
  std::vector<std::string> names = sema::builtinNames(needingSwitch);
  std::ranges::sort(names);
  std::string rows;
  for (const std::string& name : names) {
    if (std::ranges::count(internalNames, name) == 0) {
      rows += fmt::format("| `{}` | {} | {}{} |\n", name, join(split(*sema::builtinPins(name), ' '), ", "),
                          builtinSummary(name), needingSwitch ? " Only in `codesys` and `twincat`." : "");
    }
  }
  return rows;
}

class LibraryPous {
public:
  LibraryPous() {
    for (const sema::LibraryFile& file : sema::libraryFiles()) {
      const Chapter& chapter = chapterOf(file);
      const SourceFile* source = sources_.add("<stc>/" + std::string(file.name), std::string(file.text));
      const syntax::ParseOptions options{.dialect = chapter.dialect,
                                         .origin = syntax::Origin::DialectLibrary};
      files_.emplace_back(&chapter, syntax::parseFile(*source, options, diagnostics_));
    }
  }

  [[nodiscard]] std::string rows(const Chapter& wanted) const {
    std::multimap<std::string, std::string> sorted;
    for (const auto& [chapter, file] : files_) {
      if (chapter != &wanted) {
        continue;
      }
      std::string summary;
      std::string_view previous;
      for (const syntax::Unit& pou : file.units) {
        // Overloads stand together, under one comment.
        summary =
            pou.name.text == previous ? summary : syntax::commentTextOn(file, pou.name.where.position());
        previous = pou.name.text;
        if (isForUsers(pou)) {
          sorted.emplace(upper(syntax::qualifiedName(pou)), row(pou, summary));
        }
      }
    }
    return join(transformed(sorted, [](const auto& entry) { return entry.second; }), "");
  }

private:
  static bool isForUsers(const syntax::Unit& pou) {
    // One that stands after the name belongs to a member.
    const auto hidesIt = [&](const syntax::Pragma& pragma) {
      return syntax::attributeName(pragma) == "hide" && pragma.where.position() < pou.name.where.position();
    };
    return pou.kind != syntax::UnitKind::Interface && !syntax::qualifiedName(pou).starts_with("__") &&
           std::ranges::none_of(pou.pragmas, hidesIt);
  }

  /// A vendor's block may extend the standard's of the same name.
  [[nodiscard]] const syntax::Unit* baseOf(const syntax::Unit& pou) const {
    for (const syntax::Name& base : pou.bases) {
      const std::string_view name = std::string_view(base.text).substr(base.text.rfind('.') + 1);
      for (const auto& [chapter, file] : files_) {
        for (const syntax::Unit& other : file.units) {
          if (&other != &pou && sameName(other.name.text, name)) {
            return &other;
          }
        }
      }
    }
    return nullptr;
  }

  /// `IN : BOOL; PV, CV : INT`
  [[nodiscard]] std::string parameters(const syntax::Unit& pou, bool outputs) const {
    const syntax::Unit* base = baseOf(pou);
    std::string text = base == nullptr ? "" : parameters(*base, outputs);
    std::string lastType;
    for (const syntax::Variable& variable : pou.variables) {
      using enum syntax::Section;
      if (outputs ? variable.section != Output : variable.section != Input && variable.section != InOut) {
        continue;
      }
      const std::string type =
          fmt::format(" : {}{}", spelled(variable.type), variable.section == InOut ? " (in-out)" : "");
      if (type == lastType) {
        text.replace(text.size() - type.size(), type.size(), ", ");
      } else if (!text.empty()) {
        text += "; ";
      }
      text += variable.name.text + type;
      lastType = type;
    }
    return text;
  }

  [[nodiscard]] std::string row(const syntax::Unit& pou, std::string_view summary) const {
    const std::string result = pou.result == nullptr ? "" : " : " + spelled(pou.result);
    return fmt::format("| `{}`{} | {} | {} | {} |\n", syntax::qualifiedName(pou),
                       pou.kind == syntax::UnitKind::FunctionBlock ? ", a function block" : result,
                       parameters(pou, false), parameters(pou, true),
                       withReplacements(summary, {{'|', "\\|"}, {'\n', " "}}));
  }

  Sources sources_;
  Diagnostics diagnostics_;
  std::deque<std::pair<const Chapter*, syntax::File>> files_;
};

} // namespace

std::string libraryReference() {
  const LibraryPous pous;
  std::string page = std::string(referenceHead) + genericRows(false) + genericRows(true);
  for (const Chapter& chapter : chapters) {
    page += fmt::format("\n## {}\n\n{}\n\n| Name | Inputs | Outputs | Does |\n|---|---|---|---|\n{}",
                        chapter.title, chapter.introduction, pous.rows(chapter));
  }
  return page;
}

} // namespace stc::lsp
