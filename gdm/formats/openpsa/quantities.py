"""The value of an expression, the form in which a plant file can hold it, and its course over the mission."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from gdm.errors import Problem
from gdm.formats.openpsa import laws
from gdm.formats.openpsa.elements import Element
from gdm.formats.openpsa.units import Unit
from gdm.model.standby import Tests

MISSION = {"mission": None}
"""The form of the mission time, and of any multiple of it."""
_MOST_POINTS = 5000
_TOLERANCE = 2e-5
"""How far a table may stray from its expression, as a share of the highest value."""
_FIRST_PIECES, _FINEST = 8, 1e-9
"""A table starts from this many equal pieces, and halves none that is shorter than this share of the mission."""


class Quantity(NamedTuple):
    """The value of an expression."""

    mean: float
    form: Any = None
    """The distribution or rate that a plant file would hold, if that is more than the mean."""
    deviate: Element | None = None
    """The deviate that it depends on, or one of them."""
    course: Callable[[float], float] | None = None
    """If it depends on the mission time: its value at any time."""
    fault: Problem | None = None
    """Why it has no value. That matters only if it is used."""
    unit: Unit | None = None
    tests: frozenset[Tests | None] = frozenset()
    """The tests during the mission that it depends on, and None for repair without tests."""
    partial: bool = False
    """Whether its form leaves some deviate out."""

    @property
    def timed(self) -> bool:
        return self.course is not None

    def at(self, time: float) -> float:
        return self.course(time) if self.course else self.mean

    def times(self, factor: float, unit: Unit | None = None) -> "Quantity":
        """The same quantity in another unit."""
        course = self.course if factor == 1 else course_of(lambda value: value * factor, [self])
        return self._replace(mean=self.mean * factor, form=scaled(self.form, factor), unit=unit, course=course)


def scaled(form: Any, factor: float) -> Any:
    """The form of a positive multiple, if it has one."""
    return form if factor == 1 or form in (None, MISSION) else laws.scaled(form, factor)


def course_of(function: Callable[..., Any], arguments: Sequence[Quantity]) -> Callable[[float], float] | None:
    """The course over time of a function of the arguments. It keeps its last value, as it may be used often."""
    if not any(each.timed for each in arguments):
        return None
    return lru_cache(1)(lambda time: float(function(*(each.at(time) for each in arguments))))


def rate_form(tag: str, arguments: Sequence[Quantity], mission_time: float) -> dict[str, Any] | None:
    """A built-in law over the mission as the `rate` of a plant file, if it can be one."""
    *numbers, time = arguments
    rate = numbers[tag == "GLM"]
    if time.form != MISSION or any(each.timed for each in numbers) or "rate" in (rate.form or ()):
        return None
    share = time.mean / mission_time
    whole = math.isclose(share, 1)
    spread = rate.times(1.0 if whole else share)
    keys = {"rate": spread.form or spread.mean}
    if tag == "exponential":
        return keys if spread.form or not rate.deviate else None
    if not whole:
        return None
    if tag == "GLM":
        at_start, _, repair = (each.mean for each in numbers)
        keys |= {"failed_at_start" if repair else "on_demand": at_start} if at_start else {}
        return keys | ({"repair_time": 1 / repair} if repair else {})
    keys = laws.tested_item(*(each.mean for each in numbers)) | keys
    return None if keys.get("repair_time", 0) > 1e100 else keys


def tests_of(tag: str, arguments: Sequence[Quantity], mission_time: float) -> frozenset[Tests | None]:
    """The tests that the result of an operation depends on."""
    found = frozenset[Tests | None]().union(*(each.tests for each in arguments))
    if tag not in ("GLM", "periodic-test") or not arguments[-1].timed:
        return found
    if tag == "GLM":
        return found | {None} if arguments[2].mean else found
    keys, pace = laws.tested_item(*(each.mean for each in arguments[:-1])), arguments[-1].mean / mission_time or 1.0
    return found | {Tests(*(keys.get(key, 0.0) / pace for key in ("first_test", "test_interval", "test_duration")))}


def tabulated(quantity: Quantity, mission_time: float, most: int) -> list[list[float]] | None:
    """Points between which a probability is nearly straight, or None if it takes more than `most` or has no value."""
    cuts, most = {mission_time * step / _FIRST_PIECES for step in range(_FIRST_PIECES + 1)}, min(most, _MOST_POINTS)
    for first, interval, duration in filter(None, quantity.tests):
        if (count := (mission_time - first) / interval) > most / 4:
            return None
        cuts.update(first + step * interval + each for step in range(math.ceil(count)) for each in (0, duration))
    inside = _FINEST * mission_time / 100
    try:
        pieces = [
            [start, quantity.at(start + inside), end, quantity.at(end - inside)]
            for start, end in pairwise(sorted(each for each in cuts if each <= mission_time))
        ][::-1]
        allowed, points = _TOLERANCE * max(max(each[1::2]) for each in pieces), list[list[float]]()
        while pieces and len(pieces) + len(points) < most:
            start, first, end, last = pieces.pop()
            value = quantity.at(middle := (start + end) / 2)
            if abs(value - (first + last) / 2) > allowed and end - start > _FINEST * mission_time:
                pieces += [[middle, value, end, last], [start, first, middle, value]]
            else:
                jumps = not points or abs(points[-1][1] - first) > allowed / 10
                points += [[start, first]] * jumps + [[end, last]]
    except (ArithmeticError, ValueError, RecursionError):
        return None
    if pieces or not all(0 <= value <= 1 for _, value in points):
        return None
    return [
        *points[: -1 if math.isclose(points[-1][1], quantity.mean, rel_tol=1e-4) else None],
        [mission_time, quantity.mean],
    ]
