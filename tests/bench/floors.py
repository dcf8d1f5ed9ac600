"""Writes the rungs and machines workloads as direct C++: plain variables, compact timers, and no checks."""
import re

# In this order, on one line of ST.
REWRITES = [
    (r"(\w+)\(IN := (.*), PT := T#(\d+)ms\);", r"\1.run(\2, \3);"),
    (r"^(u\d+)\(go := (.*), halt := (.*), load := (.*)\);", r"\1.run(\2, \3, \4);"),
    (r"(?<![<>:]) = ", " == "), (r" := ", " = "), (r"<>", "!="), (r"16#", "0x"), (r"\.Q\b", ".q"),
    (r"\bNOT ", "!"), (r"\bAND\b", "&"), (r"\bOR\b", "|"), (r"\bXOR\b", "^"), (r"\bMOD\b", "%"),
    (r"\bTRUE\b", "true"), (r"\bFALSE\b", "false"), (r"\bMAX\(", "std::max("), (r"\b\w+_TO_\w+\(", "uint32_t("),
    (r"\bIF ", "if ("), (r" THEN\b", ") {"), (r"\bELSE\b", "} else {"), (r"\bEND_(IF|CASE);", "}"),
    (r"^CASE (\w+) OF", r"switch (\1) {"), (r"^  0:", "case 0:"), (r"^  (\d+):", r"break; case \1:"),
]
TYPES = {"BOOL": "bool", "INT": "int16_t", "DINT": "int32_t", "UDINT": "uint32_t", "DWORD": "uint32_t",
         "TON": "Ton", "TOF": "Tof", "ARRAY[0..7] OF DINT": "std::array<int32_t, 8>"}
# The C++ compiler makes slower code of one huge function.
LINES_IN_A_FUNCTION = 100
HEAD = """\
#include "timers.hpp"
#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
"""
MAIN = """static Plant plant;
int main(int, char** words) {
  for (long scan = 0, scans = atol(words[2]); scan < scans; ++scan) {
    now = scan * 10;
    plant.run();
  }
  printf("%u\\n", plant.checksum);
}
"""


def statement(line: str) -> str:
    for pattern, replacement in REWRITES:
        line = re.sub(pattern, replacement, line)
    return line + "\n"


def declarations(sections: str) -> list[str]:
    return [f"{TYPES.get(kind, kind)} {name}" for names, kind in re.findall(r"(\w+(?:, \w+)*) : ([^;]+);", sections)
            for name in names.split(", ")]


def structure(name: str, text: str) -> str:
    """A POU's inputs become parameters, and its other variables fields."""
    sections, body = text.rsplit("END_VAR", 1)
    inputs = "".join(re.findall(r"VAR_INPUT.*?END_VAR", sections))
    fields = "".join(f"{field};\n" for field in declarations(sections.replace(inputs, "")))
    lines = [statement(line) for line in body.strip().splitlines()]
    if len(lines) > LINES_IN_A_FUNCTION:
        starts = range(0, len(lines), LINES_IN_A_FUNCTION)
        for start in starts:
            fields += f"[[gnu::noinline]] void from{start}() {{\n{''.join(lines[start:][:LINES_IN_A_FUNCTION])}}}\n"
        lines = [f"from{start}();\n" for start in starts]
    return f"struct {name} {{\n{fields}void run({', '.join(declarations(inputs))}) {{\n{''.join(lines)}}}\n}};\n"


def direct_cpp(source: str) -> str:
    """It runs as floor.cpp does: floor WORKLOAD SCANS."""
    pous = re.findall(r"^(FUNCTION_BLOCK|PROGRAM) (\w+)(.*?)^END_\1", source, re.MULTILINE | re.DOTALL)
    return HEAD + "namespace {\n" + "".join(structure(name, text) for _, name, text in pous) + "}\n" + MAIN
