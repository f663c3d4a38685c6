"""The gates, tops and values that FTREX input files list.

The format has no public specification. A line that is not known to be harmless is refused, since a guess at its
meaning could lower a result.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gdm.errors import InputError, Problem
from gdm.formats.draft import LIMITS, MOST_NAME, Line, check_size
from gdm.formats.text import FilePath, number_in, numbered_lines, read_text

NO_VALUE = -1.0
"""What CAFTA writes for an event that has no probability."""

_TRUNCATIONS = ("LIMIT", "MAXSIZE")
"""They limit the cut sets that FTREX keeps. An exact result has no use for them."""
_KEYWORDS = ("ENDTREE", "PROCESS", "IMPORT", *_TRUNCATIONS)
_VALUE_NAME = re.compile(r"(?m)^[ \t]*[-+.\d]\S*[ \t]+(\S+)")
_GATE_FORM = "A gate is its name, then +, * or a number, then its inputs."


class SourceGate(NamedTuple):
    """A gate as the file has it. An input that starts with a minus sign is a complement."""

    operator: str
    inputs: list[str]
    place: Line

    @property
    def least(self) -> int:
        """How many of its inputs must be true."""
        return 1 if self.operator == "+" else len(self.inputs) if self.operator == "*" else int(self.operator)


class SourceValue(NamedTuple):
    """A line under IMPORT."""

    value: float
    is_initiator: bool
    place: Line


class FtrexInput:
    """The content of one file, or of several that make one model."""

    def __init__(self, paths: Sequence[FilePath]) -> None:
        self.gates: dict[str, SourceGate] = {}
        self.tops: dict[str, Line] = {}
        self.values: dict[str, SourceValue] = {}
        self.title = ""
        self.warnings: list[str] = []
        self._unindented: list[tuple[list[str], Line]] = []
        """Lines that can only be the continuation of a gate, though they are not indented."""
        for path in paths:
            self._read(path)
        if not self.gates:
            remedy = "Give the .ftp file that CAFTA writes for FTREX."
            raise _refusal("this is not an FTREX input file: it holds no gate.", remedy, Line(str(paths[0])))
        for words, place in self._unindented:
            if not all(name in self.gates or name in self.values for name in (each.lstrip("-") for each in words)):
                raise _refusal(f"{' '.join(words)[:60]} is not a gate.", _GATE_FORM, place)

    def _read(self, path: FilePath) -> None:
        text, warnings = read_text(path)
        self.warnings += warnings
        if text.count("\n") > LIMITS["values"]:  # before the time that reading them takes
            check_size(len(set(_VALUE_NAME.findall(text.rpartition("\nIMPORT")[2]))), "values", str(path))
        section, gates = "", list[tuple[str, SourceGate]]()
        place = Line(str(path))
        for words, indented, place in self._statements(text, str(path)):
            is_gate = len(words) > 1 and (words[1] in ("+", "*") or (_is_count(words[1]) and not (indented and gates)))
            if (keyword := words[0].upper()) in _KEYWORDS and not (is_gate and not section and len(words) > 2):
                if gates and not section and keyword != "ENDTREE":
                    raise _refusal(f"{keyword} stands before the end of the tree.", "Put ENDTREE above it.", place)
                section, words = keyword, words[1:] if keyword not in _TRUNCATIONS else words[2:]
            if not words:
                continue
            if section == "PROCESS":
                self.tops |= {name: place for name in words if name not in self.tops}
            elif section == "IMPORT" and number_in(words[0].replace(",", ".")) is not None:
                self._value(words, place)
            elif section:
                remedy = "After ENDTREE only PROCESS, IMPORT with a value and a name on each line, and LIMIT are read."
                raise _refusal(f"the meaning of {' '.join(words)[:60]} is not known.", remedy, place)
            elif is_gate:
                gates.append((words[0], SourceGate(words[1], words[2:], place)))
                check_size(len(gates), "gates", place.file)
            elif gates:
                gates[-1][1].inputs.extend(words)
                self._unindented += [] if indented else [(words, place)]
            else:
                raise _refusal(f"this is not an FTREX input file: it begins with {words[0][:40]}.", _GATE_FORM, place)
        if gates and not section:
            raise _refusal("the file ends before ENDTREE: it is truncated.", "Write it from CAFTA again.", place)
        for name, gate in gates:
            self._gate(name, gate)

    def _statements(self, text: str, file: str) -> Iterator[tuple[list[str], bool, Line]]:
        """The words of each line that is not an option, and whether it is indented."""
        for number, line in numbered_lines(text, file):
            words, place = line.split(), Line(file, number)
            if words[0].upper().startswith("**FTITLE:"):
                self.title = self.title or line.partition(":")[2].strip()
            elif not words[0].startswith("*"):
                if max(map(len, words)) > MOST_NAME or not "".join(words).isprintable():
                    remedy = f"A name has at most {MOST_NAME} characters, and all of them can be printed."
                    raise _refusal("this line holds something that cannot be a name.", remedy, place)
                yield words, line[0].isspace(), place

    def _gate(self, name: str, gate: SourceGate) -> None:
        count = len(gate.inputs)
        if odd := [each for each in (f"-{name}", *gate.inputs) if each in ("+", "*", "-") or each.startswith("--")]:
            raise _refusal(f"{name}: {odd[0].removeprefix('-') or '-'} cannot be a name.", _GATE_FORM, gate.place)
        if not count:
            raise _refusal(f"{name} has no inputs.", _GATE_FORM, gate.place)
        if not 1 <= gate.least <= count:
            raise _refusal(f"{name} needs {gate.least} of {count} inputs.", "Correct the number.", gate.place)
        if 1 < gate.least < count and len(set(gate.inputs)) < count:
            raise _refusal(f"the voting gate {name} has the same input twice.", "List each input once.", gate.place)
        first = self.gates.setdefault(name, gate)
        if first is not gate and (first.least, sorted(first.inputs)) != (gate.least, sorted(gate.inputs)):
            raise _refusal(f"{name} has other inputs at {first.place}.", "Keep one of the two gates.", gate.place)

    def _value(self, words: list[str], place: Line) -> None:
        value, flags = number_in(words[0]), [each.upper() for each in words[2:]]
        if value is None or len(words) < 2 or words[1].startswith("-"):
            remedy = "Give a number with a decimal point, then the event's name."
            raise _refusal(f"{' '.join(words)[:60]} is not the value of an event.", remedy, place)
        if flags not in ([], ["I"]):
            remedy = "Only I, for an initiator, may follow the name."
            raise _refusal(f"{words[1]}: the meaning of {' '.join(words[2:])[:40]} is not known.", remedy, place)
        if value != NO_VALUE and not 0 <= value <= (1e100 if flags else 1):
            remedy = "A probability lies between 0 and 1. An initiator's frequency has I after its name."
            raise _refusal(f"{words[1]} has the value {value:g}.", remedy, place)
        first = self.values.setdefault(words[1], SourceValue(value, bool(flags), place))
        if first[:2] != (value, bool(flags)):
            raise _refusal(f"{words[1]} has another value at {first.place}.", "Keep one of the two lines.", place)
        check_size(len(self.values), "values", place.file)


def _is_count(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) < 7


def _refusal(message: str, remedy: str, place: Line) -> InputError:
    return InputError(Problem(message, remedy, (), *place))
