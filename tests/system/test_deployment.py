"""What reaches the target PC: the executable, other processors, the bundle, and a driver of one's own."""
import os
import re
import subprocess

import pytest
from running import run

COUNTER = """
VAR_GLOBAL RETAIN n : INT; END_VAR
VAR_GLOBAL q AT %QX0.0 : BOOL; END_VAR
PROGRAM main n := n + {}; END_PROGRAM
"""

MIXED = """
TYPE Sample : STRUCT flag : BOOL; wide : LINT; small : SINT; exact : LREAL; END_STRUCT END_TYPE
VAR_GLOBAL RETAIN samples : ARRAY[0..1] OF Sample; END_VAR
PROGRAM main
  VAR_OUTPUT n : DINT; ratio : REAL := 0.1; root : LREAL; rounded : DINT; text : STRING; before : BOOL; END_VAR
  VAR delay : TON; END_VAR
  n := n * 1103515245 + 12345;
  ratio := ratio * 3.7 * (1.0 - ratio);
  root := SQRT(ratio) * 1.0E10 + root / 3.0;
  rounded := LREAL_TO_DINT(root);
  text := CONCAT('é', DINT_TO_STRING(n));
  before := text < 'z';
  delay(IN := TRUE, PT := T#300ms);
  samples[1].wide := samples[1].wide * 6364136223846793005 + n;
  samples[1].small := DINT_TO_SINT(n);
  samples[1].exact := root;
END_PROGRAM
"""


def test_the_executable_is_small_static_and_names_its_sources(stc):
    plc = stc.build(stc.sample("project1"))
    content = plc.read_bytes()
    assert len(content) < 1_500_000
    assert b"ld-linux" not in content[:4096]
    assert b"STCRETN" not in content and b"Modbus server" not in content, "unused features are left out"
    assert re.fullmatch(r"project1 [0-9a-f]{8,} \(stc [\d.]+\)\n", run(plc, "--version").stdout)


@pytest.mark.parametrize("target, emulator", [("i686", "qemu-i386"), ("aarch64", "qemu-aarch64")])
def test_other_processors_give_the_same_trace_and_share_a_store(need, stc, target, emulator):
    need(f"{target}-linux-gnu-g++")
    stc.write("mixed.st", MIXED)
    native = [stc.build("mixed.st", "--target", "x86-64")]
    foreign = [need(emulator), stc.build("mixed.st", "--target", target)]
    watch = ["--watch", "n,ratio,root,rounded,text,before,delay.ET,samples"]

    def trace(plc, store):
        return run(*plc, "--sim", "--cycles", 200, "--retain", stc.folder / store, *watch).stdout

    assert trace(foreign, "one") == trace(native, "other")
    assert trace(native, "one") == trace(foreign, "other")
    assert run(*foreign, "--cycles", 3, "--watch", "n").stdout == run(*native, "--cycles", 3, "--watch", "n").stdout


def package(stc, step):
    stc.write("pump/main.st", COUNTER.format(step))
    return stc.folder / stc("package", "pump", "-o", f"bundle {step}").stdout.strip()


def install(stc, bundle, *words, status=0, **environment):
    return run(bundle / "install.sh", "--root", stc.folder / "the root", *words, status=status,
               env={**os.environ, **environment})


def installed_step(stc):
    plc = stc.folder / "the root/opt/stc/pump/current/pump"
    return int(run(plc, "--sim", "--cycles", 1, "--watch", "n").stdout[-2])


def test_a_bundle_installs_upgrades_and_rolls_back(stc):
    first, second = package(stc, 1), package(stc, 2)
    assert "1A0" in (first / "wiring.txt").read_text()
    assert run(first / "pump", "--version").stdout != run(second / "pump", "--version").stdout
    install(stc, first)
    assert "no earlier release" in install(stc, first, "--rollback", status=1).stderr
    install(stc, second)
    install(stc, second)
    assert installed_step(stc) == 2
    install(stc, second, "--rollback")
    assert installed_step(stc) == 1

    # A stand-in for systemctl, under which the service is running and the next start fails.
    calls = stc.folder / "calls"
    manager = stc.write("manager", f"""#!/bin/sh
        echo "$1" >>"{calls}"
        [ "$1" != start ] || [ "$(grep -c start "{calls}")" != 1 ]""")
    manager.chmod(0o755)
    assert "the old one is back" in install(stc, second, status=1, SYSTEMCTL=str(manager)).stderr
    assert calls.read_text().split() == ["is-active", "stop", "daemon-reload", "start", "daemon-reload", "start"]
    assert installed_step(stc) == 1

    with open(second / "pump", "ab") as file:
        file.write(b"!")
    assert "nothing was changed" in install(stc, second, status=1).stderr
    assert installed_step(stc) == 1


def test_the_unit_is_valid_and_no_name_can_add_to_it(need, stc):
    stc.write("x\nExecStartPre=touch %h; $(id) '\"/main.st", COUNTER.format(1))
    project = next(stc.folder.glob("x*"))
    stc("package", project, "-o", "bundle")
    name = "x-ExecStartPre-touch-h-id"
    unit = (stc.folder / f"bundle/stc-{name}.service").read_text()
    assert re.findall(r"^Exec.*", unit, re.M) == [
        f"ExecStartPre=/opt/stc/{name}/current/reboot-guard.sh start",
        f"ExecStart=/opt/stc/{name}/current/{name} --socket /run/stc-{name}/control.sock"
        f" --retain /var/lib/stc-{name}/retain",
        f"ExecStopPost=/opt/stc/{name}/current/{name} --safe-outputs",
        f"ExecStopPost=/opt/stc/{name}/current/reboot-guard.sh end"]
    copy = stc.write("check/plc.service", unit.replace(f"/opt/stc/{name}/current", str(stc.folder / "bundle")))
    done = subprocess.run([need("systemd-analyze"), "verify", "--man=no", copy], capture_output=True, text=True)
    assert done.returncode == 0 and "plc.service" not in done.stderr

    stc("package", project, "-o", "bundle")
    stc.write("bundle/notes.txt", "mine")
    assert "holds more than a bundle" in stc("package", project, "-o", "bundle", status=1).stderr
