"""Programs written against a release keep working, and files stored with one keep opening.

The files beside this one are added to, and never edited, unless a result in them was wrong.
"""

import json
from pathlib import Path

import pytest
import yaml

import gdm
from tests.compatibility.surface import surface

FOLDER = Path(__file__).parent
STORED = FOLDER / "format-1"
RESULTS = {
    "check": gdm.Check,
    "quantify": gdm.Quantification,
    "assess": gdm.Assessment,
    "importance": gdm.Importance,
    "cutsets": gdm.CutSets,
}
WORDS = {"warnings", "evidence", "engine", "confirmed_by"}
"""Keys that must stay, but whose text may change."""


def breaks(released, now):
    """What is gone or has moved, and what must be given now but need not have been."""
    found = [name for name in released if name not in now]
    for name in released.keys() & now.keys():
        kept = {each.rstrip("!") for each in now[name]}
        found += [f"{name}: {each}" for each in released[name] if each.rstrip("!") not in kept]
        found += [f"{name}: {each}" for each in now[name] if each.endswith("!") and each not in released[name]]
    return found


def test_nothing_released_is_broken_and_all_that_is_public_is_pinned():
    released, now = yaml.safe_load((FOLDER / "surface.yaml").read_text("utf-8")), surface()
    assert breaks(released, now) == []
    assert breaks(now, released) == [], "add these to surface.yaml"


def test_a_break_would_be_noticed():
    released = {"f": ["a@0!", "b"]}
    assert breaks(released, {"f": ["a@0", "b", "c"], "g": []}) == []
    for now in ({}, {"f": ["a@0!"]}, {"f": ["a@1!", "b"]}, {"f": ["a@0!", "b!"]}, {"f": ["a@0!", "b", "c!"]}):
        assert breaks(released, now)


def assert_holds(now, stored):
    """Every stored key is still there, with its value."""
    if isinstance(stored, dict):
        assert stored.keys() <= now.keys()
        for key in stored.keys() - WORDS:
            assert_holds(now[key], stored[key])
    elif isinstance(stored, list):
        for pair in zip(now, stored, strict=True):
            assert_holds(*pair)
    else:
        assert now == (pytest.approx(stored, rel=1e-9, abs=0) if isinstance(stored, float) else stored)


@pytest.mark.parametrize("command", RESULTS)
def test_the_stored_plant_and_event_give_the_stored_results(cli, command):
    event = ["--event", STORED / "event.yaml", "--engine", "diagram"] * (command == "assess")
    stored = json.loads((STORED / f"{command}.json").read_text("utf-8"))
    assert_holds(cli(command, STORED / "plant.yaml", *event, "--json").json, stored)


@pytest.mark.parametrize("command", RESULTS)
def test_a_stored_result_opens_whole(command):
    text = (STORED / f"{command}.json").read_text("utf-8")
    assert_holds(json.loads(RESULTS[command].model_validate_json(text).model_dump_json()), json.loads(text))


@pytest.mark.parametrize(("name", "reader"), [("plant", gdm.load), ("event", gdm.load_event)])
def test_a_stored_file_opens_whole(name, reader):
    text = (STORED / f"{name}.yaml").read_text("utf-8").replace("1e-", "1.0e-")  # as YAML 1.1 wants its numbers
    data = yaml.safe_load(text)
    if name == "plant":
        data["top"] = [data["top"]]
    assert_holds(reader(STORED / f"{name}.yaml").model_dump(mode="json"), data)
