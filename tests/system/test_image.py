"""`stc image`, in QEMU. A boot is costly, so each one checks many things. STC_POWER_CUTS=20 makes the long run."""
import os
import random
import re
import shutil
import subprocess
import time
from pathlib import Path

import pytest
from pc import HIDE_THEM, NE2000_COMMAND, PORT_A, PORT_B, PORT_C, SHOW_THOSE_REGISTERS, Pc
from running import free_port, wait_until

MEBIBYTE = 1 << 20
DATA, RELEASE_SIZE = 69 * MEBIBYTE, 24 * MEBIBYTE
CARD = '[tasks]\nwatchdog = "60s"\n[hardware]\ndriver = "8255"\nbase = 0x308\n'
POWER_CUTS = int(os.environ.get("STC_POWER_CUTS", 0))
# Each scan is saved. In the long run that is so often that the cuts fall into the saves, or close to them.
PERIOD = "50ms" if POWER_CUTS else "300ms"


def required(path, how):
    if not path.exists():
        (pytest.fail if os.environ.get("STC_CI") else pytest.skip)(how)
    return path


@pytest.fixture(scope="module")
def make_image(module_stc, need):
    for tool in ("grub-mkimage", "mformat", "lz4", "cpio"):
        need(tool)
    kernel = required(module_stc.path.parent.parent / "image-kernel", "./dev test fetches the kernel for images")

    def make(project, *words, **options):
        return module_stc("image", project, "--kernel", kernel, *words, timeout=1200, **options)
    return make


@pytest.fixture(scope="module")
def qemu(need):
    return need("qemu-system-x86_64")


@pytest.fixture(scope="module")
def sorter(module_stc, make_image):
    project = module_stc.sample("project1")
    module_stc.write("project1/stc.toml", f'{CARD}[wiring]\nT1 = "1B0"\nMB3O = "1C4"\n')
    return Path(make_image(project).stdout.strip())


def check_the_belt_follows_the_switch(pc):
    started = pc.await_line(r"project1 running .*, (\S+) s after the kernel started")
    print(f"The first scan came after {started[1]} s of the kernel's, and {pc.processor_seconds()} s of QEMU's")
    run, arm_at_home, belt = 0b1, 0b101000, 0b1
    assert (pc.read(PORT_B), pc.read(PORT_C)) == (0, 0)
    for inputs, outputs in [(arm_at_home | run, belt), (arm_at_home, 0), (arm_at_home | run, belt)]:
        pc.write(PORT_A, inputs)
        wait_until(lambda: pc.read(PORT_B) == outputs, "the belt's following the switch", patience=120)


def test_the_same_inputs_give_the_same_small_image(module_stc, make_image, sorter, tmp_path):
    elsewhere = shutil.copytree(sorter.parent.parent, tmp_path / "another place/project1",
                                ignore=shutil.ignore_patterns("*.img"))
    make_image(elsewhere, "-o", tmp_path / "again.img")
    assert subprocess.run(["cmp", sorter, tmp_path / "again.img"]).returncode == 0
    assert sorter.stat().st_size < 100_000_000
    listed = subprocess.check_output(["mtype", "-i", f"{sorter}@@1M", "::licences/packages.txt"], text=True)
    licences = {line.split()[0]: line.split()[-1] for line in listed.splitlines()}
    assert (licences["busybox-static"], licences["grub2"]) == ("GPL-2.0", "GPL-3.0+")
    assert "linux-image-" in listed and "dropbear" not in listed


def test_it_boots_by_bios_and_waits_for_a_person_after_a_fault(qemu, sorter, tmp_path):
    with Pc(qemu, shutil.copy(sorter, tmp_path), "ide") as pc:
        check_the_belt_follows_the_switch(pc)
        assert "project1 running" in pc.screen()

        pc.write(NE2000_COMMAND, HIDE_THEM)
        pc.await_line("project1 waits, because")
        assert "does not read back" in pc.screen()
        pc.write(NE2000_COMMAND, SHOW_THOSE_REGISTERS)
        for key in (*"start", "ret"):
            pc.press(f"sendkey {key}")
        pc.await_line("project1 running")
        wait_until(lambda: pc.read(PORT_B) == 1, "the belt's start", patience=120)


def test_it_boots_by_uefi_repairs_its_data_and_obeys_the_power_button(qemu, sorter, tmp_path):
    uefi = required(Path("/usr/share/ovmf/OVMF.fd"), "ovmf is not installed")
    image = shutil.copy(sorter, tmp_path)
    with open(image, "r+b") as disk:
        disk.seek(DATA + 1024)
        disk.write(bytes(1024))
    with Pc(qemu, image, "usb", uefi=uefi) as pc:
        pc.await_line("the data partition was damaged, and has been repaired")
        check_the_belt_follows_the_switch(pc)
        pc.press("system_powerdown")
        pc.await_line("project1: poweroff")
        assert pc.read(PORT_B) == 0


