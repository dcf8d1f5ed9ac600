"""Online change: what is carried over, what is refused, and who carries on. test_change_random.py has the card."""
import contextlib
import os
import signal
import socket
import struct
import threading

import pytest
from changing import QUICK, ChangingPlc, is_alive, lit
from modbus_devices import Gateway
from running import PATIENT, PORT_1A, Card, ask, free_port, run, wait_until

OBJECTS = """
INTERFACE Named METHOD id : INT END_METHOD END_INTERFACE
{classes}
FUNCTION_BLOCK Pump IMPLEMENTS Named VAR {pump} own : INT := 7; END_VAR
  METHOD id : INT id := own; END_METHOD END_FUNCTION_BLOCK
FUNCTION_BLOCK Node IMPLEMENTS Named VAR {node} next : POINTER TO Node; target : POINTER TO INT; END_VAR
  METHOD id : INT id := target^; END_METHOD END_FUNCTION_BLOCK
TYPE Colour : ({colours}); END_TYPE
VAR_GLOBAL {first} pumps : ARRAY[{low}..3] OF Pump; {level} : INT := 40; END_VAR
VAR_GLOBAL {marks} horn AT %QX0.0 : BOOL; lamp AT %QX0.1 : BOOL; END_VAR
VAR_GLOBAL RETAIN hours : DINT; END_VAR
VAR_GLOBAL CONSTANT table : ARRAY[0..1] OF INT := [1, {constant}]; END_VAR
PROGRAM main
  VAR
    scans : {counter}; shade : Colour; text : STRING[{length}]; delay : TON; hidden : DWORD; hide : BOOL;
    p : POINTER TO INT; r : REFERENCE TO Pump; i, made : Named; head : POINTER TO Node; seen : ARRAY[1..5] OF INT;
  END_VAR
  IF scans = 0 THEN
    p := ADR({level}); r REF= pumps[2]; i := pumps[3]; pumps[2].own := 20; pumps[3].own := 30;
    head := __NEW(Node); head^.next := __NEW(Node); head^.next^.target := ADR(pumps[1].own); made := head^.next^;
    shade := green; text := 'kept'; hours := 5; mark := 11; {start}
  END_IF;
  scans := scans + 1;
  IF hide THEN hidden := ADR({level}); ELSE hidden := 0; END_IF;
  lamp := TRUE;
  delay(IN := TRUE, PT := T#1h);
  seen[1] := p^; seen[2] := r.own; seen[3] := i.id(); seen[4] := made.id(); seen[5] := table[scans * 0 + 1];
  {code}
END_PROGRAM
"""
FIRST = dict(classes="", pump="", node="", colours="red, green", first="", low=1, level="level", constant=2,
             counter="DINT", length=10, code="", marks="mark AT %MW0 : INT;", start="horn := TRUE;")
VALVE = "FUNCTION_BLOCK Valve IMPLEMENTS Named METHOD id : INT id := -1; END_METHOD END_FUNCTION_BLOCK"
SECOND = dict(FIRST, classes=VALVE, pump="added : LREAL := 1.5;", colours="blue, red, green", low=0, constant=3,
              first="before : ARRAY[1..9] OF LINT; valve : Valve;", counter="LINT", length=4, code="hours := 6;",
              marks="inserted AT %MW0 : INT; mark AT %MW1 : INT;", start="")


def write_objects(stc, version, **edits):
    stc.write("cell/stc.toml", 'dialect = "codesys"\n' + PATIENT)
    stc.write("cell/main.st", OBJECTS.format(**{**version, **edits}))


