#include "import/isagraf/hierarchy.hpp"

#include "import/fields.hpp"
#include "import/isagraf/application.hpp"
#include "text/codes.hpp"

#include <algorithm>
#include <array>

namespace stc::importing::isagraf {

using namespace syntax;

namespace {

struct SectionForm {
  std::string_view name;
  UnitKind kind;
};

constexpr std::array sectionForms{
    SectionForm{"_begin", UnitKind::Program}, SectionForm{"_sequential", UnitKind::Program},
    SectionForm{"_end", UnitKind::Program}, SectionForm{"_functions", UnitKind::Function},
    SectionForm{"_fblocks", UnitKind::FunctionBlock}};

class HierarchyReader {
public:
  HierarchyReader(const SourceFile& file, Diagnostics& diagnostics)
      : rest_{file.text(), {&file, 1, 1}}, diagnostics_(diagnostics) {
    skip(0);
  }

  std::vector<HierarchyEntry> read() {
    do {
      if (!readSection()) {
        return {};
      }
    } while (!rest_.text.empty());
    std::vector<HierarchyEntry> entries;
    for (const std::vector<HierarchyEntry>& section : sections_) {
      entries.insert(entries.end(), section.begin(), section.end());
    }
    return entries;
  }

private:
  void skip(std::size_t length) { rest_ = within(rest_, trim(rest_.text.substr(length))); }

  bool accept(std::string_view text) {
    const bool found = startsWithName(rest_.text, text);
    if (found) {
      skip(text.size());
    }
    return found;
  }

  Name word() {
    Name name{{rest_.text.begin(), std::ranges::find_if_not(rest_.text, isNameCharacter)}, rest_.start};
    skip(name.text.size());
    return name;
  }

  bool reportExpected(Location where, std::string_view what) {
    diagnostics_.report(code::badWorkbenchFile, where,
                        "expected {}; correct the line, or save the project again from the workbench", what);
    return false;
  }

  bool readSection() {
    if (!accept("_section") || !accept("=")) {
      return reportExpected(rest_.start, "a section such as `_section=_begin { ... }`");
    }
    const Name name = word();
    const auto* form = std::ranges::find_if(
        sectionForms, [&](const SectionForm& known) { return sameName(known.name, name.text); });
    if (form == sectionForms.end() || !accept("{")) {
      return reportExpected(name.where,
                            "`_begin`, `_sequential`, `_end`, `_functions` or `_fblocks`, then `{`");
    }
    for (std::size_t depth = 1; depth > 0;) {
      if (accept("{")) {
        ++depth;
      } else if (accept("}")) {
        --depth;
      } else if (!readEntry(sections_.at(form - sectionForms.begin()), form->kind, depth > 1)) {
        return false;
      }
    }
    return true;
  }

  bool readEntry(std::vector<HierarchyEntry>& section, UnitKind kind, bool isChild) {
    const Name name = word();
    const std::string language = accept("(") && accept("_") ? upper(word().text) : "";
    if (!isIdentifier(name.text) || language.empty() || !accept(")")) {
      return reportExpected(name.where, "a POU such as `name(_ST)`, or `}`");
    }
    if (!names_.insert(name.text).second) {
      return reportExpected(name.where, fmt::format("each POU once, but `{}` is listed twice", name.text));
    }
    if (names_.size() > maxUnits) {
      diagnostics_.report(code::limitExceeded, name.where, "the project has more than {} POUs; split it",
                          maxUnits);
      return false;
    }
    section.push_back({name, kind, language, isChild});
    return true;
  }

  Fragment rest_;
  Diagnostics& diagnostics_;
  std::array<std::vector<HierarchyEntry>, sectionForms.size()> sections_;
  NameSet names_;
};

} // namespace

std::vector<HierarchyEntry> readHierarchy(const SourceFile& file, Diagnostics& diagnostics) {
  return HierarchyReader(file, diagnostics).read();
}

} // namespace stc::importing::isagraf
