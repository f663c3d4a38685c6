"""Like components with one conventional model: a group with causes, the members of a type, or one in no group."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import reduce
from typing import Literal

import numpy as np

from gdm.errors import Where, listing
from gdm.model.calibration.fit import Shocks, hazards_of
from gdm.model.calibration.shapes import GENERIC_FRAGILITY
from gdm.model.features import Features, Source, strength_of
from gdm.model.groups import MOST_MEMBERS, GroupEvents, alpha_events, normalised
from gdm.model.mapping import map_counts
from gdm.model.numbers import Context, Numbers
from gdm.model.orders import Floats, binomials, hazard
from gdm.model.parameters import Direct
from gdm.model.replacing import plain_probability
from gdm.model.resolved import BasicEvent, LargeGroup, Number
from gdm.schema import library
from gdm.schema.plant import Cause, Group, Plant
from gdm.schema.values import Distribution


@dataclass(frozen=True, eq=False)
class Pool:
    """Each array has a row for each draw, or one for all."""

    kind: Literal["group", "type", "single"]
    name: str
    where: Where
    members: tuple[str, ...]
    hazards: Floats
    """Of its conventional events by order, over all its causes. Beside `classes`, only that of a single failure."""
    shares: Mapping[str, Number]
    features: Mapping[str, Mapping[str, str | None]]
    """By cause and member, the feature that the plant states."""
    usual: Number = GENERIC_FRAGILITY
    """The fragility of a pair."""
    classes: Shocks | None = None
    """Those of a beta or binomial group that is too large to fit. They are taken as they stand."""
    extra: Mapping[str, Number] = field(default_factory=dict)
    """By member, the hazard of single failures beyond those of the others."""
    generic: bool = False

    @property
    def total(self) -> Floats:
        """The hazard that one member fails."""
        size = self.hazards.shape[1]
        return np.asarray(
            self.hazards @ binomials(size)[size - 1, :size] + (self.classes.hazard() if self.classes else 0)
        )

    @property
    def pairs(self) -> Floats:
        """The hazard that a member and one given partner fail from a common event."""
        if self.classes:
            return np.asarray((self.classes.shared * self.classes.fragility**2).sum(axis=1))
        size = self.hazards.shape[1]
        return np.asarray(self.hazards[:, 1:] @ binomials(size)[size - 2, : size - 1])


def columns(*numbers: Number) -> Floats:
    """Numbers side by side, with a row for each draw."""
    return np.column_stack(np.broadcast_arrays(*(np.atleast_1d(np.asarray(each, float)) for each in numbers)))


def _stated(plant: Plant, causes: Mapping[str, Number], members: tuple[str, ...]) -> dict[str, dict[str, str | None]]:
    couplings = {name: plant.components[name].couplings if name in plant.components else {} for name in members}
    return {cause: {name: own.get(plant.causes[cause].coupling) for name, own in couplings.items()} for cause in causes}


def group_pool(
    name: str, group: Group, events: GroupEvents, plant: Plant, units: dict[str, BasicEvent], context: Context
) -> Pool | None:
    """With `replaces`, this takes the members' own probabilities out of `units`, to be divided among the causes."""
    where, size = ("groups", name), len(group.members)
    given = {cause: share for cause, share in group.shares.items() if share != 0}
    parts = [context.probability(share, (*where, "causes", cause)) for cause, share in given.items()] or [0.0]
    parts = normalised(parts, "shares of its causes", "Give shares", (*where, "causes"), context)
    if not parts or not given.keys() <= plant.causes.keys():
        return None
    shares = {cause: part / sum(parts) for cause, part in zip(given, parts, strict=True)}
    single, extra = hazard(events.orders[1]), {}
    if group.replaces:
        own = {member: hazard(units[member].independent) for member in group.members}
        single = reduce(np.minimum, own.values())
        extra = {member: each - single for member, each in own.items()}
        units.update({member: units[member]._replace(independent=0.0) for member in own})
    shocks = [*([events.shock] if events.shock else []), *([] if events.lethal is None else [(events.lethal, 1.0)])]
    usual = events.shock[1] if events.shock else 1.0 if group.kind == "beta" else GENERIC_FRAGILITY
    if size > MOST_MEMBERS:
        if events.orders.keys() - {1, size}:
            raise LargeGroup(name, dict.fromkeys(group.members), events.orders).too_large("it cannot have causes")
        hazards, classes = columns(single), _shocks(shocks or [(events.orders[size], 1.0)])
    else:
        hazards = columns(single, *(hazard(events.orders.get(order, 0.0)) for order in range(2, size + 1)))
        hazards, classes = hazards + (hazards_of(_shocks(shocks), size) if shocks else 0), None
    features, generic = _stated(plant, shares, group.members), group.causes == library.GENERIC
    return Pool("group", name, where, group.members, hazards, shares, features, usual, classes, extra, generic)


def _shocks(pairs: list[tuple[Number, Number]]) -> Shocks:
    both = columns(*(number for pair in pairs for number in pair))
    return Shocks(both[:, ::2], both[:, 1::2])


