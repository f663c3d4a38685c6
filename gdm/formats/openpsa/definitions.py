"""Everything that the files of a model define, and what a name means where it is used."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from gdm.errors import InputError, LimitError, Problem, suggest
from gdm.formats.native.documents import MOST_INCLUDES
from gdm.formats.openpsa.dialect import standardise
from gdm.formats.openpsa.elements import Element, XmlFiles
from gdm.formats.openpsa.grammar import EVENTS, INCLUDES, check_grammar
from gdm.formats.text import FilePath, path_within
from gdm.model.resolve import MOST_COMPONENTS

NAME, TOP, FREQUENCY, END_STATE, MISSION_TIME = "gdm-name", "gdm-top", "frequency", "end-state", "mission-time"
"""The names of the <attribute> elements that hold what the format has no place for."""

_MOST_SUGGESTIONS = 20


class Scope(NamedTuple):
    """The fault tree or component that something stands in."""

    path: str = ""
    """Its full name with a dot at the end; empty outside any."""
    private: bool = False
    label: str = ""


@dataclass(slots=True, eq=False)
class Definition:
    kind: str
    """The tag without "define-"."""
    name: str
    """In the plant: the bare name if it is public, else the full path."""
    element: Element
    scope: Scope

    @property
    def words(self) -> dict[str, Any]:
        return words_of(self.element)


def words_of(element: Element) -> dict[str, Any]:
    """The label of an element, and its attributes as a description."""
    if not element.children or (len(element.children) == 1 and element.content):
        return {}
    own = (NAME, TOP, FREQUENCY, END_STATE, MISSION_TIME)
    notes = "; ".join(f"{name}: {value}" for name, value in element.notes.items() if name not in own)
    return {key: text for key, text in (("label", element.label), ("description", notes)) if text}


class Definitions:
    """Reads the files of a model, with those that they include."""

    def __init__(self, paths: Sequence[FilePath]) -> None:
        self.files = XmlFiles()
        self.problems: list[Problem] = []
        self.roots: list[Element] = []
        self.fault_trees: list[Element] = []
        self.of_kind: dict[str, list[Definition]] = defaultdict(list)
        self._known: dict[str, dict[str, Definition]] = defaultdict(dict)
        self._suggestions = 0
        self._seen: set[tuple[Path, str]] = set()
        for path in paths:
            if root := self._open(Path(path), Scope(), whole=True):
                self.roots.append(root)
                self._collect(root, Path(path).parent)

    def lookup(self, kind: str, name: str, scope: str = "") -> Definition | None:
        """What a name means inside a scope: a local path first, then a public name or a full path."""
        known = self._known["event" if kind in EVENTS else kind]
        for key in (scope + name, name):
            if (found := known.get(key)) and kind in ("event", found.kind):
                return found
        return None

    def missing(self, kind: str, name: str, element: Element, scope: str = "") -> Problem:
        """The problem of a name that `lookup` did not find."""
        known = self._known["event" if kind in EVENTS else kind]
        message, remedy = f"there is no {kind.replace('-', ' ')} {name[:200]}.", ""
        if other := known.get(name):
            remedy = f"{name} is a {other.kind.replace('-', ' ')}; refer to it with <{other.kind}>."
        elif (suggestions := self._suggestions) < _MOST_SUGGESTIONS:
            self._suggestions = suggestions + 1
            private = next((path for path in known if path.endswith(f".{name}")), None)
            hint = suggest(name, (key.removeprefix(scope) for key in known))
            remedy = hint if hint.startswith("Did") else "Define it, or name the file that does too."
            remedy = f"{private} is private; refer to it by that full name." if private else remedy
        return element.problem(message, remedy)

    def find(self, kind: str, name: str, element: Element, scope: str = "") -> Definition | None:
        """As `lookup`, but a name that is not found is a problem."""
        found = self.lookup(kind, name, scope)
        if found is None:
            self.problems.append(self.missing(kind, name, element, scope))
        return found

    def define(self, kind: str, element: Element, scope: Scope) -> Definition:
        name, path = element.name, scope.path + element.name
        private = _is_private(element, scope)
        definition = Definition(kind, element.notes.get(NAME) or (path if private else name), element, scope)
        known = self._known["event" if kind in EVENTS else kind]
        for key in (path,) if private else (path, name):
            if (first := known.setdefault(key, definition)) is not definition:
                message = f"{key} is defined twice, here and at {first.element.file}:{first.element.line}."
                self.problems.append(element.problem(message, "Rename or remove one of the two."))
                return first
        self.of_kind[kind].append(definition)
        if kind == "basic-event" and len(self.of_kind[kind]) > MOST_COMPONENTS:
            raise LimitError(f"{element.file}: the model has more basic events than the limit of {MOST_COMPONENTS:,}.")
        return definition

    def _open(self, path: Path, scope: Scope, *, whole: bool) -> Element | None:
        """The root of a file, unless it was read before."""
        if (key := (path.absolute() if not path.is_file() else path.resolve(), scope.path)) in self._seen:
            return None
        self._seen.add(key)
        if len(self._seen) > MOST_INCLUDES:
            raise LimitError(f"{path}: the model has more files than the limit of {MOST_INCLUDES}.")
        root = self.files.read(path)
        standardise(root)
        check_grammar(root, whole=whole)
        return root

    def _collect(self, root: Element, folder: Path) -> None:
        containers: list[tuple[Iterator[Element], Scope]] = [(iter(root.content), Scope())]
        while containers:
            children, scope = containers[-1]
            if (element := next(children, None)) is None:
                containers.pop()
            elif element.tag in INCLUDES:
                if included := self._open(_included(element, folder), scope, whole=False):
                    containers.append((iter([included]), scope))
            elif element.tag in ("opsa-mef", "model-data"):
                containers.append((iter(element.content), scope))
            elif element.tag == "define-fault-tree":
                self.fault_trees.append(element)
                containers.append((iter(element.content), Scope(f"{element.name}.", False, element.label)))
            elif element.tag == "define-component":
                inner = Scope(f"{scope.path}{element.name}.", _is_private(element, scope), element.label or scope.label)
                containers.append((iter(element.content), inner))
            elif element.tag == "define-substitution":  # it needs no name, and nothing refers to it
                name = element.name or f"substitution {len(self.of_kind['substitution']) + 1}"
                self.of_kind["substitution"].append(Definition("substitution", name, element, scope))
            elif element.tag == "define-event-tree":
                self._event_tree(element)
            else:
                self.define(element.tag.removeprefix("define-"), element, scope)

    def _event_tree(self, tree: Element) -> None:
        self.define("event-tree", tree, Scope())
        for part in tree.content:
            if part.tag != "initial-state":
                self.define(part.tag.removeprefix("define-"), part, Scope(f"{tree.name}.", private=True))


def _is_private(element: Element, scope: Scope) -> bool:
    return element["role"] == "private" if "role" in element.attributes else scope.private


def _included(include: Element, root: Path) -> Path:
    name = include["file"] or include["href"]
    path = path_within(root, Path(include.file).parent, name) if len(name) < 250 else None
    if path is None or not path.is_file():
        message = f"include: {name[:200]} is not a file in the model's folder tree."
        raise InputError(include.problem(message, "Keep included files beside or below the model."))
    return path
