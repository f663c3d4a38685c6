"""What can go wrong, and how it is worded."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice
from unicodedata import category, normalize

Where = tuple[str | int, ...]
"""The keys that lead to an entry of a file, such as ("components", "P1", "type")."""

MOST_PROBLEMS_SHOWN = 50


@dataclass(frozen=True)
class Problem:
    """One thing that is wrong, or doubtful, in the input."""

    message: str
    remedy: str = ""
    where: Where = ()
    file: str | None = None
    line: int | None = None

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        text = f"{place}: {self.message}" if place else self.message
        return f"{text}\n  {self.remedy}" if self.remedy else text


class GdmError(Exception):
    """The root of every error that this package raises on purpose.

    Examples:
        >>> import gdm
        >>> try:
        ...     gdm.example("nothing")
        ... except GdmError as error:
        ...     print(error.exit_status)
        2
    """

    exit_status = 1


class InputError(GdmError):
    """The input is wrong.

    Args:
        problems: Everything that was found. Each has a `message` and a `remedy`, and may have a `file` and a `line`.

    Examples:
        >>> import gdm
        >>> try:
        ...     gdm.example("nothing")
        ... except InputError as error:
        ...     print(error.problems[0].message)
        There is no example nothing.
    """

    exit_status = 2

    def __init__(self, *problems: Problem | str) -> None:
        self.problems = tuple(Problem(p) if isinstance(p, str) else p for p in problems)
        super().__init__(*self.problems)

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:MOST_PROBLEMS_SHOWN]]
        if len(self.problems) > MOST_PROBLEMS_SHOWN:
            lines.append(f"... and {len(self.problems) - MOST_PROBLEMS_SHOWN} more problems.")
        return "\n".join(lines)


class ImpossibleEvidenceError(InputError):
    """The findings of an event cannot all be true of this plant. Its `problems` name a set that conflicts.

    Examples:
        >>> import gdm
        >>> event = gdm.Event(failed=["A"], causes={"A": dict.fromkeys(("IP", "MH", "EE"), "absent")})
        >>> try:
        ...     gdm.assess(gdm.example("two-diesels"), event)
        ... except ImpossibleEvidenceError as error:
        ...     print(error.exit_status)
        2
    """


class LimitError(GdmError):
    """The input is valid, but beyond a stated limit of size, memory or time.

    Examples:
        >>> import gdm
        >>> try:
        ...     gdm.sweep(gdm.example("two-diesels"), points=5000)
        ... except LimitError as error:
        ...     print(error)
        The sweep has 5,000 points, and the limit is 1,000.
    """

    exit_status = 3


class EngineError(GdmError):
    """A fault of the program, such as two exact engines that disagree.

    Examples:
        >>> issubclass(EngineError, GdmError), issubclass(EngineError, InputError)
        (True, False)
    """


def fold(name: str) -> str:
    """A name without its case, spacing and what cannot be seen, for finding slips of the hand.

    >>> fold("Team  X") == fold("team_x")
    True
    """
    if not name.isascii():
        letters = (each for each in normalize("NFKC", name) if category(each) != "Cf")
        name = "".join("-" if category(each) == "Pd" else each for each in letters)
    return "".join(name.casefold().replace("_", " ").split())


def listing(names: Iterable[object], most: int = 8) -> str:
    """Names for a sentence, cut short when there are many.

    >>> listing("ABCD", most=2)
    'A, B and 2 more'
    """
    texts = [str(name) for name in names]
    if len(texts) > most:
        return f"{', '.join(texts[:most])} and {len(texts) - most} more"
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


def ranked(warnings: Iterable[str]) -> tuple[str, ...]:
    """Each warning once. Those that call a figure "too low" come first, and the rest keep their order.

    A warning that a figure may be understated says so in those two words, wherever it is raised.

    >>> ranked(["a note", "this is too low", "a note"])
    ('this is too low', 'a note')
    """
    return tuple(sorted(dict.fromkeys(warnings), key=lambda text: "too low" not in text))


def suggest(name: str, known: Iterable[str]) -> str:
    """A remedy for an unknown name: the nearest known one, or else what there is to choose from.

    >>> suggest("strenght", ["label", "strength"])
    'Did you mean strength?'
    """
    names = list(islice(known, 5000))  # a bound on the time that a file full of mistakes can take
    folded = {fold(each[:100]): each for each in names}
    if close := get_close_matches(fold(name[:100]), folded, n=1):
        return f"Did you mean {folded[close[0]]}?"
    return f"The choices are {listing(names, 12)}." if names else "None is defined."
