"""Bounds from one pass up the gates. They are often far apart, but need no diagram and take no time to speak of.

Two inputs with no event in common are independent. Two that each failure moves the same way are positively correlated
(Esary, Proschan and Walkup, 1967), and two that it moves opposite ways negatively. Fréchet's bounds hold for the rest.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from gdm.engines.core.arrays import chance, sum_by
from gdm.engines.core.circuit import averaged, parts_of
from gdm.engines.core.state import State
from gdm.model.resolved import LogicGate, either

_ROUNDING = 1e-14
"""What a subtraction from 1 may have lost."""


class _Range(NamedTuple):
    """Bounds on a gate's probability. The independent events that can make it true, and false, are bits."""

    low: float
    high: float
    rising: int = 0
    falling: int = 0


_TRUE, _FALSE = _Range(1.0, 1.0), _Range(0.0, 0.0)


def _correlation(a: _Range, b: _Range) -> tuple[bool, bool]:
    """Whether it may be positive, and whether negative."""
    return bool(a.rising & b.rising or a.falling & b.falling), bool(a.rising & b.falling or a.falling & b.rising)


def _both(a: _Range, b: _Range) -> _Range:
    positive, negative = _correlation(a, b)
    low = max(a.low + b.low - 1 - _ROUNDING, 0.0) if negative else a.low * b.low
    high = min(a.high, b.high) if positive else a.high * b.high
    return _Range(low, high, a.rising | b.rising, a.falling | b.falling) if high else _FALSE


def _either(a: _Range, b: _Range) -> _Range:
    positive, negative = _correlation(a, b)
    low = max(a.low, b.low) if positive else either(a.low, b.low)
    high = min(a.high + b.high, 1.0) if negative else either(a.high, b.high)
    return _TRUE if _TRUE in (a, b) else _Range(low, high, a.rising | b.rising, a.falling | b.falling)


def _not(a: _Range) -> _Range:
    slack = _ROUNDING * bool(a.rising or a.falling)
    return _Range(max(1 - a.high - slack, 0.0), min(1 - a.low + slack, 1.0), a.falling, a.rising)


def _gate(gate: LogicGate, inputs: list[_Range]) -> _Range:
    if gate.kind in ("and", "or"):
        return reduce(_both, inputs, _TRUE) if gate.kind == "and" else reduce(_either, inputs, _FALSE)
    if gate.kind == "not":
        return _not(inputs[0])
    if gate.kind == "xor":
        return reduce(lambda a, b: _either(_both(a, _not(b)), _both(_not(a), b)), inputs, _FALSE)
    at_least = [_TRUE, *[_FALSE] * gate.least]
    for seen, each in enumerate(inputs, 1):
        for count in range(min(seen, gate.least), max(gate.least - (len(inputs) - seen), 1) - 1, -1):
            at_least[count] = _either(at_least[count], _both(each, at_least[count - 1]))
    return at_least[-1]


def conditional_ranges(
    state: State, gates: Mapping[str, LogicGate], targets: Sequence[str], known: Mapping[str, bool]
) -> list[tuple[float, float]]:
    """Bounds on the probability of each target, given the evidence. They hold in every row of the state."""
    parts = parts_of(state, list(state.index.values()))
    links = averaged(parts.link, state.present[parts.condition], state.absent[parts.condition])
    chances = chance(parts.leak + sum_by(parts.owner, links, len(parts.leak)))[:, state.weights[0] > 0]
    events: dict[int, int] = defaultdict(int)
    for part, condition in zip(parts.owner.tolist(), parts.condition.tolist(), strict=True):
        events[part] |= 1 << len(chances) + condition
    observed = [int(state.owner[own[0]]) if own else part or 0 for own, part, _ in state.constraints]
    ends = zip(np.min(chances, axis=1).tolist(), np.max(chances, axis=1).tolist(), strict=True)
    owners = [*range(len(state.index)), *observed]
    leaves = [_Range(*end, events[part] | 1 << owners[part]) for part, end in enumerate(ends)]
    ranges = {name: leaves[part] for name, part in state.index.items()}
    ranges |= {name: _TRUE if failed else _FALSE for name, failed in known.items()}
    for name, gate in gates.items():
        ranges[name] = _gate(gate, [ranges[each] for each in gate.inputs])
    evidence = reduce(_both, leaves[len(state.index) :], _TRUE)
    return [_given(ranges[name], evidence) for name in targets]


def _given(target: _Range, evidence: _Range) -> tuple[float, float]:
    positive, negative = _correlation(target, evidence)
    raised = min(target.high / evidence.low, 1.0) if evidence.low else 1.0
    return 0.0 if negative else target.low, raised if positive else target.high
