"""The one place that picks the reader for a plant's files."""

import os
from collections.abc import Sequence
from pathlib import Path
from pkgutil import resolve_name
from typing import NamedTuple

from gdm.errors import InputError, Problem, listing
from gdm.formats.draft import Draft
from gdm.formats.native.documents import read_native
from gdm.formats.text import FilePath
from gdm.model.resolve import resolve
from gdm.schema.plant import Plant


class Reader(NamedTuple):
    """A format of another program."""

    name: str
    suffix: str
    function: str
    """As `module:name`, so that it is imported only when needed. It takes the files and a mission time in hours."""
    folders: bool = False
    """Whether a folder of such files is one plant."""

    def reads(self, path: FilePath) -> bool:
        return Path(path).suffix.lower() == self.suffix.lower()

    def draft(self, paths: Sequence[FilePath], mission_time: float | None = None) -> Draft:
        draft: Draft = resolve_name(self.function)(paths, mission_time)
        return draft


OPEN_PSA = Reader("Open-PSA", ".xml", "gdm.formats.openpsa.reader:draft_openpsa")
READERS = (
    OPEN_PSA,
    Reader("SAPHSOLVE", ".JSInp", "gdm.formats.saphire.saphsolve:draft_saphsolve", folders=True),
    Reader("MAR-D", ".MARD", "gdm.formats.saphire.mard.reader:draft_mard", folders=True),
    Reader("FTREX", ".ftp", "gdm.formats.ftrex.reader:draft_ftrex"),
)


def load(path: FilePath, *more: FilePath) -> Plant:
    """Read a plant, and check that its entries fit together.

    Args:
        path: A plant file in YAML or JSON, or the model of another program: an Open-PSA `.xml` file, SAPHIRE's `.JSInp`
            or `.MARD` file or their folder, or an FTREX `.ftp` file.
        more: The further files of such a model.

    Returns:
        The plant. It remembers its files, so that later errors name their line.

    Raises:
        InputError: With the file and line of each problem.
        LimitError: If a file is beyond a limit of size.

    Examples:
        >>> from gdm.formats.examples import FOLDER
        >>> load(FOLDER / "two-diesels.yaml").top
        ('no_power',)
    """
    plant = read_plant(path, *more)
    resolve(plant)
    return plant


def read_plant(path: FilePath, *more: FilePath) -> Plant:
    """As `load`, but leaves the checks between entries to whatever analyses the plant."""
    files = files_of((path, *more))
    if (reader := reader_of(files)) is None and len(files) == 1:
        return read_native(path)
    return (reader or OPEN_PSA).draft(files).plant()


def is_model_file(path: FilePath) -> bool:
    """Whether a path is a folder, or has the ending of another program's files."""
    return os.path.isdir(path) or any(reader.reads(path) for reader in READERS)


def reader_of(files: Sequence[FilePath]) -> Reader | None:
    """The reader that the endings of the files call for, if any. Raises `InputError` if they call for several."""
    found = {reader: file for file in reversed(files) for reader in READERS if reader.reads(file)}
    if len(found) > 1:
        kinds = listing(f"{file} is {reader.name}" for reader, file in found.items())
        raise InputError(Problem(f"These files are of different formats: {kinds}.", "Give the files of one model."))
    return next(iter(found), None)


def files_of(paths: Sequence[FilePath]) -> list[FilePath]:
    """The paths, with each folder replaced by the model files in it, in the order of their names."""
    return [file for path in paths for file in (_listed(path) if os.path.isdir(path) else [path])]


def _listed(folder: FilePath) -> list[FilePath]:
    readers = [reader for reader in READERS if reader.folders]
    try:
        names = sorted(os.listdir(folder))
    except OSError as error:
        raise InputError(Problem(f"cannot be read: {error.strerror}.", "Check the folder.", file=str(folder))) from None
    wanted = [name for name in names if not name.startswith("._") and any(each.reads(name) for each in readers)]
    if not wanted:  # a name that starts with ._ is the companion that macOS writes beside a file
        message = f"this is a folder that holds no {' or '.join(reader.suffix for reader in readers)} file."
        remedy = "Name a plant file, or the folder that holds the model's files themselves."
        raise InputError(Problem(message, remedy, file=str(folder)))
    return [Path(folder) / name for name in wanted]
