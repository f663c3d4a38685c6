"""How long `gdm estimate causes` takes on large logs, from the start of the process to the written types."""

import csv
import random
import tempfile
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

from benchmarks.timing import GDM, measure, print_head, print_row

HEADER = ("date", "plant", "type", "cause", "group_size", "failed", "degradation", "shared_cause", "note")
TYPES = [f"Type {number}" for number in range(10)]


def rows(count: int, doubtful: float) -> Iterator[tuple[object, ...]]:
    """A seeded log, in which that share of the events have degradation values of their own."""
    rng = random.Random(0)
    for number in range(count):
        day, size = date(1990, 1, 1) + timedelta(rng.randrange(11_000)), rng.choice((2, 2, 3, 4, 8))
        what = day.isoformat(), f"P{rng.randrange(60)}", rng.choice(TYPES), f"Cause {rng.randrange(13)}", size
        if rng.random() < doubtful:
            yield *what, None, f"1; {rng.random():.4f}", round(rng.random(), 4), f"R{number}"
        else:
            yield *what, 1 if rng.random() < 0.95 else rng.randint(2, size), None, None, f"R{number}"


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


def main() -> None:
    options = ["--testing", "staggered", "--force", *(f"--demands={name}=1e8" for name in TYPES)]
    cases = [("csv", count, 0.05) for count in (10_000, 100_000, 1_000_000)]
    print_head("Log", "Rows", "With degradation values", "Measured")
    with tempfile.TemporaryDirectory() as folder:
        for suffix, count, doubtful in [*cases, ("csv", 100_000, 1), ("xlsx", 100_000, 0.05)]:
            write(log := Path(folder, f"log.{suffix}"), count, doubtful)
            run = measure([*GDM, "estimate", "causes", log, *options, "-o", log.with_name("types.yaml")], timeout=120)
            print_row(suffix, f"{count:,}", f"{doubtful:.0%}", run)
