"""Measures scan and build times, and prints each beside its target, with a profile for any that is missed.
Contenders take turns, and a figure is the median of the rounds; the slowest builds are made once."""
import argparse
import os
import platform
import re
import tempfile
from pathlib import Path

import builds
import editing
import scans
from measure import Bench


PARTS = {"standard": scans.standard_workloads, "other": scans.other_workloads, "check": builds.checks,
         "build": builds.whole_builds, "rebuild": builds.rebuilds, "growth": builds.growth, "project1": builds.sample,
         "editing": editing.keystrokes, "demo": builds.demo}


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("--only", choices=PARTS, nargs="+", default=list(PARTS), help="run these tables")
    parser.add_argument("--matiec", type=Path, metavar="DIR", help="a built matiec: the folder with iec2c and lib/")
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--stc", type=Path, default=Path(__file__).resolve().parents[2] / "build/bin/stc")
    options = parser.parse_args()
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(f"{processor[1] if processor else platform.machine()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options.stc.resolve(), options.matiec and options.matiec.resolve(), options.rounds, Path(folder))
        for name, part in PARTS.items():
            if name in options.only:
                part(bench)


if __name__ == "__main__":
    main()
