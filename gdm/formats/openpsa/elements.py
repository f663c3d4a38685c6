"""An XML file as elements that know their lines. Entities are refused, so nothing is expanded or fetched."""

import codecs
import re
from dataclasses import dataclass
from xml.parsers import expat

from gdm.errors import InputError, LimitError, Problem
from gdm.formats.text import FilePath, decode, read_bytes
from gdm.model.resolve import MOST_COMPONENTS

MOST_NESTING = 100
MOST_ELEMENTS = 1_000_000
"""In all the files of a model."""
MOST_TAG_LENGTH = 100_000

_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.-]+)""")
_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]{0,200}\?>")
_ENTITY = re.compile(r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:]]>|\Z)|&(?!amp;|lt;|gt;|quot;|apos;)([^\s#&;<]+);", re.S)
_USED_EVENT = re.compile(r"""<basic-event name=["'](?:[^"'<.]*+\.)*+([^"'<]*)""")
_NO_ENTITIES = 'Write the text out, and join files with <include file="..."/>.'


@dataclass(slots=True, eq=False)
class Element:
    """A tag with what stands inside it."""

    tag: str
    attributes: dict[str, str]
    file: str
    line: int
    children: list["Element"]
    text: str = ""

    def __getitem__(self, attribute: str) -> str:
        return self.attributes.get(attribute, "").strip()

    @property
    def name(self) -> str:
        return self["name"]

    @property
    def content(self) -> list["Element"]:
        """The children, but for labels and attributes."""
        return [child for child in self.children if child.tag not in ("label", "attributes")]

    @property
    def label(self) -> str:
        return " ".join(word for child in self.children if child.tag == "label" for word in child.text.split())

    @property
    def notes(self) -> dict[str, str]:
        """What <attributes> holds."""
        lists = (child.children for child in self.children if child.tag == "attributes")
        return {note.name: note.attributes["value"] for notes in lists for note in notes}

    def ascent(self) -> list["Element"]:
        """All that is inside this element, in the file's order but each after its children; then itself."""
        found, waiting = [], [self]
        while waiting:
            found.append(element := waiting.pop())
            waiting += element.children
        return found[::-1]

    def problem(self, message: str, remedy: str = "") -> Problem:
        return Problem(message, remedy, file=self.file, line=self.line)


class XmlFiles:
    """Reads the files of one model, which count against the limits together."""

    def __init__(self) -> None:
        self.warnings: list[str] = []
        self._elements = self._events = 0

    def read(self, path: FilePath) -> Element:
        """The root element of a file."""
        file = str(path)
        text, warnings = _decode(read_bytes(path), file)
        self.warnings += warnings
        self._elements += text.count("<") - text.count("</")
        self._events += text.count("<define-basic-event")
        events = self._events
        if self._elements <= MOST_ELEMENTS and text.count("<basic-event") > MOST_COMPONENTS:
            events = max(events, len(set(_USED_EVENT.findall(text))))  # an event needs no definition
        limits = ("XML elements", self._elements, MOST_ELEMENTS), ("basic events", events, MOST_COMPONENTS)
        for what, count, most in limits:
            if count > most:
                raise LimitError(f"{file}: the model has more {what} than the limit of {most:,}.")
        return parse_xml(text, file)


def _decode(data: bytes, file: str) -> tuple[str, tuple[str, ...]]:
    """Text in the legacy encoding that the file declares, or else in whatever it proves to be."""
    if declared := _DECLARED.match(data):
        try:
            name = codecs.lookup(declared[1].decode()).name
            if not name.startswith(("utf", "ascii", "punycode", "idna", "unicode", "raw")):
                return data.decode(name), ()
        except (LookupError, UnicodeError):
            pass  # editors save in another encoding and leave the declaration
    return decode(data, file)


def parse_xml(text: str, file: str) -> Element:
    """The root element of XML text.

    >>> parse_xml('<or>\\n<gate name="G"/></or>', "model.xml").children[0].line
    2
    """
    parser = expat.ParserCreate()
    parser.buffer_text = True
    path = [Element("", {}, file, 1, [])]
    words: list[str] = []

    def refuse(message: str, remedy: str, line: int = 0) -> None:
        raise InputError(Problem(message, remedy, file=file, line=line or parser.CurrentLineNumber))

    def keep_words() -> None:  # a file of another kind is refused later, for what it is
        if not (joined := "".join(words)).isspace():
            if path[-1].tag != "label" and path[1].tag.startswith(("opsa-mef", "open-psa", "model-data", "define-")):
                message = f"the text {joined.strip()[:40]} has no meaning in <{path[-1].tag}>."
                refuse(message, "Remove it, or put it in a <label>.", path[-1].line)
            path[-1].text = joined
        words.clear()

    def start(tag: str, attributes: dict[str, str]) -> None:
        if words:
            keep_words()
        element = Element(tag, attributes, file, parser.CurrentLineNumber, [])
        path[-1].children.append(element)
        path.append(element)
        if len(path) > MOST_NESTING + 1:
            raise LimitError(f"{file}:{element.line}: elements are nested deeper than the limit of {MOST_NESTING}.")

    def end(tag: str) -> None:
        if words:
            keep_words()
        path.pop()

    def after_doctype() -> None:  # given a document type, the parser would drop unknown entities without a word
        if found := next((each for each in _ENTITY.finditer(text) if each[1]), None):
            line = text.count("\n", 0, found.start()) + 1
            refuse(f"the entity {found[1][:80]} is not supported.", _NO_ENTITIES, line)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = words.append
    parser.EndDoctypeDeclHandler = after_doctype
    parser.EntityDeclHandler = lambda name, *_: refuse(f"the entity {name[:80]} is not supported.", _NO_ENTITIES)
    parser.AttlistDeclHandler = lambda *_: refuse("<!ATTLIST> is not supported.", "Write the attributes out.")
    _check_tag_lengths(text, file)
    try:
        parser.Parse(_DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text), True)
    except expat.ExpatError as error:
        if not path[0].children:
            refuse("this is not an XML file.", "An Open-PSA model begins with <opsa-mef>.", error.lineno)
        inside = f" <{path[-1].tag[:80]}> of line {path[-1].line} is open here." if len(path) > 1 else ""
        remedy = f"Close every tag, quote every value, and write & as &amp; and < as &lt;.{inside}"
        refuse(f"the XML is not well formed: {expat.ErrorString(error.code)}.", remedy, error.lineno)
    return path[0].children[0]


def _check_tag_lengths(text: str, file: str) -> None:
    """One tag with millions of attributes would take the parser minutes."""
    for start in range(0, len(text) - MOST_TAG_LENGTH, MOST_TAG_LENGTH // 2):
        end = start + MOST_TAG_LENGTH
        if text.find("<", start, end) < 0 and (text.count("=", start, end) > 99 or _inside_tag(text, start, end)):
            line = text.count("\n", 0, start) + 1
            raise LimitError(f"{file}:{line}: a tag is longer than the limit of {MOST_TAG_LENGTH:,} characters.")


def _inside_tag(text: str, start: int, end: int) -> bool:
    """Whether a tag opens shortly before `start`, and is not closed by `end`."""
    opening = text.rfind("<", max(start - MOST_TAG_LENGTH, 0), start)
    return opening >= 0 and text[opening + 1] != "!" and text.find(">", opening, end) < 0
