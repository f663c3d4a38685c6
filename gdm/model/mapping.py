"""Event counts of one group size as they would be in another. After Yu (2013), chapter 2."""

from collections.abc import Sequence
from math import comb

import numpy as np
from numpy.typing import NDArray


def mapping_matrix(size: int, target: int, rho: float = 0.5) -> NDArray[np.float64]:
    """The matrix that takes the counts n_1..n_size of non-lethal events to n_1..n_target.

    Mapping down treats the target as a random subset of the group. Mapping up lets each added component
    fail too with probability `rho`; independent failures and lethal shocks are the caller's to set apart.

    >>> (mapping_matrix(4, 2) @ [0, 6, 0, 0]).tolist()
    [4.0, 1.0]
    """
    if target <= size:
        orders = range(1, size + 1)
        ways = [[comb(r, k) * comb(size - r, target - k) for r in orders] for k in range(1, target + 1)]
        return np.array([[count / comb(size, target) for count in row] for row in ways])
    matrix = np.eye(size)
    for current in range(size, target):
        step = (1 - rho) * np.eye(current + 1, current) + rho * np.eye(current + 1, current, -1)
        step[0, 0] *= (current + 1) / current
        matrix = step @ matrix
    return matrix


def map_counts(counts: Sequence[float], target: int, rho: float = 0.5) -> NDArray[np.float64]:
    """Counts for another group size. In mapping up, single failures are taken as independent.

    >>> map_counts([18, 1], 4, rho=0.2).round(2).tolist()
    [36.0, 0.64, 0.32, 0.04]
    """
    matrix = mapping_matrix(len(counts), target, rho)
    if target > len(counts):
        matrix[:, 0] = 0
        matrix[0, 0] = target / len(counts)
    mapped: NDArray[np.float64] = matrix @ np.asarray(counts, dtype=float)
    return mapped
