"""The condition that spans a whole feature, across groups.

With P_i the probability that member i and a partner fail from a common event of the cause, and S that of the wide
condition, the member's fragility is √(reach·P_i / S). Two members of different groups then fail together with the
probability reach·√(P_i·P_j), which is O'Connor's (2013) rule for unlike components.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from gdm.errors import listing
from gdm.model.calibration.parts import Part
from gdm.model.calibration.pools import reach_of
from gdm.model.numbers import Context
from gdm.model.orders import Floats, chance
from gdm.model.resolved import Number
from gdm.schema.plant import Plant


class Wide(NamedTuple):
    """A feature that spans pools, under one cause."""

    cause: str
    feature: str
    reach: Number
    probability: Floats
    members: Mapping[Part, Sequence[str]]
    fragilities: Mapping[Part, Floats]


def wide_conditions(
    parts: Sequence[Part], plant: Plant, ceilings: Mapping[str, Number], context: Context
) -> list[Wide]:
    """One for each cause and feature that several pools have. Such a feature is refused if it has no reach."""
    spans: dict[tuple[str, str], dict[Part, list[str]]] = defaultdict(lambda: defaultdict(list))
    for part in parts:
        for member in part.members:
            if (feature := part.pool.features[part.cause][member]) is not None:
                spans[part.cause, feature][part].append(member)
    found, lowered = [], list[tuple[str, str, str]]()
    lacking: dict[str, dict[str, list[str]]] = defaultdict(dict)
    for (cause, feature), members in spans.items():
        entry = plant.causes[cause].features.get(feature)
        if entry is not None and entry.probability is not None:
            message = f"{feature}: a group with causes has it, so its shared condition follows from that group's fit."
            context.error(("causes", cause, "features", feature, "probability"), message, "Give a reach instead.")
        elif len(members) > 1 and (stated := reach_of(plant, cause, feature)) is None:
            lacking[cause][feature] = [part.pool.name for part in members]
        elif len(members) > 1 and stated:
            reach = context.probability(*stated)
            probability, fragilities, capped = _solved(list(members), reach, ceilings[cause])
            found.append(Wide(cause, feature, reach, probability, members, fragilities))
            lowered += [(cause, feature, name) for part in capped for name in members[part]]
    for cause, features in lacking.items():
        (feature, names), *others = features.items()
        context.error(
            ("causes", cause) if plant.origin.place(("causes", cause))[1] else ("groups", names[0]),
            f"{feature}: it spans {listing(names, 4)}, but cause {cause} has no reach"
            + (f", nor for {listing((name for name, _ in others), 4)}." if others else "."),
            f"Judge the share of its pair failures that span a whole {plant.causes[cause].coupling}, from 0 to 1: "
            f"causes: {{{cause}: {{reach: 0.1}}}}, or --reach 0.1 for gdm import.",
        )
    if lowered and context.numbers.point:
        names = [f"{name} in {feature} ({cause})" for cause, feature, name in lowered]
        context.warn(
            ("causes", lowered[0][0]),
            f"a reach would ask more than the cause's whole share of the failures of {listing(names)}. "
            "Each has a lower fragility instead, and is coupled less than the reach says.",
        )
    return found


def _solved(parts: list[Part], reach: Number, ceiling: Number) -> tuple[Floats, dict[Part, Floats], list[Part]]:
    """The rarest condition that needs no fragility above a pool's mildest class, and the pools that cannot bear it."""
    pairs = {part: reach * chance(part.pool.shares[part.cause] * part.pool.pairs) for part in parts}
    probability = np.minimum(reduce(np.maximum, (each / part.mildest**2 for part, each in pairs.items())), ceiling)
    divisor = np.maximum(probability, 1e-300)
    fragilities, capped = {}, []
    for part, each in pairs.items():
        wanted = np.minimum(np.sqrt(each / divisor), 1)
        room = chance(np.maximum(part.total - (1 - reach) * part.fit.classes.hazard(), reach * part.total)) / divisor
        fragilities[part] = np.minimum(wanted, room)
        if np.any(wanted > 1.01 * room):
            capped.append(part)
    return probability, fragilities, capped
