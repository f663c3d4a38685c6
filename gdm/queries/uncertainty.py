"""The uncertainty of the parameters, carried through their solution to the results."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from gdm.engines.base import MAX_MEMORY, Options
from gdm.engines.choice import MOST_COST, Floats, cost_of, run_all, solve_exactly
from gdm.errors import InputError, LimitError, Problem, Where, listing, suggest
from gdm.model.draws import PRIORS, Drawn, Law, latin_hypercube, uncertain_parameters
from gdm.model.evidence import Evidence, resolve_event
from gdm.model.paths import dotted
from gdm.model.resolve import resolve
from gdm.model.resolved import Model
from gdm.model.targets import Target, end_states_of, is_safe
from gdm.queries.infeasible import Batch, Draws, Flags, Infeasible, KeepingAlpha2, infeasible_draws, shift_cautions
from gdm.queries.outcomes import draws_of
from gdm.queries.periods import periods_of
from gdm.queries.question import Question, Tops, checked_exposure, pose_given
from gdm.queries.spread import RankedDraws, spread
from gdm.schema.base import Origin
from gdm.schema.decisions import Spread, UncertainParameter, Uncertainty
from gdm.schema.event import Event
from gdm.schema.plant import Plant
from gdm.schema.values import HOURS_A_YEAR

SAMPLES = 10_000

_BATCH = 2500
_TASK_COST = 3e9
"""Multiplications: a few seconds, so that a run shows progress, can be stopped, and loses little with a worker."""
_LIGHT = 1e6
"""Below this cost a draw, batches run side by side. Above it, the engine spreads each one over the cores itself."""
_UNBOUNDED = ("rate", "frequency")
_NOTABLY_ABOVE_ONE = 0.001
"""The share of a probability's draws."""

R = TypeVar("R")
Sections = list[dict[str, Floats]]
"""The draws of the targets, the sequences, the end states, and the rises of the end states."""


