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
from gdm.formats.openpsa import laws
from gdm.formats.openpsa.definitions import Definition, Definitions
from gdm.formats.openpsa.elements import Element
from gdm.formats.openpsa.grammar import truth

_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_OTHER_UNITS = ("years", "years-1", "fit")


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


class Expressions:
    """Evaluates the expressions of one model."""

    def __init__(self, definitions: Definitions, draft: Draft, mission_time: float) -> None:
        self.definitions, self.draft, self.mission_time = definitions, draft, mission_time
        self.timed: Element | None = None
        """The first use of a value that depends on the mission time."""
        self._parameters: dict[Definition, Quantity] = {}
        self._mission = Quantity(mission_time, timed=True)
        self._functional = {each.element.name for each in definitions.of_kind["functional-event"]}
        needs = {each: self._needs(each) for each in definitions.of_kind["parameter"]}
        try:
            for parameter in TopologicalSorter(needs).static_order():
                self._parameters[parameter] = self._evaluate(parameter.element.content[0], parameter.scope.path, None)
        except CycleError as error:
            cycle = error.args[1]
            message = f"the parameters form a cycle: {' -> '.join(each.name for each in cycle[::-1][:10])}."
            raise InputError(cycle[0].element.problem(message, "Remove one of its links.")) from None

    def quantity(self, expression: Element, scope: str = "", situation: Situation | None = None) -> Quantity:
        """The value of an expression that the plant uses. One that has none is a problem, and counts as 0."""
        quantity = self._evaluate(expression, scope, situation)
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
                values[element] = self._applied(element, arguments, scope)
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
                return self._mission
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
        if use["unit"] and found.element["unit"] not in ("", use["unit"]):
            message = f"{use.name} is in {found.element['unit']}, and is used here in {use['unit']}."
            return _faulty(use, message, "Units are not converted; state it in one.")
        return self._parameters[found]

    def _applied(self, element: Element, arguments: list[Quantity], scope: str) -> Quantity:
        if faulty := next((each for each in arguments if each.fault), None):
            return faulty
        tag, means = element.tag, [each.mean for each in arguments]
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
        if tag in laws.BUILT_INS:
            self._check_units(element, scope)
        return Quantity(mean, form, deviate, timed)

    def _form(self, tag: str, arguments: list[Quantity]) -> Any:
        """The form that an operation leaves."""
        if tag == "exponential":
            rate, time = arguments
            over_mission = time is self._mission or (rate.form and time == Quantity(self.mission_time))
            if over_mission and not rate.timed and (rate.form or not rate.deviate) and "rate" not in (rate.form or ()):
                return {"rate": rate.form or rate.mean}
        if tag in ("mul", "div"):
            varying = [each for each in arguments if each.deviate or each.timed]
            if len(varying) == 1 and varying[0].form and (tag == "mul" or varying[0] is arguments[0]):
                factor = laws.OPERATIONS[tag].function(
                    *(1.0 if each is varying[0] else each.mean for each in arguments)
                )
                return laws.scaled(varying[0].form, factor) if factor > 0 else None
        return None

    def _check_units(self, law: Element, scope: str) -> None:
        for use in law.children:
            found = self.definitions.lookup("parameter", use.name, scope) if use.tag == "parameter" else None
            if found and (found.element["unit"] or use["unit"]) in _OTHER_UNITS:
                text = "units are not converted, so {} counts as it stands, although the mission time is in hours."
                self.draft.caution(text, found.name, use)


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
