"""Figures as PNG, SVG and PDF files."""

import io
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from gdm.errors import InputError, Problem
from gdm.formats.text import FilePath, write_file
from gdm.views.plots.style import house_style

_UNDATED: dict[str, dict[str, Any]] = {
    "png": {},
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
    "pdf": {"CreationDate": None},
}
_DPI, _MOST_PIXELS = 160, 40e6


def format_of(path: FilePath) -> str:
    if (ending := Path(path).suffix.lower()[1:]) not in _UNDATED:
        raise InputError(Problem("this names no kind of picture.", "End it in .png, .svg or .pdf.", file=str(path)))
    return ending


def render(figure: Figure, kind: str) -> bytes:
    """The figure as a file of this kind, with no date in it."""
    width, height = figure.get_size_inches()
    dpi = min(_DPI, (_MOST_PIXELS / width / height) ** 0.5, 30_000 / max(width, height))
    with house_style(), io.BytesIO() as file:
        figure.savefig(file, format=kind, dpi=dpi, metadata=_UNDATED[kind])
        return file.getvalue()


def save_figure(figure: Figure, path: FilePath, *, force: bool = False) -> None:
    """Write a figure as a PNG, SVG or PDF file.

    Args:
        figure: What one of the `plot_` functions gave.
        path: The file to write. Its ending chooses the format.
        force: Whether to replace a file that exists.

    Raises:
        InputError: If the ending is none of those, or if the file exists and `force` is false.

    Examples:
        >>> import gdm
        >>> from pathlib import Path
        >>> from tempfile import TemporaryDirectory
        >>> with TemporaryDirectory() as folder:
        ...     _ = save_figure(gdm.plot_sharing(gdm.example("two-diesels")), path := Path(folder, "sharing.pdf"))
        ...     path.read_bytes()[:4]
        b'%PDF'
    """
    write_file(path, render(figure, format_of(path)), force=force)
