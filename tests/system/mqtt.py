"""A mosquitto on loopback, its own command-line clients, and gateways, for a test."""
import contextlib
import getpass
import itertools
import json
import signal
import socket
import subprocess
import urllib.request
from collections import namedtuple

from running import Plc, free_port, wait_until

# One program plays both parts. With `--hal none` it is the source, and otherwise it reads the source.
PROGRAM = """
TYPE Mode : (Idle, Filling); Drive : STRUCT on : BOOL; speeds : ARRAY[1..2] OF SINT; END_STRUCT END_TYPE
VAR_GLOBAL CONSTANT limit : INT := 9; END_VAR
VAR_GLOBAL
  setpoint : INT(-100..100) := -5; level : REAL := 0.1; lamp AT %QX0.0 : BOOL; mode : Mode; drive : Drive;
  label : STRING := 'a "b"$Té'; delay : TIME := T#1s500ms; big : ULINT := 18446744073709551615;
  total : UDINT := 4000000000; day : DATE := D#2024-01-31; secret : INT; unlisted : INT;
  burst, count, twin : DINT; hot : BOOL; tooHot : PLC_ALARM;
  sourceOk AT %IX0.1 : BOOL; farLamp AT %IX0.2 : BOOL; farLevel AT %ID1 : REAL; farSetpoint AT %IW1 : INT(-50..50);
  farCount AT %ID2 : DINT; farTwin AT %ID3 : DINT; torn, losses : DINT;
END_VAR
PROGRAM main
  VAR farLabel AT %I* : STRING; farMode AT %I* : Mode; farDelay AT %I* : TIME; wasOk : BOOL; END_VAR
  IF burst > 0 THEN burst := burst - 1; count := count + 1; twin := -count; END_IF;
  tooHot(IN := hot, TEXT := 'Too "hot"', SEVERITY := 700);
  IF sourceOk AND farCount <> -farTwin THEN torn := torn + 1; END_IF;
  IF wasOk AND NOT sourceOk THEN losses := losses + 1; END_IF;
  wasOk := sourceOk;
END_PROGRAM
"""

VARIABLES = """
publish = ["setpoint", "level", "lamp", "mode", "drive", "label", "delay", "big", "total", "day", "count", "twin",
           "secret"]
writable = ["setpoint", "level", "lamp", "mode", "drive", "label", "delay", "hot"]
"""

DEVICE = """
[[mqtt.device]]
name = "source"
health = "sourceOk"
max_age = "2s"
[mqtt.device.map]
farLevel = { variable = "level", away = -1.5 }
farSetpoint = { variable = "setpoint", away = "hold" }
farLamp = { variable = "lamp", away = true }
farCount = "count"
farTwin = "twin"
farLabel = "label"
main.farMode = "MODE"
farDelay = "delay"
"""

Message = namedtuple("Message", "topic retained payload")


@contextlib.contextmanager
def paused(process):
    process.send_signal(signal.SIGSTOP)
    try:
        yield
    finally:
        process.send_signal(signal.SIGCONT)


class Subscriber:
    """What mosquitto_sub has received."""

    def __init__(self, path):
        self.path = path

    def messages(self, topic=None):
        rows = (line.split(" ") for line in self.path.read_text().split("\n")[:-1])
        return [Message(name, retained == "1", bytes.fromhex(payload)) for retained, name, payload in rows
                if name == topic or (topic is None and name != "ready")]

    def json(self, topic):
        return [json.loads(message.payload) for message in self.messages(topic) if message.payload]

    def values(self, topic):
        return [payload["value"] for payload in self.json(topic)]

    def await_last(self, topic, **wanted):
        """Waits until the topic's last payload has these members, and returns it."""
        def last():
            return [payload for payload in self.json(topic)[-1:] if wanted.items() <= payload.items()]
        return wait_until(last, f"{wanted} on {topic}")[0]


