from pathlib import Path

import pytest

import gdm
from gdm.model.overrides import override
from gdm.queries.sweep import sweep
from tests.brute_force import Truth

COOLING = Path(__file__).parents[2] / "plants" / "cooling-water.yaml"
TEAM = "causes.MH.features.Team X.strength"


def close(value):
    return pytest.approx(value, rel=1e-9, abs=0)


def pair(**feature):
    return gdm.Plant.model_validate(
        {
            "causes": {"heat": {"coupling": "room", "features": {"R": feature}}},
            "types": {"T": {"causes": {"heat": {"probability": 1e-3, "alpha2": 0.05}}}},
            "components": {name: {"type": "T", "couplings": {"room": "R"}} for name in "AB"},
            "gates": {"both": {"and": ["A", "B"]}},
            "top": "both",
        }
    )


def both_fail(strength, total=1e-3, alpha2=0.05):
    shared, fragility = total * strength**2 / alpha2, alpha2 / strength
    return shared * fragility**2 + (total * (1 - strength)) ** 2 / (1 - shared)


def test_a_strength_runs_over_its_feasible_range():
    (swept,) = sweep(pair(strength=0.3)).parameters
    assert (swept.values[0], swept.values[-1], swept.value) == close((0.05, 1, 0.3))
    assert 0.3 in swept.values
    assert swept.outcomes["both"].results == close([both_fail(each) for each in swept.values])
    assert swept.outcomes["both"].highest_at == close(0.05)
    assert swept.swing == close((both_fail(0.05) - both_fail(1)) / both_fail(0.3))


def test_a_feature_that_states_its_probability_has_that_swept():
    (swept,) = sweep(pair(probability=1e-3)).parameters
    assert swept.parameter == "causes.heat.features.R.probability"
    assert (swept.values[0], swept.values[-1]) == close((5e-5, 0.02))
    assert swept.outcomes["both"].lowest == close(both_fail(1))


def test_the_strengths_of_cooling_water_are_ranked_with_no_point_left_out():
    result = sweep(gdm.load(COOLING))
    assert [each.parameter.split(".", 3)[3] for each in result.parameters] == [
        f"{feature}.strength" for feature in ("Team X", "Room Y", "EDG", "Pump V1.1")
    ]
    assert result.warnings == ()


def test_a_sweep_under_an_event_agrees_with_brute_force():
    plant, event = gdm.example("two-diesels"), gdm.Event(failed=["A"], causes={"A": {"MH": "present"}})
    (swept,) = sweep(plant, "EDG.MH.alpha2", event, low=0.01, high=0.05, points=3).parameters
    assert (swept.value, *swept.values) == close((0.02, 0.01, 0.03, 0.05))
    plants = [override(plant, {"EDG.MH": {"probability": 2.7e-3, "alpha2": each}}) for each in swept.values]
    assert swept.outcomes["no_power"].results == close([Truth(each, event).probability("no_power") for each in plants])


def test_an_end_state_follows_its_frequency_over_two_decades():
    tree = {"frequency": 0.5, "sequences": {"s": {"failed": ["both"], "end_state": "damage"}}}
    result = sweep(override(pair(strength=1), {"initiators.trip": tree}), "trip.frequency", points=3)
    assert result.per_year == ("damage",)
    assert result.parameters[0].outcomes["damage"].results == close([5e-5 * each for each in (0.05, 0.5, 5)])


def test_the_command_leaves_out_infeasible_values_and_says_so(cli):
    outcome = cli("sweep", COOLING, "Team X.strength", "--values", "0.2,0.4,0.9", "--json")
    assert [(each["parameter"], each["values"]) for each in outcome.json["parameters"]] == [(TEAM, [0.2, 0.4])]
    assert "leaves out 0.9" in outcome.err
    assert cli("sweep", COOLING, TEAM, "--points", 4, "--csv", "-").out.splitlines()[0] == f"{TEAM},no_cooling"
    assert "What moves no_cooling, now 2.152e-4" in cli("sweep", COOLING, "--points", 2).out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([TEAM, "--values", "0.9"], "use a strength from 0.02 to 0.417"),
        ([TEAM, "--values", "a"], "cannot be read"),
        ([TEAM, "--values", "2"], "cannot be set to 2"),
        ([TEAM, "--from", 0.3, "--to", 0.1], "lower end first"),
        ([TEAM, "--from", 0, "--log"], "cannot start at 0"),
        ([TEAM, "--from", "nan"], "not a finite number"),
        ([TEAM, "--points", 1], "two or more"),
        (["--from", 0.1], "no parameter"),
        (["P1.location"], "is not a number"),
        (["P1.probability"], "no value to sweep around"),
        (["Team X.strenght"], "Did you mean strength?"),
    ],
)
def test_a_bad_request_is_refused(cli, arguments, words):
    outcome = cli("sweep", COOLING, *arguments)
    assert outcome.status == 2
    assert words in outcome.err
