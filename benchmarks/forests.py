"""Seeded fault trees of 200 to 2,000 events: deep and wide, with few and with many repeated events and gates."""

import random
from typing import Any

TUNING, REPORTED = range(1000), range(10_000, 11_000)
"""The seeds on which the engine's constants were chosen, and those that are only reported on."""


def tree(seed: int, events: int | None = None) -> dict[str, Any]:
    """The data of a plant. The seed picks the shape too."""
    rng = random.Random(seed)
    events = events or round(200 * 10 ** rng.random())
    gates = (_trains if seed % 4 == 0 else _grown)(rng, events)
    used = sorted({each for gate in gates.values() for each in _inputs(gate) if each not in gates})
    scale = rng.uniform(-4, -2)
    components = {name: {"probability": float(f"{10 ** rng.uniform(scale - 1, scale + 1):.3g}")} for name in used}
    return {"name": f"tree-{seed}", "components": components, "gates": gates, "top": "G0"}


def _inputs(gate: dict[str, Any]) -> list[str]:
    return [gate["not"]] if "not" in gate else list(gate.get("and") or gate.get("or") or gate["of"])


def _grown(rng: random.Random, events: int) -> dict[str, dict[str, Any]]:
    """From the top down. A repeated event or gate is taken from anywhere, or from those that were made lately."""
    width, deep = rng.choice([3, 4, 6, 10]), rng.random() < 0.5
    repeat_events, repeat_gates = rng.choice([0.03, 0.1, 0.2, 0.35]), rng.choice([0, 0.03, 0.1, 0.2])
    window, ands, votes = rng.choice([30, 100, events]), rng.uniform(0.2, 0.5), rng.choice([0, 0, 0.1])
    negations = rng.choice([0, 0, 0, 0.03])
    gates: dict[str, dict[str, Any]] = {}
    waiting, made, leaves = ["G0"], 1, 0
    while waiting:
        name = waiting.pop(rng.randrange(max(len(waiting) - 4, 0), len(waiting)) if deep else 0)
        inputs: dict[str, None] = {}
        for place in range(rng.randint(2, width)):
            if leaves + 2 * len(waiting) < events and (rng.random() < 1.3 / width + 0.1 or not (waiting or place)):
                if waiting and rng.random() < repeat_gates:  # it has no inputs yet, so it cannot lead back here
                    inputs[rng.choice(waiting[-window:])] = None
                else:
                    waiting.append(f"G{made}")
                    inputs[waiting[-1]], made = None, made + 1
            elif leaves and rng.random() < repeat_events:
                inputs[f"E{rng.randrange(max(leaves - window, 0), leaves)}"] = None
            else:
                inputs[f"E{leaves}"], leaves = None, leaves + 1
        if len(inputs) < 2:
            inputs[f"E{leaves}"], leaves = None, leaves + 1
        names, draw = list(inputs), rng.random()
        if draw < ands and rng.random() < 10 * negations and names[-1].startswith("E"):
            gates[f"not-{names[-1]}"], names[-1] = {"not": names[-1]}, f"not-{names[-1]}"
        if len(names) > 2 and rng.random() < votes:
            gates[name] = {"atleast": rng.randint(2, len(names) - 1), "of": names}
        else:
            gates[name] = {"and" if draw < ands else "or": names}
    return gates


def _trains(rng: random.Random, events: int) -> dict[str, dict[str, Any]]:
    """As a plant is built: redundant trains that need support systems, and are tied by written-out pair events."""
    count, systems = rng.choice([2, 3, 4]), max(events // rng.choice([25, 50]), 3)
    supports, gates = max(systems // rng.choice([4, 8]), 1), dict[str, dict[str, Any]]()
    for system in range(systems):
        own = max(events // systems // count - 2, 1)
        needs = rng.sample(range(min(system, supports)), min(system, supports, rng.randint(1, 2)))
        for train in range(count):
            inputs = [f"E{system}-{train}-{part}" for part in range(own)] + [f"C{system}"]
            inputs += [f"C{system}-{min(train, other)}-{max(train, other)}" for other in range(count) if other != train]
            gates[f"T{system}-{train}"] = {"or": inputs + [f"T{each}-{train}" for each in needs]}
        trains = [f"T{system}-{train}" for train in range(count)]
        gates[f"S{system}"] = (
            {"and": trains} if count == 2 or rng.random() < 0.5 else {"atleast": count - 1, "of": trains}
        )
    front = [f"S{system}" for system in range(supports, systems)]
    rng.shuffle(front)
    for start in range(0, len(front) - 1, 2):
        gates[f"Q{start}"] = {"and": front[start : start + rng.randint(2, 3)]}
    sequences = [name for name in gates if name.startswith("Q")]
    gates["G0"] = {"or": [*sequences, f"S{systems - 1}"]}
    return gates
