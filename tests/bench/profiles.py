"""Says where the time went when a target is missed. It needs perf, which Debian has in linux-perf."""
import re
import shutil
import subprocess
import tempfile
from collections import defaultdict

from measure import ENVIRONMENT, Words, print_table

LEAST_SHOWN_PERCENT = 1


def shares_of(command: Words, key: str) -> dict[str, float]:
    """Percentages by perf's sort key. POUs and parts whose names differ only in a number count as one."""
    with tempfile.NamedTemporaryFile() as samples:
        subprocess.run(["perf", "record", "--event=cpu-clock", "--no-buildid", "-o", samples.name, "--",
                        *map(str, command)], env=ENVIRONMENT, capture_output=True, text=True, check=True)
        report = subprocess.run(["perf", "report", "--stdio", "-i", samples.name, "--sort", key],
                                capture_output=True, text=True, check=True).stdout
    shares: dict[str, float] = defaultdict(float)
    for share, name in re.findall(r"^ +([\d.]+)% +(?:\[.\] )?(\S+)", report, re.MULTILINE):
        shares[re.sub(r"\d+", "N", name) if name.startswith("plc::") else name] += float(share)
    return shares


def print_profile(title: str, command: Words, key: str) -> None:
    if shutil.which("perf") is None:
        print(f"\nFor a profile of {title}, install linux-perf.")
        return
    try:
        shares = shares_of(command, key)
    except subprocess.CalledProcessError as error:
        print(f"\nThere is no profile of {title}, because perf failed:\n{error.stderr}")
        return
    largest = sorted(shares, key=lambda name: -shares[name])
    print_table([f"Profile of {title}", "Processor time"],
                [[name, f"{shares[name]:.0f}%"] for name in largest if shares[name] >= LEAST_SHOWN_PERCENT])


def by_function(title: str, command: Words) -> None:
    print_profile(title, command, "symbol")


def by_program(title: str, command: Words) -> None:
    print_profile(title, command, "comm")
