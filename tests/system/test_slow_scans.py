"""What goes on while a scan is under way: other tasks, events, clients, a stop and the retain file."""
import socket

import pytest
from running import PATIENT, PORT_1A, RELAY, RELAY_OPEN, Card, Plc, Refused, ask, free_port, run, wait_until

# A scan that calls `stall` lasts for as long as the test keeps the file `gate`.
STALL = """
#include "program.hpp"
#include <stdio.h>
#include <unistd.h>

bool plc::external::stall_() {
  fclose(fopen("stalled", "w"));
  while (access("gate", F_OK) == 0) {
    usleep(1000);
  }
  return false;
}
"""

SLOW = """
{external} FUNCTION stall : BOOL END_FUNCTION
VAR_GLOBAL
  go : BOOL; halfway : BOOL; lamp AT %QX0.1 : BOOL; setpoint AT %MW0 : INT; stops : INT;
  valves : WORD; flags : DINT; number : WORD;
END_VAR
PROGRAM Slow
  VAR first, second, limit : DINT; END_VAR
  VAR RETAIN opened, closed : DINT; END_VAR
  IF go THEN
    first := first + 1; opened := opened + 1; halfway := TRUE;
    valves.8 := TRUE; flags.9 := TRUE; number := 1;
    go := stall();
    second := second + 1; closed := closed + 1; halfway := FALSE; lamp := TRUE; limit := limit + 1;
  END_IF;
END_PROGRAM
{on stop} PROGRAM AtStop stops := stops + 1; END_PROGRAM
"""

SEVERAL = SLOW + """
VAR_GLOBAL motor AT %QX0.0 : BOOL; part : BOOL; parts : INT; shut : BOOL; END_VAR
PROGRAM Fast
  VAR RETAIN ticks : DINT; END_VAR
  ticks := ticks + 1;
  motor := TRUE;
  valves.0 := NOT shut; flags.1 := NOT shut;
  IF shut THEN number := 2; END_IF;
  part := NOT part AND parts > 0;
  IF part THEN parts := parts - 1; END_IF;
END_PROGRAM
PROGRAM Count VAR runs : INT; END_VAR runs := runs + 1; END_PROGRAM
CONFIGURATION cell RESOURCE cpu ON PLC
  TASK quick(INTERVAL := T#2ms, PRIORITY := 0);
  TASK lazy(INTERVAL := T#20ms, PRIORITY := 1);
  TASK event(SINGLE := part, PRIORITY := 2);
  PROGRAM fast WITH quick : Fast; PROGRAM slow WITH lazy : Slow; PROGRAM count WITH event : Count;
END_RESOURCE END_CONFIGURATION
"""

ALONE = SLOW + """
VAR_GLOBAL motor AT %QX0.0 : BOOL; END_VAR
PROGRAM Drive motor := TRUE; END_PROGRAM
CONFIGURATION cell RESOURCE cpu ON PLC
  TASK only(INTERVAL := T#20ms, PRIORITY := 0);
  PROGRAM drive WITH only : Drive; PROGRAM slow WITH only : Slow;
END_RESOURCE END_CONFIGURATION
"""

MOTOR, LAMP = 1, 2


@pytest.fixture(scope="module")
def port():
    return free_port()


@pytest.fixture(scope="module")
def executables(module_stc, port):
    built = {}
    for name, source in {"several": SEVERAL, "alone": ALONE}.items():
        module_stc.write(f"{name}/main.st", source)
        module_stc.write(f"{name}/stall.cpp", STALL)
        module_stc.write(f"{name}/stc.toml", PATIENT + f"""
            [wiring]
            motor = "1A0"
            lamp = "1A1"
            [retain]
            interval = "5ms"
            [modbus.server]
            port = {port}
            writable_registers = [1024]
            """)
        built[name] = module_stc.build(name)
    return built


class StalledPlc(Plc):
    """Its program `slow` is half-way through a scan, until `release`."""

    def __init__(self, executable, folder):
        self.folder = folder
        self.card = Card(folder)
        (folder / "gate").touch()
        super().__init__(executable, *self.card.options, "--retain", folder / "store", cwd=folder)

    def __enter__(self):
        super().__enter__()
        wait_until(lambda: self.card[PORT_1A] == MOTOR)
        self("set", "go", 1)
        wait_until((self.folder / "stalled").exists, "the slow scan")
        return self

    def release(self):
        (self.folder / "gate").unlink()


@pytest.fixture(params=["several", "alone"])
def plc(request, executables, tmp_path):
    with StalledPlc(executables[request.param], tmp_path) as stalled:
        yield stalled


@pytest.fixture
def several(executables, tmp_path):
    with StalledPlc(executables["several"], tmp_path) as stalled:
        yield stalled


def test_clients_are_served_with_what_whole_scans_have_left(plc, port):
    assert plc("get", "slow.first", "slow.second", "halfway") == [["0"]] * 3
    with socket.create_connection(("127.0.0.1", port), 30) as peer:
        assert ask(peer, b"\x06\x04\x00\x00\x07") == b"\x06\x04\x00\x00\x07"
        assert ask(peer, b"\x03\x04\x00\x00\x01") == b"\x03\x02\x00\x07"
    plc.release()
    plc.await_value("slow.second", 1)
    assert plc("get", "slow.first", "setpoint") == [["1"], ["7"]]


def test_the_scan_does_not_undo_a_write_that_came_during_it(plc):
    plc("set", "slow.limit", 50, "number", 0)
    assert plc.get("slow.limit") == "50"
    plc.release()
    plc.await_value("slow.second", 1)
    assert plc("get", "slow.limit", "number") == [["50"], ["0"]]


