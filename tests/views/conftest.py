from pathlib import Path

import pytest

import gdm

PLANTS = Path(__file__).parents[2] / "plants"
HOSTILE = {
    "P1": "<script>alert(1)</script>",
    "P2": "$x$",
    "P3": r"$\frac{$ & {{7*7}}",
    "Team X": '"><img src=x onerror=alert(2)>',
    "no_cooling": "</style></title><b>$y_1$",
    "MH": "<i>$m$",
}


@pytest.fixture(scope="session")
def plants():
    return PLANTS


@pytest.fixture(scope="session")
def hostile_names():
    return HOSTILE


@pytest.fixture(scope="session")
def hostile_file(tmp_path_factory):
    """Cooling-water, with markup, mathematics and template syntax for names."""

    def renamed(value):
        if isinstance(value, dict):
            return {renamed(key): renamed(each) for key, each in value.items()}
        return [renamed(each) for each in value] if isinstance(value, list) else HOSTILE.get(value, value)

    data = renamed(gdm.example("cooling-water").model_dump(mode="json", exclude_defaults=True, by_alias=True))
    data |= dict.fromkeys(("name", "description", "source"), "</title><script>alert(3)</script> $z$")
    path = tmp_path_factory.mktemp("hostile") / "plant.yaml"
    gdm.save(gdm.Plant.model_validate(data), path)
    return path
