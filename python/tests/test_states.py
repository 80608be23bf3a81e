import copy
import gc
import pathlib
import pickle

import numpy as np
import pytest

import tdoped

CIRCUIT = "examples/doped.qasm"


def apart(first, second, **options):
    return tdoped.distance(first, second, **options).trace_distance


def test_every_form_of_a_state_is_the_same_state():
    state = tdoped.compress(CIRCUIT).state
    vector = state.to_vector()
    state.save("state.npz")
    forms = [
        pathlib.Path(CIRCUIT), pathlib.Path(CIRCUIT).read_text(), "state.npz",
        tdoped.load("state.npz"), tdoped.State(state.frame, state.core), copy.deepcopy(state),
        pickle.loads(pickle.dumps(state)), vector, vector.tolist(), vector.astype(">c16"),
        np.repeat(vector, 2)[::2], np.asfortranarray(vector.reshape(6 * [2])),
        state.to_density_matrix(), np.asfortranarray(state.to_density_matrix()),
    ]
    assert max(apart(form, state) for form in forms) < 1e-6
    assert apart(vector.reshape(6 * [2]).T.ravel(), state) > 0.1
    assert apart(vector.reshape(6 * [2]).T.ravel(), state, bit_order="big") < 1e-6


def test_arrays_are_those_of_the_saved_file():
    state = tdoped.compress(CIRCUIT, depolarising=0.01, output="mixed.npz").state
    with np.load("mixed.npz") as saved:
        assert np.array_equal(saved["frame"], state.frame)
        assert np.array_equal(saved["core"], state.core)
    assert not state.is_pure
    with pytest.raises(tdoped.InputError, match="mixed state has no vector"):
        state.to_vector()


def test_single_precision_keeps_its_resolution():
    vector = tdoped.Rng(2).compressible_state(6, 0).to_vector()
    result = tdoped.analyze(vector.astype(np.complex64))
    assert result.nullity == 0 and 0 < result.error_bound < 1e-5


def test_a_frame_is_read_only_and_outlives_its_state():
    frame = tdoped.Rng(1).compressible_state(40, 2).frame
    gc.collect()
    assert np.allclose(frame @ frame.T, np.eye(80))
    with pytest.raises(ValueError, match="read-only"):
        frame[0, 0] = 2


def test_a_correlation_matrix_goes_out_and_in():
    state = tdoped.Rng(3).doped_state(10, t=1)
    result = tdoped.analyze(correlation=state.correlation_matrix())
    assert np.allclose(result.normal_eigenvalues, tdoped.analyze(state).normal_eigenvalues)
    assert np.allclose(result.occupations, tdoped.analyze(state).occupations)


def test_a_state_keeps_its_encoding(root):
    path = root / "tests/fixtures/encodings/routed_cz8.qasm"
    result = tdoped.compress(path, encoding="auto")
    assert np.array_equal(result.state.qubit_order, result.qubit_order)
    assert result.state.bases.shape == (8, 2, 2)
    assert apart(result.state.to_vector(), path) < 1e-5
    assert apart(pickle.loads(pickle.dumps(result.state)), path) < 1e-5


def test_an_error_bound_travels_with_the_state():
    with pytest.warns(tdoped.TdopedWarning, match="from the state that was meant") as caught:
        result = tdoped.analyze(tdoped.State(np.eye(4), [1], error_bound=0.25))
    assert result.error_bound == pytest.approx(0.25)
    assert caught[0].filename == __file__


def test_evolution_goes_on_from_a_state():
    model = {"model": "tfim", "modes": 6}
    half = tdoped.evolve(**model, time=0.5).state
    whole = tdoped.evolve(**model, time=1).state
    assert apart(tdoped.evolve(**model, time=0.5, initial=half).state, whole) < 1e-5
    assert not hasattr(tdoped.evolve(**model, time=1, keep_state=False), "state")


def test_a_result_survives_a_failure_to_save_it():
    pathlib.Path("file").touch()
    with pytest.raises(tdoped.InputError, match="file") as caught:
        tdoped.compress(CIRCUIT, output="file/state.npz")
    assert caught.value.result.state.core_modes == 4


def test_results_print_pickle_and_show_their_figures():
    result = tdoped.analyze(CIRCUIT)
    assert "nullity                 4" in repr(result)
    assert "<img" in result._repr_html_() and "<svg" in result.figure._repr_svg_()
    assert "nullity" in dir(result)
    again = pickle.loads(pickle.dumps(result))
    assert repr(again) == repr(result) and again.figure.render() == result.figure.render()
    assert repr(tdoped.sample(CIRCUIT, shots=10**5)).endswith("... of 32 outcomes")
    with pytest.raises(AttributeError, match="there are: .*nullity"):
        result.nulity
