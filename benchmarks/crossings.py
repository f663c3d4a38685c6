"""Seeded plants in which many routes cross the same conditions, and their probabilities by enumeration.

All numbers are illustrative. No component occurs twice in the tree, so once the state of every condition is fixed the
gates are independent, and the answer is a sum over all those states. Nothing here uses an engine.
"""

import random
from functools import reduce
from typing import Any

import numpy as np

import gdm
from benchmarks.routes import Known
from gdm.engines.core.arrays import Floats

_INFLUENCE, _MULTIPLIER = 0.02, 3.0


def crossed_plant(seed: int) -> Known:
    """Routes of one to ten components, each as long as it needs to be to compete with the others."""
    rng = random.Random(seed)
    aim = 10 ** rng.uniform(-12, -6)
    chances = [aim ** (1 / rng.choice([1, 2, 3, 5, 10, 10, 10, 10, 10, 10])) for _ in range(rng.randint(12, 16))]
    builder = _Builder(rng, chances, influenced=rng.random() < 0.3)
    routes = [builder.route(aim * 10 ** rng.uniform(-1, 1)) for _ in range(rng.randint(3, 40))]
    builder.gates["top"] = {"or": [f"G{index}" for index in range(len(routes))]}
    weights, failed = builder.weights, []
    for _ in range(rng.choice([0, 0, 1, 3])):  # each may be due to either of two conditions
        name, chance = builder.component(rng.sample(range(len(chances)), 2), 1e-3)
        weights, failed = weights * chance, [*failed, name]
    features = {f"F{index}": {"probability": chance} for index, chance in enumerate(chances)}
    causes = {
        f"K{index}": {"coupling": f"K{index}", "features": {name: features[name]}} for index, name in builder.used
    }
    influence = {"probability": _INFLUENCE, "multiplies": dict.fromkeys(causes, _MULTIPLIER)}
    influences = {"W": influence} if builder.influenced else {}
    plant = gdm.Plant(
        causes=causes, components=builder.components, gates=builder.gates, influences=influences, top="top"
    )
    top = reduce(lambda first, second: first + second * (1 - first), routes)
    return Known(plant, gdm.Event(failed=failed), float(weights @ top / weights.sum()))


class _Builder:
    def __init__(self, rng: random.Random, chances: list[float], influenced: bool) -> None:
        self.rng, self.chances, self.influenced = rng, chances, influenced
        self.states = np.arange(2 ** len(chances)) >> np.arange(len(chances))[:, None] & 1
        """As (condition, state)."""
        mean = 1 - _INFLUENCE + _INFLUENCE * _MULTIPLIER
        scales = ((1 - _INFLUENCE, 1 / mean), (_INFLUENCE, _MULTIPLIER / mean)) if influenced else ((1.0, 1.0),)
        present = np.array(chances)[:, None]
        self.weights = sum(w * np.where(self.states, k * present, 1 - k * present).prod(axis=0) for w, k in scales)
        self.components: dict[str, Any] = {}
        self.gates: dict[str, Any] = {}
        self.used: dict[tuple[int, str], None] = {}

    def component(self, conditions: list[int], alone: float) -> tuple[str, Floats]:
        """Its name, and the probability that it fails in each state."""
        fragility, chance = self.rng.choice([1.0, 1.0, 0.9, 0.5]), np.full(self.states.shape[1], alone)
        for each in conditions:
            chance = chance + (1 - chance) * fragility * self.states[each]
        self.used |= dict.fromkeys((each, f"F{each}") for each in conditions)
        self.components[name := f"C{len(self.components)}"] = {
            "probability": alone,
            "causes": {f"K{each}": {"condition": self.chances[each], "fragility": fragility} for each in conditions},
            "couplings": {f"K{each}": f"F{each}" for each in conditions},
        }
        return name, chance

    def route(self, aim: float) -> Floats:
        """Add an `and` gate of about this probability. Gives its probability in each state."""
        members, left = [], 1.0
        for each in self.rng.sample(range(len(self.chances)), len(self.chances)):
            if not members or left * self.chances[each] > aim / 10:
                left *= self.chances[each]
                members.append(self.component([each], self.rng.choice([0.0, 0.0, 0.1]) * self.chances[each]))
        self.gates[f"G{len(self.gates)}"] = {"and": [name for name, _ in members]}
        product: Floats = np.prod([chance for _, chance in members], axis=0)
        return product
