"""`stc lsp`, request by request."""
import os
import random
import shutil
import subprocess
from pathlib import Path

import pytest
from language_client import Editor, Refusal, position_at

PARTS = """\
TYPE
  Mode : (Idle, Busy);
  Pair : STRUCT low, high : INT; END_STRUCT;
END_TYPE
{attribute 'qualified_only'}
TYPE Lamp : (Dark, Lit); END_TYPE
INTERFACE Drive
  METHOD Start : BOOL VAR_INPUT speed : INT; END_VAR END_METHOD
END_INTERFACE
// Moves water,
// and nothing *else*.
FUNCTION_BLOCK Pump IMPLEMENTS Drive
  VAR_INPUT
    run : BOOL; (* keeps it turning *)
    wanted : Mode;
  END_VAR
  VAR_OUTPUT flow : INT; END_VAR
  VAR PRIVATE secret : INT; END_VAR
  VAR limits : Pair; END_VAR
  METHOD Start : BOOL VAR_INPUT speed : INT; END_VAR secret := speed; END_METHOD
  PROPERTY Rate : INT GET Rate := secret; END_GET END_PROPERTY
  flow := limits.low + level;
END_FUNCTION_BLOCK
FUNCTION_BLOCK BigPump EXTENDS Pump
  METHOD Start : BOOL VAR_INPUT speed : INT; END_VAR Start := speed > 0; END_METHOD
  METHOD Flush END_METHOD
END_FUNCTION_BLOCK
NAMESPACE Maths
  FUNCTION Twice : INT VAR_INPUT x : INT; END_VAR Twice := 2 * x; END_FUNCTION
END_NAMESPACE
"""
IO = """\
VAR_GLOBAL
  button AT %IX0.0 : BOOL; (* starts the plant *)
  valve AT %QX0.0 : BOOL;
  level : INT := 5;
END_VAR
"""
MAIN = """\
PROGRAM main
  VAR
    pumps : ARRAY[1..2] OF Pump;
    any : Drive;
    delay : TON;
    state : Mode;
    light : Lamp;
    count, total : INT;
  END_VAR
  delay(IN := button, PT := T#1s);
  (* \U0001F527 *) valve := delay.Q;
  pumps[1](run := valve, wanted := Busy, flow => count);
  any := pumps[2];
  any.Start(speed := Maths.Twice(io.level));
  level := LIMIT(0, pumps[1].Rate + ABS(count), 9);
  total := count;
  state := Mode#Idle;
  light := Lamp.Lit;
END_PROGRAM
"""
FILES = {"parts.st": PARTS, "io.st": IO, "main.st": MAIN,
         "stc.toml": '[hardware]\ndriver = "pci8255"\n[wiring]\nbutton = "1A3"\nvalve = "1B0"\n',
         "run.inputs.csv": "cycle,total,main.pumps[2].limits.high,state\n0,1,2,Idle\n",
         "tests.st": "TEST 'twice' VAR n : INT; END_VAR\n MOCK_FUNCTION Maths.Twice RETURNS 1;\n n := 1;\nEND_TEST\n"}


@pytest.fixture
def start(stc):
    editors = []

    def begin(files, folder=".", **options):
        for name, text in files.items():
            stc.write(name, text)
        editors.append(Editor(stc.path, (stc.folder / folder).resolve(), **options))
        return editors[-1]
    yield begin
    for editor in editors:
        editor.process.kill()
        editor.process.wait()


@pytest.fixture
def editor(start):
    editor = start(FILES)
    editor.open("main.st")
    assert editor.diagnostics("main.st") == []
    return editor


def replace(editor, name, old, new):
    offset = editor.text(name).index(old)
    editor.edit(name, offset, offset + len(old), new)


def places(editor, locations):
    return [f"{editor.name_of(place['uri'])}:{place['range']['start']['line'] + 1}" for place in locations]


def errors(editor):
    """In all files, once the server has caught up."""
    editor.ask("workspace/symbol", query="?")
    return [(name, item["message"]) for name, params in editor.published.items()
            for item in params["diagnostics"] if item["severity"] == 1]


