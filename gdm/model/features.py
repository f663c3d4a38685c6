"""Who shares what: each cause's features, and the parameters of their members."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from gdm.errors import Where, listing, suggest
from gdm.model import parameters
from gdm.model.numbers import Context, pair_counts
from gdm.model.parameters import Direct, Given, Observed, Solved, choose
from gdm.model.resolved import Number, Shared, SiteInfluence, Susceptibility
from gdm.schema.plant import Cause, CauseData, ComponentType, Feature, Plant
from gdm.schema.values import Strength

_NO_ENTRY = Feature.model_construct()


class Source(NamedTuple):
    """One entry of failure data, which all components of a type have in common."""

    where: Where
    data: CauseData
    given: Given
    testing: str | None = None

    @property
    def owner(self) -> str:
        return str(self.where[1])

    @property
    def apart(self) -> bool:
        """Whether the file itself says that no shared condition fails this member."""
        return self.data.alpha2 == 0 or self.data.probability == 0


class Features:
    """Solves the features of a plant. `shared` and `susceptibilities` hold the result."""

    def __init__(self, plant: Plant, influences: Mapping[str, SiteInfluence], context: Context) -> None:
        self.plant, self.context = plant, context
        self.shared: list[Shared] = []
        self.susceptibilities: dict[str, list[Susceptibility]] = {name: [] for name in plant.components}
        self.strength_ranges: dict[tuple[str, str], tuple[float, float]] = {}
        """By cause and feature, the strengths that suit all members, where a strength is stated for several."""
        self.probability_ranges: dict[tuple[str, str], tuple[float, float]] = {}
        """The same for the features that state the probability of their shared condition."""
        self.pooled: dict[tuple[str, str | None], dict[str, Source]] = defaultdict(dict)
        """By cause and feature, the members that are left for `gdm.model.calibration` to fit."""
        self.ceilings: dict[str, Number] = {}
        """By cause, the likeliest condition that the influences leave room for."""
        self._grouped = {
            (cause, plant.components[member].couplings.get(plant.causes[cause].coupling))
            for group in plant.groups.values()
            for cause in group.shares.keys() & plant.causes.keys()
            for member in plant.components.keys() & group.members
        }
        self._typed = {name: self._sources(("types", name), kind, kind) for name, kind in plant.types.items()}
        self.sources = {name: self._sources_of(name) for name in plant.components}
        """By component and cause, the failure data in force."""
        for cause in plant.causes:
            ceiling = 1.0
            for factor in influences.values():
                ceiling = ceiling / np.maximum(factor.scale(cause, True), factor.scale(cause, False))
            self.ceilings[cause] = ceiling if np.ndim(ceiling) else float(ceiling)
            self._cause(cause, self.ceilings[cause])

    def _sources_of(self, name: str) -> dict[str, Source]:
        component = self.plant.components[name]
        inherited = self._typed.get(component.type or "", {})
        if not component.causes:
            return inherited
        kind = self.plant.types.get(component.type or "", component)
        return inherited | self._sources(("components", name), component, kind)

    def _sources(self, owner: Where, holder: ComponentType, kind: ComponentType) -> dict[str, Source]:
        sources = {}
        for cause, data in holder.causes.items():
            where = (*owner, "causes", cause)
            given: Given | None
            if data.events is not None:
                given = self._counted(where, data, holder.demands or kind.demands, holder.testing or kind.testing)
            else:
                keys = ("condition", "fragility") if data.alpha2 is None else ("probability", "alpha2")
                first, second = (self.context.probability(getattr(data, key), (*where, key)) for key in keys)
                given = Direct(first, second) if data.alpha2 is None else Observed(first, second)
            if given is not None:
                sources[cause] = Source(where, data, given, holder.testing or kind.testing)
        return sources

    def _counted(self, where: Where, data: CauseData, demands: float | None, testing: str | None) -> Observed | None:
        events = data.events or ()
        if data.probability is not None and testing is not None:
            single, double = pair_counts(events)
            total = self.context.probability(data.probability, (*where, "probability"))
            return Observed(total, parameters.as_tested(double / (single + double), testing))
        demands = 1.0 if data.probability is not None else demands
        if demands is None or testing is None:
            remedy = "Add demands (component demands) and testing (staggered or non-staggered) beside causes."
            missing = listing(key for key, value in (("demands", demands), ("testing", testing)) if value is None)
            self.context.error(where[:2], f"{where[1]}: event counts need {missing}.", remedy)
            return None
        total, alpha2 = self.context.numbers.counts(events, demands, where)
        if self.context.numbers.point and total > 1:
            message = f"{where[1]}: cause {where[3]} has more failures than the {demands:g} demands."
            self.context.error(where, message, "Count a demand for each component of the group.")
            return None
        return Observed(total, parameters.as_tested(alpha2, testing))

    def _cause(self, cause: str, ceiling: Number) -> None:
        entry = self.plant.causes[cause]
        members: dict[str, dict[str, Source]] = defaultdict(dict)
        coupled: dict[str, list[str]] = defaultdict(list)
        for name, component in self.plant.components.items():
            feature, source = component.couplings.get(entry.coupling), self.sources[name].get(cause)
            if feature is not None:
                coupled[feature].append(name)
            if source is None:
                continue
            if feature is None:
                self._feature(cause, None, {name: source}, ceiling)
            else:
                members[feature][name] = source
        for feature, names in coupled.items():
            if feature in members:
                self._feature(cause, feature, members[feature], ceiling)
            if (lethal := entry.features.get(feature, _NO_ENTRY).lethal) is not None:
                chance = self.context.probability(lethal, ("causes", cause, "features", feature, "lethal"))
                for name in names:
                    self.susceptibilities[name].append(Susceptibility(None, len(self.shared), chance, 1.0, 1.0))
                self.shared.append(Shared("lethal", cause, feature, chance, tuple(names)))

    def _add(self, shared: Shared, solved: Mapping[str, Solved]) -> None:
        for name, numbers in solved.items():
            self.susceptibilities[name].append(Susceptibility(shared.cause, len(self.shared), *numbers[:3]))
        self.shared.append(shared)

    def _feature(self, cause: str, feature: str | None, members: dict[str, Source], ceiling: Number) -> None:
        context = self.context
        for source in {source.where: source for source in members.values()}.values():
            least = parameters.detached(source.given).condition
            if context.numbers.point and least > ceiling * (1 + parameters.ROUNDING):
                message = f"{source.owner}: the influences would take cause {cause} to a probability of"
                context.error(source.where, f"{message} {least / ceiling:.3g}.", "Lower their multipliers.")
                return
            if len(members) > 1 and source.data.events and not any(source.data.events[1:]):
                context.error(
                    source.where,
                    f"{source.owner}: cause {cause} has no multiple failure, "
                    "which is weak evidence that none can occur.",
                    "Add a prior (gdm estimate causes does), "
                    "or give probability and an alpha2 such as {beta: [0.5, 20]}.",
                )
                return
            if len(members) > 1 and source.data.alpha2 == 0:
                context.warn(source.where, f"{source.owner}: alpha2 is 0, so cause {cause} couples it to nothing.")
        if not context.numbers.point and self.plant.influences:
            members = {name: self._capped(source, ceiling) for name, source in members.items()}
        if len(members) > 1:
            for name in [name for name, source in members.items() if source.apart]:
                own = Shared("condition", cause, None, 0.0, (name,), judged=False)
                self._add(own, {name: parameters.detached(members.pop(name).given)})
        if members and self._is_fitted(cause, feature, members):
            self.pooled[cause, feature] |= members
        elif members:
            self._share(cause, feature, members, ceiling)

    def _is_fitted(self, cause: str, feature: str | None, members: dict[str, Source]) -> bool:
        """Whether `strength: fit`, a reach or a group with causes takes these members off O'Connor's calibration."""
        parent = self.plant.causes[cause]
        entry = parent.features.get(feature or "", _NO_ENTRY)
        if feature is not None and (cause, feature) in self._grouped:
            return True
        if entry.probability is not None:
            return False
        direct = all(isinstance(source.given, Direct) for source in members.values())
        if any(strength_of(parent, feature, source) == "fit" for source in members.values()):
            return True
        return feature is not None and not direct and bool(entry.given("reach") or parent.given("reach"))

    def _capped(self, source: Source, ceiling: Number) -> Source:
        given, moved = parameters.capped(source.given, ceiling)
        if np.any(moved):
            self.context.numbers.adjusted(moved, source.where)
        return source._replace(given=given)

    def _share(self, cause: str, feature: str | None, members: dict[str, Source], ceiling: Number) -> None:
        context, parent = self.context, self.plant.causes[cause]
        entry = parent.features.get(feature or "", _NO_ENTRY)
        where: Where = ("causes", cause) if entry is _NO_ENTRY else ("causes", cause, "features", feature or "")
        sources = {source.where: source for source in members.values()}
        alone = len(members) == 1
        reference, moved, strength = None, False, None
        if entry.probability is not None:
            shared = context.probability(entry.probability, (*where, "probability"))
        else:
            assert not isinstance(entry.strength, str)
            if entry.strength is not None:
                strength = context.probability(entry.strength, (*where, "strength"))
            elif parent.strength is not None and not isinstance(parent.strength, str):
                strength = context.probability(parent.strength, ("causes", cause, "strength"))
            elif not alone:
                message = f"{feature}: {listing(members, 4)} share it, but cause {cause} has no strength for it."
                context.error(
                    where, message, "Give the cause or the feature a strength or a reach, or the feature a probability."
                )
                return
            if (reference := self._reference(cause, feature, entry, members, where)) is None:
                return
            shared, moved = parameters.shared_probability(
                reference.given, 1.0 if strength is None else strength, ceiling
            )
        if not context.numbers.point:
            shared = context.numbers.shared(shared, [source.given for source in sources.values()], ceiling)
            moved, shared = moved | (shared > ceiling * (1 + parameters.ROUNDING)), np.minimum(shared, ceiling)
        solved = {key: parameters.solve(source.given, shared, ceiling) for key, source in sources.items()}
        for numbers in solved.values():
            moved = moved | numbers.moved
        judged = strength is not None or entry.probability is not None
        if alone:  # its failure probability does not depend on the strength, so it is never refused
            ((key, source),) = sources.items()
            fallback = parameters.detached(source.given)
            solved[key] = Solved(*(choose(moved, *pair) for pair in zip(fallback[:3], solved[key][:3], strict=True)))
            shared, judged = choose(moved, 0.0, shared), judged and not np.all(moved)
        elif context.numbers.point:
            lows, highs = zip(*(parameters.shared_range(each.given, ceiling) for each in sources.values()), strict=True)
            span = max(lows), min(highs)
            if reference:
                span = (
                    parameters.strength_at(reference.given, span[0]),
                    parameters.strength_at(reference.given, span[1]),
                )
                self.strength_ranges[cause, feature or ""] = span = span[0], min(span[1], 1.0)
            else:
                self.probability_ranges[cause, feature or ""] = span = span[0], min(span[1], ceiling)
            if moved:
                stated = shared if strength is None else strength
                self._refuse(f"{feature}", where, list(sources.values()), reference, stated, span, ceiling)
                return
        elif np.any(moved):
            context.numbers.adjusted(moved, where)
        event = Shared("condition", cause, feature, shared, tuple(members), judged)
        self._add(event, {name: solved[source.where] for name, source in members.items()})

    def _reference(
        self, cause: str, feature: str | None, entry: Feature, members: dict[str, Source], where: Where
    ) -> Source | None:
        """The member that the strength is stated for."""
        context, name, first = self.context, entry.reference, next(iter(members.values()))
        owners = list(dict.fromkeys(source.owner for source in members.values()))
        if name is None:
            if context.numbers.point and any(not _alike(source.given, first.given) for source in members.values()):
                message = f"{feature}: {listing(owners)} have different numbers for cause {cause}."
                remedy = f"Say which the strength is for: features: {{{feature}: {{reference: {owners[0]}}}}}."
                context.error(where, message, remedy)
                return None
            return first
        source = members.get(name) or self._typed.get(name, {}).get(cause) or self.sources.get(name, {}).get(cause)
        where = (*where, "reference")
        if source is None:
            if not context.unread and not context.errors:
                message = f"{feature}: the reference {name} is no type or component with cause {cause}."
                context.error(where, message, suggest(name, [*owners, *members]))
            return None
        if len(members) > 1 and (source.apart or (source.data.events and not any(source.data.events[1:]))):
            message = f"{feature}: the reference {name} has no multiple failure from cause {cause}."
            context.error(where, message, f"State the strength for {listing(owners)}.")
            return None
        if name not in members and all(self.plant.components[member].type != name for member in members):
            context.warn(where, f"{feature}: the strength is stated for {name}, which is not among its members.")
        return source

    def _refuse(
        self,
        feature: str,
        where: Where,
        sources: list[Source],
        reference: Source | None,
        stated: float,
        span: tuple[float, float],
        ceiling: float,
    ) -> None:
        """Name a member that the stated strength or probability does not suit, and the range that suits all."""
        key, shared = "probability", stated
        if reference:
            key, given = "strength", reference.given
            shared = stated * (given.condition if isinstance(given, Direct) else given.total * stated / given.alpha2)
            sources = [*sources, reference]
        outside = ((source, *parameters.shared_range(source.given, ceiling)) for source in sources)
        source, low, _ = max(outside, key=lambda row: max(row[1] / (shared or 1e-300), shared / (row[2] or 1e-300)))
        if shared < low:
            effect = f"a fragility of {math.sqrt(low / shared):.3g}" if shared else "no way to fail with a partner"
        elif isinstance(source.given, Direct) and source.given.condition == 0:
            effect = "a condition that it is said never to have"
        elif (strength := parameters.strength_at(source.given, shared)) > 1:
            effect = f"a strength of {strength:.3g}"
        else:
            effect = f"a condition of probability {shared / strength / ceiling:.3g}"
        remedy = f"use a {key} from {_inward(span[0], math.ceil)} to {_inward(span[1], math.floor)}."
        if span[0] > span[1]:
            remedy = (
                f"no {key} suits them all, so give the cause a reach, such as 0.1, with which any mix can share it."
            )
        self.context.error(
            (*where, key),
            f"{feature}: {key} {stated:g} would give {source.owner} {effect} for cause {where[1]}.",
            f"Every member of a feature sees the same shared condition; {remedy}",
        )


def strength_of(cause: Cause, feature: str | None, source: Source) -> Strength | None:
    """The strength that is stated for a member: the feature's, or else that beside its data, or else the cause's."""
    stated = (cause.features.get(feature or "", _NO_ENTRY).strength, source.data.strength, cause.strength)
    return next((each for each in stated if each is not None), None)


def _alike(first: Given, second: Given) -> bool:
    same = (math.isclose(a, b, rel_tol=parameters.ROUNDING) for a, b in zip(first, second, strict=True))
    return first is second or (type(first) is type(second) and all(same))


def _inward(bound: float, rounding: Callable[[float], int]) -> str:
    """The end of a range to three digits, rounded so that the figure shown is itself inside."""
    if bound <= 1e-300:
        return "0"
    unit = 10.0 ** (math.floor(math.log10(bound)) - 2)
    return f"{rounding(round(bound / unit, 10)) * unit:.3g}"
