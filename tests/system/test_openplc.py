"""Projects of the OpenPLC editor. A drawing must give the trace of the ST that the editor makes of it."""
import json
import random
import re
import socket
import struct

import pytest
from openplc_files import Rung, diagram, editor_xml, generated, ladder, project_json, variable
from plcopen_files import Sheet, point, pou, tag, variables
from running import PATIENT, Plc, ask, free_port

QUICK = "--cxx-flags=-O0"


def codes(stc, *words, status=0):
    return re.findall(r"\[([a-z-]+)\]$", stc("check", *words, status=status).stderr, re.M)


def assert_same_trace(stc, drawing, text, inputs, watched):
    """On random inputs, in which each watched variable must change."""
    chance = random.Random(1)
    rows = [f"{cycle}," + ",".join(str(chance.randrange(2)) for _ in inputs.split(",")) for cycle in range(400)]
    stc.write("inputs.csv", f"cycle,{inputs}\n" + "\n".join(rows) + "\n")
    options = ["--inputs", "inputs.csv", "--watch", watched, QUICK]
    trace = stc.trace(drawing, *options)
    assert trace == stc.trace(text, *options)
    assert [name for name in watched.split(",") if len({row[name] for row in trace}) < 2] == []


def test_a_ladder_runs_like_its_generated_text(stc):
    sheet = Sheet("LD")
    shared = sheet.contact(sheet.contact(sheet.rung(), "armed"), "a")
    sheet.coil(shared, "armed", storage="reset")
    sheet.coil(shared, "late", y=350)
    sheet.coil(sheet.contact(sheet.rung(), "b"), "armed", storage="set")
    # No coil needs this box, so it runs after the coil that reads it.
    sheet.block("R_TRIG", {"CLK": sheet.contact(sheet.rung(), "a")}, "Q", instanceName="rise")
    sheet.coil(sheet.contact(sheet.rung(), "rise.Q"), "seen")
    compare = sheet.block("GT", {"EN": sheet.contact(sheet.rung(), "c", edge="rising"), "IN1": "2", "IN2": "1"})
    sheet.coil((compare, "OUT"), "greater")
    sheet.coil(None, "spare")
    stc.write("p/plc.xml", editor_xml(pou("main", variables(
        "localVars", "a b c armed late seen greater spare:BOOL, rise:R_TRIG"), sheet)))
    stc.write("p/program.st", generated("a, b, c, armed, late, seen, greater, out : BOOL; rise, edge : R_TRIG;", """
        IF a AND armed THEN armed := FALSE; END_IF;
        IF b THEN armed := TRUE; END_IF;
        late := a AND armed;
        seen := rise.Q;
        edge(CLK := c);
        out := GT(EN := edge.Q, IN1 := 2, IN2 := 1);
        greater := out;
        rise(CLK := a);"""))
    assert sorted(codes(stc, "p")) == ["ignored-construct", "ignored-file"]
    assert_same_trace(stc, "p", "p/program.st", "a,b,c", "armed,late,seen,greater")


