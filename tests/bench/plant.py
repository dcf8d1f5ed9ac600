#!/usr/bin/python3
"""Runs many PLCs, each with its gateway, on one mosquitto.

The PLCs stand in a ring: each has an input from the output of the one before it. All values of a PLC change
together, and a subscriber counts every change. It reports what was lost, the delay from an output to the next
PLC's input, and the PLCs' lateness without and with the gateways. The status is 1 if anything was lost.
"""
import argparse
import contextlib
import getpass
import json
import os
import shutil
import socket
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

SOURCE = """
VAR_GLOBAL
  beat AT %QD0 : DINT; heard AT %ID1 : DINT; linked AT %IX0.0 : BOOL;
  values : ARRAY[1..{values}] OF DINT; going, wasLinked : BOOL; breaks : DINT;
END_VAR
PROGRAM main
  VAR scans, index : DINT; END_VAR
  scans := scans + 1;
  IF going AND scans MOD {scans} = 0 THEN
    beat := beat + 1;
    FOR index := 1 TO {values} DO values[index] := beat; END_FOR;
  END_IF;
  IF going AND wasLinked AND NOT linked THEN breaks := breaks + 1; END_IF;
  wasLinked := linked;
END_PROGRAM
"""

SETTINGS = """
name = "cell"
period = "{period}ms"
[tasks]
watchdog = "30s"
[mqtt]
host = "127.0.0.1"
port = {port}
name = "cell{number}"
format = "{form}"
publish = ["beat", "values"]
[[mqtt.device]]
name = "cell{previous}"
health = "linked"
map = {{ heard = "beat" }}
"""

PERIOD_MS = 10
# Watching a PLC is work for it too, so the delay is measured on only so many links.
MOST_LINKS = 10
PATIENCE = 120


class Control:
    """A connection to a PLC's socket."""

    def __init__(self, path: Path) -> None:
        with socket.socket(socket.AF_UNIX) as connection:
            connection.connect(str(path))
            self.file = connection.makefile("rw")

    def read(self) -> list[str]:
        return self.file.readline().rstrip("\n").split("\t")

    def __call__(self, request: str) -> list[list[str]]:
        self.file.write(request + "\n")
        self.file.flush()
        rows = []
        while (row := self.read())[0] == "=":
            rows.append(row[1:])
        if row[0] != "ok":
            raise SystemExit(f"a PLC did not answer `{request}`: {row}")
        return rows

    def number(self, name: str) -> int:
        return int(self(f"get {name}")[0][0])


