"""The online update of a PC that runs an image: its own scripts and supervisor, on folders and a card's file."""
import hashlib
import os
import subprocess

from changing import QUICK, ChangingPlc, lit
from running import PATIENT, PORT_1A, Card, wait_until

# In place of /etc/common.sh, and of the commands that need a real PC.
COMMON = """
name=pump stc_slot=a other_slot=b
say() {{ :; }}
note() {{ echo "$2" >"{root}/run/stc/$1"; }}
set_boot_state() {{ echo "active=$1 try=$2" >>"{root}/calls"; }}
blockdev() {{ [ "$1" != --getsize64 ] || echo 50000000; }}
mount() {{ cp "$3" "{root}/bound"; }}
umount() {{ :; }}
plc() {{ :; }}
"""


def test_an_online_update_changes_the_plc_and_then_the_slot(stc, repository, tmp_path_factory):
    def build(name, *outputs):
        stc.write("pump/main.st", lit(*outputs))
        return stc.build("pump", "-o", name, QUICK)

    def update(executable, system="abc"):
        both = b"the slot" + executable.read_bytes()
        sent = stc.write("sent", f"{hashlib.sha256(both).hexdigest()} {system} 8\n".encode() + both)
        with open(sent) as source:
            return subprocess.run(["sh", root / "update", "--online"], stdin=source, capture_output=True, text=True)

    root = tmp_path_factory.mktemp("pc")
    script = (repository / "runtime/image/system/update.sh").read_text()
    for folder in "/run/stc", "/data/", "/etc/":
        script = script.replace(folder, f"{root}{folder}")
        (root / folder.strip("/")).mkdir(parents=True)
    for name, text in {"update": script, "etc/common.sh": COMMON.format(root=root), "etc/system-sum": "abc\n",
                       "run/stc/update": "none\n", "run/stc/has-data": "", "run/stc/partition3": ""}.items():
        (root / name).write_text(text)
    subprocess.run([os.environ.get("CXX", "g++"), "-std=c++20", "-I", repository / "hal/include",
                    "-o", root / "supervise", repository / "runtime/image/supervise.cpp"], check=True)

    card = Card(stc.folder)
    stc.write("pump/stc.toml", PATIENT + f'[hardware]\ndriver = "pci8255"\nbase = "{card.path}"\n')
    first, second = build("first", "lamp"), build("second", "lamp", "horn")
    with ChangingPlc(first, prefix=[root / "supervise", "/bin/true"]) as plc:
        (root / "run/stc/control.sock").symlink_to(plc.socket)
        assert "takes a restart" in update(second, system="other").stderr
        assert not (root / "calls").exists()

        done = update(second)
        assert done.returncode == 0, done.stderr
        wait_until(lambda: card[PORT_1A] == 3, "the new output")
        assert (root / "calls").read_text() == "active=a try=\nactive=b try=\n"
        assert (root / "run/stc/partition3").read_bytes() == b"the slot"
        assert (root / "bound").read_bytes() == second.read_bytes()
        assert (root / "data/online").read_text() == "b\n"
        plc.await_scans()
        assert plc.process.poll() is None and plc.end() == 0
    assert card[PORT_1A] == 0