def test_a_chart_runs_like_its_generated_text(stc):
    sheet = Sheet("SFC")

    def wired(step, source):
        return sheet.transition(step, point(source))

    rise = sheet.block("R_TRIG", {"CLK": "a"}, "Q", instanceName="rise")
    both = sheet.block("AND", {"IN1": (rise, "Q"), "IN2": "b"})
    plain = sheet.contact(sheet.rung(), "c")
    mixed = sheet.contact(sheet.contact(sheet.rung(), "b", edge="falling"), "c")
    idle = sheet.step(None, "idle", initialStep=True)
    fill = sheet.step(wired(idle, (both, "OUT")), "fill")
    drain = sheet.step(wired(fill, plain), "drain")
    sheet.add("jumpStep", point(wired(drain, mixed)), targetName="idle")
    sheet.actions(fill, ("N", "Twice"), ("N", "More"))
    actions = tag("actions", *(tag("action", tag("body", tag("ST", code)), name=name) for name, code in
                               [("More", "n := n + 1;"), ("Twice", "n := n * 2 MOD 101;")]))
    stc.write("p/plc.xml", editor_xml(pou("main", variables("localVars", "a b c:BOOL, n:INT, rise:R_TRIG"), sheet,
                                          actions)))
    stc.write("p/build/generated_plc.st", generated("a, b, c, out : BOOL; n : INT; rise : R_TRIG; fall : F_TRIG;", """
        INITIAL_STEP idle: COMPUTE_FUNCTION_BLOCKS(S); END_STEP
        ACTION COMPUTE_FUNCTION_BLOCKS: rise(CLK := a); out := AND(rise.Q, b); fall(CLK := b); END_ACTION
        TRANSITION FROM idle TO fill := out; END_TRANSITION
        STEP fill: Twice(N); More(N); END_STEP
        ACTION Twice: n := n * 2 MOD 101; END_ACTION
        ACTION More: n := n + 1; END_ACTION
        TRANSITION FROM fill TO drain := c; END_TRANSITION
        STEP drain: END_STEP
        TRANSITION FROM drain TO idle := c AND fall.Q; END_TRANSITION"""))
    assert codes(stc, "p") == []
    assert_same_trace(stc, "p", "p/build/generated_plc.st", "a,b,c", "idle.X,fill.X,drain.X,n")


@pytest.mark.parametrize("body, first", [("lower := a; upper := lower;", "lower"),
                                         ("upper := lower; lower := a;", "upper")])
def test_coils_follow_the_file_only_where_the_generated_text_does(stc, body, first):
    sheet = Sheet("LD")
    sheet.coil(sheet.contact(sheet.rung(), "a"), "lower", y=900)
    sheet.coil(sheet.contact(sheet.rung(), "lower"), "upper")
    stc.write("p/plc.xml", editor_xml(pou("main", variables("localVars", "a:BOOL=TRUE, lower upper:BOOL"), sheet)))
    stc.write("p/build/plc.st", generated("a, lower, upper : BOOL;", body))
    rows = stc.trace("p/plc.xml", "--cycles", 1, "--watch", "upper", QUICK)
    assert rows[0]["upper"] == ("1" if first == "lower" else "0")


def test_the_dialect_moves_no_pin(stc):
    stc.write("p/plc.xml", editor_xml(pou("main", variables(
        "localVars", "speed@%QW0:INT, lamp@%QX0.3 horn@%QX4.0 eye@%IX3.0:BOOL, code@%QB3 dial@%IB0:BYTE"),
        tag("ST", "speed := 1; lamp := eye; horn := eye; code := dial;"))))
    assert stc("io", "p", "--csv").stdout == stc("io", "p", "--csv", "--dialect", "standard").stdout
    assert "`instance0.speed.3` gets no pin" in stc("io", "p").stderr
    stc("io", "p", "--lock", "--dialect", "standard")
    assert stc("io", "p", "--csv").stdout == stc("io", "p", "--csv", "--dialect", "standard").stdout
    assert codes(stc, "p") == ["assumed-dialect"]


def test_each_size_has_its_own_table_on_modbus(stc):
    port = free_port()
    stc.write("p/stc.toml", f'dialect = "openplc"\n{PATIENT}\n[modbus.server]\nport = {port}\n'
                            'writable_registers = ["1024"]\n')
    stc.write("p/main.st", """
        PROGRAM main
          VAR
            eye AT %IX0.0 : BOOL := TRUE; level AT %IW0 : INT := 6; lamp AT %QX0.1 : BOOL; speed AT %QW0 : INT;
            wanted AT %MW0 : INT := 4; total AT %MD0 : DINT := 16#10002; big AT %ML0 : LINT := 3;
          END_VAR
          lamp := TRUE; speed := wanted;
        END_PROGRAM""")
    with Plc(stc.build("p", QUICK)) as plc, socket.create_connection(("127.0.0.1", port), 30) as client:
        def read(function, address, count):
            return ask(client, struct.pack(">BHH", function, address, count))[2:]

        ask(client, struct.pack(">BHH", 6, 1024, 8))
        plc.await_value("speed", 8)
        assert [read(1, 0, 8), read(2, 0, 8), read(4, 0, 1), read(3, 0, 1)] == [b"\2", b"\1", b"\0\6", b"\0\x08"]
        assert [read(3, 2048, 2), read(3, 4096, 4)] == [b"\0\1\0\2", bytes(7) + b"\3"]
        assert [plc.get(name) for name in ("%QX0.3", "%MW1", "%MD0")] == ["0", "0", "65538"]


