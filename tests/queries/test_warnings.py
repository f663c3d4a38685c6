"""A result says what could make it too low, wherever it goes, and says little else."""

import html
import math
import re

import pytest
import yaml
from scipy import stats

import gdm
from gdm.formats.examples import FOLDER
from gdm.model.overrides import override
from gdm.model.resolve import resolve
from gdm.queries import falls
from tests.brute_force import Truth
from tests.random_plants import random_event, random_plant

PLAIN = {"A": {"probability": 0.01}, "B": {"probability": 0.1}}


def about(result, words):
    return [each for each in result.warnings if words in each]


def assess(plant, **findings):
    return gdm.assess(plant, gdm.Event(**findings), engine="diagram")


def with_end_states(first, second, third):
    sequences = {
        "s1": {"failed": ["A", "B"], "end_state": first},
        "s2": {"failed": ["A"], "succeeded": ["B"], "end_state": second},
        "s3": {"failed": ["B"], "succeeded": ["A"], "end_state": third},
        "s4": {"succeeded": ["A", "B"]},
    }
    return gdm.Plant(components=PLAIN, initiators={"I": {"frequency": 1, "sequences": sequences}})


def pair(data, feature, **sections):
    member = {"type": "T", "couplings": {"k": "F"}}
    return gdm.Plant(
        causes={"c": {"coupling": "k", "features": {"F": feature}}},
        types={"T": {"causes": {"c": data}}},
        components={"A": member, "B": member},
        gates={"both": {"and": ["A", "B"]}},
        top="both",
        **sections,
    )


def test_end_states_that_look_alike_and_a_sequence_with_none():
    alike, missing = gdm.quantify(with_end_states("core_damage", "Core_damage", None)).warnings
    assert "core_damage and Core_damage" in alike
    assert "I/s3" in missing
    assert "s4" not in missing


@pytest.mark.parametrize(
    ("first", "second", "alike"),
    [
        ("large release", "Large-Release", True),
        ("core_damage", "CD", True),
        ("core_damage", "core_damge", True),
        ("core_damage", "no_core_damage", False),
        ("CD1", "CD2", False),
        ("release_I", "release_II", False),
    ],
)
def test_which_end_states_look_alike(first, second, alike):
    assert len(gdm.check(with_end_states(first, second, "ok")).warnings) == alike


def test_a_tree_with_no_end_state_at_all_has_no_sum_to_fall_short():
    assert gdm.quantify(with_end_states(None, None, None)).warnings == ()


def test_a_failure_is_called_an_outage_exactly_when_it_moves_no_other_component():
    counts = [0, 0]
    for seed in range(60):
        plant = random_plant(seed, extremes=False, extensions=False)
        for name in plant.components:
            result = assess(plant, failed=[name])
            others = (each for key, each in result.components.items() if key != name)
            moved = any(each.probability > each.baseline * (1 + 1e-12) for each in others)
            assert bool(about(result, "no common cause failure was considered")) != moved, (seed, name)
            counts[moved] += 1
    assert min(counts) > 20


def test_an_outage_and_a_member_of_a_group_need_no_such_warning():
    gates = {"both": {"and": ["A", "B"]}}
    assert not assess(gdm.Plant(components=PLAIN, gates=gates, top="both"), out_of_service=["A"]).warnings
    assert about(assess(gdm.Plant(components=PLAIN, gates=gates, top="both"), degraded={"A": 0.5}), "outage")
    group = {"model": "beta", "members": ["A", "B"], "probability": 0.01, "beta": 0.1}
    assert not assess(gdm.Plant(groups={"g": group}, gates=gates, top="both"), failed=["A"]).warnings


def test_findings_that_rule_out_every_shared_cause_leave_an_outage():
    plant = override(pair({"probability": 1e-3, "alpha2": 0.05}, {"strength": 0.5}), {"T.probability": 1e-3})
    assert about(assess(plant, failed=["A"], causes={"A": {"c": "absent"}}), "counts as an outage")
    assert about(assess(plant, failed=["A"], shared={"c": {"F": "absent"}}), "counts as an outage")
    assert not about(assess(plant, failed=["A"], causes={"A": {"c": "responsible"}}), "outage")


