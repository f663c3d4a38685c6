"""Which elements are read, with what attributes and children. Anything else is refused by name and line."""

import math
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from gdm.errors import InputError, Problem, suggest
from gdm.formats.openpsa.elements import Element
from gdm.formats.openpsa.laws import DEVIATES, OPERATIONS

MANY = math.inf
EVENTS = frozenset(("event", "gate", "basic-event", "house-event"))
FORMULAS = EVENTS | {"constant", "and", "or", "not", "xor", "iff", "nand", "nor", "atleast", "cardinality", "imply"}
_LEAVES = ("float", "int", "bool", "parameter", "system-mission-time", "test-initiating-event", "test-functional-event")
EXPRESSIONS = frozenset((*_LEAVES, "ite", "switch", *OPERATIONS, *DEVIATES))
SETTERS = frozenset(("set-house-event", "set-gate", "set-basic-event", "set-parameter"))
INSTRUCTIONS = SETTERS | {"collect-formula", "collect-expression", "if", "block", "rule", "event-tree"}
ENDS = frozenset(("fork", "sequence", "branch"))
INCLUDES = frozenset(("include", "xi:include"))

_WORDS = frozenset(("label", "attributes"))
_IN_TREE = INCLUDES | {
    f"define-{kind}" for kind in ("gate", "basic-event", "house-event", "parameter", "CCF-group", "substitution")
}
_GROUPED = ("initiating-event", "initiating-event-group", "consequence", "consequence-group")
_IN_MODEL = {
    "model-data",
    *(f"define-{kind}" for kind in ("fault-tree", "event-tree", "rule", "alignment", "mission", *_GROUPED)),
}
_IN_EVENT_TREE = ("define-functional-event", "define-sequence", "define-branch", "initial-state")
_TRUTH = ("true", "false", "1", "0")
_CHOICES = {
    "role": ("public", "private"),
    "direction": ("forward", "backward", "both"),
    "model": ("beta-factor", "MGL", "alpha-factor", "phi-factor"),
    "parse": ("xml",),
    "xpointer": ("xpointer(/opsa-mef/*)", "xpointer(/open-psa/*)"),
}
_CHOICES_OF_TAG = {
    ("constant", "value"): _TRUTH,
    ("bool", "value"): _TRUTH,
    ("event", "type"): ("gate", "basic-event", "house-event"),
    ("system-mission-time", "unit"): ("hours", "years"),
}
_EXTERNAL = ("define-extern-library", "define-extern-function", "extern-function")


class Rule(NamedTuple):
    """What one element takes. Labels and attributes do not count as children."""

    required: frozenset[str]
    allowed: frozenset[str]
    children: frozenset[str]
    least: int
    most: float


def _rule(attributes: str = "", children: Iterable[str] = (), least: int = 0, most: float = MANY) -> Rule:
    """`attributes` are separated by spaces; those that may be left out end in a question mark."""
    names = attributes.split()
    required = frozenset(name for name in names if not name.endswith("?"))
    return Rule(required, frozenset(name.rstrip("?") for name in names), frozenset(children), least, most)


