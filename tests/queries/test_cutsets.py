import csv
import io
import math
import random
from itertools import combinations
from pathlib import Path

import pytest

import gdm
from gdm.engines.cutsets import search as cutsets_search
from gdm.queries.cutsets import cutsets
from tests.brute_force import Truth, gate_states
from tests.random_plants import random_event, random_plant

COOLING = Path(__file__).parents[2] / "plants" / "cooling-water.yaml"


def close(value):
    return pytest.approx(value, rel=1e-9, abs=0)


def plant_of(**sections):
    return gdm.Plant.model_validate(sections)


def test_cooling_water_has_the_reference_cut_sets():
    result = cutsets(gdm.load(COOLING))
    assert [(each.components, each.probability) for each in result.cut_sets] == [
        (("E1", "E2"), close(1.43998201369e-04)),
        (("E2", "P1"), close(7.75093144386e-05)),
        (("P1", "P2", "P3"), close(1.73290150335e-07)),
        (("E1", "P2", "P3"), close(1.58021604018e-07)),
    ]
    generator = 1 - (1 - 177.8 / 59500) * (1 - 160.65 / 59500) * (1 - 18.55 / 59500)
    assert result.cut_sets[0].independent_probability == close(generator**2)
    assert [(each.name, each.cause, each.members) for each in result.cut_sets[2].couplings] == [
        ("Pump V1.1", "IP", ("P1", "P3")),
        ("Team X", "MH", ("P1", "P2")),
        ("Room Y", "EE", ("P1", "P2")),
    ]


def enumerated(model, top, fixed):
    """The smallest sets of failures that fail the top while all else works."""
    free, found = [name for name in model.components if name not in fixed], []
    for size in range(len(free) + 1):
        for chosen in map(frozenset, combinations(free, size)):
            states = {name: name in chosen for name in free} | fixed
            if not any(smaller <= chosen for smaller in found) and gate_states(model, states)[top]:
                found.append(chosen)
    return found


@pytest.mark.parametrize("seed", range(80))
def test_cut_sets_agree_with_brute_force(seed):
    plant = random_plant(seed, components=5)
    event = random_event(seed, plant) if seed % 3 else gdm.Event()
    truth = Truth(plant, event)
    if not truth.possible:
        with pytest.raises(gdm.ImpossibleEvidenceError):
            cutsets(plant, event)
        return
    blamed = [name for name, findings in event.causes.items() if "responsible" in findings.values()]
    failed = [*event.failed, *event.out_of_service, *blamed, *(name for name, d in event.degraded.items() if d == 1)]
    fixed = {name: False for name, unit in truth.model.components.items() if not unit.probability}
    fixed |= dict.fromkeys(failed, True) | dict.fromkeys(event.working, False)
    result, first = cutsets(plant, event), cutsets(plant, event, count=1)
    for top in plant.top:
        expected = {members: truth.probability(*members) for members in enumerated(truth.model, top, fixed)}
        found = [each for each in result.cut_sets if each.top == top]
        assert result.systems[top].total == len(expected)
        possible = {members: value for members, value in expected.items() if value}
        assert {frozenset(each.components): each.probability for each in found} == close(possible)
        ranked = sorted(possible.values(), reverse=True)
        assert [each.probability for each in found] == close(ranked)
        assert [each.probability for each in first.cut_sets if each.top == top] == close(ranked[:1])
        for each in found:
            assert each.independent_probability == close(math.prod(map(truth.probability, each.components)))


def trains(seed):
    """Three of four trains of five components, coupled at random and strongly, with 500 cut sets."""
    rng = random.Random(seed)
    causes = {
        cause: {
            "coupling": cause,
            "features": {f"{cause}{n}": {"probability": 10 ** rng.uniform(-6, -3)} for n in "01"},
        }
        for cause in "ab"
    }
    components = {
        f"C{index}": {
            "couplings": {cause: f"{cause}{index % 2 if index < 2 else rng.randrange(2)}" for cause in causes},
            "causes": {
                cause: {"condition": 10 ** rng.uniform(-3, -2), "fragility": 10 ** rng.uniform(-2, 0)}
                for cause in causes
            },
        }
        for index in range(16)
    }
    gates = {f"T{n}": {"or": [f"V{n}", *list(components)[4 * n : 4 * n + 4]]} for n in range(4)}
    return plant_of(
        causes=causes,
        components=components,
        gates=gates | {"top": {"atleast": 3, "of": list(gates)}},
        top="top",
        influences={"weak": {"probability": 0.01, "multiplies": {"a": 30}}} if seed % 2 else {},
        groups={"g": {"model": "mgl", "members": ["V0", "V1", "V2", "V3"], "probability": 1e-4, "factors": [0.1] * 3}},
    )


