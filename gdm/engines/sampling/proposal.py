"""The distribution from which the sampler draws the shared conditions."""

from dataclasses import dataclass

import numpy as np

from gdm.engines.core.arrays import Floats


@dataclass(frozen=True)
class Proposal:
    """A mixture. In each of its parts the conditions are independent, but for one that may be forced present."""

    shares: Floats
    chances: Floats
    """As (part, condition), strictly between 0 and 1."""
    forced: Floats
    """1 for a part that makes one condition, picked at random, present: so that no rare one is overlooked."""

    @staticmethod
    def mix(*parts: tuple[float, Floats, bool]) -> "Proposal":
        """From sets of parts, each with the share of the whole set."""
        return Proposal(
            np.concatenate([np.full(len(chances), share / len(chances)) for share, chances, _ in parts]),
            np.vstack([chances for _, chances, _ in parts]),
            np.concatenate([np.full(len(chances), float(forced)) for _, chances, forced in parts]),
        )

    def draw(self, random: np.random.Generator, count: int) -> Floats:
        """States as (condition, sample)."""
        parts = random.choice(len(self.shares), count, p=self.shares / self.shares.sum())
        states = (random.random((count, self.chances.shape[1])) < self.chances[parts]).astype(float)
        forced = np.flatnonzero(self.forced[parts])
        states[forced, random.integers(self.chances.shape[1], size=len(forced))] = 1
        return states.T

    def log_density(self, states: Floats) -> Floats:
        logs = log_density(self.chances, 1 - self.chances, states) + np.log(self.shares / self.shares.sum())[:, None]
        factors = np.where(self.forced[:, None], (1 / self.chances) @ states / len(states), 1.0)
        most = logs.max(axis=0)
        density: Floats = most + np.log((np.exp(logs - most) * factors).sum(axis=0))
        return density


def log_density(present: Floats, absent: Floats, states: Floats) -> Floats:
    """Of each sample, under each row of independent conditions."""
    logs = [np.log(each, out=np.full(each.shape, -1e5), where=each > 0) for each in (present, absent)]
    density: Floats = logs[0] @ states + logs[1] @ (1 - states)
    return density
