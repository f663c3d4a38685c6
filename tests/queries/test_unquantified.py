"""A component without a probability leaves the logic usable, and never lends a number to a result."""

import pytest

import gdm
from gdm.errors import InputError

TEXT = """
components:
  A: {unquantified: true}
  B: {probability: 0.1}
  C: {probability: 0.2}
gates:
  both: {and: [A, B]}
  open: {or: [both, C]}
  known: {and: [B, C]}
initiators:
  trip:
    frequency: 3
    sequences:
      s1: {failed: [known], end_state: loss}
      s2: {failed: [both], succeeded: [C], end_state: loss}
      s3: {failed: [both], set: {A: true}, end_state: leak}
top: [open, known, leak]
"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "plant.yaml").write_text(TEXT, encoding="utf-8")
    return tmp_path / "plant.yaml"


def test_the_other_targets_are_answered_and_no_end_state_is_summed_in_part(cli, path):
    result = cli("quantify", path, "--json").json
    assert list(result["systems"]) == ["leak", "known"]
    assert result["systems"]["known"]["probability"] == pytest.approx(0.02, rel=1e-12, abs=0)
    assert result["systems"]["leak"]["frequency"] == pytest.approx(0.3, rel=1e-12, abs=0)
    assert list(result["end_states"]) == ["leak"]
    assert "no result for open, loss and trip/s2" in result["warnings"][-1]


@pytest.mark.parametrize(
    "command",
    [
        "quantify --top open",
        "quantify --top loss",
        "quantify --top A",
        "quantify --top open --engine network",
        "quantify --top open --engine sample",
        "quantify --top open --model independent",
        "assess --failed B --top open",
        "assess --failed B --exposure 72h",
        "importance --top open",
        "uncertainty --top open",
        "cutsets --top open --cutoff 1e-9",
    ],
)
def test_a_figure_that_needs_the_number_is_refused(cli, path, command):
    name, *options = command.split()
    outcome = cli(name, path, *options)
    assert outcome.status == 2
    assert "plant.yaml:3: A has no probability" in outcome.err


def test_no_result_shows_a_number_for_it(path):
    plant = gdm.load(path)
    assert list(gdm.check(plant).probabilities) == ["B", "C"]
    assert list(gdm.assess(plant, gdm.Event(failed=["B"])).components) == ["B", "C"]
    with pytest.raises(InputError, match="A has no probability"):
        gdm.compile_network(plant)


def test_the_cut_sets_come_smallest_first(cli, path):
    found = cli("cutsets", path, "--top", "open", "--json").json["cut_sets"]
    assert [(each["components"], each["probability"]) for each in found] == [(["C"], None), (["A", "B"], None)]
    table = cli("cutsets", path, "--top", "open").out
    assert "A, B" in table
    assert "Probability" not in table


def test_the_picture_has_no_figure_for_it(path):
    texts = [each.get_text() for each in gdm.plot_dependencies(gdm.load(path), top="open").axes[0].texts]
    assert {"A", "no probability", "AND", "OR"} <= set(texts)


def test_a_probability_that_is_given_later_counts(cli, path):
    result = cli("quantify", path, "--set", "components.A.probability=0.5", "--json").json
    assert result["systems"]["open"]["probability"] == pytest.approx(1 - 0.95 * 0.8, rel=1e-12, abs=0)
    assert not result["warnings"]
