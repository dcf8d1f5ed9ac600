"""Runs fuzzers, each starting from inputs made of the samples and the tests' files.

What a fuzzer learns stays in BUILD/corpus, and an input that makes it fail is saved in BUILD/findings.
"""
import argparse
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FUZZERS = sorted(path.stem.removesuffix("_fuzz") for path in ROOT.glob("tests/fuzz/*_fuzz.cpp"))


def contents(*patterns: str) -> list[bytes]:
    return [path.read_bytes() for pattern in patterns for path in sorted(ROOT.glob(pattern))]


def seeds(fuzzer: str) -> list[bytes]:
    tank = sorted(ROOT.glob("samples/tank/*.*"))
    made = {
        "plc_csv": contents("samples/*/inputs.csv"),
        # The fuzzer adds a store's mark and checksum itself.
        "plc_retain": [store[8:-4] for store in contents("tests/released/*/store")],
        "plcopen": contents("samples/**/*.xml", "tests/**/*.xml"),
        "settings": contents("samples/*/stc.toml", "tests/**/stc.toml"),
        "source": contents("tests/cases/**/*.st"),
        "symbol_table": [b"\f".join(contents("samples/project1/project1_s", "samples/project1/project1"))],
        "twincat": contents("samples/**/*.Tc*", "samples/**/*.plcproj"),
        "workbench": [b"\f".join(path.name.encode() + b"\n" + path.read_bytes() for path in tank)],
    }
    return made.get(fuzzer, []) + contents(f"tests/fuzz/seeds/{fuzzer}*")


def limits(fuzzer: str, seconds: int | None) -> list[str]:
    """The brief run tries the same inputs each time, so that it fails only for what a change has broken."""
    if seconds is not None:
        return [f"-max_total_time={seconds}"]
    return ["-seed=1", f"-runs={5000 if fuzzer.startswith('plc_') else 250}"]


def survives(build: Path, fuzzer: str, seconds: int | None) -> bool:
    corpus, findings = build / "corpus" / fuzzer, build / "findings"
    corpus.mkdir(parents=True, exist_ok=True)
    findings.mkdir(exist_ok=True)
    # `./dev sanitize` already reads every case, so the brief run starts from an even choice of the seeds.
    inputs = seeds(fuzzer)
    stride = 1 if seconds is not None else len(inputs) // 40 + 1
    for number, seed in list(enumerate(inputs))[::stride]:
        (corpus / f"seed-{number}").write_bytes(seed)
    # The runtime logs each request on standard error, which close_fd_mask discards.
    done = subprocess.run([build / "tests/fuzz" / f"{fuzzer}_fuzz", corpus, *limits(fuzzer, seconds),
                           "-timeout=120", "-close_fd_mask=2", f"-artifact_prefix={findings}/{fuzzer}-"],
                          capture_output=True, text=True, errors="replace", check=False)
    lines = done.stderr.splitlines()
    print(f"{fuzzer}:", "\n".join(lines[-1:] if done.returncode == 0 else ["FAILED", *lines[-150:]]), flush=True)
    return done.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev fuzz", description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build/fuzz")
    parser.add_argument("--seconds", type=int, help="search this long with each fuzzer, instead of a brief run")
    parser.add_argument("fuzzers", nargs="*", metavar="NAME", help=f"of {', '.join(FUZZERS)}; by default all")
    arguments = parser.parse_args()
    if unknown := set(arguments.fuzzers) - set(FUZZERS):
        parser.error(f"there is no fuzzer named {', '.join(sorted(unknown))}")
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(lambda fuzzer: survives(arguments.build, fuzzer, arguments.seconds),
                                arguments.fuzzers or FUZZERS))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
