"""[analog] in stc.toml: on Modbus devices, on a card, in firmware, and in proofs."""
import subprocess

import pytest
from modbus_devices import FAILURE, Gateway
from running import PATIENT, PORT_1A, PORT_1B, PORT_1C, Card, Plc, Refused, wait_until

PROGRAM = """
VAR_GLOBAL
  broken AT %IX0.0 : BOOL; level AT %ID1 : REAL; heat AT %IL1 : LREAL; weight AT %ID4 : REAL;
  speed AT %QD0 : REAL;
  wanted : REAL := 25.0; zero : REAL; divides : BOOL;
END_VAR
PROGRAM main speed := SEL(divides, wanted, zero / zero); END_PROGRAM
"""

ANALOGS = """
[analog]
level = { raw = [4000, 20000], range = [0, 4], broken = "broken", away = -1 }
heat = { raw = [-1000, 1000], range = [100.0, -100.0], valid = [-1100, 1100], away = "hold" }
weight = { raw = [0, 1000000], range = [0, 500] }
speed = { raw = [800, 4000], range = [0, 50] }
"""

RACK = """level = { input_register = 0 }
heat = { input_register = 1 }
weight = { input_register = 2, away = 7.5 }
speed = { holding_register = 0 }"""


def test_a_device_exchanges_counts_and_the_program_sees_values(stc):
    with Gateway() as rack:
        stc.write("cell/main.st", PROGRAM)
        stc.write("cell/stc.toml", PATIENT + ANALOGS + "[wiring]\nspeed = { safe = 10 }\n"
                  + rack.settings("rack", RACK, timeout="10s"))

        def sends(count):
            wait_until(lambda: rack.registers[1, 0] == count, f"the count {count}")

        rack.inputs.update({(1, 0): 12000, (1, 1): 65536 - 500, (1, 2): 500000 >> 16, (1, 3): 500000 & 0xFFFF})
        with Plc(stc.build("cell", "--cxx-flags=-O0")) as plc:
            plc.await_value("level", 2)
            assert [plc.get(name) for name in ("heat", "weight", "broken")] == ["50", "250", "0"]
            for count, value, broken in ((3600, 0, 0), (3599, -1, 1), (21000, 4, 0), (21001, -1, 1), (8000, 1, 0)):
                rack.inputs[1, 0] = count
                plc.await_value("level", value)
                assert plc.number("broken") == broken
            rack.inputs[1, 1] = 32767
            rack.inputs[1, 0] = 16000
            plc.await_value("level", 3)
            assert plc.get("heat") == "50"
            with pytest.raises(Refused, match="force it instead"):
                plc("set", "broken", 1)
            plc("force", "level", 9.5)
            plc.await_scans()
            assert plc.get("level") == "9.5"
            plc("unforce", "all")

            sends(2400)
            for wanted, count in ((80, 4000), (-5, 800), (0.01, 801)):
                plc("set", "wanted", wanted)
                sends(count)
                assert plc.get("speed") == str(wanted)
            plc("set", "divides", 1)
            sends(1440)
            wait_until(lambda: "`speed` is not a number" in plc.log(), "the warning")
            plc("force", "speed", 50)
            sends(4000)
            plc("stop")
            sends(1440)
            assert plc.get("speed") == "10"

            rack.hook = lambda request: FAILURE
            plc.await_value("broken", 1)
            assert [plc.get(name) for name in ("level", "heat", "weight")] == ["-1", "50", "7.5"]


def test_a_converter_on_a_card_takes_a_pin_for_each_bit(stc):
    stc.write("cell/main.st", "PROGRAM main VAR level AT %ID0 : REAL; speed AT %QD0 : REAL; END_VAR\n"
              "speed := 2.0 * level; END_PROGRAM")
    stc.write("cell/stc.toml", PATIENT + """[analog]
        level = { raw = [-100, 100], range = [-10, 10] }
        speed = { raw = [0, 4000], range = [-20, 20] }
        [wiring]
        level = "1A0"
        speed = "1B0"
        """)
    assert len(stc("io", "cell", "--csv").stdout.splitlines()) == 1 + 8 + 12
    card = Card(stc.folder)
    card[PORT_1A] = 256 - 50

    def count():
        return card[PORT_1B] | (card[PORT_1C] & 15) << 8

    with Plc(stc.build("cell", "--cxx-flags=-O0"), *card.options) as plc:
        plc.await_value("level", -5)
        wait_until(lambda: count() == 1000, "-10 on the pins")
        assert plc.end() == 0
    assert count() == 2000, "the safe value is 0.0, not the count 0"


FIRMWARE = r"""
#include "plc.h"
#include "plc_io.h"
#include <stdio.h>
int main() {
  int32_t* level = (int32_t*)(plc_inputs() + PLC_IN_LEVEL_BYTE);
  int32_t* speed = (int32_t*)(plc_outputs() + PLC_OUT_SPEED_BYTE);
  plc_init();
  printf("%d", *speed);
  for (int scan = 0; scan < 2; ++scan) {
    *level = scan == 0 ? 12000 : 0;
    plc_scan(scan * PLC_TICK_NS);
    printf(" %d", *speed);
  }
  plc_stop();
  printf(" %d", *speed);
}
"""


