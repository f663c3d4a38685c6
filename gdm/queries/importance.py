"""What drives the risk: the importance of components, features and causes."""

import math
from collections import defaultdict
from collections.abc import Container

from gdm import progress
from gdm.engines.base import MAX_MEMORY, Effects, Options
from gdm.engines.choice import cost_of, diagnose, effects, solve_exactly
from gdm.errors import ImpossibleEvidenceError, InputError, LimitError, Problem, listing
from gdm.model.remedies import Remedy, with_remedies
from gdm.queries.outcomes import draws_of
from gdm.queries.question import Question, pose_given, single_target
from gdm.schema.event import Event
from gdm.schema.importance import ComponentImportance, Importance, Worth
from gdm.schema.plant import Plant

_MOST_FOR_GROUPS = 2e10
"""Multiplications: about a minute."""
_Key = tuple[str, str | None]
"""A cause, and a feature or None for the whole cause."""
_Events = dict[_Key, list[int]]


def importance(
    plant: Plant,
    event: Event | None = None,
    *,
    top: str | None = None,
    model: str = "gdm",
    features: bool = True,
    max_memory: float = MAX_MEMORY,
    scheduler: str | None = None,
) -> Importance:
    """Rank the components of one target by importance, and the features and causes by what they add to it.

    Args:
        plant: The plant, as `load` or `example` gives it.
        event: What has been observed. The results are then conditional on it.
        top: One target, as for `quantify`. The default is the plant's only one.
        model: `"gdm"`, or a conventional model, as for `quantify`.
        features: Whether to rank features and causes, which takes most of the time on a large plant.
        max_memory: The most memory to use, in bytes.
        scheduler: The address of a Dask cluster to spread the work over.

    Returns:
        The Birnbaum, Fussell–Vesely, RAW and RRW measures, and what decoupling or removing each feature would save.
        Where an exact result is out of reach, the measures are sampled and `exact` is false.

    Raises:
        InputError: If the plant, a name or an option is wrong.
        ImpossibleEvidenceError: If the findings cannot all be true.
        LimitError: If the work is beyond a limit of size, memory or time.

    Examples:
        >>> import gdm
        >>> round(importance(gdm.example("cooling-water")).components["P1"].raw, 2)
        27.86
    """
    options = Options("diagram", max_memory=max_memory, scheduler=scheduler)
    question = single_target(pose_given(plant, event, top=top, model=model))
    resolved, evidence, (target,) = question.model, question.evidence, question.targets
    answer, found = effects(resolved, evidence, target.weights(resolved), options)
    value = answer.value
    if not value:
        measure = "frequency" if target.per_year else "probability"
        message = f"{target.name} has {measure} 0, so there is no risk to share out."
        raise InputError(Problem(message, "Name another top."))
    chances = diagnose(resolved, evidence, options).components
    measures = {name: _measures(each, value, chances[name]) for name, each in found.items()}
    by_feature: dict[str, dict[str, Worth]] = defaultdict(dict)
    by_cause, warnings = {}, question.warnings
    if not answer.exact:
        warnings += (_approximate(question, found, features),)
    try:
        events, left_out = _ranked(question, plant, options) if features and answer.exact else ({}, ())
        warnings += left_out
        for (cause, feature), worth in _worths(question, events, value, options).items():
            if feature is None:
                by_cause[cause] = worth
            else:
                by_feature[cause][feature] = worth
    except LimitError:
        warnings += ("the ranking of features and causes is left out: it would take too long on this plant.",)
    return Importance(
        plant=resolved.name,
        model=resolved.kind,
        engine="diagram" if answer.exact else "sample",
        exact=answer.exact,
        top=target.name,
        probability=None if target.per_year else value,
        frequency=value if target.per_year else None,
        evidence=question.words,
        labels=question.labels,
        warnings=warnings,
        components=dict(sorted(measures.items(), key=lambda pair: -float(f"{pair[1].fussell_vesely:.9e}"))),
        features=dict(by_feature),
        causes=by_cause,
    )


def _approximate(question: Question, found: Container[str], features: bool) -> str:
    model = question.model
    below = model.below(question.gates)
    text = "these measures are sampled, and approximate. Confirm a RAW that matters with gdm assess --out-of-service."
    if unseen := [
        name for name in model.components if name in below and name not in found and name not in model.stand_ins
    ]:
        text += f" Too few samples show the effect of {listing(unseen, 4)}: they are left out, yet may have a high RAW."
    return text + " Features and causes are not ranked." * (features and any(each.cause for each in model.shared))


def _measures(found: Effects, value: float, chance: float) -> ComponentImportance:
    return ComponentImportance(
        birnbaum=found.difference,
        fussell_vesely=min(found.saved / value, 1.0) if found.working else 1.0,
        raw=found.failed / value,
        rrw=value / found.working if found.working else math.inf,
        raw_observed=None if math.isnan(found.observed) else found.observed / value,
        probability=chance,
    )


def _ranked(question: Question, plant: Plant, options: Options) -> tuple[_Events, tuple[str, ...]]:
    """The shared events of each feature and each whole cause, lethal shocks included; and a warning if any is left out.

    A group counts as the feature of its members for each cause of which the plant states none. These are many, and
    are left out of a large plant.
    """
    model = question.model
    events: _Events = defaultdict(list)
    for index, event in enumerate(model.shared):
        if event.cause is not None:
            for feature in {event.feature, None}:
                events[event.cause, feature].append(index)
    stated = {feature for component in plant.components.values() for feature in component.couplings.values()}
    own = {key for key in events if key[1] is not None and key[1] not in stated} if model.calibration.fits else set()
    if not own or 2 * len(events) * cost_of(model, question.evidence, question.gates, options) <= _MOST_FOR_GROUPS:
        return events, ()
    warning = "the ranking has the features that the plant states. Each group's other causes count under causes alone."
    return {key: each for key, each in events.items() if key not in own}, (warning,)


def _worths(question: Question, events: _Events, probability: float, options: Options) -> dict[_Key, Worth]:
    """The largest saving by decoupling first."""
    model = question.model
    remedies = {
        (key, removed): Remedy(each, removed)
        for key, each in events.items()
        for removed in (False, True)
        if removed or question.evidence.certain.shared or any(model.shared[index].members[1:] for index in each)
    }
    values = zip(remedies, _under(question, list(remedies.values()), options), strict=True)
    savings = {key: None if each is None else _fall(probability, each) for key, each in values}
    worths = {
        key: Worth(
            decoupled=savings.get((key, False), 0.0),
            removed=savings[key, True],
            members=tuple(dict.fromkeys(name for index in indices for name in model.shared[index].members)),
        )
        for key, indices in events.items()
    }
    return dict(sorted(worths.items(), key=lambda pair: pair[1].rank))


def _fall(before: float, after: float) -> float:
    return 0.0 if math.isclose(before, after, rel_tol=1e-13) else before - after


def _under(question: Question, remedies: list[Remedy], options: Options) -> list[float | None]:
    """The target's value under each remedy, or None where the evidence rules that out."""
    model, evidence, (target,) = question.model, question.evidence, question.targets
    if not remedies:
        return []
    progress.report("Ranking features")
    try:
        changed = with_remedies(model, remedies)
        values = draws_of(changed, [target], solve_exactly(changed, evidence, target.gates, options))
        return list(values.systems[target.name].tolist())
    except ImpossibleEvidenceError:
        if len(remedies) == 1:
            return [None]
    half = len(remedies) // 2
    return _under(question, remedies[:half], options) + _under(question, remedies[half:], options)
