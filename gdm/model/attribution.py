"""Which cause a way to fail is put down to, in findings and in a diagnosis.

A lethal shock is its cause, present and responsible, at every component that it reaches. Its `Susceptibility` names
no cause, because it is not the cause's condition: it has no strength to judge, and no influence multiplies it.
"""

from functools import reduce

from gdm.model.resolved import BasicEvent, Model, Shared, Susceptibility, either

_WITH_CAUSES = ("gdm", "pafm")
"""The other models pool the causes."""


def is_lethal_shock(model: Model, susceptibility: Susceptibility) -> bool:
    """Whether this is a component's part in the lethal shock of a cause."""
    return susceptibility.cause is None and cause_of(model, susceptibility) is not None


def cause_of(model: Model, susceptibility: Susceptibility) -> str | None:
    """The cause that a failure through this susceptibility is put down to, if any."""
    if susceptibility.cause is None and model.kind in _WITH_CAUSES:
        return model.shared[susceptibility.shared].cause
    return susceptibility.cause


def causes_of(model: Model, component: str) -> list[str]:
    """The causes that can fail a component, through their conditions or their lethal shocks."""
    causes = (cause_of(model, each) for each in model.components[component].susceptibilities)
    return list(dict.fromkeys(filter(None, causes)))


def classes_of(model: Model) -> dict[int, list[int]]:
    """The shared events as an analyst knows them: by the first of each, all those that count as one.

    A cause that was fitted has, on one feature, a condition for each class of severity of each group, and one more
    where it reaches across groups. Any other event stands alone.
    """
    first: dict[object, int] = {}
    found: dict[int, list[int]] = {}
    for index, event in enumerate(model.shared):
        key = event[:3] if event.kind == "condition" and event.feature is not None else index
        found.setdefault(first.setdefault(key, index), []).append(index)
    return found


def as_one(model: Model, classes: list[int]) -> Shared:
    """The event that any of the classes is present."""
    events = [model.shared[index] for index in classes]
    members = tuple(dict.fromkeys(name for event in events for name in event.members))
    return events[0]._replace(probability=reduce(either, (event.probability for event in events)), members=members)


def by_cause(unit: BasicEvent) -> dict[str, Susceptibility]:
    """A component's numbers for each cause. Where a cause has classes, its condition is that any is present."""
    ways: dict[str, list[Susceptibility]] = {}
    for each in unit.susceptibilities:
        if each.cause:
            ways.setdefault(each.cause, []).append(each)
    return {cause: _summed(own) if own[1:] else own[0] for cause, own in ways.items()}


def _summed(ways: list[Susceptibility]) -> Susceptibility:
    columns = zip(
        *((way.condition, way.condition * way.fragility, way.condition * way.strength) for way in ways), strict=True
    )
    present, fails, shared = (reduce(either, column) for column in columns)
    return ways[0]._replace(condition=present, fragility=fails / (present or 1), strength=shared / (present or 1))
