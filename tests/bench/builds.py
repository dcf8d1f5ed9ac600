"""What a check, a build and a rebuild cost, and how that grows with the program."""
import shutil
import statistics
from collections.abc import Callable
from functools import partial
from itertools import count
from pathlib import Path

import profiles
import workloads
from measure import MISSED, Bench, Run, Words, at_least, at_most, print_table, require_checksum, run

ROOT = Path(__file__).resolve().parents[2]
# Prepares a measurement, and gives its command.
Job = Callable[[], Words]


class Table:
    """Rows with their targets, and then a profile of each job that has missed its own."""

    def __init__(self, *head: str) -> None:
        self.head = [*head, "Target"]
        self.rows: list[list[str]] = []
        self.missed: dict[str, Job] = {}

    def add(self, title: str, *figures: str, target: str = "", job: Job | None = None) -> None:
        self.rows.append([title, *figures, target])
        if job and target.endswith(MISSED):
            self.missed[title] = job

    def print(self) -> None:
        print_table(self.head, self.rows)
        for title, job in self.missed.items():
            profiles.by_program(f"{self.head[0].lower()}: {title}", job())


def repeated(rounds: int, job: Job) -> Run:
    runs = [run(*job()) for _ in range(rounds)]
    return Run(runs[-1].output, statistics.median(each.seconds for each in runs),
               statistics.median(each.processor_seconds for each in runs), max(each.megabytes for each in runs))


def shown(cost: Run) -> str:
    return f"{cost.seconds:.2f} s ({cost.processor_seconds:.2f} s of processor time), {cost.megabytes:.0f} MB"


def checks(bench: Bench) -> None:
    table = Table("Check", "stc", "matiec")
    for title, blocks, target in (("10,000 lines", 400, None), ("100,000 lines", 4000, 0.6)):
        source = bench.source(f"checked{blocks}", workloads.large_project(blocks))
        job = partial(list, [bench.stc, "check", source])
        cost = repeated(bench.rounds, job)
        table.add(title, shown(cost), shown(bench.translate_with_matiec(source)) if bench.matiec else "",
                  target=at_most(cost.seconds, target, " s") if target else "", job=job)
    table.print()


def whole_builds(bench: Bench) -> None:
    programs = [(name, workloads.text_of(name), workloads.STANDARD[name]) for name in workloads.UNLIKE]
    table = Table("Build from nothing", "stc", "matiec, with gcc", "matiec / stc")
    for name, text, checksum in [*programs, ("blocks", workloads.large_project(400), workloads.LARGE_PROJECT_CHECKSUM)]:
        source = bench.source(name, text)
        job = partial(bench.fresh_build, source)
        cost = repeated(bench.build_rounds, job)
        require_checksum(name, bench.built_by_stc(source), checksum)
        title = name if name in workloads.UNLIKE else "400 blocks, 10,000 lines"
        if not bench.matiec:
            table.add(title, shown(cost), "", "")
            continue
        runner, peer = bench.built_by_matiec(name, text)
        require_checksum(f"matiec's {name}", runner, checksum)
        ratio = peer.seconds / cost.seconds
        table.add(title, shown(cost), shown(peer), f"{ratio:.1f}",
                  target=at_least(ratio, 5) if name in workloads.UNLIKE else "", job=job)
    table.print()


def rebuilds(bench: Bench) -> None:
    source = bench.source("edited", workloads.large_project(400))
    run(bench.stc, "build", source)
    blocks = count(10)

    def edited(addition: str) -> Words:
        """Each edit is in an early block, so that every later line and instance moves."""
        text = source.read_text()
        place = text.index("  wait(IN", text.index(f"FUNCTION_BLOCK Unit{next(blocks)}\n"))
        if addition:
            source.write_text(text[:place] + addition + text[place:])
        return [bench.stc, "build", source]

    table = Table("Rebuild 10,000 lines with", "stc")
    for title, addition in (("nothing changed", ""), ("a new line in one block", "  level := level + 1;\n"),
                            ("a new variable in one block", "  VAR added : LINT; END_VAR\n")):
        job = partial(edited, addition)
        cost = repeated(bench.build_rounds, job)
        table.add(title, shown(cost), target=at_most(cost.seconds, 1, " s") if addition else "", job=job)
    table.print()


def growth(bench: Bench) -> None:
    def cost_of(project: Path, checksum: int) -> tuple[Run, Job]:
        job = partial(bench.fresh_build, project)
        cost = run(*job())
        require_checksum(project.name, bench.built_by_stc(project), checksum)
        return cost, job

    def precompiled(steps: int) -> tuple[Run, Job]:
        workloads.write_precompiled_chart(bench.folder / f"ring{steps}", steps)
        return cost_of(bench.folder / f"ring{steps}", workloads.precompiled_chart_checksum(steps))

    def chart(steps: int) -> tuple[Run, Job]:
        return cost_of(bench.source(f"chart{steps}", workloads.looped_chart(steps // 4)),
                       workloads.looped_chart_checksum(steps // 4))

    table = Table("Build from nothing", "stc")
    table.add("precompiled ISaGRAF SFC of 400 steps", shown(precompiled(400)[0]))
    cost, job = precompiled(4000)
    table.add("precompiled ISaGRAF SFC of 4,000 steps", shown(cost), target=at_most(cost.seconds, 15, " s"), job=job)
    small, _ = chart(2000)
    large, job = chart(20000)
    ratio = large.processor_seconds / small.processor_seconds
    table.add("SFC of 2,000 steps", shown(small))
    table.add("SFC of 20,000 steps", shown(large))
    table.add("the second SFC over the first, in processor time", f"{ratio:.1f}", target=at_most(ratio, 11), job=job)
    cost, _ = cost_of(bench.source("statement", workloads.long_statement(4990)),
                      workloads.long_statement_checksum(4990))
    table.add("a statement of 4,990 operators", shown(cost), target=at_most(cost.megabytes, 256, " MB"))
    table.print()


def sample(bench: Bench) -> None:
    job = partial(bench.fresh_build, shutil.copytree(ROOT / "samples/project1", bench.folder / "project1"))
    cost = repeated(bench.rounds, job)
    megabytes = Path(cost.output.splitlines()[-1]).stat().st_size / 1e6
    table = Table("project1", "stc")
    table.add("build from nothing", shown(cost), target=at_most(cost.seconds, 0.4, " s"), job=job)
    table.add("its PLC", f"{megabytes:.2f} MB", target=at_most(megabytes, 1.5, " MB"))
    table.print()


def demo(bench: Bench) -> None:
    """The packages are installed already, and ccache is off."""
    def fresh_demo() -> Words:
        tree = bench.folder / "stc"
        shutil.rmtree(tree, ignore_errors=True)
        shutil.copytree(ROOT, tree, ignore=shutil.ignore_patterns("build", "node_modules", ".git"))
        return [tree / "dev", "demo"]

    cost = run(*fresh_demo())
    table = Table("A fresh tree", "stc")
    table.add("./dev demo", shown(cost), target=at_most(cost.seconds, 240, " s"), job=fresh_demo)
    table.print()
