"""PLCopen XML as CODESYS 3 exports it: the order of charts and of CFC, flags, devices, and what is left out."""
import csv

import pytest
from plcopen_files import Sheet, added, point, pou, project, simulate, tag, text, variables

STEP_ATTRIBUTES = {"entry": "a6b08bd8-b696-47e3-9cbf-7408b61c9ff8", "active": "700a583f-b4d4-43e4-8c14-629c7cd3bec8",
                   "exit": "a2621e18-7de3-4ea6-ae6d-89e9e0b7befd", "longest": "b693554c-1b01-4a8d-afde-9e3a46f7465d"}


def export(*units, version="CODESYS V3.5 SP14", **parts):
    xml = project(*units, additions=added("projectstructure", tag("ProjectStructure")) + parts.pop("additions", ""),
                  **parts)
    return xml.replace("<types>", tag("fileHeader", productVersion=version) + "<types>")


def own(**attributes):
    return added("sfc/element", tag("attributes", *(tag("attribute", value, guid=STEP_ATTRIBUTES[name])
                                                    for name, value in attributes.items())))


def named(kind, **bodies):
    """A POU's actions or transitions, each ST or a drawing."""
    return tag(kind + "s", *(tag(kind, tag("body", text("ST", body) if isinstance(body, str) else str(body)), name=name)
                             for name, body in bodies.items()))


def settings(**used):
    flags = tag("Flags", *(tag(flag, Declare=True, Use=use) for flag, use in used.items()))
    return added("sfcsettings", tag("SFCSettings", tag("UseDefaults", "false"), flags))


def ring(*steps):
    """A chart of (name, condition, associations, attributes), whose last step jumps to its first."""
    sfc, last = Sheet("SFC"), None
    for name, condition, associations, attributes in steps:
        step = sfc.step(last, name, own(**attributes), initialStep=last is None)
        if associations:
            sfc.actions(step, *associations)
        last = sfc.transition(step, condition)
    sfc.add("jumpStep", point(last), targetName=steps[0][0])
    return sfc


def cfc(sheet):
    return text("ST", "") + added("cfc", str(sheet))


def through(sheet, source):
    """Each wire of a CFC passes a connector without a name."""
    return sheet.add("connector", sheet.wire(source), name="")


def task(name, *calls, interval="PT0.01S"):
    return tag("task", *(tag("pouInstance", name=call, typeName="") for call in calls), name=name, interval=interval,
               priority=1)


def device(name, *contents):
    return tag("configuration", tag("resource", *contents, name="Application"), name=name)


