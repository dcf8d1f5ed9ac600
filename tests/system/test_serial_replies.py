"""A serial reply that comes late must never be taken for the answer to another request."""
import os
import struct
import threading
import time
import tty

import pytest
from changing import ChangingPlc
from modbus_devices import with_crc
from running import PATIENT, Plc, run, wait_until

SOURCE = """
PROGRAM main
  VAR
    ok AT %IX0.0 : BOOL; level AT %IW1 : INT; heat AT %IW2 : INT; pump AT %QX0.0 : BOOL; fan AT %QX0.1 : BOOL;
    wrong : DINT;
  END_VAR
  pump := TRUE; fan := TRUE;
  IF ok AND (level <> 1000 OR heat <> 1100) THEN wrong := wrong + 1; END_IF;
END_PROGRAM
"""
LOST, GARBLED = "lost", "garbled"


class Device:
    """Answers in order, each request after 10 ms. An input register holds 1000 more than its address.

    `mishaps` are the fates of the next requests, from one for address 0 on: a delay, LOST or GARBLED.
    """

    def __init__(self):
        self.ours, self.theirs = os.openpty()
        tty.setraw(self.theirs)
        self.mishaps, self.requests, self.coils = [], [], {}
        threading.Thread(target=self.serve, daemon=True).start()

    def serve(self):
        with open(self.ours, "rb") as line:
            while request := line.read(8):
                function, address, value = struct.unpack(">BHH", request[1:6])
                self.requests.append((function, address, value))
                fate = self.mishaps.pop(0) if self.mishaps and address == 0 else 0.01
                if fate == LOST:
                    continue
                if function == 5:
                    self.coils[address] = value != 0
                reply = with_crc(request[:6] if function == 5 else request[:2] + struct.pack(">BH", 2, 1000 + address))
                time.sleep(0 if fate == GARBLED else fate)
                os.write(self.ours, reply[:-1] + bytes([reply[-1] ^ 1]) if fate == GARBLED else reply)


@pytest.fixture(scope="module")
def device():
    return Device()


@pytest.fixture(scope="module")
def executable(module_stc, device):
    module_stc.write("line/main.st", SOURCE)
    module_stc.write("line/stc.toml", PATIENT + f"""
        [[modbus.device]]
        serial = "{os.ttyname(device.theirs)}"
        parity = "none"
        health = "ok"
        timeout = "200ms"
        refresh = "1h"
        retries = 4
        [modbus.device.map]
        level = {{ input_register = 0 }}
        heat = {{ input_register = 100 }}
        pump = {{ coil = 0 }}
        fan = {{ coil = 5 }}
        """)
    return module_stc.build("line")


@pytest.mark.parametrize("mishaps", [[0.3], [0.3, 0.3], [1.1], [LOST], [GARBLED], [0.3, LOST]], ids=str)
def test_no_input_gets_the_value_of_another(executable, device, mishaps):
    device.coils.clear()
    with Plc(executable) as plc:
        wait_until(lambda: device.coils.get(5))
        device.mishaps = list(mishaps)
        wait_until(lambda: not device.mishaps)
        count = len(device.requests)
        wait_until(lambda: len(device.requests) > count + 20)
        plc.await_value("ok", 1)
        assert plc.get("wrong") == "0" and plc.end() == 0


def test_safe_values_go_out_before_the_pause_and_are_confirmed_after_it(executable, device):
    device.coils.clear()
    with Plc(executable) as plc:
        wait_until(lambda: device.coils.get(5))
        device.mishaps = [LOST]
        wait_until(lambda: not device.mishaps)
        count = len(device.requests)
        assert plc.end() == 0
    safe = [address for function, address, value in device.requests[count:] if (function, value) == (5, 0)]
    assert safe[:2] == [0, 5] == safe[-2:] and device.coils == {0: False, 5: False}


def test_an_online_change_hands_the_line_over_between_two_requests(device, executable):
    device.coils.clear()
    with ChangingPlc(executable) as plc:
        wait_until(lambda: device.coils.get(5) and plc.get("ok") == "1", "the outputs")
        stream, since = plc.connect(), len(device.requests)
        stream("watch", "ok", "wrong")
        for _ in range(3):
            run(executable, "--change", plc.socket)
            wait_until(lambda: plc.status()["device"][1] == "ok", "a round of the new program")
        assert all(value != 0 for function, _, value in device.requests[since:] if function == 5)
        assert stream.samples(4) == [["1", "0"]] * 4


def test_an_input_that_an_online_change_adds_is_read_on_the_old_line(device, executable, module_stc):
    module_stc.write("edited/main.st", SOURCE.replace("heat <> 1100", "heat <> 1200"))
    settings = (module_stc.folder / "line/stc.toml").read_text().replace("= 100 ", "= 200 ")
    module_stc.write("edited/stc.toml", 'name = "line"\n' + settings)
    with ChangingPlc(executable) as plc:
        plc.await_value("ok", 1)
        plc.change(module_stc, "edited")
        wait_until(lambda: plc.status()["device"][1] == "ok", "a round of the new program")
        assert [plc.get(name) for name in ("ok", "heat", "wrong")] == ["1", "1200", "0"]
