"""Exact probabilities of gates, given the evidence."""

from contextlib import suppress

import numpy as np

from gdm.engines.base import Case, Options
from gdm.engines.core.arrays import Floats
from gdm.engines.core.circuit import Circuit, circuit_of
from gdm.engines.core.mixture import Mixture, restricted, side_by_side
from gdm.engines.core.state import State, state_of
from gdm.engines.core.workers import run_all
from gdm.engines.diagram.modules import without_modules
from gdm.engines.diagram.search import MOST_COST, compile_cost, prepare
from gdm.engines.diagram.sweep import Sweeper
from gdm.engines.diagram.variations import narrow_rows
from gdm.errors import LimitError
from gdm.model.evidence import Findings

Pieces = list[tuple[slice, range]]

LEAST_EVIDENCE = 1e-200
_TASK_COST = 5e7
ROOM_BEFORE_SAMPLING = 2.5e8
"""Bytes, or four million nodes. Where shared events make a diagram larger, sampling them is the quicker way."""
_MOST_ROWS = 4_000_000
"""Components times rows, of a state whose evidence is a mixture."""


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
        if (possible := weights.any(axis=0)).any():
            values = sweep.run(rows, states[:, possible], buffers) * weights[:, possible]
            total[:, rows.start - first : rows.stop - first] += values.sum(axis=2)
    return total


def root_values(sweep: Sweeper) -> Floats:
    """The probability of each root in each row."""
    if (narrow := narrow_rows(sweep)) is None:
        return _whole_sweeps(sweep)
    total = np.empty((len(sweep.plan.roots), sweep.rows))
    total[:, narrow[0]] = narrow[1]
    if len(rest := np.setdiff1d(np.arange(sweep.rows), narrow[0])):
        total[:, rest] = _whole_sweeps(Sweeper(sweep.circuit.of_rows(rest), sweep.plan, sweep.piece))
    return total


def _whole_sweeps(sweep: Sweeper) -> Floats:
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


def probabilities(case: Case, options: Options, most_cost: float = MOST_COST, draws: range | None = None) -> Floats:
    """The probability of each of the case's gates, as (gate, draw)."""
    model, findings, gates, _ = case
    state, found = state_of(model, findings, draws), None
    if findings != Findings():
        with suppress(LimitError):  # the findings may well make the logic small enough
            found = _as_compiled(case, state, options.room, most_cost, draws)
    if found is None:
        circuit = circuit_of(state, model.gates, gates, findings.states)
        hasty = circuit.lifted and not circuit.sequences and options.engine in ("auto", "quick")
        found = state, _prepared(circuit, min(options.room, ROOM_BEFORE_SAMPLING) if hasty else options.room, most_cost)
    values = by_draw(root_values(found[1]), found[0])
    return given_evidence(values[:-1], values[-1])


def _prepared(circuit: Circuit, room: float, most_cost: float) -> Sweeper:
    """The sweep of a circuit. The modules of a lone fault tree are solved first."""
    if circuit.targets == 1:
        circuit = without_modules(circuit, lambda module: root_values(prepare(module, room, most_cost))[0])
    return prepare(circuit, room, most_cost)


def _as_compiled(
    case: Case, state: State, room: float, most_cost: float, draws: range | None
) -> tuple[State, Sweeper] | None:
    """The evidence as rows for the diagram of the case without it, unless a diagram of its own would cost less.

    The rows without the evidence stand beside the others while the circuit is made, so that it folds nothing away.
    """
    model, findings, gates, _ = case
    below = model.below(gates)
    mixture, prior = Mixture(state, below, findings.states), restricted(state_of(model, Findings(), draws), below)
    rows = state.present.shape[1]
    if (
        mixture.size > 1
        and mixture.size * rows * (len(prior.index) + len(prior.owner) + len(prior.present)) > _MOST_ROWS
    ):
        return None
    mixed = mixture.state()
    circuit = circuit_of(side_by_side(mixed, prior), model.gates, gates, {})
    sweep = _prepared(circuit.of_rows(slice(mixed.present.shape[1])), room, most_cost)
    return None if (sweep.rows - rows) * sweep.plan.cost > compile_cost(sweep.plan) else (mixed, sweep)


def cost_of(options: Options, case: Case) -> float:
    """The multiplications that one draw takes."""
    state = state_of(case.model, case.findings)
    sweep = prepare(circuit_of(state, case.model.gates, case.gates, case.findings.states), options.room)
    return sweep.plan.cost * sweep.rows
