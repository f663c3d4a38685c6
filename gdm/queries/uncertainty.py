"""The uncertainty of the parameters, carried through their solution to the results."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from gdm.engines.base import MAX_MEMORY, Options
from gdm.engines.choice import MOST_COST, Floats, cost_of, run_all, solve_exactly
from gdm.errors import InputError, LimitError, Problem, Where, listing, suggest
from gdm.model.draws import PRIORS, Drawn, Law, latin_hypercube, uncertain_parameters
from gdm.model.evidence import Evidence
from gdm.model.paths import dotted
from gdm.model.resolve import resolve
from gdm.model.resolved import Model
from gdm.model.targets import Target
from gdm.queries.outcomes import draws_of
from gdm.queries.question import Tops, checked_exposure, pose_given
from gdm.queries.spread import RankedDraws, spread
from gdm.schema.base import Origin
from gdm.schema.decisions import Spread, UncertainParameter, Uncertainty
from gdm.schema.event import Event
from gdm.schema.plant import Plant
from gdm.schema.values import HOURS_A_YEAR

SAMPLES = 10_000
WARN_ABOVE, REFUSE_ABOVE = 0.05, 0.5
"""Shares of infeasible draws."""

_BATCH = 2500
_TASK_COST = 3e9
"""Multiplications: a few seconds, so that a run shows progress, can be stopped, and loses little with a worker."""
_LIGHT = 1e6
"""Below this cost a draw, batches run side by side. Above it, the engine spreads each one over the cores itself."""

Draws = Mapping[Where, Floats]


class _Batch(NamedTuple):
    size: int
    draws: Draws


class _Problem(NamedTuple):
    plant: Plant
    evidence: Evidence
    gates: tuple[str, ...]
    targets: tuple[Target, ...]
    exposure: float | None
    options: Options


def uncertainty(
    plant: Plant,
    event: Event | None = None,
    *,
    top: Tops = None,
    samples: int = SAMPLES,
    seed: int = 0,
    prior: str = "jeffreys",
    max_memory: float = MAX_MEMORY,
    scheduler: str | None = None,
    exposure: float | None = None,
) -> Uncertainty:
    """The mean and percentiles of each result, and the parameters that drive its spread.

    Every distribution in the plant is drawn by Latin hypercube, once for all components of a type. Counts of events
    give beta posteriors of Q_t and α2 under `prior` (O'Connor 2013, section 7.5). Each draw is solved exactly. A draw
    whose parameters cannot hold together keeps its Q_t and takes the nearest feasible α2; none is dropped.

    With an event, the results are conditional on it. The event does not update the distributions of the parameters.
    `exposure` is the exposure time in hours, in place of the event's. It adds the distribution of the rise in each end
    state's probability, for core damage ΔCDP, from the same draws with the event and without it.

    A seed gives the same result on any number of cores, or of workers of the Dask cluster at `scheduler`.

    >>> import gdm
    >>> result = uncertainty(gdm.example("two-diesels"), samples=1000).systems["no_power"]
    >>> result.p05 < result.point < result.p95
    True
    """
    if samples < 2:
        raise InputError(Problem(f"The number of samples is {samples}.", "Ask for at least 2; 10,000 is usual."))
    if prior not in PRIORS:
        raise InputError(Problem(f"There is no prior {prior}.", suggest(prior, PRIORS)))
    options = Options(engine="diagram", seed=seed, max_memory=max_memory)
    question = pose_given(plant, event, top=top, timed=True)
    exposure = checked_exposure(question.model, event.exposure if exposure is None and event else exposure)
    if exposure is not None:
        if not question.evidence.words(question.model):
            remedy = "Give findings such as --failed P1, or leave the exposure out."
            raise InputError(Problem("An exposure time is that of an event, and none is given.", remedy))
        question = question.with_sequences()
    model, evidence, gates, targets, _ = question
    problem = _Problem(plant.with_origin(Origin()), evidence, gates, targets, exposure, options)
    laws = uncertain_parameters(plant, prior)
    if (needed := 16.0 * samples * (len(laws) + 2 * len(gates) + 8)) > options.room:
        raise LimitError(
            f"{samples:,} draws of {len(laws):,} parameters need {needed / 1e6:,.0f} MB.\n"
            "  Ask for fewer samples, or raise --max-memory."
        )
    points = _results(problem, model, 1)
    cost = max(cost_of(model, evidence, gates, options), 1.0) * (1 if exposure is None else 2)
    if cost * samples > MOST_COST and scheduler is None:
        raise LimitError(
            f"{samples:,} exact solutions of this plant would take too long on one machine.\n"
            f"  Ask for at most {int(MOST_COST / cost):,} samples, or use a cluster with --scheduler."
        )

    draws = _draw(laws, samples, seed)
    most = max(min(_BATCH, 20_000_000 // sum(1 + len(unit.susceptibilities) for unit in model.components.values())), 1)
    adjusted, adjusted_by = _infeasible(plant, _batches(draws, samples, most), samples)
    parts = run_all(
        _solve,
        _batches(draws, samples, max(min(most, int(_TASK_COST / cost)), 1)),
        shared=problem,
        scheduler=scheduler,
        parallel=cost < _LIGHT,
        stage="Solving the draws",
    )
    inputs = RankedDraws({dotted(where): values for where, values in draws.items()})
    systems, sequences, end_states, increases = (
        {
            name: spread(np.concatenate([part[kind][name] for part in parts]), float(point[0]), inputs)
            for name, point in section.items()
        }
        for kind, section in enumerate(points)
    )
    owners = (*plant.types.values(), *plant.components.values())
    return Uncertainty(
        plant=model.name,
        evidence=question.words,
        labels=question.labels,
        systems=systems,
        sequences=sequences or None,
        end_states=end_states or None,
        per_year=tuple(target.name for target in targets if target.per_year),
        exposure=exposure,
        end_state_increase=increases or None,
        samples=samples,
        seed=seed,
        prior=prior if any(data.events for each in owners for data in each.causes.values()) else None,
        parameters={dotted(where): _summary(law, draws[where]) for where, law in laws.items()},
        adjusted=adjusted,
        adjusted_by=adjusted_by,
        warnings=(*question.warnings, *_cautions(draws, systems, adjusted, adjusted_by)),
    )


def _draw(laws: Mapping[Where, Law], samples: int, seed: int) -> Draws:
    """Inverting the distributions takes longer than solving a small plant, so it is spread over the cores too."""
    parts = run_all(
        lambda _, where: latin_hypercube({where: laws[where]}, samples, seed), laws, shared=None, stage="Drawing"
    )
    return {where: values for part in parts for where, values in part.items()}


def _batches(draws: Draws, samples: int, size: int) -> Iterator[_Batch]:
    for start in range(0, samples, size):
        yield _Batch(min(size, samples - start), {where: each[start : start + size] for where, each in draws.items()})


def _solve(problem: _Problem, batch: _Batch) -> list[dict[str, Floats]]:
    return _results(problem, resolve(problem.plant, Drawn(batch.draws)), batch.size)


def _results(problem: _Problem, model: Model, size: int) -> list[dict[str, Floats]]:
    """The draws of the targets, the sequences, the end states, and the rises of the end states."""
    _, evidence, gates, targets, exposure, options = problem
    now, rises = draws_of(model, targets, solve_exactly(model, evidence, gates, options)), {}
    if exposure is not None:
        usual = draws_of(model, (), solve_exactly(model, Evidence(), gates, options)).end_states
        rises = {name: (each - usual[name]) * exposure / HOURS_A_YEAR for name, each in now.end_states.items()}
    return [{name: np.broadcast_to(each, size) for name, each in section.items()} for section in (*now, rises)]


def _infeasible(plant: Plant, batches: Iterable[_Batch], samples: int) -> tuple[float, dict[str, float]]:
    """The share of draws that have to be moved, in all and at each place, the largest first."""
    total, counts = 0, dict[Where, int]()
    for batch in batches:
        resolve(plant, numbers := Drawn(batch.draws))
        anywhere = np.zeros(batch.size, bool)
        for where, moved in numbers.moved.items():
            anywhere |= moved
            counts[where] = counts.get(where, 0) + int(np.broadcast_to(moved, anywhere.shape).sum())
        total += int(anywhere.sum())
    places = sorted(counts, key=lambda where: -counts[where])
    shares = {dotted(where): counts[where] / samples for where in places}
    if total > REFUSE_ABOVE * samples:
        message = f"{total / samples:.0%} of the draws give parameters that cannot hold together: {_worst(shares)}."
        remedy = "Narrow those distributions, or move the strength toward the middle of the range that gdm sweep shows."
        raise plant.refusal([Problem(message, remedy, places[0])])
    return total / samples, shares


def _worst(shares: Mapping[str, float]) -> str:
    return listing((f"{share:.1%} at {place}" for place, share in shares.items()), 3)


def _cautions(
    draws: Draws, systems: Mapping[str, Spread], adjusted: float, adjusted_by: Mapping[str, float]
) -> Iterator[str]:
    certain = [name for name, each in systems.items() if len(each.histogram.counts) == 1 and 0 < each.mean < 1]
    if certain or not draws:
        yield (
            f"the plant states no uncertainty that bears on {listing(certain) or 'its results'}, so none is shown. "
            "Give event counts, or a distribution such as {lognormal: {mean: 1e-3, error_factor: 3}} for a number."
        )
    if adjusted > WARN_ABOVE:
        yield (
            f"{adjusted:.0%} of the draws gave parameters that cannot hold together ({_worst(adjusted_by)}). "
            "Each kept its failure probability and took the nearest feasible alpha2."
        )
    for where, values in draws.items():
        if where[-1] not in ("rate", "frequency") and (share := float((values > 1).mean())) > 0.001:
            yield f"{share:.1%} of the draws of {dotted(where)} were above 1 and count as 1, which lowers its mean."


def _summary(law: Law, values: Floats) -> UncertainParameter:
    p05, p95 = law.quantiles(np.array([0.05, 0.95])).tolist()
    return UncertainParameter(distribution=str(law), mean=float(values.mean()), p05=p05, p95=p95)
