import json
import os
import signal
from dataclasses import dataclass

import pytest

from gdm.cli.main import run


def pytest_configure():
    """A run in the background inherits an ignored Ctrl-C, and would hand it on to the commands that tests stop."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """With GDM_NO_SKIPS set, as in CI, a test that lacks its browser, peer or data fails."""
    report = yield
    if report.skipped and os.environ.get("GDM_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"GDM_NO_SKIPS is set: {report.longrepr}"
    return report


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out, parse_constant=lambda word: pytest.fail(f"{word} is not strict JSON"))


@pytest.fixture
def cli(capsys, monkeypatch):
    """Run a command line in this process. A fault of the program is raised, not printed."""
    monkeypatch.setenv("GDM_DEBUG", "1")

    def call(*arguments):
        capsys.readouterr()
        status = run([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return call