def test_an_extension_declares_globals_unless_the_project_does(stc):
    stc.write("p/plc.xml", editor_xml(pou("main", variables("externalVars", "level gain:INT"),
                                          tag("ST", "level := level * gain;"))))
    stc.write("p/own.st", "VAR_GLOBAL gain : INT := 3; END_VAR")
    stc.write("p/c_0@c_ext/cfile.xml", tag("CFile", tag(
        "variables", tag("variable", name="level", type="INT", initial=5), tag("variable", name="gain", type="INT")),
        tag("sketch", "<p>level = measure();</p>")))
    stc.write("p/c_0@c_ext/confnode.xml", "<CExtension/>")
    stc.write("p/modbus_0@modbus/confnode.xml", "<ModbusRoot/>")
    assert codes(stc, "p") == codes(stc, "p/plc.xml") == ["ignored-construct", "ignored-file"]
    assert stc.trace("p", "--cycles", 1, "--watch", "level", QUICK)[0]["level"] == "15"


def test_a_folder_of_several_projects_gets_one_message(stc):
    for name in ("one", "two"):
        stc.write(f"p/{name}.xml", editor_xml(pou("main", "", tag("ST", ";"))))
        stc.write(f"p/{name}.st", generated("", ";"))
    assert codes(stc, "p", status=1) == ["ambiguous-project"]


def test_a_second_program_of_the_same_name_is_no_copy(stc):
    stc.write("p/plc.xml", editor_xml(pou("main", "", tag("ST", ";"))))
    stc.write("p/mine.st", "PROGRAM main ; END_PROGRAM")
    assert "duplicate-name" in codes(stc, "p", status=1)


def test_a_truncated_drawing_gets_one_error_beside_its_copies(stc):
    stc.write("p/plc.xml", editor_xml(pou("main", "", tag("ST", ";")))[:-40])
    for name in ("one", "two"):
        stc.write(f"p/{name}.st", generated("", ";"))
    assert sorted(codes(stc, "p", status=1)) == ["bad-xml", "ignored-file", "ignored-file"]


def test_an_array_may_be_the_name_of_a_type(stc):
    def check(kind, status):
        interface = tag("localVars", tag("variable", tag("type", tag("derived", name=kind)), name="table"))
        stc.write("plc.xml", editor_xml(pou("main", interface, tag("ST", "table[9, 2] := 'a';"))))
        return codes(stc, "plc.xml", status=status)

    assert check("ARRAY [0..9, 1..2] OF STRING[4]", 0) == []
    assert check("ARRAY [0..8, 1..2] OF STRING", 1) == ["out-of-range"]
    assert check("ARRAY [9] OF STRING", 1) == ["syntax"]


