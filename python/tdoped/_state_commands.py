"""The commands on a STATE: a path, OpenQASM text, an array, a State, or a circuit object."""

from __future__ import annotations

import numpy.typing as npt

from . import results
from ._buffers import Path
from ._call import call, with_options
from ._operands import StateLike, state_operand
from ._state import BitOrder, Encoding


@with_options
def analyze(
    state: StateLike = None,
    *,
    correlation: Path | npt.ArrayLike | None = None,
    epsilon: float | None = None,
    plot: Path | None = None,
    tolerance: float | None = None,
    max_core: int | None = None,
    encoding: Encoding | None = None,
    bit_order: BitOrder | None = None,
    depolarising: float | None = None,
    dephasing: float | None = None,
    damping: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory_limit: str | int | None = None,
) -> results.Analysis:
    """Find the nullity of a state, and its distance to each nullity.

    >>> import tdoped
    >>> ghz = "qreg q[4]; h q[0]; cx q[0], q[1]; cx q[1], q[2]; cx q[2], q[3];"
    >>> result = tdoped.analyze('OPENQASM 2.0; include "qelib1.inc";' + ghz)
    >>> result.nullity, result.occupations.round(9)
    (4, array([0.5, 0.5, 0.5, 0.5]))
    """
    return call(
        results.Analysis, "analyze", [] if state is None else [state_operand(state)], locals()
    )


@with_options
def compress(
    state: StateLike,
    *,
    output: Path | None = None,
    tolerance: float | None = None,
    max_core: int | None = None,
    encoding: Encoding | None = None,
    bit_order: BitOrder | None = None,
    depolarising: float | None = None,
    dephasing: float | None = None,
    damping: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory_limit: str | int | None = None,
) -> results.Compression:
    """Compress a state to a Gaussian frame and a small core. The result has it as `state`.

    >>> import tdoped
    >>> circuit = tdoped.Rng(1).matchgate_circuit(qubits=40, gates=800, swaps=2)
    >>> state = tdoped.compress(circuit).state
    >>> state.frame.shape, state.core.shape
    ((80, 80), (256,))
    """
    return call(results.Compression, "compress", [state_operand(state)], locals())


@with_options
def compile(
    circuit: StateLike,
    *,
    output: Path | None = None,
    state: bool = False,
    flat: bool = False,
    encoding: Encoding | None = None,
    max_core: int | None = None,
    tolerance: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory_limit: str | int | None = None,
) -> results.Compilation:
    """Compile a circuit or a state to few neighbour gates. The result has them as `qasm`.

    >>> import tdoped
    >>> circuit = tdoped.Rng(1).matchgate_circuit(qubits=6, gates=500, swaps=1)
    >>> short = tdoped.compile(circuit, state=True)
    >>> short.two_qubit_gates_after <= 27
    True
    >>> tdoped.distance(short.qasm, circuit).trace_distance < 1e-6
    True
    """
    return call(results.Compilation, "compile", [state_operand(circuit)], locals())


@with_options
def sample(
    state: StateLike,
    *,
    shots: int,
    output: Path | None = None,
    readout_error: float | None = None,
    tolerance: float | None = None,
    max_core: int | None = None,
    encoding: Encoding | None = None,
    bit_order: BitOrder | None = None,
    depolarising: float | None = None,
    dephasing: float | None = None,
    damping: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory_limit: str | int | None = None,
) -> results.Samples:
    """Draw exact shots of all qubits. Keys have qubit 0 rightmost, unless `bit_order` is "big".

    With `output` the counts go to that file, and are not in the result.

    >>> import tdoped
    >>> tdoped.sample([0, 1, 0, 0], shots=100).counts
    {'01': 100}
    """
    return call(results.Samples, "sample", [state_operand(state)], locals())


@with_options
def distance(
    first: StateLike,
    second: StateLike,
    *,
    tolerance: float | None = None,
    max_core: int | None = None,
    encoding: Encoding | None = None,
    bit_order: BitOrder | None = None,
    depolarising: float | None = None,
    dephasing: float | None = None,
    damping: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory_limit: str | int | None = None,
) -> results.Distance:
    """Compute the trace distance of two states, at a cost polynomial in the number of modes.

    >>> import tdoped
    >>> state = tdoped.Rng(1).compressible_state(modes=8, core_modes=2)
    >>> tdoped.distance(state, state.to_vector()).trace_distance < 1e-6
    True
    """
    return call(
        results.Distance, "distance", [state_operand(first), state_operand(second)], locals()
    )
