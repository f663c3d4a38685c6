"""The model of another program as a plant, with causes added."""

import math

from gdm.errors import InputError, Problem
from gdm.formats.load import OPEN_PSA, files_of, reader_of
from gdm.formats.native.documents import read_native
from gdm.formats.overlay import overlay
from gdm.formats.text import FilePath
from gdm.schema.exchange import Imported
from gdm.schema.plant import Plant


def import_model(
    path: FilePath,
    *more: FilePath,
    couplings: FilePath | None = None,
    causes: FilePath | None = None,
    mission_time: float | None = None,
    end_state: str | None = None,
) -> Imported:
    """Make a plant of another program's model, and add causes to it.

    `path` and `more` are the model's Open-PSA files, or its SAPHSOLVE files or their folder. `causes` is a plant file
    with the causes and types to add, and `couplings` a table that gives components their type and features. A type's
    failure data take the place of the imported probability. `mission_time` is in hours. `end_state` is given to every
    sequence for which the model names none.

    Raises `InputError` with the file and cause of each problem.
    """
    if couplings is not None and causes is None:
        remedy = "Name a plant file that holds the causes and types, with --with."
        raise InputError(Problem("the couplings table needs causes to go with it.", remedy, file=str(couplings)))
    if mission_time is not None and not 0 < mission_time < math.inf:
        raise InputError(Problem(f"{mission_time} is not a mission time.", "Give a number of hours above 0."))
    if end_state is not None and not end_state.strip():
        raise InputError(Problem("The name of the end state is empty.", "Give one such as core_damage."))
    added = Plant.model_construct() if causes is None else read_native(causes)
    files = files_of((path, *more))
    reader = reader_of(files) or OPEN_PSA
    draft = reader.draft(files, mission_time or added.mission_time)
    if end_state is not None:
        draft.name_end_state(end_state.strip())
    return overlay(draft, added, couplings).model_copy(update={"source_format": reader.name})


def import_openpsa(
    path: FilePath,
    *more: FilePath,
    couplings: FilePath | None = None,
    causes: FilePath | None = None,
    mission_time: float | None = None,
) -> Imported:
    """Make a plant of an Open-PSA model. `import_model` explains the arguments, and reads other formats too."""
    return import_model(path, *more, couplings=couplings, causes=causes, mission_time=mission_time)
