"""gdm report"""

from pathlib import Path
from typing import Annotated, Any

import typer

import gdm
from gdm.cli.options import (
    Bands,
    Exposure,
    Initiator,
    Plants,
    Set,
    Top,
    grouped,
    hours,
    numbers,
    read_event,
    read_solver,
)
from gdm.cli.output import Force
from gdm.errors import InputError, Problem

app = typer.Typer()

Output = Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The HTML file to write.")]


@app.command()
@grouped(event=read_event, solver=read_solver)
def report(
    paths: Plants,
    *,
    output: Output = Path("report.html"),
    event: "gdm.Event | None",
    exposure: Exposure = None,
    initiator: Initiator = None,
    settings: Set = None,
    top: Top = None,
    bands: Bands = None,
    solver: dict[str, Any],
    force: Force = False,
) -> None:
    """Write one HTML file for a reviewer: the answer, its diagnosis, and all that it rests on."""
    from gdm.formats.text import check_free
    from gdm.views.inputs import read_inputs
    from gdm.views.report.compose import report
    from gdm.views.terminal import print_note, print_warnings, progress_display

    if output.suffix.lower() not in (".html", ".htm"):
        remedy = "End its name in .html. For a PDF, print that from a browser."
        raise InputError(Problem("a report is an HTML file.", remedy, file=str(output)))
    check_free(output, force=force)
    time = None if exposure is None else hours(exposure)
    options: dict[str, Any] = {
        "top": top,
        "exposure": time,
        "initiator": initiator,
        "bands": numbers(bands, "--bands") if bands else (),
    }
    with progress_display():
        made = report(read_inputs(paths, settings or ()), event, **options | solver)
    made.save(output, force=force)
    print_warnings(made.warnings)
    print_note(f"Wrote {output}.")
