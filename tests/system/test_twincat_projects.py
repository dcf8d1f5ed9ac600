"""Reading TwinCAT projects: sources, tasks, libraries and drawings."""
import pytest
from twincat_files import (BY_DATA_FLOW, box, branch, cfc, coils, contact, declaration, drawing, execute, line_of,
                           method, network, part, plc_object, pou, reference, task, write_project)

QUICK = "--cxx-flags=-O0"


def main(variables, body, *parts):
    return pou("PROGRAM", "MAIN", f"VAR {variables} END_VAR", body, *parts) | task("PlcTask", "MAIN")


def errors(done):
    return [line for line in done.stderr.splitlines() if ": error: " in line]


def test_every_kind_of_source_runs_in_its_task(stc):
    size = part("Property", "Size", "PROPERTY Size : INT", None,
                part("Get", "Get", "PUBLIC", "Size := kept + 1; // no line end follows"),
                part("Set", "Set", "PUBLIC\nVAR twice : INT; END_VAR", "twice := 2 * Size; kept := twice;"))
    files = (
        pou("FUNCTION_BLOCK", "FB_Box", "IMPLEMENTS I_Box VAR kept : INT; END_VAR", "", size,
            method("Open", "Open := E_Lid.open;", ": E_Lid"), method("Draft", "not ST at all"))
        | {"I_Box.TcIO": plc_object(part("Itf", "I_Box", "INTERFACE I_Box", None, method("Open", None, ": E_Lid"),
                                         part("Property", "Size", "PROPERTY Size : INT", None,
                                              part("Get", "Get", "", None))))}
        | {"E_Lid.TcTLEO": plc_object(part("EnumerationTextList", "E_Lid", "TYPE E_Lid : (shut, open := 7); END_TYPE",
                                           None))}
        | declaration("DUT", "ST_Pair", "TYPE ST_Pair : STRUCT a : INT := 3; END_STRUCT END_TYPE")
        | {"other name.TcGVL": plc_object(part("GVL", "GVL", "VAR_GLOBAL pair : ST_Pair; END_VAR", None))}
        | main("b : FB_Box; i : I_Box; size, lid, mode, scans : INT;",
               "i := b; b.Size := GVL.pair.a; size := i.Size; lid := i.Open(); Count();\n"
               "{IF defined(FAST)} mode := 1; {ELSE} mode := 2; {END_IF}",
               part("Action", "Count", None, "scans := scans + 1;"))
        | pou("PROGRAM", "SLOW", "VAR n : INT; END_VAR", "n := n + 1;") | task("Slow", "SLOW", microseconds=30000)
        | pou("FUNCTION", "F_Unused", ": INT", "F_Unused := nothing +;"))
    stc.write("plc/Odd (1)/x.TcDUT", declaration("DUT", "x", "TYPE T_Odd : INT; END_TYPE")["x.TcDUT"])
    items = ('<Compile Include="ODD %281%29\\X.tcdut" /><Compile Include="Old\\Gone.TcPOU" />'
             '<Compile Include="Gone.TcPOU"><ExcludeFromBuild>true</ExcludeFromBuild></Compile>'
             '<Folder Include="old"><ExcludeFromBuild>true</ExcludeFromBuild></Folder>'
             '<SubObject Include="FB_Box.Draft"><ExcludeFromBuild>true</ExcludeFromBuild></SubObject>')
    project = write_project(stc, "plc", files, items, "<CompilerDefines>a := 'x, y', FAST</CompilerDefines>")
    last = stc.trace(project, QUICK, "--cycles", 6, "--watch", "MAIN.size,MAIN.lid,MAIN.mode,MAIN.scans,SLOW.n")[-1]
    assert list(last.values())[-5:] == ["7", "7", "1", "6", "2"]
    # A build leaves out the POU that nothing uses, and a check does not.
    assert all("F_Unused.TcPOU" in line for line in errors(stc("check", "plc", status=1)))


