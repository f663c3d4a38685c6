"""The parameters that are judgements, each with the range that the plant's data allow."""

from gdm.errors import Where
from gdm.model.calibration.pools import reach_of
from gdm.model.features import Features
from gdm.model.numbers import Context
from gdm.model.resolve import resolve
from gdm.model.resolved import Model
from gdm.model.timeline import as_stated
from gdm.schema.plant import Plant


def judged_ranges(plant: Plant, model: Model | None = None) -> dict[Where, tuple[float, float]]:
    """The range of each reach, and of the strength or else the probability of each shared feature.

    `model` is the plant resolved, if that is at hand.
    """
    model = as_stated(model or resolve(plant))
    features = Features(plant, model.influences, Context(plant))
    reaches = {found[1]: (0.0, 1.0) for place in model.calibration.reaches if (found := reach_of(plant, *place))}
    return reaches | {
        ("causes", cause, "features", feature, key): (min(span), span[1])
        for key, ranges in (("strength", features.strength_ranges), ("probability", features.probability_ranges))
        for (cause, feature), span in ranges.items()
    }


def stated_judgements(plant: Plant) -> dict[Where, float]:
    """Each strength, reach and probability of a shared condition that the plant gives, at its mean."""
    entries: list[tuple[Where, object]] = []
    for name, cause in plant.causes.items():
        entries += [
            (("causes", name), cause),
            *((("causes", name, "features", key), each) for key, each in cause.features.items()),
        ]
    keys = "strength", "reach", "probability"
    values = {(*where, key): getattr(entry, key, None) for where, entry in entries for key in keys}
    means = {where: getattr(each, "mean", each) for where, each in values.items()}
    return {where: each for where, each in means.items() if isinstance(each, int | float)}
