"""Refusing a YAML or JSON text that is past a limit, without the seconds that parsing it would take."""

import json
import re
from contextlib import suppress

from gdm.errors import LimitError
from gdm.model.resolve import MOST_COMPONENTS

MOST_VALUES = 2_500_000
"""Keys and values in a file, counting each alias as what it stands for."""


def check_size(text: str, file: str) -> None:
    """Values are counted by their punctuation, which errs a little high."""
    if 2 * text.count(":") + sum(map(text.count, (",", "[", "- "))) > MOST_VALUES:
        raise LimitError(f"{file}: it has more keys and values than the limit of {MOST_VALUES:,}.")
    if text.count(":") > MOST_COMPONENTS and _components(text) > MOST_COMPONENTS:
        raise LimitError(f"{file}: there are more components than the limit of {MOST_COMPONENTS:,}.")


def _components(text: str) -> int:
    """Their number in JSON or in block style. Any other layout gives 0, and is counted once it is parsed."""
    with suppress(ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return len(json.loads(text)["components"].keys())
    heading = re.search(r"(?m)^components:.*\n(?: *(?:#.*)?\n)*+(?=( +))", text)
    if not heading:
        return 0
    section = re.split(r"\n[^\s#]", text[heading.end() - 1 :], maxsplit=1)[0]
    return len(re.findall(rf"\n{heading[1]}[^\s#\]}}]", section))
