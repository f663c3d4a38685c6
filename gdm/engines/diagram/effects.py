"""The effects of each component on a target, summed over the target's cases and the runs of the evidence."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from gdm.engines.base import Case, Effects, Options
from gdm.engines.core.arrays import Floats
from gdm.engines.core.cases import case_of
from gdm.engines.core.state import state_of
from gdm.engines.diagram import backward, exact
from gdm.engines.diagram.backward import BOTH
from gdm.model.evidence import Evidence, Findings
from gdm.model.resolved import Model

Part = tuple[float, dict[str, Floats], set[str]]
"""The value of one case, the `backward.EFFECTS` of its components, and those whose `BOTH` is conditional already."""


def effects_in(weights: Mapping[str, float], stand_ins: Mapping[str, str], options: Options, case: Case) -> Part:
    """The effects within one case. A component that has stand-ins there is solved for by itself, together with them."""
    factors = np.array([weights[gate] for gate in case.gates])
    value, found = backward.effects(case, factors, options)
    standing = defaultdict(list)
    for name in case.model.components:
        if stand_ins.get(name) in case.model.components:
            standing[stand_ins[name]].append(name)

    def given(findings: Findings, states: dict[str, bool]) -> float:
        findings = replace(findings, imposed={**findings.imposed, **states})
        return float(factors @ exact.probabilities(case._replace(findings=findings), options)[:, 0])

    for name, others in standing.items():
        failed, working = (given(case.findings, dict.fromkeys((name, *others), state)) for state in (True, False))
        seen = replace(case.findings, failed=tuple(dict.fromkeys((*case.findings.failed, name))))
        observed = failed
        if name not in case.findings.states and state_of(case.model, seen).possible:
            observed = given(seen, dict.fromkeys(others, True))
        found[name] = np.array([failed, working, observed, failed - working, value - working])
    return value, found, set(standing)


class Tally:
    """Lists the components that feed the gates, and adds up their effects."""

    def __init__(self, model: Model, evidence: Evidence, gates: Iterable[str]) -> None:
        self._model, self._degraded = model, evidence.degraded
        below = model.below(gates)
        below |= {model.stand_ins.get(name, model.copies.get(name, name)) for name in below}
        self._names = [
            name for name in model.components if name in below and model.stand_ins.get(name) not in model.components
        ]
        self._value, self._sums = 0.0, np.zeros((len(self._names), len(backward.EFFECTS)))

    def case(self, findings: Findings, gates: tuple[str, ...]) -> Case:
        """The case of some gates, with every listed component whose observed failure could bear on them."""
        model, own = self._model, case_of(self._model, findings, gates).model.components
        events = {each.shared for unit in own.values() for each in unit.susceptibilities}
        replaced = {model.stand_ins.get(name) for name in own}
        coupled = [
            name
            for name in self._names
            if name in replaced
            or model.timeline
            or any(each.shared in events or model.influences for each in model.components[name].susceptibilities)
        ]
        return case_of(model, findings, gates, also=coupled)

    def add(self, weight: float, findings: Findings, chances: Mapping[str, float], parts: Iterable[Part]) -> None:
        """Add one run, in which the components fail with these chances.

        An observed failure keeps the weights of the runs, as it does in an assessment. A degraded component that is
        observed failed has only the runs in which it is failed.
        """
        rows = {name: row for row, name in enumerate(self._names)}
        sums = np.zeros_like(self._sums)
        for value, found, conditional in parts:
            self._value += weight * value
            own = np.tile([value, value, value, 0.0, 0.0], (len(rows), 1))  # of a component that has no bearing
            for name in found.keys() & rows.keys():
                own[rows[name]] = found[name]
                if name not in conditional and chances[name]:
                    own[rows[name], BOTH] /= chances[name]
            sums += own
        for name, row in rows.items():
            if name in self._degraded:
                sums[row, BOTH] *= (name in findings.failed) / self._degraded[name]
            elif not chances[name]:
                sums[row, BOTH] = math.nan
        self._sums += weight * sums

    def result(self) -> tuple[float, dict[str, Effects]]:
        """A component is left out if one of the parts has no figures for it."""
        found = (Effects(*row) for row in self._sums.tolist())
        return self._value, {
            name: each for name, each in zip(self._names, found, strict=True) if not math.isnan(each.failed)
        }
