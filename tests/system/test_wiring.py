"""Automatic and named wiring, `stc io`, and the driver's accesses as --port-log shows them."""
import csv
import io

import pytest
from running import run


def program(inputs, outputs, more="", body=""):
    lines = [f"i{n} AT %IX{n // 8}.{n % 8} : BOOL;" for n in range(inputs)]
    lines += [f"q{n} AT %QX{n // 8}.{n % 8} : BOOL;" for n in range(outputs)]
    return "VAR_GLOBAL\n" + "\n".join(lines) + f"\n{more}\nEND_VAR\nPROGRAM main\n{body};\nEND_PROGRAM\n"


def project(stc, inputs, outputs, settings="", **parts):
    stc.write("cell/main.st", program(inputs, outputs, **parts))
    if settings:
        stc.write("cell/stc.toml", settings)
    return "cell"


def pins(stc, *words):
    rows = csv.DictReader(io.StringIO(stc("io", "cell", "--csv", *words).stdout))
    return {row["name"]: "{card}:{chip}{port}{bit}".format(**row) for row in rows}


@pytest.mark.parametrize("inputs, outputs, expected", [
    (10, 9, {"i0": "1:1A0", "i7": "1:1A7", "i8": "1:1C0", "i9": "1:1C1", "q0": "1:1B0", "q8": "1:1C4"}),
    (3, 17, {"i2": "1:1C2", "q0": "1:1A0", "q16": "1:1C4"}),
    (13, 9, {"i12": "1:1B4", "q0": "1:1C0", "q8": "1:2A0"}),
    (25, 21, {"i23": "1:1C7", "i24": "1:2C0", "q0": "1:2A0", "q16": "1:2C4", "q20": "1:3A0"}),
    (65, 5, {"i64": "1:3C0", "q3": "1:3C7", "q4": "2:1A0"}),
    (0, 288, {"q287": "4:3C7"}),
])
def test_automatic_wiring(stc, inputs, outputs, expected):
    project(stc, inputs, outputs)
    found = pins(stc)
    assert {name: found[name] for name in expected} == expected
    assert len(set(found.values())) == inputs + outputs


def test_a_word_is_wired_bit_by_bit_and_an_overlaid_bit_once(stc):
    project(stc, 1, 0, more="code AT %IB0 : BYTE; digits AT %QW0 : WORD;")
    found = pins(stc)
    assert len(found) == 24
    assert (found["i0"], found["code.1"], found["digits.15"]) == ("1:1A0", "1:1A1", "1:1C7")


def test_the_driver_starts_scans_and_stops_the_card(stc):
    project(stc, 10, 9, body="q0 := i0; q8 := i9")
    stc.write("in.csv", "cycle,i0,i9\n1,1,1\n")
    stc("sim", "cell", "--cycles", 2, "--inputs", "in.csv", "--port-log", "log")
    assert (stc.folder / "log").read_text().splitlines() == [
        "out 0xE800 0x30", "out 0xE803 0x10", "out 0xE802 0x11",
        "out 0xE8CC 0x91", "out 0xE8C4 0x00", "out 0xE8C8 0x00", "out 0xE8DC 0x9B", "out 0xE8EC 0x9B",
        "in 0xE8C0 0x00", "in 0xE8C8 0x00", "out 0xE8C4 0x00", "out 0xE8C8 0x00", "out 0xE803 0x00",
        "in 0xE8C0 0x01", "in 0xE8C8 0x02", "out 0xE8C4 0x01", "out 0xE8C8 0x10",
        "out 0xE8C4 0x00", "out 0xE8C8 0x00", "out 0xE803 0x10"]


def test_inversion_and_safe_values_on_two_plain_cards_after_a_fault(stc):
    project(stc, 1, 3, more="n : INT := 2;", body="n := n - 1; q0 := i0; q1 := 1 / n = 0; q2 := TRUE", settings="""
        [hardware]
        driver = "8255"
        base = [0x300, "16#320"]
        stride = 2
        [wiring]
        I0 = { line = "1b7", invert = true }
        q0 = { line = "1A0", invert = true }
        "%QX0.1" = { line = "1A1", safe = true }
        q2 = "2:1C4"
        """)
    stc.write("in.csv", "cycle,i0\n0,1\n")
    done = stc("sim", "cell", "--cycles", 5, "--inputs", "in.csv", "--port-log", "log", status=3)
    assert done.stdout == "cycle,i0,q0,q1,q2\n0,1,1,0,1\n"
    assert (stc.folder / "log").read_text().splitlines() == [
        "out 0x0306 0x8B", "out 0x0300 0x03", "out 0x0326 0x93", "out 0x0324 0x00",
        "in 0x0302 0x00", "out 0x0300 0x00", "out 0x0324 0x10",
        "in 0x0302 0x00", "out 0x0300 0x03", "out 0x0324 0x00"]


