"""gdm sweep"""

import re
from pathlib import Path
from typing import Annotated, Any

import typer

import gdm
from gdm.cli.options import ModelName, Set, Top, grouped, read_event, read_input, read_solver
from gdm.cli.output import emit, read_output
from gdm.errors import InputError, Problem

app = typer.Typer()

Arguments = Annotated[
    list[str],
    typer.Argument(metavar="PLANT [PARAMETER]", help="A plant, and a path as for --set, such as causes.MH.strength."),
]
Parameter = Annotated[str | None, typer.Option(metavar="PATH", help="The parameter, given as an option.")]
Low = Annotated[float | None, typer.Option("--from", metavar="X", help="The lowest value.")]
High = Annotated[float | None, typer.Option("--to", metavar="X", help="The highest value.")]
Points = Annotated[int, typer.Option("--points", "--steps", metavar="N", help="How many values.")]
Log = Annotated[bool | None, typer.Option("--log/--linear", help="The spacing; logarithmic from a factor of ten.")]
Values = Annotated[str | None, typer.Option(metavar="X,Y,...", help="These values, in place of a range.")]


@app.command()
@grouped(event=read_event, solver=read_solver, output=read_output)
def sweep(
    arguments: Arguments,
    *,
    parameter: Parameter = None,
    low: Low = None,
    high: High = None,
    points: Points = 11,
    log: Log = None,
    values: Values = None,
    settings: Set = None,
    top: Top = None,
    event: "gdm.Event | None",
    model: ModelName = "gdm",
    solver: dict[str, Any],
    output: dict[str, Any],
) -> None:
    """Vary one parameter; or, with none named, rank the strengths by how far they move the result."""
    from gdm.formats.load import is_model_file
    from gdm.queries.sweep import sweep
    from gdm.views.tables.decisions import heading, sweep_tables
    from gdm.views.terminal import progress_display

    if parameter is None and len(arguments) > 1 and not is_model_file(arguments[-1]):
        *arguments, parameter = arguments
    plant, numbers = read_input([Path(each) for each in arguments], settings), _numbers(values)
    with progress_display():
        result = sweep(
            plant,
            parameter,
            event,
            low=low,
            high=high,
            points=points,
            log=log,
            values=numbers,
            top=top,
            model=model,
            **solver,
        )
    ranked = parameter is None
    emit(result, lambda: sweep_tables(result, ranked=ranked), heading=heading(result), **output)


def _numbers(text: str | None) -> list[float] | None:
    try:
        return None if text is None else [float(each) for each in re.findall(r"[^\s,;\[\]]+", text)]
    except ValueError:
        raise InputError(Problem(f"--values {text} cannot be read.", "Write it as 0.1,0.2,0.5.")) from None