RULES = {
    **{tag: _rule("", EXPRESSIONS, law.least, law.most) for tag, law in (OPERATIONS | DEVIATES).items()},
    **dict.fromkeys(("gate", "basic-event", "house-event", "sequence", "branch", "rule", "event-tree"), _rule("name")),
    **dict.fromkeys(("constant", "float", "int", "bool"), _rule("value")),
    **dict.fromkeys(("and", "or"), _rule("", FORMULAS | EXPRESSIONS, 1)),
    **dict.fromkeys(("xor", "iff", "nand", "nor"), _rule("", FORMULAS, 1)),
    **dict.fromkeys(("distribution", "collect-expression"), _rule("", EXPRESSIONS, 1, 1)),
    "opsa-mef": _rule("name?", _WORDS | _IN_TREE | _IN_MODEL | {"define-component"}),
    "model-data": _rule("", _WORDS | _IN_TREE),
    "define-fault-tree": _rule("name", _WORDS | _IN_TREE | {"define-component"}),
    "define-component": _rule("name role?", _WORDS | _IN_TREE | {"define-component"}),
    "include": _rule("file"),
    "xi:include": _rule("href xpointer? parse?"),
    "label": _rule(),
    "attributes": _rule("", ["attribute"]),
    "attribute": _rule("name value type?"),
    "define-gate": _rule("name role?", _WORDS | FORMULAS, 1, 1),
    "define-house-event": _rule("name role?", _WORDS | {"constant", "bool"}, 0, 1),
    "define-basic-event": _rule("name role?", _WORDS | EXPRESSIONS, 0, 1),
    "define-parameter": _rule("name role? unit?", _WORDS | EXPRESSIONS, 1, 1),
    "event": _rule("name type?"),
    "not": _rule("", FORMULAS | EXPRESSIONS, 1, 1),
    "imply": _rule("", FORMULAS, 2, 2),
    "atleast": _rule("min", FORMULAS, 1),
    "cardinality": _rule("min max", FORMULAS, 1),
    "parameter": _rule("name unit?"),
    "system-mission-time": _rule("unit?"),
    "test-initiating-event": _rule("name"),
    "test-functional-event": _rule("name state"),
    "ite": _rule("", EXPRESSIONS, 3, 3),
    "case": _rule("", EXPRESSIONS, 2, 2),
    "switch": _rule("", EXPRESSIONS | {"case"}, 1),
    "define-CCF-group": _rule("name model role?", _WORDS | {"members", "distribution", "factors", "factor"}, 3),
    "members": _rule("", ["basic-event"], 2),
    "factors": _rule("", ["factor"], 1),
    "factor": _rule("level?", EXPRESSIONS, 1, 1),
    "histogram": _rule("", EXPRESSIONS | {"bin"}, 2),
    "bin": _rule("", EXPRESSIONS, 2, 2),
    "define-substitution": _rule("name? type?", _WORDS | {"hypothesis", "source", "target"}, 2, 3),
    "hypothesis": _rule("", FORMULAS, 1, 1),
    "source": _rule("", ["basic-event"], 1),
    "target": _rule("", ["basic-event", "constant", "bool"], 1, 1),
    **dict.fromkeys(("define-alignment", "define-mission"), _rule("name", _WORDS | {"define-phase"}, 1)),
    "define-phase": _rule("name time-fraction", _WORDS | INSTRUCTIONS),
    **dict.fromkeys(_GROUPED, _rule("name")),
    "define-initiating-event": _rule("name event-tree?", _WORDS | EXPRESSIONS | INSTRUCTIONS | {"basic-event", "gate"}),
    "define-initiating-event-group": _rule("name event-tree?", _WORDS.union(_GROUPED[:2]), 1),
    "define-consequence": _rule("name", _WORDS | {"initiating-event", "sequence"}, 2, 2),
    "define-consequence-group": _rule("name", _WORDS.union(_GROUPED[2:]), 1),
    "set-gate": _rule("name direction?", FORMULAS, 1, 1),
    **dict.fromkeys(("set-basic-event", "set-parameter"), _rule("name direction?", EXPRESSIONS, 1, 1)),
    "define-event-tree": _rule("name", _WORDS.union(_IN_EVENT_TREE), 1),
    "define-functional-event": _rule("name", _WORDS),
    "define-sequence": _rule("name", _WORDS | INSTRUCTIONS),
    "define-branch": _rule("name", _WORDS | INSTRUCTIONS | ENDS, 1),
    "define-rule": _rule("name", _WORDS | INSTRUCTIONS, 1),
    "initial-state": _rule("", INSTRUCTIONS | ENDS, 1),
    "fork": _rule("functional-event", ["path"], 1),
    "path": _rule("state", INSTRUCTIONS | ENDS, 1),
    "set-house-event": _rule("name direction?", ["constant", "bool"], 1, 1),
    "collect-formula": _rule("", FORMULAS, 1, 1),
    "if": _rule("", EXPRESSIONS | INSTRUCTIONS, 2, 3),
    "block": _rule("", INSTRUCTIONS),
}


def truth(constant: Element) -> bool:
    """The value of a <constant> or <bool>."""
    return constant["value"] in ("true", "1")


def check_grammar(root: Element, *, whole: bool) -> None:
    """Refuse what is not read. A file that is not a `whole` model, but included in one, may be one definition."""
    if root.tag != "opsa-mef" and (whole or root.tag not in RULES["opsa-mef"].children):
        message = f"this is not an Open-PSA model: it begins with <{root.tag[:80]}>."
        raise InputError(root.problem(message, "The outermost element must be <opsa-mef>."))
    if problems := list(islice(_problems(root), 200)):
        raise InputError(*sorted(problems, key=lambda problem: problem.line or 0))


