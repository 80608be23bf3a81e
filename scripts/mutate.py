#!/usr/bin/python3
"""Plants seeded one-token faults in core/, one at a time, and reports those that the tests miss.

It works on a copy in build-mutate/, so the checkout is never changed.
"""
import argparse
import json
import math
import os
import random
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COPY = ROOT / "build-mutate"
BUILD = COPY / "build"

REPLACEMENTS = {
    "+": "-", "-": "+", "*": "/", "/": "*", "+=": "-=", "-=": "+=", "*=": "/=", "/=": "*=",
    "<": "<=", "<=": "<", ">": ">=", ">=": ">", "==": "!=", "!=": "==", "&&": "||", "||": "&&",
    "min": "max", "max": "min", "true": "false", "false": "true", "real": "imag", "imag": "real",
    "adjoint": "transpose", "0": "1", "1": "2", "2": "3",
}
# Comments, directives and literals come first, so that nothing inside them is a token. An operator
# has a space on each side, which tells it from a template's bracket or a pointer.
TOKEN = re.compile(
    r"""//.*|/\*(?s:.*?)\*/|^\#.*|R"\((?s:.*?)\)"|"(?:\\.|[^"\\])*"|\d+(?:'\d+)+|'(?:\\.|[^'\\])+'
      | (?P<token>(?<=\ )(?:[-+*/<>=!]=|[-+*/<>]|&&|\|\|)(?=\s)
                 | (?<![\w.])(?<![eEp][-+])[012](?![\w.']) | \b[a-z]+\b)""",
    re.VERBOSE | re.MULTILINE)


@dataclass(frozen=True)
class Fault:
    file: str
    offset: int
    place: str  # FILE:LINE:COLUMN
    token: str
    line: str


@dataclass(frozen=True)
class Test:
    name: str
    folder: str
    seconds: float


def faults_in(file: str) -> Iterator[Fault]:
    text = (COPY / file).read_text()
    for match in TOKEN.finditer(text):
        if match["token"] in REPLACEMENTS:
            start = text.rfind("\n", 0, match.start()) + 1
            number = text.count("\n", 0, start) + 1
            yield Fault(file, match.start(), f"{file}:{number}:{match.start() - start + 1}",
                        match["token"], text[start:text.index("\n", start)].strip())


def copy_checkout() -> list[str]:
    """Copies only what differs, so that a second run builds little."""
    listing = ["git", "ls-files", "--cached", "--others", "--exclude-standard"]
    files = [name for name in subprocess.check_output(listing, cwd=ROOT, text=True).splitlines()
             if (ROOT / name).is_file()]
    for name in files:
        target = COPY / name
        if not target.exists() or target.read_bytes() != (ROOT / name).read_bytes():
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, target)
    for stale in COPY.rglob("*.cpp"):
        if BUILD not in stale.parents and not (ROOT / stale.relative_to(COPY)).exists():
            stale.unlink()
    return files


def succeeds(command: list[str], seconds: float | None = None) -> bool:
    """A command that is still running after that long has failed."""
    with (COPY / "log").open("w") as log, subprocess.Popen(
            command, cwd=COPY, stdout=log, stderr=log, start_new_session=True) as process:
        try:
            return process.wait(seconds) == 0
        except subprocess.TimeoutExpired:
            return False
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)


def builds(jobs: int) -> bool:
    return succeeds(["cmake", "--build", str(BUILD), "-j", str(jobs), "--target", "tdoped_tests"])


def passing_tests(jobs: int, cmake_flags: list[str]) -> list[Test]:
    report = COPY / "tests.json"
    configure = ["cmake", "-B", str(BUILD), "-G", "Ninja", "-DTDOPED_TESTS=ON",
                 "-DTDOPED_UNITY=OFF", *cmake_flags]
    if not (succeeds(configure) and builds(jobs)
            and succeeds([str(BUILD / "tdoped_tests"), f"--gtest_output=json:{report}"])):
        sys.exit(f"mutate: the tests fail with no fault planted; see {COPY / 'log'}")
    return [Test(f"{suite['name']}.{test['name']}", Path(test["file"]).parent.name,
                 float(test["time"].rstrip("s")))
            for suite in json.loads(report.read_text())["testsuites"]
            for test in suite["testsuite"]]


def is_caught(fault: Fault, tests: list[Test]) -> bool:
    """Quick tests run before slow ones, and those of the fault's own folder first."""
    def stage(test: Test) -> tuple[bool, bool, bool]:
        return test.seconds > 3, test.folder != Path(fault.file).parts[2], test.seconds > 0.3

    for key in sorted({stage(test) for test in tests}):
        chosen = [test for test in tests if stage(test) == key]
        command = [str(BUILD / "tdoped_tests"), "--gtest_fail_fast",
                   "--gtest_filter=" + ":".join(test.name for test in chosen)]
        if not succeeds(command, 20 + 5 * sum(test.seconds for test in chosen)):
            return True
    return False


def outcome_of(fault: Fault, tests: list[Test], jobs: int) -> str | None:
    """None if the fault does not compile."""
    path = COPY / fault.file
    text = path.read_text()
    end = fault.offset + len(fault.token)
    path.write_text(text[:fault.offset] + REPLACEMENTS[fault.token] + text[end:])
    try:
        if not builds(jobs):
            return None
        return "caught" if is_caught(fault, tests) else "SURVIVED"
    finally:
        path.write_text(text)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--faults", type=int, default=60, help="how many that compile")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--slowest", type=float, default=math.inf,
                        help="leave out the tests that take more seconds than this")
    parser.add_argument("--cmake-flags", default="")
    parser.add_argument("places", nargs="*", help="only here: FILE, FILE:LINE or FILE:LINE:COLUMN")
    arguments = parser.parse_args()

    faults = [fault for file in copy_checkout() if re.fullmatch(r"core/.*\.cpp", file)
              for fault in faults_in(file)
              if not arguments.places
              or any(f"{fault.place}:".startswith(f"{place}:") for place in arguments.places)]
    if not faults:
        sys.exit("mutate: there is no token to change there")
    random.Random(arguments.seed).shuffle(faults)
    tests = [test for test in passing_tests(arguments.jobs, arguments.cmake_flags.split())
             if test.seconds <= arguments.slowest]

    outcomes: list[str] = []
    for fault in faults:
        if len(outcomes) == arguments.faults:
            break
        if outcome := outcome_of(fault, tests, arguments.jobs):
            outcomes.append(outcome)
            print(f"{outcome:<9}{fault.place}: {fault.token} -> {REPLACEMENTS[fault.token]}"
                  f"\n{'':9}{fault.line}", flush=True)
    survivors = outcomes.count("SURVIVED")
    print(f"{len(outcomes)} faults, {len(outcomes) - survivors} caught, {survivors} survived")
    return 1 if survivors else 0


if __name__ == "__main__":
    sys.exit(main())
