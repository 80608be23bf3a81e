#!/usr/bin/python3
"""Times the same commands in several builds of tdoped, such as the native one and a wheel's.

Usage: two_builds.py TDOPED OTHER_TDOPED...

The builds take turns, and the best of five runs counts. A ratio is the time over the first build's.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from against_numpy import brick_wall

TURNS = 5
COMMANDS = [
    "--version",
    "compress long.qasm",
    "sample square.qasm --shots 300000",
    "distance wide.qasm wide.qasm",
    "learn small.qasm --nullity 4 --sampler shots",
    "evolve --model expander --modes 22 --time 0.4 --engine dense",
    "evolve --model expander --modes 10000 --time 0.4 --tolerance 0.002",
    "evolve --model quench --modes 1000 --time 1000 --step 1 --max-core 16",
    "ground --model anderson --modes 24 --particles 12 --engine dense",
    "ground --model anderson --modes 2000",
    "check --cases 10 --seed 1",
]
WALLS = {"long": (200, 6000), "square": (64, 64), "wide": (1800, 20), "small": (26, 26)}


def seconds(program: str, command: str, folder: str) -> float:
    start = time.perf_counter()
    subprocess.run([program, *command.split()], cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - start


def main(*programs: str) -> None:
    paths = [str(Path(program).absolute()) for program in programs]
    with tempfile.TemporaryDirectory() as folder:
        for name, (qubits, layers) in WALLS.items():
            brick_wall(Path(folder) / f"{name}.qasm", qubits, layers)
        for command in COMMANDS:
            turns = [[seconds(path, command, folder) for path in paths] for _ in range(TURNS)]
            first, *others = [min(turn[i] for turn in turns) for i in range(len(paths))]
            print(f"{command}: {first:.2f} s; "
                  + "; ".join(f"{other:.2f} s, ratio {other / first:.2f}" for other in others),
                  flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
