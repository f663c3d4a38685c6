"""A question cut into cases, which are compiled apart, side by side, and only once."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

from gdm.engines.base import Case, Options
from gdm.engines.core import cache, clock, workers
from gdm.errors import LimitError
from gdm.model.evidence import Findings
from gdm.model.resolved import Model
from gdm.model.unfolding import unfolded

R = TypeVar("R")
Work = Callable[[Options, Case], R]

_SIDE_BY_SIDE = 4
"""The most cases that share the memory. It is fixed, so that every machine picks the same methods."""
_GATES_WORTH_PROCESSES = 15_000
"""Compiling this many gates takes about two seconds, and starting the processes about one."""


def groups_of(model: Model, gates: Iterable[str]) -> list[tuple[str, ...]]:
    """The gates that are solved together: the tops, and the sequences of an initiator that switch the logic alike."""
    trees = {sequence.gate: (sequence.initiator, sequence.switches) for sequence in model.sequences}
    groups = defaultdict(list)
    for gate in dict.fromkeys(gates):
        groups[trees.get(gate)].append(gate)
    return [tuple(group) for group in groups.values()]


def case_of(
    model: Model, findings: Findings, gates: tuple[str, ...], stream: int = 0, also: Sequence[str] = ()
) -> Case:
    """The case of some gates. Its model has the components that the findings are about, and those in `also`."""
    findings = findings.with_stand_ins(model)
    return Case(unfolded(model.part(gates, [*also, *findings.components]), findings), findings, gates, stream)


@dataclass(frozen=True)
class _Share(Options):
    """The options of one among several cases."""

    deadline: float = math.inf

    @property
    def room(self) -> float:
        return super().room / _SIDE_BY_SIDE


def attempts(work: Work[R], cases: Sequence[Case], options: Options, stage: str) -> list[R | None]:
    """The result of `work` for each of several cases, or None where it takes more than a share of the memory.

    The caller then gives such a case all of the memory, as it does a lone one. The cases run on the cluster, if there
    is one. Otherwise those that are new are compiled on all cores, and what was compiled is kept for later questions.
    """
    cache.allow(options.room / 3)
    if len({case.gates for case in cases}) < 2:
        return [None] * len(cases)
    shared = work, _Share(**vars(replace(options, scheduler=None)), deadline=clock.deadline())
    if options.scheduler is not None:
        return workers.run_all(_attempt, cases, shared=shared, scheduler=options.scheduler, stage=stage)
    keys = [cache.key_of(stage, case.gates, len(case.model.gates), len(case.model.shared)) for case in cases]
    new = [place for place, key in enumerate(keys) if cache.recall(key) is None]
    results: dict[int, R | None] = {}
    if sum(len(cases[place].model.gates) for place in new) > _GATES_WORTH_PROCESSES:
        compiled = workers.in_processes(
            _compile,
            [cases[place] for place in new],
            shared=shared,
            stage=stage,
            start=partial(cache.allow, shared[1].room / 4),
        )
        for place, (result, entries) in zip(new, compiled, strict=True):
            results[place] = result
            cache.adopt(entries)
    old = [place for place in range(len(cases)) if place not in results]
    found = workers.run_all(_attempt, [cases[place] for place in old], shared=shared, parallel=False, stage=stage)
    results |= zip(old, found, strict=True)
    for key in keys:
        cache.keep(key, True, 0)
    return [results[place] for place in range(len(cases))]


def _attempt(shared: tuple[Work[R], _Share], case: Case) -> R | None:
    work, options = shared
    try:
        with clock.until(options.deadline):
            clock.check()
            return work(options, case)
    except LimitError:
        return None


def _compile(shared: tuple[Work[R], _Share], case: Case) -> tuple[R | None, cache.Entries]:
    """`_attempt` in another process, which also gives what it compiled."""
    with cache.recording() as entries:
        return _attempt(shared, case), entries