def test_messages_and_faults_give_the_place_in_the_real_file(stc):
    def write(statement):
        return write_project(stc, "plc", main("a : ARRAY[1..2] OF INT; i : INT := 3;", "Work();",
                                              method("Work", f"i := i;\n  {statement}")))
    [error] = errors(stc("check", write("a[1] := nope;"), status=1))
    assert error.startswith(f"plc/POUs/MAIN.TcPOU:{line_of(stc, 'plc/POUs/MAIN.TcPOU', 'nope')}:11: ")
    fault = stc("sim", write("a[i] := 1;"), QUICK, "--cycles", 1, status=3).stderr
    assert f"POUs/MAIN.TcPOU:{line_of(stc, 'plc/POUs/MAIN.TcPOU', 'a[i]')}: fault" in fault


def test_libraries_have_namespaces_and_parameters(stc):
    (stc.folder / "repo/.git").mkdir(parents=True)

    def answer(value):
        return pou("FUNCTION", "F_Answer", ": INT", f"F_Answer := {value};")
    write_project(stc, "elsewhere/Base", pou("FUNCTION", "F_Base", ": INT", "F_Base := 100;"))
    write_project(stc, "repo/libraries/deep/Tools",
                  answer("Limits.size + F_Base()") | pou("FUNCTION", "F_Twice", ": INT", "F_Twice := 2 * F_Answer();")
                  | declaration("GVL", "Limits", "VAR_GLOBAL CONSTANT size : INT := 1; END_VAR") | main("", "broken"),
                  reference("Base"), "<Title>Fine Tools</Title><DefaultNamespace>Tools</DefaultNamespace>")
    parameter = '<Parameters><Parameter ListName="LIMITS"><Key>SIZE</Key><Value>5</Value></Parameter></Parameters>'
    project = write_project(
        stc, "repo/App", answer(9) | main("own, theirs, bare, nested, length : INT;",
                                          "own := F_Answer(); theirs := T.F_Answer(); bare := F_Twice();\n"
                                          "nested := T.Base.F_Base(); length := Std.LEN('abc');"),
        reference("Fine Tools", f"<Namespace>T</Namespace>{parameter}")
        + reference("Tc2_Standard", "<Namespace>Std</Namespace>"))
    [row] = stc.trace(project, QUICK, "--library", "elsewhere", "--cycles", 1, "--watch",
                      "own,theirs,bare,nested,length")
    assert list(row.values())[-5:] == ["9", "105", "210", "100", "3"]
    assert "library Base" in errors(stc("check", project, status=1))[0]


def test_a_folder_means_its_one_project_or_the_one_that_uses_the_others(stc):
    write_project(stc, "repo/Lib", pou("FUNCTION", "F", ": INT", ""))
    write_project(stc, "repo/App", main("n : INT;", "n := Lib.F();"), reference("Lib"))
    assert stc("check", "repo").stderr == ""
    write_project(stc, "repo/Second", main("", ""))
    done = stc("check", "repo", status=1)
    assert "[ambiguous-project]" in done.stderr and "App.plcproj" in done.stderr and "Lib.plcproj" not in done.stderr
    assert ".plcproj" in stc("check", "repo/App/POUs/MAIN.TcPOU", status=1).stderr


def test_a_nearer_library_that_appears_later_reaches_the_next_build(stc):
    (stc.folder / "repo/.git").mkdir(parents=True)
    project = write_project(stc, "repo/plant/App", main("n : INT;", "n := Lib.F();"), reference("Lib"))
    for folder, value in (("repo/Lib", "1"), ("repo/plant/Lib", "2")):
        write_project(stc, folder, pou("FUNCTION", "F", ": INT", f"F := {value};"))
        [row] = stc.trace(project, QUICK, "--cycles", 1, "--watch", "n")
        assert list(row.values())[-1] == value


def test_a_damaged_library_is_not_taken_for_a_closed_one(stc):
    project = write_project(stc, "repo/App", main("n : INT;", "n := Lib.F();"), reference("Lib"))
    stc.write("repo/Lib/Lib.plcproj", "<Project><ItemGroup>")
    [error] = errors(stc("check", project, status=1))
    assert "Lib.plcproj" in error and "not well-formed" in error


