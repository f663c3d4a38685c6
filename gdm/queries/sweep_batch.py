"""All the points of a sweep over the strengths of features, as the draws of one model."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from gdm.engines.base import Answer, Options, Solution
from gdm.engines.choice import AGREEMENT, solve_exactly
from gdm.errors import InputError, LimitError, Where
from gdm.model.numbers import Numbers
from gdm.model.overrides import with_values
from gdm.model.resolve import resolve
from gdm.model.resolved import Number
from gdm.queries.question import Question
from gdm.schema.plant import Plant
from gdm.schema.values import Distribution

Point = tuple[Where, float]


class _OneAtATime(Numbers):
    """Each draw has one parameter at a point of its sweep. The last draw has them all as they usually are."""

    point = False

    def __init__(self, usual: Mapping[Where, float], points: Sequence[Point]) -> None:
        self.count = len(points) + 1
        self.moved: Any = np.zeros(self.count, bool)
        self.unused, self._draws = set(usual), {where: np.full(self.count, value) for where, value in usual.items()}
        for place, (where, value) in enumerate(points):
            self._draws[where][place] = value

    def draw(self, distribution: Distribution, where: Where) -> Number:
        self.unused.discard(where)
        return self._draws.get(where, distribution.mean)

    def adjusted(self, draws: Any, where: Where) -> None:
        self.moved |= draws


def solved_together(
    plant: Plant,
    question: Question,
    baseline: Solution,
    usual: Mapping[Where, float],
    points: Sequence[Point],
    options: Options,
) -> dict[Point, Solution]:
    """The solutions at those points that a batch gives exactly. The caller solves the others one by one.

    `usual` has the plant's own value of each parameter, which is the strength or the probability of a feature.
    """
    model = question.model
    if not points or model.kind != "gdm" or model.timeline or model.calibration.causes or model.calibration.reaches:
        return {}
    if not baseline.exact or options.engine in ("network", "sample"):
        return {}
    numbers = _OneAtATime(usual, points)
    try:
        drawn = with_values(plant, [(where, {"uniform": [0, 1]}) for where in usual])
        found = solve_exactly(resolve(drawn, numbers), question.evidence, question.gates, options)
    except (InputError, LimitError):
        return {}
    if numbers.unused or not all(
        math.isclose(values[-1], baseline.answers[gate].value, rel_tol=AGREEMENT) for gate, values in found.items()
    ):
        return {}
    return {
        point: Solution({gate: Answer.exactly(float(values[place])) for gate, values in found.items()}, baseline.engine)
        for place, point in enumerate(points)
        if not numbers.moved[place]
    }
