#!/usr/bin/python3
"""Measures what the flight recorder costs a scan. The target is 5% or 200 ns. It takes about 30 s.

Each program runs in real time, in pairs of fresh processes with and without --record, which take turns to go first.
The scan time is the PLC's own, from before the inputs are read until after the recorder has had the scan. Its mean
is taken over a window in which no client asks anything, and which leaves out the cold first scans. The cost is the
median of the pairs' differences, so a disturbed window does not count. Checkpoints lie between scans.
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

PAIRS = 12
# The true median lies between the third lowest and the third highest of 12 values, with a chance of 96%.
OUTLIERS = 2
WARM_UP_SECONDS, WINDOW_SECONDS = 0.04, 0.2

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


def totals(plc: Plc) -> tuple[int, int]:
    """The scans of the first task so far, and their time in nanoseconds."""
    task = next(row for row in plc("status") if row[0] == "task")
    return int(task[4]), int(task[4]) * int(task[7])


def scan_time(executable: Path, *options: str | Path) -> float:
    with Plc(executable, "--hal", "none", *options) as plc:
        time.sleep(WARM_UP_SECONDS)
        scans_before, time_before = totals(plc)
        time.sleep(WINDOW_SECONDS)
        scans, total = totals(plc)
        if plc.end() != 0:
            sys.exit(plc.log())
    return (total - time_before) / (scans - scans_before)


def measure(stc: Path, project: Path, pairs: int) -> list[str]:
    executable = build(stc, project)
    plain: list[float] = []
    recorded: list[float] = []
    for number in range(pairs):
        recording = project.parent / f"{project.name}-{number}.rec"
        for records in (False, True) if number % 2 == 0 else (True, False):
            if records:
                recorded.append(scan_time(executable, "--record", recording))
            else:
                plain.append(scan_time(executable))
    subprocess.run([stc, "replay", project, recording, "--last"], capture_output=True, check=True)
    costs = sorted(slow - quick for slow, quick in zip(recorded, plain))
    before, cost = statistics.median(plain), statistics.median(costs)
    cells = [f"{before:.0f} ns", f"{cost:+.0f} ns, {cost / before:+.1%}"]
    if pairs < PAIRS:
        return [*cells, "", "too few runs"]
    lowest, highest, limit = costs[OUTLIERS], costs[-1 - OUTLIERS], max(200, before / 20)
    verdict = "met" if highest < limit else "missed" if lowest >= limit else "within the noise"
    return [*cells, f"{lowest:+.0f} to {highest:+.0f} ns", verdict]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stc", type=Path, default=ROOT / "build/bin/stc")
    parser.add_argument("--quick", action="store_true", help="one pair of runs, to see that it works")
    arguments = parser.parse_args()
    print("| Program | Scan | With the recorder | 96% interval | Target |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        sorter = Path(folder) / "project1"
        shutil.copytree(ROOT / "samples/project1", sorter, ignore=shutil.ignore_patterns("build"))
        # After its own 10 ms of sleep, a scan's time varies by microseconds with what the caches have kept.
        (sorter / "stc.toml").write_text('period = "1ms"\n')
        projects = {"the box sorter, every 1 ms": sorter}
        for number, (title, source) in enumerate(PROGRAMS.items()):
            projects[title] = Path(folder) / f"program{number}"
            projects[title].mkdir()
            (projects[title] / "main.st").write_text(source + TASK)
        for title, project in projects.items():
            cells = measure(arguments.stc.resolve(), project, 1 if arguments.quick else PAIRS)
            print("|", " | ".join([title, *cells]), "|", flush=True)


if __name__ == "__main__":
    main()
