"""How the results move when one parameter does."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gdm import progress
from gdm.engines.base import MAX_MEMORY, PRECISION, Answer, Options, Solution
from gdm.engines.choice import solve
from gdm.errors import InputError, LimitError, Problem, Where, listing
from gdm.model.judged import judged_ranges
from gdm.model.numbers import Context
from gdm.model.overrides import cause_numbers, with_values
from gdm.model.paths import dotted, locate, value_at
from gdm.queries.outcomes import answers_of
from gdm.queries.question import Question, Tops, pose_given
from gdm.queries.sweep_batch import solved_together
from gdm.schema.decisions import Curve, Sweep, SweptParameter
from gdm.schema.event import Event
from gdm.schema.plant import Plant
from gdm.schema.values import Distribution, Rate, Tabulated

POINTS = 11
MOST_POINTS = 1000

_PROBABILITIES = (
    "probability",
    "strength",
    "reach",
    "lethal",
    "alpha2",
    "condition",
    "fragility",
    "beta",
    "independent",
    "shock",
    "coverage",
    "on_demand",
)

_Range = tuple[float, float]


class _Axis(NamedTuple):
    where: Where
    value: float | None
    values: tuple[float, ...]
    log: bool


def sweep(
    plant: Plant,
    parameter: str | None = None,
    event: Event | None = None,
    *,
    low: float | None = None,
    high: float | None = None,
    points: int = POINTS,
    log: bool | None = None,
    values: Sequence[float] | None = None,
    top: Tops = None,
    model: str = "gdm",
    engine: str = "auto",
    seed: int = 0,
    precision: float = PRECISION,
    max_memory: float = MAX_MEMORY,
    scheduler: str | None = None,
) -> Sweep:
    """Vary one parameter, or each judged parameter in turn, and follow the results.

    Args:
        plant: The plant, as `load` or `example` gives it.
        parameter: A path, as for `override`. Without one, each strength and reach runs over the range that the data
            allow. A feature that states its probability has that varied instead.
        event: What has been observed. The results are then conditional on it.
        low: The first value. The default is the low end of a strength's range, or else a tenth of the present value.
        high: The last value. The default is the high end of that range, or else ten times the present value.
        points: The number of values from `low` to `high`.
        log: Whether to space them logarithmically. By default they are, if the range spans a factor of ten.
        values: The values themselves, in place of a range.
        top: The target or targets, as for `quantify`. The default is the plant's own.
        model: `"gdm"`, or a conventional model, as for `quantify`.
        engine: The method of solving, as for `quantify`.
        seed: The seed of any sampling.
        precision: The relative half-width that a sampled 95% interval must reach.
        max_memory: The most memory to use, in bytes.
        scheduler: The address of a Dask cluster to spread the work over.

    Returns:
        Each top event and end state along each parameter, the parameter that moves them most first. A value that the
        plant cannot take is left out, with a warning.

    Raises:
        InputError: If the plant, a name or an option is wrong.
        ImpossibleEvidenceError: If the findings cannot all be true.
        LimitError: If the work is beyond a limit of size, memory or time.

    Examples:
        >>> import gdm
        >>> curve = sweep(gdm.example("two-diesels"), "MH.strength", values=[0.05, 1]).parameters[0]
        >>> [f"{result:.2e}" for result in curve.outcomes["no_power"].results]
        ['1.46e-04', '1.39e-04']
    """
    _check_request(parameter, low, high, points, values)
    question = pose_given(plant, event, top=top, model=model)
    options = Options(engine, seed, precision, max_memory, scheduler).promptly()
    ranges = judged_ranges(plant)
    if parameter is not None:
        axes = [_named_axis(plant, locate(plant, parameter), ranges, low, high, points, log, values)]
    elif ranges:
        axes = [_with_value(_axis(plant, where, span, points, log)) for where, span in ranges.items()]
    else:
        remedy = "Name the parameter to sweep, such as components.V1.probability."
        raise plant.refusal([Problem("no components of this plant share a feature, so it has no strength.", remedy)])

    warnings = list(question.warnings)
    baseline, per_year = _figures(question, solution := solve(*question[:3], options), warnings)
    usual = {axis.where: axis.value for axis in axes if parameter is None and axis.value is not None}
    every = [(axis.where, value) for axis in axes if axis.where in usual for value in axis.values]
    together = solved_together(plant, question, solution, usual, every, options)
    swept, done, total = [], 0, sum(len(axis.values) for axis in axes)
    for axis in axes:
        figures, refused = {}, {}
        for value in axis.values:
            progress.report(f"Sweeping {dotted(axis.where)}", done / total)
            done += 1
            if (axis.where, value) in together:
                figures[value] = _figures(question, together[axis.where, value], warnings)[0]
                continue
            changed = with_values(plant, [(axis.where, value)])
            warnings += changed.origin.warnings
            try:
                with progress.listening(None):
                    own = pose_given(changed, event, top=top, model=model)
                    figures[value] = _figures(own, solve(*own[:3], options), warnings)[0]
            except InputError as error:
                refused[value] = error.problems[0]
        if not figures:
            first = next(iter(refused.values()))
            raise InputError(Problem(f"No value of the sweep suits the plant. {first.message}", first.remedy))
        warnings += _left_out(axis, refused)
        swept.append(_swept(axis, figures, baseline))
    return Sweep(
        plant=question.model.name,
        model=question.model.kind,
        evidence=question.words,
        labels=question.labels,
        baseline={name: figure.value for name, figure in baseline.items()},
        per_year=per_year,
        parameters=tuple(sorted(swept, key=lambda each: -each.swing)),
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _check_request(
    parameter: str | None, low: float | None, high: float | None, points: int, values: Sequence[float] | None
) -> None:
    ends = [end for end in (low, high) if end is not None]
    if parameter is None and (ends or values is not None):
        raise InputError(Problem("A range was given, but no parameter.", "Name one, such as causes.MH.strength."))
    if values is not None and ends:
        raise InputError(Problem("Both values and a range were given.", "Give one or the other."))
    if not all(math.isfinite(value) for value in (*ends, *(() if values is None else values))):
        raise InputError(Problem("A value of the sweep is not a finite number.", "Give numbers such as 0.2 or 1e-3."))
    count = points if values is None else len(values)
    if count < (2 if values is None else 1):
        raise InputError(Problem(f"A sweep cannot have {count} points.", "Ask for two or more."))
    if count > MOST_POINTS:
        raise LimitError(f"The sweep has {count:,} points, and the limit is {MOST_POINTS:,}.")


def _current(plant: Plant, where: Where) -> float | None:
    """The number that the plant has, or that the place inherits."""
    value = value_at(plant, where)
    if value is None and where[2:3] == ("features",) and where[-1] == "strength":
        stated = value_at(plant, (*where[:-1], "probability"))
        value = value_at(plant, (*where[:2], "strength")) if stated is None else None
    elif value is None and where[0] in ("components", "types") and len(where) == 5 and where[2] == "causes":
        value = cause_numbers(plant, where[:4]).get(str(where[4]))
    elif value is None and where[0] == "components" and (kind := value_at(plant, (*where[:2], "type"))):
        value = value_at(plant, ("types", kind, *where[2:]))
    if value == "fit" or (value is None and where[-1] == "weakened_by"):
        return None if value else 1.0
    if isinstance(value, Distribution):
        return value.mean
    if isinstance(value, Rate | Tabulated):
        return float(Context(plant).value(value, where))
    if isinstance(value, bool) or (value is not None and not isinstance(value, int | float)):
        remedy = "Sweep one number. To try another coupling or gate, use gdm diff with --set."
        raise InputError(Problem(f"{dotted(where)} is not a number.", remedy))
    return value


def _named_axis(
    plant: Plant,
    where: Where,
    ranges: dict[Where, _Range],
    low: float | None,
    high: float | None,
    points: int,
    log: bool | None,
    values: Sequence[float] | None,
) -> _Axis:
    value = _current(plant, where)
    if values is not None:
        return _Axis(where, value, tuple(sorted({float(each) for each in values})), bool(log))
    if low is None or high is None:
        usual = _usual_range(plant, where, ranges, value)
        low, high = usual[0] if low is None else low, usual[1] if high is None else high
    if low > high:
        raise InputError(Problem(f"The range runs from {low:g} down to {high:g}.", "Give the lower end first."))
    return _axis(plant, where, (low, high), points, log)


def _usual_range(plant: Plant, where: Where, ranges: dict[Where, _Range], value: float | None) -> _Range:
    if where in ranges:
        return ranges[where]
    if where[0] == "causes" and where[2:] == ("strength",):
        spans = [
            span
            for place, span in ranges.items()
            if place[1] == where[1] and place[-1] == "strength" and value_at(plant, place) is None
        ]
        return max((span[0] for span in spans), default=0.0), min((span[1] for span in spans), default=1.0)
    if where[-1] == "weakened_by":
        return 1.0, 10 * (value or 1.0)
    if not value:
        raise InputError(Problem(f"{dotted(where)} has no value to sweep around.", "Give both ends of the range."))
    return value / 10, min(value * 10, 1.0) if where[-1] in _PROBABILITIES or "factors" in where or "set" in where[
        2:
    ] else value * 10


def _axis(plant: Plant, where: Where, span: _Range, points: int, log: bool | None) -> _Axis:
    low, high = span
    if log and low <= 0:
        raise InputError(Problem(f"A logarithmic sweep of {dotted(where)} cannot start at {low:g}.", "Start above 0."))
    log = low > 0 and high >= 10 * low if log is None else log
    values = (np.geomspace if log else np.linspace)(low, high, points).tolist()
    return _Axis(where, _current(plant, where), tuple(dict.fromkeys(values)), log)


def _with_value(axis: _Axis) -> _Axis:
    """The axis with the plant's own value among its points, so that the results span the baseline."""
    if axis.value is None:
        return axis
    others = [value for value in axis.values if not math.isclose(value, axis.value)]
    return axis._replace(values=tuple(sorted([*others, axis.value])))


