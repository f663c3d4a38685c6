"""Which components a conventional model groups, and which dependences that leaves unseen."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gdm.errors import LimitError, Problem, listing
from gdm.model.attribution import as_one, classes_of
from gdm.model.groups import MOST_MEMBERS
from gdm.model.resolved import Model
from gdm.schema.comparison import Dependence
from gdm.schema.plant import Plant

MOST_EVENTS = 20_000
"""Common-cause events, over all the groups that are formed for a model."""


class Grouping(NamedTuple):
    """A group that a model forms. Without a cause, it pools them all."""

    name: str
    members: tuple[str, ...]
    cause: str | None = None


def form_groups(plant: Plant, kind: str) -> list[Grouping]:
    """The groups of a conventional model. Raises `LimitError` if they are too large to expand."""
    if kind == "independent":
        return []
    if kind == "pafm":
        groups = _by_feature(plant)
    elif any(group.kind is None for group in plant.groups.values()):
        groups = _named(plant, kind)
    else:
        groups = [Grouping(_unused(name, plant), tuple(members)) for name, members in _by_type(plant).items()]
    groups = [group for group in groups if len(group.members) > 1]
    if kind != "beta":
        _check_sizes(groups, kind)
    return groups


def _unused(name: str, plant: Plant) -> str:
    return f"type {name}" if name in plant.groups else name


def _causes(plant: Plant, name: str) -> Iterable[str]:
    component = plant.components.get(name)
    return () if component is None else plant.types.get(component.type or "", component).causes | component.causes


def _by_type(plant: Plant) -> dict[str, list[str]]:
    members = defaultdict(list)
    for name, component in plant.components.items():
        if component.type is not None and _causes(plant, name):
            members[component.type].append(name)
    return members


def _by_feature(plant: Plant) -> list[Grouping]:
    members = defaultdict(list)
    for kind, names in _by_type(plant).items():
        for name in names:
            for cause in _causes(plant, name):
                coupling = plant.causes[cause].coupling if cause in plant.causes else ""
                if feature := plant.components[name].couplings.get(coupling):
                    members[kind, cause, feature].append(name)
    return [
        Grouping(f"{kind}/{feature} ({cause})", tuple(names), cause)
        for (kind, cause, feature), names in members.items()
    ]


def _named(plant: Plant, kind: str) -> list[Grouping]:
    groups = [Grouping(name, group.members) for name, group in plant.groups.items() if group.kind is None]
    problems = []
    first: dict[str, str] = {}
    for name, members, _ in groups:
        where = ("groups", name, "members")
        if bare := [member for member in members if not _causes(plant, member)]:
            message = f"{name}: the {kind} model takes its factors from causes, and {listing(bare)} has none."
            problems.append(Problem(message, "Check the names, or give the group a model and its numbers.", where))
        if twice := [member for member in members if first.setdefault(member, name) != name]:
            message = f"{name}: {twice[0]} is in group {first[twice[0]]} too."
            problems.append(Problem(message, f"The {kind} model puts a component in one group.", where))
    if problems:
        raise plant.refusal(problems)
    return groups


def _check_sizes(groups: list[Grouping], kind: str) -> None:
    remedy = (
        "Use the gdm or beta model." if kind == "pafm" else "Name smaller groups: groups: {NAME: {members: [A, B]}}."
    )
    for name, members, _ in groups:
        if len(members) > MOST_MEMBERS:
            raise LimitError(
                f"The {kind} model would group {len(members):,} components as {name}, "
                f"and the limit is {MOST_MEMBERS}.\n  {remedy}"
            )
    if (count := sum(2 ** len(group.members) - len(group.members) - 1 for group in groups)) > MOST_EVENTS:
        raise LimitError(
            f"The {kind} model would need {count:,} common-cause events, and the limit is {MOST_EVENTS:,}.\n  {remedy}"
        )


class Partition:
    """Splits components into those that a model's groups hold together."""

    def __init__(self, groups: Iterable[Grouping]) -> None:
        self._group = {(member, group.cause): group for group in groups for member in group.members}

    def group(self, member: str, cause: str | None) -> Grouping | None:
        return self._group.get((member, cause)) or self._group.get((member, None))

    def parts(self, members: Iterable[str], cause: str | None) -> tuple[tuple[str, ...], ...]:
        parts = defaultdict(list)
        for member in members:
            group = self.group(member, cause)
            parts[(group.name,) if group else member].append(member)
        return tuple(map(tuple, parts.values()))


def unseen(model: Model, partition: Partition, kind: str) -> Iterator[Dependence]:
    """The dependences of a plant's own `model` that reach across the groups of a conventional one."""
    for event in (as_one(model, classes) for classes in classes_of(model).values()):
        if event.cause and event.feature and len(parts := partition.parts(event.members, event.cause)) > 1:
            yield Dependence(
                kind="lethal shock" if event.kind == "lethal" else "condition",
                name=event.feature,
                cause=event.cause,
                parts=parts,
            )
    for name, members in model.groups.items() if kind == "independent" else ():
        yield Dependence(kind="group", name=name, parts=tuple((member,) for member in members))
    for name, factor in model.influences.items():
        exposed = (
            member
            for member, unit in model.components.items()
            if any(susceptibility.cause in factor.multiplies for susceptibility in unit.susceptibilities)
        )
        yield Dependence(kind="influence", name=name, parts=tuple((member,) for member in exposed))
