"""The results of importing and exporting a model."""

from typing import Literal

from pydantic import Field

from gdm.schema.base import Frozen, Result
from gdm.schema.plant import Plant

ExportFormat = Literal["openpsa", "ftrex", "xdsl", "bif", "dot"]


class Replacement(Frozen):
    """A component whose failure data came from the couplings table."""

    type: str | None
    imported: float | None
    """The probability that the imported model gave it, if any."""
    probability: float


class Imported(Result):
    """A plant made from the model of another program, as `import_model` gives it.

    Examples:
        >>> import gdm
        >>> from gdm.formats.examples import FOLDER
        >>> gdm.import_model(FOLDER / "open-psa" / "fire-water.xml").source_format
        'Open-PSA'
    """

    plant: Plant
    """The plant, which `save` writes to a file."""
    source_format: str = "Open-PSA"
    """The format that was read."""
    replaced: dict[str, Replacement] = Field(default_factory=dict)
    """The components whose imported probability gave way to other failure data."""
    columns: dict[str, str | None] = Field(default_factory=dict)
    """What each heading of the equipment list was read as, or None if it was ignored."""
    groups: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    """For each common-cause event that a group has replaced, the members."""
    not_grouped: dict[str, str] = Field(default_factory=dict)
    """For each common-cause event that stays as it was, the reason."""


class Exported(Result):
    """A plant in the format of another program, as `export` gives it.

    Examples:
        >>> import gdm
        >>> gdm.export(gdm.example("two-diesels"), "dot").text.count("digraph")
        1
    """

    plant: str
    """The plant's name."""
    to: ExportFormat
    """The format."""
    text: str
    """The content of the file."""
    identifiers: dict[str, str] = Field(default_factory=dict)
    """For each name that the format does not allow, what stands for it in the file."""
    evidence: dict[str, str] = Field(default_factory=dict)
    """The state to which each of these nodes, by identifier, must be set before any query."""
