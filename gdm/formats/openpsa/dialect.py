"""The dialect of XFTA, rewritten as the standard spells it."""

from gdm.formats.openpsa.elements import Element

_FORMULA_HOLDERS = frozenset(
    ("define-gate", "define-house-event", "set-house-event", "set-gate", "collect-formula", "hypothesis", "target")
)


def standardise(root: Element) -> None:
    """Rewrite the root <open-psa>, <mission-time/>, and <true/> and <false/>, wherever they stand in a file."""
    if root.tag == "open-psa":
        root.tag = "opsa-mef"
        root.attributes.pop("pure", None)
    waiting = [(root, False)]
    while waiting:
        element, in_formula = waiting.pop()
        if element.tag == "mission-time":
            element.tag = "system-mission-time"
        elif element.tag in ("true", "false"):
            element.attributes["value"], element.tag = element.tag, "constant" if in_formula else "bool"
        if element.children:
            in_formula = in_formula or element.tag in _FORMULA_HOLDERS
            waiting += [(child, in_formula) for child in element.children]
