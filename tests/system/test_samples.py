"""Each sample builds without a warning and passes its tests, which notice when its logic is broken."""
import re

import pytest

# For each sample: a file, a piece of its logic, and a plausible mistake.
MISTAKES = {
    "project1": ("project1", "GT10 := BraL;", "GT10 := BraR;"),
    "cylinders": ("sequence_chart.st", "TO FirstIn := b1;", "TO FirstIn := a1;"),
    "saw": ("main.st", "  AND S3\n  R waiting", "  R waiting"),
    "elevator": ("main.st", "landings[i].waited > landings[oldest].waited", "landings[i].called"),
    "star-delta": ("plc.xml", 'value="T#100ms"', 'value="T#10ms"'),
    "modes": ("supervisor.st", "fbProduction.SFCReset := TRUE;", "fbProduction.SFCReset := FALSE;"),
    "conveyor": ("Belt/POUs/FB_Belt.TcPOU", "IF bStart AND NOT bStop THEN", "IF bStart THEN"),
    "inlet-works": ("main.st", "runOn(IN := pumps > 0,", "runOn(IN := pumps > 1,"),
    "pump-station": ("main.st", "secondLeads := NOT secondLeads;", "secondLeads := FALSE;"),
    "tank": ("control.lsf", "@NOT:D=0,Y=N,Z=(50,50),F=(11,0)", "@ARC:D=0,Y=N,Z=(50,50),F=(11,0)"),
}


def test_every_sample_is_listed(repository):
    assert {path.name for path in (repository / "samples").iterdir() if path.is_dir()} == set(MISTAKES)


@pytest.mark.parametrize("name", MISTAKES)
def test_a_sample_passes_its_tests_until_its_logic_is_broken(stc, name):
    folder = stc.sample(name)
    assert stc("check", name).stderr == ""
    assert re.search(r"^[1-9]\d* passed, 0 failed$", stc("test", name).stdout, re.MULTILINE)

    file, right, wrong = MISTAKES[name]
    source = (folder / file).read_text()
    assert source.count(right) == 1
    (folder / file).write_text(source.replace(right, wrong))
    assert re.search(r"^\d+ passed, [1-9]\d* failed$", stc("test", name, status=1).stdout, re.MULTILINE)
