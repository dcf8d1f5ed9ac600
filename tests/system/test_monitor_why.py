"""The monitor's "Why is this off?", and the values, comments and addresses that stand beside names."""
import pytest
from plcopen_files import Sheet, pou, project, variables
from test_monitor_page import Page, browser, processes  # noqa: F401 (fixtures)

LINE = " OR ".join(f"many[{index}]" for index in range(1, 21))
SOURCE = f"""TYPE Modes : (Manual, Automatic); Axis : STRUCT x : INT; END_STRUCT; END_TYPE
VAR_GLOBAL
  start AT %IX0.0 : BOOL := TRUE;
  door AT %IX0.1 : BOOL; (* the guard is closed *)
  motor AT %QX0.0 : BOOL;
  horn AT %QX0.1 : BOOL;
  lamp AT %QX0.2 : BOOL;
  code AT %QW1 : WORD := 16#0A05;
  valves : ARRAY[1..3] OF BOOL;
END_VAR
FUNCTION_BLOCK Drive
  VAR_INPUT go, safe : BOOL; END_VAR VAR_OUTPUT on : BOOL; END_VAR
  LD go
  AND safe
  ST on
END_FUNCTION_BLOCK
FUNCTION_BLOCK Alarm
  INITIAL_STEP Quiet: END_STEP
  TRANSITION FROM Quiet TO Loud := door AND start; END_TRANSITION
  STEP Loud: horn(N); END_STEP
END_FUNCTION_BLOCK
PROGRAM main
  VAR
    drives : ARRAY[1..2] OF Drive; siren : Alarm; delay : TON; mode : Modes;
    axes : ARRAY[1..3] OF Axis := [(x := 11), (x := 22), (x := 33)]; many : ARRAY[1..20] OF BOOL;
    chosen : INT := 2; i : INT; sum : DINT;
  END_VAR
  drives[1](go := FALSE, safe := TRUE);
  drives[2](go := start, safe := door, on => motor);
  siren();
  delay(IN := {LINE}, PT := T#1s);
  sum := axes[chosen].x + code;
  FOR i := 1 TO 3 DO valves[i] := axes[i].x / 2 > 11; END_FOR;
  IF NOT start THEN RETURN; END_IF;
  CASE mode OF
    Automatic: lamp := delay.Q;
  ELSE
    lamp := FALSE;
  END_CASE;
  valves[chosen + 1] := door;
END_PROGRAM
"""
DOUBTFUL = """VAR_GLOBAL yes : BOOL := TRUE; no, lamp, horn : BOOL; END_VAR
FUNCTION Ready : BOOL Ready := yes; END_FUNCTION
FUNCTION_BLOCK Hooter horn := yes; END_FUNCTION_BLOCK
FUNCTION_BLOCK Valve VAR_OUTPUT open : BOOL; END_VAR open := FALSE; END_FUNCTION_BLOCK
PROGRAM main
  VAR
    // Two lines
    // of <b>comment</b>.
    scratch : BOOL;
    wraps, rounds, grouped, either, early : BOOL; top : DINT := 2147483647; tenth : REAL := 0.1; i, n : INT := 2;
    few, left : ARRAY[1..3] OF BOOL; hooters : ARRAY[1..1, 1..2] OF Hooter; inlet, outlet : Valve; delay : TON;
    flags : BYTE;
  END_VAR
  VAR_TEMP copy : BYTE; END_VAR
  wraps := top + 1 > 0;
  rounds := tenth * 3.0 <> 0.3;
  grouped := (n + 1) * 2 = 5;
  either := no OR NOT Ready();
  scratch := TRUE; early := scratch; scratch := FALSE;
  FOR i := 1 TO n DO few[i] := yes; END_FOR;
  FOR i := 1 TO 3 DO left[i] := yes; IF i = 2 THEN EXIT; END_IF; END_FOR;
  IF no THEN inlet(); outlet(); hooters[1, 1](); ELSE outlet(); END_IF;
  delay(EN := no, IN := yes);
  hooters[1, 2]();
  copy := flags; copy.0 := TRUE;
END_PROGRAM
CONFIGURATION cell RESOURCE cpu ON PLC
  TASK scan(INTERVAL := T#20ms, PRIORITY := 1);
  PROGRAM main WITH scan : main; PROGRAM panel WITH scan : lamps;
END_RESOURCE END_CONFIGURATION
"""
OVERRIDDEN = "This would switch it {}, so it is not being called, or something else overrides it."
UNKNOWN = "The page cannot tell whether this switches it on: {} is not known."


@pytest.fixture(scope="module")
def plc(module_stc):
    module_stc.write("press/main.st", SOURCE)
    module_stc.write("press/stc.toml", '[hardware]\ndriver = "pci8255"\n[wiring]\ndoor = "2A1"\n')
    return module_stc.build("press", "--cxx-flags=-O0")


def ask_why(page, name):
    page.view("variables")
    page.type("#search", name)
    page.click(f"#tree [data-name='{name}']")
    page.click("#editor-why")


def await_verdicts(page, *verdicts):
    page.until(lambda: [each.text for each in page.all("#why .cause:not([hidden]) .verdict")] == list(verdicts))


