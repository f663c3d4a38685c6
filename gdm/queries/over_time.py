"""The course of a plant's results over time, where it has tests or repair."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from gdm.engines.base import MAX_MEMORY, Options, Solution
from gdm.engines.choice import Floats, solve, solve_exactly
from gdm.errors import ImpossibleEvidenceError, InputError, LimitError, Problem
from gdm.model.resolved import Timeline
from gdm.model.timeline import at_moment, peak_moments, with_numbers
from gdm.queries.question import Question, Tops, leading_targets, pose_given
from gdm.schema.event import Event
from gdm.schema.plant import Plant
from gdm.schema.results import Averaging, Curves, Estimate

SIL_LIMITS = (1e-1, 1e-2, 1e-3, 1e-4)
"""The PFDavg that SIL 1 to 4 must stay below, in low demand mode (IEC 61508-1, table 2)."""
_TRIED = 3
"""Moments at which a plant is solved for its peak, where not all of them can be solved exactly."""


def sil_of(average: float) -> int:
    """The band of a PFDavg, or 0 for none.

    >>> sil_of(1.3e-3), sil_of(1e-3), sil_of(0.2)
    (2, 2, 0)
    """
    return sum(average < limit for limit in SIL_LIMITS)


def averaging_of(timeline: Timeline) -> Averaging:
    return Averaging(over="cycle" if timeline.settled else "mission", hours=timeline.span)


def _at(question: Question, moments: Any, options: Options) -> dict[str, Floats]:
    """The probability of each gate at each of some moments, given the evidence."""
    model = with_numbers(question.model, lambda values: values.take(moments % len(values)))
    found = solve_exactly(model, question.evidence, question.gates, options)
    return {gate: np.broadcast_to(values, len(moments)) for gate, values in found.items()}


class Extremes:
    """The gates of a question at the moments at which a peak can lie, and at the end of a mission."""

    def __init__(self, question: Question, timeline: Timeline, solution: Solution, options: Options) -> None:
        self.timeline, self.warnings = timeline, list[str]()
        self._rated = timeline.tested and not question.words
        self._values: dict[str, Floats] = {}
        moments = np.arange(len(timeline.weights) if timeline.rising else 0, len(timeline.times))
        moments = moments if question.words else peak_moments(question.model, question.gates, moments)
        with suppress(ImpossibleEvidenceError):
            with suppress(LimitError):
                self._values = _at(question, moments, options) if solution.exact else {}
            if not self._values and question.gates:
                self._values = self._roughly(question, moments, options.promptly())
        if not self._values and question.gates:
            self.warnings.append("there is no peak, since at some moments the findings cannot be true.")

    def _roughly(self, question: Question, moments: Any, options: Options) -> dict[str, Floats]:
        """The gates' probabilities at the few moments at which most components are down."""
        model = question.model
        down = sum(model.components[name].probability for name in model.below(question.gates) & model.components.keys())
        worst = moments[np.argsort(-np.broadcast_to(down, self.timeline.times.shape)[moments])[:_TRIED]].tolist()
        if len(moments) > _TRIED:
            self.warnings.append(f"the peak is the highest of {_TRIED} likely moments, so it may be too low.")
        worst += [] if self.timeline.settled else [-1]
        found = [solve(at_moment(model, each), question.evidence, question.gates, options).answers for each in worst]
        return {gate: np.array([each[gate].value for each in found]) for gate in question.gates}

    def fields(self, weights: Mapping[str, float], average: float, *, per_year: bool, top: bool) -> dict[str, Any]:
        """The fields that time adds to an `Estimate` of a weighted sum of gates. Only a `top` has a SIL band."""
        found: dict[str, Any] = {"average": average, "sil": sil_of(average) if top and self._rated else None}
        if self._values:
            values = sum((weight * self._values[gate] for gate, weight in weights.items()), np.zeros(1))
            found["peak"] = max(float(values.max()), average)
            found |= {} if per_year or self.timeline.settled else {"probability": float(values[-1])}
        return found


def curves(
    plant: Plant, event: Event | None = None, *, top: Tops = None, model: str = "gdm", max_memory: float = MAX_MEMORY
) -> Curves:
    """Follow each target over the test cycle or the mission.

    Args:
        plant: The plant, as `load` or `example` gives it.
        event: What has been observed. The results are then conditional on it.
        top: The target or targets, as for `quantify`. The default is the plant's own.
        model: `"gdm"`, or a conventional model, as for `quantify`.
        max_memory: The most memory to use, in bytes.

    Returns:
        The value of each target at each time, with its average and its peak.

    Raises:
        InputError: If nothing in the plant is tested or repaired, or a name is wrong.
        LimitError: If no exact solution fits in memory.

    Examples:
        >>> import gdm
        >>> result = curves(gdm.example("safety-loop"))
        >>> result.averaging.hours, f"{max(result.values['sif']):.3e}"
        (8760.0, '2.815e-03')
    """
    question, options = pose_given(plant, event, top=top, model=model), Options("diagram", max_memory=max_memory)
    if (timeline := question.model.timeline) is None:
        remedy = "Give a component a probability such as {rate: 1e-5, test_interval: 730}."
        raise InputError(Problem("Nothing in this plant is tested or repaired, so it has no curve.", remedy))
    if not (targets := leading_targets(question)):
        raise InputError(Problem("The plant has no top or end state to follow.", "Name a target with --top."))
    question = question._replace(gates=tuple(dict.fromkeys(gate for each in targets for gate in each.gates)))
    moments, solution = np.argsort(timeline.times), solve(*question[:3], options)
    found, extremes = _at(question, moments, options), Extremes(question, timeline, solution, options)
    values, systems = dict[str, Any](), {}
    for target in targets:
        weights = target.weights(question.model)
        values[target.name] = sum((w * found[gate] for gate, w in weights.items()), np.zeros(len(moments))).tolist()
        average = sum(weight * solution.answers[gate].value for gate, weight in weights.items())
        fields = {"probability": None, "frequency" if target.per_year else "probability": average}
        fields |= extremes.fields(weights, average, per_year=target.per_year, top=target.kind == "gate")
        systems[target.name] = Estimate.model_validate(fields)
    return Curves(
        plant=question.model.name,
        evidence=question.words,
        labels=question.labels,
        averaging=averaging_of(timeline),
        times=timeline.times[moments].tolist(),
        values=values,
        systems=systems,
        warnings=question.warnings,
    )