def write_version_4(stc):
    latch, timer, edge = Rung(), Rung(), Rung()
    branch = latch.add("parallel", source=latch.rail())
    joined = latch.add("parallel", source=[latch.contact(branch, "a"), latch.contact(branch, "motor")])
    latch.coil(latch.contact(joined, "b", "negated"), "motor", y=500)
    delay = timer.block("TON", "delay", IN=timer.contact(timer.rail(), "motor"),
                        PT=timer.add("variable", "T#200ms", variant="input"))
    timer.add("variable", "", (delay, "ET"), variant="output")
    timer.coil((delay, "Q"), "idle", "negated")
    count = edge.block("Counter", "counter", ["total"], EN=edge.contact(edge.rail(), "c", "risingEdge"),
                       total=edge.add("variable", "total", variant="input"))
    edge.add("variable", "doubled", (count, "doubled"), variant="output")
    edge.coil((count, "ENO"), "held", "set")
    edge.coil(edge.contact(edge.rail(), "b", "fallingEdge"), "held", "reset", y=100)
    stc.write("p/pous/programs/main.ld", ladder("""PROGRAM main
        VAR
          a : BOOL AT %IX0.0; b : BOOL AT %IX0.1; c : BOOL AT %IX0.2; motor : BOOL AT %QX0.0; idle, held : BOOL;
          delay : TON; counter : Counter; doubled : INT;
        END_VAR
        VAR_EXTERNAL total : INT; END_VAR""", latch, timer, edge))

    sheet = Rung()
    added = sheet.block("ADD", IN1=sheet.add("input-variable", "total"), IN2=sheet.add("input-variable", "recipe.dose"))
    sheet.add("connector", "sum", sheet.add("inout-variable", "total", (added, "OUT")))
    twice = sheet.block("Twice", n=sheet.add("continuation", "sum"))
    sheet.add("output-variable", "doubled", (twice, "OUT"), y=50)
    sheet.add("comment")
    stc.write("p/pous/function-blocks/Counter.fbd", '(* Adds {"a dose"}. *)\n' + diagram(
        "FUNCTION_BLOCK Counter VAR_IN_OUT total : INT; END_VAR VAR_OUTPUT doubled : INT; END_VAR", sheet))
    stc.write("p/pous/functions/Twice.json", json.dumps({"type": "function", "data": {
        "name": "Twice", "returnType": "INT", "variables": [variable("n", "int", **{"class": "input"})],
        "body": {"language": "il", "value": "LD n\nMUL factors[1]\nST Twice"}}}))
    stc.write("p/pous/programs/spare.st", "PROGRAM spare total := 0; END_PROGRAM")
    stc.write("p/project.json", project_json(
        [variable("total", "int", initialValue="7"), variable("recipe", "Recipe_t"), variable("factors", "Table")],
        dataTypes=[
            {"name": "Mode", "derivation": "enumerated", "values": [{"description": "slow"}, {"description": "fast"}],
             "initialValue": "fast"},
            {"name": "Table", "derivation": "array", "baseType": {"value": "int"}, "initialValue": "[1, 2]",
             "dimensions": [{"dimension": "0..1"}]},
            {"name": "Recipe_t", "derivation": "structure", "variable": [
                variable("dose", "int", initialValue={"simpleValue": {"value": "3"}}), variable("speed", "Mode")]}]))


def test_version_4_runs_like_the_same_text(stc):
    write_version_4(stc)
    stc.write("text.st", generated(
        "a, b, c, motor, idle, held : BOOL; delay : TON; rise : R_TRIG; fall : F_TRIG; "
        "doubled : INT; total : INT := 7;",
        """motor := (a OR motor) AND NOT b;
        delay(IN := motor, PT := T#200ms);
        idle := NOT delay.Q;
        rise(CLK := c);
        IF rise.Q THEN total := total + 3; doubled := total * 2; held := TRUE; END_IF;
        fall(CLK := b);
        IF fall.Q THEN held := FALSE; END_IF;""").replace("T#20ms", "T#100ms"))
    assert codes(stc, "p") == codes(stc, "p/project.json") == ["program-never-runs"]
    assert_same_trace(stc, "p", "text.st", "a,b,c", "motor,idle,held,total,instance0.doubled")
    assert "main.motor" in stc("io", "p").stdout


def test_version_4_names_what_it_leaves_out(stc):
    stc.write("p/project.json", project_json(libraries=[{"name": "oscat-basic"}]))
    stc.write("p/pous/programs/main.st", "PROGRAM main VAR filter : Smooth; END_VAR filter(raw := 1); END_PROGRAM")
    for name, code in [("Smooth.cpp", "void loop() { raw++; }"), ("Script.py", "def block_loop():\n    pass")]:
        stc.write(f"p/pous/function-blocks/{name}",
                  f"FUNCTION_BLOCK {name.split('.')[0]}\nVAR_INPUT\n  raw : INT;\nEND_VAR\n{code}\nEND_FUNCTION_BLOCK")
    stc.write("p/devices/remote/rack.json", '{"name": "rack", "protocol": "modbus-tcp"}')
    stc.write("p/devices/servers/off.json", '{"protocol": "modbus-tcp", "modbusSlaveConfig": {"enabled": false}}')
    stc.write("p/devices/pin-mapping.json", "[]")
    messages = re.findall(r"^p/(\S+?):.*warning", stc("check", "p").stderr, re.M)
    assert sorted(messages) == ["devices/remote/rack.json", "pous/function-blocks/Script.py",
                                "pous/function-blocks/Smooth.cpp", "project.json"]
    assert "undefined-external" in stc("build", "p", status=1).stderr


