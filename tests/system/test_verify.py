"""`stc verify`. Each file in tests/proofs states its verdicts in comments; every other property must be proved:

    (* proved *)                 all of them are
    (* violated LINE *)          its counterexample makes `stc sim` fault on that line
    (* undecided LINE REASON *)  with this in its reason
"""
import json
import os
import re
import shutil
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import pytest

PROOFS = Path(__file__).resolve().parent.parent / "proofs"
# The limit is only there to end a test that has gone wrong.
OPTIONS = ("--time-limit", "4m", "--cxx-flags=-O0")


def verify(stc, project, *words):
    """By file and line: the verdict, and the lines that explain it. Also checks the totals and the status."""
    done = stc("verify", project, *OPTIONS, *words, status=None)
    found = re.findall(r"^(\S+:\d+): (proved|violated|undecided): .*\n((?:    .*\n)*)", done.stdout, re.MULTILINE)
    counts = [sum(verdict == kind for _, verdict, _ in found) for kind in ("proved", "violated", "undecided")]
    assert done.stdout.endswith("{} proved, {} violated, {} undecided\n".format(*counts)), done.stdout + done.stderr
    assert counts[0] + counts[1] + counts[2] > 0 and done.returncode == (1 if counts[1] + counts[2] else 0)
    return {place: (verdict, explanation) for place, verdict, explanation in found if verdict != "proved"}


def verdicts(failed):
    return {place: verdict for place, (verdict, _) in failed.items()}


@pytest.mark.parametrize("case", sorted(PROOFS.glob("*.st")), ids=lambda case: case.stem)
def test_proof(stc, case):
    text = case.read_text()
    stc.write(case.name, text)
    stated = re.findall(r"\(\* (violated|undecided) (\d+) (.*?) ?\*\)", text)
    assert stated or "(* proved *)" in text, "the case states no result"
    failed = verify(stc, case.name, "--counterexample", "found.csv")
    assert verdicts(failed) == {f"{case.name}:{line}": verdict for verdict, line, _ in stated}
    for verdict, line, reason in stated:
        assert reason in failed[f"{case.name}:{line}"][1]
        if verdict == "violated":
            replay = stc("sim", case.name, "--inputs", "found.csv", "--last", "--cxx-flags=-O0", status=3)
            assert f"{case.name}:{line}: fault: " in replay.stderr


BROKEN_INTERLOCKS = {
    "conveyor/Belt": ("POUs/FB_Belt.TcPOU", "ELSIF bStop THEN", "ELSIF bStop AND NOT bBarrier THEN"),
    "cylinders": ("sequence_chart.st", "STEP FirstIn: retract1(N);", "STEP FirstIn: retract1(N); extend1(N);"),
    "elevator": ("main.st", "rescueDown AND NOT rescueUp);", "rescueDown);\n  wantsUp := wantsUp OR rescueUp;"),
    "inlet-works": ("main.st", "IF enabled AND stationOk THEN", "IF enabled THEN"),
    "modes": ("modes.st", "STEP Retracting: xUp(N); END_STEP\n  TRANSITION FROM Retracting TO Ejecting",
              "STEP Retracting: xUp(N); xFeed(N); END_STEP\n  TRANSITION FROM Retracting TO Ejecting"),
    "project1": ("project1", "MB2L := FALSE;", "MB2L := MB2L;"),
    "pump-station": ("main.st", "mayRun AND NOT tripped1 AND", "mayRun AND"),
    "saw": ("main.st", "AND S4", "AND S2"),
    "star-delta": ("plant.st", "starContact(IN := star, PT := T#50ms)", "starContact(IN := star, PT := T#500ms)"),
    "tank": ("control.lsf", "@NOT:D=0,Y=N,Z=(50,50),F=(10,0)", "@ARC:D=0,Y=N,Z=(50,50),F=(10,0)"),
}


# Each violation takes a build of the simulator, so only a long run breaks them all.
BROKEN_HERE = list(BROKEN_INTERLOCKS) if "STC_PROOF_PROGRAMS" in os.environ else ["project1", "star-delta"]


@pytest.mark.parametrize("name", BROKEN_INTERLOCKS)
def test_a_sample_is_proved(stc, name):
    stc.sample(name)
    assert verify(stc, name) == {}


@pytest.mark.parametrize("name", BROKEN_HERE)
def test_a_broken_interlock_is_found(stc, name):
    sample = stc.sample(name)
    file, old, new = BROKEN_INTERLOCKS[name]
    source = (sample / file).read_bytes()
    assert old.encode() in source
    (sample / file).write_bytes(source.replace(old.encode(), new.encode()))
    assert set(verdicts(verify(stc, name)).values()) == {"violated"}


def test_every_sample_is_verified(repository):
    samples = {path.name for path in (repository / "samples").iterdir() if path.is_dir()}
    assert samples == {name.split("/")[0] for name in BROKEN_INTERLOCKS}


