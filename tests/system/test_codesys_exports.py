"""Exports of CODESYS 2.3: tasks, the PLC configuration, and the sections that hold no code."""
import pytest

HEADER = "\n(* @NESTEDCOMMENTS := 'Yes' *)\n(* @PATH := '' *)\n"
LIBRARY = "LIBRARY\nSTANDARD.LIB 1.1.05 10:00:00\nNumOfPOUs: 1\nTON: 0\nNumOfGVLs: 0\nEND_LIBRARY\n"
ALARMS = "\n_ALARMCONFIG\n_ALARMCONFIGFORMATS : 'HH$':$'mm'\n_ALARMGROUPLIST : 0\n_END_ALARMCONFIG\n"
SCREEN = HEADER + "VISUALISATION PANEL _VISU_TYPES : 1,1\n_BG_BITMAP : ''\nEND_VISUALISATION\n"
WORKSPACE = "\n_WORKSPACE\n_GLOBALVISUALSETTINGS\n_END_GLOBALVISUALSETTINGS\n_END_WORKSPACE\n"


def program(name, body="n := n + 1;", declarations="n : INT;"):
    return f"{HEADER}PROGRAM {name}\nVAR {declarations} END_VAR\n(* @END_DECLARATION := '0' *)\n{body}\nEND_PROGRAM\n"


def task(heading, *calls, extra="{Additional_info : 1,0,0,0,1,4294967295}"):
    return "\n".join([f"TASK {heading};", *calls, extra, "END_TASK\n"])


def resource(*tasks):
    return "\nRESOURCE\n" + "".join(tasks) + "END_RESOURCE\n"


def channel(kind, name, address, *bits):
    return "\n".join(["_CHANNEL", f"_SECTION_NAME: '{kind}'", f"_SYMBOLIC_NAME: '{name}'", f"_IECADR: {address}",
                      *(f"_BIT {number}: {bit} 'a comment'" for number, bit in enumerate(bits)), "_END_CHANNEL\n"])


def configuration(*channels):
    return "PLC_CONFIGURATION\n_MODULE: '3S'\n" + "".join(channels) + "_END_MODULE\nPLC_END\n"


def test_tasks_and_channels(stc):
    tasks = resource(task("slow (PRIORITY := 1, INTERVAL := T#200ms)", "PLC_PRG();", "Often();"),
                     task("fast (PRIORITY := 0, INTERVAL := T#100ms)", "Often();"))
    channels = configuration(channel("WordInput", "switches", "%IW1", "%IX1.0 ''", "%IX1.9 'start'"),
                             channel("FloatInput", "level", "%IR3.0"), channel("INT_Out", "speed", "%QW0"))
    main = program("PLC_PRG", "now := TIME(); on := start; speed := -5; half := level / 2;",
                   "now : TIME; on : BOOL; half : REAL;")
    for number, content in enumerate([main, program("Often"), program("Spare"), tasks, channels, LIBRARY, ALARMS,
                                      SCREEN, WORKSPACE]):
        stc.write(f"p/ЧАСТЬ {number}.EXP", content.replace("\n", "\r\n"))
    stc.write("in.csv", "cycle,switches,level\n0,512,2.5\n")
    last = stc.trace("p", "--cycles", 4, "--inputs", "in.csv", "--watch", "now,on,half,speed,Often.n")[-1]
    assert [last[name] for name in ("now", "on", "half", "speed", "Often.n")] == ["200", "1", "1.25", "-5", "6"]
    messages = stc("check", "p").stderr
    assert "`Spare` never runs" in messages and "ignored" not in messages


def test_channels_without_their_end_marks_are_declared(stc):
    channels = configuration(channel("BitInput", "start", "%IX0.0"), channel("BitInput", "halt", "%IX0.1"))
    stc.write("ALL.EXP", program("PLC_PRG", "on := start AND NOT halt;", "on : BOOL;")
              + channels.replace("_END_CHANNEL\n", ""))
    assert "error" not in stc("check", ".").stderr


def test_without_tasks_only_the_main_program_runs(stc):
    stc.write("ALL.EXP", program("PLC_PRG", "INITIAL_STEP Init:\nEND_STEP") + program("Spare") + resource())
    assert "`Spare` never runs" in stc("check", ".").stderr


def test_single_exports_beside_the_whole_project(stc):
    tasks = resource(task("main (PRIORITY := 1, INTERVAL := T#3ms)", "PLC_PRG();"))
    stc.write("whole.exp", program("PLC_PRG") + SCREEN + tasks + ALARMS + LIBRARY + WORKSPACE)
    for name, content in {"PLC_PRG": program("PLC_PRG"), "TASKS": tasks, "STANDARD": LIBRARY}.items():
        stc.write(f"{name}.EXP", content)
    assert "warning" not in stc("check", ".").stderr
    stc.write("PLC_PRG.EXP", program("PLC_PRG", "n := 2;"))
    assert "PLC_PRG.EXP: warning: left out of the build: whole.exp" in stc("check", ".").stderr


@pytest.mark.parametrize("content, message", [
    (program("Ladder", "_LD_BODY\n_NETWORKS : 1\n_NETWORK\n_COMMENT\n''\n_END_COMMENT\n_LD_ASSIGN"),
     "7:1: error: stc cannot read a drawing"),
    (program("Blocks", "_FBD_BODY\n_NETWORKS : 1") + program("After"), "7:1: error: stc cannot read a drawing"),
    (program("Steps", "INITIAL_STEP Init:\n_ACTION 1 2\nEND_STEP\nSTEP Next:\n_ACTION 3\nEND_STEP"),
     "stc cannot read this SFC"),
    (configuration(channel("BitInput", "start", "%IX0.0"))[:-8], "ends inside `PLC_CONFIGURATION`"),
    (configuration(channel("BitInput", "a b", "%IX0.0")), "5:18: error: `a b` is no name"),
    (configuration(channel("BitInput", "start", "")), "`start` has no address"),
    (configuration("_PARAMETER\n_PARAM 1: 0, '10'\n_END_PARAMETER\n"), "warning: stc takes the channels' names"),
    (configuration(channel("ByteInput", "all", "%IB1.0", "%IX1.0.0 'one'")), "are separate variables"),
    (resource(task("main (PRIORITY := 1)", "PLC_PRG();", "Lost();")), "`Lost`"),
    (resource(task("main", "PLC_PRG();")), "a task starts as in"),
    (resource("{event_task : stop,Called when it stops,Park,0,2,1}\n"), "`Park` on the system event `stop`"),
    (LIBRARY.replace("STANDARD", "Panel") + program("Show", "ClearScreen(); WriteLine(1);"), "the library Panel.lib"),
    (program("Clock", "", "now : SysTime64; read : CurTimeEx;"), "the library SysLibTime"),
    (ALARMS.replace("LIST : 0", "LIST : 2"), "warning: these alarms"),
    ("_TRACE\n1\n_END_TRACE\n" + LIBRARY, "warning: `_TRACE` is left out"),
])
def test_what_cannot_be_used_gets_one_message(stc, content, message):
    stc.write("PLC_PRG.EXP", program("PLC_PRG"))
    stc.write("PART.EXP", content)
    messages = stc("check", ".", "--allow", "program-never-runs", status=None).stderr
    assert message in messages and messages.count("error:") + messages.count("warning:") == 1, messages
