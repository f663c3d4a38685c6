"""The text of a cell as a number, a list, a name or a year. What could mean two things is refused."""

import math
import re
from collections.abc import Iterable
from datetime import date, timedelta
from functools import cached_property

from gdm.errors import fold
from gdm.formats.tables.workbook import Number

MOST_CHARACTERS = 200
UNKNOWN = "unknown"

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., '])(?:\d{2,3}\1)*\d{3}(?:(?!\1)[.,]\d*)?")
_TWO_WAYS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_DECIMAL = re.compile(r"[+-]?(?:\d*|\d{1,3}([., '])(?:\d{3}\1)*\d{3}(?!\1))([.,])\d+(?:[eE][+-]?\d+|\s?%)?")
_LOOKALIKES = str.maketrans("−–—’\xa0\u202f\u2009，．０１２３４５６７８９", "---'   ,.0123456789")
_NOTHING = frozenset(["", "-", "--", "–", "—", "n/a", "n.a.", "na", "nan", "none", "null"])
_YES, _NO = ("yes", "y", "true", "1", "1.0", "1,0", "x", "lethal"), ("no", "n", "false", "0", "0.0", "0,0")
_TOTALS = ("total", "totals", "subtotal", "grandtotal", "sum")
_NO_NAME = re.compile(r"[\x00-\x1f\x7f-\x9f]|^#[A-Z/0]+[!?]$|^#N/A$")  # the last two are a spreadsheet's errors
_TIME = re.compile(r"[t\s,]+\d{1,2}:\d\d.*")
_MONTH_WORD = re.compile(r"[^\W\d]{3}")


class CellError(Exception):
    """What is wrong with a cell, and the remedy. The reader of the table adds the row and the column."""


def is_blank(text: str) -> bool:
    """Whether a cell says that it has no value."""
    return text.casefold() in _NOTHING


def name(text: str) -> str:
    """A name, with single spaces."""
    text = " ".join(text.split())
    if fold(text).rstrip(":") in _TOTALS:
        raise CellError(f"{text} looks like a row of totals, which would count twice.", "Delete it, or rename it.")
    if len(text) > MOST_CHARACTERS or not fold(text) or _NO_NAME.search(text):
        raise CellError(f"{text[:40]} is not a name.", f"Write plain text, of up to {MOST_CHARACTERS} characters.")
    return text


def names(text: str) -> tuple[str, ...]:
    """Several names in one cell.

    >>> names("Pump A + Pump B; C")
    ('Pump A', 'Pump B', 'C')
    """
    return tuple(name(part) for part in re.split(r"[+,;|&\n]|\sand\s", text.strip("[]{}")) if part.strip())


def flag(text: str) -> bool:
    if fold(text) not in _YES + _NO:
        raise CellError(f"{text[:40]} is neither yes nor no.", "Write yes or no.")
    return fold(text) in _YES


def year(text: str) -> int:
    """The year of a date. No estimate needs more, so it does not matter whether the day or the month comes first.

    >>> {year(text) for text in ("2019-03-14T08:00", "14.3.19", "3/14/2019", "14-Mar-19", "20190314", "43538")}
    {2019}
    """
    day = _TIME.sub("", text[:MOST_CHARACTERS].translate(_LOOKALIKES).casefold())
    if serial := re.fullmatch(r"(\d{5})([.,]\d+)?", day):  # as a spreadsheet counts days
        return (date(1899, 12, 30) + timedelta(int(serial[1]))).year
    compact = re.fullmatch(r"(\d{4})(\d\d)(\d\d)(t?\d{4,6}z?)?", day)
    parts = list(compact.groups()[:3]) if compact else re.findall(r"\d+", day)
    full = [part for part in parts if len(part) == 4]
    enough = len(parts) + bool(_MONTH_WORD.search(day)) >= 3
    if len(full) == 1 or (not full and enough and len(parts[-1]) == 2):
        parts.remove(written := full[0] if full else parts[0] if int(parts[0]) > 31 else parts[-1])
        found = int(written) + (0 if full else 1900 if int(written) >= 69 else 2000)
        if 1900 <= found <= 2200 and _is_day(found, [int(part) for part in parts]):
            return found
    raise CellError(f"{text[:40]} is not a date.", "Write it as 2019-03-14.")


def _is_day(found: int, rest: list[int]) -> bool:
    if len(rest) != 2:
        return len(rest) < 2 and all(1 <= part <= 31 for part in rest)
    for month, day in (rest, rest[::-1]):
        try:
            return bool(date(found, month, day))
        except (ValueError, OverflowError):
            continue
    return False


