"""Groups that are found in a model's logic, and equipment lists as people have them."""

import csv
import random
from pathlib import Path

import pytest

import gdm
from gdm.formats.examples import FOLDER
from tests.formats.sources import FEED, MARD, solver_input, write_mard
from tests.model.test_calibration import close

EQUIPMENT = Path(__file__).parents[1] / "data" / "cases" / "equipment.csv"


def written(path, text):
    path.write_text(text, encoding="utf-8")
    return path


def hidden_groups(seed, folder):
    """Systems of like trains with two failure modes, each with a common-cause event. Gives the file and the groups."""
    rng, components, gates, groups = random.Random(seed), {}, {}, {}
    for system in ("feed", "cooling", "power"):
        trains, modes = "ABCD"[: rng.randint(2, 4)], rng.sample(["start", "run", "open"], 2)
        for mode in modes:
            chance = rng.choice([1e-3, 2e-3])
            groups[event := f"CCF of {system} to {mode}"] = tuple(f"{system} {train} {mode}" for train in trains)
            components |= {name: {"probability": chance} for name in groups[event]}
            components[event] = {"probability": 1e-5}
        common, inside = [f"CCF of {system} to {mode}" for mode in modes], rng.random() < 0.5
        components[f"{system} tank"] = {"probability": 1e-6}
        for train in trains:
            own = [f"{system} {train} {mode}" for mode in modes]
            gates[f"{system} {train}"] = {"or": [*own, f"{system} tank", *common * inside]}
        gates[f"{system} trains"] = {"and": [f"{system} {train}" for train in trains]}
        gates[system] = {"or": [f"{system} trains", *common * (not inside)]}
    gates["lost"] = {"atleast": 2, "of": ["feed", "cooling", "power"]}
    plant = gdm.Plant.model_validate({"components": components, "gates": gates, "top": "lost"})
    gdm.save(plant, folder / "model.yaml")
    return folder / "model.yaml", groups


@pytest.mark.parametrize("seed", range(8))
def test_groups_are_found_from_the_logic(seed, tmp_path):
    path, groups = hidden_groups(seed, tmp_path)
    result = gdm.import_model(path, groups="find", group_causes="generic")
    assert (result.groups, result.not_grouped) == (groups, {})
    before, after = (gdm.quantify(each, engine="diagram").systems["lost"] for each in (gdm.load(path), result.plant))
    assert before.probability * 0.999 <= after.probability <= before.probability * 1.2  # pairs of four are added


def test_the_rest_are_listed_with_their_reasons(tmp_path):
    names = ["P1", "P2", "V1", "V2", "V3", "P-CCF", "V-CCF", "RELAY-CCF"]
    gates = {
        "pumps": {"and": ["P1", "P2"]},
        "feed": {"or": ["pumps", "P-CCF"]},
        "bleed": {"or": ["pumps", "RELAY-CCF"]},
    }
    gates |= {"two": {"atleast": 2, "of": ["V1", "V2", "V3"]}, "relief": {"or": ["two", "V-CCF"]}}
    data = {"components": {name: {"probability": 1e-3} for name in names}, "gates": gates}
    gdm.save(gdm.Plant.model_validate(data | {"top": ["feed", "bleed", "relief"]}), tmp_path / "model.yaml")
    result = gdm.import_model(tmp_path / "model.yaml", groups="find")
    assert (result.groups, list(result.not_grouped)) == ({}, ["P-CCF", "RELAY-CCF", "V-CCF"])
    assert "Failing P1 and P2 does more to bleed" in result.not_grouped["P-CCF"]
    assert "any 2 of V1, V2 and V3" in result.not_grouped["V-CCF"]


def test_a_marked_event_of_saphire_becomes_a_group(tmp_path):
    path = written(tmp_path / "a.JSInp", solver_input(sequences={1: [1]}).replace("PUMP-CF", "BOTH"))
    result = gdm.import_model(path, groups="find", group_causes="generic", reach=0)
    assert result.groups == {"BOTH": ("PUMP-A", "PUMP-B")}
    found = gdm.assess(result.plant, gdm.Event(failed=["PUMP-A"]), engine="diagram").systems["core_damage"]
    assert (found.baseline, found.frequency) == close((0.5 * FEED, 0.5 * FEED / (1 - 0.99 * 0.999)), 1e-6)


def test_a_declared_group_takes_causes_directly(tmp_path):
    plant = gdm.import_model(FOLDER / "open-psa" / "fire-water.xml", group_causes={"design": 0.7, "fluid": 0.3}).plant
    before = gdm.quantify(gdm.load(FOLDER / "open-psa" / "fire-water.xml")).systems["no_water"].probability
    assert gdm.quantify(plant, engine="diagram").systems["no_water"].probability == close(before, 1e-6)
    assert list(gdm.check(plant).components["EP1"]) == ["design", "fluid"]
    compound = 'DEMO =\nPUMP-CF, 0, COM, PLUGCCFBETA, TwoEventGroupX, RANDOM, CD, DEMO\n"2", PUMP-A, PUMP-B, V1\n'
    path = write_mard(tmp_path, BEC=compound, BEA=MARD["BEA"].replace("Room 1", ""))
    assert gdm.import_model(path, group_causes="generic").groups == {"PUMP-CF": ("PUMP-A", "PUMP-B")}


def imported(tmp_path, table, **options):
    path, _ = hidden_groups(0, tmp_path) if not (tmp_path / "model.yaml").exists() else (tmp_path / "model.yaml", None)
    table = written(tmp_path / "table.csv", table)
    return gdm.import_model(path, couplings=table, groups="find", group_causes="generic", reach=0.1, **options)


