"""Keys of a plant that have no effect on its results. Whoever wrote one expects it to count, so each is reported."""

from collections.abc import Collection, Iterator
from typing import Any

from gdm.errors import Problem, Where, listing
from gdm.model.numbers import Context
from gdm.model.resolved import Calibration, Shared
from gdm.schema.plant import Plant

_Found = Iterator[tuple[Where, str, str]]
"""Where each key stands, what it belongs to, and a clause about it with {} for all such owners."""


def unused_keys(plant: Plant, shared: list[Shared], calibration: Calibration, context: Context) -> Iterator[Problem]:
    """One warning for all of them, with those first that could leave a result too low."""
    clauses: dict[str, list[str]] = {}
    found = [
        *_beside_counts(plant),
        *_of_causes(plant, shared),
        *_of_judgements(plant, shared, calibration),
        *_of_entries(plant, context),
    ]
    for _, owner, clause in found:
        clauses.setdefault(clause, []).append(owner)
    if found:
        text = "; ".join(clause.format(listing(dict.fromkeys(owners), 4)) for clause, owners in clauses.items())
        yield Problem(f"this has no effect: {text}.", "", found[0][0])


def _beside_counts(plant: Plant) -> _Found:
    """A type's `testing` and `demands` serve its own counts, and those of its components that state none."""
    for key, clause in (
        ("testing", "testing on {}, which applies only to event counts given beside it (alpha2 is taken as it stands)"),
        ("demands", "demands on {}, which applies only to event counts given beside it"),
    ):
        served = {
            component.type
            for component in plant.components.values()
            if getattr(component, key) is None and any(data.events for data in component.causes.values())
        }
        for section, owners in (("types", plant.types), ("components", plant.components)):
            for name, owner in owners.items():
                if getattr(owner, key) is None or (section == "types" and name in served):
                    continue
                if key == "testing" and f"{owner.testing} testing" in (owner.source or "").split("; "):
                    continue  # gdm estimate causes wrote it, and has allowed for it in each alpha2
                if not any(data.events for data in owner.causes.values()):
                    yield (section, name, key), name, clause


def _of_causes(plant: Plant, shared: list[Shared]) -> _Found:
    conditions = {(event.cause, event.feature) for event in shared if event.kind == "condition"}
    acting, striking = {cause for cause, _ in conditions}, {event.cause for event in shared}
    for name, cause in plant.causes.items():
        if name not in striking:
            yield ("causes", name), name, "cause {}, which no component has"
            continue
        for feature, entry in cause.features.items():
            if (name, feature) not in conditions and entry.given("strength", "reference", "probability"):
                where = ("causes", name, "features", feature)
                yield where, f"{feature} ({name})", "the shared condition of {}, where no component has that cause"
    for name, influence in plant.influences.items():
        for each in influence.multiplies:
            if each not in acting:
                where = ("influences", name, "multiplies", each)
                yield where, f"{name} on {each}", "the influence of {}, which has no condition to multiply"


def _of_judgements(plant: Plant, shared: list[Shared], calibration: Calibration) -> _Found:
    common = {(event.cause, event.feature) for event in shared if event.kind == "condition" and event.members[1:]}
    fitted = {cause for causes in calibration.causes.values() for cause in causes}
    unfitted = {
        (event.cause, event.feature)
        for event in (shared if fitted else ())
        if any(event.cause not in calibration.causes.get(member, ()) for member in event.members)
    }
    for name, cause in plant.causes.items():
        for feature, entry in [(None, cause), *cause.features.items()]:
            where: Where = ("causes", name) if feature is None else ("causes", name, "features", feature)
            checks: list[tuple[str, Collection[object], str]] = [
                ("reach", calibration.reaches, "the reach of {}, as no feature spans groups there"),
                ("weakened_by", common, "the weakening of {}, where nothing is shared"),
            ]
            if name in fitted and getattr(entry, "strength", None) != "fit":
                checks.append(("strength", unfitted, "the strength of {}, whose classes are fitted instead"))
            for key, acting, clause in checks:
                if entry.given(key) and not any(_is_at(each, name, feature) for each in acting):
                    yield (*where, key), name if feature is None else f"{feature} ({name})", clause


def _is_at(place: Any, cause: str, feature: str | None) -> bool:
    return bool(place[0] == cause and feature in (None, place[1]))


def _of_entries(plant: Plant, context: Context) -> _Found:
    for name, group in plant.groups.items():
        members = [plant.components[each] for each in group.members if each in plant.components]
        if group.kind is None and not any(each.couplings for each in members):
            yield ("groups", name), name, "group {}, which couples nothing without a model"
    used = {component.type for component in plant.components.values()}
    used |= {entry.reference for cause in plant.causes.values() for entry in cause.features.values()}
    for name in plant.types:
        if name not in used:
            yield ("types", name), name, "type {}, which no component has"
    if plant.mission_time is not None and not context.timed:
        yield ("mission_time",), "mission_time", "{}, as no probability is given as a rate"
