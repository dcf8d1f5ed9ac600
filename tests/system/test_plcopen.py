"""PLCopen XML: drawings, charts, declarations, CODESYS's additions, and bad input."""
import re

import pytest
from plcopen_files import Sheet, added, point, pou, project, simulate, tag, text, type_of, variables


def test_contacts_and_coils(stc):
    ld = Sheet("LD")
    rail = ld.rung()
    either = [ld.contact(rail, "a"), ld.contact(rail, "b", negated=True)]
    ld.coil(ld.coil(either, "plain"), "inverse", negated=True)
    ld.coil(ld.contact(ld.rung(), "a", edge="rising"), "rose")
    ld.coil(ld.contact(ld.rung(), "a", edge="falling"), "fell")
    ld.coil(ld.contact(ld.contact(ld.rung(), "b"), "a", edge="rising"), "gated")
    ld.coil(ld.contact(ld.rung(), "a"), "pulse", edge="rising")
    ld.coil(ld.contact(ld.rung(), "a"), "drop", edge="falling")
    ld.coil(ld.contact(ld.rung(), "a"), "latch", storage="set")
    ld.coil(ld.contact(ld.rung(), "b"), "latch", storage="reset")
    once = ld.contact(ld.rung(), "armed")
    ld.coil(once, "armed", storage="reset")
    ld.coil(once, "fired", y=ld.y + 20)
    ld.add("jump", point(ld.contact(ld.rung(), "a")), label="over")
    ld.coil(ld.contact(ld.rung(), "b"), "skipped")
    ld.add("label", label="over", y=ld.y + 50)
    ld.add("return", point(ld.contact(ld.rung(), "b")))
    ld.coil(ld.contact(ld.rung(), "a"), "last")
    ld.lines.reverse()  # Only positions count.
    expected = {"plain": "1 1 1 0 1 1", "inverse": "0 0 0 1 0 0", "rose": "0 1 0 0 0 1", "fell": "0 0 0 1 0 0",
                "gated": "0 0 0 0 0 1", "pulse": "0 1 0 0 0 1", "drop": "0 0 0 1 0 0", "latch": "0 1 0 0 0 0",
                "fired": "1 0 0 0 0 0", "skipped": "0 0 0 1 0 0", "last": "0 1 1 1 0 0"}
    xml = project(pou("main", variables("localVars", f"a b {' '.join(expected)}:BOOL, armed:BOOL=TRUE"), ld))
    assert simulate(stc, xml, {"a": "0 1 1 0 0 1", "b": "0 0 1 1 0 1"}, expected) == expected


def test_blocks_in_a_ladder(stc):
    ld = Sheet("LD")
    first = ld.block("ADD", {"EN": ld.contact(ld.rung(), "a"), "IN1": "n", "IN2": "1"}, "ENO OUT")
    second = ld.block("MUL", {"EN": (first, "ENO"), "IN1": "n", "IN2": "10"}, "ENO OUT")
    ld.coil((second, "ENO"), "done")
    ld.write((second, "OUT"), "tens", y=ld.y + 20)
    ld.write((first, "OUT"), "n", y=ld.y + 40)
    timer = ld.block("TON", {"IN": ld.contact(ld.rung(), "a"), "PT": "T#10ms"}, "Q ET", instanceName="delay")
    ld.coil((timer, "Q"), "late")
    ld.write((ld.block("MOVE", {"EN": ld.contact(ld.rung(), "a"), "IN": "16#FFFF"}, "ENO OUT"), "OUT"), "mask")
    bump = ld.block("Bump", {"EN": ld.contact(ld.rung(), "a")}, "ENO", both={"total": "sum"}, instanceName="adder")
    ld.write((bump, "total"), "copy")
    split = ld.block("Halve", {"EN": ld.rung(), "whole": "n"}, "ENO OUT odd")
    ld.write((split, "OUT"), "half")
    ld.coil((split, "odd"), "odd")
    xml = project(
        pou("main", variables("localVars", "a done late odd:BOOL, n tens sum copy half:INT, mask:WORD, delay:TON, "
                                           "adder:Bump"), ld),
        pou("Bump", variables("inOutVars", "total:INT"), text("IL", "LD total\nADD 5\nST total"), kind="functionBlock"),
        pou("Halve", tag("returnType", tag("INT")) + variables("inputVars", "whole:INT")
            + variables("outputVars", "odd:BOOL"), text("ST", "Halve := whole / 2; odd := whole MOD 2 = 1;"),
            kind="function"))
    expected = {"n": "0 1 2 2", "tens": "0 10 20 20", "done": "0 1 1 0", "late": "0 0 1 0",
                "mask": "0 65535 65535 65535", "sum": "0 5 10 10", "copy": "0 5 10 10", "half": "0 0 1 1",
                "main.odd": "0 1 0 0"}
    assert simulate(stc, xml, {"a": "0 1 1 0"}, expected) == expected
    assert stc("check", "p").stderr == ""


