"""The cost of an average over time, beside that of a point value of the same plant."""

import tempfile
from itertools import cycle
from pathlib import Path
from typing import Any

import gdm
from benchmarks.plants import SHAPES, generate
from benchmarks.real import FOLDER, unpacked
from benchmarks.timing import GDM, measure, print_head, print_row

SCHEDULES: dict[str, list[dict[str, float]]] = {
    "Tested together": [{"test_interval": 730}],
    "Monthly, quarterly and yearly": [{"test_interval": each} for each in (730, 2190, 8760)],
    "Staggered, with repair": [{"test_interval": 730, "first_test": each, "repair_time": 12} for each in (365, 730)],
}


def in_standby(data: dict[str, Any], schedules: list[dict[str, float]]) -> dict[str, Any]:
    """The plant with a failure in standby for each component, which takes the schedules in turn."""
    components = {}
    for (name, entry), tests in zip(data["components"].items(), cycle(schedules)):
        chance = entry.get("probability", 1e-3)
        standby = {"probability": {"rate": 2 * chance / tests["test_interval"], **tests}} if 0 < chance < 0.05 else {}
        components[name] = entry | standby
    return data | {"components": components}


def main() -> None:
    print_head("Plant", "Point value", *SCHEDULES)
    with tempfile.TemporaryDirectory() as folder:
        plants = {name: generate(SHAPES[name]) for name in ("trains-72", "trains-384", "trains-1000")}
        if FOLDER.is_dir():
            plant = gdm.load(unpacked("generic-pwr", Path(folder)))
            plants["The generic PWR"] = plant.model_dump(by_alias=True, exclude_defaults=True)
        for name, data in plants.items():
            runs = []
            for each in (data, *(in_standby(data, schedules) for schedules in SCHEDULES.values())):
                gdm.save(gdm.Plant.model_validate(each), path := Path(folder, "plant.yaml"), force=True)
                runs.append(measure([*GDM, "quantify", path], timeout=200, repeats=1))
            print_row(name, runs[0], *(f"{run}: {run.seconds / runs[0].seconds:.1f} times" for run in runs[1:]))
