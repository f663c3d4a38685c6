"""Seeded synthetic plants: three support systems feed a ring of redundant front-line systems.

Every component is coupled by design, maintenance team and room at once. The numbers are drawn at random.
`python -m benchmarks.plants NAME` prints one.
"""

import os
import random
import sys
from pathlib import Path
from typing import Any, NamedTuple

from gdm.formats.native.yaml_text import dump_yaml


class Shape(NamedTuple):
    systems: int
    trains: int
    in_train: int
    crossed: bool = False
    """Whether designs and teams are many and assigned at random, which puts an exact answer out of reach."""


SHAPES = {
    "trains-30": Shape(2, 2, 3),
    "trains-72": Shape(3, 3, 4),
    "trains-216": Shape(6, 4, 6),
    "trains-384": Shape(9, 4, 8),
    "trains-1000": Shape(22, 4, 10),
    "trains-4032": Shape(60, 4, 16),
    "trains-8920": Shape(220, 4, 10),
    "crossed-1000": Shape(22, 4, 10, crossed=True),
}
FAILED = "F0_pump0_0"
"""A component that every plant has."""

_CRAFTS = {"battery": "elec", "breaker": "elec", "relay": "ic"}
_SUPPORTS = {
    "DC": ("battery", "breaker", "relay"),
    "AC": ("edg", "breaker", "relay"),
    "SW": ("pump", "mov", "check", "hx"),
}
_FRONT_LINE = ("mov", "check", "hx", "breaker", "relay")


def _rounded(value: float) -> float:
    return float(f"{value:.3g}")


def generate(shape: Shape, seed: int = 0) -> dict[str, Any]:
    """The data of a plant file."""
    rng = random.Random(seed)
    components, gates, feeder = {}, {}, None
    for system in (*_SUPPORTS, *(f"F{index}" for index in range(shape.systems))):
        if system in _SUPPORTS:
            kinds = [_SUPPORTS[system][slot % len(_SUPPORTS[system])] for slot in range(shape.in_train)]
        else:
            kinds = ["pump", *rng.choices(_FRONT_LINE, k=shape.in_train - 1)]
            feeder = rng.choice(["SW", "SW", "AC", "DC"])
        designs = [f"{kind}{rng.randrange(5)}" if shape.crossed else kind for kind in kinds]
        for train in range(shape.trains):
            names = [f"{system}_{kind}{slot}_{train}" for slot, kind in enumerate(kinds)]
            for name, kind, design in zip(names, kinds, designs, strict=True):
                team = f"{_CRAFTS.get(kind, 'mech')}{rng.randrange(8) if shape.crossed else train % 2}"
                components[name] = {
                    "type": design,
                    "couplings": {"model": design, "team": team, "room": f"{system}_{train // 2}"},
                }
            gates[f"{system}_T{train}"] = {"or": [*names, *([f"{feeder}_T{train}"] if feeder else [])]}
        if system in _SUPPORTS:
            feeder = system
        else:
            least = shape.trains - (shape.trains > 3 and rng.random() < 0.35)
            gates[system] = {"atleast": least, "of": [f"{system}_T{train}" for train in range(shape.trains)]}
    pairs = range(shape.systems if shape.systems > 2 else 1)
    gates |= {f"S{index}": {"and": [f"F{index}", f"F{(index + 1) % shape.systems}"]} for index in pairs}
    gates["damage"] = {"or": [f"S{index}" for index in pairs]}

    def features(factor: str, low: float, high: float) -> dict[str, Any]:
        names = dict.fromkeys(each["couplings"][factor] for each in components.values())
        return {
            "coupling": factor,
            "features": {name: {"probability": _rounded(rng.uniform(low, high))} for name in names},
        }

    def failure_data() -> dict[str, Any]:
        total, shares = rng.uniform(5e-4, 2.5e-3), {"design": 0.4, "maintenance": 0.4, "environment": 0.2}
        data = {
            cause: {"probability": _rounded(total * share), "alpha2": _rounded(rng.uniform(0.015, 0.04))}
            for cause, share in shares.items()
        }
        return {"causes": data}

    return {
        "format": 1,
        "name": f"Synthetic plant, {len(components)} components",
        "description": "Synthetic: the structure imitates a nuclear plant, and the numbers are illustrative.",
        "causes": {
            "design": {"coupling": "model", "strength": 0.9},
            "maintenance": features("team", 1e-3, 2.2e-3),
            "environment": features("room", 4e-4, 1.2e-3),
        },
        "types": {name: failure_data() for name in dict.fromkeys(each["type"] for each in components.values())},
        "components": components,
        "gates": gates,
        "top": "damage",
    }


def write(name: str, folder: Path | str) -> Path:
    """The file of a plant in `SHAPES`. One of that name in the folder GDM_PLANTS is taken in its place."""
    if (given := os.environ.get("GDM_PLANTS")) and (path := Path(given, f"{name}.yaml")).exists():
        return path
    path = Path(folder, f"{name}.yaml")
    path.write_text(dump_yaml(generate(SHAPES[name])))
    return path


if __name__ == "__main__":
    sys.stdout.write(dump_yaml(generate(SHAPES[sys.argv[1]])))