def test_function_block_diagram(stc):
    fbd = Sheet("FBD")
    # Feedback through a variable, whose reader is drawn above it.
    fbd.write(fbd.upcoming(3), "shown")
    total = fbd.block("ADD", {"IN1": fbd.upcoming(2), "IN2": "2"}, y=10)
    fbd.write((total, "OUT"), "count", "inOutVariable", y=10)
    # Feedback between two instances is cut at the wire that runs backwards.
    fbd.y = 100
    left = fbd.block("Next", {"IN": (fbd.upcoming(1), "OUT")}, instanceName="left")
    fbd.block("Next", {"IN": (left, "OUT")}, instanceName="right")
    fbd.y = 200
    gate = fbd.block("AND", {"IN1": "a", "IN2": "b"}, pins={"IN2": {"negated": True}, "OUT": {"negated": True}})
    fbd.add("connector", point((gate, "OUT")), name="link")
    fbd.write("a", "between", y=250)
    fbd.y = 300
    fbd.write(fbd.block("AND", {"IN1": fbd.add("continuation", name="link"), "IN2": "between"}), "joined")
    fbd.write(fbd.block("OR", {"IN1": "a", "IN2": "FALSE"}, pins={"IN1": {"edge": "rising"}}), "edge")
    fbd.write(fbd.read("b", negated=True), "twice", negated=True)
    fbd.write(fbd.block("SEL", {"G": "a", "IN0": "0.1", "IN1": "0.7"}), "exact")
    numbered = Sheet("FBD")
    numbered.write("first", "second", executionOrderId=2)
    numbered.write("main.count", "first", y=50, executionOrderId=1)
    numbered.write("main.count", "early", y=70, executionOrderId=4)
    numbered.write("early", "stale", y=90, executionOrderId=3)
    xml = project(
        pou("main", variables("localVars", "a b between joined edge twice:BOOL, count shown:INT, exact:LREAL, "
                                           "left right:Next"), fbd),
        pou("other", variables("localVars", "first second early stale:INT"), numbered),
        pou("Next", variables("inputVars", "IN:INT") + variables("outputVars", "OUT:INT"),
            text("ST", "OUT := IN + 1;"), kind="functionBlock"))
    expected = {"count": "2 4 6", "shown": "2 4 6", "left.OUT": "1 3 5", "right.OUT": "2 4 6", "joined": "0 0 1",
                "edge": "0 1 0", "twice": "0 0 1", "exact": "0.1 0.7 0.7", "second": "2 4 6", "stale": "0 2 4"}
    assert simulate(stc, xml, {"a": "0 1 1", "b": "0 0 1"}, expected) == expected


def test_chart(stc):
    sfc = Sheet("SFC")
    choice = sfc.add("selectionDivergence", point(sfc.step(None, "idle", initialStep=True)))
    sfc.step(sfc.transition(choice, "go", x=900), "never")
    fork = sfc.add("simultaneousDivergence", point(sfc.transition(choice, tag("reference", name="byLadder"), x=100)))
    plain = sfc.step(fork, "plain")
    sfc.actions(plain, ("N", "lamp"), ("P", "entries := entries + 1;"), ("D", "tally", "T#20ms"))
    inner = Sheet("SFC")
    opening = inner.step(None, "opening", initialStep=True)
    inner.step(inner.transition(opening, tag("reference", name="byList")), "closing")
    macro = sfc.add("macroStep", point(fork), tag("body", str(inner)), name="door")
    join = sfc.add("simultaneousConvergence", point(plain), point(macro))
    rest = sfc.step(sfc.transition(join, "go", negated=True), "rest")
    memory = sfc.block("SR", {"S1": "go", "R": "FALSE"}, "Q1", instanceName="seen")
    waiting = sfc.step(sfc.transition(rest, point((memory, "Q1"))), "waiting")
    sfc.add("jumpStep", point(sfc.transition(waiting, tag("reference", name="byText"))), targetName="idle")
    ladder = Sheet("LD")
    ladder.coil(ladder.contact(ladder.rung(), "go"), "byLadder")
    conditions = {"byLadder": str(ladder), "byList": text("IL", "LD lamp\nAND go"), "byText": text("ST", ":= NOT go;")}
    xml = project(pou("main", variables("localVars", "go lamp:BOOL, entries ticks:INT, seen:SR"), sfc,
                      tag("actions", tag("action", tag("body", text("ST", "ticks := ticks + 1;")), name="tally")),
                      tag("transitions", *(tag("transition", tag("body", body), name=name)
                                           for name, body in conditions.items()))))
    expected = {"idle.X": "1 0 0 0 0 0 1", "never.X": "0 0 0 0 0 0 0", "lamp": "0 1 1 1 0 0 0",
                "opening.X": "0 1 0 0 0 0 0", "closing.X": "0 0 1 1 0 0 0", "rest.X": "0 0 0 0 1 0 0",
                "waiting.X": "0 0 0 0 0 1 0", "entries": "0 1 1 1 1 1 1", "ticks": "0 0 0 1 1 1 1"}
    assert simulate(stc, xml, {"go": "0 1 1 1 0 0 0"}, expected) == expected


