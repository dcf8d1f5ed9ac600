"""The PLC_ POUs in real time: alarms, the log, the clock and the PLC's health."""
import datetime
import os
import re
import signal
import time
import zoneinfo

import pytest
from running import PATIENT, Plc, Refused, run, wait_until

PROGRAM = """
FUNCTION_BLOCK Door EXTENDS PLC_ALARM SUPER^(); END_FUNCTION_BLOCK
VAR_GLOBAL RETAIN kept : PLC_ALARM; END_VAR
PROGRAM main
  VAR
    hot, pulse, keep, says : BOOL; burst, i : INT;
    heat : PLC_ALARM := (TEXT := 'Too hot$Nin here', SEVERITY := 900);
    doors : ARRAY[1..2] OF Door;
    health : PLC_HEALTH; local, utc : DT;
  END_VAR
  heat(IN := hot);
  kept(IN := keep);
  doors[2](IN := pulse);
  pulse := FALSE;
  FOR i := 1 TO burst DO doors[1](IN := NOT doors[1].Q); END_FOR;
  burst := 0;
  IF says THEN PLC_LOG(CONCAT('batch ', INT_TO_STRING(7))); END_IF;
  says := FALSE;
  health();
  local := PLC_DT();
  utc := PLC_UTC();
END_PROGRAM
"""


@pytest.fixture(scope="module")
def executable(module_stc):
    module_stc.write("cell/main.st", PROGRAM)
    module_stc.write("cell/stc.toml", PATIENT + '[clock]\nzone = "Australia/Adelaide"\n')
    return module_stc.build("cell", "--cxx-flags=-O0")


def change(plc, name, value):
    plc("set", name, value)
    plc.await_scans()


def state_of(plc, name):
    return next(row[1] for row in plc("alarms") if row[0] == name)


def events(plc, *after):
    return [(row[2], row[3]) for row in plc("history", *after)]


