"""The units of time that a model declares, carried through its expressions.

A value stays in the unit in which it was written until it meets another known unit. A bare number has no unit: it
is taken for hours, or per hour, unless it meets a declared unit of another size, where it could mean either.
"""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

YEAR = 8760.0
"""Hours."""
_FIT = 1e9
"""A FIT is one failure in this many hours."""
_HOURS = {
    spelling: hours
    for spellings, hours in (
        ("s sec second", 1 / 3600),
        ("min minute", 1 / 60),
        ("h hr hour", 1.0),
        ("d day", 24.0),
        ("week", 168.0),
        ("month", YEAR / 12),
        ("a y yr year", YEAR),
    )
    for spelling in spellings.split()
}
_PLAIN = ("", "bool", "int", "float", "demands", "demands-1")
_SPELLING = re.compile(r"(?P<per>1?/|per[-_]?)?(?P<word>[a-z]+?)s?(?P<inverse>\^?-1)?")
_BY_HAND = 0.01
"""A bare factor this close to one that converts the unit, as 8766 is to 8760, is the author's own conversion."""
_MOST_FACTOR = 1000.0
"""A bare factor beyond this, or its inverse, may well hold a conversion: 4380 is half a year."""

_LAW_POWERS = {"exponential": (-1, 1), "GLM": (0, -1, -1, 1), "Weibull": (1, 0, 1, 1)}
"""The power of time in each argument of a built-in law."""
_PERIODIC_POWERS = {4: (-1, 1, 1, 1), 5: (-1, -1, 1, 1, 1), 11: (-1, -1, -1, 1, 1, 0, 1, 0, 0, 0, 1)}


class UnitError(Exception):
    """The units of an expression leave its value in doubt."""


class Unit(NamedTuple):
    """A power of time."""

    power: float
    scale: float = 1.0
    """What multiplies a value to put it in that power of hours."""
    declared: bool = False
    """Whether it comes from a declared unit other than hours."""
    doubtful: bool = False
    """Whether a bare factor may have converted it already."""

    @property
    def foreign(self) -> bool:
        """Whether the value would be wrong if it were taken for hours."""
        return self.declared and not math.isclose(self.scale, 1)


HOURS, YEARS = Unit(1), Unit(1, YEAR, declared=True)
PER_YEAR = Unit(-1, 1 / YEAR, declared=True)


def unit_named(text: str) -> Unit | None:
    """The unit that an attribute names, or None if it is no unit of time.

    >>> unit_named("years-1") == unit_named("per year") == PER_YEAR, unit_named("days").scale, unit_named("demands")
    (True, 24.0, None)
    """
    found = _SPELLING.fullmatch("".join(text[:40].lower().split()))
    if found and found["word"] == "fit":
        return Unit(-1, 1 / _FIT, declared=True)
    if not found or (hours := _HOURS.get(found["word"])) is None:
        return None
    power = -1 if found["per"] or found["inverse"] else 1
    return Unit(power, hours**power, declared=hours != 1)


def is_known(text: str) -> bool:
    """Whether an attribute names a unit of time, or says that the value has none."""
    return text.lower() in _PLAIN or unit_named(text) is not None


def conversion(unit: Unit, target: Unit) -> float:
    """What multiplies a value to put it in the target's unit."""
    if unit.power != target.power:
        raise UnitError("its units do not fit together")
    if math.isclose(unit.scale, target.scale):
        return 1.0
    if unit.doubtful:
        raise UnitError("a bare factor in it may or may not convert the unit")
    return unit.scale / target.scale


def operands(tag: str, values: Sequence[float], units: Sequence[Unit | None]) -> tuple[list[float], Unit | None]:
    """For an operation: what multiplies each argument first, and the unit of the result."""
    as_written = [1.0] * len(values)
    if not any(units):
        return as_written, None
    if tag in ("mul", "div"):
        return as_written, _product(values, units, [1] + [1 if tag == "mul" else -1] * (len(values) - 1))
    if tag in ("sqrt", "pow") and units[0] and units[0].power and not any(units[1:]):
        exponent = 0.5 if tag == "sqrt" else values[1]
        return as_written, units[0]._replace(power=units[0].power * exponent, scale=units[0].scale ** exponent)
    if tag in ("neg", "abs") or (tag in ("ceil", "floor") and units[0] and units[0].power):
        return as_written, units[0]
    if tag in ("add", "sub", "min", "max", "mean", "mod", "uniform-deviate", "normal-deviate"):
        return _alike(values, units)
    if tag in ("eq", "df", "lt", "gt", "leq", "geq"):
        return _alike(values, units)[0], None
    if tag == "lognormal-deviate" and len(values) == 3:  # the mean has the unit
        return as_written, units[0]
    if tag == "histogram":  # the bounds have it
        return as_written, units[1]
    if tag == "gamma-deviate":  # the scale has
        return as_written, units[1]
    powers = _PERIODIC_POWERS.get(len(values)) if tag == "periodic-test" else _LAW_POWERS.get(tag)
    return _in_hours(values, units, powers or [0] * len(values)), None


def _product(values: Sequence[float], units: Sequence[Unit | None], signs: Sequence[int]) -> Unit:
    known = [(unit, sign) for unit, sign in zip(units, signs, strict=True) if unit]
    bare = [abs(value) ** sign for value, unit, sign in zip(values, units, signs, strict=True) if value and not unit]
    product = Unit(
        sum(unit.power * sign for unit, sign in known),
        math.prod(unit.scale**sign for unit, sign in known),
        any(unit.declared for unit, _ in known),
        any(unit.doubtful for unit, _ in known),
    )
    for factor in (math.prod(bare), *bare) if bare else ():
        for hours in (1.0, YEAR, _FIT, *[24.0] * product.foreign):  # by way of days, as in /365/24
            needed = product.scale / hours**product.power
            if not math.isclose(needed, 1) and math.isclose(factor, needed, rel_tol=_BY_HAND):
                return product._replace(scale=hours**product.power)
    return product if 1 / _MOST_FACTOR <= math.prod(bare) <= _MOST_FACTOR else product._replace(doubtful=True)


def _alike(values: Sequence[float], units: Sequence[Unit | None]) -> tuple[list[float], Unit | None]:
    """Arguments that must be in one unit. A bare number is in that of the others, if they agree."""
    known = [unit for unit in units if unit]
    if all(unit.power == 0 for unit in known):
        return _in_hours(values, units, [0] * len(values)), None
    if not any(unit.foreign for unit in known):
        return [1.0] * len(values), known[0]
    target = next(unit for unit in known if unit.foreign)
    factors = [conversion(unit, target) if unit else 1.0 for unit in units]
    if any(value and not unit for value, unit in zip(values, units, strict=True)):
        raise UnitError("one argument has a declared unit other than hours, and another has none")
    return factors, target._replace(doubtful=any(unit.doubtful for unit in known))


def _in_hours(values: Sequence[float], units: Sequence[Unit | None], powers: Sequence[int]) -> list[float]:
    """What multiplies each argument to put it in its power of hours."""
    foreign = [bool(unit and unit.foreign) for unit in units]
    timed = any(is_foreign and power for is_foreign, power in zip(foreign, powers, strict=True))
    factors = []
    for value, unit, power, is_foreign in zip(values, units, powers, foreign, strict=True):
        if not value or not (is_foreign or (timed and power)):
            factors.append(1.0)
        elif unit is None or (unit.power and not power):
            raise UnitError("one value has a declared unit other than hours, and the one that it needs has none")
        else:
            factors.append(conversion(unit, Unit(power)))
    return factors
