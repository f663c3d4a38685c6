"""Importance sampling of the widely shared conditions; everything else stays exact."""

import math
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from gdm.engines.base import Answer, Options
from gdm.engines.core.arrays import Ints
from gdm.engines.core.circuit import Circuit, circuit_of
from gdm.engines.core.state import State, state_of
from gdm.engines.diagram.exact import by_draw, given_evidence, root_values
from gdm.engines.diagram.layout import Spans
from gdm.engines.diagram.search import DiagramSizeError, prepare
from gdm.engines.diagram.sweep import Sweeper
from gdm.engines.sampling.estimate import Estimate, Estimator
from gdm.engines.sampling.formula import Formula
from gdm.engines.sampling.integrand import Integrand
from gdm.errors import LimitError
from gdm.model.evidence import Findings
from gdm.model.resolved import Model

_EXACT_EVIDENCE_COST = 3e9
"""Multiplications, a few seconds, that the exact probability of the evidence may take."""
_TRIAL_ROOM = 2e7
"""Bytes for a trial of the diagram in which fatal shared events are variables. If it needs more, it is the worse."""
_ROUNDING = 1e-9
"""Bounds are widened by this, relatively."""


def sample(model: Model, findings: Findings, targets: Sequence[str], options: Options, stream: int = 0) -> list[Answer]:
    """Each target's probability, with a 95% interval; or certain bounds, where no sample can be vouched for.

    The evidence's own probability is exact wherever that can be afforded.
    """
    state, precision = state_of(model, findings), options.precision
    try:
        sweep = prepare(circuit_of(state, {}, [], {}), options.room, _EXACT_EVIDENCE_COST)
        evidence = _exactly(float(by_draw(root_values(sweep), state)[0, 0]))
    except LimitError:
        precision /= math.sqrt(2)
        evidence = _joint(model, findings, [], options, precision, (stream, 1))
    given_evidence(np.ones(1), np.array([evidence.mean or evidence.high]))  # refuses evidence that is too unlikely
    return [
        _answer(_joint(model, findings, [target], options, precision, (stream, 0, place)), evidence)
        for place, target in enumerate(targets)
    ]


def _exactly(value: float) -> Estimate:
    return Estimate(value, value, value)


def _answer(joint: Estimate, evidence: Estimate) -> Answer:
    """The probability of a target given the evidence, from that of both and that of the evidence."""
    low = min(joint.low / evidence.high, 1.0)
    high = min(joint.high / evidence.low, 1.0) if evidence.low else float(joint.high > 0)
    if not high or (low == high and not joint.error and not evidence.error):
        return Answer.exactly(high)
    low, high = low * (1 - _ROUNDING), min(high * (1 + _ROUNDING), 1.0)
    if not joint.mean or not evidence.mean:
        return Answer.between(low, high)
    mean = min(max(joint.mean / evidence.mean, low), high)
    found = Answer.sampled(mean, mean * math.hypot(joint.error / joint.mean, evidence.error / evidence.mean))
    return found._replace(low=max(found.low, low), high=min(found.high, high))


def _joint(
    model: Model,
    findings: Findings,
    targets: Sequence[str],
    options: Options,
    precision: float,
    stream: tuple[int, ...],
) -> Estimate:
    """P(target and evidence) for one target, or with none P(evidence); both up to the same constant."""
    state = state_of(model, findings)
    circuit, sweep = _prepared(state, model, findings, targets, options)
    outer, weights = sweep.plan.outer, state.weights[0]
    if not len(outer):
        return _exactly(float(by_draw(root_values(sweep), state)[0, 0]))
    if (slot := int(sweep.plan.roots[0])) in (0, 1):  # never, or always
        return _exactly(slot * float(weights.sum()))
    integrand = Integrand(sweep, weights, state.present[outer].T, state.absent[outer].T)
    return Estimator(integrand, Formula(circuit, circuit.roots[0]), options, stream).run(precision)


def _prepared(
    state: State, model: Model, findings: Findings, targets: Sequence[str], options: Options
) -> tuple[Circuit, Sweeper]:
    """The sweep. Shared events that fail all their members are kept exact, if the diagram then stays small."""

    def attempt(circuit: Circuit, room: float = options.room) -> tuple[Circuit, Sweeper]:
        return circuit, prepare(circuit, room, to_sample=_wide)

    plain, lifted = (circuit_of(state, model.gates, targets, findings.states, lift=lift) for lift in (False, True))
    if options.engine == "sample" or len(lifted.variables.owner) == len(plain.variables.owner):
        return attempt(plain)
    with suppress(LimitError):
        attempt(lifted, min(_TRIAL_ROOM, options.room))
        return attempt(lifted)
    try:
        return attempt(plain)
    except DiagramSizeError:
        return attempt(lifted)


def _wide(spans: Spans) -> Ints:
    """All conditions but those that are cheap to keep exact. Where all are cheap, sampling was asked for by name."""
    size = int(spans.last.max(initial=0)) + 1
    narrow = spans.last - spans.first < 4
    crowded = np.concatenate([[0], np.cumsum(spans.only(narrow).overlaps(size) > 3)])
    narrow &= crowded[spans.last + 1] == crowded[spans.first]
    return spans.conditions if narrow.all() else spans.conditions[~narrow]
