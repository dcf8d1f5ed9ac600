"""The flight recorder and `stc replay`. STC_REPLAY_RUNS=100 makes the random runs a long test."""
import contextlib
import os
import random
import re
import resource
import shutil
import struct
import subprocess
import time
import zlib

import pytest
from running import PATIENT, PORT_1C, Card, Connection, Plc, Refused, run, wait_until
from monitored import Processes

RUNS = int(os.environ.get("STC_REPLAY_RUNS", "4"))
FIRST_SEED = int(os.environ.get("STC_REPLAY_SEED", "0"))

# Each task folds all that it can see into a hash, so one wrong bit in one scan shows in every later row.
LINE = """
{external} FUNCTION Noise : UDINT VAR_OUTPUT low : USINT; END_VAR END_FUNCTION
{external} FUNCTION Label : STRING(20) END_FUNCTION
{external} FUNCTION Scribble VAR_INPUT target : REF_TO UDINT; END_VAR END_FUNCTION
{external} FUNCTION Fill VAR_IN_OUT cells : ARRAY[*, *] OF UDINT; END_VAR END_FUNCTION
{external} FUNCTION Dawdle VAR_INPUT microseconds : DINT; END_VAR END_FUNCTION
{external} FUNCTION Crash END_FUNCTION
{external} FUNCTION_BLOCK Meter VAR_OUTPUT total : UDINT; END_VAR END_FUNCTION_BLOCK

FUNCTION Mix : UDINT
  VAR_INPUT hash, value : UDINT; END_VAR
  Mix := hash * 31 + value;
END_FUNCTION

PROGRAM quick
  VAR hash, knob : UDINT; low : USINT; delay : TON; gauge : Meter; grid : ARRAY[1..2, -1..1] OF UDINT; END_VAR
  VAR RETAIN scans : UDINT; END_VAR
  VAR_TEMP scratch : UDINT; END_VAR
  scans := scans + 1;
  Scribble(REF(scratch));
  gauge();
  Fill(grid);
  hash := Mix(hash, grid[2, 1]);
  delay(IN := sensor, PT := T#4ms);
  hash := Mix(Mix(Mix(hash, Noise(low => low)), scratch + gauge.total + scans), knob + setting + fromSlow + both);
  hash := Mix(hash, USINT_TO_UDINT(low) + TIME_TO_UDINT(delay.ET) + BOOL_TO_UDINT(valve));
  motor := delay.Q;
  fromQuick := hash;
  both := hash;
  alarm := scans MOD 7 = 0;
  quotient := 100 / divisor;
  IF crashes THEN Crash(); END_IF
END_PROGRAM

PROGRAM woken
  VAR hash : UDINT; END_VAR
  hash := Mix(hash, fromQuick + fromSlow);
  Dawdle(300);
  fromWoken := Mix(hash, fromQuick);
END_PROGRAM

PROGRAM slow
  VAR hash, knob : UDINT; text : STRING(20); END_VAR
  hash := Mix(hash, fromQuick + knob + both);
  knob := knob + 1;
  Dawdle(delay);
  text := Label();
  Scribble(REF(scribbled));
  hash := Mix(Mix(hash, fromQuick + fromWoken + scribbled), knob + setting + BOOL_TO_UDINT(sensor));
  fromSlow := hash;
  IF hash MOD 2 = 0 THEN both := hash; END_IF
  lamp := hash MOD 3 = 0;
END_PROGRAM

{on first_scan} PROGRAM prepare setting := setting + Noise(); END_PROGRAM
{on stop} PROGRAM park setting := Mix(setting, fromSlow); END_PROGRAM
{on fault} PROGRAM mourn setting := setting + 1; END_PROGRAM

CONFIGURATION cell
  VAR_GLOBAL
    sensor AT %IX0.0 : BOOL;
    motor AT %QX0.0 : BOOL;
    lamp AT %QX0.1 : BOOL;
    valve AT %QX0.2 : BOOL;
    fromQuick, fromWoken, fromSlow, both, setting, scribbled : UDINT;
    alarm, crashes : BOOL;
    divisor : DINT := 1;
    quotient : DINT;
    delay : DINT := 3000;
  END_VAR
  RESOURCE cpu ON PLC
    TASK fast(INTERVAL := T#1ms, PRIORITY := 0);
    TASK event(SINGLE := alarm, PRIORITY := 1);
    TASK lazy(INTERVAL := T#20ms, PRIORITY := 2);
    PROGRAM q WITH fast : quick;
    PROGRAM w WITH event : woken;
    PROGRAM s WITH lazy : slow;
  END_RESOURCE
END_CONFIGURATION
"""