def test_charts_run_in_the_order_of_codesys(stc):
    digits = {name: f"log := log * 10 + {digit};" for digit, name in
              enumerate(("Leave", "Enter", "Stay", "Zulu", "Alpha"), 1)}
    order = pou("order", variables("localVars", "log:DINT, go:BOOL"),
                ring(("A", "go", [], {"exit": "Leave"}),
                     ("B", "TRUE", [("N", "Zulu"), ("N", "Alpha")], {"entry": "Enter", "active": "Stay"})),
                named("action", **digits))
    clear = pou("clear", "", text("ST", "order.log := 0;"))

    # The chart that extends has moved on when its caller does, and the other chart's R ends its S.
    extend = ring(("Idle", "TRUE", [], {}), ("Move", "TRUE", [("S", "valve")], {}),
                  ("Done", "done", [("N", "done")], {}))
    retract = ring(("Idle", "FALSE", [("R", "valve"), ("R", "done")], {}))
    cylinder = pou("Cylinder", variables("outputVars", "valve done:BOOL"), text("ST", ""),
                   named("action", Extend=extend, Retract=retract), settings(Reset=True), kind="functionBlock")
    press = pou("press", variables("localVars", "ram:Cylinder"),
                ring(("Down", "ram.done", [], {"active": "ram.Extend"}), ("Up", "TRUE", [], {"entry": "ram.Retract"})))
    homing = pou("homing", variables("localVars", "arm:Cylinder, n:INT"),
                 text("ST", "n := n + 1; arm.Extend(SFCReset := n = 3);"))

    counter = pou("Counter", variables("outputVars", "n:INT"), text("ST", ""), named("action", Up="n := n + 1;"),
                  kind="functionBlock")
    other = pou("other", variables("localVars", "count:Counter, SFCInit:BOOL=TRUE"),
                ring(("A", "TRUE", [("N", "count.Up")], {}), ("B", "FALSE", [], {})), settings(Init=False))

    timed = pou("timed", variables("localVars", "delay:TON"),
                ring(("A", tag("reference", name="Due"), [], {}), ("B", "TRUE", [], {})),
                named("transition", Due="delay(IN := A.X, PT := T#20ms); Due := delay.Q;"))
    late = pou("late", "", ring(("Slow", "FALSE", [], {"longest": "T#15ms"})),
               settings(Error=True, ErrorStep=True, QuitError=True))

    jumps = Sheet("SFC")
    fork = jumps.add("selectionDivergence", point(jumps.step(None, "Start", initialStep=True)))
    ends = [jumps.add("jumpStep", point(jumps.transition(fork, condition)), targetName=target)
            for condition, target in (("FALSE", "Start"), ("TRUE", "End"))]
    jumps.step(jumps.add("selectionConvergence", *map(point, ends)), "End")

    # Alternative branches may end in steps, and share the transition below.
    shared = Sheet("SFC")
    fork = shared.add("selectionDivergence", point(shared.step(None, "Start", initialStep=True)))
    ends = [shared.step(shared.transition(fork, condition), name)
            for condition, name in (("left", "One"), ("TRUE", "Two"))]
    below = shared.transition(shared.add("selectionConvergence", *map(point, ends)), "TRUE")
    shared.add("jumpStep", point(below), targetName="Start")

    # Each chart's condition reads its own step of that name.
    def waiting(time, output):
        sfc = Sheet("SFC")
        wait = sfc.step(None, "Wait", initialStep=True)
        done = sfc.transition(wait, tag("connection", refLocalId=sfc.read(f"Wait.T >= {time}")))
        sfc.actions(sfc.step(done, "Done"), ("N", output))
        return sfc
    twins = pou("twins", variables("localVars", "short long:BOOL"), text("ST", "First(); Second();"),
                named("action", First=waiting("T#10ms", "short"), Second=waiting("T#40ms", "long")))

    expected = {"order.log": "0 0 12354 54 0 0 0 0", "order.A.T": "0 10 10 0 10 20 30 40",
                "press.ram.valve": "0 1 1 0 0 1 1 0", "homing.arm.valve": "0 1 0 1 1 1 1 1",
                "other.count.n": "1 2 2 2 2 2 2 2", "timed.B.X": "0 0 0 1 0 0 0 1",
                "late.SFCError": "0 0 1 1 0 0 1 1", "late.SFCErrorStep": "  Slow Slow   Slow Slow",
                "branches.End.X": "0 1 1 1 1 1 1 1", "merge.One.X": "0 1 0 0 0 0 0 0", "merge.Two.X": "0 0 0 1 0 1 0 1",
                "twins.long": "0 0 0 0 0 1 1 1"}
    xml = export(clear, order, cylinder, press, homing, counter, other, timed, late, pou("branches", "", jumps),
                 pou("merge", variables("localVars", "left:BOOL"), shared), twins)
    scenario = {"order.go": "0 1 0 0 0 0 0 0", "late.SFCQuitError": "0 0 0 0 1 0 0 0", "left": "1 0 0 0 0 0 0 0"}
    assert simulate(stc, xml, scenario, expected) == expected


def test_a_step_name_of_two_charts_cannot_be_read_from_outside(stc):
    charts = named("action", One=ring(("Idle", "TRUE", [], {})), Two=ring(("Idle", "TRUE", [], {})))
    stc.write("plc.xml", export(pou("main", "", text("ST", "IF Idle.X THEN One(); END_IF;"), charts)))
    assert "[duplicate-step]" in stc("check", ".", status=1).stderr


def counting_cfc(box, store, copy):
    """n := n + 1, and below it copy := n, with these numbers."""
    sheet = Sheet("CFC")
    total = sheet.block("ADD", {"In1": through(sheet, "n"), "In2": through(sheet, "1")}, "Out1",
                        added("cfccalltype", tag("CallType", "operator")), executionOrderId=box)
    sheet.write(through(sheet, (total, "")), "n", executionOrderId=store)
    sheet.y = 50
    sheet.write(through(sheet, "n"), "copy", executionOrderId=copy)
    return pou("main", variables("localVars", "n copy:INT"), cfc(sheet))


