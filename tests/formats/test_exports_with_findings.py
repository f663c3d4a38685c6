"""Exported files, solved by SCRAM, by pyAgrum and by reading them back, against the assessment."""

import pytest

import gdm
from tests.random_plants import random_event, random_plant
from tests.scram import PRECISION, scram


def figures(result):
    return {name: each.value for name, each in result.systems.items()} | (result.end_states or {})


def read_back(made, tmp_path):
    (path := tmp_path / f"model.{'ftp' if made.to == 'ftrex' else 'xml'}").write_text(made.text, "utf-8")
    return path, figures(gdm.quantify(gdm.load(path), engine="diagram"))


@pytest.mark.parametrize("to", ["ftrex", "openpsa"])
@pytest.mark.parametrize("seed", range(25))
def test_a_file_gives_the_assessed_probability(seed, to, tmp_path):
    plant = random_plant(seed, extremes=False)
    event = random_event(seed, plant)
    try:
        wanted = figures(gdm.assess(plant, event, engine="diagram"))
    except gdm.InputError as error:
        with pytest.raises(type(error)):
            gdm.export(plant, to, event=event)
        return
    found = read_back(gdm.export(plant, to, event=event), tmp_path)[1]
    assert [found.get(name, found.get(f"top_{name}")) for name in wanted] == pytest.approx(
        list(wanted.values()), rel=1e-9, abs=0
    )


@pytest.mark.parametrize(
    ("name", "findings", "top"),
    [
        ("cooling-water", {"failed": ["P1"], "causes": {"P1": {"MH": "present"}}}, "no_cooling"),
        ("safety-loop", {}, "valves"),
        ("safety-loop", {"failed": ["XV1"]}, "valves"),
    ],
)
def test_other_programs_agree(name, findings, top, tmp_path):
    import pyagrum

    plant, event = gdm.example(name), gdm.Event(**findings)
    wanted = gdm.assess(plant, event, engine="diagram").systems[top].value
    (file := tmp_path / "model.xdsl").write_text(gdm.export(plant, "xdsl", event=event, top=top).text, "utf-8")
    inference = pyagrum.LazyPropagation(pyagrum.loadBN(str(file)))
    inference.addTarget(top)
    assert inference.posterior(top)[1] == pytest.approx(wanted, rel=1e-9, abs=0)
    path, _ = read_back(gdm.export(plant, "openpsa", event=event, top=top), tmp_path)
    assert scram(path)[top] == pytest.approx(wanted, rel=PRECISION, abs=0)


@pytest.mark.parametrize("findings", [{}, {"failed": ["PUMP-A"], "out_of_service": ["OPERATOR"]}])
def test_event_trees_go_to_ftrex_with_their_initiators(findings, tmp_path):
    plant, event = gdm.example("small-reactor"), gdm.Event(**findings)
    wanted = gdm.assess(plant, event, engine="diagram")
    found = read_back(gdm.export(plant, "ftrex", event=event), tmp_path)[1]
    assert found["core_damage"] == pytest.approx(wanted.end_states["core_damage"], rel=1e-9, abs=0)
    assert found["grid-dry"] == pytest.approx(wanted.sequences["grid"]["dry"].frequency, rel=1e-9, abs=0)


def test_names_that_ftrex_cannot_hold_are_changed_and_listed(tmp_path):
    names = ["Pompe à eau", "-minus", "12", "IMPORT", "x" * 40, "x" * 41, "a", "A", "*"]
    data = {"components": {name: {"probability": 0.5} for name in names}, "gates": {"T": {"and": names}}, "top": "T"}
    made = gdm.export(gdm.Plant.model_validate(data), "ftrex")
    assert read_back(made, tmp_path)[1] == pytest.approx({"T": 0.5**9}, rel=1e-12, abs=0)
    assert len(made.identifiers) == 8
    assert max(map(len, made.identifiers.values())) == 32
