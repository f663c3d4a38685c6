"""The example plants that come with the package."""

from pathlib import Path
from typing import TYPE_CHECKING

from gdm.errors import InputError, Problem, suggest
from gdm.formats.text import read_text

if TYPE_CHECKING:
    from gdm.schema.plant import Plant

_PACKAGE = Path(__file__).parent.parent
FOLDER = _PACKAGE / "plants" if (_PACKAGE / "plants").is_dir() else _PACKAGE.parent / "plants"
"""A wheel holds the examples inside the package, and a checkout beside it."""


def _files() -> dict[str, Path]:
    return {path.name.removesuffix(".yaml"): path for path in FOLDER.rglob("*") if path.is_file()}


def example_names() -> list[str]:
    """List the files that come with the package.

    Returns:
        Their names in order. Plants and events have no suffix, and other files keep theirs.

    Examples:
        >>> "cooling-water" in example_names()
        True
    """
    return sorted(_files())


def _path(name: str) -> Path:
    files = _files()
    paths = {path.stem: path for path in files.values()} | files
    if (found := paths.get(name.removesuffix(".yaml"))) is None:
        raise InputError(Problem(f"There is no example {name}.", suggest(name, sorted(files))))
    return found


def example_text(name: str = "starter") -> str:
    """Give the text of a file that comes with the package, comments included.

    Args:
        name: One of `example_names()`.

    Returns:
        The text, as `gdm new` prints it.

    Raises:
        InputError: If there is no such example.

    Examples:
        >>> "no_power" in example_text("two-diesels")
        True
    """
    return read_text(_path(name))[0]


def example(name: str) -> "Plant":
    """Load one of the plants that come with the package.

    Args:
        name: One of `example_names()`, such as `"cooling-water"`.

    Returns:
        The plant.

    Raises:
        InputError: If there is no such example, or if it is not a plant.

    Examples:
        >>> list(example("two-diesels").components)
        ['A', 'B']
    """
    from gdm.formats.load import load

    return load(_path(name))
