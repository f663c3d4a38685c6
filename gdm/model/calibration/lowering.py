"""From pools to the resolved model: each class of each cause becomes an ordinary shared condition."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from gdm.errors import listing
from gdm.model.calibration.fit import Fit, Shocks
from gdm.model.calibration.parts import Part, fits_of
from gdm.model.calibration.pools import Pool, columns, group_pool, single_pools, type_pools
from gdm.model.calibration.reach import Wide, wide_conditions
from gdm.model.calibration.summary import summaries
from gdm.model.features import Features
from gdm.model.groups import GroupEvents
from gdm.model.orders import Floats, chance, hazard
from gdm.model.resolved import BasicEvent, Calibration, Number, Shared, Susceptibility, either


class _Condition(NamedTuple):
    event: Shared
    members: dict[str, tuple[Number, Number, Number]]
    """The condition, fragility and strength of each."""


def calibrate(
    features: Features,
    groups: Mapping[str, GroupEvents],
    shared: list[Shared],
    units: dict[str, BasicEvent],
    *,
    singles: bool,
) -> Calibration:
    """Fit the causes of `groups` and those that `features` left, and add them to `shared` and to `units`.

    With `singles`, a reach also couples the components that have only a probability.
    """
    plant, context = features.plant, features.context
    found = (group_pool(name, plant.groups[name], events, plant, units, context) for name, events in groups.items())
    pools = [pool for pool in found if pool]
    pools += [*(single_pools(plant, pools, units) if singles else ()), *type_pools(features)]
    if context.errors:
        return Calibration()
    parts = list(_parts(pools, features))
    bases = {(part.pool, part.cause): part.fit for part in parts}
    wides = wide_conditions(parts, plant, features.ceilings, context)
    acting = [wide for wide in wides if wide.probability.any()]
    beside = _refit(acting, features.ceilings)
    conditions = [each for part in parts for each in _own(part, bases, acting, beside, features, units)]
    conditions += map(_wide, acting)
    _add(conditions, shared, units)
    causes = defaultdict(list)
    for part in parts:
        for member in part.members:
            causes[member].append(part.cause)
    return Calibration(
        fits=tuple(summaries(pools, bases, beside, context)),
        reaches={(wide.cause, wide.feature): wide.reach for wide in wides},
        causes=dict(causes),
        generic=frozenset(member for pool in pools if pool.generic for member in pool.members),
    )


def _parts(pools: list[Pool], features: Features) -> Iterator[Part]:
    """Members of a group for which the plant states no feature share the group itself."""
    plant, patchy = features.plant, dict[str, Pool]()
    stated = {(cause, each) for cause in plant.causes for each in _features(features, cause)}
    for pool in pools:
        fits = fits_of(pool, [(cause, None) for cause in pool.shares], features.ceilings)
        for (cause, own), fit in zip(pool.features.items(), fits, strict=True):
            members = defaultdict(list)
            for name, feature in own.items():
                members[feature].append(name)
            if pool.kind != "group" or None not in members:
                yield from (Part(pool, cause, feature, tuple(names), fit) for feature, names in members.items())
                continue
            if len(members) > 1:
                patchy[f"{plant.causes[cause].coupling} for {listing(members[None], 3)} of {pool.name}"] = pool
            yield Part(
                pool, cause, f"group {pool.name}" if (cause, pool.name) in stated else pool.name, pool.members, fit
            )
    if patchy:
        message = (
            f"there is no {listing(patchy, 4)}, though other members have one. So no separation is credited there."
        )
        features.context.warn(next(iter(patchy.values())).where, message)


def _features(features: Features, cause: str) -> set[str | None]:
    coupling = features.plant.causes[cause].coupling
    return {component.couplings.get(coupling) for component in features.plant.components.values()}


def _refit(wides: list[Wide], ceilings: Mapping[str, Number]) -> dict[Part, Shocks]:
    """Fit a part's own classes to what its wide condition leaves. Gives that condition for each such part.

    Where it reaches only some of the members, the others still need the classes whole.
    """
    beside: dict[Pool, dict[Part, Shocks]] = defaultdict(dict)
    for wide in wides:
        for part, members in wide.members.items():
            if len(members) == len(part.members) and not part.pool.classes:
                both = columns(wide.probability, wide.fragilities[part])
                beside[part.pool][part] = Shocks(both[:, :1], both[:, 1:])
    for pool, own in beside.items():
        for part, fit in zip(
            own, fits_of(pool, [(part.cause, each) for part, each in own.items()], ceilings), strict=True
        ):
            part.fit = fit
    return {part: each for own in beside.values() for part, each in own.items()}


def _own(
    part: Part,
    bases: Mapping[tuple[Pool, str], Fit],
    wides: list[Wide],
    beside: Mapping[Part, Shocks],
    features: Features,
    units: dict[str, BasicEvent],
) -> Iterator[_Condition]:
    """Local conditions carry the failures that nothing shares, divided so that the classes have one strength."""
    (shared, fragility), leak = part.fit
    pool, ceiling = part.pool, columns(features.ceilings[part.cause])
    empty = ~(shared > 0).any(axis=1, keepdims=True)
    fragility = np.where(empty, bases[pool, part.cause].classes.fragility, fragility)
    weights = np.where(empty, np.arange(shared.shape[1]) == 0, shared * fragility)
    weights, shared = weights / weights.sum(axis=1, keepdims=True), np.minimum(shared, ceiling)
    if features.context.numbers.point and np.any(shared < part.fit.classes.shared * (1 - 1e-9)):
        message = f"{pool.name}: the influences would take cause {part.cause} to a probability above 1."
        features.context.error(pool.where, message, "Lower their multipliers.")
    leaks = {name: leak + pool.shares[part.cause] * pool.extra.get(name, 0.0) for name in part.members}
    for wide in wides if part not in beside else ():
        for name in wide.members.get(part, ()):  # its single failures are among the member's own
            alone = wide.fragilities[part] * (1 - wide.fragilities[part]) ** (len(wide.members[part]) - 1)
            leaks[name] = np.maximum(leaks[name] - wide.probability * alone, 0)
    conditions, fragilities = {}, {}
    for name, own in leaks.items():
        # A condition is the shared one or a local one, never both. So where it is shared, its fragility must also
        # carry the failure that the fit has as a separate leak.
        wanted, room = own[:, None] * weights, (ceiling - shared) / np.maximum(1 - shared, 1e-300)
        local = np.minimum(chance(wanted) / np.maximum(either(fragility, chance(wanted)), 1e-300), room)
        conditions[name] = shared + (1 - shared) * local
        fragilities[name] = np.minimum(fragility / np.maximum(1 - (1 - fragility) * local, 1e-300), 1)
        if np.any(local >= room):  # even a condition that is always there cannot carry them all
            rest = chance(np.maximum(wanted - hazard(local * fragilities[name]), 0).sum(axis=1))
            units[name] = units[name]._replace(independent=either(units[name].independent, _number(rest)))
    for column in np.flatnonzero(weights.any(axis=0)):
        common = shared[:, column]
        members = {
            name: (_number(own), _number(fragilities[name][:, column]), _number(common / np.maximum(own, 1e-300)))
            for name, each in conditions.items()
            for own in [each[:, column]]
        }
        yield _Condition(Shared("condition", part.cause, part.feature, _number(common), part.members), members)


def _wide(wide: Wide) -> _Condition:
    probability = _number(wide.probability)
    members = {
        name: (probability, _number(wide.fragilities[part]), 1.0)
        for part, names in wide.members.items()
        for name in names
    }
    return _Condition(Shared("condition", wide.cause, wide.feature, probability, tuple(members)), members)


def _number(draws: Floats) -> Number:
    return float(draws[0]) if len(draws) == 1 else draws


def _add(conditions: list[_Condition], shared: list[Shared], units: dict[str, BasicEvent]) -> None:
    """The first condition of each cause and feature stands for it in findings, so its place must not vary by draw."""
    firsts: dict[object, int] = {}
    for place, (event, _) in enumerate(conditions):
        firsts.setdefault((event.cause, event.feature or event.members), place)
    added, leading = defaultdict(list), set(firsts.values())
    for place in sorted(range(len(conditions)), key=lambda place: place not in leading):
        event, members = conditions[place]
        for name, numbers in members.items():
            added[name].append(Susceptibility(event.cause, len(shared), *numbers))
        shared.append(event)
    for name, own in added.items():
        units[name] = units[name]._replace(susceptibilities=(*units[name].susceptibilities, *own))
