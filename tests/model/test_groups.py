"""Groups that state a conventional model, against an enumeration of their events written from the formulas."""

from collections import defaultdict
from itertools import combinations
from math import comb, exp, prod

import pytest

from gdm.errors import ImpossibleEvidenceError, InputError, LimitError
from gdm.queries.assess import assess
from gdm.queries.quantify import quantify
from gdm.schema.event import Event
from gdm.schema.plant import Plant

EXACT = ("network", "diagram")
MEMBERS = ("A", "B", "C", "D")
TOTAL = 0.02
ALPHAS = (0.9, 0.05, 0.03, 0.02)
MEAN_ORDER = 0.9 + 2 * 0.05 + 3 * 0.03 + 4 * 0.02

GROUPS = {
    "beta": ({"model": "beta", "probability": TOTAL, "beta": 0.1}, [0.9 * TOTAL, 0, 0, 0.1 * TOTAL]),
    "mgl": (
        {"model": "mgl", "probability": TOTAL, "factors": [0.1, 0.3, 0.4]},
        [0.9 * TOTAL, 0.1 * 0.7 * TOTAL / 3, 0.1 * 0.3 * 0.6 * TOTAL / 3, 0.1 * 0.3 * 0.4 * TOTAL],
    ),
    "staggered": (
        {"model": "alpha", "probability": TOTAL, "factors": ALPHAS, "testing": "staggered"},
        [0.9 * TOTAL, 0.05 * TOTAL / 3, 0.03 * TOTAL / 3, 0.02 * TOTAL],
    ),
    "non-staggered": (
        {"model": "alpha", "probability": TOTAL, "factors": ALPHAS, "testing": "non-staggered"},
        [share * TOTAL / MEAN_ORDER for share in (0.9, 2 * 0.05 / 3, 3 * 0.03 / 3, 4 * 0.02)],
    ),
    "basic": ({"model": "basic", "factors": [1e-2, 1e-3, 2e-4, 3e-4]}, [1e-2, 1e-3, 2e-4, 3e-4]),
}
"""Each group, and its Q_1..Q_4."""


