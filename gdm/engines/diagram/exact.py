"""Exact probabilities of gates, given the evidence."""

from collections.abc import Sequence

import numpy as np

from gdm.engines.base import Options
from gdm.engines.core.arrays import Floats
from gdm.engines.core.circuit import circuit_of
from gdm.engines.core.state import State, state_of
from gdm.engines.core.workers import run_all
from gdm.engines.diagram.search import MOST_COST, DiagramSizeError, prepare
from gdm.engines.diagram.sweep import Sweeper
from gdm.errors import LimitError
from gdm.model.evidence import Findings
from gdm.model.resolved import Model

Pieces = list[tuple[slice, range]]

LEAST_EVIDENCE = 1e-200
_TASK_COST = 5e7


def tasks_of(sweep: Sweeper, cells: int = 0) -> list[Pieces]:
    """All columns, in tasks large enough to be worth a thread."""
    pieces = list(sweep.pieces(2 ** len(sweep.plan.outer), cells))
    each = int(len(pieces) * _TASK_COST / (sweep.plan.cost * sweep.rows + 1)) + 1
    return [pieces[start : start + each] for start in range(0, len(pieces), each)]


def _summed(sweep: Sweeper, pieces: Pieces) -> Floats:
    first = pieces[0][0].start
    total = np.zeros((len(sweep.plan.roots), pieces[-1][0].stop - first))
    buffers = sweep.buffers(max((rows.stop - rows.start) * len(numbers) for rows, numbers in pieces))
    for rows, numbers in pieces:
        states, weights = sweep.enumerated(rows, numbers)
        total[:, rows.start - first : rows.stop - first] += (sweep.run(rows, states, buffers) * weights).sum(axis=2)
    return total


def root_values(sweep: Sweeper) -> Floats:
    """The probability of each root in each row."""
    tasks = tasks_of(sweep)
    total = np.zeros((len(sweep.plan.roots), sweep.rows))
    for pieces, part in zip(tasks, run_all(_summed, tasks, shared=sweep, stage="Solving"), strict=True):
        total[:, pieces[0][0].start : pieces[-1][0].stop] += part
    return total


def by_draw(values: Floats, state: State) -> Floats:
    """Weigh the rows, which are the last axis, and sum over the states of the influences."""
    summed: Floats = (values.reshape(*values.shape[:-1], *state.log_weight.shape) * state.weights).sum(axis=-1)
    return summed


def given_evidence(values: Floats, evidence: Floats) -> Floats:
    """Conditional probabilities from joint ones."""
    if not np.all(evidence > LEAST_EVIDENCE):
        raise LimitError(f"The evidence has a probability below {LEAST_EVIDENCE:g}, too small to compute with.")
    return np.minimum(values / evidence, 1.0)


def probabilities(
    model: Model,
    findings: Findings,
    targets: Sequence[str],
    options: Options,
    most_cost: float = MOST_COST,
    draws: range | None = None,
) -> Floats:
    """As (target, draw). Targets that do not fit together are solved apart."""
    state = state_of(model, findings, draws)
    results, waiting = [], [list(targets)]
    while waiting:
        chosen = waiting.pop()
        try:
            sweep = prepare(circuit_of(state, model.gates, chosen, findings.states), options.room, most_cost)
        except LimitError as error:
            if len(chosen) < 2:
                raise
            size = len(chosen) // 2 + len(chosen) % 2 if isinstance(error, DiagramSizeError) else 1
            waiting += reversed([chosen[start : start + size] for start in range(0, len(chosen), size)])
        else:
            values = by_draw(root_values(sweep), state)
            results.append(given_evidence(values[:-1], values[-1]))
    return np.vstack(results)
