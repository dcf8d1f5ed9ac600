"""The Modbus server against mbpoll, and the client against another PLC and a serial device."""
import os
import re
import select
import socket
import struct
import subprocess
import threading
import tty

import pytest
from isagraf_files import hierarchy
from modbus_devices import with_crc
from running import PATIENT, Plc, ask, free_port, run, wait_until

STATION = """
VAR_GLOBAL
  eye AT %IX1.2 : BOOL; level AT %IW1 : INT;
  valve AT %QX0.0 : BOOL; lamp AT %QX1.1 : BOOL; speed AT %QW1 : INT;
  setpoint AT %MW0 : INT; secret AT %MW1 : INT; total AT %MD1 : DINT := 16#12345678; flow AT %MD2 : REAL := 1.5;
END_VAR
PROGRAM main lamp := eye; speed := setpoint * 2; END_PROGRAM
"""

MASTER = """
VAR_GLOBAL
  healthy AT %IX0.0 : BOOL; eye AT %IX0.1 : BOOL; level AT %IW1 : INT; total AT %ID1 : DINT; flow AT %ID2 : REAL;
  wide AT %ID3 : DINT; valve AT %QX0.0 : BOOL; demand AT %QW1 : INT;
END_VAR
PROGRAM main valve := TRUE; demand := -21; END_PROGRAM
"""

MAP = """
poll = "5ms"
health = "healthy"
[modbus.device.map]
eye = { discrete_input = 10 }
level = { input_register = 1, away = -1 }
total = { holding_register = 2050, away = "hold" }
flow = { holding_register = 2052 }
wide = { input_register = 1001, narrow = true }
valve = { coil = 0 }
demand = { holding_register = 1024 }
[wiring]
demand = { safe = 5 }
"""


@pytest.fixture(scope="module")
def port():
    return free_port()


@pytest.fixture(scope="module")
def station(module_stc, port):
    module_stc.write("station/main.st", STATION)
    module_stc.write("station/stc.toml", PATIENT + f"""
        [modbus.server]
        port = {port}
        clients = 3
        timeout = "1s"
        writable_coils = [0]
        writable_registers = ["1024", "1500-1501"]
        """)
    return module_stc.build("station")


@pytest.fixture
def mbpoll(need, port):
    def poll(table, address, *values, count=1, more=()):
        words = [need("mbpoll"), "-1", "-0", "-o", 10, "-p", port, "-t", table, "-r", address, *more]
        words += ["127.0.0.1", "--", *values] if values else ["-c", count, "127.0.0.1"]
        done = subprocess.run(list(map(str, words)), capture_output=True, text=True, timeout=30)
        return re.findall(r"^\[\d+\]:\s+(\S+)", done.stdout, re.M) if done.returncode == 0 else done.stderr
    return poll


def test_the_server_has_the_usual_map(station, mbpoll):
    with Plc(station) as plc:
        plc("set", "eye", 1, "level", 1234, "setpoint", 21)
        plc.await_value("speed", 42)
        assert mbpoll(1, 9, count=3) == ["0", "1", "0"]
        assert "".join(mbpoll(0, 8, count=32)) == "01000000" + "01010100" + "0" * 16
        assert mbpoll(3, 1) == ["1234"]
        assert mbpoll(4, 1) == ["42"]
        assert mbpoll(4, 1024) == ["21"]
        assert mbpoll("4:int", 2050, more=["-B"]) == [str(0x12345678)]
        assert "Illegal data address" in mbpoll(4, 9000)


def test_only_the_writable_ranges_can_be_written(station, mbpoll):
    with Plc(station) as plc:
        assert mbpoll(0, 0, 1) == mbpoll(4, 1024, 50) == []
        plc.await_value("speed", 100)
        for table, address, *values in ((0, 1, 1), (4, 1025, 1), (4, 1024, 7, 7), (4, 1500, 1)):
            assert "Illegal data address" in mbpoll(table, address, *values)
        assert plc("get", "valve", "setpoint", "secret") == [["1"], ["50"], ["0"]]


def test_the_server_limits_its_clients_and_survives_bad_ones(station, port):
    with Plc(station) as plc:
        assert f"0100007F:{port:04X} 00000000:0000 0A" in open("/proc/net/tcp").read(), "it listens on loopback"
        assert "cannot listen" in run(station, status=1).stderr
        silent, halting, good, surplus = (socket.create_connection(("127.0.0.1", port), 30) for _ in range(4))
        with silent, halting, good, surplus:
            halting.sendall(b"\0\1\0")
            assert ask(good, b"\x2b\x0e\x01\x00") == b"\xab\x01"
            assert ask(good, b"\x03\x00\x00\x00\x7e") == b"\x83\x03"
            assert ask(good, b"\x10\x04\x00\x00\x01\x04\x00\x01") == b"\x90\x03"
            assert ask(good, b"\x03\x04\x00\x00\x01") == b"\x03\x02\x00\x00"
            assert surplus.recv(1) == silent.recv(1) == halting.recv(1) == b""
        plc.await_scans()


