"""Independent tasks, run on the cores of this machine or on a Dask cluster."""

import gc
import operator
import os
import pickle
import threading
import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor, as_completed
from contextlib import closing, suppress
from dataclasses import dataclass
from typing import Any, TypeVar

from gdm import progress
from gdm.errors import InputError, LimitError, Problem
from gdm.version import __version__

WORKERS = min(len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1, 4)
"""The most tasks that run at once on this machine."""

CONNECT_SECONDS = 5.0
"""How long a scheduler has to answer."""
PATIENCE_SECONDS = 30.0
"""How long a cluster may be without any worker."""

_SELDOM = 200_000, 20, 20
"""Thresholds for the garbage collector: compiling makes a great many small objects, none of them in a cycle."""
_PROCESSES = threading.Lock()
"""The worker processes serve one thread at a time, since work that is given up ends them all."""
_SAME_VERSION = f"Install gdm-ccf[distributed] {__version__} on every worker."

S = TypeVar("S")
T = TypeVar("T")
R = TypeVar("R")


def run_all(
    function: Callable[[S, T], R],
    tasks: Iterable[T],
    *,
    shared: S,
    scheduler: str | None = None,
    parallel: bool = True,
    stage: str = "Working",
) -> list[R]:
    """`function(shared, task)` for each task, in the order of the tasks.

    They run on threads or, with the address of a `scheduler`, on that Dask cluster. There `function` must be
    importable, and a task whose worker dies is run again: so it must depend on nothing but its arguments.

    >>> run_all(pow, [1, 2, 3], shared=10)
    [10, 100, 1000]
    """
    tasks = list(tasks)
    progress.report(stage, 0.0)
    if scheduler is not None:
        return _on_cluster(_Job(function, shared, __version__), tasks, scheduler, stage)
    if parallel and len(tasks) > 1:
        return _on_threads(function, tasks, shared, stage)
    results = []
    for task in tasks:
        with progress.listening(None):
            results.append(function(shared, task))
        progress.report(stage, len(results) / len(tasks))
    return results


def in_processes(
    function: Callable[[S, T], R], tasks: Sequence[T], *, shared: S, stage: str, start: Callable[[], None]
) -> Iterator[R]:
    """As `run_all`, for work that holds the interpreter's lock, as oxidd does. It gives each result when it is ready.

    The other process calls `start` before each task, and both functions must be importable there. joblib starts its
    workers without running the caller's script again, and keeps them for the next call.
    """
    import multiprocessing

    progress.report(stage, 0.0)
    done = 0
    if WORKERS > 1 and not multiprocessing.current_process().daemon:  # a daemon may not have children
        from joblib import Parallel, delayed, parallel_config

        with parallel_config("loky", inner_max_num_threads=1):
            pool = Parallel(WORKERS, return_as="generator", batch_size=1, pre_dispatch="4*n_jobs", max_nbytes=None)
        while not _PROCESSES.acquire(timeout=0.1):
            progress.report("Waiting for other work")
        warnings.filterwarnings("ignore", r"\d+ tasks ", module="joblib")  # on those that a cancelled job leaves
        try:
            with (
                suppress(BrokenExecutor, OSError),  # the system allows no more processes, or has ended one
                closing(pool(delayed(_started)(start, function, shared, task) for task in tasks)) as results,
            ):
                for result in results:
                    done += 1
                    progress.report(stage, done / len(tasks))
                    yield result
        finally:
            _PROCESSES.release()
    for place in range(done, len(tasks)):
        with progress.listening(None):
            result = function(shared, tasks[place])
        progress.report(stage, (place + 1) / len(tasks))
        yield result


def _started(start: Callable[[], None], function: Callable[[S, T], R], shared: S, task: T) -> R:
    from joblib.externals.loky import process_executor

    process_executor._MAX_MEMORY_LEAK_SIZE = 1 << 60  # else it takes a large diagram for a leak, and ends the worker
    gc.set_threshold(*_SELDOM)
    start()
    return function(shared, task)