def test_a_string_may_span_lines_but_not_swallow_statements(stc):
    def write(body):
        return write_project(stc, "plc", main("s : STRING; w : WSTRING; same : BOOL;", body))
    project = write("s := 'a$'\n b\r\n/*'; w := \"c\nd\";\nsame := s = 'a$'$R$L b$R$L/*' AND w = \"c$R$Ld\";")
    assert stc("check", project).stderr.count("spans lines") == 2
    [row] = stc.trace(project, QUICK, "--cycles", 1, "--watch", "same")
    assert list(row.values())[-1] == "1"
    for body in ["s := 'a;\ns := b';", "s := 'a\ns := 'b';"]:
        assert "does not end on its line" in errors(stc("check", write(body), status=1))[0]


def test_other_sources_beside_a_twincat_project_stay_the_project(stc):
    write_project(stc, "repo/original", main("", "broken"))
    stc.write("repo/main.st", "PROGRAM MAIN END_PROGRAM")
    assert "[ignored-file]" in stc("check", "repo").stderr


def test_a_closed_library_gets_one_message_and_can_be_stood_in_for(stc):
    files = main("axis : AXIS_REF; power : Tc2_MC2.MC_Power; count : INT;",
                 "power(Axis := axis, Enable := TRUE);\nIF power.Status THEN count := MC_Buffered; END_IF")
    project = write_project(stc, "plc", files, reference("Tc2_MC2"))
    [error] = errors(stc("check", project, status=1))
    assert "library Tc2_MC2" in error and error.endswith("[closed-library]")
    stc.write("stand-ins/motion.st", """
        TYPE AXIS_REF : STRUCT position : LREAL; END_STRUCT END_TYPE  TYPE MC_BufferMode : (MC_Buffered); END_TYPE
        FUNCTION_BLOCK MC_Power VAR_IN_OUT Axis : AXIS_REF; END_VAR VAR_INPUT Enable : BOOL; END_VAR
          VAR_OUTPUT Status : BOOL; END_VAR Status := Enable; END_FUNCTION_BLOCK""")
    stc("check", project, "--library", "stand-ins")
    write_project(stc, "plc", main("count : INT;", "cuont := 1;"), reference("Tc2_MC2"))
    assert "did you mean `count`" in errors(stc("check", project, status=1))[0]


@pytest.mark.parametrize("content, said", [
    (None, "there is no file"),
    ("TcEncryptedFile abc", "encrypted"),
    ("<TcPlcObject><POU>", "not well-formed"),
    ("<TcPlcObject/>", "holds no object"),
    (plc_object('<POU Name="X"/>'), "no `<Declaration>`"),
    (plc_object(part("POU", "X", "", "")), "must declare one"),
    (plc_object(part("POU", "X", "PROGRAM X", "<CFC/>")), "data flow mode"),
    (plc_object(part("POU", "X", "PROGRAM X", "<SFC/>")), "TwinCAT's SFC"),
    (plc_object('<Task Name="T"><CycleTime>fast</CycleTime></Task>'), "CycleTime"),
    (plc_object('<Task Name="T"><CycleTime>0</CycleTime><Priority>1</Priority></Task>'), "CycleTime"),
])
def test_a_source_that_cannot_be_read_is_named(stc, content, said):
    project = write_project(stc, "plc", main("", ""), '<Compile Include="X.TcPOU"/>')
    if content is not None:
        stc.write("plc/X.TcPOU", content)
    first = errors(stc("check", project, status=1))[0]
    assert said in first and "X.TcPOU" in first


