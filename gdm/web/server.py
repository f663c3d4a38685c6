"""Running the workbench on this machine."""

import os
import socket
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import uvicorn

from gdm.engines.base import MAX_MEMORY, PRECISION, Options
from gdm.errors import InputError, Problem
from gdm.formats.text import FilePath
from gdm.queries.decision import checked_bands
from gdm.queries.question import Tops
from gdm.schema.event import Event
from gdm.web.app import dashboard
from gdm.web.files import checked
from gdm.web.findings import fragment
from gdm.web.session import Session

LOOPBACK = "127.0.0.1"
USUAL_PORT = 8000


def serve(
    path: FilePath,
    *more: FilePath,
    event: Event | None = None,
    settings: Sequence[str] = (),
    top: Tops = None,
    port: int | None = None,
    ready: Callable[[str], object] = print,
    engine: str = "auto",
    seed: int = 0,
    precision: float = PRECISION,
    max_memory: float = MAX_MEMORY,
    scheduler: str | None = None,
    bands: Sequence[float] = (),
) -> None:
    """Serve the workbench of a plant on the loopback address, until Ctrl+C interrupts it.

    The example stops the server as soon as it is ready.

    Args:
        path: The plant's file or folder, as for `load`.
        more: The further files of the model.
        event: The findings that the page starts with.
        settings: Changes to the plant, as for `override`.
        top: The target or targets, as for `quantify`. The default is the plant's own.
        port: The port to listen on. The default is 8000, or a free one if that is taken.
        ready: A function that is given the page's address once the server listens.
        engine: The method of solving, as for `quantify`.
        seed: The seed of any sampling.
        precision: The relative half-width that a sampled 95% interval must reach.
        max_memory: The most memory to use, in bytes.
        scheduler: The address of a Dask cluster to spread the work over.
        bands: The limits between bands of significance. For ΔCDP the default is 1e-6, 1e-5 and 1e-4.

    Raises:
        InputError: If the plant or event is wrong, or the port cannot be used.

    Examples:
        >>> from gdm.formats.examples import FOLDER
        >>> def stop(address):
        ...     print(address.startswith("http://127.0.0.1:"))
        ...     raise KeyboardInterrupt
        >>> serve(FOLDER / "two-diesels.yaml", port=0, ready=stop)
        True
    """
    solver, bands = vars(Options(engine, seed, precision, max_memory, scheduler)), checked_bands(bands)
    session = Session((path, *more), settings, top, **solver)
    event = checked(session.compiled, event or Event())
    with listen(port) as listener, ThreadPoolExecutor(1) as thread:
        server = server_of(session)
        running = thread.submit(server.run, [listener])  # in a thread of its own, so that a notebook can call this
        try:
            findings = fragment(event, bands)
            ready(f"http://{LOOPBACK}:{listener.getsockname()[1]}/" + f"#{findings}" * bool(findings))
            while not running.done():
                with suppress(TimeoutError):
                    running.result(0.5)  # Windows does not interrupt an endless wait
        except KeyboardInterrupt:
            pass
        finally:
            session.jobs.cancel_all()
            server.should_exit = True
            server.force_exit = True


def server_of(session: Session) -> uvicorn.Server:
    config = uvicorn.Config(
        dashboard(session), log_level="error", lifespan="off", ws="none", proxy_headers=False, server_header=False
    )
    return uvicorn.Server(config)


def listen(port: int | None) -> socket.socket:
    """A socket that accepts connections from this machine alone."""
    if port is not None and not 0 <= port <= 65535:
        raise InputError(Problem(f"There is no port {port}.", "Give one from 1024 to 65535, or 0 for any free one."))
    try:
        listener = socket.create_server((LOOPBACK, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return listen(0)
        message = f"Port {port} cannot be used: {os.strerror(error.errno or 0)}."
        raise InputError(Problem(message, "Give another with --port, or --port 0 for any free one.")) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or each answer waits 40 ms for an acknowledgement
    return listener
