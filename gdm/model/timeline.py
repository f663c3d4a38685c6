"""The moments at which a plant is solved, so that a result can be averaged over time.

The time is cut at every test, and where a repair makes it change fast. Each piece gets the nodes of a Gauss–Legendre
rule. A cycle of too many pieces gets evenly spaced moments instead.
"""

import math
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np

from gdm.model.resolved import BasicEvent, Model, Number, Timeline
from gdm.model.standby import Tests, schedules_of
from gdm.schema.values import Distribution, Rate, Tabulated

Law = Rate | Tabulated

_ORDERS = ((8, 2e3), (6, 1e5), (4, math.inf))
"""The nodes of each piece, up to so many pieces times components. n nodes are exact for 2n − 1 failures together."""
_MOST_MOMENTS, _FEWEST_MOMENTS, _MOST_NUMBERS = 40_000, 1_000, 4e6
"""The limit on moments lies between the first two, and keeps moments times components within the third."""
_LONGEST_CYCLE = 1e11
"""Hours. Up to here a float still places a moment within a second."""
_BEFORE, _AFTER = 1e-10, 1e-6
"""How close to the ends of a piece, as shares of it, the moments for the peak and the curve lie."""
_MOST_COMPARED = 200
"""Once so many moments may hold the peak, comparing the rest with them costs more than it saves."""
_GRADING = (0.5, 128)
"""After a test, the time is cut at each power of 4 hours that lies between these multiples of a time constant."""


