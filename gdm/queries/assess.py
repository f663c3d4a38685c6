"""Event assessment: the probability of each top, given what has been observed."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from gdm.engines.base import MAX_MEMORY, PRECISION, Answer, Options, Solution
from gdm.engines.choice import solve, time_limited, time_share
from gdm.errors import ImpossibleEvidenceError, InputError, LimitError, Problem
from gdm.model.conventional import convert
from gdm.model.evidence import Evidence, resolve_event
from gdm.model.resolved import Model
from gdm.model.targets import end_states_of, find_initiator, is_safe
from gdm.queries.compare import model_warning
from gdm.queries.diagnosis import diagnosis_fields
from gdm.queries.falls import Falls
from gdm.queries.outcomes import Figures, estimate_of
from gdm.queries.periods import by_periods
from gdm.queries.quantify import result_fields
from gdm.queries.question import Question, Tops, checked_exposure, pose
from gdm.queries.reaches import ENDS, ReachRange
from gdm.schema.event import Event
from gdm.schema.plant import Plant
from gdm.schema.results import Assessment, Estimate
from gdm.schema.values import HOURS_A_YEAR

_MOST_FOR_ALPHA = 200
"""Components. Above this the alpha-factor figure could take longer than the assessment; `compare` gives it."""
_ROUGH = 0.05
"""The precision of a sampled figure that serves only to show that a finding lowers the result."""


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
    time_limit: float | None = None,
) -> Assessment:
    """Assess an observed event: the value of each target given the findings, with the likely causes.

    An event with `periods` gives the figures of each period, and the total increase. The rest of the result is then
    that of the worst period.

    Args:
        plant: The plant, as `load` or `example` gives it.
        event: What has been observed.
        top: The target or targets, as for `quantify`. The default is the plant's own.
        model: `"gdm"`, or a conventional model, as for `quantify`.
        engine: The method of solving, as for `quantify`.
        seed: The seed of any sampling.
        precision: The relative half-width that a sampled 95% interval must reach.
        max_memory: The most memory to use, in bytes.
        scheduler: The address of a Dask cluster to spread the work over.
        exposure: The exposure time in hours, in place of the event's. It adds the increase in each end state's
            probability over that time, which for core damage is ΔCDP.
        initiator: An initiating event that has occurred, in place of the event's. It adds the probability of each end
            state given that initiator, which for core damage is CCDP.
        time_limit: Seconds after which whatever is unsolved gets the best range that is known.

    Returns:
        Each target beside its baseline, and the diagnosis of causes and components.

    Raises:
        InputError: If the plant, a name or an option is wrong.
        ImpossibleEvidenceError: If the findings cannot all be true.
        LimitError: If the work is beyond a limit of size, memory or time.

    Examples:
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
    with time_limited(time_limit):
        return assessor.assess(event, exposure=exposure, initiator=initiator)


