"""From the draws of one result to its mean, percentiles and the parameters that drive its spread."""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from gdm.schema.decisions import Driver, Histogram, Spread

Array = NDArray[np.float64]

BARS = 40
MOST_DRIVERS = 50
_PIECE = 100_000
"""Draws that are gathered at once, so that they stay in the processor's cache."""


class RankedDraws:
    """The parameters' draws, ranked once for all results."""

    def __init__(self, draws: Mapping[str, Array]) -> None:
        self.names = [name for name, values in draws.items() if np.ptp(values)]
        self.orders = np.array([np.argsort(draws[name]) for name in self.names])

    def drivers(self, values: Array) -> tuple[Driver, ...]:
        """First-order indices from the draws at hand, by the correlation ratio (Plischke, Borgonovo and Smith 2013).

        Draws are put in bins by the rank of a parameter. The variance between the bins' means, less what chance
        alone would give, is the variance that the parameter explains.
        """
        count = len(values)
        if count < 20 or not self.names or np.ptp(values) <= 1e-12 * np.abs(values).max():
            return ()
        scores, ranks = _standard(values / np.abs(values).max()), _standard(_ranks(values))
        bins = min(math.isqrt(count), 200)
        starts = np.arange(bins) * count // bins
        pieces = np.array_split(self.orders, 1 + self.orders.size // _PIECE)
        sums = np.vstack([np.add.reduceat(scores.take(piece), starts, axis=1) for piece in pieces])
        between = (sums**2 / np.diff(starts, append=count)).sum(axis=1) / count
        shares = np.clip(1 - (1 - between) * (count - 1) / (count - bins), 0.0, 1.0)
        positions = _standard(np.arange(count, dtype=float)) / count
        return tuple(
            Driver(
                parameter=self.names[row], share=shares[row], rank_correlation=ranks.take(self.orders[row]) @ positions
            )
            for row in np.argsort(-shares, kind="stable")[:MOST_DRIVERS].tolist()
        )


def spread(values: Array, point: float, inputs: RankedDraws) -> Spread:
    """The summary of one result's draws."""
    percentiles = np.percentile(values, np.arange(101)).tolist()
    unit = float(np.abs(values).max()) or 1.0  # squares of small probabilities would underflow
    return Spread(
        point=point,
        mean=float(values.mean()),
        mean_error=unit * float((values / unit).std(ddof=1)) / math.sqrt(len(values)),
        p05=percentiles[5],
        p50=percentiles[50],
        p95=percentiles[95],
        percentiles=tuple(percentiles),
        histogram=_histogram(values),
        drivers=inputs.drivers(values),
    )


def _histogram(values: Array) -> Histogram:
    low, high = float(values.min()), float(values.max())
    if high - low <= 1e-12 * abs(high):
        return Histogram(edges=(low, high), counts=(len(values),), log=False)
    log = low > 0 and high > 5 * low
    edges = (np.geomspace if log else np.linspace)(low, high, BARS + 1)
    return Histogram(edges=tuple(edges.tolist()), counts=tuple(np.histogram(values, edges)[0].tolist()), log=log)


def _ranks(values: Array) -> Array:
    """Equal values have the mean of their ranks."""
    _, which, counts = np.unique(values, return_inverse=True, return_counts=True)
    return np.asarray((np.cumsum(counts) - counts / 2)[which], dtype=float)


def _standard(values: Array) -> Array:
    return np.asarray((values - values.mean()) / values.std(), dtype=float)