def test_an_export_takes_and_gives_counts(stc):
    stc.write("cell/main.st", PROGRAM.replace("SEL(divides, wanted, zero / zero)", "SEL(broken, level * 10.0, 50.0)"))
    stc.write("cell/stc.toml", ANALOGS + "[wiring]\nspeed = { safe = 10 }\n")
    stc("export", "cell", "out")
    stc.write("out/firmware.cpp", FIRMWARE)
    subprocess.run(["g++", "-std=c++20", "-o", "firmware", *(stc.folder / "out").glob("*.cpp")], cwd=stc.folder,
                   check=True)
    assert subprocess.check_output([stc.folder / "firmware"], text=True) == "1440 2080 4000 1440"


def test_proofs_and_random_inputs_keep_to_what_a_module_delivers(stc):
    stc.write("cell/main.st", PROGRAM + "{assert level = -1.0 OR level >= 0.0 AND level <= 4.0}\n")
    stc.write("cell/stc.toml", ANALOGS)
    levels = {float(row["level"]) for row in stc.trace("cell", "--random", 1, "--cxx-flags=-O0")}
    assert {-1, 0, 4} < levels
    stc.write("cell/more.st", "{assert level >= 0.0}\n")
    verdicts = stc("verify", "cell", "--time-limit", "4m", "--cxx-flags=-O0", status=1).stdout
    assert "level := -1" in verdicts and verdicts.endswith("2 proved, 1 violated, 0 undecided\n")


RANGES = "raw = [0, 1000], range = [0, 10]"
DEVICE = "[[modbus.device]]\nhost = 'rack'\n[modbus.device.map]\n"


def test_the_table_tells_what_happens_when_something_fails(stc):
    stc.write("cell/main.st", PROGRAM)
    stc.write("cell/stc.toml", f"""[analog]
        level = {{ raw = [0, 255], range = [0, 4], broken = "broken", away = -1 }}
        heat = {{ {RANGES}, valid = [0, 40000], away = "hold" }}
        speed = {{ raw = [800, 4000], range = [50, 10] }}
        [wiring]
        level = "1A0"
        {DEVICE}heat = {{ input_register = 0 }}
        """)
    done = stc("io", "cell")
    assert "`broken` can never be TRUE" in done.stderr
    assert done.stdout.splitlines()[-3:] == [
        "input   level: 0 to 255 is 0 to 4; -1 while away; broken outside 0 to 255, which sets broken",
        "input   heat: 0 to 1000 is 0 to 10; held while away; broken outside 0 to 40000",
        "output  speed: 800 to 4000 is 50 to 10; safe at 10, which is the count 4000"]


@pytest.mark.parametrize("settings, message", [
    ("level = 3", "`level` takes a table, as in"),
    ("level = { raw = [0, 10] }", "needs both of its ranges"),
    ("level = { raw = [5, 5], range = [0, 1] }", "`raw` takes two different whole numbers"),
    ("level = { raw = [0, 0.5], range = [0, 1] }", "`raw` takes two different whole numbers"),
    ("level = { raw = [0, 5], range = [0, nan] }", "`range` takes a number"),
    (f"level = {{ {RANGES}, valid = [10, 2000] }}", "must reach at least from 0 to 1000"),
    (f"broken = {{ {RANGES} }}", "is of type BOOL; declare it as REAL"),
    (f"level = {{ {RANGES}, broken = 'heat' }}", "`broken` must name a BOOL input"),
    (f"level = {{ {RANGES}, broken = 'broken' }}\nheat = {{ {RANGES}, broken = 'broken' }}", "has two sources"),
    (f"level = {{ {RANGES} }}\n'%ID1' = {{ {RANGES} }}", "is scaled twice"),
    (f"speed = {{ {RANGES}, away = 1 }}", "is an output, so it has no `away`"),
    (f"speed = {{ {RANGES} }}\n[wiring]\nspeed = {{ safe = 11 }}", "must lie in its range, 0 to 10"),
    (f"level = {{ {RANGES}, bits = 8 }}\n[wiring]\nlevel = '1A0'", "does not fit 8 unsigned bits"),
    (f"level = {{ {RANGES}, valid = [0, 1100] }}\n[wiring]\nlevel = '1A0'", "valid range of `level` does not fit 10"),
    (f"level = {{ raw = [0, 65535], range = [0, 1], signed = true }}\n{DEVICE}level = {{ input_register = 0 }}",
     "does not fit 16 signed bits"),
    (f"level = {{ {RANGES}, unit = \"m\\n\" }}", "without control characters"),
    (f"zones = {{ {RANGES} }}", 'several values; name one of them in each entry, such as "zones[1]"'),
    (f"flow = {{ {RANGES} }}", "overlaps `count`"),
    (f"level = {{ {RANGES} }}\n{DEVICE}level = {{ coil = 0 }}", "is an analog, so it needs an input_register"),
    (f"level = {{ {RANGES}, away = 1 }}\n{DEVICE}level = {{ input_register = 0, away = 2 }}", "under [analog] too"),
])
def test_a_mistake_is_refused_once(stc, settings, message):
    stc.write("cell/main.st", PROGRAM)
    stc.write("cell/more.st", "VAR_GLOBAL zones AT %ID8 : ARRAY[1..2] OF REAL;\n"
              "flow AT %ID10 : REAL; count AT %IW21 : INT; END_VAR")
    stc.write("cell/stc.toml", f"[analog]\n{settings}\n")
    errors = stc("check", "cell", status=1).stderr
    assert message in errors and errors.count(": error: ") == 1
