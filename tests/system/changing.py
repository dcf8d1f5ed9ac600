"""Changes a running PLC, and follows every write to its card."""
import contextlib
import os
import signal
import struct
import subprocess
from pathlib import Path

from running import MODE_1, PORT_1A, PORT_1B, RELAY, RELAY_CLOSED, Card, Plc, wait_until

# A file of the project. With WIRETAP, each write to the card's registers is also appended to $CARD_LOG.
WIRETAP_SOURCE = """
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>
extern "C" ssize_t __real_pwrite(int, const void*, size_t, off_t);
extern "C" ssize_t __wrap_pwrite(int file, const void* bytes, size_t count, off_t offset) {
  static const int log = open(getenv("CARD_LOG"), O_WRONLY | O_APPEND | O_CLOEXEC);
  const int entry[]{getpid(), static_cast<int>(offset), *static_cast<const unsigned char*>(bytes)};
  return write(log, entry, sizeof entry) < 0 ? -1 : __real_pwrite(file, bytes, count, offset);
}
"""
QUICK = "--cxx-flags=-O0"
WIRETAP = "--cxx-flags=-O0 -Wl,--wrap=pwrite"


def lit(*names):
    """A program whose outputs are all on."""
    outputs = " ".join(f"{name} AT %QX0.{bit} : BOOL := TRUE;" for bit, name in enumerate(names))
    return f"VAR_GLOBAL {outputs} END_VAR PROGRAM main END_PROGRAM"


class TappedCard(Card):
    """A model of the card's first chip, which is played every write."""

    def __init__(self, folder):
        super().__init__(folder)
        self.log = folder / "card log"
        self.log.write_bytes(b"")
        self.environment = {**os.environ, "CARD_LOG": str(self.log)}
        self.played = 0
        self.ports = {PORT_1A: 0, PORT_1B: 0}
        self.relay_closed = False

    def new_writes(self):
        """Plays the writes since the last call, and gives the process, the register and the value of each."""
        data = self.log.read_bytes()[self.played:]
        self.played += len(data) - len(data) % 12
        for process, register, value in struct.iter_unpack("iii", data[:len(data) - len(data) % 12]):
            if register == MODE_1:
                self.ports = dict.fromkeys(self.ports, 0)
            elif register == RELAY:
                self.relay_closed = value == RELAY_CLOSED
            elif register in self.ports:
                self.ports[register] = value
            yield process, register, value


def status_of(process):
    """Its state and its parent, as in /proc; nothing when it is gone."""
    with contextlib.suppress(OSError):
        return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[:2]


def is_alive(process):
    return (status_of(process) or "Z")[0] != "Z"


def child_of(parent):
    for name in os.listdir("/proc"):
        if name.isdigit() and (found := status_of(name)) and found[0] != "Z" and found[1] == str(parent):
            return int(name)


class ChangingPlc(Plc):
    """A PLC whose process is replaced now and then."""

    def __enter__(self):
        super().__enter__()
        self.last_process = self.process.pid
        self.await_scans()
        return self

    def __exit__(self, *problem):
        # The first process passes this on, unless it has left a service manager to do so.
        if self.process.poll() is None:
            self.end()
        elif is_alive(getattr(self, "last_process", None)):
            os.kill(self.last_process, signal.SIGTERM)
            wait_until(lambda: not is_alive(self.last_process), "the end of the PLC")
        super().__exit__(*problem)

    def present_process(self):
        self.last_process = int(self.status()["process"][0])
        return self.last_process

    def begin_change(self, executable, *words):
        return subprocess.Popen([executable, "--change", self.socket, *words], stdout=subprocess.PIPE,
                                stderr=subprocess.STDOUT, text=True)

    def change(self, stc, project, *words, status=0):
        """Runs `stc change`, and checks that the process is another one exactly when it says so."""
        before = self.present_process()
        flags = [] if WIRETAP in words else [QUICK]
        done = stc("change", project, "--socket", self.socket, *flags, *words, status=None)
        assert done.returncode == status, done.stdout + done.stderr + self.log()
        assert (self.present_process() != before) == (status == 0 and "--dry-run" not in words)
        assert self.state() == "running"
        return done