EXTERNALS = """
#include "program.hpp"
#include <signal.h>
#include <stdio.h>
#include <time.h>

namespace plc::external {
static int64_t nanoseconds() {
  timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1'000'000'000LL + time.tv_nsec;
}
uint32_t Noise_(uint8_t& low) { low = nanoseconds(); return nanoseconds(); }
rt::Buffer<20> Label_() { char text[21]; snprintf(text, 21, "at %d", int(nanoseconds() % 100000)); return text; }
void Scribble_(rt::Address target) { rt::follow<uint32_t>(state, target, {}) = nanoseconds(); }
void Fill_(uint32_t& first, int32_t, int32_t, int32_t, int32_t) { (&first)[5] = nanoseconds(); }
void Dawdle_(int32_t micro) { for (int64_t end = nanoseconds() + micro * 1000LL; nanoseconds() < end;) {} }
void Crash_() { raise(SIGSEGV); }
void Meter_(Meter_t& self) { self.total_ += nanoseconds() % 10; }
}
"""

WATCH = ["--watch", "q.hash,q.scans,w.hash,s.hash,s.text,both,setting,sensor,motor,lamp,valve"]

PUMP = """
VAR_GLOBAL start AT %IX0.0 : BOOL; level AT %IW1 : INT; pump AT %QX0.0 : BOOL; END_VAR
FUNCTION_BLOCK Tally VAR count : DINT; END_VAR count := count + 1; END_FUNCTION_BLOCK
PROGRAM main
  VAR delay : TON; share : INT; limit : INT := 50; counter : Tally; chosen : REF_TO Tally; END_VAR
  IF chosen = NULL AND start THEN chosen := REF(counter); END_IF
  IF delay.Q THEN chosen^(); END_IF
  delay(IN := start, PT := T#100ms);
  share := 1000 / (level - 99);
  pump := delay.Q AND level < limit;
END_PROGRAM
{plant} PROGRAM tank VAR on : BOOL; END_VAR IF NOT on THEN level := 0; END_IF END_PROGRAM
"""
DAY = "cycle,start,level\n0,0,10\n5,1,\n20,,45\n25,,60\n30,,20\n40,,99\n"


@pytest.fixture(scope="module")
def line(module_stc):
    module_stc.write("line/main.st", LINE)
    module_stc.write("line/externals.cpp", EXTERNALS)
    module_stc.write("line/stc.toml", PATIENT)
    return module_stc.build("line")


@pytest.fixture(scope="module")
def pump(module_stc):
    """Runs in real time, until its last input makes it fault. Gives what the PLC printed."""
    module_stc.write("pump/main.st", PUMP)
    module_stc.write("pump/stc.toml", PATIENT + '[record]\nfile = "pump.rec"\nsize = "64kB"\n')
    module_stc.write("day.csv", DAY)
    return run(module_stc.build("pump"), "--inputs", "day.csv", "--cycles", 99, cwd=module_stc.folder, status=3)


def faults_in(log):
    return [text for text in log.splitlines() if ": fault: " in text]


