"""Seeded plants with rare routes that compete for the top, and their probabilities in closed form.

All numbers are illustrative. A block is a few components that must all fail, and that share one condition. Once the
few site-wide conditions are fixed, the blocks are independent, so the answer is a sum over those conditions' states.
Nothing here uses an engine.
"""

import math
import random
from collections.abc import Callable
from itertools import product
from typing import Any, NamedTuple

import numpy as np

import gdm
from gdm.engines.core.arrays import Floats


class Known(NamedTuple):
    plant: gdm.Plant
    event: gdm.Event
    probability: float
    """Of the gate `top`, given the event."""


class _Node(NamedTuple):
    name: str
    chance: Floats
    """In each state of the site-wide conditions."""


def known_plant(seed: int) -> Known:
    """A top that fails by any of two to six routes of different shapes, and of comparable probability."""
    rng = random.Random(seed)
    aim = 10 ** rng.uniform(-13, -5)
    site = [aim ** (1 / rng.choice([1, 1, 2, 3, 4])) for _ in range(rng.choice([0, 0, 2, 5]))]
    builder = _Builder(rng, site)
    shapes = [builder.series, builder.series, builder.vote, builder.trains, builder.many]
    routes = [rng.choice(shapes)(aim * 10 ** rng.uniform(-1, 1)) for _ in range(rng.randint(2, 6))]
    top = builder.gate(1, routes)
    if rng.random() < 0.2:  # a success branch
        spared = builder.block(rng.uniform(0.1, 0.9))
        builder.gates["spared"] = {"not": spared.name}
        top = builder.gate(2, [top, _Node("spared", 1 - spared.chance)])
    builder.gates["top"] = {"or": [top.name]}
    weights, failed = builder.weights, []
    if site and rng.random() < 0.5:  # an observed failure
        observed = builder.component({f"site{rng.randrange(len(site))}": 0.5}, 1e-3)
        weights, failed = weights * observed.chance, [observed.name]
    plant = gdm.Plant(causes=builder.causes, components=builder.components, gates=builder.gates, top="top")
    return Known(plant, gdm.Event(failed=failed), float(weights @ top.chance / weights.sum()))


class _Builder:
    def __init__(self, rng: random.Random, site: list[float]) -> None:
        self.rng, self.site = rng, {f"site{index}": chance for index, chance in enumerate(site)}
        states = np.array(list(product((0.0, 1.0), repeat=len(site))))
        self.weights = np.where(states, site, 1 - np.array(site)).prod(axis=1)
        self.states = dict(zip(self.site, states.T, strict=True))
        self.members = rng.choice([5, 6] if site else [2, 2, 5])
        self.causes: dict[str, Any] = {"own": {"coupling": "own", "strength": 1}}
        self.components: dict[str, Any] = {}
        self.gates: dict[str, Any] = {}
        self._exposed: list[str] = []

    def component(
        self, fragilities: dict[str, float], alone: float, own: tuple[str, float, float] | None = None
    ) -> _Node:
        """Its chance is that without the condition of its block, whose feature, probability and fragility are `own`."""
        causes = {name: {"condition": self.site[name], "fragility": each} for name, each in fragilities.items()}
        couplings = dict.fromkeys(fragilities, "site")
        for name in fragilities:
            self.causes[name] = {"coupling": name, "features": {"site": {"probability": self.site[name]}}}
        if own:
            causes["own"], couplings["own"] = {"condition": own[1], "fragility": own[2]}, own[0]
        self.components[name := f"C{len(self.components)}"] = {
            "probability": alone,
            "causes": causes,
            "couplings": couplings,
        }
        chance = np.full(len(self.weights), alone)
        for cause, fragility in fragilities.items():
            chance = chance + (1 - chance) * fragility * self.states[cause]
        return _Node(name, chance)

    def block(self, aim: float) -> _Node:
        """One that fails with about this probability."""
        rng = self.rng
        fragility = max(rng.choice([1.0, 1.0, 0.9, 0.6]), (aim / 0.9) ** (1 / self.members) if aim < 0.9 else 1.0)
        condition, alone = aim / fragility**self.members, rng.choice([0.0, 0.1 * aim, 0.2 * aim ** (1 / self.members)])
        exposure = (
            {self._exposed[len(self.gates) % len(self._exposed)]: rng.choice([1.0, 0.8])} if self._exposed else {}
        )
        own = f"F{len(self.gates)}", condition, fragility
        members = [self.component(exposure, alone, own) for _ in range(self.members)]
        self.gates[name := f"G{len(self.gates)}"] = {"and": [each.name for each in members]}
        without = members[0].chance
        within = without + (1 - without) * fragility
        return _Node(name, condition * within**self.members + (1 - condition) * without**self.members)

    def gate(self, least: int, inputs: list[_Node]) -> _Node:
        self.gates[name := f"G{len(self.gates)}"] = {"atleast": least, "of": [each.name for each in inputs]}
        counts = np.zeros((len(inputs) + 1, len(self.weights)))
        counts[0] = 1
        for _, chance in inputs:
            counts = counts * (1 - chance) + np.roll(counts, 1, axis=0) * chance
        return _Node(name, counts[least:].sum(axis=0))

    def _route(self, aim: float, build: Callable[[], _Node], *, needs_all: bool = False) -> _Node:
        """Its blocks may also be exposed to site-wide conditions, which then fail it about as often as its own do."""
        names = self.rng.sample(list(self.site), len(self.site))
        names = names if needs_all else [name for name in names if self.site[name] <= aim]
        enough = (count for count in range(1, len(names) + 1) if math.prod(map(self.site.get, names[:count])) <= aim)
        self._exposed = names[: next(enough, 0)] if self.rng.random() < 0.6 else []
        return build()

    def series(self, aim: float) -> _Node:
        """From one very rare condition to forty common ones, all at once."""
        count = self.rng.choice([1, 1, 2, 3, 5, 10, 20, 40])
        return self._route(
            aim, lambda: self._all([self.block(aim ** (1 / count)) for _ in range(count)]), needs_all=True
        )

    def vote(self, aim: float) -> _Node:
        """Any few of many conditions: up to 10¹⁰ cut sets, none of which matters by itself."""
        count, least = self.rng.choice([(8, 3), (20, 4), (30, 8), (50, 10), (16, 13)])
        chance = (aim / math.comb(count, least)) ** (1 / least)
        spread = [min(chance * 10 ** self.rng.uniform(-0.3, 0.3), 0.8) for _ in range(count)]
        return self._route(aim, lambda: self.gate(least, [self.block(each) for each in spread]))

    def trains(self, aim: float) -> _Node:
        """Several trains, each of which fails by any of its blocks."""
        trains, width = self.rng.randint(2, 6), self.rng.randint(2, 8)
        chance = aim ** (1 / trains) / width

        def train() -> _Node:
            return self.gate(1, [self.block(chance * 10 ** self.rng.uniform(-1, 0.3)) for _ in range(width)])

        return self._route(aim, lambda: self._all([train() for _ in range(trains)]))

    def many(self, aim: float) -> _Node:
        """Many routes of the same length."""
        routes, length = self.rng.randint(3, 10), self.rng.randint(2, 8)

        def route() -> _Node:
            return self._all([self.block((aim / routes) ** (1 / length)) for _ in range(length)])

        return self._route(aim, lambda: self.gate(1, [route() for _ in range(routes)]))

    def _all(self, inputs: list[_Node]) -> _Node:
        return self.gate(len(inputs), inputs)
