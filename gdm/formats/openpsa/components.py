"""Basic events and CCF groups as the components and groups of a plant."""

import math
from collections import defaultdict
from typing import Any

from gdm.formats.draft import Draft
from gdm.formats.openpsa.definitions import Definition, Definitions
from gdm.formats.openpsa.elements import Element
from gdm.formats.openpsa.expressions import Expressions, parse_count
from gdm.formats.openpsa.quantities import Quantity
from gdm.model.groups import CLOSE_SUM, ROUNDED_SUM

SHARE = ("beta", "uniform", "lognormal", "histogram")
PROBABILITY = (*SHARE, "rate")
"""The forms that a plant file allows for each."""


def _part(group: Element, tag: str) -> Element:
    return next(child for child in group.children if child.tag == tag)


def define_members(definitions: Definitions) -> dict[Definition, list[Definition]]:
    """The members of each CCF group. The group defines those that have no definition of their own."""
    members: dict[Definition, list[Definition]] = {}
    for group in definitions.of_kind["CCF-group"]:
        scope = group.scope._replace(private=group.scope.private or group.element["role"] == "private")
        members[group] = [
            definitions.lookup("basic-event", member.name, scope.path)
            or definitions.define("basic-event", member, scope)
            for member in _part(group.element, "members").children
        ]
    return members


