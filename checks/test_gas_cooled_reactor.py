"""The modular gas-cooled reactor, from SAPHIRE's files and from CAFTA's, against SCRAM's values."""

import pytest

import gdm
from benchmarks.real import expected, unpacked

EXPECTED = expected()["mhtgr"]


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    return unpacked("mhtgr", tmp_path_factory.mktemp("real"))


@pytest.mark.parametrize("file", EXPECTED["ftrex"])
def test_every_top_of_cafta(source, file):
    found = gdm.quantify(gdm.load(source / "ftrex" / file)).systems
    for top, value in EXPECTED["ftrex"][file].items():
        assert found[top].exact
        assert value is None or found[top].value == pytest.approx(float(value), rel=1e-5, abs=0)


def test_the_sequences_of_saphire(source):
    result = gdm.quantify(gdm.load(source / "mard"))
    for tree, sequences in EXPECTED["mard"].items():
        for name, value in sequences.items():
            assert result.sequences[tree][name].frequency == pytest.approx(float(value), rel=5e-3, abs=0)
    assert "success branches" in result.warnings[0]
