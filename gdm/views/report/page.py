"""Sections as one HTML page."""

import re
from functools import cache
from typing import Any

import jinja2

from gdm.views.table import Table, cell_text

_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def _numeric(table: Table) -> list[bool]:
    rows = table.shown_rows
    return [any(isinstance(row[index], int | float) for row in rows) for index in range(len(table.columns))]


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"cell": cell_text, "numeric": _numeric, "kind": lambda block: type(block).__name__}
    return environment.get_template("report.html")


def page(**content: Any) -> str:
    return _UNPRINTABLE.sub("\ufffd", _template().render(content))