def disturb(plc, card, chance):
    """Does one thing that an operator or a machine might."""
    number = chance.randrange(1000)
    requests = [("set", "setting", number), ("set", "q.knob", number), ("set", "s.knob", number),
                ("set", "both", number), ("set", "valve", number % 2),
                ("set", "delay", chance.choice([0, 3000, 14000])),
                ("force", chance.choice(["sensor", "motor", "valve"]), number % 2),
                ("force", chance.choice(["s.knob", "both", "fromSlow"]), number), ("unforce", "all")]
    rare = [[("stop",), ("set", "setting", number), ("run",)], [("freeze",), ("step", 3), ("resume",)], [("reset",)]]
    card[PORT_1C] = number % 2
    for request in chance.choice(rare) if chance.random() < 0.15 else [chance.choice(requests)]:
        with contextlib.suppress(Refused):
            plc(*request)
    time.sleep(chance.random() * 0.008)


@pytest.mark.parametrize("seed", range(FIRST_SEED, FIRST_SEED + RUNS))
def test_a_random_run_replays_identically(module_stc, line, tmp_path, seed):
    chance = random.Random(seed)
    ending = ["signal", "fault", "kill", "fault and reset"][seed % 4]
    card, recording = Card(tmp_path), tmp_path / "run.rec"
    options = ["--record", recording, "--retain", module_stc.folder / "store", *card.options, *WATCH]
    options += ["--hold-on-fault"] * (ending == "fault and reset")
    with open(tmp_path / "trace", "w") as trace, Plc(line, *options, stdout=trace) as plc:
        for _ in range(25):
            disturb(plc, card, chance)
        if ending == "fault and reset":
            plc("set", "divisor", 0)
            wait_until(lambda: plc.state() == "fault", "the fault")
            plc("reset")
            plc("run")
            plc.await_scans(30)
        if ending == "kill":
            size = recording.stat().st_size
            wait_until(lambda: recording.stat().st_size > size, "a further block")
            plc.process.kill()
        else:
            assert (plc.trigger("set", "divisor", 0) if ending == "fault" else plc.end()) == 3 * (ending == "fault")
        log = plc.log()
    live = (tmp_path / "trace").read_text().splitlines()
    done = module_stc("replay", "line", recording, *WATCH, status=3 * ("fault" in ending))
    replayed = done.stdout.splitlines()
    if ending == "kill":
        # Either may lack its last rows, and the last cycle its last scan.
        count = min(len(live), len(replayed)) - 1
        live, replayed = live[:count], replayed[:count]
        assert "has no end" in done.stderr
    assert len(live) > 5 and replayed == live
    assert faults_in(done.stderr) == faults_in(log)


def test_a_crash_is_in_the_recording_and_a_stretch_of_interrupted_scans_becomes_a_test(module_stc, line, tmp_path):
    recording = tmp_path / "run.rec"
    with Plc(line, "--record", recording, "--hal", "none") as plc:
        plc("force", "sensor", 1)
        plc.await_scans(100)
        plc("set", "s.knob", 5)
        plc.await_scans(50)
        assert plc.status()["recording"] == ["ok"]
        assert plc.trigger("set", "crashes", 1) == 3
        assert faults_in(module_stc("replay", "line", recording, status=3).stderr) == faults_in(plc.log()) != []
    tried = module_stc("replay", "line", recording, "--to", "-5", "--try", "line", *WATCH)
    assert tried.stdout.startswith("no output differs")
    module_stc("replay", "line", recording, "--from", 20, "--to", "-5", "--scenario", "line/stretch", *WATCH)
    assert "1 passed, 0 failed" in module_stc("test", "line").stdout


