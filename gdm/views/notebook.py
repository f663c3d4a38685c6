"""A result as HTML tables, for a notebook."""

from collections.abc import Mapping
from html import escape
from typing import Any

from gdm.schema.base import Result


def result_html(result: Result) -> str:
    return _html(result.model_dump(exclude={"format", "labels"}, exclude_none=True))


def _html(value: Any, most_rows: int = 60) -> str:
    """Nested data as tables: records with the same keys become the rows of one."""
    if isinstance(value, float):
        return f"{value:.4g}"
    if not isinstance(value, Mapping | tuple | list):
        return escape(str(value))
    items = list(value.items() if isinstance(value, Mapping) else enumerate(value, 1))
    shown = [(key, item) for key, item in items[:most_rows] if item not in ((), {}, [])]
    more = f"<i>and {len(items) - most_rows} more</i>" if len(items) > most_rows else ""
    if not isinstance(value, Mapping) and not any(isinstance(item, Mapping) for _, item in shown):
        return ", ".join(_html(item) for _, item in shown) + more
    rows = [[_html(key), _html(item)] for key, item in shown]
    head = ""
    if shown and all(isinstance(item, Mapping) for _, item in shown):
        columns = list(dict.fromkeys(column for _, item in shown for column in item))
        head = "<tr><th></th>" + "".join(f"<th>{_html(column)}</th>" for column in columns) + "</tr>"
        rows = [[_html(key), *(_html(item.get(column, "")) for column in columns)] for key, item in shown]
    body = "".join(f"<tr><th>{row[0]}</th><td>{'</td><td>'.join(row[1:])}</td></tr>" for row in rows)
    return f"<table>{head}{body}</table>{more}"