class Gateway:
    def __init__(self, process, log_path, link, metrics_port):
        self.process, self.log_path, self.link, self.metrics_port = process, log_path, link, metrics_port

    def log(self):
        return self.log_path.read_text()

    def await_log(self, text, count=1):
        wait_until(lambda: self.log().count(text) >= count or self.process.poll() is not None, text)
        assert self.log().count(text) >= count, self.log()

    def attach(self, plc):
        """Makes the gateway's socket that PLC's."""
        self.link.unlink(missing_ok=True)
        self.link.symlink_to(plc.socket)

    def metrics(self):
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(f"http://127.0.0.1:{self.metrics_port}/metrics", timeout=30) as page:
            lines = page.read().decode().splitlines()
        return {name: float(value) for name, value in (line.rsplit(" ", 1) for line in lines if line[0] != "#")}

    def metric(self, name):
        return next(value for key, value in self.metrics().items() if key.startswith(name + "{"))


class Plant(contextlib.ExitStack):
    """Ends every process that it has started, and shows their logs."""

    def __init__(self, stc, mosquitto, executable):
        super().__init__()
        self.stc, self.mosquitto, self.executable = stc, mosquitto, executable
        self.port = free_port()
        self.numbers = itertools.count()

    def start(self, *command, shown=True):
        path = self.stc.folder / f"log{next(self.numbers)}"
        with open(path, "w") as log:
            process = subprocess.Popen(list(map(str, command)), stdin=subprocess.DEVNULL, stdout=log,
                                       stderr=log if shown else subprocess.DEVNULL, cwd=self.stc.folder)
        if shown:
            self.callback(lambda: print(path.read_text(errors="replace")))
        self.callback(process.wait)
        self.callback(process.kill)
        return process, path

    def start_broker(self, more=""):
        settings = self.stc.write("mosquitto.conf", f"user {getpass.getuser()}\nper_listener_settings true\n"
                                  f"listener {self.port} 127.0.0.1\nallow_anonymous true\n{more}")
        self.broker, _ = self.start(self.mosquitto, "-c", settings)

        def listens():
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", self.port)) == 0
        wait_until(listens, "the broker")

    def kill_broker(self):
        self.broker.kill()
        self.broker.wait()

    def publish(self, topic, payload, *options):
        payload = payload if isinstance(payload, bytes) else payload.encode()
        subprocess.run(["mosquitto_pub", "-h", "127.0.0.1", "-p", str(self.port), "-q", "1", "-t", topic,
                        "-s" if payload else "-n", *options], input=payload, check=True, timeout=30)

    def subscribe(self, topics="#"):
        self.publish("ready", "1", "--retain")
        _, path = self.start("mosquitto_sub", "-h", "127.0.0.1", "-p", self.port, "-t", topics, "-t", "ready",
                             "-F", "%r %t %x", shown=False)
        subscriber = Subscriber(path)
        wait_until(lambda: subscriber.messages("ready"), "the subscription")
        return subscriber

    def source(self):
        return self.enter_context(Plc(self.executable, "--hal", "none"))

    def reader(self):
        return self.enter_context(Plc(self.executable))

    def gateway(self, plc, name="source", settings="", port=None, host="127.0.0.1", connects=True):
        folder, metrics_port = f"{name}{next(self.numbers)}", free_port()
        self.stc.write(f"{folder}/main.st", PROGRAM)
        self.stc.write(f"{folder}/stc.toml", f'name = "plant"\n[mqtt]\nhost = "{host}"\nport = {port or self.port}\n'
                       f'name = "{name}"\n{VARIABLES}{settings}\n[mqtt.metrics]\nport = {metrics_port}\n')
        gateway = Gateway(*self.start(self.stc.path, "gateway", folder, "--socket", f"{folder}/socket"),
                          self.stc.folder / folder / "socket", metrics_port)
        gateway.attach(plc)
        gateway.await_log("connected to the PLC")
        if connects:
            gateway.await_log("connected to the broker")
        return gateway


class Sparkplug:
    """npm's sparkplug-payload."""

    def __init__(self, process):
        self.process = process
        self.decoded = {}

    def ask(self, **request):
        self.process.stdin.write(json.dumps(request) + "\n")
        self.process.stdin.flush()
        return json.loads(self.process.stdout.readline())

    def decode(self, payload):
        if payload not in self.decoded:
            self.decoded[payload] = self.ask(decode=payload.hex())
        return self.decoded[payload]

    def encode(self, *metrics):
        """Each metric is a name, a type and a value."""
        listed = [dict(zip(("name", "type", "value"), metric)) for metric in metrics]
        return bytes.fromhex(self.ask(encode={"timestamp": 1, "metrics": listed}))