@pytest.mark.parametrize("seed", range(8))
def test_the_first_few_are_those_of_the_whole_list(seed):
    plant = trains(seed)
    event = gdm.Event(degraded={"C0": 0.2}, tested=["C6"], failed=["C15"][: seed // 6]) if seed > 3 else None
    whole = cutsets(plant, event, count=1000)
    assert whole.systems["top"].listed == whole.systems["top"].total
    few = cutsets(plant, event, count=7)
    assert [each.components for each in few.cut_sets] == [each.components for each in whole.cut_sets[:7]]
    assert few.systems["top"].unlisted_at_most >= whole.cut_sets[7].probability
    above = cutsets(plant, event, cutoff=whole.cut_sets[19].probability)
    assert above.cut_sets == whole.cut_sets[:20]


def test_a_coupled_set_that_a_product_would_cut_off_comes_first():
    rare = {"causes": {"flood": {"condition": 1e-4, "fragility": 0.9}}, "couplings": {"room": "cellar"}}
    plant = plant_of(
        causes={"flood": {"coupling": "room", "strength": 1}},
        components=dict.fromkeys("ABCDEF", rare) | {"V": {"probability": 1e-5}},
        gates={"all": {"and": list("ABCDEF")}, "top": {"or": ["V", "all"]}},
        top="top",
    )
    (first,) = cutsets(plant, count=1, cutoff=1e-9).cut_sets
    assert (first.probability, first.independent_probability) == (close(1e-4 * 0.9**6), close(0.9e-4**6))
    assert [each.components for each in cutsets(plant, max_order=5).cut_sets] == [("V",)]


def test_a_large_group_agrees_with_the_engine():
    members = [f"V{index}" for index in range(8)]
    factors = [0.9, 0.04, 0.02, 0.01, 0.01, 0.01, 0.005, 0.005]
    group = {"model": "alpha", "members": members, "probability": 1e-2, "factors": factors, "testing": "staggered"}
    plant = plant_of(
        groups={"valves": group}, gates={"top": {"and": members[:4]}, "rest": {"or": members}}, top=["top", "rest"]
    )
    (only,) = cutsets(plant, top="top").cut_sets
    assert only.probability == close(gdm.quantify(plant, top="top").systems["top"].probability)
    assert [(each.kind, each.name) for each in only.couplings] == [("group", "valves")]


def test_a_search_that_stops_says_what_it_may_have_missed(monkeypatch):
    plant = trains(0)
    whole = cutsets(plant, count=1000)
    monkeypatch.setattr(cutsets_search, "MOST_BRANCHES", 300)
    stopped = cutsets(plant, count=5)
    listed = {each.components for each in stopped.cut_sets}
    assert not stopped.systems["top"].complete
    assert "may have missed" in stopped.warnings[-1]
    missed = max(each.probability for each in whole.cut_sets if each.components not in listed)
    assert missed <= stopped.systems["top"].unlisted_at_most


def test_a_sequence_drops_the_sets_that_its_successes_exclude():
    plant = plant_of(
        components={name: {"probability": 0.1} for name in "ABC"},
        gates={"feed": {"or": ["A", "B"]}, "bleed": {"or": ["B", "C"]}},
        initiators={"trip": {"sequences": {"late": {"failed": ["bleed"], "succeeded": ["feed"]}}}},
    )
    result = cutsets(plant)
    assert [(each.top, each.components, each.probability) for each in result.cut_sets] == [("trip/late", ("C",), 0.1)]
    assert result.systems["trip/late"].negations
    assert cutsets(plant, top="trip/late") == result


def test_a_deep_chain_of_gates_needs_no_recursion():
    count = 3000
    gates = {f"G{n}": {"or" if n % 2 else "and": [f"C{n}", f"G{n + 1}"]} for n in range(1, count)}
    components = {f"C{n}": {"probability": 0.5} for n in range(1, count)} | {f"G{count}": {"probability": 0.5}}
    result = cutsets(plant_of(components=components, gates=gates, top="G1"), count=3)
    assert [each.probability for each in result.cut_sets] == [0.5, 0.25, 0.125]


def test_the_command_states_its_limits_and_writes_json_and_csv(cli):
    shown = " ".join(cli("cutsets", COOLING, "--count", 1, "--max-order", 2, "--cutoff", 1e-9).out.split())
    assert "Listed: 1 of 4. Limits: the first 1, order up to 2, cut-off 1.000e-9." in shown
    given = cli("cutsets", COOLING, "--out-of-service", "P1", "--json").json["cut_sets"]
    assert [each["components"] for each in given] == [["E2"], ["P2", "P3"]]
    rows = list(csv.DictReader(io.StringIO(cli("cutsets", COOLING, "--csv", "-").out)))
    assert float(rows[1]["Probability"]) == close(7.75093144386e-05)
    assert "failed already" in cli("cutsets", COOLING, "--failed", "E1", "--failed", "E2").out


@pytest.mark.parametrize(
    ("option", "value", "status"),
    [("--count", 0, 2), ("--count", 10**6, 3), ("--cutoff", "nan", 2), ("--max-order", 0, 2), ("--top", "cooling", 2)],
)
def test_bad_limits_are_refused(cli, option, value, status):
    assert cli("cutsets", COOLING, option, value).status == status
