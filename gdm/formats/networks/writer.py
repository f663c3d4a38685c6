"""A Bayesian network as the files of other programs: XDSL (GeNIe), BIF and Graphviz DOT."""

import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import product
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from gdm.formats.identifiers import Identifiers, xml_text
from gdm.formats.networks.symmetric import symmetric
from gdm.model.network import Description, Variable

_BIF_WORDS = ("network", "variable", "probability", "property", "type", "discrete", "default", "table")
_WIDTH, _HEIGHT, _GAP = 130, 44, 30
"""Of a node in GeNIe's window, in pixels."""


class NetworkWriter:
    """Writes one network. `labels` has an entry, perhaps empty, for each of its gates and components."""

    def __init__(self, network: Description, title: str, labels: Mapping[str, str]) -> None:
        self.nodes = [node._replace(states=tuple(map(_state, node.states))) for node in network.nodes]
        self.title, self.labels = title, labels
        self.identifiers = Identifiers((node.name for node in network.nodes), reserved=_BIF_WORDS)
        self._ids = self.identifiers.of
        self._title_id = Identifiers([], reserved=_BIF_WORDS).new(title)
        self.evidence = {self._ids[name]: state for name, state in network.evidence.items()}

    @property
    def notice(self) -> str:
        """What a user of the file must know."""
        if not self.evidence:
            return "Written by gdm export. No evidence needs to be set."
        settings = ", ".join(f"{node} = {state}" for node, state in self.evidence.items())
        return f"Written by gdm export. Results are far too low unless this evidence is set in every query: {settings}."

    def xdsl(self) -> str:
        """The names of gates and components stand in the GeNIe section. Other nodes show their identifiers."""
        variables = symmetric(self.nodes)
        self._ids |= {node.name: self.identifiers.new(node.name) for node in variables if node.name not in self._ids}
        root = Element("smile", version="1.0", id=self._title_id, numsamples="10000")
        nodes = SubElement(root, "nodes")
        for node in variables:
            table = SubElement(nodes, "cpt", id=self._ids[node.name])
            for state in node.states:
                SubElement(table, "state", id=state)
            if node.parents:
                SubElement(table, "parents").text = " ".join(self._ids[parent] for parent in node.parents)
            SubElement(table, "probabilities").text = " ".join(number for row in _rows(node) for number in row)
        genie = SubElement(SubElement(root, "extensions"), "genie", version="1.0", app="gdm", name=xml_text(self.title))
        SubElement(genie, "comment").text = self.notice
        for node, (row, column) in zip(variables, _places(variables), strict=True):
            self._draw(genie, node, _GAP + column * (_WIDTH + _GAP), _GAP + row * (_HEIGHT + 2 * _GAP))
        indent(root)
        return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n'

    def _draw(self, genie: Element, node: Variable, left: int, top: int) -> None:
        shape = SubElement(genie, "node", id=(identifier := self._ids[node.name]))
        SubElement(shape, "name").text = xml_text(node.name) if node.name in self.labels else identifier
        SubElement(shape, "interior", color="ffe0a0" if identifier in self.evidence else "e5f6f7")
        SubElement(shape, "outline", color="000080")
        SubElement(shape, "font", color="000000", name="Arial", size="8")
        SubElement(shape, "position").text = f"{left} {top} {left + _WIDTH} {top + _HEIGHT}"
        if comment := self.labels.get(node.name, node.name):
            SubElement(shape, "comment").text = xml_text(comment)

    def bif(self) -> str:
        """A name that is not an identifier stands in a comment at the top, percent-encoded as in a URL."""
        from urllib.parse import quote

        lines = [f"// {line}" for line in textwrap.wrap(self.notice, 110, break_long_words=False)]
        lines += [
            f"// {identifier} stands for {quote(name, safe=' [](),:')}"
            for name, identifier in self.identifiers.changed.items()
        ]
        lines.append(f"network {self._title_id} {{\n}}")
        for node in self.nodes:
            states = f"[ {len(node.states)} ] {{ {', '.join(node.states)} }}"
            lines.append(f"variable {self._ids[node.name]} {{\n  type discrete {states};\n}}")
        states_of = {node.name: node.states for node in self.nodes}
        for node in self.nodes:
            given = f" | {', '.join(self._ids[parent] for parent in node.parents)}" if node.parents else ""
            lines.append(f"probability ( {self._ids[node.name]}{given} ) {{")
            for case, row in zip(product(*map(states_of.__getitem__, node.parents)), _rows(node), strict=True):
                heading = f"({', '.join(case)})" if case else "table"
                lines.append(f"  {heading} {', '.join(row)};")
            lines.append("}")
        return "\n".join(lines) + "\n"

    def dot(self, shapes: Mapping[str, str]) -> str:
        """The graph alone, with failures flowing upward. Nodes without an entry in `shapes` are plain and grey."""
        lines = [f"digraph {_quoted(self.title)} {{", "  rankdir=BT;", '  node [fontname="Helvetica", fontsize=10];']
        for node in self.nodes:
            looks = [f"shape={shapes[node.name]}"] if node.name in shapes else ["color=gray50", "fontcolor=gray30"]
            looks += [f"label={_quoted(node.name)}"] * (node.name != self._ids[node.name])
            looks += [f"tooltip={_quoted(self.labels[node.name])}"] if self.labels.get(node.name) else []
            looks += ["style=filled"] * (self._ids[node.name] in self.evidence)
            lines.append(f'  "{self._ids[node.name]}" [{", ".join(looks)}];')
        lines += [
            f'  "{self._ids[parent]}" -> "{self._ids[node.name]}";' for node in self.nodes for parent in node.parents
        ]
        return "\n".join(lines) + "\n}\n"


def _state(name: str) -> str:
    """A state must begin with a letter, and those of a counting node are numbers."""
    return name if name[0].isalpha() else f"n{name}"


def _rows(node: Variable) -> list[list[str]]:
    """The node's distribution for each case of its parents, the last of which varies fastest."""
    rows = np.moveaxis(node.table, 0, -1).reshape(-1, len(node.states))
    return [[repr(number) for number in row] for row in rows.astype(float).tolist()]


def _places(nodes: Iterable[Variable]) -> Iterator[tuple[int, int]]:
    """A row and a column for each node, below all its parents."""
    rows: dict[str, int] = {}
    filled: Counter[int] = Counter()
    for node in nodes:
        row = rows[node.name] = max((rows[parent] + 1 for parent in node.parents), default=0)
        yield row, filled[row]
        filled[row] += 1


def _quoted(text: str) -> str:
    r"""A DOT string that shows as the text.

    >>> print(_quoted('A "B" \\N &amp;'))
    "A \"B\" \\N &amp;amp;"
    """
    escaped = " ".join(xml_text(text).splitlines()).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    return f'"{escaped}"'
