"""Averages over time, against closed forms, numerical integration, a simulation and the formulas of IEC 61508-6."""

import math

import numpy as np
import pytest
from pydantic import ValidationError
from scipy.integrate import quad, trapezoid

import gdm
from tests.brute_force import Truth

MONTHLY = {"rate": 1e-5, "test_interval": 730}


def close(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


def all_fail(*values, **more):
    components = {name: {"probability": each} for name, each in zip("ABCDEFGH", values, strict=False)}
    return gdm.Plant.model_validate(
        {"components": components, "gates": {"T": {"and": list(components)}}, "top": "T", **more}
    )


def top(plant, **options):
    return next(iter(gdm.quantify(plant, **{"engine": "diagram"} | options).systems.values()))


def down(rate, time):
    return -math.expm1(-rate * time)


def mean(function, span, cuts=()):
    return quad(function, 0, span, points=cuts or None, limit=2000, epsabs=0, epsrel=1e-11)[0] / span


@pytest.mark.parametrize("count", [1, 2, 3, 6])
def test_the_system_is_averaged_and_not_its_components(count):
    found = top(all_fail(*[MONTHLY] * count))
    assert found.probability == found.average == close(mean(lambda time: down(1e-5, time) ** count, 730))
    assert found.peak == close(down(1e-5, 730) ** count, 1e-8)


def test_staggered_tests():
    found = top(all_fail(MONTHLY, MONTHLY | {"first_test": 365}))
    assert found.average == close(1.105e-5, 1e-3)
    assert found.peak == close(down(1e-5, 730) * down(1e-5, 365), 1e-8)


def test_intervals_that_differ_are_followed_until_they_meet_again():
    found = gdm.quantify(all_fail(*({"rate": 2e-5, "test_interval": each} for each in ("30d", "7d"))))
    cuts = sorted({*range(720, 5040, 720), *range(168, 5040, 168)})
    assert found.averaging.hours == 5040
    assert found.systems["T"].average == close(mean(lambda t: down(2e-5, t % 720) * down(2e-5, t % 168), 5040, cuts))


def test_intervals_that_never_meet_are_sampled_and_say_so():
    intervals = (100 * math.pi, 500 * math.sqrt(2), 1000 * math.e)
    found = gdm.quantify(all_fail(*({"rate": 1e-5, "test_interval": each} for each in intervals)))
    assert found.systems["T"].average == close(
        math.prod(mean(lambda t: down(1e-5, t), each) for each in intervals), 0.01
    )
    assert "too many tests" in found.warnings[0]


def test_the_safety_loop_agrees_with_integration_and_with_the_standard():
    found = gdm.quantify(gdm.example("safety-loop")).systems

    def group(time, rate, beta, alone):
        common, own = beta * down(rate, time), (1 - beta) * down(rate, time)
        return common + (1 - common) * alone(own)

    def sensors(time):
        return group(time, 5e-7, 0.05, lambda q: 3 * q**2 - 2 * q**3)

    def valves(time):
        return group(time, 2.5e-6, 0.1, lambda q: q**2)

    def sif(time):
        return sensors(time) + (1 - sensors(time)) * valves(time)

    for each in (sensors, valves, sif):
        assert (found[each.__name__].average, found[each.__name__].peak) == close((mean(each, 8760), each(8760)), 1e-8)
    assert [each.average for each in found.values()] == close([1.3406e-3, 1.2656e-4, 1.2142e-3], 5e-5)
    assert [each.sil for each in found.values()] == [2, 3, 2]
    for name, rate, beta, pairs in (("sensors", 5e-7, 0.05, 6), ("valves", 2.5e-6, 0.1, 2)):  # IEC 61508-6, B.3.2.2
        simplified = pairs * ((1 - beta) * rate) ** 2 * (8760 / 2) * (8760 / 3) + beta * rate * 8760 / 2
        assert found[name].average == close(simplified, 0.01)


def test_coverage_repair_and_demand_agree_with_the_standard():
    """IEC 61508-6, B.3.2.5, for one channel."""
    value = {"rate": 1e-7, "test_interval": "1y", "coverage": 0.9, "overhaul_interval": "10y", "repair_time": 8}
    found = top(all_fail(value | {"on_demand": 1e-5}))
    assert found.average == close(1e-7 * (0.9 * (4380 + 8) + 0.1 * (43800 + 8)) + 1e-5, 1e-3)


def test_a_coverage_without_an_overhaul_is_a_chance_at_each_test_and_says_so():
    found = gdm.quantify(all_fail({"rate": 1e-8, "test_interval": 1000, "coverage": 0.5}))
    assert found.systems["T"].average == close(1e-5 * (0.5 + 1), 1e-4)
    assert "overhaul_interval" in found.warnings[0]


def test_slow_repair_agrees_with_a_simulation():
    rng, rate, interval, repair = np.random.default_rng(1), 2e-3, 200.0, 150.0
    now = lost = 0.0
    for life, work in zip(rng.exponential(1 / rate, 100_000), rng.exponential(repair, 100_000), strict=True):
        back = math.ceil((now + life) / interval) * interval + work
        now, lost = back, lost + back - now - life
    assert top(all_fail({"rate": rate, "test_interval": interval, "repair_time": repair})).average == close(
        lost / now, 0.01
    )


def test_a_monitored_item_and_running_failures_do_not_change_with_time():
    found = top(
        all_fail(
            {"rate": 1e-3, "repair_time": "1d"}, {"rate": 1e-3}, {"rate": 1e-3, "mission_time": 4}, mission_time=24
        )
    )
    assert (found.average, found.peak) == close([0.024 / 1.024 * down(1e-3, 24) * down(1e-3, 4)] * 2)
    assert found.sil is None
    assert top(all_fail({"rate": 1e-3, "mission_time": 4})).average is None


def with_causes(value):
    return gdm.Plant.model_validate(
        {
            "causes": {"wear": {"coupling": "make", "strength": 0.4}},
            "types": {
                "pump": {"probability": value(3e-5), "causes": {"wear": {"probability": value(1e-4), "alpha2": 0.1}}}
            },
            "components": {name: {"type": "pump", "couplings": {"make": "M"}} for name in "AB"}
            | {"C": {"probability": value(2e-4)}},
            "influences": {"heat": {"probability": 0.2, "multiplies": {"wear": 2}}},
            "gates": {"T": {"atleast": 2, "of": ["A", "B", "C"]}},
            "top": "T",
        }
    )


@pytest.fixture(scope="module")
def timed():
    return with_causes(lambda rate: {"rate": rate, "test_interval": 500})


def by_moments(figure):
    """The mean of a figure of the plant as it stands at each time, by a rule of another order than the product's."""
    nodes, weights = np.polynomial.legendre.leggauss(5)
    return sum(
        w / 2 * figure(with_causes(lambda rate, x=x: down(rate, 250 * (x + 1))))
        for x, w in zip(nodes, weights, strict=True)
    )


@pytest.mark.parametrize("engine", ["diagram", "network"])
def test_an_observed_failure_points_to_the_late_part_of_the_cycle(timed, engine):
    event = gdm.Event(failed=["A"])

    def chance(plant):
        return top(plant, top="A").probability

    both = by_moments(lambda plant: chance(plant) * float(Truth(plant, event).probability("T")))
    assert gdm.assess(timed, event, engine=engine).systems["T"].probability == close(both / by_moments(chance), 1e-7)


def test_every_analysis_has_the_same_average(timed):
    average = by_moments(lambda plant: top(plant).probability)
    assert top(timed).probability == close(average, 1e-7)
    assert top(timed, engine="sample").probability == close(average, 0.02)
    measures = gdm.importance(timed)
    assert measures.probability == close(average, 1e-7)
    for key, finding in (("raw", "out_of_service"), ("raw_observed", "failed")):
        assessed = gdm.assess(timed, gdm.Event(**{finding: ["C"]}), engine="diagram").systems["T"]
        assert getattr(measures.components["C"], key) == close(assessed.ratio)
    apart = gdm.override(timed, {"B.make": "Other"})
    assert measures.features["wear"]["M"].decoupled == close(average - top(apart).probability, 1e-5)
    assert gdm.diff(timed, apart, engine="diagram").systems["T"].before == close(average, 1e-7)
    assert gdm.sweep(timed, "C.probability.test_interval", values=[500]).parameters[0].outcomes["T"].results == close(
        [average], 1e-7
    )
    assert gdm.uncertainty(timed, samples=10).systems["T"].mean == close(average, 1e-7)
    pair = gdm.override(timed, {"gates.T": {"and": ["A", "B"]}})
    assert gdm.cutsets(timed).cut_sets[0].probability == close(top(pair).probability)
    alpha = by_moments(lambda plant: top(plant, model="alpha").probability)
    assert gdm.compare(timed, engine="diagram").models["alpha"].systems["T"].probability == close(alpha, 1e-7)
    assert "multiplies the average" in gdm.quantify(timed, method="mcub").warnings[0]


def test_fitted_causes_keep_the_average_of_their_group():
    group = {
        "members": ["A", "B", "C"],
        "model": "alpha",
        "factors": "generic",
        "testing": "staggered",
        "probability": MONTHLY,
    }
    data = {"gates": {"T": {"and": ["A", "B", "C"]}}, "top": "T"}
    plain, fitted = (
        gdm.Plant.model_validate(data | {"groups": {"G": group | more}}) for more in ({}, {"causes": "generic"})
    )
    assert top(fitted).average == close(top(plain).average, 0.01)
    found = gdm.assess(fitted, gdm.Event(failed=["A"], causes={"A": {"design": "present"}}), engine="diagram")
    assert found.systems["T"].ratio > 10


def test_an_uncertain_rate_is_drawn_once_for_the_whole_cycle():
    plant = all_fail({"rate": {"uniform": [0, 2e-7]}, "test_interval": 1000}, {"rate": 1e-7, "test_interval": 1000})
    spread = gdm.uncertainty(plant, samples=2000).systems["T"]
    assert (spread.mean, spread.p95) == close((1e-8 / 3, 1.9e-8 / 3), 2e-3)


def test_the_curve_has_the_average_and_the_peak(timed):
    found = gdm.curves(timed)
    area = trapezoid(found.values["T"], found.times)
    assert (area / 500, max(found.values["T"])) == close((top(timed).average, top(timed).peak), 0.02)
    with pytest.raises(gdm.InputError, match="no curve"):
        gdm.curves(gdm.example("two-diesels"))


@pytest.mark.parametrize(
    "command",
    [
        "check",
        "compare",
        "importance",
        "cutsets",
        "reconcile",
        "sweep",
        "report",
        "plot",
        "plot time",
        "plot sharing",
        "plot network",
    ],
)
def test_every_command_takes_such_a_plant(cli, timed, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    gdm.save(timed, "plant.yaml")
    assert gdm.load("plant.yaml") == timed
    outcome = cli(*command.split(), "plant.yaml")
    assert outcome.status == 0, outcome.err


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ({"rate": 1e-5, "first_test": 10}, "Add a test_interval"),
        (MONTHLY | {"mission_time": 24}, "running failure"),
        (MONTHLY | {"test_duration": 800}, "lasts longer"),
        (MONTHLY | {"overhaul_interval": "10y"}, "Give a coverage"),
        (MONTHLY | {"coverage": 90}, "less than or equal to 1"),
        ({"rate": 1e-5, "test_interval": 0}, "greater than 0"),
        ({"over_time": [[5, 0.1], [0, 0.2]]}, "do not rise"),
    ],
)
def test_keys_that_do_not_fit_are_refused(value, words):
    with pytest.raises(ValidationError, match=words):
        all_fail(value)


@pytest.mark.parametrize("seed", range(6))
def test_the_peak_is_the_top_of_the_whole_curve(seed):
    """The curve is solved at every moment, and the peak only at those that can hold it."""
    random = np.random.default_rng(seed)
    laws = [
        {"rate": 1e-4 * random.random(), "test_interval": int(random.choice([200, 300, 600])), "first_test": 100 * n}
        | ({"repair_time": 40} if seed % 2 else {})
        for n in range(1, 5)
    ]
    data = {"components": {name: {"probability": law} for name, law in zip("ABCD", laws, strict=True)}, "top": "T"}
    gates = {"G": {"not": "D"} if seed > 3 else {"and": ["D", "A"]}, "T": {"atleast": 2, "of": ["A", "B", "C", "G"]}}
    found = gdm.curves(gdm.Plant.model_validate(data | {"gates": gates}))
    assert found.systems["T"].peak == close(max(found.values["T"]))
