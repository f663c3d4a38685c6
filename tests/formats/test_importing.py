from pathlib import Path

import pytest
from openpyxl import Workbook

from gdm.errors import InputError, LimitError
from gdm.formats.importing import import_openpsa
from gdm.formats.load import load
from gdm.formats.native.documents import save
from gdm.queries.assess import assess
from gdm.schema.event import Event
from gdm.schema.plant import Plant
from tests.openpsa_text import define, events, probabilities, tag, tree

PLANTS = Path(__file__).parents[2] / "plants"
MODEL, TABLE, CAUSES = (PLANTS / "open-psa" / f"fire-water{end}" for end in (".xml", "-couplings.csv", "-causes.yaml"))
HEADER = "component,type,maintenance_team,location"
PUMPS = "EP1,Electric pump,A,Pump house\nEP2,Electric pump,A,Pump house"


@pytest.fixture
def coupled(tmp_path):
    def read(table, model=MODEL):
        (tmp_path / "table.csv").write_text(table, encoding="utf-8")
        return import_openpsa(model, couplings=tmp_path / "table.csv", causes=CAUSES)

    return read


def test_a_tree_with_couplings_is_the_published_plant(tmp_path):
    published = load(PLANTS / "cooling-water.yaml")
    formula = tag("and", tag("or", "E1", "P1"), tag("or", "E2", tag("and", "P2", "P3")))
    (tmp_path / "tree.xml").write_text(tag("opsa-mef", tree(formula), events(E1=6e-3, E2=6e-3, P1=2e-3)))
    rows = (",".join([name, each.type, *each.couplings.values()]) for name, each in published.components.items())
    (tmp_path / "table.csv").write_text(
        "\n".join(["Component,Type,Install procedure,Maintenance team,Location", *rows])
    )
    save(Plant(causes=published.causes, types=published.types), tmp_path / "causes.yaml")

    result = import_openpsa(tmp_path / "tree.xml", couplings=tmp_path / "table.csv", causes=tmp_path / "causes.yaml")

    event = Event(failed=["P1"], causes={"P1": {"MH": "present"}})
    found, expected = (next(iter(assess(each, event).systems.values())) for each in (result.plant, published))
    assert (found.baseline, found.probability) == pytest.approx(
        (expected.baseline, expected.probability), rel=1e-9, abs=0
    )
    assert [each.imported for each in result.replaced.values()] == [6e-3, 6e-3, 2e-3, None, None]
    assert result.warnings == ()


def test_the_command_writes_a_plant_that_loads(cli, tmp_path):
    command = ("import", MODEL, "--couplings", TABLE, "--with", CAUSES, "-o", path := tmp_path / "plant.yaml")
    outcome = cli(*command)
    assert (outcome.status, "Diesel pump" in outcome.out) == (0, True)
    assert load(path).model_dump() == import_openpsa(MODEL, couplings=TABLE, causes=CAUSES).plant.model_dump()
    assert "fire-water-couplings.csv:2:" in path.read_text(encoding="utf-8")
    assert (cli(*command).status, cli(*command, "--force", "--json").json["replaced"]["DP"]["imported"]) == (2, 0.012)


def test_without_an_output_the_plant_is_printed(cli, tmp_path):
    (tmp_path / "plant.yaml").write_text(cli("import", MODEL, "--mission-time", 72).out, encoding="utf-8")
    plant = load(tmp_path / "plant.yaml")
    assert (probabilities(plant), plant.mission_time) == (probabilities(load(MODEL)), 72)


def test_a_workbook_with_labels_for_names(tmp_path):
    book = Workbook()
    book.active.append(["Basic event", "Type", "Location", "Maintenance team", "Notes"])
    book.active.append(["Diesel pump fails to start", "Diesel pump", "Pump house", 7, "Rebuilt"])
    book.save(tmp_path / "table.xlsx")
    pump = import_openpsa(MODEL, couplings=tmp_path / "table.xlsx", causes=CAUSES).plant.components["DP"]
    assert (pump.couplings, pump.description) == ({"location": "Pump house", "maintenance_team": "7"}, "Rebuilt")


def test_a_changed_probability_is_told(coupled):
    result = coupled(f"{HEADER},probability\nDP,Electric pump,B,Pump house,\nBUS,,,,1e-3\nTANK,,,,")
    warnings = "\n".join(result.warnings)
    assert "lower than the imported one for DP (0.004 for 0.012)" in warnings
    assert "higher than the imported one for BUS (0.001 for 0.0005)" in warnings
    assert result.plant.components["TANK"].probability.mean == 2e-6


