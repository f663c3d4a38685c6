"""Which engine answers, and what happens at the limits."""

import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

import gdm
from gdm.engines.diagram import exact

FOLDER = Path(__file__).parents[1] / "data" / "bench"


def test_a_small_plant_runs_on_the_network_and_is_confirmed():
    result = gdm.assess(gdm.example("cooling-water"), gdm.Event(failed=["P1"]))
    assert (result.engine, result.confirmed_by) == ("network", "diagram")


def test_a_larger_plant_runs_on_the_diagram():
    result = gdm.quantify(gdm.load(FOLDER / "trains-216.yaml"))
    assert (result.engine, result.confirmed_by) == ("diagram", None)


def test_engines_that_disagree_give_no_figure(monkeypatch, cli):
    right = exact.probabilities
    monkeypatch.setattr(exact, "probabilities", lambda *arguments: right(*arguments) * (1 - 1e-8))
    outcome = cli("quantify", "plants/two-diesels.yaml")
    assert (outcome.status, outcome.out) == (1, "")
    assert "The engines disagree on no_power" in outcome.err


@pytest.mark.parametrize("engine", ["network", "diagram"])
def test_an_exact_engine_refuses_what_it_cannot_do(cli, engine):
    outcome = cli("quantify", FOLDER / "crossed-1000.yaml", "--engine", engine)
    assert (outcome.status, outcome.out) == (3, "")
    assert "--engine" in outcome.err


def test_an_exact_engine_refuses_too_little_memory(cli):
    outcome = cli("quantify", FOLDER / "trains-1000.yaml", "--max-memory", "100kB", "--engine", "diagram")
    assert (outcome.status, outcome.out) == (3, "")
    assert "--max-memory" in outcome.err


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory as Linux reports it")
@pytest.mark.parametrize("name", ["trains-4032", "crossed-1000"])
def test_the_memory_limit_is_kept(name):
    script = "import sys, gdm; gdm.quantify(gdm.load(sys.argv[1]), max_memory=2.5e8, precision=0.05)\n"
    script += "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    done = subprocess.run([sys.executable, "-c", script, FOLDER / f"{name}.yaml"], capture_output=True, check=True)
    assert int(done.stdout) * 1024 < 2.5e8


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_long_work_shows_progress_and_stops_on_ctrl_c():
    import pty

    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "gdm", "quantify", FOLDER / "crossed-1000.yaml", "--precision", "0.00001"]
    shown = b""
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm"},
    ) as process:
        os.close(terminal)
        try:
            while b"Sampling" not in shown:
                shown += os.read(screen, 4096)
            process.send_signal(signal.SIGINT)
            with open(screen, "rb", buffering=0) as rest, suppress(OSError):  # how Linux ends a terminal
                while more := rest.read(4096):
                    shown += more
            assert (process.wait(60), process.stdout.read()) == (130, b"")
        finally:
            process.kill()
    assert b"Traceback" not in shown
