"""Long work as jobs, which tell how far they have come and can be cancelled."""

import os
import threading
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

from gdm import progress
from gdm.errors import InputError, LimitError

MOST_WAITING, MOST_KEPT = 32, 16
"""Jobs that have not ended, and ended ones whose results can still be fetched."""
_LANES = {"headline": 1, "brief": 1, "long": 2}
"""How many jobs run together in each lane. A report then never holds up the headline."""
_POLL = 0.05


class _CancelledError(Exception):
    """Raised inside a job at its next report of progress."""


def fault_text(error: Exception) -> str:
    """What a user is told of an error."""
    if isinstance(error, InputError | LimitError):
        return str(error)
    return f"This is a fault of the program: {type(error).__name__}: {error}"


@dataclass
class Job:
    kind: str
    id: str = field(default_factory=lambda: os.urandom(8).hex())
    state: Literal["waiting", "running", "done", "failed", "cancelled"] = "waiting"
    stage: str = "Waiting for other work"
    done: float | None = None
    result: Any = None
    error: str | None = None
    ended: threading.Event = field(default_factory=threading.Event)

    def described(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("id", "kind", "state", "stage", "done", "result", "error")}

    def follow(self) -> None:
        """Wait for this job inside another, which passes on its progress and can itself be cancelled meanwhile."""
        while not self.ended.wait(_POLL):
            progress.report(self.stage, self.done)


class Jobs:
    """The jobs of one server. Each has a thread, which does not keep the process alive."""

    def __init__(self) -> None:
        self._jobs: OrderedDict[str, Job] = OrderedDict()
        self._lock = threading.Lock()
        self._lanes = {name: threading.Semaphore(count) for name, count in _LANES.items()}

    def start(self, kind: str, lane: str | None, work: Callable[[], Any]) -> Job:
        """Start a job, at once if it has no `lane`. Raises `LimitError` if too many are waiting."""
        job = Job(kind)
        with self._lock:
            ended = [key for key, each in self._jobs.items() if each.ended.is_set()]
            if len(self._jobs) - len(ended) >= MOST_WAITING:
                raise LimitError(f"{MOST_WAITING} jobs have not ended yet.\n  Wait for some, or cancel them.")
            for key in ended[:-MOST_KEPT]:
                del self._jobs[key]
            self._jobs[job.id] = job
        places = self._lanes[lane] if lane else threading.Semaphore()
        threading.Thread(target=self._run, args=(job, places, work), name=f"gdm {kind}", daemon=True).start()
        return job

    def find(self, name: str) -> Job | None:
        return self._jobs.get(name)

    def cancel(self, job: Job) -> None:
        """Mark a job as cancelled. Its work stops at the next report of progress."""
        self._end(job, "cancelled")

    def cancel_all(self) -> None:
        for job in list(self._jobs.values()):
            self.cancel(job)

    def _end(self, job: Job, state: Any, result: Any = None, error: str | None = None) -> None:
        with self._lock:
            if not job.ended.is_set():
                job.result, job.error, job.state = result, error, state
                job.ended.set()
                self._jobs.move_to_end(job.id)

    def _run(self, job: Job, places: threading.Semaphore, work: Callable[[], Any]) -> None:
        def listen(stage: str, done: float | None) -> None:
            with self._lock:
                if job.ended.is_set():
                    raise _CancelledError
                job.state, job.stage, job.done = "running", stage, done

        while not places.acquire(timeout=_POLL):
            if job.ended.is_set():
                return
        try:
            with progress.listening(listen):
                progress.report("Working")
                self._end(job, "done", work())
        except Exception as error:
            self._end(job, "failed", error=fault_text(error))
        finally:
            places.release()
