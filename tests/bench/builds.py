"""What a check, a build and a rebuild cost, and how that grows with the program."""
import shutil
import statistics
from collections.abc import Callable
from pathlib import Path

import workloads
from measure import Bench, Run, at_least, at_most, print_table, require_checksum, run

SAMPLES = Path(__file__).resolve().parents[2] / "samples"


def median_of(runs: list[Run]) -> Run:
    return Run(runs[-1].output, statistics.median(each.seconds for each in runs),
               statistics.median(each.processor_seconds for each in runs), max(each.megabytes for each in runs))


def repeated(rounds: int, measure: Callable[[], Run]) -> Run:
    return median_of([measure() for _ in range(rounds)])


def shown(cost: Run) -> str:
    return f"{cost.seconds:.2f} s ({cost.processor_seconds:.2f} s of processor time), {cost.megabytes:.0f} MB"


def checks(bench: Bench) -> None:
    rows = []
    for title, blocks, target in (("10,000 lines", 400, None), ("100,000 lines", 4000, 0.6)):
        source = bench.source("checked", workloads.large_project(blocks))
        cost = repeated(bench.rounds, lambda: run(bench.stc, "check", source))
        rows.append([title, shown(cost), shown(bench.translate_with_matiec(source)) if bench.matiec else "",
                     at_most(cost.seconds, target, " s") if target else ""])
    print_table(["Check", "stc", "matiec", "Target"], rows)


def whole_builds(bench: Bench) -> None:
    programs = [(name, workloads.text_of(name), workloads.STANDARD[name]) for name in workloads.UNLIKE]
    rows = []
    for name, text, checksum in [*programs, ("blocks", workloads.large_project(400), workloads.LARGE_PROJECT_CHECKSUM)]:
        source = bench.source(name, text)
        cost = repeated(bench.build_rounds, lambda: bench.build_from_nothing(source))
        require_checksum(name, bench.built_by_stc(source), checksum)
        row = [name if name in workloads.UNLIKE else "400 blocks, 10,000 lines", shown(cost), "", "", ""]
        if bench.matiec:
            runner, peer = bench.built_by_matiec(name, text)
            require_checksum(f"matiec's {name}", runner, checksum)
            ratio = peer.seconds / cost.seconds
            row[2:] = shown(peer), f"{ratio:.1f}", at_least(ratio, 5) if name in workloads.UNLIKE else ""
        rows.append(row)
    print_table(["Build from nothing", "stc", "matiec, with gcc", "matiec / stc", "Target"], rows)


def rebuilds(bench: Bench) -> None:
    """Each edit is in an early block, so that every later line and instance moves."""
    text = workloads.large_project(400)
    source = bench.source("edited", text)
    run(bench.stc, "build", source)
    edits = {"nothing changed": ("", ""),
             "a new line in one block": ("  wait(IN", "  level := level + {};\n"),
             "a new variable in one block": ("  wait(IN", "  VAR added{} : LINT; END_VAR\n")}
    rows: list[list[str]] = []
    for title, (before, added) in edits.items():
        costs = []
        for number in range(bench.build_rounds):
            place = text.index(before, text.index(f"FUNCTION_BLOCK Unit{10 * len(rows) + number}\n"))
            if added:
                text = text[:place] + added.format(number + 1) + text[place:]
                source.write_text(text)
            costs.append(run(bench.stc, "build", source))
        rows.append([title, shown(median_of(costs)), at_most(median_of(costs).seconds, 1, " s") if added else ""])
    print_table(["Rebuild 10,000 lines with", "stc", "Target"], rows)


def growth(bench: Bench) -> None:
    def cost_of(project: Path, checksum: int) -> Run:
        cost = bench.build_from_nothing(project)
        require_checksum(project.name, bench.built_by_stc(project), checksum)
        return cost

    def precompiled(steps: int) -> Run:
        workloads.write_precompiled_chart(bench.folder / f"ring{steps}", steps)
        return cost_of(bench.folder / f"ring{steps}", workloads.precompiled_chart_checksum(steps))

    def chart(steps: int) -> Run:
        return cost_of(bench.source(f"chart{steps}", workloads.looped_chart(steps // 4)),
                       workloads.looped_chart_checksum(steps // 4))

    short, long, small, large = precompiled(400), precompiled(4000), chart(2000), chart(20000)
    ratio = large.processor_seconds / small.processor_seconds
    statement = cost_of(bench.source("statement", workloads.long_statement(4990)),
                        workloads.long_statement_checksum(4990))
    print_table(["Build from nothing", "stc", "Target"], [
        ["precompiled ISaGRAF SFC of 400 steps", shown(short), ""],
        ["precompiled ISaGRAF SFC of 4,000 steps", shown(long), at_most(long.seconds, 15, " s")],
        ["SFC of 2,000 steps", shown(small), ""],
        ["SFC of 20,000 steps", shown(large), ""],
        ["the second SFC over the first, in processor time", f"{ratio:.1f}", at_most(ratio, 11)],
        ["a statement of 4,990 operators", shown(statement), at_most(statement.megabytes, 256, " MB")]])


def sample(bench: Bench) -> None:
    project = shutil.copytree(SAMPLES / "project1", bench.folder / "project1")
    cost = repeated(bench.rounds, lambda: bench.build_from_nothing(project))
    megabytes = Path(cost.output.splitlines()[-1]).stat().st_size / 1e6
    print_table(["project1", "stc", "Target"], [
        ["build from nothing", shown(cost), at_most(cost.seconds, 0.4, " s")],
        ["its PLC", f"{megabytes:.2f} MB", at_most(megabytes, 1.5, " MB")]])
