#include "lsp/outside_names.hpp"

#include "lsp/cursor.hpp"
#include "project/mqtt_configuration.hpp"

#include <algorithm>

namespace stc::lsp {
namespace {

/// Cuts at any of some characters, except inside an index such as `[1,2]`.
std::vector<std::string_view> cellsOf(std::string_view line, std::string_view separators) {
  std::vector<std::string_view> cells;
  std::size_t start = 0;
  bool inIndex = false;
  for (std::size_t at = 0; at <= line.size(); ++at) {
    const char character = at < line.size() ? line[at] : '\n';
    inIndex = (inIndex && character != ']') || (character == '[' && at > 0 && isNameCharacter(line[at - 1]));
    if (character == '\n' || (!inIndex && separators.find(character) != std::string_view::npos)) {
      cells.push_back(trim(line.substr(start, at - start)));
      start = at + 1;
    }
  }
  return cells;
}

class OutsideNameFinder {
public:
  OutsideNameFinder(const Analysis& analysis, std::string_view word, std::string_view otherWord)
      : analysis_(analysis), words_{upper(word), upper(otherWord)}, names_(analysis), top_(names_.visible()) {
  }

  std::vector<OutsideName> run() {
    const project::Compilation& compilation = analysis_.compilation();
    for (const project::WiringEntry& entry : compilation.configuration.lines) {
      add(entry.name, entry.where);
    }
    for (const project::AnalogEntry& entry : compilation.configuration.analogs) {
      add(entry.name, entry.where);
      add(entry.flag, entry.flagWhere);
    }
    if (compilation.configuration.server) {
      for (const project::ServedEntry& entry : compilation.configuration.server->map) {
        add(entry.name, entry.where);
      }
    }
    for (const project::Device& device : compilation.configuration.devices) {
      add(device.health, device.healthWhere);
      for (const project::MapEntry& entry : device.map) {
        add(entry.name, entry.where);
      }
    }
    if (compilation.configuration.mqtt) {
      for (const project::Peer& peer : compilation.configuration.mqtt->peers) {
        add(peer.health.text, peer.health.where);
        for (const project::PeerEntry& entry : peer.map) {
          add(entry.input.text, entry.input.where);
        }
      }
    }
    if (const SourceFile* settings = analysis_.source(normalPath(compilation.project.settingsFile))) {
      addLists(*settings);
    }
    Sources sources(compilation.settings.codePage, compilation.unsaved);
    Diagnostics ignored;
    for (const std::filesystem::path& path : compilation.project.filesOf(project::FileKind::Scenario)) {
      if (const SourceFile* scenario = sources.load(path, ignored)) {
        addCells(*scenario);
      }
    }
    return std::move(found_);
  }

private:
  /// Some keys of stc.toml's tables hold a list of variables. Those above the first table hold paths and
  /// codes.
  void addLists(const SourceFile& settings) {
    Location where{&settings};
    bool inTable = false;
    bool inList = false;
    for (const std::string_view whole : split(settings.text(), '\n')) {
      ++where.line;
      const std::string_view line = trim(whole.substr(0, whole.find('#')));
      const std::string_view value = trim(line.substr(inList ? 0 : line.find('=') + 1));
      inTable = inTable || line.starts_with('[');
      inList = inList || (value.starts_with('[') && value != line);
      for (const std::string_view cell : cellsOf(inTable && inList ? value : "", "\"'")) {
        add(cell, where);
      }
      inList = inList && !line.ends_with(']');
    }
  }

  /// A heading names a variable, and another cell may name an enumeration's value.
  void addCells(const SourceFile& scenario) {
    Location where{&scenario};
    NameSet seen;
    for (const std::string_view line : split(scenario.text(), '\n')) {
      ++where.line;
      for (const std::string_view cell : cellsOf(trim(line).starts_with('#') ? "" : line, ",;\t\"")) {
        if (mentionsWord(cell) && seen.emplace(cell).second) {
          add(cell, where);
        }
      }
    }
  }

  [[nodiscard]] bool mentionsWord(std::string_view text) const {
    return std::ranges::any_of(
        words_, [&](const std::string& word) { return upper(text).find(word) != std::string::npos; });
  }

  void add(std::string_view text, const Location& where) {
    if (!mentionsWord(text)) {
      return;
    }
    const std::vector<syntax::Span> spans = syntax::highlight({text, {where.file}}, syntax::standardDialect);
    std::span<const syntax::Span> tokens = spans;
    // `word.3` is a bit of `word`.
    if (tokens.size() > 2 && tokens.back().kind != syntax::Span::Kind::Name &&
        tokens[tokens.size() - 2].is(".")) {
      tokens = tokens.first(tokens.size() - 2);
    }
    if (const Path path = takePath(tokens); !path.empty() && tokens.empty()) {
      found_.push_back({std::string(text), analysis_.place(where), meaningOf(path)});
    }
  }

  /// A name may leave out its program, and a value its enumeration.
  [[nodiscard]] std::vector<std::string> meaningOf(const Path& path) const {
    std::vector<std::string> declarations;
    const auto addChain = [&](const std::vector<Entity>& starts, const Names::Test& accepts) {
      for (const Entity& entity : names_.resolveAmong(starts, path, accepts)) {
        declarations.push_back(analysis_.place(entity.declaration));
      }
    };
    const auto hasValue = [](const Entity& entity) {
      return entity.kind == Entity::Kind::Variable || entity.kind == Entity::Kind::Constant ||
             entity.kind == Entity::Kind::Step;
    };
    addChain(top_, hasValue);
    const bool isWhole = !declarations.empty();
    for (const Entity& outer : top_) {
      if (!isWhole && (outer.kind == Entity::Kind::Program ||
                       (outer.variable != nullptr && outer.variable->isInstance))) {
        addChain(names_.membersOf(outer, false), hasValue);
      }
    }
    const bool isVariable = !declarations.empty();
    for (const sema::Reference& reference : analysis_.model()->references) {
      const bool mayBeValue = reference.role == sema::Reference::Role::Declaration &&
                              reference.variable == nullptr && reference.type != nullptr &&
                              reference.declaration != reference.type->where &&
                              reference.type->is(ir::TypeKind::Enum);
      if (mayBeValue && !isVariable && sameName(analysis_.text(reference.where), path.back().name)) {
        declarations.push_back(analysis_.place(reference.declaration));
      }
    }
    return declarations;
  }

  const Analysis& analysis_;
  std::vector<std::string> words_;
  Names names_;
  std::vector<Entity> top_;
  std::vector<OutsideName> found_;
};

} // namespace

std::vector<OutsideName> outsideNames(const Analysis& analysis, std::string_view word,
                                      std::string_view otherWord) {
  return OutsideNameFinder(analysis, word, otherWord).run();
}

} // namespace stc::lsp
