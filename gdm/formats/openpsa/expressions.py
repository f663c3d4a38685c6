"""The values of parameters and expressions.

A value is that of the expression at the means of its deviates, as the format prescribes. A deviate, a multiple of
one, and an exponential law over the mission also keep their form, since a plant file can hold it.
"""

import math
import re
from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

from gdm.errors import InputError, Problem
from gdm.formats.draft import Draft
from gdm.formats.openpsa import laws, units
from gdm.formats.openpsa.definitions import Definition, Definitions
from gdm.formats.openpsa.elements import Element
from gdm.formats.openpsa.grammar import truth
from gdm.formats.openpsa.units import Unit, UnitError

_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_STATE_UNITS = 'Give each time and rate as a parameter with a unit, such as unit="years", or state all in hours.'
_MISSION = {"mission": None}
"""The form of the mission time, and of any multiple of it."""


class Quantity(NamedTuple):
    """The value of an expression."""

    mean: float
    form: Any = None
    """The distribution or rate that a plant file would hold, if that is more than the mean."""
    deviate: Element | None = None
    """The deviate that it depends on, or one of them."""
    timed: bool = False
    """Whether it depends on the mission time."""
    fault: Problem | None = None
    """Why it has no value. That matters only if it is used."""
    unit: Unit | None = None

    def times(self, factor: float, unit: Unit | None = None) -> "Quantity":
        """The same quantity in another unit."""
        return self._replace(mean=self.mean * factor, form=_scaled(self.form, factor), unit=unit)


def _scaled(form: Any, factor: float) -> Any:
    """The form of a positive multiple, if it has one."""
    return form if factor == 1 or form in (None, _MISSION) else laws.scaled(form, factor)


class Situation(NamedTuple):
    """Where a walk through an event tree stands."""

    initiator: str
    states: Mapping[str, str]


def parse_number(text: str) -> float | None:
    """A finite number as XML writes it.

    >>> parse_number("1.0E-3"), parse_number("0,5"), parse_number("1_0")
    (0.001, None, None)
    """
    return float(text) if len(text) < 400 and _NUMBER.fullmatch(text) and math.isfinite(float(text)) else None


def parse_count(element: Element, attribute: str) -> int:
    """An attribute that must be a whole number."""
    if not re.fullmatch(r"\+?[0-9]{1,9}", element[attribute]):
        message = f'{attribute}="{element[attribute][:80]}" is not a count.'
        raise InputError(element.problem(message, "Give a whole number, such as 2."))
    return int(element[attribute])


def _faulty(element: Element, message: str, remedy: str) -> Quantity:
    return Quantity(math.nan, fault=element.problem(message, remedy))


def _converted(quantity: Quantity, unit: Unit, place: Element) -> Quantity:
    assert quantity.unit
    try:
        return quantity.times(units.conversion(quantity.unit, unit), unit)
    except UnitError as error:
        return _faulty(place, f"<{place.tag}> has no certain value: {error}.", _STATE_UNITS)


