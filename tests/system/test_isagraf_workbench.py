"""ISaGRAF project folders."""
import re

import pytest
from isagraf_files import Chart, Drawing, boards, dictionaries, hierarchy, symbol_table


def save(stc, files):
    """As the workbench does: CRLF, a Cyrillic code page, and names in any case."""
    for index, (name, content) in enumerate(files.items()):
        if content is not None:
            stc.write(f"p/{name.upper() if index % 2 else name}", content.replace("\n", "\r\n").encode("cp1251"))


def run(stc, cycles, expected, scenario="cycle\n"):
    stc.write("in.csv", scenario)
    trace = stc.trace("p", "--cycles", cycles, "--inputs", "in.csv", "--watch", ",".join(expected))
    assert {name: " ".join(row[name] for row in trace) for name in expected} == expected


def source(code):
    return f"#combinatory\n{code}\n"


def test_sections_units_and_dictionaries(stc):
    chart = Chart("cycle_", [{}, {"entry": "order := order * 10 + 2;"}], [(1, 2, "TRUE")])
    save(stc, {
        "appli.hie": hierarchy(begin="first(_ST)list(_IL)", sequential="cycle_(_SFC)", end="last(_ST)",
                               functions="twice(_ST)"),
        **dictionaries("appli", ["order I", "n I=-1", "tiny F=4.2e-007", "whole F=60", "on B=1", "wait T +C=t#5s",
                                 "note M=pump", "kept I RX0012", "sum I"]),
        **dictionaries("first", ["own I=3"]),
        "appli.eqv": "(* слова *)\n#define BACK -1 (* назад *)\n#define STRIDE 5\n",
        "first.eqv": "#define STRIDE 2\n",
        "first.lsf": source("(* насос *) order := 1;;"
                            "CASE n OF back: n := twice(own); ELSE n := n + Stride; END_CASE;"),
        "list.lsf": source("LD sum\nADD STRIDE\ntwice\nST sum"),
        "cycle_.txt": chart.code(), "cycle_.lsf": "the workbench's own form",
        "last.lsf": source("order := order * 10 + 3; kept := ANA(wait); note := note + '!';"),
        "twice.iop": "#A<value\n#A>twice\n", "twice.lsf": source("twice := value * 2;"),
        "appli.tst": "@ISA_SYMBOLS,1\n@BOOLEANS,9\n", "leftover.lsf": source("not code at all")})
    run(stc, 2, {"order": "13 123", "n": "6 8", "sum": "10 30", "tiny": "4.2e-07 4.2e-07", "whole": "60 60",
                 "on": "1 1", "kept": "5000 5000", "note": "pump! pump!!"}, "cycle,kept\n0,0\n")


def test_instances_come_from_the_symbol_table(stc):
    table = symbol_table([], []).replace("@FBINSTANCES,0", "@FBINSTANCES,3\nX#!(0.0001),DELAY,TON\n"
                                                           "X#!(0.0002),TALLY,CTU\nX#!(0.0003),STALE,GONE")
    save(stc, {"appli.hie": hierarchy(begin="main(_ST) list(_IL)"), "appli.tst": table,
               "main.lsf": source("delay(TRUE, t#10ms);"),
               "list.lsf": source("LD delay.Q\nST tally.CU\nLD 9\nMOD 5\nST tally.PV\nCAL tally")})
    run(stc, 3, {"tally.CV": "0 1 2", "tally.PV": "4 4 4"})


def test_timers_run_when_a_test_calls_the_program(stc):
    save(stc, {"appli.hie": hierarchy(begin="main(_ST)"), "main.lsf": source("TSTART(own); TSTART(shared);"),
               **dictionaries("appli", ["shared T"]), **dictionaries("main", ["own T"]),
               "tests.st": "TEST 'timers' VAR m : main; END_VAR m(); ADVANCE_TIME(T#2s); m(); m();"
                           "ASSERT_EQ(m.own + shared, T#4s); END_TEST"})
    assert "1 passed, 0 failed" in stc("test", "p").stdout


