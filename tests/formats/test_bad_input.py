"""One small mistake for each error: exit status 2, the file and line, the cause and the remedy."""

import re

import pytest

PLANT = """\
format: 1
causes:
  MH: {coupling: team, strength: 0.2}
types:
  Pump:
    demands: 1000
    testing: staggered
    causes:
      MH: {events: [10, 1]}
components:
  P1: {type: Pump, couplings: {team: Team X}}
  P2: {type: Pump, couplings: {team: Team X }}
  V1: {probability: 1e-3}
gates:
  both: {and: [P1, P2]}
  any: {or: [both, V1]}
top: any
"""
P2, V1, CAUSE = "P2: {type: Pump, couplings: {team: Team X }}", "{probability: 1e-3}", "strength: 0.2"
UNLIKE = "P2: {couplings: {team: Team X}, causes: {MH: {probability: 1e-3, alpha2: 0.5}}}"

MISTAKES = {  # what is replaced, by what; the line, cause and remedy that are reported
    "newer format": ("format: 1", "format: 2", 1, "not a format", "Upgrade"),
    "duplicate key": ("V1: {", "P1: {", 13, "P1 is given twice, here and on line 11", "Rename"),
    "unknown key": (CAUSE, "strenght: 0.2", 3, "unknown key", "Did you mean strength?"),
    "unknown section": ("gates:", "gate:", 14, "unknown key", "Did you mean gates?"),
    "missing key": ("coupling: team, ", "", 3, "coupling: missing", "Add it"),
    "not YAML": ("[P1, P2]", "[P1, P2", 15, "not valid YAML", "Close every bracket"),
    "fence": ("format: 1", "```yaml", 1, "Markdown fence", "Remove the"),
    "tab": ("  V1", "\tV1", 13, "not valid YAML", "not tabs"),
    "control character": ("any: {", "any\x01: {", 16, "not text", "Remove it"),
    "second document": ("top: any", "top: any\n---\nname: B", 19, "second document", "two files"),
    "tag": (V1, "!include other.yaml", 13, "tag !include", "Remove it"),
    "alias": (V1, "*valve", 13, "stands for nothing", "Define &valve"),
    "above 1": ("1e-3", "1.5", 13, "1.5 is out of range", "at most 1"),
    "negative": ("1e-3", "-1e-3", 13, "out of range", "at least 0"),
    "nan": ("1e-3", "nan", 13, "nan", "finite"),
    "text for a number": ("1e-3", "low", 13, "found low", "Give a number"),
    "blank number": ("1e-3", "", 13, "found nothing", "Give a number"),
    "decimal comma": ("1e-3", "0,001", 13, "0,001 looks like a number with a comma", "point"),
    "comma in counts": ("[10, 1]", "[10,5, 1]", 9, "commas inside numbers", "point"),
    "rate without time": ("1e-3", "{rate: 1e-5}", 13, "needs a mission time", "mission_time"),
    "two distributions": ("1e-3", "{beta: [1, 9], uniform: [0, 1]}", 13, "not one distribution", "Give one"),
    "two ways": ("[10, 1]", "[10, 1], alpha2: 0.1", 9, "does not describe a cause", "Give events; or"),
    "no testing": ("    testing: staggered\n", "", 5, "event counts need testing", "non-staggered"),
    "unknown testing": ("staggered", "stagered", 7, "not allowed", "Did you mean staggered?"),
    "too few demands": ("1000", "10", 9, "more failures than", "each component"),
    "no multiple failure": ("[10, 1]", "[10, 0]", 9, "weak evidence", "prior"),
    "no strength": (f", {CAUSE}", "", 3, "has no strength", "Give the cause or the feature a strength"),
    "infeasible strength": (CAUSE, "strength: 0.05", 3, "a fragility of 1.82", "strength from 0.091 to 1"),
    "no reference": (P2, UNLIKE, 3, "different numbers", "reference: Pump"),
    "unknown reference": (CAUSE, CAUSE + ", features: {Team X: {reference: Pmp}}", 3, "reference Pmp", "mean Pump?"),
    "unused feature": (CAUSE, CAUSE + ", features: {Team Z: {strength: 1}}", 3, "no component has Team Z", "Team X"),
    "feature by case": ("Team X }", "team x}", 12, "only in case or spacing", "Spell them alike"),
    "feature by spacing": ("Team X }", "TeamX}", 12, "only in case or spacing", "Spell them alike"),
    "unused coupling": ("team: Team X }", "teem: Team X}", 12, "no cause spreads", "Did you mean team?"),
    "unknown type": ("P2: {type: Pump", "P2: {type: Pmp", 12, "no type Pmp", "Did you mean Pump?"),
    "unknown cause": ("MH: {events", "mh: {events", 9, "no cause mh", "Did you mean MH?"),
    "no failure data": (V1, "{}", 13, "nothing says how likely", "Give it a probability"),
    "dangling input": ("[both, V1]", "[bth, V1]", 16, "no gate or component bth", "Did you mean both?"),
    "repeated input": ("[P1, P2]", "[P1, P1]", 15, "P1 is listed twice", "once"),
    "empty gate": ("[P1, P2]", "[]", 15, "no inputs", "List the components"),
    "two kinds of gate": ("[P1, P2]", "[P1, P2], or: [V1]", 15, "not one kind of gate", "Give one of"),
    "atleast too high": ("and:", "atleast: 3, of:", 15, "can never fail", "Lower atleast"),
    "cycle": ("[P1, P2]", "[P1, any]", 16, "both -> any -> both", "Remove one"),
    "one name space": ("both: {", "V1: {or: [P1]}\n  both: {", 15, "both a gate and a component", "Rename"),
    "dangling top": ("top: any", "top: anny", 17, "no gate or component anny", "Did you mean any?"),
    "include outside": ("top: any", "top: any\ninclude: [../x.yaml]", 18, "folder tree", "beside or below"),
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "x.yaml").write_text("name: Outside")
    (inner := tmp_path / "plant").mkdir()
    (inner / "plant.yaml").write_text(PLANT)
    monkeypatch.chdir(inner)
    return inner


