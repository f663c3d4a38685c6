"""Small random plants and events, with the awkward numbers well represented."""

import random

import gdm
from gdm.model.resolve import resolve


def _chance(rng, extremes):
    if extremes and rng.random() < 0.2:
        return rng.choice([0.0, 1.0, 1e-12, 1e-9])
    return float(f"{10 ** rng.uniform(-4, -0.3):.2g}")


def random_gates(rng, names, count, negation=True):
    gates, pool = {}, list(names)
    for index in range(count):
        inputs = rng.sample(pool, min(len(pool), rng.randint(2, 4)))
        kind = rng.choice(
            ["and", "and", "or", "or", "atleast", *(["not", "xor"] if negation and rng.random() < 0.5 else [])]
        )
        if kind == "atleast":
            gates[f"G{index}"] = {"atleast": rng.randint(1, len(inputs)), "of": inputs}
        else:
            gates[f"G{index}"] = {kind: inputs[0] if kind == "not" else inputs}
        pool += [f"G{index}"]
    return gates


def random_plant(seed, components=4, causes=2, features=2, extremes=True, extensions=True, negation=True, lethal=0.2):
    """A valid plant. With `extensions` it may have a lethal shock, a conventional group and influences."""
    rng = random.Random(seed)
    while True:
        names = [f"C{index}" for index in range(rng.randint(2, components))]
        data = {"causes": {}, "components": {name: {"causes": {}, "couplings": {}} for name in names}}
        for cause in (f"K{index}" for index in range(rng.randint(1, causes))):
            shared = {f"{cause}F{index}": _chance(rng, extremes) for index in range(rng.randint(1, features))}
            entries = {}
            for entry in data["components"].values():
                if rng.random() < 0.85:
                    feature = rng.choice(list(shared))
                    condition = rng.choice(
                        [shared[feature], max(shared[feature], _chance(rng, extremes)), min(3 * shared[feature], 1)]
                    )
                    entry["causes"][cause] = {
                        "condition": condition,
                        "fragility": rng.choice([0.3, _chance(rng, extremes), 1.0]),
                    }
                    entry["couplings"][f"by {cause}"] = feature
                    entries[feature] = {"probability": shared[feature]}
            if entries and extensions and rng.random() < lethal:
                entries[rng.choice(list(entries))]["lethal"] = _chance(rng, extremes)
            data["causes"][cause] = {"coupling": f"by {cause}", "features": entries}
        for entry in data["components"].values():
            if not entry["causes"] or rng.random() < 0.4:
                entry["probability"] = _chance(rng, extremes)
        if extensions and rng.random() < 0.3:
            data["influences"] = {
                f"W{index}": {
                    "probability": rng.choice([0.1, _chance(rng, extremes)]),
                    "multiplies": {rng.choice(list(data["causes"])): rng.choice([0.5, 4])},
                }
                for index in range(rng.randint(1, 2))
            }
        if extensions and rng.random() < 0.25:
            names += ["M0", "M1"]
            data["groups"] = {"pair": {"model": "beta", "members": ["M0", "M1"], "probability": 0.01, "beta": 0.1}}
        data["gates"] = random_gates(rng, names, rng.randint(2, len(names) + 1), negation)
        data["top"] = list(data["gates"])[-rng.randint(1, 2) :]
        plant = gdm.Plant.model_validate(data)
        try:
            resolve(plant)
        except gdm.InputError:
            continue
        return plant


def random_event(seed, plant):
    """A valid event with findings of any kind. It may be impossible."""
    rng, model = random.Random(seed), resolve(plant)
    data = {"failed": [], "working": [], "out_of_service": [], "tested": [], "degraded": {}, "causes": {}, "shared": {}}
    often = min(2 / len(model.components), 0.5)
    for name, unit in model.components.items():
        state = rng.choice(["failed"] * 3 + ["working", "out_of_service", "degraded"]) if rng.random() < often else None
        if state == "degraded":
            data[state][name] = rng.choice([0.0, 0.1, 0.7, 1.0])
        elif state:
            data[state].append(name)
        if rng.random() < often / 3:
            data["tested"].append(name)
        for cause in unit.causes:
            if rng.random() < (0.3 if state else often / 5):
                odds = {"odds": [rng.choice([0, 1, 30]), 70]}
                findings = ["present", "absent", odds, *["responsible"] * (2 * (state == "failed"))]
                data["causes"].setdefault(name, {})[cause] = rng.choice(findings)
    for each in model.shared:
        if each.kind == "condition" and each.feature and each.judged and rng.random() < often / 5:
            data["shared"].setdefault(each.cause, {})[each.feature] = rng.choice(["present", "absent"])
    data["influences"] = {name: rng.choice(["present", "absent"]) for name in model.influences if rng.random() < 0.3}
    return gdm.Event(**data)
