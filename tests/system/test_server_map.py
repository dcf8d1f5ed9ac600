"""[modbus.server.map], the map that `stc io` prints, and words that are kept off the card."""
import csv
import io
import socket
import struct

import pytest
from isagraf_files import hierarchy
from running import PATIENT, Plc, ask, free_port

PROGRAM = """
TYPE Mode : (idle, busy); END_TYPE
VAR_GLOBAL CONSTANT size : INT := 3; END_VAR
VAR_GLOBAL
  door AT %IX0.0 : BOOL; weight AT %ID1 : DINT := 16#10002; lamp AT %QX0.1 : BOOL;
  code AT %MW0 : INT := -7; high AT %MB3 : BYTE := 9; total AT %MD1 : DINT := 16#30004; mark AT %MX8.2 : BOOL := TRUE;
END_VAR
PROGRAM main
  VAR
    level : REAL := 1.5; target : REAL := -2.25; mode : Mode; percent : USINT(0..100); flags : WORD;
    table : ARRAY[1..2, 0..1] OF INT := [1, 2, 3, 4]; delay : TIME := T#70s; clock : DT := DT#1970-01-02-00:00:01.9;
    large : LINT := -2; wide : DINT := 100000; start : BOOL; timer : TON;
    note : STRING[5] := 'abcde'; title : WSTRING[2]; letter : CHAR; story : STRING[511];
  END_VAR
  lamp := TRUE;
END_PROGRAM
"""

MAP = """
start = { coil = 20, writable = true }
"flags.9" = { coil = 21, writable = true }
level = { holding_register = 100, writable = true, unit = " =m; roughly" }
target = { holding_register = 102, scale = 100, writable = true }
main.mode = { holding_register = 103, writable = true }
percent = { holding_register = 104 }
delay = { holding_register = 105, writable = true }
flags = { holding_register = 108 }
table = { input_register = 2000 }
clock = { input_register = 2004 }
large = { input_register = 2006 }
wide = { input_register = 2011, format = "int16" }
size = { input_register = 2012 }
"""

ILLEGAL_ADDRESS, ILLEGAL_VALUE = 2, 3


def write_project(stc, entries, port=502, keys=""):
    stc.write("cell/main.st", PROGRAM)
    stc.write("cell/stc.toml", f"{PATIENT}[modbus.server]\nport = {port}\n{keys}\n[modbus.server.map]\n{entries}\n")


def exported_map(stc):
    return {row["name"]: row for row in csv.DictReader(io.StringIO(stc("io", "cell", "--modbus", "--csv").stdout))}


class Hmi:
    def __init__(self, connection):
        self.connection = connection

    def read(self, table, address, count=1):
        """The values, or the exception's number."""
        function = ["coil", "discrete_input", "holding_register", "input_register"].index(table) + 1
        reply = ask(self.connection, struct.pack(">BHH", function, address, count))
        if reply[0] != function:
            return reply[1]
        return [reply[2] >> n & 1 for n in range(count)] if function < 3 else [*struct.unpack(f">{count}H", reply[2:])]

    def write(self, address, *words):
        """The exception's number, or 0."""
        count = len(words)
        reply = ask(self.connection, struct.pack(f">BHHB{count}H", 16, address, count, 2 * count, *words))
        return 0 if reply[0] == 16 else reply[1]

    def value_of(self, row):
        """Reads a tag as an HMI would that has only the exported row."""
        words = self.read(row["table"], int(row["address"]), int(row["count"]))
        data = b"".join(word.to_bytes(2, "big") for word in words[::-1 if row["word_order"] == "low-first" else 1])
        form = row["format"]
        if form.startswith("bit "):
            return words[0] >> int(form[4:]) & 1
        if form.endswith("high byte"):
            return data[0]
        if form == "float32":
            return struct.unpack(">f", data)[0]
        return int.from_bytes(data, "big", signed=form.startswith("int")) / float(row["scale"])


