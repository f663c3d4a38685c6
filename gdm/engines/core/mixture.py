"""Evidence as numbers alone, so that it needs no other circuit than the one that was compiled without it.

An observed failure ties the shared conditions of its component together. Split by the first of them to have failed it,
the posterior is a mixture in each term of which the conditions are independent again. The terms become rows of the
batch. Nothing is subtracted, so small results keep their precision.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from math import prod
from typing import NamedTuple

import numpy as np

from gdm.engines.core.arrays import Floats, chance, integers, log, ratio
from gdm.engines.core.circuit import averaged, parts_of
from gdm.engines.core.state import BY_ROW, State

_FEW_LINKS = 3
"""With more, the leak has a term of its own. Each condition is then certain or still rare, and so can be pooled."""


class _Failure(NamedTuple):
    """The hazard of an observed failure: its leak, and what each shared event adds."""

    leak: Floats
    links: dict[int, Floats]


class _Term(NamedTuple):
    log_weight: Floats
    shared: dict[int, tuple[Floats, Floats]]
    """The probabilities of being present and absent, for the events that the term changes."""


class Mixture:
    """The evidence of a state, as far as it bears on some of its components."""

    def __init__(self, state: State, components: Collection[str], known: Mapping[str, bool]) -> None:
        """The components in `known` have a fixed state."""
        self._state = restricted(state, components)
        _fix(self._state, known)
        parts, first = parts_of(state, []), len(state.index)
        self._failures = [_Failure(leak, {}) for leak in parts.leak[first:]]
        for owner, event, link in zip(parts.owner.tolist(), parts.condition.tolist(), parts.link, strict=True):
            links = self._failures[owner - first].links
            links[event] = links.get(event, 0.0) + link
        unknown = integers([row for name, row in self._state.index.items() if name not in known])
        tied = [event for failure in self._failures for event in failure.links]
        uses = np.bincount(integers(tied), minlength=len(state.present))
        uses[self._state.shared[np.isin(self._state.owner, unknown)]] += 1
        matters = (uses > 1) & state.present.any(axis=1) & state.absent.any(axis=1)
        for leak, links in self._failures:
            for event in [event for event in links if not matters[event]]:
                leak += averaged(links.pop(event), state.present[event], state.absent[event])

    @property
    def size(self) -> int:
        """The most terms that it can have."""
        return prod(max(len(failure.links), 1) + (len(failure.links) > _FEW_LINKS) for failure in self._failures)

    def state(self) -> State:
        """A state of those components alone, with no constraint, and with each row repeated for each term."""
        state = self._state
        terms = [_Term(state.log_weight.ravel(), {})]
        for failure in self._failures:
            found = [following for term in terms for following in self._split(term, failure)]
            terms = [term for term in found if np.isfinite(term.log_weight).any()] or found[:1]
        mixed = state.repeated(len(terms))
        for place, term in enumerate(terms):
            for event, (present, absent) in term.shared.items():
                mixed.present[event, place :: len(terms)] = present
                mixed.absent[event, place :: len(terms)] = absent
        log_weight = np.stack([term.log_weight for term in terms], axis=1).reshape(len(state.log_weight), -1)
        return replace(mixed, log_weight=log_weight)

    def _split(self, term: _Term, failure: _Failure) -> Iterator[_Term]:
        """A term for each event's being the first to fail the component. The last one includes the leak."""
        links = list(failure.links.items())
        last = links.pop() if 0 < len(links) <= _FEW_LINKS else None
        for event, link in links:
            yield self._weighed(term, event, chance(link), 0.0)
            term = self._weighed(term, event, np.exp(-link), 1.0)
        if last:
            yield self._weighed(term, last[0], chance(failure.leak + last[1]), chance(failure.leak))
        else:
            yield term._replace(log_weight=term.log_weight + log(chance(failure.leak)))

    def _weighed(self, term: _Term, event: int, if_present: Floats, if_absent: Floats | float) -> _Term:
        present, absent = term.shared.get(event, (self._state.present[event], self._state.absent[event]))
        present, absent = present * if_present, absent * if_absent
        total = present + absent
        shares = ratio(present, total), ratio(absent, total, 1.0)
        return _Term(term.log_weight + log(total), term.shared | {event: shares})


def restricted(state: State, components: Collection[str]) -> State:
    """A copy of the state with only these components, and without its constraints."""
    names = [name for name in state.index if name in components]
    rows = integers([state.index[name] for name in names])
    own = np.flatnonzero(np.isin(state.owner, rows))
    return replace(
        state,
        index={name: row for row, name in enumerate(names)},
        independent=state.independent[rows],
        owner=np.searchsorted(rows, state.owner[own]),
        shared=state.shared[own],
        causes=[state.causes[each] for each in own.tolist()],
        local=state.local[own],
        no_local=state.no_local[own],
        fragility=state.fragility[own],
        constraints=(),
    )


def _fix(state: State, known: Mapping[str, bool]) -> None:
    """Give the known components the numbers that make them fail or work, and leave their links where that can be."""
    for name in known.keys() & state.index.keys():
        state.independent[state.index[name]] = float(known[name])
        for each in () if known[name] else state.susceptibilities(name):
            state.fragility[each] *= (state.present[state.shared[each]] == 0) & (state.local[each] == 0)


def side_by_side(first: State, second: State) -> State:
    """The rows of two states of the same components, in one batch. Only its numbers are meant to be used."""
    arrays = {key: np.hstack([getattr(first, key), getattr(second, key)]) for key in BY_ROW}
    return replace(first, **arrays)  # type: ignore[arg-type]
