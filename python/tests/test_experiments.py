import json
import os
import pathlib
import pickle
import subprocess
import sys

import numpy as np
import pytest

import tdoped

LINE = tdoped.plot("x", "y")
SCALE = 1
CALLS = []


def scaled(value):
    return SCALE * value


def test_an_experiment_gets_a_table_provenance_and_figures():
    @tdoped.experiment(
        tdoped.plot("x", "y", by="word"), sweep={"x": [1, 2.5], "word": ["a", "01"]},
        quick={"x": [1]}, compare=lambda table: [("largest", 5, table["y"].max(), 0)],
    )
    def two_lists(rng, x, word, factor=2, flag=True):
        assert [type(value) for value in (x, word, factor, flag)] == [float, str, int, bool]
        yield {"y": factor * x}

    result = tdoped.run(two_lists)
    assert result.table.where(word="01")["y"].tolist() == [2, 5]
    assert result.comparisons[0].agrees and result.status == 0
    assert [series.name for series in result.figure.panels[0].series] == ["word = a", "word = 01"]
    assert pathlib.Path("results/two-lists.csv").read_text() == result.table.to_csv()
    assert json.loads(pathlib.Path("results/two-lists.json").read_text())["seed"] == 1
    assert {path.suffix for path in pathlib.Path("plots").iterdir()} == {".pdf", ".png", ".svg"}
    assert "<table>" in result._repr_html_() and "<img" in result._repr_html_()

    assert tdoped.run(two_lists, profile="quick").status == 1  # Its largest is not 5.
    changed = tdoped.run("two-lists", set={"x": np.arange(3, 5), "word": "b", "factor": 10})
    assert changed.table["y"].tolist() == [30, 40]
    with pytest.raises(tdoped.InputError, match="'factor' is 0.5"):
        tdoped.run(two_lists, set={"factor": 0.5})


def test_a_word_that_reads_as_a_number_stays_as_it_was_written():
    words = ["1.10", "1.1", "1e3", "1000"]

    @tdoped.experiment(tdoped.plot("x", "y", by="word"), sweep={"word": words})
    def spelled(rng, word, version="2.50", x=1.0, key=-(10**18) - 1):
        return {"y": words.index(word), "seen": f"{version} {key}", "label": "3.0"}

    for _ in ("computed", "cached"):
        result = tdoped.run(spelled)
        table = pickle.loads(pickle.dumps(result.table))
        assert [table.where(word=word)["y"].tolist() for word in words] == [[0], [1], [2], [3]]
        assert table.rows[0]["seen"] == "2.50 -1000000000000000001"
        assert table.rows[0]["label"] == 3 and len(result.figure.panels[0].series) == 4
    table = tdoped.run(spelled, set={"version": "1e-3", "x": "2e3", "key": 10**18 + 1}).table
    assert table.where(x="2e3").rows[0]["seen"] == "1e-3 1000000000000000001"
    assert table["x"].tolist() == 4 * [2000]


def test_a_setting_keeps_to_its_choices():
    @tdoped.experiment(LINE, sweep={"x": [1]}, choices={"x": [1, 2], "side": ["left", "right"]})
    def sided(rng, x, side="left"):
        return {"y": x * len(side)}

    assert tdoped.run(sided, set={"x": "1..2", "side": "right"}).table["y"].tolist() == [5, 10]
    with pytest.raises(tdoped.InputError, match="'side' is 'Left'; it must be one of left, right"):
        tdoped.run(sided, set={"side": "Left"})
    with pytest.raises(tdoped.InputError, match="'x' is '3'; it must be one of 1, 2"):
        tdoped.run(sided, set={"x": [1, 3]})


def test_a_units_seed_depends_on_its_name_and_not_on_the_others():
    @tdoped.experiment(LINE, sweep={"x": range(6)})
    def seeded(rng, x):
        return {"y": rng.normal()}

    values = tdoped.run(seeded, threads=2, out="a").table["y"]
    assert len({*values}) == 6
    some = tdoped.run(seeded, threads=1, set={"x": "3..5"}, out="b").table["y"]
    assert np.array_equal(some, values[3:])
    assert not {*tdoped.run(seeded, seed=2, out="a").table["y"]} & {*values}