def typed(editor, method, text, name="main.st", before="END_PROGRAM"):
    """Types a text, asks at its end or at its `|`, and takes it back."""
    offset = editor.text(name).index(before)
    line = text.replace("|", "") + "\n"
    editor.edit(name, offset, offset, line)
    answer = editor.about(method, name, offset + (text + "|").index("|"))
    editor.edit(name, offset, offset + len(line), "")
    return answer


def offered(editor, text, **where):
    return [item["label"] for item in typed(editor, "completion", text, **where)["items"]]


def test_the_life_cycle_and_what_is_no_request(start):
    editor = start({}, initialize=False)

    def code_of(action):
        with pytest.raises(Refusal) as refusal:
            action()
        return refusal.value.code
    assert code_of(lambda: editor.ask("shutdown")) == -32002
    assert editor.ask("initialize")["serverInfo"]["name"] == "stc"
    assert code_of(lambda: editor.ask("initialize")) == -32600
    assert code_of(lambda: editor.ask("textDocument/colour")) == -32601
    editor.send(b"{")
    assert code_of(lambda: editor.await_reply(None)) == -32700
    for body in (b"[]", b"7", b'{"method": "textDocument/didChange", "params": 3}', b"[" * 9999 + b"]" * 9999):
        editor.send(body)
    editor.notify("$/cancelRequest", id=99)
    assert editor.ask("textDocument/hover", textDocument=4, position={"line": -1, "character": "x"}) is None
    assert editor.leave() == 0


def test_the_end_of_the_input_ends_the_server(stc):
    stc("lsp", status=1)
    done = subprocess.run([stc.path, "lsp"], input="hello\n\n", capture_output=True, text=True, timeout=60)
    assert done.returncode == 1 and "Content-Length" in done.stderr


def test_diagnostics_follow_unsaved_text_across_files_in_utf16(editor):
    replace(editor, "main.st", "valve := delay.Q", "valve := delay.Q OR lost")
    [found] = editor.diagnostics("main.st")
    assert (found["code"], found["range"]["start"], editor.covered("main.st", found["range"])) == (
        "unknown-name", {"line": 10, "character": 31}, "lost")
    editor.open("new.st", "VAR_GLOBAL lost : BOOL; END_VAR")
    assert errors(editor) == []
    editor.open("io.st")
    replace(editor, "io.st", "level", "height")
    assert {name for name, _ in errors(editor)} == {"main.st", "parts.st"}
    editor.close("io.st")
    assert errors(editor) == []
    replace(editor, "new.st", "lost", "level, lost")
    [twice] = editor.diagnostics("new.st")
    assert places(editor, [twice["relatedInformation"][0]["location"]]) == ["io.st:4"]


def test_changes_on_disk_are_noticed_without_being_told(editor, stc):
    stc.write("deep/er/more.st", "FUNCTION f : INT f := nothing; END_FUNCTION")
    while not editor.published.get("deep/er/more.st"):
        editor.receive()
    shutil.rmtree(stc.folder / "deep")
    stc.write("stc.toml", "dialekt = 1\n")
    editor.notify("workspace/didChangeWatchedFiles", changes=[])
    assert [(name, message[:24]) for name, message in sorted(errors(editor))] == [
        ("main.st", "stc.toml:1: unknown key "), ("stc.toml", "unknown key `dialekt`; d")]


