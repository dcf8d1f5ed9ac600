"""Random edits to a running PLC with two tasks, an SFC, a ladder and pointers, and random kills of either side.

The program's outputs follow from its state, so whatever a change loses or repeats shows on the card.
"""
import contextlib
import os
import random
import signal
import time

from changing import WIRETAP, WIRETAP_SOURCE, ChangingPlc, TappedCard, child_of, is_alive
from plcopen_files import Sheet, pou, project, variables
from running import PATIENT, PORT_1A, PORT_1B, RELAY, RELAY_CLOSED, wait_until

ROUNDS = int(os.environ.get("STC_CHANGE_ROUNDS", 5))
SEED = int(os.environ.get("STC_CHANGE_SEED", 1))

# Port A counts the fast task's scans. On port B, `brake` and `spare` are active low, and `spare` comes and goes.
LATCHED, ELAPSED, BRAKE, FILLING, DRAINING, SPARE = (1 << bit for bit in range(6))


class Design:
    """What the edits vary."""

    def __init__(self, chance):
        self.chance = chance
        self.extras = {place: [] for place in ("globals", "counter", "cell", "slow", "steps", "rungs")}
        self.number_type = "DINT"
        self.has_spare = True
        self.made = 0

    def edit(self):
        for _ in range(self.chance.randint(1, 3)):
            kind = self.chance.choice([*self.extras, *self.extras, "type", "spare"])
            if kind == "type":
                self.number_type = self.chance.choice(["INT", "DINT", "LINT"])
            elif kind == "spare":
                self.has_spare = not self.has_spare
            elif self.extras[kind] and self.chance.random() < 0.4:
                self.extras[kind].pop(self.chance.randrange(len(self.extras[kind])))
            else:
                self.made += 1
                types = ["BOOL", "SINT", "LREAL", "STRING[9]", "TON", f"ARRAY[0..{self.chance.randint(1, 99)}] OF INT"]
                self.extras[kind].insert(self.chance.randint(0, len(self.extras[kind])),
                                         (f"x{self.made}", self.chance.choice(types)))

    def declared(self, place):
        return " ".join(f"{name} : {kind};" for name, kind in self.extras[place])

    def source(self, flaw):
        steps = [name for name, _ in self.extras["steps"]]
        fill, drain = ("Fill2", "Drain2") if flaw == "steps" else ("Fill", "Drain")
        detours = "".join(f"STEP {step}: END_STEP TRANSITION FROM Boot TO {step} := never; END_TRANSITION "
                          f"TRANSITION FROM {step} TO {fill} := TRUE; END_TRANSITION\n" for step in steps)
        fault = "zero := 1 / zero;" if flaw == "fault" else ""
        return f"""
            TYPE Cell : STRUCT {self.declared("cell")} number : {self.number_type}; END_STRUCT END_TYPE
            VAR_GLOBAL
              {self.declared("globals")}
              cells : ARRAY[1..3] OF Cell;
              always : BOOL := TRUE;
              never : BOOL;
              count AT %QB0 : USINT;
              latched AT %QX1.0 : BOOL; elapsed AT %QX1.1 : BOOL; brake AT %QX1.2 : BOOL;
              filling AT %QX1.3 : BOOL; draining AT %QX1.4 : BOOL;
              {"spare AT %QX1.5 : BOOL;" if self.has_spare else ""}
              {"late AT %QX2.0 : BOOL;" if flaw == "direction" else ""}
            END_VAR
            PROGRAM counter
              VAR_EXTERNAL cells : ARRAY[1..3] OF Cell; count : USINT; END_VAR
              VAR {self.declared("counter")} whole : REF_TO Cell; part : REF_TO {self.number_type}; zero : INT; END_VAR
              {fault}
              IF whole = NULL THEN whole := REF(cells[2]); part := REF(cells[2].number); END_IF;
              part^ := (whole^.number + 1) MOD 256;
              count := TO_USINT(cells[2].number);
            END_PROGRAM
            PROGRAM sequence
              VAR_EXTERNAL count : USINT; never, filling, draining : BOOL; END_VAR
              {detours}
              INITIAL_STEP Boot: END_STEP
              TRANSITION FROM Boot TO {fill} := TRUE; END_TRANSITION
              STEP {fill}: filling(N); END_STEP
              TRANSITION FROM {fill} TO {drain} := count >= 128; END_TRANSITION
              STEP {drain}: draining(N); END_STEP
              TRANSITION FROM {drain} TO {fill} := count < 128; END_TRANSITION
            END_PROGRAM
            PROGRAM watcher
              VAR_EXTERNAL elapsed, brake {", spare" if self.has_spare else ""} : BOOL; END_VAR
              VAR {self.declared("slow")} delay : TON; zero : INT; END_VAR
              {fault}
              delay(IN := TRUE, PT := T#30ms, Q => elapsed);
              brake := TRUE; {"spare := TRUE;" if self.has_spare else ""}
            END_PROGRAM
            CONFIGURATION plant
              TASK fast(INTERVAL := T#5ms, PRIORITY := 0); TASK slow(INTERVAL := T#20ms, PRIORITY := 1);
              PROGRAM a WITH fast : counter; PROGRAM b WITH fast : sequence; PROGRAM c WITH fast : rungs;
              PROGRAM d WITH slow : watcher;
            END_CONFIGURATION"""

    def ladder(self):
        """`always` rises once, and each rise toggles `latched`."""
        sheet = Sheet("LD")
        names = [name for name, _ in self.extras["rungs"]]
        for name in names:
            sheet.coil(sheet.contact(sheet.rung(), "never", edge="rising"), name)
        sheet.coil(sheet.contact(sheet.rung(), "always", edge="rising"), "pulse")
        rail = sheet.rung()
        sheet.coil([sheet.contact(sheet.contact(rail, "pulse"), "latched", negated=True),
                    sheet.contact(sheet.contact(rail, "pulse", negated=True), "latched")], "latched")
        return project(pou("rungs", variables("externalVars", "always never latched:BOOL")
                           + variables("localVars", " ".join([*names, "pulse:BOOL"])), sheet))

    def build(self, stc, flaw=None):
        pins = [f'"count.{bit}" = "1A{bit}"' for bit in range(8)]
        pins += ['latched = "1B0"', 'elapsed = "1B1"', 'brake = { line = "1B2", invert = true }', 'filling = "1B3"',
                 'draining = "1B4"']
        pins += ['spare = { line = "1B5", invert = true }'] * self.has_spare + ['late = "2A0"'] * (flaw == "direction")
        stc.write("cell/stc.toml", PATIENT + "[wiring]\n" + "\n".join(pins))
        stc.write("cell/main.st", self.source(flaw))
        stc.write("cell/rungs.xml", self.ladder())
        stc.write("cell/wiretap.cpp", WIRETAP_SOURCE)
        return stc.build("cell", WIRETAP)


