"""The figures of a result that are decided on, the most decisive first, and their bands of significance."""

import math
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeVar

from gdm.errors import InputError, Problem
from gdm.model.targets import by_concern, is_core_damage, is_safe
from gdm.schema.decision import Band, Decision
from gdm.schema.results import Assessment, Estimate, Quantification
from gdm.schema.values import HOURS_A_YEAR

T = TypeVar("T")

USUAL_BANDS = (1e-6, 1e-5, 1e-4)
"""For ΔCDP, as in the US NRC's significance determination process."""
_COLOURS: tuple[Literal["green", "white", "yellow", "red"], ...] = ("green", "white", "yellow", "red")
_MOST_END_STATES, _MOST_BANDS = 3, 12


def checked_bands(bands: Sequence[float] | None) -> tuple[float, ...]:
    """The limits between bands, in rising order."""
    if not all(0 < each < math.inf for each in bands or ()) or len(bands or ()) > _MOST_BANDS:
        remedy = f"Give up to {_MOST_BANDS} numbers above 0, such as 1e-6, 1e-5, 1e-4."
        raise InputError(Problem("These are not the limits of significance bands.", remedy))
    return tuple(sorted(set(bands or ())))


def decisions_of(result: Quantification, bands: Sequence[float] | None = None) -> list[Decision]:
    """CCDP, ΔCDP and CDF, or what stands for them, and then the other targets. `bands` are for the first."""
    found = _of_event(result) if isinstance(result, Assessment) else []
    estimates: dict[str, Estimate] = dict(_adverse(result.end_state_estimates or {})) | result.systems
    if not estimates and not found:  # event trees alone, whose end states have no frequency
        trees = (result.sequences or {}).items()
        failing = [(f"{tree}/{name}", each) for tree, own in trees for name, each in own.items() if each.failed]
        estimates = dict(
            sorted(failing, key=lambda pair: (is_safe(pair[1].end_state or ""), -pair[1].value))[:_MOST_END_STATES]
        )
    found += [
        _decision("frequency" if each.probability is None else "probability", name, each)
        for name, each in estimates.items()
    ]
    limits = checked_bands(bands)
    return [_banded(each, () if place else limits) for place, each in enumerate(found)]


def _adverse(by_end_state: Mapping[str, T]) -> list[tuple[str, T]]:
    return [(name, by_end_state[name]) for name in by_concern(by_end_state) if not is_safe(name)][:_MOST_END_STATES]


def _of_event(result: Assessment) -> list[Decision]:
    given = _adverse(result.given_initiator_estimates or {})
    found = [_decision("conditional", name, each, initiator=result.initiator) for name, each in given]
    for name, rise in _adverse(result.end_state_increase or {}):
        span = (result.end_state_increase_ranges or {}).get(name)
        bounded = (result.end_state_estimates or {})[name].bounds is not None
        found.append(
            Decision(
                kind="increase",
                target=name,
                value=rise,
                baseline=(result.baseline_end_states or {})[name] * (result.exposure or 0.0) / HOURS_A_YEAR,
                interval=None if bounded else span,
                bounds=span if bounded else None,
                by_reach=(result.end_state_increase_by_reach or {}).get(name),
                exposure=result.exposure,
            )
        )
    return found


def _decision(kind: Any, name: str, estimate: Estimate, **more: Any) -> Decision:
    keys = ("value", "baseline", "ratio", "interval", "bounds", "without_credit", "alpha_factor", "peak", "sil")
    ends = estimate.at_reach_0, estimate.at_reach_1
    more |= {"by_reach": None if None in ends else ends, "averaged": estimate.average is not None}
    return Decision(kind=kind, target=name, **{key: getattr(estimate, key) for key in keys}, **more)


def _banded(decision: Decision, limits: tuple[float, ...]) -> Decision:
    is_cdp = decision.kind == "increase" and is_core_damage(decision.target)
    if not (limits := limits or (USUAL_BANDS if is_cdp else ())):
        return decision
    place, ends = bisect_right(limits, decision.value), (None, *limits, None)
    colour = _COLOURS[place] if is_cdp and limits == USUAL_BANDS else None
    return decision.model_copy(update={"band": Band(low=ends[place], high=ends[place + 1], colour=colour)})
