"""The options that say where a result goes, and the one function that sends it there."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gdm.formats.text import write_file
from gdm.views.tables.table import Table, shown, to_csv
from gdm.views.terminal import print_json, print_tables, print_warnings

if TYPE_CHECKING:
    from gdm.schema.base import Result

Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON, at full precision.")]
Csv = Annotated[Path | None, typer.Option("--csv", metavar="FILE", help="Also write the tables as CSV; - prints them.")]
All = Annotated[bool, typer.Option("--all", help="Show every table and row, and not only the leading ones.")]
Force = Annotated[bool, typer.Option("--force", help="Replace an existing file.")]


def read_output(json: Json = False, csv: Csv = None, force: Force = False, everything: All = False) -> dict[str, Any]:
    """The keyword arguments of `emit` that say where the result goes."""
    return {"json": json, "csv": csv, "force": force, "everything": everything}


def emit(
    result: "Result",
    tables: Callable[[], Iterable[Table]],
    *,
    heading: str = "",
    json: bool = False,
    csv: Path | None = None,
    force: bool = False,
    everything: bool = False,
) -> None:
    """Show a result and its warnings in the form that was asked for."""
    print_warnings(result.warnings)
    if str(csv) == "-":
        typer.echo(to_csv(tables()).encode(), nl=False)
        return
    if json:
        print_json(result)
    else:
        print_tables(shown(tables(), everything), heading)
    if csv is not None:
        write_file(csv, to_csv(tables()).encode("utf-8-sig"), force=force)  # the mark tells spreadsheets the encoding
