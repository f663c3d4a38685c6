"""Whole-process time and peak memory of a command."""

import math
import os
import resource
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from typing import NamedTuple

GDM = (sys.executable, "-m", "gdm")
MOST_BYTES = 8 << 30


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


def _once(command: Sequence[object], timeout: float) -> Run:
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            [str(part) for part in command],
            stdout=output,
            stderr=subprocess.DEVNULL,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES)),
        )
        timer = threading.Timer(timeout, process.kill)
        timer.start()
        _, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        output.seek(0)
        return Run(math.inf if process.returncode else seconds, usage.ru_maxrss * 1024, output.read())


def measure(command: Sequence[object], timeout: float = 60, repeats: int = 3) -> Run:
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