@pytest.mark.parametrize("keys", ["", 'only_map = true\nword_order = "low-first"'])
def test_the_exported_map_is_what_the_server_has(stc, keys):
    port = free_port()
    write_project(stc, MAP, port, keys)
    named = {"start": 0, "flags.9": 0, "level": 1.5, "target": -2.25, "mode": 0, "percent": 0, "delay": 70000,
             "flags": 0, "table[1,0]": 1, "table[1,1]": 2, "table[2,0]": 3, "table[2,1]": 4, "clock": 86401,
             "large": -2, "wide": 32767}
    located = {"door": 0, "weight": 0x10002, "lamp": 1, "code": -7, "high": 9, "total": 0x30004, "mark": 1}
    rows = exported_map(stc)
    assert (rows["main.level"]["reference"], rows["main.level"]["unit"]) == ("400101", "' =m; roughly")
    with Plc(stc.build("cell", "--cxx-flags=-O0")) as plc, socket.create_connection(("127.0.0.1", port)) as connection:
        plc.await_scans()
        hmi = Hmi(connection)
        assert {name: hmi.value_of(row) for name, row in rows.items()} == {
            "size": 3, **{f"main.{name}": value for name, value in named.items()}, **({} if keys else located)}
        assert hmi.read("input_register", 2009, 3)[1:] == [0, 32767], "a gap reads as 0"
        assert hmi.read("input_register", 2013) == ILLEGAL_ADDRESS
        assert hmi.read("coil", 1) == (ILLEGAL_ADDRESS if keys else [1])


def test_a_named_value_is_written_whole_and_checked(stc):
    port = free_port()
    write_project(stc, MAP, port, 'writable_registers = ["104"]')
    assert {name for name, row in exported_map(stc).items() if row["access"] == "read-write"} == {
        f"main.{name}" for name in ("start", "flags.9", "level", "target", "mode", "percent", "delay")}
    with Plc(stc.build("cell", "--cxx-flags=-O0")) as plc, socket.create_connection(("127.0.0.1", port)) as connection:
        hmi = Hmi(connection)
        assert hmi.write(100, 0x4020, 0, 65536 - 150, 1, 100, 1, 0) == 0
        for coil in (20, 21):
            assert ask(connection, struct.pack(">BHH", 5, coil, 0xFF00))[0] == 5
        names = ("level", "target", "mode", "percent", "delay", "start", "flags")
        written = [["2.5"], ["-1.5"], ["busy"], ["100"], ["65536"], ["1"], ["512"]]
        assert plc("get", *names) == written
        for address, *words in ((100, 0), (101, 0, 0), (107, 0), (108, 0)):
            assert hmi.write(address, *words) == ILLEGAL_ADDRESS
        for address, *words in ((100, 0x7FC0, 0), (102, 0, 2), (104, 101), (104, 256)):
            assert hmi.write(address, *words) == ILLEGAL_VALUE
        plc("force", "target", -1.5)
        assert hmi.write(102, 1) == ILLEGAL_ADDRESS
        assert plc("get", *names) == written


def test_a_string_is_read_and_written_up_to_its_end(stc):
    port = free_port()
    entries = "note = { holding_register = 100, writable = true }\ntitle = { holding_register = 103, writable = true }"
    write_project(stc, entries, port, 'word_order = "low-first"')
    stc.write("cell/main.st", PROGRAM.replace("lamp := TRUE;", "IF start THEN note := LEFT(note, 1); END_IF;"))
    with Plc(stc.build("cell", "--cxx-flags=-O0")) as plc, socket.create_connection(("127.0.0.1", port)) as connection:
        plc.await_scans()
        hmi = Hmi(connection)
        assert hmi.read("holding_register", 100, 5) == [0x6162, 0x6364, 0x6500, 0, 0]
        plc("set", "start", 1)
        plc.await_value("note", "a")
        assert hmi.read("holding_register", 100, 3) == [0x6100, 0, 0]
        plc("set", "start", 0)
        assert hmi.write(100, 0x7879, 0, 0x7A7A, 0x100, 0x20AC) == 0
        assert plc("get", "note", "title") == [["xy"], ["Ā€"]]
        assert hmi.read("holding_register", 100, 5) == [0x7879, 0, 0, 0x100, 0x20AC]
        assert hmi.write(100, 0x7A00) == 0
        assert hmi.write(100, 0x4142) == hmi.write(101, 0) == hmi.write(103, 0x41) == ILLEGAL_ADDRESS
        assert hmi.write(100, 0x4142, 0x4344, 0x4546) == ILLEGAL_VALUE
        assert plc("get", "note", "title") == [["z"], ["Ā€"]]


def listed(stc):
    return [(row["name"], row["reference"], row["format"], row["access"])
            for row in csv.DictReader(io.StringIO(stc("io", "cell", "--modbus", "--csv").stdout))]


