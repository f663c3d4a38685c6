"""gdm serve"""

from typing import Annotated, Any

import typer

import gdm
from gdm.cli.options import Bands, Plants, Set, Top, grouped, numbers, read_event, read_solver

app = typer.Typer()

Port = Annotated[int | None, typer.Option(metavar="N", help="The port; else 8000, or a free one if that is taken.")]
Open = Annotated[bool, typer.Option("--open", help="Open the page in the default browser.")]


@app.command()
@grouped(event=read_event, solver=read_solver)
def serve(
    paths: Plants,
    *,
    port: Port = None,
    open_browser: Open = False,
    settings: Set = None,
    top: Top = None,
    bands: Bands = None,
    event: "gdm.Event | None",
    solver: dict[str, Any],
) -> None:
    """Assess events in the workbench, a page that runs on this machine."""
    import webbrowser

    from gdm.web.server import serve

    def ready(address: str) -> None:
        typer.echo(f"The workbench is at {address}\nPress Ctrl+C to stop it.")
        if open_browser:
            webbrowser.open(address)

    limits = numbers(bands, "--bands") if bands else ()
    serve(*paths, bands=limits, event=event, settings=settings or (), top=top, port=port, ready=ready, **solver)
