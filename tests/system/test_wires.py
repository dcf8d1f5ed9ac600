"""The `wires` request, and that watching a drawing changes nothing in what it computes."""
import socket
import time

import pytest
import twincat_files as twincat
from monitored import Processes
from twincat_files import box, coils, contact, drawing, execute, network

MIXER = """VAR_INPUT gain : INT; END_VAR VAR_IN_OUT sum : DINT; END_VAR VAR_OUTPUT note : STRING; END_VAR
VAR timers : ARRAY[1..2] OF TON; which : INT := 2; flags : WORD; blink, edge : BOOL; doubled : INT;
  wide : WSTRING := "über"; echo : WSTRING; mode : (idle, busy) := busy; seen : INT; pair, twin : ARRAY[1..2] OF INT;
END_VAR"""
LABEL = ": STRING VAR_INPUT text : STRING; END_VAR VAR_IN_OUT sum : DINT; END_VAR"
MAIN = "VAR watched, other : Mixer; sums : ARRAY[1..2] OF DINT; scans : DINT; differs : BOOL; END_VAR"
COMPARE = """watched(gain := 3, sum := sums[1]); other(gain := 3, sum := sums[2]); scans := scans + 1;
differs := differs OR sums[1] <> sums[2] OR watched.note <> other.note OR watched.flags <> other.flags
  OR watched.doubled <> other.doubled OR watched.Twice(2) <> other.Twice(2) OR watched.timers[2].Q <> other.timers[2].Q;
"""


@pytest.fixture(scope="module")
def ask(module_stc):
    mixer = drawing(
        network(coils(contact("blink", 1), "blink", "flags.3")),
        network(coils(box("AND", contact("blink", 16), "flags.3"), "edge")),
        network(coils(box("ADD", "sum", box("MUL", "gain", "1000")), "sum")),
        network(coils(box("Label", "'a text that is too long for any wire'", "sum", pins="text sum"), "note")),
        network(coils(box("Twice", "gain", pins="value", call="Method"), "doubled")),
        network(box("TON", "TRUE", "T#30ms", instance="timers[which]", pins="IN PT", outputs={"Q": "flags.5"})),
        network(execute("edge", "FOR seen := 1 TO 2 DO pair[seen] := seen; sum := sum + 1; END_FOR")),
        network(coils("pair", "twin"), coils("wide", "echo"), coils("mode", "seen")),
        network(coils("blink", ("skip", 4))), network(coils(box("SUB", "sum", "7"), "sum")), network(label="skip"))
    twice = twincat.part("Method", "Twice", "METHOD Twice : INT VAR_INPUT value : INT; END_VAR",
                         drawing(network(coils(box("MUL", "value", "2"), "Twice"))))
    label = drawing(network(coils(box("ADD", "sum", "1"), "sum")),
                    network(coils(box("CONCAT", "text", "'!'"), "Label")))
    files = (twincat.pou("FUNCTION_BLOCK", "Mixer", MIXER, mixer, twice) | twincat.pou("PROGRAM", "MAIN", MAIN, COMPARE)
             | twincat.pou("FUNCTION", "Label", LABEL, label))
    executable = module_stc.build(twincat.write_project(module_stc, "mix", files | twincat.task("PlcTask", "MAIN")))
    with Processes(module_stc) as processes, socket.socket(socket.AF_UNIX) as connection:
        plc = processes.plc(executable)
        while connection.connect_ex(str(processes.socket)) != 0:
            assert plc.poll() is None
            time.sleep(0.01)
        lines = connection.makefile("rw", encoding="utf-8")

        def request(*fields):
            """The rows of the reply, or the reason of a refusal."""
            print(*fields, sep="\t", file=lines, flush=True)
            rows = []
            while (row := lines.readline().rstrip("\n").split("\t"))[0] == "=":
                rows.append(row[1:])
            return rows if row == ["ok"] else row[1]
        request("freeze")
        yield request


def values(ask, pou, instance):
    age, *rows = ask("wires", pou, instance, 99, *range(1, 100))
    return age != [""], {tuple(row) for row in rows if row[0]}


def test_a_watched_instance_computes_what_another_does(ask):
    watches = [("Mixer", "MAIN.watched"), ("Mixer.Twice", "MAIN.watched"), ("Label", "-")]
    assert [values(ask, *watch) for watch in watches] == [(False, set())] * 3
    assert ask("step", 10) == []
    (_, mixer), (_, twice), (_, label) = (values(ask, *watch) for watch in watches)
    assert {("integer", "3000"), ("integer", "6"), ("enum", "busy"), ("text", "über"),
            ("text", "a text that is too lon…")} <= mixer
    assert ("text", "a text that is too lon…") in label
    assert twice == {("integer", "2"), ("integer", "4")}
    assert ask("get", "differs", "MAIN.watched.flags.5") == [["0"], ["1"]]


def test_a_watch_ends_when_nobody_asks(ask):
    values(ask, "Mixer", "MAIN.other")
    ask("step", 1)
    assert values(ask, "Mixer", "MAIN.other")[0]
    ask("step", 310)
    assert values(ask, "Mixer", "MAIN.other") == (False, set())


def test_a_wrong_request_is_refused(ask):
    assert "MAIN.watched" in ask("wires", "Mixer", "MAIN.wached", 9)
    assert ask("wires", "Mixer", "-", 9, 10) == "`10` is no number from 0 to 9"
    assert "no number" in ask("wires", "Mixer", "-", 10 ** 9)
    assert "at most 255" in ask("wires", "M" * 256, "-", 9)
