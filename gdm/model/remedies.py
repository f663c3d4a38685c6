"""A model as it would be with some shared conditions weakened, decoupled or removed."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gdm.model.resolved import BasicEvent, Model, Number, Shared
from gdm.schema.plant import Plant


class Remedy(NamedTuple):
    """Decoupling leaves each member its own condition, as likely as before. Removing leaves none."""

    events: Collection[int]
    """Indices in `Model.shared`."""
    removed: bool


def with_remedies(model: Model, remedies: Sequence[Remedy]) -> Model:
    """A model of arrays, in which each draw is `model`, which has no draws, under one of the remedies."""
    apart = np.zeros((len(model.shared), len(remedies)), bool)
    for column, remedy in enumerate(remedies):
        apart[list(remedy.events), column] = True
    gone = apart & np.array([remedy.removed for remedy in remedies])
    changed = {event for remedy in remedies for event in remedy.events}
    moments = len(model.timeline.times) if model.timeline else 1

    def zeroed(number: Number, where: np.ndarray, event: int) -> Number:
        if event not in changed:
            return number
        return np.where(where[event][:, None], np.zeros(moments), number).ravel()

    components = {
        name: unit._replace(
            susceptibilities=tuple(
                each._replace(
                    condition=zeroed(each.condition, gone, each.shared),
                    strength=zeroed(each.strength, apart, each.shared),
                )
                for each in unit.susceptibilities
            )
        )
        for name, unit in model.components.items()
    }
    shared = tuple(
        event._replace(probability=zeroed(event.probability, apart, index)) for index, event in enumerate(model.shared)
    )
    return replace(model, components=components, shared=shared)


def weaken(plant: Plant, shared: list[Shared], units: dict[str, BasicEvent]) -> None:
    """Apply each `weakened_by`: the shared condition is that much rarer, and each member's own makes up for it."""
    for index, event in enumerate(shared):
        if event.kind != "condition" or event.cause is None:
            continue
        cause = plant.causes[event.cause]
        if factor := cause.features.get(event.feature or "", cause).weakened_by or cause.weakened_by:
            shared[index] = event._replace(probability=event.probability / factor)
            for name in event.members:
                ways = units[name].susceptibilities
                weaker = (way._replace(strength=way.strength / factor) if way.shared == index else way for way in ways)
                units[name] = units[name]._replace(susceptibilities=tuple(weaker))