COUNTER = """
VAR_GLOBAL RETAIN counts : ARRAY[0..1999] OF DINT; {own} : DINT; END_VAR
VAR_GLOBAL lamp AT %QX0.0 : BOOL; whole : BOOL := TRUE; found : DINT := -1; ownFound, zero : DINT; END_VAR
PROGRAM main
  VAR index : INT; END_VAR
  IF found < 0 THEN found := counts[0]; ownFound := {own}; END_IF;
  FOR index := 1 TO 1999 DO whole := whole AND counts[index] = counts[0]; END_FOR;
  FOR index := 0 TO 1999 DO counts[index] := counts[index] + 1; END_FOR;
  {own} := {value};
  lamp := TRUE;
END_PROGRAM
"""


class Plant:
    """A PC with a network, whose PLC counts its scans in retained variables."""

    def __init__(self, stc, make_image):
        self.stc, self.make_image = stc, make_image
        self.port = free_port()
        self.address = f"ssh://127.0.0.1:{self.port}"
        key = stc.folder / "key"
        subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", key], check=True)
        # A changed host key is refused, so the PC must keep its own.
        self.ssh = ["ssh", "-F", "none", "-o", "IdentityAgent=none", "-o", "StrictHostKeyChecking=accept-new",
                    "-o", f"UserKnownHostsFile={key}-hosts", "-i", str(key)]
        self.env = {"STC_SSH": " ".join(self.ssh)}
        self.edit("first", "1", 'address = "dhcp"')
        self.image = stc.folder / make_image("plant").stdout.strip()

    def edit(self, own, value, network='address = "10.0.2.15/24"\ngateway = "10.0.2.2"'):
        self.stc.write("plant/main.st", COUNTER.format(own=own, value=value))
        self.stc.write("plant/stc.toml", f"""period = "{PERIOD}"\n{CARD}[retain]\ninterval = "50ms"
            [wiring]\nlamp = "1A0"
            [image]\n{network}\nssh_keys = "../key.pub"\n""")

    def update(self, status):
        return self.make_image("plant", "--update", self.address, env=self.env, status=status)

    def shell(self, command, **options):
        return subprocess.run([*self.ssh, "-l", "root", self.address, command], capture_output=True, timeout=300,
                              **{"input": b"", **options})

    def get(self, *names):
        printed = self.stc("ctl", "--socket", self.address, "get", *names, env=self.env).stdout
        return [int(line.split()[-1]) for line in printed.splitlines()]

    def await_boot(self, pc):
        start = pc.seen
        for line in ("plant running", "the key of ssh is", "the address is"):
            pc.seen = start
            pc.await_line(line)

    def saved_count(self):
        """A count that has surely reached the disk, since a save that began after it was read has ended."""
        count, = self.get("counts[0]")
        saves = self.shell("""for save in 1 2 3; do
            was=$(md5sum /data/?/retain 2>&1); while [ "$(md5sum /data/?/retain 2>&1)" = "$was" ]; do sleep 0.1; done
            done""")
        assert saves.returncode == 0
        return count


def check_the_system_and_its_login(plant, pc):
    assert b"Read-only" in plant.shell("touch /bin/new").stderr
    assert plant.shell("cat /sys/class/watchdog/watchdog0/state").stdout == b"active\n"
    stranger = subprocess.run([*plant.ssh[:-2], "-o", "PubkeyAuthentication=no", "-o", "BatchMode=yes",
                               "-l", "root", plant.address, "true"], capture_output=True, text=True)
    assert "Permission denied (publickey)" in stranger.stderr

    assert pc.read(PORT_A) == 1
    plant.shell("killall -STOP plc")
    pc.await_line("plant waits, because it fell silent")
    assert pc.read(PORT_A) == 0
    assert plant.shell("stc-start").returncode == 0
    pc.await_line("plant running")


def resend(slot, size):
    """A command that offers the release in a slot as an update, and breaks off after `size` bytes."""
    return f"(head -c {RELEASE_SIZE} {slot} | sha256sum; head -c {size} {slot}) | stc-update"


def check_a_good_update(plant):
    assert b"has not arrived whole" in plant.shell(resend("/run/stc/partition2", 1_000_000)).stderr
    count = plant.saved_count()
    plant.edit("second", "2")
    assert "in slot b" in plant.update(status=0).stdout
    whole, found, second = plant.get("whole", "found", "second")
    assert (whole, second) == (1, 2) and found >= count


def check_a_faulty_update(plant):
    plant.edit("third", "1 / zero")
    said = plant.update(status=1).stderr
    assert "gone back to the old release" in said and "in slot b" in said and "division by zero" in said
    wait_until(lambda: b"state: running" in plant.shell("stc-status").stdout, "the old PLC's start", patience=300)
    assert plant.get("whole", "ownFound") == [1, 2]


