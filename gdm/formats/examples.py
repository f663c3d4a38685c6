"""The example plants that come with the package."""

from pathlib import Path

from gdm.errors import InputError, Problem, suggest
from gdm.formats.load import load
from gdm.formats.text import read_text
from gdm.schema.plant import Plant

_PACKAGE = Path(__file__).parent.parent
FOLDER = _PACKAGE / "plants" if (_PACKAGE / "plants").is_dir() else _PACKAGE.parent / "plants"
"""A wheel holds the examples inside the package, and a checkout beside it."""


def _files() -> dict[str, Path]:
    return {path.name.removesuffix(".yaml"): path for path in FOLDER.rglob("*") if path.is_file()}


def example_names() -> list[str]:
    """Every bundled file: plants and events without their .yaml, and others with their suffix."""
    return sorted(_files())


def _path(name: str) -> Path:
    files = _files()
    paths = {path.stem: path for path in files.values()} | files
    if (found := paths.get(name.removesuffix(".yaml"))) is None:
        raise InputError(Problem(f"There is no example {name}.", suggest(name, sorted(files))))
    return found


def example_text(name: str = "starter") -> str:
    """The text of a bundled file."""
    return read_text(_path(name))[0]


def example(name: str) -> Plant:
    """A bundled plant, such as "cooling-water" or "two-diesels"."""
    return load(_path(name))
