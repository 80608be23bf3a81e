"""Objects of Qiskit, Cirq and OpenFermion.

The stand-ins have the attributes that tdoped reads. The tests of the real libraries are skipped
where those are not installed.
"""

from types import SimpleNamespace

import numpy as np
import pytest

import tdoped

CX = np.eye(4)[[0, 3, 2, 1]]  # As Qiskit has it: the control is the lowest bit.


def apart(first, second, **options):
    return tdoped.distance(first, second, **options).trace_distance


def circuit_of(width, *steps):
    qubits = [object() for _ in range(width)]
    data = [
        SimpleNamespace(operation=operation, qubits=[qubits[k] for k in places])
        for operation, *places in steps
    ]
    return SimpleNamespace(qubits=qubits, data=data)


def gate(name, matrix=None, **more):
    if matrix is not None:
        more["to_matrix"] = lambda: matrix
    return SimpleNamespace(name=name, **more)


def test_none_of_them_is_imported(python):
    loaded = python("-c", "import sys, tdoped; tdoped.analyze([1, 0]); print(*sys.modules)")
    assert not {"qiskit", "cirq", "openfermion", "scipy"} & {*loaded.split()}


def test_a_circuit_shaped_like_qiskits():
    turn = gate("ry", np.array([[0.6, -0.8], [0.8, 0.6]]))
    inner = gate("inner", definition=circuit_of(2, (turn, 0), (gate("cx", CX), 0, 1)))
    circuit = circuit_of(
        3, (gate("reset"), 0), (inner, 2, 0), (gate("barrier"), 0, 1), (gate("measure"), 2)
    )
    assert apart(circuit, [0.6, 0, 0, 0, 0, 0.8, 0, 0]) < 1e-7


@pytest.mark.parametrize("steps, message", [
    ([(gate("measure"), 0), (gate("cx", CX), 0, 1)], "instruction 2, 'cx'.*mid-circuit"),
    ([(gate("cx", CX), 0, 1), (gate("reset"), 0)], "reset after a gate"),
    ([(gate("cx", CX, _condition=1), 0, 1)], "classical control"),
    ([(gate("cx", 2 * CX), 0, 1)], "not unitary"),
    ([(gate("cx", CX), 0)], "not 2 x 2"),
    ([(gate("cx", CX), 0, 0)], "qubit 0 twice"),
    ([(gate("opaque"), 0)], "'opaque' on .0. has no definition"),
])
def test_what_is_no_unitary_is_refused(steps, message):
    with pytest.raises(tdoped.InputError, match=message):
        tdoped.analyze(circuit_of(2, *steps))


def test_anything_that_writes_openqasm():
    text = tdoped.Rng(1).matchgate_circuit(3, 5)
    assert apart(SimpleNamespace(to_qasm=lambda: text), text) < 1e-7


def annihilators(modes):
    def chain(mode):
        lowering = np.kron(np.eye(2 ** (modes - mode - 1)), [[0, 1], [0, 0]])
        return np.kron(lowering, np.diag([(-1) ** bin(k).count("1") for k in range(2**mode)]))

    return np.array([chain(mode) for mode in range(modes)])


def random_integrals(modes):
    rng = tdoped.Rng(5)
    one = rng.complex_normal_matrix(modes, modes)
    two = rng.complex_normal_matrix(modes**2, modes**2).reshape(4 * [modes])
    return one + one.conj().T, two + two.conj().T


def test_every_form_of_an_operator_has_the_dense_mean():
    one, two = random_integrals(3)
    a = annihilators(3)
    dense = np.einsum("pq,pji,qjk->ik", one, a, a) + 0.5 * np.eye(8)
    dense += np.einsum("pqrs,pji,qkj,rkl,slm->im", two, a, a, a, a, optimize=True)
    vector = tdoped.Rng(1).vector(3)
    terms = {(): 0.5}
    for array, actions in ((one, (1, 0)), (two, (1, 1, 0, 0))):
        terms |= {tuple(zip(modes, actions)): value for modes, value in np.ndenumerate(array)}
    for form in (
        (one, two, 0.5),
        tdoped.Integrals(np.asfortranarray(one), two, constant=0.5),
        SimpleNamespace(terms=terms),
        SimpleNamespace(n_body_tensors={(): 0.5, (1, 0): one, (1, 1, 0, 0): two}),
        SimpleNamespace(num_spin_orbitals=3, terms=lambda: (
            ([("-+"[action], mode) for mode, action in key], value) for key, value in terms.items()
        )),
    ):
        assert tdoped.expect(vector, form).value == pytest.approx(vector.conj() @ dense @ vector)


def test_pauli_labels_have_qubit_0_rightmost():
    paulis = SimpleNamespace(num_qubits=3, to_list=lambda: [("IIZ", 2), ("IZI", 0.5)])
    assert tdoped.expect(np.eye(8)[1], paulis).value == pytest.approx(-1.5)
    with pytest.warns(tdoped.TdopedWarning, match="degenerate"):
        assert tdoped.ground(paulis).modes == 3


