// _CHANNEL
// _SECTION_NAME: 'ByteInput'
// _SYMBOLIC_NAME: 'switches'
// _IECADR: %IB0
// _BIT 0: %IX0.0 'start' 'comment'
// _END_CHANNEL
#include "import/codesys/resources.hpp"
#include "import/fields.hpp"
#include "syntax/make.hpp"
#include "text/codes.hpp"

#include <algorithm>

namespace stc::importing::codesys {
namespace {

/// The text between the first pair of quotes.
std::string_view firstQuoted(std::string_view text) {
  const std::vector<std::string_view> parts = split(text, '\'');
  return parts.size() > 2 ? trim(parts[1]) : std::string_view();
}

class ChannelReader {
public:
  explicit ChannelReader(const Context& context) : context_(context), list_{"", context.options.scope()} {
    // A global that the user has declared in a channel's place keeps its name.
    list_.qualifiedOnly = true;
  }

  syntax::GlobalList read(const ExportSection& section) {
    for (const syntax::Fragment& line : section.lines) {
      if (line.text == "_CHANNEL") {
        finishUnendedChannel();
        channel_ = {.hasBegun = true};
      } else if (line.text == "_END_CHANNEL") {
        finishChannel();
      } else if (const auto kind = valueOf(line.text, "_SECTION_NAME")) {
        channel_.kind = upper(*kind);
      } else if (const auto name = valueOf(line.text, "_SYMBOLIC_NAME")) {
        channel_.name = within(line, firstQuoted(*name));
      } else if (const auto address = valueOf(line.text, "_IECADR")) {
        channel_.address = upper(*address);
      } else if (line.text.starts_with("_BIT ")) {
        const std::string_view rest = trim(line.text.substr(line.text.find(':') + 1));
        channel_.hasNamedBits = channel_.hasNamedBits || !firstQuoted(rest).empty();
        declare(within(line, firstQuoted(rest)), upper(rest.substr(0, rest.find(' '))), "BOOL");
      }
    }
    finishUnendedChannel();
    return std::move(list_);
  }

private:
  struct Channel {
    /// The name of its type in the target's files, which are not exported.
    std::string kind;
    syntax::Fragment name;
    std::string address;
    bool hasNamedBits = false;
    bool hasBegun = false;
  };

  /// The address gives the width, and only the kind's name can tell that it is a real or has a sign.
  [[nodiscard]] std::string typeOfChannel() const {
    const auto says = [&](std::string_view word) { return channel_.kind.find(word) != std::string::npos; };
    const auto isNamed = [&](std::string_view type) {
      return channel_.kind.starts_with("'" + std::string(type));
    };
    const bool isReal = says("FLOAT") || says("REAL");
    switch (channel_.address.size() > 2 ? channel_.address[2] : ' ') {
    case 'B':
      return isNamed("SINT") ? "SINT" : "BYTE";
    case 'W':
      return isNamed("INT") ? "INT" : "WORD";
    case 'D':
      return isReal ? "REAL" : isNamed("DINT") ? "DINT" : "DWORD";
    case 'R':
      return "REAL";
    case 'L':
      return isReal ? "LREAL" : "LWORD";
    default:
      return "BOOL";
    }
  }

  void finishUnendedChannel() {
    if (channel_.hasBegun) {
      finishChannel();
    }
  }

  void finishChannel() {
    std::string address = channel_.address;
    // OWEN's targets write the address of a REAL as %IR3.0.
    if (address.size() > 2 && address[2] == 'R') {
      address[2] = 'D';
    }
    declare(channel_.name, address, typeOfChannel());
    if (!channel_.name.text.empty() && channel_.hasNamedBits && address.find('.') != std::string::npos) {
      context_.diagnostics.report(
          code::ignoredConstruct, channel_.name.start,
          "at an address of several numbers, `{}` and its named bits are separate variables; "
          "use either the one or the others",
          excerpt(channel_.name.text));
    }
    channel_ = {};
  }

  void declare(const syntax::Fragment& name, const std::string& address, const std::string& type) {
    if (name.text.empty()) {
      return;
    }
    const auto fits = [](char character) { return isNameCharacter(character) || character == '.'; };
    if (!isIdentifier(name.text)) {
      context_.diagnostics.report(code::badDeclaration, name.start,
                                  "`{}` is no name; use letters, digits and `_`", excerpt(name.text));
    } else if (!address.starts_with('%') || !std::ranges::all_of(address.substr(1), fits)) {
      context_.diagnostics.report(
          code::badAddress, name.start,
          "the channel `{}` has no address such as %IX0.3; export the PLC configuration again", name.text);
      context_.project.droppedNames.emplace(name.text);
    } else {
      list_.variables.push_back({.name = {std::string(name.text), name.start},
                                 .type = syntax::Make(name.start).type(type),
                                 .section = syntax::Section::Global,
                                 .address = address});
    }
  }

  const Context& context_;
  syntax::GlobalList list_;
  Channel channel_;
};

} // namespace

void readChannels(const ExportSection& section, const Context& context) {
  context.project.globals.push_back(ChannelReader(context).read(section));
  const auto parameters = std::ranges::find(section.lines, "_PARAMETER", &syntax::Fragment::text);
  if (parameters != section.lines.end()) {
    context.diagnostics.report(
        code::ignoredConstruct, parameters->start,
        "stc takes the channels' names and addresses, but not the modules' parameters, such "
        "as filters, safe states and bus settings; connect the channels in stc.toml");
  }
}

} // namespace stc::importing::codesys