def test_each_file_finds_its_project(start):
    program = "PROGRAM main VAR n : INT; END_VAR n := Helper(); END_PROGRAM"
    editor = start({"a/stc.toml": 'libraries = ["../lib"]\nexclude = ["draft.st"]', "a/src/main.st": program,
                    "a/draft.st": program, "b/stc.toml": "", "b/main.st": program,
                    "lib/helper.st": "FUNCTION Helper : INT Helper := 1; END_FUNCTION"})
    names = ["a/src/main.st", "a/draft.st", "b/main.st", "lib/helper.st"]
    for name in names:
        editor.open(name)
    editor.open("untitled:Untitled-1", program)
    assert sorted(name for name, _ in errors(editor)) == ["b/main.st", "untitled:Untitled-1"]
    assert [os.path.relpath(editor.ask("stc/project", textDocument={"uri": editor.uri(name)}), editor.folder)
            for name in names] == ["a", "a/draft.st", "b", "a"]
    assert places(editor, editor.at("definition", "a/src/main.st", "|Helper")) == ["lib/helper.st:1"]
    with pytest.raises(Refusal, match="library"):
        editor.at("rename", "a/src/main.st", "|Helper", newName="Aid")
    assert not list(editor.folder.glob("**/build"))


@pytest.mark.parametrize("sample, name", [("project1", "tests.st"), ("tank", "tests.st"), ("modes", "tests.st"),
                                          ("star-delta", "plant.st")])
def test_every_dialect_and_format(start, stc, sample, name):
    stc.sample(sample)
    editor = start({}, sample)
    editor.open(name)
    assert errors(editor) == []
    offset = editor.text(name).rindex("END_")
    editor.edit(name, offset, offset, "nowhere := 1; ")
    assert [editor.covered(name, item["range"]) for item in editor.diagnostics(name)] == ["nowhere"]


def test_each_suggestion_is_a_quick_fix(editor):
    for wrong, right in [
            ("totl := 1;", "total := 1;"), ("total := pumps[1].flw;", "total := pumps[1].flow;"),
            ("delay(IN := TRUE, Q := valve);", "delay(IN := TRUE, Q => valve);"),
            ("pumps[1](wantd := Idle);", "pumps[1](wanted := Idle);"), ("state := Mode#Bussy;", "state := Mode#Busy;"),
            ("light := Lamp.Drak;", "light := Lamp.Dark;"), ("total := LIMT(1, 2, 3);", "total := LIMIT(1, 2, 3);"),
            ("total = 1;", "total := 1;"), ("total := 1", "total := 1;"), ("total := (1;", "total := (1);"),
            ("valve := button&&valve;", "valve := button AND valve;"), ("valve := total == 1;", "valve := total = 1;"),
            ("IF valve total := 1; END_IF;", "IF valve THEN total := 1; END_IF;"),
            ("IF valve THEN total := 1; END IF;", "IF valve THEN total := 1; END_IF;"),
            ("IF valve THEN ; ELSE IF button THEN ; END_IF;", "IF valve THEN ; ELSIF button THEN ; END_IF;"),
            ("{asert valve}", "{assert valve}"), ("{allow narowing}", "{allow narrowing}")]:
        replace(editor, "main.st", "END_PROGRAM", f"  {wrong}\nEND_PROGRAM")
        found = editor.diagnostics("main.st")[0]
        [action] = editor.about("codeAction", "main.st", range=found["range"], context={"diagnostics": [found]})
        editor.apply(action["edit"]["changes"])
        assert (action["diagnostics"], editor.text("main.st").split("\n")[-3].strip()) == ([found], right)
        replace(editor, "main.st", f"  {right}\nEND_PROGRAM", "END_PROGRAM")


def test_completion_of_members(editor):
    assert offered(editor, "delay.") == ["ET", "IN", "PT", "Q"]
    assert offered(editor, "IF pumps[count + (1)].") == ["flow", "Rate", "run", "Start", "wanted", "limits"]
    assert offered(editor, "total := ABS(pumps[1].limits.l") == ["low", "high"]
    assert offered(editor, "any.") == ["Start"]
    assert offered(editor, "state := Mode#") == offered(editor, "state := mode.") == ["Busy", "Idle"]
    assert offered(editor, "Maths.") == ["Twice"]
    assert offered(editor, "io.") == ["button", "level", "valve"]
    assert "secret" in offered(editor, "main.pumps[1].", name=opened(editor, "tests.st"), before="END_TEST")
    for text in ("pumps.", "total := 1.", "nothing.", "// del", "(* delay.| *)", "total := 'del", "total := T#1"):
        assert offered(editor, text) == [], text