def close(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


def voting(group, least, members=MEMBERS, **sections):
    gates = {"top": {"atleast": least, "of": members}}
    return Plant(groups={"G": {"members": members, **group}}, gates=gates, top="top", **sections)


def failed_sets(orders, members=MEMBERS, without=None):
    """The probability of each set of failed members. Multiple events that contain `without` are ruled out."""
    sets = {frozenset(): 1.0}
    for size, chance in enumerate(orders, 1):
        for subset in combinations(members, size):
            if size == 1 or without not in subset:
                after = defaultdict(float)
                for failed, weight in sets.items():
                    after[failed] += weight * (1 - chance)
                    after[failed.union(subset)] += weight * chance
                sets = after
    return sets


def chance_of(sets, wanted, given=lambda failed: True):
    possible = {failed: weight for failed, weight in sets.items() if given(failed)}
    return sum(weight for failed, weight in possible.items() if wanted(failed)) / sum(possible.values())


def three(failed):
    return len(failed) >= 3


def top(result):
    return result.systems["top"].probability


@pytest.mark.parametrize("engine", EXACT)
@pytest.mark.parametrize("name", GROUPS)
def test_a_group_and_its_assessment(name, engine):
    group, orders = GROUPS[name]
    plant, sets = voting(group, 3), failed_sets(orders)
    assert top(quantify(plant, engine=engine)) == close(chance_of(sets, three))
    observed = chance_of(sets, three, lambda failed: "A" in failed)
    outage = chance_of(sets, lambda failed: three(failed | {"A"}))
    for findings, expected in [
        ({"failed": ["A"]}, observed),
        ({"out_of_service": ["A"]}, outage),
        ({"degraded": {"A": 0.25}}, 0.25 * observed + 0.75 * chance_of(sets, three)),
        ({"failed": ["A"], "working": ["B"]}, chance_of(sets, three, lambda failed: failed & {"A", "B"} == {"A"})),
        ({"failed": ["A"], "tested": ["B"]}, chance_of(failed_sets(orders, without="B"), three, lambda f: "A" in f)),
    ]:
        assert top(assess(plant, Event(**findings), engine=engine)) == close(expected), findings
    assert observed > 5 * outage


@pytest.mark.parametrize("name", GROUPS)
def test_a_group_sampled(name):
    group, orders = GROUPS[name]
    plant, sets = voting(group, 3), failed_sets(orders)
    assert top(quantify(plant, engine="sample", precision=0.02)) == close(chance_of(sets, three), 0.06)
    sampled = assess(plant, Event(failed=["A"]), engine="sample", precision=0.02)
    assert top(sampled) == close(chance_of(sets, three, lambda failed: "A" in failed), 0.06)


@pytest.mark.parametrize(("engine", "rel"), [("network", 1e-9), ("diagram", 1e-9), ("sample", 0.04)])
def test_binomial_failure_rate_with_a_lethal_shock(engine, rel):
    alone, shock, fragility, lethal = 1e-3, 2e-3, 0.3, 1e-5
    plant = voting({"model": "bfr", "independent": alone, "shock": shock, "fragility": fragility, "lethal": lethal}, 3)

    def mixture(of):
        return lethal + (1 - lethal) * (shock * of(1 - (1 - alone) * (1 - fragility)) + (1 - shock) * of(alone))

    assert top(quantify(plant, engine=engine)) == close(mixture(lambda q: 4 * q**3 * (1 - q) + q**4), rel)
    expected = mixture(lambda q: 3 * q**3 * (1 - q) + q**4) / mixture(lambda q: q)
    assert top(assess(plant, Event(failed=["A"]), engine=engine)) == close(expected, rel)


@pytest.mark.parametrize("engine", [*EXACT, "sample"])
def test_three_pumps_of_the_generic_pwr_model(engine):
    """INL's generic PWR model for SAPHIRE. Its alpha factors are rounded, and sum to 0.9997."""
    group = {"model": "alpha", "probability": 6.624e-5, "factors": [0.984, 0.0126, 0.00311], "testing": "staggered"}
    result = quantify(voting(group, 3, ("A", "B", "C")), engine=engine)
    assert top(result) == close(2.061e-7, 0.04 if engine == "sample" else 2.5e-4)
    assert result.groups == {"G": ("A", "B", "C")}


def test_an_alpha_group_of_eight():
    alphas = [count / 395.72579 for count in (390, 2.018, 1.391, 1.062, 0.7026, 0.3497, 0.1078, 0.09469)]
    members = tuple("ABCDEFGH")
    plant = voting({"model": "alpha", "probability": 3e-3, "factors": alphas, "testing": "staggered"}, 3, members)
    sets = failed_sets([alpha * 3e-3 / comb(7, index) for index, alpha in enumerate(alphas)], members)
    result = quantify(plant)
    assert result.systems["top"].exact
    assert top(result) == close(chance_of(sets, three))
    assert top(assess(plant, Event(failed=["A"]))) == close(chance_of(sets, three, lambda failed: "A" in failed))


def test_only_groups_with_an_event_for_every_subset_are_limited():
    members = tuple(f"V{index}" for index in range(40))
    beta = voting({"model": "beta", "probability": 0.01, "beta": 0.1}, 40, members)
    assert top(quantify(beta)) == close(0.001 + 0.999 * 0.009**40)
    with pytest.raises(LimitError, match=r"17 members.*limit.* 16"):
        quantify(voting({"model": "basic", "factors": [1e-6] * 17}, 2, members[:17]))


def test_alpha_factors_must_sum_to_one():
    with pytest.raises(InputError, match=r"sum to 0\.978"):
        quantify(voting({**GROUPS["staggered"][0], "factors": [0.88, 0.05, 0.03, 0.018]}, 3))


def test_a_group_with_a_rate():
    total = 1 - exp(-1e-3 * 24)
    plant = voting({"model": "beta", "probability": {"rate": 1e-3}, "beta": 0.1}, 4, mission_time=24)
    assert top(quantify(plant)) == close(0.1 * total + (1 - 0.1 * total) * (0.9 * total) ** 4)


def test_a_failure_that_only_a_ruled_out_event_could_explain_is_impossible():
    plant = voting({"model": "beta", "probability": 0.01, "beta": 1}, 3)
    with pytest.raises(ImpossibleEvidenceError):
        assess(plant, Event(failed=["A"], tested=["B"]))


@pytest.mark.parametrize(("engine", "rel"), [("network", 1e-9), ("diagram", 1e-9), ("sample", 0.04)])
def test_a_group_beside_components_with_causes(engine, rel):
    """Two trains, each a pump with a cause and a valve of a beta group."""
    condition, fragility, strength = 0.05, 0.2, 0.4
    pump = {"causes": {"heat": {"condition": condition, "fragility": fragility}}, "couplings": {"room": "Y"}}
    plant = Plant(
        causes={"heat": {"coupling": "room", "strength": strength}},
        components={"P1": pump, "P2": pump},
        groups={"valves": {"model": "beta", "members": ["V1", "V2"], "probability": 0.01, "beta": 0.1}},
        gates={"one": {"or": ["P1", "V1"]}, "two": {"or": ["P2", "V2"]}, "top": {"and": ["one", "two"]}},
        top="top",
    )
    shared = strength * condition
    sets = defaultdict(float)
    for weight, q in ((shared, fragility), (1 - shared, fragility * (condition - shared) / (1 - shared))):
        for pumps in ((), ("P1",), ("P2",), ("P1", "P2")):
            for valves, chance in failed_sets([0.009, 0.001], ("V1", "V2")).items():
                sets[valves.union(pumps)] += weight * chance * prod(q if p in pumps else 1 - q for p in ("P1", "P2"))

    def both(failed):
        return failed & {"P1", "V1"} and failed & {"P2", "V2"}

    assert top(quantify(plant, engine=engine)) == close(chance_of(sets, both), rel)
    for name in ("P1", "V1"):
        expected = chance_of(sets, both, lambda failed, name=name: name in failed)
        assert top(assess(plant, Event(failed=[name]), engine=engine)) == close(expected, rel)
