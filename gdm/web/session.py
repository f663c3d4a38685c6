"""The plant that the workbench shows: compiled once, and again only for a what-if or when its files change."""

import os
import threading
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from gdm.engines.base import Options
from gdm.errors import GdmError, InputError, Problem
from gdm.formats.text import FilePath
from gdm.model.overrides import override
from gdm.queries.assess import Assessor
from gdm.queries.context import Contexts
from gdm.queries.question import Tops
from gdm.schema.decision import Decision
from gdm.schema.event import Event
from gdm.schema.results import Assessment
from gdm.views.inputs import Inputs, read_inputs
from gdm.web.jobs import Job, Jobs

_Stamps = dict[str, tuple[int, int, int] | None]
K = TypeVar("K")
_MOST_KEPT = 3
"""States of the files, and what-if plants of each. Every one may hold as much as a whole reactor's model."""


class Compiled:
    """One good state of the plant's files. `solver` holds the keyword arguments of `Assessor`."""

    def __init__(self, inputs: Inputs, top: Tops, solver: dict[str, Any]) -> None:
        self.inputs, self.top, self.solver = inputs, top, solver
        self.version, self.options = os.urandom(8).hex(), Options(**solver).promptly()
        self.assessor = Assessor(inputs.plant, top=top, **vars(self.options))
        self.question = self.assessor.question
        self.contexts = Contexts(inputs.plant, self.question.model, top, self.options)
        self.baseline: Job | None = None
        """The job that solves it without findings. Others wait for that, since it compiles what they need."""
        self.latest: tuple[Event, list[Decision], tuple[str, ...]] | None = None
        """The event that was last assessed, with its leading decision and its warnings."""
        self._changed: dict[tuple[str, ...], Compiled] = {}
        self._lock = threading.Lock()

    def assess(self, event: Event, exposure: float | None = None, initiator: str | None = None) -> Assessment:
        return self.assessor.assess(event, exposure=exposure, initiator=initiator)

    def warm_up(self) -> None:
        self.assessor.assess(Event(), beside=False, diagnosed=False)

    def changed(self, changes: tuple[str, ...]) -> "Compiled":
        """The plant with some `PATH=VALUE` settings besides. No file is touched."""
        if not changes:
            return self
        with self._lock:
            if (found := self._changed.get(changes)) is None:
                inputs = replace(
                    self.inputs, plant=override(self.inputs.plant, changes), settings=(*self.inputs.settings, *changes)
                )
                found = Compiled(inputs, self.top, self.solver)
            return _kept(self._changed, changes, found)


def _kept(recent: dict[K, Compiled], key: K, compiled: Compiled) -> Compiled:
    """Make this the most recent entry, and forget the oldest if there are too many."""
    recent.pop(key, None)
    recent[key] = compiled
    for old in list(recent)[:-_MOST_KEPT]:
        del recent[old]
    return compiled


class Session:
    """Raises `InputError` for a plant that is wrong at the start. Later, a bad edit only sets `error`."""

    def __init__(
        self, paths: Sequence[FilePath], settings: Sequence[str] = (), top: Tops = None, **solver: Any
    ) -> None:
        self._paths, self._settings, self._top, self._solver = paths, settings, top, solver
        self._lock = threading.Lock()
        self._stamps = _stamps(map(str, paths))
        self.compiled = self._compile()
        self._stamps = _stamps(self.compiled.inputs.hashes) | self._stamps
        self.error: str | None = None
        self.jobs = Jobs()
        self._in_use: dict[str, Compiled] = {}

    def pinned(self, version: str | None) -> Compiled:
        """The state of the files that a page has loaded, which stays until it reloads; with None, the last good one."""
        newest = self.refresh()[0] if version is None else self.compiled
        with self._lock:
            found = newest if version in (None, newest.version) else self._in_use.get(version or "")
            if found is None:
                raise InputError(
                    Problem("The plant's files have changed since this page loaded them.", "Reload the plant.")
                )
            return _kept(self._in_use, found.version, found)

    def baseline(self, compiled: Compiled) -> Job:
        """Start solving a plant without findings, unless that has been done. A finding does not cancel this."""
        with self._lock:
            if compiled.baseline is None or compiled.baseline.state == "cancelled":
                compiled.baseline = self.jobs.start("baseline", None, compiled.warm_up)
            return compiled.baseline

    def _compile(self) -> Compiled:
        return Compiled(read_inputs(self._paths, self._settings), self._top, self._solver)

    def refresh(self) -> tuple[Compiled, str | None]:
        """The last good model, and what is wrong with the files as they are now."""
        with self._lock:
            now = _stamps(self._stamps)
            if now != self._stamps:
                self._stamps = {name: now.get(name, stamp) for name, stamp in _stamps(self._reload()).items()}
            return self.compiled, self.error

    def _reload(self) -> set[str]:
        """Gives the files to watch. After a bad edit their folders are too, as the mend may be a new file."""
        try:
            self.compiled, self.error = self._compile(), None
        except GdmError as error:
            self.error = str(error)
            problems = error.problems if isinstance(error, InputError) else ()
            files = {*self.compiled.inputs.hashes, *(problem.file for problem in problems if problem.file)}
            return files | {str(Path(file).parent) for file in files}
        return set(self.compiled.inputs.hashes)


def _stamps(files: Iterable[str]) -> _Stamps:
    stamps: _Stamps = {}
    for file in files:
        try:
            status = os.stat(file)
            stamps[file] = status.st_ctime_ns, status.st_mtime_ns, status.st_size
        except (OSError, ValueError):
            stamps[file] = None
    return stamps