def test_patterns_usual_headings_and_ignored_columns(tmp_path):
    table = "Tag;Room;Crew;Cost\nfeed A *;R1;Day;#N/A\nfeed ? *;;;3\n* B *;R2;Day;4\npower B run;R3;;\n"
    result = imported(tmp_path, table.replace("power B run", "power tank"), ignore_columns=["cost"])
    assert result.columns == {"Tag": "component", "Room": "location", "Crew": "team", "Cost": None}
    found = {name: each.couplings for name, each in result.plant.components.items() if each.couplings}
    assert [each for name, each in found.items() if name.startswith("feed A")] == [
        {"team": "Day", "location": "R1"}
    ] * 2
    assert (len(found), found["power tank"]) == (9, {"location": "R3"})
    assert {name for name, cause in result.plant.causes.items() if cause.reach} == {"maintenance", "environment"}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("Tag,Room\nfed *,R1\n", "the pattern fed \\* matches no basic event"),
        ("Tag,Room\nfeed *,R1\n* A *,R2\n", "fits row 2 too, which gives another location"),
        ("Tag,Room,Cost\nfeed *,R1,4\n", '(?s)no cause spreads through this.*--ignore-column "Cost"'),
        ("Tag,Room,Building\nfeed *,R1,B\n", "this could be the location, but so could another column"),
    ],
)
def test_a_doubtful_table_is_refused(tmp_path, table, message):
    with pytest.raises(gdm.InputError, match=message):
        imported(tmp_path, table)


def test_the_table_to_fill_in_can_be_read_back(tmp_path, cli):
    path, groups = hidden_groups(1, tmp_path)
    arguments = "import", path, "--groups", "find", "--causes", "generic"
    assert cli(*arguments, "--write-table", tmp_path / "fill.csv").status == 0
    rows = list(csv.DictReader((tmp_path / "fill.csv").read_text("utf-8-sig").splitlines()))
    assert {row["component"] for row in rows if row["CCF group"]} == {each for own in groups.values() for each in own}
    with (tmp_path / "filled.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(row | {"team": "Crew"} for row in rows)
    assert "--reach 0.1" in cli(*arguments, "--couplings", tmp_path / "filled.csv").err
    result = cli(*arguments, "--couplings", tmp_path / "filled.csv", "--reach", 0.1, "--json").json
    assert result["plant"]["components"]["feed tank"]["couplings"] == {"team": "Crew"}


def test_an_equipment_list_needs_no_fault_tree_file(tmp_path, cli):
    assert cli("import", EQUIPMENT, "-o", tmp_path / "bare.yaml").status == 0
    pump = gdm.load(tmp_path / "bare.yaml").components["P-101C"]
    assert (pump.type, pump.couplings) == ("Pump", {"location": "R102", "team": "Mech B", "design": "Maker 2"})
    rest = "types: {Pump: {probability: 1e-3}, Valve: {probability: 1e-4}}\n"
    rest += "gates: {both: {and: [P-101A, P-101B]}}\ntop: both"
    written(tmp_path / "rest.yaml", rest)
    for arguments in (
        (EQUIPMENT, "--with", tmp_path / "rest.yaml"),
        (tmp_path / "rest.yaml", "--couplings", EQUIPMENT),
    ):
        outcome = cli(
            "import", *arguments, "--causes", "generic", "--reach", 0, "-o", tmp_path / "plant.yaml", "--force"
        )
        assert "Vendor design" in " ".join(outcome.out.split()), outcome.err
        plant = gdm.load(tmp_path / "plant.yaml")
        found, alpha = (gdm.quantify(plant, engine="diagram", model=each).systems["both"] for each in ("gdm", "alpha"))
        assert found.probability == close(alpha.probability, 0.01)
        assert found.probability > 2e-5


def test_estimated_counts_can_be_written_for_a_fit(tmp_path, cli):
    rows = (f"Pump,wear,4,{failed},{count}\n" for failed, count in ((1, 300), (2, 6), (3, 2), (4, 1)))
    log = written(tmp_path / "log.csv", "type,cause,group_size,failed,count\n" + "".join(rows))
    options = "--demands", 400_000, "--testing", "staggered", "--strength", "fit", "-o", tmp_path / "types.yaml"
    assert cli("estimate", "causes", log, *options).status == 0
    lines = [
        "include: [types.yaml]",
        "causes: {wear: {coupling: make}}",
        "gates: {all: {and: [A, B, C, D]}}",
        "top: all",
    ]
    lines += ["components:", *(f"  {name}: {{type: Pump, couplings: {{make: X}}}}" for name in "ABCD")]
    plant = gdm.load(written(tmp_path / "plant.yaml", "\n".join(lines)))
    for model in ("gdm", "alpha"):
        found = gdm.quantify(plant, engine="diagram", model=model).systems["all"].probability
        assert found == close(322.5 / 400_001 * 1.5 / 311, 0.05)
    assert gdm.uncertainty(plant, samples=300).systems["all"].p95 > 2 * found


def test_the_library_lists_its_figures_with_credit_and_caveat(cli):
    outcome = cli("library")
    assert "EDG fails to start 2.219e-3 demand beta(23.8, 10700)" in " ".join(outcome.out.split())
    assert "INL/EXT-21-62940" in outcome.out
    assert "public transcriptions" in outcome.err
