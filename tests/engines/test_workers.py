import signal
import socket
import sys
import threading
import time
from functools import partial

import pytest

import gdm
from gdm import progress
from gdm.engines.core import workers
from gdm.engines.core.workers import run_all
from gdm.queries.uncertainty import uncertainty


def test_results_keep_the_order_of_the_tasks_and_progress_is_reported():
    reports = []
    with progress.listening(lambda stage, done: reports.append(done)):
        assert run_all(lambda _, wait: time.sleep(wait) or wait, [0.05, 0.0], shared=None) == [0.05, 0.0]
    assert reports == [0, 0.5, 1]


def test_tasks_run_side_by_side(monkeypatch):
    monkeypatch.setattr(workers, "WORKERS", 2)
    assert sorted(run_all(lambda barrier, _: barrier.wait(10), range(2), shared=threading.Barrier(2))) == [0, 1]


def test_an_error_is_that_of_the_first_task_to_have_one():
    with pytest.raises(ValueError, match="'b'"):
        run_all(lambda _, text: time.sleep(0.05 * (text == "b")) or int(text), "1bc", shared=None)


def test_an_interrupt_cancels_the_tasks_that_have_not_begun():
    begun = []

    def work(_, task):
        begun.append(task)
        if task == 8:
            signal.raise_signal(signal.SIGINT)
        time.sleep(0.01)

    with pytest.raises(KeyboardInterrupt):
        run_all(work, range(1000), shared=None)
    assert len(begun) < 1000
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("gdm")]


def sampled(**options):
    """Enough components share each condition for the sampler to have something to sample."""
    couplings = [{"room": f"R{index % 3}", "team": f"T{index % 4}"} for index in range(24)]
    data = {"probability": 1e-3, "alpha2": 0.05}
    plant = gdm.Plant.model_validate(
        {
            "causes": {name: {"coupling": name, "strength": 0.5} for name in ("room", "team")},
            "types": {"T": {"causes": {"room": data, "team": data}}},
            "components": {f"C{index}": {"type": "T", "couplings": each} for index, each in enumerate(couplings)},
            "gates": {"top": {"atleast": 3, "of": [f"C{index}" for index in range(24)]}},
            "top": "top",
        }
    )
    result = gdm.quantify(plant, engine="sample", seed=3, precision=0.05, **options)
    assert not result.systems["top"].exact
    return result


def drawn(**options):
    return uncertainty(gdm.example("cooling-water"), gdm.Event(failed=["P1"]), samples=8000, seed=3, **options)


@pytest.mark.parametrize("run", [sampled, drawn])
def test_a_seed_gives_one_result_on_any_number_of_threads(monkeypatch, run):
    results = []
    for count in (1, 3):
        monkeypatch.setattr(workers, "WORKERS", count)
        results.append(run())
    assert results[0] == results[1]


def local_cluster(count):
    distributed = pytest.importorskip("distributed")
    return distributed.LocalCluster(
        n_workers=count,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    )


@pytest.fixture(scope="module")
def cluster():
    with local_cluster(2) as started:
        yield started


@pytest.mark.parametrize("run", [sampled, drawn])
def test_a_cluster_gives_the_same_result_though_a_worker_dies(cluster, tmp_path, run):
    from distributed import Client, WorkerPlugin

    class Dies(WorkerPlugin):
        """The first worker to begin a task ends its own process."""

        def __init__(self, mark):
            self.mark = mark

        def transition(self, key, start, finish, **_):
            import os

            if finish == "executing" and key.startswith("call"):
                try:
                    os.mkdir(self.mark)
                except FileExistsError:
                    return
                os._exit(1)

    with Client(cluster, set_as_default=False) as client:
        client.register_plugin(Dies(str(tmp_path / "died")), name="dies")
        assert run(scheduler=cluster.scheduler_address) == run()
        client.unregister_worker_plugin("dies")
    assert (tmp_path / "died").exists()


def test_a_cluster_solves_the_event_trees_with_the_same_answer(cluster):
    plant, event = gdm.example("small-reactor"), gdm.Event(failed=["DG-A"])
    for analysis in (partial(gdm.assess, engine="diagram"), gdm.importance, gdm.cutsets):
        assert analysis(plant, event, scheduler=cluster.scheduler_address) == analysis(plant, event)


def test_an_error_on_a_worker_comes_back_as_it_is(cluster):
    with pytest.raises(ZeroDivisionError):
        run_all(divmod, [1, 0], shared=1, scheduler=cluster.scheduler_address)


def test_a_worker_of_another_version_is_refused(cluster, monkeypatch):
    monkeypatch.setattr(workers, "__version__", "0.0.0")
    with pytest.raises(gdm.InputError, match="same version"):
        run_all(divmod, [1], shared=1, scheduler=cluster.scheduler_address)


def test_a_cluster_without_workers_is_not_waited_for(monkeypatch):
    monkeypatch.setattr(workers, "PATIENCE_SECONDS", 0.1)
    with local_cluster(0) as empty, pytest.raises(gdm.InputError, match="no worker"):
        run_all(divmod, [1], shared=1, scheduler=empty.scheduler_address)


def test_a_scheduler_that_does_not_answer_is_refused(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(workers, "CONNECT_SECONDS", 0.2)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        with pytest.raises(gdm.InputError, match="No Dask scheduler can be reached"):
            run_all(divmod, [1], shared=1, scheduler=f"tcp://127.0.0.1:{unused.getsockname()[1]}")


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(gdm.InputError, match=r"gdm-ccf\[distributed\]"):
        run_all(divmod, [1], shared=1, scheduler="unused")
