"""The formulas of a workbook. Only their stored results are read, so a result that was never calculated is marked."""

import re

UNCALCULATED = "\ue000uncalculated"
"""The text that takes the place of such a result. It begins with a character that is reserved for private use."""

_FORMULA = re.compile(
    rb"<(?P<prefix>(?:\w{1,20}:)?)c(?P<attributes>\s[^<>]{0,500})?>\s*"
    rb"<(?P=prefix)f(?:\s[^<>]{0,500})?(?:/>|>[^<]*+</(?P=prefix)f>)\s*"
    rb"(?:<(?P=prefix)v\s*/>|<(?P=prefix)v(?:\s[^<>]{0,50})?>(?P<result>[^<]*+)</(?P=prefix)v>)?\s*</(?P=prefix)c>"
)
_ANY_FORMULA = re.compile(rb"[<:]f[\s>/]")
_TYPE = re.compile(rb"""\st\s*=\s*["'](\w*)["']""")
_PENDING = re.compile(rb"""(?:fullCalcOnLoad\s*=\s*["'](?:1|true)|calcCompleted\s*=\s*["'](?:0|false))["']""")
_MANUAL = re.compile(rb"""calcMode\s*=\s*["']manual["']""")
_PLACEHOLDERS = (b"", b"0", b"0.0")
"""What programs that write workbooks, and cannot calculate them, store as the result of any formula."""


def may_be_stale(workbook: bytes) -> bool:
    """Whether the workbook's own part says that its results await a calculation, or are calculated only on demand."""
    return bool(_PENDING.search(workbook) or _MANUAL.search(workbook))


def has_formulas(sheet: bytes) -> bool:
    return _ANY_FORMULA.search(sheet) is not None


def marked(sheet: bytes, workbook: bytes) -> bytes:
    """The XML of a sheet, with `UNCALCULATED` as the text of each formula that has no true result."""
    pending = _PENDING.search(workbook) is not None

    def cell(found: re.Match[bytes]) -> bytes:
        prefix, attributes, result = found["prefix"], found["attributes"] or b"", (found["result"] or b"").strip()
        is_text = _TYPE.findall(attributes) == [b"str"]  # a calculated text may well be empty
        if result not in _PLACEHOLDERS or not (pending or not (result or is_text)):
            return found[0]
        value = b"<%sv>%s</%sv>" % (prefix, UNCALCULATED.encode(), prefix)
        return b'<%sc%s t="str">%s</%sc>' % (prefix, _TYPE.sub(b"", attributes), value, prefix)

    return _FORMULA.sub(cell, sheet)
