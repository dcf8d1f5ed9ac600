"""Large POUs are cut into parts, and large programs into files. Here small ones are cut as if they were large."""
import re
import subprocess

import pytest

WHOLE = {"STC_PART_SIZE": "1000000", "STC_FILE_SIZE": "1000000"}
CUT = {"STC_PART_SIZE": "6", "STC_FILE_SIZE": "125"}
OPTIONS = ["--dialect", "codesys", "--cxx-flags=-O0"]

LIKE_BRANCHES = "".join(f"    {label}: sum := sum + {label * label} / (n - 53); tail := tail + row[{label % 8}];\n"
                        f"    {label + 1}: tail := tail MOD 1000 * {label}; sum := sum - 100 / (n - 53);\n"
                        for label in range(0, 60, 2))

PROGRAM = f"""TYPE Pair : STRUCT low, high : DINT; END_STRUCT END_TYPE
TYPE Bulk : STRUCT before : ARRAY[0..40] OF DINT; flag : BIT; last : LREAL; unnamed : DINT := 77; END_STRUCT END_TYPE
VAR_GLOBAL calls : DINT; lamp AT %QX0.3 : BOOL; first, second : Bulk; END_VAR
FUNCTION Next : DINT calls := calls + 1; Next := calls MOD 7; END_FUNCTION
FUNCTION Mix : DINT
  VAR_INPUT pair : Pair; text : STRING; n : DINT; END_VAR
  VAR_IN_OUT total : DINT; END_VAR
  VAR i, j, kept, carried, aimed : DINT; head, built : STRING; aim : POINTER TO DINT; END_VAR
  aim := ADR(aimed); aimed := n + 3; head := LEFT(text, 2); built := CONCAT(head, text); kept := n * 2 + 1;
  FOR i := 0 TO 9 DO
    carried := carried + i; total := total + carried * 2 + pair.low;
    IF i = n MOD 4 THEN CONTINUE; END_IF;
    FOR j := 0 TO 3 DO total := total + j * kept; IF j + i = n MOD 9 THEN EXIT; END_IF; total := total - 1; END_FOR;
    CASE i + n MOD 3 OF
      1, 9: total := total + pair.high * 3;
      2..4: total := total - LEN(built) - LEN(head);
      7: IF n MOD 5 = 0 THEN Mix := total MOD 50; RETURN; END_IF;
      8: IF n MOD 2 = 0 THEN EXIT; END_IF;
    ELSE total := total + 11 * i;
    END_CASE;
  END_FOR;
  Mix := aim^ + i + Next() * kept + (n + 1) * (n + 2) - Next() * (pair.low - pair.high) + LEN(built);
END_FUNCTION
FUNCTION_BLOCK Walker
  VAR_INPUT n : DINT; END_VAR
  VAR_OUTPUT path : DINT; END_VAR
  VAR_TEMP laps, seen : DINT; END_VAR
  path := 0;
  IF n MOD 3 = 0 THEN JMP middle; END_IF;
  again: seen := seen + 1; path := path * 3 + seen; path := path MOD 100003;
  IF n MOD 4 = 1 THEN JMP late; END_IF;
  path := path + 5 * n;
  middle: path := path * 2 + 1; laps := laps + 1;
  IF n MOD 2 = 0 THEN path := path + 17 * n; late: path := path + 19; laps := laps + 1; END_IF;
  IF laps < n MOD 5 THEN JMP again; END_IF;
  IF n MOD 7 = 0 THEN RETURN; END_IF;
  path := path + 1000 * laps;
END_FUNCTION_BLOCK
PROGRAM main
  VAR n, sum, tail, total, picked : DINT; pair : Pair; walker : Walker; name : STRING; made : POINTER TO Pair;
    row : ARRAY[0..7] OF DINT := [3, 1, 4, 1, 5, 9, 2, 6]; END_VAR
  n := n + 1; pair.low := n; pair.high := n * n; name := TO_STRING(n * 1001);
  sum := Mix(pair, name, n, total) + LEN(name);
  name := CONCAT(name, '!'); tail := tail + LEN(name) + FIND(name, '!');
  name := CONCAT(name, 'a', LEFT(name, 2), 'b', RIGHT(name, 3), name, 'c', TO_STRING(sum), 'd', name);
  walker(n := n);
  IF n MOD 8 = 0 THEN picked := n + 1; ELSIF n MOD 8 = 1 THEN picked := n * 2; ELSIF n MOD 8 = Next() THEN
    picked := n - 3; ELSIF n MOD 8 = 3 THEN picked := n * n; ELSE picked := -n; END_IF;
  made := __NEW(Pair); made^.high := picked; picked := made^.high + made^.low; __DELETE(made);
  IF n MOD 3 = 0 THEN lamp := NOT lamp; END_IF;
  first.unnamed := first.unnamed + 1; first.flag := lamp; second := first;
  CASE n OF
{LIKE_BRANCHES}  END_CASE;
END_PROGRAM
TEST 'walks' VAR walker : Walker; n : DINT; END_VAR
  FOR n := 1 TO 6 DO walker(n := n); ASSERT_TRUE(walker.path > 0); END_FOR;
  walker(n := 21); ASSERT_TRUE(walker.path < 1000);
END_TEST
"""
WATCHED = "sum,tail,total,picked,walker.path,name,lamp,calls,second.unnamed,second.flag"


def functions_in(folder):
    return sum(len(re.findall(r"^\S.*\) \{$", path.read_text(), re.MULTILINE)) for path in folder.glob("*.cpp"))


