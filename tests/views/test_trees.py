"""Drawings of fault trees and event trees, and what a default picture keeps."""

from itertools import combinations

import pytest
from matplotlib.text import Text

import gdm
from gdm.queries.question import pose
from gdm.views.drawings.event_tree import event_tree
from gdm.views.drawings.fault_tree import FaultTree


def texts(figure):
    return [each.get_text() for each in figure.findobj(Text)]


def overlap(first, second):
    across = first.x < second.x + second.width and second.x < first.x + first.width
    return across and first.y < second.y + second.height and second.y < first.y + first.height


@pytest.mark.parametrize("name", ["auxiliary-feedwater", "data-centre", "small-reactor"])
def test_an_unfolded_fault_tree_has_every_event_and_no_box_covers_another(name):
    model = pose(gdm.example(name)).model
    for root in (*model.tops, *(each.gate for each in model.sequences)):
        tree = FaultTree(model, root, ())
        nodes = tree.drawing(tree.everything()).nodes
        assert not [pair for pair in combinations(nodes, 2) if overlap(*pair)]
        below = {each for each in model.below((root,)) if each in model.components and each not in model.stand_ins}
        assert below <= {node.id for node in nodes}


def test_an_event_tree_has_a_row_for_each_sequence_and_success_above_failure():
    model = pose(gdm.example("small-reactor")).model
    own = [each for each in model.sequences if each.initiator == "grid"]
    rows = {node.name: node.y for node in event_tree(model, own).nodes if node.kind == "sequence"}
    assert set(rows) == {each.name for each in own}
    assert rows["dry"] < rows["recovered_too_late"] < rows["long_blackout"]


def test_the_pictures_give_the_figures_before_and_after():
    """Those of O'Connor (2013), example 2; and 0.1 × 0.01 × 0.02 against 0.1 × 0.02."""
    assert "2.15e-4 → 3.81e-2" in texts(gdm.plot_fault_tree(gdm.example("cooling-water"), gdm.Event(failed=["P1"])))
    assert "2.00e-5 → 2.00e-3" in texts(gdm.plot_event_tree(with_flags(), gdm.Event(failed=["A"])))


def with_flags():
    components = {"A": 0.01, "B": 0.02} | {f"flag{number}": 1 for number in range(20)}
    data = {
        "components": {name: {"probability": each} for name, each in components.items()},
        "gates": {"both": {"and": ["A", "B"]}},
        "initiators": {"trip": {"frequency": 0.1, "sequences": {"melt": {"failed": ["both"], "end_state": "CD"}}}},
    }
    return gdm.Plant.model_validate(data)


def test_the_default_picture_shows_what_drives_the_result_and_no_unused_flag():
    shown = texts(gdm.plot_dependencies(with_flags()))
    assert {"A", "B"} <= {each.split()[0] for each in shown if each}
    assert not [each for each in shown if each.startswith("flag")]


def test_a_plant_without_event_trees_has_none_to_draw(cli, plants, tmp_path):
    outcome = cli("plot", "event-tree", plants / "cooling-water.yaml", "-o", tmp_path / "tree.svg")
    assert (outcome.status, list(tmp_path.iterdir())) == (2, [])
