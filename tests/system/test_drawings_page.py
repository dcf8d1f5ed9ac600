"""Live ladders, block diagrams and conditions, in headless Chromium."""
import pytest
from plcopen_files import Sheet, pou, project, variables
from test_monitor_page import Page, browser, processes  # noqa: F401

# The fixtures above are parameters below.
# flake8: noqa: F811

CHART = """FUNCTION_BLOCK Door
  VAR go, never : BOOL; sensors : ARRAY[1..2] OF BOOL; which : INT := 7; END_VAR
  INITIAL_STEP shut: END_STEP
  TRANSITION FROM shut TO ajar := go; END_TRANSITION
  STEP ajar: END_STEP
  TRANSITION FROM ajar TO wide := NOT never; END_TRANSITION
  STEP wide: END_STEP
  TRANSITION FROM wide TO shut := sensors[which]; END_TRANSITION
END_FUNCTION_BLOCK
"""


def tricky_project():
    """The end of a scan does not tell what these wires carried in it."""
    main = Sheet("LD")
    main.coil(main.rung(), "pulse", storage="set")
    main.coil(main.contact(main.rung(), "pulse"), "seen")
    main.coil(main.rung(), "pulse", storage="reset")
    main.add("jump", main.wire(main.rung()), label="later")
    main.coil(main.contact(main.rung(), "seen"), "skipped")
    main.y += 100
    main.add("label", label="later")
    for kind, inputs, target in (("Share", {"total": "total", "parts": "parts"}, "each"),
                                 ("CONCAT", {"IN1": "name", "IN2": "'!'"}, "shout")):
        main.y += 100
        main.write(main.block(kind, inputs), target)
    main.y += 100
    main.block("Door", {}, "", instanceName="door")
    for _ in range(60):
        main.coil(main.contact(main.rung(), "seen"), "spare")
    main.coil(main.contact(main.rung(), "word.3"), "farthest")
    share = Sheet("FBD")
    share.write(share.block("ADD", {"IN1": share.block("DIV", {"IN1": "total", "IN2": "parts"}), "IN2": "1"}), "Share")
    declared = ("pulse seen skipped spare farthest:BOOL, total:INT=84, parts:INT=2, each:INT, word:WORD=8, "
                "name:string='<b>', shout:string, door:Door")
    # All on one line, as some editors write it.
    return project(pou("main", variables("localVars", declared), main),
                   pou("Share", "<returnType><INT/></returnType>" + variables("inputVars", "total parts:INT"), share,
                       kind="function")).replace("\n", "")


class DrawingPage(Page):
    def choose(self, choice, text):
        from selenium.webdriver.support.ui import Select
        Select(self.shown(choice)).select_by_visible_text(text)

    def count(self, selector):
        return self.browser.execute_script("return document.querySelectorAll(arguments[0]).length", selector)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map((part) => part.textContent)"
        return self.browser.execute_script(script, selector)

    def await_coils(self, *names):
        """Until just these coils have power."""
        self.until(lambda: sorted(self.texts("#drawing .coil:has(> .live) > text")) == sorted(names))

    def change(self, symbol, value, button="#editor-write"):
        self.click(f"#drawing {symbol}[data-edit] > text")
        self.type("#editor-value", value)
        self.click(button)
        self.gone("#editor")


def opened(browser, processes, stc, folder, *options):
    processes.plc(stc.build(folder, *options))
    page = DrawingPage(browser, processes.monitor(folder))
    page.view("drawings")
    return page


