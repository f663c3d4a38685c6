"""The commands and figures of the README and the manual.

Each page runs in order, in a folder with a copy of plants/. In a `console` block, each `$ gdm` line is run, and every
line shown after it must be in its output: spacing aside, and with `...` for what is left out. A `python` block is
run. A block after `<!-- file: NAME -->` is written to that file. A page that needs a real model is run by checks/.
"""

import re
import shlex
import shutil
from pathlib import Path

import pytest

import gdm
from gdm.cli.main import command_names
from tests.test_published import EXPECTED

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?ms)^(?:<!-- file: (\S+) -->\s*)?^```(\w*)\n(.*?)^```$")


def squeezed(text):
    return "".join(text.split())


def run_console(cli, text):
    for step in re.split(r"(?m)^\$ ", text.replace("\\\n", " "))[1:]:
        line, *shown = step.splitlines()
        program, *arguments = shlex.split(line, comments=True)
        assert program == "gdm", line
        outcome = cli(*arguments)
        assert outcome.status == 0 or any(each and squeezed(each) in squeezed(outcome.err) for each in shown), (
            f"{line}\n{outcome.err}"
        )
        output = squeezed(outcome.out + outcome.err)
        for part in (part for each in shown for part in each.split("...")):
            assert squeezed(part) in output, f"{line}\n{outcome.out}{outcome.err}"


def run_page(cli, page):
    names = {}
    for file, language, text in BLOCK.findall(page.read_text("utf-8")):
        if file:
            Path(file).write_text(text, encoding="utf-8")
        elif language == "console":
            run_console(cli, text)
        elif language == "python":
            exec(compile(text, page.name, "exec"), names)


def runs_here(page):
    text = page.read_text("utf-8")
    return re.search("```(console|python)", text) and "<!-- needs a real model -->" not in text


@pytest.mark.parametrize("page", list(filter(runs_here, PAGES)), ids=lambda page: page.name)
def test_what_a_page_shows_is_what_happens(page, cli, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "plants", tmp_path / "plants")
    monkeypatch.chdir(tmp_path)
    run_page(cli, page)


def test_a_wrong_figure_or_command_is_noticed(cli):
    for text in ("$ gdm check plants/two-diesels.yaml\nA MH 0.028", "$ gdm check nothing.yaml"):
        with pytest.raises(AssertionError):
            run_console(cli, text)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", BLOCK.sub("", page.read_text("utf-8"))):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]


def test_the_verification_page_names_tests_that_exist():
    named = re.findall(r"`(\S+\.py)`: (`test_.*`) \|", (ROOT / "docs" / "verification.md").read_text("utf-8"))
    assert len(named) > 20
    for file, tests in named:
        source = (ROOT / file).read_text("utf-8")
        assert [each for each in re.findall(r"\w+", tests) if f"def {each}(" not in source] == []


def test_the_verification_page_has_the_figures_that_are_tested():
    page = (ROOT / "docs" / "verification.md").read_text("utf-8").partition("### The conventional models")[0]
    shown = [(published, float(ours)) for published, ours in re.findall(r"(?m)\| ([\d.e-]+) \| ([\d.e-]+) \|$", page)]
    cases = [case for case in (*EXPECTED["system_probability"], *EXPECTED["diagnosis"]) if "published" in case]
    assert shown == [(case["published"], float(f"{float(case['exact']):.6g}")) for case in cases]


def test_the_references_are_complete():
    index, commands, api = ((ROOT / "docs" / name).read_text("utf-8") for name in ("index.md", "commands.md", "api.md"))
    assert [page.name for page in PAGES[1:] if f"({page.name})" not in index] == ["index.md"]
    assert [name for name in command_names() if f"gdm {name}" not in commands] == []
    assert [name for name in gdm.__all__ if not re.search(rf"`{name}\b", api)] == []
