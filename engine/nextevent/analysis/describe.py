"""Summaries of a sample: moments, a histogram and a smooth density."""

import math
from functools import reduce
from typing import Any

import numpy as np

from nextevent.analysis.arrays import Numbers, in_order, in_parts

MOST_BARS = 50
CURVE_POINTS = 128


def moment(values: Numbers, centre: float, scale: float, order: int) -> float:
    """Speed: products, since NumPy's power is many times slower."""
    return float(sum(reduce(np.multiply, [(part - centre) / scale] * order).sum() for part in in_parts(values))) / len(
        values
    )


def skewness(values: Numbers) -> float:
    """With the usual correction for a small sample, as a spreadsheet's SKEW."""
    n, spread = len(values), values.std() if len(values) else 0.0
    if n < 3 or not 0 < spread < math.inf:
        return math.nan
    return moment(values, values.mean(), spread, 3) * math.sqrt(n * (n - 1)) / (n - 2)


def summary(values: Numbers) -> dict[str, float]:
    mean, variance = float(values.mean()), float(values.var(ddof=1)) if len(values) > 1 else math.nan
    return {
        "n": len(values),
        "minimum": float(values.min()),
        "maximum": float(values.max()),
        "mean": mean,
        "median": float(np.median(values)),
        "variance": variance,
        "sd": math.sqrt(variance),
        "coefficient_of_variation": math.sqrt(variance) / mean if mean > 0 else math.nan,
        "skewness": skewness(values),
    }


def quantile_of(ordered: Numbers, share: float) -> float:
    below, fraction = divmod(share * (len(ordered) - 1), 1)
    neighbours = ordered[int(below) : int(below) + 2]
    return float(np.interp(fraction, range(len(neighbours)), neighbours))


def resolution(values: Numbers) -> float:
    """The step that the values were rounded to, or 0. It may be a fraction such as 1/60."""
    distinct = np.unique(values[:: 1 + len(values) // 20_000])
    for unit in (1.0, 60.0, 3600.0, 86_400.0):
        for digits in range(6 if unit == 1 else 1):
            scaled = distinct * unit * 10**digits
            whole = np.round(scaled)
            if np.abs(whole).max() < 1e12 and np.allclose(scaled, whole, rtol=1e-12, atol=1e-7):
                # A common factor counts only with enough values for it to be no chance.
                common = np.gcd.reduce(whole.astype(np.int64)) if len(distinct) > 4 else 1
                return float(common or 1) / unit / 10.0**digits
    return 0.0


def histogram(values: Numbers, step: float = 0.0) -> dict[str, Any]:
    """Densities over most of the range. Bars of rounded values hold equally many steps, or they would look ragged."""
    values = in_order(values)
    low, first, third, high = (quantile_of(values, share) for share in (0.002, 0.25, 0.75, 0.995))
    reach = 4 * (third - first) or math.inf
    low = values.min() if values.min() > first - reach else low
    high = values.max() if values.max() < third + reach else high
    bars = min(MOST_BARS, max(5, round(2 * len(values) ** 0.4)))
    width = (high - low) / bars * (1 + 1e-9) or step or max(1.0, abs(low) * 1e-6)
    if step:
        steps = 1 if high - low < step * 30 else math.ceil(width / step)
        low, width = step * (round(low / step) - 0.5), step * steps
    edges = low + width * np.arange(int((high - low) / width) + 2)
    counts = np.diff(np.searchsorted(values, edges))
    return {"edges": edges, "density": counts / len(values) / width, "outside": 1 - counts.sum() / len(values)}


def smooth_density(values: Numbers, low: float, high: float, step: float = 0.0) -> dict[str, Numbers] | None:
    """Gaussian kernels of Silverman's width, mirrored at 0 if no value is negative."""
    values, sd = in_order(values), float(values.std())
    spread = min(sd, (quantile_of(values, 0.75) - quantile_of(values, 0.25)) / 1.34) or sd
    width = max(0.9 * spread * len(values) ** -0.2, 0.6 * step, (high - low) / 400)
    if not (spread > 0 and width < math.inf and high - low > 1e-9 * abs(high)):
        return None
    edges = np.linspace(low - 4 * width, high + 4 * width, 1025)
    counts = np.diff(np.searchsorted(values, edges))
    centres, counts = ((edges[1:] + edges[:-1]) / 2)[counts > 0], counts[counts > 0]
    x = np.linspace(max(low, 0) if values.min() >= 0 else low, high, CURVE_POINTS)
    mirrors = (1, -1) if values.min() >= 0 else (1,)
    kernels = sum(_bell((x[:, None] - side * centres) / width) @ counts for side in mirrors)
    return {"x": x, "density": np.asarray(kernels / (len(values) * width * math.sqrt(math.tau)))}


def _bell(distances: Numbers) -> Numbers:
    """0 far out, where an exponential that underflows would be slow."""
    return np.exp(-0.5 * distances**2, out=np.zeros_like(distances), where=np.abs(distances) < 10)