class Assessor:
    """Assesses one event after another, compiling the plant and solving its baseline only once.

    Args:
        plant: The plant, as `load` or `example` gives it.
        top: The target or targets, as for `quantify`. The default is the plant's own.
        model: `"gdm"`, or a conventional model, as for `quantify`.
        engine: The method of solving, as for `quantify`.
        seed: The seed of any sampling.
        precision: The relative half-width that a sampled 95% interval must reach.
        max_memory: The most memory to use, in bytes.
        scheduler: The address of a Dask cluster to spread the work over.

    Raises:
        InputError: If the plant, a name or an option is wrong.

    Examples:
        >>> import gdm
        >>> assessor = Assessor(gdm.example("cooling-water"), engine="diagram")
        >>> [round(assessor.assess(gdm.Event(failed=[name])).systems["no_cooling"].ratio) for name in ("P1", "E1")]
        [177, 112]
    """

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
        self._reaches = ReachRange(plant, self._question.model, self._options)

    @property
    def question(self) -> Question:
        """The resolved plant and its targets, for the package's own views."""
        return self._question

    def assess(
        self,
        event: Event,
        *,
        exposure: float | None = None,
        initiator: str | None = None,
        beside: bool = True,
        diagnosed: bool = True,
    ) -> Assessment:
        """Assess one event, as the function `assess` does.

        Args:
            event: What has been observed.
            exposure: The exposure time in hours, in place of the event's.
            initiator: An initiating event that has occurred, in place of the event's.
            beside: Whether to give the figures of the alpha factor model and of the ends of a reach. They take time.
            diagnosed: Whether to give the likely causes and the components at greater risk.

        Returns:
            Each target beside its baseline, and the diagnosis.

        Raises:
            InputError: If the plant, a name or an option is wrong.
            ImpossibleEvidenceError: If the findings cannot all be true.
            LimitError: If the work is beyond a limit of size, memory or time.

        Examples:
            >>> import gdm
            >>> assessor = Assessor(gdm.example("cooling-water"), engine="diagram")
            >>> round(assessor.assess(gdm.Event(failed=["P1"]), diagnosed=False).systems["no_cooling"].probability, 4)
            0.0381
        """
        if isinstance(event, Event) and event.periods:
            each = partial(self.assess, initiator=initiator, beside=beside, diagnosed=diagnosed)
            return by_periods(event, event.exposure if exposure is None else exposure, self._question.model, each)
        question = self._pose(event)
        model, options = question.model, self._options
        exposure = checked_exposure(model, event.exposure if exposure is None else exposure)
        if (initiator := event.initiator if initiator is None else initiator) is not None:
            initiator = find_initiator(model, initiator)
        if exposure is not None or initiator is not None:
            question = question.with_sequences()
            question = question._replace(gates=(*question.gates, *_initiating_gate(model, initiator)))
        evidence, gates = question.evidence, question.gates
        with time_share(0.5):
            before = self._baseline(gates)
        solutions = {
            "value": before if evidence == Evidence() else solve(model, evidence, gates, options),
            "baseline": before,
        }
        if without := evidence.without_credit():
            solutions["without_credit"] = solve(model, without, gates, options)
        alpha = _alpha_factor(self._plant, event, question, options) if beside else _AlphaFactor({})
        by_reach, doubts = self._reaches.solutions(gates, event, solutions["value"]) if beside else ({}, [])
        figures = Figures(question, solutions | alpha.solutions | by_reach)
        usual = None
        if exposure and by_reach:
            usual = Figures(question, {"value": before} | self._reaches.solutions(gates, None, before)[0])

        fields, diagnosis = result_fields(figures, options), dict[str, Any](components={})
        if diagnosed:
            diagnosis = diagnosis_fields(model, evidence, options)
            rough = replace(options.promptly(), precision=max(options.precision, _ROUGH))
            falls = Falls(model, partial(solve, model, options=rough))
            fields["warnings"] += tuple(
                falls.warnings(evidence, _judged(question, initiator), solutions["value"], before)
            )
            fields["warnings"] += diagnosis.pop("warnings", ())
        if without:
            fields["warnings"] += ("this result takes credit for a success, which US regulatory practice does not.",)
        fields["warnings"] += (*doubts, *alpha.warnings)
        fields |= {"event": event, "evidence": evidence.words(model), "alpha_factor_ignores": alpha.ignored or None}
        return Assessment(
            **fields, **diagnosis, **_over_time(figures, usual, exposure), **_given_initiator(figures, initiator)
        )

    def _pose(self, event: Event) -> Question:
        model = self._question.model
        if model.kind != "gdm" or not isinstance(event, Event):  # a conventional model is built around its event
            return pose(self._plant, event, top=self._top, model=model.kind)
        return self._question._replace(evidence=resolve_event(model, event))

    def _baseline(self, gates: tuple[str, ...]) -> Solution:
        if gates not in self._baselines:
            self._baselines[gates] = solve(self._question.model, Evidence(), gates, self._options)
        return self._baselines[gates]


