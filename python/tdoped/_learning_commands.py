"""The commands that measure a state, in a simulator or on a device."""

from __future__ import annotations

from typing import Literal, TypeAlias

from . import results
from ._buffers import Path
from ._call import OPTIONS, call, with_options
from ._device import Device, learn_on_device
from ._errors import InputError
from ._operands import StateLike, state_operand, word_operand
from ._state import BitOrder, Encoding

Method: TypeAlias = Literal["paper", "likelihood"]
Budget: TypeAlias = Literal["certified", "theorem"]
Sampler: TypeAlias = Literal["auto", "multinomial", "shots", "normal-limit"]

FOR_DEVICES = ["folder", *(name for name in OPTIONS["plan"] if name not in OPTIONS["learn"])]


@with_options
def learn(
    state: StateLike | Device,
    *,
    nullity: int | Literal["auto"] | None = None,
    method: Method | None = None,
    calibrate: bool = False,
    epsilon: float | None = None,
    delta: float | None = None,
    budget: Budget | None = None,
    mixed: bool = False,
    output: Path | None = None,
    plot: Path | None = None,
    sampler: Sampler | None = None,
    readout_error: float | None = None,
    modes: int | None = None,
    prepare: StateLike = None,
    flat: bool = False,
    folder: Path | None = None,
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
) -> results.Learning:
    """Learn a state from single-copy measurements, with a certificate.

    A STATE is measured by a simulator, and a folder holds a device's counts. The result has the
    learned state as `state`.

    A function stands for a device. `run(circuits, shots)` gets a list of `DeviceCircuit`, which are
    OpenQASM texts, and returns or yields the counts of each. It is called once for each round.
    `modes`, `prepare` and `flat` are then those of `plan`. With `folder`, all circuits and counts
    are kept there, and a second call asks only for those that are missing.

    >>> import tdoped
    >>> rng = tdoped.Rng(1)
    >>> def run(circuits, shots):
    ...     return [tdoped.sample(c, shots=shots, seed=rng.seed()).counts for c in circuits]
    >>> circuit = rng.matchgate_circuit(qubits=5, gates=20, swaps=1)
    >>> result = tdoped.learn(run, prepare=circuit, method="likelihood", nullity=4, epsilon=0.2)
    >>> tdoped.distance(result.state, circuit).trace_distance <= result.distance_bound <= 0.2
    True
    """
    given = dict(locals())
    if callable(state):
        return learn_on_device(state, folder, given)
    for keyword in FOR_DEVICES:
        if given[keyword] is not None and given[keyword] is not False:
            raise InputError(f"{keyword} is for a function that runs circuits, not for a STATE")
    return call(results.Learning, "learn", [state_operand(state)], given)


@with_options
def learn_unitary(
    circuit: StateLike,
    *,
    qubits: int,
    epsilon: float | None = None,
    delta: float | None = None,
    output: Path | None = None,
    flat: bool = False,
    seed: int | None = None,
    threads: int | None = None,
    memory_limit: str | int | None = None,
) -> results.UnitaryLearning:
    """Learn a doped unitary from simulated queries. The result has its circuit as `qasm`.

    >>> import tdoped
    >>> circuit = tdoped.Rng(1).matchgate_circuit(qubits=5, gates=30, swaps=1)
    >>> result = tdoped.learn_unitary(circuit, qubits=2)
    >>> result.true_distance <= result.distance_bound <= 0.1
    True
    """
    return call(results.UnitaryLearning, "learn-unitary", [state_operand(circuit)], locals())


@with_options
def test(
    state: StateLike,
    *,
    close: float,
    far: float,
    nullity: int | None = None,
    delta: float | None = None,
    calibrate: bool = False,
    budget: Budget | None = None,
    shots: int | None = None,
    sampler: Sampler | None = None,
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
) -> results.Testing:
    """Test whether a state, or a device's folder, is close to the t-compressible states, or far.

    >>> import tdoped
    >>> state = tdoped.Rng(1).compressible_state(modes=6, core_modes=2)
    >>> tdoped.test(state, nullity=2, close=0.01, far=0.3).verdict
    'close'
    """
    return call(results.Testing, "test", [state_operand(state)], locals())


setattr(test, "__test__", False)  # pytest would otherwise collect it wherever it is imported.


@with_options
def plan(
    folder: Path,
    *,
    modes: int | None = None,
    nullity: int | Literal["auto"] | None = None,
    method: Method | None = None,
    calibrate: bool = False,
    prepare: StateLike = None,
    flat: bool = False,
    epsilon: float | None = None,
    delta: float | None = None,
    readout_error: float | None = None,
    bit_order: BitOrder | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory_limit: str | int | None = None,
) -> results.Plan:
    """Write a round of measurement circuits for a device. `learn` does all rounds in one call.

    >>> import tdoped
    >>> len(tdoped.plan("device", modes=4, nullity=1).circuits)
    7
    """
    return call(results.Plan, "plan", [word_operand(folder)], locals())


@with_options
def measure(
    folder: Path,
    state: StateLike,
    *,
    shots: int | None = None,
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
) -> results.Measurement:
    """Stand in for a device: write the counts that a planned folder lacks.

    >>> import tdoped
    >>> state = tdoped.Rng(1).compressible_state(modes=4, core_modes=1)
    >>> planned = tdoped.plan("device", modes=4, nullity=1)
    >>> tdoped.measure("device", state, shots=planned.shots).files[0]
    'round1_000.counts.json'
    """
    operands = [word_operand(folder), state_operand(state)]
    return call(results.Measurement, "measure", operands, locals())
