"""What has been compiled, kept for later questions.

Each entry is a function of the logic and of who shares what, and its key holds all that it depends on. No number of the
plant and no finding is kept, so an entry cannot be out of date. The least recently used ones give way to new ones.
"""

import hashlib
import marshal
import threading
from collections import OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np

Entries = dict[bytes, tuple[Any, int]]
"""By key, the compiled thing and its size in bytes."""

_entries: OrderedDict[bytes, tuple[Any, int]] = OrderedDict()
_lock = threading.Lock()
_held, _budget = 0, 6e8
_recorded: ContextVar[Entries | None] = ContextVar("recorded", default=None)


def key_of(*parts: Any) -> bytes:
    """A digest of arrays, and of plain lists and tuples of numbers and texts."""
    plain = [(each.shape, each.tobytes()) if isinstance(each, np.ndarray) else each for each in parts]
    return hashlib.blake2b(marshal.dumps(plain, 2), digest_size=24).digest()  # later versions mark shared objects


def recall(key: bytes) -> Any:
    """The entry under a key, or None."""
    with _lock:
        if key not in _entries:
            return None
        _entries.move_to_end(key)
        if (recorded := _recorded.get()) is not None:
            recorded[key] = _entries[key]
        return _entries[key][0]


def keep(key: bytes, value: Any, size: int) -> None:
    """Keep a value that takes about `size` bytes. Nobody may change it afterwards."""
    global _held
    size += 300  # the key, and its place in the table
    if (recorded := _recorded.get()) is not None:
        recorded[key] = value, size
    with _lock:
        _held += size - _entries.pop(key, (None, 0))[1]
        _entries[key] = value, size
        _trim()


def _trim() -> None:
    global _held
    while _entries and _held > _budget:
        _held -= _entries.popitem(last=False)[1][1]


def allow(size: float) -> None:
    """Set how many bytes may be kept."""
    global _budget
    with _lock:
        _budget = size
        _trim()


@contextmanager
def recording() -> Iterator[Entries]:
    """Gives the entries that the work inside makes or uses, so that another process can `adopt` them."""
    entries: Entries = {}
    token = _recorded.set(entries)
    try:
        yield entries
    finally:
        _recorded.reset(token)


def adopt(entries: Entries) -> None:
    for key, (value, size) in entries.items():
        keep(key, value, size)