def test_drawing(stc):
    fbd = Drawing()
    fbd.store(1, "early", "count")
    total = fbd.box(3, "+", None, "1", "10")
    count = fbd.store(4, "count", total)
    fbd.link(fbd.box(6, "{\\div}", count), total, 0)
    fbd.store(10, "gate", fbd.box(10, "&", "go", "go", negated=[1]), negated=[0])
    for y, name in ((14, "one"), (18, "two")):
        box = fbd.box(y, "tally", "2" if name == "one" else "3", outputs=2)
        fbd.store(y + 1, name, (box, 1))
    fbd.store(22, "late", fbd.box(22, "TON", "go", "t#10ms", outputs=2))
    fbd.add("JMP", 26, "over", ["go"], outputs=0)
    fbd.store(27, "skipped", "count")
    fbd.add("LAB", 28, "over", outputs=0)
    fbd.add("RET", 30, "", ["late"], outputs=0)
    fbd.store(32, "last", fbd.box(32, "Neg", fbd.box(32, "mod", "count", "5")))
    fbd.nodes.append("@TXT:99,Y=C32768,P=(15,4),S=(17,2),C=(0,0),X=24{\n@BOX: только текст\n}")
    save(stc, {"appli.hie": hierarchy(begin="main(_FBD)", fblocks="tally(_ST)"), "main.lsf": fbd.text(),
               **dictionaries("appli", ["go B", "gate B", "late B", *(f"{name} I" for name in
                                                                      "early count one two skipped last".split())]),
               "tally.iop": "#A<stride\n#B>busy\n#A>total\n", "tally.lsf": source("total := total + stride;")})
    run(stc, 3, {"early": "0 11 22", "count": "11 22 33", "gate": "1 1 1", "one": "2 4 6", "two": "3 6 9",
                 "late": "0 0 1", "skipped": "11 11 11", "last": "-1 -2 -2"}, "cycle,go\n1,1\n")


WIRED = {"appli.hie": hierarchy(begin="main(_ST)"),
         **dictionaries("appli", ["stop B +I", "start B +I", "motor B +O", "level I +I", "n I"]),
         "appli.cnx": boards((1, "B", "+I", ["start", "#", "#", "stop"]), (0, "A", "+I", ["#", "level", "#"]),
                             ("2-0", "B", "+O", ["motor"]), (3, "A", "+O", ["#"])),
         "main.lsf": source("motor := start AND NOT stop AND %IX1.3;\n%QD3.1 := level + %id0.3;")}


def test_channels(stc):
    save(stc, WIRED)
    rows = [row.split(",") for row in stc("io", "p", "--csv").stdout.splitlines()[1:]]
    assert [(row[0], row[4], row[5]) for row in rows if row[4]] == [
        ("start", "C", "0"), ("%IX1.3", "C", "1"), ("stop", "C", "2"), ("motor", "A", "0")]
    run(stc, 2, {"motor": "0 1", "%QD3.1": "70005 70005"}, "cycle,start,%IX1.3,level,%ID0.3\n0,1,0,70000,5\n1,,1,,\n")


def drawn(draw):
    drawing = Drawing()
    draw(drawing)
    return {"appli.hie": hierarchy(begin="main(_FBD)"), "main.lsf": drawing.text()}


@pytest.mark.parametrize("changes, words", [
    ({"appli.hie": "_section=_begin { main(_ST"}, "appli.hie:1:"),
    ({"appli.hie": hierarchy(sequential="main(_SFC)")}, "generate its precompiled ST"),
    ({"appli.hie": hierarchy(begin="main(_QLD)")}, "`main` is written in QLD"),
    ({"appli.hie": None, "main.lsf": None, "appli.tst": "@ISA_SYMBOLS,1\n"}, "`appli.hie`"),
    ({"main.dco": "#A[1]%+X0000%own%%Z0%0%", "main.lsf": source("own := 1;")}, "main.dco:1:"),
    ({"main.lsf": None}, "copy `main.lsf`"),
    ({"main.lsf": source("\nn := lost;")}, "main.lsf:3:6"),
    ({"main.lsf": source("start := TRUE;")}, "main.lsf:2:"),
    ({"main.lsf": source("n := %ID0.9;")}, "no board"),
    ({"appli.dlo": WIRED["appli.dlo"].replace("+O", "+Z")}, "appli.dlo:3:"),
    ({"appli.dco": WIRED["appli.dco"].replace("I0%0", "I0%7", 1)}, "conversion"),
    ({"appli.hie": hierarchy(begin="".join(f"u{n}(_ST)" for n in range(4096)))}, "more than 4095 pous"),
    ({"appli.cnx": ""}, "cut short"),
    ({"appli.eqv": "#define\n"}, "appli.eqv:1:"),
    ({"appli.cnx": WIRED["appli.cnx"].replace("stop", "halt")}, "no global dictionary"),
    ({"appli.cnx": WIRED["appli.cnx"].replace("1:4:", "1:5:")}, "5 channels"),
    (drawn(lambda d: d.store(1, "n", d.box(1, "+", "n", None))), "box 2 (+) of POU main"),
    (drawn(lambda d: d.store(1, "n", d.box(1, "TON", "start"))), "box 2 (TON) of POU main"),
    (drawn(lambda d: d.store(1, "motor", "lost")), "variable 1 (lost) of POU main"),
    (drawn(lambda d: d.add("COIL", 1, "motor")), "[unreadable-unit]"),
    (drawn(lambda d: d.store(1, "n", 7)), "does not have"),
])
def test_bad_input_gets_one_error(stc, changes, words):
    save(stc, {**WIRED, **changes})
    message = stc("check", "p", status=1).stderr
    assert message.count("error:") == 1 and words.lower() in message.lower(), message


