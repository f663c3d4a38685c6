"""Every engine and analysis on causes that have several classes, against the pgmpy network and one another."""

import random

import numpy as np
import pytest

import gdm
from gdm.engines.core.pooling import pools
from tests.model.test_calibration import APART, close, generic, pumps_and_valves

SHARES = {"design": 0.6, "maintenance": 0.4}


def small(seed):
    """Four members in two teams with two causes, so two classes of each, beside a pair that a reach couples."""
    rng = random.Random(seed)
    keys = {"model": "alpha", "factors": "generic", "testing": "staggered", "causes": SHARES}
    lethal = {"features": {"T1": {"lethal": 1e-4}}} if seed % 3 == 0 else {}
    teams = dict(zip("ABCDEF", ["T1", "T1", "T1", rng.choice(["T1", "T2"]), "T1", "T1"], strict=True))
    data = {
        "causes": {"maintenance": {"reach": rng.choice([0.1, 0.5]), **lethal}},
        "groups": {
            "four": {"members": list("ABCD"), "probability": rng.choice([1e-5, 0.03]), **keys},
            "pair": {"members": list("EF"), "probability": 2e-3, **keys},
        },
        "components": {name: {"couplings": {"team": team}} for name, team in teams.items()},
        "gates": {"most": {"atleast": 3, "of": list("ABCD")}, "pair": {"and": ["E", "F"]}},
        "top": ["most", "pair"],
    }
    if seed % 4 == 1:
        data["influences"] = {"poor": {"probability": 0.1, "multiplies": {"maintenance": 2}}}
    findings = ["present", "absent", "responsible", {"odds": [80, 20]}, {"odds": [10, 90]}]
    event = {
        "failed": ["A", *rng.sample("BE", rng.randint(0, 1))],
        "causes": {"A": {rng.choice(list(SHARES)): findings[seed % 5]}, "C": {"design": rng.choice(findings[3:])}},
        "tested": rng.sample("CF", rng.randint(0, 1)),
        "shared": {"maintenance": {"T1": "present"}} if seed % 4 == 2 else {},
    }
    return gdm.Plant.model_validate(data), gdm.Event(**event)


@pytest.mark.parametrize("seed", range(6))
def test_the_diagram_agrees_with_the_network_under_findings_of_every_kind(seed):
    plant, event = small(seed)
    ours, theirs = (gdm.assess(plant, event, engine=engine) for engine in ("diagram", "network"))

    def figures(result):
        found = [each.probability for each in (*result.systems.values(), *result.components.values())]
        found += [value for each in result.components.values() for value in each.conditions.values()]
        found += [value for each in result.components.values() for value in each.responsible.values()]
        return found + [each.probability for each in sorted(result.links, key=lambda link: (link.cause, link.feature))]

    assert figures(ours) == close(figures(theirs), 1e-9)
    sampled = gdm.assess(plant, event, engine="sample", precision=0.03).systems["most"]
    assert sampled.probability == close(ours.systems["most"].probability, 0.08)


@pytest.mark.parametrize("size", [2, 3, 5])
def test_pooled_conditions_spare_every_subset_as_often(size):
    rng, count = np.random.default_rng(size), 12
    present, link = 10 ** rng.uniform(-8, -2.5, (count, 2)), rng.uniform(0.05, 2, (size, count, 2))
    present[0] = 0.9 if size == 2 else 1.0
    owner, condition = (each.ravel() for each in np.indices((size, count)))
    ((members, taken, hazards),) = pools(owner, condition, link.reshape(-1, 2), present, 1 - present)
    assert (members, sorted(taken)) == (list(range(size)), list(range(count)))
    for spared in range(1, 2**size):
        struck = -np.expm1(-link[[bit for bit in range(size) if spared >> bit & 1]].sum(axis=0))
        touching = [subset for subset in range(2**size) if subset & spared]
        assert hazards[touching].sum(axis=0) == close(-np.log1p(-present * struck).sum(axis=0), 1e-12)


def test_importance_and_cut_sets_agree_with_assessments():
    plant = generic(3, places=APART)
    found = gdm.importance(plant, top="3 fail")
    after = gdm.assess(plant, gdm.Event(failed=["C"]), engine="diagram").systems["3 fail"]
    assert found.components["C"].raw_observed == close(after.ratio, 1e-9)
    assert gdm.cutsets(plant, top="3 fail").cut_sets[0].probability == close(after.baseline, 1e-9)
    apart = gdm.override(plant, {"causes.design.weakened_by": 1e12})
    saved = after.baseline - gdm.quantify(apart, engine="diagram").systems["3 fail"].probability
    assert found.causes["design"].decoupled == close(saved, 1e-6)


def test_the_network_has_control_nodes_for_each_class():
    from pgmpy.inference import VariableElimination

    plant = generic(4, causes={"design": 1})
    network = gdm.compile_network(plant)
    assert {"V[A, design, class 1]", "V[A, design, class 2]", "C[A, design]"} <= set(network.model.nodes)
    found = VariableElimination(network.model).query(["4 fail"], network.evidence | {"A": "yes"}, show_progress=False)
    wanted = gdm.assess(plant, gdm.Event(failed=["A"]), engine="diagram").systems["4 fail"].probability
    assert found.values[1] == close(wanted, 1e-9)


def test_an_export_has_the_same_probability(tmp_path):
    plant = pumps_and_valves(reach=0.5)
    (tmp_path / "model.xml").write_text(gdm.export(plant, "openpsa").text, encoding="utf-8")
    ours, again = (gdm.quantify(each, engine="diagram").systems for each in (plant, gdm.load(tmp_path / "model.xml")))
    assert [again[name].probability for name in ours] == close([each.probability for each in ours.values()], 1e-9)


@pytest.mark.parametrize(
    "command",
    [
        "check",
        "compare",
        "sweep",
        "uncertainty --samples 200",
        "diff --set components.V1.couplings.team=Other --set components.V2.couplings.team=Other",
        "export --to bif",
        "plot -o out.svg",
        "report -o out.html --failed P1 --cause P1=maintenance",
        "assess --failed P1 --cause P1=maintenance --model pafm",
    ],
)
def test_every_command_takes_such_a_plant(command, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    gdm.save(pumps_and_valves(reach=0.5), "plant.yaml")
    name, *options = command.split()
    outcome = cli(name, "plant.yaml", *options)
    assert outcome.status == (2 if "pafm" in options else 0), outcome.err
