"""From the draws of one result to its mean, percentiles and the parameters that drive its spread."""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from gdm.schema.decisions import Driver, Histogram, Spread

Array = NDArray[np.float64]

BARS = 40
MOST_DRIVERS = 50


class RankedDraws:
    """The parameters' draws, ranked once for all results."""

    def __init__(self, draws: Mapping[str, Array]) -> None:
        self.orders = {name: np.argsort(values).astype(np.int32) for name, values in draws.items() if np.ptp(values)}

    def drivers(self, values: Array) -> tuple[Driver, ...]:
        """First-order indices from the draws at hand, by the correlation ratio (Plischke, Borgonovo and Smith 2013).

        Draws are put in bins by the rank of a parameter. The variance between the bins' means, less what chance
        alone would give, is the variance that the parameter explains.
        """
        count = len(values)
        if count < 20 or np.ptp(values) <= 1e-12 * values.max():
            return ()
        scores, ranks = _standard(values / values.max()), _standard(_ranks(values))
        positions = _standard(np.arange(count, dtype=float))
        bins = min(math.isqrt(count), 200)
        starts = np.arange(bins) * count // bins
        sizes = np.diff(starts, append=count)
        found = []
        for name, order in self.orders.items():
            between = float((np.add.reduceat(scores[order], starts) ** 2 / sizes).sum()) / count
            share = 1 - (1 - between) * (count - 1) / (count - bins)
            correlation = float((ranks[order] * positions).mean())
            found.append(Driver(parameter=name, share=min(max(share, 0.0), 1.0), rank_correlation=correlation))
        return tuple(sorted(found, key=lambda driver: -driver.share)[:MOST_DRIVERS])


def spread(values: Array, point: float, inputs: RankedDraws) -> Spread:
    """The summary of one result's draws."""
    percentiles = np.percentile(values, np.arange(101)).tolist()
    unit = float(values.max()) or 1.0  # squares of small probabilities would underflow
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
    if high - low <= 1e-12 * high:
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
