"""Choosing an engine for each run of the evidence, and mixing the results."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import fields

import numpy as np

from gdm.engines.base import Z95, Diagnosis, Options, Solution, Value
from gdm.engines.core.arrays import Floats
from gdm.engines.core.conflicts import check_possible
from gdm.engines.core.state import draw_count
from gdm.engines.diagram import diagnosis, exact
from gdm.engines.diagram.search import MOST_COST, DiagramSizeError
from gdm.engines.network.queries import DiagnosisQueries, TargetQueries
from gdm.errors import EngineError, LimitError
from gdm.model.evidence import Evidence, Findings
from gdm.model.resolved import Model

AGREEMENT = 1e-9
"""Two exact engines must agree to this, relatively."""
AUTO_COST = 4e10
"""Multiplications of the diagram engine, beyond which `auto` samples: about half a minute."""
_NETWORK_COST, _NETWORK_COMPONENTS, _NETWORK_QUERIES = 5e7, 40, 60
_MOST_PACKED = 2_000_000


def _may_use_network(model: Model, queries: int) -> bool:
    """Whether `auto` should go so far as to estimate the network's cost."""
    has_causes = any(event.kind == "condition" for event in model.shared)
    return has_causes and len(model.components) <= _NETWORK_COMPONENTS and queries <= _NETWORK_QUERIES


def _confirm(pairs: Iterable[tuple[object, float, float]]) -> None:
    for name, network, diagram in pairs:
        if not math.isclose(network, diagram, rel_tol=AGREEMENT, abs_tol=1e-290):
            raise EngineError(
                f"The engines disagree on {name}: the network gives {network!r} and the diagram {diagram!r}.\n"
                "  This is a fault of the program. Trust neither figure, and please report it with the plant."
            )


def _run(model: Model, findings: Findings, targets: Sequence[str], options: Options, run: int, runs: int) -> Solution:
    def solution(values: Iterable[float], engine: str, confirmed_by: str | None = None) -> Solution:
        return Solution(dict(zip(targets, map(Value, values), strict=True)), engine, confirmed_by)

    if options.engine == "network":
        return solution(TargetQueries(model, findings, targets, options.room).run(), "network")
    if options.engine != "sample":
        try:
            most_cost = MOST_COST if options.engine == "diagram" else AUTO_COST
            values = exact.probabilities(model, findings, targets, options, most_cost)[:, 0].tolist()
        except LimitError as error:
            if options.engine == "diagram" or (isinstance(error, DiagramSizeError) and not model.shared):
                raise
        else:
            if options.engine == "auto" and _may_use_network(model, runs * len(targets)):
                with suppress(LimitError):
                    network = TargetQueries(model, findings, targets, options.room)
                    if network.queries.cost * runs <= _NETWORK_COST:
                        _confirm(zip(targets, first := network.run(), values, strict=True))
                        return solution(first, "network", "diagram")
            return solution(values, "diagram")
    from gdm.engines.sampling.sampler import sample

    return Solution(dict(zip(targets, sample(model, findings, targets, options, run), strict=True)), "sample")


def solve(model: Model, evidence: Evidence, targets: Sequence[str], options: Options) -> Solution:
    """The probability of each gate or component, given the evidence."""
    runs = list(evidence.runs())
    for _, findings in runs:
        check_possible(model, findings)
    parts = [
        (weight, _run(model, findings, targets, options, run, len(runs))) for run, (weight, findings) in enumerate(runs)
    ]
    values = {}
    for target in targets:
        mixed = [(weight, *part.values[target]) for weight, part in parts]
        errors = [weight * error for weight, _, error in mixed if error is not None]
        probability = min(math.fsum(weight * probability for weight, probability, _ in mixed), 1.0)
        values[target] = Value(probability, math.hypot(*errors) if errors else None)
    weakest = max((part for _, part in parts), key=lambda part: ("network", "diagram", "sample").index(part.engine))
    widest = max((Z95 * value.error / value.probability for value in values.values() if value.error), default=0.0)
    short = f"sampling stopped at its limit, with an interval of ±{widest:.2%} rather than ±{options.precision:.2%}."
    return Solution(
        values, weakest.engine, weakest.confirmed_by, (short,) if widest > options.precision * 1.001 else ()
    )


def solve_exactly(model: Model, evidence: Evidence, targets: Sequence[str], options: Options) -> dict[str, Floats]:
    """As `solve` on the diagram engine, for a model whose numbers may be arrays of draws: one value a draw."""
    count, runs = draw_count(model), list(evidence.runs())
    packed = len(model.components) + sum(len(unit.susceptibilities) for unit in model.components.values())
    step = max(int(min(_MOST_PACKED, options.room / 400)) // (max(packed, 1) << len(model.influences)), 1)
    total = np.zeros((len(targets), count))
    for start in range(0, count, step):
        draws = range(start, min(start + step, count))
        for weight, findings in runs:
            check_possible(model, findings, draws)
            most_cost = MOST_COST * len(draws) / count / len(runs)
            total[:, start : start + step] += weight * exact.probabilities(
                model, findings, targets, options, most_cost, draws
            )
    return dict(zip(targets, np.minimum(total, 1.0), strict=True))


def _diagnose_run(model: Model, findings: Findings, options: Options, runs: int) -> Diagnosis:
    if options.engine == "network":
        return DiagnosisQueries(model, findings, options.room).run()
    found = diagnosis.diagnose(model, findings, options, MOST_COST if options.engine == "diagram" else AUTO_COST)
    queries = len(found.components) + 2 * len(found.conditions) + len(found.shared)
    if options.engine == "auto" and _may_use_network(model, runs * queries):
        with suppress(LimitError):
            network = DiagnosisQueries(model, findings, options.room)
            if network.queries.cost * runs <= _NETWORK_COST:
                first = network.run()
                for part in fields(Diagnosis):
                    ours, theirs = getattr(first, part.name), getattr(found, part.name)
                    _confirm((f"{part.name} {key}", value, theirs[key]) for key, value in ours.items())
                return first
    return found


def diagnose(model: Model, evidence: Evidence, options: Options) -> Diagnosis:
    """Always exact. Raises `LimitError` if too many failures are tied together for that."""
    runs, mixed = list(evidence.runs()), Diagnosis()
    for weight, findings in runs:
        check_possible(model, findings)
        found = _diagnose_run(model, findings, options, len(runs))
        if len(runs) == 1:
            return found
        for part in fields(Diagnosis):
            total = getattr(mixed, part.name)
            for key, value in getattr(found, part.name).items():
                total[key] = min(total.get(key, 0.0) + weight * value, 1.0)
    return mixed
