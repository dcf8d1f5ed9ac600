"""Whom the monitor's server answers, and what it passes on to the PLC."""
import http.client
import json
import socket
import time
from urllib.parse import urlsplit

import pytest
from monitored import Processes

SOURCE = "PROGRAM main VAR level : INT := 7; END_VAR END_PROGRAM\n"


def fetch(address, name="", body=None, path=None, **headers):
    parts = urlsplit(address)
    connection = http.client.HTTPConnection(parts.netloc, timeout=30)
    connection.request("GET" if body is None else "POST", path or parts.path + name,
                       body if body is None or isinstance(body, str) else json.dumps(body),
                       {"Content-Type": "application/json", **headers})
    response = connection.getresponse()
    response.text = response.read().decode()
    connection.close()
    return response


def await_plc(address):
    deadline = time.monotonic() + 30
    while fetch(address, "ask", [["status"]]).status != 200:
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.fixture(scope="module")
def processes(module_stc):
    module_stc.write("main.st", SOURCE)
    with Processes(module_stc) as started:
        started.plc(module_stc.build("main.st"))
        yield started


@pytest.fixture(scope="module")
def address(processes):
    found = processes.monitor("main.st")
    await_plc(found)
    return found


def test_the_source_view_has_the_compilers_tokens_and_references(processes, module_stc):
    module_stc.write("view/main.st", """VAR_GLOBAL IN, step : BOOL; END_VAR
FUNCTION f : BOOL VAR step : BOOL; END_VAR f := step; END_FUNCTION
PROGRAM main VAR t : ARRAY[1..2] OF TON; i : INT; END_VAR
(* a (* IN *) *) t[i](IN := step OR t[ 1 ].Q OR t[i].Q);
END_PROGRAM""")
    project = json.loads(fetch(processes.monitor("view"), "project").text)
    [file] = project["files"]

    def spell(term):
        op, text, operands = project["terms"][term]
        return " ".join([*map(spell, operands), text or op]) + ("!" if op == "global" else "")

    assert [(column, spell(term)) for line, column, term in file["readings"] if line in (2, 4)] == [
        (22, "t i index"), (21, "i"), (33, "step!"), (45, "t 1 index Q"), (55, "t i index Q"), (52, "i")]
    assert [(kind, start, end) for kind, line, start, _, end in file["colours"] if line == 4] == [
        ("comment", 1, 17), ("keyword", 34, 36), ("literal", 40, 41), ("keyword", 46, 48)]


def test_the_page_comes_with_a_strict_policy(address):
    response = fetch(address)
    assert response.status == 200 and "<title>" in response.text
    policy = response.getheader("Content-Security-Policy")
    assert "default-src 'none'" in policy and "unsafe" not in policy


def test_only_the_printed_address_and_the_page_itself_get_in(address, processes):
    change = [["set", "level", "1"]]
    refused = [fetch(address, path="/"), fetch(address, path="/project"), fetch(address, path=f"/{'0' * 32}/"),
               fetch(address, "project", Host="other.example"), fetch(address, Host="127.0.0.1.example"),
               fetch(address, "ask", change, Origin="http://other.example"),
               fetch(address, "ask", change, Origin="null")]
    assert [response.status for response in refused] == [403] * len(refused)
    assert fetch(address, "ask", change, **{"Content-Type": "text/plain"}).status == 415
    assert fetch(address, "ask?set=level").status == 404
    assert processes.get("level") == "7"


@pytest.mark.parametrize("body", ["", "{", "[1]", "[[]]", '[["watch", "level"]]', '[["set level 1"]]', "[" * 100000],
                         ids=range(7))
def test_a_malformed_request_is_refused(address, body):
    assert fetch(address, "ask", body).status == 400


def test_a_read_only_monitor_reads_and_changes_nothing(address, processes):
    watching = processes.monitor("main.st", "--read-only")
    assert urlsplit(watching).path != urlsplit(address).path
    assert json.loads(fetch(watching, "ask", [["get", "level"]]).text) == [{"rows": [["7"]]}]
    for request in (["set", "level", "1"], ["force", "level", "1"], ["stop"], ["freeze"], ["reset"]):
        assert fetch(watching, "ask", [["status"], request]).status == 403
    assert processes.get("level") == "7"


def test_a_port_that_is_taken_is_an_error(address, module_stc):
    port = urlsplit(address).port
    assert f"port {port}" in module_stc("monitor", "main.st", "--socket", "s", "--port", port, status=1).stderr


def test_run_starts_both_and_the_monitor_ends_with_the_plc(processes, module_stc):
    assert "--monitor" in module_stc("run", "main.st", "--read-only", status=2).stderr
    both = processes.start(module_stc.path, "run", "main.st", "--hal", "none", "--monitor")
    page = processes.address_of(both)
    await_plc(page)
    status = dict(row[:2] for row in json.loads(fetch(page, "ask", [["status"]]).text)[0]["rows"])
    assert status["sources"] == json.loads(fetch(page, "project").text)["sources"]
    both.terminate()
    both.communicate(timeout=30)
    assert both.returncode == 0
    with pytest.raises(ConnectionError):
        # The listening socket may outlast the pipe by an instant.
        for _ in range(100):
            socket.create_connection(("127.0.0.1", urlsplit(page).port)).close()
            time.sleep(0.05)
