#!/usr/bin/python3
"""Measures what the flight recorder costs a scan, and how fast its file grows.

Each program runs in real time, in turns with and without --record. The scan time is the PLC's own mean, from
before the inputs are read until after the recorder has had the scan. The target is 5% or 200 ns.
"""
import argparse
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "tests/system"))
from running import Plc  # type: ignore[import]  # noqa: E402

TASK = """
CONFIGURATION c RESOURCE r ON PLC
  TASK t(INTERVAL := T#1ms, PRIORITY := 0); PROGRAM p WITH t : main;
END_RESOURCE END_CONFIGURATION
"""

PROGRAMS = {
    "one rung": """
        VAR_GLOBAL start AT %IX0.0 : BOOL; motor AT %QX0.0 : BOOL; END_VAR
        PROGRAM main motor := start OR motor; END_PROGRAM""",
    "1,000 timers, 128 input words": """
        VAR_GLOBAL sensors AT %IW0 : ARRAY[0..127] OF WORD; busy AT %QX0.0 : BOOL; END_VAR
        PROGRAM main
          VAR timers : ARRAY[0..999] OF TON; i : DINT; END_VAR
          FOR i := 0 TO 999 DO timers[i](IN := sensors[i MOD 128] = 0 AND NOT timers[i].Q, PT := T#50ms); END_FOR
          busy := timers[0].Q;
        END_PROGRAM""",
    "1 MB of variables": """
        PROGRAM main
          VAR history : ARRAY[0..262143] OF DINT; next : DINT; END_VAR
          next := (next + 1) MOD 262144; history[next] := next;
        END_PROGRAM""",
}


def build(stc: Path, project: Path) -> Path:
    return Path(subprocess.run([stc, "build", project], capture_output=True, text=True, check=True).stdout.strip())


def scan_time(executable: Path, seconds: float, *options: str | Path) -> float:
    """The mean of the first task, in nanoseconds."""
    with Plc(executable, "--hal", "none", *options) as plc:
        time.sleep(seconds)
        task = next(row for row in plc("status") if row[0] == "task")
        if plc.end() != 0:
            sys.exit(plc.log())
    return float(task[7])


def measure(stc: Path, project: Path, rounds: int, seconds: float) -> list[str]:
    executable = build(stc, project)
    plain, recorded, sizes = [], [], []
    for number in range(rounds):
        recording = project.parent / f"{project.name}-{number}.rec"
        plain.append(scan_time(executable, seconds))
        recorded.append(scan_time(executable, seconds, "--record", recording))
        sizes.append(recording.stat().st_size)
    subprocess.run([stc, "replay", project, recording, "--last"], capture_output=True, check=True)
    before, cost = statistics.median(plain), statistics.median(recorded) - statistics.median(plain)
    return [f"{before:.0f} ns", f"{cost:+.0f} ns, {cost / before:+.1%}",
            "met" if cost < max(200, before / 20) else "missed", f"{statistics.median(sizes) / 1000:.1f} kB"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stc", type=Path, default=ROOT / "build/bin/stc")
    parser.add_argument("--quick", action="store_true", help="one short round, to see that it works")
    arguments = parser.parse_args()
    rounds, seconds = (1, 0.5) if arguments.quick else (7, 5.0)
    print(f"| Program | Scan | With the recorder | Target | File after {seconds:g} s |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        projects = {"the box sorter": Path(shutil.copytree(ROOT / "samples/project1", Path(folder) / "project1",
                                                           ignore=shutil.ignore_patterns("build")))}
        for number, (title, source) in enumerate(PROGRAMS.items()):
            projects[title] = Path(folder) / f"program{number}"
            projects[title].mkdir()
            (projects[title] / "main.st").write_text(source + TASK)
        for title, project in projects.items():
            cells = measure(arguments.stc.resolve(), project, rounds, seconds)
            print("|", " | ".join([title, *cells]), "|", flush=True)


if __name__ == "__main__":
    main()