def opened(editor, name):
    editor.open(name)
    return name


def test_completion_of_names_pins_values_and_types(editor):
    assert offered(editor, "cou")[0] == "count"
    assert {"valve", "Maths", "LIMIT", "IF", "Busy"} <= set(everything := offered(editor, "total := "))
    assert not {"secret", "Twice", "Dark", "TON"} & set(everything)
    assert "INT_TO_REAL" in offered(editor, "total := INT_T")
    pins = typed(editor, "completion", "delay(PT := T#1s, ")["items"][:3]
    assert [pin["insertText"] for pin in pins] == ["IN := ", "Q => ", "ET => "]
    for text in ("state := ", "IF state <> ", "pumps[1](wanted := ", "CASE state OF Idle: total := 1; "):
        assert offered(editor, text)[:2] == ["Busy", "Idle"], text
    assert offered(editor, "light := ")[:2] == ["Lamp.Dark", "Lamp.Lit"]
    types = set(offered(editor, "other : ", before="  END_VAR"))
    assert {"Pump", "TON", "DINT", "Mode", "ARRAY"} <= types and not {"count", "LIMIT"} & types
    inside = offered(editor, "", name=opened(editor, "parts.st"), before="Start := speed > 0")
    assert {"speed", "flow", "Flush", "SUPER"} <= set(inside) and "secret" not in inside
    assert offered(editor, "n", name=opened(editor, "tests.st"), before="END_TEST")[0] == "n"


def test_completion_knows_what_has_just_been_declared(editor):
    replace(editor, "main.st", "delay : TON;", "delay : TON; edge : R_TRIG;")
    assert offered(editor, "edge.") == ["CLK", "Q"]
    editor.open("chart.st", "PROGRAM chart INITIAL_STEP rest: END_STEP\nTRANSITION FROM rest TO rest := rest.")
    assert [item["label"] for item in editor.at("completion", "chart.st", "= rest.|")["items"]] == ["T", "X"]


def test_signature_help(editor):
    def shown(text):
        answer = typed(editor, "signatureHelp", text)
        signature = answer["signatures"][0]
        return signature["label"], signature["parameters"][answer["activeParameter"]]["label"]
    timer = "TON(IN : BOOL, Q => BOOL, PT : TIME, ET => TIME)"
    assert shown("delay(") == (timer, "IN : BOOL")
    assert shown("delay(IN := (1 > ABS(2)), PT := ") == (timer, "PT : TIME")
    assert shown("total := LIMIT(0, pumps[MAX(1, 2)].flow, ") == ("LIMIT(MN, IN, MX)", "MX")
    assert shown("total := MAX(1, 2, 3") == ("MAX(IN1, IN2)", "IN2")
    assert shown("any.Start(Maths.Twice(") == ("Twice(x : INT) : INT", "x : INT")
    assert shown("CONCAT_DATE(1, ")[1] == "MONTH : DINT"
    assert typed(editor, "signatureHelp", "total := (") is None


def test_hover(editor):
    def shown(marked):
        return editor.at("hover", "main.st", marked)["contents"]["value"]
    assert shown("IN := but|ton") == ("```st\nVAR_GLOBAL button AT %IX0.0 : BOOL\n```\n\nstarts the plant\n\n"
                                      "- Input `button` is wired to pin 1A3")
    assert "level : INT := 5" in shown("io.|level")
    assert "keeps it turning" in shown("|run :=")
    assert "Moves water,\nand nothing \\*else\\*." in shown("OF |Pump")
    assert "VAR_INPUT PT : TIME" in shown("|delay(") and "On-delay" in shown(": |TON")
    assert "between MN and MX" in shown("|LIMIT")
    assert "Mode#Busy := 1" in shown("|Busy")
    assert "-32768..32767" in shown(": |INT")
    assert editor.covered("main.st", editor.at("hover", "main.st", "*) valve|")["range"]) == "valve"
    assert editor.at("hover", "main.st", "E|ND_VAR") is None


