"""Sections as one HTML page."""

import re
from functools import cache
from typing import Any

import jinja2
from markupsafe import Markup, escape

from gdm.views.tables.table import cell_text

_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")
_HYPHENATED = re.compile(r"(?<!\S)(\S{1,15}-\S{1,15})(?!\S)")
_WHOLE = Markup('<span class="name">%s</span>')


def _unbroken(text: str) -> Markup:
    """Escaped. No line ends inside a short word with a hyphen, where 1.7e-4 would read as 1.7."""
    parts = _HYPHENATED.split(text)
    return Markup().join(_WHOLE % part if index % 2 else escape(part) for index, part in enumerate(parts))


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"cell": cell_text, "unbroken": _unbroken}
    environment.filters["kind"] = lambda block: type(block).__name__
    return environment.get_template("report.html")


def page(**content: Any) -> str:
    return _UNPRINTABLE.sub("\ufffd", _template().render(content))
