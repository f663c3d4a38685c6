"""The report, read as a reviewer's browser would."""

import base64
import hashlib
import shlex
from pathlib import Path

import pytest
from lxml import etree, html

import gdm
from gdm.views.report import analyses

SOURCED = """
name: Sourced
mission_time: 24
include: valves.yaml
causes:
  wear: {coupling: make, strength: 0.25, source: Judged, features: {M: {lethal: 1.25e-6, source: Flood study}}}
types:
  Pump: {source: Fleet data, causes: {wear: {condition: 0.015625, fragility: {beta: [2, 9]}}}}
components:
  A: {type: Pump, couplings: {make: M}}
  B: {type: Pump, couplings: {make: M}, probability: {rate: 3.0625e-5}}
influences:
  training: {probability: 0.125, multiplies: {wear: 3}, source: Audit}
gates:
  lost: {atleast: 2, of: [A, B, V1, V2]}
top: lost
"""
VALVES = "groups:\n  valves: {members: [V1, V2], model: beta, probability: 0.002, beta: 0.0375, source: Handbook}\n"


@pytest.fixture
def no_pictures(monkeypatch):
    """They take most of the time, and the tests without this have them."""
    monkeypatch.setattr(analyses, "picture", lambda what, draw: "")


@pytest.fixture(scope="module")
def cooling(plants):
    event = gdm.load_event(plants / "cooling-water-event.yaml")
    return html.fromstring(gdm.report(plants / "cooling-water.yaml", event, engine="diagram").html)


def text(page, section):
    return " ".join(" ".join(page.get_element_by_id(section).itertext()).split())


def rows(page, section):
    return [[cell.text_content() for cell in row] for row in page.get_element_by_id(section).iter("tr")]


def content(address):
    assert address.startswith("data:")
    return base64.b64decode(address.partition(",")[2])


def test_the_answer_comes_first_and_is_the_published_one(cooling):
    assert [each.text for each in cooling.iter("h2")] == [
        "Answer",
        "Evidence",
        "Trees",
        "Diagnosis",
        "Sensitivity to the judged parameters",
        "Comparison with the alpha factor model",
        "Importance",
        "Cut sets",
        "Parameters",
        "Assumptions and warnings",
        "What reproduces it",
    ]
    assert "no_cooling , given the evidence 5.27e-2 Baseline 2.15e-4" in text(cooling, "answer")
    assert "P1 failed cause MH is present at P1" in text(cooling, "evidence")
    assert "MH: Maintenance human error" in rows(cooling, "diagnosis")[1]
    assert ["cause MH is present at P1", "independent, beta and alpha"] in rows(
        cooling, "comparison-with-the-alpha-factor-model"
    )
    assert [row[1] for row in rows(cooling, "cut-sets")[1:]] == ["E2", "P2, P3"]
    importance = rows(cooling, "importance")
    assert importance[[row[0] for row in importance].index("Feature") + 1][0] == "Team X"


def test_it_needs_nothing_else(cooling):
    targets = {f"#{name}" for name in cooling.xpath("//@id")}
    assert all(link.startswith("data:") or link in targets for _, _, link, _ in cooling.iterlinks())
    assert not cooling.xpath("//script")
    pictures = [etree.fromstring(content(source)) for source in cooling.xpath("//img/@src")]
    assert len(pictures) == 5
    assert all(link.startswith("#") for each in pictures for link in each.xpath("//@*[local-name()='href']"))


def test_it_records_the_version_and_the_hash_of_the_file(cooling, plants):
    recorded = dict(rows(cooling, "what-reproduces-it"))
    path = plants / "cooling-water.yaml"
    assert recorded[str(path)] == hashlib.sha256(path.read_bytes()).hexdigest()
    assert recorded["Program"] == f"gdm {gdm.__version__}"
    assert "decision diagram" in recorded["Engine"]


@pytest.mark.parametrize(
    ("plant", "arguments"),
    [
        ("cooling-water.yaml", "--engine diagram --top train_2 --set P3.couplings.location='Room Y'"),
        ("cooling-water.yaml", "--degraded P1=0.3 --engine sample --seed 7 --precision 20% --max-memory 1GB"),
        ("auxiliary-feedwater.yaml", "--failed MOV-A --tested MOV-B --exposure 3d --engine diagram"),
        ("open-psa/fire-water.xml", ""),
    ],
)
def test_the_page_alone_reproduces_its_answer(cli, plants, tmp_path, monkeypatch, no_pictures, plant, arguments):
    monkeypatch.chdir(tmp_path)
    outcome = cli("report", plants / plant, *shlex.split(arguments))
    assert outcome.status == 0, outcome.err
    page = html.fromstring(Path("report.html").read_bytes())
    recorded = dict(rows(page, "what-reproduces-it"))
    for link in page.xpath("//a[@download]"):
        Path(link.get("download")).write_bytes(data := content(link.get("href")))
        assert recorded[link.get("download")] == hashlib.sha256(data).hexdigest()
    again = cli(*shlex.split(page.get_element_by_id("command").text)[1:], "--json").json
    shown = [float(each.get("title")) for each in page.find_class("probability")]
    ends = [again[key]["core_damage"] for key in ("end_state_increase", "end_states") if again.get(key)]
    tops = [each["probability"] for each in again["systems"].values()]
    assert [*ends, *tops] == pytest.approx(shown, rel=1e-12, abs=0)
    assert ("NOT EXACT" in text(page, "answer")) == ("sample" in arguments)
    assert ("takes credit for a success" in text(page, "answer")) == ("--tested" in arguments)
    assert ("(ΔCDP) over 72 h" in text(page, "answer")) == (again.get("exposure") == 72)


