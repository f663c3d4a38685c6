"""The effect of every component on a weighted sum of gates, from a single pass back down the sweep.

That sum is linear in each block's table. The backward pass finds the coefficients, and from them
the probability with any one component of the block set failed or working.
"""

from collections import defaultdict

import numpy as np

from gdm.engines.base import Case, Options
from gdm.engines.core.arrays import Floats, chance
from gdm.engines.core.circuit import Circuit, circuit_of
from gdm.engines.core.state import state_of
from gdm.engines.core.workers import run_all
from gdm.engines.diagram.exact import Pieces, by_draw, given_evidence, root_values, tasks_of
from gdm.engines.diagram.flows import Flows
from gdm.engines.diagram.plan import Step
from gdm.engines.diagram.search import MOST_COST, prepare
from gdm.engines.diagram.sweep import Hazards, Sweeper, Trace, spread

EFFECTS = FAILED, WORKING, BOTH, DIFFERENCE, SAVED = range(5)
"""P1, P0, P(gate and component failed), P1 − P0 and P − P0. The last two are not found by subtraction."""


class Backward(Flows):
    """The backward pass for the sum of the first roots of a sweep, each times its weight."""

    def __init__(self, circuit: Circuit, sweep: Sweeper, weights: Floats) -> None:
        super().__init__(sweep)
        self.roots, place = np.unique(sweep.plan.roots[: len(weights)], return_inverse=True)
        self.weights = np.bincount(place, weights)
        self.hazards = Hazards(circuit.parts, sweep.plan.outer)
        self.parts: dict[int, list[int]] = defaultdict(list)
        for part, variable in enumerate(circuit.variable_of.tolist()):
            self.parts[variable].append(part)
        self.links = {
            variable: self.hazards.within(self.parts[variable], [*step.local, *step.axes])
            for step in sweep.plan.steps
            for variable in step.variables.tolist()
        }
        self.cells += len(circuit.parts.leak)

    def run(self, rows: slice, states: Floats, weights: Floats, effects: Floats) -> None:
        """Add to `effects`, which is (effect, part, row), those of some weighted states of the outer conditions."""
        sweep, steps = self.sweep, self.sweep.plan.steps
        traces: list[Trace] = []
        sweep.run(rows, states, sweep.buffers(weights.size), traces)
        base = self.hazards.base(rows, states)
        for index, flow in self.down(traces, rows, self.roots, self.weights[:, None, None] * weights):
            crossing, passing = self._step(index, traces[index], flow.reshape(len(flow), -1))
            self._read(steps[index], traces[index], crossing, passing, base, rows, effects)

    def _step(self, index: int, trace: Trace, flow: Floats) -> tuple[Floats, Floats]:
        """Undo a step. Gives the coefficient of each assignment, and the probability that passes the block by."""
        step, by_mask = self.sweep.plan.steps[index], self.edges[index][3]
        pool, entering = trace.pool.reshape(len(flow), -1), self.entering(index, flow)
        passing = np.einsum("sc,sc->c", flow, pool)
        trace.pool[step.targets] = trace.overwritten
        self.undo(index, trace, flow, entering)
        return step.masks.T @ (by_mask @ (entering * pool[step.exits])), passing

    def _read(
        self, step: Step, trace: Trace, crossing: Floats, passing: Floats, base: Floats, rows: slice, effects: Floats
    ) -> None:
        """The effects of the parts of each of a block's variables."""
        count, axes = len(step.variables), len(step.local) + len(step.axes)
        shape = (*[1] * len(step.local), *trace.pool.shape[1:])
        prior = np.ones([1] * len(shape))
        for place, condition in enumerate(step.local):
            prior = prior * self.prior(condition, axes - place - 1, rows)
        table, passing = crossing.reshape(*[2] * count, *shape), passing.reshape(shape)
        for index, variable in enumerate(step.variables.tolist()):
            given = np.moveaxis(table, 0, count - index - 1)
            for other in range(index + 1, count):
                given = given[0] * trace.outcomes[0, other] + given[1] * trace.outcomes[1, other]
            table = table[0] * trace.outcomes[0, index] + table[1] * trace.outcomes[1, index]
            parts = self.parts[variable]
            hazards = spread(base[parts], self.links[variable], axes, rows)
            coefficients = np.stack([given[0] + passing, given[1] + passing, given[1] - given[0]]) * prior
            unlinked = tuple(place for place in range(1, axes + 1) if hazards.shape[place] == 1)
            effects[:, parts, rows] += _effects(hazards, coefficients.sum(axis=unlinked, keepdims=True))


def _effects(hazards: Floats, coefficients: Floats) -> Floats:
    """The effects of one variable's parts, from the gate's probability if it works and if it fails."""
    hazards = hazards.reshape(len(hazards), -1, *hazards.shape[-2:])
    works, fails, difference = coefficients.reshape(3, *hazards.shape[1:])
    others = np.zeros_like(hazards)
    for index in range(1, len(hazards)):
        np.add(others[index - 1], hazards[index - 1], out=others[index])
    after = np.zeros_like(works)
    for index in reversed(range(1, len(hazards))):
        after += hazards[index]
        others[index - 1] += after
    own, spared = chance(hazards), np.exp(-others)

    def total(factors: Floats, coefficient: Floats) -> Floats:
        summed: Floats = np.einsum("pars,ars->pr", factors, coefficient)
        return summed

    failed = np.broadcast_to(fails.sum(axis=(0, 2)), (len(hazards), hazards.shape[2]))
    working = total(chance(others), fails) + total(spared, works)
    return np.stack([failed, working, total(own, fails), total(spared, difference), total(own * spared, difference)])


def _task(backward: Backward, pieces: Pieces) -> Floats:
    effects = np.zeros((len(EFFECTS), len(backward.hazards.leak), backward.sweep.rows))
    for rows, numbers in pieces:
        backward.run(rows, *backward.sweep.enumerated(rows, numbers), effects)
    return effects


def effects(case: Case, weights: Floats, options: Options) -> tuple[float, dict[str, Floats]]:
    """The weighted sum of the gates' probabilities, and the `EFFECTS` on it of each of the case's components."""
    state = state_of(case.model, case.findings)
    circuit = circuit_of(state, case.model.gates, case.gates, case.findings.states, whole=True)
    sweep = prepare(circuit, options.room / 4, MOST_COST)
    backward = Backward(circuit, sweep, weights)
    tasks = tasks_of(sweep, backward.cells)
    tasks = [[piece for task in tasks[start::64] for piece in task] for start in range(min(len(tasks), 64))]
    parts = run_all(_task, tasks, shared=backward, stage="Importance")
    found = by_draw(sum(parts[1:], parts[0]), state)[..., 0]
    joint = by_draw(root_values(sweep), state)[:, 0]
    evidence = joint[-1]
    probability = float(weights @ given_evidence(joint[:-1], evidence))
    return probability, by_component(circuit, found / evidence)


def by_component(circuit: Circuit, found: Floats) -> dict[str, Floats]:
    """The `EFFECTS` of each component, from those of the parts, which are (effect, part)."""
    by_name = {}
    for name, (own, switch, probe) in circuit.handles.items():
        each = found[:, own].copy()
        if switch is not None and probe is not None:
            raised = each[DIFFERENCE] - each[SAVED]  # P1 − P
            each[[WORKING, SAVED]] = found[[WORKING, SAVED], switch]
            each[BOTH] = found[WORKING, probe]
            each[DIFFERENCE] = raised + each[SAVED]
        by_name[name] = each
    return by_name
