"""The other estimators of a family of rates, against Yu (2013); and estimates from records of conditions."""

from pathlib import Path

import pytest
from scipy import stats

import gdm
from gdm.estimation import ConditionCount, UnitCount, condition_types, estimate_conditions, estimate_rates

DATA = Path(__file__).parents[2] / "plants" / "estimation"
TABLE_3_3 = {
    "james-stein": (
        [0.1355, 1.3528, 0.8255, 1.6506, 1.2683, 3.031, 0.5749, 0.7826],
        [0.0711, 0.1014, 0.1783, 0.3734, 0.4303, 0.6652, 0.7476, 0.8723],
    ),
    "qbw": (
        [0.2297, 1.0907, 0.6816, 0.7231, 0.6577, 0.6962, 0.5927, 0.5981],
        [0.0277, 0.0781, 0.0828, 0.1014, 0.0982, 0.104, 0.0964, 0.0973],
    ),
}


@pytest.mark.parametrize("method", TABLE_3_3)
def test_the_published_table_is_reproduced_to_its_last_digit(cli, method):
    alone, compared = (
        cli("estimate", "rates", DATA / "valve-units.csv", "--method", each, "--json").json for each in (method, "all")
    )
    found = [each["rate"] for each in alone["units"].values()]
    assert tuple([round(each[key], 4) for each in found] for key in ("mean", "sd")) == TABLE_3_3[method]
    assert list(compared["compared"][method].values()) == found


@pytest.mark.parametrize("method", TABLE_3_3)
def test_the_sample_on_which_they_break_down_is_refused(method):
    """Table 3.5."""
    units = [UnitCount(name=str(n), events=n, exposure=time) for n, time in ((4, 1), (3, 1), (2, 1), (1, 0.2))]
    with pytest.raises(gdm.InputError, match="more than chance"):
        estimate_rates(units, method=method)
    assert list(estimate_rates(units, method="all").compared) == ["vaurio"]


def test_records_of_conditions_become_a_type(cli, tmp_path):
    found = cli("estimate", "conditions", DATA / "conditions.csv", "-o", tmp_path / "types.yaml", "--json").json
    silt = found["types"]["Pump"]["silt"]
    assert silt["condition"]["high"] == pytest.approx(stats.beta(36.5, 2364.5).ppf(0.95), rel=1e-9, abs=0)
    (path := tmp_path / "plant.yaml").write_text(
        "include: types.yaml\ncauses: {silt: {coupling: intake}, misalignment: {coupling: crew}}\n"
        "components: {P: {type: Pump}}\ntop: P\n"
    )
    numbers = gdm.check(gdm.load(path)).components["P"]["silt"]
    assert (numbers.condition, numbers.fragility) == pytest.approx((36.5 / 2401, 4.5 / 37), rel=1e-12, abs=0)


def test_a_row_may_be_one_mission(cli, tmp_path):
    (path := tmp_path / "log.csv").write_text(
        "cause,condition,failed\n" + "silt,0,0\n" * 6 + "Silt,1,0\n" * 3 + "silt,1,1\n"
    )
    silt = cli("estimate", "conditions", path, "--prior", "improper", "--json").json["types"]["Component"]["silt"]
    assert (silt["condition"]["mean"], silt["fragility"]["mean"]) == pytest.approx((0.4, 0.25), rel=1e-12, abs=0)
    path.write_text("cause,condition,failed\nsilt,0,1\n")
    assert "row 2, column failed" in cli("estimate", "conditions", path).err


def test_no_failure_is_not_taken_for_no_fragility():
    records = [ConditionCount(cause="silt", missions=100, with_condition=5, failures=0)]
    with pytest.raises(gdm.InputError, match="weak evidence"):
        condition_types(estimate_conditions(records, prior="improper"))