def test_the_cache_is_used_until_the_code_or_its_data_change(monkeypatch):
    def cached(rng, x):
        CALLS.append(x)
        return {"y": scaled(x)}

    def run(function):
        return tdoped.run(define(function)).table["y"].tolist()

    define = tdoped.experiment(LINE, sweep={"x": [1, 2]}, id="cached")
    entry = define(cached)
    for _ in range(2):
        assert tdoped.run(entry).table["y"].tolist() == [1, 2]
    assert tdoped.run(entry, set={"x": [2, 3]}).table["y"].tolist() == [2, 3]
    assert sorted(CALLS) == [1, 2, 3]

    monkeypatch.setitem(globals(), "SCALE", 10)
    assert tdoped.run(entry).table["y"].tolist() == [10, 20]
    monkeypatch.setitem(globals(), "scaled", lambda value: -value)
    assert tdoped.run(entry).table["y"].tolist() == [-1, -2]
    assert run(lambda rng, x: {"y": x + 1}) == [2, 3]
    assert run(lambda rng, x: {"y": x + 2}) == [3, 4]
    weights = np.array([1, 1])
    assert run(lambda rng, x: {"y": weights[x - 1]}) == [1, 1]
    weights[1] = 7
    assert tdoped.run("cached").table["y"].tolist() == [1, 7]


def test_the_cache_serves_a_later_process_and_sees_an_edited_module(python):
    pathlib.Path("helper.py").write_text("def value(x): return x\n")
    pathlib.Path("script.py").write_text("""
import dataclasses, numpy as np, helper, tdoped
@dataclasses.dataclass
class Model:
    words: frozenset = frozenset({"a", "b", "c"})
MODEL = Model()
@tdoped.experiment(tdoped.plot("x", "y"), sweep={"x": [4]})
def stored(rng, x):
    print("computed")
    return {"y": np.sqrt(helper.value(x)) + len(MODEL.words) + tdoped.analyze([1, 0]).nullity}
print(tdoped.run(stored).table["y"])
""")
    assert python("-B", "script.py") == "computed\n[5]\n"
    assert python("-B", "script.py") == "[5]\n"
    pathlib.Path("helper.py").write_text("def value(x): return 4 * x\n")
    assert python("-B", "script.py") == "computed\n[7]\n"


def test_an_exception_comes_back_with_its_traceback():
    @tdoped.experiment(LINE, sweep={"x": range(4)})
    def dividing(rng, x):
        return {"y": 1 / (x - 2)}

    with pytest.raises(ZeroDivisionError) as caught:
        tdoped.run(dividing, threads=2)
    assert caught.traceback[-1].name == "dividing"


@pytest.mark.parametrize("function, options, message", [
    (lambda rng, x=1: None, {}, "a row is a dictionary"),
    (lambda rng, x=1: {"y": [1]}, {}, "'y' must be a real number"),
    (lambda rng, x=1: {"z": 1}, {}, "no column 'y'"),
    (lambda rng, x: {}, {}, "'x' needs one default"),
    (lambda rng, x=1: {}, {"sweep": {"z": [1]}}, "no parameter 'z'"),
    (lambda rng, x: {}, {"sweep": {"x": []}}, "must list a value"),
    (lambda rng, x=1: {}, {"choices": {"z": [1]}}, "no parameter 'z'"),
    (lambda rng, x=0: {}, {"ranges": {"x": (1, np.inf)}}, "'x' is 0; it must be in .1, inf"),
    (lambda rng, x="a": {}, {"choices": {"x": "ab"}}, "must be a list"),
    (lambda rng, x="c": {}, {"choices": {"x": ["a", "b"]}}, "one of a, b"),
    (lambda rng: {}, {"id": "fig2"}, "an id of its own"),
    (lambda rng: {}, {"id": "../up"}, "an id of its own"),
    (lambda rng: tdoped.check("boosting"), {}, "from inside an experiment"),
])
def test_misuse(function, options, message):
    with pytest.raises(tdoped.InputError, match=message):
        tdoped.run(tdoped.experiment(LINE, **{"id": "misused", **options})(function))


def test_a_stream_cannot_be_used_after_its_unit():
    kept = []
    tdoped.run(tdoped.experiment(LINE, id="keeps")(lambda rng, x=1: kept.append(rng) or {"y": 1}))
    with pytest.raises(tdoped.InputError, match="after the call"):
        kept[0].normal()


def test_the_example_runs_as_a_program(python):
    script = "examples/python/interaction_angle.py"
    python(script, "run", "interaction-angle", "--set", "modes=8", "--set", "angle=0,0.1,2")
    errors = np.genfromtxt("results/interaction-angle.csv", delimiter=",", names=True)["error"]
    assert errors[0] < 1e-6 < errors[1] < errors[2]


@pytest.mark.skipif(os.environ.get("TDOPED_WITH_MPI") != "1", reason="it was built without MPI")
def test_ranks_share_an_experiment_whose_units_call_commands(python):
    words = ["examples/python/interaction_angle.py", "run", "interaction-angle", "--set", "modes=6"]
    python(*words, "--out", "alone")
    local = "--allow-run-as-root --oversubscribe --mca plm_rsh_agent false --mca btl self,vader"
    line = ["mpirun", *local.split(), "-n", "2", sys.executable, *words, "--out", "shared"]
    subprocess.run(line, check=True, timeout=300)
    alone, shared = pathlib.Path().glob("*/results/interaction-angle.csv")
    assert alone.read_text() == shared.read_text()
