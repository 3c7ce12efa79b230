"""The `arrivals` blocks of a learnt model."""

from collections import Counter
from collections.abc import Callable

import numpy as np
from scipy.stats import chi2_contingency

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.arrivals import Pattern, pattern_of
from nextevent.learning.days import Rhythm, in_units
from nextevent.learning.draft import Draft, Setting, braced, rows
from nextevent.learning.laws import draw_for, short
from nextevent.learning.visits import Codes
from nextevent.units import DAY, HOUR, MINUTE, clock_text, days_text

# A day's count varies less than this share of a Poisson count's variance only if arrivals are booked.
BOOKED = 0.25
MOST_BOOKED = 200
EVEN, CLUSTERED = 0.75, 1.3
# In a day. With fewer, closing cuts off so many long gaps that those seen would give too high a rate.
FEWEST_CLUSTERED = 50
MOST_STREAMS = 4
LEAST_DAY_VARIANCE = 0.001  # Days that differ by 3%.


def write_arrivals(
    draft: Draft,
    rhythm: Rhythm,
    pattern: Pattern,
    moments: Numbers,
    kinds: Codes,
    classes: list[str],
    to: Callable[[int | None], str],
) -> None:
    """`moments` are in order, each with its class in `kinds`. `to` gives the way on for one class, or for all."""
    timing = _booked(draft, rhythm, moments) or _paced(draft, rhythm, pattern, moments)
    effective = len(moments) / (1 + pattern.day_variance * len(moments) / pattern.days_seen)
    seen = [] if timing else [("observations", max(2, round(effective)))]
    draft.declare("parameters", "demand", braced([("value", 1), ("min", 0), *seen]), "1 is as in the log")
    if pattern.days_missing:
        draft.assume(
            f"{pattern.days_missing} of the log's days had nobody. They are left out, as holidays or gaps in it."
        )
    if pattern.days_seen < 14:
        draft.assume(f"The log covers only {pattern.days_seen} days, which is too few to show how weekdays differ.")
    shares = Counter(kinds.tolist())
    mix = (
        [("classes", braced((name, f"{shares[k]}/{len(kinds)}") for k, name in enumerate(classes) if shares[k]), "")]
        if classes
        else []
    )
    if timing:
        draft.blocks["door"] = [("type", "arrivals", ""), *timing, *mix, ("to", to(None), "")]
        return
    if pattern.regularity < EVEN or pattern.regularity > CLUSTERED:
        how = (
            "more evenly than at random, so the model overstates"
            if pattern.regularity < EVEN
            else "in clusters, so the model understates"
        )
        draft.assume(f"Arrivals are modelled as random. In the log they come {how} the queues.")
    scale = "demand"
    if pattern.day_variance > LEAST_DAY_VARIANCE:
        shape = short(1 / pattern.day_variance)
        drawn = braced([("draw", f'"gamma(shape={shape}, scale=1 / {shape})"'), ("every", "1 day")])
        scale += " * " + draft.declare(
            "calendars",
            draft.fresh("busyness"),
            drawn,
            f"{pattern.days_seen} days",
        )
    streams = (
        [
            (draft.fresh(f"door_for_{name}"), moments[kinds == k], [("classes", name, ""), ("to", to(k), "")])
            for k, name in enumerate(classes)
        ]
        if _mix_changes(moments, kinds)
        else []
    )
    for name, own, settings in streams or [("door", moments, [*mix, ("to", to(None), "")])]:
        found = (pattern_of(own) if streams else None) or pattern
        factor = 1.0 if found is not pattern else len(own) / len(moments)
        by_day = found.by_slot() * factor
        by_group = [_steps(by_day[list(days)].mean(axis=0)) for days in rhythm.groups]
        rate = ("per_hour", rhythm.calendar(draft, f"rate_at_{name}", by_group, rows(len(own))), rows(len(own)))
        draft.blocks[name] = [("type", "arrivals", ""), rate, ("scale", scale, ""), *settings]


def _steps(by_slot: Numbers) -> list[tuple[float, str]]:
    return [(slot * DAY / len(by_slot), short(rate)) for slot, rate in enumerate(by_slot.tolist())]


