"""gdm library"""

import typer

import gdm
from gdm.cli.output import Csv, Force, Json, emit

app = typer.Typer()


@app.command()
def library(json: Json = False, csv: Csv = None, force: Force = False) -> None:
    """List the published US figures, alpha factors and causes that a plant can name."""
    from gdm.views.tables.fits import library_tables

    result = gdm.published_figures()
    emit(result, lambda: library_tables(result), json=json, csv=csv, force=force)