def test_the_list_has_openplcs_separate_tables(stc):
    stc.write("cell/main.st", """VAR_GLOBAL
        lamp AT %QX0.0 : BOOL := TRUE; speed AT %QW0 : INT := 1; hidden AT %ID0 : DINT; total AT %ML1 : LINT;
        END_VAR PROGRAM main END_PROGRAM""")
    stc.write("cell/stc.toml", 'dialect = "openplc"\n[modbus.server]\nwritable_registers = ["4100-4103"]\n')
    assert listed(stc) == [("lamp", "000001", "bool", "read"), ("speed", "400001", "int16", "read"),
                           ("total", "404101", "int64", "read-write")]


def test_the_list_has_isagrafs_network_addresses_which_no_entry_may_cover(stc):
    stc.write("cell/appli.hie", hierarchy(begin="main(_ST)"))
    stc.write("cell/appli.dco", "#A[1]%+X0010%count%%I0%0%\n#A[1]%+X0000%level%%F0%0%\n")
    stc.write("cell/main.lsf", "level := REAL(count);\n")
    server = "[modbus.server]\nwritable_registers = [16]\n[modbus.server.map]\n"
    stc.write("cell/stc.toml", server + "level = { input_register = 17 }\n")
    assert listed(stc) == [("count", "300017", "int16", "read"), ("level", "300018", "float32", "read"),
                           ("count", "400017", "int16", "read-write")]
    stc.write("cell/stc.toml", server + "level = { input_register = 15 }\n")
    assert "input_register 16 already serves `count`" in stc("check", "cell", status=1).stderr


def test_a_proof_lets_the_hmi_write_only_what_is_writable(stc):
    write_project(stc, MAP)
    stc.write("cell/rules.st",
              "{assert main.percent = 0}\n{assert (main.flags AND 16#FDFF) = 0}\n{assert NOT main.start}\n")
    verdicts = stc("verify", "cell", "--time-limit", "4m", "--cxx-flags=-O0", status=1).stdout
    assert "violated: NOT main.start" in verdicts and verdicts.endswith("3 proved, 1 violated, 0 undecided\n")


@pytest.mark.parametrize("entries, message", [
    ("levle = { input_register = 9 }", "no variable named `levle`; did you mean `main.level`?"),
    ("'table[3,0]' = { input_register = 9 }", "no variable named `table[3,0]`"),
    ("level = 40001", "`level` takes a table"),
    ("level = { coil = 9 }", "needs an input_register or a holding_register"),
    ("level = { input_register = 9, writable = true }", "needs a coil or a holding_register"),
    ("level = { input_register = 65535 }", "runs past address 65535"),
    ("level = { input_register = 9, scale = 0 }", "`scale` takes a number above 0"),
    ("letter = { input_register = 9 }", "only BOOLs, numbers, enumerations, times and strings"),
    ("story = { input_register = 9 }", "takes more than 255 registers"),
    ("note = { input_register = 9, format = 'int16' }", "is a string, so it has no `format`"),
    ("timer = { input_register = 9 }", "has members"),
    ("size = { holding_register = 9, writable = true }", "is a constant"),
    ("door = { coil = 9, writable = true }", "is an input"),
    ("level = { input_register = 9 }\ntable = { input_register = 10 }", "(`main.level` takes 2); move"),
    ("start = { coil = 1 }", "coil 1 already serves `lamp`, by its address; move `main.start` to 2, which is free"),
    ("wide = { holding_register = 2050 }", "already serves `total`"),
])
def test_a_mistake_is_refused_once(stc, entries, message):
    write_project(stc, entries)
    errors = stc("check", "cell", status=1).stderr
    assert message in errors and errors.count(": error: ") == 1


def test_words_are_kept_off_the_card_and_their_bools_stay(stc):
    stc.write("cell/main.st", """PROGRAM main
        VAR pump AT %QX0.0 : BOOL := TRUE; status AT %QW0 : WORD := 1;
          shown AT %QW1 : ARRAY[1..5] OF INT := [0]; END_VAR
        END_PROGRAM""")
    card = '[hardware]\ndriver = "pci8255"\nbase = 0xE800\n'
    stc.write("cell/stc.toml", card)
    assert '"main.status" = "none" under [wiring]' in stc("io", "cell", status=1).stderr
    stc.write("cell/stc.toml", card + '[wiring]\n"main.status" = "none"\nshown = { line = "none", safe = 5 }\n')
    done = stc("io", "cell", "--csv", "--lock")
    assert done.stdout.splitlines()[1:] == ["main.pump,output,1,1,A,0"] and "warning" not in done.stderr
    assert stc("io", "cell", "--csv").stdout == done.stdout
