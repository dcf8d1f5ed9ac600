"""Machine views in headless Chromium, momentary buttons, and `stc run --plant`."""
import base64
import http.server
import shutil
import signal
import threading
import time

import pytest
from test_monitor_page import Page, browser, processes  # noqa: F401 (fixtures)

EDITORS = ["drawio", "figma", "illustrator", "inkscape"]
PANEL = """TYPE Modes : (Manual, Automatic); END_TYPE
VAR_GLOBAL RETAIN kept : BOOL; END_VAR
PROGRAM main
  VAR lamp, jog : BOOL; stop AT %IX0.3 : BOOL := TRUE; count : INT := 10; mode : Modes; presses : CTU; END_VAR
  presses(CU := jog);
END_PROGRAM
{plant real_time} PROGRAM clock VAR scans : DINT; END_VAR scans := scans + 1; END_PROGRAM
"""
BUTTONS = """<svg viewBox="0 0 100 50">
  <rect id="jog" width="40" height="40" data-plc-press="jog"/>
  <rect id="stop" x="50" width="40" height="40" data-plc-press="NOT stop"/>
</svg>"""


class Machine(Page):
    """A page with the parts of its drawing, which lie in a shadow tree."""

    def __init__(self, driver, started, *words):
        self.processes = started
        super().__init__(driver, *words)

    def part(self, name):
        script = "return document.getElementById('machine-host').shadowRoot.getElementById(arguments[0])"
        return self.until(lambda: self.browser.execute_script(script, name))

    def await_words(self, name, words):
        self.until(lambda: self.part(name).get_property("textContent").strip() == words)

    def await_style(self, name, style, value):
        script = "return getComputedStyle(arguments[0])[arguments[1]]"
        self.until(lambda: self.browser.execute_script(script, self.part(name), style) == value)

    def await_shift(self, name, x, y):
        script = "const {e, f} = arguments[0].transform.baseVal.consolidate()?.matrix ?? {e: 0, f: 0}; return [e, f]"
        self.until(lambda: self.browser.execute_script(script, self.part(name)) == pytest.approx([x, y], abs=1.5))

    def await_value(self, name, value):
        self.until(lambda: self.processes.get(name) == value)

    def ctl(self, *words):
        self.processes.stc("ctl", "--socket", self.processes.socket, *words)

    def mouse(self):
        from selenium.webdriver import ActionChains
        return ActionChains(self.browser, duration=0)

    def press(self, name, variable):
        """Holds a button for one scan of a frozen PLC."""
        self.mouse().click_and_hold(self.part(name)).perform()
        self.await_value(variable, "1")
        self.ctl("step")
        self.mouse().release().perform()
        self.await_value(variable, "0")

    def choose(self, view):
        next(option for option in self.all("#machine-choice option") if option.text == view).click()


def play(driver, started, project):
    """Starts a project with its plant, and takes it back to the start, frozen, so that a test counts its scans."""
    plc = started.start(started.stc.path, "run", project, "--plant", "--monitor", "--socket", started.socket,
                        "--cxx-flags=-O0")
    page = Machine(driver, started, started.address_of(plc))
    page.ctl("freeze")
    page.ctl("reset")
    page.await_state("frozen")
    return page


def test_the_box_sorter_is_played_through_its_view(browser, processes, module_stc):  # noqa: F811
    module_stc.sample("project1")
    page = play(browser, processes, "project1")
    assert page.shown("nav a[aria-current]").text == page.all("nav a")[0].text == "Machine"
    page.gone("#machine-note, #mismatch")
    page.part("feed").click()
    page.await_value("line.feeding", "0")
    page.press("add-large", "line.addLarge")
    page.press("add-small", "line.addSmall")
    page.ctl("step", 700)
    page.await_shift("gripper", 117, -130)
    page.ctl("step", 700)
    page.await_words("large-count", "1")
    page.await_words("small-count", "1")
    page.await_shift("gripper", 0, 0)
    page.part("run").click()
    page.await_value("RUN", "0")
    page.ctl("step", 2)
    assert processes.get("T1") == "0"

    # Left to itself, it goes on sorting in real time, and loses no box however long it runs.
    page.ctl("reset")
    for _ in range(3):
        page.ctl("step", 10000)
    fed, small, large = (int(processes.get(name)) for name in ("line.fed", "line.passed", "LARGE"))
    assert large > 20 and 0 <= fed - small - large <= 4
    page.click("[data-verb=resume]")
    page.until(lambda: processes.get("line.fed") != str(fed))


