"""The benchmark's programs: those that are generated, and the checksum that each must give."""
import sys
from pathlib import Path

FOLDER = Path(__file__).resolve().parent / "workloads"
sys.path.append(str(FOLDER.parent.parent / "system"))

import isagraf_files  # type: ignore[import]  # noqa: E402

CHECKED_SCANS = 1000
STANDARD = {"conveyors": 1135084748, "loops": 1210393149, "tables": 399435115, "telegrams": 1095974051,
            "chart": 1690086, "rungs": 3670833478, "machines": 1409039798}
# No two parts of these are alike, as in a real plant. The others repeat one pattern.
UNLIKE = ("rungs", "machines")
LARGE_PROJECT_CHECKSUM = 2705600625
CONFIGURATION = """CONFIGURATION cell
  RESOURCE cpu ON PLC
    TASK cyclic(INTERVAL := T#10ms, PRIORITY := 1);
    PROGRAM main WITH cyclic : {};
  END_RESOURCE
END_CONFIGURATION
"""


def text_of(name: str) -> str:
    return (FOLDER / f"{name}.st").read_text()


def large_project(blocks: int) -> str:
    """Function blocks of about 25 lines, each called once."""
    units = [f"""FUNCTION_BLOCK Unit{i}
  VAR_INPUT enable : BOOL; demand : DINT; END_VAR
  VAR_OUTPUT ready : BOOL; level : DINT; END_VAR
  VAR mode : INT; k : INT; wait : TON; history : ARRAY[0..7] OF DINT; END_VAR
  wait(IN := enable AND mode = 1, PT := T#{20 + i % 90}ms);
  CASE mode OF
    0: IF enable AND demand > {i % 13} THEN mode := 1; END_IF;
    1: IF wait.Q THEN mode := 2; END_IF;
    2:
      level := level + (demand - level) / {2 + i % 5};
      IF NOT enable THEN
        mode := 0;
      END_IF;
  END_CASE;
  FOR k := 7 TO 1 BY -1 DO
    history[k] := history[k - 1];
  END_FOR;
  history[0] := level;
  IF history[7] > {i % 200} THEN
    ready := mode = 2;
  ELSE
    ready := FALSE;
  END_IF;
END_FUNCTION_BLOCK""" for i in range(blocks)]
    instances = [f"    u{i} : Unit{i};" for i in range(blocks)]
    calls = [f"  u{i}(enable := scan < 250, demand := scan); checksum := checksum * 31 + DINT_TO_UDINT(u{i}.level);"
             for i in range(blocks)]
    return "\n".join([*units, "PROGRAM Plant\n  VAR scan : DINT; checksum : UDINT;", *instances,
                      "  END_VAR\n  scan := (scan + 1) MOD 300;", *calls, "END_PROGRAM", CONFIGURATION.format("Plant")])


def looped_chart(length: int) -> str:
    """Four rings of `length` steps. One step of each is active, for seven scans."""
    lines = ["PROGRAM main VAR checksum : UDINT; n0, n1, n2, n3 : INT; END_VAR"]
    for ring in range(4):
        for index in range(length):
            step, following = f"r{ring}s{index}", f"r{ring}s{(index + 1) % length}"
            lines += [f"{'STEP' if index else 'INITIAL_STEP'} {step}: do_{step}(N); END_STEP",
                      f"ACTION do_{step}: n{ring} := n{ring} MOD 7 + 1; checksum := checksum + {index}; END_ACTION",
                      f"TRANSITION FROM {step} TO {following} := n{ring} = 7; END_TRANSITION"]
    return "\n".join([*lines, "END_PROGRAM"])


def looped_chart_checksum(length: int) -> int:
    return 4 * sum(scan // 7 % length for scan in range(CHECKED_SCANS))


def long_statement(operators: int) -> str:
    """One sum whose every term is checked twice, for its index and its divisor. An index counts as an operator."""
    terms = " + ".join(f"row[k + {term % 50}] / d" for term in range((operators + 1) // 4))
    return f"""PROGRAM main VAR checksum, k : DINT; d : DINT := 1; row : ARRAY[0..49] OF DINT := [50(2)]; END_VAR
  checksum := {terms};
END_PROGRAM"""


def long_statement_checksum(operators: int) -> int:
    return (operators + 1) // 4 * 2


def write_precompiled_chart(folder: Path, length: int) -> None:
    """ISaGRAF's two files for a ring of timed steps, each of which adds its number as it is entered."""
    steps = [{"entry": f"checksum := MOD(checksum * 31 + {step}, 1000003);"} for step in range(1, length + 1)]
    transitions = [(step, step % length + 1, f"GS{step}.T >= t#30ms") for step in range(1, length + 1)]
    chart = isagraf_files.Chart("RING", steps, transitions)
    folder.mkdir()
    (folder / "ring").write_text(chart.code())
    (folder / "ring_s").write_text(isagraf_files.symbol_table(["RING"], [*chart.variables(), "CHECKSUM I +X"]))


def precompiled_chart_checksum(length: int) -> int:
    checksum = 0
    for scan in range(0, CHECKED_SCANS, 3):
        checksum = (checksum * 31 + scan // 3 % length + 1) % 1000003
    return checksum


def objects_checksum() -> int:
    levels = [0] * 96
    rings = [[0] * 8 for _ in range(96)]
    checksum = 0
    for scan in range(CHECKED_SCANS):
        sample = checksum % 4096
        for stage in range(96):
            sample = (sample + 1021) % 4096
            levels[stage] += int((sample - levels[stage]) / 4)
            rings[stage][scan % 8] = sample
            sample = (levels[stage], max(0, min(2 * sample - levels[stage], 4095)), sum(rings[stage]) // 8)[stage % 3]
            checksum = (checksum * 31 + sample) % 2**32
    return checksum
