"""How long `gdm estimate causes` takes on large logs, from the start of the process to the written types."""

import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

HEADER = ("date", "plant", "type", "cause", "group_size", "failed", "degradation", "shared_cause", "note")
TYPES = [f"Type {number}" for number in range(10)]
MOST_SECONDS = 5
"""For 100,000 rows."""


def rows(count: int, doubtful: float) -> Iterator[tuple[object, ...]]:
    """A seeded log, in which that share of the events have degradation values of their own."""
    rng = random.Random(0)
    for number in range(count):
        day, size = date(1990, 1, 1) + timedelta(rng.randrange(11_000)), rng.choice((2, 2, 3, 4, 8))
        what = day.isoformat(), f"Plant {rng.randrange(60)}", rng.choice(TYPES), f"Cause {rng.randrange(13)}", size
        if rng.random() < doubtful:
            yield *what, None, f"1; {rng.random():.4f}", round(rng.random(), 4), f"Report {number}"
        else:
            yield *what, 1 if rng.random() < 0.95 else rng.randint(2, size), None, None, f"Report {number}"


def write(path: Path, count: int, doubtful: float) -> None:
    if path.suffix == ".csv":
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([HEADER, *rows(count, doubtful)])
        return
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in (HEADER, *rows(count, doubtful)):
        sheet.append(row)
    book.save(path)


def seconds(log: Path) -> tuple[float, float]:
    """By the clock and of the processor, in the better of two runs."""
    command = [sys.executable, "-m", "gdm", "estimate", "causes", str(log), "--testing", "staggered", "--force"]
    command += ["-o", str(log.with_name("types.yaml")), *(f"--demands={name}=1e8" for name in TYPES)]
    times = []
    for _ in range(2):
        start, used = time.perf_counter(), sum(os.times()[2:4])
        subprocess.run(command, check=True, capture_output=True)
        times.append((time.perf_counter() - start, sum(os.times()[2:4]) - used))
    return min(times)


def main() -> None:
    cases = [("csv", count, 0.05) for count in (25_000, 100_000, 400_000)] + [
        ("csv", 100_000, 1),
        ("xlsx", 100_000, 0.05),
    ]
    print(f"{'Log':<6}{'Rows':>9}{'Degraded':>10}{'Seconds':>9}{'CPU':>7}{'µs a row':>10}")
    with tempfile.TemporaryDirectory() as folder:
        for suffix, count, doubtful in cases:
            write(log := Path(folder, f"log.{suffix}"), count, doubtful)
            taken, used = seconds(log)
            late = f"  over the target of {MOST_SECONDS} s" if count <= 100_000 and taken > MOST_SECONDS else ""
            print(f"{suffix:<6}{count:>9,}{doubtful:>10.0%}{taken:>9.2f}{used:>7.2f}{1e6 * taken / count:>10.0f}{late}")


if __name__ == "__main__":
    main()
