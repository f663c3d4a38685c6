"""What the sampler averages: the exact probability of one root, given the states of the sampled conditions."""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from gdm.engines.core.arrays import Floats, Ints
from gdm.engines.diagram.sweep import Sweeper

_NEVER = -1e4
"""Stands for the logarithm of 0, so that it can be multiplied by 0."""


class Evaluator(Protocol):
    """Gives the probability of one root for states of some conditions. Those are 0 or 1, as (condition, sample)."""

    conditions: Ints
    cost: float
    """Multiplications for each sample."""
    is_boolean: bool
    """Whether the conditions decide the root, so that its probability is 0 or 1."""

    def given(self, states: Floats) -> Floats:
        """As (row, sample)."""


class Swept:
    """The first root of a sweep, as an `Evaluator`."""

    is_boolean = False

    def __init__(self, sweep: Sweeper) -> None:
        self.sweep, self.conditions, self.cost = sweep, sweep.plan.outer, sweep.plan.cost * sweep.rows

    def given(self, states: Floats) -> Floats:
        values = np.zeros((self.sweep.rows, states.shape[1]))
        pieces = list(self.sweep.pieces(states.shape[1])) if states.shape[1] else []
        buffers = self.sweep.buffers(max(((rows.stop - rows.start) * len(some) for rows, some in pieces), default=0))
        for rows, numbers in pieces:
            some = slice(numbers.start, numbers.stop)
            values[rows, some] = self.sweep.run(rows, states[:, some], buffers)[0]
        return values


@dataclass(frozen=True)
class Integrand:
    """A row is one state of the influences."""

    evaluator: Evaluator
    row_weights: Floats
    present: Floats
    """As (row, sampled condition)."""
    absent: Floats

    @cached_property
    def usual(self) -> Floats:
        """The probability of each sampled condition, over all rows."""
        usual: Floats = self.row_weights @ self.present / self.row_weights.sum()
        return usual

    @cached_property
    def truth(self) -> "LogChances":
        return LogChances(self.present, self.absent)

    def given(self, states: Floats) -> Floats:
        """The probability of the root, as (row, sample)."""
        return self.evaluator.given(states)

    def weighted(self, states: Floats, log_proposal: Floats) -> Floats:
        """The importance sampling estimate from each sample, which was drawn with that probability."""
        ratios = np.exp(self.truth.of(states) - log_proposal)
        values: Floats = self.row_weights @ (ratios * self.given(states))
        return values


class LogChances:
    """The logarithm of the probability of whole states, under each row of independent conditions."""

    def __init__(self, present: Floats, absent: Floats) -> None:
        self._odds, self._none = _log(present) - _log(absent), _log(absent).sum(axis=1, keepdims=True)

    def of(self, states: Floats) -> Floats:
        """As (row, sample)."""
        logs: Floats = self._odds @ states
        logs += self._none
        return logs


def log_chance(present: Floats, absent: Floats, are_present: Floats, are_absent: Floats) -> Floats:
    """As `LogChances`, for states that mark some conditions as present, some as absent, and leave the rest open."""
    chances: Floats = _log(present) @ are_present + _log(absent) @ are_absent
    return chances


def _log(chances: Floats) -> Floats:
    logs: Floats = np.log(chances, out=np.full(chances.shape, _NEVER), where=chances > 0)
    return logs