def refusal(outcome):
    assert (outcome.status, outcome.out) == (2, "")
    return outcome.err


def assert_reported(text, place, cause, remedy):
    assert re.search(rf"(?m)^{place}.*{re.escape(cause)}.*\n  .*{re.escape(remedy)}", text), text


def test_the_plant_without_a_mistake_is_valid(cli, folder):
    outcome = cli("check", "plant.yaml")
    assert (outcome.status, outcome.err) == (0, "")


@pytest.mark.parametrize("name", MISTAKES)
def test_a_mistake_in_a_plant(cli, folder, name):
    old, new, line, cause, remedy = MISTAKES[name]
    assert PLANT.count(old) == 1
    (folder / "plant.yaml").write_text(PLANT.replace(old, new))
    assert_reported(refusal(cli("quantify", "plant.yaml")), f"plant.yaml:{line}: ", cause, remedy)


def test_all_mistakes_are_reported_in_one_pass(cli, folder):
    text, names = PLANT, ["above 1", "feature by case", "dangling input", "dangling top"]
    for name in names:
        text = text.replace(*MISTAKES[name][:2])
    (folder / "plant.yaml").write_text(text)
    message = refusal(cli("check", "plant.yaml"))
    assert re.findall(r"(?m)^plant.yaml:(\d+)", message) == ["12", "13", "16", "17"]


def test_the_range_that_is_offered_works_at_both_ends(cli, folder):
    text = PLANT.replace(P2, UNLIKE).replace(CAUSE, "features: {Team X: {reference: Pump, strength: 0.9}}")
    (folder / "plant.yaml").write_text(text)
    low, high = map(float, re.search(r"from (\S+) to (\S+)\.", refusal(cli("check", "plant.yaml"))).groups())
    for strength, status in ((low * 0.98, 2), (low, 0), (high, 0), (high * 1.02, 2)):
        (folder / "plant.yaml").write_text(text.replace("0.9", str(strength)))
        assert cli("check", "plant.yaml").status == status