def test_a_program_in_parts_gives_the_same_trace_and_fault(stc):
    stc.write("main.st", PROGRAM)
    runs = []
    for name, sizes in (("whole", WHOLE), ("cut", CUT)):
        stc("build", "main.st", "-o", name, "--emit-cpp", f"{name}-cpp", *OPTIONS, env=sizes)
        runs.append(subprocess.run([stc.folder / name, "--sim", "--cycles", "60", "--watch", WATCHED],
                                   capture_output=True, text=True, check=False))
    whole, cut = runs
    assert functions_in(stc.folder / "cut-cpp") > 5 * functions_in(stc.folder / "whole-cpp")
    assert len(list((stc.folder / "cut-cpp").glob("*.cpp"))) > 5
    assert (cut.returncode, cut.stdout) == (3, whole.stdout) and len(cut.stdout.splitlines()) == 53
    line = PROGRAM[:PROGRAM.index("    53:")].count("\n") + 1
    assert f"main.st:{line}: fault: " in cut.stderr
    assert cut.stderr == whole.stderr


def test_a_program_in_parts_has_the_same_coverage(stc):
    stc.write("main.st", PROGRAM)
    for name, sizes in (("whole", WHOLE), ("cut", {**CUT, "STC_FILE_SIZE": "1000"})):
        stc("test", "main.st", "--coverage", f"{name}.info", *OPTIONS, env=sizes)
    report = (stc.folder / "cut.info").read_text()
    assert report == (stc.folder / "whole.info").read_text()
    assert re.search(r"^DA:\d+,7$", report, re.MULTILINE)


def test_a_new_variable_recompiles_only_its_block_and_what_holds_it(stc):
    blocks = "".join(f"""FUNCTION_BLOCK Pump{number}
      VAR_IN_OUT total : DINT; END_VAR VAR log : ARRAY[0..20] OF DINT; END_VAR (* {number} *)
      {"log[step MOD 20] := total + step; total := total MOD 1000 + log[3];" * 3}
    END_FUNCTION_BLOCK\n""" for number in range(6))
    program = f"""VAR_GLOBAL step : DINT; END_VAR {blocks}
    PROGRAM main VAR total : DINT; {"".join(f"p{number} : Pump{number};" for number in range(6))} END_VAR
      step := step + 1; {"".join(f"p{number}(total := total);" for number in range(6))}
    END_PROGRAM"""
    compiler = stc.write("c++", '#!/bin/sh\necho "$@" >> "$0.log"\nexec g++ "$@"\n')
    compiler.chmod(0o755)
    traces, compiled = [], []
    for text in (program, program.replace("(* 0 *)", "VAR added : LINT; END_VAR")):
        stc.write("main.st", text)
        log = stc.write("c++.log", "")
        traces.append(stc("sim", "main.st", "--cycles", 9, "--watch", "total", "--cxx-flags=-O0",
                          env={"STC_FILE_SIZE": "100", "CXX": str(compiler), "STC_CACHE": ""}).stdout)
        compiled.append(set(re.findall(r"-c (Pump\d)_run\.cpp", log.read_text())))
    assert traces[0] == traces[1]
    assert len(compiled[0]) == 6 and compiled[1] <= {"Pump0"}


@pytest.mark.parametrize("dialect", ["standard", "codesys"])
def test_timers_and_counters_without_branches_act_as_those_with(stc, dialect):
    calls = {"TON": "IN := a, PT := preset", "TOF": "IN := a, PT := preset", "TP": "IN := a, PT := preset",
             "CTU": "CU := a, R := b, PV := 3", "CTD": "CD := a, LD := b, PV := 3"}
    many = "".join(f"{kind}s[{index}]({inputs});\n" for kind, inputs in calls.items() for index in range(33))
    source = stc.write("main.st", f"""PROGRAM main
      VAR seed : UDINT; a, b : BOOL; preset : TIME := T#50ms;
        {"".join(f"{kind}s : ARRAY[0..32] OF {kind};" for kind in calls)} END_VAR
      seed := seed * 1664525 + 1013904223;
      IF seed / 65536 MOD 6 = 0 THEN a := NOT a; END_IF;
      b := seed / 256 MOD 50 = 0;
      IF seed / 4096 MOD 20 = 0 THEN preset := T#10ms * (seed / 1024 MOD 9); END_IF;
      {many}
    END_PROGRAM""")
    watched = ",".join(f"{kind}s[0].{name}" for kind in calls for name in ("Q", "CV" if "PV" in calls[kind] else "ET"))
    options = ["--dialect", dialect, "--cycles", 2000, "--watch", watched, "--cxx-flags=-O0"]
    flattened = stc.trace(source, *options, "--emit-cpp", "cpp", "--no-line-marks")
    assert flattened == stc.trace(source, *options, "--no-optimise")
    timer = re.search(r"TON_run\(.*\) \{\n(  .*\n)+", (stc.folder / "cpp/program.cpp").read_text())[0]
    assert "ET_" in timer and "if (" not in timer


def test_firmware_keeps_one_copy_of_a_timer_that_is_called_often(stc):
    calls = "".join(f"timers[{index}](IN := a, PT := T#1s);" for index in range(33))
    stc.write("main.st", f"PROGRAM main VAR a : BOOL; timers : ARRAY[0..32] OF TON; END_VAR {calls} END_PROGRAM")
    stc("export", "main.st", "sources")
    assert any("noinline]] static void TON_run" in path.read_text() for path in (stc.folder / "sources").glob("*.cpp"))