def test_cfc_open_arrays_and_the_calls_of_tasks(stc):
    sheet = Sheet("CFC")
    latch = sheet.block("SR", {"SET1": through(sheet, "go"), "RESET": through(sheet, "")}, "Q1", instanceName="latch",
                        executionOrderId=1)
    sheet.write(through(sheet, (latch, "Q1")), "before", executionOrderId=0)
    sheet.write(through(sheet, (latch, "Q1")), "after", executionOrderId=2)
    product = sheet.block("MUL", {"EN": through(sheet, "go"), "In2": "6", "In3": "7"}, "ENO Out2",
                          added("cfccalltype", tag("CallType", "operator")), executionOrderId=3)
    sheet.write(through(sheet, (product, "")), "answer", executionOrderId=4)
    wires = pou("wires", variables("localVars", "latch:SR, go before after:BOOL, answer:INT"), cfc(sheet))

    marks = tag("Attributes", tag("Attribute", Name="variable_length_array", Value="ARRAY[*, *] OF INT"),
                tag("Attribute", Name="variable_length_array_original_scope", Value="Inout"))
    cells = tag("variable", tag("type", tag("pointer", tag("baseType", tag("INT")))), added("attributes", marks),
                name="cells")
    corner = pou("Corner", tag("returnType", tag("DINT")) + tag("inputVars", cells),
                 text("ST", "Corner := UPPER_BOUND(cells, 2); cells[1, Corner] := 9;"), kind="function")
    grid = tag("array", tag("dimension", lower=1, upper=2), tag("dimension", lower=0, upper=3),
               tag("baseType", tag("INT")))
    twice = pou("twice", variables("localVars", "calls last:DINT, cell:INT")
                + tag("localVars", tag("variable", tag("type", grid), name="grid")),
                text("ST", "calls := calls + 1; last := Corner(grid); cell := grid[1, 3];"),
                named("action", Bonus="calls := calls + 100;"))

    tasks = task("Main", "main", "wires", "twice", "twice", "twice.Bonus")
    expected = {"main.n": "1 2 3", "copy": "0 1 2", "before": "0 0 1", "after": "0 1 1", "answer": "0 42 42",
                "calls": "102 204 306", "last": "3 3 3", "cell": "9 9 9"}
    xml = export(counting_cfc(1, 2, 0), wires, corner, twice, configurations=device("Plc", tasks))
    assert simulate(stc, xml, {"go": "0 1 0"}, expected) == expected


def test_cfc_with_stale_numbers_runs_by_data_flow(stc):
    xml = export(counting_cfc(3, 2, 1), version="CODESYS V3.5 SP16 Patch 2")
    assert simulate(stc, xml, {"main.n": "5"}, ["copy"]) == {"copy": "6"}


@pytest.mark.parametrize("version, numbers, warning", [
    ("CODESYS V3.5 SP14", (1, 2, 0), ""),
    ("CODESYS V3.5 SP14", (2, 1, 3), "numbered after an element that it feeds"),
    ("3.5.17.0", (1, 2, 3), ""),
    ("3.5.17.0", (2, 1, 3), "runs it by data flow"),
    ("3.5.17.0", (2, 3, 1), "runs the CFC by its numbers"),
])
def test_an_order_in_doubt_draws_a_warning(stc, version, numbers, warning):
    stc.write("plc.xml", export(counting_cfc(*numbers), version=version))
    messages = stc("check", ".").stderr
    assert warning in messages and messages.count("warning:") == bool(warning)


def test_one_device_is_built(stc):
    def running(code):
        return task("Main", "PLC_PRG"), added("pou", pou("PLC_PRG", "", text("ST", code)))
    stc.write("plc.xml", export(configurations=device("Mixer", *running(";")) + device("Filler", *running("lost();"))))
    assert "the devices Mixer, Filler" in stc("check", ".").stderr
    assert "`lost`" in stc("check", ".", "--device", "Filler.Application", status=1).stderr
    # The build of one device must not pass for that of the other.
    stc.build(".", "--device", "Mixer")
    assert "`lost`" in stc("build", ".", "--device", "Filler", status=1).stderr
    assert "choose one of: Mixer, Filler" in stc("check", ".", "--device", "Oven", status=1).stderr
    stc.write("stc.toml", 'device = "mixer"')
    assert "warning" not in stc("check", ".").stderr


def test_what_is_left_out_is_named(stc):
    def built(**properties):
        return added("buildproperties", tag("BuildProperties", *(tag(*item) for item in properties.items())))
    mapping = tag("Device", tag("Parameter", tag("Mapping", "Application.PLC_PRG.start")))
    parts = [task("Main", "PLC_PRG"), task("VISU_TASK", "VisuElems.Visu_Prg"), task("Bus", "Master.Bus_Task"),
             added("recipemanager", tag("RecipeManager"))]
    stc.write("plc.xml", export(pou("PLC_PRG", "", text("ST", "")),
                                pou("Old", "", text("ST", "lost();"), built(ExcludeFromBuild="true")),
                                pou("Native", "", text("ST", ""), built(ExternalImplementation="true"),
                                    kind="functionBlock"),
                                configurations=device("Plc", *parts)
                                + tag("configuration", added("Device", mapping), name="Master")))
    messages = stc("check", ".").stderr
    words = ["`VisuElems.Visu_Prg`", "`Master.Bus_Task`", "`<RecipeManager>`", "`Native`",
             "I/O mapping of `Application.PLC_PRG.start`"]
    assert all(word in messages for word in words) and messages.count("warning:") == len(words), messages