def test_definitions_implementations_and_references(editor):
    def found(method, marked, name="main.st"):
        return places(editor, editor.at(method, name, marked))
    assert found("definition", ".|Rate") == ["parts.st:21"]
    assert found("definition", "|Maths") == ["parts.st:28"]
    assert found("definition", "|io.") == ["io.st:2"]
    assert found("definition", "|TON") == []
    assert found("typeDefinition", "|pumps[2]") == ["parts.st:12"]
    assert found("implementation", "|Drive") == ["parts.st:12", "parts.st:24"]
    assert found("implementation", "any.|Start") == ["parts.st:20", "parts.st:25"]
    uses = editor.at("references", "io.st", "|level", context={"includeDeclaration": True})
    assert list(zip(places(editor, uses), [use["access"] for use in uses])) == [
        ("io.st:4", "declaration"), ("main.st:14", "read"), ("main.st:15", "write"), ("parts.st:22", "read")]
    assert found("references", "|Twice") == ["main.st:14", "parts.st:29", "tests.st:2"]
    assert [mark["kind"] for mark in editor.at("documentHighlight", "main.st", "|count")] == [1, 3, 2, 2]


def test_rename_across_files(editor):
    assert editor.at("prepareRename", "main.st", "any.St|art")["placeholder"] == "Start"
    for marked, new, count in [("any.|Start", "Launch", 5), ("|speed", "pace", 6), ("io.|level", "depth", 4),
                               ("|Twice", "Doubled", 4), ("|Maths", "Sums", 3), ("|Mode#", "Phase", 4),
                               ("|Busy", "Working", 2), (".|Rate", "Yield", 3), ("OF |Pump", "PUMP", 3)]:
        changes = editor.at("rename", "main.st", marked, newName=new)["changes"]
        editor.apply(changes)
        assert (sum(map(len, changes.values())), errors(editor)) == (count, []), marked


def test_rename_in_a_chart(start, stc):
    (stc.sample("modes") / "inputs.csv").unlink()
    editor = start({}, "modes")
    with pytest.raises(Refusal, match="string 'Resetting'"):
        editor.at("rename", "supervisor.st", "STEP |Resetting", newName="Homing")
    for name in ("supervisor.st", "tests.st"):
        editor.open(name, editor.text(name).replace("SFCCurrentStep", "remark"))
    for marked, new, count in [("ACTION |RunReset", "Reset", 6), ("STEP |Resetting", "Homing", 4)]:
        changes = editor.at("rename", "supervisor.st", marked, newName=new)["changes"]
        editor.apply(changes)
        assert (sum(map(len, changes.values())), errors(editor)) == (count, []), marked


def test_rename_is_refused_where_it_would_change_the_meaning(editor):
    for name, marked, new, reason in [
            ("main.st", "|count", "level", "`level` at main.st:15 would then mean something else"),
            ("io.st", "|level", "flow", "at parts.st:22 would then mean"),
            ("parts.st", "METHOD |Flush", "Rate", "would then mean"),
            ("main.st", "|count", "delay", "declared twice"),
            ("main.st", "|valve", "gate", "stc.toml:5 names `valve`"),
            ("main.st", "|total", "sum", "run.inputs.csv:1 names `total`"),
            ("parts.st", "|high", "top", r"names `main.pumps\[2\].limits.high`"),
            ("main.st", "|main", "plant", "run.inputs.csv:1"),
            ("main.st", "|Idle", "Resting", "run.inputs.csv:2 names `Idle`"),
            ("main.st", "|count", "WHILE", "keyword"), ("main.st", "|count", "a b", "not a name"),
            ("parts.st", "METHOD |Flush", "FB_Init", "through its name"),
            ("main.st", "|TON", "Timer", "library"), ("main.st", "|LIMIT", "Clamp", "built in"),
            ("main.st", "|io.", "gvl", "after its file")]:
        with pytest.raises(Refusal, match=reason):
            editor.at("rename", name, marked, newName=new)
    for line, reason in [("total := count + * 2;", "correct the errors"),
                         ("{IF defined(X)} count := 1; {END_IF}", "not compiled")]:
        replace(editor, "main.st", "END_PROGRAM", f"{line}\nEND_PROGRAM")
        with pytest.raises(Refusal, match=reason):
            editor.at("rename", "main.st", "|count", newName="tally")
        replace(editor, "main.st", line, "")