def test_it_takes_the_options_of_a_simulation_and_ends_with_the_same_fault(module_stc, pump):
    done = module_stc("replay", "pump", "pump.rec", "--vcd", "run.vcd", "--plot", "run.svg", status=3)
    assert done.stdout == pump.stdout and len(done.stdout.splitlines()) == 41
    assert faults_in(done.stderr) == faults_in(pump.stderr) != []
    assert "pump" in (module_stc.folder / "run.vcd").read_text() and (module_stc.folder / "run.svg").exists()
    rows = pump.stdout.splitlines()
    assert module_stc("replay", "pump", "pump.rec", "--from", 7, "--to", 9).stdout.splitlines() == rows[:1] + rows[8:11]
    assert module_stc("replay", "pump", "pump.rec", "--from", 7, "--cycles", 2, "--last").stdout.split()[1] == rows[9]
    assert "it holds cycles 0 to 40" in module_stc("replay", "pump", "pump.rec", "--from", 41, status=1).stderr
    assert "division by zero" in module_stc("replay", "pump", "pump.rec", "--info").stdout


def test_last_nights_fault_becomes_a_test_and_an_edit_is_tried_on_it(module_stc, pump):
    mended = PUMP.replace("1000 / (level - 99)", "level").replace("VAR delay", "VAR added : LREAL; delay")
    module_stc.write("mended/main.st", mended)
    module_stc.write("lowered/main.st", mended.replace(":= 50", ":= 15"))
    assert "other sources" in module_stc("replay", "mended", "pump.rec", status=1).stderr

    tried = module_stc("replay", "pump", "pump.rec", "--from", 22, "--try", "mended").stdout
    assert "gets through" in tried and "no output differs in cycles 22 to 40" in tried
    too_high = next(row.split(",")[0] for row in pump.stdout.split() if row.endswith((",45,1", ",20,1")))
    differs = module_stc("replay", "pump", "pump.rec", "--try", "lowered", status=1).stdout
    assert f"first difference is in cycle {too_high}," in differs and "pump is 0, and was 1" in differs

    module_stc("replay", "pump", "pump.rec", "--from", 22, "--scenario", "mended/night")
    assert "exists" in module_stc("replay", "pump", "pump.rec", "--scenario", "mended/night", status=1).stderr
    assert "1 passed, 0 failed" in module_stc("test", "mended").stdout
    shutil.copytree(module_stc.folder / "mended", module_stc.folder / "unmended")
    module_stc.write("unmended/main.st", PUMP)
    failed = module_stc("test", "unmended", status=None)
    assert failed.returncode != 0 and "division by zero" in failed.stdout + failed.stderr


def test_a_client_steps_through_it_in_both_directions(module_stc, pump):
    rows = [row.split(",") for row in pump.stdout.splitlines()[1:]]
    with Processes(module_stc) as processes:
        processes.start(module_stc.path, "replay", "pump", "pump.rec", "--socket", processes.socket)
        wait_until(processes.socket.exists, "the socket", patience=120)
        with contextlib.closing(Connection(processes.socket)) as replay:
            assert ["state", "fault"] in replay("status")
            for how, number, cycle in [("by", -1, 39), ("to", 22, 22), ("by", -3, 19), ("by", 6, 25), ("by", -99, 0)]:
                replay("seek", how, number)
                assert sum(replay("get", "start", "level", "pump"), []) == rows[cycle][1:]
            with pytest.raises(Refused, match="this is a replay"):
                replay("set", "level", 1)
            replay("seek", "to", 26)
            replay("watch", "level")
            assert replay.samples(3) == [["10"], ["45"], ["60"]]


