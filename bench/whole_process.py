#!/usr/bin/python3
"""Times whole runs of tdoped, the dense ones beside SciPy.

Usage: whole_process.py TDOPED [CIRCUIT.qasm]

A circuit, if given, is analysed at tolerance 0.05 with the plain loops and with the tuned ones.
"""

import json
import os
import sys
import tempfile
import time
from pathlib import Path
from subprocess import PIPE, Popen
from typing import Any, Callable, NamedTuple

import numpy as np
import scipy.sparse as sparse
from numpy.typing import NDArray
from scipy.sparse.linalg import expm_multiply

TIME = 0.4
EULER_STEPS = [0.0005, 0.001, 0.0015, 0.002, 0.0025]


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: dict[str, Any]


def run(command: list[str], repeats: int, kernels: str = "") -> Run:
    """The fastest of several runs."""
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        # GNU time reports the peak memory of the program alone, not that of this large process.
        with Popen(["time", "-f", "%M", *command, "--json"], stdout=PIPE, stderr=PIPE,
                   env={**os.environ, "TDOPED_KERNELS": kernels}) as process:
            output, log = process.communicate()
        if process.returncode != 0:
            sys.exit(log.decode())
        seconds = time.perf_counter() - start
        runs.append(Run(seconds, int(log.split()[-1]) / 1024, json.loads(output)))
    return min(runs, key=lambda one: one.seconds)


def four_regular_graph(vertices: int, rng: np.random.Generator) -> list[tuple[int, int]]:
    while True:
        ends = np.sort(rng.permutation(4 * vertices).reshape(-1, 2) // 4, axis=1)
        edges = {(int(a), int(b)) for a, b in ends if a != b}
        if len(edges) == len(ends):
            return sorted(edges)


def majoranas(modes: int) -> list[sparse.csr_matrix]:
    rows = np.arange(2**modes)
    string = np.ones(2**modes, dtype=complex)
    result = []
    for mode in range(modes):
        z = 1 - 2 * ((rows >> mode) & 1)
        for values in (string, -1j * z * string):
            result.append(sparse.csr_matrix((values, (rows, rows ^ (1 << mode)))))
        string = string * z
    return result


def truncation_error(eigenvalues: NDArray[np.float64]) -> float:
    return float(np.sqrt(np.sum(1 - eigenvalues[4:]) / 2))


def spectrum(gammas: list[sparse.csr_matrix], state: NDArray[np.complex128]) -> NDArray[np.float64]:
    images = np.array([gamma @ state for gamma in gammas])
    correlation = (images.conj() @ images.T).imag
    return np.linalg.eigvalsh(1j * correlation)[len(gammas) // 2:]


def by_expm(hamiltonian: sparse.csr_matrix, gammas: list[sparse.csr_matrix]) -> float:
    vacuum = np.eye(1, hamiltonian.shape[0], dtype=complex)[0]
    return truncation_error(spectrum(gammas, expm_multiply(-1j * TIME * hamiltonian, vacuum)))


def by_euler(hamiltonian: sparse.csr_matrix, gammas: list[sparse.csr_matrix]) -> float:
    errors = []
    for step in EULER_STEPS:
        state = np.eye(1, hamiltonian.shape[0], dtype=complex)[0]
        for _ in range(round(TIME / step)):
            state = state - 1j * step * (hamiltonian @ state)
        errors.append(truncation_error(spectrum(gammas, state / np.linalg.norm(state))))
    return float(np.polyfit(EULER_STEPS, errors, 2)[-1])


def dynamics(tdoped: str, folder: Path, modes: int, baseline: Callable[..., float]) -> None:
    edges = four_regular_graph(2 * modes, np.random.default_rng(modes))
    path = folder / "expander.txt"
    path.write_text(" +\n".join(["1.0 (0, 1, 2, 3)"] + [f"1j ({a}, {b})" for a, b in edges]))
    gammas = majoranas(modes)
    hamiltonian = gammas[0] @ gammas[1] @ gammas[2] @ gammas[3]
    for a, b in edges:
        hamiltonian += 1j * (gammas[a] @ gammas[b])

    start = time.perf_counter()
    theirs = baseline(hamiltonian, gammas)
    seconds = time.perf_counter() - start
    ours = run([tdoped, "evolve", str(path), "--time", str(TIME), "--engine", "dense"], 5)
    error = truncation_error(np.array(ours.output["points"][-1]["normal_eigenvalues"]))
    print(f"expander n = {modes}, {baseline.__name__}: SciPy {seconds:.2f} s, "
          f"tdoped {ours.seconds:.4f} s, ratio {seconds / ours.seconds:.0f}; "
          f"truncation errors differ by {abs(error - theirs):.1e}", flush=True)


def million_gates(tdoped: str, folder: Path) -> None:
    rng = np.random.default_rng(1)
    for gates in (10**5, 10**6):
        lines = ["OPENQASM 2.0;", "qreg q[1000];"]
        for i, (theta, beta) in enumerate(rng.uniform(0, np.pi, (gates, 2))):
            low = 2 * i % 999
            gate = "xx_plus_yy" if i % 3 else "xx_minus_yy"
            lines.append(f"{gate}({theta}, {beta}) q[{low}], q[{low + 1}];")
            if i % (gates // 5) == gates // 10:
                lines.append(f"swap q[{low}], q[{low + 1}];")
        path = folder / "wall.qasm"
        path.write_text("\n".join(lines))
        ours = run([tdoped, "compress", str(path), "-o", str(folder / "wall.npz")], 1)
        print(f"compress 1000 qubits, {gates} matchgates and 5 swaps from a file: "
              f"{ours.seconds:.2f} s, {ours.megabytes:.0f} MB, {ours.output}", flush=True)


def main(tdoped: str, circuit: str = "") -> None:
    with tempfile.TemporaryDirectory() as folder:
        dynamics(tdoped, Path(folder), 16, by_euler)
        for modes in (19, 20):
            dynamics(tdoped, Path(folder), modes, by_expm)
        million_gates(tdoped, Path(folder))
    if circuit:
        command = [tdoped, "analyze", circuit, "--tolerance", "0.05"]
        plain, tuned = (run(command, 3, kernels) for kernels in ("plain", ""))
        print(f"{Path(circuit).name}: plain {plain.seconds:.2f} s, tuned {tuned.seconds:.2f} s, "
              f"{tuned.megabytes:.0f} MB, ratio {plain.seconds / tuned.seconds:.1f}, "
              f"error bound {tuned.output['error_bound']:.2g}")


if __name__ == "__main__":
    main(*sys.argv[1:])