def _problems(root: Element) -> Iterator[Problem]:
    waiting = [root]
    for element in waiting:
        rule, count = RULES[element.tag], 0
        if element.attributes.keys() != rule.required or element.tag not in EVENTS:
            yield from _attribute_problems(element, rule)
        for child in element.children:
            count += child.tag not in _WORDS
            if child.tag in rule.children:
                waiting.append(child)
            else:
                yield _misplaced(child, element)
        if not rule.least <= count <= rule.most and rule.children - _WORDS:
            span = f"{rule.least} to {rule.most}" if rule.most < MANY else f"at least {rule.least}"
            message = f"<{element.tag}> has {count} element{'s' * (count != 1)} inside."
            yield element.problem(message, f"Give it {rule.least if rule.least == rule.most else span}.")
        elif element.tag in _ORDERS and not _in_order(element):
            yield element.problem(f"the parts of <{element.tag}> are not in order.", _ORDERS[element.tag])


_ORDERS = {
    **dict.fromkeys(
        ("initial-state", "path", "define-branch"), "Give instructions, then one fork, sequence or branch."
    ),
    "if": "Give an expression, an instruction, and perhaps another for when the expression is false.",
    "switch": "Give each case, then one expression for when none holds.",
    "histogram": "Give the lower bound, and then each bin.",
    "define-substitution": "Give a hypothesis, perhaps a source, and a target.",
    "define-consequence": "Give an initiating-event, and then a sequence.",
    "define-initiating-event": "Give at most one frequency, basic event or gate, beside any instructions.",
    "define-event-tree": "Give it one initial-state.",
    "define-CCF-group": "Give its members, its distribution and its factors, each once.",
}


def _in_order(element: Element) -> bool:
    tags = [child.tag for child in element.content]
    match element.tag:
        case "if":
            return tags[0] not in INSTRUCTIONS and EXPRESSIONS.isdisjoint(tags[1:])
        case "switch":
            return tags[-1] != "case" and tags.count("case") == len(tags) - 1
        case "histogram":
            return tags[0] != "bin" and tags.count("bin") == len(tags) - 1
        case "define-substitution":
            return tags in (["hypothesis", "target"], ["hypothesis", "source", "target"])
        case "define-consequence":
            return tags == ["initiating-event", "sequence"]
        case "define-initiating-event":
            return sum(tag not in INSTRUCTIONS for tag in tags) <= 1
        case "define-event-tree":
            return tags.count("initial-state") == 1
        case "define-CCF-group":
            return tags.count("members") == tags.count("distribution") == 1
    return tags[-1] not in INSTRUCTIONS and ENDS.isdisjoint(tags[:-1])


def _misplaced(child: Element, parent: Element) -> Problem:
    if child.tag in _EXTERNAL:
        return child.problem(f"<{child.tag}> is not supported.", "No code is loaded. Give the value itself.")
    choices = sorted(RULES[parent.tag].children)
    remedy = suggest(child.tag, choices) if choices else f"Close <{parent.tag}> before it."
    return child.problem(f"<{child.tag[:80]}> is not supported inside <{parent.tag}>.", remedy)


def _attribute_problems(element: Element, rule: Rule) -> Iterator[Problem]:
    for name in sorted(rule.required):
        if name not in element.attributes or not (element[name] or element.tag == "attribute"):
            yield element.problem(f"<{element.tag}> has no {name}.", f'Add {name}="...".')
    for name in element.attributes:
        if name not in rule.allowed:
            if not name.startswith(("xmlns", "xsi:", "xml:lang")):
                remedy = suggest(name, sorted(rule.allowed)) if rule.allowed else "Remove it."
                yield element.problem(f"the attribute {name[:80]} of <{element.tag}> is not supported.", remedy)
        elif (choices := _CHOICES.get(name) or _CHOICES_OF_TAG.get((element.tag, name))) and element[
            name
        ] not in choices:
            message = f'{name}="{element[name][:80]}" is not supported in <{element.tag}>.'
            yield element.problem(message, suggest(element[name], choices))
