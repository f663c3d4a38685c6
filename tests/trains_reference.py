"""The expected values of the synthetic plants, by variable elimination. It imports nothing of gdm.

`python -m tests.trains_reference tests/data/bench/trains-1000.yaml` prints those of one plant. The conditions of the
designs and teams are enumerated along one axis. Given them, each train is a noisy OR with its room's condition, and the
rooms and gates are summed out one by one.
"""

import math
import sys
from itertools import product
from pathlib import Path

import networkx as nx
import numpy as np
import yaml

_AT_ONCE = 64
"""States of the enumerated conditions."""


def _ways(plant, name):
    """For each cause: the shared condition, its probability, and the chance of failing without it and with it."""
    component = plant["components"][name]
    for cause, data in plant["types"][component["type"]]["causes"].items():
        entry, total, alpha2 = plant["causes"][cause], float(data["probability"]), float(data["alpha2"])
        feature = component["couplings"][entry["coupling"]]
        if feature in entry.get("features", {}):
            shared = float(entry["features"][feature]["probability"])
        else:
            shared = entry["strength"] ** 2 * total / alpha2
        condition, fragility = math.sqrt(total * shared / alpha2), math.sqrt(alpha2 * total / shared)
        yield (entry["coupling"], feature), shared, fragility * (condition - shared) / (1 - shared), fragility


def _noisy_or(plant, name, members, wide):
    """The factor of a variable that is true when any of the members fails. `wide` has each enumerated condition."""
    ways = [way for member in members for way in _ways(plant, member)]
    rooms = sorted({key for key, *_ in ways} - wide.keys())
    table = np.empty((*[2] * len(rooms), 2, len(next(iter(wide.values())))))
    for states in product((0, 1), repeat=len(rooms)):
        present = wide | dict(zip(rooms, states, strict=True))
        log = sum(np.log1p(-np.where(present[key], within, without)) for key, _, without, within in ways)
        table[states] = np.exp(log), -np.expm1(log)
    return (*rooms, name), table


def _factors(plant, wide, failed):
    """An observed failure is a variable of its own, held true."""
    yield from [_noisy_or(plant, failed, [failed], wide), ((failed,), np.array([[0.0], [1.0]]))] if failed else []
    for name, gate in plant["gates"].items():
        inputs = gate.get("or") or gate.get("and") or gate["of"]
        own = [each for each in inputs if each in plant["components"] and each != failed]
        if own:
            assert "or" in gate
            yield _noisy_or(plant, (name, "own"), own, wide)
            inputs = [(name, "own"), *(each for each in inputs if each not in own)]
        while "or" in gate and len(inputs) > 2:
            yield _gate((name, len(inputs)), inputs[:2], 1)
            inputs = [(name, len(inputs)), *inputs[2:]]
        yield _gate(name, inputs, gate.get("atleast", 1 if "or" in gate else len(inputs)))


def _gate(name, inputs, least):
    true = np.indices([2] * len(inputs)).sum(axis=0) >= least
    return (*inputs, name), np.stack([~true, true], axis=-1)[..., None].astype(float)


def _order(factors, kept):
    """Least fill, from a tree decomposition: a variable goes when the last bag that has it is left."""
    graph = nx.Graph(pair for names, _ in factors for pair in product(names, repeat=2) if pair[0] != pair[1])
    tree = nx.approximation.treewidth_min_fill_in(graph)[1]
    bags = nx.dfs_preorder_nodes(tree, next(bag for bag in tree if kept in bag))
    return [each for each in reversed(dict.fromkeys(name for bag in bags for name in bag)) if each != kept]


def _product(factors, without=None):
    names = list(dict.fromkeys(name for own, _ in factors for name in own))
    left = [name for name in names if name != without]
    operands = [part for own, table in factors for part in (table, [*map(names.index, own), ...])]
    return tuple(left), np.einsum(*operands, [*map(names.index, left), ...])


def probability(plant, failed=None):
    """Of the plant's top event, given that one component is seen to fail if `failed` names one."""
    chances = {key: shared for name in plant["components"] for key, shared, *_ in _ways(plant, name)}
    keys = [key for key in chances if key[0] != "room"]
    rooms = [((key,), np.array([[1 - each], [each]])) for key, each in chances.items() if key not in keys]
    total, order = np.zeros(2), None
    for start in range(0, 2 ** len(keys), _AT_ONCE):
        numbers = np.arange(start, min(start + _AT_ONCE, 2 ** len(keys)))
        wide = {key: numbers >> place & 1 for place, key in enumerate(keys)}
        factors = [*rooms, *_factors(plant, wide, failed)]
        for name in (order := order or _order(factors, plant["top"])):
            factors = [*(f for f in factors if name not in f[0]), _product([f for f in factors if name in f[0]], name)]
        weights = math.prod(np.where(wide[key], chances[key], 1 - chances[key]) for key in keys)
        total += (_product(factors)[1] * weights).sum(axis=1)
    return total[1] / total.sum()


if __name__ == "__main__":
    data = yaml.safe_load(Path(sys.argv[1]).read_text(encoding="utf-8"))
    print(f"probability: {probability(data):.13e}, given_failure: {probability(data, 'F0_pump0_0'):.13e}")