def test_mapped_channels_are_inputs_and_outputs(stc):
    def channel(direction, kind, *mapping):
        return tag("Parameter", tag("Attributes", channel=direction), tag("Mapping", *mapping), type=kind)

    def elements(prefix, *targets):
        return [tag("Element", target, name=f"{prefix}{number}") for number, target in enumerate(targets)]
    rack = tag("Device", tag("HostParameterSet", *(
        channel("input", "localTypes:Bits", *elements("Bit", "Application.PLC_PRG.start", "fresh")),
        channel("input", "std:ARRAY[0..1] OF WORD",
                *elements("_", "Application.GVL.level", "Application.GVL.levels[1]")),
        channel("output", "std:BYTE", *elements("Bit", "Application.lamp", "Application.PLC_PRG.latch.Q1")),
        channel("output", "std:WORD", "Application.GVL.levels[0]"),
        channel("input", "localTypes:Drive", "status"),
        channel("input", "std:BIT", "Other.GVL.door"))))
    pair = tag("array", tag("dimension", lower=0, upper=1), tag("baseType", tag("INT")))
    levels = tag("variable", tag("type", pair), name="levels")
    code = "latch(SET1 := start); lamp := fresh; levels[0] := level + levels[1];"
    main = pou("PLC_PRG", variables("localVars", "start:BOOL, latch:SR"), text("ST", code))
    plc = device("Plc", task("Main", "PLC_PRG"),
                 variables("globalVars", "lamp:BOOL, level:INT", levels, name="GVL"))
    stc.write("plc.xml", export(main, configurations=plc + tag("configuration", added("Device", rack), name="Rack")))
    stc.write("in.csv", "cycle,PLC_PRG.start,fresh,level,GVL_levels_1\n0,1,0,5,2\n1,0,1,5,65535\n")
    done = stc("sim", "plc.xml", "--cycles", 2, "--inputs", "in.csv")
    rows = list(csv.DictReader(done.stdout.splitlines()))
    assert [(row["lamp"], row["PLC_PRG_latch_Q1"], row["GVL_levels_0"]) for row in rows] == [("0", "1", "7"),
                                                                                             ("1", "1", "4")]
    assert done.stderr.count("warning:") == 2, done.stderr
    assert "mapping of `status`" in done.stderr and "mapping of `Other.GVL.door`" in done.stderr


@pytest.mark.parametrize("parts, words", [
    ({"types": tag("dataType", name="Bare")}, "plc.xml:3:19: error: `<dataType>` has no `<baseType>`"),
    ({"configurations": tag("configuration", tag("program", name="p"), name="c")}, "write `<pouInstance>`"),
])
def test_slips_in_xml_that_was_written_by_hand(stc, parts, words):
    stc.write("plc.xml", project(pou("main", "", text("ST", ";")), **parts))
    messages = stc("check", "plc.xml", status=1).stderr
    assert words in messages and messages.count("error:") == 1, messages


def test_libraries_and_defines(stc):
    listed = added("libraries", tag("Libraries", tag("Library", Name="#Util", Namespace="U"),
                                    tag("Library", Name="#IoStandard", Namespace="IoStandard", SystemLibrary=True),
                                    tag("Library", Name="CAA File, 3.5.17.0 (CAA)", Namespace="FILE")))
    defines = added("buildproperties", tag("BuildProperties", tag("CompilerDefines", "SMALL, LOGGING")))
    code = "U.EXTRACT(1, 0); {IF defined (LOGGING)} FILE.Flush(); FILE.Close(); {END_IF}"
    stc.write("plc.xml", export(pou("PLC_PRG", "", text("ST", code)),
                                configurations=device("Plc", task("Main", "PLC_PRG"), listed, defines)))
    messages = stc("check", ".", status=1).stderr
    assert messages.count("error:") == 1 and "the library CAA File, which" in messages, messages
    assert "EXTRACT`" not in messages


def test_a_simultaneous_branch_that_jumps_draws_a_warning(stc):
    sfc = Sheet("SFC")
    fork = sfc.add("simultaneousDivergence", point(sfc.transition(sfc.step(None, "Start", initialStep=True), "TRUE")))
    away = sfc.add("jumpStep", point(sfc.transition(sfc.step(fork, "Loop"), "FALSE")), targetName="Loop")
    join = sfc.add("simultaneousConvergence", point(sfc.step(fork, "Work")), point(away))
    sfc.step(sfc.transition(join, "TRUE"), "End")
    stc.write("plc.xml", export(pou("main", "", sfc)))
    assert "waits only for the others" in stc("check", ".").stderr