def test_each_violation_is_told_drawn_and_reported(stc):
    stc.write("two.st", """PROGRAM main
  VAR a AT %IX0.0 : BOOL; level AT %IW1 : INT; lamp AT %QX0.0 : BOOL; n : INT; delay : TON; END_VAR
  delay(IN := a, PT := T#2s);
  lamp := delay.Q AND level > 100;
  {assert NOT delay.Q}
  {assert NOT lamp}
  {assert SIN(INT_TO_LREAL(level)) < 2.0}
END_PROGRAM
""")
    failed = verify(stc, "two.st", "--junit", "junit.xml", "--sarif", "found.sarif")
    story = failed["two.st:6"][1]
    assert "main.level := 101" in story and ": it does not hold" in story
    # The first assertion fails no later, so only the second one's own check gets to it.
    replay = re.search(r"replay: stc (sim .* --property 2)\n", story)[1].split()
    assert "two.st:6: fault: invariant violated: NOT lamp" in stc(*replay, "--last", "--cxx-flags=-O0", status=3).stderr
    assert "main.lamp" in (stc.folder / re.search(r"diagram: (.*)", story)[1]).read_text()
    suite = ElementTree.parse(stc.folder / "junit.xml").getroot()
    assert (suite.get("tests"), suite.get("failures"), suite.get("errors")) == ("4", "2", "1")
    results = json.loads((stc.folder / "found.sarif").read_text())["runs"][0]["results"]
    assert [(result["level"], result["locations"][0]["physicalLocation"]["region"]["startLine"])
            for result in results] == [("error", 5), ("error", 6), ("warning", 7)]


def test_goals_dead_steps_and_assumptions_that_exclude_everything(stc):
    source = """PROGRAM main
  VAR low AT %IX0.0 : BOOL; high AT %IX0.1 : BOOL; END_VAR
  {assume low OR NOT high}
  {reachable Full.X AND Full.T > T#1h}
  {reachable high AND NOT low}
  INITIAL_STEP Empty: END_STEP
  STEP Full: END_STEP
  STEP Odd: END_STEP
  TRANSITION FROM Empty TO Odd := high AND NOT low; END_TRANSITION
  TRANSITION FROM Empty TO Full := high; END_TRANSITION
END_PROGRAM
"""
    stc.write("tank.st", source)
    assert verdicts(verify(stc, "tank.st", "--steps")) == {"tank.st:5": "violated", "tank.st:8": "violated"}
    stc.write("tank.st", source.replace("low OR NOT high", "low AND NOT low"))
    assert "no inputs meet them all" in verify(stc, "tank.st")["tank.st:3"][1]


def test_random_inputs_meet_the_assumptions_and_a_scenario_is_warned(stc):
    stc.write("pair.st", """PROGRAM main
  VAR open AT %IX0.0 : BOOL; shut AT %IX0.1 : BOOL; level AT %IW1 : INT; END_VAR
  {assume open <> shut}
  {assume level >= 10 AND level <= 100}
END_PROGRAM
""")
    rows = stc.trace("pair.st", "--random", 1, "--cycles", 2000, "--cxx-flags=-O0")
    assert {(row["main.open"], row["main.shut"]) for row in rows} == {("0", "1"), ("1", "0")}
    levels = {int(row["main.level"]) for row in rows}
    assert len(levels) > 3 and all(10 <= level <= 100 for level in levels)
    stc.write("in.csv", "cycle,open,level\n0,1,10\n3,0,\n")
    warned = stc("sim", "pair.st", "--inputs", "in.csv", "--cxx-flags=-O0").stderr
    assert "pair.st:3: warning: assumption broken: open <> shut (cycle 3)" in warned


def test_what_an_hmi_may_write_is_an_input(stc):
    stc.write("mixer/main.st", """PROGRAM main
  VAR batch AT %MW2 : INT := 4; fixed AT %MW3 : INT := 1; gain : INT := 1; share : INT; END_VAR
  {assert batch = 4}
  {assert fixed = 1}
  {assert gain = 1}
END_PROGRAM
""")
    stc.write("mixer/stc.toml", '[modbus.server]\nwritable_registers = ["1026"]\n')
    assert verdicts(verify(stc, "mixer", "--drive", "gain")) == {"mixer/main.st:3": "violated",
                                                                 "mixer/main.st:5": "violated"}
    assert "`gian`, which is no variable" in stc("verify", "mixer", "--drive", "gian", status=2).stderr


def test_the_time_limit_leaves_a_property_undecided(stc):
    stc.write("deep.st", "PROGRAM main VAR n : ULINT; END_VAR\nn := n * 6364136223846793005 + 1;\n"
                         "{assert n <> 12345} END_PROGRAM\n")
    printed = stc("verify", "deep.st", "--time-limit", "200ms", status=1).stdout
    assert "deep.st:3: undecided: n <> 12345\n    neither a proof nor a counterexample" in printed
    assert "--time-limit needs a duration" in stc("verify", "deep.st", "--time-limit", "5", status=2).stderr


def test_a_response_needs_its_time(stc):
    stc.write("late.st", "PROGRAM main VAR a, b : BOOL; END_VAR\n{assert WHEN a THEN b}\nEND_PROGRAM\n")
    assert "late.st:2:1: error: a response is an assertion with a time" in stc("verify", "late.st", status=1).stderr


def test_stc_itself_does_without_z3(stc):
    assert b"libz3.so" not in stc.path.read_bytes()
    (stc.folder / "lib/stc/include").mkdir(parents=True)
    (stc.folder / "bin").mkdir()
    stc.path = shutil.copy(stc.path, stc.folder / "bin")
    assert "run `./dev build`, which installs libz3-dev" in stc("verify", status=1).stderr