def test_causes_take_the_place_of_a_whole_group(coupled):
    group = coupled(f"{HEADER}\n{PUMPS}").plant.groups["electric_pumps"]
    assert (group.model, group.members) == (None, ("EP1", "EP2"))


def test_a_type_replaces_an_uncertain_parameter_that_events_share(coupled, tmp_path):
    shared = define("parameter", "p", tag("beta-deviate", 1, 99))
    data = events(**dict.fromkeys("abc", '<parameter name="p"/>'))
    (tmp_path / "tree.xml").write_text(tag("opsa-mef", tree(tag("and", *"abc"), shared), data))
    plant = coupled(f"{HEADER}\na,Diesel pump,A,Pump house", tmp_path / "tree.xml").plant
    assert [each.type for each in plant.components.values()] == ["Diesel pump", "p", "p"]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (
            f"{HEADER}\n{PUMPS}\nDPP,Diesel pump,A,B",
            "row 4, column component: the model has no basic event DPP.\n  Did you mean DP?",
        ),
        (f"{HEADER}\n{PUMPS}\nelectric,Diesel pump,A,B", "electric is a gate"),
        (f"{HEADER}\n{PUMPS}\nEP1,Diesel pump,A,B", "row 4, column component: EP1 is in row 2 too"),
        (f"{HEADER}\n{PUMPS}\nDP,Diesel,A,B", "row 4, column type: there is no type Diesel"),
        (f"{HEADER}\n{PUMPS}\n,Diesel pump,A,B", "row 4, column component: the name is missing"),
        (f"{HEADER}\n{PUMPS}\nDP,Diesel pump,A,pump house", 'table.csv:2: EP1: "Pump house" differs from'),
        (f"{HEADER},probability\nDP,Diesel pump,A,Pump house,2", "2 is not a probability"),
        (f"{HEADER}\nEP1,Electric pump,A,Pump house", "CCF group electric_pumps, but gives no causes to EP2"),
        (
            f"{HEADER.replace('location', 'locaton')}\n{PUMPS}",
            "no cause spreads through this.\n  Did you mean location?",
        ),
        (f"{HEADER}\nDP,Diesel pump,#N/A,Pump house", "#N/A is a formula that failed"),
        ("thing,location\nDP,Pump house", "there is no column component"),
    ],
    ids=range(11),
)
def test_refusals(coupled, table, message):
    with pytest.raises(InputError) as caught:
        coupled(table)
    assert message in str(caught.value)


def test_a_table_needs_causes_and_causes_need_a_table(cli, tmp_path):
    assert "needs causes to go with it" in cli("import", MODEL, "--couplings", TABLE).err
    (tmp_path / "causes.yaml").write_text("causes: {frost: {coupling: location}}")
    assert "no component has these causes" in cli("import", MODEL, "--with", tmp_path / "causes.yaml").err


def test_the_causes_file_may_not_define_a_name_again(cli, tmp_path):
    (tmp_path / "causes.yaml").write_text("components:\n  DP: {probability: 0}")
    assert "causes.yaml:2: DP is defined twice" in cli("import", MODEL, "--with", tmp_path / "causes.yaml").err


@pytest.mark.parametrize(
    ("first", "second", "doubtful"),
    [
        ("Site crew", "Site crew.", True),
        ("Crew 7", "Crew-07", True),
        ("1", "1.0", True),
        ("Site crew", "Site crew; Contractor", True),
        ("Site crew", "Site crew", False),
        ("Crew 1.1", "Crew 11", False),
        ("Crew 1", "Crew 10", False),
    ],
)
def test_features_that_may_be_meant_as_one_bring_a_warning(coupled, first, second, doubtful):
    result = coupled(f"{HEADER}\nEP1,Electric pump,{first},Pump house\nEP2,Electric pump,{second},Pump house")
    warning = f'row 3, column maintenance_team: "{second}" counts as another feature than "{first}"'
    assert [warning in each for each in result.warnings if "another feature" in each] == [True] * doubtful


@pytest.mark.parametrize("mark", ['""""', "〃", "Ditto", "same as above"])
def test_a_ditto_mark_is_not_taken_for_a_feature(coupled, mark):
    with pytest.raises(InputError, match=r"row 4, column maintenance_team: .* a feature of its own"):
        coupled(f"{HEADER}\n{PUMPS}\nDP,Diesel pump,{mark},Pump house")


def test_a_table_has_no_more_rows_than_a_plant_has_components(coupled):
    with pytest.raises(LimitError, match="100,000 rows"):
        coupled(HEADER + "\nDP,Diesel pump,A,B" * 100_001)
