"""Causes fitted to conventional models: against those models, closed forms and enumeration."""

import math
import random
from pathlib import Path

import pytest

import gdm
from gdm.model.resolve import resolve
from gdm.schema import library

CASES = Path(__file__).parents[1] / "data" / "cases"
APART = {"A": ("Crew 1", "Room 1"), "B": ("Crew 1", "Room 1"), "C": ("Crew 2", "Room 2")}


def close(value, rel):
    return pytest.approx(value, rel=rel, abs=0)


def group_plant(size, *, places=None, more=None, **keys):
    """One group, with a top for each number of failures."""
    members = list("ABCDEFGHIJKL"[:size])
    gates = {f"{least} fail": {"atleast": least, "of": members} for least in range(1, size + 1)}
    components = {
        name: {"couplings": {"team": team, "location": room}} for name, (team, room) in (places or {}).items()
    }
    data = {"groups": {"G": {"members": members, **keys}}, "components": components, "gates": gates, "top": list(gates)}
    return gdm.Plant.model_validate(data | (more or {}))


def generic(size, **keys):
    usual = {"model": "alpha", "probability": 1e-3, "factors": "generic", "testing": "staggered", "causes": "generic"}
    return group_plant(size, **usual | keys)


def orders(plant, **options):
    return [each.probability for each in gdm.quantify(plant, **{"engine": "diagram"} | options).systems.values()]


def with_and_without(size, **keys):
    return orders(group_plant(size, causes="generic", **keys)), orders(group_plant(size, **keys))


@pytest.mark.parametrize("testing", ["staggered", "non-staggered"])
@pytest.mark.parametrize("total", [1e-4, 0.05])
@pytest.mark.parametrize(("name", "size"), [(name, size) for name, sizes in library.FACTORS.items() for size in sizes])
def test_causes_leave_every_order_of_the_published_factors_as_it_was(name, size, total, testing):
    found, wanted = with_and_without(size, model="alpha", probability=total, factors={"library": name}, testing=testing)
    assert found == close(wanted, 0.01)
    assert all(ours >= theirs * (1 - 1e-6) for ours, theirs in zip(found, wanted, strict=True))


@pytest.mark.parametrize(
    ("size", "keys"),
    [
        (4, {"model": "beta", "probability": 1e-3, "beta": 0.1}),
        (12, {"model": "beta", "probability": 1e-3, "beta": 0.05}),
        (3, {"model": "mgl", "probability": 2e-3, "factors": [0.1, 0.3]}),
        (3, {"model": "basic", "factors": [1e-3, 2e-5, 1e-5]}),
        (4, {"model": "bfr", "independent": 1e-3, "shock": 1e-3, "fragility": 0.3, "lethal": 1e-6}),
    ],
)
def test_any_conventional_model_takes_causes(size, keys):
    found, wanted = with_and_without(size, **keys)
    assert found == close(wanted, 0.01)


@pytest.mark.parametrize("seed", range(40))
def test_no_order_is_ever_lower_and_an_excess_is_reported(seed):
    rng = random.Random(seed)
    size = rng.randint(2, 6)
    rest = [rng.choice([0, 1, 1, 1]) * 10 ** rng.uniform(-4, -1.3) for _ in range(size - 1)]
    keys = {"model": "alpha", "probability": 10 ** rng.uniform(-6, -1), "factors": [1 - sum(rest), *rest]}
    keys["testing"] = rng.choice(["staggered", "non-staggered"])
    ratios = [ours / theirs for ours, theirs in zip(*with_and_without(size, **keys), strict=True)]
    assert min(ratios) >= 1 - 1e-6
    warned = any("never lower" in each for each in gdm.check(group_plant(size, causes="generic", **keys)).warnings)
    assert warned == (max(ratios) > 1.01)


@pytest.mark.parametrize(
    ("findings", "wanted"),
    [
        ({}, [3.877e-6, 1e-3, 1e-3]),
        ({"failed": ["A"]}, [3.877e-3, 0.01286, 0.01077]),
        ({"causes": {"A": {"design": "responsible"}}}, [4.700e-3, 0.01286, 0.01286]),
        ({"causes": {"A": {"maintenance": "responsible"}}}, [2.252e-5, 0.01287, 1e-3]),
    ],
)
def test_a_stated_separation_earns_its_credit(findings, wanted):
    result = gdm.assess(generic(3, places=APART), gdm.Event(**findings), top=["3 fail", "B", "C"], engine="diagram")
    assert [each.probability for each in result.systems.values()] == close(wanted, 0.02)


def test_a_separation_that_is_stated_for_some_members_only_earns_none():
    plant = generic(3, places={name: APART[name] for name in "AC"})
    assert orders(plant) == close(orders(generic(3)), 1e-9)
    assert "no separation is credited" in " ".join(gdm.check(plant).warnings)


def pumps_and_valves(**cause):
    keys = {"model": "alpha", "factors": [0.98, 0.02], "testing": "staggered", "causes": "generic"}
    return gdm.Plant.model_validate(
        {
            "causes": {"maintenance": cause},
            "groups": {
                "pumps": {"members": ["P1", "P2"], "probability": 1e-3, **keys},
                "valves": {"members": ["V1", "V2"], "probability": 1e-4, **keys},
            },
            "components": {name: {"couplings": {"team": "Crew"}} for name in ("P1", "P2", "V1", "V2")},
            "gates": {"pumps": {"and": ["P1", "P2"]}, "valves": {"and": ["V1", "V2"]}, "mixed": {"and": ["P1", "V1"]}},
            "top": ["pumps", "valves", "mixed"],
        }
    )


