"""An event that has several periods: each is assessed by itself, and their rises add up."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate

from gdm import progress
from gdm.engines.choice import time_share
from gdm.errors import InputError, Problem
from gdm.model.resolved import Model
from gdm.model.targets import by_concern, end_states_of, is_safe
from gdm.schema.event import Event
from gdm.schema.results import Assessment, PeriodResult, Range


def periods_of(event: Event, exposure: float | None) -> list[Event]:
    """Each period as an event. `exposure` is one that was asked for besides, and must agree with their total."""
    total = sum(each.duration for each in event.periods)
    if exposure is not None and not math.isclose(exposure, total):
        message = f"The exposure is {exposure:g} hours, but the event's periods last {total:g}."
        raise InputError(Problem(message, "Leave the exposure out, or change the periods."))
    return [event.period(number + 1) for number in range(len(event.periods))]


def by_periods(event: Event, exposure: float | None, model: Model, assess: Callable[[Event], Assessment]) -> Assessment:
    """The assessment of the worst period, with the figures of all periods and their totals."""
    periods, has_frequencies = periods_of(event, exposure), bool(end_states_of(model))
    results = []
    for done, period in enumerate(periods):
        progress.report(f"Assessing period {done + 1} of {len(periods)}", done / len(periods))
        with time_share(1 / (len(periods) - done)):
            results.append(assess(period if has_frequencies else period.model_copy(update={"exposure": None})))
    durations = [each.duration for each in event.periods]
    listed = tuple(
        PeriodResult(
            name=period.name or "",
            start=start,
            duration=duration,
            **{key: getattr(result, key) for key in ("evidence", "systems", "end_states", "end_state_increase")},
        )
        for period, result, duration, start in zip(
            periods, results, durations, accumulate([0.0, *durations]), strict=False
        )
    )
    worst = max(range(len(results)), key=lambda place: _risk(results[place]))
    rises = [each.end_state_increase or {} for each in results]
    warnings = [text for each in results for text in each.warnings]
    if not has_frequencies:
        warnings.append("the plant has no frequencies of end states, so the periods add up to no probability.")
    return Assessment.model_validate(
        dict(results[worst])
        | {
            "event": event,
            "periods": listed,
            "period": listed[worst].name,
            "worst_period": worst + 1,
            "exposure": sum(durations),
            "end_state_increase": {name: math.fsum(each[name] for each in rises) for name in rises[0]} or None,
            "end_state_increase_ranges": _summed([each.end_state_increase_ranges or {} for each in results], rises),
            "end_state_increase_by_reach": _summed([each.end_state_increase_by_reach or {} for each in results], rises)
            if all(each.end_state_increase_by_reach for each in results)
            else None,
            "warnings": warnings,
        }
    )


def _risk(result: Assessment) -> list[float]:
    """What ranks the periods: the end states that are not safe, core damage first, and then the tops."""
    ends = result.end_states_given_initiator or result.end_states or {}
    names = [name for name in by_concern(ends) if not is_safe(name)]
    return [*(ends[name] for name in names), *(each.value for each in result.systems.values())]


def _summed(ranges: Sequence[Mapping[str, Range]], values: Sequence[Mapping[str, float]]) -> dict[str, Range] | None:
    """The totals of both ends. A period that has no range for an end state counts with its value."""
    totals = {}
    for name in dict.fromkeys(name for each in ranges for name in each):
        lows, highs = zip(
            *(own.get(name, (value[name],) * 2) for own, value in zip(ranges, values, strict=True)), strict=True
        )
        totals[name] = math.fsum(lows), math.fsum(highs)
    return totals or None
