from pathlib import Path

import pytest

import gdm
from gdm.model.overrides import override
from gdm.model.paths import locate
from gdm.model.resolve import resolve

COOLING = Path(__file__).parents[2] / "plants" / "cooling-water.yaml"


@pytest.fixture
def plant():
    return gdm.load(COOLING)


@pytest.mark.parametrize(
    ("setting", "old", "new"),
    [
        ("causes.MH.features.Team X.strength=0.3", "strength: 0.2", "strength: 0.3"),
        ("Team X.strength = {beta: [2, 8]}", "strength: 0.2", "strength: {beta: [2, 8]}"),
        ("MH.Team X.probability=4e-3", "strength: 0.2, reference: EDG", "probability: 4e-3"),
        ("components.P3.couplings.location=Room Y", "location: Room X", "location: Room Y"),
        ("P3.location=null", ", location: Room X", ""),
        ("P3.location=007", "location: Room X", "location: 007"),
        ("P2.install_procedure=Pump V1.1", "V2.8", "V1.1"),
        ("Pump V1.1.strength=0.5", "strength: 1\n", "strength: 1\n    features: {Pump V1.1: {strength: 0.5}}\n"),
        ("EDG.MH.events.1=4", "154.35, 3.15", "154.35, 4"),
        ("gates.train_1={and: [E1, P1]}", "or: [E1, P1]", "and: [E1, P1]"),
        ("top=train_2", "top: no_cooling", "top: train_2"),
    ],
)
def test_a_setting_is_the_same_as_editing_the_file(plant, tmp_path, setting, old, new):
    (edited := tmp_path / "plant.yaml").write_text(COOLING.read_text().replace(old, new))
    assert override(plant, [setting]) == gdm.load(edited) != plant
    assert plant == gdm.load(COOLING)


@pytest.mark.parametrize("testing", ["staggered", "non-staggered"])
def test_one_number_of_a_component_starts_from_its_types_counts(plant, testing):
    plant = override(plant, {"Pump.testing": testing})
    changed = override(plant, {"P1.MH.probability": 1e-3})
    before, after = (resolve(each).components["P1"].susceptibilities[1] for each in (plant, changed))
    assert after.condition * after.fragility == pytest.approx(1e-3, rel=1e-12, abs=0)
    assert after.strength * after.fragility == pytest.approx(before.strength * before.fragility, rel=1e-12, abs=0)
    assert resolve(changed).components["P2"] == resolve(plant).components["P2"]


@pytest.mark.parametrize("step", [1, -1])
def test_a_setting_may_name_a_feature_that_another_creates(plant, tmp_path, step):
    settings = [
        "E2.maintenance_team=Team Z",
        "P2.maintenance_team=Team Z",
        "causes.MH.features.Team Z.reference=EDG",
        "Team Z.strength=0.3",
    ]
    lines = COOLING.read_text().splitlines(keepends=True)
    text = "".join(line.replace("Team X", "Team Z") if line.startswith(("  E2", "  P2")) else line for line in lines)
    (edited := tmp_path / "plant.yaml").write_text(
        text.replace("      Team X:", "      Team Z: {strength: 0.3, reference: EDG}\n      Team X:")
    )
    assert override(plant, settings[::step]) == gdm.load(edited)


@pytest.mark.parametrize("first", ["P1.type=EDG", "Pump.MH.alpha2=0.05", "Pump.MH.events.1=4", "Pump.demands=5e4"])
@pytest.mark.parametrize("second", ["P1.MH.probability=1e-3", "P1.MH.alpha2=0.04"])
def test_one_number_starts_from_the_others_as_they_are_after_the_other_settings(plant, first, second):
    in_turn = override(override(plant, [first]), [second])
    assert override(plant, [first, second]) == override(plant, [second, first]) == in_turn


def test_names_may_hold_dots_and_equals_signs_and_a_short_form_must_have_one_reading():
    entry = {"probability": 0.1}
    plant = gdm.Plant.model_validate({"types": {"V": entry}, "components": {"V": entry, "a.b=c": entry}, "top": "V"})
    assert override(plant, ["a.b=c.probability=0.2"]).components["a.b=c"].probability == 0.2
    assert locate(plant, "types.V.probability") == ("types", "V", "probability")
    with pytest.raises(gdm.InputError, match=r"can mean types.V.probability and components.V.probability"):
        locate(plant, "V.probability")


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("components.P11.probability=0.1", "Did you mean P1?"),
        ("P1.locaton=Room X", "Did you mean location?"),
        ("P1.location=room x", "Did you mean Room X?"),
        ("causes.MH.features.TeamX.strength=0.1", "Did you mean Team X?"),
        ("Team X.strength=1,5", "cannot be set to 1,5"),
        ("Team X.strength={beta: [1", "cannot be read"),
        ("Team X.strength=[&a 1, *a]", "cannot be read"),
        ("Team X.strength=0.9", "--set:1: Team X: strength 0.9"),
        ("P1.location=", "the value is missing"),
        ("P1.location", "sets nothing"),
        ("P1.probability=null", "nothing to remove"),
        ("EDG.MH.events.2=1", "has no 2"),
        ("include=more.yaml", "has no include"),
    ],
)
def test_a_slip_is_refused(cli, setting, words):
    outcome = cli("cutsets", COOLING, "--set", setting)
    assert outcome.status == 2
    assert words in outcome.err


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (["P1.location=Rom Y"], "Rom Y is a new location, which P1 shares with nothing"),
        (["MH.strength=0.1"], "does not apply to Team X"),
        (["gates.train1={or: [E1]}"], "is a new entry. Did you mean train_1?"),
        ([f"{name}.location=Hall {name}" for name in ("E1", "E2", "P1", "P2")], "no component has Room Y any more"),
    ],
)
def test_what_may_be_a_slip_is_a_warning(plant, settings, words):
    assert words in " ".join(resolve(override(plant, settings)).warnings)
