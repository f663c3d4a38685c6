"""The real plant models, which are not part of this project. GDM_REAL names the folder of their archives."""

import os
import tarfile
from pathlib import Path
from typing import Any

import yaml

from benchmarks.timing import measure

FOLDER = Path(os.environ.get("GDM_REAL") or Path(__file__).resolve().parents[2] / "shared" / "real")
ABSENT = f"The real models are not in {FOLDER}. Set GDM_REAL to the folder that holds generic-pwr.tar.xz."


def expected() -> dict[str, Any]:
    """The values that other programs give for the real models."""
    if not (path := FOLDER / "expected.yaml").is_file():
        raise FileNotFoundError(ABSENT)
    return yaml.safe_load(path.read_text(encoding="utf-8"))


def unpacked(name: str, scratch: Path) -> Path:
    """The folder of the archive NAME.tar.xz, unpacked into `scratch`."""
    with tarfile.open(FOLDER / f"{name}.tar.xz") as archive:
        archive.extractall(scratch, filter="data")
    return scratch / name


def scram_seconds(scratch: Path) -> float:
    """The unit S: what SCRAM takes for the generic PWR's 55 event trees, one after another."""
    files = sorted(unpacked("generic-pwr-for-scram", scratch).glob("*.xml"))
    command = "scram", "--bdd", "--probability", "true", "-l", "1"
    return sum(measure([*command, file], repeats=1).seconds for file in files)
