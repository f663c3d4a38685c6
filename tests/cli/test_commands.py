"""The main job, from the command line."""

import re
import subprocess
import sys

import pytest
from typer.main import get_command

import gdm
from gdm.cli.main import build_app, command_names

PLANT = "plants/cooling-water.yaml"


def rows(text):
    return [line.split() for line in text.splitlines()]


@pytest.mark.parametrize("arguments", [["--help"], ["check", PLANT]])
def test_help_and_check_import_no_heavy_library(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "gdm", *arguments]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.split("|")[-1].strip() for line in report.splitlines()}
    assert "typer" in imported
    assert not imported & {"pgmpy", "matplotlib", "scipy", "networkx"}


@pytest.mark.parametrize("name", command_names())
def test_every_command_has_help(cli, name):
    outcome = cli(name, "--help")
    assert outcome.status == 0
    assert f"Usage: gdm {name}" in outcome.out
    inner = getattr(get_command(build_app([name])).commands[name], "commands", ())
    for page in (outcome.out, *(cli(name, each, "--help").out for each in inner)):
        assert not re.search(r"<\w+|list\[|\b(INTEGER|FLOAT|TEXT|None|True|False)\b|\{[A-Z]", page)


def test_new_writes_a_starter_that_works_and_keeps_an_existing_file(cli, tmp_path):
    path = tmp_path / "plant.yaml"
    assert cli("new", "-o", path).status == 0
    assert "# manufacturing: {coupling: manufacturer}" in cli("new", "starter").out
    assert cli("quantify", path, "--engine", "diagram", "--json").json["warnings"] == []
    assert cli("new", "two-diesels", "-o", path).status == 2
    assert gdm.load(path) == gdm.example("feedwater")
    assert cli("new", "two-diesels", "-o", path, "--force").status == 0
    assert gdm.load(path) == gdm.example("two-diesels")


def test_check_shows_who_shares_what(cli):
    shown = rows(cli("check", PLANT).out)
    assert ["MH", "maintenance_team", "Team", "X", "5.400e-3", "E1,", "E2,", "P1", "and", "P2"] in shown
    assert cli("check", PLANT, "--json").json["components"]["E1"]["MH"] == pytest.approx(
        {"condition": 0.027, "fragility": 0.1, "strength": 0.2}, rel=1e-9, abs=0
    )


def test_an_assessment_reads_in_the_words_of_an_analyst(cli):
    text = cli("assess", PLANT, "--failed", "P1", "--cause", "P1=MH").out
    assert "Evidence: P1 failed; cause MH is present at P1." in text
    assert ["no_cooling", "2.152e-4", "0.05265", "244.7"] in [row[:4] for row in rows(text)]
    assert "It ignores that cause MH is present at P1." in text
    assert "MH: Maintenance human error" in text.split("Likely causes")[1].splitlines()[3]
    assert "Team X (MH)" in text.split("Components at greater risk")[1].splitlines()[3]


def test_the_flags_say_what_an_event_file_says(cli, tmp_path):
    (tmp_path / "event.yaml").write_text(
        "{failed: [P1], tested: [E2], working: [P3], out_of_service: [P2], degraded: {E1: 0.1},\n"
        "causes: {P1: {EE: absent, MH: responsible, IP: {odds: [70, 30]}}}, shared: {EE: {Room Y: absent}}}"
    )
    flags = "--failed P1 --tested E2 --working P3 --out-of-service P2 --degraded E1=0.1 --cause P1=EE:absent"
    flags += " --cause P1=MH:responsible --cause P1=IP:70/30"
    common = "assess", PLANT, "--json", "--engine", "diagram"
    result = cli(*common, *flags.split(), "--shared", "EE=Room Y:absent").json
    assert result == cli(*common, "--event", tmp_path / "event.yaml").json
    assert len(result["evidence"]) == 9


def test_credit_for_a_success_is_flagged_and_shown_without(cli):
    outcome = cli("assess", PLANT, "--failed", "P1", "--tested", "E2", "--json")
    assert "takes credit for a success" in outcome.err
    assert f"{outcome.json['systems']['no_cooling']['without_credit']:.4g}" == "0.0381"


def test_a_cause_without_a_failure_is_warned_of(cli):
    assert "P1 is not marked failed" in cli("assess", PLANT, "--cause", "P1=MH", "--engine", "diagram").err


def test_a_shared_finding_shows_what_it_rests_on_or_is_refused(cli):
    assert "What the result rests on" in cli("assess", PLANT, "--shared", "EE=Room Y", "--engine", "diagram").out
    assert "only defaulted" in cli("assess", PLANT, "--shared", "EE=Room X").err


def test_an_infinite_ratio_is_strict_json(cli, tmp_path):
    (tmp_path / "plant.yaml").write_text("components: {A: {probability: 0}}\ntop: A")
    assert (
        cli("assess", tmp_path / "plant.yaml", "--out-of-service", "A", "--json").json["systems"]["A"]["ratio"] == "inf"
    )


def test_conventional_events_are_not_called_shared_conditions(cli, tmp_path):
    group = "{model: beta, members: [A, B], probability: 0.01, beta: 0.1}"
    (tmp_path / "plant.yaml").write_text(f"groups: {{pair: {group}}}\ngates: {{both: {{and: [A, B]}}}}\ntop: both")
    text = cli("assess", tmp_path / "plant.yaml", "--failed", "A").out
    assert "Common cause events" in text
    assert "Shared conditions" not in text


def test_a_result_is_frozen_and_shows_as_a_table_in_a_notebook():
    result = gdm.quantify(gdm.example("two-diesels").model_copy(update={"name": "<b>"}), engine="diagram")
    assert "<th>no_power</th><td>0.000144</td>" in result._repr_html_()
    assert "&lt;b&gt;" in result._repr_html_()
    with pytest.raises(ValueError, match="frozen"):
        result.engine = "network"
