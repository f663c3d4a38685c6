"""gdm diff"""

from pathlib import Path
from typing import Annotated, Any

import typer

import gdm
from gdm.cli.options import ModelName, Texts, Top, grouped, read_event, read_input, read_solver
from gdm.cli.output import emit, read_output
from gdm.errors import InputError, Problem

app = typer.Typer()

Before = Annotated[Path, typer.Argument(metavar="BEFORE", help="A plant.")]
After = Annotated[Path | None, typer.Argument(metavar="[AFTER]", help="Another; if left out, the same with --set.")]
Set = Annotated[Texts, typer.Option("--set", metavar="PATH=VALUE", help="A change to the second plant. Repeatable.")]


@app.command()
@grouped(event=read_event, solver=read_solver, output=read_output)
def diff(
    before: Before,
    after: After = None,
    *,
    settings: Set = None,
    top: Top = None,
    event: "gdm.Event | None",
    model: ModelName = "gdm",
    solver: dict[str, Any],
    output: dict[str, Any],
) -> None:
    """Show what changed between two designs, and what that does to each top."""
    from gdm.queries.diff import diff
    from gdm.views.tables.decisions import difference_tables, heading
    from gdm.views.terminal import progress_display

    if after is None and not settings:
        raise InputError(
            Problem("There is nothing to compare the plant with.", "Give a second one, or --set PATH=VALUE.")
        )
    with progress_display():
        result = diff(
            read_input([before]), read_input([after or before], settings), event, top=top, model=model, **solver
        )
    emit(result, lambda: difference_tables(result), heading=heading(result), **output)