def _judged(question: Question, initiator: str | None) -> dict[str, Mapping[str, float]]:
    """The weights of the gates of each result that an event is judged by."""
    model, solved = question.model, set(question.gates)
    ends = dict(end_states_of(model))
    if initiator is not None:
        ends |= {f"{name} given {initiator}": each for name, each in end_states_of(model, initiator).items()}
    targets = {name: each for name, each in ends.items() if not is_safe(each.name) and solved.issuperset(each.gates)}
    targets |= {each.name: each for each in question.targets}
    sequences = {each.path: {each.gate: 1.0} for each in model.sequences if each.failed and each.gate in solved}
    return {name: each.weights(model) for name, each in targets.items()} or dict(sequences)


class _AlphaFactor(NamedTuple):
    """The same question under the alpha factor model, with the findings that it ignores."""

    solutions: dict[str, Solution]
    ignored: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def _alpha_factor(plant: Plant, event: Event, question: Question, options: Options) -> _AlphaFactor:
    """Solve the question under the alpha factor model, if the data and the size of the plant allow that."""
    if question.model.kind != "gdm" or not plant.causes or len(plant.components) > _MOST_FOR_ALPHA:
        return _AlphaFactor({})
    modest = replace(options, engine="diagram", max_memory=min(options.max_memory, 3e8))
    try:
        found = convert(plant, "alpha", event)
        solution = solve(found.model, found.evidence, question.gates, modest)
    except (InputError, LimitError):
        return _AlphaFactor({})
    return _AlphaFactor({"alpha_factor": solution}, found.ignored, model_warning(found, question))


def _over_time(figures: Figures, usual: Figures | None, exposure: float | None) -> dict[str, Any]:
    """The fields on the end states' baselines, and on their rise over the exposure time. `usual` has no findings."""
    ends = figures.end_states()
    fields: dict[str, Any] = {
        "baseline_end_states": {name: each["baseline"].value for name, each in ends.items()} or None
    }
    if exposure is not None:
        rises = {
            name: Answer.total([(exposure / HOURS_A_YEAR, each["value"].minus(each["baseline"]))])
            for name, each in ends.items()
        }
        fields["end_state_increase"] = {name: rise.value for name, rise in rises.items()}
        fields["end_state_increase_ranges"] = {name: rise.range for name, rise in rises.items() if rise.range} or None
    if exposure is not None and usual and ENDS.keys() <= figures.solutions.keys() & usual.solutions.keys():
        fields["end_state_increase_by_reach"] = {
            name: tuple(ends[name][key].minus(each[key]).value * exposure / HOURS_A_YEAR for key in ENDS)
            for name, each in usual.end_states().items()
        }
    return fields | {"exposure": exposure}


def _initiating_gate(model: Model, initiator: str | None) -> tuple[str, ...]:
    """The fault tree of the initiating event, if it has one, under the initiator's boundary conditions."""
    if initiator is None or (name := model.initiators[initiator].fault_tree) is None:
        return ()
    own = [each for each in model.sequences if each.initiator == initiator]
    gates = {model.gates[each.gate].inputs[each.failed.index(name)] for each in own}
    if len(gates) > 1:
        message = f"The sequences of {initiator} set different boundary conditions on its fault tree {name}."
        raise InputError(Problem(message, "State the conditions that bear on that gate on the initiator."))
    return tuple(gates)


def _given_initiator(figures: Figures, initiator: str | None) -> dict[str, Any]:
    """The fields on the probability of each end state, once the initiator has occurred."""
    if initiator is None:
        return {}
    model = figures.question.model
    ends = {name: figures.of_target(target) for name, target in end_states_of(model, initiator).items()}
    for gate in _initiating_gate(model, initiator):
        chances = figures.of({gate: 1.0})
        if not chances["value"].value:
            raise ImpossibleEvidenceError(f"The fault tree of the initiator {initiator} has probability 0.")
        ends = {name: {key: answer.over(chances[key]) for key, answer in each.items()} for name, each in ends.items()}
    return {
        "initiator": initiator,
        "end_states_given_initiator": {name: each["value"].value for name, each in ends.items()},
        "given_initiator_estimates": {name: estimate_of(Estimate, each) for name, each in ends.items()},
    }
