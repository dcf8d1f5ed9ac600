// What a machine view may hold. Nothing on these lists can run a script or load anything.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace stc::monitor {

bool isAllowedElement(std::string_view tag);
bool isAllowedAttribute(std::string_view name);

/// For `href`: a part of the same drawing, or for an `<image>` a picture that is embedded.
bool isAllowedReference(std::string_view tag, std::string_view reference);

/// For a presentation attribute, a declaration or a selector.
bool isAllowedStyle(std::string_view text);

/// A style sheet or a `style` attribute with only what is allowed. The rest is added to `leftOut`.
std::string allowedStyles(std::string_view text, std::vector<std::string>& leftOut);

/// The colours that CSS has names for, in lower case.
const std::vector<std::string>& colourNames();

} // namespace stc::monitor
