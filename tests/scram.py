"""SCRAM, an independent solver of Open-PSA files, as a peer."""

import shutil
import subprocess
from xml.etree import ElementTree

import pytest

PRECISION = 1e-5
"""Its reports have six digits."""


def scram(*paths, mission_time=8760):
    """The probability of each top gate by name, and of each sequence by (initiating event, name).

    SCRAM first validates the files against the format's schema.
    """
    if shutil.which("scram") is None:
        pytest.skip("scram is not installed")
    options = f"--bdd --probability true --ccf true -l 1 --mission-time {mission_time}".split()
    done = subprocess.run(["scram", *options, *map(str, paths)], capture_output=True, timeout=120, check=False)
    assert done.returncode == 0, done.stderr.decode()
    results = ElementTree.fromstring(done.stdout).find("results")
    tops = (each for each in results.findall("sum-of-products") if "initiating-event" not in each.attrib)
    found = {each.get("name"): float(each.get("probability")) for each in tops}
    for initiator in results.findall("initiating-event"):
        found |= {(initiator.get("name"), each.get("name")): float(each.get("value")) for each in initiator}
    return found
