"""What the page posts, and what that asks about."""

from typing import Annotated, Literal, NamedTuple

from pydantic import Field, ValidationError
from starlette.exceptions import HTTPException

from gdm.model.evidence import Evidence, resolve_event
from gdm.queries.decision import checked_bands
from gdm.schema.base import Frozen
from gdm.schema.event import Event
from gdm.web.findings import event_of
from gdm.web.session import Compiled, Session


class Asked(Frozen):
    """The body of a request. The manual's page on the routes explains each key."""

    findings: tuple[tuple[str, ...], ...] = ()
    exposure: Annotated[float, Field(allow_inf_nan=False)] | None = None
    initiator: str | None = None
    version: str | None = None
    changes: Annotated[tuple[str, ...], Field(max_length=1000)] = ()
    bands: tuple[float, ...] = ()
    period: int | None = None
    target: str | None = None
    names: tuple[str, ...] = ()
    opened: dict[str, int] | Literal["all"] | None = None
    features: bool = False
    count: int = 200


def asked_in(body: bytes) -> Asked:
    try:
        return Asked.model_validate_json(body)
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"]))[:100] or "the body"
        raise HTTPException(400, f"The request cannot be read: {place}: {first['msg']}.") from None


class Subject(NamedTuple):
    """A request, with the plant that it is about as the files have it, and as its what-if changes make it."""

    asked: Asked
    original: Compiled
    compiled: Compiled

    @staticmethod
    def of(session: Session, asked: Asked) -> "Subject":
        checked_bands(asked.bands)
        original = session.pinned(asked.version)
        return Subject(asked, original, original.changed(asked.changes))

    @property
    def event(self) -> Event:
        """The whole event, with its exposure time and initiator."""
        options = [
            (key, str(value)) for key in ("exposure", "initiator") if (value := getattr(self.asked, key)) is not None
        ]
        return event_of([*self.asked.findings, *options])

    @property
    def state(self) -> Event:
        """The findings of one moment: the event's, or those of the period that is asked about."""
        event = self.event
        event = event.period(self.asked.period or 1) if event.periods else event
        return event.model_copy(update={"exposure": None, "initiator": None})

    @property
    def evidence(self) -> Evidence:
        return resolve_event(self.compiled.question.model, self.state)
