"""How long `stc lsp` takes to answer a keystroke."""
import re
import statistics
import sys
import time
from pathlib import Path

import workloads
from measure import Bench, at_most, print_table

sys.path.append(str(Path(__file__).resolve().parents[1] / "system"))
from language_client import Editor, position_at  # type: ignore[import]  # noqa: E402

TYPED = "ready := wait.Q AND enable; "


def write_project(folder: Path, blocks: int, blocks_per_file: int) -> str:
    """Returns the name of a file in the middle."""
    folder.mkdir()
    units = re.split(r"(?<=END_FUNCTION_BLOCK\n)", workloads.large_project(blocks))
    names = []
    for first in range(0, len(units), blocks_per_file):
        names.append(f"part{first:05}.st")
        (folder / names[-1]).write_text("".join(units[first:first + blocks_per_file]))
    return names[len(names) // 2]


def measure(stc: Path, folder: Path, blocks: int, blocks_per_file: int, target: float) -> list[str]:
    """Types a statement. After each letter it asks for completion at once, and then waits for diagnostics."""
    name = write_project(folder, blocks, blocks_per_file)
    editor = Editor(stc, folder)
    editor.open(name)
    editor.diagnostics(name)
    start = editor.text(name).index("history[0] := level;", len(editor.text(name)) // 2)
    diagnostics, completions = [], []
    for offset, letter in enumerate(TYPED, start):
        cursor = position_at(editor.text(name), offset)
        cursor["character"] += 1
        editor.edit(name, offset, offset, letter)
        typed = time.perf_counter()
        offered = editor.ask("textDocument/completion", textDocument={"uri": editor.uri(name)}, position=cursor)
        completions.append(time.perf_counter() - typed)
        errors = [item for item in editor.diagnostics(name) if item["severity"] == 1]
        diagnostics.append(time.perf_counter() - typed)
        if letter == "." and (not errors or len(offered["items"]) != 4):
            sys.exit(f"`wait.` should be an error and offer a timer's pins, and gave {errors} and {offered}")
    megabytes = int(Path(f"/proc/{editor.process.pid}/statm").read_text().split()[1]) // 256
    editor.leave()
    return [*(f"{statistics.median(times) * 1000:.0f} ms, at most {max(times) * 1000:.0f}"
              for times in (diagnostics, completions)), f"{megabytes} MB",
            f"diagnostics {at_most(statistics.median(diagnostics) * 1000, target, ' ms')}; "
            f"completion {at_most(statistics.median(completions) * 1000, 50, ' ms')}"]


def keystrokes(bench: Bench) -> None:
    projects = {"10,000 lines in files of 500": (400, 20, 100), "100,000 lines in files of 500": (4000, 20, 500),
                "10,000 lines in one file": (400, 401, 100), "100,000 lines in one file": (4000, 4001, 500)}
    print_table(["A keystroke", "Diagnostics", "Completion", "Memory", "Target"],
                [[title, *measure(bench.stc, bench.folder / f"edited{number}", *case)]
                 for number, (title, case) in enumerate(projects.items())])
