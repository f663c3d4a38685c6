"""What a valid plant resolves to."""

from gdm.queries.question import pose
from gdm.schema.plant import Plant
from gdm.schema.results import Check, Parameters, Sharing


def check(plant: Plant) -> Check:
    """Who shares what, and every component's parameters. Raises `InputError` with all that is wrong.

    >>> import gdm
    >>> round(check(gdm.example("two-diesels")).components["A"]["MH"].fragility, 6)
    0.1
    """
    model = pose(plant).model
    components = {name: unit for name, unit in model.components.items() if name not in model.stand_ins}
    features: dict[tuple[str, str], Sharing] = {}
    for kind, cause, feature, probability, members, _ in model.shared:
        if cause is not None and feature is not None:
            coupling = plant.causes[cause].coupling
            entry = Sharing(cause=cause, coupling=coupling, feature=feature, probability=0.0, members=members)
            change = {"lethal" if kind == "lethal" else "probability": probability, "members": members}
            features[cause, feature] = features.get((cause, feature), entry).model_copy(update=change)
    return Check(
        plant=model.name,
        warnings=model.warnings,
        components={
            name: {
                each.cause: Parameters(condition=each.condition, fragility=each.fragility, strength=each.strength)
                for each in unit.susceptibilities
                if each.cause
            }
            for name, unit in components.items()
        },
        probabilities={name: unit.probability for name, unit in components.items() if name not in model.unquantified},
        features=tuple(features.values()),
        groups={name: group.members for name, group in plant.groups.items()},
        tops=(*model.top_end_states, *model.tops),
        labels=dict(model.labels),
    )
