"""Components that have no probability yet.

The logic that they feed can be checked, drawn and reduced to cut sets. `Model.part` refuses it, so no engine ever
computes with the number that holds their place.
"""

from collections.abc import Iterable
from dataclasses import replace

from gdm.errors import Problem, listing
from gdm.model.numbers import Context
from gdm.model.resolved import BasicEvent, Model
from gdm.schema.plant import Plant

PLACEHOLDER = BasicEvent(0.5)
"""An event that can both occur and not occur, so that it changes no logic."""


def unquantified_of(plant: Plant, context: Context) -> dict[str, Problem]:
    """The components that are marked `unquantified` and have no failure data, each with its place in the files."""
    grouped = {member for group in plant.groups.values() if group.kind for member in group.members}
    names = [
        name
        for name, component in plant.components.items()
        if component.unquantified and name not in grouped
        if not any(
            each.causes or each.probability is not None
            for each in (component, plant.types.get(component.type or "", component))
        )
    ]
    if names:
        message = f"there is no probability for {listing(names, 5)}, so no figure that depends on one can be given."
        context.warn(("components", names[0]), message)
    return {name: plant.origin.locate(Problem("", where=("components", name))) for name in names}


def lacking_numbers(model: Model) -> set[str]:
    """The unquantified components, and the gates that they feed."""
    return model.above(model.unquantified)


def needs_numbers(model: Model, gates: Iterable[str]) -> bool:
    """Whether any of the gates depends on an unquantified component."""
    return bool(model.unquantified) and not model.below(gates).isdisjoint(model.unquantified)


def logic_only(model: Model) -> Model:
    """The model with all components alike and independent, so that its cut sets rank by their order."""
    return replace(model, components=dict.fromkeys(model.components, PLACEHOLDER), unquantified={})
