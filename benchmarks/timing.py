"""Whole-process time and peak memory of a command."""

import math
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from typing import NamedTuple

from benchmarks import launcher

GDM = (sys.executable, "-m", "gdm")


class Run(NamedTuple):
    seconds: float
    """Infinite if the command failed, or ran out of time or memory."""
    peak_bytes: int
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.peak_bytes / 1e6:.0f} MB" if self.finished else "no answer"

    @property
    def finished(self) -> bool:
        return math.isfinite(self.seconds)


def _once(command: Sequence[object], timeout: int) -> Run:
    with tempfile.NamedTemporaryFile("r") as report, tempfile.TemporaryFile("w+") as output:
        parts = [sys.executable, "-I", "-S", launcher.__file__, timeout, report.name, *command]
        subprocess.run([str(part) for part in parts], stdout=output, stderr=subprocess.DEVNULL, check=True)
        seconds, peak = report.read().split()
        output.seek(0)
        return Run(float(seconds), int(peak), output.read())


def measure(command: Sequence[object], timeout: int = 60, repeats: int = 3) -> Run:
    """The median of `repeats` runs. A command that fails or takes over 20 s is run once."""
    runs = [_once(command, timeout)]
    while len(runs) < repeats and runs[0].seconds < 20:
        runs.append(_once(command, timeout))
    return sorted(runs)[len(runs) // 2]


def print_row(*cells: object) -> None:
    """A row of a Markdown table."""
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_head(*cells: str) -> None:
    print()
    print_row(*cells)
    print("|---" * len(cells) + "|")
