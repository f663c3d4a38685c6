"""The classes of one cause that fail at least k members as often as its share of a conventional model does.

O'Connor (2013) proposes to fix the third parameter from the higher alpha factors (section 7.5.3), and to split known
alpha factors by cause (section 6.5.5). This construction is the project's own. Each row of an array is a fit of its
own: one cause, in one draw. No order comes out lower than the conventional model's.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from gdm.model.calibration.shapes import scales_of, shapes, shock_tails
from gdm.model.orders import Floats, after, at_least, binomials, chance, conventional_counts, hazard, trials

_ROUNDS, _SETTLED = 4, 0.002
"""The classes are chosen anew so often, until allowing for coinciding shocks moves no order by more than this."""
_FREQUENT = 0.25
"""A mildest class that is likelier than this is far from rare, so a more severe one is tried in its place."""
_MOST_RAISES, _ROUNDING = 25, 1e-10
_HARSHER = 1.5
"""Where the mildest class comes out too frequent, the next try makes its fragility at least this much higher."""
_OVERSHOOT, _FIRST_RAISE, _RAISE_GROWTH = 1.05, 0.05, 1.5
"""A fit that falls short is raised a little past its shortfall, at first by at most 5%, and by more at each step."""


class Shocks(NamedTuple):
    """Shared conditions, a class in each column."""

    shared: Floats
    fragility: Floats

    def of(self, rows: object) -> "Shocks":
        return Shocks(self.shared[rows], self.fragility[rows])  # type: ignore[call-overload]

    def beside(self, other: "Shocks") -> "Shocks":
        return Shocks(np.hstack([self.shared, other.shared]), np.hstack([self.fragility, other.fragility]))

    def hazard(self, members: int = 1) -> Floats:
        """The hazard with which the shocks fail any of so many members."""
        return np.asarray(hazard(self.shared * chance(members * hazard(self.fragility))).sum(axis=-1))


class Fit(NamedTuple):
    """A group's own classes, and the hazard with which each member fails apart from any shared condition."""

    classes: Shocks
    leak: Floats


