"""Bad input is an exception that names its cause, and never a crash."""

import inspect
import itertools
import warnings

import numpy as np
import pytest

import tdoped

CIRCUIT = "examples/doped.qasm"
ODD_VALUES = [
    None, -1, 0, 1, 2**31 - 1, 2**70, 0.5, float("nan"), float("inf"), 1j, True, "", "x", "\0",
    "\udcff", "\ud800", "a;\n", b"\xff", [], [[]], [[1], [1, 2]], (), ((),), {}, {1: 2}, object(),
    np.zeros((0, 0)), np.zeros(4), np.full(4, np.nan), np.ones((2, 3)), np.array(["a", "b"]),
    np.array([None, 1]), np.ones(2, np.longdouble), np.array(1.0), np.zeros(2, "i4,i4"),
]
REFUSALS = (tdoped.InputError, tdoped.LimitError)


@pytest.mark.parametrize("call, message", [
    (lambda: tdoped.analyze("none.qasm"), "none.qasm"),
    (lambda: tdoped.analyze("OPENQASM 2.0;\nqreg q[1];\nfoo q[0];"), "<OpenQASM>: line 3"),
    (lambda: tdoped.analyze([1, 0, 0]), "<array>"),
    (lambda: tdoped.analyze({1}), "a STATE is a path.* not set"),
    (lambda: tdoped.analyze(CIRCUIT, epsilon=2), "epsilon is '2'"),
    (lambda: tdoped.analyze(CIRCUIT, epsilon=[1]), "epsilon must be a number"),
    (lambda: tdoped.analyze(CIRCUIT + "\0"), "null character"),
    (lambda: tdoped.compile(CIRCUIT, flat="no"), "flat must be True or False"),
    (lambda: tdoped.ground(np.eye(4)), "an H is a path.* not ndarray"),
    (lambda: tdoped.ground({((0, "Q"),): 1}), "no factor 'Q'"),
    (lambda: tdoped.ground({((0, 1),): 1}), "Hermitian"),
    (lambda: tdoped.ground((np.eye(2), np.zeros(4 * [3]))), r"\(3, 3, 3, 3\)"),
    (lambda: tdoped.learn(CIRCUIT, nullity=4, modes=6), "modes is for a function"),
    (lambda: tdoped.State(np.ones((4, 4)), [1]), "orthogonal"),
    (lambda: tdoped.Rng(1).compressible_state(2, 3), "core_modes is 3"),
    (lambda: tdoped.check("no-such-claim"), "no-such-claim"),
])
def test_the_error_names_the_cause(call, message):
    with pytest.raises(ValueError, match=message) as caught:
        call()
    assert caught.type is tdoped.InputError


def test_limits_are_their_own_error():
    state = tdoped.Rng(1).compressible_state(100, 2)
    for call in (state.to_vector, state.to_density_matrix, lambda: tdoped.Rng(1).vector(60)):
        with pytest.raises(tdoped.LimitError):
            call()


@pytest.mark.parametrize("call", [
    tdoped.analyze, tdoped.compile, tdoped.ground, tdoped.load,
    lambda value: tdoped.analyze(correlation=value),
    lambda value: tdoped.sample(CIRCUIT, shots=1, seed=value, bit_order=value),
    lambda value: tdoped.evolve(model="tfim", modes=4, time=1, initial=value, epsilon=value),
    lambda value: tdoped.ground({((value, "Z"),): 1, ((1, 1), (1, 0)): 1}),
    lambda value: tdoped.ground({((0, "Z"),): 1j, (): value}),
    lambda value: tdoped.ground(tdoped.Integrals(value, np.ones(3), spatial=True)),
    lambda value: tdoped.plan("device", prepare=value, nullity=0),
    lambda value: tdoped.learn(lambda circuits, shots: [value] * 3, modes=2, nullity=0),
    lambda value: tdoped.State(value, value),
])
def test_odd_values_are_refused(call):
    refused = 0
    for value in ODD_VALUES:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                call(value)
            except REFUSALS:
                refused += 1
            except TypeError as error:
                assert "unhashable" in str(error)  # The test's own dictionary.
                refused += 1
    assert refused >= len(ODD_VALUES) - 4


@pytest.mark.parametrize("name", [name for name in vars(tdoped.Rng) if name[0] != "_"])
def test_random_instances_take_any_size(name):
    method = getattr(tdoped.Rng(1), name)
    choices = [
        [[1, 0], [1], np.eye(2) / 2] if parameter == "state"
        else [-(2**31), -1, 0, 1, 2, 3, 2**31 - 1, 0.5, float("nan")]
        for parameter in inspect.signature(method).parameters
    ]
    answered = 0
    for arguments in itertools.product(*choices):
        try:
            answered += method(*arguments) is not None
        except (*REFUSALS, TypeError):
            pass
    assert answered > 0


def test_odd_figures_are_drawn_or_refused():
    drawn = 0
    for value, log in itertools.product([0, -1, 1e308, np.nan, np.inf, 1e-320], [False, True]):
        series = tdoped.Series([1, value], [value, 2], "'\n`", colour=2**31 - 1)
        for axis in (tdoped.Axis("x", log), tdoped.Axis("x", log, value, 3)):
            try:
                drawn += b"<svg" in tdoped.Figure(tdoped.Panel(axis, axis, [series])).render()
            except tdoped.InputError:
                pass
    assert drawn > 8
