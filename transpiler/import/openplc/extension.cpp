// The C and Python extensions of OpenPLC 3 and Beremiz: a table of globals, and code that uses them.
#include "import/fields.hpp"
#include "import/openplc/declarations.hpp"
#include "import/openplc/openplc.hpp"
#include "import/plcopen/document.hpp"
#include "import/type_text.hpp"

#include <algorithm>

namespace stc::importing::openplc {
namespace {

bool holdsCode(plcopen::Node section) {
  return !section.find_node([](plcopen::Node node) { return !trim(node.value()).empty(); }).empty();
}

} // namespace

void importExtension(const SourceFile& file, const Context& context) {
  const auto placeAt = [&](std::ptrdiff_t offset) {
    return placeAfter({&file, 1, 1}, file.text().substr(0, std::max<std::ptrdiff_t>(offset, 0)));
  };
  pugi::xml_document xml;
  const pugi::xml_parse_result result =
      xml.load_buffer(file.text().data(), file.text().size(), pugi::parse_default, pugi::encoding_utf8);
  if (!result) {
    context.diagnostics.report(code::badXml, placeAt(result.offset),
                               "the file is not well-formed XML: {}; save the project again in the editor",
                               lower(result.description()));
    return;
  }
  const NameSet declared = declaredGlobals(context.project);
  syntax::GlobalList list{.scope = context.options.scope()};
  for (const plcopen::Node node :
       plcopen::childrenOf(plcopen::childOf(xml.document_element(), "variables"))) {
    const syntax::Name name{std::string(plcopen::attributeOf(node, "name")),
                            placeAt(node.offset_debug() - 1)};
    if (!isIdentifier(name.text)) {
      context.diagnostics.report(code::badXml, name.where, "`{}` is no name; use letters, digits and `_`",
                                 excerpt(name.text));
    } else if (!declared.contains(name.text)) {
      const syntax::TypeSpecPtr type =
          typeFromText({plcopen::attributeOf(node, "type"), name.where}, context);
      list.variables.push_back(
          {.name = name,
           .type = type,
           .initial = initialValueFrom({plcopen::attributeOf(node, "initial"), name.where}, *type, context),
           .section = syntax::Section::Global});
    }
  }
  context.project.globals.push_back(std::move(list));

  const std::vector<plcopen::Node> sections = plcopen::childrenOf(xml.document_element());
  if (const auto code = std::ranges::find_if(sections, holdsCode); code != sections.end()) {
    context.diagnostics.report(
        code::ignoredConstruct, placeAt(code->offset_debug() - 1),
        "this extension's code does not run, so it neither sets nor reads its globals; "
        "declare them with addresses in an .st file, or port the code to an {{external}} POU");
  }
}

} // namespace stc::importing::openplc
