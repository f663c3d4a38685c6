"""`gdm compare`. The figures of the cooling water plant are O'Connor's (2013), solved exactly."""

import csv
import io
from pathlib import Path

import pytest

from gdm.errors import ImpossibleEvidenceError
from gdm.formats.load import load
from gdm.queries.assess import assess
from gdm.queries.compare import compare
from gdm.schema.plant import Plant
from tests.brute_force import Truth
from tests.random_plants import random_event, random_plant

PLANTS = Path(__file__).parents[2] / "plants"
COOLING = PLANTS / "cooling-water.yaml"
PAIRS = "groups: {generators: {members: [E1, E2]}, pumps: {members: [P1, P2]}}\n"


def close(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


@pytest.fixture
def paired(tmp_path):
    (tmp_path / "plant.yaml").write_text(COOLING.read_text(encoding="utf-8") + PAIRS, encoding="utf-8")
    return tmp_path / "plant.yaml"


def test_the_published_comparison(cli, paired):
    models = cli("compare", paired, "--failed", "P1", "--cause", "P1=MH", "--json").json["models"]
    assert list(models) == ["independent", "beta", "alpha", "pafm", "gdm"]
    figures = {kind: each["systems"]["no_cooling"] for kind, each in models.items()}
    assert figures["independent"]["baseline"] == close(4.819972e-5, 1e-6)
    for kind, baseline, probability in [
        ("beta", 1.666891e-4, 6.084223e-3),
        ("alpha", 1.666891e-4, 6.084223e-3),
        ("pafm", 1.66682e-4, 6.0641e-3),
        ("gdm", 2.151686e-4, 0.0526511),
    ]:
        assert (figures[kind]["baseline"], figures[kind]["probability"]) == close((baseline, probability), 1e-4)
        assert figures[kind]["relative"] == close(probability / 0.0526511, 1e-4)
    assert models["alpha"]["groups"] == {"generators": ["E1", "E2"], "pumps": ["P1", "P2"]}
    assert [kind for kind, each in models.items() if each["ignored"]] == ["independent", "beta", "alpha"]


def test_unseen_dependences_are_named_with_their_parts(paired):
    models = compare(load(paired), engine="diagram").models
    unseen = {kind: {str(each): each.parts for each in result.unseen} for kind, result in models.items()}
    across_types = dict.fromkeys(("Team X (MH)", "Room Y (EE)"), (("E1", "E2"), ("P1", "P2")))
    assert unseen["pafm"] == across_types
    assert unseen["alpha"] == {**across_types, "Pump V1.1 (IP)": (("P1",), ("P3",))}
    assert set(unseen["independent"]) == {*unseen["alpha"], "EDG (IP)"}
    assert unseen["gdm"] == {}


def test_the_tables(cli):
    outcome = cli("compare", COOLING, "--failed", "P1", "--cause", "P1=MH:70/30", "--tested", "P3")
    text = " ".join(outcome.out.split())
    assert "Room Y (EE) beta, alpha and pafm E1, E2 | P1, P2" in text
    assert "70 to 30 independent, beta, alpha and pafm" in text
    assert "Without credit for success" in text
    assert "credit for a success" in outcome.err
    assert "rho = 0.5" in outcome.err


def test_csv_with_an_override_and_chosen_models(cli):
    arguments = ("--model", "partial-alpha", "--set", "P1.location=Room X", "--set", "P1.maintenance_team=Team Y")
    rows = list(
        csv.reader(
            io.StringIO(
                cli(
                    "compare", COOLING, *arguments, "--set", "MH.strength=0.2", "--set", "EE.strength=0.8", "--csv", "-"
                ).out
            )
        )
    )
    assert [row[1] for row in rows[1:4]] == ["Model", "pafm", "gdm"]
    assert ["Pump/Room X (EE)", "pafm", "P1 and P3"] in rows


def test_a_model_that_cannot_be_solved_is_reported_and_the_rest_are_given(cli, tmp_path):
    (tmp_path / "plant.yaml").write_text("components: {A: {probability: 0.1}}\ntop: A\n")
    models = cli("compare", tmp_path / "plant.yaml", "--json").json["models"]
    assert "no like components" in models["alpha"]["refused"]
    assert models["alpha"]["systems"] == {}
    assert models["independent"]["systems"]["A"]["probability"] == close(0.1)
    assert "Models that could not be solved" in cli("compare", tmp_path / "plant.yaml").out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(("--model", "betta"), "Did you mean beta?"), (("--failed", "P9"), "P9"), (("--top", "cooling"), "no_cooling")],
)
def test_bad_input_is_refused_outright(cli, arguments, words):
    outcome = cli("compare", COOLING, *arguments)
    assert (outcome.status, words in outcome.err) == (2, True)


def test_sampled_results_say_so(cli):
    arguments = ("compare", COOLING, "--model", "independent", "--engine", "sample", "--seed", "3")
    assert "NOT EXACT" in cli(*arguments).out
    figure = cli(*arguments, "--json").json["models"]["gdm"]["systems"]["no_cooling"]
    assert not figure["exact"]
    assert figure["interval"] == close([2.151686e-4] * 2, 0.03)


@pytest.mark.parametrize("seed", range(25))
def test_random_plants_agree_with_assess_on_the_other_exact_engine(seed):
    data = random_plant(seed, extremes=False).model_dump(exclude_defaults=True, by_alias=True)
    components = {name: {**entry, "type": "T"} for name, entry in data["components"].items()}
    plant = Plant.model_validate({**data, "types": {"T": {}}, "components": components})
    event = random_event(seed, plant)
    truth = Truth(plant, event)
    if not truth.possible:
        with pytest.raises(ImpossibleEvidenceError):
            compare(plant, event)
        return
    models = compare(plant, event, engine="diagram").models
    for name, figure in models.pop("gdm").systems.items():
        assert figure.probability == close(float(truth.exact(name)))
    for kind, result in models.items():
        if not result.refused:
            other = assess(plant, event, model=kind, engine="network").systems
            for name, figure in result.systems.items():
                assert (figure.probability, figure.baseline) == close((other[name].probability, other[name].baseline))