def test_state_is_carried_by_name_and_what_cannot_be_is_refused(stc):
    write_objects(stc, FIRST)
    store = stc.folder / "store"
    with ChangingPlc(stc.build("cell", QUICK), "--retain", store) as plc:
        stream = plc.connect()
        stream("watch", "scans")
        write_objects(stc, SECOND)

        plc("set", "hide", 1)
        plc.await_scans()
        assert "`main.hidden` holds the address of `level`" in plc.change(stc, "cell", status=1).stderr
        plc("set", "hide", 0, "text", "longer")
        plc.await_scans()
        assert "`main.text` does not fit" in plc.change(stc, "cell", status=1).stderr
        plc("set", "text", "kept")
        plc("force", "level", 41)

        listed = [" ".join(row.split()) for row in plc.change(stc, "cell", "--dry-run").stdout.splitlines()]
        assert {"kept level", "kept main.delay", "new before", "new pumps[*].added",
                "converted main.scans: from DINT to LINT"} <= set(listed)
        assert [row.split(",")[0] for row in listed if row.startswith("unwritten")] == [
            "unwritten horn: warning: this output is on"]
        started = plc.get("delay.started")
        plc.change(stc, "cell")
        plc.await_scans()
        assert [plc.number(f"seen[{index}]") for index in range(1, 6)] == [41, 20, 30, 7, 3]
        assert [plc.get(name) for name in ("shade", "text", "pumps[2].added")] == ["green", "kept", "1.5"]
        assert [plc.number("inserted"), plc.number("mark")] == [0, 11]
        assert plc.get("delay.started") == started and plc("forces") == [["level", "41"]]
        assert plc.number("scans") <= int(plc.status()["cycle"][0]) <= plc.number("scans")
        last = plc.number("scans")
        wait_until(lambda: int(stream.samples(1)[0][0]) > last, "the stream of the new program")

        write_objects(stc, SECOND, level="depth", node="more : LINT;")
        said = plc.change(stc, "cell", status=1).stderr
        assert "`main.p` points to `level`, which is gone" in said and "values of `Node`" in said

        write_objects(stc, SECOND, code="seen[1] := 1 / (seen[2] - 20);")
        assert "division by zero" in plc.change(stc, "cell", status=1).stderr
        write_objects(stc, SECOND, code="WHILE TRUE DO hide := FALSE; END_WHILE;")
        assert "has not ended its first scan" in plc.change(stc, "cell", status=1).stderr

        write_objects(stc, SECOND)
        executable = stc.build("cell", QUICK)
        assert "another PLC is using" in run(executable, "--retain", store, status=1).stderr
        assert "takes no other options" in run(executable, f"--change={plc.socket}", "--cold", status=2).stderr
        plc("stop")
        assert "is not running" in run(executable, "--change", plc.socket, status=1).stderr
        assert plc.end() == 0 and not plc.socket.exists()
    assert b"hours" in store.read_bytes() and struct.pack("<i", 6) in store.read_bytes()


LINKED = """
VAR_GLOBAL
  {first} level AT %IW0 : INT; healthy AT %IX2.0 : BOOL; pump AT %QX0.0 : BOOL; {fan} setpoint AT %MW0 : INT;
END_VAR
PROGRAM main VAR lapses : INT; END_VAR
  IF NOT healthy OR level <> 55 THEN lapses := lapses + 1; END_IF;
  pump := TRUE; {code}
END_PROGRAM
"""


def test_modbus_clients_and_devices_carry_on(stc):
    port = free_port()

    def write(has_fan, **parts):
        entries = "level = { input_register = 0, away = -1 }\npump = { coil = 0 }\n" + "fan = { coil = 1 }" * has_fan
        stc.write("cell/stc.toml", PATIENT + f'[modbus.server]\nport = {port}\nwritable_registers = ["1024"]\n'
                  + rack.settings("rack", entries, health="healthy", timeout="10s"))
        stc.write("cell/main.st", LINKED.format(**parts))

    def write_and_read_back():
        with socket.create_connection(("127.0.0.1", port), 30) as client:
            while not done.is_set():
                value = struct.pack(">H", len(answers) % 30000)
                written = ask(client, b"\6\4\0" + value) == b"\6\4\0" + value
                answers.append(written and ask(client, b"\3\4\0\0\1") == b"\3\2" + value)

    with Gateway() as rack:
        rack.inputs[1, 0] = 55
        write(True, first="", fan="fan AT %QX0.1 : BOOL;", code="fan := TRUE;")
        with ChangingPlc(stc.build("cell", QUICK)) as plc:
            wait_until(lambda: rack.coils[1, 1] == 1, "the fan")
            write(False, first="extra : LINT;", fan="", code="")
            executable = stc.build("cell", QUICK)
            connections, requests = list(rack.connections), len(rack.requests)
            answers, done = [], threading.Event()
            client = threading.Thread(target=write_and_read_back)
            client.start()
            try:
                assert "fan: on the Modbus device `rack`" in run(executable, "--change", plc.socket).stdout
                for _ in range(3):
                    run(executable, "--change", plc.socket)
                count = len(answers)
                wait_until(lambda: len(answers) > count + 2, "answers of the new program")
            finally:
                done.set()
                client.join()
            assert all(answers)
            wait_until(lambda: plc.status()["device"][1] == "ok", "a round of the new program")
            assert rack.coils[1, 1] == 0 and rack.connections == connections and plc.number("lapses") == 0
            assert all(request.values[0] == 1 for request in rack.requests[requests:]
                       if request.values and request.address == 0)
        assert rack.coils[1, 0] == 0


