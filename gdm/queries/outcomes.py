"""The figures that a design is judged by: its tops, sequences and end states, each under one name."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from gdm.engines.base import Z95, Solution
from gdm.model.resolved import AccidentSequence, Model, Number


class Outcomes(NamedTuple):
    systems: dict[str, Number]
    sequences: dict[str, Number]
    """The probability of each, once its initiator has occurred."""
    end_states: dict[str, Number]
    """Per year. One is left out if an initiator of it has no frequency."""


class Figure(NamedTuple):
    value: float
    interval: tuple[float, float] | None
    """95%, when sampled."""


def ratio(value: float, reference: float) -> float:
    """A quotient that is 1 where both are 0."""
    return value / reference if reference else math.inf if value else 1.0


def sequence_name(branch: AccidentSequence) -> str:
    return f"{branch.initiator}/{branch.name}"


def outcomes_of(model: Model, values: Mapping[str, Number]) -> Outcomes:
    """From the probabilities of a question's targets, which may be arrays of draws."""
    branches = [branch for branch in model.sequences if branch.gate in values]
    gates = {branch.gate for branch in branches}
    unknown = {branch.end_state for branch in branches if branch.frequency is None}
    end_states: dict[str, Number] = {}
    for branch in branches:
        if branch.end_state and branch.end_state not in unknown:
            end_states[branch.end_state] = (
                end_states.get(branch.end_state, 0.0) + branch.frequency * values[branch.gate]
            )
    systems = {name: value for name, value in values.items() if name not in gates}
    return Outcomes(systems, {sequence_name(branch): values[branch.gate] for branch in branches}, end_states)


def figures_of(model: Model, solution: Solution) -> Outcomes:
    """Each outcome as a `Figure`. The errors of an end state's sequences are added, as they need not be independent."""
    values = outcomes_of(model, {name: value.probability for name, value in solution.values.items()})
    errors = outcomes_of(model, {name: value.error or 0.0 for name, value in solution.values.items()})

    def figure(value: float, error: float) -> Figure:
        return Figure(value, (max(value - Z95 * error, 0.0), value + Z95 * error) if error else None)

    parts = zip(values, errors, strict=True)
    return Outcomes(*({name: figure(value, error[name]) for name, value in part.items()} for part, error in parts))