class Components:
    """Adds components and groups to a draft."""

    def __init__(self, definitions: Definitions, draft: Draft, expressions: Expressions) -> None:
        self.definitions, self.draft, self.expressions = definitions, draft, expressions
        self._draws: dict[Element, list[tuple[Definition, Any]]] = defaultdict(list)
        """For each deviate, the events and groups whose values follow it."""

    def add_group(self, group: Definition, members: list[Definition]) -> None:
        element, model = group.element, group.element["model"]
        total = self._probability(_part(element, "distribution").children[0], group)
        self.draft.totals |= {member.name: total.mean for member in members}
        entry = {**group.words, "members": [member.name for member in members]}
        factors = self._factors(group, len(members))
        if model == "phi-factor" and total.timed and self.expressions.averaged:
            entry |= self._as_alpha_factors(group, total, factors)
        elif model == "phi-factor":
            means = [self.expressions.written(each, group.name, element, ()) for each in (total, *factors)]
            entry |= {"model": "basic", "factors": [share * means[0] for share in self._normalised(means[1:], group)]}
        else:
            values = [self._written(each, group, SHARE) for each in factors]
            entry["probability"] = self._written(total, group, PROBABILITY)
            entry |= {
                "beta-factor": {"model": "beta", "beta": values[0]},
                "MGL": {"model": "mgl", "factors": values},
                "alpha-factor": {"model": "alpha", "factors": values, "testing": "non-staggered"},
            }[model]
        self.draft.add("groups", group.name, entry, element)

    def add_event(self, event: Definition, *, used: bool) -> None:
        """Add a basic event, after the groups. One that is not used and has no probability is left out."""
        element, entry = event.element, event.words
        quantity = self._probability(element.content[0], event) if element.content else None
        if (total := self.draft.totals.get(event.name)) is not None:
            if quantity and not math.isclose(quantity.mean, total, rel_tol=1e-9):
                message = f"{event.name}: its probability is {quantity.mean:g} here, and {total:g} in its CCF group."
                self.draft.problems.append(element.problem(message, "Leave it to the group."))
        elif quantity:
            self.draft.totals[event.name] = quantity.mean
            entry["probability"] = self._written(quantity, event, PROBABILITY)
        elif used:
            self.draft.unquantified.add(event.name)
        else:
            return
        self.draft.add("components", event.name, entry, element)

    def share_draws(self) -> None:
        """Make a type of the events that have one uncertain parameter, so that it is drawn once for them all."""
        shared = {deviate: users for deviate, users in self._draws.items() if len(users) > 1}
        parameters = self.definitions.of_kind["parameter"] if shared else []
        holders = {inner: parameter for parameter in parameters for inner in parameter.element.ascent()}
        for deviate, users in shared.items():
            parameter = holders[deviate]
            alike: dict[str, list[Definition]] = defaultdict(list)
            for user, value in users:
                if user.kind == "basic-event":
                    alike[repr(value)].append(user)
            for number, events in enumerate((events for events in alike.values() if len(events) > 1), 1):
                name = parameter.name if number == 1 else f"{parameter.name}/{number}"
                for event in events:
                    entry = self.draft.section("components")[event.name]
                    value, entry["type"] = entry.pop("probability"), name
                self.draft.add("types", name, {**parameter.words, "probability": value}, parameter.element)
            if max(map(len, alike.values()), default=0) < len(users):
                text = "an uncertainty analysis will draw {} apart for each of its different uses."
                self.draft.caution(text, parameter.name, parameter.element)

    def _as_alpha_factors(self, group: Definition, total: Quantity, factors: list[Quantity]) -> dict[str, Any]:
        """The same events as phi factors give, in a model whose total can change with time."""
        phis = self._normalised(
            [self.expressions.written(each, group.name, group.element, ()) for each in factors], group
        )
        shares = [phi * math.comb(len(phis) - 1, order) for order, phi in enumerate(phis)]
        whole = sum(shares) or 1.0
        return {
            "model": "alpha",
            "testing": "staggered",
            "factors": [each / whole for each in shares],
            "probability": self._written(total.times(whole), group, PROBABILITY),
        }

    def _normalised(self, shares: list[float], group: Definition) -> list[float]:
        """Phi factors that sum to 1, if no more than rounding keeps them from it."""
        total = sum(shares)
        if abs(total - 1) > ROUNDED_SUM:
            message = f"{group.name}: the phi factors sum to {total:.6g}."
            self.draft.problems.append(group.element.problem(message, f"They must sum to 1 within {ROUNDED_SUM:.0%}."))
        elif abs(total - 1) > CLOSE_SUM:
            self.draft.caution("the phi factors of {} are normalised to sum to 1.", group.name, group.element)
            return [share / total for share in shares]
        return shares

    def _probability(self, expression: Element, owner: Definition) -> Quantity:
        quantity = self.expressions.quantity(expression, owner.scope.path)
        if not 0 <= quantity.mean <= 1:
            message = f"{owner.name}: {quantity.mean:g} is not a probability."
            self.draft.problems.append(expression.problem(message, "It must lie between 0 and 1."))
        return quantity

    def _written(self, quantity: Quantity, owner: Definition, families: tuple[str, ...]) -> Any:
        value = self.expressions.written(quantity, owner.name, owner.element, families)
        if quantity.deviate and value is quantity.form:
            self._draws[quantity.deviate].append((owner, value))
        return value

    def _factors(self, group: Definition, size: int) -> list[Quantity]:
        """One for each level of the model. The levels above the last that is given have 0."""
        model = group.element["model"]
        first = {"beta-factor": size, "MGL": 2}.get(model, 1)
        given: dict[int, Quantity] = {}
        level = first - 1
        for factor in (each for each in group.element.ascent() if each.tag == "factor"):
            level = parse_count(factor, "level") if factor["level"] else level + 1
            level = size if (model, level) == ("beta-factor", 2) else level
            if level in given or not first <= level <= size:
                message = f"{group.name}: a factor of level {level} has no place in this group."
                remedy = f"With {size} members, {model} takes one for each level from {first} to {size}."
                self.draft.problems.append(factor.problem(message, remedy))
            given[level] = self._probability(factor.children[0], group)
        if gaps := [level for level in range(first, min(max(given), size)) if level not in given]:
            message = f"{group.name}: there is no factor of level {gaps[0]}."
            self.draft.problems.append(group.element.problem(message, "Give it, even if it is 0."))
        elif max(given) < size:
            text = "the factors of {} stop below the size of the group, so the higher levels are 0."
            self.draft.caution(text, group.name, group.element)
        return [given.get(level, Quantity(0.0)) for level in range(first, size + 1)]