def type_pools(features: Features) -> Iterator[Pool]:
    """On each feature that is left to be fitted, the members with the same data are a pool for that cause."""
    plant, context = features.plant, features.context
    undetermined: dict[str, Where] = {}
    for (cause, feature), members in features.pooled.items():
        alike: dict[object, dict[str, Source]] = defaultdict(dict)
        for name, source in members.items():
            data, owner = source.data, plant.components[name]
            demands = data.events and (owner.demands or plant.types.get(owner.type or "", owner).demands)
            alike[data.events, data.probability, data.alpha2, source.testing, demands, feature or name][name] = source
        for own in alike.values():
            source, names = next(iter(own.values())), tuple(own)
            if isinstance(source.given, Direct):
                message = f"{source.owner}: cause {cause} is fitted here, which its condition and fragility rule out."
                context.error(source.where, message, "Give its probability and alpha2, or its events.")
                continue
            if len(source.data.events or ()) < 3 and strength_of(plant.causes[cause], feature, source) == "fit":
                undetermined.setdefault(f"{source.owner} ({cause})", source.where)
            hazards, usual = _of_type(source, plant.causes[cause], feature, context)
            stated = {cause: dict.fromkeys(names, feature)}
            yield Pool("type", source.owner, source.where, names, hazards, {cause: 1.0}, stated, usual)
    if undetermined:
        context.warn(
            next(iter(undetermined.values())),
            f"data for pairs do not determine a strength, so {listing(undetermined, 4)} has the generic fragility of "
            f"{GENERIC_FRAGILITY} in place of a fit.",
        )


def _of_type(source: Source, cause: Cause, feature: str | None, context: Context) -> tuple[Floats, Number]:
    """A type's hazards, and the fragility of a pair, which follows from any strength that is stated."""
    (total, alpha2), events = source.given, source.data.events or ()
    if len(events) > 2 and any(events):
        counts = events if len(events) <= MOST_MEMBERS else map_counts(events, MOST_MEMBERS).tolist()
        counted = source.data.probability is None  # else they hold their prior already
        alphas = context.numbers.factors(counts, (*source.where, "events"), counted=counted)
        return hazard(columns(*alpha_events(total, alphas, source.testing))), GENERIC_FRAGILITY
    usual, strength = GENERIC_FRAGILITY, strength_of(cause, feature, source)
    if isinstance(strength, float | Distribution):
        own = feature in cause.features and cause.features[feature].strength is not None
        where = ("causes", str(source.where[3]), *(("features", feature or "") if own else ()), "strength")
        usual = np.minimum(alpha2 / np.maximum(context.probability(strength, where), 1e-300), 1)
    return hazard(columns(total * (1 - alpha2), total * alpha2)), np.maximum(usual, 1e-6)


def reach_of(plant: Plant, cause: str, feature: str | None) -> tuple[float | Distribution, Where] | None:
    """The reach that is stated for a feature, with its place."""
    parent = plant.causes[cause]
    if feature in parent.features and (own := parent.features[feature].reach) is not None:
        return own, ("causes", cause, "features", feature, "reach")
    return None if parent.reach is None or feature is None else (parent.reach, ("causes", cause, "reach"))


def single_pools(plant: Plant, groups: list[Pool], units: dict[str, BasicEvent]) -> Iterator[Pool]:
    """A component with only a probability counts as one of a generic pair, for each cause that can reach it.

    This takes those causes' part of the probability out of `units`. A cause has its mean share of the groups that
    have it, or else its generic share.
    """
    shares: dict[str, Number] = {cause: library.SHARES[cause] for cause in plant.causes if cause in library.SHARES}
    for cause in plant.causes:
        if found := [pool.shares[cause] for pool in groups if cause in pool.shares]:
            shares[cause] = sum(found) / len(found)
    grouped = {member for group in plant.groups.values() if group.kind for member in group.members}
    alpha2 = Numbers().factors(library.FACTORS[library.GENERIC][2], ())[1]
    taken = {pool_feature for pool in groups for cause in pool.shares for pool_feature in _pairs(pool, cause)}
    for name, component in plant.components.items() if shares else ():
        if name in grouped or not component.couplings or plain_probability(plant, name) is None:
            continue
        if component.causes or plant.types.get(component.type or "", component).causes:
            continue
        stated = {cause: component.couplings.get(plant.causes[cause].coupling) for cause in shares}
        own = [cause for cause, each in stated.items() if reach_of(plant, cause, each) or (cause, each) in taken]
        if own:
            whole, chance = np.maximum(sum(shares[cause] for cause in own), 1), units[name].independent
            parts = {cause: shares[cause] / whole for cause in own}
            rest = -np.expm1(-np.maximum(1 - sum(parts.values()), 0) * hazard(chance))
            units[name] = units[name]._replace(independent=rest if np.ndim(rest) else float(rest))
            hazards = columns(hazard(chance) - hazard(alpha2 * chance), hazard(alpha2 * chance))
            features = {cause: {name: stated[cause]} for cause in own}
            generic = all(np.allclose(shares[cause], library.SHARES.get(cause, 0.0)) for cause in own)
            yield Pool("single", name, ("components", name), (name,), hazards, parts, features, generic=generic)


def _pairs(pool: Pool, cause: str) -> set[tuple[str, str]]:
    return {(cause, feature) for feature in pool.features[cause].values() if feature is not None}
