"""Pydantic's complaints, reworded for the person who wrote the file."""

import re
from collections.abc import Iterator
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from gdm.errors import Problem, Where, suggest
from gdm.schema.base import FORMAT

_EXPECTED = {
    "float": "a number, such as 0.02 or 1e-3",
    "finite": "a finite number",
    "int": "a whole number",
    "bool": "true or false",
    "string": "one name or text",
    "tuple": "a list, such as [A, B]",
    "dict": "entries of the form key: value",
    "model": "entries of the form key: value",
}
_BOUNDS = {"ge": "at least", "gt": "above", "le": "at most", "lt": "below"}


def problems_of(error: ValidationError, model: type[BaseModel]) -> list[Problem]:
    """What a failed validation of `model` found, each with its place in the data."""
    problems = []
    details = error.errors(include_url=False)[:1000]
    inside = {detail["loc"][:end] for detail in details for end in range(len(detail["loc"]))}
    for detail in details:
        if detail["type"] == "too_short" and detail["loc"] in inside:
            continue  # it is short only of the items that are wrong
        where = tuple(key for key in detail["loc"] if not re.fullmatch(r"<\w+>|\[key\]", str(key)))
        message, remedy = _words(detail, where, model)
        path = ".".join(str(key)[:80] for key in where if isinstance(key, str))
        problems.append(Problem(f"{path}: {message}" if path else message, remedy, where))
    return problems


def _words(detail: ErrorDetails, where: Where, model: type[BaseModel]) -> tuple[str, str]:
    kind, value, context = detail["type"], detail["input"], detail.get("ctx", {})
    shown = _shown(value)
    if where == ("format",):
        if re.fullmatch(r"\d{1,9}(\.\d+)*", shown) and int(shown.partition(".")[0]) > FORMAT:
            return f"{shown} is not a format that this version reads.", f"Upgrade gdm-ccf, or write format: {FORMAT}."
        return f"found {shown}, where the number of the file format belongs.", f"Write format: {FORMAT}."
    if kind == "value_error":
        message, _, remedy = str(context["error"]).partition("\n")
        return message, remedy
    if kind == "extra_forbidden":
        return "unknown key.", suggest(str(where[-1]), _keys(model, where[:-1]))
    if kind == "missing":
        return (
            ("a value is missing from the list.", "Add it.") if isinstance(where[-1], int) else ("missing.", "Add it.")
        )
    if kind == "literal_error":
        return f"{shown} is not allowed here.", suggest(str(value), re.findall(r"'([^']*)'", context["expected"]))
    if bound := next((key for key in _BOUNDS if key in context), None):
        return f"{shown} is out of range.", f"It must be {_BOUNDS[bound]} {context[bound]:g}."
    if kind in ("too_short", "too_long"):
        limit = f"at least {context['min_length']}" if kind == "too_short" else f"at most {context['max_length']}"
        return "this has the wrong number of entries.", f"Give {limit}."
    if kind in ("string_too_short", "string_too_long", "string_pattern_mismatch"):
        return f"{shown} cannot be a name.", "A name is one line of 1 to 500 characters."
    if expected := _EXPECTED.get(kind.partition("_")[0]):
        comma = kind == "float_parsing" and "," in str(value)
        return (
            f"found {shown}.",
            "Write decimals with a point, and no other separator." if comma else f"Give {expected}.",
        )
    return f"{detail['msg']}.", ""


def _shown(value: Any) -> str:
    if isinstance(value, dict | list):
        return "a list" if isinstance(value, list) else "a mapping"
    return "nothing" if value in ("", None) else str(value)[:80]


def _models(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models(argument)


def _keys(model: type[BaseModel], where: Where) -> list[str]:
    """The keys that the schema allows at a place."""
    models, keys = [model], iter(where)
    for key in keys:
        fields = [each.model_fields[str(key)] for each in models if key in each.model_fields]
        if fields:
            models = [inner for field in fields for inner in _models(field.annotation)]
            if getattr(fields[0].annotation, "__origin__", None) is dict:
                next(keys, None)  # the user's name for the entry
    return [field.alias or name for each in models for name, field in each.model_fields.items()]