def wait_for(condition: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise SystemExit(f"{what} never came about")
        time.sleep(0.05)


def start(stack: contextlib.ExitStack, log: Path, *command: object) -> "subprocess.Popen[bytes]":
    with open(log, "w") as output:
        process = subprocess.Popen([str(word) for word in command], stdout=output, stderr=output)
    stack.callback(process.wait)
    stack.callback(process.kill)
    return process


def processor_seconds(process: "subprocess.Popen[bytes]") -> float:
    return int(Path(f"/proc/{process.pid}/schedstat").read_text().split()[0]) / 1e9


def build_plcs(arguments: argparse.Namespace, folder: Path, port: int) -> list[Path]:
    """All are built in one folder, so that they share their objects."""
    project = folder / "project"
    project.mkdir()
    (project / "main.st").write_text(SOURCE.format(values=arguments.values, scans=arguments.every // PERIOD_MS))
    cells = [folder / str(number) for number in range(arguments.plcs)]
    for number, cell in enumerate(cells):
        (project / "stc.toml").write_text(SETTINGS.format(
            period=PERIOD_MS, port=port, number=number, previous=(number - 1) % len(cells), form=arguments.format))
        shutil.copytree(project, cell, ignore=shutil.ignore_patterns("build"))
        subprocess.run([arguments.stc, "build", project, "-o", cell / "plc"], stdout=subprocess.DEVNULL, check=True)
    return cells


def run_machines(plcs: list[Control], seconds: int) -> str:
    """Lets the values change for that long, and describes the PLCs' lateness meanwhile."""
    for plc in plcs:
        plc("set going 1")
    time.sleep(seconds)
    for plc in plcs:
        plc("set going 0")
    tasks = [next(row for row in plc("status") if row[0] == "task") for plc in plcs]
    percentiles = [int(task[10]) / 1000 for task in tasks]
    return (f"99th percentile {statistics.median(percentiles):.0f} us on the median PLC and {max(percentiles):.0f} us "
            f"on the worst; {sum(int(task[5]) for task in tasks)} overruns")


def change_times(stream: Control, last: int) -> dict[int, int]:
    """For each value of the stream's variable: the monotonic time of the scan that first had it."""
    times: dict[int, int] = {}
    deadline = time.monotonic_ns() + 5 * 10**9
    while last not in times and int((event := stream.read())[1]) < deadline:
        if event[0] == "change" and len(event) > 3:
            times[int(event[4])] = int(event[1])
    return times


def fields_of(message: bytes) -> Iterator[tuple[int, int, bytes]]:
    """The fields of a Protocol Buffers message with no fixed-size ones: number, and an integer or bytes."""
    position = 0

    def varint() -> int:
        nonlocal position
        value = shift = 0
        while True:
            byte = message[position]
            position += 1
            value |= (byte & 0x7F) << shift
            shift += 7
            if byte < 0x80:
                return value
    while position < len(message):
        key, value = varint(), varint()
        size = value if key & 7 == 2 else 0
        position += size
        yield key >> 3, value, message[position - size:position]


def changes_in(log: Path) -> Iterator[tuple[str, str, int]]:
    """The PLC, the variable and the value of each change that the subscriber has printed."""
    with open(log) as lines:
        for line in lines:
            topic, _, payload = line.partition(" ")
            levels = topic.split("/")
            if levels[0] == "stc" and line.endswith("\n"):
                yield levels[1], levels[2], json.loads(payload)["value"]
            elif levels[0] == "spBv1.0" and line.endswith("\n"):
                for metric in (body for field, _, body in fields_of(bytes.fromhex(payload)) if field == 2):
                    parts = {field: (value, body) for field, value, body in fields_of(metric)}
                    yield levels[3], parts[1][1].decode(), parts.get(10, (0, b""))[0]


def count_received(log: Path, expected: int) -> int:
    """Reads the subscriber's output until it has everything, or has stopped growing."""
    size = received = -1
    while received < expected and size != log.stat().st_size:
        size = log.stat().st_size
        seen: dict[tuple[str, str], int] = {}
        for plc, variable, value in changes_in(log):
            if variable.startswith("values[") and value > 0:
                seen[plc, variable] = seen.get((plc, variable), 0) | 1 << value
        received = sum(bits.bit_count() for bits in seen.values())
        time.sleep(0 if received == expected else 3)
    return received


def start_subscriber(stack: contextlib.ExitStack, log: Path, port: int, form: str) -> None:
    broker = ["-h", "127.0.0.1", "-p", str(port)]
    wait_for(lambda: subprocess.run(["mosquitto_pub", *broker, "-t", "ready", "-r", "-m", "1"],
                                    stderr=subprocess.DEVNULL).returncode == 0, "the broker")
    topics, layout = ("stc/+/+", "%t %p") if form == "json" else ("spBv1.0/stc/DDATA/#", "%t %x")
    start(stack, log, "mosquitto_sub", *broker, "-t", topics, "-t", "ready", "-F", layout)
    wait_for(lambda: log.stat().st_size, "the subscription")


def measure(arguments: argparse.Namespace, folder: Path, stack: contextlib.ExitStack) -> bool:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    cells = build_plcs(arguments, folder, port)
    for cell in cells:
        start(stack, cell / "plc.log", cell / "plc", "--socket", cell / "socket")
    wait_for(lambda: all("running with" in (cell / "plc.log").read_text() for cell in cells), "the PLCs' start")
    plcs = [Control(cell / "socket") for cell in cells]
    for plc in plcs:
        plc("reset")
    print("Lateness without gateways:", run_machines(plcs, arguments.seconds))

    for plc in plcs:
        plc("reset")
    (folder / "broker.conf").write_text(
        f"user {getpass.getuser()}\nlistener {port} 127.0.0.1\nallow_anonymous true\nmax_queued_messages 0\n"
        "set_tcp_nodelay true\n")
    broker = start(stack, folder / "broker.log", shutil.which("mosquitto") or "/usr/sbin/mosquitto",
                   "-c", folder / "broker.conf")
    # A plant's broker has a machine of its own. Here it would get no more time than any one of the gateways.
    with contextlib.suppress(PermissionError):
        os.setpriority(os.PRIO_PROCESS, broker.pid, -20)
    start_subscriber(stack, folder / "received", port, arguments.format)
    gateways = [start(stack, cell / "gateway.log", arguments.stc, "gateway", cell, "--socket", cell / "socket")
                for cell in cells]
    wait_for(lambda: all(plc.number("linked") for plc in plcs), "the links")
    # A reset clears the statistics of the time in which the gateways started.
    for plc in plcs:
        plc("reset")
    links = [(Control(cells[number - 1] / "socket"), Control(cells[number] / "socket"))
             for number in range(min(len(cells), MOST_LINKS))]
    for output, heard in links:
        output("subscribe beat")
        heard("subscribe heard")
    before = [processor_seconds(process) for process in (broker, *gateways)]
    print("Lateness with gateways:   ", run_machines(plcs, arguments.seconds))
    used = [processor_seconds(process) - earlier for process, earlier in zip((broker, *gateways), before)]

    beats = [plc.number("beat") for plc in plcs]
    delays = []
    for number, (output, heard) in enumerate(links):
        sent, came = (change_times(stream, beats[number - 1]) for stream in (output, heard))
        delays += [(came[beat] - sent[beat]) / 1e6 for beat in came if beat > 0]
    delays.sort()
    breaks = sum(plc.number("breaks") for plc in plcs)
    print(f"Delay from output to input: median {statistics.median(delays):.1f} ms, 99th percentile "
          f"{delays[len(delays) * 99 // 100]:.1f} ms, longest {delays[-1]:.1f} ms, of {len(delays)}; "
          f"`health` fell {breaks} times")
    expected = sum(beats) * arguments.values
    print(f"Processor: the gateways {sum(used[1:]) / arguments.seconds:.1%} of a core together, or "
          f"{sum(used[1:]) / expected * 1e6:.1f} us a change; the broker {used[0] / arguments.seconds:.1%}")
    received = count_received(folder / "received", expected)
    print(f"Changes: {expected} made, {received} received, {expected - received} lost")
    return received == expected and breaks == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stc", default=str(Path(__file__).resolve().parents[2] / "build/bin/stc"))
    parser.add_argument("--plcs", type=int, default=100)
    parser.add_argument("--values", type=int, default=100, help="of each PLC")
    parser.add_argument("--every", type=int, default=500, help="milliseconds between two changes of a value")
    parser.add_argument("--seconds", type=int, default=20, help="of each of the two runs")
    parser.add_argument("--format", choices=["json", "sparkplug"], default="json")
    arguments = parser.parse_args()
    if arguments.plcs < 2 or not PERIOD_MS <= arguments.every <= arguments.seconds * 500:
        parser.error(f"it takes two PLCs or more, and --every from {PERIOD_MS} to half of the run")
    print(f"{arguments.plcs} PLCs that scan every {PERIOD_MS} ms, with {arguments.values} values that change every "
          f"{arguments.every} ms, as {arguments.format}, on {len(os.sched_getaffinity(0))} cores")
    with tempfile.TemporaryDirectory() as folder, contextlib.ExitStack() as stack:
        is_whole = measure(arguments, Path(folder), stack)
    return 0 if is_whole else 1


if __name__ == "__main__":
    raise SystemExit(main())
