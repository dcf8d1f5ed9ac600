#include "monitor/machine/allow_list.hpp"

#include "text/names.hpp"

#include <algorithm>
#include <array>
#include <set>

namespace stc::monitor {
namespace {

using WordSet = std::set<std::string_view>;

WordSet wordsOf(std::string_view text) {
  const std::vector<std::string_view> words = split(text, ' ');
  return {words.begin(), words.end()};
}

bool isStyleWordCharacter(char character) {
  return isNameCharacter(character) || character == '-';
}

/// `before` ends just before the function's parenthesis, and `after` starts just behind it.
bool isAllowedFunction(std::string_view before, std::string_view after) {
  static const WordSet functions = wordsOf(
      "rgb rgba hsl hsla hwb lab lch oklab oklch color color-mix icc-color light-dark var calc min max clamp "
      "matrix translate translatex translatey rotate scale scalex scaley skew skewx skewy cubic-bezier steps "
      "blur brightness contrast drop-shadow grayscale hue-rotate invert opacity saturate sepia inset rect "
      "circle ellipse polygon path linear-gradient radial-gradient not is where has nth-child nth-of-type");
  const auto start = std::find_if_not(before.rbegin(), before.rend(), isStyleWordCharacter).base();
  const std::string name = lower({start, before.end()});
  if (name == "url") {
    after = trim(after);
    return after.starts_with('#') || after.starts_with("'#") || after.starts_with("\"#");
  }
  return name.empty() || functions.contains(name);
}

std::string withoutStyleComments(std::string_view text) {
  std::string rest;
  for (std::size_t open = text.find("/*"); open != std::string_view::npos; open = text.find("/*")) {
    rest.append(text.substr(0, open)).push_back(' ');
    const std::size_t close = text.find("*/", open + 2);
    text.remove_prefix(close == std::string_view::npos ? text.size() : close + 2);
  }
  return rest.append(text);
}

/// The position of the next `;`, `{` or `}` outside parentheses, or the text's length.
std::size_t endOfStylePiece(std::string_view text) {
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    depth += text[at] == '(' ? 1 : text[at] == ')' && depth > 0 ? -1 : 0;
    if (depth == 0 && std::string_view(";{}").find(text[at]) != std::string_view::npos) {
      return at;
    }
  }
  return text.size();
}

} // namespace

bool isAllowedElement(std::string_view tag) {
  static const WordSet elements = wordsOf(
      "svg g defs symbol use switch title path rect circle ellipse line polyline polygon image text tspan "
      "textPath linearGradient radialGradient stop pattern marker clipPath mask filter feBlend feColorMatrix "
      "feComponentTransfer feComposite feConvolveMatrix feDiffuseLighting feDisplacementMap feDistantLight "
      "feDropShadow feFlood feFuncA feFuncB feFuncG feFuncR feGaussianBlur feMerge feMergeNode feMorphology "
      "feOffset fePointLight feSpecularLighting feSpotLight feTile feTurbulence");
  return elements.contains(tag);
}

bool isAllowedAttribute(std::string_view name) {
  static const WordSet attributes = wordsOf(
      "id class transform transform-origin viewBox preserveAspectRatio x y z x1 y1 x2 y2 cx cy r rx ry fx fy "
      "fr dx dy width height d points pathLength rotate textLength lengthAdjust startOffset offset "
      "systemLanguage aria-label gradientUnits gradientTransform spreadMethod patternUnits "
      "patternContentUnits patternTransform markerUnits markerWidth markerHeight refX refY orient "
      "clipPathUnits maskUnits maskContentUnits filterUnits primitiveUnits "
      "alignment-baseline baseline-shift clip-path clip-rule color color-interpolation "
      "color-interpolation-filters direction display dominant-baseline fill fill-opacity fill-rule filter "
      "flood-color flood-opacity font-family font-size font-stretch font-style font-variant font-weight "
      "image-rendering letter-spacing lighting-color marker-end marker-mid marker-start mask mask-type "
      "opacity "
      "overflow paint-order pointer-events shape-rendering stop-color stop-opacity stroke stroke-dasharray "
      "stroke-dashoffset stroke-linecap stroke-linejoin stroke-miterlimit stroke-opacity stroke-width "
      "text-anchor text-decoration text-rendering vector-effect visibility word-spacing writing-mode "
      "in in2 result mode type values operator k1 k2 k3 k4 stdDeviation edgeMode radius scale tableValues "
      "slope "
      "intercept amplitude exponent order kernelMatrix divisor bias targetX targetY preserveAlpha "
      "surfaceScale "
      "diffuseConstant specularConstant specularExponent azimuth elevation pointsAtX pointsAtY pointsAtZ "
      "limitingConeAngle xChannelSelector yChannelSelector baseFrequency numOctaves seed stitchTiles");
  return attributes.contains(name);
}