def test_isagraf_network_addresses(stc, port, mbpoll):
    stc.write("tank/appli.hie", hierarchy(begin="main(_ST)"))
    stc.write("tank/appli.dlo", "#B[1]%+I0001%eye%%%\n#B[1]%+X0003%enable%%%\n")
    stc.write("tank/appli.dco", "#A[1]%+X0010%count%%I0%0%\n#A[1]%+X0012%level%%F0%0%\n")
    stc.write("tank/main.lsf", "level := REAL(count) * 1.5;\n")
    stc.write("tank/stc.toml", PATIENT + f"""
        [modbus.server]
        port = {port}
        writable_coils = ["1-3"]
        writable_registers = [16]
        """)
    with Plc(stc.build("tank")) as plc:
        assert mbpoll(0, 3, 1) == mbpoll(4, 16, 0x10000 - 10) == []
        plc.await_value("level", -15)
        assert mbpoll(1, 1, count=3) == ["0", "0", "1"]
        assert mbpoll(3, 16, count=3) == [str(0x10000 - 10), "0", str(0x10000 - 15)]
        assert "Illegal data address" in mbpoll(0, 1, 1)


def test_two_plcs_are_linked_and_survive_each_other(station, port, stc):
    stc.write("master/main.st", MASTER)
    device = f'[[modbus.device]]\nname = "rack"\nhost = "localhost"\nport = {port}\ntimeout = "10s"\n'
    stc.write("master/stc.toml", PATIENT + device + MAP)
    executable = stc.build("master")
    inputs = ["healthy", "eye", "level", "total", "flow"]
    with Plc(executable) as master:
        assert master("get", *inputs) == [["0"], ["0"], ["-1"], ["0"], ["0"]]
        with Plc(station) as remote:
            remote("set", "eye", 1, "level", -300)
            master.await_value("level", -300)
            assert master("get", *inputs) == [["1"], ["1"], ["-300"], [str(0x12345678)], ["1.5"]]
            remote.await_value("speed", -42)
        master.await_value("healthy", 0)
        assert master("get", *inputs) == [["0"], ["0"], ["-1"], [str(0x12345678)], ["0"]]

        with Plc(station) as remote:
            remote.await_value("valve", 1)
            master("stop")
            remote.await_value("setpoint", 5)
            master("run")
            remote.await_value("setpoint", -21)
            assert master.end() == 0
            assert remote("get", "valve", "setpoint") == [["0"], ["5"]]
            assert "`rack` is offline" in master.log() and "`rack` is back" in master.log()

            remote("set", "valve", 1)
            run(executable, "--safe-outputs")
            assert remote.get("valve") == "0"
    assert "could not be given its safe values" in run(executable, "--safe-outputs", status=1).stderr


class SerialDevice(threading.Thread):
    """Unit 7 on a pseudo-terminal. Each input register holds minus its address."""

    def __init__(self):
        super().__init__()
        self.ours, self.theirs = os.openpty()
        tty.setraw(self.theirs)
        self.written = {}
        self.answers = self.alive = True

    def run(self):
        while self.alive:
            request = os.read(self.ours, 256) if select.select([self.ours], [], [], 0.05)[0] else b""
            if len(request) == 8 and self.answers:
                unit, function, address, number = struct.unpack(">BBHH", request[:6])
                if unit == 7 and request == with_crc(request[:6]):
                    os.write(self.ours, with_crc(request[:2] + self.answer(function, address, number)))
        os.close(self.ours)
        os.close(self.theirs)

    def answer(self, function, address, number):
        if function in (5, 6):
            self.written[address] = number
            return struct.pack(">HH", address, number)
        data = b"\1" if function == 2 else b"".join(struct.pack(">h", -address - n) for n in range(number))
        return bytes([len(data)]) + data


def test_a_serial_device(stc):
    device = SerialDevice()
    device.start()
    try:
        stc.write("master/main.st", MASTER)
        stc.write("master/stc.toml", PATIENT + f"""
            [[modbus.device]]
            serial = "{os.ttyname(device.theirs)}"
            parity = "none"
            unit = 7
            word_order = "low-first"
            timeout = "1s"
            """ + MAP)
        with Plc(stc.build("master")) as master:
            master.await_value("healthy", 1)
            total = struct.unpack("<i", struct.pack("<hh", -2050, -2051))[0]
            assert master("get", "eye", "wide", "total") == [["1"], ["-1001"], [str(total)]]
            wait_until(lambda: device.written == {0: 0xFF00, 1024: 0x10000 - 21})
            device.answers = False
            master.await_value("healthy", 0)
            device.answers = True
            master.await_value("healthy", 1)
            assert master.end() == 0, master.log()
        assert device.written == {0: 0, 1024: 5}
    finally:
        device.alive = False
        device.join()
