"""How long work tells whoever is listening how far it has come."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, float | None], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def report(stage: str, done: float | None = None) -> None:
    """Name the work in hand and, where it is known, the fraction of it that is done."""
    if listener := _listener.get():
        listener(stage, done)


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    """Send the reports of the work inside to `listener`, or with None to nobody."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def within(stage: str) -> Iterator[None]:
    """Pass on the reports of the work inside under the name of this stage."""
    outer = _listener.get()
    with listening(outer and (lambda _, done: outer(stage, done))):
        yield
