"""The example plants that come with the package."""

from pathlib import Path

from gdm.errors import InputError, Problem, suggest
from gdm.formats.documents import load
from gdm.formats.text import read_text
from gdm.schema.plant import Plant

_PACKAGE = Path(__file__).parent.parent
FOLDER = _PACKAGE / "plants" if (_PACKAGE / "plants").is_dir() else _PACKAGE.parent / "plants"
"""A wheel holds the examples inside the package, and a checkout beside it."""


def example_names() -> list[str]:
    """Every bundled file: plants and events without their .yaml, and others with their suffix."""
    return sorted(path.name.removesuffix(".yaml") for path in FOLDER.iterdir() if path.is_file())


def _path(name: str) -> Path:
    names = example_names()
    found = [each for each in names if each == name.removesuffix(".yaml")]
    found = found or [each for each in names if Path(each).stem == name]
    if len(found) != 1:
        raise InputError(Problem(f"There is no example {name}.", suggest(name, names)))
    return FOLDER / (found[0] if Path(found[0]).suffix else f"{found[0]}.yaml")


def example_text(name: str = "starter") -> str:
    """The text of a bundled file."""
    return read_text(_path(name))[0]


def example(name: str) -> Plant:
    """A bundled plant, such as "cooling-water" or "two-diesels"."""
    return load(_path(name))
