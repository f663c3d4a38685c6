"""The probability of each top, and the frequency of each sequence and end state."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any

from gdm.engines.base import MAX_MEMORY, PRECISION, Options
from gdm.engines.choice import solve, time_limited
from gdm.errors import InputError, Problem
from gdm.model.targets import Target, end_states_of
from gdm.queries.cut_set_method import ByCutSets, checked_method
from gdm.queries.outcomes import Figures, estimate_of
from gdm.queries.over_time import Extremes, averaging_of
from gdm.queries.question import Tops, pose
from gdm.queries.reaches import ReachRange
from gdm.schema.plant import Plant
from gdm.schema.results import Contribution, Estimate, InitiatorEstimate, Quantification, SequenceEstimate


def quantify(
    plant: Plant,
    *,
    top: Tops = None,
    model: str = "gdm",
    engine: str = "auto",
    seed: int = 0,
    precision: float = PRECISION,
    max_memory: float = MAX_MEMORY,
    scheduler: str | None = None,
    method: str = "exact",
    truncation: float = 0.0,
    time_limit: float | None = None,
) -> Quantification:
    """Calculate the probability of each top event, and the frequencies of the event trees.

    The model is O'Connor's (2013). The result is exact wherever that is within reach. Otherwise it is sampled or
    bounded, and says so.

    Args:
        plant: The plant, as `load` or `example` gives it.
        top: One target or several, in place of the plant's own. A target is a gate, a component, a sequence written as
            `INITIATOR/SEQUENCE`, an initiator or an end state. A label serves as a name if it is unique.
        model: `"gdm"`, or one of the conventional models `"independent"`, `"beta"`, `"mgl"`, `"alpha"` and `"pafm"`.
        engine: `"auto"` chooses the method. `"quick"` does too, but leaves out the check of a small plant by pgmpy.
            `"network"`, `"diagram"` and `"sample"` ask for one method.
        seed: The seed of any sampling.
        precision: The relative half-width that a sampled 95% interval must reach.
        max_memory: The most memory to use, in bytes.
        scheduler: The address of a Dask cluster to spread the work over.
        method: `"mcub"` or `"rare-event"`, to quantify by minimal cut sets as SAPHIRE and FTREX do.
        truncation: With such a method, the frequency below which a cut set is dropped. For a gate it is a probability.
        time_limit: Seconds after which whatever is unsolved gets the best range that is known.

    Returns:
        The value of each target, sequence and end state. Read its `warnings` too.

    Raises:
        InputError: If the plant, a name or an option is wrong.
        LimitError: If the work is beyond a limit of size, memory or time.

    Examples:
        >>> import gdm
        >>> f"{quantify(gdm.example('cooling-water'), engine='diagram').systems['no_cooling'].probability:.3e}"
        '2.152e-04'
    """
    options = Options(engine, seed, precision, max_memory, scheduler)
    question = pose(plant, top=top, model=model)
    if (method := checked_method(method, truncation, others=("exact",))) != "exact":
        if engine not in ("auto", "quick", "diagram"):
            raise InputError(Problem(f"The engine {engine} finds no cut sets.", "Leave out --engine or --method."))
        with time_limited(time_limit):
            found = ByCutSets.of(question, method, truncation, options)
        figures = Figures(
            question, {"value": found.solution()}, {gate: each.sets for gate, each in found.totals.items()}
        )
        return Quantification(**result_fields(figures), method=method, truncation=truncation)
    with time_limited(time_limit):
        solution = solve(*question[:3], options)
        by_reach, doubts = ReachRange(plant, question.model, options).solutions(question.gates, None, solution)
        fields = result_fields(Figures(question, {"value": solution} | by_reach), options)
    fields["warnings"] += tuple(doubts)
    return Quantification(**fields)


_More = Callable[[Target], dict[str, Any]]
"""Gives the fields of a target's estimate that do not come from its answers."""


def result_fields(figures: Figures, options: Options | None = None) -> dict[str, Any]:
    """The fields that a quantification and an assessment have in common. With `options`, peaks are solved for."""
    question, model = figures.question, figures.question.model
    timeline = model.timeline
    extremes = Extremes(question, timeline, figures.solutions["value"], options) if timeline and options else None

    def more(target: Target) -> dict[str, Any]:
        if extremes is None:
            return {"cut_sets": figures.cut_sets(target.gates)}
        average, top = figures.of_target(target)["value"].value, target.kind == "gate"
        return extremes.fields(target.weights(model), average, per_year=target.per_year, top=top)

    states = end_states_of(model)
    ends = {
        name: estimate_of(Estimate, answers, per_year=True, **more(states[name]))
        for name, answers in figures.end_states().items()
    }
    totals = {name: estimate.value for name, estimate in ends.items()}
    return {
        "plant": model.name,
        "model": model.kind,
        "engine": figures.engine,
        "confirmed_by": figures.solutions["value"].confirmed_by if figures.seed is None else None,
        "seed": figures.seed,
        "warnings": tuple(
            dict.fromkeys((*question.warnings, *figures.warnings, *(extremes.warnings if extremes else ())))
        ),
        "averaging": averaging_of(extremes.timeline) if extremes else None,
        "labels": question.labels,
        "systems": {
            target.name: estimate_of(Estimate, figures.of_target(target), target.per_year, **more(target))
            for target in question.targets
        },
        "sequences": _sequences(figures, totals, more) or None,
        "end_states": totals or None,
        "end_state_estimates": ends or None,
        "initiators": _initiators(figures, totals) or None,
        "groups": dict(model.groups) or None,
    }


def _share(frequency: float | None, total: float | None) -> float | None:
    return frequency / total if total and frequency is not None else None


def _sequences(figures: Figures, totals: Mapping[str, float], more: _More) -> dict[str, dict[str, SequenceEstimate]]:
    found: dict[str, dict[str, SequenceEstimate]] = defaultdict(dict)
    for each in figures.question.model.sequences:
        if each.gate in figures.solutions["value"].answers:
            answers = {key: solution.answers[each.gate] for key, solution in figures.solutions.items()}
            frequency = None if each.frequency is None else each.frequency * answers["value"].value
            found[each.initiator][each.name] = estimate_of(
                SequenceEstimate,
                answers,
                frequency=frequency,
                end_state=each.end_state,
                share=_share(frequency, totals.get(each.end_state or "")),
                label=each.label,
                failed=each.failed,
                **more(Target(each.path, "sequence", (each.gate,))),
            )
    return dict(found)


def _initiators(figures: Figures, totals: Mapping[str, float]) -> dict[str, InitiatorEstimate]:
    """An initiator has an end state only if all the sequences between them were solved."""
    model, solved = figures.question.model, figures.solutions["value"].answers
    weights: dict[str, dict[str, dict[str, float]]] = {}
    for each in model.sequences:
        ends = weights.setdefault(each.initiator, {})
        if each.end_state is not None and each.frequency is not None:
            ends.setdefault(each.end_state, {})[each.gate] = each.frequency
    found = {}
    for name in dict.fromkeys(each.initiator for each in model.sequences if each.gate in solved):
        answers = {state: figures.of(gates) for state, gates in weights[name].items() if gates.keys() <= solved.keys()}
        parts = {
            state: estimate_of(
                Contribution,
                each,
                per_year=True,
                share=_share(each["value"].value, totals.get(state)),
                cut_sets=figures.cut_sets(weights[name][state]),
            )
            for state, each in answers.items()
        }
        initiator = model.initiators[name]
        found[name] = InitiatorEstimate(label=initiator.label, frequency=initiator.frequency, end_states=parts)
    return found
