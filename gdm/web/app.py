"""The routes of the dashboard."""

import asyncio
import threading
from collections.abc import Awaitable, Callable
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

from pydantic import Field, ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Route

from gdm import progress
from gdm.errors import GdmError, InputError, LimitError
from gdm.formats.native.documents import load_event, to_yaml
from gdm.model.evidence import resolve_event
from gdm.schema.base import Frozen
from gdm.web import content
from gdm.web.findings import event_of, findings_of
from gdm.web.guard import Guard
from gdm.web.session import Compiled, Session

MOST_BYTES = 1_000_000
_AT_ONCE = 2
"""Requests to one route that are worked on together. Each may take as much memory as the solver is allowed."""
_STATIC = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}

Endpoint = Callable[[Request], Awaitable[Response]]


class Asked(Frozen):
    """What the page posts."""

    findings: tuple[tuple[str, ...], ...] = ()
    exposure: Annotated[float, Field(allow_inf_nan=False)] | None = None
    initiator: str | None = None


def _asked(body: bytes) -> Asked:
    try:
        return Asked.model_validate_json(body)
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"]))[:100] or "the body"
        raise HTTPException(400, f"The request cannot be read: {place}: {first['msg']}.") from None


def _assessment(compiled: Compiled, body: bytes) -> Response:
    asked = _asked(body)
    result = compiled.assess(event_of(asked.findings), asked.exposure, asked.initiator)
    return JSONResponse(content.answer(compiled, result))


def _event_file(compiled: Compiled, body: bytes) -> Response:
    asked = _asked(body)
    options = [(key, str(value)) for key in ("exposure", "initiator") if (value := getattr(asked, key)) is not None]
    event = event_of([*asked.findings, *options])
    resolve_event(compiled.question.model, event)
    return Response(to_yaml(event), media_type="application/yaml")


def _findings(compiled: Compiled, body: bytes) -> Response:
    """Those of an event file that the analyst has opened. It is read just as the command line would read it."""
    with TemporaryDirectory() as folder:
        (path := Path(folder, "event.yaml")).write_bytes(body)
        try:
            event = load_event(path)
            resolve_event(compiled.question.model, event)
        except (InputError, LimitError) as error:
            raise HTTPException(422, str(error).replace(str(path), "event file")) from None
    warnings = [each.replace(str(path), "event file") for each in event.origin.warnings]
    return JSONResponse({"findings": list(findings_of(event)), "warnings": warnings})


def _report(compiled: Compiled, body: bytes) -> Response:
    from gdm.views.report.compose import report

    asked = _asked(body)
    options = {"top": compiled.top, "exposure": asked.exposure, "initiator": asked.initiator, **compiled.solver}
    return HTMLResponse(report(compiled.inputs, event_of(asked.findings), **options).html)


def _picture(compiled: Compiled, body: bytes) -> Response:
    from gdm.views.plots.dependencies import plot_dependencies
    from gdm.views.plots.files import render

    event = event_of(_asked(body).findings)
    figure = plot_dependencies(compiled.inputs.plant, event, top=compiled.top, **compiled.solver)
    return Response(render(figure, "svg"), media_type="image/svg+xml")


async def _body(request: Request) -> bytes:
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > MOST_BYTES:
            raise HTTPException(413, f"The request is larger than the limit of {MOST_BYTES:,} bytes.")
    return bytes(body)


def _posted(session: Session, work: Callable[[Compiled, bytes], Response]) -> Endpoint:
    """Work in a thread, which gives up at its next report of progress once the page has stopped waiting."""
    places = asyncio.Semaphore(_AT_ONCE)

    async def endpoint(request: Request) -> Response:
        body, abandoned = await _body(request), threading.Event()

        def give_up_if_abandoned(*_: object) -> None:
            if abandoned.is_set():
                raise ClientDisconnect

        def run() -> Response:
            give_up_if_abandoned()
            with progress.listening(give_up_if_abandoned):
                return work(session.refresh()[0], body)

        disconnect = asyncio.ensure_future(request.receive())
        disconnect.add_done_callback(lambda _: abandoned.set())
        try:
            async with places:
                return await run_in_threadpool(run)
        finally:
            disconnect.cancel()

    return endpoint


def _static_routes() -> list[Route]:
    """One route for each of the page's own files, which are read now: no request names a file."""

    def route(name: str, data: bytes, kind: str) -> Route:
        async def endpoint(request: Request) -> Response:
            return Response(data, media_type=kind)

        return Route("/" if name == "index.html" else f"/{name}", endpoint)

    return [
        route(file.name, file.read_bytes(), kind)
        for file in (files(__package__) / "static").iterdir()
        for ending, kind in _STATIC.items()
        if file.name.endswith(ending)
    ]


async def _refuse(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        return JSONResponse({"error": error.detail}, error.status_code, error.headers)
    if isinstance(error, InputError | LimitError):
        return JSONResponse({"error": str(error)}, 422)
    if isinstance(error, ClientDisconnect):
        return JSONResponse({"error": "The request was abandoned."}, 400)
    return JSONResponse({"error": f"This is a fault of the program: {type(error).__name__}: {error}"}, 500)


def dashboard(session: Session) -> Starlette:
    def status(request: Request) -> Response:
        compiled, error = session.refresh()
        return JSONResponse({"version": compiled.version, "error": error})

    def plant(request: Request) -> Response:
        return JSONResponse(content.outline(session.refresh()[0]))

    posted = {
        "assessment": _assessment,
        "event": _event_file,
        "findings": _findings,
        "report": _report,
        "picture": _picture,
    }
    routes = [
        *_static_routes(),
        Route("/api/status", status),
        Route("/api/plant", plant),
        *(Route(f"/api/{name}", _posted(session, work), methods=["POST"]) for name, work in posted.items()),
    ]
    handlers = dict.fromkeys((HTTPException, GdmError, ClientDisconnect, Exception), _refuse)
    return Starlette(routes=routes, middleware=[Middleware(Guard)], exception_handlers=handlers)
