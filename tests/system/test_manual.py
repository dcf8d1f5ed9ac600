"""Runs the examples in the manual, and follows its links.

A fenced block whose first line is a comment with a file's name, such as `(* pump/main.st *)`, is saved in the page's
own folder, beside a copy of samples/. In a `console` block, each line that starts with `$ ` is run there, and must
print the lines below it, in which `...` stands for any text. A command that ends in `&` runs until the page ends.
Other blocks are fragments, or need a machine: their options, keys and syntax are checked.
"""
import os
import re
import shlex
import shutil
import subprocess
import time
from contextlib import ExitStack
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
FILE_NAME = re.compile(r"(?:\(\*|#|//|<!--) ([\w/.-]+\.\w+)(?: \*\)| -->)?\n")


def blocks(page, *languages):
    return [text for language, text in FENCE.findall(page.read_text()) if language in languages]


def pages_with(*languages):
    return pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, *languages)],
                                   ids=lambda page: page.stem)


def matches(expected, printed):
    parts = re.split(r"(?m)^\.\.\.\n|\.\.\.", expected)
    return re.fullmatch(".*".join(map(re.escape, parts)), printed, re.DOTALL)


def start(command, folder, environment, cleanup):
    process = subprocess.Popen(["bash", "-c", f"exec {command}"], cwd=folder, env=environment,
                               stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
    cleanup.callback(process.wait, 60)
    cleanup.callback(process.terminate)
    socket = re.search(r"--socket (\S+)", command)
    deadline = time.monotonic() + 300
    while socket and subprocess.run(["stc", "ctl", "--socket", socket[1], "status"], cwd=folder, env=environment,
                                    capture_output=True).returncode != 0:
        assert process.poll() is None and time.monotonic() < deadline, f"`{command}` serves no socket"
        time.sleep(0.05)


@pages_with("console")
def test_commands_print_what_the_page_shows(stc, page):
    shutil.copytree(ROOT / "samples", stc.folder / "samples", ignore=shutil.ignore_patterns("build"))
    environment = {**os.environ, "PATH": f"{stc.path.parent}:{os.environ['PATH']}"}
    with ExitStack() as cleanup:
        for language, text in FENCE.findall(page.read_text()):
            if name := FILE_NAME.match(text):
                stc.write(name[1], text)
            elif language == "console":
                for step in re.split(r"(?m)^\$ ", text)[1:]:
                    command, _, expected = step.partition("\n")
                    if command.endswith("&"):
                        start(command[:-1], stc.folder, environment, cleanup)
                        continue
                    done = subprocess.run(["bash", "-c", command], cwd=stc.folder, env=environment, text=True,
                                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                          stderr=subprocess.STDOUT, timeout=300)
                    assert matches(expected, done.stdout), f"$ {command}\n{done.stdout}"
                    shows_failure = re.search(r"error|fault|violated|FAIL|differ", expected)
                    assert done.returncode == 0 or shows_failure, f"$ {command}\n{done.stdout}"


def test_other_commands_use_options_that_exist(stc):
    lines = [line for page in PAGES for text in blocks(page, "sh") for line in text.splitlines()]
    commands = [shlex.split(line, comments=True) for line in lines if re.match(r"stc [a-z]", line)]
    assert commands
    helps = {name: stc(name, "--help").stdout for name in {words[1] for words in commands}}
    for words in commands:
        for option in re.findall(r"(?<!\S)--[a-z-]+", " ".join(words)):
            assert re.search(rf"{option}(?![\w-])", helps[words[1]]), words


@pages_with("toml")
def test_settings_have_known_keys(stc, page):
    stc.write("main.st", "PROGRAM main END_PROGRAM")
    for text in blocks(page, "toml"):
        stc.write("stc.toml", text)
        assert not re.search(r"\[(unknown-key|settings-syntax)\]", stc("check", status=None).stderr), text


@pages_with("iecst")
def test_fragments_of_st_parse(stc, page):
    for text in blocks(page, "iecst"):
        is_whole = re.search(r"END_(PROGRAM|FUNCTION|TEST|TYPE|CONFIGURATION)", text)
        is_global = text.lstrip().startswith("VAR_GLOBAL") or FILE_NAME.match(text)
        stc.write("fragment.st", text if is_whole or is_global else f"PROGRAM fragment\n{text}END_PROGRAM\n")
        stc("fmt", "fragment.st")


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", FENCE.sub("", page.read_text()))
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    broken = []
    for page in [*PAGES, ROOT / "CONTRIBUTING.md", *ROOT.glob("samples/*/README.md")]:
        prose = re.sub(r"`[^`\n]*`", "", FENCE.sub("", page.read_text()))
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {path}#{anchor}")
    assert broken == []


def test_the_contents_list_every_page():
    contents = (ROOT / "docs/README.md").read_text()
    assert [page.name for page in PAGES if page.name != "README.md" and f"]({page.name})" not in contents] == []


def test_the_library_reference_is_current_and_describes_everything(stc):
    page = stc("explain", "--library").stdout
    assert page == (ROOT / "docs/library.md").read_text(), "run ./dev format"
    assert "| `TON`, a function block | IN : BOOL; PT : TIME | Q : BOOL; ET : TIME | On-delay" in page
    assert [row for row in page.splitlines() if row.endswith("|  |")] == []
