"""The plant that the dashboard shows: compiled once, and again only when its files change."""

import os
import threading
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from gdm.engines.base import Options
from gdm.errors import GdmError, InputError
from gdm.formats.text import FilePath
from gdm.queries.assess import Assessor
from gdm.queries.question import Tops, pose
from gdm.schema.event import Event
from gdm.schema.results import Assessment
from gdm.views.inputs import Inputs, read_inputs

_Stamps = dict[str, tuple[int, int, int] | None]


class Compiled:
    """One good state of the plant's files. `solver` holds the keyword arguments of `Assessor`."""

    def __init__(self, inputs: Inputs, top: Tops, solver: dict[str, Any]) -> None:
        self.inputs, self.top, self.solver = inputs, top, solver
        self.version = os.urandom(8).hex()
        self.question = pose(inputs.plant, top=top)
        self._assessor = Assessor(inputs.plant, top=top, **vars(Options(**solver).promptly()))

    def assess(self, event: Event, exposure: float | None = None, initiator: str | None = None) -> Assessment:
        return self._assessor.assess(event, exposure=exposure, initiator=initiator)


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
