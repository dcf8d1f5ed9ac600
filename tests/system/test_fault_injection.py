"""Random plants, faults, commands and ways down, judged by what the devices received.

STC_INJECTION_ROUNDS sets the number of rounds, and STC_INJECTION_SEED the first plant. A failure names its plant and
round: the same seed gives the same choices, though not the same timing.
"""
import concurrent.futures
import contextlib
import dataclasses
import os
import random
import signal
import subprocess
import time

from modbus_devices import BUSY, CLOSE, FAILURE, MUTE, Gateway
from running import PATIENT, Plc, full_pipe, wait_until

ROUNDS = int(os.environ.get("STC_INJECTION_ROUNDS", "12"))
FIRST_PLANT = int(os.environ.get("STC_INJECTION_SEED", "0"))
# A plant's ports are compiled in, so its rounds take turns, and different plants run side by side.
PLANTS_AT_ONCE = 4
ROUNDS_OF_A_PLANT = min(50, -(-ROUNDS // PLANTS_AT_ONCE))

TIMEOUT = 0.2
SAFE_LEVEL = 7
WAYS_DOWN = ["SIGTERM", "SIGINT", "SIGSEGV", "SIGKILL", "fault"]


@dataclasses.dataclass
class Device:
    """Its outputs are the coils 0 and 2, the first of which is safe when on, and the registers 0 and 1."""
    name: str
    gateway: Gateway
    unit: int
    retries: int
    inputs: int
    behaviour: str = "quick"
    troubles: frozenset = frozenset()
    failed_last: bool = False
    ever_failed: bool = False
    # The writes that it carried out.
    taken: list = dataclasses.field(default_factory=list)

    SAFE = {("coil", 0): 1, ("coil", 2): 0, ("register", 0): SAFE_LEVEL, ("register", 1): 0}

    def behave(self, behaviour):
        self.behaviour = behaviour
        if behaviour not in ("quick", "slow", "flaky"):
            self.troubles |= {behaviour}

    def receive(self, request, chance):
        fate = {"mute": MUTE, "closing": CLOSE, "busy": BUSY, "failing": FAILURE}.get(self.behaviour)
        if self.behaviour == "slow":
            time.sleep(chance.uniform(0, TIMEOUT / 5))
        elif self.behaviour == "late" and chance.random() < 0.3:
            time.sleep(chance.uniform(TIMEOUT, 2 * TIMEOUT))
        elif self.behaviour == "broken channel" and ("register", 1) in written_by(request):
            fate = FAILURE
        elif self.behaviour == "erratic" and chance.random() < 0.5:
            fate = chance.choice([MUTE, CLOSE, BUSY, FAILURE])
        elif self.behaviour == "flaky" and self.retries and not self.failed_last and chance.random() < 0.15:
            fate = chance.choice([MUTE, CLOSE, BUSY])
        self.failed_last = fate is not None
        self.ever_failed |= self.failed_last
        if fate is None and request.values:
            self.taken.append(request)
        return fate

    @property
    def is_sound(self):
        """Its retries cover all that it did. A busy machine can make any device late, and then it is not."""
        return not self.troubles and self.is_punctual

    @property
    def is_punctual(self):
        return self.gateway.slowest[self.unit] < TIMEOUT * 0.8

    def outputs(self):
        return {key: value for request in sorted(self.taken) for key, value in written_by(request).items()}

    def is_safe(self):
        return self.outputs() == self.SAFE

    def is_driven(self):
        return self.outputs().get(("register", 0), 0) >= 100


def written_by(request):
    table = "coil" if request.function in (5, 15) else "register"
    return {(table, address): value for address, value in zip(request.addresses, request.values or [])}


def is_unsafe(request):
    return not written_by(request).items() <= Device.SAFE.items()


def has_safe_level(request):
    """The program never gives this value, and it is the last of a device's safe values to be written."""
    return written_by(request).get(("register", 0)) == SAFE_LEVEL


class Plant:
    def __init__(self, seed, stack):
        self.seed = seed
        self.chance = random.Random(seed)
        self.gateways = [stack.enter_context(Gateway()) for _ in range(self.chance.randint(1, 2))]
        self.devices = [
            Device(f"d{index}u{unit}", gateway, unit, self.chance.randint(0, 3), self.chance.choice([0, 1, 1, 6]))
            for index, gateway in enumerate(self.gateways) for unit in range(1, self.chance.randint(2, 4))]

    def source(self):
        declarations, tasks = ["divisor : INT := 1;"], [[] for _ in range(self.chance.randint(1, 3))]
        for n, device in enumerate(self.devices):
            name = device.name
            declarations += [f"{name}_ok AT %IX{n}.0 : BOOL; {name}_brake AT %QX{n}.0 : BOOL;",
                             f"{name}_motor AT %QX{n}.1 : BOOL; {name}_level AT %QW{10 + n} : INT;",
                             f"{name}_speed AT %QW{20 + n} : INT;"]
            declarations += [f"{name}_in{k} AT %IW{10 * (n + 1) + k} : INT;" for k in range(device.inputs)]
            self.chance.choice(tasks).append(
                f"{name}_brake := FALSE; {name}_motor := TRUE; {name}_level := 100 + scans; {name}_speed := 50;")
        programs = "".join(f"PROGRAM p{n} VAR scans : INT; END_VAR scans := (scans + 1 / divisor) MOD 1000;\n"
                           f"{' '.join(body)} END_PROGRAM\n" for n, body in enumerate(tasks))
        schedule = "".join(f"TASK t{n}(INTERVAL := T#{self.chance.choice([5, 10, 20, 50])}ms, "
                           f"PRIORITY := {self.chance.randint(0, 2)});\n" for n in range(len(tasks)))
        schedule += "".join(f"PROGRAM i{n} WITH t{n} : p{n};\n" for n in range(len(tasks)))
        return (f"VAR_GLOBAL {' '.join(declarations)} END_VAR\n{programs}"
                f"CONFIGURATION plant RESOURCE cpu ON PLC\n{schedule}END_RESOURCE END_CONFIGURATION\n")

    def settings(self):
        text, wiring = PATIENT, "[wiring]\n"
        for device in self.devices:
            name = device.name
            entries = [f"{name}_brake = {{ coil = 0 }}", f"{name}_motor = {{ coil = 2 }}",
                       f"{name}_level = {{ holding_register = 0 }}", f"{name}_speed = {{ holding_register = 1 }}"]
            entries += [f"{name}_in{k} = {{ input_register = {2 * k} }}" for k in range(device.inputs)]
            text += device.gateway.settings(
                name, "\n".join(entries), unit=device.unit, health=f"{name}_ok", retries=device.retries,
                timeout=f"{round(TIMEOUT * 1000)}ms", poll=f"{self.chance.choice([20, 50, 100])}ms")
            wiring += f"{name}_brake = {{ safe = true }}\n{name}_level = {{ safe = {SAFE_LEVEL} }}\n"
        return text + wiring


class Round:
    def __init__(self, plant, executable, number):
        self.executable = executable
        self.chance = random.Random(f"{plant.seed} {number}")
        self.gateways = plant.gateways
        self.devices = [dataclasses.replace(device, taken=[]) for device in plant.devices]
        self.story = [f"plant {plant.seed}, round {number}"]
        for gateway in self.gateways:
            gateway.reset()
            units = {device.unit: device for device in self.on(gateway)}
            fates = random.Random(self.chance.random())
            gateway.hook = lambda request, units=units, fates=fates: units[request.unit].receive(request, fates)

    def on(self, gateway):
        return [device for device in self.devices if device.gateway is gateway]

    def play(self):
        log_is_blocked = self.chance.random() < 0.25
        if self.chance.random() < 0.25:
            self.disturb(self.chance.choice(["mute", "closing", "busy"]))
        with contextlib.ExitStack() as stack:
            streams = {"stderr": stack.enter_context(full_pipe())[1]} if log_is_blocked else {}
            self.plc = stack.enter_context(Plc(self.executable, **streams))
            try:
                self.await_driving()
                for _ in range(self.chance.randint(2, 7)):
                    step = self.chance.choice([self.disturb] * 4 + [self.stop_and_run] * 2 +
                                              [self.freeze, self.force, self.reset, self.check_health])
                    self.story.append(step.__name__)
                    step()
                    time.sleep(self.chance.uniform(0, 0.15))
                self.go_down(log_is_blocked)
            except Exception as problem:
                raise AssertionError(f"{'; '.join(self.story)}\n{self.plc.log()}") from problem

    def disturb(self, behaviour=None):
        device = self.chance.choice(self.devices)
        device.behave(behaviour or self.chance.choice(
            ["quick", "slow", "slow", "flaky", "flaky", "erratic", "late", "mute", "mute", "closing", "busy", "failing",
             "broken channel"]))
        self.story.append(f"{device.name} is {device.behaviour}")

    def await_driving(self):
        wait_until(lambda: all(device.is_driven() or not device.is_sound for device in self.devices), "driving")

    def freeze(self):
        self.plc("freeze")
        self.plc("step")
        self.plc("resume")

    def force(self):
        self.plc("force", f"{self.chance.choice(self.devices).name}_motor", 1)

    def reset(self):
        self.plc("reset")

    def check_health(self):
        for device in self.devices:
            health = f"{device.name}_ok"
            if device.behaviour in ("mute", "closing", "busy", "failing", "broken channel"):
                self.plc.await_value(health, 0)
            elif device.behaviour not in ("erratic", "late"):
                self.plc.await_value(health, 1)
                if device.inputs:
                    device.gateway.inputs[device.unit, 0] = value = self.chance.randint(1, 30000)
                    self.plc.await_value(f"{device.name}_in0", value)

    def stop_and_run(self):
        self.await_driving()
        asked = time.monotonic()
        self.plc("stop")
        stopped = time.monotonic()
        wait_until(lambda: self.plc.status()["safe_values"] != ["pending"], "an end to the delivery")
        delivered = {row[1] for row in self.plc("status") if row[0] == "device" and row[8] == "delivered"}
        for device in self.devices:
            assert device.name not in delivered or device.is_safe(), f"{device.name} is shown as safe"
            assert device.name in delivered or self.is_excused(device), f"{device.name} is not delivered to"
        for gateway in self.gateways:
            self.check_order(gateway, asked, stopped)
        self.plc("run")

    def is_excused(self, device):
        # The reply that came too late may still be on its way.
        time.sleep(0 if device.troubles else 2 * TIMEOUT)
        return not device.is_sound

    def check_order(self, gateway, asked, stopped):
        """After the request on the wire, nothing but safe values until the sound devices have theirs."""
        later = sorted(request for request in list(gateway.requests) if request.time > stopped)
        assert not any(map(is_unsafe, later[1:])), f"values of the program follow the stop: {later}"
        for device in self.on(gateway):
            safe = [request.time for request in device.taken if request.time > asked and has_safe_level(request)]
            if safe and device.is_sound and not device.ever_failed:
                ahead = [request for request in later[1:] if request.time < safe[0] and not request.values]
                assert not ahead, f"inputs are read before {device.name} has its safe values: {later}"

    def go_down(self, log_is_blocked):
        way = self.chance.choice(WAYS_DOWN)
        self.story.append(way)
        self.await_driving()
        began = time.monotonic()
        if way == "fault":
            status = self.plc.trigger("set", "divisor", 0)
        else:
            self.plc.process.send_signal(signal.Signals[way])
            status = self.plc.process.wait(60)
        said = self.plc.log()
        if way == "SIGKILL":
            done = subprocess.run([self.executable, "--safe-outputs"], capture_output=True, text=True, timeout=60)
            status, said, log_is_blocked = done.returncode, done.stderr, False
        for gateway in self.gateways:
            gateway.await_silence()
            self.check_nothing_follows_safe_values(gateway, began)

        unsafe = [device for device in self.devices if not device.is_safe()]
        assert not any(device.is_sound for device in unsafe), f"left on: {unsafe}"
        for device in unsafe:
            if device.troubles == {"broken channel"} and device.is_punctual:
                assert {**device.outputs(), ("register", 1): 0} == Device.SAFE, "a broken channel's neighbours"
        if way in ("fault", "SIGSEGV"):
            assert status == 3
        elif unsafe:
            assert status == 1
        else:
            assert status == 0 or status == 1 and not all(device.is_sound for device in self.devices)
        assert not unsafe or log_is_blocked or "could not be given its safe values" in said
        for device in self.devices:
            assert not device.is_sound or f"`{device.name}` is offline" not in said, "a retry would have done"

    def check_nothing_follows_safe_values(self, gateway, began):
        """A sound device was being driven, so its safe level shows that the PLC has begun to go down."""
        sound = {device.unit for device in self.on(gateway) if device.is_sound}
        later = sorted(gateway.writes(began))
        marks = [request.time for request in later if request.unit in sound and has_safe_level(request)]
        assert not marks or not any(is_unsafe(request) for request in later if request.time > marks[0]), later


def play_plant(stc, seed, rounds):
    with contextlib.ExitStack() as stack:
        plant = Plant(seed, stack)
        stc.write(f"plant{seed}/main.st", plant.source())
        stc.write(f"plant{seed}/stc.toml", plant.settings())
        executable = stc.build(f"plant{seed}")
        for number in range(rounds):
            Round(plant, executable, number).play()


def test_no_output_is_left_on_in_silence(stc):
    with concurrent.futures.ThreadPoolExecutor(PLANTS_AT_ONCE) as pool:
        plays = [pool.submit(play_plant, stc, FIRST_PLANT + index, min(ROUNDS_OF_A_PLANT, ROUNDS - first))
                 for index, first in enumerate(range(0, ROUNDS, ROUNDS_OF_A_PLANT))]
    failures = [play.exception() for play in plays if play.exception()]
    assert not failures, "\n\n".join(f"{failure}{failure.__cause__!r}" for failure in failures)