def timeline_of(laws: Collection[Law], mission_time: float | None, components: int) -> Timeline:
    """The timeline of a plant with these laws. Without a `mission_time`, it is one settled cycle of all tests."""
    rates = [law for law in laws if isinstance(law, Rate)]
    offsets: dict[Tests | None, set[float]] = {None: set()}
    for law in rates:
        for tests in [*schedules_of(law), None]:
            offsets.setdefault(tests, set()).update(_offsets(law, tests, mission_time))
    offsets[None].update(time for law in laws if isinstance(law, Tabulated) for time, _ in law.over_time)
    schedules = [each for each in offsets if each]
    settled, span = mission_time is None, mission_time or _cycle([each.interval for each in schedules])
    rising = len(rates) == len(laws) and not any(law.repair_time or law.test_duration for law in rates)
    empty = Timeline(np.zeros(1), np.ones(1), span, settled, bool(schedules), rising)
    if not span:
        return empty
    most = int(min(max(_MOST_NUMBERS / max(components, 1), _FEWEST_MOMENTS), _MOST_MOMENTS))
    if (cuts := _cuts(offsets, span, settled, most // 6)) is None:
        return _evenly_spaced(empty, schedules, most // 2)
    starts, lengths = cuts[:-1, None], np.diff(cuts)[:, None]
    nodes, weights = _rule(next(order for order, limit in _ORDERS if len(starts) * components <= limit))
    ends = starts + lengths * [_AFTER, 1 - _BEFORE]
    ends[:, 1] = np.minimum(ends[:, 1], cuts[1:] * (1 - 1e-14))
    times = np.concatenate([(starts + lengths * nodes).ravel(), ends.ravel(), [] if settled else [span]])
    return replace(empty, times=times, weights=(lengths * weights).ravel() / span)


@cache
def _rule(order: int) -> tuple[Any, Any]:
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return (nodes + 1) / 2, weights / 2


def _cycle(intervals: list[float]) -> float:
    """The least common multiple, or 0 if there is no interval."""
    exact = [Fraction(each).limit_denominator(10_000) or Fraction(each) for each in intervals]
    if not exact:
        return 0.0
    whole = Fraction(math.lcm(*(each.numerator for each in exact)), math.gcd(*(each.denominator for each in exact)))
    return float(min(whole, Fraction(max(_LONGEST_CYCLE, *intervals))))


def _offsets(law: Rate, tests: Tests | None, mission_time: float | None) -> Iterator[float]:
    """Where to cut the time after each of these tests; or without `tests`, after the start of the mission."""
    duration, length = (tests.duration, tests.interval) if tests else (0.0, mission_time or 0.0)
    yield from (0.0, duration)
    rate = law.rate.mean if isinstance(law.rate, Distribution) else law.rate
    constants = [1 / rate] if rate * length > 1 else []
    constants += [law.repair_time] if law.repair_time and bool(tests) == bool(law.test_interval) else []
    for constant in constants:
        powers = range(
            math.ceil(math.log(_GRADING[0] * constant, 4)), math.floor(math.log(_GRADING[1] * constant, 4)) + 1
        )
        yield from (time for power in powers if (time := duration + 4.0**power) < length)


def _cuts(offsets: dict[Tests | None, set[float]], span: float, settled: bool, most: int) -> Any:
    """The ends of the pieces, or None if there are more than `most`."""
    cuts = np.array([0.0, span, *offsets[None]])
    for tests in filter(None, offsets):
        if span / tests.interval > most or len(cuts) > most:
            return None
        first = tests.first % tests.interval - tests.interval if settled else tests.first
        starts = first + tests.interval * np.arange(max(math.ceil((span - first) / tests.interval), 0))
        cuts = np.union1d(cuts, starts[:, None] + list(offsets[tests]))
    cuts = np.unique(np.clip(cuts, 0, span))
    cuts = cuts[np.append(True, np.diff(cuts) > 1e-12 * span)]
    return cuts if len(cuts) <= most else None


def _evenly_spaced(empty: Timeline, schedules: list[Tests], count: int) -> Timeline:
    """About `count` evenly spaced moments, in the number that meets the tests most evenly: a lattice rule."""
    grids = [(np.arange(each) + 0.5) * empty.span / each for each in range(count, count + 60)]
    scores = []
    for times in grids:
        phases = np.array([(times - each.first) / each.interval % 1 for each in schedules]).reshape(-1, len(times))
        scores.append(
            [*phases.mean(axis=1), *(phases**4).mean(axis=1), (phases.mean(axis=0) ** 4).mean() if schedules else 0]
        )
    times = grids[int(np.abs(scores - np.median(scores, axis=0)).sum(axis=1).argmin())]
    every = np.append(times, [] if empty.settled else [empty.span])
    return replace(empty, times=every, weights=np.full(len(times), 1 / len(times)), exact=False, rising=False)


def with_numbers(model: Model, change: Callable[[Any], Number]) -> Model:
    """The model with each array of probabilities changed. It has no timeline."""

    def new(number: Number) -> Number:
        return change(number) if isinstance(number, np.ndarray) else number

    def each_of(numbers: Any) -> dict[Any, Number]:
        return {key: new(number) for key, number in numbers.items()}

    components = {
        name: BasicEvent(
            new(unit.independent), tuple(type(way)(*way[:2], *map(new, way[2:])) for way in unit.susceptibilities)
        )
        for name, unit in model.components.items()
    }
    return replace(
        model,
        components=components,
        shared=tuple(each._replace(probability=new(each.probability)) for each in model.shared),
        influences={name: each._replace(probability=new(each.probability)) for name, each in model.influences.items()},
        large_groups=tuple(
            each._replace(alone=each_of(each.alone), orders=each_of(each.orders)) for each in model.large_groups
        ),
        exclusive=tuple(each._replace(chances=each_of(each.chances)) for each in model.exclusive),
        timeline=None,
    )


def at_moment(model: Model, moment: int) -> Model:
    """The model of plain numbers that holds at one of the timeline's moments."""
    return with_numbers(model, lambda values: float(values[moment % len(values)]))


def averaged(model: Model) -> Model:
    """The model with each number at its average. It serves to show them: a result from it would be too low."""
    if model.timeline is None:
        return model
    weights = model.timeline.weights
    return with_numbers(model, lambda values: float(values[: len(weights)] @ weights if values[1:].size else values[0]))


def as_stated(model: Model) -> Model:
    """The model of plain numbers that a plant is listed with: the averages, or those at the end of its mission."""
    return at_moment(model, -1) if model.timeline and not model.timeline.settled else averaged(model)


def peak_moments(model: Model, gates: Collection[str], moments: Any) -> Any:
    """The moments, of those given, at which a gate can be at its highest without findings. The last always stays.

    Without NOT and XOR, no gate is likelier at a moment at which no event is. So a moment is dropped if another has
    every probability at least as high. That is not so plain where a cause's own numbers vary, and then all stay.
    """
    ways = [number for unit in model.components.values() for way in unit.susceptibilities for number in way[2:]]
    ways += [each.probability for each in model.influences.values()]
    kinds = {model.gates[name].kind for name in model.below(gates) & model.gates.keys()}
    if model.exclusive or kinds & {"not", "xor"} or any(isinstance(number, np.ndarray) for number in ways):
        return moments
    varying: list[Any] = [np.zeros(len(moments))]

    def noted(values: Any) -> Number:
        varying.append(values.take(moments % len(values)))
        return 0.0

    with_numbers(model, noted)
    chances, kept = np.unique(varying, axis=0).T, list[int]()
    for place in np.argsort(-chances.sum(axis=1)).tolist():
        if len(kept) > _MOST_COMPARED or not (chances[kept] >= chances[place]).all(axis=1).any():
            kept.append(place)
    return moments[sorted({*kept, len(moments) - 1})]
