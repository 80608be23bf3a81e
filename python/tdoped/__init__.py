"""Compress, compile, learn and test states made by few non-Gaussian fermionic gates.

Each command of the `tdoped` program is a function here. Its flags are keyword arguments, and the
keys of its JSON are attributes of the result. docs/guide/python.md is the manual.

>>> import tdoped
>>> circuit = tdoped.Rng(1).matchgate_circuit(qubits=8, gates=60, swaps=1)
>>> state = tdoped.compress(circuit).state
>>> tdoped.analyze(state).nullity
4
>>> tdoped.learn(state, nullity=4, epsilon=0.1).certified
True
"""

import os as _os

from . import _native, results
from ._claims import Claim, Draw, Evidence, Findings, claim
from ._commands import (
    analyze, check, compress, distance, evolve, expect, fidelity, ground, hunt, learn,
    learn_unitary, measure, plan, probability, reproduce, run, sample, test,
)
from ._commands import compile as compile, list as list  # noqa: F401
from ._device import DeviceCircuit
from ._errors import InputError, LimitError, TdopedWarning
from ._experiments import Comparison, Experiment, experiment
from ._figures import Axis, Box, Figure, Panel, Series
from ._operators import Integrals
from ._program import main
from ._random import Rng, repeat
from ._state import State, load
from ._tables import Table, plot, summarise

__version__: str = _native.version

# Without `list` and `compile`, so that `import *` hides no built-in.
__all__ = [
    "Axis", "Box", "Claim", "Comparison", "DeviceCircuit", "Draw", "Evidence", "Experiment",
    "Figure", "Findings", "InputError", "Integrals", "LimitError", "Panel", "Rng", "Series",
    "State", "Table", "TdopedWarning", "analyze", "check", "claim", "compress", "distance",
    "evolve", "expect", "experiment", "fidelity", "ground", "hunt", "learn", "learn_unitary",
    "load", "main", "measure", "plan", "plot", "probability", "repeat", "reproduce", "results",
    "run", "sample", "summarise", "test",
]

_native.use_python_console()
_os.register_at_fork(before=_native.release_threads)
