"""Finds the failure or confirmed cause that lowers a result, which an analyst does not expect and has to be told.

Each such finding is left out in turn, and the question is solved again.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from gdm.engines.base import Answer, Solution
from gdm.errors import ImpossibleEvidenceError, LimitError, listing
from gdm.model.evidence import Evidence, Findings
from gdm.model.resolved import Model

Weights = Mapping[str, Mapping[str, float]]
"""By the name of a result, what multiplies the probability of each of its gates."""
Solver = Callable[[Evidence, tuple[str, ...]], Solution]

_VISIBLE = 1e-4
"""The least fall, relatively, that can show in the four digits of a table."""
_WORK = 5_000
"""Gates and components, summed over all the further solutions: about a third of a second."""
_LEAST_TRIED = 4
"""So many findings are tried, however large the plant."""


class _Trial(NamedTuple):
    """A finding that would be expected to raise the risk, and the evidence without it."""

    finding: str
    rest: Evidence
    reason: str | None
    """Why it may lower a result, if it can do so through the shared conditions."""


class Falls:
    """Finds the findings that lower a plant's result. `solve` gives gates' probabilities under other evidence."""

    def __init__(self, model: Model, solve: Solver) -> None:
        self._model, self._solve = model, solve

    def warnings(self, evidence: Evidence, weights: Weights, now: Solution, baseline: Solution) -> Iterator[str]:
        """One warning, which names the largest fall first."""
        size = len(self._model.gates) + len(self._model.components)
        trials = [each for each in _trials(self._model, evidence) if each.reason or self._has_negations]
        trials.reverse()  # findings on causes first
        trials = sorted(trials, key=lambda each: not each.reason)[: max(_WORK // size, _LEAST_TRIED)]
        costly = sum(each.rest != Evidence() for each in trials)
        leading = self._leading(weights, now, baseline, _WORK / size / max(costly, 1))
        falls = []
        for trial in trials:
            if (
                before := baseline if trial.rest == Evidence() else self._without(trial, weights, now, leading)
            ) is None:
                continue
            if found := _fall(weights, now, before):
                falls.append((*found, trial))
        if not falls:
            return
        (_, name, high, low, trial), *others = sorted(falls, key=lambda each: each[0])
        reason = trial.reason or "the logic counts that only while something works, by a success branch or a NOT gate"
        more = f" A result also falls with {listing((each[-1].finding for each in others), 3)}." if others else ""
        yield (
            f"{trial.finding} lowers {name} from {high:.4g} to {low:.4g}: {reason}. "
            f"If that finding is in doubt, the result may be too low.{more}"
        )

    def _without(self, trial: _Trial, weights: Weights, now: Solution, leading: tuple[str, ...]) -> Solution | None:
        """The solution without a finding; or None if the `leading` gates show no fall, or it is out of reach."""
        try:
            before = self._solve(trial.rest, leading)
            if len(leading) == len(now.answers):
                return before
            screened = replace(now, answers={**now.answers, **before.answers})
            return self._solve(trial.rest, tuple(now.answers)) if _fall(weights, now, screened) else None
        except (LimitError, ImpossibleEvidenceError):
            return None

    @cached_property
    def _has_negations(self) -> bool:
        return any(gate.kind in ("not", "xor") for gate in self._model.gates.values())

    def _leading(self, weights: Weights, now: Solution, baseline: Solution, share: float) -> tuple[str, ...]:
        """The gates of this share of the event trees: those that add most to any result, now or as a rule."""
        tree_of = {each.gate: each.initiator for each in self._model.sequences}
        most: dict[str | None, float] = dict.fromkeys((tree_of.get(gate) for gate in now.answers), 0.0)
        for solution in (now, baseline):
            for gates in weights.values():
                parts: dict[str | None, float] = defaultdict(float)
                for gate, weight in gates.items():
                    parts[tree_of.get(gate)] += weight * solution.answers[gate].value
                total = sum(parts.values()) or 1.0
                most |= {tree: max(most[tree], part / total) for tree, part in parts.items()}
        trees = set(sorted(most, key=lambda tree: -most[tree])[: math.ceil(share * len(most))])
        return tuple(gate for gate in now.answers if tree_of.get(gate) in trees)


def _fall(weights: Weights, now: Solution, before: Solution) -> tuple[float, str, float, float] | None:
    """The ratio, the name and both values of the result that falls most, beyond the doubt of any range."""
    falls = []
    for name, gates in weights.items():
        low, high = (Answer.total((w, each.answers[gate]) for gate, w in gates.items()) for each in (now, before))
        if low.high < high.low * (1 - _VISIBLE):
            falls.append((low.value / high.value, name, high.value, low.value))
    return min(falls, default=None)


def _trials(model: Model, evidence: Evidence) -> Iterator[_Trial]:
    certain, degraded = evidence.certain, evidence.degraded
    ties = _Ties(model, evidence)

    def trial(finding: str, findings: Findings, reason: str | None, name: str | None = None) -> _Trial:
        return _Trial(finding, Evidence(findings, {key: d for key, d in degraded.items() if key != name}), reason)

    for name in (name for name, state in certain.imposed.items() if state):
        imposed = {key: state for key, state in certain.imposed.items() if key != name}
        yield trial(f"the outage of {name}", replace(certain, imposed=imposed), None)
    for name in (*degraded, *certain.failed):
        rest = _unconfirmed(certain, {(name, each.cause or "") for each in model.shared})
        rest = replace(rest, failed=tuple(each for each in rest.failed if each != name))
        yield trial(f"the failure of {name}", rest, _EXPLAINS if ties.others(name) else None, name)
    signs = (key for key, (present, absent) in certain.likelihoods.items() if present > absent)
    for name, cause in dict.fromkeys((*certain.responsible, *signs)):
        reason = _EXPLAINS if name in ties.failed or ties.others(name) else None
        yield trial(f"the finding of cause {cause} at {name}", _unconfirmed(certain, {(name, cause)}), reason)
    for index in (index for index, present in certain.shared.items() if present):
        event, shared = model.shared[index], {key: each for key, each in certain.shared.items() if key != index}
        reason = _EXPLAINS if ties.reaches(index) else None
        yield trial(f"the finding of cause {event.cause} in {event.feature}", replace(certain, shared=shared), reason)


_EXPLAINS = "it explains what was observed, so that causes which would do more harm become less likely"


def _unconfirmed(findings: Findings, causes: set[tuple[str, str]]) -> Findings:
    """The findings without those that speak for these causes, which are given by component and cause."""
    return replace(
        findings,
        responsible=tuple(each for each in findings.responsible if each not in causes),
        likelihoods={
            key: odds for key, odds in findings.likelihoods.items() if key not in causes or odds[0] <= odds[1]
        },
    )


class _Ties:
    """The shared events that the evidence has made dependent on each other.

    While they are independent, a further failure cannot make any set of failures less likely (Harris, 1960).
    """

    def __init__(self, model: Model, evidence: Evidence) -> None:
        self._model, self.failed = model, {*evidence.certain.failed, *evidence.degraded}
        self._tying = self.failed | {name for name, _ in evidence.certain.likelihoods}
        self._counts = Counter(event for name in self._tying for event in self._events(name))

    def _events(self, name: str) -> set[int]:
        return {each.shared for each in self._model.components[name].susceptibilities}

    def others(self, name: str) -> bool:
        """Whether the findings on a component bear on what explains those on another."""
        events = self._events(name)
        return any(self._counts[each] > 1 for each in events) or bool(events and self._model.influences)

    def reaches(self, event: int) -> bool:
        return bool(self._counts[event] or self._model.influences)
