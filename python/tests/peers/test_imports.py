"""One process holds tdoped and a peer, whichever is imported first."""

import importlib.util
import json
import sys

import pytest

import pages
import tdoped

# Each runs compiled code, most of them with OpenMP or BLAS.
USES = {
    "qiskit": """
import qiskit, qiskit.circuit.library as library
assert qiskit.transpile(library.quantum_volume(3, seed=1), basis_gates=["u", "cx"]).size() > 3""",
    "qiskit_aer": """
import qiskit, qiskit_aer
circuit = qiskit.QuantumCircuit(16)
circuit.x(0)
circuit.measure_all()
assert [*qiskit_aer.AerSimulator().run(circuit).result().get_counts()] == [15 * "0" + "1"]""",
    "cirq": """
import cirq, scipy.optimize
assert cirq.kak_decomposition(cirq.unitary(cirq.CZ)).interaction_coefficients[0] > 0.78""",
    "openfermion": """
import openfermion
assert abs(openfermion.eigenspectrum(openfermion.fermi_hubbard(2, 1, 1, 3))[0] + 1) < 1e-9""",
    "pyscf": """
import pyscf
molecule = pyscf.M(atom="H 0 0 0; H 0 0 0.74", basis="sto-3g", verbose=0)
assert abs(molecule.RHF().run().e_tot + 1.1168) < 1e-3""",
}
OURS = """
import tdoped
frame = tdoped.Rng(1).doped_state(150, 1).frame
assert abs(frame @ frame.T - __import__("numpy").eye(300)).max() < 1e-9
assert tdoped.check("distance-upper", cases=5, threads=2).status == 0"""
LOADED = """
import json
print(json.dumps(list({line.split()[-1] for line in open("/proc/self/maps")})))"""


def test_the_package_is_the_installed_one():
    assert tdoped.__file__.startswith(sys.prefix)


@pytest.mark.parametrize("order", ["before", "after"])
@pytest.mark.parametrize("peer", USES)
def test_both_orders(peer, order, python):
    parts = [OURS, USES[peer]] if order == "before" else [USES[peer], OURS]
    files = json.loads(python("-c", "".join(parts + parts) + LOADED))
    for library in ("libstdc++", "libgomp", "libgcc_s", "libopenblas"):
        # A wheel's own copies have other names, and serve it alone.
        copies = [file for file in files if f"/{library}" in file and "/tdoped.libs/" not in file]
        assert len(copies) <= 1 and all(file.startswith(sys.prefix) for file in copies), copies


def test_the_blas_of_numpy_is_not_ours(python, monkeypatch):
    """That one has threads of its own, which `threads=1` would not hold back."""
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "2")
    others, own = map(float, python("-c", """
import time, numpy, tdoped
matrix = tdoped.Rng(1).doped_state(600, 1).correlation_matrix()
time.sleep(0.5)
process, thread = time.process_time(), time.thread_time()
tdoped.analyze(correlation=matrix, threads=1)
own = time.thread_time() - thread
print(time.process_time() - process - own, own)""").split())
    assert others < 0.1 * own


def test_no_example_of_the_manual_is_left_out():
    for page in pages.PAGES:
        for block in pages.blocks(page, "python", "pycon"):
            for name in pages.imports(block.text):
                assert importlib.util.find_spec(name), name
