"""The data of a plant's causes, as the event frequencies from which conventional parameters are estimated."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gdm.errors import Where
from gdm.model.mapping import map_counts
from gdm.model.numbers import Context, Numbers, failures, pair_counts
from gdm.model.resolved import Model, Number, Susceptibility
from gdm.schema.plant import CauseData, Plant

RHO = 0.5
"""In mapping counts to a larger group, the probability that a multiple failure takes each added member too."""


class Record(NamedTuple):
    """What one cause does to one component."""

    total: Number
    """The probability that it fails from this cause."""
    events: tuple[Number, ...]
    """Per component demand, the events in which 1, 2, ... members of a group fail."""

    def at_size(self, size: int) -> list[Number]:
        """Per demand on a group of that size, the events in which 1, 2, ... members fail."""
        rows = _mapping(len(self.events), size) * len(self.events)
        return [sum(float(weight) * count for weight, count in zip(row, self.events, strict=True)) for row in rows]


class History(NamedTuple):
    """The records of one component, by cause."""

    causes: Mapping[str, Record]
    testing: str

    @property
    def total(self) -> Number:
        """Q_t. The conventional models add the causes, since each failure is counted under one."""
        return sum((record.total for record in self.causes.values()), 0.0)

    @property
    def size(self) -> int:
        """The size of the largest group that was observed."""
        return max(len(record.events) for record in self.causes.values())


@cache
def _mapping(size: int, target: int) -> NDArray[np.float64]:
    return np.column_stack([map_counts(column.tolist(), target, RHO) for column in np.eye(size)])


def histories(plant: Plant, model: Model, numbers: Numbers) -> dict[str, History]:
    """The data of each component with causes. `model` is the plant, resolved with the same numbers.

    Components with the same data have the same `History` object.
    """
    context = Context(plant, numbers)
    known: dict[tuple[object, ...], History] = {}
    found = {}
    for name, component in plant.components.items():
        kind = plant.types.get(component.type or "", component)
        entries = kind.causes | component.causes
        if not entries:
            continue
        susceptibilities = {each.cause: each for each in model.components[name].susceptibilities}
        direct = {
            cause: _direct(susceptibilities[cause], model)
            for cause, data in entries.items()
            if data.condition is not None
        }
        own = name if component.causes else None
        key = (component.type, own, *(np.asarray(alpha2).tobytes() for _, alpha2 in direct.values()))
        if key not in known:
            testing = (component.testing if own else None) or kind.testing or "staggered"
            records = {}
            for cause, data in entries.items():
                holder = component if cause in component.causes else kind
                owner = ("components", name) if holder is component else ("types", component.type or "")
                where = (*owner, "causes", cause)
                if data.events is not None and data.probability is not None:  # the counts give only the factors
                    total = context.probability(data.probability, (*where, "probability"))
                    records[cause] = Record(total, tuple(total * each / failures(data.events) for each in data.events))
                elif data.events is not None:
                    records[cause] = _counted(data.events, holder.demands or kind.demands or 1.0, where, numbers)
                else:
                    records[cause] = _stated(*(direct.get(cause) or _observed(data, where, context)), testing)
            known[key] = History(records, testing)
        found[name] = known[key]
    return found


def _direct(susceptibility: Susceptibility, model: Model) -> tuple[Number, Number]:
    """Q_t = pQ and α2 = pη. A strength that was only defaulted says nothing of partners."""
    strength = susceptibility.strength if model.shared[susceptibility.shared].judged else 0.0
    return susceptibility.condition * susceptibility.fragility, susceptibility.fragility * strength


def _observed(data: CauseData, where: Where, context: Context) -> tuple[Number, Number]:
    total, alpha2 = (context.probability(getattr(data, key), (*where, key)) for key in ("probability", "alpha2"))
    return total, alpha2


def _stated(total: Number, alpha2: Number, testing: str) -> Record:
    """A stated α2 is the probability that a partner fails too, however the pair is tested."""
    return _pair(total, alpha2 if testing == "staggered" else alpha2 / (2 - alpha2))


def _pair(total: Number, doubles: Number) -> Record:
    return Record(total, (total * (1 - doubles) / (1 + doubles), total * doubles / (1 + doubles)))


def _counted(events: Sequence[float], demands: float, where: Where, numbers: Numbers) -> Record:
    if numbers.point:
        return Record(failures(events) / demands, tuple(count / demands for count in events))
    pair = _pair(*numbers.counts(events, demands, where))
    if len(events) == 2 or not any(events[1:]):
        return pair
    # A draw gives the total and the doubles of a pair. The higher orders keep their proportions.
    scale = pair.events[1] / (pair_counts(events)[1] * len(events) / 2)
    multiples = [count * scale for count in events[1:]]
    return Record(pair.total, (np.maximum(pair.total - failures([0.0, *multiples]), 0.0), *multiples))


def failure_shares(members: Iterable[History], size: int, testing: str) -> dict[str, list[Number]]:
    """By cause, the share of a member's failures that come in events of 1, 2, ... members of a group.

    These are γ_i·α_{k,i} of O'Connor (2013), chapter 6, and their sums over the causes are the alpha factors.
    Under non-staggered testing, an event counts once for each member that it fails.

    >>> record = Record(0.011, (0.009, 0.001))
    >>> [round(share, 6) for share in failure_shares([History({"wear": record}, "staggered")], 2, "staggered")["wear"]]
    [0.9, 0.1]
    """
    weights = [1 if testing == "staggered" else order for order in range(1, size + 1)]
    distinct: dict[int, list[History]] = {}
    for history in members:
        distinct.setdefault(id(history), []).append(history)
    pooled: dict[str, list[Number]] = {}
    for alike in distinct.values():
        for cause, record in alike[0].causes.items():
            rows = zip(pooled.get(cause, [0.0] * size), weights, record.at_size(size), strict=True)
            pooled[cause] = [so_far + len(alike) * weight * count for so_far, weight, count in rows]
    whole = sum(sum(counts) for counts in pooled.values())
    return {cause: [count / (whole + (whole == 0)) for count in counts] for cause, counts in pooled.items()}