def data_type(name, base, *children):
    return tag("dataType", tag("baseType", base), *children, name=name)


def test_types_and_configuration(stc):
    def simple(value):
        return tag("simpleValue", value=value)
    types = (data_type("Colour", tag("enum", tag("values", tag("value", name="Red"), tag("value", name="Green"))),
                       tag("initialValue", simple("Green")))
             + data_type("Small", tag("subrangeSigned", tag("range", lower=3, upper=9), tag("baseType", tag("INT"))))
             + data_type("Row", tag("array", tag("dimension", lower=1, upper=4), tag("baseType", tag("INT"))),
                         tag("initialValue", tag("arrayValue", tag("value", simple(7), repetitionValue=3),
                                                 tag("value", simple(-1)))))
             + data_type("Pair", variables("struct", "low high:INT=1")))
    pair = tag("variable", tag("type", type_of("Pair")),
               tag("initialValue", tag("structValue", tag("value", simple(8), member="high"))), name="pair")
    word = tag("variable", tag("type", tag("string", length=4)), tag("initialValue", simple("bare")), name="word_")
    configuration = tag("configuration", tag("resource", tag("task", tag("pouInstance", name="fast", typeName="main"),
                                                             name="often", interval="T#5ms", priority=0),
                                             tag("task", tag("pouInstance", name="slow", typeName="main"),
                                                 name="seldom", interval="PT0.01S", priority=1), name="cpu"),
                        variables("globalVars", "go@%IX0.0:BOOL"),
                        variables("globalVars", "stride:INT=3", constant=True),
                        name="plant")
    xml = project(pou("main", variables("localVars", "colour:Colour, small:Small, row:Row, n:INT", pair, word)
                      + variables("externalVars", "go:BOOL") + variables("externalVars", "stride:INT", constant=True),
                      tag("ST", "<xhtml:p>IF go &amp; n &lt; 99 THEN<xhtml:br/>n := n + stride; END_IF;</xhtml:p>")),
                  types=types, configurations=configuration)
    expected = {"fast.n": "3 6 9", "slow.n": "3 3 6", "fast.colour": "Green Green Green", "fast.small": "3 3 3",
                "fast.row[3]": "7 7 7", "fast.row[4]": "-1 -1 -1", "fast.pair.low": "1 1 1", "fast.pair.high": "8 8 8",
                "fast.word_": "bare bare bare"}
    assert simulate(stc, xml, {"go": "1 1 1"}, expected) == expected


