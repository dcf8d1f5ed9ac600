"""Scan times, beside those of direct C++ and of matiec."""
import statistics
from pathlib import Path

import floors
import profiles
import workloads
from measure import Bench, Runner, at_least, at_most, on_one_processor, print_table, require_checksum, run

SECONDS_PER_RUN = 0.25
PROFILED_SCANS = 500_000
MOST_OVER_FLOOR = 1.2
LEAST_UNDER_MATIEC = 3


def scan_times(bench: Bench, runners: dict[str, Runner], checksums: dict[str, int]) -> dict[str, float]:
    """Nanoseconds of processor time for a scan, by contender."""
    scans = {}
    for name, runner in runners.items():
        require_checksum(name, runner, checksums[name])
        scans[name] = workloads.CHECKED_SCANS
        while (seconds := run(*runner(scans[name])).processor_seconds) < SECONDS_PER_RUN / 10:
            scans[name] *= 10
        scans[name] = int(scans[name] * SECONDS_PER_RUN / seconds)
    times: dict[str, list[float]] = {name: [] for name in runners}
    with on_one_processor():
        for _ in range(bench.rounds):
            for name, runner in runners.items():
                times[name].append(run(*runner(scans[name])).processor_seconds * 1e9 / scans[name])
    return {name: statistics.median(values) for name, values in times.items()}


def floor_of(bench: Bench, name: str) -> Runner:
    source: Path = workloads.FOLDER / "floor.cpp"
    if name in workloads.UNLIKE:
        source = bench.folder / f"{name}-floor.cpp"
        source.write_text(floors.direct_cpp(workloads.text_of(name)))
    floor = bench.folder / source.stem
    if not floor.exists():
        run("g++", "-std=c++20", "-O3", "-ffp-contract=off", "-w", "-I", workloads.FOLDER, source, "-o", floor)
    return lambda scans: [floor, name, scans]


def standard_workloads(bench: Bench) -> None:
    rows, over_floor, under_matiec = [], {}, {}
    for name, checksum in workloads.STANDARD.items():
        runners = {"stc": bench.built_by_stc(bench.source(name, workloads.text_of(name)))}
        if name != "chart":
            runners["floor"] = floor_of(bench, name)
        if bench.matiec:
            runners["matiec"], _ = bench.built_by_matiec(name, workloads.text_of(name))
        times = scan_times(bench, runners, dict.fromkeys(runners, checksum))
        row = [name, f"{times['stc']:.0f} ns", "", "", "", "", ""]
        if "floor" in times:
            over_floor[name] = times["stc"] / times["floor"]
            row[2:4] = f"{times['floor']:.0f} ns", f"{over_floor[name]:.2f}"
            row[6] = f"stc / C++ {at_most(over_floor[name], MOST_OVER_FLOOR)}"
        if "matiec" in times:
            under_matiec[name] = times["matiec"] / times["stc"]
            row[4:6] = f"{times['matiec']:.0f} ns", f"{under_matiec[name]:.1f}"
        rows.append(row)
    rows.append(["geometric mean", "", "", f"{statistics.geometric_mean(over_floor.values()):.2f}", "",
                 f"{statistics.geometric_mean(under_matiec.values()):.1f}" if under_matiec else "", ""])
    if under_matiec:
        mean = statistics.geometric_mean(under_matiec[name] for name in workloads.UNLIKE)
        rows.append([f"geometric mean of {' and '.join(workloads.UNLIKE)}", "", "", "", "", f"{mean:.1f}",
                     f"matiec / stc {at_least(mean, LEAST_UNDER_MATIEC)}"])
    print_table(["Scan", "stc", "Direct C++", "stc / C++", "matiec", "matiec / stc", "Target"], rows)
    for name, ratio in over_floor.items():
        if ratio > MOST_OVER_FLOOR:
            with_symbols = bench.built_by_stc(bench.source(name, workloads.text_of(name)), "--cxx-flags=-g")
            profiles.by_function(f"the scans of {name}", with_symbols(PROFILED_SCANS))


def other_workloads(bench: Bench) -> None:
    workloads.write_precompiled_chart(bench.folder / "ring", 400)
    programs = {
        "empty scan": (bench.source("empty", "PROGRAM main VAR checksum : INT := 7; END_VAR END_PROGRAM"), 7),
        "SFC of 200 steps": (bench.source("small", workloads.looped_chart(50)), workloads.looped_chart_checksum(50)),
        "SFC of 2,000 steps": (bench.source("big", workloads.looped_chart(500)), workloads.looped_chart_checksum(500)),
        "precompiled ISaGRAF SFC of 400 steps": (bench.folder / "ring", workloads.precompiled_chart_checksum(400)),
        "pointers and objects": (bench.source("objects", workloads.text_of("objects")), workloads.objects_checksum())}
    times = scan_times(bench, {name: bench.built_by_stc(project) for name, (project, _) in programs.items()},
                       {name: checksum for name, (_, checksum) in programs.items()})
    print_table(["Scan", "stc"], [[name, f"{nanoseconds:.1f} ns"] for name, nanoseconds in times.items()])