def begin_an_update(plant):
    """Returns once a good release has been written, and GRUB has begun to boot it."""
    def is_requested():
        return b"try=a" in subprocess.check_output(["mtype", "-i", f"{plant.image}@@1M", "::grub/state"])

    assert plant.shell(resend("/run/stc/partition3", RELEASE_SIZE)).returncode == 0
    assert is_requested()
    wait_until(lambda: time.sleep(0.2) or not is_requested(), "the trial boot", patience=300)


def check_retained_values(plant, pc, count):
    """Returns a later count that has been saved."""
    plant.await_boot(pc)
    whole, found, own = plant.get("whole", "found", "ownFound")
    assert (whole, own) == (1, 2) and found >= count
    assert "damaged" not in pc.serial.read_text(errors="replace")
    return plant.saved_count()


def test_updates_and_power_cuts(module_stc, make_image, qemu, need):
    need("ssh")
    plant = Plant(module_stc, make_image)
    with Pc(qemu, plant.image, "sata", ssh_port=plant.port) as pc:
        plant.await_boot(pc)
        check_the_system_and_its_login(plant, pc)
        check_a_good_update(plant)
        check_a_faulty_update(plant)
        count = plant.saved_count()
        begin_an_update(plant)

    for cut in range(1 + POWER_CUTS):
        with Pc(qemu, plant.image, "nvme", ssh_port=plant.port) as pc:
            if cut == 0:
                pc.await_line("an update was interrupted .* and is undone")
            count = check_retained_values(plant, pc, count)
            time.sleep(random.Random(cut).random())


@pytest.mark.parametrize("settings, words, said", [
    ('[image]\naddress = "192.168.0.10"', [], "the length of its prefix"),
    ('[image]\naddress = "dhcp"\ngateway = "192.168.0.1"', [], "comes from the DHCP server"),
    ('[image]\naddress = "192.168.0.0/24"', [], "first or last of its network"),
    ('[image]\naddress = "192.168.0.127/25"', [], "first or last of its network"),
    ('[image]\naddress = "192.168.0.10/24"\ngateway = "192.168.1.1"', [], "outside the network"),
    ('[image]\naddress = "192.168.1.0/23"\ngateway = "192.168.0.1"', ["--kernel", "absent"], "there is no file absent"),
    ('[image]\nssh_keys = "key.pub"', [], "needs a network"),
    ('[image]\naddress = "dhcp"\nssh_keys = "private"', [], "is no public key"),
    ('[image]\nmodules = ["a\'; b"]', [], "names of the kernel's modules"),
    ('[modbus.server]\naddress = "0.0.0.0"', [], "the Modbus server needs a network"),
    ("", ["--update", "127.0.0.1"], "would lock you out"),
    ("", ["--update", ""], "the name of one PC"),
    ("", ["--kernel", "absent"], "there is no file absent"),
    ("", ["--kernel", "cell/main.st"], "the modules of"),
    ("", ["-o", "cell"], "no ordinary file"),
    ("", ["-o", "cell/main.st"], "would replace a source"),
])
def test_what_an_image_refuses(stc, settings, words, said):
    stc.write("cell/main.st", "PROGRAM main ; END_PROGRAM")
    stc.write("cell/private", "-----BEGIN OPENSSH PRIVATE KEY-----\n")
    stc.write("cell/stc.toml", settings)
    done = stc("image", "cell", *words, status=None)
    assert done.returncode in (1, 2) and said in done.stderr


def test_missing_tools_are_named_together_before_a_download(stc):
    stc.write("cell/main.st", "PROGRAM main ; END_PROGRAM")
    (stc.folder / "bin").mkdir()
    for program in ("bash", "dirname", "dpkg-deb", "mktemp", "rm"):
        (stc.folder / "bin" / program).symlink_to(shutil.which(program))
    done = stc("image", "cell", status=1, env={"PATH": str(stc.folder / "bin"), "XDG_CACHE_HOME": str(stc.folder)})
    assert {"cpio", "lz4", "mtools"} <= set(done.stderr.split()) and not (stc.folder / "stc/packages").exists()


@pytest.mark.parametrize("kind", ["ed25519", "ecdsa", "rsa"])
def test_only_a_whole_key_is_taken(stc, need, kind):
    key = stc.folder / "key"
    subprocess.run([need("ssh-keygen"), "-q", "-t", kind, "-N", "", "-f", key], check=True)
    name, body = key.with_suffix(".pub").read_text().split()[:2]
    keys = [f"{name} {body} a comment", "../key.pub", f"{name} {body[:-1]}", f"{name} {body[:-4]}",
            f"{name} {body[:20]}", f"{name} {body[:40]} {body[40:]}", f"ecdsa-sha2-nistp384 {body}"]
    stc.write("cell/main.st", "PROGRAM main ; END_PROGRAM")
    stc.write("cell/stc.toml", f'[image]\naddress = "dhcp"\nssh_keys = {keys}')
    said = stc("image", "cell", "--kernel", "absent", status=1).stderr
    assert re.findall(r"entry (\d) of `ssh_keys`", said) == list("34567")
