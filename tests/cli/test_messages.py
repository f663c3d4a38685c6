"""What is printed is true, and arrives intact."""

import os
import subprocess
import sys

import pytest

PLANT = """components: {Čerpadlo 1: {probability: 1e-170}, Насос: {probability: 1e-170}, C: {probability: 0.1}}
gates: {T: {or: [Čerpadlo 1, Насос, C]}}
top: T
"""


@pytest.fixture
def plant(tmp_path):
    (tmp_path / "plant.yaml").write_text(PLANT, encoding="utf-8")
    return tmp_path / "plant.yaml"


@pytest.mark.parametrize("options", [["--csv", "-"], [], ["--top", "Насо"]], ids=["csv", "table", "error"])
def test_names_are_written_in_utf8_under_a_windows_code_page(plant, options):
    command = [sys.executable, "-m", "gdm", "importance", plant, *options]
    done = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, check=False)
    assert "Насос" in (done.stdout + done.stderr).decode()


@pytest.mark.parametrize("engine", ["network", "sample"])
def test_evidence_that_underflows_is_not_called_impossible(plant, cli, engine):
    outcome = cli("assess", plant, "--failed", "Čerpadlo 1", "--failed", "Насос", "--engine", engine)
    assert (outcome.status, outcome.out) == (3, "")
    assert "too small" in outcome.err


def test_the_diagram_answers_such_evidence(plant, cli):
    plant.write_text(PLANT.replace("or:", "and:"), encoding="utf-8")
    outcome = cli("assess", plant, "--failed", "Čerpadlo 1", "--failed", "Насос", "--engine", "diagram", "--json")
    assert outcome.json["systems"]["T"]["probability"] == pytest.approx(0.1, rel=1e-12, abs=0)


@pytest.mark.parametrize("value", ["", "0", "yaml", "[1]"])
def test_only_a_newer_format_calls_for_an_upgrade(plant, cli, value):
    plant.write_text(f"format: {value}\n{PLANT}", encoding="utf-8")
    message = cli("check", plant).err
    assert "Write format: 1." in message
    assert "Upgrade" not in message