def test_rename_is_refused_where_it_would_move_a_register_or_break_a_view(start):
    editor = start({"main.st": "VAR_GLOBAL spare : INT; END_VAR\n"
                               "PROGRAM main VAR speed : INT; lamp : BOOL; END_VAR lamp := speed > 0; END_PROGRAM",
                    "stc.toml": "[modbus.server.map]\nspeed = { holding_register = 0 }\n",
                    "machine.svg": '<svg><rect data-plc-show="lamp"/></svg>'})
    editor.open("main.st")
    assert errors(editor) == []
    for marked, new, reason in [("|spare", "speed", "stc.toml:2 names `speed`"), ("|lamp", "light", "machine.svg:1")]:
        with pytest.raises(Refusal, match=reason):
            editor.at("rename", "main.st", marked, newName=new)


BY_NAME = """\
{attribute 'to_string'}
TYPE Colour : (Red, Green); END_TYPE
TYPE Inner : STRUCT depth : INT; END_STRUCT END_TYPE
TYPE Outer : STRUCT parts : ARRAY[1..2] OF Inner; END_STRUCT END_TYPE
{external}
FUNCTION Measure : INT VAR_INPUT probe : Outer; END_VAR END_FUNCTION
FUNCTION CheckBounds : DINT VAR_INPUT index, lower, upper : DINT; END_VAR CheckBounds := lower; END_FUNCTION
FUNCTION Nonzero : DINT VAR_INPUT divisor : DINT; END_VAR Nonzero := 1; END_FUNCTION
FUNCTION_BLOCK Axis
  VAR {attribute 'instance-path'} path : STRING; END_VAR
  path := __POUNAME();
END_FUNCTION_BLOCK
PROGRAM main
  VAR left : Axis; shade : Colour; text : STRING; tank : Outer; slot : DINT; END_VAR
  left();
  text := CONCAT('slot', TO_STRING(shade));
  tank.parts[slot / slot].depth := Measure(tank);
  {assert slot < 3}
END_PROGRAM
PROGRAM chart
  VAR SFCPause : BOOL; END_VAR
  INITIAL_STEP Waiting: END_STEP
END_PROGRAM
TEST 'slot' ASSERT_TRUE(main.slot = 0); END_TEST
"""


def test_rename_is_refused_where_the_spelling_has_an_effect(start):
    editor = start({"main.st": BY_NAME, "stc.toml": 'dialect = "twincat"'})
    editor.open("main.st")
    assert errors(editor) == []
    for marked, new, reason in [
            ("|Red", "Pink", "string 'Red'"), ("|Axis", "Drive", "string 'Axis'"),
            ("|left", "port", r"string '.*\.left'"),
            ("|CheckBounds", "Clamp", "through its name"), ("|Nonzero", "CheckDivDInt", "through its name"),
            ("|SFCPause", "halt", "through its name"), ("|depth", "height", "external `Measure`"),
            ("|Inner", "Part", "external"), ("|probe", "sensor", "external"), ("|Measure", "Gauge", "external")]:
        with pytest.raises(Refusal, match=reason):
            editor.at("rename", "main.st", marked, newName=new)
    for marked in ["|slot :", "|Waiting", "|Nonzero", "|tank"]:
        assert editor.at("rename", "main.st", marked, newName="other")["changes"]


def test_a_misspelt_code_in_the_settings_has_a_fix_and_stops_a_rename(start):
    editor = start({"main.st": "PROGRAM main END_PROGRAM", "stc.toml": 'allow = [\n  "narowing",\n  "syntax",\n]\n'})
    editor.open("stc.toml")
    with pytest.raises(Refusal, match="cannot read the project"):
        editor.at("rename", "main.st", "|main", newName="other")
    [action] = editor.about("codeAction", "stc.toml", range=editor.diagnostics("stc.toml")[0]["range"])
    editor.apply(action["edit"]["changes"])
    assert editor.text("stc.toml") == 'allow = [\n  "narrowing",\n  "syntax",\n]\n'