@pytest.mark.parametrize(
    ("text", "cause", "remedy"),
    [
        ("failed: [P3]", "no component P3", "P1"),
        ("failed: [both]", "both is a gate", "about components"),
        ("faild: [P1]", "unknown key", "Did you mean failed?"),
        ("{failed: [P1], working: [P1]}", "both failed and working", "takes one of"),
        ("degraded: {P1: 2}", "out of range", "at most 1"),
        ("causes: {P1: {EE: present}}", "P1 has no cause EE", "MH"),
        ("causes: {P1: {MH: presnt}}", "not allowed", "Did you mean present?"),
        ("causes: {P1: {MH: {odds: [0, 0]}}}", "rule everything out", "positive"),
        ("{working: [P1], causes: {P1: {MH: responsible}}}", "responsible for its failure", "failed"),
        ("shared: {MH: {Team Z: present}}", "no shared condition in Team Z", "Team X"),
        ("influences: {training: present}", "no influence training", "None is defined"),
    ],
)
def test_a_mistake_in_an_event(cli, folder, text, cause, remedy):
    (folder / "event.yaml").write_text(f"# an event\n{text}")
    assert_reported(refusal(cli("assess", "plant.yaml", "--event", "event.yaml")), "event.yaml:2: ", cause, remedy)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("quantify plnt.yaml", "Did you mean plant.yaml?"),
        ("quantify .", "this is a folder"),
        ("quantify plant.yaml --top bot", "Did you mean both?"),
        ("quantify plant.yaml --engine diagrams", "Did you mean diagram?"),
        ("quantify plant.yaml --precision 0", "precision"),
        ("quantify plant.yaml --max-memory lots", "2GB"),
        ("quantify plant.yaml --seed -1", "seed"),
        ("quantify plant.yaml --jsn", "--json"),
        ("assess plant.yaml", "no event to assess"),
        ("assess plant.yaml --cause P1", "--cause P1=MH"),
        ("assess plant.yaml --cause P1=MH --cause P1=MH:absent", "another finding"),
        ("assess plant.yaml --failed P1 --exposure 72h", "frequencies of end states"),
        ("new coolingwater", "Did you mean cooling-water?"),
    ],
)
def test_a_mistake_on_the_command_line(cli, folder, arguments, cause):
    assert cause in refusal(cli(*arguments.split()))


@pytest.mark.parametrize("engine", ["auto", "network", "diagram", "sample"])
def test_impossible_evidence_names_only_the_findings_that_conflict(cli, engine):
    absent = [part for cause in ("IP", "MH", "EE") for part in ("--cause", f"P1={cause}:absent")]
    findings = "--failed", "P1", "--failed", "E2", "--tested", "P3", *absent
    message = refusal(cli("assess", "plants/cooling-water.yaml", *findings, "--engine", engine))
    assert set(re.findall(r"P1 failed|\w+ is absent|E2|P3", message)) == {
        "P1 failed",
        *(f"{cause} is absent" for cause in ("IP", "MH", "EE")),
    }


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        (P2, "P2: {type: Pump}", "plant.yaml:12: no team is given for P2"),
        ("{events: [10, 1]}", "{probability: 0.01, alpha2: 0}", "plant.yaml:9: Pump: alpha2 is 0"),
        ("[both, V1]", "[both]", "plant.yaml:13: no top or sequence depends on V1"),
    ],
)
def test_what_may_lower_the_result_is_warned_of(cli, folder, old, new, warning):
    (folder / "plant.yaml").write_text(PLANT.replace(old, new))
    outcome = cli("quantify", "plant.yaml", "--json", "--engine", "diagram")
    assert f"warning: {warning}" in outcome.err
    assert outcome.json["warnings"][0].startswith(warning)
