"""What a retain file brings into an edited program, and into later releases of stc."""
import shutil
from pathlib import Path

import pytest
from plcopen_files import Sheet, pou, project, variables
from running import run

RELEASED = Path(__file__).parent.parent / "released"


def go_on(stc, source, watch, cycles=1, name="main.st"):
    """Runs a program on the folder's store. Gives the last values, and what was said."""
    stc.write(f"cell/{name}", source)
    done = run(stc.build("cell"), "--sim", "--cycles", cycles, "--retain", stc.folder / "store", "--watch", watch)
    return done.stdout.splitlines()[-1].split(",", 1)[1], done.stderr


@pytest.mark.parametrize("name", sorted(path.name for path in RELEASED.iterdir() if path.is_dir()))
def test_a_released_store_opens_whole(stc, name):
    folder = shutil.copytree(RELEASED / name, stc.folder / name)
    expected = (folder / "continued.txt").read_text()
    header, *rows = expected.splitlines()
    done = run(stc.build(folder / "project"), "--sim", "--cycles", len(rows), "--retain", folder / "store",
               "--watch", header.removeprefix("cycle,").replace('"', ""))
    assert (done.stdout, done.stderr) == (expected, "")


def test_released_wiring_keeps_its_pins(stc):
    table = stc("io", shutil.copytree(RELEASED / "values/project", stc.folder / "cell")).stdout.splitlines()
    for name, pin in {"start": "1C0", "halt": "1C1", "pump": "2B0", "brake": "2B5"}.items():
        assert any(name in row.split() and pin in row.split() for row in table)


def test_non_retain_wins_inside_a_retained_instance(stc):
    source = """
        FUNCTION_BLOCK Meter VAR RETAIN total : INT; END_VAR VAR n : INT; END_VAR
          total := total + 1; n := n + 1; END_FUNCTION_BLOCK
        FUNCTION_BLOCK Drive VAR NON_RETAIN latch : INT; meter : Meter; END_VAR VAR n : INT; END_VAR
          latch := latch + 1; n := n + 1; meter(); END_FUNCTION_BLOCK
        PROGRAM main VAR RETAIN d : ARRAY[1..1] OF Drive; END_VAR VAR RETAIN NON_RETAIN both : INT; END_VAR
          d[1](); both := both + 1; END_PROGRAM"""
    watch = "d[1].latch,d[1].n,d[1].meter.total,d[1].meter.n,both"
    go_on(stc, source, watch, 5)
    assert go_on(stc, source, watch) == ("1,6,6,1,1", "")
    said = stc("check", "cell").stderr
    assert said.count("[retain-conflict]") == 1 and "`both`" in said


def test_non_retain_in_plcopen_xml(stc):
    drive = pou("Drive", variables("localVars", "latch:INT", nonretain=True) + variables("localVars", "n:INT"),
                "<ST><xhtml:p>latch := latch + 1; n := n + 1;</xhtml:p></ST>", kind="functionBlock")
    main = pou("main", variables("localVars", "d:Drive", retain=True), "<ST><xhtml:p>d();</xhtml:p></ST>")
    go_on(stc, project(drive, main), "d", 5, "plc.xml")
    assert go_on(stc, project(drive, main), "d.latch,d.n", 1, "plc.xml") == ("1,6", "")


def test_a_value_survives_a_change_of_type_exactly_when_it_fits(stc):
    # The old type and value, the new type, and what it then holds; None when it cannot hold the value.
    changes = [("INT", "-5", "DINT", "-5"), ("UINT", "65535", "DINT", "65535"), ("BYTE", "200", "LWORD", "200"),
               ("DINT", "7", "USINT", "7"), ("INT", "-3", "REAL", "-3"), ("REAL", "0.5", "LREAL", "0.5"),
               ("BOOL", "TRUE", "BYTE", "1"), ("TIME", "T#2s", "LTIME", "2000"), ("STRING", "'Öl'", "WSTRING", "Öl"),
               ("CHAR", "'x'", "STRING", "x"), ("ARRAY[1..1] OF SINT", "[-1]", "ARRAY[1..1] OF LINT", "-1"),
               ("INT", "-1", "UDINT", None), ("ULINT", "16#8000000000000000", "LINT", None),
               ("DINT", "16777217", "REAL", None), ("LREAL", "0.1", "REAL", None), ("REAL", "1.0", "INT", None)]
    watch = ",".join(f"v{index}" for index in range(len(changes)))
    program = "PROGRAM main VAR RETAIN {} END_VAR ; END_PROGRAM".format
    go_on(stc, program(" ".join(f"v{n} : {old} := {value};" for n, (old, value, _, _) in enumerate(changes))), watch)
    values, said = go_on(stc, program(" ".join(f"v{n} : {row[2]};" for n, row in enumerate(changes))), watch)
    assert values.split(",") == [kept or "0" for *_, kept in changes]
    assert [f"`main.v{n}`" in said for n in range(len(changes))] == [kept is None for *_, kept in changes]


