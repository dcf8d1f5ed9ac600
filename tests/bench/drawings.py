"""What a long ladder costs: its build, its scan with and without a watcher, and scrolling through it.

    python3 tests/bench/drawings.py --stc build/bin/stc [--rungs 2000]
"""
import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from socket import AF_UNIX, socket as new_socket

sys.path.append(str(Path(__file__).resolve().parents[1] / "system"))
from plcopen_files import Sheet, pou, project, variables  # type: ignore[import]  # noqa: E402

# Scrolls for 240 frames, 60 pixels in each, and gives the milliseconds between them.
SCROLL = """
const [done] = arguments, box = document.getElementById("drawing"), gaps = [];
let before;
box.scrollTop = (box.scrollHeight - 240 * 60) / 2;
requestAnimationFrame(function frame(now) {
  if (before) gaps.push(now - before);
  before = now;
  box.scrollTop += 60;
  gaps.length < 240 ? requestAnimationFrame(frame) : done(gaps);
});
"""


def ladder(rungs: int) -> str:
    """Each rung seals itself in, and every tenth has a timer."""
    sheet = Sheet("LD")
    for number in range(rungs):
        rail = sheet.rung()
        sealed = [sheet.contact(rail, name, x=0, y=0) for name in (f"m{(number or rungs) - 1}", f"m{number}")]
        power = sheet.contact(sealed, f"stop{number % 16}", negated=True, x=0, y=0)
        if number % 10 == 0:
            preset = sheet.read("T#1s", x=0, y=0)
            power = (sheet.block("TOF", {"IN": power, "PT": preset}, "Q ET", instanceName=f"t{number}", x=0, y=0), "Q")
        sheet.coil(power, f"m{number}", x=0, y=0)
    flags = [f"m{number}" for number in range(rungs)] + [f"stop{number}" for number in range(16)]
    timers = [f"t{number}" for number in range(0, rungs, 10)]
    return str(project(pou("main", variables("localVars", f"{' '.join(flags)}:BOOL, {' '.join(timers)}:TOF"), sheet)))


def output_of(*command: object) -> str:
    return subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True).stdout


def scan_time(socket: Path) -> str:
    """The median of the last scan's time, over two seconds."""
    times = []
    with new_socket(AF_UNIX) as connection, connection.makefile("rw") as lines:
        connection.connect(str(socket))
        for _ in range(100):
            print("status", file=lines, flush=True)
            rows = [row.split("\t") for row in iter(lines.readline, "ok\n")]
            times += [int(row[7]) for row in rows if row[1] == "task"]
            time.sleep(0.02)
    return f"{statistics.median(times) / 1000:.1f} µs"


def scroll(stc: Path, folder: Path, socket: Path) -> list[list[str]]:
    from selenium import webdriver
    options = webdriver.ChromeOptions()
    for flag in ("headless", "disable-gpu", "disable-background-networking", "window-size=1280,900",
                 *(["no-sandbox"] if os.geteuid() == 0 else [])):
        options.arguments.append(f"--{flag}")
    started = time.perf_counter()
    with subprocess.Popen([stc, "monitor", folder, "--socket", socket], stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL, text=True) as monitor:
        try:
            assert monitor.stdout
            address = monitor.stdout.readline().strip()
            served = time.perf_counter() - started
            service = webdriver.chrome.service.Service(shutil.which("chromedriver") or "chromedriver")
            with webdriver.Chrome(service=service, options=options) as browser:
                browser.implicitly_wait(60)
                started = time.perf_counter()
                browser.get(address + "#drawings")
                browser.find_element("css selector", "#drawing .live")
                shown = time.perf_counter() - started
                gaps = sorted(browser.execute_async_script(SCROLL))
                return [["The monitor starts", f"{served:.1f} s"], ["The page shows live values", f"{shown:.1f} s"],
                        ["A frame while scrolling", f"{statistics.median(gaps):.1f} ms, 95% within {gaps[228]:.1f}"],
                        ["A scan, watched", scan_time(socket)]]
        finally:
            monitor.terminate()


def rows(stc: Path, folder: Path, rungs: int = 2000) -> list[list[str]]:
    table = []
    for flags in ["--no-live-drawings"], list[str]():
        title = f"with {flags[0]}" if flags else "as usual"
        home = folder / f"ladder{len(flags)}"
        home.mkdir()
        (home / "plc.xml").write_text(ladder(rungs))
        started = time.perf_counter()
        executable = output_of(stc, "build", home, *flags).strip()
        table.append([f"The build, {title}", f"{time.perf_counter() - started:.1f} s"])
        socket = home / "plc.sock"
        with subprocess.Popen([executable, "--hal", "none", "--socket", socket], stderr=subprocess.DEVNULL) as plc:
            try:
                while not socket.exists() and plc.poll() is None:
                    time.sleep(0.05)
                table.append([f"A scan, unwatched, {title}", scan_time(socket)])
                table += [] if flags else scroll(stc, home, socket)
            finally:
                plc.terminate()
    return table


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--stc", type=Path, required=True)
    parser.add_argument("--rungs", type=int, default=2000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for title, figure in rows(arguments.stc.resolve(), Path(folder), arguments.rungs):
            print(f"{title:48}{figure}")


if __name__ == "__main__":
    main()
