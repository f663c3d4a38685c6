"""The effect of every component on a gate that has no exact answer, from samples of the sampler's tuned proposal."""

from collections.abc import Iterator, Mapping

import numpy as np

from gdm import progress
from gdm.engines.base import Case, Options
from gdm.engines.core.arrays import Floats, chance, ratio, sum_by
from gdm.engines.core.circuit import Circuit, circuit_of
from gdm.engines.core.state import state_of
from gdm.engines.diagram.backward import BOTH, DIFFERENCE, EFFECTS, FAILED, SAVED, WORKING, Backward, by_component
from gdm.engines.diagram.effects import Part
from gdm.engines.diagram.exact import ROOM_BEFORE_SAMPLING, by_draw, given_evidence, root_values
from gdm.engines.diagram.search import prepare
from gdm.engines.diagram.sweep import Hazards, Sweeper
from gdm.engines.sampling.direct import Direct
from gdm.engines.sampling.estimate import TASK
from gdm.engines.sampling.integrand import Integrand
from gdm.engines.sampling.proposal import Proposal
from gdm.engines.sampling.sampler import estimated, for_sampling
from gdm.errors import LimitError

_PRECISION = 0.03
"""To which the gate itself is first estimated. That shows that the proposal can be vouched for."""
_SWEPT_TASKS, _DIRECT_TASKS = 32, 128
_LEAST_SEEN = 10.0
"""The effective number of samples in which a component has to decide the gate. It gives its effect to about a third."""

_Samples = Iterator[tuple[Floats, Floats]]
"""States as (condition, sample), and their weights as (row, sample)."""


def sampled_effects(case: Case, weight: float, stand_ins: Mapping[str, str], options: Options) -> Part:
    """As `effects_in`, for a case of one gate. The effects of a component that the samples do not show are NaN."""
    model, findings, gates, _ = case
    state = state_of(model, findings)
    circuit = circuit_of(state, model.gates, gates, findings.states, lift=False, whole=True)
    evidence = by_draw(root_values(prepare(circuit_of(state, {}, [], {}), options.room)), state)[0]
    sweep: Sweeper | None
    try:
        sweep = for_sampling(circuit, min(options.room / 4, ROOM_BEFORE_SAMPLING))
    except LimitError:
        sweep = None
    estimate, integrand = estimated(state, circuit, sweep, options, _PRECISION, (case.stream, 2))
    if estimate.mean is None:
        raise LimitError(
            "The sampler cannot vouch for any estimate of this target, so it has no importance.\n"
            "  Raise --max-memory, or ask for a smaller gate with --top."
        )
    samples: _Samples = iter([(np.zeros((0, 1)), state.weights.T)])
    if integrand and estimate.proposal:
        samples = _samples(integrand, estimate.proposal, _SWEPT_TASKS if sweep else _DIRECT_TASKS, options.seed)
    value, found = _swept(circuit, sweep, samples) if sweep else _direct(circuit, samples)
    by_name = by_component(circuit, found * weight / evidence)
    for name in by_name.keys() & {stand_ins.get(name) for name in by_name}:  # it is in two places at once
        by_name[name] *= np.nan
    return weight * float(given_evidence(np.array([value]), evidence)[0]), by_name, set()


def _samples(integrand: Integrand, proposal: Proposal, tasks: int, seed: int) -> _Samples:
    for task in range(tasks):
        progress.report("Sampling the importance", task / tasks)
        states = proposal.draw(np.random.default_rng((seed, 3, task)), TASK)
        ratios = np.exp(integrand.truth.of(states) - proposal.origins(states)[0])
        yield states, integrand.row_weights[:, None] * ratios / (tasks * TASK)


def _swept(circuit: Circuit, sweep: Sweeper, samples: _Samples) -> tuple[float, Floats]:
    """The root's probability, and the effects as (effect, part). They are exact in each state of the conditions."""
    backward, found = Backward(circuit, sweep, np.ones(1)), np.zeros((len(EFFECTS), *circuit.parts.leak.shape))
    for states, weights in samples:
        for rows, numbers in sweep.pieces(states.shape[1], backward.cells):
            some = slice(numbers.start, numbers.stop)
            backward.run(rows, states[:, some], weights[rows, some], found)
    return float((found[WORKING] + found[SAVED]).sum(axis=1).max()), found.sum(axis=2)


def _direct(circuit: Circuit, samples: _Samples) -> tuple[float, Floats]:
    """Sample the effects from the states in which a failed variable makes a difference to the root."""
    direct, parts, owner = Direct(circuit), circuit.parts, circuit.variable_of
    hazards, value = Hazards(parts, direct.shared), 0.0
    found, seen = np.zeros((len(EFFECTS), len(owner))), np.zeros((2, circuit.size))
    for states, weights in samples:
        root, decides = direct.given(states)[0], direct.differences(states, circuit.size)
        value += float(root @ weights.sum(axis=0))
        seen += [np.abs(decides) @ weights.sum(axis=0), np.abs(decides) @ weights.sum(axis=0) ** 2]
        for row, weight in enumerate(weights):
            own = hazards.base(
                slice(row, row + 1), states[: len(direct.shared)] if len(direct.shared) else states[:0, :1]
            )[:, 0]
            whole = sum_by(owner, own, circuit.size)[owner]
            difference = ratio(decides[owner] * weight, chance(whole))
            spared = np.exp(np.minimum(own - whole, 0))
            found[DIFFERENCE] += (spared * difference).sum(axis=1)
            found[SAVED] += (chance(own) * spared * difference).sum(axis=1)
            found[BOTH] += (chance(own) * (root * weight + np.exp(-whole) * difference)).sum(axis=1)
    found[WORKING] = np.maximum(value - found[SAVED], 0)
    found[FAILED] = np.maximum(found[WORKING] + found[DIFFERENCE], 0)
    found[:, (ratio(seen[0] ** 2, seen[1]) < _LEAST_SEEN)[owner]] = np.nan
    return value, found
