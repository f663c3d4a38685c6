"""A label in place of a name, wherever only one thing has that label."""

from collections.abc import Container, Mapping
from itertools import count

from gdm.errors import InputError, Problem, fold, listing


def name_for(text: str, names: Container[str], labels: Mapping[str, str | None]) -> str:
    """The name that a user means. A name wins over a label, and text that is neither comes back as it is.

    `labels` are by name. Raises `InputError` for a label that several of the `names` have.

    >>> name_for("feed pump", ["P1", "P2"], {"P1": "Feed pump"})
    'P1'
    """
    if text in names:
        return text
    folded = fold(text)
    alike = [name for name, label in labels.items() if label and name in names and fold(label) == folded]
    found = [name for name in alike if labels[name] == text] or alike
    if len(found) > 1:
        raise InputError(Problem(f"{text} is the label of {listing(found)}.", "Give the name of one of them."))
    return found[0] if found else text


def unused_name(stem: str, *taken: Container[str]) -> str:
    """The stem, with a number if any of `taken` has it.

    >>> unused_name("A alone", {"A alone"}, {"A alone #2"})
    'A alone #3'
    """
    names = (stem if number == 1 else f"{stem} #{number}" for number in count(1))
    return next(name for name in names if not any(name in each for each in taken))
