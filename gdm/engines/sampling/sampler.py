"""Importance sampling of the widely shared conditions; everything else stays exact.

The proposal is tuned by cross-entropy (Rubinstein, 1997) while the conditions are made rarer step by step,
from even odds down to their true probabilities, so that failures which need several rare conditions are
found. Those steps and the prior stay in the final mixture, which bounds the weights (Hesterberg, 1995).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gdm import progress
from gdm.engines.base import Z95, Answer, Options
from gdm.engines.core.arrays import Floats, Ints, log, ratio
from gdm.engines.core.circuit import circuit_of
from gdm.engines.core.logic import FALSE
from gdm.engines.core.state import State, state_of
from gdm.engines.core.workers import run_all
from gdm.engines.diagram.exact import by_draw, given_evidence, root_values
from gdm.engines.diagram.layout import Spans
from gdm.engines.diagram.search import MOST_COST, DiagramSizeError, prepare
from gdm.engines.diagram.sweep import Sweeper
from gdm.engines.sampling.proposal import Proposal, log_density
from gdm.errors import LimitError
from gdm.model.evidence import Findings
from gdm.model.resolved import Model

_TASK = 1024
"""Samples in a task. Each task has its own seed, so the result does not depend on who runs it."""
_STAGES = ((0.0, 1), (0.2, 1), (0.4, 1), (0.6, 1), (0.8, 2), (1.0, 2), (1.0, 4))
"""How far the odds are on their way to the true ones, and the number of tasks."""
_LEAST_TASKS, _MOST_TASKS_AT_ONCE, _MOST_TASKS = 12, 512, 200_000
_SURE = 0.98


class _Task(NamedTuple):
    seed: tuple[int, ...]
    proposal: Proposal
    present: Floats
    """The distribution to weigh toward, as (row, condition)."""
    absent: Floats


def _run(shared: tuple[Sweeper, Floats], task: _Task) -> tuple[Floats, Floats]:
    """The weighted value of each root in each sample, and the sum of those where each condition is present."""
    sweep, row_weights = shared
    states = task.proposal.draw(np.random.default_rng(task.seed), _TASK)
    weights = np.exp(log_density(task.present, task.absent, states) - task.proposal.log_density(states))
    weights *= row_weights[:, None]
    values = np.zeros((len(sweep.plan.roots), _TASK))
    pieces = list(sweep.pieces(_TASK))
    buffers = sweep.buffers(max((rows.stop - rows.start) * len(numbers) for rows, numbers in pieces))
    for rows, numbers in pieces:
        some = slice(numbers.start, numbers.stop)
        values[:, some] += (sweep.run(rows, states[:, some], buffers) * weights[rows, some]).sum(axis=1)
    return values, values @ states.T


@dataclass
class _Sampler:
    sweep: Sweeper
    state: State
    roots: list[int]
    """Those to estimate."""
    options: Options
    stream: tuple[int, ...]
    tasks_run: int = 0

    def draw(self, count: int, proposal: Proposal, present: Floats, absent: Floats) -> tuple[Floats, Floats]:
        seeds = [(self.options.seed, *self.stream, self.tasks_run + each) for each in range(count)]
        self.tasks_run += count
        tasks = [_Task(seed, proposal, present, absent) for seed in seeds]
        with progress.listening(None):
            parts = run_all(_run, tasks, shared=(self.sweep, self.state.weights[0]), scheduler=self.options.scheduler)
        return np.hstack([part[0][self.roots] for part in parts]), np.sum(
            [part[1][self.roots] for part in parts], axis=0
        )

    def tune(self, present: Floats, absent: Floats) -> Proposal:
        true = np.clip(self.state.weights[0] @ present / self.state.weights[0].sum(), 1e-100, _SURE)
        tilt = np.zeros((len(self.roots), len(true)))
        stages = []
        for done, (progressed, count) in enumerate(_STAGES):
            progress.report("Tuning the sampler", done / len(_STAGES))
            plain = _chance(progressed * _logit(true))
            chances = np.minimum(_chance(_logit(plain) + tilt), _SURE)
            rows = np.ones((len(present), 1))
            aim = (present, absent) if progressed == 1 else (rows * plain, rows * (1 - plain))
            proposal = Proposal.mix((0.7, chances, False), (0.3, chances, True))
            values, sums = self.draw(count * min(len(self.roots), 4), proposal, *aim)
            total = values.sum(axis=1, keepdims=True)
            effective = ratio(np.ones_like(total), (ratio(values, total) ** 2).sum(axis=1, keepdims=True))
            fitted = (ratio(sums, total) * effective + chances) / (effective + 1)
            noise = np.sqrt(plain * (1 - plain) / (effective + 1))  # a tilt that chance explains only adds variance
            stages.append(np.clip(fitted - noise, plain, np.maximum(plain, _SURE)))
            tilt = _logit(stages[-1]) - _logit(plain)
        earlier = np.vstack(stages[:-2])
        return Proposal.mix(
            (0.62, stages[-1], False), (0.2, stages[-1], True), (0.13, earlier, False), (0.05, true[None], False)
        )

    def estimate(self, precision: float) -> tuple[Floats, Floats]:
        """The mean of each root, and its relative standard error."""
        present, absent = self.state.present[self.sweep.plan.outer].T, self.state.absent[self.sweep.plan.outer].T
        proposal = self.tune(present, absent)
        most = min(max(MOST_COST / (self.sweep.plan.cost * self.sweep.rows * _TASK), _LEAST_TASKS), _MOST_TASKS)
        done, wanted = 0, _LEAST_TASKS
        scale = sums = squares = np.zeros(len(self.roots))
        while True:
            progress.report("Sampling", done / wanted)
            count = min(wanted - done, max(_MOST_TASKS_AT_ONCE // len(self.roots), _LEAST_TASKS))
            values, _ = self.draw(count, proposal, present, absent)
            if not done and not (scale := values.mean(axis=1)).all():
                raise LimitError(
                    "The sampler found no way for a top to occur, which does not prove that there is none."
                )
            values /= scale[:, None]  # so that squares stay in range
            done, sums, squares = done + count, sums + values.sum(axis=1), squares + (values**2).sum(axis=1)
            error = np.sqrt(np.maximum(squares / sums**2 - 1 / (done * _TASK), 0))
            short = float(Z95 * error.max() / precision) ** 2
            if done >= wanted and (short <= 1 or done >= most):
                return scale * sums / (done * _TASK), error
            if done >= wanted:
                wanted = int(min(1.1 * short * done, 8 * done, most)) + 1


def _logit(chances: Floats) -> Floats:
    return log(chances) - log(1 - chances)


def _chance(logits: Floats) -> Floats:
    chances: Floats = 1 / (1 + np.exp(-logits))
    return chances


def _wide(spans: Spans) -> Ints:
    """All conditions but those that are cheap to keep exact. Where all are cheap, sampling was asked for by name."""
    size = int(spans.last.max(initial=0)) + 1
    narrow = spans.last - spans.first < 4
    crowded = np.concatenate([[0], np.cumsum(spans.only(narrow).overlaps(size) > 3)])
    narrow &= crowded[spans.last + 1] == crowded[spans.first]
    return spans.conditions if narrow.all() else spans.conditions[~narrow]


def _joint(
    model: Model,
    findings: Findings,
    targets: Sequence[str],
    options: Options,
    precision: float,
    stream: tuple[int, ...],
) -> tuple[Floats, Floats]:
    """P(target and evidence) up to a constant, or with no target P(evidence), and the relative errors: NaN if exact."""
    state = state_of(model, findings)
    for lift in (False,) if options.engine == "sample" else (True, False):
        circuit = circuit_of(state, model.gates, targets, findings.states, lift=lift)
        try:
            sweep = prepare(circuit, options.room, to_sample=_wide)
            break
        except DiagramSizeError:
            if not lift:
                raise
    roots = circuit.roots[: len(targets) or 1]
    if not len(sweep.plan.outer):
        return by_draw(root_values(sweep), state)[: len(roots), 0], np.full(len(roots), np.nan)
    means, errors = np.zeros(len(roots)), np.full(len(roots), np.nan)
    slots = sweep.plan.roots[: len(roots)]
    if open_ := [index for index, root in enumerate(roots) if root != FALSE and slots[index] != 0]:
        means[open_], errors[open_] = _Sampler(sweep, state, open_, options, stream).estimate(precision)
    return means, errors


def sample(model: Model, findings: Findings, targets: Sequence[str], options: Options, stream: int = 0) -> list[Answer]:
    """Each target's probability. The evidence's own probability is exact wherever that can be afforded."""
    state, precision, uncertain = state_of(model, findings), options.precision, np.nan
    try:
        evidence = by_draw(root_values(prepare(circuit_of(state, {}, [], {}), options.room, 3e9)), state)[0]
    except LimitError:
        precision /= np.sqrt(2)
        evidence, (uncertain,) = _joint(model, findings, [], options, precision, (stream, 1))
    means, errors = _joint(model, findings, targets, options, precision, (stream, 0))
    values = []
    for mean, error in zip(given_evidence(means, evidence).tolist(), errors.tolist(), strict=True):
        known = [each for each in (error, uncertain) if not np.isnan(each)]
        values.append(
            Answer.sampled(mean, mean * float(np.linalg.norm(known))) if known and mean else Answer.exactly(mean)
        )
    return values