def test_the_elevator_is_played_through_its_view(browser, processes, module_stc):  # noqa: F811
    module_stc.sample("elevator")
    page = play(browser, processes, "elevator")
    page.part("visitors").click()
    page.await_value("visitor.comes", "0")
    page.press("hall2", "hall2")
    page.ctl("step", 750)
    page.await_shift("cabin", 0, -236)
    page.await_shift("door2", -43, 0)
    page.await_words("floor", "2")
    page.press("cabin0", "cabin0")
    page.ctl("step", 400)
    assert processes.get("motorDown") == "1"
    page.press("emergency", "emergencyButton")
    height = int(processes.get("shaft.height"))
    page.ctl("step", 100)
    page.press("rescue-up", "rescueUp")
    page.await_words("height", f"Height {(height + 1) / 100:.2f} m")


@pytest.fixture(scope="module")
def panel(module_stc, repository):
    shutil.copytree(repository / "tests/views", module_stc.folder / "panel")
    module_stc.write("panel/main.st", PANEL)
    assert module_stc("check", "panel").stderr == ""
    module_stc.write("panel/buttons.svg", BUTTONS)
    return module_stc.build("panel", "--cxx-flags=-O0")


def test_each_editors_form_is_drawn_and_bound(browser, processes, panel):  # noqa: F811
    processes.plc(panel)
    page = Machine(browser, processes, processes.monitor("panel"))
    page.gone("#mismatch")
    for editor in EDITORS:
        page.choose(editor)
        page.await_words("count", "Größe 2.5 m")
        for colour in ("rgb(0, 255, 0)", "rgb(128, 128, 128)"):
            page.part("lamp").click()
            page.await_style("lamp", "fill", colour)
    assert "inset(50%" in page.part("tank").value_of_css_property("clip-path")
    # A quarter turn about its own middle, at (50, 35), takes its origin at (10, 4) to (81, -5).
    page.await_shift("arm", 81, -5)
    page.await_style("sign", "display", "none")
    page.part("auto").click()
    page.await_style("sign", "display", "inline")
    page.part("more").click()
    page.await_words("count", "Größe 5.0 m")


def test_a_momentary_button_never_stays_on(browser, processes, panel, module_stc):  # noqa: F811
    processes.plc(panel)
    monitor = processes.start(module_stc.path, "monitor", "panel", "--socket", processes.socket)
    page = Machine(browser, processes, processes.address_of(monitor))
    page.part("jog").click()
    page.await_value("presses.CV", "1")
    page.await_value("jog", "0")

    page.mouse().click_and_hold(page.part("stop")).perform()
    page.await_value("stop", "0")
    page.mouse().release().perform()
    page.await_value("stop", "1")

    page.mouse().click_and_hold(page.part("jog")).perform()
    page.await_value("jog", "1")
    monitor.send_signal(signal.SIGKILL)
    page.await_value("jog", "0")
    page.mouse().release().perform()

    # A force that comes while it is held only puts the release off.
    page.ctl("hold", "jog", "TRUE", "1h")
    page.ctl("force", "jog", "TRUE")
    page.ctl("hold", "jog", "TRUE", "0ms")
    time.sleep(0.2)
    page.ctl("unforce", "jog")
    page.await_value("jog", "0")
    for name, reason in (("kept", "is retained"), ("count", "is no BOOL")):
        assert reason in module_stc("ctl", "--socket", processes.socket, "hold", name, "1", "1s", status=1).stderr


