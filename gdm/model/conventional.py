"""A plant and an event, expressed under a conventional model with parameters from the same data.

The beta factor, multiple Greek letter and alpha factor models pool the causes. The partial alpha factor model
(`pafm`; O'Connor 2013, chapter 6) forms a group for each cause, of the components of one type that share a feature.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace
from math import comb
from typing import NamedTuple

import numpy as np

from gdm.errors import InputError, Problem, listing, suggest
from gdm.model.evidence import Evidence, Findings, resolve_event
from gdm.model.grouping import Grouping, Partition, form_groups, unseen
from gdm.model.groups import add_shared, alpha_events, subset_events
from gdm.model.numbers import Numbers, OverTime
from gdm.model.parameters import ROUNDING, choose
from gdm.model.pooling import RHO, History, failure_shares, histories
from gdm.model.resolve import resolve
from gdm.model.resolved import BasicEvent, Calibration, Model, Number, Shared, Susceptibility, either
from gdm.model.timeline import as_stated, averaged
from gdm.schema.comparison import Dependence
from gdm.schema.event import Event
from gdm.schema.plant import Plant

MODELS = ("gdm", "independent", "beta", "mgl", "alpha", "pafm")
_ALIASES = {"partial-alpha": "pafm"}


class Conversion(NamedTuple):
    """A plant and an event under one model, and what was lost on the way."""

    model: Model
    evidence: Evidence
    unseen: tuple[Dependence, ...] = ()
    ignored: tuple[str, ...] = ()

    @property
    def blindness(self) -> tuple[str, ...]:
        """The warning on the dependences that the model cannot see, if there are any."""
        warning = f"the {self.model.kind} model cannot see all that is coupled by {listing(self.unseen, 4)}."
        return (warning,) if self.unseen else ()

    @property
    def omissions(self) -> tuple[str, ...]:
        """The warning on the findings that the model ignores, if there are any."""
        what = "this finding, so it is" if len(self.ignored) == 1 else "these findings, so they are"
        warning = f"the {self.model.kind} model cannot express {what} ignored: {listing(self.ignored)}."
        return (warning,) if self.ignored else ()


def model_name(kind: str) -> str:
    """The name in `MODELS` for what a user typed.

    >>> model_name("partial-alpha")
    'pafm'
    """
    name = _ALIASES.get(kind.lower(), kind.lower())
    if name not in MODELS:
        raise InputError(Problem(f"There is no model {kind}.", suggest(kind, [*MODELS, *_ALIASES])))
    return name


def as_model(
    plant: Plant, kind: str, event: Event | None = None, numbers: Numbers | None = None
) -> tuple[Model, Evidence]:
    """The plant and event under one of `MODELS`. Their warnings name what that model cannot see or use.

    Raises `InputError` where the plant has no data for the model, and `LimitError` where its groups are too large.
    """
    found = convert(plant, kind, event, numbers)
    return (
        replace(found.model, warnings=(*found.model.warnings, *found.blindness)),
        replace(found.evidence, warnings=(*found.evidence.warnings, *found.omissions)),
    )


def convert(plant: Plant, kind: str, event: Event | None = None, numbers: Numbers | None = None) -> Conversion:
    """As `as_model`, but gives the losses as data rather than as warnings."""
    kind = model_name(kind)
    groups = [] if kind == "gdm" else form_groups(plant, kind)  # first, so that a refusal is quick
    original = resolve(plant, numbers)
    evidence = Evidence() if event is None else resolve_event(original, event)
    if kind == "gdm":
        return Conversion(original, evidence)
    whole = resolve(plant, numbers, split=False) if original.calibration.causes else original
    whole, numbers = replace(whole, warnings=original.warnings), numbers or Numbers()
    builder = _Builder(plant, as_stated(whole), kind, groups, numbers)
    kept, lost = _translate(evidence.certain, builder.histories.keys() if kind == "pafm" else ())
    model = builder.build(kept)
    if whole.timeline:  # the plain numbers have served to check the data
        model = _Builder(plant, whole, kind, groups, OverTime(numbers, whole.timeline)).build(kept)
    model = replace(model, calibration=Calibration())
    split = [Grouping(name, each) for name, each in whole.groups.items() if name not in original.groups]
    missed = tuple(unseen(averaged(original), Partition([*groups, *split * (kind != "independent")]), kind))
    return Conversion(model, replace(evidence, certain=kept), missed, tuple(lost.words(original)))


def _translate(findings: Findings, by_cause: Collection[str]) -> tuple[Findings, Findings]:
    """The findings that a model can express, and the rest. It tells causes apart for the components `by_cause`.

    The partial alpha factor model has no conditions, only failures from a cause. So a cause that is present at a
    failed component is the one that failed it, and one that is absent does not fail it.
    """
    signs = {key: odds for key, odds in findings.likelihoods.items() if key[0] in by_cause}
    absent = {key: odds for key, odds in signs.items() if not odds[0]}
    blamed = [key for key, odds in signs.items() if not odds[1] and key[0] in findings.failed]
    responsible = [key for key in findings.responsible if key[0] in by_cause]
    return replace(
        findings, shared={}, influences={}, responsible=(*responsible, *blamed), likelihoods=absent
    ), Findings(
        shared=findings.shared,
        influences=findings.influences,
        responsible=tuple(key for key in findings.responsible if key not in responsible),
        likelihoods={
            key: odds for key, odds in findings.likelihoods.items() if key not in absent and key not in blamed
        },
    )


class _Builder:
    """Replaces the causes of a resolved plant by the events of a conventional model."""

    def __init__(self, plant: Plant, original: Model, kind: str, groups: list[Grouping], numbers: Numbers) -> None:
        self.plant, self.original, self.kind, self.groups, self.point = plant, original, kind, groups, numbers.point
        self.partition = Partition(groups)
        self.histories = histories(plant, original, numbers)
        self.own = {name: history.total for name, history in self.histories.items()}
        """What is left of each component's Q_t for it to fail alone."""
        self.shared: list[Shared] = []
        self.units = {name: BasicEvent(unit.independent) for name, unit in original.components.items()}
        self.notes: dict[str, list[str]] = {}
        """Warnings, each with the groups that it is about."""

    def build(self, findings: Findings) -> Model:
        self._check_data()
        self._keep_stated_events()
        for group in self.groups:
            self._add_group(group)
        known = dict.fromkeys(findings.responsible, True) | dict.fromkeys(findings.likelihoods, False)
        for name, own in self.own.items():
            if self.point and own < -ROUNDING * self.histories[name].total:
                message = f"{name}: it fails too seldom to share the events of its group under the {self.kind} model."
                raise self.plant.refusal([Problem(message, "Group only like components.", ("components", name))])
            causes = {cause: known[name, cause] for cause in self.histories[name].causes if (name, cause) in known}
            self._add_own(name, choose(own < 0, 0.0, _at_most_one(own)), causes)
        stated = {} if self.kind == "independent" else self.original.groups
        if other := [name for name in stated if self.plant.groups[name].kind != self.kind]:
            self.notes["{}: the model stated in the plant is kept."] = other
        notes = (text.format(listing(names, 4)) for text, names in self.notes.items())
        return replace(
            self.original,
            components=self.units,
            large_groups=() if self.kind == "independent" else self.original.large_groups,
            shared=tuple(self.shared),
            influences={},
            groups={**stated, **{group.name: group.members for group in self.groups}},
            kind=self.kind,
            warnings=(*self.original.warnings, *notes),
        )

    def _check_data(self) -> None:
        problems = [
            Problem(
                f"{name}: the {self.kind} model adds its causes, which gives a probability of {total:.3g}.",
                "Use the gdm model for failures this likely.",
                ("components", name),
            )
            for name, total in self.own.items()
            if self.point and total > 1 + ROUNDING
        ]
        stated = any(group.kind == self.kind for group in self.plant.groups.values())
        typed = any(self.plant.components[name].type for name in self.histories)
        if self.kind != "independent" and not (self.groups or stated or typed):
            remedy = "Give like components a type with causes" + ("." if self.kind == "pafm" else ", or name groups.")
            problems.append(Problem(f"the plant has no like components with data for the {self.kind} model.", remedy))
        if problems:
            raise self.plant.refusal(problems)

    def _keep_stated_events(self) -> None:
        """Keep the groups that state a model, and each lethal shock as far as it stays within one group."""
        for group in self.original.large_groups if self.kind == "independent" else ():
            common = sum(comb(len(group.alone) - 1, order - 1) * each for order, each in group.orders.items())
            self.units |= {name: BasicEvent(_at_most_one(each + common)) for name, each in group.alone.items()}
        for event in self.original.shared:
            if event.kind == "condition":
                continue
            fragility = self._fragility(event)
            whole = event.cause is None and self.kind != "independent"
            for part in (event.members,) if whole else self.partition.parts(event.members, event.cause):
                if len(part) > 1 or (event.cause and self.kind == "pafm"):  # there it stays a failure from its cause
                    add_shared([event._replace(members=part)], fragility, self.shared, self.units)
                elif event.kind == "common":  # the parts of a stated Q_t add up to it
                    self.units[part[0]] = BasicEvent(_at_most_one(self.units[part[0]].independent + event.probability))
                else:
                    self._add_independent(part[0], event.probability * fragility)

    def _fragility(self, event: Shared) -> Number:
        if event.kind != "shock":
            return 1.0
        susceptibilities = self.original.components[event.members[0]].susceptibilities
        return next(each.fragility for each in susceptibilities if self.original.shared[each.shared] is event)

    def _add_independent(self, name: str, chance: Number) -> None:
        self.units[name] = BasicEvent(either(self.units[name].independent, chance), self.units[name].susceptibilities)

    def _add_group(self, group: Grouping) -> None:
        size = len(group.members)
        observed = max(self.histories[member].size for member in group.members)
        total, shares = self._pooled(group, min(size, observed) if self.kind == "beta" else size)
        alphas = shares[group.cause] if group.cause else [sum(column) for column in zip(*shares.values(), strict=True)]
        if self.kind == "beta":
            orders = {size: total * sum(alphas[1:])}
        else:
            orders = dict(enumerate(alpha_events(total, alphas, "staggered")[1:], 2))
            if any(len(each.events) < size for name in group.members for each in self.histories[name].causes.values()):
                text = f"{{}}: the data are for a smaller group, and are mapped up with rho = {RHO}."
                self.notes.setdefault(text, []).append(group.name)
        if not _alike([self.histories[member] for member in group.members]):
            self.notes.setdefault("{}: the members' data differ, and are pooled.", []).append(group.name)
        add_shared(subset_events(group.cause, group.name, group.members, orders), 1.0, self.shared, self.units)
        common = sum(comb(size - 1, order - 1) * chance for order, chance in orders.items())
        for member in group.members:
            self.own[member] = self.own[member] - common

    def _pooled(self, group: Grouping, size: int) -> tuple[Number, dict[str, list[Number]]]:
        """The members' mean Q_t, and its shares by cause and order in a group of that size."""
        members = [self.histories[member] for member in group.members]
        if len({member.testing for member in members}) > 1:
            message = f"{group.name}: its members are not tested alike, which the {self.kind} model needs."
            raise self.plant.refusal([Problem(message, "Group only like components.", ("groups", group.name))])
        return sum(member.total for member in members) / len(members), failure_shares(members, size, members[0].testing)

    def _add_own(self, name: str, own: Number, known: Mapping[str, bool]) -> None:
        """Add a component's failures alone as one event, and split off the share of each cause with a finding.

        `known` says whether the cause failed it. The split leaves the component's probability as it was.
        """
        history = self.histories[name]
        for cause, responsible in known.items():
            group = self.partition.group(name, cause)
            size = len(group.members) if group else history.size
            shares = failure_shares([history], size, history.testing)[cause]
            share = history.total * (shares[0] if group else sum(shares))
            share = choose(share > own, own, share)
            own = (own - share) / (1 - share + (share == 1))
            condition, fragility = (1.0, share) if responsible else (share, 1.0)  # a test repeats only the trial
            susceptibility = Susceptibility(cause, len(self.shared), condition, fragility, 0.0)
            self.shared.append(Shared("condition", cause, None, 0.0, (name,), judged=False))
            self.units[name] = BasicEvent(
                self.units[name].independent, (*self.units[name].susceptibilities, susceptibility)
            )
        if len(known) < len(history.causes) or any(known.values()):  # with every cause ruled out, nothing is left
            self._add_independent(name, own)


def _at_most_one(chance: Number) -> Number:
    return choose(chance > 1, 1.0, chance)


def _alike(members: list[History]) -> bool:
    def same(first: History, second: History) -> bool:
        return first.causes.keys() == second.causes.keys() and all(
            len(record.events) == len(second.causes[cause].events)
            and all(np.allclose(a, b, atol=0) for a, b in zip(record.events, second.causes[cause].events, strict=True))
            for cause, record in first.causes.items()
        )

    return all(member is members[0] or same(member, members[0]) for member in members)
