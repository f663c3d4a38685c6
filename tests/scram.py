"""SCRAM, an independent solver of Open-PSA files, as a peer."""

import shutil
import subprocess
from xml.etree import ElementTree

import pytest

PRECISION = 1e-5
"""Its reports have six digits."""


def report(*arguments, mission_time=8760):
    """The results in SCRAM's report on some files. It first validates them against the format's schema."""
    if shutil.which("scram") is None:
        pytest.skip("scram is not installed")
    options = f"--probability true --ccf true --mission-time {mission_time}".split()
    done = subprocess.run(["scram", *options, *map(str, arguments)], capture_output=True, timeout=120, check=False)
    assert done.returncode == 0, done.stderr.decode()
    return ElementTree.fromstring(done.stdout).find("results")


def scram(*paths, mission_time=8760):
    """The probability of each top gate by name, and of each sequence by (initiating event, name)."""
    results = report("--bdd", "-l", 1, *paths, mission_time=mission_time)
    tops = (each for each in results.findall("sum-of-products") if "initiating-event" not in each.attrib)
    found = {each.get("name"): float(each.get("probability")) for each in tops}
    for initiator in results.findall("initiating-event"):
        found |= {(initiator.get("name"), each.get("name")): float(each.get("value")) for each in initiator}
    return found
