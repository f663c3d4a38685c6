"""The sampler, against the exact engine."""

import statistics
from pathlib import Path

import pytest

import gdm
from gdm.engines.base import Z95, Kind, Options
from gdm.engines.choice import solve
from gdm.queries.question import pose
from tests.random_plants import random_event, random_plant

TRAINS = Path(__file__).parents[1] / "data" / "bench" / "trains-30.yaml"
EVIDENCE = gdm.Event(
    failed=["F0_pump0_0", "DC_battery0_1"],
    causes={"F0_pump0_0": {"maintenance": {"odds": [80, 20]}}},
    tested=["F0_pump0_1"],
)


def sampled(question, seed, precision=0.01):
    return solve(*question[:3], Options("sample", seed, precision)).answers


@pytest.mark.parametrize("event", [None, EVIDENCE], ids=["baseline", "evidence"])
def test_the_interval_covers_the_exact_value_95_times_in_100(event):
    question = pose(gdm.load(TRAINS), event)
    exact = solve(*question[:3], Options("diagram")).answers["damage"].value
    values = [sampled(question, seed, 0.1)["damage"] for seed in range(40)]
    covered = sum(each.low <= exact <= each.high for each in values)
    assert covered >= 34  # 38 are expected, with a standard deviation of 1.4
    errors = [(each.value - exact) / ((each.high - each.low) / 2 / Z95) for each in values]
    assert 0.6 < statistics.pstdev(errors, 0) < 1.4


@pytest.mark.parametrize("seed", range(60))
def test_every_kind_of_gate_and_evidence(seed):
    plant = random_plant(seed, components=8, causes=3)
    question = pose(plant, random_event(seed, plant))
    try:
        exact = solve(*question[:3], Options("diagram")).answers
    except gdm.ImpossibleEvidenceError:
        with pytest.raises(gdm.ImpossibleEvidenceError):
            sampled(question, seed)
        return
    for top, (probability, kind, low, high) in sampled(question, seed).items():
        if kind == Kind.BOUNDED:
            assert low <= exact[top].value <= high
            continue
        relative = 4 * max(probability - low, high - probability) / Z95 / probability if probability else 0
        assert probability == pytest.approx(exact[top].value, rel=relative + 1e-9, abs=0)
        assert relative <= 4 / Z95 * 0.0101


def test_a_failure_that_needs_several_rare_conditions_is_found():
    rooms = {f"R{index}": {"probability": 1e-7} for index in range(3)}
    data = {"causes": {"heat": {"condition": 1e-7, "fragility": 0.5}}}
    components = {f"{room}{twin}": data | {"couplings": {"room": room}} for room in rooms for twin in "ab"}
    plant = gdm.Plant(
        causes={"heat": {"coupling": "room", "features": rooms}},
        components=components,
        gates={"all": {"and": list(components)}},
        top="all",
    )
    top = gdm.quantify(plant, engine="sample").systems["all"]
    assert top.probability == pytest.approx((1e-7 * 0.25) ** 3, rel=0.02, abs=0)


def test_the_seed_fixes_the_result():
    question = pose(gdm.load(TRAINS))
    assert sampled(question, 1, 0.05) == sampled(question, 1, 0.05) != sampled(question, 2, 0.05)


def test_a_sampled_result_says_so(cli):
    arguments = "quantify", TRAINS, "--engine", "sample", "--precision", "2%", "--seed", 7
    assert "NOT EXACT: sampled, with seed 7" in cli(*arguments).out
    top = cli(*arguments, "--json").json["systems"]["damage"]
    assert top["exact"] is False
    assert 0.98 <= top["interval"][0] / top["probability"] < 1 < top["interval"][1] / top["probability"] <= 1.02