def test_the_installer_changes_a_service_whose_manager_follows_the_new_process(stc, tmp_path_factory):
    def package(folder, *outputs):
        stc.write("pump/main.st", lit(*outputs))
        return stc.folder / stc("package", "pump", "-o", folder, QUICK).stdout.strip() / "install.sh"

    stc.write("pump/stc.toml", PATIENT)
    root, card = tmp_path_factory.mktemp("r"), Card(stc.folder)
    manager = stc.write("manager", f'#!/bin/sh\necho "$1" >>"{stc.folder}/calls"')
    manager.chmod(0o755)
    installing = {"env": {**os.environ, "SYSTEMCTL": str(manager)}}
    run(package("first", "lamp"), "--root", root)
    current = root / "opt/stc/pump/current"
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as notices:
        notices.bind(f"\0stc-change-{os.getpid()}")
        notices.settimeout(30)
        with ChangingPlc(current / "pump", *card.options, env={"NOTIFY_SOCKET": f"@stc-change-{os.getpid()}"}) as plc:
            (root / "run/stc-pump").mkdir(parents=True)
            (root / "run/stc-pump/control.sock").symlink_to(plc.socket)
            release = current.resolve()
            said = run(package("shifted", "horn", "lamp"), "--online", "--root", root, status=1, **installing).stderr
            assert "`lamp` would move from pin 1A0 to 1A1" in said and current.resolve() == release

            heard = []
            listener = threading.Thread(target=lambda: heard.extend(iter(lambda: notices.recv(99), b"STOPPING=1")))
            listener.start()
            run(package("second", "lamp", "horn"), "--online", "--root", root, **installing)
            assert plc.process.wait(30) == 0 and current.resolve() != release
            wait_until(lambda: card[PORT_1A] == 3, "the new output")
            successor = plc.present_process()
            os.kill(successor, signal.SIGTERM)
            listener.join()
            assert f"MAINPID={successor}".encode() in heard
            wait_until(lambda: not is_alive(successor), "the end of the service")
    assert card[PORT_1A] == 0
    assert (stc.folder / "calls").read_text().split() == ["is-active", "is-active", "daemon-reload"]


@pytest.mark.parametrize("project, said", [("pump", "has no online change"), ("other", "runs the project `other`")])
def test_an_older_release_and_another_project_are_refused(module_stc, tmp_path_factory, project, said):
    def answer():
        for reply in f"=\tprotocol\t1\n=\tproject\t{project}\nok\n", "error\tusage: `change` is no verb; use one of\n":
            with contextlib.suppress(OSError), listener.accept()[0] as connection:
                connection.recv(999)
                connection.sendall(reply.encode())

    module_stc.write("pump/main.st", "PROGRAM main END_PROGRAM")
    path = tmp_path_factory.mktemp("s") / "old.sock"
    assert "cannot reach a PLC" in module_stc("change", "pump", "--socket", path, QUICK, status=1).stderr
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(path))
        listener.listen()
        threading.Thread(target=answer, daemon=True).start()
        assert said in module_stc("change", "pump", "--socket", path, QUICK, status=1).stderr
