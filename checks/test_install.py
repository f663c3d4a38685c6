"""The product as a stranger gets it: from a wheel or a git URL, in a fresh environment, away from the checkout."""

import json
import os
import re
import subprocess
import sys
import venv
import zipfile
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

from tests.conftest import Outcome
from tests.test_docs import run_page

ROOT = Path(__file__).resolve().parents[1]
HOW_TO = ("tutorial", "bring-a-model", "causes", "judgements", "assess-an-event", "standby", "estimate-from-a-log")
CLEAN = {key: value for key, value in os.environ.items() if key not in ("PYTHONPATH", "VIRTUAL_ENV")}


def run(*command, folder):
    done = subprocess.run(list(map(str, command)), cwd=folder, env=CLEAN, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Built by way of the source distribution, so that what that lacks is missed here too."""
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--outdir", folder, ROOT, folder=folder)
    (path,) = folder.glob("*.whl")
    return path


def test_the_wheel_holds_the_package_and_its_examples_and_nothing_else(wheel):
    names = {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name}
    tracked = run("git", "ls-files", "gdm", "plants", folder=ROOT).splitlines()
    assert names == {name if name.startswith("gdm/") else f"gdm/{name}" for name in tracked}
    assert "gdm/py.typed" in names


def installed(source, folder):
    """The folder of the programs of a new environment, which has only what running needs."""
    venv.create(folder / "env", with_pip=True)
    programs = folder / "env" / ("Scripts" if sys.platform == "win32" else "bin")
    run(programs / "pip", "install", "--quiet", source, folder=folder)
    return programs


def test_each_how_to_page_can_be_followed_on_the_wheel(wheel, tmp_path, monkeypatch):
    program = installed(wheel, tmp_path) / "gdm"

    def cli(*arguments):
        done = subprocess.run([program, *arguments], env=CLEAN, capture_output=True, encoding="utf-8", check=False)
        return Outcome(done.returncode, done.stdout, done.stderr)

    for page in HOW_TO:
        (tmp_path / page).mkdir()
        monkeypatch.chdir(tmp_path / page)
        run_page(cli, ROOT / "docs" / f"{page}.md")
        assert os.listdir()


def test_an_install_from_git_does_the_job(tmp_path):
    programs = installed(f"git+{ROOT.as_uri()}", tmp_path)

    def gdm(line):
        return run(programs / "gdm", *line.split(), folder=tmp_path)

    def probability(line):
        (top,) = json.loads(gdm(f"{line} --json"))["systems"].values()
        return f"{top['probability']:.3e}"

    gdm("new cooling-water -o plant.yaml")
    assert probability("quantify plant.yaml") == "2.152e-04"
    assert probability("assess plant.yaml --failed P1 --cause P1=MH") == "5.265e-02"

    gdm("new generator-log -o log.csv")
    gdm("new generators -o generators.yaml")
    estimate = "estimate causes log.csv --demands 59500 --testing staggered -o generator-types.yaml --force --prior"
    gdm(f"{estimate} generic")
    assert "INL/EXT-21-62940" in (tmp_path / "generator-types.yaml").read_text("utf-8")
    gdm(f"{estimate} improper")
    assert probability("quantify generators.yaml") == "1.440e-04"

    gdm("report plant.yaml --failed P1 -o report.html")
    assert "0.0381" in (tmp_path / "report.html").read_text("utf-8")

    command = [programs / "gdm", "serve", "plant.yaml", "--port", "0"]
    with subprocess.Popen(command, cwd=tmp_path, env=CLEAN, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline().decode())[0]
            fetch = build_opener(ProxyHandler({})).open
            assert b"main.js" in fetch(address, timeout=60).read()
            assert b"Team X" in fetch(f"{address}api/plant", timeout=60).read()
        finally:
            server.kill()