def fit(hazards: Floats, wide: Shocks, least: Floats, usual: Floats) -> Fit:
    """The classes that, beside the `wide` conditions, match the conventional events of these `hazards`.

    No fragility is below `least`. A pair does not determine its fragility, and takes `usual` unless it needs more.
    """
    if hazards.shape[1] == 2:
        return _pair(hazards, wide, np.maximum(least, usual))
    size = hazards.shape[1]
    wanted, tails = at_least(conventional_counts(hazards)), _tails(hazards)
    needs = tails - _coinciding(wide, size) - _rarely(wide, size)
    scales, total = scales_of(np.maximum(tails, wanted * (np.arange(size) == 1))), hazards @ binomials(size)[size, 1:]
    best = Fit(Shocks(*np.zeros((2, len(hazards), size // 2))), np.zeros(len(hazards)))
    scores, allowed, rows = np.full(len(hazards), np.inf), np.zeros_like(tails), np.arange(len(hazards))
    for _ in range(_ROUNDS):
        classes = Shocks(*shapes(needs[rows] - allowed[rows], scales[rows], least[rows]))
        classes = classes._replace(shared=np.minimum(classes.shared, 1))
        found, reached = _raised(classes, wide.of(rows), wanted[rows], total[rows])
        score = ((reached - wanted[rows]) / scales_of(wanted[rows])).max(axis=1)
        better = score < scores[rows]
        for kept, new in zip((*best.classes, best.leak, scores), (*found.classes, found.leak, score), strict=True):
            kept[rows[better]] = new[better]
        overlap = _coinciding(classes, size)
        unsettled = (np.abs(overlap - allowed[rows]) / scales[rows]).max(axis=1) > _SETTLED
        frequent = classes.shared[:, 0] > _FREQUENT
        allowed[rows], least = np.where(frequent[:, None], 0, overlap), least.copy()
        least[rows[frequent]] = np.minimum(_HARSHER * classes.fragility[frequent, 0], 1)
        if not len(rows := rows[unsettled & (scores[rows] > _SETTLED)]):
            break
    unused = best.classes.shared == 0
    return best._replace(classes=best.classes._replace(fragility=np.where(unused, 1.0, best.classes.fragility)))


def _pair(hazards: Floats, wide: Shocks, usual: Floats) -> Fit:
    """Fit a pair in closed form. With x = Sp, a class's common-cause hazard is ln(1 + x(p − x) / (1 − x)²)."""
    total = np.maximum(hazards.sum(axis=1) - wide.hazard(), 0)
    excess = np.expm1(np.clip(hazards[:, 1] - _pair_hazard(wide), 0, total))
    most = np.maximum(np.minimum(chance(total), np.sqrt(excess / (1 + excess))), 1e-300)
    fragility = np.minimum(np.maximum(usual, most + excess * (1 - most) ** 2 / most), 1)
    root = np.sqrt(np.maximum(fragility**2 - 4 * excess * (1 - fragility), 0))
    shared = np.minimum(2 * excess / (2 * excess + fragility + root) / fragility, 1)
    classes = Shocks(shared[:, None], fragility[:, None])
    return Fit(classes, np.maximum(total - classes.hazard(), 0))


def _pair_hazard(shocks: Shocks) -> Floats:
    fails = np.minimum(shocks.shared * shocks.fragility, 1 - 1e-16)
    return np.asarray(np.log1p(fails * (shocks.fragility - fails) / (1 - fails) ** 2).sum(axis=-1))


def _tails(hazards: Floats) -> Floats:
    """The frequency of the events of at least 1, 2, ... members."""
    size = hazards.shape[-1]
    return np.cumsum((hazards * binomials(size)[size, 1:])[..., ::-1], axis=-1)[..., ::-1]


def _rarely(shocks: Shocks, size: int) -> Floats:
    """The probability that shocks fail at least k members, to first order."""
    return np.asarray((shocks.shared[..., None] * shock_tails(shocks.fragility, size)).sum(axis=1))


@cache
def _inversion(size: int) -> Floats:
    """Takes the hazard that any of 1, 2, ... m given members fails to those of the events of one subset (Möbius)."""
    ways, orders = binomials(size), np.arange(1, size + 1)
    return np.linalg.inv(ways[size, orders] - ways[size - orders[:, None], orders]).T.round()


def _second_order(shocks: Shocks, size: int) -> Floats:
    struck = shocks.shared[..., None] * chance(np.arange(1, size + 1) * hazard(shocks.fragility)[..., None])
    rest = np.where(struck < 1e-4, struck**2 * (1 / 2 + struck * (1 / 3 + struck / 4)), hazard(struck) - struck)
    return np.asarray(rest.sum(axis=1) @ _inversion(size))


def _coinciding(shocks: Shocks, size: int) -> Floats:
    """What `_rarely` leaves out. A condition is there or not, whereas a frequency counts one that strikes twice."""
    return _tails(_second_order(shocks, size))


def hazards_of(shocks: Shocks, size: int) -> Floats:
    """The hazards of the common-cause events that act as the shocks do, or a little more where none do exactly."""
    fails, orders = shocks.fragility[..., None], np.arange(1, size + 1)
    first = (shocks.shared[..., None] * fails**orders * (1 - fails) ** (size - orders)).sum(axis=1)
    return np.asarray(np.maximum(first + _second_order(shocks, size), 0))


def counts_of(shocks: Shocks, leak: Floats, size: int) -> Floats:
    """The probability that exactly 0, 1, ... m members fail."""
    counts = trials(chance(leak), size)[:, 0]
    for shared, fragility in zip(shocks.shared.T, shocks.fragility.T, strict=True):
        if shared.any():
            counts = counts * (1 - shared[:, None]) + shared[:, None] * after(counts, trials(fragility, size))
    return counts


def _raised(classes: Shocks, wide: Shocks, wanted: Floats, total: Floats) -> tuple[Fit, Floats]:
    """Raise the classes in proportion until no order is short. Gives the fit, and its orders.

    Independent failures make up the `total` hazard that any member fails.
    """
    size, rows = wanted.shape[1], np.arange(len(wanted))
    found, reached = Fit(Shocks(classes.shared.copy(), classes.fragility.copy()), total.copy()), wanted.copy()
    for step in range(_MOST_RAISES):
        if step == _MOST_RAISES - 1:  # only failures that are all but certain come here: one lethal class covers them
            found.classes.shared[rows], found.classes.fragility[rows] = 0, 1
            found.classes.shared[rows, 0] = wanted[rows, 1]
        own = found.classes.of(rows)
        shocks = own.beside(wide.of(rows))
        found.leak[rows] = np.maximum(total[rows] - shocks.hazard(size), 0) / size
        reached[rows] = at_least(counts_of(shocks, found.leak[rows], size))
        lack, gives = np.maximum(wanted[rows] * (1 - _ROUNDING) - reached[rows], 0), _rarely(own, size)
        short = np.divide(lack + _ROUNDING * wanted[rows], gives, out=np.zeros_like(lack), where=lack * gives > 0)
        rise = np.minimum(short.max(axis=1) * _OVERSHOOT, _FIRST_RAISE) * _RAISE_GROWTH**step
        found.classes.shared[rows] = np.minimum(own.shared * (1 + rise[:, None]), 1)
        if not len(rows := rows[(rise > 0) | (lack > 1e-4 * wanted[rows]).any(axis=1)]):
            break
    return found, reached
