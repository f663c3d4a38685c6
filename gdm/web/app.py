"""The routes of the workbench."""

import asyncio
import threading
from collections.abc import Awaitable, Callable
from functools import partial
from importlib import resources

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from gdm import progress
from gdm.errors import GdmError, InputError, LimitError, suggest
from gdm.web import content, files, work
from gdm.web.findings import event_of
from gdm.web.guard import Guard
from gdm.web.jobs import Job, fault_text
from gdm.web.outline import outline
from gdm.web.requests import Asked, Subject, asked_in
from gdm.web.session import Session

MOST_BYTES = 1_000_000
_AT_ONCE = 2
"""Requests to one route that are worked on together. Each may take as much memory as the solver is allowed."""
_PATIENCE, _TICK = 0.25, 0.005
"""Seconds for which a request waits for its job to end, and between its looks."""
_STATIC = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}

Endpoint = Callable[[Request], Awaitable[Response]]


def _assessment(session: Session, body: bytes) -> Response:
    subject = Subject.of(session, asked_in(body))
    result = subject.compiled.assess(event_of(subject.asked.findings), subject.asked.exposure, subject.asked.initiator)
    return JSONResponse(content.answer(subject.compiled, result))


def _findings(session: Session, body: bytes) -> Response:
    return JSONResponse(files.opened(session.refresh()[0], body))


def _text(make: Callable[[Subject], str], kind: str) -> Callable[[Session, bytes], Response]:
    return lambda session, body: Response(make(Subject.of(session, asked_in(body))), media_type=kind)


_POSTED = {
    "assessment": _assessment,
    "findings": _findings,
    "event": _text(files.event_file, "application/yaml"),
    "saved": _text(files.assessment_file, "application/yaml"),
    "plant-file": _text(files.plant_file, "application/yaml"),
    "equipment": _text(files.table_file, "text/csv"),
    "report": _text(lambda subject: work.report(subject)["html"], "text/html"),
    "picture": _text(lambda subject: work.picture(subject)["svg"], "image/svg+xml"),
}


async def _body(request: Request) -> bytes:
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > MOST_BYTES:
            raise HTTPException(413, f"The request is larger than the limit of {MOST_BYTES:,} bytes.")
    return bytes(body)


def _posted(session: Session, answer: Callable[[Session, bytes], Response]) -> Endpoint:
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
                return answer(session, body)

        disconnect = asyncio.ensure_future(request.receive())
        disconnect.add_done_callback(lambda _: abandoned.set())
        try:
            async with places:
                return await run_in_threadpool(run)
        finally:
            disconnect.cancel()

    return endpoint


async def _state_of(job: Job, seconds: float) -> Response:
    """The job once it has ended, or as it is after so long."""
    for _ in range(round(seconds / _TICK)):
        if job.ended.is_set():
            break
        await asyncio.sleep(_TICK)
    return JSONResponse(job.described(), 200 if job.ended.is_set() else 202)


def _jobs(session: Session) -> Endpoint:
    """POST starts a job of the named kind. GET follows the job of that id, and DELETE cancels it."""

    def run(kind: work.Kind, asked: Asked) -> object:
        subject = Subject.of(session, asked)
        if kind.solves:
            session.baseline(subject.original).follow()
        return kind.work(subject)

    async def endpoint(request: Request) -> Response:
        name = request.path_params["name"]
        if request.method == "POST":
            if (kind := work.KINDS.get(name)) is None:
                raise HTTPException(404, f"There is no such kind of job. {suggest(name, work.KINDS)}")
            job = session.jobs.start(name, kind.lane, partial(run, kind, asked_in(await _body(request))))
        elif (found := session.jobs.find(name)) is None:
            raise HTTPException(404, "There is no such job, or it ended long ago.")
        else:
            job = found
        if request.method == "DELETE":
            session.jobs.cancel(job)
        return await _state_of(job, _PATIENCE)

    return endpoint


def _static_routes() -> list[Route]:
    """One route for each of the page's own files, which are read now: no request names a file."""

    def route(name: str, data: bytes, kind: str) -> Route:
        async def endpoint(request: Request) -> Response:
            return Response(data, media_type=kind)

        return Route("/" if name == "index.html" else f"/{name}", endpoint)

    return [
        route(file.name, file.read_bytes(), kind)
        for file in (resources.files(__package__) / "static").iterdir()
        for ending, kind in _STATIC.items()
        if file.name.endswith(ending)
    ]


async def _refuse(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        return JSONResponse({"error": error.detail}, error.status_code, error.headers)
    if isinstance(error, ClientDisconnect):
        return JSONResponse({"error": "The request was abandoned."}, 400)
    return JSONResponse({"error": fault_text(error)}, 422 if isinstance(error, InputError | LimitError) else 500)


def dashboard(session: Session) -> Starlette:
    def status(request: Request) -> Response:
        compiled, error = session.refresh()
        return JSONResponse({"version": compiled.version, "error": error})

    def plant(request: Request) -> Response:
        return JSONResponse(outline(session.pinned(None)))

    routes = [
        *_static_routes(),
        Route("/api/status", status),
        Route("/api/plant", plant),
        Route("/api/jobs/{name}", _jobs(session), methods=["GET", "POST", "DELETE"]),
        *(Route(f"/api/{name}", _posted(session, answer), methods=["POST"]) for name, answer in _POSTED.items()),
    ]
    handlers = dict.fromkeys((HTTPException, GdmError, ClientDisconnect, Exception), _refuse)
    return Starlette(routes=routes, middleware=[Middleware(Guard)], exception_handlers=handlers)
