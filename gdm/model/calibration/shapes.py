"""The fewest classes of shock that give a group's orders, where shocks are too rare to coincide.

A class of probability S and fragility p fails at least k of m members with the probability S·P(Binomial(m, p) ≥ k).
That is linear in S, so choosing among many fragilities is a linear program: cover every order, with the least excess.
Its solution has at most m/2 distinct fragilities, as a quadrature of that many moments does.
"""

import numpy as np

from gdm.model.calibration.simplex import cheapest_cover
from gdm.model.orders import Floats, at_least, binomials

GENERIC_FRAGILITY = 0.394
"""What the generic alpha factors of three members give. It serves where the data do not determine a fragility."""

_GRID = np.append(1 / (1 + np.exp(-np.linspace(-8, 6, 467))), 1.0)
"""Its step of 0.03 in the log odds costs at most 0.3% at the eighth order."""
_NEXT_ORDER = 0.1
"""An excess is measured against its own order, or against this share of the order below if that is more."""
_COST_OF_TOTAL, _COST_OF_STRENGTH, _COST_OF_OVERLAP = 20.0, 1e-3, 0.05
"""Beside a cost of 1 for the relative excess of an order: of a rise in each member's total; of the strength, which
decides between equal fits; and of the probability of the shocks, which are then not so rare."""
_MERGED = 0.004
"""Two classes become one where that moves no order by more than this."""
_AT_ONCE = 1000


def shock_tails(fragility: Floats, size: int) -> Floats:
    """The probability that one shock fails at least 1, 2, ... members, along a new last axis."""
    fails, orders = fragility[..., None], np.arange(size + 1)
    return at_least(binomials(size)[size] * fails**orders * (1 - fails) ** (size - orders))


def scales_of(tails: Floats) -> Floats:
    """What an excess in each order is measured against."""
    scales = np.maximum(tails, 1e-14 * tails[:, :1] + 1e-300)
    for order in range(2, tails.shape[1]):
        scales[:, order] = np.maximum(scales[:, order], _NEXT_ORDER * scales[:, order - 1])
    return scales


def shapes(needs: Floats, scales: Floats, least: Floats) -> tuple[Floats, Floats]:
    """For each row, the probability and fragility of m/2 classes, mildest first. Those not needed have probability 0.

    `needs` are the frequencies with which at least 1, 2, ... m members fail, and `least` the lowest fragility allowed.
    It is about a member's total. Rows that differ only by a factor are solved once.
    """
    unit = scales[:, :1]
    needs, scales = np.maximum(needs, 0) / unit, scales / unit
    keys = np.column_stack([np.log(needs + 1e-6 * scales).round(4), np.ceil(8 * np.log(np.maximum(least, _GRID[0])))])
    _, first, same = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    parts = [
        _solved(needs[rows], scales[rows], np.minimum(np.exp(keys[rows, -1] / 8), 1))
        for rows in np.split(first, range(_AT_ONCE, len(first), _AT_ONCE))
    ]
    shared, fragility = (np.concatenate(each)[same.ravel()] for each in zip(*parts, strict=True))
    return shared * unit, fragility


def _solved(needs: Floats, scales: Floats, least: Floats) -> tuple[Floats, Floats]:
    size = needs.shape[1]
    columns = np.column_stack([np.eye(size)[0], shock_tails(_GRID, size).T])  # the first is for independent failures
    prices = 1 / scales
    prices[:, 0] *= _COST_OF_TOTAL
    costs = size * (_COST_OF_STRENGTH * _GRID + _COST_OF_OVERLAP * least[:, None])
    costs[least[:, None] > _GRID] = np.inf
    chosen, amounts = cheapest_cover(columns, np.column_stack([np.zeros(len(costs)), costs]), needs, prices)
    shared = np.where(chosen > 0, amounts, 0.0)
    return _fewest(shared, np.where(shared > 0, _GRID[chosen - 1], 1.0), scales)


def _fewest(shared: Floats, fragility: Floats, scales: Floats) -> tuple[Floats, Floats]:
    """Merge neighbouring classes, those first whose merging shows least. Pairs and triples stay as frequent."""
    size, rows = scales.shape[1], np.arange(len(shared))
    moved = np.zeros_like(scales)
    for _ in range(size):
        order = np.argsort(np.where(shared > 0, fragility, 2.0), axis=1, kind="stable")
        shared, fragility = (np.take_along_axis(each, order, axis=1) for each in (shared, fragility))
        pairs, tails = shared * fragility**2, shared[..., None] * shock_tails(fragility, size)
        both, real = pairs[:, :-1] + pairs[:, 1:], shared[:, 1:] > 0
        triples = (pairs * fragility)[:, :-1] + (pairs * fragility)[:, 1:]
        mean = np.minimum(np.divide(triples, both, out=np.ones_like(both), where=real), 1)
        change = (both / mean**2)[..., None] * shock_tails(mean, size) - tails[:, :-1] - tails[:, 1:]
        change = moved[:, None] + change / scales[:, None]
        errors = np.where(real, np.abs(change[..., 1:]).max(axis=2), np.inf)
        best = errors.argmin(axis=1)
        merging = rows[(errors[rows, best] < _MERGED) | (shared[:, size // 2] > 0)]
        if not len(merging):
            break
        at = merging, best[merging]
        shared[at], fragility[at], moved[merging] = both[at] / mean[at] ** 2, mean[at], change[at]
        shared[merging, best[merging] + 1] = 0
    return shared[:, : size // 2], fragility[:, : size // 2]