def test_a_restart_keeps_the_recording_of_a_fault_and_replaces_no_other_file(module_stc, pump, tmp_path):
    plc, night = module_stc.folder / "pump/build/pump", (module_stc.folder / "pump.rec").read_bytes()
    (tmp_path / "pump.rec").write_bytes(night)
    for _ in range(7):
        run(plc, "--sim", "--cycles", 400_000, "--last", "--record", "pump.rec", cwd=tmp_path)
    kept = [path.read_bytes() for path in tmp_path.iterdir()]
    assert night in kept and len(kept) < 8 and max(map(len, kept)) <= 64_000

    # The ring has turned, so the replay starts at a checkpoint in the middle of the run.
    assert "overwritten" in module_stc("replay", "pump", tmp_path / "pump.rec", "--info").stdout
    turned = module_stc("replay", "pump", tmp_path / "pump.rec", "--last")
    assert turned.stdout.split()[1].startswith("399999,") and "are overwritten or lost" in turned.stderr

    (tmp_path / "notes").write_text("precious")
    assert "no recording" in run(plc, "--cycles", 1, "--record", tmp_path / "notes", status=1).stderr
    assert (tmp_path / "notes").read_text() == "precious"
    assert "overwrite each other" in run(plc, "--record", "both", "--retain", "both", cwd=tmp_path, status=1).stderr
    with Plc(plc, "--record", tmp_path / "pump.rec"):
        assert "another PLC" in run(plc, "--cycles", 1, "--record", tmp_path / "pump.rec", status=1).stderr


def test_a_deleted_recording_begins_again_and_a_stretch_counts_back_across_a_reset(module_stc, pump, tmp_path):
    recording = tmp_path / "run.rec"

    def cycles(*stretch, status=0):
        rows = module_stc("replay", "pump", recording, *stretch, status=status).stdout.split()[1:]
        return [int(row.split(",")[0]) for row in rows]

    with Plc(module_stc.folder / "pump/build/pump", "--record", recording, "--hal", "none") as plc:
        recording.unlink()
        wait_until(recording.exists, "a new file")
        plc.await_scans()
        # The new file may start with the scans that were waiting, and then have a gap up to the next checkpoint.
        resumed = int(plc.status()["cycle"][0])
        wait_until(lambda: max(cycles(status=None), default=0) > resumed, "a checkpoint")
        plc.await_scans(6)
        for request in [("freeze",), ("reset",), ("step", 2)]:
            plc(*request)
        assert plc.end() == 0 and "was deleted" in plc.log()

    whole = cycles()
    assert whole[-2:] == [0, 1] and whole[-3] > 5
    assert cycles("--from", -5) == whole[-5:] and cycles("--from", -5, "--to", -4) == whole[-5:-3]
    assert cycles("--from", "-1h") == whole and cycles("--from", "-20ms")[0] == whole[-3]


