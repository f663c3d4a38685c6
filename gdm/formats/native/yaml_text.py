"""YAML text to plain data that knows its lines, and back.

Every scalar stays the text that was typed, so `no`, `1.10` and `007` survive as names; the schemas turn text
into numbers. The data are built from the parser's events without recursion.
"""

import json
import re
from dataclasses import dataclass
from typing import Any

import yaml

from gdm.errors import InputError, LimitError, Problem
from gdm.formats.native.yaml_size import MOST_VALUES, check_size
from gdm.schema.base import LocatedDict, LocatedList

MOST_NESTING = 100

_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULLS = frozenset(("null", "Null", "NULL", "~"))
_NO_KEY = object()
_ESCAPES = r"(?i)\\\\|(\\ud[89ab][\da-f]{2}\\ud[c-f][\da-f]{2})"
_DECIMAL_COMMA = "Write decimals with a point, and put a space after each comma that separates numbers."
_HINTS = (
    ("cannot start any token", "Indent with spaces, not tabs, and put a name that starts with a symbol in quotes."),
    ("tab character", "Indent with spaces, not tabs."),
    ("mapping values are not allowed", "Check the indentation, and put text that holds a colon in quotes."),
    ("expected ',' or", "Close every bracket, and separate entries with commas."),
    ("expected ':'", "Put a colon and a space after each key."),
)


@dataclass(slots=True)
class _Open:
    """A mapping or list whose end has not been read."""

    data: LocatedDict | LocatedList
    start: Any
    values_before: int
    key: Any = _NO_KEY
    key_line: int = 0
    merged: tuple[LocatedDict, ...] = ()
    number_end: int | None = None
    """Where the last item ended, if it ended in a digit."""
    tight: bool = False
    spaced: bool = False


def parse_yaml(text: str, file: str) -> tuple[Any, list[Problem]]:
    """The data of a YAML or JSON text, and the slips in it that did not stop the reading.

    >>> parse_yaml("no: [1e-3, 007]", "plant.yaml")
    ({'no': ['1e-3', '007']}, [])
    """
    check_size(text, file)
    if text.lstrip().startswith("{") and "\\u" in text:  # JSON escapes some characters as pairs, which YAML refuses
        text = re.sub(_ESCAPES, lambda found: json.loads(f'"{found[1]}"') if found[1] else found[0], text)
    if fence := re.match(r"\s*```", text):
        problem = Problem(
            "the text is inside a Markdown fence.", "Remove the ``` lines.", (), file, fence[0].count("\n") + 1
        )
        raise InputError(problem)
    try:
        return _build(text, file)
    except yaml.MarkedYAMLError as error:
        if "nesting depth" in (error.problem or ""):  # libyaml looks ahead, and may meet its own limit first
            raise LimitError(f"{file}: nested deeper than the limit of {MOST_NESTING}.") from None
        mark = error.context_mark if "flow" in (error.context or "") else error.problem_mark
        remedy = next((hint for words, hint in _HINTS if words in (error.problem or "")), "Check the indentation.")
        line = mark.line + 1 if mark else None
        raise InputError(Problem(f"this is not valid YAML: {error.problem}.", remedy, file=file, line=line)) from None
    except (yaml.YAMLError, UnicodeError):
        found = re.search("[^\t\n -~\x85\xa0-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]", text)
        line = text.count("\n", 0, found.start()) + 1 if found else None
        problem = Problem("there is a character here that is not text.", "Remove it.", file=file, line=line)
        raise InputError(problem) from None


def _build(text: str, file: str) -> tuple[Any, list[Problem]]:
    problems: list[Problem] = []
    anchors: dict[str, tuple[Any, int]] = {}
    stack: list[_Open] = []
    root: Any = None
    values = 0
    next_event = _Loader(text).get_event
    while (event := next_event()) is not None:
        kind = type(event)
        value: Any
        if kind is yaml.ScalarEvent:
            value = None if event.value in _NULLS and event.implicit[0] else event.value
            size = 1
            values += 1
        elif kind is yaml.MappingStartEvent or kind is yaml.SequenceStartEvent:
            if len(stack) >= MOST_NESTING:
                raise LimitError(f"{file}:{event.start_mark.line + 1}: nested deeper than the limit of {MOST_NESTING}.")
            data = LocatedDict() if kind is yaml.MappingStartEvent else LocatedList()
            data.places = {}
            stack.append(_Open(data, event, values))
            values += 1
            continue
        elif kind is yaml.MappingEndEvent or kind is yaml.SequenceEndEvent:
            closed = stack.pop()
            value, event, size = _close(closed, file, problems), closed.start, values - closed.values_before
        elif kind is yaml.AliasEvent:
            if event.anchor not in anchors:
                raise _refusal(f"*{event.anchor} stands for nothing.", f"Define &{event.anchor} first.", file, event)
            value, size = anchors[event.anchor]
            values += size
        else:
            continue
        if values > MOST_VALUES:
            raise LimitError(f"{file}: with its aliases written out, it passes the limit of {MOST_VALUES:,} values.")
        if kind is not yaml.AliasEvent:
            if event.anchor:
                anchors[event.anchor] = value, size
            if event.tag and not event.tag.startswith("tag:yaml.org,2002:"):
                raise _refusal(f"the tag {event.tag} has no meaning here.", "Remove it, or quote it.", file, event)
        if stack:
            _add(stack, value, event, file, problems)
        elif root in (None, ""):
            root = value
        elif value not in (None, ""):
            raise _refusal("a second document starts here.", "Remove the --- line, or use two files.", file, event)
    return root, problems


