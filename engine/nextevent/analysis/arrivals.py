"""The rate of arrivals by the time of day and the day of the week, in no more steps than the data support.

Times are in seconds from the start of a Monday. Counts are taken to be Poisson, given how busy each day is.
"""

import math
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np
from scipy import special

from nextevent.analysis.arrays import Numbers

HOUR, DAY = 3600, 86_400
SLOT = 900
SLOTS = DAY // SLOT
LEVEL = 0.001
FEWEST_ARRIVALS = 10
MOST_DAYS = 20_000
# A day with nobody, where this many were to be expected, was a holiday or is missing from the log.
FEWEST_ON_A_MISSING_DAY = 10


@dataclass(frozen=True)
class Profile:
    """Of the `days`, from 0 for Monday. Each rate is for an hour, and holds from its start to the next."""

    days: tuple[int, ...]
    starts: Numbers
    rates: Numbers
    count: int

    @property
    def per_day(self) -> float:
        return float(self.rates @ np.diff([*self.starts, DAY]) / HOUR)

    def by_slot(self) -> Numbers:
        return self.rates[np.searchsorted(self.starts, np.arange(SLOTS) * SLOT, side="right") - 1]


@dataclass(frozen=True)
class Pattern:
    """`day_variance` is that of a factor on each day's rate, or 0 if days vary only as Poisson counts do.

    `regularity` is 1 for random gaps, and less for those more even (Shinomoto, Shima and Tanji, 2003).
    """

    profiles: tuple[Profile, ...]
    days_seen: int
    days_missing: int
    day_variance: float
    regularity: float

    @property
    def is_steady(self) -> bool:
        return len(self.profiles) == 1 and len(self.profiles[0].rates) == 1

    @property
    def closes(self) -> bool:
        return any((each.rates == 0).any() for each in self.profiles)

    def by_slot(self) -> Numbers:
        """A row for each day of the week."""
        return np.array([next(each.by_slot() for each in self.profiles if day in each.days) for day in range(7)])


