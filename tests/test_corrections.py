"""Inputs on which a result is easily too low or misleading, each with its right value. docs/upgrading.md lists them."""

import math
import os
import subprocess
import sys
from pathlib import Path

import pytest

CASES = Path(__file__).parent / "data" / "cases"
LOG = "--demands", 59500, "--testing", "staggered", "--weight", "Fleet=0.1"


def close(value, rel=1e-4):
    return pytest.approx(value, rel=rel, abs=0)


def only(result):
    (estimate,) = result["systems"].values()
    return estimate["probability"]


@pytest.mark.parametrize(
    ("name", "options", "right"),
    [
        ("sampler-large.yaml", (), 1e-9 + 60 * 0.12**10),
        ("sampler-small.yaml", ("--engine", "sample"), 6.767e-9),
    ],
)
def test_the_sampler_finds_every_route(cli, name, options, right):
    result = cli("quantify", CASES / name, *options, "--json").json
    assert only(result) == close(right, 0.01)


@pytest.mark.parametrize(
    ("name", "right"),
    [
        ("unit-time-years.xml", -math.expm1(-2e-6 * 8760)),
        ("unit-per-year.xml", -math.expm1(-1e-3)),
        ("xfta-root.xml", 0.02),
        ("xfta-dialect.xml", 0.01677),
        ("alpha-rounded.xml", 9.62161e-5),
    ],
)
def test_open_psa_as_people_write_it(cli, name, right):
    assert only(cli("quantify", CASES / name, "--json").json) == close(right, 3e-4)


@pytest.mark.parametrize("engine", ["network", "diagram"])
@pytest.mark.parametrize(("finding", "right"), [("responsible", 0.09138), ("absent", 8.573e-10)])
def test_a_lethal_shock_is_its_cause(cli, engine, finding, right):
    findings = "--failed", "A", "--cause", f"A=flood:{finding}"
    assert only(cli("assess", CASES / "lethal-cause.yaml", *findings, "--engine", engine, "--json").json) == close(
        right
    )


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("four-counts.yaml", "2.43e-09 against 2.39e-06"),
        ("pair.yaml", "0.000179 against 0.000344"),
        ("testing-ignored.yaml", "no effect: testing on Pump"),
        ("end-states.yaml", "core_damage and Core_damage"),
        ("end-states.yaml", "no end state is given for I/s3"),
        ("alpha-rounded.xml", "normalised"),
    ],
)
def test_a_doubt_stands_in_the_table_and_in_the_json(cli, name, words):
    arguments = "quantify", CASES / name, "--engine", "diagram"
    assert words in " ".join(cli(*arguments).err.split())
    assert words in " ".join(cli(*arguments, "--json").json["warnings"])


def test_clipped_draws_give_the_size_of_the_shift(cli):
    result = cli("uncertainty", CASES / "clipped-draws.yaml", "--samples", 20000, "--json").json
    assert "would be 2.0" in " ".join(result["warnings"])


def test_a_merged_cell_fills_its_range(cli):
    merged, plain = (cli("estimate", "causes", CASES / f"log-{kind}.xlsx", *LOG).out for kind in ("merged", "plain"))
    assert "0.02520" in merged
    assert merged.replace("merged", "plain").split() == plain.split()


def test_a_formula_that_was_never_calculated_is_refused(cli):
    outcome = cli("estimate", "causes", CASES / "log-formula.xlsx", *LOG)
    assert (outcome.status, "never calculated" in outcome.err) == (2, True)


def test_a_fixed_time_does_not_follow_the_mission(cli, tmp_path):
    plant = tmp_path / "plant.yaml"
    assert cli("import", CASES / "fixed-time.xml", "--mission-time", 24, "-o", plant).status == 0
    assert only(cli("quantify", plant, "--set", "mission_time=72", "--json").json) == close(1.720e-5, 5e-4)


def test_a_cut_set_of_probability_zero_is_mentioned(cli):
    assert "with A is left out" in cli("cutsets", CASES / "zero-cutset.xml").err


def test_tiny_evidence_is_not_called_impossible(cli):
    outcome = cli("assess", CASES / "tiny-evidence.yaml", "--failed", "A", "--failed", "B", "--engine", "network")
    assert "too small" in outcome.err


def test_an_event_tree_without_an_initiator(cli):
    result = cli("quantify", CASES / "tree-no-initiator.xml", "--json").json
    found = {name: each["probability"] for name, each in result["sequences"]["Leak"].items()}
    assert found == close({"Held": 0.9, "Spill": 0.1})
    assert "has no initiator" in result["warnings"][0]


def test_a_tree_without_numbers_has_cut_sets_and_a_picture_but_no_figure(cli, tmp_path):
    source, plant = CASES / "no-probabilities.xml", tmp_path / "plant.yaml"
    assert cli("import", source, "-o", plant).status == 0
    for each in (source, plant):
        assert [found["components"] for found in cli("cutsets", each, "--json").json["cut_sets"]] == [["A", "B"]]
        assert "A and B have no probability" in cli("quantify", each).err
    assert cli("plot", source, "-o", tmp_path / "tree.svg").status == 0


def gdm(*arguments, **more):
    command = [sys.executable, "-m", "gdm", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, check=True, **more).stdout.decode()


def test_names_survive_a_windows_console():
    output = gdm("importance", CASES / "names.yaml", "--csv", "-", env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert "Čerpadlo 1" in output


@pytest.mark.skipif(sys.platform == "win32", reason="the stack is that small there anyway")
@pytest.mark.parametrize("command", ["quantify", "cutsets"])
def test_a_deep_diagram_on_a_two_megabyte_stack(tmp_path, command):
    import resource

    count = 25_000
    lines = ["components:", *(f"  C{i}: {{probability: 1e-3}}" for i in range(count)), "gates:"]
    lines += [f"  G{i}: {{and: [C{i}, C{i + 1}]}}" for i in range(count - 1)]
    lines += [f"  ANY: {{or: [{', '.join(f'G{i}' for i in range(count - 1))}]}}", "top: ANY"]
    (tmp_path / "deep.yaml").write_text("\n".join(lines))
    after_success, after_failure = 1.0, 0.0  # no two neighbours have failed so far
    for _ in range(count):
        after_success, after_failure = (after_success + after_failure) * 0.999, after_success * 1e-3
    small = lambda: resource.setrlimit(resource.RLIMIT_STACK, (2_000_000, 2_000_000))  # noqa: E731
    output = gdm(command, tmp_path / "deep.yaml", preexec_fn=small)
    assert (f"{1 - after_success - after_failure:.4g}" if command == "quantify" else "of 24,999") in output
