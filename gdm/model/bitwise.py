"""Logic evaluated for many cases at once, with one bit of an integer for each case."""

from collections.abc import Container, Iterable, Mapping, Sequence
from functools import reduce
from operator import and_, or_, xor

from gdm.model.resolved import LogicGate, Model


def at_least(least: int, masks: Iterable[int]) -> int:
    """The bits that are set in at least so many of the masks.

    The counts are kept in binary, with one integer for each digit, and are then compared from the lowest digit up.

    >>> bin(at_least(2, [0b0111, 0b0011, 0b1001]))
    '0b11'
    """
    digits = [0] * least.bit_length()
    for carry in masks:
        for place, digit in enumerate(digits):
            digits[place], carry = digit ^ carry, digit & carry
        digits += [carry] if carry else []
    enough = -1
    for place, digit in enumerate(digits):
        enough = enough & digit if least >> place & 1 else enough | digit
    return enough


def gate_bits(gate: LogicGate, inputs: Sequence[int], every: int) -> int:
    """The cases in which a gate is true, from those in which its inputs are. `every` has the bits of all cases."""
    if gate.kind == "atleast":
        return at_least(gate.least, inputs)
    if gate.kind == "and":
        return reduce(and_, inputs, every)
    return reduce(or_, inputs, 0) if gate.kind == "or" else reduce(xor, inputs, every * (gate.kind == "not"))


def states_given(model: Model, stand_ins: Mapping[str, str], failed: Container[str]) -> dict[str, int]:
    """1 for each gate and component that is true when just these components fail, and 0 for the others."""
    states = {name: int(stand_ins.get(name, name) in failed) for name in model.components}
    for name, gate in model.gates.items():
        states[name] = gate_bits(gate, [states[each] for each in gate.inputs], 1)
    return states