def test_a_full_disk_costs_the_recording_some_scans_and_the_machine_none(module_stc, line, tmp_path):
    recording = tmp_path / "run.rec"
    with Plc(line, "--record", recording, "--hal", "none") as plc:
        wait_until(lambda: recording.stat().st_size > 2000, "the first blocks")
        resource.prlimit(plc.process.pid, resource.RLIMIT_FSIZE, (2000, resource.RLIM_INFINITY))
        wait_until(lambda: "cannot write the recording" in plc.status()["recording"][0], "the complaint")
        plc.await_scans()
        resource.prlimit(plc.process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
        wait_until(lambda: plc.status()["recording"] == ["ok"], "the recovery")
        assert plc.end() == 0 and "scans are lost from it" in plc.log()
    assert "scans are lost between cycles" in module_stc("replay", "line", recording, "--last").stderr


def test_an_online_change_starts_a_new_recording_and_a_dry_run_none(stc):
    counter = "PROGRAM main VAR count : DINT; END_VAR count := count + 1; END_PROGRAM"
    stc.write("old/main.st", counter)
    stc.write("new/main.st", counter.replace("+ 1", "+ 1000"))
    for project in ("old", "new"):
        stc.write(f"{project}/stc.toml", 'name = "counter"\n' + PATIENT)
    with Plc(stc.build("old"), "--record", stc.folder / "run.rec") as plc:
        plc.await_scans()
        stc("change", "new", "--socket", plc.socket, "--dry-run")
        assert not (stc.folder / "run.rec.1").exists()
        stc("change", "new", "--socket", plc.socket)
        wait_until((stc.folder / "run.rec.1").exists, "the new recording")
        assert plc.end() == 0
    cycle, count = map(int, stc("replay", "old", "run.rec.1", "--watch", "count").stdout.split()[-1].split(","))
    assert stc("replay", "new", "run.rec", "--watch", "count").stdout.split()[1] == f"{cycle + 1},{count + 1000}"


def blocks_of(data):
    """Where each block of a recording that has not wrapped starts and ends."""
    start = 512
    while start < len(data):
        end = start + 20 + struct.unpack_from("<I", data, start + 12)[0]
        yield start, end
        start = end


def test_a_damaged_recording_gives_right_rows_or_says_what_is_wrong(module_stc, pump, tmp_path):
    folder, damaged = module_stc.folder, tmp_path / "damaged.rec"
    inputs = module_stc.write("long.csv", "cycle,level\n" + "".join(f"{n * 7},{n % 90}\n" for n in range(800)))
    live = run(folder / "pump/build/pump", "--sim", "--inputs", inputs, "--record", tmp_path / "whole.rec").stdout
    module_stc("replay", "pump", tmp_path / "whole.rec")
    whole = (tmp_path / "whole.rec").read_bytes()
    blocks = list(blocks_of(whole))

    def replay(data):
        damaged.write_bytes(data)
        return subprocess.run([folder / "pump/build/pump-replay", "--recording", damaged], capture_output=True,
                              text=True, errors="replace", timeout=60)

    start, end = blocks[len(blocks) // 2]
    holed = replay(whole[:start] + bytes(end - start) + whole[end:])
    assert holed.returncode == 0 and "scans are lost between" in holed.stderr
    assert set(holed.stdout.split()) < set(live.split()) and holed.stdout.split()[-1] == live.split()[-1]
    cut = replay(whole[:end + 9])
    assert live.startswith(cut.stdout) and len(cut.stdout) > 1000 and "has no end" in cut.stderr
    assert "has format 2" in replay(whole.replace(b"format\t1", b"format\t2")).stderr

    # With its checksum mended, a changed byte reaches the reader of events and the check of checkpoints.
    chance, complaints = random.Random(1), ""
    for _ in range(60):
        data = bytearray(whole)
        start, end = chance.choice(blocks)
        data[chance.randrange(start + 16, end)] ^= 1 << chance.randrange(8)
        struct.pack_into("<I", data, start + 4, zlib.crc32(data[start + 8:end]))
        done = replay(data)
        assert done.returncode in (0, 1), done.stderr
        complaints += done.stderr
    assert "is not what this program would have written" in complaints
    assert re.search(r"the replay differs from the recording in cycle \d+: `", complaints)


def test_a_build_names_the_size_that_its_recording_needs(stc):
    stc.write("big/main.st", "PROGRAM main VAR table : ARRAY[1..10000] OF DINT; END_VAR table[1] := 1; END_PROGRAM")
    settings = PATIENT + '[record]\nfile = "big.rec"\nsize = "{}"\n'
    stc.write("big/stc.toml", settings.format("64kB"))
    [needed] = re.findall(r"stc.toml:.* needs (\d+kB) at least", stc("build", "big", status=1).stderr)
    stc.write("big/stc.toml", settings.format(needed))
    run(stc.build("big"), "--cycles", 1, cwd=stc.folder)
    assert (stc.folder / "big.rec").exists()


def test_an_hour_of_the_box_sorter_takes_less_than_5_mb(stc):
    stc.sample("project1")
    inputs = (stc.folder / "project1/inputs.csv").read_text().splitlines()
    rows = [row.split(",", 1) for row in inputs[1:]]
    length = int(rows[-1][0]) + 1
    hour = [f"{start + int(cycle)},{cells}" for start in range(0, 360_000, length) for cycle, cells in rows]
    stc.write("hour.csv", "\n".join(inputs[:1] + hour))
    live = stc("sim", "project1", "--inputs", "hour.csv", "--for", "1h", "--changes", "--record", "hour.rec").stdout
    assert (stc.folder / "hour.rec").stat().st_size < 5_000_000
    assert stc("replay", "project1", "hour.rec", "--changes").stdout == live
