"""From the values of a file to numbers: their means, or one array of draws each."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gdm.errors import Problem, Where
from gdm.model.mapping import map_counts
from gdm.model.parameters import Given
from gdm.model.resolved import Number
from gdm.schema.values import Distribution, Rate, Value


class Numbers:
    """Gives point values. An analysis of uncertainty overrides `draw`, `counts`, `factors` and `adjusted`."""

    point = True
    """Whether parameters that cannot hold together are refused. If not, they are moved to the nearest that can."""

    def draw(self, distribution: Distribution, where: Where) -> Number:
        """The number for an uncertain value. `where` is the same for all components of a type."""
        return distribution.mean

    def counts(self, events: Sequence[float], demands: float, where: Where) -> tuple[Number, Number]:
        """Q_t, and the share of double failures among the events of a pair."""
        single, double = pair_counts(events)
        return failures(events) / demands, double / (single + double) if double else 0.0

    def shared(self, stated: Number, members: Sequence[Given], ceiling: Number) -> Number:
        """For draws: the probability of a shared condition, which need not suit every member as it is stated."""
        return stated

    def factors(self, parameters: Sequence[float], where: Where, *, counted: bool = False) -> list[Number]:
        """Alpha factors from the parameters of their Dirichlet distribution, or from events that were `counted`."""
        return [each / sum(parameters) for each in parameters]

    def adjusted(self, draws: Any, where: Where) -> None:
        """Told, as an array of booleans, which draws were moved."""


def failures(events: Sequence[float]) -> float:
    """The number of component failures in counts of events by order."""
    return sum(order * count for order, count in enumerate(events, 1))


def pair_counts(events: Sequence[float]) -> tuple[float, float]:
    """Counts of single and double failures, mapped down to a group of two."""
    single, double = events if len(events) == 2 else map_counts(events, 2).tolist()
    return single, double


class Context:
    """What the steps of resolving one plant have in common: its numbers, and what they find wrong."""

    def __init__(self, numbers: Numbers, mission_time: float | None, unread: frozenset[Where]) -> None:
        self.numbers = numbers
        self.mission_time = mission_time
        self.unread = unread
        """Entries that were refused before, and so are missing from the plant."""
        self.timed = False
        """Whether a number has needed the mission time."""
        self.errors: list[Problem] = []
        self.warnings: list[Problem] = []

    def error(self, where: Where, message: str, remedy: str = "") -> None:
        self.errors.append(Problem(message, remedy, where))

    def warn(self, where: Where, message: str) -> None:
        self.warnings.append(Problem(message, "", where))

    def value(self, value: Value, where: Where) -> Number:
        """The number that a value stands for. All that name one figure of the library have the same draws."""
        if isinstance(value, Distribution) and value.library:
            where = ("library", value.library)
        if isinstance(value, Rate):
            self.timed = True
            if self.mission_time is None:
                self.error(where, f"{where[1]}: a rate needs a mission time.", "Add mission_time, in hours.")
            chance = -np.expm1(-self.value(value.rate, (*where, "rate")) * (self.mission_time or 1.0))
            return chance if chance.ndim else float(chance)
        return self.numbers.draw(value, where) if isinstance(value, Distribution) else value

    def probability(self, value: Value, where: Where) -> Number:
        """As `value`, but a draw from the tail of a lognormal stops at 1."""
        number = self.value(value, where)
        return np.minimum(number, 1.0) if isinstance(number, np.ndarray) else number
