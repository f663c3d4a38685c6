"""gdm quantify"""

from typing import Annotated, Any

import typer

import gdm
from gdm.cli.options import ModelName, TimeLimit, Top, Truncation, grouped, read_input, read_solver, seconds
from gdm.cli.output import emit, read_output

app = typer.Typer()

Method = Annotated[
    str, typer.Option("--method", metavar="NAME", help="exact; or mcub or rare-event, as cut-set programs quantify.")
]


@app.command()
@grouped(plant=read_input, solver=read_solver, output=read_output)
def quantify(
    plant: "gdm.Plant",
    *,
    top: Top = None,
    model: ModelName = "gdm",
    method: Method = "exact",
    truncation: Truncation = 0.0,
    solver: dict[str, Any],
    time_limit: TimeLimit = None,
    output: dict[str, Any],
) -> None:
    """Give the probability of each top, and the frequency of each sequence and end state."""
    from gdm.views.tables.results import heading, quantification_tables
    from gdm.views.terminal import progress_display

    with progress_display():
        result = gdm.quantify(
            plant, top=top, model=model, method=method, truncation=truncation, time_limit=seconds(time_limit), **solver
        )
    emit(result, lambda: quantification_tables(result), heading=heading(result), **output)