def pattern_of(moments: Numbers, *, weekly: bool = True) -> Pattern | None:
    """`moments` are in order. None if they are too few, or have no time of day."""
    first_day, days = int(moments[0] // DAY), int(moments[-1] // DAY - moments[0] // DAY) + 1
    if len(moments) < FEWEST_ARRIVALS or days > MOST_DAYS or not np.ptp(moments % DAY):
        return None
    since, edges = moments - first_day * DAY, np.arange(days * SLOTS + 1) * SLOT
    counts = np.bincount((since // SLOT).astype(int), minlength=days * SLOTS).reshape(days, SLOTS).astype(float)
    # Whole slots at the ends, as the first and last arrivals do not mark when the log began and ended.
    watched = ((edges[1:] > since[0]) & (edges[:-1] <= since[-1])).reshape(days, SLOTS).astype(float)
    weekdays = (first_day + np.arange(days)) % 7 if weekly and days > 4 else np.zeros(days, dtype=int)
    missing = _missing(counts, weekdays)
    counts, watched, weekdays = counts[~missing], watched[~missing], weekdays[~missing]
    burstiness = _burstiness(counts, watched, np.diff(moments))
    groups = _alike_days(counts, watched, weekdays, burstiness)
    unseen = tuple(day for day in range(7) if day not in weekdays)
    profiles, expected = [], np.zeros(len(counts))
    for group in groups:
        rows = np.isin(weekdays, group)
        starts, rates = _steps(counts[rows].sum(axis=0), watched[rows].sum(axis=0), burstiness, days > 1)
        own = group + unseen if weekdays.max() == 0 and len(groups) == 1 else group
        profiles.append(Profile(tuple(sorted(own)), starts, rates, int(counts[rows].sum())))
        expected[rows] = watched[rows] @ profiles[-1].by_slot() * SLOT / HOUR
    if unseen and weekdays.max() > 0:
        profiles.append(Profile(unseen, np.zeros(1), np.zeros(1), 0))
    variance = _day_variance(counts.sum(axis=1), expected, len(groups))
    is_night = ~np.any([each.by_slot() for each in profiles], axis=0)
    return Pattern(tuple(profiles), len(counts), int(missing.sum()), variance, _regularity(moments, is_night))


def _missing(counts: Numbers, weekdays: "np.typing.NDArray[np.int_]") -> "np.typing.NDArray[np.bool_]":
    totals = counts.sum(axis=1)
    usual = np.bincount(weekdays, totals) / np.maximum(1, np.bincount(weekdays))
    return np.asarray((totals == 0) & (usual[weekdays] >= FEWEST_ON_A_MISSING_DAY))


def _in_hours(values: Numbers, hours: int = 1) -> Numbers:
    return np.asarray(values.reshape(*values.shape[:-1], -1, hours * HOUR // SLOT).sum(axis=-1))


def _burstiness(counts: Numbers, watched: Numbers, gaps: Numbers) -> float:
    """The variance of an hour's count over its mean, given the hour and the day. Never taken to be below 1."""
    hourly, seen = _in_hours(counts), _in_hours(watched)
    rates = hourly.sum(axis=0) / np.maximum(seen.sum(axis=0), 1)
    expected = seen * rates
    expected *= (hourly.sum(axis=1) / np.maximum(expected.sum(axis=1), 1e-9))[:, None]
    used = expected > 0.5
    freedom = used.sum() - used.any(axis=0).sum() - used.any(axis=1).sum() + 1
    if freedom >= 10:
        return max(1.0, float(((hourly - expected)[used] ** 2 / expected[used]).sum() / freedom))
    within = gaps[gaps < 4 * HOUR]
    return max(1.0, float(within.var() / within.mean() ** 2)) if within.any() else 1.0


def _fit(counts: Numbers, watched: Numbers) -> Numbers:
    """The log-likelihood of counts at their own rates, but for a constant."""
    return np.asarray(special.xlogy(counts, counts) - special.xlogy(counts, np.maximum(watched, 1e-9)))


def _alike_days(
    counts: Numbers, watched: Numbers, weekdays: "np.typing.NDArray[np.int_]", burstiness: float
) -> list[tuple[int, ...]]:
    """Joins the two groups of days that differ least, until the rest differ by more than chance."""
    groups: list[tuple[int, ...]] = [(day,) for day in sorted(set(weekdays.tolist()))]
    totals, is_whole = counts.sum(axis=1), watched.all(axis=1)
    alike = [totals[is_whole & (weekdays == day)] for (day,) in groups]
    squares = [(len(each) - 1, ((each - each.mean()) ** 2).sum() / each.mean()) for each in alike if each.any()]
    freedom = sum(count for count, _ in squares)
    spread = max(burstiness, sum(square for _, square in squares) / freedom) if freedom else burstiness

    def p_value(pair: tuple[tuple[int, ...], ...]) -> float:
        seen, time = (
            np.array([_in_hours(each[np.isin(weekdays, g)].sum(axis=0)) for g in pair]) for each in (counts, watched)
        )
        together = seen.sum(axis=0)
        expected = time * together / np.maximum(time.sum(axis=0), 1e-9)
        if ((seen.sum(axis=1) == 0) & (expected.sum(axis=1) >= FEWEST_ON_A_MISSING_DAY)).any():
            return 0.0  # Closed. A short log has too few degrees of freedom for the tests to say so.
        level = 2 * _fit(seen.sum(axis=1), expected.sum(axis=1)).sum()
        shape = 2 * _fit(seen, expected).sum() - level
        hours = np.count_nonzero((together > 0) & time.all(axis=0))
        by_level = special.fdtrc(1, freedom if spread > burstiness else 1e9, max(0, level) / spread)
        return float(min(by_level, special.chdtrc(hours - 1, max(0, shape) / burstiness) if hours > 1 else 1))

    while len(groups) > 1:
        pair = max(combinations(groups, 2), key=p_value)
        if p_value(pair) < LEVEL / 10:
            break
        groups = sorted([each for each in groups if each not in pair] + [tuple(sorted(pair[0] + pair[1]))])
    return groups


def _steps(counts: Numbers, watched: Numbers, burstiness: float, spans_days: bool) -> tuple[Numbers, Numbers]:
    """The best partition of the day, at a price for each step (Jackson and others, 2005). What was not seen is 0."""
    total = counts.sum()
    if not _varies(counts, watched, burstiness) and (watched.all() or not spans_days or not total):
        return np.zeros(1), np.array([total / max(watched.sum(), 1) * HOUR / SLOT])
    watched = np.where(watched > 0, watched, watched.max())
    running_count, running_time = np.append(0, np.cumsum(counts)), np.append(0, np.cumsum(watched))
    # Rosters and habits change on the hour, so a step elsewhere costs a little more.
    price = burstiness * (2 + math.log(total) / 4) + 1.0 * (np.arange(SLOTS) % 4 > 0) + 0.5 * (np.arange(SLOTS) % 2)
    best, came_from = np.zeros(SLOTS + 1), np.zeros(SLOTS + 1, dtype=int)
    for end in range(1, SLOTS + 1):
        fits = _fit(running_count[end] - running_count[:end], running_time[end] - running_time[:end])
        came_from[end] = (scores := best[:end] + fits - price[:end]).argmax()
        best[end] = scores.max()
    cuts = [SLOTS]
    while cuts[0]:
        cuts.insert(0, int(came_from[cuts[0]]))
    rates = [counts[a:b].sum() / watched[a:b].sum() * HOUR / SLOT for a, b in pairwise(cuts)]
    return np.array(cuts[:-1], dtype=float) * SLOT, np.array(rates)


def _varies(counts: Numbers, watched: Numbers, burstiness: float) -> bool:
    """A likelihood-ratio test of one rate, over stretches of several lengths."""
    whole = _fit(counts.sum(keepdims=True), watched.sum(keepdims=True))[0]
    for hours in (1, 3, 6):
        seen, time = _in_hours(counts, hours), _in_hours(watched, hours)
        gain, freedom = 2 * (_fit(seen, time).sum() - whole), np.count_nonzero(time) - 1
        if freedom and special.chdtrc(freedom, max(0, gain) / burstiness) < LEVEL / 3:
            return True
    return False


def _day_variance(totals: Numbers, expected: Numbers, fitted: int) -> float:
    used = expected > 0
    totals, expected, freedom = totals[used], expected[used], int(used.sum()) - fitted
    if freedom < 2 or special.chdtrc(freedom, ((totals - expected) ** 2 / expected).sum()) > 10 * LEVEL:
        return 0.0
    squares = ((totals - expected) ** 2).sum() * len(totals) / freedom
    return max(0.0, float((squares - expected.sum()) / (expected**2).sum()))


def _regularity(moments: Numbers, is_night: "np.typing.NDArray[np.bool_]") -> float:
    """Of neighbouring gaps with no night in them. It is 1 unless it differs from that by three standard errors."""
    night_so_far = moments // DAY * is_night.sum() + np.cumsum(is_night)[(moments % DAY // SLOT).astype(int)]
    sums = moments[2:] - moments[:-2]
    used = (sums > 0) & (night_so_far[2:] == night_so_far[:-2])
    if not used.any():
        return 1.0
    found = float(3 * np.mean((np.diff(moments, 2)[used] / sums[used]) ** 2))
    return found if abs(found - 1) > 3 / math.sqrt(used.sum()) else 1.0