def test_spatial_integrals_are_an_fcidumps():
    with open("dimer.fcidump", "w") as file:
        file.write("&FCI NORB=2,NELEC=2,MS2=0 &END\n3 1 1 1 1\n0.4 1 1 2 2\n0.1 2 1 2 1\n")
        file.write("-1 2 1 0 0\n0.3 2 2 0 0\n0.7 0 0 0 0\n")
    two = np.zeros(4 * [2])
    two[0, 0, 0, 0] = 3
    two[0, 0, 1, 1] = two[1, 1, 0, 0] = 0.4
    two[1, 0, 1, 0] = two[0, 1, 0, 1] = two[0, 1, 1, 0] = two[1, 0, 0, 1] = 0.1
    integrals = tdoped.Integrals([[0, -1], [-1, 0.3]], two, 0.7, spatial=True)
    vector = tdoped.Rng(1).vector(4)
    for order in ("interleaved", "blocked"):
        means = [tdoped.expect(vector, h, spin_order=order) for h in (integrals, "dimer.fcidump")]
        assert means[0].value == pytest.approx(means[1].value)


def test_real_cirq_circuits():
    cirq = pytest.importorskip("cirq")
    q = cirq.GridQubit.rect(2, 4)
    inner = cirq.FrozenCircuit(cirq.FSimGate(0.3, 0.2)(q[5], q[1]), cirq.T(q[1]))
    circuit = cirq.testing.random_circuit(q, 6, 0.9, random_state=1) + cirq.Circuit(
        cirq.H.on_each(q), cirq.CircuitOperation(inner, repetitions=2), cirq.TOFFOLI(*q[4:1:-1]),
        cirq.MatrixGate(tdoped.Rng(1).unitary(4))(q[7], q[0]).with_tags("tag"),
        cirq.global_phase_operation(1j), cirq.qft(*q), cirq.PhasedISwapPowGate()(q[2], q[3]),
    )
    vector = circuit.final_state_vector(dtype=np.complex128)
    for form in (circuit, circuit.freeze(), circuit + cirq.measure(*q)):
        assert apart(form, vector, bit_order="big") < 1e-6
    for faulty, message in [
        ([cirq.depolarize(0.1)(q[0])], "no unitary"),
        ([cirq.measure(q[0], key="m"), cirq.X(q[1]).with_classical_controls("m")], "classical"),
        ([cirq.rx(pytest.importorskip("sympy").Symbol("angle"))(q[0])], "angle"),
        ([cirq.IdentityGate(qid_shape=(3,))(cirq.LineQid(0, 3))], "not a qubit"),
    ]:
        with pytest.raises(tdoped.InputError, match=message):
            tdoped.analyze(cirq.Circuit(faulty))


def test_real_cirq_as_a_device():
    cirq = pytest.importorskip("cirq")
    from_qasm = pytest.importorskip("cirq.contrib.qasm_import").circuit_from_qasm
    q = cirq.NamedQubit.range(4, prefix="q_")
    preparation = cirq.Circuit(cirq.H(q[0]), cirq.CNOT(q[0], q[1]), cirq.ISWAP(q[1], q[2]) ** 0.4)
    preparation.append(cirq.X(q[3]))
    simulator = cirq.Simulator(seed=1)

    def run(circuits, shots):
        for text in circuits:
            circuit = from_qasm(text) if text.calibration else preparation + from_qasm(text)
            result = simulator.run(circuit, repetitions=shots)
            yield result.multi_measurement_histogram(keys=[f"c_{k}" for k in range(4)])

    result = tdoped.learn(run, modes=4, nullity=0, method="likelihood", calibrate=True, flat=True)
    assert apart(result.state.to_vector(), preparation) <= result.distance_bound <= 0.1


def test_real_openfermion_operators():
    of = pytest.importorskip("openfermion")
    tensors = of.random_interaction_operator(4, real=False, seed=1)
    quadratic = of.random_quadratic_hamiltonian(4, False, seed=2)
    vector = tdoped.Rng(1).vector(4)
    for source in (tensors, quadratic):
        fermions = of.get_fermion_operator(source)
        dense = of.get_sparse_operator(fermions).toarray()
        majoranas = of.get_majorana_operator(fermions)
        for form in (source, fermions, of.jordan_wigner(fermions), majoranas):
            mean = tdoped.expect(vector, form, bit_order="big").value
            assert mean == pytest.approx(vector.conj() @ dense @ vector)
            assert tdoped.ground(form).energy == pytest.approx(np.linalg.eigvalsh(dense)[0])
    with pytest.raises(tdoped.InputError, match="BosonOperator"):
        tdoped.ground(of.BosonOperator("0^ 0"))


def test_real_qiskit_circuits_and_operators():
    qiskit = pytest.importorskip("qiskit")
    info = pytest.importorskip("qiskit.quantum_info")
    inner = qiskit.QuantumCircuit(2)
    inner.cry(0.7, 1, 0)
    circuit = qiskit.QuantumCircuit(qiskit.QuantumRegister(3), qiskit.QuantumRegister(1))
    circuit.h(range(3))
    circuit.rxx(0.3, 0, 2)
    circuit.append(inner.to_gate(), [3, 1])
    circuit.t(1)
    circuit.ccx(2, 0, 3)
    circuit.ry(0.4, 0)
    vector = info.Statevector(circuit)
    circuit.measure_all()
    assert apart(circuit, vector) < 1e-6
    for operator in (info.SparsePauliOp(["XIZY", "IIXZ"], [0.5, 2]), info.Pauli("-IXIZ")):
        mean = tdoped.expect(circuit, operator).value
        assert mean == pytest.approx(vector.expectation_value(operator).real)
    circuit.rx(qiskit.circuit.Parameter("angle"), 0)
    with pytest.raises(tdoped.InputError, match="angle"):
        tdoped.analyze(circuit)
