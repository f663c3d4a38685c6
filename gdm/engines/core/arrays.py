"""Array types, and probabilities as hazards.

A hazard h stands for the probability 1 − exp(−h). Hazards of independent ways to fail add up, and both the
probability and its complement come back at full precision.
"""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]

CERTAIN = 800.0
"""The hazard of a certain failure: exp(−800) is 0 in floating point."""


def hazard(probability: Floats, complement: Floats) -> Floats:
    """The hazard, from whichever of the two is known more precisely.

    >>> hazard(np.array([1e-20, 1.0]), np.array([1.0, 0.0])).tolist()
    [1e-20, 800.0]
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.minimum(np.where(probability < 0.5, -np.log1p(-probability), -np.log(complement)), CERTAIN)


def chance(hazards: Floats) -> Floats:
    return -np.expm1(-hazards)


def ratio(top: Floats | float, bottom: Floats | float, otherwise: float = 0.0) -> Floats:
    """A quotient, with a stated value where the divisor is 0."""
    shape = np.broadcast_shapes(np.shape(top), np.shape(bottom))
    quotient: Floats = np.divide(top, bottom, out=np.full(shape, otherwise), where=bottom != 0)
    return quotient


def log(values: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.log(values)


def sum_by(groups: Ints, values: Floats, count: int) -> Floats:
    """The sum of the rows in each of `count` groups."""
    if values.shape[1] == 1:
        return np.bincount(groups, values[:, 0], count).astype(float)[:, None]
    total = np.zeros((count, values.shape[1]))
    np.add.at(total, groups, values)
    return total


def integers(values: object) -> Ints:
    return np.array(values, dtype=np.intp)
