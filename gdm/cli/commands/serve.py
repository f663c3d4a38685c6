"""gdm serve"""

from typing import Annotated, Any

import typer

import gdm
from gdm.cli.options import Plants, Set, Top, grouped, read_event, read_solver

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
    event: "gdm.Event | None",
    solver: dict[str, Any],
) -> None:
    """Assess events in a dashboard, which runs on this machine and follows edits of the plant."""
    import webbrowser

    from gdm.web.server import serve

    def ready(address: str) -> None:
        typer.echo(f"The dashboard is at {address}\nPress Ctrl+C to stop it.")
        if open_browser:
            webbrowser.open(address)

    serve(*paths, event=event, settings=settings or (), top=top, port=port, ready=ready, **solver)
