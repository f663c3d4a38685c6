"""Sequences, initiators and end states as targets of every command, and what their results lead with."""

from pathlib import Path

import pytest

ONLY_A_TREE = Path(__file__).parents[1] / "data" / "event-tree-only.yaml"
REACTOR = "plants/small-reactor.yaml"
TARGETS = pytest.mark.parametrize("top", ["trip/melt", "trip", "CD", None])
"""Each is 0.1 a year, times 0.01 for A, times 0.02 for B."""


def close(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


@pytest.fixture
def ask(cli):
    return lambda command, top, *more: cli(command, ONLY_A_TREE, *(["--top", top] if top else []), *more, "--json").json


@TARGETS
def test_quantify_assess_and_compare(ask, top):
    found = ask("quantify", top)["systems"][top or "CD"]
    assert (found["frequency"], found["probability"]) == (close(2e-5), None)
    found = ask("assess", top, "--failed", "A")["systems"][top or "CD"]
    assert (found["frequency"], found["baseline"], found["ratio"]) == (close(2e-3), close(2e-5), close(100))
    assert ask("compare", top)["models"]["independent"]["systems"][top or "CD"]["frequency"] == close(2e-5)


@TARGETS
def test_importance_and_cut_sets(ask, top):
    found = ask("importance", top)
    assert (found["frequency"], found["components"]["A"]["birnbaum"]) == (close(2e-5), close(2e-3))
    (found,) = ask("cutsets", top)["cut_sets"]
    assert (found["components"], found["initiator"], found["frequency"]) == (["A", "B"], "trip", close(2e-5))


@TARGETS
def test_uncertainty_sweep_and_diff(ask, top):
    uncertain = "--set", "A.probability={uniform: [0.01, 0.03]}", "--samples", 1000
    found = ask("uncertainty", top, *uncertain)["systems"][top or "CD"]
    assert (found["mean"], found["p95"]) == (close(4e-5, 1e-3), close(5.8e-5, 2e-3))
    found = ask("diff", top, "--set", "A.probability=0.03")["systems"][top or "CD"]
    assert (found["before"], found["after"]) == (close(2e-5), close(6e-5))
    found = ask("sweep", top, "--parameter", "A.probability", "--values", "0.02,0.04")
    assert found["parameters"][0]["outcomes"][top or "CD"]["results"] == [close(4e-5), close(8e-5)]


def test_the_rise_over_an_exposure_time_has_a_distribution(ask):
    options = "--set", "B.probability={uniform: [0.01, 0.03]}", "--failed", "A", "--exposure", "876h", "--samples", 1000
    found = ask("uncertainty", None, *options)["end_state_increase"]["CD"]
    assert (found["mean"], found["p05"]) == (close(0.01 * 0.99 * 0.02, 1e-3), close(0.01 * 0.99 * 0.011, 5e-3))


def test_an_event_file_holds_the_exposure_and_the_initiator_and_flags_replace_them(ask, tmp_path):
    (event := tmp_path / "event.yaml").write_text("failed: [A]\nexposure: 73d\ninitiator: trip\n")
    found = ask("assess", None, "--event", event)
    assert found["end_state_increase"]["CD"] == close(0.2 * (2e-3 - 2e-5))
    assert found["end_states_given_initiator"]["CD"] == close(0.02)
    assert ask("assess", None, "--event", event, "--exposure", "1d")["exposure"] == 24


def test_an_exposure_without_an_event_tree_says_what_is_needed(cli):
    outcome = cli("assess", "plants/two-diesels.yaml", "--failed", "A", "--exposure", "3d")
    assert outcome.status == 2
    assert "no event tree" in outcome.err
    assert "initiators: {" in outcome.err


@pytest.mark.parametrize(
    ("options", "first"), [([], "(CDF)"), (["--exposure", "14d"], "(ΔCDP)"), (["--initiator", "fire"], "(CCDP)")]
)
def test_results_lead_with_what_is_decided_on(cli, options, first):
    tables = cli("assess", REACTOR, "--failed", "PUMP-B", "--engine", "diagram", *options).out.split("\n\n")
    assert first in tables[1].splitlines()[0]


def test_all_gives_the_rest(cli):
    command = "quantify", "plants/auxiliary-feedwater.yaml", "--engine", "diagram"
    assert "short_blackout" not in cli(*command).out
    assert "short_blackout" in cli(*command, "--all").out


def test_shares_sum_to_one(cli):
    found = cli("quantify", REACTOR, "--engine", "diagram", "--json").json
    assert sum(each["end_states"]["core_damage"]["share"] for each in found["initiators"].values()) == close(1)
    assert sum(each["share"] for tree in found["sequences"].values() for each in tree.values()) == close(1)


def test_a_label_stands_for_a_name_unless_two_have_it(cli):
    common = "assess", REACTOR, "--engine", "diagram", "--json"
    named = cli(*common, "--failed", "DG-A", "--top", "no_cooling", "--initiator", "fire").json
    labelled = cli(
        *common, "--failed", "Diesel A", "--top", "Both cooling trains fail", "--initiator", "Fire in room A"
    )
    assert labelled.json | {"event": None} == named | {"event": None}
    twice = cli(*common, "--failed", "Diesel A", "--set", "DG-B.label=Diesel A")
    assert twice.status == 2
    assert "DG-A" in twice.err
    assert "DG-B" in twice.err
