"""The `gdm` command: finds the subcommand, and turns errors into messages and exit statuses."""

import atexit
import contextlib
import gc
import io
import os
import pkgutil
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from gdm.cli import commands
from gdm.cli.help import PlainCommand
from gdm.errors import GdmError, LimitError
from gdm.version import __version__

_FIRST = ("new", "check", "quantify", "assess")


def command_names() -> list[str]:
    """Every command: those of the main job first."""
    names = [module.name.rstrip("_") for module in pkgutil.iter_modules(commands.__path__)]
    return sorted(names, key=lambda name: (_FIRST.index(name) if name in _FIRST else len(_FIRST), name))


def _version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"gdm {__version__}")
        raise typer.Exit


def build_app(names: Sequence[str]) -> typer.Typer:
    """The program with these commands."""
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, no_args_is_help=True, rich_markup_mode=None)

    @app.callback(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
    def gdm(
        version: Annotated[bool, typer.Option("--version", callback=_version, help="Show the version.")] = False,
    ) -> None:
        """Common cause failure analysis with the General Dependency Model.

        To begin: gdm new cooling-water -o plant.yaml, then gdm assess plant.yaml --failed P1.
        """

    for name in names:
        part = import_module(f"{commands.__name__}.{'import_' if name == 'import' else name}").app
        if len(part.registered_commands) == 1 and not part.registered_groups:
            callback = part.registered_commands[0].callback
            app.command(name, cls=PlainCommand, short_help=callback.__doc__.partition("\n")[0])(callback)
        else:
            for command in part.registered_commands:
                command.cls = PlainCommand
            app.add_typer(part, name=name, no_args_is_help=True)
    return app


def run(arguments: Sequence[str]) -> int:
    """Run one command line and give its exit status."""
    from gdm.views.terminal import print_note

    names = command_names()
    try:
        build_app([name for name in names if name in arguments[:1]] or names)(list(arguments), prog_name="gdm")
    except SystemExit as stop:
        return int(stop.code or 0)
    except GdmError as error:
        print_note(str(error))
        return error.exit_status
    except KeyboardInterrupt:
        return 130
    except MemoryError:
        print_note("The machine ran out of memory.\n  Lower --max-memory, so that a leaner method is chosen.")
        return LimitError.exit_status
    except Exception as error:
        if os.environ.get("GDM_DEBUG"):
            raise
        print_note(f"This is a fault of the program, not of your input: {type(error).__name__}: {error}")
        print_note("  Please report it. Set GDM_DEBUG=1 to see where it happened.")
        return 1
    return 0


def _use_utf8(stream: io.TextIOWrapper) -> None:
    """Write names as they are. Windows would encode a pipe or a file in a code page that lacks most letters.

    Its console takes any letter. Elsewhere a terminal keeps its own encoding, and shows what that lacks as escapes.
    """
    keeps_its_own = stream.isatty() and sys.platform != "win32"
    stream.reconfigure(encoding=None if keeps_its_own else "utf-8", errors="backslashreplace")


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the engines run their own threads, on small matrices
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            _use_utf8(stream)
    gc.set_threshold(200_000, 20, 20)  # a large plant is a great many small objects, none of them in a cycle
    ended: list[int] = []
    atexit.register(_leave, ended)  # before any library registers its own, so that it runs after them
    ended.append(run(sys.argv[1:]))
    sys.exit(ended[0])


def _leave(ended: list[int]) -> None:
    """End the process without taking every module apart, which is slow once pgmpy or a large plant is loaded.

    If the output cannot be written, Python's own way out reports that.
    """
    with contextlib.suppress(OSError):
        for stream in filter(None, (sys.stdout, sys.stderr)):
            with contextlib.suppress(BrokenPipeError):
                stream.flush()
        if ended:
            os._exit(ended[0])
