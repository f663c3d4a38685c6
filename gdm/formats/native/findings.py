"""Findings in the short form of the command line, such as P1=MH:absent."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from gdm.errors import InputError, Problem
from gdm.formats.native.documents import event_from
from gdm.schema.base import Origin
from gdm.schema.event import Event

_FORMS = {
    "causes": "--cause P1=MH, with :absent, :responsible or :70/30 after it if need be",
    "shared": "--shared 'EE=Room Y', with :absent after it if need be",
    "degraded": "--degraded E1=0.1",
}


def with_findings(event: Event | None, findings: Mapping[str, Sequence[str]]) -> Event:
    """An event with more findings, listed under the keys of the event file. None may contradict another.

    >>> with_findings(None, {"failed": ["P1"], "causes": ["P1=MH:70/30"]}).causes
    {'P1': {'MH': Odds(odds=(70.0, 30.0))}}
    """
    event = event or Event()
    data = event.model_dump(mode="json", exclude_defaults=True)
    for key, texts in findings.items():
        for text in texts:
            if key == "influences":
                _put(data.setdefault(key, {}), *_finding(text), text)
            elif key not in _FORMS:
                data.setdefault(key, []).append(text)
            else:
                name, _, rest = (
                    part.strip() for part in (text.rpartition if key == "degraded" else text.partition)("=")
                )
                if not name or not rest:
                    raise InputError(Problem(f"{text} is not a finding.", f"Write it as {_FORMS[key]}."))
                if key == "degraded":
                    _put(data.setdefault(key, {}), name, rest, text)
                else:
                    _put(data.setdefault(key, {}).setdefault(name, {}), *_finding(rest), text)
    return event_from(Origin(None, data, event.origin.warnings))


def _finding(text: str) -> tuple[str, Any]:
    """A name, and the finding after its last colon; present if there is none."""
    name, colon, word = (part.strip() for part in text.rpartition(":"))
    if colon and word.lower() in ("present", "absent", "responsible"):
        return name, word.lower()
    if colon and re.fullmatch(r"[\d.eE+-]+/[\d.eE+-]+", word):
        return name, {"odds": word.split("/")}
    return text, "present"


def _put(findings: dict[str, Any], name: str, value: Any, text: str) -> None:
    if findings.setdefault(name, value) != value:
        raise InputError(Problem(f"{text}: there is another finding on {name} already.", "Give one of the two."))
