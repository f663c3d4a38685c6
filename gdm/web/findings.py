"""An event as the page holds it: a flat list of findings, which is also the fragment of its address."""

import re
from collections.abc import Iterator, Sequence
from typing import Any
from urllib.parse import quote

from gdm.errors import InputError, Problem, suggest
from gdm.formats.native.documents import event_from
from gdm.schema.base import Origin
from gdm.schema.event import Event, Observations, Odds

Finding = Sequence[str]
"""The keys of the event file that lead to a value, and that value: ("causes", "P1", "MH", "present").

One that holds in a single period starts with that period's number, as in ("period", "2", "failed", "P1").
"""

_WORDS = ("name", "label", "description", "source")
_LISTS = ("failed", "tested", "working", "out_of_service")
_LENGTHS = dict.fromkeys((*_WORDS, *_LISTS, "exposure", "initiator", "duration"), 2) | {
    "degraded": 3,
    "influences": 3,
    "causes": 4,
    "shared": 4,
}


def event_of(findings: Sequence[Finding]) -> Event:
    """No finding is dropped: one that cannot be read, or that contradicts another, is refused.

    >>> event_of([["failed", "P1"], ["causes", "P1", "MH", "70/30"]]).causes
    {'P1': {'MH': Odds(odds=(70.0, 30.0))}}
    """
    periods: dict[str, list[Finding]] = {}
    for finding in (each for each in findings if each[:1] and each[0] == "period"):
        if len(finding) < 3 or not re.fullmatch(r"[1-9][0-9]{0,2}", finding[1]):
            raise InputError(Problem(f"'{' '.join(finding)[:200]}' is not a finding.", "Periods are counted from 1."))
        periods.setdefault(finding[1], []).append(finding[2:])
    data = _data_of([each for each in findings if not each or each[0] != "period"])
    data |= {"periods": [_data_of(periods[key]) for key in sorted(periods, key=int)]} if periods else {}
    return event_from(Origin(None, data))


def _data_of(findings: Sequence[Finding]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for finding in findings:
        kind, text = next(iter(finding), ""), " ".join(finding)[:200]
        if len(finding) != _LENGTHS.get(kind):
            remedy = "Remove it, and mark it again." if kind in _LENGTHS else suggest(kind, _LENGTHS)
            raise InputError(Problem(f"'{text}' is not a finding.", remedy))
        if kind in _LISTS:
            data.setdefault(kind, []).append(finding[1])
            continue
        *keys, last, word = finding
        holder = data
        for key in keys:
            holder = holder.setdefault(key, {})
        value = {"odds": word.split("/")} if kind == "causes" and "/" in word else word
        if holder.setdefault(last, value) != value:
            raise InputError(Problem(f"'{text}' contradicts another finding.", "Remove one of the two."))
    return data


def findings_of(event: Event) -> Iterator[Finding]:
    yield from _observed(event)
    if event.exposure is not None and not event.periods:
        yield "exposure", _exact(event.exposure)
    if event.initiator is not None:
        yield "initiator", event.initiator
    for number, period in enumerate(event.periods, 1):
        yield from (
            ("period", str(number), *each) for each in (("duration", _exact(period.duration)), *_observed(period))
        )


def _observed(event: Observations) -> Iterator[Finding]:
    yield from ((key, text) for key in _WORDS if (text := getattr(event, key)))
    yield from ((key, name) for key in _LISTS for name in getattr(event, key))
    yield from (("degraded", name, _exact(share)) for name, share in event.degraded.items())
    yield from (("influences", name, word) for name, word in event.influences.items())
    for key in ("causes", "shared"):
        for name, found in getattr(event, key).items():
            for inner, each in found.items():
                yield key, name, inner, "/".join(map(_exact, each.odds)) if isinstance(each, Odds) else each


def _exact(value: float) -> str:
    return repr(value).removesuffix(".0")


def fragment(event: Event, bands: Sequence[float] = ()) -> str:
    """What follows the # in the address of the page that shows this event.

    >>> fragment(Event(failed=["P 1"], causes={"P 1": {"MH": "present"}}))
    'failed=P%201&causes=P%201:MH:present'
    """
    findings = [*findings_of(event), *[("bands", *map(_exact, bands))] * bool(bands)]
    return "&".join(f"{kind}={':'.join(quote(part, safe='') for part in parts)}" for kind, *parts in findings)
