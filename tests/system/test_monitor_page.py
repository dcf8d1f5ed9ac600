"""Drives the monitor page in headless Chromium."""
import csv
import os
import signal

import pytest
from modbus_devices import FAILURE, Gateway
from monitored import Processes
from running import PATIENT, run

LARGE = """FUNCTION_BLOCK Door
  VAR_INPUT go : BOOL; END_VAR
  INITIAL_STEP shut: END_STEP
  TRANSITION FROM shut TO ajar := go; END_TRANSITION
  STEP ajar: END_STEP
END_FUNCTION_BLOCK
PROGRAM main
  VAR
    table : ARRAY[1..10000] OF INT; doors : ARRAY[1..2] OF Door;
    note : STRING := '=<img src=x>'; (* <script>alert(1)</script> *)
    scans : UDINT; pulse : BOOL; divisor : INT := 1;
  END_VAR
  scans := scans + 1;
  pulse := scans MOD 7 = 0;
  doors[1](); doors[2](go := TRUE);
  table[9876] := 42 / divisor;
END_PROGRAM
"""


class Page:
    def __init__(self, browser, address, state="running"):
        self.browser = browser
        browser.get(address)
        self.await_state(state)

    def until(self, condition):
        from selenium.common.exceptions import StaleElementReferenceException
        from selenium.webdriver.support.ui import WebDriverWait
        return WebDriverWait(self.browser, 30, 0.05, [StaleElementReferenceException]).until(lambda _: condition())

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def shown(self, selector):
        return self.until(lambda: next((each for each in self.all(selector) if each.is_displayed()), None))

    def gone(self, selector):
        self.until(lambda: not any(each.is_displayed() for each in self.all(selector)))

    def click(self, selector):
        self.shown(f"{selector}:not(:disabled)").click()

    def stop(self):
        self.click("[data-verb=stop]")
        self.click("#stop-confirm")

    def type(self, selector, text):
        self.shown(selector).clear()
        self.shown(selector).send_keys(text)

    def await_text(self, selector, text):
        self.until(lambda: any(text in each.text for each in self.all(selector)))

    def await_state(self, state):
        self.shown(f"#state[data-state={state}]")

    def view(self, name):
        self.click(f"nav a[href='#{name}']")

    def edit(self, name, value, button):
        self.view("variables")
        self.type("#search", name)
        self.click(f"#tree [data-name='main.{name}']")
        self.type("#editor-value", value)
        self.click(button)


@pytest.fixture(scope="module")
def browser(need, module_stc):
    program, driver = need("chromium"), need("chromedriver")
    from selenium import webdriver
    options = webdriver.ChromeOptions()
    options.binary_location = program
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                 "disable-component-update", "disable-sync", "window-size=1280,900",
                 *(["no-sandbox"] if os.geteuid() == 0 else [])):
        options.add_argument(f"--{flag}")
    options.add_experimental_option("prefs", {"download.default_directory": str(module_stc.folder)})
    with webdriver.Chrome(service=webdriver.chrome.service.Service(driver), options=options) as started:
        yield started


@pytest.fixture
def processes(module_stc, browser):
    with Processes(module_stc) as started:
        yield started
        browser.get("about:blank")
    # Only the failed requests of a lost connection may reach the console.
    assert [entry for entry in browser.get_log("browser") if entry["source"] != "network"] == []


@pytest.fixture(scope="module")
def sorter(module_stc):
    return module_stc.build(module_stc.sample("project1"))


@pytest.fixture(scope="module")
def large(module_stc):
    module_stc.write("large/main.st", LARGE)
    return module_stc.build("large")


def test_the_page_follows_an_online_change(browser, processes, module_stc):
    module_stc.write("edited/main.st", "PROGRAM main VAR before : INT; END_VAR END_PROGRAM")
    processes.plc(module_stc.build("edited"))
    page = Page(browser, processes.monitor("edited"))
    page.view("source")
    page.await_text("section[data-view=source]", "before")
    module_stc.write("edited/main.st", "PROGRAM main VAR after : INT; END_VAR END_PROGRAM")
    module_stc("change", "edited", "--socket", processes.socket)
    page.await_text("section[data-view=source]", "after")
    page.await_state("running")
    page.gone("#mismatch")