class Expressions:
    """Evaluates the expressions of one model."""

    def __init__(self, definitions: Definitions, draft: Draft, mission_time: float) -> None:
        self.definitions, self.draft, self.mission_time = definitions, draft, mission_time
        self.timed: Element | None = None
        """The first use of a value that depends on the mission time."""
        self._parameters: dict[Definition, Quantity] = {}
        self._mission = Quantity(mission_time, _MISSION, timed=True, unit=units.HOURS)
        self._functional = {each.element.name for each in definitions.of_kind["functional-event"]}
        needs = {each: self._needs(each) for each in definitions.of_kind["parameter"]}
        try:
            for parameter in TopologicalSorter(needs).static_order():
                value = self._evaluate(parameter.element.content[0], parameter.scope.path, None)
                self._parameters[parameter] = self._declared(value, parameter.element)
        except CycleError as error:
            cycle = error.args[1]
            message = f"the parameters form a cycle: {' -> '.join(each.name for each in cycle[::-1][:10])}."
            raise InputError(cycle[0].element.problem(message, "Remove one of its links.")) from None

    def quantity(self, expression: Element, scope: str = "", situation: Situation | None = None) -> Quantity:
        """The value of an expression that the plant uses. One that has none is a problem, and counts as 0."""
        quantity = self._evaluate(expression, scope, situation)
        unit = quantity.unit
        if unit and unit.power == -1 and expression.tag == "parameter" and unit in (units.PER_YEAR, Unit(-1)):
            text = "{} is a rate or a frequency, and its number is taken for a probability."
            self.draft.caution(text, expression.name, expression)
        elif unit and unit.foreign:
            quantity = _converted(quantity, Unit(0), expression)
        return self._used(quantity, expression)

    def frequency(self, expression: Element, owner: str) -> Quantity:
        """The value of an expression per year. One without a unit is taken to be per year."""
        quantity = self._evaluate(expression, "", None)
        unit = quantity.unit
        if unit and unit.power == -1 and not math.isclose(unit.scale, units.PER_YEAR.scale):
            if unit.doubtful:  # such as a rate per hour, times the hours of operation in a year
                self.draft.caution("the expression for the frequency of {} is taken to be per year.", owner, expression)
            else:
                self.draft.caution("the frequency of {} is converted to one per year.", owner, expression)
                quantity = _converted(quantity, units.PER_YEAR, expression)
        elif unit and unit.foreign and unit.power != -1:
            quantity = _converted(quantity, Unit(0), expression)
        return self._used(quantity, expression)

    def _used(self, quantity: Quantity, expression: Element) -> Quantity:
        if quantity.fault:
            self.draft.problems.append(quantity.fault)
            return Quantity(0.0)
        if quantity.timed and not self.timed:
            self.timed = expression
        return quantity

    def written(self, quantity: Quantity, owner: str, place: Element, families: Sequence[str]) -> Any:
        """A quantity as a plant file holds it, where only those families of form may stand."""
        if quantity.form and next(iter(quantity.form)) in families:
            return quantity.form
        if quantity.deviate:
            self.draft.caution("a plant cannot hold the uncertainty of {}, so the point value stands.", owner, place)
        if quantity.timed:
            text = f"the value of {{}} is that at {self.mission_time:g} hours, and will not follow mission_time."
            self.draft.caution(text, owner, place)
        return quantity.mean

    def _needs(self, parameter: Definition) -> list[Definition]:
        uses = (each for each in parameter.element.ascent() if each.tag == "parameter")
        found = (self.definitions.find("parameter", use.name, use, parameter.scope.path) for use in uses)
        return [each for each in found if each]

    def _evaluate(self, expression: Element, scope: str, situation: Situation | None) -> Quantity:
        values: dict[Element, Quantity] = {}
        for element in expression.ascent():
            if element.tag == "case":
                continue
            parts = (part for child in element.children for part in _parts(child))
            arguments = [values[part] for part in parts]
            if element.tag in ("ite", "switch"):
                values[element] = _chosen(arguments)
            elif element.tag in laws.OPERATIONS or element.tag in laws.DEVIATES:
                values[element] = self._applied(element, arguments)
            else:
                values[element] = self._leaf(element, scope, situation)
        return values[expression]

    def _leaf(self, element: Element, scope: str, situation: Situation | None) -> Quantity:
        match element.tag:
            case "float" | "int":
                if (number := parse_number(element["value"])) is not None:
                    return Quantity(number)
                return _faulty(element, f"{element['value'][:80]} is not a number.", "Write it like 0.02 or 1e-3.")
            case "bool":
                return Quantity(float(truth(element)))
            case "system-mission-time":
                return self._declared(self._mission, element)
            case "parameter":
                return self._parameter(element, scope)
            case "test-initiating-event" if situation:
                self.definitions.find("initiating-event", element.name, element)
                return Quantity(float(element.name == situation.initiator))
            case "test-functional-event" if situation:
                if element.name not in self._functional:
                    self.draft.problems.append(self.definitions.missing("functional-event", element.name, element))
                return Quantity(float(situation.states.get(element.name) == element["state"]))
        remedy = "Use it in an instruction of the event tree." if "test" in element.tag else "Give a number."
        return _faulty(element, f"<{element.tag}> is not supported in this expression.", remedy)

    def _parameter(self, use: Element, scope: str) -> Quantity:
        found = self.definitions.lookup("parameter", use.name, scope)
        if found is None:
            return Quantity(math.nan, fault=self.definitions.missing("parameter", use.name, use, scope))
        stated = found.element["unit"]
        if use["unit"] and stated not in ("", use["unit"]):
            first, second = units.unit_named(stated), units.unit_named(use["unit"])
            if not (first and second and first.power == second.power):
                message = f"{use.name} is in {stated}, and is used here in {use['unit']}."
                return _faulty(use, message, "One cannot be converted to the other; correct one of them.")
        return self._declared(self._parameters[found], use)

    def _declared(self, quantity: Quantity, holder: Element) -> Quantity:
        """A quantity in the unit that an element states for it, if any."""
        unit, own = units.unit_named(holder["unit"]), quantity.unit
        if not units.is_known(holder["unit"]):
            text = "the unit of {} is not known, so its number counts as it stands, and any time in it as hours."
            self.draft.caution(text, f"{holder.name} ({holder['unit'][:40]})", holder)
        if unit is None or quantity.fault:
            return quantity
        if own and own.power == unit.power and not own.doubtful:
            return _converted(quantity, unit, holder)
        if own and own.power == 0 and own.foreign:
            quantity = _converted(quantity, Unit(0), holder)
        return quantity._replace(unit=unit)

    def _applied(self, element: Element, arguments: list[Quantity]) -> Quantity:
        if faulty := next((each for each in arguments if each.fault), None):
            return faulty
        tag = element.tag
        try:
            factors, unit = units.operands(tag, [each.mean for each in arguments], [each.unit for each in arguments])
        except (UnitError, ArithmeticError) as error:
            reason = error if isinstance(error, UnitError) else "its unit is out of range"
            return _faulty(element, f"<{tag}> has no certain value: {reason}.", _STATE_UNITS)
        arguments = [each.times(factor) for each, factor in zip(arguments, factors, strict=True)]
        means = [each.mean for each in arguments]
        deviate = next((each.deviate for each in arguments if each.deviate), None)
        timed = any(each.timed for each in arguments)
        try:
            if tag in laws.OPERATIONS:
                mean, form = float(laws.OPERATIONS[tag].function(*means)), self._form(tag, arguments)
            else:
                mean, form = laws.DEVIATES[tag].function(*means)
                form, deviate = None if deviate or timed else form, element
            if not math.isfinite(mean):
                raise OverflowError
        except (ArithmeticError, ValueError) as error:
            reason = f": {error}" if str(error).startswith("it needs") else ""
            shown = ", ".join(f"{each:g}" for each in means[:11])
            return _faulty(element, f"<{tag}> has no value for {shown}{reason}.", "Check its arguments.")
        return Quantity(mean, form, deviate, timed, unit=unit)

    def _form(self, tag: str, arguments: list[Quantity]) -> Any:
        """The form that an operation leaves."""
        if tag == "exponential":
            rate, time = arguments
            steady = not rate.timed and (rate.form or not rate.deviate) and "rate" not in (rate.form or ())
            if steady and time.form == _MISSION:
                share = time.mean / self.mission_time
                spread = rate.times(1.0 if math.isclose(share, 1) else share)
                return {"rate": spread.form or spread.mean} if spread.form or not rate.form else None
        if tag in ("mul", "div"):
            varying = [each for each in arguments if each.deviate or each.timed]
            if len(varying) == 1 and varying[0].form and (tag == "mul" or varying[0] is arguments[0]):
                factor = laws.OPERATIONS[tag].function(
                    *(1.0 if each is varying[0] else each.mean for each in arguments)
                )
                return _scaled(varying[0].form, factor) if factor > 0 else None
        return None


def _parts(child: Element) -> list[Element]:
    return child.children if child.tag == "case" else [child]


def _chosen(arguments: list[Quantity]) -> Quantity:
    """Of conditions and values in turn, the first value whose condition holds, or else the last argument."""
    tests, chosen = [], arguments[-1]
    for test, value in zip(arguments[:-1:2], arguments[1::2], strict=True):
        if test.fault:
            return test
        tests.append(test)
        if test.mean:
            chosen = value
            break
    if not any(test.deviate or test.timed for test in tests):
        return chosen
    deviate = next((each.deviate for each in (chosen, *tests) if each.deviate), None)
    return chosen._replace(form=None, deviate=deviate, timed=any(each.timed for each in (chosen, *tests)))
