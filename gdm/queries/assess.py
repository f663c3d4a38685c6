"""Event assessment: the probability of each top, given what has been observed."""

import math
from dataclasses import replace
from typing import Any

from gdm.engines.base import MAX_MEMORY, PRECISION, Options, Solution
from gdm.engines.choice import solve
from gdm.errors import InputError, LimitError, Problem, suggest
from gdm.model.conventional import convert
from gdm.model.evidence import Evidence, resolve_event
from gdm.queries.diagnosis import diagnosis_fields
from gdm.queries.outcomes import ratio
from gdm.queries.quantify import end_states, estimate_of, result_fields
from gdm.queries.question import Question, Tops, pose
from gdm.schema.event import Event
from gdm.schema.plant import Plant
from gdm.schema.results import Assessment

HOURS_A_YEAR = 8760
_MOST_FOR_ALPHA = 200
"""Components. Above this the alpha-factor figure could take longer than the assessment; `compare` gives it."""


def assess(
    plant: Plant,
    event: Event,
    *,
    top: Tops = None,
    model: str = "gdm",
    engine: str = "auto",
    seed: int = 0,
    precision: float = PRECISION,
    max_memory: float = MAX_MEMORY,
    scheduler: str | None = None,
    exposure: float | None = None,
    initiator: str | None = None,
) -> Assessment:
    """The probability of each top given the event, beside its baseline, with the likely causes.

    `exposure`, in hours, adds the rise in each end state's probability over that time. `initiator` adds the
    probability of each end state once that initiator has occurred. The other options are those of `quantify`.

    >>> import gdm
    >>> event = gdm.Event(failed=["P1"], causes={"P1": {"MH": "present"}})
    >>> round(assess(gdm.example("cooling-water"), event, engine="diagram").systems["no_cooling"].probability, 5)
    0.05265
    """
    assessor = Assessor(
        plant,
        top=top,
        model=model,
        engine=engine,
        seed=seed,
        precision=precision,
        max_memory=max_memory,
        scheduler=scheduler,
    )
    return assessor.assess(event, exposure=exposure, initiator=initiator)


class Assessor:
    """Assesses one event after another, resolving the plant and solving its baseline only once."""

    def __init__(
        self,
        plant: Plant,
        *,
        top: Tops = None,
        model: str = "gdm",
        engine: str = "auto",
        seed: int = 0,
        precision: float = PRECISION,
        max_memory: float = MAX_MEMORY,
        scheduler: str | None = None,
    ) -> None:
        self._options = Options(engine, seed, precision, max_memory, scheduler)
        self._plant, self._top = plant, top
        self._question = pose(plant, top=top, model=model)
        self._baselines: dict[tuple[str, ...], Solution] = {}

    def assess(self, event: Event, *, exposure: float | None = None, initiator: str | None = None) -> Assessment:
        """As the function `assess`."""
        question = _with_sequences(self._pose(event), exposure, initiator)
        (model, evidence, targets), options = question, self._options
        given = self._baseline(targets) if evidence == Evidence() else solve(*question, options)
        before = self._baseline(targets)
        solutions, uncredited = [given, before], None
        if without := evidence.without_credit():
            solutions.append(uncredited := solve(model, without, targets, options))
        alpha, ignored = _alpha_factor(self._plant, event, question, options)

        estimates = {}
        for target in targets:
            probability, baseline = given.values[target].probability, before.values[target].probability
            beside = {
                "exact": all(each.values[target].error is None for each in solutions),
                "baseline": baseline,
                "ratio": ratio(probability, baseline),
                "without_credit": uncredited.values[target].probability if uncredited else None,
                "alpha_factor": alpha.get(target),
            }
            estimates[target] = estimate_of(given.values[target]).model_copy(update=beside)
        fields = result_fields(question, estimates, solutions, options)
        diagnosis = diagnosis_fields(model, evidence, options)
        fields["warnings"] += diagnosis.pop("warnings", ())
        if uncredited:
            fields["warnings"] += ("this result takes credit for a success, which US regulatory practice does not.",)
        trees = _event_tree_fields(question, given, before, exposure, initiator)
        fields |= {"event": event, "evidence": evidence.words(model), "alpha_factor_ignores": ignored or None}
        return Assessment(**fields, **diagnosis, **trees)

    def _pose(self, event: Event) -> Question:
        model = self._question.model
        if model.kind != "gdm" or not isinstance(event, Event):  # a conventional model is built around its event
            return pose(self._plant, event, top=self._top, model=model.kind)
        return self._question._replace(evidence=resolve_event(model, event))

    def _baseline(self, targets: tuple[str, ...]) -> Solution:
        if targets not in self._baselines:
            self._baselines[targets] = solve(self._question.model, Evidence(), targets, self._options)
        return self._baselines[targets]


def _with_sequences(question: Question, exposure: float | None, initiator: str | None) -> Question:
    """Check the options that need event trees, and ask for their sequences too."""
    branches = question.model.sequences
    if exposure is None and initiator is None:
        return question
    if initiator is not None and initiator not in (names := dict.fromkeys(each.initiator for each in branches)):
        raise InputError(Problem(f"There is no initiator {initiator}.", suggest(initiator, names)))
    if exposure is not None:
        if not 0 < exposure < math.inf:
            raise InputError(Problem(f"The exposure is {exposure:g} hours.", "Give a time above 0, such as 72h."))
        ended = [each for each in branches if each.end_state is not None]
        if not ended or any(each.frequency is None for each in ended):
            remedy = "Under initiators, give every initiator a frequency, and sequences an end_state."
            raise InputError(Problem("An exposure time needs the frequencies of end states.", remedy))
    return question._replace(targets=tuple(dict.fromkeys((*question.targets, *(each.gate for each in branches)))))


def _alpha_factor(
    plant: Plant, event: Event, question: Question, options: Options
) -> tuple[dict[str, float], tuple[str, ...]]:
    """The same question under the alpha factor model, where the data allow, and the findings that it ignores."""
    if question.model.kind != "gdm" or not plant.causes or len(plant.components) > _MOST_FOR_ALPHA:
        return {}, ()
    modest = replace(options, engine="diagram", max_memory=min(options.max_memory, 3e8))
    try:
        model, evidence, _, ignored = convert(plant, "alpha", event)
        solution = solve(model, evidence, question.targets, modest)
    except (InputError, LimitError):
        return {}, ()
    return {target: value.probability for target, value in solution.values.items()}, ignored


def _event_tree_fields(
    question: Question, given: Solution, before: Solution, exposure: float | None, initiator: str | None
) -> dict[str, Any]:
    model = question.model
    now, usual = ({gate: value.probability for gate, value in each.values.items()} for each in (given, before))
    baseline = end_states(model, usual)
    fields: dict[str, Any] = {"baseline_end_states": baseline, "exposure": exposure, "initiator": initiator}
    if exposure is not None and baseline and (raised := end_states(model, now)):
        fields["end_state_increase"] = {
            name: (raised[name] - each) * exposure / HOURS_A_YEAR for name, each in baseline.items()
        }
    if initiator is not None:
        own = {each.gate: now[each.gate] for each in model.sequences if each.initiator == initiator}
        fields["end_states_given_initiator"] = end_states(model, own, per_year=False) or {}
    return fields