def test_a_global_keeps_its_flag(stc):
    stc.write("p/project.json", project_json([variable("hours", "int", flag="retain"),
                                              variable("step", "int", flag="constant", initialValue="2")]))
    stc.write("p/pous/programs/main.st", "PROGRAM main hours := hours + step; END_PROGRAM")
    options = ["--cycles", 1, "--watch", "hours", "--retain", "store", QUICK]
    assert [stc.trace("p", *options)[0]["hours"] for _ in range(2)] == ["2", "4"]
    stc.write("p/pous/programs/main.st", "PROGRAM main step := 1; END_PROGRAM")
    assert "constant" in stc("check", "p", status=1).stderr


def test_version_4_warns_of_doubtful_rungs(stc):
    lost, latches, harmless, chain = Rung(), Rung(), Rung(), Rung()
    lost.add("parallel", source=lost.contact(lost.rail(), "guard"))
    lost.add("input-variable")
    for rung, first, second in [(latches, "armed", "lamp"), (harmless, "lamp", "armed")]:
        armed = rung.contact(rung.rail(), "armed")
        rung.coil(armed, first, "reset")
        rung.coil(armed, second, "reset", y=100)
    power = chain.rail()
    for source, target in [("raw", "middle"), ("middle", "result")]:
        box = chain.block("MOVE", EN=power, IN=chain.add("variable", source, variant="input"))
        chain.add("variable", target, (box, "OUT"), y=40, variant="output")
        power = (box, "ENO")
    chain.coil(power, "lamp")
    stc.write("p/pous/programs/main.ld", ladder(
        "PROGRAM main VAR guard, armed, lamp : BOOL; raw, middle, result : INT; END_VAR",
        lost, latches, harmless, chain))
    assert "no project.json gives this program its task" in stc("check", "p").stderr
    stc.write("p/project.json", project_json(dataTypes=[
        {"name": "Mode", "derivation": "enumerated", "values": [{"description": "slow"}], "initial": "slow"}]))
    assert sorted(re.findall(r"warning: (.*?)(?: of POU|, so)", stc("check", "p").stderr)) == [
        "in contact (armed) in rung 2", "in contact (guard) in rung 1", "in input-variable in rung 1",
        "in variable (middle) in rung 4", "stc does not know the setting `initial` of `Mode`"]


@pytest.mark.parametrize("file, old, new, message", [
    ("pous/programs/main.ld", '"negated"', '"toggle"', "contact (b) in rung 1 of POU main: stc does not know"),
    ("pous/programs/main.ld", '"type": "parallel"', '"type": "jump"', "cannot translate this element"),
    ("pous/programs/main.ld", '"source": "contact_2"', '"source": "lost"', "ends at `lost`"),
    ("pous/programs/main.ld", '"name": "a"', '"name": ""', "names no variable"),
    ("pous/programs/main.ld", '"edges"', '"links"', "the list `edges` is missing"),
    ("pous/function-blocks/Counter.fbd", '"sum"', '"other"', "no connector has its name"),
    ("pous/functions/Twice.json", '"il"', '"sfc"', "language `sfc`"),
    ("project.json", '"data": {', '"data" {', "not well-formed"),
    ("project.json", '"location": ""', '"flag": "kept"', "`kept` is no flag"),
    ("project.json", '"Cyclic"', '"Interrupt"', "triggered by `Interrupt`"),
    ("project.json", '"location": ""', '"location": "door"', "`door` is no address"),
])
def test_version_4_refuses(stc, file, old, new, message):
    write_version_4(stc)
    path = stc.folder / "p" / file
    path.write_text(path.read_text().replace(old, new, 1))
    errors = [line for line in stc("check", "p", status=1).stderr.splitlines() if ": error: " in line]
    assert len(errors) == 1 and errors[0].startswith(f"p/{file}:") and message in errors[0]
