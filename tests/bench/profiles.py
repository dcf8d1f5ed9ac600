"""Says where the time went when a target is missed. It needs perf, which Debian has in linux-perf."""
import re
import shutil
import subprocess
import tempfile
from collections import Counter

from measure import ENVIRONMENT, Words, print_table

LARGEST_SHARES = 6


def shares_of(command: Words, key: str) -> Counter[str]:
    """Hundredths of a percent, by perf's sort key. Names that differ only in a number count as one."""
    with tempfile.NamedTemporaryFile() as samples:
        subprocess.run(["perf", "record", "--event=cpu-clock", "--no-buildid", "-o", samples.name, "--",
                        *map(str, command)], env=ENVIRONMENT, capture_output=True, text=True, check=True)
        report = subprocess.run(["perf", "report", "--stdio", "-i", samples.name, "--sort", key],
                                capture_output=True, text=True, check=True).stdout
    hundredths: Counter[str] = Counter()
    for share, name in re.findall(r"^ +([\d.]+)% +(?:\[.\] )?(\S+)", report, re.MULTILINE):
        hundredths[re.sub(r"(?<=[a-z])\d+(?=_|$)", "N", name)] += round(float(share) * 100)
    return hundredths


def print_profile(title: str, command: Words, key: str) -> None:
    if shutil.which("perf") is None:
        print(f"\nFor a profile of {title}, install linux-perf.")
        return
    try:
        shares = shares_of(command, key)
    except subprocess.CalledProcessError as error:
        print(f"\nThere is no profile of {title}, because perf failed:\n{error.stderr}")
        return
    print_table([f"Profile of {title}", "Processor time"],
                [[name, f"{share / 100:.0f}%"] for name, share in shares.most_common(LARGEST_SHARES)])


def by_function(title: str, command: Words) -> None:
    print_profile(title, command, "symbol")


def by_program(title: str, command: Words) -> None:
    print_profile(title, command, "comm")