def test_nothing_in_a_view_runs_or_loads(browser, processes, panel, module_stc):  # noqa: F811
    requests = []

    class Outside(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            self.send_error(404)

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Outside) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/x"
        inner = f'<svg xmlns="http://www.w3.org/2000/svg" onload="top.ran = 1"><image href="{url}"/></svg>'
        module_stc.write("odd/main.st", PANEL)
        module_stc.write("odd/machine.svg", f"""<?xml-stylesheet href="{url}"?>
            <!DOCTYPE svg [<!ENTITY outside SYSTEM "{url}">]>
            <svg xmlns:l="http://www.w3.org/1999/xlink" viewBox="0 0 99 99" onload="window.ran = 1">
            <script>window.ran = 1</script><svg:script href="{url}"/>
            <style>@import "{url}"; @font-face {{ font-family: f; src: url({url}) }}
              * {{ cursor: URL( '{url}' ), auto; mask: image-set("{url}" 1x); filter: u\\72l({url}) }}
              header {{ display: none }} :host {{ position: fixed; inset: 0; z-index: 9 }} #box {{ fill: red }}</style>
            <a l:href="javascript:window.ran = 1"><rect id="box" width="50" height="50" onclick="window.ran = 1"
              stroke="url({url}#a)" style="clip-path: url({url}#a)"><set attributeName="href" to="{url}"/></rect></a>
            <image l:href="{url}"/><use href="{url}#a"/><filter><feImage href="{url}"/></filter>
            <image y="60" width="9" height="9"
              href="data:image/svg+xml;base64,{base64.b64encode(inner.encode()).decode()}"/>
            <foreignObject><iframe xmlns="http://www.w3.org/1999/xhtml" src="{url}"/></foreignObject>
            <text id="words" y="90" data-plc-text="'&lt;img src=x&gt;'">&outside;</text>
            <rect data-plc-show="lump"/></svg>""")
        processes.plc(panel)
        address = processes.monitor("odd")
        page = Machine(browser, processes, address)
        page.await_words("words", "<img src=x>")
        page.await_style("box", "fill", "rgb(255, 0, 0)")
        page.part("box").click()
        page.await_text("#machine-note", "did you mean `lamp`?")
        # The drawing's styles can neither hide nor cover the controls.
        page.stop()
        page.await_state("stopped")
        server.shutdown()
    assert requests == [] and browser.current_url == address
    assert browser.execute_script("return window.ran") is None


def test_a_plant_runs_in_real_time_only_without_hardware(stc):
    stc.write("panel/main.st", PANEL)
    stc.write("panel/stc.toml",
              '[hardware]\ndriver = "pci8255"\nbase = "no-such-card/resource2"\n[retain]\nfile = "real.retain"\n')
    words = ("run", "panel", "--plant", "--cycles", "3", "--last", "--watch", "clock.scans", "--cxx-flags=-O0")
    assert "cannot be used with hardware; add --hal none" in stc(*words, status=2).stderr
    assert stc(*words, "--hal", "none").stdout.split()[-1] == "2,3"
    assert not list(stc.folder.rglob("real.retain*"))

    stc.write("bare/main.st", "PROGRAM main END_PROGRAM")
    assert "has no plant model" in stc("run", "bare", "--plant", status=2).stderr


@pytest.mark.parametrize("value, fits", [("32767", True), ("-32768", True), ("32768", False), ("-32769", False),
                                         ("1.0E6", False), ("count + 40000", True)])
def test_a_button_sets_only_a_number_that_its_variable_holds(stc, value, fits):
    stc.write("pump/main.st", PANEL)
    stc.write("pump/machine.svg", f'<svg><rect data-plc-set="count := {value}"/></svg>')
    messages = stc("check", "pump", status=0 if fits else 1).stderr
    assert ("runs from -32768 to 32767" in messages) != fits


@pytest.mark.parametrize("attribute, said", [('data-plc-set="count := 1.5"', "INT takes a whole number"),
                                             ('id="Pump_plc_x7B_show_x3D_lamp_x7D_"', "use Export As")])
def test_a_binding_that_would_not_act_as_written_is_refused(stc, attribute, said):
    stc.write("pump/main.st", PANEL)
    stc.write("pump/machine.svg", f"<svg><rect {attribute}/></svg>")
    assert said in stc("check", "pump", status=1).stderr


def test_a_build_does_not_read_views_and_never_replaces_one(stc):
    stc.write("pump/main.st", PANEL)
    stc.write("pump/machine.svg", '<svg><rect data-plc-show="lump"/>')
    assert "[bad-view]" in stc("check", "pump", status=1).stderr
    refusal = stc("sim", "pump", "--cycles", "1", "--plot", "pump/machine.svg", status=2).stderr
    assert "would replace a source file" in refusal
    # It builds, and without the model that is only for real time.
    refusal = stc("sim", "pump", "--cycles", "1", "--watch", "clock.scans", "--cxx-flags=-O0", status=1).stderr
    assert "no variable is named `clock.scans`" in refusal
