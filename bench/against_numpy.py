#!/usr/bin/python3
"""Times `sample` and `analyze` beside SciPy and NumPy, and whole runs of `distance` and `compile`.

Usage: against_numpy.py TDOPED [OTHER_TDOPED]

A second program, such as an earlier version, is timed on the same files.
"""

import sys
import tempfile
import time
from pathlib import Path
from typing import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import lu_factor
from whole_process import Run, run

SHOTS = 20_000


def best_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def write_circuit(path: Path, qubits: int, gates: list[str]) -> str:
    path.write_text("\n".join(["OPENQASM 2.0;", f"qreg q[{qubits}];", *gates]))
    return str(path)


def brick_wall(path: Path, qubits: int, layers: int) -> str:
    """Random matchgates with one swap, which gives a core of 4."""
    rng = np.random.default_rng(qubits)
    gates = []
    for layer in range(layers):
        for low in range(layer % 2, qubits - 1, 2):
            theta, beta = rng.uniform(0, np.pi, 2)
            name = rng.choice(["xx_plus_yy", "xx_minus_yy"])
            gates.append(f"{name}({theta}, {beta}) q[{low}], q[{low + 1}];")
        if layer == layers // 2:
            gates.append(f"swap q[{qubits // 2}], q[{qubits // 2 + 1}];")
    return write_circuit(path, qubits, gates)


def timed(programs: list[str], title: str, *words: str) -> Run:
    runs = [run([program, *words], 1 if i else 3) for i, program in enumerate(programs)]
    print(f"{title}: " + " against ".join(f"{one.seconds:.3f} s" for one in runs), flush=True)
    return runs[0]


def shots(programs: list[str], folder: Path) -> None:
    circuit = brick_wall(folder / "shots.qasm", 64, 64)
    ours = timed(programs, f"{SHOTS} shots, n = 64", "sample", circuit, "--shots", str(SHOTS))
    matrix = np.asfortranarray(np.random.default_rng(1).normal(size=(128, 128)))
    one = best_seconds(lambda: lu_factor(matrix, check_finite=False), 2000)
    print(f"  SciPy's LU {1e6 * one:.0f} us; a shot takes {ours.seconds / SHOTS / one:.2f} of it")


def far_from_gaussian(programs: list[str], folder: Path, qubits: int) -> None:
    rng = np.random.default_rng(qubits)
    gates: list[tuple[NDArray[np.complex128], list[int]]] = []
    lines = []
    for _ in range(8):
        for qubit, angle in enumerate(rng.uniform(0, np.pi, qubits)):
            cos, sin = np.cos(angle / 2), -1j * np.sin(angle / 2)
            gates.append((np.array([[cos, sin], [sin, cos]]), [qubit]))
            lines.append(f"rx({angle}) q[{qubit}];")
        for a, b in rng.permutation(qubits)[:qubits // 2 * 2].reshape(-1, 2):
            gates.append((np.diag([1, 1, 1, -1 + 0j]).reshape(2, 2, 2, 2), [a, b]))
            lines.append(f"cz q[{a}], q[{b}];")
    state = np.zeros((2,) * qubits, dtype=complex)

    def by_tensordot() -> None:
        nonlocal state
        state = np.eye(1, 2**qubits, dtype=complex).reshape(state.shape)
        for matrix, axes in gates:
            inputs = list(range(len(axes), 2 * len(axes)))
            state = np.moveaxis(np.tensordot(matrix, state, (inputs, axes)), range(len(axes)), axes)

    seconds = best_seconds(by_tensordot)
    circuit = write_circuit(folder / "far.qasm", qubits, lines)
    ours = timed(programs, f"analyze, {qubits} qubits far from Gaussian", "analyze", circuit)
    occupations = [np.sum(np.abs(state.take(1, axis))**2) for axis in range(qubits)]
    error = np.max(np.abs(np.array(ours.output["occupations"]) - occupations))
    print(f"  NumPy {seconds:.2f} s, ratio {seconds / ours.seconds:.1f}; error {error:.0e}")


def frames(programs: list[str], folder: Path, qubits: int) -> None:
    circuit = brick_wall(folder / "wall.qasm", qubits, 20)
    state = str(folder / "wall.npz")
    run([programs[-1], "compress", circuit, "-o", state], 1)
    for words in (["distance", state, state], ["distance", circuit, circuit], ["compile", circuit],
                  ["compile", circuit, "--state"]):
        title = " ".join(Path(word).name for word in words)
        timed(programs, f"n = {qubits}, {title}", *words)


def main(*programs: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        shots(list(programs), Path(folder))
        far_from_gaussian(list(programs), Path(folder), 19)
        for qubits in (100, 1000):
            frames(list(programs), Path(folder), qubits)


if __name__ == "__main__":
    main(*sys.argv[1:])