def _on_threads(function: Callable[[S, T], R], tasks: Sequence[T], shared: S, stage: str) -> list[R]:
    from threadpoolctl import threadpool_limits

    pool = ThreadPoolExecutor(WORKERS, thread_name_prefix="gdm")
    limits = threadpool_limits(1, "blas")  # numpy's own threads would fight ours for the cores
    try:
        futures = [pool.submit(function, shared, task) for task in tasks]
        for count, future in enumerate(as_completed(futures), 1):
            if future.exception():
                break
            progress.report(stage, count / len(tasks))
        return [future.result() for future in futures]  # of several errors, always that of the first task
    finally:
        pool.shutdown(cancel_futures=True)
        limits.restore_original_limits()


@dataclass(frozen=True)
class _Job:
    """What every task on a cluster has in common."""

    function: Callable[[Any, Any], Any]
    shared: Any
    version: str

    def __call__(self, task: bytes) -> Any:
        if self.version != __version__:
            message = f"A worker of the cluster has gdm-ccf {__version__}, and this machine has {self.version}."
            raise InputError(Problem(message, "Install the same version everywhere."))
        return self.function(self.shared, pickle.loads(task))


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        remedy = "Install it with pip install 'gdm-ccf[distributed]', or leave out the scheduler."
        raise InputError(Problem("A run on a cluster needs Dask, which is not installed.", remedy)) from None
    remedy = "Give the address that dask scheduler printed, such as tcp://127.0.0.1:8786."
    if not address.strip():
        raise InputError(Problem("The address of the scheduler is empty.", remedy))
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(Problem(f"No Dask scheduler can be reached at {address}: {error}", remedy)) from None


def _on_cluster(job: _Job, tasks: Sequence[Any], address: str, stage: str) -> list[Any]:
    """The job travels as a task of its own: the scheduler can repeat that, whereas scattered data die with a worker.

    Job and tasks are pickled here, so that Dask does not search them for tasks and the scheduler needs no gdm.
    """
    with _connect(address) as client, warnings.catch_warnings():  # closing the client cancels what is left
        from distributed import CancelledError, KilledWorker

        warnings.filterwarnings("ignore", "Sending large graph")
        try:
            sent = client.submit(pickle.loads, pickle.dumps(job), pure=False)
            futures = [client.submit(operator.call, sent, pickle.dumps(task), pure=False) for task in tasks]
            _await(client, futures, address, stage)
            return list(client.gather(futures))
        except (ImportError, AttributeError) as error:
            if sent.status != "error":
                raise
            raise InputError(Problem(f"A worker of the cluster cannot load the job: {error}", _SAME_VERSION)) from None
        except KilledWorker:
            message = "One task ended several workers of the cluster, probably for want of memory."
            raise LimitError(f"{message}\n  Give the workers more, or lower --max-memory.") from None
        except (OSError, CancelledError):
            message = f"The connection to the Dask scheduler at {address} was lost."
            raise InputError(Problem(message, "Start it and run again.")) from None


def _await(client: Any, futures: Sequence[Any], address: str, stage: str) -> None:
    """Wait until all tasks are done or one has failed, but not for a cluster that has lost all its workers."""
    staffed = asked = time.monotonic()
    while True:
        states = [future.status for future in futures]
        progress.report(stage, states.count("finished") / max(len(states), 1))
        if "error" in states or "cancelled" in states or set(states) <= {"finished"}:
            return
        time.sleep(0.02)
        if time.monotonic() - asked > 0.5:
            asked = time.monotonic()
            if client.status != "running":
                raise ConnectionError
            if client.nthreads():
                staffed = asked
            elif asked - staffed > PATIENCE_SECONDS:
                message = f"The Dask cluster at {address} has had no worker for {PATIENCE_SECONDS:g} seconds."
                raise InputError(Problem(message, f"Start one with dask worker {address}."))
