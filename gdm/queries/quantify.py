"""The probability of each top, and the frequency of each sequence and end state."""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from gdm.engines.base import MAX_MEMORY, PRECISION, Z95, Options, Solution, Value
from gdm.engines.choice import solve
from gdm.model.resolved import Model
from gdm.queries.question import Question, Tops, pose
from gdm.schema.plant import Plant
from gdm.schema.results import Estimate, Quantification, SequenceEstimate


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
) -> Quantification:
    """The probability that each top fails, and the frequencies of the event trees.

    `top` asks about other gates, and `model` for a conventional model. If the plant is sampled, `precision` is
    the relative half-width of the 95% interval, and `scheduler` the address of a Dask cluster to do it on.
    `max_memory` is in bytes.

    >>> import gdm
    >>> f"{quantify(gdm.example('cooling-water'), engine='diagram').systems['no_cooling'].probability:.3e}"
    '2.152e-04'
    """
    options = Options(engine, seed, precision, max_memory, scheduler)
    question = pose(plant, top=top, model=model)
    solution = solve(*question, options)
    estimates = {target: estimate_of(value) for target, value in solution.values.items()}
    return Quantification(**result_fields(question, estimates, [solution], options))


def estimate_of(value: Value) -> Estimate:
    probability, error = value
    if error is None:
        return Estimate(probability=probability)
    interval = max(probability - Z95 * error, 0.0), min(probability + Z95 * error, 1.0)
    return Estimate(probability=probability, exact=False, interval=interval)


def end_states(model: Model, values: Mapping[str, float], per_year: bool = True) -> dict[str, float] | None:
    """The sum over the sequences among `values`. A frequency is left out if an initiator of it has none."""
    terms = defaultdict(list)
    for branch in model.sequences:
        if branch.end_state is not None and branch.gate in values:
            frequency = math.nan if branch.frequency is None else branch.frequency
            terms[branch.end_state].append(values[branch.gate] * (frequency if per_year else 1.0))
    return {name: total for name, each in terms.items() if not math.isnan(total := math.fsum(each))} or None


def result_fields(
    question: Question, estimates: Mapping[str, Estimate], solutions: list[Solution], options: Options
) -> dict[str, Any]:
    """The fields that a quantification and an assessment have in common."""
    model = question.model
    sequences: dict[str, dict[str, SequenceEstimate]] = defaultdict(dict)
    for initiator, name, gate, frequency, end_state in model.sequences:
        if estimate := estimates.get(gate):
            per_year = None if frequency is None else frequency * estimate.probability
            sequences[initiator][name] = SequenceEstimate(**dict(estimate), frequency=per_year, end_state=end_state)
    sampled = any(solution.engine == "sample" for solution in solutions)
    return {
        "plant": model.name,
        "model": model.kind,
        "engine": "sample" if sampled else solutions[0].engine,
        "confirmed_by": None if sampled else solutions[0].confirmed_by,
        "seed": options.seed if sampled else None,
        "warnings": tuple(dict.fromkeys((*question.warnings, *(text for each in solutions for text in each.warnings)))),
        "systems": {name: estimates[name] for name in question.tops},
        "sequences": dict(sequences) or None,
        "end_states": end_states(model, {gate: each.probability for gate, each in estimates.items()}),
        "groups": dict(model.groups) or None,
    }
