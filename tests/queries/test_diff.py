from pathlib import Path

import pytest

import gdm
from gdm.model.overrides import override
from gdm.queries.diff import diff
from tests.brute_force import Truth

DIESELS = Path(__file__).parents[2] / "plants" / "two-diesels.yaml"


def close(value):
    return pytest.approx(value, rel=1e-9, abs=0)


@pytest.mark.parametrize("event", [None, gdm.Event(failed=["A"])])
def test_the_effect_of_a_move_agrees_with_brute_force(event):
    before = gdm.load(DIESELS)
    after = override(before, ["B.maintenance_team=Team Z"])
    result = diff(before, after, event, engine="diagram")
    old, new = (Truth(each, event).probability("no_power") for each in (before, after))
    effect = result.systems["no_power"]
    assert (effect.before, effect.after, effect.difference, effect.ratio) == close((old, new, new - old, new / old))
    assert [(each.path, each.before, each.after) for each in result.changes] == [
        ("components.B.couplings.maintenance_team", "Team X", "Team Z")
    ]


def test_new_entries_and_tops_are_shown_and_the_order_of_inputs_is_not():
    before = gdm.load(DIESELS)
    settings = ["gates.no_power.and=[B, A]", "gates.any={or: [A, B]}", "top=[no_power, any]", "Team X.lethal=0"]
    result = diff(before, override(before, settings), engine="diagram")
    assert [each.path for each in result.changes] == ["causes.MH.features.Team X", "gates.any", "top"]
    assert (result.systems["any"].before, result.systems["no_power"].difference) == (None, 0)


def test_a_rise_from_nothing_is_infinite(cli, tmp_path):
    for name, value in (("a", 0), ("b", 0.1)):
        (tmp_path / f"{name}.yaml").write_text(f"components: {{V: {{probability: {value}}}}}\ntop: V\n")
    assert cli("diff", tmp_path / "a.yaml", tmp_path / "b.yaml", "--json").json["systems"]["V"]["ratio"] == "inf"
    assert "infinite" in cli("diff", tmp_path / "a.yaml", "--set", "V.probability=0.1").out


def test_the_command_needs_something_to_compare(cli):
    assert cli("diff", DIESELS).status == 2
    assert "Nothing." in cli("diff", DIESELS, DIESELS, "--engine", "diagram").out
