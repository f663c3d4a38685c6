"""The cut-set method against a listing of all states, and against sums that can be done by hand."""

import csv
import math
import random
from itertools import combinations

import pytest

import gdm


def close(value):
    return pytest.approx(value, rel=1e-8, abs=0)


def random_trees(seed):
    rng, events = random.Random(seed), [f"E{index}" for index in range(8)]
    gates = {f"no-{name}": {"not": name} for name in events[: seed % 3]}
    for index in range(9):
        inputs = rng.sample([*events, *gates], 3)
        gates[f"G{index}"] = rng.choice(
            [{"and": inputs[:2]}, {"or": inputs}, {"or": inputs}, {"atleast": 2, "of": inputs}]
        )
    if seed % 4 == 3:
        gates |= {"no-G4": {"not": "G4"}, "either": {"and": ["no-G4", "G5"]}, "G8": {"or": ["either", "G3"]}}
    sequences = {"a": {"failed": ["G8", "G7"]}, "b": {"failed": ["G8"], "succeeded": ["G6"]}}
    return {
        "name": "trees",
        "components": {name: {"probability": 10 ** rng.uniform(-4, -0.3)} for name in events},
        "gates": gates,
        "initiators": {
            "IE": {"frequency": 0.01, "sequences": {k: v | {"end_state": "CD"} for k, v in sequences.items()}}
        },
    }


def listed(data, sequence):
    """The probability of each smallest set of events and complements that makes the sequence occur."""
    chances = {name: each["probability"] for name, each in data["components"].items()}
    chances |= {f"no-{name}": 1 - each for name, each in chances.items() if f"no-{name}" in data["gates"]}

    def holds(name, chosen):
        if name in chances:
            return name in chosen
        gate = data["gates"][name]
        if "not" in gate:
            return not holds(gate["not"], chosen)
        inputs = gate.get("and") or gate.get("or") or gate["of"]
        return sum(holds(each, chosen) for each in inputs) >= (len(inputs) if "and" in gate else gate.get("atleast", 1))

    found = {}
    for chosen in (frozenset(each) for size in range(len(chances) + 1) for each in combinations(chances, size)):
        if any(f"no-{name}" in chosen for name in chosen) or any(smaller <= chosen for smaller in found):
            continue
        if all(holds(top, chosen) for top in sequence["failed"]) and not any(
            holds(top, chosen) for top in sequence.get("succeeded", ())
        ):
            found[chosen] = math.prod(chances[name] for name in chosen)
    return found


@pytest.mark.parametrize("seed", range(40))
def test_against_a_listing_of_all_states(seed, tmp_path):
    data, truncation = random_trees(seed), [0, 1e-7][seed % 2]
    plant, expected = gdm.Plant.model_validate(data), {}
    mcub, rare = (gdm.quantify(plant, method=method, truncation=truncation) for method in ("mcub", "rare-event"))
    for name, sequence in data["initiators"]["IE"]["sequences"].items():
        sets = {members: each for members, each in listed(data, sequence).items() if 0.01 * each >= truncation}
        found = mcub.sequences["IE"][name]
        assert (found.cut_sets, found.exact, found.range) == (len(sets), False, None)
        bound = 1.0 if 1 in sets.values() else -math.expm1(sum(math.log1p(-each) for each in sets.values()))
        assert found.frequency == close(0.01 * bound)
        assert rare.sequences["IE"][name].probability == close(sum(sets.values()))
        expected |= {(f"IE/{name}", members): each for members, each in sets.items()}
    assert gdm.write_cutsets(plant, tmp_path / "sets.csv", truncation=truncation) == len(expected)
    _, *rows = csv.reader((tmp_path / "sets.csv").read_text(encoding="utf-8-sig").splitlines())
    written = {(row[0], frozenset(each.replace("/", "no-") for each in row[4:])): float(row[1]) for row in rows}
    assert written == close(expected)


PAIR = {
    "name": "pair",
    "components": {"A": {}, "B": {}, "C": {"probability": 0.2}, "D": {"probability": 0.5}},
    "groups": {"pumps": {"model": "beta", "members": ["A", "B"], "probability": 0.1, "beta": 0.1}},
    "gates": {"both": {"and": ["A", "B"]}, "fed": {"or": ["A", "C"]}},
    "initiators": {
        "IE": {"frequency": 2, "sequences": {"s": {"failed": ["both"], "succeeded": ["D"], "end_state": "CD"}}}
    },
}


def test_common_cause_events_stand_in_sets_of_their_own():
    found = gdm.cutsets(gdm.Plant.model_validate(PAIR), top="both", events=True).cut_sets
    assert {each.components: each.probability for each in found} == close(
        {("CCF pumps A B",): 0.01, ("A alone", "B alone"): 0.0081}
    )


def test_the_ratio_is_split_into_its_reasons():
    result = gdm.reconcile(gdm.Plant.model_validate(PAIR), method="rare-event", truncation=0.018)
    union, found = 0.01 + 0.99 * 0.0081, result.end_states["CD"]
    assert (found.exact, found.by_cut_sets, found.cut_sets) == (close(union), close(0.02), 1)
    assert (found.success_branches, found.overlap, found.truncation) == close((2, 0.0181 / union, 0.01 / 0.0181))
    assert "truncation removes 44.8% of CD. Lower --truncation." in result.warnings


def test_countless_sets_are_counted_without_being_listed():
    gates = {f"G{i}": {"or": [f"E{i}-{j}" for j in range(10)]} for i in range(25)}
    components = {name: {"probability": 1e-3} for gate in gates.values() for name in gate["or"]}
    data = {"name": "many", "components": components, "gates": gates | {"top": {"and": list(gates)}}, "top": "top"}
    found = gdm.quantify(gdm.Plant.model_validate(data), method="mcub").systems["top"]
    assert (found.cut_sets, found.probability) == (10**25, close(1e-50))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"method": "mcbu"}, "mcub"),
        ({"truncation": 1e-9}, "truncates nothing"),
        ({"method": "mcub", "truncation": -1}, "truncation is -1"),
        ({"method": "mcub", "engine": "sample"}, "finds no cut sets"),
    ],
)
def test_bad_options(options, words):
    with pytest.raises(gdm.InputError, match=words):
        gdm.quantify(gdm.example("cooling-water"), **options)