def test_a_file_is_edited_under_the_name_that_the_editor_has_opened(start, stc):
    shared = stc.write("shared/twice.st", "FUNCTION Twice : INT Twice := 2; END_FUNCTION")
    editor = start({"plc/main.st": "PROGRAM main VAR n : INT; END_VAR n := Twice(); END_PROGRAM"}, "plc")
    (stc.folder / "plc/linked.st").symlink_to(shared)
    uri = shared.resolve().as_uri()
    editor.open("main.st")
    editor.notify("textDocument/didOpen", textDocument={"uri": uri, "version": 1, "text": "\n" + shared.read_text()})
    changes = editor.at("rename", "main.st", "|Twice", newName="Double")["changes"]
    assert [edit["range"]["start"]["line"] for edit in changes[uri]] == [1, 1]


@pytest.mark.parametrize("invalid", [rb"\ud83d", b"\xe9"])
def test_an_edit_with_invalid_unicode_is_neither_lost_nor_overwritten(editor, invalid):
    text = rb"PROGRAM main (* \\ud83d \ud83d\ude00 %s *)   oops(); END_PROGRAM" % invalid
    editor.versions["main.st"] = 2
    editor.send(b'{"method": "textDocument/didChange", "params": {"textDocument": {"uri": "%s", "version": 2},'
                b'"contentChanges": [{"text": "%s"}]}}' % (editor.uri("main.st").encode(), text))
    assert editor.diagnostics("main.st")[0]["range"]["start"] == {"line": 0, "character": 33}
    with pytest.raises(Refusal, match="not valid Unicode"):
        editor.about("formatting", "main.st")


def test_symbols_and_tests(editor):
    outline = editor.about("documentSymbol", "parts.st")
    assert [item["name"] for item in outline] == ["Mode", "Pair", "Lamp", "Drive", "Pump", "BigPump", "Twice"]
    assert [item["name"] for item in outline[5]["children"]] == ["Start", "Flush"]
    assert editor.covered("parts.st", outline[5]["selectionRange"]) == "BigPump"
    assert editor.covered("parts.st", outline[3]["range"]).endswith("END_INTERFACE")
    assert [item["name"] for item in editor.ask("workspace/symbol", query="pump")] == ["pumps", "Pump", "BigPump"]
    [test] = editor.ask("stc/tests", uri=editor.folder.as_uri())
    assert (test["name"], places(editor, [test])) == ("twice", ["tests.st:1"])


def test_semantic_tokens(editor):
    legend = editor.capabilities["semanticTokensProvider"]["legend"]
    replace(editor, "main.st", "END_PROGRAM", "(* a\r\nb *) END_PROGRAM")

    def tokens(method, **params):
        data, line, column = editor.about(method, "main.st", **params)["data"], 0, 0
        for down, right, length, kind, modifiers in zip(*[iter(data)] * 5):
            line, column = line + down, right + (0 if down else column)
            span = {"start": {"line": line, "character": column}, "end": {"line": line, "character": column + length}}
            marks = [word for bit, word in enumerate(legend["tokenModifiers"]) if modifiers >> bit & 1]
            yield " ".join([editor.covered("main.st", span), legend["tokenTypes"][kind], *marks])
    assert {"PROGRAM keyword", "main class declaration", "Drive interface", "TON class defaultLibrary",
            "INT type defaultLibrary", "T#1s number", "run parameter modification", "Maths namespace", "Twice function",
            "Start method", "Rate property", "Mode enum", "Idle enumMember", "LIMIT function defaultLibrary",
            "(* a comment", "b *) comment"} <= set(tokens("semanticTokens/full"))
    line = {"start": {"line": 10, "character": 0}, "end": {"line": 11, "character": 0}}
    assert list(tokens("semanticTokens/range", range=line)) == [
        "(* \U0001F527 *) comment", "valve variable modification", "delay variable", "Q parameter defaultLibrary"]


