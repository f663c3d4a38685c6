"""Which initiating events can lead to each gate of a one-top model.

CAFTA writes an initiator as an event of the fault tree. Initiators occur one at a time, so a top that cannot occur
without one has the frequency Σ f(i) · P(top | i, and no other). To find such tops, each gate is evaluated in
three-valued logic for all those cases at once, with one bit of an integer for each case.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from gdm.formats.ftrex.syntax import SourceGate
from gdm.model.bitwise import at_least


class _Cases(NamedTuple):
    """Bit 0 is the case in which no initiator has occurred, and bit i + 1 that of initiator i."""

    may_fail: int
    may_work: int
    below: int
    """The initiators that feed it."""


class Reach:
    """The initiators of each gate and event."""

    def __init__(self, gates: Mapping[str, SourceGate], initiators: Sequence[str]) -> None:
        """`gates` has each gate after its inputs."""
        self._initiators = initiators
        self._all = (2 << len(initiators)) - 1
        self._free = _Cases(self._all, self._all, 0)
        self._cases = {name: _Cases(2 << i, self._all ^ (2 << i), 2 << i) for i, name in enumerate(initiators)}
        for name, gate in gates.items() if initiators else ():
            inputs = [self._literal(each) for each in gate.inputs]
            if below := at_least(1, [each.below for each in inputs]):
                may_fail = at_least(gate.least, [each.may_fail for each in inputs])
                may_work = at_least(len(inputs) - gate.least + 1, [each.may_work for each in inputs])
                self._cases[name] = _Cases(may_fail, may_work, below)

    def below(self, name: str) -> list[str]:
        """The initiators that feed a gate."""
        return self._named(self._literal(name).below)

    def factors(self, name: str) -> list[str]:
        """The initiators that can lead to a gate, or none if it can also occur without any."""
        may_fail = self._literal(name).may_fail
        return [] if may_fail & 1 else self._named(may_fail)

    def _named(self, bits: int) -> list[str]:
        return [name for i, name in enumerate(self._initiators) if bits & 2 << i] if bits else []

    def _literal(self, text: str) -> _Cases:
        cases = self._cases.get(text.removeprefix("-"), self._free)
        return _Cases(cases.may_work, cases.may_fail, cases.below) if text.startswith("-") else cases