class _Problem(NamedTuple):
    plant: Plant
    evidence: Sequence[tuple[float, Evidence]]
    """That of each period, with its share of the exposure time."""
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
    """Propagate the uncertainty of the parameters to the results.

    Every distribution in the plant is drawn by Latin hypercube, once for all components of a type, and each draw is
    solved exactly. A draw whose parameters cannot hold together keeps its failure probability and takes the nearest
    feasible α2. None is dropped, and a warning says where that shifts a mean.

    Args:
        plant: The plant, as `load` or `example` gives it.
        event: What has been observed. The results are conditional on it, but it does not update the parameters.
        top: The target or targets, as for `quantify`. The default is the plant's own.
        samples: The number of draws.
        seed: The seed of the draws. It gives the same result on any number of cores or workers.
        prior: The prior for counts of events (O'Connor 2013, section 7.5): `"jeffreys"`, `"uniform"` or `"improper"`.
        max_memory: The most memory to use, in bytes.
        scheduler: The address of a Dask cluster to spread the work over.
        exposure: The exposure time in hours, in place of the event's. It adds the distribution of ΔCDP.

    Returns:
        The mean and percentiles of each result, and the parameters that drive its spread.

    Raises:
        InputError: If the plant, a name or an option is wrong.
        ImpossibleEvidenceError: If the findings cannot all be true.
        LimitError: If the work is beyond a limit of size, memory or time.

    Examples:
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
    question, evidence, exposure = _posed(plant, event, top, exposure)
    model, _, gates, targets, _ = question
    problem = _Problem(plant.with_origin(Origin()), evidence, gates, targets, exposure, options)
    laws = uncertain_parameters(plant, prior)
    if (needed := 16.0 * samples * (len(laws) + 2 * len(gates) + 8)) > options.room:
        raise LimitError(
            f"{samples:,} draws of {len(laws):,} parameters need {needed / 1e6:,.0f} MB.\n"
            "  Ask for fewer samples, or raise --max-memory."
        )
    points = _results(problem, model, 1)
    cost = max(cost_of(model, evidence[0][1], gates, options), 1.0) * (len(evidence) + (exposure is not None))
    if cost * samples > MOST_COST and scheduler is None:
        raise LimitError(
            f"{samples:,} exact solutions of this plant would take too long on one machine.\n"
            f"  Ask for at most {int(MOST_COST / cost):,} samples, or use a cluster with --scheduler."
        )

    draws = _draw(laws, samples, seed)
    numbers = sum(1 + len(unit.susceptibilities) for unit in model.components.values())
    most = max(min(_BATCH, 20_000_000 // (numbers * (20 * len(model.timeline.times) if model.timeline else 1))), 1)
    infeasible = infeasible_draws(plant, _batches(draws, samples, most))
    solver = _Solver(problem, max(min(most, int(_TASK_COST / cost)), 1), scheduler, cost < _LIGHT)
    values, inputs = solver.results(draws, samples), RankedDraws({dotted(where): each for where, each in draws.items()})
    systems, sequences, end_states, increases = (
        {name: spread(section[name], float(point[0]), inputs) for name, point in at_point.items()}
        for section, at_point in zip(values, points, strict=True)
    )
    owners = (*plant.types.values(), *plant.components.values())
    return Uncertainty(
        plant=model.name,
        evidence=tuple(dict.fromkeys(text for _, each in evidence for text in question._replace(evidence=each).words)),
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
        adjusted=infeasible.share,
        adjusted_by=infeasible.shares,
        warnings=(*question.warnings, *_cautions(draws, systems), *solver.shifts(draws, infeasible, values)),
    )


def _posed(
    plant: Plant, event: Event | None, top: Tops, exposure: float | None
) -> tuple[Question, list[tuple[float, Evidence]], float | None]:
    """The question, the evidence of each period with its share of the time, and the exposure time."""
    periods = periods_of(event, exposure) if isinstance(event, Event) and event.periods else []
    question = pose_given(plant, periods[0] if periods else event, top=top, timed=True)
    evidence = [(1.0, question.evidence)]
    if periods:
        total = sum(each.exposure or 0.0 for each in periods)
        evidence = [((each.exposure or 0.0) / total, resolve_event(question.model, each)) for each in periods]
        note = "each result is the mean over the event's periods, weighted by their durations."
        warnings = (*(text for _, each in evidence for text in each.warnings), note)
        question = question._replace(evidence=replace(question.evidence, warnings=warnings))
        exposure = total if end_states_of(question.model) else None
    elif exposure is None and event:
        exposure = event.exposure
    if (exposure := checked_exposure(question.model, exposure)) is None:
        return question, evidence, None
    if not any(each.words(question.model) for _, each in evidence):
        remedy = "Give findings such as --failed P1, or leave the exposure out."
        raise InputError(Problem("An exposure time is that of an event, and none is given.", remedy))
    return question.with_sequences(), evidence, exposure


def _draw(laws: Mapping[Where, Law], samples: int, seed: int) -> Draws:
    """Inverting the distributions takes longer than solving a small plant, so it is spread over the cores too."""
    parts = run_all(
        lambda _, where: latin_hypercube({where: laws[where]}, samples, seed), laws, shared=None, stage="Drawing"
    )
    return {where: values for part in parts for where, values in part.items()}


def _batches(draws: Draws, samples: int, size: int) -> Iterator[Batch]:
    for start in range(0, samples, size):
        yield Batch(min(size, samples - start), {where: each[start : start + size] for where, each in draws.items()})


class _Solver(NamedTuple):
    """Solves draws in batches of `size`."""

    problem: _Problem
    size: int
    scheduler: str | None
    parallel: bool

    def _run(self, work: Callable[[_Problem, Batch], R], draws: Draws, samples: int, stage: str) -> list[R]:
        batches = _batches(draws, samples, self.size)
        return run_all(
            work, batches, shared=self.problem, scheduler=self.scheduler, parallel=self.parallel, stage=stage
        )

    def results(self, draws: Draws, samples: int) -> Sections:
        return _joined(self._run(_solve, draws, samples, "Solving the draws"))

    def shifts(self, draws: Draws, infeasible: Infeasible, results: Sections) -> Iterator[str]:
        """The warning on what moving the infeasible draws has done to these results."""
        if count := int(infeasible.moved.sum()):
            moved = {where: each[infeasible.moved] for where, each in draws.items()}
            parts, conflicting = zip(
                *self._run(_solve_again, moved, count, "Solving the infeasible draws"), strict=True
            )
            yield from shift_cautions(
                infeasible, _judged(results), _judged(_joined(parts)), np.concatenate(conflicting)
            )


def _solve(problem: _Problem, batch: Batch) -> Sections:
    return _results(problem, resolve(problem.plant, Drawn(batch.draws)), batch.size)


def _solve_again(problem: _Problem, batch: Batch) -> tuple[Sections, Flags]:
    """Solve a batch with α2 as it was drawn. It also gives the draws in which even that cannot be."""
    model = resolve(problem.plant, numbers := KeepingAlpha2(batch.draws))
    return _results(problem, model, batch.size), np.broadcast_to(numbers.conflicting, batch.size)


def _joined(parts: Sequence[Sections]) -> Sections:
    return [
        {name: np.concatenate([part[kind][name] for part in parts]) for name in section}
        for kind, section in enumerate(parts[0])
    ]


def _judged(sections: Sections) -> dict[str, Floats]:
    """The results that a plant is judged by, under names for a sentence."""
    targets, sequences, end_states, rises = sections
    found = {name: each for name, each in end_states.items() if not is_safe(name)} | targets
    return (found or sequences) | {f"the rise in {name}": each for name, each in rises.items() if not is_safe(name)}


def _results(problem: _Problem, model: Model, size: int) -> Sections:
    _, evidence, gates, targets, exposure, options = problem
    solved = [(share, solve_exactly(model, each, gates, options)) for share, each in evidence]
    now, rises = (
        draws_of(model, targets, {gate: sum(share * each[gate] for share, each in solved) for gate in gates}),
        {},
    )
    if exposure is not None:
        usual = draws_of(model, (), solve_exactly(model, Evidence(), gates, options)).end_states
        rises = {name: (each - usual[name]) * exposure / HOURS_A_YEAR for name, each in now.end_states.items()}
    return [{name: np.broadcast_to(each, size) for name, each in section.items()} for section in (*now, rises)]


def _cautions(draws: Draws, systems: Mapping[str, Spread]) -> Iterator[str]:
    certain = [name for name, each in systems.items() if len(each.histogram.counts) == 1 and 0 < each.mean < 1]
    if certain or not draws:
        yield (
            f"the plant states no uncertainty that bears on {listing(certain) or 'its results'}, so none is shown. "
            "Give event counts, or a distribution such as {lognormal: {mean: 1e-3, error_factor: 3}} for a number."
        )
    shares = {dotted(where): (each > 1).mean() for where, each in draws.items() if where[-1] not in _UNBOUNDED}
    if above := sorted((name for name in shares if shares[name] > _NOTABLY_ABOVE_ONE), key=lambda name: -shares[name]):
        places = listing((f"{shares[name]:.1%} of the draws of {name}" for name in above), 3)
        yield f"{places} were above 1 and count as 1, which lowers the mean."


def _summary(law: Law, values: Floats) -> UncertainParameter:
    p05, p95 = law.quantiles(np.array([0.05, 0.95])).tolist()
    return UncertainParameter(distribution=str(law), mean=float(values.mean()), p05=p05, p95=p95)