def _mix_changes(moments: Numbers, kinds: Codes) -> bool:
    """Whether classes come at different times of day."""
    if not 1 <= kinds.max() < MOST_STREAMS or np.bincount(kinds).min() < 100:
        return False
    table = np.zeros((8, kinds.max() + 1))
    np.add.at(table, ((moments % DAY // (3 * HOUR)).astype(int), kinds), 1)
    table = table[table.sum(axis=1) >= 50]
    shares = table / table.sum(axis=1, keepdims=True)
    return len(table) > 1 and np.ptp(shares, axis=0).max() > 0.1 and bool(chi2_contingency(table + 1e-9)[1] < 1e-4)


def _booked(draft: Draft, rhythm: Rhythm, moments: Numbers) -> list[Setting]:
    """At the usual time of each day's first, second and later arrivals. The first and last days may be cut short."""
    days, counts = np.unique((moments - rhythm.opens) // DAY, return_counts=True)
    inner = counts[1:-1]
    if (
        len(inner) < 4
        or inner.var() > BOOKED * inner.mean()
        or rhythm.closes - rhythm.opens >= DAY
        or inner.mean() > MOST_BOOKED
    ):
        return []
    usual = int(np.bincount(inner).argmax())
    table = moments[np.isin((moments - rhythm.opens) // DAY, days[counts == usual])].reshape(-1, usual)
    since = (table - rhythm.opens) % DAY
    times = np.maximum(0, np.round(np.median(since, axis=0) / MINUTE) * MINUTE) + rhythm.opens
    if times[-1] >= DAY:
        return []
    # If each of the booked comes by chance, the count is binomial.
    coming = 1 - inner.var() / inner.mean()
    if (booked := round(inner.mean() / coming)) > usual:
        times = np.round(np.quantile(since, (np.arange(booked) + 0.5) / booked) / MINUTE) * MINUTE + rhythm.opens
        draft.assume(f"About {booked} seem to be booked each day, of whom {1 - coming:.0%} do not come.")
    if booked > usual or np.median(np.abs(since + rhythm.opens - times)) > MINUTE:
        draft.assume("Arrivals are booked. In the model nobody is early or late, which understates the queues.")
    share = f"{short(inner.mean() / booked)} * " if booked > usual else ""
    group, weekdays = f"floor({share}demand + random())", sorted({int(day % 7) for day in days})
    if not rhythm.is_daily and len(weekdays) < 7:
        draft.declare("calendars", "open_days", braced([(days_text(weekdays), 1)]))
        group = f"open_days * {group}"
    listed = f"[{', '.join(map(clock_text, times.tolist()))}]"
    timing = [("at", listed, f"booked; {rows(len(moments))}"), ("group", group, "")]
    return timing if rhythm.is_daily else [*timing, ("every", "1 day", "")]


def _paced(draft: Draft, rhythm: Rhythm, pattern: Pattern, moments: Numbers) -> list[Setting]:
    """At one rate while open, with gaps that are not those of random arrivals."""
    rates = {short(rate) for each in pattern.profiles for rate in each.rates.tolist() if rate}
    is_always_open = pattern.is_steady or (
        rhythm.is_daily and len(rhythm.groups) == 1 and len(pattern.profiles[0].rates) <= 3
    )
    if EVEN <= pattern.regularity <= CLUSTERED or len(rates) > 1 or not is_always_open:
        return []
    if pattern.regularity > CLUSTERED and rhythm.is_daily and len(moments) < FEWEST_CLUSTERED * sum(rhythm.weights):
        return []
    gaps = np.diff(moments)[np.diff((moments - rhythm.opens) // DAY) * rhythm.is_daily == 0]
    if np.mean(gaps == 0) > 0.05 and not (moments % MINUTE).any():  # They only seem so, for being rounded.
        return []
    gap = draft.input("arrival_gap", draw_for(in_units(gaps, draft), 0.0))
    return [("gap", f"{gap} / demand", rows(len(moments)))]
