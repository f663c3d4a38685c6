"""The routes to a root: sets of sampled conditions whose presence, or absence, makes it likely."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gdm.engines.core.arrays import Floats, Ints, ratio, sum_by
from gdm.engines.sampling.cutsets import Search
from gdm.engines.sampling.formula import Formula
from gdm.engines.sampling.integrand import Integrand, log_chance

_STARTS, _MOST_STEPS = 3, 12
"""How many of the leading routes are extended one condition at a time, and how far."""
MOST_VARIED = 3000
"""Conditions. Trying each of them in turn takes a table of their number squared."""
_NEGLIGIBLE = 1e-6
"""The share of the leading route's probability below which an extension is not kept."""


class Routes(NamedTuple):
    """Arrays have a column for each route."""

    settings: Floats
    """As (condition, route): 1 if the route needs it present, −1 if absent, else 0."""
    given: Floats
    """As (row, route): the exact probability of the root when those present are the only ones."""
    scores: Floats
    """As (row, route): that, times the probability of the row and of the settings."""
    novel: Floats
    """The share of its score that the shorter routes within it do not have already."""
    alike: Floats
    """How many like routes it stands for, most of which were not listed."""

    @property
    def own(self) -> Floats:
        """About what each route adds to the probability of the root."""
        own: Floats = self.scores.sum(axis=0) * self.novel
        return own

    def only(self, chosen: Ints) -> "Routes":
        return Routes(*(each[..., chosen] for each in self))

    @staticmethod
    def join(parts: Sequence["Routes"]) -> "Routes":
        """The distinct routes of them all. One that is in several stands for the sum of their counts."""
        routes = Routes(*(np.concatenate(each, axis=-1) for each in zip(*parts, strict=True)))
        first, same = _distinct(routes.settings)
        novel = np.zeros(len(first))
        np.maximum.at(novel, same, routes.novel)
        count = ratio(np.bincount(same, routes.novel * routes.alike, len(first)).astype(float), novel)
        return routes.only(first)._replace(novel=novel, alike=count)


def _distinct(settings: Floats) -> tuple[Ints, Ints]:
    """The first column of each kind, and the kind of each column."""
    columns = np.ascontiguousarray(settings.T, dtype=np.int8).view(f"V{len(settings)}").ravel()
    _, first, same = np.unique(columns, return_index=True, return_inverse=True)
    return first, same


def evaluated(integrand: Integrand, settings: Floats) -> Routes:
    """These settings as routes, each of which stands only for itself."""
    present, absent = (settings > 0).astype(float), (settings < 0).astype(float)
    given = integrand.given(present)
    chances = np.exp(log_chance(integrand.present, integrand.absent, present, absent))
    ones = np.ones(settings.shape[1])
    return Routes(settings, given, integrand.row_weights[:, None] * chances * given, ones, ones)


def searched(integrand: Integrand, formula: Formula, size: int, random: np.random.Generator) -> Routes:
    """The routes that the leading cut sets take: in the likeliest state of the influences, the worst and the best."""
    hazard = np.where(integrand.row_weights > 0, integrand.present.sum(axis=1), np.nan)
    rows = sorted({int(integrand.row_weights.argmax()), int(np.nanargmax(hazard)), int(np.nanargmin(hazard))})
    routes = Routes.join([_of_row(integrand, Search(formula, row, size, random), row) for row in rows])
    return routes._replace(alike=routes.alike / len(rows)).only(np.flatnonzero(routes.own))


def _of_row(integrand: Integrand, search: Search, row: int) -> Routes:
    literals, holds, chance, count = search.run()
    conditions = integrand.evaluator.conditions
    sampled = np.isin(literals // 2, conditions)
    settings = np.zeros((len(conditions), len(chance)))
    signed = holds[:, sampled] * (1.0 - 2 * (literals[sampled] % 2))
    np.add.at(settings, np.searchsorted(conditions, literals[sampled] // 2), signed.T)
    chance = chance + holds[:, ~sampled] @ search.logs[literals[~sampled]]
    first, same = _distinct(settings)
    alone, in_all = sum_by(same, np.exp([chance, chance + count]).T, len(first)).T
    routes = evaluated(integrand, settings[:, first])
    return routes._replace(novel=np.minimum(ratio(alone, routes.given[row], 1.0), 1), alike=ratio(in_all, alone))


def extended(integrand: Integrand, known: Routes) -> Routes:
    """Routes with one more condition than the leading ones, or than none, for as long as one more pays.

    The search for cut sets drops a condition that pays off only late. This uses exact values, and so cannot.
    """
    size = len(known.settings)
    if size > MOST_VARIED or integrand.evaluator.is_boolean:  # there, no condition pays until a cut set is whole
        return known
    starts = Routes.join([evaluated(integrand, np.zeros((size, 1))), known.only(np.argsort(-known.own)[:_STARTS])])
    found = [starts._replace(alike=np.zeros(len(starts.alike)))]
    for _ in range(_MOST_STEPS):
        parents, conditions = np.nonzero(starts.settings.T == 0)
        settings = starts.settings[:, parents]
        settings[conditions, np.arange(len(parents))] = 1
        longer = evaluated(integrand, settings)
        novel = np.maximum(1 - ratio(starts.given.sum(axis=0)[parents], longer.given.sum(axis=0), 1.0), 0)
        longer = longer._replace(novel=novel, alike=np.zeros(len(novel)))
        found.append(longer.only(np.flatnonzero(longer.own > _NEGLIGIBLE * known.own.max(initial=0))))
        better = np.flatnonzero(longer.own > starts.scores.sum(axis=0)[parents])
        if not len(better):
            break
        starts = longer.only(better[np.argsort(-longer.own[better])[:_STARTS]])
    return Routes.join([known, *found])
