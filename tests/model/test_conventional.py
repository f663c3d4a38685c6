"""One plant under each conventional model. The published cases are O'Connor (2013), solved exactly."""

from pathlib import Path

import numpy as np
import pytest
import yaml

from gdm.errors import ImpossibleEvidenceError, InputError, LimitError
from gdm.formats.load import load
from gdm.model.conventional import MODELS, as_model, convert
from gdm.model.numbers import Numbers
from gdm.queries.assess import assess
from gdm.queries.quantify import quantify
from gdm.schema.event import Event
from gdm.schema.plant import Plant

PLANTS = Path(__file__).parents[2] / "plants"
DIESELS = load(PLANTS / "two-diesels.yaml")
COOLING = load(PLANTS / "cooling-water.yaml")
PAIRS = {"generators": {"members": ["E1", "E2"]}, "pumps": {"members": ["P1", "P2"]}}


def close(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


def changed(plant, **sections):
    return Plant.model_validate({**plant.model_dump(exclude_defaults=True, by_alias=True), **sections})


def solved(plant, model, engine="auto", **findings):
    options = {"model": model, "engine": engine}
    result = assess(plant, Event(**findings), **options) if findings else quantify(plant, **options)
    return next(iter(result.systems.values())).probability


def alike(size, causes, **keys):
    """Components of one type in one room, all of which must fail."""
    names = [f"C{index}" for index in range(size)]
    return Plant(
        causes={cause: {"coupling": "room", "strength": 0.5} for cause in causes},
        types={"T": {"causes": causes, **keys}},
        components={name: {"type": "T", "couplings": {"room": "Y"}} for name in names},
        gates={"top": {"and": names}},
        top="top",
    )


def orders(plant, kind):
    """Q_1..Q_m of the first component, by order."""
    model, _ = as_model(plant, kind)
    found = {1: model.components["C0"].independent}
    for event in {(each.feature, len(each.members)): each for each in model.shared}.values():
        found[len(event.members)] = found.get(len(event.members), 0) + event.probability
    return found


def by_cause(cause):
    return {"failed": ["P1"], "causes": {"P1": {cause: "present"}}}


@pytest.mark.parametrize("engine", ["network", "diagram", "sample"])
@pytest.mark.parametrize(
    ("plant", "model", "findings", "expected", "rel"),
    [
        (DIESELS, "alpha", {}, 1.545703e-4, 5e-7),
        (DIESELS, "alpha", {"failed": ["A"]}, 2.576474e-2, 5e-7),
        (COOLING, "independent", {}, 4.819972e-5, 5e-7),
        (changed(COOLING, groups=PAIRS), "alpha", {}, 1.666891e-4, 5e-7),
        (changed(COOLING, groups=PAIRS), "alpha", {"failed": ["P1"]}, 6.084223e-3, 5e-7),
        (COOLING, "pafm", {}, 1.66682e-4, 1e-4),
        (COOLING, "pafm", {"failed": ["P1"]}, 6.0842e-3, 1e-4),
        (COOLING, "pafm", by_cause("IP"), 6.0176e-3, 1e-4),
        (COOLING, "pafm", by_cause("MH"), 6.0641e-3, 1e-4),
        (COOLING, "pafm", by_cause("EE"), 6.1185e-3, 1e-4),
    ],
)
def test_published_cases(plant, model, findings, expected, rel, engine):
    assert solved(plant, model, engine, **findings) == close(expected, 0.04 if engine == "sample" else rel)


@pytest.mark.parametrize(
    ("cause", "share", "rounded"), [("IP", 2.8 / 175, 0.0218), ("MH", 0.02, 0.0258), ("EE", 0.06, 0.0655)]
)
def test_a_generator_failed_by_a_known_cause(cause, share, rounded):
    """The formula of the source's Table 25 with the generators' own factors, and its exact counterpart."""
    result = solved(DIESELS, "pafm", causes={"A": {cause: "responsible"}})
    total = {"IP": 0.5, "MH": 0.45, "EE": 0.05}[cause] * 0.006
    common, own = share * total, (1 - share) * total
    others = np.prod([1 - q * 0.006 / 350 for q in (2.8, 3.15, 1.05)]) / (1 - common) * (1 - 0.98 * 0.006)
    both = common + (1 - common) * own * (1 - others)
    assert result == close(both / (common + (1 - common) * own))
    assert result == close(rounded, 3e-3)


def test_for_a_pair_that_shares_everything_the_models_agree():
    alpha = solved(DIESELS, "alpha")
    assert [solved(DIESELS, model) for model in ("beta", "mgl")] == [close(alpha)] * 2
    assert solved(DIESELS, "partial-alpha") == close(alpha, 1e-4)


@pytest.mark.parametrize("kind", ["alpha", "mgl", "pafm"])
@pytest.mark.parametrize(
    ("testing", "expected"),
    [
        ("staggered", {1: 0.9 * 0.0113, 2: 0.07 * 0.0113 / 2, 3: 0.03 * 0.0113}),
        ("non-staggered", {1: 90e-4, 2: 7e-4, 3: 9e-4}),  # the counts over the demands on a subset of each size
    ],
)
def test_factors_from_counts(kind, testing, expected):
    plant = alike(3, {"a": {"events": [50, 3, 1]}, "b": {"events": [40, 4, 2]}}, demands=10_000, testing=testing)
    assert orders(plant, kind) == close(expected)


def test_counts_are_mapped_up_and_rho_is_stated():
    plant = alike(3, {"a": {"events": [96, 2]}}, demands=10_000, testing="staggered")
    assert orders(plant, "alpha") == close({1: 0.01 * 144 / 146, 2: 0.01 / 146 / 2, 3: 0.01 / 146})
    assert any("rho = 0.5" in warning for warning in quantify(plant, model="alpha").warnings)


def test_counts_are_mapped_down():
    plant = alike(2, {"a": {"events": [91, 3, 1]}}, demands=10_000, testing="staggered")
    single, double = 2 / 3 * (91 + 3), 3 / 3 + 1
    assert orders(plant, "alpha")[2] == close(0.01 * double / (single + double))


def test_beta_does_not_fall_with_the_size_of_the_group():
    plant = alike(30, {"a": {"events": [96, 2]}}, demands=10_000, testing="staggered")
    assert orders(plant, "beta") == close({1: 0.01 * 96 / 98, 30: 0.01 * 2 / 98})


@pytest.mark.parametrize("testing", ["staggered", "non-staggered"])
@pytest.mark.parametrize("data", [{"probability": 0.01, "alpha2": 0.05}, {"condition": 0.1, "fragility": 0.1}])
def test_a_stated_alpha2_is_kept_however_the_pair_is_tested(data, testing):
    assert orders(alike(2, {"a": data}, testing=testing), "alpha") == close({1: 0.0095, 2: 0.0005})


def test_observed_values_pool_as_the_counts_behind_them():
    counts = {"a": (50, 5), "b": (30, 1)}
    observed = {cause: {"probability": (n + 2 * m) / 1e4, "alpha2": m / (n + m)} for cause, (n, m) in counts.items()}
    assert orders(alike(2, observed), "alpha")[2] == close(92e-4 * 6 / 86)


@pytest.mark.parametrize("kind", MODELS[1:])
@pytest.mark.parametrize("name", ["auxiliary-feedwater", "data-centre"])
def test_every_model_keeps_each_components_probability(name, kind):
    plant = load(PLANTS / f"{name}.yaml")
    original, model = as_model(plant, "gdm")[0], as_model(plant, kind)[0]
    for component, unit in original.components.items():  # adding the causes overstates by their overlap
        assert model.components[component].probability == close(unit.probability, unit.probability / 2 + 1e-12)


def test_members_with_different_data_are_pooled_with_a_warning():
    plant = changed(COOLING, groups={"mixed": {"members": ["E1", "P1"]}})
    model, _ = as_model(plant, "alpha")
    doubles, events = 7 / 59500 + 7 / 89216, 350 / 59500 + 175 / 89216
    assert model.shared[0].probability == close((0.006 + 182 / 89216) / 2 * doubles / events)
    assert model.components["P1"].independent + model.shared[0].probability == close(182 / 89216)
    assert "mixed: the members' data differ, and are pooled." in model.warnings


def test_a_lethal_shock_is_kept_within_a_group_only():
    plant = load(PLANTS / "data-centre.yaml")
    lethal = [event.members for event in as_model(plant, "alpha")[0].shared if event.kind == "lethal"]
    assert sorted(lethal) == [("DB1", "DB2"), ("UPS1A", "UPS1B"), ("UPS2A", "UPS2B")]
    assert {"lethal shock Hall 1 (heat)", "influence heat_wave"} < set(map(str, convert(plant, "alpha").unseen))


def test_a_stated_group_is_kept_by_every_model_but_the_independent_one():
    valves = {"model": "beta", "members": ["V1", "V2"], "probability": 0.01, "beta": 0.1}
    plant = changed(DIESELS, groups={"valves": valves}, gates={"no_power": {"and": ["A", "B", "V1", "V2"]}})
    result = quantify(plant, model="alpha")
    assert result.systems["no_power"].probability == close(1.545703e-4 * (0.001 + 0.999 * 0.009**2), 5e-7)
    assert result.groups == {"valves": ("V1", "V2"), "EDG": ("A", "B")}
    assert "valves: the model stated in the plant is kept." in result.warnings
    assert solved(plant, "independent") == close(0.006**2 * 0.01**2)


def test_a_binomial_group_under_other_models():
    group = {"model": "bfr", "members": ["V1", "V2"], "independent": 0.01, "shock": 0.1, "fragility": 0.2}
    plant = changed(DIESELS, groups={"valves": group}, gates={"no_power": {"and": ["V1", "V2"]}})
    assert solved(plant, "independent") == close((1 - 0.99 * 0.98) ** 2)
    assert solved(plant, "alpha") == close(0.1 * (1 - 0.99 * 0.8) ** 2 + 0.9 * 0.01**2)


@pytest.mark.parametrize(
    ("kind", "findings", "named"),
    [
        ("alpha", {"causes": {"P1": {"MH": "present"}}}, "cause MH is present at P1"),
        ("beta", {"causes": {"P1": {"MH": "responsible"}}}, "cause MH is responsible"),
        ("independent", {"causes": {"P1": {"MH": "absent"}}}, "cause MH is absent at P1"),
        ("pafm", {"causes": {"P1": {"MH": {"odds": [70, 30]}}}}, "70 to 30"),
        ("pafm", {"causes": {"P2": {"MH": "present"}}}, "cause MH is present at P2"),
        ("pafm", {"shared": {"EE": {"Room Y": "present"}}}, "Room Y"),
    ],
)
def test_a_finding_that_the_model_cannot_express_is_named(kind, findings, named):
    result = assess(COOLING, Event(failed=["P1"], **findings), model=kind)
    assert result.systems["no_cooling"].probability == close(solved(COOLING, kind, failed=["P1"]))
    assert [warning for warning in result.warnings if "ignored" in warning and named in warning]


def test_a_mistyped_finding_is_refused_though_the_model_would_ignore_it():
    with pytest.raises(InputError, match="P1 has no cause HM"):
        as_model(COOLING, "alpha", Event(causes={"P1": {"HM": "present"}}))


def test_ruling_out_two_causes_blames_the_third():
    ruled_out = solved(DIESELS, "pafm", failed=["A"], causes={"A": {"IP": "absent", "MH": "absent"}})
    common, own = 0.006 * 1.05 / 350, 0.006 * 16.45 / 350
    assert ruled_out == close((common + own * 0.98 * 0.006) / (common + own), 0.03)
    with pytest.raises(ImpossibleEvidenceError):
        solved(DIESELS, "pafm", failed=["A"], causes={"A": dict.fromkeys(("IP", "MH", "EE"), "absent")})


def test_a_known_cause_leaves_the_baseline_alone():
    event = Event(failed=["P1"], causes={"P1": {"MH": "present", "EE": "absent"}})
    assert assess(COOLING, event, model="pafm").systems["no_cooling"].baseline == close(solved(COOLING, "pafm"))


def test_a_passed_test_does_not_rule_out_failing_alone():
    assert solved(DIESELS, "pafm", tested=["B"], causes={"A": {"EE": "responsible"}}) == close(0.98 * 0.006)
    assert solved(DIESELS, "pafm", tested=["A"], causes={"A": {"EE": "responsible"}}) == close(0.98 * 0.006)


def test_assess_shows_the_alpha_factor_figure_when_the_data_allow():
    assert assess(DIESELS, Event(failed=["A"])).systems["no_power"].alpha_factor == close(2.576474e-2, 5e-7)
    large = alike(11, {"a": {"probability": 0.01, "alpha2": 0.05}})
    assert assess(large, Event(failed=["C0"])).systems["top"].alpha_factor is None


@pytest.mark.parametrize(
    ("plant", "kind", "error", "words"),
    [
        (DIESELS, "alfa", InputError, "Did you mean alpha"),
        (alike(11, {"a": {"probability": 0.01, "alpha2": 0.05}}), "alpha", LimitError, "limit is 10.\n.*groups"),
        (alike(11, {"a": {"probability": 0.01, "alpha2": 0.05}}), "pafm", LimitError, "limit is 10"),
        (alike(2, {cause: {"condition": 0.9, "fragility": 0.9} for cause in "ab"}), "beta", InputError, "1.62"),
        (changed(COOLING, groups={**PAIRS, "more": {"members": ["P2", "P3"]}}), "alpha", InputError, "P2 is in group"),
        (changed(COOLING, groups={"pumps": {"members": ["P1", "P9"]}}), "alpha", InputError, "P9"),
        (Plant(components={"V": {"probability": 0.1}}, top="V"), "alpha", InputError, "no like components"),
    ],
)
def test_refusals(plant, kind, error, words):
    with pytest.raises(error, match=words):
        as_model(plant, kind)


def test_too_many_events_in_all_are_refused():
    data = yaml.safe_load((PLANTS / "two-diesels.yaml").read_text(encoding="utf-8"))
    components = {f"E{index}": data["components"]["A"] for index in range(200)}
    groups = {f"G{index}": {"members": list(components)[index::20]} for index in range(20)}
    with pytest.raises(LimitError, match="20,260 common-cause events"):
        as_model(changed(DIESELS, components=components, groups=groups, gates={}, top="E0"), "alpha")


class Scaled(Numbers):
    """Two draws: the point values, and twice the failures."""

    point = False

    def counts(self, events, demands, where):
        total, share = super().counts(events, demands, where)
        return total * np.array([1.0, 2.0]), np.full(2, share)


@pytest.mark.parametrize("kind", MODELS[1:])
@pytest.mark.parametrize("events", [[96, 2], [91, 3, 1]])
def test_draws_give_what_the_same_point_values_give(kind, events):
    plants = [alike(3, {"a": {"events": events}}, demands=demands, testing="staggered") for demands in (2e4, 1e4)]
    drawn = as_model(plants[0], kind, numbers=Scaled())[0]
    for index, plant in enumerate(plants):
        point = as_model(plant, kind)[0]
        assert drawn.components["C0"].probability[index] == close(point.components["C0"].probability)
        assert [each.probability[index] for each in drawn.shared] == close([each.probability for each in point.shared])
