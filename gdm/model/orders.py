"""How many members of a group of like components fail, under shocks and under common-cause events.

An array of *counts* has, along its last axis, the probability that exactly 0, 1, ... m members fail. An array of
*hazards* has −ln(1 − Q_k) for k = 1 ... m, where Q_k is the probability of the event of one given subset of k members.
Any axes before the last are a batch. Counts come from sums of positive terms, so the rarest order keeps its precision.
"""

from functools import cache
from math import comb, sqrt

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


def hazard(probability: ArrayLike) -> Floats:
    """−ln(1 − p), which adds over independent events. It stays finite at 1."""
    return np.asarray(-np.log1p(-np.minimum(np.asarray(probability, float), 1 - 1e-16)))


def chance(hazards: ArrayLike) -> Floats:
    """The inverse of `hazard`."""
    return np.asarray(-np.expm1(-np.asarray(hazards, float)))


@cache
def binomials(size: int) -> Floats:
    """C(n, k) for n and k from 0 to `size`."""
    return np.array([[comb(n, k) for k in range(size + 1)] for n in range(size + 1)], float)


@cache
def _steps(size: int) -> tuple[Floats, NDArray[np.intp], NDArray[np.intp]]:
    """From each number failed to each other: the ways, the members that fail in the step, and those that are left."""
    before, after = np.indices((size + 1, size + 1))
    more = np.maximum(after - before, 0)
    return binomials(size)[size - before, more] * (after >= before), more, size - after


def trials(fragility: ArrayLike, size: int) -> Floats:
    """The matrix that takes counts to those after each working member has failed with the probability `fragility`."""
    ways, more, left = _steps(size)
    fails, powers = np.asarray(fragility, float)[..., None], np.arange(size + 1)
    matrix: Floats = ways * (fails**powers)[..., more] * ((1 - fails) ** powers)[..., left]
    return matrix


def after(counts: Floats, matrix: Floats) -> Floats:
    """The counts after one step of a matrix such as that of `trials`."""
    stepped: Floats = np.einsum("...i,...ij->...j", counts, matrix)
    return stepped


def at_least(counts: Floats) -> Floats:
    """The probability that at least 1, 2, ... m members fail.

    >>> at_least(trials(0.1, 2)[0]).round(6).tolist()
    [0.19, 0.01]
    """
    return np.cumsum(counts[..., :0:-1], axis=-1)[..., ::-1]


@cache
def _subsets(size: int) -> Floats:
    """For each order, the number of its subsets that take one number failed to another."""
    ways, more, _ = _steps(size)
    before = np.arange(size + 1)[:, None]
    return np.array([ways * binomials(size)[before, np.maximum(k - more, 0)] * (more <= k) for k in range(1, size + 1)])


def conventional_counts(hazards: Floats) -> Floats:
    """The counts under independent common-cause events, one for each subset.

    An event may as well strike any number of times. So the number failed is a Markov chain, which is solved here by
    uniformisation (Jensen 1953).

    >>> at_least(conventional_counts(hazard([0.1, 0.01]))).round(6).tolist()
    [0.1981, 0.0199]
    """
    size = hazards.shape[-1]
    rates, total = np.tensordot(hazards, _subsets(size), 1), hazards @ binomials(size)[size, 1:]
    term = np.zeros((*hazards.shape[:-1], size + 1))
    term[..., 0] = np.exp(-np.minimum(total, 700))
    counts, most = term, float(total.max(initial=0))
    for events in range(1, size + 4 + int(most + 25 * sqrt(most))):
        term = after(term, rates) / events
        counts = counts + term
    return np.asarray(counts / counts.sum(axis=-1, keepdims=True))