def test_an_alarm_waits_for_its_acknowledgement(stc, executable):
    with Plc(executable) as plc:
        assert [row[:2] for row in plc("alarms")] == [
            [name, "normal"] for name in ("kept", "main.heat", "main.doors[1]", "main.doors[2]")]
        before = time.time_ns()
        change(plc, "hot", 1)
        _, state, severity, raised, text = plc("alarms")[1]
        assert (state, severity, text) == ("active", "900", r"Too hot\nin here")
        assert before <= int(raised) <= time.time_ns()
        change(plc, "pulse", 1)
        assert state_of(plc, "main.doors[2]") == "cleared"
        assert "alarms: 1 on, 2 not acknowledged" in stc("ctl", "--socket", plc.socket, "status").stdout

        stc("ctl", "--socket", plc.socket, "ack", "heat")
        assert state_of(plc, "main.heat") == "acknowledged"
        plc.await_value("heat.UNACKED", 0)
        change(plc, "hot", 0)
        plc("stop")
        plc("ack", "all")
        assert plc.status()["alarms"] == ["0", "0"]
        history = [("main.heat", "raised"), ("main.doors[2]", "raised"), ("main.doors[2]", "cleared"),
                   ("main.heat", "acknowledged"), ("main.heat", "cleared"), ("main.doors[2]", "acknowledged")]
        assert events(plc) == history
        plc("run")
        plc.await_scans()
        assert events(plc) == history and events(plc, 4) == history[4:]

        shown = stc("ctl", "--socket", plc.socket, "history", env={"TZ": "UTC"}).stdout.splitlines()[0].split("\t")
        assert shown[1].startswith(time.strftime("%F %T.", time.gmtime(int(raised) // 10**9)))
        assert shown[2:] == ["main.heat", "raised", "900", "Too hot$0Ain here"]
        with pytest.raises(Refused, match="`hot` is no PLC_ALARM"):
            plc("ack", "heat", "hot")
        assert plc.end() == 0
        assert "alarm main.heat raised: Too hot in here\n" in plc.log()
        assert re.search(r"ack main.heat \(by process \d+\)", plc.log())


def test_the_history_is_bounded_and_a_loss_shows(executable):
    with Plc(executable) as plc:
        change(plc, "burst", 20)
        assert [int(row[0]) for row in plc("history")] == list(range(5, 21))
        wait_until(lambda: "the history lacks 4 events of the alarm `main.doors[1]`" in plc.log(), "the warning")
        plc("freeze")
        for _ in range(70):
            plc("set", "burst", 16)
            plc("step")
            plc("alarms")
        assert [int(row[0]) for row in plc("history")] == list(range(141, 1141))


def test_a_reset_keeps_the_history_and_a_restart_the_retained_alarms(executable, tmp_path):
    with Plc(executable, "--retain", tmp_path / "store") as plc:
        change(plc, "hot", 1)
        change(plc, "keep", 1)
        raised = plc("history")[1][1]
        plc("reset")
        plc.await_scans()
        assert sorted(events(plc, 2)) == [("kept", "cleared"), ("main.heat", "cleared")]
        assert state_of(plc, "main.heat") == "normal"
        assert plc.end() == 0
    with Plc(executable, "--retain", tmp_path / "store") as plc:
        assert plc("alarms")[0] == ["kept", "cleared", "500", raised, ""]
        assert events(plc) == [("kept", "raised"), ("kept", "cleared")]
        assert plc.end() == 0
        assert "alarm kept" not in plc.log()


def test_the_program_sees_its_health_and_writes_to_the_log(executable, tmp_path):
    (tmp_path / "data").mkdir()
    with Plc(executable, "--retain", tmp_path / "data/store") as plc:
        plc("force", "hot", 0, "keep", 1)
        plc.await_value("health.FORCES", 2)
        plc("unforce", "all")
        plc.await_value("health.FORCES", 0)

        overruns = plc.number("health.OVERRUNS")
        os.kill(plc.process.pid, signal.SIGSTOP)
        time.sleep(0.1)
        os.kill(plc.process.pid, signal.SIGCONT)
        wait_until(lambda: plc.number("health.OVERRUNS") > overruns, "an overrun")

        assert plc.get("health.RETAIN_FAILING") == "0"
        (tmp_path / "data").rename(tmp_path / "gone")
        change(plc, "keep", 0)
        plc.await_value("health.RETAIN_FAILING", 1)

        change(plc, "says", 1)
        wait_until(lambda: "cell: batch 7\n" in plc.log(), "the line")


def test_local_time_follows_the_zone_in_the_settings(executable):
    with Plc(executable, env={"TZ": "UTC"}) as plc:
        before = datetime.datetime.now(datetime.timezone.utc)
        plc.await_scans()
        rows = plc("get", "local", "utc")
    local, utc = (datetime.datetime.strptime(row[0][:19], "%Y-%m-%d-%H:%M:%S") for row in rows)
    utc = utc.replace(tzinfo=datetime.timezone.utc)
    assert before.replace(microsecond=0) <= utc <= datetime.datetime.now(datetime.timezone.utc)
    assert local == utc.astimezone(zoneinfo.ZoneInfo("Australia/Adelaide")).replace(tzinfo=None)


def test_a_simulation_starts_at_the_clock_that_it_is_given(executable):
    trace = run(executable, "--sim", "--cycles", 2, "--clock", "2026-12-31 23:59:59.99", "--watch", "local").stdout
    assert trace.split() == ["cycle,local", "0,2026-12-31-23:59:59.99", "1,2027-01-01-00:00:00"]
    assert "--clock takes a date and time" in run(executable, "--sim", "--clock", "noon", status=2).stderr
    assert "--clock needs --sim" in run(executable, "--clock", "2026-01-01-00:00:00", status=2).stderr


def test_an_unknown_zone_is_refused(stc):
    stc.write("cell/main.st", "PROGRAM main END_PROGRAM")
    stc.write("cell/stc.toml", '[clock]\nzone = "Europe/Atlantis"\n')
    assert "there is no time zone `Europe/Atlantis`" in stc("check", "cell", status=1).stderr


@pytest.mark.parametrize("dialect", ["standard", "codesys", "twincat", "openplc", "isagraf"])
def test_every_dialect_has_the_library(stc, dialect):
    stc.write("main.st", """PROGRAM main VAR late : PLC_ALARM; health : PLC_HEALTH; day : DATE; END_VAR
        health(); day := PLC_DATE(); late(IN := PLC_TOD() > TOD#22:00:00 AND PLC_UTC() <= PLC_DT()); PLC_LOG('scan');
        END_PROGRAM""")
    assert stc("check", "main.st", "--dialect", dialect).stderr == ""


def test_a_library_still_sees_the_projects_own_names(stc):
    stc.write("library/tell.st", "FUNCTION tell : INT tell := PLC_LOG(2); END_FUNCTION")
    stc.write("cell/main.st", """FUNCTION PLC_LOG : INT VAR_INPUT n : INT; END_VAR PLC_LOG := n; END_FUNCTION
        PROGRAM main VAR n : INT; END_VAR n := tell(); END_PROGRAM""")
    stc.write("cell/stc.toml", 'libraries = ["../library"]\n')
    assert stc("check", "cell").stderr == ""
