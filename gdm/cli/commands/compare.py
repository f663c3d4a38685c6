"""gdm compare"""

from typing import Annotated, Any

import typer

import gdm
from gdm.cli.options import Top, grouped, read_event, read_input, read_solver
from gdm.cli.output import emit, read_output

app = typer.Typer()

Models = Annotated[
    list[str] | None,
    typer.Option(
        "--model", metavar="NAME", help="Compare gdm only with independent, beta, mgl, alpha or pafm. Repeatable."
    ),
]


@app.command()
@grouped(plant=read_input, event=read_event, solver=read_solver, output=read_output)
def compare(
    plant: "gdm.Plant",
    event: "gdm.Event | None",
    *,
    top: Top = None,
    models: Models = None,
    solver: dict[str, Any],
    output: dict[str, Any],
) -> None:
    """Solve a plant, and any event, under the conventional models too, and name what each cannot see."""
    from gdm.queries.compare import compare
    from gdm.views.tables.compare import comparison_heading, comparison_tables
    from gdm.views.terminal import progress_display

    with progress_display():
        result = compare(plant, event, top=top, models=models, **solver)
    emit(result, lambda: comparison_tables(result), heading=comparison_heading(result), **output)
