"""From the values of a file to numbers: their means, or one array of draws each."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gdm.errors import Problem, Where
from gdm.model.mapping import map_counts
from gdm.model.parameters import Given
from gdm.model.resolved import Number, Timeline, either
from gdm.model.standby import exponential, interpolated, unavailability
from gdm.model.timeline import Law, timeline_of
from gdm.schema.plant import Plant
from gdm.schema.values import Distribution, Rate, Tabulated, Value


class Numbers:
    """Gives point values. An analysis of uncertainty overrides `draw`, `counts`, `factors` and `adjusted`."""

    point = True
    """Whether parameters that cannot hold together are refused. If not, they are moved to the nearest that can."""
    count = 1
    """Of the draws."""
    times: Any = None
    """If set, a probability that depends on time has a value at each of these."""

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


class OverTime(Numbers):
    """Other numbers at every moment of a timeline. `moved` then tells where parameters did not hold together."""

    point = False

    def __init__(self, numbers: Numbers, timeline: Timeline) -> None:
        self._numbers, self._moments = numbers, len(timeline.times)
        self.times = np.tile(timeline.times, numbers.count)
        self.moved: dict[Where, Any] = {}

    def _lasting(self, number: Number) -> Number:
        return np.repeat(number, self._moments) if isinstance(number, np.ndarray) else number

    def draw(self, distribution: Distribution, where: Where) -> Number:
        return self._lasting(self._numbers.draw(distribution, where))

    def counts(self, events: Sequence[float], demands: float, where: Where) -> tuple[Number, Number]:
        total, doubles = self._numbers.counts(events, demands, where)
        return self._lasting(total), self._lasting(doubles)

    def shared(self, stated: Number, members: Sequence[Given], ceiling: Number) -> Number:
        return self._numbers.shared(stated, members, ceiling)

    def factors(self, parameters: Sequence[float], where: Where, *, counted: bool = False) -> list[Number]:
        return [self._lasting(each) for each in self._numbers.factors(parameters, where, counted=counted)]

    def adjusted(self, draws: Any, where: Where) -> None:
        self.moved[where] = self.moved.get(where, False) | draws


def failures(events: Sequence[float]) -> float:
    """The number of component failures in counts of events by order."""
    return sum(order * count for order, count in enumerate(events, 1))


def pair_counts(events: Sequence[float]) -> tuple[float, float]:
    """Counts of single and double failures, mapped down to a group of two."""
    single, double = events if len(events) == 2 else map_counts(events, 2).tolist()
    return single, double


class Context:
    """What the steps of resolving one plant have in common: its numbers, and what they find wrong."""

    def __init__(self, plant: Plant, numbers: Numbers | None = None, unread: frozenset[Where] = frozenset()) -> None:
        self.numbers = numbers or Numbers()
        self.mission_time, self.settled = plant.mission_time, plant.average_over == "cycle"
        self.laws: dict[Law, Where] = {}
        """The values that change with time, each with the first place that has it."""
        self._known: dict[Law, Number] = {}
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
        if isinstance(value, Rate | Tabulated):
            chance = self._known.get(value)
            chance = self._over_time(value, where) if chance is None else chance
            return chance if np.ndim(chance) else float(chance)
        return self.numbers.draw(value, where) if isinstance(value, Distribution) else value

    def _over_time(self, law: Law, where: Where) -> Number:
        """A law's values at the numbers' times. Without any, its average over the cycle or its last value."""
        if isinstance(law, Tabulated):
            self.laws.setdefault(law, where)
            if self.settled:
                self.error(where, f"{where[1]}: over_time has no test cycle.", "Add average_over: mission.")
            return interpolated(law, self._mission(where))
        rate = self.value(law.rate, (*where, "rate"))
        on_demand = 0.0 if law.on_demand is None else self.probability(law.on_demand, (*where, "on_demand"))
        coverage = 1.0 if law.coverage is None else self.probability(law.coverage, (*where, "coverage"))
        if law.varies or not (self.settled or law.mission_time):
            self.laws.setdefault(law, where)
        if not law.varies:
            return either(on_demand, exponential(rate, law.mission_time or self._mission(where)))
        if not self.settled or self.numbers.times is not None:
            times = self.numbers.times if self.settled else self._mission(where)
            down = unavailability(law, rate, coverage, times, settled=self.settled)
        else:
            own = timeline_of([law], None, 1)
            rates, shares = (np.asarray(each)[..., None] for each in (rate, coverage))
            down = unavailability(law, rates, shares, own.times[: len(own.weights)], settled=True) @ own.weights
        chance = either(on_demand, down)
        if not any(isinstance(each, Distribution) for each in (law.rate, law.on_demand, law.coverage)):
            self._known[law] = chance
        return chance

    def _mission(self, where: Where) -> Number:
        """The time for which the plant has run."""
        self.timed = True
        if self.mission_time is None:
            self.error(where, f"{where[1]}: a rate needs a mission time.", "Add mission_time, in hours.")
        return (self.mission_time or 1.0) if self.settled or self.numbers.times is None else self.numbers.times

    def probability(self, value: Value, where: Where) -> Number:
        """As `value`, but a draw from the tail of a lognormal stops at 1."""
        number = self.value(value, where)
        return np.minimum(number, 1.0) if isinstance(number, np.ndarray) else number
