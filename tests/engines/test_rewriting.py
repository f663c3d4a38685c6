"""Simplified logic against truth tables, on random graphs with NOT, XOR, votes and many repeated nodes."""

import random

import pytest

import gdm
from benchmarks.forests import tree
from gdm.engines.core.gates import FALSE, TRUE, Connective
from gdm.engines.core.logic import simplify
from gdm.engines.core.rewriting import factored, fresh_nodes, propagated
from tests.scram import PRECISION, scram

LEAVES = 9
STATES = range(1 << LEAVES)


def random_graph(seed):
    rng, gates = random.Random(seed), {}
    kinds = ["and", "or"] * 4 + ["atleast", "xor", "not"] * (seed % 2)
    for node in range(LEAVES, LEAVES + rng.randint(4, 18)):
        kind, pool = rng.choice(kinds), [*range(node), *list(gates)[-3:] * 3]
        inputs = tuple(dict.fromkeys(rng.choices(pool, k=rng.randint(2, 4))))
        if kind == "not":
            gates[node] = Connective("xor", inputs[:1], 1)
        else:
            gates[node] = Connective(kind, inputs, rng.randint(1, len(inputs)) if kind == "atleast" else 0)
    return gates, [node, *rng.sample(sorted(gates), seed % 3)]


def tables(gates, roots, merges=()):
    """For each root, the states of the leaves in which it is true."""
    true = {TRUE: set(STATES), FALSE: set()} | {leaf: {s for s in STATES if s >> leaf & 1} for leaf in range(LEAVES)}
    for kind, leaves in merges:
        true[leaves[0]] = (set.union if kind == "or" else set.intersection)(*(true[each] for each in leaves))
    for node, (kind, inputs, least) in gates.items():
        counts = [sum(state in true[each] for each in inputs) for state in STATES]
        needed = {"and": len(inputs), "or": 1}.get(kind, least)
        true[node] = {s for s, n in enumerate(counts) if ((n + least) % 2 if kind == "xor" else n >= needed)}
    return [true[root] for root in roots]


@pytest.mark.parametrize("first", range(0, 400, 50))
def test_every_root_keeps_its_truth_table(first):
    changes = [0, 0]
    for seed in range(first, first + 50):
        gates, roots = random_graph(seed)
        expected = tables(gates, roots)
        for step, changed in enumerate((propagated(gates, roots), factored(gates, fresh_nodes(gates, roots)))):
            changes[step] += changed is not None
            assert tables(changed or gates, roots) == expected, (seed, step)
        assert tables(*simplify(gates, roots, {}, range(LEAVES))) == expected, seed
    assert min(changes) > 10


def test_what_the_trains_share_is_taken_out():
    gates = {3: Connective("or", (0, 2)), 4: Connective("or", (1, 2)), 5: Connective("and", (3, 4))}
    simpler, (root,), _ = simplify(gates, [5], {}, ())
    assert (simpler[root].kind, 2 in simpler[root].inputs, len(simpler)) == ("or", True, 2)


@pytest.mark.parametrize("seed", range(10_000, 10_008))
def test_generated_trees_agree_with_scram(seed, tmp_path):
    plant = gdm.Plant.model_validate(tree(seed, 120))
    (tmp_path / "tree.xml").write_text(gdm.export(plant, "openpsa").text, encoding="utf-8")
    expected = scram(tmp_path / "tree.xml")["G0"]
    assert gdm.quantify(plant).systems["G0"].probability == pytest.approx(expected, rel=PRECISION, abs=0)
