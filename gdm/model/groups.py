"""Conventional common cause groups, expanded into independent common-cause events."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from math import comb
from typing import NamedTuple

from gdm.errors import LimitError, Where
from gdm.model.numbers import Context
from gdm.model.resolved import BasicEvent, LargeGroup, Number, Shared, Susceptibility, either
from gdm.schema.library import FACTORS
from gdm.schema.plant import Group

MOST_MEMBERS = 10
"""Of a group that has causes, or whose events are listed for every subset."""
MOST_UNLISTED = 16
"""Of any other alpha, MGL or basic parameter group. Beta and binomial groups may have any size."""
CLOSE_SUM = 0.001 + 1e-12
"""Factors whose sum is this close to 1 are taken as they stand, as other programs take them."""
ROUNDED_SUM = 0.02 + 1e-12
"""Factors that were rounded to two digits can miss 1 by this much. A larger gap means a missing or wrong factor."""


def check_size(name: str, size: int) -> None:
    if size > MOST_UNLISTED:
        raise LimitError(
            f"Group {name} has {size} members, and the limit for its model is {MOST_UNLISTED}.\n"
            "  Split it under groups, or use the beta or bfr model."
        )


def alpha_events(total: Number, alphas: Sequence[Number], testing: str | None) -> list[Number]:
    """Q_1..Q_m of the alpha factor model: the probability of the event of one given subset of each size.

    >>> alpha_events(0.01, [0.9, 0.1], "staggered")[1]
    0.001
    """
    if testing == "non-staggered":
        failures = sum(order * alpha for order, alpha in enumerate(alphas, 1))
        alphas = [order * alpha / failures for order, alpha in enumerate(alphas, 1)]
    return [alpha * total / comb(len(alphas) - 1, index) for index, alpha in enumerate(alphas)]


def mgl_alphas(letters: Sequence[Number]) -> list[Number]:
    """The staggered alpha factors that equal the multiple Greek letters β, γ, ..."""
    alphas, reach = [], 1.0
    for letter in (*letters, 0.0):
        alphas.append(reach * (1 - letter))
        reach = reach * letter
    return alphas


def subset_events(cause: str | None, name: str, members: Sequence[str], orders: Mapping[int, Number]) -> list[Shared]:
    """An event for each subset of two or more members. `orders` has the probability of one, by its size."""
    return [
        Shared("common", cause, name, chance, subset)
        for order, chance in orders.items()
        if order > 1 and (not isinstance(chance, float) or chance > 0)
        for subset in combinations(members, order)
    ]


def add_shared(events: Iterable[Shared], fragility: Number, shared: list[Shared], units: dict[str, BasicEvent]) -> None:
    """Add events that, when they occur, fail each of their members with the fragility."""
    added: dict[str, list[Susceptibility]] = {}
    for event in events:
        cause = event.cause if event.kind == "common" else None
        susceptibility = Susceptibility(cause, len(shared), event.probability, fragility, 1.0)
        shared.append(event)
        for member in event.members:
            added.setdefault(member, []).append(susceptibility)
    for member, susceptibilities in added.items():
        units[member] = BasicEvent(units[member].independent, (*units[member].susceptibilities, *susceptibilities))


def normalised(parts: list[Number], what: str, remedy: str, where: Where, context: Context) -> list[Number]:
    """Parts of a whole that sum to 1, or none if their sum is too far off for rounding to explain."""
    total = sum(parts)
    if isinstance(total, float):  # else they are drawn one by one, and always need it
        message = f"{where[1]}: the {what} sum to {total:.6g}"
        if abs(total - 1) <= CLOSE_SUM:
            return parts
        if abs(total - 1) > ROUNDED_SUM:
            context.error(where, f"{message}.", f"{remedy}, which sum to 1 within {ROUNDED_SUM:.0%}.")
            return []
        context.warn(where, f"{message}, so they are normalised to sum to 1.")
    return [part / total for part in parts]


class GroupEvents(NamedTuple):
    """A conventional model, as the independent events that it stands for."""

    orders: dict[int, Number]
    """By order, the probability of the event of one given subset. The first is a member's single failure."""
    shock: tuple[Number, Number] | None = None
    """Its probability, and the fragility of each member."""
    lethal: Number | None = None


def group_events(name: str, group: Group, context: Context, total: Number | None = None) -> GroupEvents | None:
    """The events of a group with a model, or None after an error. `total` stands for a `probability` that it lacks."""
    where, size = ("groups", name), len(group.members)
    keys = group.given("probability", "beta", "independent", "shock", "fragility", "lethal")
    given = {key: context.probability(getattr(group, key), (*where, key)) for key in keys}
    total = given.get("probability", total)
    if group.kind == "bfr":
        return GroupEvents({1: given["independent"]}, (given["shock"], given["fragility"]), given.get("lethal"))
    if group.kind == "beta":
        return GroupEvents({1: (1 - given["beta"]) * total, size: given["beta"] * total})
    check_size(name, size)
    if factors := _factors(name, group, context):
        chances = factors if group.kind == "basic" else alpha_events(total, factors, group.testing)
        return GroupEvents(dict(enumerate(chances, 1)))
    return None


def _factors(name: str, group: Group, context: Context) -> list[Number]:
    """The alpha factors; or for the basic parameter model, its probabilities."""
    where, size, listed = ("groups", name, "factors"), len(group.members), group.factors
    if group.published:
        return context.numbers.factors(FACTORS[group.published][size], ("library", group.published, f"{size} members"))
    if not isinstance(listed, tuple):
        return context.numbers.factors(getattr(listed, "dirichlet", ()), where)
    factors = [context.probability(each, (*where, index)) for index, each in enumerate(listed)]
    if group.kind == "alpha":
        return normalised(factors, "alpha factors", "List α1 to αm", where, context)
    return mgl_alphas(factors) if group.kind == "mgl" else factors


def add_group(
    name: str, members: tuple[str, ...], events: GroupEvents, shared: list[Shared], units: dict[str, BasicEvent]
) -> LargeGroup | None:
    """Add the events of a group to `shared`, and to the `units` of its members; or, if they are too many, give them."""
    if events.shock:
        add_shared([Shared("shock", None, name, events.shock[0], members)], events.shock[1], shared, units)
    if events.lethal is not None:
        add_shared([Shared("lethal", None, name, events.lethal, members)], 1.0, shared, units)
    for member in members:
        units[member] = units[member]._replace(independent=either(units[member].independent, events.orders[1]))
    size, orders = len(members), {order: chance for order, chance in events.orders.items() if order > 1}
    if size <= MOST_MEMBERS or orders.keys() <= {size}:
        add_shared(subset_events(None, name, members, orders), 1.0, shared, units)
        return None
    import numpy as np

    spared = sum(comb(size - 1, order - 1) * np.log1p(-np.minimum(each, 1 - 1e-16)) for order, each in orders.items())
    struck = -np.expm1(spared) if np.ndim(spared) else -float(np.expm1(spared))
    group = LargeGroup(name, {member: units[member].independent for member in members}, orders)
    units |= {member: units[member]._replace(independent=either(each, struck)) for member, each in group.alone.items()}
    return group
