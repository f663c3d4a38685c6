"""Identifiers that other programs accept, for names that may hold any character."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


class Identifiers:
    """Gives each name an identifier of its own, which differs from every other by more than case.

    A name that matches `valid` keeps its spelling if it can. Any other is reduced to ASCII letters, digits and
    underscores, and none has more than `longest` characters.

    >>> identifiers = Identifiers(["Pompe à eau", "Pompe_a_eau", "2B"])
    >>> list(identifiers.of.values())
    ['Pompe_a_eau', 'Pompe_a_eau_2', 'x_2B']
    """

    def __init__(
        self,
        names: Iterable[str],
        valid: str = r"[A-Za-z][A-Za-z0-9_]*",
        reserved: Iterable[str] = (),
        longest: int = 1000,
    ) -> None:
        self._valid, self._longest = re.compile(valid), longest
        self._taken = {word.lower() for word in reserved}
        self._counts: Counter[str] = Counter()
        self.of = {
            name: self.new(name) for name in sorted(dict.fromkeys(names), key=lambda n: not self._valid.fullmatch(n))
        }

    def new(self, name: str) -> str:
        """An identifier like the name, which nothing else has."""
        if not self._valid.fullmatch(name):
            letters = (each for each in unicodedata.normalize("NFKD", name) if not unicodedata.combining(each))
            name = re.sub("[^A-Za-z0-9]+", "_", "".join(letters)).strip("_")[:200]
            name = name if name[:1].isalpha() else f"x_{name}".rstrip("_")
        identifier = name = name[: self._longest]
        while identifier.lower() in self._taken:
            self._counts[name.lower()] += 1
            number = f"_{self._counts[name.lower()] + 1}"
            identifier = name[: self._longest - len(number)] + number
        self._taken.add(identifier.lower())
        return identifier

    @property
    def changed(self) -> dict[str, str]:
        return {name: identifier for name, identifier in self.of.items() if name != identifier}


def xml_text(text: str) -> str:
    """Text without the characters that XML cannot hold."""
    return _NOT_XML.sub("\ufffd", text)