class Observer:
    """Holds the card's writes against what an unchanged, running program would write."""

    def __init__(self, card):
        self.card = card
        steady = LATCHED | ELAPSED
        wait_until(lambda: card[PORT_1B] & (steady | BRAKE) == steady, "the steady outputs")
        list(card.new_writes())
        self.count = card.ports[PORT_1A]

    def check_scans(self):
        """Returns the process that wrote last; nothing when there is no new write."""
        last = None
        for last, register, value in self.card.new_writes():
            assert register in (PORT_1A, PORT_1B), f"{value:#x} was written to the register {register:#x}"
            if register == PORT_1A:
                assert value in (self.count, (self.count + 1) % 256), f"the count went from {self.count} to {value}"
                self.count = value
            else:
                step = FILLING if self.count < 128 else DRAINING
                assert value & ~SPARE == LATCHED | ELAPSED | step, f"port B has {value:#b} at count {self.count}"
        return last

    def check_end(self, log):
        """After the first process has ended: the machine is safe, and nothing was left to a dead program."""
        list(self.card.new_writes())
        assert self.card[RELAY] != RELAY_CLOSED, log
        assert self.card[PORT_1A] == 0 and self.card[PORT_1B] & ~SPARE == BRAKE, log


def kill_at_a_random_moment(chance, old, victim, client):
    new = wait_until(lambda: child_of(old) or client.poll() is not None, "the new process")
    time.sleep(chance.uniform(0, 0.03))
    if victim == "old" or new is not True:
        with contextlib.suppress(ProcessLookupError):
            os.kill(old if victim == "old" else new, signal.SIGKILL)
        wait_until(lambda: not is_alive(old if victim == "old" else new), "the end of the victim")


def play_until_the_end(stc, chance, design, rounds):
    """One life of the PLC. It takes rounds from the iterator until a kill has ended it."""
    card = TappedCard(stc.folder)
    executable, has_had_spare = design.build(stc), design.has_spare
    with ChangingPlc(executable, *card.options, env=card.environment) as plc:
        observer = Observer(card)
        # From the first change on, the first process makes outputs safe as a service manager would.
        assert plc.begin_change(executable).wait() == 0, plc.log()
        for number in rounds:
            design.edit()
            flaw = chance.choice([None] * 7 + ["fault", "steps", "direction"])
            victim = chance.choice([None, None, "old", "new"]) if number > 0 else None
            executable = design.build(stc, flaw)
            old = plc.present_process()
            client = plc.begin_change(executable)
            if victim:
                kill_at_a_random_moment(chance, old, victim, client)
            said = f"round {number}, flaw {flaw}, victim {victim}\n{client.communicate()[0]}{plc.log()}"
            assert victim or client.returncode == (1 if flaw else 0), said
            assert not flaw or client.returncode != 0, said

            size = card.log.stat().st_size
            wait_until(lambda: plc.process.poll() is not None or card.log.stat().st_size > size + 1200, said)
            if plc.process.poll() is not None:
                assert victim, said
                observer.check_end(plc.log())
                return
            writer = observer.check_scans()
            plc.control = plc.connect() if victim else plc.control
            assert writer == plc.present_process() and (writer != old) == (client.returncode == 0), said
            if client.returncode == 0:
                # A pin that has never had a variable is low.
                has_had_spare = has_had_spare or design.has_spare
                is_high = has_had_spare and not design.has_spare
                wait_until(lambda: bool(card[PORT_1B] & SPARE) == is_high, "the spare output")
        assert plc.end() == 0
        observer.check_end(plc.log())


def test_random_edits_and_kills_leave_no_glitch_and_no_output_unattended(stc):
    chance = random.Random(SEED)
    design = Design(chance)
    rounds = list(range(ROUNDS))
    while rounds:
        play_until_the_end(stc, chance, design, (rounds.pop(0) for _ in range(len(rounds))))