def _figures(question: Question, solution: Solution, warnings: list[str]) -> tuple[dict[str, Answer], tuple[str, ...]]:
    """The tops and end states, or else the sequences; and which of them are frequencies."""
    warnings += solution.warnings
    systems, sequences, end_states = answers_of(question, solution)
    targets = {target.name: target for target in question.targets}
    others = {
        f"{name} (end state)" if name in systems else name: answer
        for name, answer in end_states.items()
        if name not in targets or targets[name].kind != "end state" or not targets[name].per_year
    }
    return systems | others or sequences, (*(name for name, each in targets.items() if each.per_year), *others)


def _left_out(axis: _Axis, refused: dict[float, Problem]) -> Iterator[str]:
    if refused:
        first = next(iter(refused.values()))
        values = listing(f"{value:.4g}" for value in refused)
        yield f"the sweep of {dotted(axis.where)} leaves out {values}. {first.message} {first.remedy}"


def _swept(axis: _Axis, figures: dict[float, dict[str, Answer]], baseline: dict[str, Answer]) -> SweptParameter:
    curves, swing = {}, 0.0
    for name, (usual, *_) in baseline.items():
        along = [each[name] for each in figures.values()]
        results = [figure.value for figure in along]
        intervals = tuple(figure.range or (figure.value, figure.value) for figure in along)
        lowest, highest = min(results), max(results)
        curves[name] = Curve(
            results=tuple(results),
            intervals=intervals if any(figure.range for figure in along) else None,
            lowest=lowest,
            highest=highest,
            highest_at=list(figures)[results.index(highest)],
        )
        if highest - lowest > 1e-12 * highest:
            swing = max(swing, (highest - lowest) / usual if usual else math.inf)
    return SweptParameter(
        parameter=dotted(axis.where),
        value=axis.value,
        values=tuple(figures),
        log=axis.log,
        outcomes=curves,
        swing=swing,
    )
