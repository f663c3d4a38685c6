from pathlib import Path

import numpy as np
import pytest
import yaml

from gdm.estimation import estimate_causes, generic_prior
from tests.estimation.figures import FIGURES, logged, study

PUBLISHED = yaml.safe_load(Path(__file__).with_name("published.yaml").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", PUBLISHED | FIGURES)
def test_figure(name):
    entry, ours = PUBLISHED[name], np.ravel(FIGURES[name]())
    assert "published" in entry or "recomputed" in entry
    if "published" in entry:  # printed to a fixed number of decimals, so mostly within an absolute tolerance
        assert ours == pytest.approx(np.ravel(entry["published"]), rel=entry.get("rel", 0), abs=entry.get("abs", 0))
    if "recomputed" in entry:
        assert ours == pytest.approx(np.ravel(entry["recomputed"]), rel=1e-5, abs=0)


def test_the_intervals_of_the_grouped_estimator_cover_less_than_they_say():
    recomputed = [0.845, 0.891, 0.851, 0.875, 0.893, 0.894, 0.891]  # 20,000 trials: a standard error of 0.003
    assert list(study().coverage.values()) == pytest.approx(recomputed, rel=0.012, abs=0)


@pytest.mark.parametrize(
    ("independent", "counts", "posterior"),
    [  # Ma and Kvarfordt, INL/EXT-21-62940 Rev. 1, from public transcriptions
        (153.4, [0, 1], [175.8, 1.469]),
        (230.1, [0, 0.5, 0.5], [288.1, 1.351, 0.7768]),
        (306.8, [0, 0.25, 0.5, 0.25], [397.5, 1.51, 0.9024, 0.4815]),
        (108.96, [1.1347, 1.3793], [132.5, 1.848]),
        (163.44, [0.5832, 1.6188, 0.5064], [222, 2.47, 0.7832]),
        (217.92, [0.6415, 0.9541, 1.0223, 0.2508], [309.2, 2.214, 1.425, 0.4823]),
        (143.12, [1.7976, 1.3512], [167.3, 1.82]),
        (214.67, [2.0179, 0.6786, 1.125], [274.7, 1.53, 1.402]),
        (286.23, [2.0357, 0.9821, 0.75, 0.5625], [378.9, 2.242, 1.152, 0.794]),
        (174.5, [1.5, 0.25], [198.4, 0.7185]),
        (261.75, [1.5, 0.75, 0], [321.2, 1.601, 0.2768]),
        (349, [1, 1.5, 0, 0], [440.7, 2.76, 0.4024, 0.2315]),
    ],
)
def test_the_generic_prior_gives_the_industry_posteriors(independent, counts, posterior):
    result = estimate_causes(logged("any", [counts[0] + independent, *counts[1:]]), prior="generic")
    total = sum(generic_prior(len(counts))) + independent + sum(counts)
    assert [alpha.mean * total for alpha in result.types["EDG"].alpha] == pytest.approx(posterior, rel=1e-3, abs=0)
    assert "public transcriptions" in result.warnings[-1]
