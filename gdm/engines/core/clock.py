"""A limit on the time that solving may take. Without one, no result depends on the clock."""

import math
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

from gdm.errors import InputError, LimitError, Problem

_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)


class OutOfTimeError(LimitError):
    """The time limit has passed."""


def deadline() -> float:
    """As `time.time` gives it, so that it holds in other processes too."""
    return _deadline.get()


def left() -> float:
    """Seconds."""
    return max(deadline() - time.time(), 0.0)


def check() -> None:
    if not left():
        raise OutOfTimeError("The time limit has passed.\n  Raise --time-limit, or let --engine auto give a range.")


@contextmanager
def until(moment: float) -> Iterator[None]:
    token = _deadline.set(min(moment, deadline()))
    try:
        yield
    finally:
        _deadline.reset(token)


def time_limited(seconds: float | None) -> AbstractContextManager[None]:
    """Limit the work inside to so many seconds, or with None not at all."""
    if seconds is not None and not seconds > 0:
        raise InputError(Problem(f"The time limit is {seconds:g} seconds.", "Give a time above 0, such as 30s."))
    return until(math.inf if seconds is None else time.time() + seconds)


def time_share(share: float) -> AbstractContextManager[None]:
    """Limit the work inside to a share of the time that is left."""
    return until(time.time() + share * left())
