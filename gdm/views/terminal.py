"""Printing: results to standard output, warnings and progress to standard error."""

import re
import shutil
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from gdm.views.tables.table import Table, cell_text

if TYPE_CHECKING:
    from gdm.schema.base import Result

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """Text from a file, without the characters that would command a terminal."""
    return _CONTROL.sub("?", text)


def print_tables(tables: Iterable[Table], heading: str = "") -> None:
    """Print tables under a heading. Words wrap to fit; numbers are never cut."""
    from rich import box
    from rich.console import Console
    from rich.table import Table as RichTable
    from rich.text import Text

    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else 120
    if heading:
        Console(width=width).print(Text(printable(heading)), end="\n\n")
    for table in tables:
        rows = [[printable(cell_text(cell)) for cell in row] for row in table.shown_rows]
        grid = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
        least = 0
        for index, (column, numeric) in enumerate(zip(table.columns, table.numeric, strict=True)):
            words = (word for text in (column, *(row[index] for row in rows)) for word in text.split())
            longest = max(map(len, words), default=1)
            least += longest + 3
            justify = "right" if numeric else "left"
            grid.add_column(Text(printable(column)), justify=justify, min_width=longest, overflow="fold")  # type: ignore[arg-type]
        for row in rows:
            grid.add_row(*map(Text, row))
        console = Console(width=max(width, least))
        console.print(Text(printable(table.title), style="bold"))
        if rows:
            console.print(grid, crop=False)
        if table.footnote:
            console.print(Text(printable(table.footnote), style="dim"))
        console.print()


def print_json(result: "Result") -> None:
    """Print a result as strict JSON."""
    sys.stdout.flush()
    sys.stdout.buffer.write(result.model_dump_json(indent=2).encode() + b"\n")


def print_note(text: str) -> None:
    """Tell the user something that is not a result."""
    if sys.stderr:  # if it is closed, print would put the note among the results
        print(printable(text), file=sys.stderr)


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print_note(f"warning: {warning}")


@contextmanager
def progress_display(delay: float = 2.0) -> Iterator[None]:
    """Show a progress bar on a terminal, once the work inside has taken `delay` seconds."""
    if not sys.stderr or not sys.stderr.isatty():
        yield
        return
    from gdm import progress

    latest: list[tuple[str, float | None]] = [("Working", None)]
    finished = threading.Event()

    def show() -> None:
        if finished.wait(delay):
            return
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

        columns = (TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn())
        with Progress(*columns, TimeElapsedColumn(), console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task("", total=None)
            while not finished.wait(0.1):
                stage, done = latest[0]
                bar.update(task, description=printable(stage), total=None if done is None else 1, completed=done or 0)

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        with progress.listening(lambda stage, done: latest.__setitem__(0, (stage, done))):
            yield
    finally:
        finished.set()
        thread.join()
