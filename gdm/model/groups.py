"""Conventional common cause groups, expanded into independent common-cause events."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from math import comb

from gdm.errors import LimitError
from gdm.model.numbers import Context
from gdm.model.resolved import BasicEvent, Number, Shared, Susceptibility, either
from gdm.schema.plant import Group

MOST_MEMBERS = 10
"""Of a group with an event for every subset. Beta and binomial groups may have any size."""
CLOSE_SUM = 0.001 + 1e-12
"""Factors whose sum is this close to 1 are taken as they stand, as other programs take them."""
ROUNDED_SUM = 0.02 + 1e-12
"""Factors that were rounded to two digits can miss 1 by this much. A larger gap means a missing or wrong factor."""


def check_size(name: str, size: int) -> None:
    if size > MOST_MEMBERS:
        raise LimitError(
            f"Group {name} has {size} members, and the limit for its model is {MOST_MEMBERS}.\n"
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


def _normalised(name: str, alphas: list[Number], context: Context) -> list[Number]:
    """Alpha factors that sum to 1, or none if their sum is too far off for rounding to explain."""
    total, where = sum(alphas), ("groups", name, "factors")
    if isinstance(total, float):  # else they are drawn one by one, and always need it
        message = f"{name}: the alpha factors sum to {total:.6g}"
        if abs(total - 1) <= CLOSE_SUM:
            return alphas
        if abs(total - 1) > ROUNDED_SUM:
            context.error(where, f"{message}.", f"List α1 to αm, which sum to 1 within {ROUNDED_SUM:.0%}.")
            return []
        context.warn(where, f"{message}, so they are normalised to sum to 1.")
    return [alpha / total for alpha in alphas]


def add_group(name: str, group: Group, shared: list[Shared], units: dict[str, BasicEvent], context: Context) -> None:
    """Add the events of a group with a model to `shared`, and to the `units` of its members."""
    where, members = ("groups", name), group.members
    keys = group.given("probability", "beta", "independent", "shock", "fragility", "lethal")
    given = {key: context.probability(getattr(group, key), (*where, key)) for key in keys}
    factors = [context.probability(each, (*where, "factors", index)) for index, each in enumerate(group.factors or ())]
    if group.model == "bfr":
        orders = {1: given["independent"]}
        add_shared([Shared("shock", None, name, given["shock"], members)], given["fragility"], shared, units)
        if "lethal" in given:
            add_shared([Shared("lethal", None, name, given["lethal"], members)], 1.0, shared, units)
    elif group.model == "beta":
        orders = {1: (1 - given["beta"]) * given["probability"], len(members): given["beta"] * given["probability"]}
    else:
        check_size(name, len(members))
        if group.model == "mgl":
            factors = alpha_events(given["probability"], mgl_alphas(factors), "staggered")
        elif group.model == "alpha":
            if not (factors := _normalised(name, factors, context)):
                return
            factors = alpha_events(given["probability"], factors, group.testing)
        orders = dict(enumerate(factors, 1))
    for member in members:
        units[member] = BasicEvent(either(units[member].independent, orders[1]), units[member].susceptibilities)
    add_shared(subset_events(None, name, members, orders), 1.0, shared, units)
