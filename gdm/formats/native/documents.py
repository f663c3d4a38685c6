"""Plant and event files, read and written."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from gdm.errors import InputError, LimitError, Problem, listing
from gdm.formats.native.validation import problems_of
from gdm.formats.native.yaml_text import dump_yaml, parse_yaml
from gdm.formats.text import FilePath, path_within, read_text, write_file
from gdm.model.resolve import resolve
from gdm.schema.base import Document, LocatedDict, Origin
from gdm.schema.decision import SavedAssessment
from gdm.schema.event import Event
from gdm.schema.plant import Plant

MOST_INCLUDES = 1000
SECTIONS = ("causes", "types", "components", "groups", "influences", "exclusive", "gates", "variants", "initiators")

D = TypeVar("D", bound=Document)


def read_native(path: FilePath) -> Plant:
    """A plant file in YAML or JSON, with the files that it includes. Its entries are not checked against each other."""
    return plant_from(*read_sections(path))


def read_sections(path: FilePath) -> tuple[Origin, list[Problem]]:
    """The data of a plant file with those of the files that it includes, not yet validated."""
    data, warnings, problems = _read_mapping(path)
    root = Path(path).parent
    seen = {Path(path).resolve()}
    waiting = [(root, data)]
    for folder, holder in waiting:
        names = holder.pop("include", None) or []
        for name in names if isinstance(names, list) else [names]:
            file, line = holder.places["include"]
            found = path_within(root, folder, name) if isinstance(name, str) else None
            if found is None or not found.exists():
                message = f"include: {name} is not a file in the plant's folder tree."
                raise InputError(Problem(message, "Keep included files beside or below it.", (), file, line), *problems)
            if found.resolve() not in seen:
                seen.add(found.resolve())
                if len(seen) > MOST_INCLUDES:
                    raise LimitError(f"{path}: it includes more files than the limit of {MOST_INCLUDES}.")
                part, notes, slips = _read_mapping(found)
                warnings += notes
                problems += slips + _merge(data, part)
                waiting.append((found.parent, part))
    return Origin(str(path), data, warnings), problems


def _merge(data: LocatedDict, part: LocatedDict) -> list[Problem]:
    """Add an included file's entries to the plant's. Its own name and description are not the plant's."""
    problems = []
    pairs: list[tuple[LocatedDict, LocatedDict, str]] = []
    for key, value in part.items():
        if key in SECTIONS and isinstance(value, LocatedDict) and isinstance(data.get(key), LocatedDict):
            pairs += [(data[key], value, name) for name in value]
        elif key == "format":
            problems += _validate(Document, Origin(None, part), {key: value})[1]
        elif key not in ("include", "name", "label", "description", "source") and value not in ("", None):
            if data.get(key) in ("", None, value):
                data.pop(key, None)
            pairs.append((data, part, key))
    for target, source, name in pairs:
        if name in target:
            message = "{} is defined twice, here and at {}:{}.".format(name, *target.places[name])
            problems.append(Problem(message, "Rename or remove one of the two.", (), *source.places[name]))
        else:
            target[name], target.places[name] = source[name], source.places[name]
    return problems


def plant_from(origin: Origin, problems: list[Problem] | None = None) -> Plant:
    """Validate the data of `origin`. If some entries are wrong, the others are still checked against each other."""
    plant, found = _validate(Plant, origin, origin.data)
    problems = [*(problems or ()), *found]
    if plant and not problems:
        return plant
    unread = frozenset(problem.where[: 2 if problem.where[0] in SECTIONS else 1] for problem in found if problem.where)
    if all(len(where) == 2 for where in unread):
        rest = {
            key: {name: entry for name, entry in value.items() if (key, name) not in unread}
            if isinstance(value, dict)
            else value
            for key, value in origin.data.items()
        }
        if plant := _validate(Plant, origin, rest)[0]:
            try:
                resolve(plant, unread=unread)
            except InputError as error:
                problems += error.problems
    raise Document().with_origin(origin).refusal(problems)