def test_ladders_and_block_diagrams_run_network_by_network(stc):
    ladder = drawing(
        network(coils(box("AND", box("OR", "a", "held"), contact("b", 1)), "held")),
        network(coils("a", ("latch", 2))),
        network(coils("b", ("latch", 3), ("notB", 1))),
        network(coils(contact("a", 16), "rose")),
        network(coils(contact("a", 32), "fell")),
        network(coils("TRUE", "never"), is_comment=True),
        network(coils(box("TON", "held", "T#20ms", instance="delay", pins="IN PT", outputs={"Q": None, "ET": ""}),
                      "late")),
        network(box("ADD", "a", "count", "1", pins="EN", outputs={"ENO": None, "": "count"})),
        network(coils(box("GE", "b", "count", "2", pins="EN", outputs={"": None}), "enough")),
        # The branch keeps its value, although the first coil resets the variable.
        network(branch(1, "first"), coils(branch(1), ("first", 3)), coils(branch(1), "wasFirst")),
        network(coils(box("XOR", "a", "b", outputs={"": None}, input_flags=(0, 1)), "same")),
        network(coils("b", ("over", 4))),
        network(execute("TRUE", "IF count < 9 THEN", "  passes := passes + 1;", "END_IF")),
        network(box("Count_Scan", outputs={"": None}, call="Action"), label="over"))
    project = write_project(stc, "plc", main(
        "a, b, held, latch, notB, rose, fell, never, late, enough, wasFirst, same : BOOL; first : BOOL := TRUE;"
        "count, passes, tally : INT; delay : TON;", ladder,
        part("Action", "Count_Scan", None,
             drawing(network(coils(box("ADD", "tally", "1", outputs={"": None}), "tally"))))))
    stc.write("inputs.csv", "cycle,a,b\n0,1,0\n1,1,0\n2,0,0\n3,0,1\n4,0,0\n")
    expected = {"held": "11100", "latch": "11100", "notB": "11101", "rose": "10000", "fell": "00100", "never": "00000",
                "late": "00100", "count": "12222", "enough": "00010", "wasFirst": "10000", "same": "00101",
                "passes": "12334", "tally": "12345"}
    rows = stc.trace(project, QUICK, "--inputs", "inputs.csv", "--cycles", 5, "--watch", ",".join(expected))
    columns = {name.split(".")[-1]: "".join(row[name] for row in rows) for name in rows[0]}
    assert {name: columns[name] for name in expected} == expected


def test_a_network_whose_meaning_is_not_known_is_refused(stc):
    ladder = drawing(network(coils("a", "a")), network(coils(contact("a", 17), "a")), network(coils("a", ("a", 8))),
                     network(("BoxTreeParallel", "")), network(coils("a", "???")))
    found = errors(stc("check", write_project(stc, "plc", main("a : BOOL;", ladder)), status=1))
    assert len(found) == 4
    for number, (line, said) in enumerate(zip(found, ["flags `17`", "flags `8`", "BoxTreeParallel", "???"]), 2):
        assert f"in network {number} of MAIN" in line and said in line


def test_cfc_runs_by_data_flow_from_the_top(stc):
    elements = [("Input", 9, [], [1], ["n"]), ("Output", 9, [2], [], ["copy"]),
                ("Output", 1, [3], [], ["n"]), ("Box", 2, [4, 5], [6], ["", "", "", "ADD", ""]),
                ("Input", 1, [], [7], ["n"]), ("Input", 3, [], [8], ["2"]),
                ("Input", 20, [], [(9, '<v n="Negated">true</v>')], ["latch"]),
                ("Output", 20, [(10, '<v n="SetReset">Set</v>')], [], ["latch"])]

    def write(*wires):
        return write_project(stc, "plc", main("n, copy : INT; latch : BOOL;", cfc(elements, wires), BY_DATA_FLOW))
    wires = [(1, 2), (6, 3), (8, 5), (9, 10)]
    last = stc.trace(write(*wires, (7, 4)), QUICK, "--cycles", 2, "--watch", "n,copy,latch")[-1]
    assert list(last.values())[-3:] == ["4", "4", "1"]
    assert "a loop of wires" in errors(stc("check", write(*wires, (6, 4)), status=1))[0]
