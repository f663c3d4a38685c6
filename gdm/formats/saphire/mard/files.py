"""The files that a .MARD file lists, as records of lines."""

import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from gdm.errors import InputError, LimitError, Problem
from gdm.formats.draft import MOST_NAME, Draft, Line
from gdm.formats.native.documents import MOST_INCLUDES
from gdm.formats.text import FilePath, number_in, numbered_lines, path_within, read_text

AGAIN = "Extract the project from SAPHIRE again."
UNKNOWN = "Its meaning is not known, so the model cannot be read safely."

_NEEDED = ("BEI", "FTL", "ETA", "SQL", "SQA")
"""Without one of these, results would be wrong. Without another, they only say less."""


class Row(NamedTuple):
    """A line of a file. It is a `Place`."""

    text: str
    file: str
    line: int

    @property
    def fields(self) -> list[str]:
        return [each.strip() for each in self.text.split(",")]

    def refusal(self, message: str, remedy: str = AGAIN) -> InputError:
        return InputError(Problem(message, remedy, (), self.file, self.line))

    def name(self, text: str) -> str:
        """A field of this line that must be a name."""
        if not 0 < len(text) <= MOST_NAME or not text.isprintable():
            raise self.refusal(f"{text[:60]!r} cannot be a name.", f"A name is 1 to {MOST_NAME} characters.")
        return text

    def number(self, text: str) -> float | None:
        """A field of this line that must be a number of at least 0, or left open by blanks or dashes."""
        if not text.strip("-E "):
            return None
        if (value := number_in(text)) is None or not 0 <= value <= 1e100:
            raise self.refusal(f"{text[:40]} stands where a number of at least 0 belongs.")
        return value


class Record(NamedTuple):
    """The lines between a heading and ^EOS."""

    heading: Row | None
    rows: list[Row]
    columns: list[str]
    """Those of the last comment that begins with Name, in lower case and without spaces."""

    def keys(self, count: int, what: str) -> list[str]:
        """The names that follow the project's in the heading."""
        place = self.heading or self.rows[0]
        if self.heading is None or len(self.heading.fields) <= count:
            raise place.refusal(f"this record has no heading that names its {what}.")
        return [place.name(each) for each in place.fields[1 : count + 1]]


class Project:
    """The files of one project, by their endings."""

    def __init__(self, paths: Sequence[FilePath], draft: Draft) -> None:
        self.draft = draft
        self.name = ""
        """As the first heading has it."""
        self._listed: dict[str, dict[Path | str, Line]] = defaultdict(dict)
        """Each file, or else the name of one that is missing, with the line that lists it."""
        for path in paths:
            self._list(path)
        if "FTL" not in self._listed and "SQL" not in self._listed:
            message = "this is not the .MARD file of a model: it lists no .FTL or .SQL file."
            raise InputError(Problem(message, "Extract all the project's data from SAPHIRE.", file=str(paths[0])))

    def _list(self, path: FilePath) -> None:
        lines = list(numbered_lines(read_text(path)[0], str(path)))
        if len(lines) > MOST_INCLUDES:
            raise LimitError(f"{path}: it lists more files than the limit of {MOST_INCLUDES:,}.")
        for number, line in lines:
            if not (name := line.strip().strip('"')).startswith("*"):
                found = _located(Path(path).parent, name) or name
                self._listed[name.rpartition(".")[2].upper()].setdefault(found, Line(str(path), number))

    def records(self, ending: str) -> Iterator[Record]:
        """The records of all the files with this ending."""
        for path, place in self._listed.get(ending, {}).items():
            if isinstance(path, Path):
                yield from self._records(path)
            elif ending in _NEEDED:
                message = f"{path[:200]} is not a file in the folder of this one."
                raise InputError(Problem(message, "Keep the files that it lists beside or below it.", (), *place))
            else:
                self.draft.caution("what {} would add is left out, since no such file is there.", path[:200], place)

    def rows(self, ending: str) -> Iterator[Row]:
        return (row for record in self.records(ending) for row in record.rows)

    def descriptions(self, ending: str, trailing: int) -> dict[str, str]:
        """The descriptions by name. One may hold commas, and is followed by `trailing` further fields."""
        return dict(filter(None, (described(row, trailing) for row in self.rows(ending))))

    def _records(self, path: Path) -> Iterator[Record]:
        file = str(path)
        text, warnings = read_text(path)
        self.draft.warnings += warnings if not any("not UTF-8" in each for each in self.draft.warnings) else ()
        record = Record(None, [], [])
        for number, line in numbered_lines(text, file):
            if (line := line.replace("\ufeff", "").strip()).startswith("*"):
                if (columns := "".join(line[1:].lower().split()).split(","))[0] == "name":
                    record = record._replace(columns=columns)
            elif line == "=" and record.rows:  # the heading ended on the line before
                heading = record.rows.pop()
                yield from [record] if record.rows else ()
                record = Record(heading, [], record.columns)
            elif line.upper() == "^EOS" or line.endswith("="):
                yield from [record] if record.heading or record.rows else ()
                record = Record(Row(line[:-1], file, number) if line.endswith("=") else None, [], record.columns)
                self.name = self.name or (record.heading.fields[0] if record.heading else "")
            elif "=" not in line or "," in line or record.heading or record.rows:  # else it is Project Name= X
                record.rows.append(Row(line, file, number))
        yield from [record] if record.heading or record.rows else ()


def described(row: Row, trailing: int) -> tuple[str, str] | None:
    """The name and the description in a row, if it has one."""
    name, *fields = row.text.split(",")
    text = " ".join(",".join(fields[:-trailing] or fields[:1]).split()).strip('"')
    return (name.strip(), text) if text else None


def _located(root: Path, name: str) -> Path | None:
    """A listed file. Windows takes no account of case, so neither does this."""
    path = root
    try:
        for part in name.replace("\\", "/").split("/")[:20]:
            if path_within(root, path, part) is None:
                return None
            spellings = [] if (path / part).exists() else [it for it in os.listdir(path) if it.lower() == part.lower()]
            path /= min(spellings, default=part)
        return path if path.is_file() and path_within(root, path, "") else None
    except (OSError, ValueError):
        return None