def test_an_output_is_followed_to_the_input_that_holds_it(browser, processes, plc, module_stc):  # noqa: F811
    processes.plc(plc)
    page = Page(browser, processes.monitor("press"))
    page.click(".bit[data-name=motor]")
    page.await_text("#editor-why", "Why is this off?")
    page.click("#editor-why")
    for held in ("drives[2].on", "safe", "door"):
        await_verdicts(page, f"This does not switch it on: {held} is FALSE.")
        page.click("#why .obstacle .link")
    page.await_text("#why-reason", "It is an input")
    page.await_text("#why-current", "%IX0.1 · card 1, pin 2A1 · the guard is closed")
    page.click("#why-trail .link:nth-child(2)")
    page.click("#why .cause .hint .link")
    page.await_text(".code.marked", "ST on")
    page.shown(".code.marked [data-name='main.drives[2].on']")

    ask_why(page, "horn")
    await_verdicts(page, "This does not switch it on: Loud.X is FALSE.")
    page.click("#why .obstacle .link")
    await_verdicts(page, "This does not switch it on: door is FALSE.")
    page.click("#why-close")

    ask_why(page, "valves[2]")
    await_verdicts(page, "This does not switch it on: axes[2].x / 2 > 11 is FALSE.",
                   "This does not switch it on: chosen + 1 = 2 is FALSE, door is FALSE.")
    page.click("#why-close")

    ask_why(page, "lamp")
    await_verdicts(page, "This does not switch it on: mode = Automatic is FALSE, delay.Q is FALSE.",
                   "This holds it off: mode = Automatic is FALSE, start is TRUE.")
    module_stc("ctl", "--socket", processes.socket, "set", "mode", "Automatic", "start", "0")
    await_verdicts(page, "This does not switch it on: start is FALSE, delay.Q is FALSE.",
                   "This switches it off, but does not run now.")
    module_stc("ctl", "--socket", processes.socket, "force", "lamp", "1")
    page.await_text("#why-title", "Why is lamp on?")
    page.await_text("#why-reason", "It is forced")
    module_stc("ctl", "--socket", processes.socket, "unforce", "lamp")
    page.click("#why .place:has([data-name='main.delay.Q']) .link")
    page.await_text("#why-causes [data-name='main.delay.PT']", "1.00 s")


def test_an_explanation_claims_only_what_it_knows(browser, processes, module_stc):  # noqa: F811
    rung = Sheet("LD")
    rung.coil(rung.contact(rung.rung(), "yes"), "lamp")
    module_stc.write("doubt/lamps.xml", project(pou("lamps", variables("externalVars", "yes lamp:BOOL"), rung)))
    module_stc.write("doubt/main.st", DOUBTFUL)
    processes.plc(module_stc.build("doubt", "--cxx-flags=-O0"))
    page = Page(browser, processes.monitor("doubt"))
    for name, *verdicts in (
            ("main.wraps", UNKNOWN.format("top + 1 > 0")),
            ("main.rounds", "This does not switch it on: tenth * 3 <> 0.3 is FALSE."),
            ("main.grouped", "This does not switch it on: (n + 1) * 2 = 5 is FALSE."),
            ("main.either", UNKNOWN.format("no is FALSE, Ready")),
            ("main.early",
             OVERRIDDEN.format("off") + " But the scan may write main.scratch again, so this may see another value."),
            ("main.few[3]", "This does not switch it on: 3 IN 1..n is FALSE."),
            ("main.left[3]", UNKNOWN.format("(whether the loop gets here)")),
            ("main.inlet.open", "This may hold it off.", "This does not call inlet now: no is FALSE."),
            ("main.outlet.open", "This holds it off."),
            ("main.delay.Q", "This does not call delay now: no is FALSE."),
            ("main.flags",),
            ("horn", *["This does not switch it off: yes is TRUE."] * 2,
             "This does not call hooters[1, 1] now: no is FALSE."),
            ("lamp", "This does not switch it off: yes is TRUE.")):
        ask_why(page, name)
        page.await_text("#why-title", name)
        await_verdicts(page, *verdicts)
        page.click("#why-close")
    page.type("#search", "scratch")
    page.await_text("#tree .variable", "Two lines of <b>comment</b>.")
    # A ladder that has no variables of its own is live too.
    page.view("drawings")
    page.shown("#drawing .coil > .live")


def test_a_coil_is_explained_and_opened_in_its_ladder(browser, processes, module_stc):  # noqa: F811
    processes.plc(module_stc.build(module_stc.sample("star-delta"), "--cxx-flags=-O0"))
    page = Page(browser, processes.monitor("star-delta"))
    page.click(".bit[data-name=line3]")
    page.click("#editor-why")
    page.click("#why .obstacle .link")
    page.await_text("#why .verdict", "start is FALSE, line is FALSE")
    page.await_text("#why .cause .hint", "coil 7 (line)")
    page.click("#why .cause .hint .link")
    page.shown("[data-view=drawings] .marked")


def test_values_comments_and_addresses_stand_beside_names(browser, processes, plc):  # noqa: F811
    processes.plc(plc)
    page = Page(browser, processes.monitor("press"))
    page.await_text("#chips .value[data-name=code]", "2565 (16#0A05)")
    page.view("variables")
    page.type("#search", "guard")
    page.await_text("#tree .variable", "door\nthe guard is closed\n%IX0.1")

    def await_line(text):
        page.view("source")
        browser.execute_script("document.getElementById('lines').scrollTop = 9999")
        page.until(lambda: text in page.shown("#lines").get_property("textContent"))

    await_line("axes[chosen2].x22 + code2565")
    await_line("many[20]FALSE, PT")
    await_line("DO valves[i4]– :=")
    page.edit("chosen", "1", "#editor-write")
    await_line("axes[chosen1].x11 + code")
