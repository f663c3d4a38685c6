import json
from dataclasses import dataclass

import pytest

from gdm.cli.main import run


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
