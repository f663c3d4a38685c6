"""Estimated types as a file that a plant takes by `include:`."""

import textwrap
from collections.abc import Iterable, Mapping

from gdm.formats.native.documents import to_yaml
from gdm.formats.text import FilePath, write_file
from gdm.schema.plant import ComponentType, Plant

_HEADING, _TESTING = "Estimated from operating data.", " Each alpha2 already allows for the way of testing."


def types_to_yaml(types: Mapping[str, ComponentType], *, warnings: Iterable[str] = ()) -> str:
    """The text of the file. The `warnings` of the estimate stay with it, as comments.

    >>> print(types_to_yaml({"Valve": ComponentType(probability=0.001)}, warnings=["Few events."]))
    # Estimated from operating data.
    # Warning: Few events.
    format: 1
    types:
      Valve: {probability: 0.001}
    <BLANKLINE>
    """
    paired = any(data.alpha2 is not None for each in types.values() for data in each.causes.values())
    notes = [_HEADING + _TESTING * paired, *(f"Warning: {warning}" for warning in warnings)]
    plain = ("".join(letter if letter.isprintable() else " " for letter in note) for note in notes)
    lines = (line for note in plain for line in textwrap.wrap(note, 116, subsequent_indent="  "))
    return "".join(f"# {line}\n" for line in lines) + to_yaml(Plant.model_validate({"types": types}))


def save_types(
    types: Mapping[str, ComponentType], path: FilePath, *, warnings: Iterable[str] = (), force: bool = False
) -> None:
    """Write estimated types as a file that a plant can `include`.

    Args:
        types: What `plant_types` or `condition_types` gave.
        path: The file to write.
        warnings: Texts to put at the top of the file as comments.
        force: Whether to replace a file that exists.

    Raises:
        InputError: If the file exists and `force` is false, or if it cannot be written.

    Examples:
        >>> from pathlib import Path
        >>> from tempfile import TemporaryDirectory
        >>> with TemporaryDirectory() as folder:
        ...     save_types({"Valve": ComponentType(probability=1e-3)}, path := Path(folder, "types.yaml"))
        ...     "Valve" in path.read_text("utf-8")
        True
    """
    write_file(path, types_to_yaml(types, warnings=warnings), force=force)