def test_formatting(editor):
    editor.open("new.st", "function f:int\r\nf:=1;(* \U0001F527 *)\r\nend_function")
    editor.apply({editor.uri("new.st"): editor.about("formatting", "new.st")})
    assert editor.text("new.st") == "FUNCTION f : INT\r\n  f := 1; (* \U0001F527 *)\r\nEND_FUNCTION\r\n"
    assert editor.about("formatting", "new.st") == []
    replace(editor, "new.st", "1;", "   +;")
    assert editor.about("formatting", "new.st") == []


def ask_everything(editor, name, offset):
    for method in ("completion", "signatureHelp", "hover", "definition", "implementation", "references",
                   "documentSymbol", "semanticTokens/full", "formatting"):
        editor.about(method, name, offset)
    place = position_at(editor.text(name), offset)
    editor.about("codeAction", name, range={"start": place, "end": place})


def resident_kilobytes(editor):
    return int(Path(f"/proc/{editor.process.pid}/statm").read_text().split()[1]) * 4


def test_typing_a_sample_never_crashes_the_server_or_makes_it_grow(start, repository):
    text = (repository / "samples/elevator/landing.st").read_text()
    editor = start({})
    editor.open("typed.st", "")
    sizes = []
    for offset, letter in enumerate(text):
        editor.edit("typed.st", offset, offset, letter)
        editor.diagnostics("typed.st")
        editor.about("completion", "typed.st", offset + 1)
        editor.about("hover", "typed.st", offset)
        sizes.append(resident_kilobytes(editor))
    # An analysis takes about a megabyte, so even one in twenty that stayed would show.
    assert sizes[-1] - sizes[50] < 10_000
    assert editor.leave() == 0


def test_random_edits_never_crash_the_server(start, stc):
    """STC_EDIT_ROUNDS makes it a long run, and STC_EDIT_SEED another."""
    chance = random.Random(int(os.environ.get("STC_EDIT_SEED", 1)))
    editor = start(FILES)
    sources = [PARTS, MAIN, (stc.sample("modes") / "supervisor.st").read_text()]
    for _ in range(int(os.environ.get("STC_EDIT_ROUNDS", 25))):
        name = chance.choice(["parts.st", "main.st", "io.st"])
        editor.open(name, FILES[name])
        for _ in range(2):
            offset, donor = chance.randrange(len(editor.text(name)) + 1), chance.choice(sources)
            piece = donor[chance.randrange(len(donor)):][:chance.choice([0, 1, 5, 40])]
            editor.edit(name, offset, min(offset + chance.choice([0, 1, 20]), len(editor.text(name))), piece)
            ask_everything(editor, name, offset + len(piece))
        editor.close(name)
    assert editor.leave() == 0


def test_neovim_with_the_lines_of_the_manual(stc, need, repository):
    manual = (repository / "docs/editors.md").read_text()
    settings = stc.write(".init.lua", manual.split("```lua\n")[1].split("```")[0])
    for name, text in FILES.items():
        stc.write(name, text.replace("total := count", "total:=cuont"))
    home = {f"XDG_{kind}_HOME": str(stc.folder / ".nvim") for kind in ("CACHE", "DATA", "STATE", "CONFIG")}
    done = subprocess.run(
        [need("nvim"), "--headless", "-n", "-i", "NONE", "-u", settings, "main.st",
         "-c", f"luafile {Path(__file__).with_name('neovim_session.lua')}"],
        cwd=stc.folder, env={**os.environ, **home, "PATH": f"{stc.path.parent}:{os.environ['PATH']}"},
        stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    assert "  total := count;\n" in (main := (stc.folder / "main.st").read_text()) and "io.depth" in main
    assert "limits.low + depth" in (stc.folder / "parts.st").read_text()
    stc("check", ".")
