"""The files that the page downloads and opens. None of them is written where the user's own files are."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from starlette.exceptions import HTTPException

from gdm.errors import InputError, LimitError, listing
from gdm.formats.native.documents import load_assessment, to_yaml
from gdm.model.evidence import resolve_event
from gdm.schema.decision import SavedAssessment
from gdm.schema.event import Event
from gdm.schema.exchange import Imported
from gdm.views.tables.exchange import equipment_text
from gdm.web.findings import findings_of
from gdm.web.requests import Subject
from gdm.web.session import Compiled


def checked(compiled: Compiled, event: Event) -> Event:
    """The event, once its names are known to be the plant's."""
    for each in [event.period(number + 1) for number in range(len(event.periods))] or [event]:
        resolve_event(compiled.question.model, each)
    return event


def event_file(subject: Subject) -> str:
    return to_yaml(checked(subject.compiled, subject.event))


def assessment_file(subject: Subject) -> str:
    hashes = {Path(name).name: digest for name, digest in subject.original.inputs.hashes.items()}
    event, asked = checked(subject.compiled, subject.event), subject.asked
    return to_yaml(SavedAssessment(event=event, changes=asked.changes, bands=asked.bands, plant=hashes))


def plant_file(subject: Subject) -> str:
    return to_yaml(subject.compiled.inputs.plant)


def table_file(subject: Subject) -> str:
    """The equipment list as CSV, with the mark that tells spreadsheets the encoding."""
    return "\ufeff" + equipment_text(Imported(plant=subject.compiled.inputs.plant))


def opened(compiled: Compiled, body: bytes) -> dict[str, Any]:
    """What an event file or a saved assessment holds. It is read just as the command line would read it."""
    with TemporaryDirectory() as folder:
        (path := Path(folder, "event.yaml")).write_bytes(body)
        try:
            saved = load_assessment(path)
            checked(compiled.changed(saved.changes), saved.event)
        except (InputError, LimitError) as error:
            raise HTTPException(422, str(error).replace(str(path), "event file")) from None
    warnings = [each.replace(str(path), "event file") for each in saved.event.origin.warnings]
    if others := [name for name, digest in saved.plant.items() if digest not in compiled.inputs.hashes.values()]:
        warnings.append(f"It was saved with another state of {listing(others, 3)}, so its figures may have changed.")
    return {
        "findings": list(findings_of(saved.event)),
        "warnings": warnings,
        "changes": saved.changes,
        "bands": saved.bands,
    }
