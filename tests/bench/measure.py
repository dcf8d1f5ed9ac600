"""What the parts of the benchmark share: running a command, the contenders' builds, and tables with targets."""
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import workloads

Words = Sequence[object]
# A contender: the command that runs a number of scans and prints a checksum.
Runner = Callable[[int], Words]
MISSED = "MISSED"
ENVIRONMENT = {**os.environ, "STC_PROGRESS": "0", "STC_CACHE": "", "CCACHE_DISABLE": "1"}


@dataclass
class Run:
    output: str
    seconds: float
    processor_seconds: float
    # Of the largest process.
    megabytes: float


def run(*words: object) -> Run:
    started = time.perf_counter()
    with tempfile.TemporaryFile("w+") as output:
        process = subprocess.Popen([str(word) for word in words], stdout=output, stderr=output, env=ENVIRONMENT)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = status
        seconds = time.perf_counter() - started
        output.seek(0)
        text = output.read()
    if status != 0:
        sys.exit(f"{' '.join(map(str, words))} failed:\n{text}")
    return Run(text, seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


@contextmanager
def on_one_processor() -> Iterator[None]:
    """Processors differ in speed, and Linux would give each of two contenders that take turns its own."""
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(allowed)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


def print_table(head: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    print()
    for row in [head, ["---"] * len(head), *rows]:
        print(f"| {' | '.join(row)} |", flush=True)


def at_most(figure: float, target: float, unit: str = "") -> str:
    return f"at most {target:g}{unit}: {'met' if figure <= target else MISSED}"


def at_least(figure: float, target: float) -> str:
    return f"at least {target:g}: {'met' if figure >= target else MISSED}"


def require_checksum(name: str, runner: Runner, checksum: int) -> None:
    output = run(*runner(workloads.CHECKED_SCANS)).output
    if str(checksum) not in re.findall(r"\d+", output):
        sys.exit(f"{name} should give the checksum {checksum}, and printed:\n{output}")


class Bench:
    def __init__(self, stc: Path, matiec: Path | None, rounds: int, folder: Path) -> None:
        self.stc, self.matiec, self.rounds, self.folder = stc, matiec, rounds, folder
        self.build_rounds = min(rounds, 3)
        self.matiec_builds: dict[str, tuple[Runner, Run]] = {}

    def source(self, name: str, text: str) -> Path:
        path = self.folder / name / f"{name}.st"
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)
        return path

    def built_by_stc(self, project: Path, *options: str) -> Runner:
        plc = run(self.stc, "build", project, *options).output.splitlines()[-1]
        return lambda scans: [plc, "--sim", "--cycles", scans, "--watch", "checksum", "--last"]

    def fresh_build(self, project: Path) -> Words:
        """Removes what earlier builds have left, and gives the command."""
        shutil.rmtree((project if project.is_dir() else project.parent) / "build", ignore_errors=True)
        return [self.stc, "build", project]

    def translate_with_matiec(self, source: Path) -> Run:
        assert self.matiec is not None
        return run(self.matiec / "iec2c", "-I", self.matiec / "lib", "-T", source.parent, source)

    def built_by_matiec(self, name: str, text: str) -> tuple[Runner, Run]:
        """Its builds are slow, so each is made once, for the times of both scans and builds."""
        assert self.matiec is not None
        if name not in self.matiec_builds:
            source = self.source(f"matiec-{name}", text)
            program, folder = re.findall(r"WITH cyclic : (\w+)", text)[0], source.parent
            steps = [self.translate_with_matiec(source),
                     run("gcc", "-O2", "-w", f"-DPROGRAM_TYPE={program.upper()}", "-I", self.matiec / "lib/C",
                         "-I", folder, Path(__file__).with_name("matiec_main.c"), folder / "cell.c", folder / "cpu.c",
                         "-lm", "-o", folder / "peer")]
            cost = Run("", sum(step.seconds for step in steps), sum(step.processor_seconds for step in steps),
                       max(step.megabytes for step in steps))
            self.matiec_builds[name] = (lambda scans: [folder / "peer", scans]), cost
        return self.matiec_builds[name]
