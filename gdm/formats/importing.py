"""The model of another program as a plant, with causes added."""

import math
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from gdm.errors import InputError, Problem
from gdm.formats.draft import Draft, Line
from gdm.formats.load import OPEN_PSA, files_of, reader_of
from gdm.formats.native.documents import read_native
from gdm.formats.overlay import Additions, overlay
from gdm.formats.text import FilePath
from gdm.schema.exchange import Imported

_TABLES, _PLANTS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls"), (".yaml", ".yml", ".json")


def import_model(
    path: FilePath | None = None,
    *more: FilePath,
    couplings: FilePath | None = None,
    causes: FilePath | None = None,
    mission_time: float | None = None,
    end_state: str | None = None,
    groups: str | None = None,
    group_causes: str | Mapping[str, float] | None = None,
    reach: float | None = None,
    ignore_columns: Collection[str] = (),
) -> Imported:
    """Make a plant of another program's model, or of an equipment list, and add causes to it.

    Args:
        path: The model's file or folder, as for `load`. Without one, or with a plant file, the equipment list also adds
            its components.
        more: The further files of the model.
        couplings: An equipment list, in CSV or xlsx, that gives components their type and features.
        causes: A plant file with the causes and types to add. A type's failure data replace the imported probability.
        mission_time: The mission time in hours, for a format that stores none.
        end_state: The end state of every sequence that has none.
        groups: `"find"` puts groups in place of the basic events that stand for common cause failures.
        group_causes: The causes to give every group: `"generic"`, or the share of each cause.
        reach: The reach of each cause that has none, and whose features are stated.
        ignore_columns: The columns of the equipment list that couple nothing.

    Returns:
        The plant, with a record of what was replaced and which groups were found.

    Raises:
        InputError: With the file and line of each problem.
        LimitError: If a file is beyond a limit of size.

    Examples:
        >>> from gdm.formats.examples import FOLDER
        >>> plant = import_model(FOLDER / "open-psa" / "fire-water.xml", group_causes="generic").plant
        >>> plant.causes["maintenance"].coupling
        'team'
    """
    _check_options(mission_time, end_state, groups, reach)
    files = files_of([path, *more] if path is not None else [])
    if couplings is None and (tables := [each for each in files if Path(each).suffix.lower() in _TABLES]):
        couplings, files = tables[0], [each for each in files if each is not tables[0]]
    if ignore_columns and couplings is None:
        raise InputError(Problem("There is no table whose columns could be ignored.", "Name it with --couplings."))
    native = all(Path(each).suffix.lower() in _PLANTS for each in files) and len(files) <= 1
    if native and not files and couplings is None:
        raise InputError(Problem("There is nothing to import.", "Name a model, or an equipment list."))
    if couplings is not None and causes is None and group_causes is None and not native:
        remedy = "Name a plant file that holds the causes and types, with --with; or give --causes generic."
        raise InputError(Problem("the couplings table needs causes to go with it.", remedy, file=str(couplings)))
    if native and not files and causes is not None:
        files, causes = [causes], None
    added = None if causes is None else read_native(causes)
    hours = mission_time or (added.mission_time if added else None)
    reader = None if native else reader_of(files) or OPEN_PSA
    draft = reader.draft(files, hours) if reader else _draft_native(files or [couplings or ""], bool(files), hours)
    if end_state is not None:
        draft.name_end_state(end_state.strip())
    origin = added.origin if added else None
    result = overlay(draft, Additions(origin, couplings, ignore_columns, bool(groups), group_causes, reach, native))
    return result.model_copy(
        update={"source_format": reader.name if reader else "plant" if files else "equipment list"}
    )


def _check_options(mission_time: float | None, end_state: str | None, groups: str | None, reach: float | None) -> None:
    if mission_time is not None and not 0 < mission_time < math.inf:
        raise InputError(Problem(f"{mission_time} is not a mission time.", "Give a number of hours above 0."))
    if end_state is not None and not end_state.strip():
        raise InputError(Problem("The name of the end state is empty.", "Give one such as core_damage."))
    if groups not in (None, "find"):
        raise InputError(Problem(f"--groups {groups} is not known.", "Write --groups find."))
    if reach is not None and not 0 <= reach <= 1:
        raise InputError(Problem(f"{reach} is not a reach.", "Give a share from 0 to 1."))


def _draft_native(files: Sequence[FilePath], is_plant: bool, mission_time: float | None) -> Draft:
    """A plant file as a draft, in which a name that its logic uses and nothing defines is left for a table to fill."""
    draft = Draft(str(files[0]), [], [])
    draft.data["name"] = Path(files[0]).stem
    if is_plant:
        plant = read_native(files[0])
        origin = plant.origin
        draft.warnings += origin.warnings
        draft.data.update({key: value for key, value in origin.data.items() if value not in ("", None)})
        draft.data.places.update(origin.data.places)
        members = {name for group in plant.groups.values() if group.kind for name in group.members}
        for name, gate in plant.gates.items():
            for each in gate.inputs:
                if not (each in plant.gates or each in plant.variants or each in draft.section("components")):
                    draft.add("components", each, {}, Line(*origin.data["gates"].places[name]))
                    draft.unquantified.update([each] * (each not in members))
        for name, entry in draft.section("components").items():
            draft.section("components")[name] = entry or {}
    if mission_time:
        draft.data["mission_time"] = mission_time
    return draft


def import_openpsa(
    path: FilePath,
    *more: FilePath,
    couplings: FilePath | None = None,
    causes: FilePath | None = None,
    mission_time: float | None = None,
) -> Imported:
    """Make a plant of an Open-PSA model. `import_model` does the same, and reads other formats too.

    Args:
        path: The model's XML file.
        more: The further files of the model.
        couplings: An equipment list, in CSV or xlsx, that gives components their type and features.
        causes: A plant file with the causes and types to add. A type's failure data replace the imported probability.
        mission_time: The mission time in hours, for a format that stores none.

    Returns:
        The plant, with a record of what was replaced.

    Raises:
        InputError: With the file and line of each problem.
        LimitError: If a file is beyond a limit of size.

    Examples:
        >>> from gdm.formats.examples import FOLDER
        >>> import_openpsa(FOLDER / "open-psa" / "fire-water.xml").plant.top
        ('no_water',)
    """
    return import_model(path, *more, couplings=couplings, causes=causes, mission_time=mission_time)