def load_event(path: FilePath) -> Event:
    """Read an event file, or the event of an assessment that the workbench saved.

    Args:
        path: The file, in YAML or JSON.

    Returns:
        The event. Its names are checked when a plant is assessed with it.

    Raises:
        InputError: With the file and line of each problem.
        LimitError: If a file is beyond a limit of size.

    Examples:
        >>> from gdm.formats.examples import FOLDER
        >>> load_event(FOLDER / "cooling-water-event.yaml").failed
        ('P1',)
    """
    saved = load_assessment(path)
    if not saved.changes:
        return saved.event
    note = (
        f"{path}: its what-if changes are not applied, unless they are given with --set: {listing(saved.changes, 3)}."
    )
    return saved.event.with_origin(replace(saved.event.origin, warnings=(*saved.event.origin.warnings, note)))


def load_assessment(path: FilePath) -> SavedAssessment:
    """Read a saved assessment. An event file counts as one that has nothing else."""
    data, warnings, problems = _read_mapping(path)
    origin = Origin(str(path), data, warnings)
    if "event" not in data:
        return SavedAssessment(event=event_from(origin, problems))
    saved, found = _validate(SavedAssessment, origin, data)
    if saved is None or problems:
        raise Document().with_origin(origin).refusal([*problems, *found])
    return saved.model_copy(update={"event": saved.event.with_origin(origin.within(("event",)))})


def event_from(origin: Origin, problems: list[Problem] | None = None) -> Event:
    """Validate the data of `origin` as an event."""
    event, found = _validate(Event, origin, origin.data)
    if event is None or problems:
        raise Document().with_origin(origin).refusal([*(problems or ()), *found])
    return event


def _read_mapping(path: FilePath) -> tuple[LocatedDict, tuple[str, ...], list[Problem]]:
    text, warnings = read_text(path)
    text = re.sub("(?m)^[ \xa0]*\xa0|(?<=[:,-])\xa0", lambda found: " " * len(found[0]), text)  # pasted from a page
    data, problems = parse_yaml(text, str(path))
    if not isinstance(data, LocatedDict):
        what = "the file is empty." if data in ("", None) else "this is not a plant or event file."
        raise InputError(
            Problem(what, "It should hold key: value entries; gdm new writes an example.", (), str(path), 1)
        )
    return data, warnings, problems


def _validate(model: type[D], origin: Origin, data: Any) -> tuple[D | None, list[Problem]]:
    try:
        return model.model_validate(data).with_origin(origin), []
    except ValidationError as error:
        problems = [origin.locate(problem) for problem in problems_of(error, model)]
        if newer := [problem for problem in problems if problem.where == ("format",)]:
            raise InputError(*newer) from None  # the other complaints may only follow from that
        return None, problems


def to_yaml(document: Plant | Event | SavedAssessment) -> str:
    """A plant or event as the text of its file.

    >>> print(to_yaml(Event(failed=["P1"])))
    format: 1
    failed: [P1]
    <BLANKLINE>
    """
    data = document.model_dump(mode="json", exclude_defaults=True, by_alias=True)
    heading: dict[str, Any] = {key: data.pop(key) for key in ("name", "label", "description", "source") if key in data}
    return dump_yaml({"format": document.format, **heading, **data})


def save(document: Plant | Event, path: FilePath, *, force: bool = False) -> None:
    """Write a plant or an event as YAML. The file is written whole or not at all.

    Args:
        document: The plant or event.
        path: The file to write.
        force: Whether to replace a file that exists.

    Raises:
        InputError: If the file exists and `force` is false, or if it cannot be written.

    Examples:
        >>> import gdm
        >>> from pathlib import Path
        >>> from tempfile import TemporaryDirectory
        >>> with TemporaryDirectory() as folder:
        ...     save(gdm.Event(failed=["P1"]), path := Path(folder, "event.yaml"))
        ...     gdm.load_event(path).failed
        ('P1',)
    """
    write_file(path, to_yaml(document), force=force)