CHART = """
FUNCTION_BLOCK Filler
  VAR_OUTPUT heater, valve, horn, other : BOOL; entries : INT; END_VAR
  INITIAL_STEP Idle : heater(R); END_STEP
  STEP Heat : heater(S); END_STEP
  STEP Fill : valve(N); count(P); END_STEP
  ACTION count : entries := entries + 1; END_ACTION
  TRANSITION FROM Idle TO Heat := TRUE; END_TRANSITION
  TRANSITION FROM Heat TO Fill := TRUE; END_TRANSITION
  TRANSITION FROM Fill TO Idle := Fill.T > T#1h; END_TRANSITION
END_FUNCTION_BLOCK
PROGRAM main VAR RETAIN f : Filler; END_VAR f(); END_PROGRAM
"""
CHART_VALUES = "f.Idle.X,f.heater,f.valve,f.horn,f.entries"


def test_a_chart_keeps_its_step_when_others_are_added(stc):
    assert go_on(stc, CHART, CHART_VALUES, 5) == ("0,1,1,0,1", "")
    edited = CHART.replace("STEP Heat :", "STEP Warn : horn(S); END_STEP STEP Heat :").replace(
        "FROM Idle TO Heat", "FROM Idle TO Warn := TRUE; END_TRANSITION TRANSITION FROM Warn TO Heat")
    values, said = go_on(stc, edited, CHART_VALUES + ",f.Fill.T")
    assert values == "0,1,1,0,1,30"
    assert said == "cell: the SFC of `main.f` has been edited, and goes on at `Fill`\n"
    # An action that is no longer stored must not stay on.
    assert go_on(stc, edited.replace("heater(S)", "heater(N)"), CHART_VALUES)[0] == "0,0,1,0,1"


@pytest.mark.parametrize("edited, reason", [
    (CHART.replace("Fill ", "Pour ").replace("Fill.", "Pour."), "its active step `Fill` is gone"),
    (CHART.replace("TO Fill", "TO (Fill, Stir)").replace("FROM Fill", "FROM (Fill, Stir)").replace(
        "  ACTION", "STEP Stir : END_STEP ACTION"), "its simultaneous sequences have changed")], ids=["step", "branch"])
def test_a_chart_that_cannot_keep_its_step_says_so(stc, edited, reason):
    go_on(stc, CHART, CHART_VALUES, 5)
    values, said = go_on(stc, edited, CHART_VALUES)
    assert values == "1,0,0,0,1"
    assert f"the SFC of `main.f` has been edited and cannot keep its step, because {reason}" in said


def ladder(*coils):
    """For each coil, a rising edge of `start` that an unnamed counter counts."""
    sheet = Sheet("LD")
    for coil in coils:
        counter = sheet.block("CTU", {"CU": sheet.contact(sheet.rung(), "start", edge="rising"), "PV": "9"}, "Q CV")
        sheet.write((counter, "CV"), coil)
        sheet.coil(sheet.contact(sheet.rung(), "start", edge="rising"), f"{coil}Pulse")
    declared = variables("localVars", "start:BOOL=TRUE, aPulse bPulse:BOOL, a b:INT")
    return project(pou("Cell", declared, sheet, kind="functionBlock"),
                   pou("main", variables("localVars", "c:Cell", retain=True), "<ST><xhtml:p>c();</xhtml:p></ST>"))


def test_edges_and_unnamed_boxes_stay_with_their_rung(stc):
    assert go_on(stc, ladder("b"), "c.b,c.bPulse", 3, "plc.xml") == ("1,0", "")
    assert go_on(stc, ladder("a", "b"), "c.aPulse,c.b,c.bPulse", 1, "plc.xml") == ("1,1,0", "")
