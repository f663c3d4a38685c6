"""Many small linear programs at once, by the revised simplex method (Dantzig 1953).

An analysis of uncertainty needs one program for each of thousands of draws. SciPy solves one at a time, in some
milliseconds, and its optimisers take half a second to import.
"""

import numpy as np
from numpy.typing import NDArray

from gdm.model.orders import Floats

_MOST_STEPS = 80
_NO_GAIN = 1e-12
"""A saving for each unit that a column covers, below which it is not worth a step."""


def cheapest_cover(columns: Floats, costs: Floats, needs: Floats, prices: Floats) -> tuple[NDArray[np.intp], Floats]:
    """For each program, the x ≥ 0 of least cost with `columns` @ x ≥ `needs`. Every step leaves the needs covered.

    All programs have the same `columns`, of which the last is all ones. An infinite cost bars a column. An excess in a
    row costs its price. Gives as many columns as there are rows, with their amounts.

    >>> one = np.ones((1, 2))
    >>> chosen, amounts = cheapest_cover(np.array([[1.0, 1], [0, 1]]), np.array([[1.0, 3]]), one * [5, 2], one)
    >>> chosen.tolist(), amounts.tolist()
    ([[1, 0]], [[2.0, 3.0]])
    """
    (count, rows), width = needs.shape, columns.shape[1]
    whole, costs = np.hstack([columns, -np.eye(rows)]), np.hstack([costs, prices])
    lengths = prices @ np.abs(whole)
    costs = costs / lengths
    basis, open_ = np.tile(np.arange(width, width + rows), (count, 1)), np.arange(count)
    basis[open_, needs.argmax(axis=1)] = width - 1
    amounts = np.zeros((count, rows))
    for step in range(_MOST_STEPS + 1):
        price, own = prices[open_], (open_[:, None], basis[open_])
        inverse = np.linalg.inv((whole.T[own[1]] * price[:, None, :] / lengths[own][:, :, None]).swapaxes(1, 2))
        found = np.maximum(np.einsum("bij,bj->bi", inverse, needs[open_] * price), 0)
        amounts[open_] = found / lengths[own]
        gains = (np.einsum("bi,bij->bj", costs[own], inverse) * price) @ whole / lengths[open_] - costs[open_]
        np.put_along_axis(gains, own[1], 0, axis=1)
        entering = gains.argmax(axis=1)
        slopes = np.einsum("bij,bj->bi", inverse, whole.T[entering] * price / lengths[open_, entering][:, None])
        usable = slopes > 1e-9 * np.abs(slopes).max(axis=1, keepdims=True)
        leaving = np.divide(found, slopes, out=np.full_like(found, np.inf), where=usable).argmin(axis=1)
        moves = (gains[np.arange(len(open_)), entering] > _NO_GAIN) & usable.any(axis=1)
        if not moves.any() or step == _MOST_STEPS:
            break
        open_ = open_[moves]
        basis[open_, leaving[moves]] = entering[moves]
    return np.minimum(basis, width - 1), np.where(basis < width, amounts, 0.0)