def test_every_parameter_stands_with_its_source(cli, tmp_path, no_pictures):
    (tmp_path / "plant.yaml").write_text(SOURCED)
    (tmp_path / "valves.yaml").write_text(VALVES)
    options = "--engine", "diagram", "--set", "influences.training.probability=0.25", "-o", tmp_path / "r.html"
    assert cli("report", tmp_path / "plant.yaml", *options).status == 0
    page = html.fromstring((tmp_path / "r.html").read_bytes())
    cited = [row[-3:] for row in rows(page, "parameters")]
    for wanted in (
        ["condition 0.015625; fragility beta(2, 9)", "Fleet data", "line 8"],
        ["probability 3.0625e-5 an hour", "None stated", "line 11"],
        ["strength 0.25", "Judged", "line 6"],
        ["lethal 1.25e-6", "Flood study", "line 6"],
        ["model beta; probability 0.002; beta 0.0375", "Handbook", "valves.yaml line 2"],
        ["probability 0.25; multiplies wear by 3", "Overridden. Before that: Audit", "line 13, override 1"],
        ["lost", "at least 2 of A, B, V1, V2"],
    ):
        assert wanted in cited
    assert "conventional groups. Exact, by the decision diagram." in text(page, "answer")
    assert "24 hours" in text(page, "parameters")
    assert str(tmp_path / "valves.yaml") in dict(rows(page, "what-reproduces-it"))


def test_names_stay_text(hostile_file, hostile_names):
    event = gdm.Event(name="<script>alert(4)</script>", description="<img src=x> a-<b>", failed=[hostile_names["P1"]])
    made = gdm.report(hostile_file, event, engine="diagram")
    page = html.fromstring(made.html)
    assert not page.xpath("//script | //i | //@onerror | //img[@src='x']")
    assert all(each in page.body.text_content() for each in (*hostile_names.values(), event.name, event.description))
    assert html.fromstring(made._repr_html_()).xpath("//iframe/@srcdoc") == [made.html]


def test_what_cannot_be_given_is_said(no_pictures):
    """A top that cannot fail has no importance."""
    data = {"components": {"V": {"probability": 0}}, "gates": {"g": {"or": ["V"]}}, "top": "g"}
    made = gdm.report(gdm.Plant.model_validate(data), gdm.Event())
    (warning,) = (each for each in made.warnings if "no risk to share out" in each)
    assert warning in text(html.fromstring(made.html), "importance")


def test_a_plant_of_sequences_alone_gets_their_cut_sets(no_pictures):
    plant = gdm.example("auxiliary-feedwater").model_copy(update={"top": ()})
    page = html.fromstring(gdm.report(plant, engine="diagram").html)
    assert "core_damage" in text(page, "answer")
    assert "Minimal cut sets of core_damage" in text(page, "cut-sets")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("-o taken.html", "--force"),
        ("-o report.pdf", "print that from a browser"),
        ("--failed P11", "Did you mean P1?"),
        ("--exposure 72h", "frequencies"),
        ("--failed P1 --cause P1=IP:absent --cause P1=MH:absent --cause P1=EE:absent", "P1"),
    ],
)
def test_bad_input_writes_nothing(cli, plants, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    Path("taken.html").write_text("mine")
    outcome = cli("report", plants / "cooling-water.yaml", *arguments.split())
    assert outcome.status == 2
    assert message in outcome.err
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("taken.html", "mine")]


@pytest.mark.parametrize(
    ("plant", "arguments"),
    [
        ("cooling-water.yaml", "--failed P1"),
        ("small-reactor.yaml", "--event {plants}/small-reactor-event.yaml"),
        ("auxiliary-feedwater.yaml", "--failed MOV-A --initiator loss_of_offsite_power"),
        ("safety-loop.yaml", ""),
        ("open-psa/fire-water.xml", ""),
    ],
)
def test_every_command_that_it_recommends_works(cli, plants, tmp_path, monkeypatch, no_pictures, plant, arguments):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("uvicorn.Server.run", lambda *_, **__: None)
    assert cli("report", plants / plant, *arguments.format(plants=plants).split(), "--engine", "diagram").status == 0
    page = html.fromstring(Path("report.html").read_bytes())
    for link in page.xpath("//a[@download]"):
        Path(link.get("download")).write_bytes(content(link.get("href")))
    commands = page.get_element_by_id("further").text_content().strip().splitlines()
    assert len(commands) >= 3
    for command in commands:
        outcome = cli(*shlex.split(command)[1:])
        assert outcome.status == 0, (command, outcome.err)