def test_one_failure_that_explains_another():
    plant = gdm.example("data-centre")
    assert not about(assess(plant, failed=["R2"]), "lowers")
    for failed in (["R2", "UPS2A"], ["UPS2A", "R2"]):
        assert "the failure of UPS2A lowers outage from 0.03146 to 0.01084" in assess(plant, failed=failed).warnings[0]


def without_each(event):
    """The event less each failure, outage and cause that is said to be there."""
    data = event.model_dump(exclude_none=True)

    def speaks_for(finding):
        return finding["odds"][0] > finding["odds"][1] if isinstance(finding, dict) else finding != "absent"

    def less(causes, holder, dropped):
        return causes | {holder: {key: each for key, each in causes.get(holder, {}).items() if key not in dropped}}

    for name in (*event.failed, *event.out_of_service, *event.degraded):
        states = {key: [each for each in data[key] if each != name] for key in ("failed", "out_of_service")}
        signs = [key for key, each in data["causes"].get(name, {}).items() if speaks_for(each)]
        causes = data["causes"] if name in event.out_of_service else less(data["causes"], name, signs)
        degraded = {key: share for key, share in event.degraded.items() if key != name}
        if event.degraded.get(name) != 0:
            yield gdm.Event(**data | states | {"degraded": degraded, "causes": causes})
    for section in ("causes", "shared"):
        for holder, findings in data[section].items():
            for key in (key for key, each in findings.items() if speaks_for(each)):
                yield gdm.Event(**data | {section: less(data[section], holder, [key])})


@pytest.mark.parametrize("negation", [False, True])
def test_a_fall_is_reported_exactly_when_enumeration_finds_one(negation):
    counts = [0, 0]
    for seed in range(160 if negation else 40):
        plant = random_plant(seed, extremes=False, negation=negation)
        event = random_event(seed, plant)
        if not negation:  # the first component may fail in two ways, and the second can explain it
            first, second = list(plant.components)[:2]
            causes = {second: dict.fromkeys(list(plant.components[second].causes)[: seed % 2], "present")}
            event = gdm.Event(failed=[first, second], causes=causes)
            plant = plant.model_copy(update={"top": tuple(plant.components)})
        if not (truth := Truth(plant, event)).possible:
            continue
        lesser = [Truth(plant, each) for each in without_each(event)]
        fell = any(truth.probability(top) < 0.9999 * each.probability(top) for each in lesser for top in plant.top)
        assert bool(about(gdm.assess(plant, event, engine="diagram"), " lowers ")) == fell, seed
        counts[fell] += 1
    assert min(counts) >= 3


def test_in_a_large_plant_the_leading_trees_show_the_fall_and_all_of_them_give_its_size(monkeypatch):
    lost = {"failed": ["A", "C"], "succeeded": ["B"], "end_state": "melt"}
    trees = {f"I{index}": {"frequency": 10.0**-index, "sequences": {"lost": lost}} for index in (3, 1, 2)}
    trees["other"] = {"frequency": 0.01, "sequences": {"lost": {"failed": ["C"], "end_state": "melt"}}}
    plant = gdm.Plant(components=PLAIN | {"C": {"probability": 0.5}}, initiators=trees)
    model = resolve(plant)
    monkeypatch.setattr(falls, "_WORK", len(model.gates) + len(model.components))  # half of the trees for each finding
    (warning,) = about(assess(plant, out_of_service=["A", "B"]), "lowers")
    assert f"the outage of B lowers melt from {0.111 * 0.9 * 0.5 + 0.005:.4g} to 0.005: the logic" in warning


@pytest.mark.parametrize("name", ["auxiliary-feedwater", "cooling-water"])
def test_the_alpha_figure_carries_the_warnings_of_the_alpha_model(name):
    plant, event = gdm.example(name), gdm.load_event(FOLDER / f"{name}-event.yaml")
    own = gdm.assess(plant, event, model="alpha", engine="diagram").warnings
    assert len(own) == 3
    for result in (gdm.assess(plant, event, engine="diagram"), gdm.compare(plant, event, engine="diagram")):
        (warning,) = about(result, "for the alpha figure only")
        assert all(each in warning for each in own)


