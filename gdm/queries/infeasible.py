"""Draws whose parameters cannot hold together: how many there are, and what moving them does to the means.

Such a draw keeps its Q_t and its strength, and takes the nearest feasible α2. To see what that costs, it is solved a
second time with Q_t and α2 as they were drawn, and with the nearest feasible strength.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gdm.engines.choice import Floats
from gdm.errors import Problem, Where, listing
from gdm.model.draws import Drawn
from gdm.model.parameters import ROUNDING, Direct, Given
from gdm.model.paths import dotted
from gdm.model.resolve import resolve
from gdm.model.resolved import Number
from gdm.schema.plant import Plant

WARN_ABOVE, REFUSE_ABOVE = 0.05, 0.5
"""Shares of infeasible draws."""
_NOTABLE_SHIFT = 0.01
"""Of a mean, relatively."""

Draws = Mapping[Where, Floats]
Flags = NDArray[np.bool_]


class Batch(NamedTuple):
    size: int
    draws: Draws


class KeepingAlpha2(Drawn):
    """Draws that keep Q_t and α2, and move the probability of the shared condition in their place."""

    def __init__(self, draws: Draws) -> None:
        super().__init__(draws)
        self.conflicting: Any = False
        """The draws in which no probability suits all members of some feature, so that an α2 still has to move."""

    def shared(self, stated: Number, members: Sequence[Given], ceiling: Number) -> Number:
        lows, highs = zip(*(_suitable(each, ceiling) for each in members), strict=True)
        low, high = reduce(np.maximum, lows), reduce(np.minimum, highs)
        self.conflicting = self.conflicting | (low > high * (1 + ROUNDING))
        return np.clip(stated, np.minimum(low, high), np.maximum(low, high))


def _suitable(member: Given, ceiling: Number) -> tuple[Number, Number]:
    """The range of probabilities of the shared condition that suit a member, in each draw."""
    if isinstance(member, Direct):
        return 0.0, member.condition
    total, alpha2 = (np.maximum(each, 1e-150) for each in member)
    return alpha2 * total, np.minimum(total / alpha2, alpha2 * ceiling**2 / total)


class Infeasible(NamedTuple):
    """The draws that have to be moved."""

    moved: Flags
    shares: dict[str, float]
    """By the place where they arise, the largest first."""

    @property
    def share(self) -> float:
        return float(self.moved.mean())

    def __str__(self) -> str:
        return listing((f"{share:.1%} at {place}" for place, share in self.shares.items()), 3)


def infeasible_draws(plant: Plant, batches: Iterable[Batch]) -> Infeasible:
    """Raises `InputError` if they are most of the draws."""
    flags, counts = [], dict[Where, int]()
    for batch in batches:
        resolve(plant, numbers := Drawn(batch.draws))
        flags.append(anywhere := np.zeros(batch.size, bool))
        for where, moved in numbers.moved.items():
            anywhere |= moved
            counts[where] = counts.get(where, 0) + int(np.broadcast_to(moved, anywhere.shape).sum())
    places, moved = sorted(counts, key=lambda where: -counts[where]), np.concatenate(flags)
    found = Infeasible(moved, {dotted(where): counts[where] / len(moved) for where in places})
    if found.share > REFUSE_ABOVE:
        message = f"{found.share:.0%} of the draws give parameters that cannot hold together: {found}."
        remedy = "Narrow those distributions, or move the strength toward the middle of the range that gdm sweep shows."
        raise plant.refusal([Problem(message, remedy, places[0])])
    return found


def shift_cautions(
    found: Infeasible, results: Mapping[str, Floats], kept: Mapping[str, Floats], conflicting: Flags
) -> Iterator[str]:
    """One warning, if the moved draws are many or if they shift a mean.

    `results` has all draws of each result. `kept` and `conflicting` are for the moved ones, with their α2 kept.
    """
    shifts, doubts = {}, {}
    for name, values in kept.items():
        if (total := float(results[name].sum())) > 0:
            shifts[name] = float((values - results[name][found.moved]).sum()) / total
            doubts[name] = float(values[conflicting].sum()) / total / max(1 + shifts[name], ROUNDING)
    effects = []
    if shifts and max(map(abs, shifts.values())) > _NOTABLE_SHIFT:
        name = max(shifts, key=lambda name: (shifts[name] > _NOTABLE_SHIFT, abs(shifts[name])))
        mean, shift = float(results[name].mean()), shifts[name]
        fault = f"{abs(shift) / max(1 + shift, ROUNDING):.1%} {'too low' if shift > 0 else 'too high'}"
        effects.append(
            f"The mean of {name} may be {fault}: "
            f"it is {mean:.3g}, and would be {mean * (1 + shift):.3g} if the strength moved instead."
        )
    if doubts and doubts[name := max(doubts, key=doubts.__getitem__)] > WARN_ABOVE:
        effects.append(
            f"Draws that no strength suits hold {doubts[name]:.0%} of the mean of {name}, which may make it too low."
        )
    if effects or found.share > WARN_ABOVE:
        cause = f"{found.share:.1%} of the draws gave parameters that cannot hold together ({found})."
        yield " ".join([cause, "Each kept its failure probability and took the nearest feasible alpha2.", *effects])
