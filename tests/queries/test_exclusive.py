"""Mutually exclusive events, against the enumeration of their states."""

import random
from itertools import combinations, product
from math import prod

import pytest

import gdm
from gdm.model.resolve import resolve
from tests.brute_force import gate_states
from tests.random_plants import random_gates

NAMES = list("ABCDEFG")
RULES = [["A", "B", "C"], ["D", "E"]]


def close(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


def plant_of(chances, gates, rules, top="T"):
    components = {name: {"probability": chance} for name, chance in chances.items()}
    return gdm.Plant.model_validate({"components": components, "gates": gates, "exclusive": rules, "top": top})


def trains(**more):
    chances = {"MA": 0.02, "MB": 0.03, "A": 0.01, "B": 0.01} | more
    gates = {"a": {"or": ["MA", "A"]}, "b": {"or": ["MB", "B"]}, "T": {"and": ["a", "b"]}}
    return plant_of(chances, gates, {"one train at a time": ["MA", "MB"]})


def enumerated(plant, top, known):
    """Each rule is one variable, which takes one of its members or none."""
    chances, model = {name: each.probability for name, each in plant.components.items()}, resolve(plant)
    variables = [*RULES, *([name] for name in NAMES[5:])]
    total = whole = 0.0
    for chosen in product(*([None, *each] for each in variables)):
        weight = prod(
            chances[one] if one else 1 - sum(map(chances.get, each))
            for one, each in zip(chosen, variables, strict=True)
        )
        states = {name: name in chosen for name in NAMES}
        if all(states[name] == state for name, state in known.items()):
            total, whole = total + weight * gate_states(model, states)[top], whole + weight
    return total / whole


@pytest.mark.parametrize("seed", range(12))
def test_random_trees_agree_with_enumeration(seed):
    rng = random.Random(seed)
    gates = random_gates(rng, NAMES, 6)
    plant = plant_of({name: rng.uniform(0.01, 0.3) for name in NAMES}, gates, RULES, top := list(gates)[-1])
    for engine in ("diagram", "network"):
        assert gdm.quantify(plant, engine=engine).systems[top].probability == close(enumerated(plant, top, {}))
    for event, known in (
        (gdm.Event(failed=["B"], working=["D"]), {"B": True, "D": False}),
        (gdm.Event(out_of_service=["E"], working=["C"]), {"E": True, "C": False}),
    ):
        found = gdm.assess(plant, event)
        assert found.systems[top].probability == close(enumerated(plant, top, known))
        assert found.components["A"].probability == close(enumerated(plant, "A", known))


@pytest.mark.parametrize(
    "rules", [["AB", "AC"], ["AB", "BC", "CD", "DA"], ["AD", "AE", "BD", "BE", "CD", "CE"], ["ABC", "BCD"]]
)
def test_rules_that_overlap_keep_each_probability(rules):
    chances = dict(zip("ABCDE", (0.1, 0.2, 0.15, 0.05, 0.25), strict=True))
    pairs = {"+".join(pair): {"and": list(pair)} for rule in rules for pair in combinations(rule, 2)}
    everything = {"any": {"or": list(chances)}}
    found = gdm.quantify(
        plant_of(chances, pairs | everything, [list(each) for each in rules], [*chances, *pairs, "any"])
    ).systems
    assert {name: found[name].probability for name in chances} == close(chances)
    assert [found[name].probability for name in pairs] == [0] * len(pairs)


def test_a_cut_set_of_events_with_a_common_rival_has_its_exact_probability():
    plant = plant_of({"A": 0.5, "B": 0.1, "C": 0.2}, {"T": {"and": ["B", "C"]}}, [["A", "B"], ["A", "C"]])
    assert gdm.cutsets(plant).cut_sets[0].probability == close(0.1 * 0.2 / 0.5)
    assert gdm.quantify(plant).systems["T"].probability == close(0.1 * 0.2 / 0.5)


def test_no_cut_set_has_both():
    wanted = {("A", "MB"): 3e-4, ("B", "MA"): 2e-4, ("A", "B"): 1e-4}
    for events in (False, True):
        found = gdm.cutsets(trains(), events=events).cut_sets
        assert {tuple(sorted(each.components)): each.probability for each in found} == close(wanted)
    assert gdm.quantify(trains(), method="rare-event").systems["T"].probability == close(6e-4)
    assert [each.components for each in gdm.cutsets(trains(), gdm.Event(out_of_service=["MA"])).cut_sets] == [("B",)]


def test_importance_and_uncertainty_follow_the_rule():
    value = 0.02 * 0.01 + 0.03 * 0.01 + 0.95 * 1e-4
    assert gdm.importance(trains()).components["MA"].raw == close(0.01 / value)
    assert gdm.uncertainty(trains(MA={"uniform": [0.01, 0.03]}), samples=1000).systems["T"].mean == close(value, 1e-4)


def test_a_finding_that_both_were_out_overrides_the_rule():
    for event in (gdm.Event(out_of_service=["MA", "MB"]), gdm.Event(failed=["MA"], out_of_service=["MB"])):
        found = gdm.assess(trains(), event)
        assert found.systems["T"].probability == 1
        assert any("override the rule" in each for each in found.warnings)


def test_probabilities_may_sum_to_one():
    assert gdm.quantify(trains(MA=0.7, MB=0.3)).systems["T"].probability == close(0.01)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"MA.probability": 0.98}, "sum to 1.01"),
        ({"exclusive.other": {"members": ["MA", "MC"]}}, "no component MC"),
        ({"exclusive.other": {"members": ["MA", "a"]}}, "Name basic events"),
        ({"groups.G": {"members": ["MA", "A"], "model": "beta", "beta": 0.1, "probability": 0.01}}, "cause or a group"),
    ],
)
def test_a_rule_that_cannot_hold_is_refused(settings, words):
    with pytest.raises(gdm.InputError, match=words):
        gdm.quantify(gdm.override(trains(), settings))
