"""Small random plants with several initiators and boundary conditions, and their end state by enumeration.

The enumeration takes the joint states of the components from `brute_force`, for the plant without its event trees. It
then reads the gates and settings from the plant as it was written, and shares no code with the resolved logic.
"""

import random
from fractions import Fraction
from itertools import combinations, product
from math import prod

import gdm
from tests.brute_force import Truth
from tests.random_plants import random_plant


def whole_plant(seed, **options):
    """A plant of `random_plant` with a house event, a variant and up to three event trees; and one without them."""
    rng, base = random.Random(seed), random_plant(seed, **options)
    data = base.model_dump(by_alias=True, exclude_defaults=True)
    components, gates = list(base.components), list(base.gates)
    data["gates"] |= {"house": {"constant": rng.random() < 0.5}, "switched": {"and": ["house", rng.choice(gates)]}}

    def settings(most):
        chosen = rng.sample([*components, "house"], rng.randint(0, most))
        return {name: rng.choice([True, False, *[0.3, 0.02] * (name != "house")]) for name in chosen}

    data["variants"] = {"variant": {"of": rng.choice(gates), "set": settings(2) or {"house": True}}}
    data["initiators"] = {}
    for tree in range(rng.randint(1, 3)):
        first, second = rng.sample([*gates, "switched", "variant"], 2)
        sequences = {
            "one": {"failed": [first], "end_state": "CD"},
            "two": {"succeeded": [first], "failed": [second], "end_state": "CD", "set": settings(2)},
            "fine": {"succeeded": [first, second], "end_state": "ok"},
        }
        data["initiators"][f"I{tree}"] = {"frequency": 0.5 / 7**tree, "set": settings(2), "sequences": sequences}
    return gdm.Plant.model_validate(data | {"top": []}), base


def _holds(plant, name, settings, state):
    """`state` gives a component's state from its name and the number that it is set to, if any."""
    if isinstance(settings.get(name), bool):
        return settings[name]
    if name in plant.variants:
        return _holds(plant, plant.variants[name].of, {**settings, **plant.variants[name].set}, state)
    if name not in plant.gates:
        return state(name, settings.get(name))
    gate = plant.gates[name]
    count = sum(_holds(plant, each, settings, state) for each in gate.inputs)
    rules = {"and": count == len(gate.inputs), "or": count > 0, "not": count == 0, "xor": count % 2 == 1}
    return gate.constant if gate.kind == "constant" else rules.get(gate.kind, count >= (gate.atleast or 0))


def _occurs(plant, tree, sequence, state):
    settings = {**tree.set, **sequence.set}
    return all(_holds(plant, each, settings, state) for each in sequence.failed) and not any(
        _holds(plant, each, settings, state) for each in sequence.succeeded
    )


def _numbers(plant, tree):
    layers = [tree.set, *(each.set for each in (*tree.sequences.values(), *plant.variants.values()))]
    return list({(name, value): 0 for each in layers for name, value in each.items() if not isinstance(value, bool)})


class WholeTruth:
    def __init__(self, plant, base, event=None):
        self.plant, self.runs, event = plant, [], event or gdm.Event()
        for chosen in product((False, True), repeat=len(event.degraded)):
            pairs = list(zip(event.degraded.items(), chosen, strict=True))
            if weight := prod(Fraction(share) if lost else 1 - Fraction(share) for (_, share), lost in pairs):
                failed = (*event.failed, *(name for (name, _), lost in pairs if lost))
                truth = Truth(base, event.model_copy(update={"failed": failed, "degraded": {}}))
                self.runs.append((weight, truth, {*failed, *event.out_of_service}))
        self.possible = all(truth.possible for _, truth, _ in self.runs)

    def probability(self, initiator, names, imposed=None):
        """The sum over some sequences of one initiator. `imposed` fixes components, wherever they can vary."""
        tree, total, imposed = self.plant.initiators[initiator], Fraction(0), imposed or {}
        numbers = _numbers(self.plant, tree)
        for (weight, truth, down), drawn in product(self.runs, product((False, True), repeat=len(numbers))):
            own = dict(zip(numbers, drawn, strict=True))
            weight *= prod(Fraction(value) if lost else 1 - Fraction(value) for (_, value), lost in own.items())
            for pattern, chance in truth.patterns.items():
                states = dict(zip(truth.model.components, pattern, strict=True))

                def state(name, number, states=states, own=own, down=down):
                    return imposed.get(name, states[name] if number is None else name in down or own[name, number])

                total += weight * chance * sum(_occurs(self.plant, tree, tree.sequences[each], state) for each in names)
        return total

    def frequency(self, imposed=None):
        """Of the end state CD."""
        trees = self.plant.initiators.items()
        return sum(Fraction(tree.frequency) * self.probability(name, ("one", "two"), imposed) for name, tree in trees)

    def cut_sets(self):
        """Each initiator's minimal cut sets of CD with their frequency, for a plant with no event."""
        ((_, truth, _),), found = self.runs, []
        for initiator, tree in self.plant.initiators.items():
            events = [*((name, None) for name in truth.model.components), *_numbers(self.plant, tree)]
            minimal = []
            for chosen in (set(each) for size in range(len(events) + 1) for each in combinations(events, size)):
                if not any(each <= chosen for each in minimal) and any(
                    _occurs(self.plant, tree, tree.sequences[name], lambda *key, chosen=chosen: key in chosen)
                    for name in ("one", "two")
                ):
                    minimal.append(chosen)
                    joint = truth.probability(*(name for name, number in chosen if number is None))
                    chance = joint * prod(number for _, number in chosen if number is not None)
                    found.append((initiator, sorted(name for name, _ in chosen), tree.frequency * chance))
        return found
