"""Tests of goodness of fit."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.independence import UNTESTED, Verdict
from nextevent.analysis.laws import Law, just_below

LEAST_EXPECTED = 5
FINE_CELLS = 1000
RESAMPLES = 1000


class ChiSquared(NamedTuple):
    statistic: float
    p_value: float
    cells: int
    degrees_of_freedom: int


def against_known(values: Numbers, law: Law) -> Verdict:
    """Kolmogorov–Smirnov, for a law that did not come from these values. Spreading each jump keeps it exact."""
    from scipy.stats import kstwo

    before, after = law.below(just_below(values)), law.below(values + (values - just_below(values)))
    shares, n = np.sort(before + np.random.default_rng(0).random(len(values)) * (after - before)), len(values)
    gap = float(np.abs(shares - (np.arange(n) + 0.5) / n).max() + 0.5 / n)
    return Verdict(gap, float(kstwo.sf(gap, n)))


def equiprobable_edges(law: Law, cells: int, step: float) -> Numbers:
    """The inner edges. For rounded values they lie between two steps, so the cells are only nearly alike."""
    edges = law.quantile(np.arange(1, cells) / cells)
    if step:
        edges = step * (np.concatenate([np.round(edges / step), np.round(edges[:1] / step) - 1]) + 0.5)
    shares, firsts = np.unique(law.below(edges := np.unique(edges)), return_index=True)
    return np.asarray(edges[firsts][(shares > 1e-6) & (shares < 1 - 1e-6)])


def chi_squared(ordered: Numbers, law: Law, step: float, estimated: int) -> ChiSquared | None:
    """Each estimated parameter costs a degree of freedom."""
    n = len(ordered)
    edges = equiprobable_edges(law, max(2, min(n // LEAST_EXPECTED, round(2 * n**0.4))), step)
    kept, reached, least = [], 0.0, LEAST_EXPECTED / n - 1e-9
    for edge, share in zip(edges, law.below(edges), strict=True):
        if share - reached >= least and 1 - share >= least:
            kept.append(edge)
            reached = share
    if (freedom := len(kept) - estimated) < 1:
        return None
    observed = np.diff(np.searchsorted(ordered, kept, "right"), prepend=0, append=n)
    expected = n * np.diff(law.below(kept), prepend=0, append=1)
    statistic = float(((observed - expected) ** 2 / expected).sum())
    return ChiSquared(statistic, float(special.chdtrc(freedom, statistic)), len(kept) + 1, freedom)


def distance_tests(ordered: Numbers, law: Law, step: float, nudged: Sequence[Law]) -> tuple[Verdict, Verdict]:
    """Kolmogorov–Smirnov and Anderson–Darling on fine cells, with p-values from a parametric bootstrap.

    `nudged` holds the law with each estimated parameter moved a little. Every resample is fitted afresh by one step of
    Fisher's scoring along those directions, which is as good as a full fit to first order (Durbin, 1973).
    """
    n, edges = len(ordered), equiprobable_edges(law, FINE_CELLS, step)
    if len(edges) <= len(nudged):
        return UNTESTED, UNTESTED
    shares = law.below(edges)
    chances = np.diff(shares, prepend=0, append=1)
    weights = (chances[1:] + chances[:-1]) / 2 / (shares * (1 - shares))
    surprises = np.random.default_rng(0).multinomial(n, chances, RESAMPLES) / n - chances
    if nudged:
        slopes = np.array([np.diff(other.below(edges) - shares, prepend=0, append=0) for other in nudged]).T
        slopes /= np.abs(slopes).max(axis=0) + 1e-300
        root = np.sqrt(chances)[:, None]
        surprises -= (surprises / root.T) @ np.linalg.pinv(slopes / root, rcond=1e-6).T @ slopes.T
    gaps = np.vstack([np.searchsorted(ordered, edges, "right") / n - shares, np.cumsum(surprises, axis=1)[:, :-1]])

    def verdict(statistics: Numbers) -> Verdict:
        return Verdict(float(statistics[0]), float((statistics >= statistics[0] * (1 - 1e-9)).mean()))

    return verdict(np.abs(gaps).max(axis=1)), verdict(n * gaps**2 @ weights)


def shapiro_wilk(values: Numbers, step: float) -> Verdict:
    """On up to 5,000 values, each spread over its rounding step, since ties alone would fail it."""
    from scipy.stats import shapiro

    random = np.random.default_rng(0)
    sample = random.choice(values, min(5000, len(values)), replace=False)
    found = shapiro((sample + step * random.random(len(sample)) - sample.mean()) / (values.std() or 1))
    return Verdict(float(found.statistic), float(found.pvalue))


def against_named(values: Numbers, law: Law) -> dict[str, dict[str, float]]:
    """The tests that suit a law that was named, and not fitted."""
    squared = chi_squared(np.sort(values), law, float(law.whole), 0)
    tests = {"kolmogorov_smirnov": against_known(values, law), "chi_squared": squared}
    return {name: test._asdict() for name, test in tests.items() if test}