def test_codesys_additions(stc):
    def body(code):
        return tag("body", text("ST", code))
    returns = tag("interface", tag("returnType", tag("INT")))
    interface = tag("Interface", tag("Methods", tag("Method", returns, name="Read")), name="ISource")
    counter = pou("Counter", variables("localVars", "value:INT")
                  + added("pouinheritance", tag("Inheritance", tag("Implements", "ISource"))), text("ST", ""),
                  added("method", tag("Method", returns, body("value := value + 1; Read := value;"), name="Read")),
                  added("property", tag("Property", returns, tag("GetAccessor", body("Twice := value * 2;")),
                                        tag("SetAccessor", body("value := Twice / 2;")), name="Twice")),
                  kind="functionBlock")
    fbd = Sheet("FBD")
    fbd.add("vendorElement", added("fbdelementtype", tag("ElementType", "networktitle")))
    code = "source := counter; IF GVL.n = 0 THEN counter.Twice := 20; END_IF; GVL.n := source.Read();"
    fbd.block("EXECUTE", {"EN": "TRUE"}, "ENO", added("stcode", tag("STCode", code)))
    minus = fbd.block("SUB", {"EN": "GVL.go", "In2": "counter.Twice", "In3": "GVL.offset"}, "ENO Out2",
                      added("fbdcalltype", tag("CallType", "operator")))
    fbd.lines[-1] = fbd.lines[-1].replace('"Out2"><connectionPointOut/>', '"Out2">' + tag(
        "connectionPointOut", tag("expression", "rest")))
    fbd.write((minus, "ENO"), "")
    fbd.write(fbd.block("LEN", {"STR": "'four'"}, "LEN", added("fbdcalltype", tag("CallType", "function"))), "size")
    sfc = Sheet("SFC")
    own = added("sfc/element", tag("attributes", *(tag("attribute", action, guid=guid) for action, guid in (
        ("enter", "a6b08bd8-b696-47e3-9cbf-7408b61c9ff8"), ("stay", "700a583f-b4d4-43e4-8c14-629c7cd3bec8"),
        ("leave", "a2621e18-7de3-4ea6-ae6d-89e9e0b7befd")))))
    first = sfc.step(None, "first", own, initialStep=True)
    sfc.step(sfc.transition(first, tag("connection", refLocalId=sfc.read("GVL.go"))), "second")
    actions = tag("actions", *(tag("action", body(f"log := log * 10 + {digit};"), name=name)
                               for digit, name in enumerate(("enter", "stay", "leave"), 1)))
    mixed = tag("MixedAttrsVarList", variables("globalVars", "n:INT, go:BOOL"),
                variables("globalVars", "offset:INT=2", constant=True))
    task = tag("task", tag("pouInstance", name="main", typeName=""), tag("pouInstance", name="chart", typeName=""),
               added("tasksettings", tag("TaskSettings", KindOfTask="Cyclic", Interval="20", IntervalUnit="ms")),
               name="MainTask", interval="PT0S", priority=1)
    main = pou("main", variables("localVars", "counter:Counter, source:ISource, rest size:INT"), fbd)
    application = tag("resource", task,
                      variables("globalVars", "n offset:INT, go:BOOL", added("mixedattrsvarlist", mixed), name="GVL"),
                      added("pou", main),
                      added("pou", pou("chart", variables("localVars", "log:DINT"), sfc, actions)),
                      added("pou", counter), added("interface", interface), name="Application")
    expected = {"n": "11 12 13 14", "rest": "0 0 24 26", "log": "12 122 1222 12223", "first.T": "0 20 40 40",
                "size": "4 4 4 4"}
    assert simulate(stc, project(additions=added("application", application)), {"go": "0 0 1 1"}, expected) == expected


def ladder_project(draw, declarations="a b:BOOL, n:INT, delay:TON, button@%IX0.0:BOOL", language="LD"):
    """The sheet's first element is on line 5."""
    sheet = Sheet(language)
    draw(sheet)
    return project(pou("main", variables("localVars", declarations), sheet))


@pytest.mark.parametrize("draw, line, words", [
    (lambda s: s.coil(s.rung(), "missing"), 6, ["coil 2 (missing) of POU main", "`missing`"]),
    (lambda s: s.coil(s.rung(), "button"), 6, ["coil 2 (button)", "input"]),
    (lambda s: s.coil(s.contact(s.rung(), "n"), "a"), 6, ["contact 2 (n)"]),
    (lambda s: s.coil(None, "a"), 5, ["coil 1 (a)", "not connected", "[bad-drawing]"]),
    (lambda s: s.coil(9, "a"), 5, ["`9`", "[bad-drawing]"]),
    (lambda s: s.coil(s.rung(), "a", storage="toggle"), 6, ["`toggle`", "[bad-xml]"]),
    (lambda s: s.coil(s.rung(), "???"), 6, ["names no variable"]),
    (lambda s: s.add("vendorElement"), 5, ["vendorElement 1 of POU main", "[unsupported-element]"]),
    (lambda s: s.add("jump", point(s.rung()), label="nowhere"), 6, ["`nowhere`"]),
    (lambda s: s.coil(s.add("continuation", name="far"), "a"), 5, ["no connector"]),
    (lambda s: s.block("NOT", {"IN": 1}), 5, ["block 1 (NOT)", "[wire-loop]"]),
    (lambda s: s.coil((s.block("TON", {}, "Q", instanceName="delay"), "DONE"), "a"), 6, ["no output `DONE`"]),
    (lambda s: s.block("TOF", {}, "Q", instanceName="delay"), 5, ["`TOF`", "`TON`"]),
    (lambda s: s.coil(s.block("Nowhere", {"IN": s.rung()}), "a"), 6, ["`Nowhere`"]),
])
def test_bad_drawing_gets_one_error(stc, draw, line, words):
    stc.write("p/plc.xml", ladder_project(draw))
    message = stc("check", "p", status=1).stderr
    assert message.count("error:") == 1 and f"plc.xml:{line}:" in message
    assert all(word in message for word in words), message


