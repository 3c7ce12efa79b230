"""From the samples and histograms that a run emits to what the charts show."""

import math

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.compiler.counting import histogram
from nextevent.compiler.counting.behaviour import FIRST_LEVEL, SAMPLE_REPLICATION, SAMPLE_TIME, Charted, sample_step
from nextevent.document.behaviour import HistogramRecord, OverTimeRecord, PathRecord
from nextevent.experiment.running.series import Series

BAND = (0.1, 0.9)
MOST_CHARTED = 12
MOST_BARS = 48
# A histogram is cut where this share lies beyond, so that a few outliers do not squeeze the rest.
TAIL_SHARE = 0.002


def sampled_levels(series: Series) -> tuple[Numbers, Numbers]:
    """Evenly spaced times, and the levels by replication, time and level; NaN once a replication has ended."""
    samples = series.output(series.program.samples_output)
    end = samples[:, SAMPLE_TIME].max(initial=0.0)
    if end < 1e-300:
        return np.empty(0), np.empty((0, 0, 0))
    step = sample_step(end)
    times = step * np.arange(series.program.start // step + 1, end // step + 1)
    if not len(times):
        return np.empty(0), np.empty((0, 0, 0))
    paths = []
    for rows in np.split(samples, np.flatnonzero(np.diff(samples[:, SAMPLE_REPLICATION])) + 1):
        levels = np.vstack([rows[:, FIRST_LEVEL:], np.full(rows.shape[1] - FIRST_LEVEL, np.nan)])
        paths.append(levels[np.searchsorted(rows[:, SAMPLE_TIME], times)])
    return times, np.where(np.isfinite(paths), paths, np.nan)


def state_over_time(series: Series) -> OverTimeRecord | None:
    times, paths = sampled_levels(series)
    if not len(times):
        return None
    # Where most replications have ended, those left are not typical.
    running = np.isfinite(paths).sum(axis=0) > (len(paths) - 1) // 2
    low, high = (_quantile_of_present(paths, share) for share in BAND)
    mean = np.nansum(paths / np.maximum(1, np.isfinite(paths).sum(axis=0)), axis=0)
    changing = np.fmin.reduce(paths, axis=(0, 1)) < np.fmax.reduce(paths, axis=(0, 1))
    levels = []
    for k in np.flatnonzero(changing)[:MOST_CHARTED].tolist():
        level = series.program.levels[k]
        path: PathRecord = {"label": level.label, "unit": level.unit, "first": _short(paths[0, :, k])}
        if len(paths) > 1:
            path["mean"], path["low"], path["high"] = (
                _short(np.where(running[:, k], curve[:, k], np.nan)) for curve in (mean, low, high)
            )
        levels.append(path)
    return {
        "times": times.tolist(),
        "replications": len(paths),
        "levels": levels,
        "all_levels": len(series.program.levels),
    }


def _quantile_of_present(paths: Numbers, share: float) -> Numbers:
    ranks = np.round(share * np.maximum(0, np.isfinite(paths).sum(axis=0) - 1)).astype(int)
    return np.take_along_axis(np.sort(paths, axis=0), ranks[np.newaxis], axis=0).squeeze(axis=0)


def _short(numbers: Numbers) -> list[float]:
    return [float(f"{number:.5g}") for number in numbers.tolist()]


def histograms(series: Series) -> list[HistogramRecord]:
    return [pooled for each in series.program.histograms if (pooled := _pooled(each, series.output(each.output)))]


def _pooled(charted: Charted, parts: Numbers) -> HistogramRecord | None:
    parts = parts[parts[:, histogram.LEAST] <= parts[:, histogram.GREATEST]]
    if not len(parts):
        return None
    least, greatest = float(parts[:, histogram.LEAST].min()), float(parts[:, histogram.GREATEST].max())
    whole = not parts[:, histogram.FRACTIONS].any()
    width = histogram.fitting_width(least, greatest, max(parts[:, histogram.WIDTH].max(), float(whole)))
    first = math.floor(least / width)
    counts = np.zeros(math.floor(greatest / width) - first + 1)
    for part in parts:
        own = part[histogram.WIDTH]
        bins = np.arange(math.floor(part[histogram.LEAST] / own), math.floor(part[histogram.GREATEST] / own) + 1)
        np.add.at(
            counts, np.floor(bins * own / width).astype(int) - first, part[histogram.COUNTS + bins % histogram.BINS]
        )
    total = counts.sum()
    shown = (
        int(np.searchsorted(np.cumsum(counts), (1 - TAIL_SHARE) * total)) + 1
        if len(counts) > MOST_BARS
        else len(counts)
    )
    merged = -(-shown // min(MOST_BARS, max(8, 2 * math.isqrt(int(total))))) if len(counts) > MOST_BARS else 1
    bars = np.add.reduceat(counts, np.arange(0, len(counts), merged))[: -(-shown // merged)]
    return {
        "label": charted.label,
        "unit": charted.unit,
        "n": int(total),
        "least": least,
        "greatest": greatest,
        "zeros": int(parts[:, histogram.ZEROS].sum()),
        "whole": whole,
        "start": first * width,
        "width": width * merged,
        "counts": bars.astype(int).tolist(),
        "beyond": int(total - bars.sum()),
    }
