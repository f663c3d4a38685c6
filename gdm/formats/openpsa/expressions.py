"""The values of parameters and expressions.

A value is that of the expression at the means of its deviates, as the format prescribes. A deviate, a multiple of
one, and a law of failure, test or repair over the mission also keep their form, since a plant file can hold it.
"""

import math
import re
from collections.abc import Mapping, Sequence
from copy import copy
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

from gdm.errors import InputError
from gdm.formats.draft import Draft
from gdm.formats.openpsa import laws, units
from gdm.formats.openpsa.definitions import Definition, Definitions
from gdm.formats.openpsa.elements import Element
from gdm.formats.openpsa.grammar import truth
from gdm.formats.openpsa.quantities import MISSION, Quantity, course_of, rate_form, scaled, tabulated, tests_of
from gdm.formats.openpsa.units import Unit, UnitError

_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_STATE_UNITS = 'Give each time and rate as a parameter with a unit, such as unit="years", or state all in hours.'
_PAIRS = ("case", "bin")
_MOST_TABULATED = 30_000
"""Points in all the tables of a model."""


class Situation(NamedTuple):
    """Where a walk through an event tree stands."""

    initiators: frozenset[str]
    """The initiating event, and the groups that it is in."""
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
        self._mission = Quantity(mission_time, MISSION, course=float, unit=units.HOURS)
        self._points = _MOST_TABULATED
        self._functional = {each.element.name for each in definitions.of_kind["functional-event"]}
        needs = {each: self._needs(each) for each in definitions.of_kind["parameter"]}
        try:
            self._order = list(TopologicalSorter(needs).static_order())
        except CycleError as error:
            cycle = error.args[1]
            message = f"the parameters form a cycle: {' -> '.join(each.name for each in cycle[::-1][:10])}."
            raise InputError(cycle[0].element.problem(message, "Remove one of its links.")) from None
        self._evaluate_parameters({})
        self.averaged = any(each.tests for each in self._parameters.values()) or any(
            self._evaluate(element, each.scope.path, None).tests
            for kind in ("basic-event", "CCF-group")
            for each in definitions.of_kind[kind]
            for element in each.element.ascent()
            if element.tag in ("GLM", "periodic-test")
        )
        """Whether something is tested or repaired during the mission, so that results are averaged over it."""

    def _evaluate_parameters(self, fixed: Mapping[Definition, Quantity]) -> None:
        for each in self._order:
            value = fixed.get(each) or self._evaluate(each.element.content[0], each.scope.path, None)
            self._parameters[each] = self._declared(value, each.element)

    def given(self, fixed: Mapping[Definition, Quantity]) -> "Expressions":
        """The expressions of the same model, once some parameters have been set."""
        changed = copy(self)
        changed._parameters = {}
        changed._evaluate_parameters(fixed)
        return changed

    def raw(self, expression: Element, scope: str = "", situation: Situation | None = None) -> Quantity:
        """The value of an expression in its own unit, for a parameter."""
        return self._used(self._evaluate(expression, scope, situation), expression)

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
        fits = bool(quantity.form) and next(iter(quantity.form)) in families
        if quantity.deviate and (quantity.partial or not fits):
            self.draft.caution("a plant cannot hold the uncertainty of {}, so the point value stands.", owner, place)
        if fits:
            return quantity.form
        if quantity.timed and self.averaged and "rate" in families:
            if points := tabulated(quantity, self.mission_time, self._points):
                self._points -= len(points)
                return {"over_time": points}
            self._points -= min(self._points, _MOST_TABULATED // 6)
        if quantity.timed:
            text = f"the value of {{}} is that at {self.mission_time:g} hours, and will not follow mission_time."
            self.draft.caution(text + " An average over time may be too low." * self.averaged, owner, place)
        return quantity.mean

    def _needs(self, parameter: Definition) -> list[Definition]:
        uses = (each for each in parameter.element.ascent() if each.tag == "parameter")
        found = (self.definitions.find("parameter", use.name, use, parameter.scope.path) for use in uses)
        return [each for each in found if each]

    def _evaluate(self, expression: Element, scope: str, situation: Situation | None) -> Quantity:
        values: dict[Element, Quantity] = {}
        for element in expression.ascent():
            if element.tag in _PAIRS:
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
                if not self.definitions.lookup("initiating-event-group", element.name):
                    self.definitions.find("initiating-event", element.name, element)
                return Quantity(float(element.name in situation.initiators))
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
        try:
            if tag in laws.OPERATIONS:
                function = laws.OPERATIONS[tag].function
                mean, form = float(function(*means)), self._form(tag, arguments)
                course = course_of(function, arguments)
            else:
                mean, form = laws.DEVIATES[tag].function(*means)
                course = course_of(lambda *values: laws.DEVIATES[tag].function(*values)[0], arguments)
                form, deviate = None if deviate or course else form, element
            if not math.isfinite(mean):
                raise OverflowError
        except (ArithmeticError, ValueError) as error:
            reason = f": {error}" if str(error).startswith("it needs") else ""
            shown = ", ".join(f"{each:g}" for each in means[:11])
            return _faulty(element, f"<{tag}> has no value for {shown}{reason}.", "Check its arguments.")
        if tag == "histogram":
            self._note_reading(element, means)
        held = arguments[tag == "GLM"] if tag in laws.BUILT_INS else None
        partial = held is not None and any(each.deviate and not (each is held and each.form) for each in arguments)
        return Quantity(mean, form, deviate, course, None, unit, tests_of(tag, arguments, self.mission_time), partial)

    def _note_reading(self, histogram: Element, numbers: list[float]) -> None:
        """Programs disagree on what a histogram means, so each says how it was read."""
        scram, standard = laws.histogram_means(*numbers)
        if laws.holds_values(*numbers):
            text = "a histogram's bins are read as widths and values, as in Open-PSA 2.0d. SCRAM's means would be {}."
            self.draft.caution(text, f"{scram:.4g} for {standard:.4g}", histogram)
        else:
            text = "a histogram's bins are read as bounds and weights, as in SCRAM. The means of 2.0d would be {}."
            self.draft.caution(text, f"{standard:.4g} for {scram:.4g}", histogram)

    def _form(self, tag: str, arguments: list[Quantity]) -> Any:
        """The form that an operation leaves."""
        if tag in ("exponential", "GLM", "periodic-test"):
            return rate_form(tag, arguments, self.mission_time)
        if tag in ("mul", "div"):
            varying = [each for each in arguments if each.deviate or each.timed]
            if len(varying) == 1 and varying[0].form and (tag == "mul" or varying[0] is arguments[0]):
                factor = laws.OPERATIONS[tag].function(
                    *(1.0 if each is varying[0] else each.mean for each in arguments)
                )
                return scaled(varying[0].form, factor) if factor > 0 else None
        return None


def _parts(child: Element) -> list[Element]:
    return child.children if child.tag in _PAIRS else [child]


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
    schedules = chosen.tests.union(*(each.tests for each in arguments))
    course = course_of(_first_that_holds, arguments) if any(each.timed for each in (chosen, *tests)) else None
    return chosen._replace(form=None, deviate=deviate, course=course, tests=schedules)


def _first_that_holds(*numbers: float) -> float:
    return next((value for test, value in zip(numbers[:-1:2], numbers[1::2], strict=True) if test), numbers[-1])