def test_clipped_draws_give_the_size_of_the_shift():
    """With every alpha2 as it is stated, the mean is E[alpha2 Q + Q²] to first order."""
    data = {"probability": {"lognormal": {"mean": 1e-4, "error_factor": 10}}, "alpha2": 0.02}
    result = gdm.uncertainty(pair(data, {"probability": 8e-6}), samples=20_000)
    law = stats.lognorm(sigma := math.log(10) / stats.norm.ppf(0.95), scale=1e-4 * math.exp(-(sigma**2) / 2))
    (warning,) = about(result, "too low")
    short, given, kept = map(float, re.search(r"be (\S+)% too low: it is (\S+), and would be (\S+) ", warning).groups())
    assert result.adjusted < 0.05
    assert given == pytest.approx(result.systems["both"].mean, rel=0.005, abs=0)
    assert kept == pytest.approx(0.02 * law.mean() + law.moment(2), rel=0.02, abs=0)
    assert short == pytest.approx(100 * (1 - given / kept), rel=0.03, abs=0)


def test_draws_that_no_strength_suits_are_weighed_too():
    data = {"probability": {"lognormal": {"mean": 1e-4, "error_factor": 10}}, "alpha2": 0.02}
    third = {"causes": {"c": {"probability": 1e-5, "alpha2": 0.5}}, "couplings": {"k": "F"}}
    plant = override(pair(data, {"probability": 8e-6}), {"components.C": third})
    assert about(gdm.uncertainty(plant), "Draws that no strength suits hold")


def test_feasible_draws_need_no_warning():
    data = {"probability": {"lognormal": {"mean": 1e-4, "error_factor": 10}}, "alpha2": 0.02}
    assert gdm.uncertainty(pair(data, {"strength": 0.5}), samples=2000).warnings == ()


SLIPSHOD = {
    "components": PLAIN | {"idle": {"probability": {"uniform": [0.1, 0.2]}}},
    "gates": {"both": {"and": ["A", "B"]}},
    "top": "both",
    "initiators": {
        "I": {
            "frequency": 1,
            "sequences": {
                "s1": {"failed": ["both"], "end_state": "melt"},
                "s2": {"failed": ["A"], "succeeded": ["B"], "end_state": "Melt"},
            },
        }
    },
}
GRAVEST = ("end states that look alike", "no common cause failure was considered for A")


@pytest.fixture
def slipshod(tmp_path):
    (tmp_path / "plant.yaml").write_text(yaml.safe_dump(SLIPSHOD), encoding="utf-8")
    return tmp_path / "plant.yaml"


@pytest.mark.parametrize("command", ["assess", "compare", "importance", "cutsets", "uncertainty", "sweep", "diff"])
def test_every_command_gives_the_warnings_with_the_gravest_first(slipshod, cli, command):
    more = {"sweep": ["--parameter", "B.probability"], "diff": [slipshod]}.get(command, [])
    arguments = command, slipshod, *more, "--failed", "A"
    warnings = cli(*arguments, "--json").json["warnings"]
    assert all(words in warning for words, warning in zip(GRAVEST, warnings[:2], strict=True))
    assert any("depends on idle" in each for each in warnings[2:])
    for form in ([], ["--csv", "-"]):
        printed = " ".join(cli(*arguments, *form).err.split())
        assert printed == " ".join(f"warning: {each}" for each in warnings)


def test_the_report_and_the_dashboard_give_the_warnings_of_the_assessment(slipshod):
    from gdm.web.content import answer
    from gdm.web.session import Session

    for path, failed in ((slipshod, ["A"]), (FOLDER / "data-centre.yaml", ["R2", "UPS2A"])):
        event, compiled = gdm.Event(failed=failed), Session([path]).compiled
        warnings = gdm.assess(gdm.load(path), event, engine="diagram").warnings
        assert len(warnings) >= 2
        assert answer(compiled, compiled.assess(event))["warnings"] == warnings
        page = html.unescape(re.sub(r"<[^>]+>", "", gdm.report(path, event, engine="diagram").html))
        assert all(each in page for each in warnings)


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*-event.yaml")), ids=lambda path: path.stem)
def test_no_example_drowns_in_warnings(path):
    plant, event = gdm.example(path.stem.removesuffix("-event")), gdm.load_event(path)
    assert len(gdm.quantify(plant, engine="diagram").warnings) <= 1
    assert len(gdm.assess(plant, event, engine="diagram").warnings) <= 3
    assert len(gdm.compare(plant, event.period(1) if event.periods else event, engine="diagram").warnings) <= 3