@pytest.mark.parametrize("settings", [
    "",
    '# mine\r\n[wiring] # pins\r\nq1 = { invert = true } # brake\r\ni1 = "2B0"\r\n\r\n# next\r\n[tasks]\r\ncpu = 0',
    "[wiring.q1] # mine\nsafe = true\n",
    "[wiring]\nq1.invert = true # mine\n",
])
def test_locked_wiring_stays_when_variables_are_added(stc, settings):
    project(stc, 3, 2, settings, more="code AT %QB1 : BYTE;")
    before = pins(stc)
    assert pins(stc, "--lock") == before
    locked = (stc.folder / "cell/stc.toml").read_bytes()
    assert b"format-version = 1" in locked and locked.count(b"#") == settings.count("#")
    stc("io", "cell", "--lock")
    assert (stc.folder / "cell/stc.toml").read_bytes() == locked

    project(stc, 9, 8, more="code AT %QB1 : BYTE;")
    after = pins(stc, "--lock")
    assert {name: after[name] for name in before} == before
    assert "automatic" not in stc("io", "cell").stdout


def test_a_layout_that_cannot_be_added_to_is_left_alone(stc):
    settings = 'wiring = { q0 = "1A0" }\n'
    project(stc, 1, 1, settings)
    assert 'i0 = "1C0"' in stc("io", "cell", "--lock", status=1).stderr
    assert (stc.folder / "cell/stc.toml").read_text() == settings


def test_locking_keeps_the_permissions_of_the_settings(stc):
    settings = stc.folder / project(stc, 1, 1, "# mine\n") / "stc.toml"
    settings.chmod(0o640)
    stc("io", "cell", "--lock")
    assert "[wiring]" in settings.read_text() and settings.stat().st_mode & 0o777 == 0o640


def test_a_build_for_hardware_warns_until_the_wiring_is_locked(stc):
    project(stc, 1, 1, '[hardware]\ndriver = "pci8255"\n', body="q0 := i0")
    assert "[unlocked-wiring]" in stc("build", "cell").stderr
    stc("io", "cell", "--lock")
    assert stc("build", "cell").stderr == ""
    assert "never guessed" in run(stc.folder / "cell/build/cell", status=1).stderr


DEVICE = '[[modbus.device]]\nhost = "127.0.0.1"\n[modbus.device.map]\n'


@pytest.mark.parametrize("settings, line, code, words", [
    ('[wiring]\ni0 = "1C0"\nq0 = "1C3"', 3, "mixed-directions", "the low half of port 1C"),
    ('[wiring]\nq0 = "1A0"\nq1 = "1A0"', 3, "wiring-conflict", "both wired to 1A0"),
    ('[wiring]\nq0 = "1A0"\n"%QX0.0" = "1A1"', 3, "wiring-conflict", "wired twice"),
    ('[wiring]\nq01 = "1A0"', 2, "unknown-point", "did you mean `q0`"),
    ('[wiring]\nq0 = "1D0"', 2, "hardware-setting", "is no pin"),
    ('[wiring]\nq0 = "4A0"', 2, "too-many-lines", "3 chips"),
    ('[wiring]\ni0 = { safe = true }', 2, "hardware-setting", "only outputs"),
    ('[wiring]\nq0 = { safe = 2 }', 2, "hardware-setting", "cannot hold 2"),
    ('[wiring]\nq0 = { inverted = true }', 2, "unknown-key", "invert"),
    ("[wiring]\nformat-version = 2", 2, "wiring-format", "later stc"),
    ("[hardware]\nbase = 0x20", 2, "hardware-setting", "no place for a card"),
    ("[hardware]\nbase = [0xE800, 59392]", 2, "hardware-setting", "same base"),
    ('[modbus.server]\nwritable_coils = ["9-1"]', 2, "hardware-setting", "is no range"),
    (DEVICE + "q0 = { discrete_input = 0 }", 4, "hardware-setting", "needs a coil"),
    (DEVICE + "q0 = { coil = 0 }\nq1 = { coil = 0 }", 5, "wiring-conflict", "both use coil 0"),
    (DEVICE + 'q0 = { coil = 0 }\n[wiring]\nq0 = "1A0"', 6, "wiring-conflict", "is on a remote device"),
])
def test_a_mistake_in_the_settings_gets_one_message(stc, settings, line, code, words):
    project(stc, 2, 2, settings)
    errors = [text for text in stc("build", "cell", status=1).stderr.splitlines() if ": error: " in text]
    assert len(errors) == 1
    assert f"stc.toml:{line}:" in errors[0] and f"[{code}]" in errors[0] and words in errors[0]
    assert not (stc.folder / "cell/build/cell").exists()


def test_more_lines_than_the_cards_hold(stc):
    project(stc, 5, 65, '[hardware]\ndriver = "pci8255"\nbase = 0xE800\n')
    assert "`q64` finds no pin: there is one card" in stc("build", "cell", status=1).stderr
    (stc.folder / "cell/stc.toml").unlink()
    project(stc, 0, 289)
    assert "[too-many-lines]" in stc("build", "cell", status=1).stderr
    stc("check", "cell")


def test_many_analog_words_need_no_card(stc):
    project(stc, 1, 0, more="".join(f"w{n} AT %QW{n} : INT;" for n in range(30)), body="w29 := 7")
    plc = stc.build("cell")
    assert run(plc, "--sim", "--cycles", 1, "--watch", "w29").stdout == "cycle,w29\n0,7\n"
    assert "finds no pin" in run(plc, "--sim", "--cycles", 1, "--port-log", stc.folder / "log", status=1).stderr
