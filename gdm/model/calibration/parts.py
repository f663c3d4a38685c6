"""One cause of some members of a pool, and its fit beside any condition that reaches them from a whole feature."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from gdm.model.calibration.fit import Fit, Shocks, fit
from gdm.model.calibration.pools import Pool, columns
from gdm.model.orders import Floats, chance, hazard
from gdm.model.resolved import Number


@dataclass(eq=False)
class Part:
    """The members of a pool that have a cause's own classes in common."""

    pool: Pool
    cause: str
    feature: str | None
    members: tuple[str, ...]
    fit: Fit

    @property
    def total(self) -> Floats:
        """The cause's share of the hazard that one member fails."""
        return np.asarray(self.pool.shares[self.cause] * self.pool.total)

    @property
    def mildest(self) -> Floats:
        """The lowest fragility of its classes."""
        classes = self.fit.classes
        return np.asarray(np.where(classes.shared > 0, classes.fragility, 1.0).min(axis=1))


def fits_of(pool: Pool, wides: Sequence[tuple[str, Shocks | None]], ceilings: Mapping[str, Number]) -> list[Fit]:
    """The fit of each of these causes of a pool, beside its wide condition if it has one."""
    if pool.classes:
        return [_as_they_stand(pool, pool.classes, columns(pool.shares[cause])) for cause, _ in wides]
    likeliest = columns(*(chance(share * pool.total) / ceilings[cause] for cause, share in pool.shares.items()))
    least = np.minimum(likeliest.max(axis=1), 1)
    problems = [
        columns(*(pool.shares[cause] * pool.hazards.T), *(each[:, 0] for each in wide or _NONE), least, pool.usual)
        for cause, wide in wides
    ]
    rows = np.vstack(problems)
    found = _remembered(rows.tobytes(), len(rows)) if len(rows) == len(problems) else _fitted(rows)
    ends = np.cumsum([len(each) for each in problems])
    own = [slice(end - len(each), end) for each, end in zip(problems, ends, strict=True)]
    return [Fit(found.classes.of(each), found.leak[each]) for each in own]


_NONE = Shocks(np.zeros((1, 1)), np.ones((1, 1)))


def _fitted(rows: Floats) -> Fit:
    return fit(rows[:, :-4], Shocks(rows[:, -4:-3], rows[:, -3:-2]), rows[:, -2], rows[:, -1])


@lru_cache(maxsize=4096)
def _remembered(rows: bytes, count: int) -> Fit:
    """A plant is resolved many times, and its groups repeat each other. Nobody may change the result."""
    return _fitted(np.frombuffer(rows).reshape(count, -1))


def _as_they_stand(pool: Pool, classes: Shocks, share: Floats) -> Fit:
    """Some cause's shock occurs as often as the group's does. Two may coincide, so no order is lower."""
    shared, fragility, leak = np.broadcast_arrays(
        chance(share * hazard(classes.shared)), classes.fragility, share * pool.hazards
    )
    return Fit(Shocks(shared, fragility), leak[:, 0])