def test_a_replay_is_stepped_back_and_forth(browser, processes, module_stc, sorter):
    run(sorter, "--sim", "--inputs", "project1/inputs.csv", "--cycles", 60, "--record", "run.rec",
        cwd=module_stc.folder)
    replay = processes.start(module_stc.path, "replay", "project1", "run.rec", "--monitor")
    page = Page(browser, processes.address_of(replay), "replay")
    page.view("cards")
    page.await_text("#replay-moment", "Cycle 59,")
    page.type("#replay-target", "50\n")
    page.await_text("#replay-moment", "Cycle 50,")
    page.shown(".bit.on[data-name=BP]")
    page.click("#replay [data-steps='-1']")
    page.await_text("#replay-moment", "Cycle 49,")
    page.gone(".bit.on[data-name=BP]")


def test_the_box_sorter_is_played_forced_frozen_lost_and_found(browser, processes, sorter):
    plc = processes.plc(sorter)
    page = Page(browser, processes.monitor("project1"))
    page.await_text("#machine-note", "only with stc run --plant")
    page.view("cards")
    page.shown(".bit.unused")
    page.gone("#mismatch")
    for sensor in ("BRAR", "BRAO", "RUN"):
        page.click(f".bit[data-name={sensor}]:not(.unread)")
    page.shown(".bit.on[data-name=T1]")

    page.click(".bit[data-name=BG]")
    page.gone(".bit.on[data-name=T1]")
    assert (processes.get("BG"), processes.get("T1")) == ("1", "0")

    page.click(".more[data-edit=T1]")
    page.click("#editor-force")
    page.shown(".bit.on.forced[data-name=T1]")
    page.await_text("#forced", "1 value forced")
    page.click("#release-all")
    page.gone(".forced[data-name]")

    page.view("charts")
    page.shown("#chart svg .step.on")
    page.click("[data-verb=freeze]")
    page.await_state("frozen")
    scans = int(page.shown("#cycle").text.replace(",", ""))
    page.click("[data-verb=step]")
    page.await_text("#cycle", f"{scans + 1:,}")
    page.click("[data-verb=resume]")
    page.await_state("running")

    page.view("cards")
    lamp = page.shown(".bit.on[data-name=BG] .lamp")
    lit = lamp.value_of_css_property("background-color")
    processes.end(plc)
    page.shown("#lost")
    assert lamp.value_of_css_property("background-color") != lit
    assert not page.all("#verbs button:enabled")

    plc = processes.plc(sorter)
    page.await_state("running")
    page.gone("#lost, .bit.on[data-name=BG]")

    plc.send_signal(signal.SIGSTOP)
    try:
        page.shown("#lost")
    finally:
        plc.send_signal(signal.SIGCONT)
    page.await_state("running")


def test_variables_charts_source_and_faults(browser, processes, large):
    processes.plc(large)
    page = Page(browser, processes.monitor("large"))
    page.view("variables")
    page.type("#search", "table")
    page.await_text("#matches", "10,000 of")
    browser.execute_script("document.getElementById('tree').scrollTop = 9870 * 30")
    page.await_text("[data-name='main.table[9876]']", "42")
    assert len(page.all("#tree .variable")) < 100
    page.click("[data-pick=Watch][value='main.table[9876]']")

    page.edit("divisor", "many", "#editor-write")
    page.await_text("#editor-error", "many")
    page.type("#editor-value", "2\n")
    page.await_text("#watched", "21")

    page.view("charts")
    page.shown("[data-step=shut].on")
    page.click("#chart-choice option:nth-child(2)")
    page.shown("[data-step=ajar].on[data-name='main.doors[2].ajar.X']")
    page.await_text("[data-step=ajar] .time", "s")
    page.click("[data-step=ajar]")
    page.await_text("#editor-type", "step")
    page.gone("#editor-force")
    page.click("#editor-close")

    page.edit("divisor", "0", "#editor-write")
    page.await_state("fault")
    page.click("#fault-place")
    page.await_text(".code.marked", "42 / divisor")
    page.await_text(".code.marked [data-name='main.divisor']", "0")
    page.await_text("#lines [data-name='main.note']", "'=<img src=x>'")
    page.await_text("#lines", "<script>alert(1)</script>")
    assert not page.all("main img, main script")

    page.click("[data-verb=reset]")
    page.click("#reset-confirm")
    page.click("[data-verb=run]")
    page.await_text("#watched", "42")


