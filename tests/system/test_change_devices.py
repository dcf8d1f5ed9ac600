"""Online changes that add inputs to Modbus devices, and drop their outputs."""
import os
import signal
import threading

from changing import QUICK, ChangingPlc, is_alive
from modbus_devices import ILLEGAL_ADDRESS, Gateway
from running import PATIENT, run, wait_until

FIRST = """
VAR_GLOBAL level AT %IW0 : INT; pump AT %QX0.0 : BOOL; fan AT %QX0.1 : BOOL; END_VAR
PROGRAM main pump := TRUE; fan := TRUE; END_PROGRAM
"""
SECOND = """
VAR_GLOBAL
  level AT %IW0 : INT; flow AT %IW1 : INT; heat AT %ID1 : REAL; door AT %IX8.0 : BOOL;
  rackOk AT %IX8.1 : BOOL; gateOk AT %IX8.2 : BOOL; pump AT %QX0.0 : BOOL;
END_VAR
PROGRAM main VAR lapses : INT; END_VAR
  IF NOT (rackOk AND gateOk AND door) OR level <> 66 OR flow <> -2 OR heat <> 5.0 THEN lapses := lapses + 1; END_IF;
  pump := TRUE;
END_PROGRAM
"""
SECOND_MAP = """
level = { input_register = 1 }
flow = { input_register = 2 }
heat = { input_register = 7 }
pump = { coil = 0 }
"""


def build(stc, name, source, settings):
    stc.write("cell/main.st", source)
    stc.write("cell/stc.toml", PATIENT + settings)
    return stc.build("cell", "-o", name, QUICK)


def test_new_inputs_have_values_at_once_and_dropped_outputs_outlast_no_kill(stc):
    with Gateway() as rack, Gateway() as gate:
        rack.inputs.update({(1, 0): 55, (1, 1): 66, (1, 2): 0xFFFE, (1, 7): 500})
        gate.inputs[1, 3] = 1
        outputs = "pump = { coil = 0 }\nfan = { coil = 1 }"
        first = build(stc, "first", FIRST,
                      rack.settings("rack", "level = { input_register = 0 }\n" + outputs, timeout="10s"))
        second = build(stc, "second", SECOND, "[analog]\nheat = { raw = [0, 1000], range = [0.0, 10.0] }\n"
                       + rack.settings("rack", SECOND_MAP, health="rackOk", timeout="10s")
                       + gate.settings("gate", "door = { discrete_input = 3 }", health="gateOk", timeout="10s"))
        with ChangingPlc(first) as plc:
            connections = list(rack.connections)
            rack.hook = lambda request: ILLEGAL_ADDRESS if request.address == 7 else None
            assert "input_register 7 (`heat`)" in run(second, "--change", plc.socket, status=1).stderr
            assert plc.status()["device"][1] == "ok" and rack.coils[1, 1] == 1

            rack.hook = None
            run(second, "--change", plc.socket)
            wait_until(lambda: all(row[2] == "ok" for row in plc("status") if row[0] == "device"), "the first rounds")
            assert plc.number("lapses") == 0 and rack.connections == connections and rack.coils[1, 1] == 0

            run(first, "--change", plc.socket)
            wait_until(lambda: rack.coils[1, 1] == 1, "the fan")
            old, has_died = plc.present_process(), threading.Event()

            def kill_before_the_fan_is_off(request):
                if request.values == [0] and not has_died.is_set():
                    os.kill(old, signal.SIGKILL)
                    has_died.set()
                    return ILLEGAL_ADDRESS

            since = len(rack.requests)
            rack.hook = kill_before_the_fan_is_off
            run(second, "--change", plc.socket)
            wait_until(lambda: not is_alive(old) and rack.coils[1, 1] == 0, "the end of the fan")
            assert has_died.is_set() and plc.connect()("get", "lapses") == [["0"]]
            assert all(request.values[0] == 1 for request in rack.requests[since:]
                       if request.values and request.address == 0)