def test_a_reach_couples_groups_and_shows_its_range():
    plant = pumps_and_valves(reach=0.5)
    assert orders(plant) == close([2.096e-5, 2.010e-6, 2.938e-7], 0.02)
    mixed, common = gdm.quantify(plant, engine="diagram").systems["mixed"], 25 / 408 * math.sqrt(2e-5 * 2e-6)
    assert (mixed.at_reach_0, mixed.at_reach_1) == close((1e-7, 1e-7 + common), 0.02)
    event = gdm.Event(failed=["P1"])
    found = gdm.assess(plant, event, engine="diagram").systems["mixed"]
    ends = [gdm.assess(pumps_and_valves(reach=each), event, engine="diagram").systems["mixed"] for each in (0, 1)]
    assert [found.at_reach_0, found.at_reach_1] == close([each.probability for each in ends], 1e-9)


def test_a_feature_that_spans_groups_needs_a_reach():
    with pytest.raises(gdm.InputError, match="Crew: it spans pumps and valves, but cause maintenance has no reach"):
        gdm.check(pumps_and_valves())


def test_with_a_reach_any_mix_can_share_a_crew(cli):
    path = CASES / "no-strength-fits.yaml"
    assert "give the cause a reach" in cli("quantify", path).err
    result = cli("check", path, "--set", "causes.maintenance.reach=0.1", "--json").json
    totals = {"C-FR": -math.expm1(-7e-4 * 24), "MOV-A": 2.06e-4, "CKV-A": 5.6e-6}
    assert result["probabilities"] == close(totals, 0.01)


def test_a_fitted_strength_gives_the_counts_back(cli):
    arguments = "quantify", CASES / "four-counts.yaml", "--engine", "diagram", "--json"
    cause = next(iter(gdm.load(CASES / "four-counts.yaml").causes))
    result = cli(*arguments, "--set", f"causes.{cause}.strength=fit").json
    assert result["systems"]["all"]["probability"] == close(2.39e-6, 0.015)
    assert not any("less often" in each for each in result["warnings"])


@pytest.mark.parametrize("plant", [generic(2), gdm.example("two-diesels")], ids=["fitted", "judged"])
def test_a_weakened_coupling_keeps_each_total_and_divides_the_dependence(plant):
    weaker = gdm.override(plant, {f"causes.{name}.weakened_by": 4 for name in plant.causes})
    before, after = gdm.check(plant), gdm.check(weaker)
    assert after.probabilities == close(before.probabilities, 1e-12)
    assert [4 * each.probability for each in after.features] == close(
        [each.probability for each in before.features], 1e-9
    )
    alone = before.probabilities["A"] ** 2
    assert 4 * (orders(weaker)[-1] - alone) == close(orders(plant)[-1] - alone, 0.1)  # to first order


def test_a_conventional_model_of_a_group_with_causes_is_that_group():
    plain = group_plant(3, model="alpha", probability=1e-3, factors="generic", testing="staggered")
    assert orders(generic(3, places=APART), model="alpha") == close(orders(plain), 1e-12)
    assert orders(plain)[-1] == close(4.705e-6, 1e-3)


def test_uncertain_factors_are_dirichlet_draws():
    from scipy import stats

    for causes in ({}, {"causes": "generic"}):
        plant = group_plant(2, model="alpha", probability=1e-6, factors="generic", testing="staggered", **causes)
        found = gdm.uncertainty(plant, samples=4000).systems["2 fail"]
        wanted = 1e-6 * stats.beta(0.4685, 22.41).ppf([0.5, 0.95])
        assert [found.p50, found.p95] == close(list(wanted), 0.02)


def test_a_plant_can_name_published_figures():
    components = {"D": {"probability": {"library": "edg fails to start"}}}
    components["R"] = {"probability": {"library": "EDG fails to run after the first hour"}}
    plant = gdm.Plant.model_validate({"mission_time": 24, "components": components, "top": ["D", "R"]})
    assert orders(plant) == close([23.8 / 10723.8, -math.expm1(-24 * 3.83 / 3250)], 1e-12)


def replaced(size, **keys):
    members = list("ABCD"[:size])
    data = {
        "components": {name: {"probability": 1e-3} for name in members} | {"CF": {"probability": 2e-5}},
        "gates": {f"train {name}": {"or": [name, "CF"]} for name in members},
        "top": "all",
        "initiators": {"fire": {"frequency": 1, "set": {"CF": True}, "sequences": {"lost": {"failed": ["train A"]}}}},
    }
    data["gates"]["all"] = {"and": list(data["gates"])}
    return gdm.Plant.model_validate(data | ({"groups": {"G": {"members": members, **keys}}} if keys else {}))


@pytest.mark.parametrize("causes", [{}, {"causes": "generic"}])
def test_a_group_takes_the_place_of_a_common_cause_event(causes):
    plant = replaced(2, replaces=["CF"], **causes)
    assert "CF" not in resolve(plant).components
    assert orders(plant) == close(orders(replaced(2)), 1e-3)
    result = gdm.assess(plant, gdm.Event(failed=["A"]), engine="diagram")
    assert result.systems["all"].probability == close((2e-5 + 1e-6) / (1e-3 + 2e-5), 2e-3)
    assert result.sequences["fire"]["lost"].baseline == 1
    assert orders(replaced(4, replaces=["CF"], **causes)) == close([2e-5], 0.02)
