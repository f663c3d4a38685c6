"""Open-PSA files written elsewhere, against the results of other solvers.

The files may not be copied into this project. They are read from the folder that GDM_OPENPSA names, or else from
../shared/openpsa beside the checkout; its expected.yaml lists them.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

FOLDER = Path(os.environ.get("GDM_OPENPSA") or Path(__file__).resolve().parents[2] / "shared" / "openpsa")
if not (FOLDER / "expected.yaml").is_file():
    pytest.fail(f"There is no expected.yaml in {FOLDER}. Set GDM_OPENPSA to its folder.", pytrace=False)

EXPECTED = yaml.safe_load((FOLDER / "expected.yaml").read_text(encoding="utf-8"))
WITH_VALUE = [name for name, value in EXPECTED.items() if value is not None]
PRECISION = 1e-5
MEMORY_LIMIT = 500_000_000
"""In bytes, for the trees without a value. A quarter of the default, so that they reach it sooner."""
MEASURED = """
import resource, subprocess, sys
status = subprocess.call(sys.argv[1:], timeout=200)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024, file=sys.stderr)
sys.exit(status)
"""
"""Runs a command, and adds its peak memory in bytes to its messages."""


def gdm(*arguments):
    command = [sys.executable, "-c", MEASURED, sys.executable, "-m", "gdm", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def check_solution(path, expected):
    done = gdm("quantify", path, "--json")
    assert done.returncode == 0, done.stderr
    result = json.loads(done.stdout)
    if isinstance(expected, dict):
        (sequences,) = result["sequences"].values()
        found = {name: sequence["probability"] for name, sequence in sequences.items()}
        assert found == pytest.approx(dict.fromkeys(found, 0) | expected, rel=PRECISION, abs=0)
    else:
        (top,) = result["systems"].values()
        assert top["exact"]
        assert top["probability"] == pytest.approx(expected, rel=PRECISION, abs=0)


def test_every_file_is_listed():
    assert {path.relative_to(FOLDER).as_posix() for path in FOLDER.rglob("*.xml")} == set(EXPECTED)


@pytest.mark.parametrize("name", WITH_VALUE)
def test_the_value_is_matched(name):
    check_solution(FOLDER / name, EXPECTED[name])


@pytest.mark.parametrize("name", [name for name in WITH_VALUE if not name.startswith("aralia/") or "das9601" in name])
def test_the_value_survives_import_and_export(name, tmp_path):
    assert gdm("import", FOLDER / name, "-o", tmp_path / "plant.yaml").returncode == 0
    assert gdm("export", tmp_path / "plant.yaml", "--to", "openpsa", "-o", tmp_path / "again.xml").returncode == 0
    check_solution(tmp_path / "again.xml", EXPECTED[name])


@pytest.mark.parametrize("name", [name for name in EXPECTED if name not in WITH_VALUE])
def test_a_tree_without_a_value_is_solved_or_refused_within_the_memory_limit(name):
    done = gdm("quantify", FOLDER / name, "--json", "--max-memory", MEMORY_LIMIT)
    assert done.returncode in (0, 3), done.stderr
    if done.returncode == 0:
        (top,) = json.loads(done.stdout)["systems"].values()
        assert 0 < top["probability"] < 1
        assert top["exact"] or top["interval"]
    else:
        assert "--max-memory" in done.stderr
        assert "ran out of memory" not in done.stderr
    assert int(done.stderr.split()[-1]) <= MEMORY_LIMIT
