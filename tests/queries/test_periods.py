"""An event with several periods, against the assessment of each by itself."""

from pathlib import Path

import pytest
from pydantic import ValidationError

import gdm

PLANTS = Path(__file__).parents[2] / "plants"
FILES = PLANTS / "small-reactor.yaml", "--event", PLANTS / "small-reactor-event.yaml"


def test_the_rises_of_the_periods_add_up(cli):
    plant = gdm.example("small-reactor")
    alone, both, usual = (
        gdm.assess(plant, gdm.Event(**findings), engine="diagram").end_states["core_damage"]
        for findings in ({"failed": ["PUMP-A"]}, {"failed": ["PUMP-A"], "out_of_service": ["DG-B"]}, {})
    )
    found = cli("assess", *FILES, "--engine", "diagram", "--json").json
    total = ((alone - usual) * 12 + (both - usual) * 2) / 365
    assert [each["end_states"]["core_damage"] for each in found["periods"]] == pytest.approx(
        [alone, both, alone], rel=1e-12, abs=0
    )
    assert found["end_state_increase"]["core_damage"] == pytest.approx(total, rel=1e-12, abs=0)
    assert (found["exposure"], found["period"], found["periods"][2]["start"]) == (336, "Diesel B out too", 264)
    drawn = cli("uncertainty", *FILES, "--samples", 4, "--json").json
    assert drawn["end_state_increase"]["core_damage"]["mean"] == pytest.approx(total, rel=1e-9, abs=0)


def test_an_analysis_of_one_state_asks_for_a_period(cli):
    assert "--period" in cli("importance", *FILES).err
    assert "DG-B is out of service" in cli("importance", *FILES, "--period", 2, "--json").json["evidence"]
    assert "from 1 to 3" in cli("importance", *FILES, "--period", 4).err


def test_a_finding_of_a_period_replaces_that_of_the_event():
    event = gdm.Event(degraded={"A": 0.1}, failed=["B"], periods=[{"failed": ["A"], "working": ["B"], "duration": 1}])
    assert event.period(1) == gdm.Event(name="Period 1", failed=["A"], working=["B"], exposure=1)


def test_slips_are_refused_with_their_line(cli, tmp_path):
    (path := tmp_path / "event.yaml").write_text(
        "failed: [PUMP-A]\nperiods:\n- {duration: 2d}\n- {failed: [DG-C], duration: 1d}\n"
    )
    assert "event.yaml:4: " in cli("assess", FILES[0], "--event", path, "--engine", "diagram").err
    assert "periods last 336" in cli("assess", *FILES, "--exposure", "3d").err
    with pytest.raises(ValidationError, match="split any that overlap"):
        gdm.Event(exposure="14d", periods=[{"duration": "14d"}, {"duration": "2d"}])


def test_the_event_is_saved_and_drawn(cli, tmp_path):
    gdm.save(event := gdm.load_event(FILES[2]), tmp_path / "event.yaml")
    assert gdm.load_event(tmp_path / "event.yaml") == event
    assert cli("plot", "time", *FILES, "-o", tmp_path / "time.svg").status == 0
    assert "ΔCDP" in (tmp_path / "time.svg").read_text("utf-8")
