"""A plant together with a record of what it was read from."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from gdm.formats.load import files_of, read_plant
from gdm.formats.text import FilePath, read_bytes
from gdm.model.overrides import override
from gdm.schema.plant import Plant


@dataclass(frozen=True)
class Inputs:
    """The arguments that give the plant again, and the SHA-256 of each file that went into it."""

    plant: Plant
    paths: tuple[str, ...] = ()
    settings: tuple[str, ...] = ()
    hashes: Mapping[str, str] = field(default_factory=dict)


def read_inputs(paths: Sequence[FilePath], settings: Sequence[str] = ()) -> Inputs:
    """Read a plant, and apply the `PATH=VALUE` settings."""
    plant = read_plant(*paths)
    names = tuple(map(str, paths))
    files = dict.fromkeys((*map(str, files_of(paths)), *_files_of(plant)))
    hashes = {name: hashlib.sha256(read_bytes(name)).hexdigest() for name in files if Path(name).is_file()}
    return Inputs(override(plant, settings) if settings else plant, names, tuple(settings), hashes)


def _files_of(plant: Plant) -> list[str]:
    """The files that some entry of the plant came from."""
    data = plant.origin.data
    return [file for holder in (data, *data.values()) for file, _ in getattr(holder, "places", {}).values()]