def test_a_stop_does_not_wait_and_the_scan_never_reaches_the_pins(plc):
    plc("stop")
    assert (plc.card[PORT_1A], plc.card[RELAY]) == (0, RELAY_OPEN)
    assert (plc.state(), plc("get", "motor", "stops")) == ("stopped", [["0"], ["0"]])
    plc.release()
    plc.await_value("stops", 1)
    assert plc("get", "slow.second", "motor", "lamp") == [["1"], ["0"], ["0"]] and plc.card[PORT_1A] == 0
    plc("run")
    wait_until(lambda: plc.card[PORT_1A] == MOTOR | LAMP)


def test_a_signal_makes_outputs_safe_before_the_scan_ends(plc):
    plc.process.terminate()
    wait_until(lambda: plc.card[PORT_1A] == 0)
    assert plc.process.wait(30) == 3 and "did not end in time" in plc.log()


@pytest.mark.parametrize("verb, state, scans", [("freeze", "frozen", "1"), ("reset", "running", "0")])
def test_a_request_that_needs_the_end_of_the_scan_holds_up_nobody(plc, verb, state, scans):
    waiting = plc.connect()
    waiting.socket.sendall(verb.encode() + b"\n")
    assert plc.get("slow.second") == "0"
    plc.release()
    waiting.reply()
    assert (plc.state(), plc.get("slow.second")) == (state, scans)


def begin(plc, verb):
    """Sends a request that must wait, and returns its connection once the PLC has seen it."""
    waiting = plc.connect()
    waiting("forces")
    waiting.socket.sendall(verb.encode() + b"\n")
    plc("status")
    plc("status")
    return waiting


@pytest.mark.parametrize("before, verb, later, state", [
    ("stop", "run", "stop", "stopped"), ("status", "freeze", "resume", "running"),
    ("status", "reset", "stop", "stopped"),
])
def test_the_last_request_decides_the_state(plc, before, verb, later, state):
    plc(before)
    waiting = begin(plc, verb)
    plc(later)
    with pytest.raises(Refused, match=f"a later `{later}` has taken its place"):
        waiting.reply()
    plc.release()
    plc.await_value("slow.second", 1)
    assert plc.state() == state


def test_a_run_whose_client_has_gone_does_not_start_the_machine(plc):
    plc("stop")
    begin(plc, "run").close()
    plc("status")
    plc.release()
    plc.await_value("stops", 1)
    assert plc.state() == "stopped"


@pytest.mark.parametrize("before", ["stop", "status"])
def test_a_write_to_an_output_counts_as_coming_after_the_scan(plc, before):
    plc(before)
    plc("set", "lamp", 0)
    plc.release()
    plc.await_value("slow.second", 1)
    plc("run")
    plc.await_scans(20)
    assert plc.get("lamp") == "0"


def test_a_stop_does_not_wait_for_steps(plc):
    plc.release()
    plc.await_value("slow.second", 1)
    plc("freeze")
    (plc.folder / "stalled").unlink()
    (plc.folder / "gate").touch()
    plc("set", "go", 1)
    stepping = begin(plc, "step 100")
    wait_until((plc.folder / "stalled").exists, "the stepped scan")
    plc("stop")
    assert plc.card[PORT_1A] == 0
    with pytest.raises(Refused, match="a later `stop`"):
        stepping.reply()


def test_retained_values_are_saved_meanwhile_but_none_of_half_a_scan(several, executables, tmp_path):
    def stored():
        copy = tmp_path / "copy"
        copy.write_bytes((tmp_path / "store").read_bytes())
        done = run(executables["several"], "--sim", "--cycles", 1, "--retain", copy, "--watch", "ticks,opened,closed")
        return [int(cell) for cell in done.stdout.split()[1].split(",")[1:]]

    ticks = several.number("ticks")
    wait_until((tmp_path / "store").exists)
    wait_until(lambda: stored()[0] > ticks + 10, "a save")
    assert stored()[1:] == [0, 0]


def test_tasks_keep_their_own_bits_of_a_word_and_never_mix_a_number(several):
    several("set", "shut", 1)
    several.await_value("valves", 0)
    stream = several.connect()
    stream("watch", "valves", "flags", "number")
    several.release()
    assert stream.samples(2) == [["0", "0", "2"], ["256", "512", "1"]]


def test_each_rise_of_an_event_is_run_or_counted(several):
    several("set", "parts", 20)
    wait_until(lambda: several("get", "parts", "part") == [["0"], ["0"]])
    several.release()
    several.await_value("count.runs", 1)
    assert several.status()["event"][3:5] == ["1", "19"]


def test_a_pulse_from_a_client_is_a_rise(stc):
    stc.write("cell/main.st", """
        VAR_GLOBAL go : BOOL; END_VAR
        PROGRAM Count VAR runs : INT; END_VAR runs := runs + 1; END_PROGRAM
        CONFIGURATION cell RESOURCE cpu ON PLC
          TASK event(SINGLE := go, PRIORITY := 0); PROGRAM count WITH event : Count;
        END_RESOURCE END_CONFIGURATION""")
    stc.write("cell/stc.toml", PATIENT)
    with Plc(stc.build("cell")) as plc:
        for value in [1, 0] * 20:
            plc("set", "go", value)
        wait_until(lambda: sum(map(int, plc.status()["event"][3:5])) == 20, "a run or an overrun for each rise")

        for verb, back in (("freeze", "resume"), ("stop", "run")):
            runs, overruns = map(int, plc.status()["event"][3:5])
            plc(verb)
            for value in [1, 0] * 3:
                plc("set", "go", value)
            plc(back)
            expected = [runs + 1, overruns + 2] if verb == "freeze" else [runs, overruns + 3]
            wait_until(lambda: list(map(int, plc.status()["event"][3:5])) == expected, f"the rises after {verb}")
