"""From a known plant to a simulated log, and from that log back to the plant's probability."""

import shutil

import numpy as np
import pytest
from scipy import stats

import gdm
from gdm.estimation import Service, estimate_causes, plant_types
from gdm.formats.native.type_files import save_types
from gdm.formats.tables.logs import read_log
from gdm.queries.uncertainty import uncertainty
from tests.estimation.figures import EXAMPLES

KNOWN = {"IP": (0.1875, 0.016, 1), "MH": (0.027, 0.1, 0.2), "EE": (0.004, 0.075, 0.8)}
"""Condition, fragility and strength. The strengths are those of the example plant."""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    shutil.copy(EXAMPLES / "generators.yaml", tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_two_commands_lead_from_the_example_log_to_the_published_probability(cli, folder):
    options = ["--demands", "59500", "--testing", "staggered", "--prior", "improper", "-o", "generator-types.yaml"]
    assert cli("estimate", "causes", EXAMPLES / "generator-log.csv", *options).status == 0
    published = gdm.quantify(gdm.example("two-diesels"), engine="diagram").systems["no_power"].probability
    ours = cli("quantify", "generators.yaml", "--engine", "diagram", "--json").json["systems"]["no_power"][
        "probability"
    ]
    assert f"{ours:.3e}" == "1.440e-04"
    assert ours == pytest.approx(published, rel=1e-9, abs=0)


def known_probability(folder):
    causes = ", ".join(f"{name}: {{condition: {q}, fragility: {p}}}" for name, (q, p, _) in KNOWN.items())
    (folder / "generator-types.yaml").write_text(f"types:\n  EDG:\n    causes: {{{causes}}}\n")
    return gdm.quantify(gdm.load("generators.yaml"), engine="diagram").systems["no_power"].probability


def simulated_log(rng, size, demands):
    """Demand a whole group again and again. Failures that coincide from local conditions have no shared cause."""
    lines = ["type,cause,group_size,failed,shared_cause,count"]
    for cause, (condition, fragility, strength) in KNOWN.items():
        shared = rng.binomial(demands, strength * condition)
        local = (1 - strength) * condition / (1 - strength * condition)
        for common, times, chance in ((1, shared, fragility), (0, demands - shared, fragility * local)):
            events = rng.multinomial(times, stats.binom.pmf(range(size + 1), size, chance))
            lines += [f"EDG,{cause},{size},{failed},{common},{events[failed]}" for failed in range(1, size + 1)]
    return "\n".join(lines)


def recovered(folder, seed, size, demands):
    (folder / "log.csv").write_text(simulated_log(np.random.default_rng(seed), size, demands))
    service = [Service(type="EDG", demands=size * demands, testing="non-staggered")]
    save_types(plant_types(estimate_causes(read_log("log.csv"), service=service)), "generator-types.yaml", force=True)
    return uncertainty(gdm.load("generators.yaml"), samples=500).systems["no_power"]


@pytest.mark.parametrize(("size", "logs"), [(2, 60), (4, 10)])
def test_simulated_logs_recover_the_probability_within_its_interval(folder, size, logs):
    known, found = known_probability(folder), [recovered(folder, seed, size, 2_000_000) for seed in range(logs)]
    assert all(each.p95 < 1.3 * each.p05 for each in found)
    assert np.mean([each.p05 < known < each.p95 for each in found]) >= 0.78  # 90%, less 3 standard errors of 60
    assert np.mean([each.point for each in found]) == pytest.approx(known, rel=0.03, abs=0)
