"""What a valid plant resolves to."""

from gdm.model.attribution import as_one, by_cause, classes_of
from gdm.model.resolved import FittedGroup, Model
from gdm.model.timeline import as_stated
from gdm.queries.question import pose
from gdm.schema import library
from gdm.schema.plant import Plant
from gdm.schema.results import Check, GroupFit, Parameters, Sharing


def check(plant: Plant) -> Check:
    """Validate a plant, and work out who shares what and each component's parameters.

    Args:
        plant: The plant, as `load` or `example` gives it.

    Returns:
        The shared features with their members, the parameters, and any fits of causes to groups.

    Raises:
        InputError: With everything that is wrong in the plant.

    Examples:
        >>> import gdm
        >>> round(check(gdm.example("two-diesels")).components["A"]["MH"].fragility, 6)
        0.1
    """
    model = as_stated(pose(plant).model)
    components = {name: unit for name, unit in model.components.items() if name not in model.stand_ins}
    features: dict[tuple[str, str], Sharing] = {}
    for kind, cause, feature, probability, members, _ in (as_one(model, each) for each in classes_of(model).values()):
        if cause is not None and feature is not None:
            coupling = plant.causes[cause].coupling
            entry = Sharing(
                cause=cause,
                coupling=coupling,
                feature=feature,
                probability=0.0,
                members=members,
                reach=model.calibration.reaches.get((cause, feature)),
            )
            change = {"lethal" if kind == "lethal" else "probability": probability, "members": members}
            features[cause, feature] = features.get((cause, feature), entry).model_copy(update=change)
    return Check(
        plant=model.name,
        warnings=model.warnings,
        components={
            name: {
                cause: Parameters(condition=each.condition, fragility=each.fragility, strength=each.strength)
                for cause, each in by_cause(unit).items()
            }
            for name, unit in components.items()
        },
        probabilities={name: unit.probability for name, unit in components.items() if name not in model.unquantified},
        features=tuple(features.values()),
        groups={name: group.members for name, group in plant.groups.items()},
        tops=(*model.top_end_states, *model.tops),
        labels=dict(model.labels),
        fits=fits_of(plant, model),
    )


def fits_of(plant: Plant, model: Model) -> tuple[GroupFit, ...]:
    """How each group with causes, and each type with `strength: fit`, was fitted."""
    return tuple(
        GroupFit(**{key: value for key, value in fit._asdict().items() if key != "counted"}, source=_source(plant, fit))
        for fit in model.calibration.fits
    )


def _source(plant: Plant, fit: FittedGroup) -> str:
    if fit.counted:
        return "Its own counts."
    group = plant.groups[fit.name]
    stated = f"as stated{f' ({group.source})' if group.source else ''}"
    factors = f"{group.published}, from {library.FACTORS_CREDIT}" if group.published else stated
    if group.replaces and not group.given("factors", "beta"):
        factors = "from the replaced events" + ", and generic for the other orders" * (2 < len(group.members) <= 8)
    shares = f"generic, from {library.CAUSES_CREDIT}" if group.causes == library.GENERIC else stated
    return f"Factors: {factors}. Shares: {shares}."
