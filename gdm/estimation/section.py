"""Estimates as the `types:` section of a plant."""

from gdm.errors import InputError, Problem, listing
from gdm.schema.estimation.results import CauseEstimates, PlantCause, TypeEstimate
from gdm.schema.plant import ComponentType


def plant_types(estimates: CauseEstimates, *, strength: str | None = None) -> dict[str, ComponentType]:
    """Turn estimates by cause into the types of a plant: Q_t and α2, with their distributions and source.

    Args:
        estimates: What `estimate_causes` gave.
        strength: With `"fit"`, a type that was estimated for groups of three or more keeps all its alpha factors, and
            needs no judged strength.

    Returns:
        The `types` section of a plant, which `save_types` writes to a file.

    Raises:
        InputError: If demands or the testing scheme are missing, or if an α2 is 0, which would cut a component off from
            its partners.

    Examples:
        >>> from gdm.estimation import LoggedEvent, Service, estimate_causes
        >>> log = [LoggedEvent(type="EDG", cause="MH", group_size=2, failed=1, count=9)]
        >>> estimates = estimate_causes(log, service=[Service(type="EDG", demands=1000)], testing="staggered")
        >>> plant_types(estimates)["EDG"].causes["MH"].alpha2.beta
        (0.5, 9.5)
    """
    problems = []
    if strength not in (None, "fit"):
        problems.append(Problem(f"--strength {strength} is not known.", "Write --strength fit, or leave it out."))
    elif strength and all(each.group_size < 3 for each in estimates.types.values()):
        remedy = "If the log has larger groups, give their size with --group-size."
        problems.append(Problem("the estimates are for pairs, which do not determine a strength.", remedy))
    for name, estimate in estimates.types.items():
        if estimate.service is None:
            problems.append(Problem(f"{name} needs its demands, for Q_t.", "Give --demands, --hours or --service."))
        if estimate.testing is None:
            remedy = "Give --testing staggered or non-staggered; the second nearly doubles the result."
            problems.append(Problem(f"nothing says how {name} is tested.", remedy))
        entries = estimate.plant_causes.items()
        if zero := [cause for cause, entry in entries if not entry.alpha2[0] or (entry.failures or (1,))[0] == 0]:
            message = f"{name} has no multiple failure, or none that counts for Q_t, from {listing(zero)}."
            remedy = "That is weak evidence that there can be none: use --prior jeffreys or --prior generic."
            problems.append(Problem(message, remedy))
    if problems:
        raise InputError(*problems)
    return {
        name: _type(estimate, bool(strength) and estimate.group_size > 2) for name, estimate in estimates.types.items()
    }


def _type(estimate: TypeEstimate, fit: bool) -> ComponentType:
    causes = {cause: _entry(entry, estimate.per == "hour", fit) for cause, entry in estimate.plant_causes.items()}
    return ComponentType.model_validate({"source": estimate.source, "testing": estimate.testing, "causes": causes})


def _entry(entry: PlantCause, per_hour: bool, fit: bool) -> dict[str, object]:
    assert entry.failures
    failures, alpha2 = ((float(f"{a:.12g}"), float(f"{b:.12g}")) for a, b in (entry.failures, entry.alpha2))
    total = {"rate": {"gamma": failures}} if per_hour else {"beta": failures}
    if fit:
        events = [float(f"{each:.12g}") for each in entry.factors]
        return {"probability": total, "events": events, "strength": "fit", "source": "the events include the prior"}
    return {
        "probability": total,
        "alpha2": {"beta": alpha2} if alpha2[1] > 0 else 1.0,
        "source": f"as pairs, {entry.pair_counts[0]:.6g} single and {entry.pair_counts[1]:.6g} double failures",
    }