def _refusal(message: str, remedy: str, file: str, event: Any) -> InputError:
    return InputError(Problem(message, remedy, file=file, line=event.start_mark.line + 1))


def _add(stack: list[_Open], value: Any, event: Any, file: str, problems: list[Problem]) -> None:
    """Put a finished value into the mapping or list that holds it."""
    parent = stack[-1]
    data = parent.data
    if isinstance(data, list):
        if parent.number_end is not None and isinstance(value, str) and value[:1].isdigit():
            tight = event.start_mark.index == parent.number_end + 1
            parent.tight |= tight
            parent.spaced |= not tight or (len(value) > 1 and value[0] == "0" and value[1].isdigit())
        parent.number_end = event.end_mark.index if isinstance(value, str) and _is_number(value) else None
        data.places[len(data)] = file, event.start_mark.line + 1
        data.append(value)
    elif parent.key is _NO_KEY:
        if isinstance(value, dict | list):
            raise _refusal("a list or mapping stands where a name should.", "Check the brackets.", file, event)
        parent.key, parent.key_line = getattr(event, "value", value), event.start_mark.line + 1
    else:
        key, parent.key = parent.key, _NO_KEY
        if key == "<<":
            sources = value if isinstance(value, list) else [value]
            if not all(isinstance(source, dict) for source in sources):
                raise _refusal("only a mapping can be merged with <<.", "Give the alias of a mapping.", file, event)
            parent.merged += tuple(sources)
        elif key in data:
            message = f"{key} is given twice, here and on line {data.places[key][1]}."
            problems.append(Problem(message, "Rename or remove one of the two.", file=file, line=parent.key_line))
        else:
            if value == "" and parent.start.flow_style and data and _is_number(key):
                message = f"{next(reversed(data.values()))},{key} looks like a number with a comma in it."
                raise _refusal(message, _DECIMAL_COMMA, file, event)
            data[key], data.places[key] = value, (file, parent.key_line)


def _is_number(text: str | None) -> bool:
    return bool(text and text[0].isdigit() and re.fullmatch(r"[\d.]+([eE][-+]?\d+)?", text))


def _close(closed: _Open, file: str, problems: list[Problem]) -> Any:
    data = closed.data
    if closed.tight and closed.spaced:
        line = closed.start.start_mark.line + 1
        problems.append(Problem("this list seems to have commas inside numbers.", _DECIMAL_COMMA, file=file, line=line))
    for source in closed.merged:
        assert isinstance(data, dict)
        for key in source:
            if key not in data:
                data[key], data.places[key] = source[key], source.places[key]
    return data


class _Dumper(yaml.SafeDumper):
    """Writes each small entry on one line, and no aliases."""

    def ignore_aliases(self, data: Any) -> bool:
        return True


def _represent(dumper: yaml.SafeDumper, data: Any) -> yaml.Node:
    if isinstance(data, dict):
        node: yaml.CollectionNode = dumper.represent_mapping("tag:yaml.org,2002:map", data.items())
    else:
        node = dumper.represent_sequence("tag:yaml.org,2002:seq", data)
    nested = any(isinstance(item, dict) for item in (data.values() if isinstance(data, dict) else data))
    node.flow_style = not nested
    return node


for _kind in (dict, list, tuple):
    _Dumper.add_representer(_kind, _represent)


def dump_yaml(data: dict[str, Any]) -> str:
    """Plain data as readable YAML, which `parse_yaml` reads back.

    >>> print(dump_yaml({"gates": {"no": {"and": ("A", "B")}}, "top": "no"}))
    gates:
      'no': {and: [A, B]}
    top: 'no'
    <BLANKLINE>
    """
    root = _Dumper(None).represent_data(data)  # type: ignore[arg-type]
    root.flow_style = False  # type: ignore[attr-defined]
    writer = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
    return str(yaml.serialize(root, Dumper=writer, allow_unicode=True, width=118))
