"""Qiskit's and Cirq's circuits, as lists of matrices. Neither library is imported here."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._buffers import Complexes
from ._errors import InputError

GATE, MEASURE, RESET = range(3)


class Instruction(NamedTuple):
    kind: int
    name: str
    qubits: list[int]  # Bit j of an index of the matrix belongs to qubits[j].
    matrix: Complexes | None = None


def gate(name: str, qubits: list[int], matrix: Any) -> Instruction:
    return Instruction(GATE, name, qubits, np.ascontiguousarray(matrix, dtype=complex))


def qiskit_matrix(operation: Any) -> Any:
    try:
        return operation.to_matrix()
    except Exception:  # Qiskit's own error, for a gate that only has a definition.
        return None


def qiskit_instructions(circuit: Any, wires: list[int]) -> Iterator[Instruction]:
    place = dict(zip(circuit.qubits, wires))
    for item in circuit.data:
        operation, qubits = item.operation, [place[qubit] for qubit in item.qubits]
        name = str(operation.name)
        if getattr(operation, "_condition", None) is not None or hasattr(operation, "blocks"):
            raise InputError(f"<Qiskit circuit>: '{name}' on {qubits} is under classical control")
        if name in ("barrier", "delay"):
            continue
        if name in ("measure", "reset"):
            yield Instruction(MEASURE if name == "measure" else RESET, name, qubits)
            continue
        matrix = qiskit_matrix(operation) if len(qubits) <= _native.max_gate_qubits else None
        if matrix is not None:
            yield gate(name, qubits, matrix)
        elif getattr(operation, "definition", None) is not None:
            yield from qiskit_instructions(operation.definition, qubits)
        else:
            raise InputError(
                f"<Qiskit circuit>: '{name}' on {qubits} has no definition, and no matrix on at "
                f"most {_native.max_gate_qubits} qubits"
            )


def from_qiskit(circuit: Any) -> _native.Operand:
    if unbound := sorted(str(parameter) for parameter in getattr(circuit, "parameters", ())):
        raise InputError(f"<Qiskit circuit>: bind its parameters first: {', '.join(unbound[:8])}")
    width = len(circuit.qubits)
    instructions = list(qiskit_instructions(circuit, list(range(width))))
    return _native.circuit_operand("<Qiskit circuit>", width, instructions)


def cirq_instructions(cirq: Any, operations: Any, place: dict[Any, int]) -> Iterator[Instruction]:
    for operation in operations:
        if not all(qubit in place for qubit in operation.qubits):
            raise InputError(f"<Cirq circuit>: a gate decomposes onto new qubits, in {operation}")
        # Cirq's first qubit is the highest bit of an index.
        qubits = [place[qubit] for qubit in reversed(operation.qubits)]
        is_subcircuit = isinstance(operation.untagged, cirq.CircuitOperation)
        name = type(operation.gate or operation.untagged).__name__
        if cirq.control_keys(operation) and not is_subcircuit:
            raise InputError(f"<Cirq circuit>: {operation} is under classical control")
        if isinstance(operation.gate, cirq.ResetChannel):
            yield Instruction(RESET, name, qubits)
        elif isinstance(operation.gate, cirq.MeasurementGate):
            yield Instruction(MEASURE, name, qubits)
        elif (
            not is_subcircuit
            and len(qubits) <= _native.max_gate_qubits
            and (matrix := cirq.unitary(operation, None)) is not None
        ):
            yield gate(name, qubits, matrix)
        elif (parts := cirq.decompose_once(operation, None)) is not None:
            yield from cirq_instructions(cirq, parts, place)
        else:
            raise InputError(
                f"<Cirq circuit>: {operation} does not decompose, and is no unitary on at most "
                f"{_native.max_gate_qubits} qubits"
            )


def from_cirq(cirq: Any, circuit: Any) -> _native.Operand:
    if unbound := sorted(cirq.parameter_names(circuit)):
        raise InputError(f"<Cirq circuit>: resolve its parameters first: {', '.join(unbound[:8])}")
    place = {qubit: k for k, qubit in enumerate(sorted(circuit.all_qubits()))}
    for qubit in place:
        if qubit.dimension != 2:
            raise InputError(f"<Cirq circuit>: {qubit} is not a qubit")
    instructions = list(cirq_instructions(cirq, circuit.all_operations(), place))
    return _native.circuit_operand("<Cirq circuit>", len(place), instructions)


def from_qasm(text: str) -> _native.Operand:
    return _native.qasm_operand("<OpenQASM>", text.encode(errors="replace"))


def circuit_operand(value: Any) -> _native.Operand | None:
    """None if it is no circuit. Any other object that can write its OpenQASM is read from that."""
    cirq = sys.modules.get("cirq")  # Whoever holds one of its circuits has imported it.
    if cirq is not None and isinstance(value, getattr(cirq, "AbstractCircuit", ())):
        return from_cirq(cirq, value)
    if hasattr(value, "data") and hasattr(value, "qubits"):
        return from_qiskit(value)
    for method in ("to_qasm", "qasm"):
        if callable(getattr(value, method, None)):
            return from_qasm(str(getattr(value, method)()))
    return None
