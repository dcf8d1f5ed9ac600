"""Measures the SVG of a ladder or a block diagram, to find what overlaps in it."""
import itertools
import re
import unicodedata
from collections import namedtuple
from xml.etree import ElementTree

SVG = "{http://www.w3.org/2000/svg}"
# DejaVu Sans Mono, in parts of the font's size.
ADVANCE, ASCENT, DESCENT = 0.602, 0.76, 0.2

Box = namedtuple("Box", "left top right bottom what")


def classes(node):
    return node.get("class", "").split()


def text_box(node):
    """The room of a live value is that of ten characters."""
    kinds = classes(node)
    size = 10 if {"pin", "letter", "reading"} & set(kinds) else 12
    words = "0" * 10 if "reading" in kinds else node.text
    width = sum(1 if unicodedata.east_asian_width(letter) == "W" else ADVANCE for letter in words) * size
    left = float(node.get("x")) - width * (0.5 if {"centred", "letter"} & set(kinds) else "right" in kinds)
    y = float(node.get("y"))
    return Box(left, y - ASCENT * size, left + width, y + DESCENT * size, words)


def rectangle_box(node):
    x, y, width, height = (float(node.get(name)) for name in ("x", "y", "width", "height"))
    return Box(x, y, x + width, y + height, node.get("class"))


def corners(path):
    start, *steps = re.findall(r"[MHV][-\d ]+", path.get("d"))
    points = [tuple(map(int, start[1:].split()))]
    for step in steps:
        points.append((int(step[1:]), points[-1][1]) if step[0] == "H" else (points[-1][0], int(step[1:])))
    return points


def legs(points):
    return [Box(min(a[0], b[0]), min(a[1], b[1]), max(a[0], b[0]), max(a[1], b[1]), f"the wire {points}")
            for a, b in itertools.pairwise(points)]


def overlap(one, other):
    return one.left < other.right and other.left < one.right and one.top < other.bottom and other.top < one.bottom


def run_together(one, other):
    """Whether two legs touch in any way but a clean crossing."""
    touch = one.left <= other.right and other.left <= one.right and one.top <= other.bottom and other.top <= one.bottom
    return touch and not overlap(one, other)


def nets_of(wires):
    """Numbers the wires, alike where they share a start or an end."""
    nets = list(range(len(wires)))
    for one, other in itertools.combinations(range(len(wires)), 2):
        if wires[one][0] == wires[other][0] or wires[one][-1] == wires[other][-1]:
            old, new = nets[one], nets[other]
            nets = [new if net == old else net for net in nets]
    return nets


def overlaps_in_strip(strip):
    symbols = [group for group in strip.iter(f"{SVG}g") if "symbol" in classes(group)]
    texts = [[text_box(node) for node in symbol.iter(f"{SVG}text")] for symbol in symbols]
    shapes = [own + [rectangle_box(node) for node in symbol.iter(f"{SVG}rect")] for symbol, own in zip(symbols, texts)]
    wires = [corners(path) for path in strip.iter(f"{SVG}path") if "wire" in classes(path)]
    pairs = [pair for own in texts for pair in itertools.combinations(own, 2)]
    pairs += [pair for one, other in itertools.combinations(shapes, 2) for pair in itertools.product(one, other)]
    pairs += itertools.product((leg for wire in wires for leg in legs(wire)), itertools.chain(*shapes))
    found = [pair for pair in pairs if overlap(*pair)]
    for (one, net), (other, other_net) in itertools.combinations(zip(wires, nets_of(wires)), 2):
        if net != other_net:
            found += [pair for pair in itertools.product(legs(one), legs(other)) if run_together(*pair)]
    return found, [*itertools.chain(*shapes), *(leg for wire in wires for leg in legs(wire))]


def overlaps(file):
    """The pairs of things that lie on each other, and the things that lie beyond the paper or in another strip."""
    root = ElementTree.parse(file).getroot()
    found, bottom = [], 0
    for strip in root.findall(f"{SVG}g"):
        (_, top), (x, y) = (map(int, re.findall(r"-?\d+", group.get("transform"))) for group in (strip, strip[0]))
        pairs, boxes = overlaps_in_strip(strip)
        boxes += [text_box(node) for node in strip[0].findall(f"{SVG}text")]
        found += pairs + [box for box in boxes if box.top + y + top < bottom or box.left < 0
                          or box.right + x > int(root.get("width"))]
        bottom = max(box.bottom for box in boxes) + y + top
    assert 0 < bottom <= int(root.get("height"))
    return found
