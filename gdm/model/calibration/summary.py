"""How well each fit gives its conventional model, and the warning where it is higher."""

from collections.abc import Iterator, Mapping, Sequence
from functools import reduce

import numpy as np

from gdm.errors import listing
from gdm.model.calibration.fit import Fit, Shocks, counts_of
from gdm.model.calibration.parts import Part
from gdm.model.calibration.pools import Pool, columns
from gdm.model.numbers import Context
from gdm.model.orders import Floats, at_least, conventional_counts
from gdm.model.resolved import FittedGroup

EXACT = 1.01
"""A fit that is within this factor at every order counts as exact."""
_MOST_COMPARED = 200
"""The members of a beta or binomial group whose orders are worked out."""


def summaries(
    pools: Sequence[Pool], bases: Mapping[tuple[Pool, str], Fit], beside: Mapping[Part, Shocks], context: Context
) -> Iterator[FittedGroup]:
    """One for each group and each type's counts. Of draws, the orders are their means."""
    refitted = {
        (part.pool, part.cause): Fit(_joined(part.fit.classes, wide), part.fit.leak) for part, wide in beside.items()
    }
    found = {}
    for pool in pools:
        if pool.kind != "single" and pool.where not in found and (context.numbers.point or pool.hazards.shape[1] > 2):
            own = [bases[pool, cause] for cause in pool.shares]
            acting = [refitted.get((pool, cause), bases[pool, cause]) for cause in pool.shares]
            found[pool.where] = _summary(pool, own, acting)
    yield from found.values()
    ratios = {where: _ratios(each) for where, each in found.items()}
    high = sorted(
        (where for where, each in ratios.items() if each.max(initial=0) > EXACT), key=lambda key: -ratios[key].max()
    )
    if high:
        what = "the factors" if context.numbers.point else "some draws of the factors"
        cases = (_excess(found[where], ratios[where]) for where in high)
        context.warn(
            high[0], f"no causes give {what} exactly, so the fit is higher, and never lower, for {listing(cases, 3)}."
        )


def _joined(first: Shocks, second: Shocks) -> Shocks:
    both = [columns(*one.T, *other.T) for one, other in zip(first, second, strict=True)]
    return Shocks(*both)


def _summary(pool: Pool, own: list[Fit], acting: list[Fit]) -> FittedGroup:
    size = min(len(pool.members), _MOST_COMPARED) if pool.classes else pool.hazards.shape[1]
    if pool.classes:
        conventional = _orders(Fit(pool.classes, pool.hazards[:, 0]), size)
    else:
        conventional = at_least(conventional_counts(pool.hazards)).mean(axis=0)
    together = Fit(
        reduce(_joined, (each.classes for each in acting)), columns(*(each.leak for each in acting)).sum(axis=1)
    )
    shared, pairs = (
        np.array([(each.classes.shared * each.classes.fragility**power).mean(axis=0) for each in own]).sum(axis=0)
        for power in (0, 1)
    )
    common, leak = (
        sum(each.mean() for each in numbers)
        for numbers in zip(*((f.classes.hazard(), f.leak) for f in own), strict=True)
    )
    return FittedGroup(
        name=pool.name,
        members=pool.members,
        shares={cause: float(np.mean(share)) for cause, share in pool.shares.items()},
        classes=tuple((float(each), float(fails / each)) for each, fails in zip(shared, pairs, strict=True) if each),
        strength=float(common / (common + leak)) if common else 0.0,
        conventional=tuple(conventional.tolist()),
        fitted=tuple(_orders(together, size).tolist()),
        counted=pool.kind == "type",
    )


def _orders(fit: Fit, size: int) -> Floats:
    leak = np.broadcast_to(fit.leak, max(len(fit.leak), len(fit.classes.shared)))
    return np.asarray(at_least(counts_of(fit.classes, leak, size)).mean(axis=0))


def _ratios(fit: FittedGroup) -> Floats:
    fitted, conventional = np.array(fit.fitted), np.array(fit.conventional)
    return np.asarray(np.divide(fitted, conventional, out=np.ones_like(fitted), where=conventional > 1e-100))


def _excess(fit: FittedGroup, ratios: Floats) -> str:
    """A member's total is the mean number failed, divided by the size: the mean of the orders."""
    worst, rise = int(ratios.argmax()), sum(fit.fitted) / sum(fit.conventional) - 1
    return (
        f"{fit.name} (at least {worst + 1} fail with probability {fit.fitted[worst]:.3g} against "
        f"{fit.conventional[worst]:.3g}, and each member's total rises by {rise:.2%})"
    )
