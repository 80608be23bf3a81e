"""The commands on experiments and claims: the paper's, and those defined in Python."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal, TypeAlias

from . import _native, results
from ._buffers import Path
from ._call import R, call, with_options
from ._claims import Claim
from ._experiments import Experiment, setting_text
from ._operands import word_operand
from ._revision import settling_revisions

Profile: TypeAlias = Literal["paper", "quick"]


def id_operands(entries: Iterable[Any]) -> Iterator[_native.Operand]:
    for entry in entries:
        if isinstance(entry, Iterable) and not isinstance(entry, (str, bytes)):
            yield from id_operands(entry)
        else:
            yield word_operand(entry.id if isinstance(entry, (Claim, Experiment)) else entry)


def call_harness(kind: type[R], command: str, ids: Iterable[Any], given: Mapping[str, Any]) -> R:
    with settling_revisions():
        return call(kind, command, id_operands(ids), given)


@with_options
def list(
    *,
    seed: int | None = None,
    threads: int | None = None,
    memory_limit: str | int | None = None,
) -> results.Listing:
    """List the claims and the experiments.

    >>> import tdoped
    >>> tdoped.list().experiments[0].id
    'fig1'
    """
    return call(results.Listing, "list", [], locals())


@with_options
def check(
    *ids: str | Claim,
    cases: int | None = None,
    seconds: float | None = None,
    replay: str | None = None,
    out: Path | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory_limit: str | int | None = None,
) -> results.Verdicts:
    """Test claims on random instances; with no ids, all of them.

    A failure is shrunk, and its `replay` token runs it again.

    >>> import tdoped
    >>> tdoped.check("distance-upper", cases=10).claims[0].verdict
    'holds'
    """
    return call_harness(results.Verdicts, "check", ids, locals())


@with_options
def hunt(
    *ids: str | Claim,
    seconds: float | None = None,
    out: Path | None = None,
    fresh: bool = False,
    seed: int | None = None,
    threads: int | None = None,
    memory_limit: str | int | None = None,
) -> results.Verdicts:
    """Search claims for their worst instances. A ratio over 1 refutes a claim.

    >>> import tdoped
    >>> 0 < tdoped.hunt("distance-upper", seconds=0.3).claims[0].worst_ratio <= 1
    True
    """
    return call_harness(results.Verdicts, "hunt", ids, locals())


@with_options
def run(
    *ids: str | Experiment,
    set: Mapping[str, Any] | Iterable[str] | None = None,
    profile: Profile | None = None,
    out: Path | None = None,
    seed: int | None = None,
    threads: int | None = None,
    memory_limit: str | int | None = None,
) -> results.Run:
    """Run experiments, and write their tables and figures. The result has them too.

    `set` is a dictionary of settings, in which a swept one may be a list.

    >>> import tdoped
    >>> result = tdoped.run("fig3", set={"modes": 8}, out="mine")
    >>> "mine/plots/fig3.pdf" in result.files, int(result.table["modes"].max())
    (True, 8)
    """
    if isinstance(set, Mapping):
        set = [f"{name}={setting_text(name, value)}" for name, value in set.items()]
    elif isinstance(set, str):
        set = [set]
    return call_harness(results.Run, "run", ids, locals())


@with_options
def reproduce(
    *,
    profile: Profile | None = None,
    out: Path | None = None,
    verify: bool = False,
    seed: int | None = None,
    threads: int | None = None,
    memory_limit: str | int | None = None,
) -> results.Reproduction:
    """Compute every figure and every verdict, and write the report results/README.md.

    It takes in the experiments and claims that have been defined in Python. A run that was stopped
    resumes.
    """
    return call_harness(results.Reproduction, "reproduce", [], locals())
