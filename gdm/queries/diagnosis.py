"""The diagnosis of an event: its likely causes, and who else is now at risk through what."""

import math
from dataclasses import replace
from typing import Any

from gdm.engines.base import Diagnosis, Options
from gdm.engines.choice import diagnose
from gdm.errors import LimitError
from gdm.model.attribution import as_one, classes_of
from gdm.model.evidence import Evidence
from gdm.model.resolved import Model, Shared
from gdm.model.timeline import averaged
from gdm.schema.results import ComponentDiagnosis, Fragility, Link


def diagnosis_fields(model: Model, evidence: Evidence, options: Options) -> dict[str, Any]:
    """The fields of an `Assessment` that are about components, features and influences."""
    try:
        now = diagnose(model, evidence, options)
    except LimitError:
        if options.engine == "network":
            raise
        warning = "the diagnosis is left out: the observed failures tie too many shared conditions together."
        return {"components": {}, "fragilities": _fragilities(averaged(model), evidence), "warnings": (warning,)}
    usual = diagnose(model, Evidence(), replace(options, engine="diagram"))
    timed, model = model.timeline is not None, averaged(model)
    subjects = {*evidence.certain.components, *evidence.degraded}
    subjects.update(name for index in evidence.certain.shared for name in model.shared[index].members)
    moved = {
        index: now.shared[index] - usual.shared[index]
        for index, event in enumerate(model.shared)
        if len(event.members) > 1 and not math.isclose(now.shared[index], usual.shared[index], rel_tol=1e-9)
        if not timed or not subjects.isdisjoint(event.members)  # the others move only with the time in the cycle
    }
    features = {
        first: as_one(model, classes)
        for first, classes in classes_of(model).items()
        if not moved.keys().isdisjoint(classes)
    }
    links = (
        Link(
            cause=features[first].cause,
            feature=_feature(features[first]),
            baseline=usual.of_feature(first),
            probability=now.of_feature(first),
            members=features[first].members,
            kind=features[first].kind,
        )
        for first in sorted(features, key=lambda first: usual.of_feature(first) - now.of_feature(first))
    )
    return {
        "components": _components(model, evidence, now, usual, moved, timed),
        "links": tuple(links),
        "influences": now.influences or None,
        "fragilities": _fragilities(model, evidence),
    }


def _feature(event: Shared) -> str:
    return f"{event.feature}, lethal shock" if event.kind == "lethal" else f"{event.feature}"


def _components(
    model: Model, evidence: Evidence, now: Diagnosis, usual: Diagnosis, moved: dict[int, float], timed: bool
) -> dict[str, ComponentDiagnosis]:
    certain = evidence.certain
    status = dict.fromkeys(certain.failed, "failed") | dict.fromkeys(certain.working, "working")
    status |= dict.fromkeys(certain.imposed, "out of service")
    status |= {name: f"degraded {share:g}" for name, share in evidence.degraded.items()}
    status |= {name: f"{status[name]}, tested" if name in status else "tested" for name in certain.tested}
    large = {member: group.name for group in model.large_groups for member in group.alone}
    components = {}
    for name, unit in model.components.items():
        if name in model.stand_ins or name in model.unquantified:
            continue
        rises: dict[str, float] = {}
        for susceptibility in unit.susceptibilities:
            if (rise := moved.get(susceptibility.shared, 0.0) * susceptibility.fragility) > 0:
                event = model.shared[susceptibility.shared]
                text = f"{_feature(event)} ({event.cause})" if event.cause else _feature(event)
                rises[text] = rises.get(text, 0.0) + rise
        if now.components[name] > usual.components[name] * (1 + 1e-9):
            rises |= {large[name]: 1.0} if name in large else {}
            rises = rises or ({"the time since the last test": 1.0} if timed and name not in status else {})
        causes = unit.causes
        components[name] = ComponentDiagnosis(
            probability=now.components[name],
            baseline=usual.components[name],
            status=status.get(name),
            conditions={cause: now.conditions[name, cause] for cause in causes},
            responsible={cause: now.responsible[name, cause] for cause in causes},
            through=tuple(sorted(rises, key=lambda text: -rises[text])),
        )
    return components


def _fragilities(model: Model, evidence: Evidence) -> tuple[Fragility, ...] | None:
    classes = classes_of(model) if evidence.certain.shared else {}
    found = tuple(
        Fragility(
            cause=event.cause or "",
            feature=event.feature or "",
            component=name,
            fragility=susceptibility.fragility,
            strength=susceptibility.strength,
        )
        for first in evidence.certain.shared
        for index in classes[first]
        for event in [model.shared[index]]
        for name in event.members
        for susceptibility in model.components[name].susceptibilities
        if susceptibility.shared == index
    )
    return found or None