@pytest.mark.parametrize("xml, words", [
    (project(pou("main", "", text("ST", "")))[:-12], "not well-formed"),
    (project(pou("main", variables("localVars", "n:INT"), text("ST", "n := 1;\nn := lost;"))), "plc.xml:5:6"),
    (project(pou('a");system("', "", text("ST", ""))), "is no name"),
    (project(pou("main", "", text("ST", ""), kind="class")), "`pouType`"),
    (project(pou("main", "", text("ST", "{{ if (a) { b(); } }}"))), "C code"),
    (ladder_project(lambda s: s.transition(s.step(None, "one", initialStep=True), "a"), language="SFC"),
     "nothing follows"),
    (project(pou("main", "", tag("UML"))), "`<UML>`"),
    (project(pou("main", "", text("ST", ";") + added("cfc", tag("CFC")))), "one language"),
    (project(pou("main", "", "<a>" * 100_000 + "</a>" * 100_000)), "nested more than"),
    (project().replace("\n", '\n<!DOCTYPE project [<!ENTITY a "b">]>', 1), "entities"),
    (ladder_project(lambda s: s.step(s.step(None, "one", initialStep=True), "two"), language="SFC"), "must alternate"),
], ids=lambda value: value[:16])
def test_bad_file_gets_one_error(stc, xml, words):
    stc.write("p/plc.xml", xml)
    message = stc("check", "p", status=1).stderr
    assert message.count("error:") == 1 and words in message, message[:2000]


@pytest.mark.parametrize("kind, status, codes", [
    ("BOOL", 0, []), ("INT", 0, ["joined-numbers"]), ("WORD", 0, ["joined-numbers"]), ("REAL", 1, ["bad-drawing"])])
def test_two_wires_into_one_pin(stc, kind, status, codes):
    fbd = Sheet("FBD")
    fbd.write([fbd.read("a"), fbd.read("b")], "c")
    stc.write("p/plc.xml", project(pou("main", variables("localVars", f"a b c:{kind}"), fbd)))
    assert re.findall(r" \[([a-z-]+)\]$", stc("check", "p", status=status).stderr, re.MULTILINE) == codes


def test_an_action_may_be_an_element_or_a_bit(stc):
    sfc = Sheet("SFC")
    sfc.actions(sfc.step(None, "only", initialStep=True), ("N", "q[1]"), ("N", "w.3"))
    array = tag("array", tag("dimension", lower=0, upper=1), tag("baseType", tag("BOOL")))
    declared = variables("localVars", "go:BOOL, w:WORD", tag("variable", tag("type", array), name="q"))
    expected = {"q[1]": "1", "w": "8"}
    assert simulate(stc, project(pou("main", declared, sfc)), {"go": "0"}, expected) == expected


def test_failed_export_is_not_left_out(stc):
    (stc.sample("star-delta") / "plc.xml").write_text("")
    assert "plc.xml: error: the file is empty" in stc("check", "star-delta", status=1).stderr


def test_fault_names_the_box(stc):
    stc.write("p/plc.xml", ladder_project(lambda s: s.write(s.block("DIV", {"IN1": "5", "IN2": "n"}), "n")))
    message = stc("sim", "p", "--cycles", 1, status=3).stderr
    assert "plc.xml:7: fault" in message and "block 3 (DIV)" in message


def test_long_rung_needs_no_deep_stack(stc):
    def draw(sheet):
        power = sheet.rung()
        for _ in range(20_000):
            power = sheet.contact(power, "a")
        sheet.coil(power, "b")
    stc.write("p/plc.xml", ladder_project(draw))
    assert stc("check", "p").stderr == ""


@pytest.mark.parametrize("encoding", ["windows-1251", "utf-16"])
def test_declared_encoding(stc, encoding):
    xml = project(pou("main", variables("localVars", "n:INT"), text("ST", "n := 1; (* насос *) n := lost;")))
    stc.write("p/plc.xml", xml.replace("utf-8", encoding).replace("\n", "\r\n").encode(encoding))
    assert "(* насос *)" in stc("check", "p", status=1).stderr
