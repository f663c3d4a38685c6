"""gdm new"""

from pathlib import Path
from typing import Annotated

import typer

from gdm.cli.output import Force

app = typer.Typer()


@app.command()
def new(
    example: Annotated[str, typer.Argument(metavar="[EXAMPLE]", help="A bundled example.")] = "feedwater",
    output: Annotated[Path | None, typer.Option("-o", "--output", metavar="FILE", help="Write it here.")] = None,
    list_: Annotated[bool, typer.Option("--list", help="Name the bundled examples.")] = False,
    force: Force = False,
) -> None:
    """Print or write a commented plant to start from, or another bundled example."""
    from gdm.formats.examples import example_names, example_text
    from gdm.formats.text import write_file
    from gdm.views.terminal import print_note

    if list_:
        typer.echo("\n".join(example_names()))
    elif output is None:
        typer.echo(example_text(example).encode(), nl=False)
    else:
        write_file(output, example_text(example), force=force)
        print_note(f"Wrote {output}.")