@pytest.mark.parametrize("changes, words", [
    ({"appli.cnx": WIRED["appli.cnx"].replace("@ENDBRD", "#AA:CH1_rang,8\n@ENDBRD")},
     "such as `CH1_rang`, have no effect (4 in all)"),
    ({"appli.cnx": WIRED["appli.cnx"].replace("R:B:+O", "V:B:+O")}, "this board is virtual"),
    ({"appli.cnx": WIRED["appli.cnx"].replace("@AGEC0", "@AGEC0\n@MIRROR")}, "the record `@MIRROR`"),
    ({"appli.cnv": "a table", "appli.x8m": "code", "main.rws": "code", "main.ctx": "[Edit]"}, "appli.cnv: warning"),
])
def test_what_is_left_out_gets_one_warning(stc, changes, words):
    save(stc, {**WIRED, **changes})
    message = stc("check", "p").stderr
    assert message.count("warning:") == 1 and words.lower() in message.lower(), message


def test_division_by_zero_is_logged_once_and_names_the_box(stc):
    save(stc, {**dictionaries("appli", ["n I", "q I"]), **drawn(lambda d: d.store(1, "q", d.box(1, "/", "-5", "n")))})
    done = stc("sim", "p", "--cycles", 3, "--watch", "q", "--last")
    assert done.stdout.split() == ["cycle,q", "2,-2147483647"]
    assert done.stderr.count("box 3 (/) of POU main") == 1


def test_externals(stc):
    fbd = Drawing()
    card = fbd.box(1, "card_in", "3", outputs=2)
    fbd.store(2, "ok", (card, 0))
    fbd.store(3, "level", fbd.box(3, "*", fbd.box(3, "scale", (card, 1), "1.5"), "gain"))
    fbd.store(8, "level", fbd.box(8, "scale", "n", "level"))
    fbd.store(12, "n", fbd.box(12, "hold_max", "n"))
    fbd.store(16, "ok", fbd.box(16, "above", fbd.box(16, "scale", "n", "1.0")))
    save(stc, {"appli.hie": hierarchy(begin="main(_FBD) more(_ST)"), "main.lsf": fbd.text(),
               **dictionaries("appli", ["ok B", "n I", "level F", "gain F=2"]),
               "more.lsf": source("IF EEP_W(1, n) THEN ok := eep_w(2, n + 1); END_IF; gain := scale(n, 2.0);")})
    message = stc("check", "p", status=1).stderr
    assert message.count("error:") == 5 and "stc externals" in message

    stc("externals", "p")
    declarations = " ".join((stc.folder / "p/externals.st").read_text().split())
    for expected in ("FUNCTION_BLOCK card_in {external} VAR_INPUT in1 : DINT; END_VAR "
                     "VAR_OUTPUT out1 : BOOL; out2 : DINT; END_VAR",
                     "FUNCTION scale : REAL {external} VAR_INPUT in1 : DINT; in2 : REAL; END_VAR",
                     "FUNCTION EEP_W : BOOL", "FUNCTION_BLOCK hold_max",
                     "FUNCTION_BLOCK above {external} VAR_INPUT in1 : REAL; END_VAR"):
        assert expected in declarations
    stc("check", "p")
    assert "hold_max" in stc("build", "p", status=1).stderr

    skeleton = (stc.folder / "p/externals.cpp").read_text()
    bodies = {"card_in": "self.out1_ = true; self.out2_ = self.in1_;", "scale": "return in1_ + in2_;",
              "hold_max": "self.out1_ += 7;", "above": "self.out1_ = self.in1_ > 10;", "EEP_W": "return false;"}
    filled = re.sub(r'static_assert\(false, "(\w+)[^"]*"\);', lambda match: bodies[match[1]], skeleton)
    stc.write("p/externals.cpp", filled)
    run(stc, 2, {"level": "9 47.5", "n": "7 14", "ok": "0 1", "gain": "9 16"})
    assert stc("externals", "p").stdout == skeleton
    assert (stc.folder / "p/externals.cpp").read_text() == filled
