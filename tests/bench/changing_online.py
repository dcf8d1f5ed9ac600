"""Measures an online change: the gap between two scans, and the time from saving an edit to running it."""
import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import editing

sys.path.append(str(Path(__file__).resolve().parents[1] / "system"))
from changing import ChangingPlc  # type: ignore[import]  # noqa: E402

# Each scan notes how long ago the one before it began, by the machine's clock.
GAPS = """
{{external}} FUNCTION MONOTONIC : LINT END_FUNCTION
TYPE Record : STRUCT {member} count : DINT; level : REAL; name : STRING[49]; link : REF_TO DINT; END_STRUCT END_TYPE
VAR_GLOBAL {first} records : ARRAY[1..{records}] OF Record; END_VAR
PROGRAM main
  VAR present, last, usual, across : LINT; version, n : DINT; END_VAR
  present := MONOTONIC();
  IF last = 0 THEN
    FOR n := 1 TO {records} BY 16 DO records[n].link := REF(records[n].count); END_FOR;
  ELSIF version <> {version} THEN
    across := present - last;
  ELSE
    usual := present - last;
  END_IF;
  last := present;
  version := {version};
END_PROGRAM
CONFIGURATION plant
  TASK fast(INTERVAL := T#{interval}ms, PRIORITY := 0); PROGRAM main WITH fast : main;
END_CONFIGURATION
"""
CLOCK = """#include "program.hpp"
#include <time.h>
int64_t plc::external::MONOTONIC_() {
  timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return int64_t{time.tv_sec} * 1000000000 + time.tv_nsec;
}
"""
RECORDS_IN_A_MEGABYTE = 16384


def run(*words: object) -> subprocess.CompletedProcess[str]:
    done = subprocess.run([str(word) for word in words], capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(done.stderr)
    return done


def spread(values: list[float], unit: str) -> str:
    return f"median {statistics.median(values):.2f} {unit}, at most {max(values):.2f}"


def measure_gap(stc: Path, folder: Path, interval: int, edit: dict[str, str], rounds: int) -> str:
    """Goes back and forth between two versions of a program with 1 MB of state and 1,024 pointers."""
    folder.mkdir()
    (folder / "clock.cpp").write_text(CLOCK)
    executables = []
    unedited: dict[str, str] = {}
    for version, parts in enumerate((unedited, edit), 1):
        values = {"member": "", "first": "", **parts}
        (folder / "main.st").write_text(
            GAPS.format(records=RECORDS_IN_A_MEGABYTE, version=version, interval=interval, **values))
        executables.append(run(stc, "build", folder, "-o", folder / f"build/version{version}").stdout.strip())
    extras, switches = [], []
    with ChangingPlc(executables[0]) as plc:
        for number in range(1, rounds + 1):
            said = run(executables[number % 2], "--change", plc.socket).stderr
            switches.append(int(said.split()[-2]) / 1000)
            plc.await_scans()
            extras.append(plc.number("across") / 1e6 - interval)
    return f"gap beyond the interval: {spread(extras, 'ms')}; switch: {spread(switches, 'ms')}"


def measure_edit(stc: Path, folder: Path, blocks: int, rounds: int) -> str:
    source = folder / editing.write_project(folder, blocks, 20)
    text = source.read_text()
    seconds = []
    with ChangingPlc(run(stc, "build", folder).stdout.strip()) as plc:
        for number in range(1, rounds + 1):
            source.write_text(text.replace("history[0] := level;", f"history[0] := level + {number};", 1))
            saved = time.perf_counter()
            run(stc, "change", folder, "--socket", plc.socket)
            seconds.append(time.perf_counter() - saved)
    return spread(seconds, "s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stc", type=Path, default=Path(__file__).resolve().parents[2] / "build/bin/stc")
    parser.add_argument("--small", action="store_true", help="only show that it works")
    arguments = parser.parse_args()
    stc = arguments.stc.resolve()
    edits = {"a global is added": {"first": "added : LINT;"}, "every record gets a member": {"member": "added : DINT;"}}
    cases = [(interval, title) for interval in (10, 1) for title in edits]
    with tempfile.TemporaryDirectory() as scratch:
        for number, (interval, title) in enumerate(cases[1:2] if arguments.small else cases):
            rounds = 4 if arguments.small else 40
            result = measure_gap(stc, Path(scratch, f"gap{number}"), interval, edits[title], rounds)
            print(f"1 MB, {interval} ms task, {title}: {result}", flush=True)
        blocks, rounds = (20, 1) if arguments.small else (400, 9)
        result = measure_edit(stc, Path(scratch, "edit"), blocks, rounds)
        print(f"From saving to running, {blocks * 25:,} lines: {result}")


if __name__ == "__main__":
    main()
