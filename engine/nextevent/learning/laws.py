"""A length of time as a draw that a person would write. A family keeps the mean and spread, which decide the queues."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy import optimize, stats

from nextevent.analysis.arrays import Numbers
from nextevent.wording import number_text

# A fit is good enough within this distance of the data, or within what chance allows.
CLOSE_ENOUGH = 0.025
_SHARES = (0, 0.02, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99)


class Draw(NamedTuple):
    text: str
    rows: int  # Of the observations that it rests on.
    mean: float


def short(value: float) -> str:
    return number_text(float(f"{value:.3g}"), 15)


def _listed(values: Numbers) -> str:
    return f"[{', '.join(map(short, values.tolist()))}]"


def _families(mean: float, sd: float, values: Numbers) -> Iterator[tuple[str, Callable[[Numbers], Numbers]]]:
    """The simplest first."""
    shape, sigma = (mean / sd) ** 2, math.sqrt(math.log1p((sd / mean) ** 2))
    if abs(sd / mean - 1) < 0.05 + 2.5 / math.sqrt(len(values)):
        yield f"exponential(mean={short(mean)})", stats.expon(0, mean).cdf
    lognormal, gamma = stats.lognorm(sigma, 0, mean * math.exp(-(sigma**2) / 2)), stats.gamma(shape, 0, mean / shape)
    yield f"lognormal(mean={short(mean)}, sd={short(sd)})", lognormal.cdf
    yield f"gamma(shape={short(shape)}, scale={short(mean / float(short(shape)))})", gamma.cdf
    if (low := mean - sd * math.sqrt(3)) >= 0:
        yield f"uniform({short(low)}, {short(2 * mean - low)})", stats.uniform(low, 2 * (mean - low)).cdf
    beyond = np.ptp(values) / 2 / math.sqrt(len(values))  # A triangle's thin ends are seldom seen.
    least, most = max(0.0, values.min() - beyond), values.max() + beyond
    if least < (mode := 3 * mean - least - most) < most:
        text = f"triangular(min={short(least)}, mode={short(mode)}, max={short(most)})"
        yield text, stats.triang((mode - least) / (most - least), least, most - least).cdf


def draw_for(values: Numbers, step: float) -> Draw:
    """`step` is that to which they were rounded."""
    values, mean = np.sort(values), float(values.mean())
    sd = float(values.std())
    if sd <= max(0.01 * mean, 1e-9) or len(values) < 3:
        return Draw(short(mean), len(values), mean)
    distinct = np.unique(values)
    below = np.searchsorted(values, distinct, side="right") / len(values)
    before = np.append(0, below[:-1])

    def distance(law: Callable[[Numbers], Numbers]) -> float:
        upper, lower = law(distinct + step), law(np.maximum(0, distinct - step))
        return float(max((below - upper).max(), (lower - before).max()))

    fits = [(distance(law), text) for text, law in _families(mean, sd, values)]
    allowed, best = max(CLOSE_ENOUGH, 1.1 / math.sqrt(len(values))), min(fits)
    if best[0] > allowed and len(values) >= 30:
        return Draw(_histogram(values), len(values), mean)
    is_simplest = fits[0][1].startswith("exponential") and fits[0][0] <= allowed
    return Draw(fits[0][1] if is_simplest else best[1], len(values), mean)


def _histogram(values: Numbers) -> str:
    """The last group ends where it gives the whole its right mean."""
    distinct, counts = np.unique(values.round(6), return_counts=True)
    if len(distinct) <= 6:
        return f"discrete({_listed(distinct)}, [{', '.join(f'{count}/{len(values)}' for count in counts)}])"
    shares = np.array([share for share in _SHARES if (1 - share) * len(values) >= 3])
    edges, weights = np.quantile(values, shares), np.diff([*shares, 1])
    rest = values.mean() - weights[:-1] @ (edges[1:] + edges[:-1]) / 2
    edges = np.append(edges, max(edges[-1], 2 * rest / weights[-1] - edges[-1]))
    return f"empirical(edges={_listed(edges)}, counts={_listed(100 * weights)})"


def still_waiting(waits: Numbers, gave_up: "np.typing.NDArray[np.bool_]") -> tuple[Numbers, Numbers, Numbers]:
    """Kaplan and Meier (1958): the times of giving up, the share that would last beyond each, and its error."""
    times, leaving = np.unique(waits[gave_up], return_counts=True)
    at_risk = len(waits) - np.searchsorted(np.sort(waits), times, side="left")
    lasting = np.cumprod(1 - leaving / at_risk, dtype=np.float64)
    return times, lasting, lasting * np.sqrt(np.cumsum(leaving / (at_risk * np.maximum(1, at_risk - leaving))))


def patience_for(waits: Numbers, gave_up: "np.typing.NDArray[np.bool_]", step: float) -> Draw:
    """Those who were served show only that their patience was longer than their wait."""
    waits, count = np.where(gave_up, np.maximum(waits, step / 2), waits), int(gave_up.sum())
    waits, gave_up = waits[waits > 0], gave_up[waits > 0]
    times, lasting, error = still_waiting(waits, gave_up)

    def fits(would_last: Callable[[Numbers], Numbers]) -> bool:
        low, high = (would_last(np.maximum(0, times + side * step)) for side in (1, -1))
        gaps = np.maximum(low - lasting, lasting - high)
        return bool((gaps <= np.maximum(0.01, 3.2 * error + 2 / len(waits)))[lasting > 0.05].all())

    mean = float(waits.sum() / count)
    if fits(stats.expon(0, mean).sf) or count < 20:
        return Draw(f"exponential(mean={short(mean)})", count, mean)
    if lasting[-1] < 0.2 and times[0] < times[-1]:
        width = (times[-1] - times[0]) / (1 - lasting[-1])
        if fits(stats.uniform(times[0], width).sf):
            return Draw(f"uniform({short(times[0])}, {short(times[0] + width)})", count, times[0] + width / 2)
    scaled, logs = waits / waits.max(), np.log(waits[gave_up] / waits.max()).sum()
    shape = optimize.minimize_scalar(
        lambda k: count * np.log((scaled**k).sum() / k) - k * logs, bounds=(0.2, 20), method="bounded"
    ).x
    scale = float(waits.max() * ((scaled**shape).sum() / count) ** (1 / shape))
    if fits(stats.weibull_min(shape, 0, scale).sf):
        return Draw(f"weibull(shape={short(shape)}, scale={short(scale)})", count, scale)
    # Beyond the longest that was seen, they are taken to give up at the average rate.
    places = np.unique(np.searchsorted(-lasting, -np.linspace(1, lasting[-1], 9)[1:]).clip(0, len(times) - 1))
    edges, shares = np.append(times[0], times[places]), -np.diff([1, *lasting[places]])
    seen = f"empirical(edges={_listed(edges)}, counts={_listed(100 * shares)})"
    if lasting[-1] < 0.005:
        return Draw(seen, count, mean)
    rest = short(lasting[-1])
    return Draw(
        f"mixture([{seen}, {short(times[-1])} + exponential(mean={short(mean)})], [1 - {rest}, {rest}])", count, mean
    )


def patience_unseen(offered: Numbers, count: int) -> Draw:
    """Where the log says who left and not when: the mean at which so many would leave, given the waits they faced."""
    if not 0 < count < np.count_nonzero(offered):
        return Draw(short(0), count, 0.0)
    log_mean = optimize.brentq(lambda x: -np.expm1(-offered / math.exp(x)).sum() - count, -40, 40)
    return Draw(f"exponential(mean={short(math.exp(log_mean))})", count, math.exp(log_mean))
