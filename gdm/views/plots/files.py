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
    """With no date in it."""
    width, height = figure.get_size_inches()
    dpi = min(_DPI, (_MOST_PIXELS / width / height) ** 0.5, 30_000 / max(width, height))
    with house_style(), io.BytesIO() as file:
        figure.savefig(file, format=kind, dpi=dpi, metadata=_UNDATED[kind])
        return file.getvalue()


def save_figure(figure: Figure, path: FilePath, *, force: bool = False) -> None:
    """Write a figure as PNG, SVG or PDF, by the file's ending. An existing file is replaced only with `force`."""
    write_file(path, render(figure, format_of(path)), force=force)
