"""What drives the risk: the importance of components, features and causes."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from gdm import progress
from gdm.engines.base import MAX_MEMORY, Options
from gdm.engines.choice import diagnose, solve_exactly
from gdm.engines.core.conflicts import check_possible
from gdm.engines.diagram import backward
from gdm.errors import ImpossibleEvidenceError, InputError, LimitError, Problem
from gdm.model.remedies import Remedy, with_remedies
from gdm.queries.question import Question, pose, single_top
from gdm.schema.event import Event
from gdm.schema.importance import ComponentImportance, Importance, Worth
from gdm.schema.plant import Plant


def importance(
    plant: Plant,
    event: Event | None = None,
    *,
    top: str | None = None,
    model: str = "gdm",
    features: bool = True,
    max_memory: float = MAX_MEMORY,
) -> Importance:
    """The importance of each component that feeds a top, and what decoupling or removing each feature would save.

    It is exact, and refused for a plant that can only be sampled. The ranking of features and causes takes two
    solutions for each; `features=False` leaves it out.

    >>> import gdm
    >>> round(importance(gdm.example("cooling-water")).components["P1"].raw, 2)
    27.86
    """
    options = Options("diagram", max_memory=max_memory)
    question = single_top(pose(plant, event, top=top, model=model))
    resolved, evidence, (target,) = question
    probability, effects = 0.0, defaultdict[str, np.ndarray](lambda: np.zeros(len(backward.EFFECTS)))
    for weight, findings in evidence.runs():
        check_possible(resolved, findings)
        value, found = backward.effects(resolved, findings, target, options)
        probability += weight * value
        for name, each in found.items():
            effects[name] += weight * each
    if not probability:
        raise InputError(Problem(f"{target} has probability 0, so there is no risk to share out.", "Name another top."))
    chances = diagnose(resolved, evidence, options).components
    measures = {name: _measures(each.tolist(), probability, chances[name]) for name, each in effects.items()}
    by_feature: dict[str, dict[str, Worth]] = defaultdict(dict)
    by_cause, warnings = {}, question.warnings
    try:
        for (cause, feature), worth in _worths(question, probability, options).items() if features else ():
            if feature is None:
                by_cause[cause] = worth
            else:
                by_feature[cause][feature] = worth
    except LimitError:
        warnings += ("the ranking of features and causes is left out: it would take too long on this plant.",)
    return Importance(
        plant=resolved.name,
        model=resolved.kind,
        top=target,
        probability=probability,
        evidence=evidence.words(resolved),
        warnings=warnings,
        components=dict(sorted(measures.items(), key=lambda pair: -float(f"{pair[1].fussell_vesely:.9e}"))),
        features=dict(by_feature),
        causes=by_cause,
    )


def _measures(effects: Sequence[float], probability: float, chance: float) -> ComponentImportance:
    failed, working, both, difference, saved = effects
    return ComponentImportance(
        birnbaum=difference,
        fussell_vesely=min(saved / probability, 1.0) if working else 1.0,
        raw=failed / probability,
        rrw=probability / working if working else math.inf,
        raw_observed=both / chance / probability if chance else None,
        probability=chance,
    )


def _worths(question: Question, probability: float, options: Options) -> dict[tuple[str, str | None], Worth]:
    """By cause and feature, or None for the whole cause; the largest saving first. Lethal shocks go with them."""
    model = question.model
    events: dict[tuple[str, str | None], list[int]] = defaultdict(list)
    for index, event in enumerate(model.shared):
        if event.cause is not None:
            for feature in {event.feature, None}:
                events[event.cause, feature].append(index)
    remedies = [Remedy(each, removed) for each in events.values() for removed in (False, True)]
    savings = [None if each is None else _fall(probability, each) for each in _under(question, remedies, options)]
    worths = {
        key: Worth(
            decoupled=savings[2 * place],
            removed=savings[2 * place + 1],
            members=tuple(dict.fromkeys(name for index in indices for name in model.shared[index].members)),
        )
        for place, (key, indices) in enumerate(events.items())
    }
    return dict(sorted(worths.items(), key=lambda pair: -pair[1].saving))


def _fall(before: float, after: float) -> float:
    return 0.0 if math.isclose(before, after, rel_tol=1e-13) else before - after


def _under(question: Question, remedies: list[Remedy], options: Options) -> list[float | None]:
    """The top's probability under each remedy, or None where the evidence rules that out."""
    model, evidence, targets = question
    if not remedies:
        return []
    progress.report("Ranking features")
    try:
        return list(solve_exactly(with_remedies(model, remedies), evidence, targets, options)[targets[0]].tolist())
    except ImpossibleEvidenceError:
        if len(remedies) == 1:
            return [None]
    half = len(remedies) // 2
    return _under(question, remedies[:half], options) + _under(question, remedies[half:], options)
