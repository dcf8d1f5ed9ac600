"""`stc gateway`, against a real mosquitto."""
import datetime
import functools
import json
import os
import re
import shutil
import signal
import subprocess
import time

import pytest
from changing import QUICK
from mqtt import DEVICE, PROGRAM, VARIABLES, Plant, Sparkplug, paused
from running import PATIENT, Plc, Refused, free_port, run, wait_until

SETTINGS = f'name = "plant"\n{PATIENT}[mqtt]\nhost = "127.0.0.1"\n{VARIABLES}{DEVICE}'
LINKED = dict(level=1, setpoint=1, lamp=1, count=0, twin=0, label="", mode="Idle", delay=0)


@pytest.fixture(scope="module")
def executable(module_stc):
    module_stc.write("plant/main.st", PROGRAM)
    module_stc.write("plant/stc.toml", SETTINGS)
    return module_stc.build("plant")


@pytest.fixture
def plant(stc, need, executable):
    with Plant(stc, shutil.which("mosquitto", path="/usr/sbin") or need("mosquitto"), executable) as made:
        made.start_broker()
        yield made


@pytest.fixture
def sparkplug(need, repository):
    folder = repository / "tests/sparkplug"
    if not (folder / "node_modules").exists():
        (pytest.fail if os.environ.get("STC_CI") else pytest.skip)("./dev test fetches sparkplug-payload with npm")
    with subprocess.Popen([need("node"), folder / "codec.cjs"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          encoding="utf-8") as process:
        yield Sparkplug(process)


def seconds_in(payload):
    return datetime.datetime.fromisoformat(payload["time"]).timestamp()


def count_up(plc, scans):
    """Changes `count` and `twin` in each of that many scans."""
    goal = plc.number("count") + scans
    plc("set", "burst", scans)
    plc.await_value("count", goal)


def send_link(plant, number, birth=False, age=0, delayed=0, options=(), **changed):
    """Plays the gateway of the PLC `source`."""
    clock = int(time.monotonic() * 1000) + 100_000 - delayed
    plant.publish("stc/source/link/scan", json.dumps({
        "birth": birth, "number": number, "clock": clock, "age": age, "state": "running",
        "values": {name: str(value) for name, value in changed.items()}}), *options)


def test_values_alarms_and_the_state_are_published_and_retained(plant):
    plc = plant.source()
    leftovers = {"stc/source/renamed": '{"value":1}', "stc/source/removed/alarm": '{"active":true}'}
    for topic, payload in {**leftovers, "stc/source/note/alarm": "of another client"}.items():
        plant.publish(topic, payload, "--retain")
    live = plant.subscribe()
    gateway = plant.gateway(plc, settings="acknowledge = true")
    live.await_last("stc/source", state="running", lost=0, gaps=0)
    wait_until(lambda: all(live.messages(topic)[-1].payload == b"" for topic in leftovers), "their removal")
    assert len(live.messages("stc/source/note/alarm")) == 1
    late = plant.subscribe("stc/source/+")
    assert all(message.retained for message in late.messages())
    assert {message.topic[11:]: late.values(message.topic)[0] for message in late.messages()} == {
        "setpoint": -5, "level": 0.1, "lamp": False, "mode": "Idle", "drive.on": False, "drive.speeds[1]": 0,
        "drive.speeds[2]": 0, "label": 'a "b"\té', "delay": 1500, "big": 2**64 - 1, "total": 4000000000,
        "day": "2024-01-31", "count": 0, "twin": 0, "secret": 0}

    # Each scan's change comes, with the time of that scan and not of its delivery.
    with paused(gateway.process):
        before = time.time()
        count_up(plc, 30)
        after = time.time()
    live.await_last("stc/source/twin", value=-30)
    assert live.values("stc/source/count") == list(range(31))
    times = [seconds_in(payload) for payload in live.json("stc/source/count")[1:]]
    assert times == sorted(times) and before - 0.002 <= times[0] < times[-1] <= after + 0.002
    assert live.values("stc/source/level") == [0.1], "only changes are published"
    plc("set", "level", "nan")
    live.await_last("stc/source/level", value=None)

    alarm = "stc/source/tooHot/alarm"
    plant.publish("stc/source/hot/set", "true")
    raised = live.await_last(alarm, event="raised", active=True, acknowledged=False, severity=700, text='Too "hot"')
    assert seconds_in(raised) == pytest.approx(int(plc("history")[0][1]) / 1e9, abs=0.002)
    plant.publish("stc/source/tooHot/ack", '{"value": true}')
    live.await_last(alarm, event="acknowledged", active=True, acknowledged=True)
    plc("set", "hot", 0)
    live.await_last(alarm, event="cleared", active=False)
    assert [payload["event"] for payload in live.json(alarm)] == [None, "raised", "acknowledged", "cleared"]

    wait_until(lambda: gateway.metrics()['stc_task_scans_total{plc="source",task="default"}'] > 30, "the metrics")
    metrics = gateway.metrics()
    assert metrics['stc_task_interval_seconds{plc="source",task="default"}'] == 0.01
    assert metrics['stc_task_scan_longest_seconds{plc="source",task="default"}'] > 0
    assert 'stc_task_overruns_total{plc="source",task="default"}' in metrics
    assert metrics['stc_state{plc="source",state="running"}'] == metrics['stc_up{plc="source"}'] == 1

    plc("stop")
    live.await_last("stc/source", state="stopped")
    plc.process.kill()
    live.await_last("stc/source", state="offline")
    assert gateway.metric("stc_up") == 0
    gateway.attach(plant.source())
    live.await_last("stc/source", state="running", gaps=1)
    assert gateway.metric("stc_gateway_gaps_total") == 1
    live.await_last("stc/source/count", value=0)
    gateway.process.kill()
    live.await_last("stc/source", state="offline")
    assert plant.subscribe("stc/source").json("stc/source") == [{"state": "offline"}]


def test_only_sound_commands_to_writable_variables_are_obeyed(plant):
    plc = plant.source()
    plant.publish("stc/source/setpoint/set", '{"value": 1}', "--retain")
    live = plant.subscribe()
    gateway = plant.gateway(plc)
    assert "retained" in live.await_last("stc/source/setpoint/refused")["reason"]

    def refusal(name, payload, *options, verb="set"):
        topic = f"stc/source/{name}/refused"
        earlier = len(live.messages(topic))
        plant.publish(f"stc/source/{name}/{verb}", payload, *options)
        return wait_until(lambda: live.json(topic)[earlier:], f"the refusal of {payload}")[0]["reason"]

    untouched = plc("list")
    assert "retained" in refusal("setpoint", '{"value": 2}', "--retain")
    for name in ("secret", "unlisted", "limit", "drive", "%QX0.0", "setpoint.1", "nothing"):
        assert "`writable`" in refusal(name, '{"value": 1}')
    for payload in ("", "five", '{"value": 5', '{"valeu": 5}', '{"value": 5, "value": 6}', "5 6", b"5\0x", b"\xff"):
        assert "a command is JSON" in refusal("setpoint", payload)
    for payload in ('{"value": "5"}', '{"value": null}', "[5]", "true", '{"value": {"value": 5}}'):
        assert "takes a number" in refusal("setpoint", payload)
    assert "too many parts" in refusal("setpoint", "[" + "{}," * 300_000 + "{}]")
    assert "from -100 to 100" in refusal("setpoint", "101")
    assert "whole number" in refusal("setpoint", "1.5")
    assert "too large" in refusal("level", "1e39")
    assert "write one of Idle, Filling" in refusal("mode", '"Empty"')
    assert "has room for" in refusal("label", '"' + "x" * 300 + '"')
    assert "write 0, 1" in refusal("lamp", "2")
    assert "`acknowledge = true`" in refusal("tooHot", "true", verb="ack")
    assert plc("list") == untouched

    for name, payload, value in [("SETPOINT", '{"value": 7.0, "by": "me"}', "7"), ("level", "2.5e3", "2500"),
                                 ("lamp", '{"value": true}', "1"), ("mode", '"Filling"', "Filling"),
                                 ("drive.speeds[2]", "-3", "-3"), ("delay", '"T#2s"', "2000"),
                                 ("label", r'"x\nstop"', r"x\nstop")]:
        plant.publish(f"stc/source/{name}/set", payload)
        plc.await_value(name, value)
    live.await_last("stc/source/label", value="x\nstop")
    wait_until(lambda: gateway.metric("stc_gateway_commands_obeyed_total") == 7, "the count of commands")

    plc("force", "setpoint", 3)
    assert "is forced" in refusal("setpoint", "4")
    plc("stop")
    assert "not running" in refusal("level", "4")
    assert plc.get("level") == "2500"


def test_what_has_waited_in_a_stalled_process_does_not_pass_for_new(plant):
    """Each of four PLCs has something on its way while it or its gateway stands still."""
    plcs = {"plc": plant.source(), "gateway": plant.source(), "fed": plant.reader(), "born": plant.reader()}
    live = plant.subscribe()
    gateways = {name: plant.gateway(plc, name) for name, plc in plcs.items() if name != "fed"}
    for name in gateways:
        live.await_last(f"stc/{name}", state="running")
    wait_until(lambda: live.messages("stc/source/link/request"), "the request for a birth")
    with paused(plcs["plc"].process), paused(gateways["gateway"].process), paused(gateways["born"].process):
        plant.publish("stc/plc/setpoint/set", "1")
        plant.publish("stc/gateway/setpoint/set", "1")
        send_link(plant, 1, birth=True, **LINKED)
        sent = time.monotonic_ns()
        time.sleep(5.1)
        gateways["plc"].await_log("got no answer")
    assert "held up" in live.await_last("stc/gateway/setpoint/refused")["reason"]
    live.await_last("stc/plc", state="running", gaps=1)
    assert plcs["plc"].get("setpoint") == plcs["gateway"].get("setpoint") == "-5"
    plant.publish("stc/gateway/setpoint/set", "2")
    plcs["gateway"].await_value("setpoint", 2)

    plcs["fed"]("feed", "source", sent, *(field for pair in {**LINKED, "label": "x"}.items() for field in pair))
    assert plcs["fed"].status()["device"][1] == "stale"
    plant.publish("stc/born/setpoint/set", "2")
    plcs["born"].await_value("setpoint", 2)
    assert plcs["born"].status()["device"][1] == "connecting"


@pytest.mark.parametrize("backlog, first, lost", [(1000, 1, 0), (20, 21, 40)])
def test_the_backlog_outlasts_the_broker_and_counts_its_loss(plant, backlog, first, lost):
    plc = plant.source()
    gateway = plant.gateway(plc, settings=f"backlog = {backlog}")
    # The first changes are sent to a broker that never reads them.
    plant.broker.send_signal(signal.SIGSTOP)
    count_up(plc, 5)
    wait_until(lambda: gateway.metric("stc_gateway_backlog") == 10, "the first changes")
    plant.kill_broker()
    gateway.await_log("waiting for the broker")
    count_up(plc, 25)
    plc("set", "hot", 1)
    wait_until(lambda: gateway.metric("stc_gateway_backlog") == 61 - lost, "the backlog")
    assert (gateway.metric("stc_gateway_connected"), gateway.metric("stc_gateway_lost_total")) == (0, lost)
    with paused(gateway.process):
        plant.start_broker()
        live = plant.subscribe()
    live.await_last("stc/source/count", value=30)
    assert live.values("stc/source/count") == list(range(first, 31))
    live.await_last("stc/source", state="running", lost=lost)
    live.await_last("stc/source/tooHot/alarm", event="raised")
    assert live.values("stc/source/setpoint") == [-5], "what the broker has forgotten is published again"
    wait_until(lambda: gateway.metric("stc_gateway_backlog") == 0, "the receipt")


FAR = ("sourceOk", "farLevel", "farSetpoint", "farLamp", "farCount", "farLabel", "farMode", "farDelay")


@pytest.mark.parametrize("form", ["json", "sparkplug"])
def test_inputs_follow_another_plc_and_go_away_whatever_dies(plant, form):
    source, reader, settings = plant.source(), plant.reader(), f'format = "{form}"\nheartbeat = "100ms"'

    def inputs():
        return [row[0] for row in reader("get", *FAR)]

    def await_state(state, values):
        wait_until(lambda: inputs() == values and reader.status()["device"][1] == state, f"the state {state}")

    await_state("connecting", ["0", "-1.5", "0", "1", "0", "", "Idle", "0"])
    with pytest.raises(Refused, match="force it instead"):
        reader("set", "farLevel", 1)
    reading = plant.gateway(reader, "reader", settings)
    sending = plant.gateway(source, "source", settings)
    reader.await_value("sourceOk", 1)
    source("set", "mode", "Filling")
    count_up(source, 40)
    fresh = ["1", "0.1", "-5", "0", "40", r'a "b"\té', "Filling", "1500"]
    away = ["0", "-1.5", "-5", "1", "0", "", "Idle", "0"]
    await_state("ok", fresh)
    assert reader.get("torn") == "0", "the values of one scan come together"
    wait_until(lambda: reading.metric("stc_device_ok") == 1, "the device's metric")

    source("set", "setpoint", 99)
    await_state("refusing", away)
    assert "`setpoint` does not fit the input `farSetpoint`" in reader.status()["device"][-1]
    source("set", "setpoint", -5)
    await_state("ok", fresh)

    source("stop")
    await_state("away", away)
    source("run")
    await_state("ok", fresh)

    with paused(source.process):
        await_state("stale", away)
    await_state("ok", fresh)

    plant.kill_broker()
    await_state("stale", away)
    plant.start_broker()
    await_state("ok", fresh)

    sending.process.kill()
    await_state("away", away)
    plant.gateway(source, "source", settings)
    await_state("ok", fresh)

    reading.process.kill()
    await_state("stale", away)
    plant.gateway(reader, "reader", settings)
    await_state("ok", fresh)

    source.process.kill()
    await_state("away", away)


def test_a_reader_trusts_no_message_that_is_old_retained_or_after_a_gap(plant):
    reader, values, send = plant.reader(), dict(LINKED), functools.partial(send_link, plant)

    def await_deliveries(count):
        wait_until(lambda: int(reader.status()["device"][3]) >= count, "the delivery")
        assert int(reader.status()["device"][3]) == count
        reader.await_scans()

    send(1, birth=True, options=["--retain"], **values)
    live = plant.subscribe()
    plant.gateway(reader, "reader")
    wait_until(lambda: live.messages("stc/source/link/request"), "the request for a birth")
    send(5, birth=True, age=60_000, **values)
    await_deliveries(1)
    assert reader.get("sourceOk") == "0"
    send(6, delayed=60_000)
    await_deliveries(2)
    assert reader.get("sourceOk") == "0"
    send(8, setpoint=8)
    send(9, setpoint=9)
    plant.publish("stc/source/link/scan", '{"birth": true, "values": 5}')
    del values["twin"]
    send(10, birth=True, **values)
    await_deliveries(3)
    assert "does not publish `twin`" in reader.status()["device"][-1]
    assert reader("get", "sourceOk", "farSetpoint") == [["0"], ["1"]]

    # One late birth has waited. When the next is just as late, the source's clock has started again.
    send(11, birth=True, delayed=60_000, **LINKED)
    await_deliveries(4)
    assert reader.status()["device"][1] == "stale"
    time.sleep(0.6)
    wait_until(lambda: send(12, birth=True, delayed=60_000, **LINKED) or reader.get("sourceOk") == "1", "the new clock")


def test_gateways_carry_on_across_an_online_change(plant, stc):
    source, reader, live = plant.source(), plant.reader(), plant.subscribe()
    gateways = [plant.gateway(source), plant.gateway(reader, "reader")]
    reader.await_value("sourceOk", 1)
    live.await_last("stc/source", state="running")
    states = live.json("stc/source")
    edited = PROGRAM.replace("count + 1;", "count + 10;").replace("VAR_GLOBAL\n", "VAR_GLOBAL added : LINT;")
    stc.write("edited/main.st", edited)
    stc.write("edited/stc.toml", SETTINGS)
    for plc, gateway in zip((source, reader), gateways):
        stc("change", "edited", "--socket", plc.socket, QUICK)
        # Killing the first process would leave the new one running.
        plant.callback(plc.end)
        gateway.await_log("connected to the PLC", 2)
    source("set", "burst", 1)
    reader.await_value("farCount", 10)
    live.await_last("stc/source/count", value=10)
    assert reader.get("losses") == "0"
    assert [(state["state"], state["gaps"]) for state in live.json("stc/source")[len(states):]] == [("running", 1)]

    stc.write("edited/main.st", edited.replace("added : LINT;", "farTotal AT %ID9 : UDINT;"))
    stc.write("edited/stc.toml", SETTINGS + 'farTotal = "total"')
    assert "`farTotal` is new" in stc("change", "edited", "--socket", reader.socket, QUICK, status=1).stderr


def test_an_independent_library_reads_and_commands_our_sparkplug(plant, sparkplug):
    plc = plant.source()
    live = plant.subscribe("spBv1.0/#")
    gateway = plant.gateway(plc, settings='format = "sparkplug"\ngroup = "works"\nacknowledge = true')
    node, device = "spBv1.0/works/{}/source".format, "spBv1.0/works/{}/source/plc".format

    def payloads(topic):
        return [sparkplug.decode(message.payload) for message in live.messages(topic)]

    def await_payload(topic, count=1):
        return wait_until(lambda: payloads(topic)[count - 1:], topic)[0]

    def metrics_in(payload):
        return {metric["name"]: metric for metric in payload["metrics"]}

    def changes(name):
        return [metrics_in(data)[name] for data in payloads(device("DDATA")) if name in metrics_in(data)]

    def check_sequence():
        expected = None
        for message in live.messages():
            if message.topic.split("/")[2] not in ("NCMD", "DCMD", "NDEATH"):
                expected = 0 if message.topic == node("NBIRTH") else (expected + 1) % 256
                assert sparkplug.decode(message.payload)["seq"] == expected

    birth = metrics_in(await_payload(device("DBIRTH")))
    assert {name: (metric["type"], metric["value"]) for name, metric in birth.items() if "Link/" not in name} == {
        "setpoint": ("Int16", -5), "level": ("Float", pytest.approx(0.1)), "lamp": ("Boolean", False),
        "mode": ("String", "Idle"), "drive.on": ("Boolean", False), "drive.speeds[1]": ("Int8", 0),
        "drive.speeds[2]": ("Int8", 0), "label": ("String", 'a "b"\té'), "delay": ("Double", 1500),
        "big": ("UInt64", 2**64 - 1), "total": ("Int64", 4000000000), "day": ("String", "2024-01-31"),
        "count": ("Int32", 0), "twin": ("Int32", 0), "secret": ("Int16", 0), "hot": ("Boolean", False),
        "Alarms/tooHot/Active": ("Boolean", False), "Alarms/tooHot/Acknowledged": ("Boolean", True),
        "Alarms/tooHot/Severity": ("Int32", 700), "Alarms/tooHot/Text": ("String", 'Too "hot"'),
        "Status/State": ("String", "running"), "Status/Lost": ("Int64", 0)}
    assert [birth[name]["properties"]["readOnly"]["value"] for name in ("secret", "level")] == [True, False]
    assert {name: metric["value"] for name, metric in metrics_in(await_payload(node("NBIRTH"))).items()} == {
        "bdSeq": 0, "Node Control/Rebirth": False}

    count_up(plc, 260)
    wait_until(lambda: len(changes("twin")) == 260, "the changes")
    assert [metric["value"] for metric in changes("twin")] == list(range(-1, -261, -1))
    assert abs(changes("twin")[-1]["timestamp"] / 1000 - time.time()) < 300

    good = sparkplug.encode(("setpoint", "Int16", -77))
    refused = [sparkplug.encode(("setpoint", "Int16", 1), ("secret", "Int16", 1)),
               sparkplug.encode(("level", "Float", 1), ("setpoint", "Int16", 101)),
               sparkplug.encode(("setpoint", "String", "1")), sparkplug.encode(("setpoint", "Int16", None)),
               sparkplug.encode(("lamp", "Int32", 1)), good[:-1], b"", b'{"value": 1}']
    for payload in refused:
        plant.publish(device("DCMD"), payload)
    plant.publish(device("DCMD"), good, "--retain")
    wait_until(lambda: gateway.metric("stc_gateway_commands_refused_total") == len(refused) + 1, "the refusals")
    assert plc("get", "setpoint", "secret", "level", "lamp") == [["-5"], ["0"], ["0.1"], ["0"]]
    plant.publish(device("DCMD"), good)
    plant.publish(device("DCMD"), sparkplug.encode(("hot", "Boolean", True), ("delay", "Double", 2e6)))
    wait_until(lambda: changes("Alarms/tooHot/Active"), "the alarm")
    assert plc("get", "setpoint", "delay") == [["-77"], ["2000000"]]
    plant.publish(device("DCMD"), sparkplug.encode(("setpoint", "Int16", 101),
                                                   ("Alarms/tooHot/Acknowledged", "Boolean", True)))
    wait_until(lambda: gateway.metric("stc_gateway_commands_refused_total") == len(refused) + 2, "the refusal")
    assert plc("alarms")[0][1] == "active", "a command that is refused acknowledges nothing"
    plant.publish(device("DCMD"), sparkplug.encode(("Alarms/tooHot/Acknowledged", "Boolean", True)))
    wait_until(lambda: [metric["value"] for metric in changes("Alarms/tooHot/Acknowledged")] == [False, True], "that")

    plant.publish(node("NCMD"), sparkplug.encode(("Node Control/Rebirth", "Boolean", True)))
    assert metrics_in(await_payload(device("DBIRTH"), 2))["count"]["value"] == 260
    assert metrics_in(payloads(node("NBIRTH"))[-1])["bdSeq"]["value"] == 0
    check_sequence()

    plant.kill_broker()
    gateway.await_log("waiting for the broker")
    count_up(plc, 3)
    wait_until(lambda: gateway.metric("stc_gateway_backlog") >= 6, "the backlog")
    with paused(gateway.process):
        plant.start_broker()
        live = plant.subscribe("spBv1.0/#")
    assert metrics_in(await_payload(device("DBIRTH")))["count"]["value"] == 263
    wait_until(lambda: [metric["value"] for metric in changes("count")][-3:] == [261, 262, 263], "the history")
    assert all(metric["isHistorical"] for metric in changes("count"))
    plc.process.kill()
    await_payload(device("DDEATH"))
    gateway.process.terminate()
    assert gateway.process.wait(30) == 0
    death = await_payload(node("NDEATH"))
    assert "seq" not in death
    assert metrics_in(death)["bdSeq"]["value"] == metrics_in(payloads(node("NBIRTH"))[0])["bdSeq"]["value"] == 1
    check_sequence()
    assert not plant.subscribe("spBv1.0/#").messages(), "Sparkplug retains nothing"


def test_tls_and_credentials(plant, stc):
    for name in ("broker", "client"):
        run("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes",
            "-subj", f"/CN={name}", "-addext", "subjectAltName=DNS:localhost", "-keyout", f"{name}.key",
            "-out", f"{name}.pem", cwd=stc.folder)
    run("mosquitto_passwd", "-c", "-b", "users", "pump", "a=b #c", cwd=stc.folder)
    port = free_port()
    plant.kill_broker()
    plant.start_broker(f"listener {port} 127.0.0.1\ncertfile broker.pem\nkeyfile broker.key\ncafile client.pem\n"
                       "require_certificate true\npassword_file users\n")
    plc, live = plant.source(), plant.subscribe()
    stc.write("right", '\ufeff# The pump\r\nUsername = pump\r\npassword = "a=b #c"\r\n').chmod(0o600)
    stc.write("wrong", "username=pump\npassword=guess\n".encode("utf-16")).chmod(0o644)

    def connect(authority="broker", credentials="right", host="localhost"):
        return plant.gateway(plc, port=port, host=host, connects=False, settings=(
            f'ca_file = "../{authority}.pem"\ncertificate = "../client.pem"\nkey = "../client.key"\n'
            f'credentials = "../{credentials}"'))

    connect(authority="client").await_log("TLS has failed")
    connect(host="127.0.0.1").await_log("TLS has failed")
    refused = connect(credentials="wrong")
    refused.await_log("refuses the login")
    assert "chmod 600" in refused.log() and "guess" not in refused.log()
    assert not live.messages()
    connect()
    live.await_last("stc/source", state="running")
    plant.publish("stc/source/setpoint/set", "12")
    live.await_last("stc/source/setpoint", value=12)

    stc.write("p/main.st", "PROGRAM main END_PROGRAM")
    stc.write("p/stc.toml", f'[mqtt]\nhost = "127.0.0.1"\nport = {port}\ncredentials = "login"')
    assert "cannot read" in stc("gateway", "p", "--socket", plc.socket, status=1).stderr
    stc.write("p/login", "pump:hunter2\n")
    printed = stc("gateway", "p", "--socket", plc.socket, status=1).stderr
    assert "login:1: write one line" in printed and "hunter2" not in printed


def test_a_missing_authority_passes_a_check_and_stops_a_bundle(stc):
    stc.write("p/main.st", "PROGRAM main END_PROGRAM")
    stc.write("p/stc.toml", '[mqtt]\nhost = "127.0.0.1"\nca_file = "plant-ca.pem"\n')
    stc("check", "p")
    assert "p/plant-ca.pem, which `ca_file` under [mqtt] names" in stc("package", "p", status=1).stderr


def test_a_bundle_brings_its_gateway(plant, module_stc, need):
    module_stc.write("plant/login", "username = pump\n")
    module_stc.write("plant/stc.toml",
                     SETTINGS.replace("[mqtt]", f'[mqtt]\nport = {plant.port}\ncredentials = "login"'))
    root, bundle = plant.stc.folder / "root", plant.stc.folder / "bundle"
    module_stc("package", "plant", "-o", bundle)
    run(bundle / "install.sh", "--root", root)
    current = root / "opt/stc/plant/current"
    assert [(folder / "mqtt.credentials").stat().st_mode & 0o77 for folder in (bundle, current)] == [0, 0]
    assert "MQTT device source" in (current / "wiring.txt").read_text()

    unit = (root / "etc/systemd/system/stc-plant.service.wants/stc-plant.mqtt.service").read_text()
    unit = unit.replace("/opt/", f"{root}/opt/")
    keys = dict(line.split("=", 1) for line in unit.splitlines() if "=" in line)
    live, plc = plant.subscribe(), plant.reader()
    command = keys["ExecStart"].replace("/run/stc-plant/control.sock", str(plc.socket)).split()
    plant.start("env", "-C", keys["WorkingDirectory"], *command)
    live.await_last("stc/plant/setpoint", value=-5)

    # A stand-in for systemctl, under which the PLC is running.
    calls, manager = plant.stc.folder / "calls", plant.stc.folder / "manager"
    plant.stc.write("manager", f'#!/bin/sh\necho "$@" >>"{calls}"').chmod(0o755)
    for login, restarts in (("username = pump\n", 0), ("username = other\n", 1)):
        module_stc.write("plant/login", login)
        module_stc("package", "plant", "-o", bundle)
        run(bundle / "install.sh", "--root", root, env={**os.environ, "SYSTEMCTL": str(manager)})
        assert calls.read_text().count("restart stc-plant.mqtt.service") == restarts

    module_stc.write("plant/stc.toml", 'name = "plant"')
    module_stc("package", "plant", "-o", bundle)
    run(bundle / "install.sh", "--root", root)
    assert not list(root.glob("etc/**/*mqtt*")) and not list(current.glob("mqtt*"))
    checked = run(need("systemd-analyze"), "verify", "--man=no", plant.stc.write("gateway.service", unit.replace(
        str(current), str(current.with_name("previous")))))
    assert "gateway.service" not in checked.stderr


def test_the_pump_station_feeds_the_inlet_works(plant, stc):
    plcs = []
    for name, options in (("pump-station", ["--hal", "none"]), ("inlet-works", [])):
        settings = stc.sample(name) / "stc.toml"
        settings.write_text(PATIENT + re.sub(r"port = (1883|5020|9464)", lambda match: "port = " + str(
            plant.port if match[1] == "1883" else free_port()), settings.read_text()))
        plcs.append(plant.enter_context(Plc(stc.build(name, "--cxx-flags=-O0"), *options)))
        plant.start(stc.path, "gateway", name, "--socket", plcs[-1].socket)
    station, works = plcs
    works("set", "enabled", 1)
    station("set", "enabled", 1, "lowFloat", 1, "level", 3.2)
    works.await_value("dose", 12)
    station.process.kill()
    wait_until(lambda: works("get", "dose", "screen", "noStation.Q") == [["0"], ["1"], ["1"]], "the away values")


HOST = '[mqtt]\nhost = "127.0.0.1"\n'
PEER = f'{HOST}[[mqtt.device]]\nname = "a"\n'


@pytest.mark.parametrize("settings, words", [
    ("[mqtt]", "needs the broker's name"),
    ('[mqtt]\nhost = "mqtt://broker:1883"', "only a name or an address"),
    (HOST + 'publish = ["levle"]', "did you mean `level`?"),
    (HOST + 'writable = ["limit"]', "is a constant"),
    (HOST + 'name = "a/b"', "cannot be a part of a topic"),
    (HOST + 'key = "client.key"', "go together"),
    (HOST + 'password = "x"', "unknown key `password`"),
    (HOST + 'format = "sparkplug"\nqos = 1', "QoS 0"),
    (PEER, "has no variables"),
    (PEER + 'map = { lamp = "lamp" }', "is an output"),
    (PEER + 'map = { far = { variable = "x", away = 40000 } }', "cannot hold 40000"),
    (PEER + 'health = "far"\nmap = { door = "x" }', "must name a BOOL input"),
    (PEER + 'map = { far = "x" }\n[[mqtt.device]]\nname = "b"\nmap = { far = "x" }', "two sources"),
], ids=lambda value: value[-24:])
def test_a_wrong_setting_is_named(stc, settings, words):
    stc.write("p/main.st", """
        VAR_GLOBAL CONSTANT limit : INT := 9; END_VAR
        VAR_GLOBAL level : INT; far AT %IW1 : INT; door AT %IX0.0 : BOOL; lamp AT %QX0.0 : BOOL; END_VAR
        PROGRAM main lamp := door; END_PROGRAM""")
    stc.write("p/stc.toml", settings)
    printed = stc("check", "p", status=1).stderr
    assert printed.startswith("p/stc.toml:") and words in printed and printed.count(": error: ") == 1


def test_a_proof_allows_for_what_clients_may_write(stc):
    stc.write("p/main.st", """VAR_GLOBAL limits : ARRAY[1..2] OF INT; fixed : INT; END_VAR
        {assert limits[2] = 0}
        {assert fixed = 0}
        PROGRAM main END_PROGRAM""")
    stc.write("p/stc.toml", HOST + 'publish = ["fixed"]\nwritable = ["limits"]')
    printed = stc("verify", "p", status=1).stdout
    assert "main.st:2: violated" in printed and "main.st:3: proved" in printed


def test_what_cannot_have_a_gateway_says_so(stc):
    stc.write("p/main.st", "PROGRAM main END_PROGRAM")
    assert "add [mqtt]" in stc("gateway", "p", "--socket", "plc.sock", status=1).stderr
    stc.write("p/stc.toml", HOST)
    assert "the MQTT gateway needs an operating system" in stc("export", "p", "out", status=1).stderr
    assert "the MQTT gateway needs a network" in stc("image", "p", status=1).stderr