def test_a_fault_opens_its_own_instance_and_a_stop_warns_of_a_restart(browser, processes, module_stc):
    module_stc.write("pumps/main.st", """FUNCTION_BLOCK Pump
          VAR_INPUT flow : INT := 1; END_VAR VAR rate : INT; END_VAR
          rate := 100 / flow;
        END_FUNCTION_BLOCK
        PROGRAM main
          VAR pumps : ARRAY[1..2] OF Pump; motor AT %QX0.0 : BOOL; END_VAR
          motor := TRUE; pumps[1](); pumps[2]();
        END_PROGRAM""")
    processes.plc(module_stc.build("pumps"))
    page = Page(browser, processes.monitor("pumps"))
    page.click("[data-verb=stop]")
    page.click("#stop-cancel")
    assert "running" in module_stc("ctl", "--socket", processes.socket, "status").stdout
    page.stop()
    page.await_text("#restart", "main.motor = 1")
    page.click("[data-verb=run]")
    page.gone("#restart")

    page.edit("pumps[2].flow", "0", "#editor-write")
    page.await_text("#fault-context", "in main.pumps[2], in cycle")
    page.click("#fault-place")
    page.await_text(".code.marked [data-name='main.pumps[2].flow']", "0")


def test_the_trend_misses_no_pulse_of_one_scan(browser, processes, large, module_stc):
    processes.plc(large)
    page = Page(browser, processes.monitor("large"))
    page.view("trend")
    # Each addition, and the removal, hands over to a new stream while the count goes on.
    for lane, name in enumerate(("scans", "divisor", "note", "pulse")):
        page.type("#trend-name", f"{name}\n")
        page.until(lambda: page.all(".lane .value")[lane].text.strip("–"))
    page.click("[aria-label='Remove main.divisor']")
    first = page.all(".lane .value")[0].text
    page.until(lambda: int(page.all(".lane .value")[0].text) > int(first) + 50)
    page.click("#trend-export")
    exported = module_stc.folder / "large-trend.csv"
    page.until(exported.exists)
    rows = list(csv.DictReader(exported.read_text().splitlines()))
    scans = [int(row["main.scans"]) for row in rows]
    assert len(scans) > 50 and scans == list(range(scans[0], scans[-1] + 1))
    assert [row["main.pulse"] for row in rows[-50:]] == [str(int(scan % 7 == 0)) for scan in scans[-50:]]
    assert rows[-1]["main.note"] == "'=<img src=x>"


def test_other_sources_are_flagged_and_read_only_hides_the_controls(browser, processes, large, module_stc):
    processes.plc(large)
    module_stc.write("edited/main.st", LARGE.replace("42", "43"))
    page = Page(browser, processes.monitor("edited", "--read-only"))
    page.shown("#mismatch")
    page.gone("#verbs")


def test_devices_and_undelivered_safe_values_are_shown(browser, processes, module_stc):
    with Gateway() as device:
        module_stc.write("remote/main.st", "PROGRAM main VAR pump AT %QX0.0 : BOOL; END_VAR pump := TRUE; END_PROGRAM")
        module_stc.write("remote/stc.toml", PATIENT + device.settings("<b>rack", "pump = { coil = 3 }", timeout="10s"))
        processes.start(module_stc.build("remote"), "--socket", processes.socket)
        page = Page(browser, processes.monitor("remote"))
        page.view("devices")
        page.await_text("#device-rows [data-state=ok]", "<b>rack ok")
        page.gone("#unhealthy")
        device.hook = lambda request: FAILURE
        page.await_text("#unhealthy", "<b>rack (coil 3 (`main.pump`): Slave device or server failure)")
        page.stop()
        page.await_text("#undelivered", "<b>rack")
        device.hook = None
        page.await_text("#device-rows [data-state=ok]", " delivered")
        page.gone("#undelivered")


def test_alarms_are_shown_and_acknowledged(module_stc, browser, processes):
    module_stc.write("alarms/main.st", "PROGRAM main VAR hot : BOOL := TRUE; heat : PLC_ALARM; END_VAR\n"
                     "heat(IN := hot, TEXT := '<b>Too hot</b>'); END_PROGRAM")
    processes.plc(module_stc.build("alarms", "--cxx-flags=-O0"))
    page = Page(browser, processes.monitor("alarms"))
    page.await_text("#alarming", "1 alarm on, 1 not acknowledged")
    page.view("alarms")
    page.await_text("#alarm-rows [data-state=active]", "<b>Too hot</b>")
    page.click("#alarm-rows button")
    page.shown("#alarm-rows [data-state=acknowledged]")
    module_stc("ctl", "--socket", processes.socket, "set", "hot", "0")
    page.gone("#alarming")
    page.shown("#no-alarms")
    page.until(lambda: [row.get_attribute("data-state") for row in page.all("#event-rows tr")]
               == ["cleared", "acknowledged", "raised"])