def test_power_is_followed_through_the_star_delta_ladder(browser, processes, module_stc):
    page = opened(browser, processes, module_stc, module_stc.sample("star-delta").name)
    module_stc("ctl", "--socket", processes.socket, "set", "healthy", "1", "motors.starter2.runUpTime", "T#1h")
    page.choose("#drawing-choice", "motors")
    page.change(".plate[data-operand=start2]", "TRUE", "#editor-force")
    page.shown("#drawing .forced[data-operand=start2] .frame.live")
    page.click("#drawing [data-instance=starter2] .opens")
    assert page.shown("#drawing-instance").get_attribute("value") == "motors.starter2"
    page.await_coils("line", "star")

    page.click("#release-all")
    page.until(lambda: page.count("[data-operand=start] .live > .glow") == 0)
    # The contactor now holds itself: power reaches `start`, and goes round it.
    assert page.count("[data-operand=start] > .lead.live") == 1
    assert page.count("[data-operand=stop] > .lead.live") == 2
    page.await_coils("line", "star")

    page.change(".plate[data-operand=runUpTime]", "T#0s", "#editor-force")
    page.await_coils("line", "upToSpeed", "delta", "deltaClosed")
    bar = page.shown("[data-instance=starOpening] .progress")
    assert float(bar.get_attribute("width")) == float(bar.get_attribute("data-width"))
    assert page.texts("[data-instance=starOpening] .reading") == ["TRUE", "100 ms"]

    page.choose("#drawing-instance", "motors.starter1")
    page.until(lambda: page.texts("[data-instance=starOpening] .reading") == ["FALSE", "0 ms"])
    page.await_coils()


def test_a_value_is_read_on_a_wire_of_the_isagraf_tank(browser, processes, module_stc):
    page = opened(browser, processes, module_stc, module_stc.sample("tank").name, "--cxx-flags=-O0")
    page.change(".plate[data-operand=rawLevel]", "8192")
    page.until(lambda: page.texts("#drawing .box .reading") == ["25.0008", "FALSE", "FALSE"])
    page.change(".plate[data-operand=auto]", "TRUE")
    page.shown("#drawing [data-operand=pump] .frame.live")


def test_the_values_are_those_that_the_scan_used_and_a_fault_leads_to_its_box(browser, processes, module_stc):
    module_stc.write("tricky/plc.xml", tricky_project())
    module_stc.write("tricky/door.st", CHART)
    page = opened(browser, processes, module_stc, "tricky", "--cxx-flags=-O0")
    page.shown("#drawing .contact[data-operand=pulse] > .live")
    assert (processes.get("pulse"), processes.get("each"), processes.get("shout")) == ("0", "43", "<b>!")
    assert page.count("[data-operand=skipped] > g.skipped") == 1
    assert page.texts("#drawing .box .reading") == ["43", "'<b>!'"]

    assert page.count("[data-operand=farthest]") == 0
    page.type("#drawing-search", "FARTH\n")
    page.shown("#drawing .marked[data-operand=farthest] > .live")
    assert page.count("[data-edit='main.word.3']") == 1 and page.count("[data-operand=pulse]") == 0

    # The last condition would fault if it were evaluated only to be shown.
    page.view("charts")
    page.until(lambda: page.texts("#chart .truth") == ["0", "1", ""])
    module_stc("ctl", "--socket", processes.socket, "set", "main.door.which", "1", "main.door.go", "1")
    page.until(lambda: page.texts("#chart .truth") == ["1", "1", "0"])

    page.view("drawings")
    page.choose("#drawing-choice", "Share")
    page.until(lambda: page.texts("#drawing .box .reading") == ["42", "43"])
    assert page.count("#drawing [data-edit]") == 0
    page.choose("#drawing-choice", "main")
    page.change(".plate[data-operand=parts]", "0")
    page.await_state("fault")
    page.click("#fault-place")
    page.until(lambda: page.texts("#drawing .marked .type") == ["DIV"])


@pytest.mark.parametrize("sample", ["star-delta", "project1"])
def test_an_export_has_nothing_of_it(module_stc, repository, sample):
    module_stc("export", repository / "samples" / sample, f"exported/{sample}")
    assert not [file for file in (module_stc.folder / "exported" / sample).iterdir() if "tapSlot" in file.read_text()]