const std::vector<std::string>& colourNames() {
  static const WordSet words = wordsOf(
      "none transparent currentcolor aliceblue antiquewhite aqua aquamarine azure beige bisque black "
      "blanchedalmond blue blueviolet brown burlywood cadetblue chartreuse chocolate coral cornflowerblue "
      "cornsilk crimson cyan darkblue darkcyan darkgoldenrod darkgray darkgreen darkgrey darkkhaki "
      "darkmagenta darkolivegreen darkorange darkorchid darkred darksalmon darkseagreen darkslateblue "
      "darkslategray darkslategrey darkturquoise darkviolet deeppink deepskyblue dimgray dimgrey dodgerblue "
      "firebrick floralwhite forestgreen fuchsia gainsboro ghostwhite gold goldenrod gray green greenyellow "
      "grey honeydew hotpink indianred indigo ivory khaki lavender lavenderblush lawngreen lemonchiffon "
      "lightblue lightcoral lightcyan lightgoldenrodyellow lightgray lightgreen lightgrey lightpink "
      "lightsalmon lightseagreen lightskyblue lightslategray lightslategrey lightsteelblue lightyellow lime "
      "limegreen linen magenta maroon mediumaquamarine mediumblue mediumorchid mediumpurple mediumseagreen "
      "mediumslateblue mediumspringgreen mediumturquoise mediumvioletred midnightblue mintcream mistyrose "
      "moccasin navajowhite navy oldlace olive olivedrab orange orangered orchid palegoldenrod palegreen "
      "paleturquoise palevioletred papayawhip peachpuff peru pink plum powderblue purple rebeccapurple red "
      "rosybrown royalblue saddlebrown salmon sandybrown seagreen seashell sienna silver skyblue slateblue "
      "slategray slategrey snow springgreen steelblue tan teal thistle tomato turquoise violet wheat white "
      "whitesmoke yellow yellowgreen");
  static const std::vector<std::string> names(words.begin(), words.end());
  return names;
}

bool isAllowedReference(std::string_view tag, std::string_view reference) {
  // A browser runs no script in a picture, and loads nothing for it, even if it is an SVG.
  return tag == "image" ? startsWithName(reference, "data:image/") : reference.starts_with('#');
}

bool isAllowedStyle(std::string_view text) {
  // An escape could spell any word.
  if (text.find('\\') != std::string_view::npos) {
    return false;
  }
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view after = text.substr(at + 1);
    if (text[at] == '(' && !isAllowedFunction(text.substr(0, at), after)) {
      return false;
    }
    const auto startsRule = [&](std::string_view rule) { return startsWithName(after, rule); };
    if (text[at] == '@' &&
        std::ranges::none_of(std::array{"keyframes ", "media ", "supports "}, startsRule)) {
      return false;
    }
  }
  return true;
}

std::string allowedStyles(std::string_view text, std::vector<std::string>& leftOut) {
  const std::string bare = withoutStyleComments(text);
  std::string allowed;
  for (std::string_view rest = bare; !rest.empty();) {
    const std::string_view piece = rest.substr(0, endOfStylePiece(rest));
    const std::string_view end = rest.substr(piece.size(), 1);
    rest.remove_prefix(piece.size() + end.size());
    if (isAllowedStyle(piece)) {
      allowed.append(piece).append(end);
    } else {
      leftOut.emplace_back(trim(piece));
      // A block needs some selector before it, or the browser would drop the next rule too.
      allowed.append(end == "{" ? ":not(*){" : end == "}" ? "}" : "");
    }
  }
  return allowed;
}

} // namespace stc::monitor
