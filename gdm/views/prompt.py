"""The choice of engine where somebody is waiting for a page or a picture."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from gdm.errors import LimitError

T = TypeVar("T")

_SMALL = 60
"""Components. `auto` may spend seconds on pgmpy below this; above it, `diagram` may spend many minutes."""


def promptly(components: int, engine: str, work: Callable[[str], T]) -> T:
    """Do `work` with the engine that answers soonest, unless `engine` names one. The result may be sampled."""
    if engine == "auto" and components <= _SMALL:
        with suppress(LimitError):
            return work("diagram")
    return work(engine)