class Notation:
    """Reads the numbers of one table. Whether 1,234 is about one or about a thousand depends on its other cells.

    >>> Notation(["0,5"], ";").number("59.500"), Notation(["0.5"], ";").number("59.500")
    (59500.0, 59.5)
    """

    def __init__(self, cells: Iterable[str], delimiter: str | None) -> None:
        self._cells, self._delimiter = cells, delimiter

    @cached_property
    def _marks(self) -> set[str]:
        """The decimal marks of the numbers that can be read in only one way."""
        typed = {cell for cell in self._cells if not isinstance(cell, Number)} - {"0,1", "1,0", "1,1"}  # or lists
        return {found[2] for cell in typed if (found := _DECIMAL.fullmatch(cell)) and not _TWO_WAYS.fullmatch(cell)}

    def number(self, text: str) -> float:
        """A number that may be in the thousands."""
        plain = text.translate(_LOOKALIKES)
        if isinstance(text, Number) or not (grouped := _GROUPED.fullmatch(plain)):
            return self.small(text)
        if _TWO_WAYS.fullmatch(plain):
            marks = self._marks or ({"."} if (grouped[1], self._delimiter) == (".", ",") else set())
            if len(marks) != 1:
                remedy = f"Write {plain.replace(grouped[1], '')} if it is thousands, or {plain}0 if it is decimals."
                raise CellError(f"{text} can be read in two ways.", remedy)
            if grouped[1] in marks:
                return self.small(text)
        return self.small(plain.replace(grouped[1], ""))

    def number_or_unknown(self, text: str) -> float | str:
        return UNKNOWN if fold(text) == UNKNOWN else self.number(text)

    @staticmethod
    def small(text: str) -> float:
        """A number below a thousand, in which a point or a comma can only be the decimal mark."""
        plain = text.translate(_LOOKALIKES).replace(",", ".")
        digits = plain.removesuffix("%").rstrip()
        if len(digits) > MOST_CHARACTERS or not _PLAIN.fullmatch(digits) or not math.isfinite(value := float(digits)):
            raise CellError(f"{text[:40]} is not a number.", "Write digits only, as in 12 or 0.5.")
        return value / 100 if plain.endswith("%") else value

    def whole(self, text: str) -> int:
        """A small whole number."""
        value = self.small(text)
        if value != int(value) or abs(value) > 1e15:
            raise CellError(f"{text[:40]} is not a whole number of components.", "Write 1, 2, 3 and so on.")
        return int(value)

    def fractions(self, text: str) -> tuple[float, ...]:
        """Numbers from 0 to 1 in one cell.

        >>> notation = Notation([], ",")
        >>> {notation.fractions(text) for text in ("1; 0,5", "[1, 0.5]", "1,0.5", "100% 50 %")}
        {(1.0, 0.5)}
        """
        plain = re.sub(r"\s%", "%", text.translate(_LOOKALIKES).strip("[](){}"))
        parts = [part for part in re.split(r",\s|[;|/+\s]", plain) if part]
        if parts == ["0,1"] and self._marks != {","} and self._delimiter != ";":
            raise CellError("0,1 can be read in two ways.", "Write 0.1 for one component, or 0; 1 for two.")
        if len(parts) == 1 and (parts[0] == "1,1" or sum(map(parts[0].count, ",.")) > 1):
            parts = parts[0].split(",")
        return tuple(map(self.small, parts))

    def orders(self, text: str) -> tuple[int, ...]:
        """How many failed: one number, or each that is possible.

        >>> notation = Notation([], ",")
        >>> {notation.orders(text) for text in ("2 or 3", "2|3", "2-3", "{2, 3}", "2 to 3")}
        {(2, 3)}
        """
        plain = " ".join(text.translate(_LOOKALIKES).casefold().strip("[](){}").split())
        if span := re.fullmatch(r"(\d{1,3}) ?(?:-|to|\.\.) ?(\d{1,3})", plain):
            first, last = sorted(map(int, span.groups()))
            return tuple(range(first, last + 1))
        if re.fullmatch(r"\d+([.,]0*)?", plain):
            return (self.whole(plain),)
        parts = re.split(r",? ?or ?| ?[;|] ?|, ?" if self._delimiter == "," else r",? ?or ?| ?[;|] ?|, ", plain)
        if not all(re.fullmatch(r"\d{1,9}", part) for part in parts):
            remedy = "Write one whole number, or those that are possible, as in 2 or 3."
            raise CellError(f"{text[:40]} does not say how many failed.", remedy)
        return tuple(sorted(set(map(int, parts))))
